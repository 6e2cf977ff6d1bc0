//! The limit on the stack that one call uses.
//!
//! A limit on levels is not enough, because the frame of one level is as large as the user's type makes it. So each
//! level also compares the address of a local variable with a bound. The stack grows downwards on every target of Rust.

#[derive(Clone, Copy, Debug)]
pub(crate) struct StackLimit {
    /// The lowest address that the stack may reach.
    lowest: usize,
    /// The budget, if it is still to be measured from some frame. Otherwise this is zero.
    pending: usize,
}

impl StackLimit {
    #[inline]
    pub(crate) fn at(lowest: usize) -> Self {
        Self { lowest, pending: 0 }
    }

    /// Allows `budget` bytes beyond the frame of the caller.
    #[inline]
    pub(crate) fn from_here(budget: usize) -> Self {
        Self::at(position().saturating_sub(budget))
    }

    /// Allows `budget` bytes beyond the frame that first asks, which may be on another thread.
    pub(crate) fn from_first_use(budget: usize) -> Self {
        Self { lowest: usize::MAX, pending: budget.max(1) }
    }

    #[inline]
    pub(crate) fn is_reached(&mut self) -> bool {
        position() < self.lowest && position() < self.lowest()
    }

    #[inline]
    pub(crate) fn lowest(&mut self) -> usize {
        if self.pending > 0 {
            *self = Self::from_here(self.pending);
        }
        self.lowest
    }

    /// Returns how many more bytes may be used.
    #[inline]
    pub(crate) fn left(&mut self) -> usize {
        position().saturating_sub(self.lowest())
    }
}

/// Returns about where the stack ends. Miri and AddressSanitizer keep local variables elsewhere, so under those the
/// stack never seems to grow.
#[inline]
fn position() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    if cfg!(any(miri, address_sanitizer)) { usize::MAX - 1 } else { local.as_ptr().addr() }
}
