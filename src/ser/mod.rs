//! Encoding. Everything is written straight into one buffer, and put in order where it lies.
//!
//! Forced inlining lets the compiler encode and compare the names of a struct in advance. Without that in this
//! folder, the benchmark's `logs` take 6.8 times the instructions to encode.

mod array;
mod data_model;
mod losses;
mod map;
mod marked;
mod output;
mod set;
mod size;
mod slice;
mod structs;
mod text;
mod variant;
#[cfg(feature = "alloc")]
mod vector;

use serde::Serialize;

use self::array::Array;
use self::losses::Typed;
use self::map::Map;
use self::output::Output;
pub(crate) use self::size::encoded_len;
use self::slice::Slice;
#[cfg(feature = "alloc")]
use self::vector::Vector as DefaultOutput;
#[cfg(feature = "alloc")]
pub(crate) use self::vector::encode::{append, encode};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::wire::head::{self, BYTES, Head, TAG};
use crate::wire::integer::{self, Integer};
use crate::wire::profile::Profile;
use crate::wire::stack::StackLimit;

#[cfg(not(feature = "alloc"))]
type DefaultOutput = Slice<'static>;

/// Encodes `value` at the start of `buffer`, and returns that part of it.
pub(crate) fn encode_into<'a, T: Serialize + ?Sized>(
    buffer: &'a mut [u8],
    value: &T,
    options: Options,
) -> Result<&'a mut [u8]> {
    let mut ser = Serializer::over(Slice::new(buffer), options);
    ser.write_root(value)?;
    Ok(ser.out.into_written())
}

/// Whether `S` is this serializer itself. If the name stopped matching, that would only cost time.
#[cfg(feature = "derive")]
#[inline(always)]
pub(crate) fn is_serializer<S>() -> bool {
    use core::any::type_name;

    use crate::bridge::name::is_same;
    is_same(type_name::<S>(), type_name::<&mut Serializer>())
        || is_same(type_name::<S>(), type_name::<&mut Serializer<Slice<'_>>>())
}

/// A serde serializer that encodes one item, for libraries that drive a serializer themselves.
/// [`to_vec`](crate::to_vec) is simpler for all other uses.
///
/// ```
/// let mut json = serde_json::Deserializer::from_str(r#"{"b": 2.0, "a": 1}"#);
/// let mut serializer = dcbor::Serializer::new();
/// serde_transcode::transcode(&mut json, &mut serializer)?;
/// assert_eq!(serializer.into_vec()?, b"\xa2\x61a\x01\x61b\x02");
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Debug)]
pub struct Serializer<O = DefaultOutput> {
    out: O,
    options: Options,
    /// The profile in force, which tag 201 and embedded items change.
    profile: Profile,
    /// How many more levels may be opened. A level that fails is never given back.
    depth_left: usize,
    wrappers_left: usize,
    stack: StackLimit,
    /// Whether types are asked for their readable form, as serde asks the fields of a flattened variant.
    is_readable: bool,
    /// How many texts have been normalized.
    normalized: usize,
    places: Places,
}

/// Places in the output at which something is expected.
#[derive(Debug, Default)]
struct Places {
    /// Where a `Marker::Guard` is due.
    guard_at: Option<usize>,
    /// Where text is due that is a name.
    name_at: Option<usize>,
    /// Where text is due that is the path of a file.
    path_at: Option<usize>,
    /// Where an array is due whose order is settled, whatever it is made from.
    order_at: Option<usize>,
    /// Where the content of a `MaybeTagged::Untagged` starts, and whether a tag with a fixed number starts there.
    untagged_at: Option<(usize, bool)>,
    /// Where the latest key ends that was written without its value. Serde does that before it fills its
    /// buffer with a flattened variant.
    lone_key_end: Option<usize>,
    /// Where the value starts that has come after such a key.
    lone_value_at: Option<usize>,
    typed: Typed,
    /// Whether the value is inside an internally tagged enum, which serde reads from its buffer.
    is_in_tagged_enum: bool,
}

