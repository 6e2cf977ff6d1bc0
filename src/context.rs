//! What a decoder tells the types that read from serde's buffer, and what it learns from them.
//!
//! The buffer keeps nothing of a format but its error type, and the decoder is out of reach while the buffer is read.
//! So the two sides share this one variable of the thread. Without `std` there is none, and [`current`] returns `None`.

/// The state of the decoder that has filled a buffer last.
#[cfg_attr(
    not(feature = "alloc"),
    expect(dead_code, reason = "only a new decoder needs the limits")
)]
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Context {
    pub(crate) is_cde: bool,
    pub(crate) opaque_bignums: bool,
    /// Whether a CID is tag 42, as it is inside `Links`.
    pub(crate) has_links: bool,
    /// How many levels are left for a buffered item, and for the content of a byte string in one. The buffer does not
    /// tell where in it a type is, so each is the most that any such item has had.
    pub(crate) depth_left: usize,
    pub(crate) depth_left_in_bytes: usize,
    /// The lowest address that the stack may reach.
    pub(crate) stack_limit: usize,
    pub(crate) failures: Failures,
}

/// The errors that the buffer itself has caused. An untagged enum or a flattened `Option` drops every error, and
/// would then give another value than was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Failures {
    /// A type has asked for a 128-bit integer.
    pub(crate) wide_integer: bool,
    /// An IP address has asked for text, and has found an array or a map.
    pub(crate) address: bool,
    /// A type cannot be read from the buffer at all.
    pub(crate) other_type: bool,
    /// An item in the buffer has exceeded a limit on depth, stack or work.
    pub(crate) limit: bool,
}

#[cfg(feature = "std")]
std::thread_local!(static CURRENT: core::cell::Cell<Option<Context>> = const { core::cell::Cell::new(None) });

#[inline]
pub(crate) fn current() -> Option<Context> {
    #[cfg(feature = "std")]
    return CURRENT.get();
    #[cfg(not(feature = "std"))]
    None
}

#[inline]
fn set(_context: Option<Context>) {
    #[cfg(feature = "std")]
    CURRENT.set(_context);
}

/// Changes the current context, if there is one.
#[inline]
pub(crate) fn update(change: impl FnOnce(&mut Context)) {
    if let Some(mut context) = current() {
        change(&mut context);
        set(Some(context));
    }
}

/// Lets `work` run while the flag that `choose` returns has `value`.
pub(crate) fn with_flag<R>(
    choose: fn(&mut Context) -> &mut bool,
    mut value: bool,
    work: impl FnOnce() -> R,
) -> R {
    update(|context| core::mem::swap(choose(context), &mut value));
    let result = work();
    update(|context| *choose(context) = value);
    result
}

/// One decoder's hold on the variable. It gives the outer context back when it is dropped, also after a panic. So a
/// `Deserialize` implementation may call this crate again.
#[derive(Debug, Default)]
pub(crate) struct Scope {
    /// The outer context, once this decoder has replaced it.
    outer: Option<Option<Context>>,
}

impl Scope {
    /// Returns what this decoder has published, with the failures since.
    #[inline]
    pub(crate) fn context(&self) -> Option<Context> {
        self.outer.and_then(|_| current())
    }

    #[inline]
    pub(crate) fn publish(&mut self, context: Context) {
        if cfg!(feature = "std") {
            self.outer.get_or_insert_with(current);
            set(Some(context));
        }
    }
}

impl Drop for Scope {
    #[inline]
    fn drop(&mut self) {
        if let Some(outer) = self.outer {
            set(outer);
        }
    }
}
