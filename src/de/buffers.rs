//! Filling serde's buffer, and answering for what happens while a type reads from it.
//!
//! That reading is serde's own code, which recurses without a limit, knows no options and may drop errors. So the
//! decoder limits the depth beforehand, leaves its options in the [`context`](crate::context), and afterwards looks
//! there for errors that were dropped.

use serde::de::Visitor;

use super::{Deserializer, Mode};
use crate::bridge::derived;
use crate::context::{Context, Failures, Scope};
use crate::error::{Advice, Error, ErrorKind, Result};
use crate::wire::head::{self, ARRAY, BYTES, MAP, NEGATIVE, TAG};
use crate::wire::profile::Profile;
use crate::wire::{integer, walk};
#[cfg(feature = "alloc")]
use crate::{context, options::Options, wire::stack::StackLimit};

/// How many bytes of stack one level of reading from the buffer is taken to need, for each byte of the type that holds
/// the buffer. A derived visitor keeps each field in several temporaries, which only optimization merges.
/// `tests/types/stack.rs` holds the estimate to wide structs and to large fields.
const STACK_PER_BYTE: usize = if cfg!(for_speed) { 12 } else { 40 };

/// The least that is assumed for each map in a flattened struct or a tagged enum, whose fields may be behind a `Box`.
const LEAST_STACK_PER_MAP: usize = if cfg!(for_speed) { 3 << 10 } else { 10 << 10 };

/// So many levels are allowed in a buffer whatever the estimate is, because a type may be large and not recursive.
const LEAST_LEVELS: usize = 4;

/// The type that the latest item was given to, which may go on to ask for a buffer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Holder {
    size: u32,
    /// Whether the size says little, because the type is a pointer or has flattened fields.
    may_be_larger: bool,
}

/// A deserializer that the user drives does not see the outermost type.
impl Default for Holder {
    fn default() -> Self {
        Self::of::<()>(false)
    }
}

impl Holder {
    #[inline(always)]
    pub(super) fn of<T>(has_flattened_fields: bool) -> Self {
        let may_be_larger = has_flattened_fields || size_of::<T>() <= size_of::<usize>();
        Self { size: size_of::<T>().try_into().unwrap_or(u32::MAX), may_be_larger }
    }
}

/// The stack that is left for reading a buffer, and what each level is taken to need.
#[derive(Clone, Copy, Debug)]
struct Room {
    stack: usize,
    per_level: usize,
    per_map: usize,
}

impl Room {
    /// Returns what is left inside the item that begins with `initial`, if there is room for that item.
    #[inline]
    fn inside(self, initial: u8) -> Option<Self> {
        let need = if head::major(initial) == MAP { self.per_map } else { self.per_level };
        self.stack.checked_sub(need).map(|stack| Self { stack, ..self })
    }
}

#[derive(Debug, Default)]
pub(super) struct Buffers {
    pub(super) holder: Holder,
    /// What is left for the levels of the buffer that is being filled.
    room: Option<Room>,
    /// Where the first item and the latest one start that went into a buffer.
    first: Option<usize>,
    pub(super) latest: Option<usize>,
    depth_left_in_bytes: usize,
    scope: Scope,
}

impl<'de, M: Mode> Deserializer<'de, M> {
    /// Returns a deserializer of `input`, which is a copy of an item in a buffer or the content of a byte string there.
    /// It has the profile and the limits of the decoder that filled the buffer. Without `std` those are not known.
    #[cfg(feature = "alloc")]
    pub(crate) fn in_buffer(input: &'de [u8], is_embedded: bool) -> Option<Self> {
        let context = context::current()?;
        let options = Options::new()
            .profile(if context.is_cde { Profile::Cde } else { Profile::Dcbor })
            .opaque_bignums(context.opaque_bignums)
            .max_depth(if is_embedded { context.depth_left_in_bytes } else { context.depth_left })
            .max_stack(StackLimit::at(context.stack_limit).left());
        Some(Self { has_links: context.has_links, ..Self::with_options(input, options) })
    }