impl<O: Output> Serializer<O> {
    #[cfg_attr(for_speed, inline(always))]
    fn over(out: O, options: Options) -> Self {
        Self {
            out,
            options,
            profile: options.profile,
            depth_left: options.max_depth,
            wrappers_left: options.max_wrappers(),
            stack: StackLimit::from_here(options.max_stack),
            is_readable: false,
            normalized: 0,
            places: Places::default(),
        }
    }

    /// Requires that another level may be opened.
    #[inline]
    fn check_depth(&mut self) -> Result<()> {
        if self.depth_left == 0 || self.stack.is_reached() { self.too_deep() } else { Ok(()) }
    }

    /// A serializer that the user drives may have moved to another stack since it was made, or between two elements of
    /// the outermost array or map. So on these levels the limit is measured anew.
    #[cold]
    fn too_deep(&mut self) -> Result<()> {
        if self.depth_left == 0 || self.options.max_depth - self.depth_left > 1 {
            return Err(Error::too_deep(self.depth_left));
        }
        self.stack = StackLimit::from_here(self.options.max_stack);
        Ok(())
    }

    #[inline]
    fn descend(&mut self) -> Result<()> {
        self.check_depth()?;
        self.depth_left -= 1;
        Ok(())
    }

    /// Opens an array or map, and returns where its head is.
    #[inline]
    fn open(&mut self, major: u8, announced: usize) -> Result<usize> {
        self.descend()?;
        let start = self.out.len();
        self.out.head(major, announced as u64)?;
        Ok(start)
    }

    /// Closes the array or map at `start`, whose head then has the true length.
    #[inline]
    fn close(&mut self, start: usize, announced: usize, len: usize) -> Result<()> {
        if len != announced {
            self.correct_length(start, announced, len)?;
        }
        self.depth_left += 1;
        Ok(())
    }

    #[inline(never)]
    pub(crate) fn correct_length(
        &mut self,
        start: usize,
        announced: usize,
        len: usize,
    ) -> Result<()> {
        let major = head::major(self.out.bytes()[start]);
        let (old, new) = (Head::new(major, announced as u64), Head::new(major, len as u64));
        if old.size() + new.size() > 2 {
            return self.out.replace_head(start, old.size(), new);
        }
        // Both heads have one byte, so nothing has to move.
        self.out.bytes_mut()[start] = new.initial;
        Ok(())
    }

    /// Serializes the outermost value, and explains an error that serde has raised while it filled its buffer.
    #[inline]
    fn write_root<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write(value).map_err(|error| match self.places.lone_key_end == Some(self.out.len()) {
            true => error.in_buffer(),
            false => error,
        })
    }

    /// Serializes any value whose type is at hand.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn write<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.look_at(value)?;
        value.serialize(self)
    }

    /// Serializes the content of a `Some` or a newtype, which nests without adding a level.
    #[inline]
    fn wrapped<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let wrappers_left = self.wrappers_left.checked_sub(1);
        self.wrappers_left = wrappers_left.ok_or_else(|| Error::of(ErrorKind::DepthLimit))?;
        self.write(value)?;
        self.wrappers_left += 1;
        Ok(())
    }

    fn write_integer(&mut self, value: Integer) -> Result<()> {
        match value.plain(self.profile) {
            Some(head) => self.out.put(head),
            // A bignum is a tag, and so a level.
            None if self.depth_left == 0 => Err(Error::of(ErrorKind::DepthLimit)),
            None => {
                self.out.head(TAG, value.tag())?;
                self.write_bytes(integer::without_leading_zeros(&value.argument.to_be_bytes()))
            }
        }
    }

    #[inline]
    fn write_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.out.head(BYTES, bytes.len() as u64)?;
        self.out.extend(bytes)
    }
}

/// Counts the parts of a compound, and notices one that failed or panicked even if the `Serialize`
/// implementation carries on. Where the compound is inlined, this compiles to nothing.
#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    finished: usize,
    in_part: bool,
}

impl Progress {
    #[inline]
    fn begin(&mut self) -> Result<()> {
        self.count()?;
        self.in_part = true;
        Ok(())
    }

    #[inline]
    fn finish(&mut self) {
        self.finished += 1;
        self.in_part = false;
    }

    /// The number of parts, if all were written whole.
    #[inline]
    fn count(self) -> Result<usize> {
        if self.in_part { Err(Error::ignored()) } else { Ok(self.finished) }
    }
}
