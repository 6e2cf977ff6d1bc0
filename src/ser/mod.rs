//! Encoding. Everything is written straight into one buffer, and put in order where it lies.

mod array;
mod data_model;
mod map;
mod marked;
mod patch;
mod set;
mod sort;
mod structs;
mod text;
mod variant;

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use serde::Serialize;

use self::array::Array;
use self::map::Map;
use self::sort::Sorter;
use crate::bridge::foreign::{self, Unordered};
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::wire::head::{self, BYTES, DOUBLE, Head, SINGLE};
use crate::wire::integer::Integer;
use crate::wire::profile::Profile;
use crate::wire::{float, unchecked, walk};

/// Enough for a typical message and the room to sort it, in one allocation.
const INITIAL_CAPACITY: usize = 512;

/// The encoding of `value`.
pub(crate) fn encode<T: Serialize + ?Sized>(value: &T, options: Options) -> Result<Vec<u8>> {
    let mut ser = Serializer::with_options(options);
    ser.write_root(value)?;
    Ok(mem::take(&mut ser.out))
}

/// Appends the encoding of `value` to `out`, or else leaves `out` with the content that it had.
pub(crate) fn append<T: Serialize + ?Sized>(
    out: &mut Vec<u8>,
    value: &T,
    options: Options,
) -> Result<()> {
    /// Gives the vector back, also after a panic.
    struct Loan<'a> {
        owner: &'a mut Vec<u8>,
        valid: usize,
        ser: &'a mut Serializer,
    }

    impl Drop for Loan<'_> {
        #[inline]
        fn drop(&mut self) {
            self.ser.out.truncate(self.valid);
            mem::swap(self.owner, &mut self.ser.out);
        }
    }

    let mut ser = Serializer::after(mem::take(out), options);
    let mut loan = Loan { valid: ser.out.len(), ser: &mut ser, owner: out };
    loan.ser.write_root(value)?;
    loan.valid = loan.ser.out.len();
    Ok(())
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
pub struct Serializer {
    out: Vec<u8>,
    options: Options,
    /// The profile in force, which tag 201 and embedded items change.
    profile: Profile,
    /// How many more levels may be opened. A level that fails is never given back.
    depth_left: usize,
    wrappers_left: usize,
    /// Holds the text of `collect_str`.
    text: String,
    sorter: Sorter,
    /// Where a `Marker::Guard` is due.
    guard_at: Option<usize>,
    /// Where text is due that is a name.
    name_at: Option<usize>,
    /// Where an array is due that will be sorted, whatever it is made from.
    unordered_at: Option<usize>,
    /// Where the latest key ends that was written without its value. Serde does that before it fills its
    /// buffer with a flattened variant.
    lone_key_end: Option<usize>,
}

impl Serializer {
    /// A serializer with the default options. [`Options::serializer`] makes a serializer with other
    /// options.
    pub fn new() -> Self {
        Self::with_options(Options::new())
    }

    #[inline(always)]
    pub(crate) fn with_options(options: Options) -> Self {
        Self::after(Vec::with_capacity(INITIAL_CAPACITY), options)
    }

    /// A serializer that writes after what `out` holds.
    #[inline(always)]
    pub(crate) fn after(out: Vec<u8>, options: Options) -> Self {
        Self {
            out,
            options,
            profile: options.profile,
            depth_left: options.max_depth,
            wrappers_left: options.max_wrappers(),
            text: String::new(),
            sorter: Sorter::new(),
            guard_at: None,
            name_at: None,
            unordered_at: None,
            lone_key_end: None,
        }
    }

    /// Returns the encoded item.
    ///
    /// # Errors
    ///
    /// Fails unless exactly one value was serialized to its end.
    pub fn into_vec(self) -> Result<Vec<u8>> {
        let is_whole = self.depth_left == self.options.max_depth && !self.out.is_empty();
        if is_whole && walk::definite_end(&self.out, 0) == Some(self.out.len()) {
            Ok(self.out)
        } else {
            Err(Error::new(
                ErrorKind::Custom,
                "the serializer was not given exactly one whole value",
            ))
        }
    }