    /// Shows the next item to a `visitor` that copies it into a buffer.
    #[inline]
    pub(super) fn fill_buffer<V: Visitor<'de>>(
        &mut self,
        initial: u8,
        visitor: V,
    ) -> Result<V::Value, M::Error> {
        let outer = self.buffers.room;
        self.buffers.latest = Some(self.cursor.pos);
        self.note_bytes(initial);
        self.buffers.first.get_or_insert(self.cursor.pos);
        if walk::is_level(initial) {
            let room =
                outer.unwrap_or_else(|| self.room_for_buffer(derived::is_content::<V::Value>()));
            let too_deep = || Error::too_deep(self.cursor.depth_left).or_at(self.cursor.pos);
            self.buffers.room = Some(room.inside(initial).ok_or_else(too_deep)?);
        }
        let filled = self.show(initial, visitor);
        self.buffers.room = outer;
        if outer.is_none() {
            self.publish();
        }
        filled
    }

    /// Prepares for a visitor of which it is not known whether it fills a buffer.
    pub(super) fn may_fill_buffer(&mut self, initial: u8) {
        self.note_bytes(initial);
        self.publish();
    }

    #[inline]
    fn note_bytes(&mut self, initial: u8) {
        if head::major(initial) == BYTES {
            self.buffers.depth_left_in_bytes =
                self.buffers.depth_left_in_bytes.max(self.cursor.depth_left);
        }
    }

    /// Works out the room for a new buffer. It `is_whole` item for an untagged enum, and for one value of a flattened struct.
    #[inline]
    fn room_for_buffer(&mut self, is_whole: bool) -> Room {
        let Holder { size, may_be_larger } = self.buffers.holder;
        let per_level = (size as usize).saturating_mul(STACK_PER_BYTE);
        let per_map =
            if is_whole && !may_be_larger { per_level } else { per_level.max(LEAST_STACK_PER_MAP) };
        Room {
            stack: self.cursor.stack.left().max(per_map.saturating_mul(LEAST_LEVELS)),
            per_level,
            per_map,
        }
    }

    /// Makes the context describe this decoder.
    #[inline]
    pub(super) fn publish(&mut self) {
        let earlier = self.buffers.scope.context().unwrap_or_default();
        self.buffers.scope.publish(Context {
            is_cde: self.cursor.profile == Profile::Cde,
            opaque_bignums: self.cursor.opaque_bignums,
            has_links: self.has_links,
            depth_left: earlier.depth_left.max(self.cursor.depth_left),
            depth_left_in_bytes: self.buffers.depth_left_in_bytes,
            stack_limit: self.cursor.stack.lowest(),
            failures: earlier.failures,
        });
    }

    /// Fails if a buffer has kept a type from reading the input so far, whether or not serde has reported that.
    #[inline]
    pub(super) fn check_buffers(&self) -> Result<()> {
        match self.buffers.scope.context() {
            Some(Context { failures, .. }) if failures != Failures::default() => {
                self.judge(failures)
            }
            _ => Ok(()),
        }
    }

    /// Reports `failures`, unless the input has nothing that the types which failed could have read. An untagged enum
    /// tries its `u128` on text too, and is right to go on.
    #[cold]
    fn judge(&self, failures: Failures) -> Result<()> {
        let (input, first) = (self.cursor.input, self.buffers.first.unwrap_or(0));
        let next = |&at: &usize| {
            walk::token(input, at).map(|it| it.0).or((at < input.len()).then_some(at + 1))
        };
        let end = if self.cursor.pos > first { self.cursor.pos } else { input.len() };
        let mut items = core::iter::successors(Some(first), next).take_while(|&at| at < end);
        let is_lost = |&at: &usize| {
            let Ok((head, next)) = walk::head(input, at) else { return false };
            let is_integer = head.major() <= NEGATIVE
                || head.major() == TAG && integer::is_bignum(head.argument);
            let is_octets = head.major() == ARRAY
                && (head.is_indefinite() || matches!(head.argument, 4 | 16))
                && input.get(next).is_some_and(|&initial| initial < NEGATIVE);
            failures.wide_integer && is_integer || failures.address && is_octets
        };
        let (cause, at) = match items.find(is_lost) {
            _ if failures.limit => return Err(Error::at(ErrorKind::DepthLimit, first)),
            Some(at) => ("a 128-bit integer or an IP address", at),
            None if failures.other_type => ("a type", first),
            None => return Ok(()),
        };
        Err(Error::new(
            ErrorKind::TypeMismatch,
            format_args!("{cause} cannot be read from serde's buffer"),
        )
        .or_at(at)
        .advising(Some(Advice::Buffered)))
    }
}

/// Passes the `error` of a deserializer from [`Deserializer::in_buffer`] on to the type that reads the buffer. If it is
/// not about the type, the decoder that filled the buffer learns of it too.
#[cold]
#[cfg(feature = "alloc")]
pub(crate) fn pass_on<E: serde::de::Error>(error: Error) -> E {
    context::update(|context| {
        context.failures.limit |=
            matches!(error.kind(), ErrorKind::DepthLimit | ErrorKind::WorkLimit);
        context.failures.other_type |= error.is_about_buffer();
    });
    error.passed_on()
}
