//! Encoding into a vector.

use alloc::vec::Vec;
use core::mem;

use serde::Serialize;

use super::Vector;
use super::sort::Sorter;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::ser::{Places, Serializer};
use crate::wire::stack::StackLimit;
use crate::wire::walk;

/// Enough for a typical message and the room to sort it, in one allocation.
const INITIAL_CAPACITY: usize = 512;

/// The encoding of `value`.
pub(crate) fn encode<T: Serialize + ?Sized>(value: &T, options: Options) -> Result<Vec<u8>> {
    let mut ser = Serializer::with_options(options);
    ser.write_root(value)?;
    Ok(mem::take(&mut ser.out.bytes))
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
            self.ser.out.bytes.truncate(self.valid);
            mem::swap(self.owner, &mut self.ser.out.bytes);
        }
    }

    let mut ser = Serializer::appending_to(mem::take(out), options);
    let mut loan = Loan { valid: ser.out.bytes.len(), ser: &mut ser, owner: out };
    loan.ser.write_root(value)?;
    loan.valid = loan.ser.out.bytes.len();
    Ok(())
}

impl Serializer {
    /// A serializer with the default options. [`Options::serializer`] makes a serializer with other
    /// options.
    pub fn new() -> Self {
        Self::with_options(Options::new())
    }

    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn with_options(options: Options) -> Self {
        Self::appending_to(Vec::with_capacity(INITIAL_CAPACITY), options)
    }

    /// A serializer that writes after what `out` holds.
    #[cfg_attr(for_speed, inline(always))]
    pub(crate) fn appending_to(out: Vec<u8>, options: Options) -> Self {
        Self::over(Vector { bytes: out, sorter: Sorter::new() }, options)
    }

    /// Returns the encoded item.
    ///
    /// # Errors
    ///
    /// Fails unless exactly one value was serialized to its end.
    pub fn into_vec(self) -> Result<Vec<u8>> {
        let is_whole = self.depth_left == self.options.max_depth && !self.out.bytes.is_empty();
        if is_whole && walk::definite_end(&self.out.bytes, 0) == Some(self.out.bytes.len()) {
            Ok(self.out.bytes)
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
        self.out.bytes.clear();
        self.out.sorter.clear();
        self.is_readable = false;
        (self.options, self.profile) = (options, options.profile);
        (self.depth_left, self.wrappers_left) = (options.max_depth, options.max_wrappers());
        (self.stack, self.places) = (StackLimit::from_here(options.max_stack), Places::default());
        self.write_root(value)?;
        Ok(&self.out.bytes)
    }
}

impl Default for Serializer {
    fn default() -> Self {
        Self::new()
    }
}