    /// Encodes `value` in place of whatever this serializer has written or failed to write before.
    #[inline]
    pub(crate) fn encode_anew<T: Serialize + ?Sized>(
        &mut self,
        value: &T,
        options: Options,
    ) -> Result<&[u8]> {
        self.out.clear();
        self.sorter.clear();
        (self.options, self.profile) = (options, options.profile);
        (self.depth_left, self.wrappers_left) = (options.max_depth, options.max_wrappers());
        (self.guard_at, self.name_at, self.unordered_at) = (None, None, None);
        self.lone_key_end = None;
        self.write_root(value)?;
        Ok(&self.out)
    }

    /// The size of the buffers that hold data. The others are in proportion to those.
    #[cfg(feature = "std")]
    pub(crate) fn capacity(&self) -> usize {
        self.out.capacity() + self.text.capacity()
    }

    fn options_in_force(&self) -> Options {
        self.options.profile(self.profile)
    }

    #[inline]
    fn descend(&mut self) -> Result<()> {
        let depth_left = self.depth_left.checked_sub(1);
        self.depth_left = depth_left.ok_or_else(|| Error::of(ErrorKind::DepthLimit))?;
        Ok(())
    }

    /// Opens an array or map, and returns where its head is.
    #[inline]
    fn open(&mut self, major: u8, announced: usize) -> Result<usize> {
        self.descend()?;
        let start = self.out.len();
        head::write(&mut self.out, major, announced as u64);
        Ok(start)
    }

    /// Closes the array or map at `start`, whose head then has the true length.
    #[inline]
    fn close(&mut self, start: usize, announced: usize, len: usize) -> Result<()> {
        if len != announced {
            self.correct_length(start, announced, len);
        }
        self.depth_left += 1;
        Ok(())
    }

    #[inline(never)]
    fn correct_length(&mut self, start: usize, announced: usize, len: usize) {
        let major = head::major(self.out[start]);
        let (old, new) = (Head::new(major, announced as u64), Head::new(major, len as u64));
        if old.size() + new.size() == 2 {
            self.out[start] = new.initial;
        } else {
            self.replace_head(start, old.size(), new);
        }
    }

    /// Puts `new` in place of the `old_size` bytes at `start`.
    fn replace_head(&mut self, start: usize, old_size: usize, new: Head) {
        self.out.splice(start..start + old_size, new.bytes());
    }

    /// Serializes the outermost value, and explains an error that serde has raised while it filled its buffer.
    #[inline]
    fn write_root<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.write(value).map_err(|error| match self.lone_key_end == Some(self.out.len()) {
            true => error.in_buffer(),
            false => error,
        })
    }

    /// Serializes any value whose type is at hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn write<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        if foreign::is_unannounced_set::<T>() {
            self.unordered(Unordered::Set, |ser| value.serialize(ser))
        } else {
            value.serialize(self)
        }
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

    pub(crate) fn write_integer(&mut self, value: Integer) -> Result<()> {
        if self.depth_left == 0 && value.plain(self.profile).is_none() {
            // A bignum is a tag, and so a level.
            return Err(Error::of(ErrorKind::DepthLimit));
        }
        value.write(&mut self.out, self.profile);
        Ok(())
    }

    #[inline]
    pub(crate) fn write_f64(&mut self, value: f64) {
        let head = Head { initial: DOUBLE, argument: value.to_bits() };
        if float::quick::stays_double(value) && unchecked::has_room(&self.out, head::LONGEST) {
            head.write_with::<8>(&mut self.out);
        } else {
            self.write_round_float(value.to_bits());
        }
    }

    #[inline]
    fn write_f32(&mut self, value: f32) {
        let head = Head { initial: SINGLE, argument: value.to_bits().into() };
        if float::quick::stays_single(value.to_bits())
            && unchecked::has_room(&self.out, head::LONGEST)
        {
            head.write_with::<4>(&mut self.out);
        } else {
            self.write_round_float(float::widen(value).to_bits());
        }
    }

    /// The float comes as its bits, so that the caller keeps it in no register that a call overwrites.
    fn write_round_float(&mut self, bits: u64) {
        float::encode(f64::from_bits(bits), self.profile).write_any_size(&mut self.out);
    }

    #[inline]
    pub(crate) fn write_bytes(&mut self, bytes: &[u8]) {
        head::write(&mut self.out, BYTES, bytes.len() as u64);
        self.out.extend_from_slice(bytes);
    }
}

impl Default for Serializer {
    fn default() -> Self {
        Self::new()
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
