//! The one list of entry points.

#[cfg(feature = "std")]
use std::io::{BufRead, Read, Write};

use serde::{Deserialize, Serialize};
#[cfg(feature = "alloc")]
use {super::exact, alloc::vec::Vec, serde::de::DeserializeOwned};

use crate::de::{self, Strict};
use crate::error::Result;
use crate::options::Options;
use crate::ser;
use crate::stream::sequence::SliceSequence;
#[cfg(feature = "std")]
use crate::stream::{reader, reader::ReaderSequence, writer};
#[cfg(feature = "alloc")]
use crate::value::{self, Value};

functions! {
    impl Options, in "crate::";

    /// All of the crate's functions for the Common Deterministic Encoding (CDE).
    ///
    /// CDE sorts keys and uses the shortest forms as dCBOR does, but it keeps `2.0` a float and does
    /// not normalize text. A float type therefore accepts no integer. To switch a project to CDE,
    /// import its functions from this module.
    ///
    /// ```
    /// use dcbor::cde::{from_slice, to_vec};
    ///
    /// assert_eq!(to_vec(&2.0)?, [0xf9, 0x40, 0x00]);
    /// assert_eq!(from_slice::<f64>(&[0xf9, 0x40, 0x00])?, 2.0);
    /// assert!(from_slice::<f64>(&[0x02]).is_err());
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub mod cde {
        pub use crate::entry::lenient::functions::cde as lenient;
    }

    /// Encodes `value` as dCBOR.
    ///
    /// # Errors
    ///
    /// Fails if two keys of a map or two elements of a set have the same encoding, if the nesting is
    /// too deep, if a name is not in NFC, if a sequence is made from a hash table in a way that cannot
    /// be sorted, or if a `Serialize` implementation fails.
    ///
    /// ```
    /// use std::collections::HashMap;
    ///
    /// let map = HashMap::from([("b", 2.0), ("a", 1.5)]);
    /// assert_eq!(dcbor::to_vec(&map)?, b"\xa2\x61a\xf9\x3e\x00\x61b\x02");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn to_vec[T: Serialize + ?Sized](value: &T) -> Result<Vec<u8>>
        = |options| ser::encode(value, options);

    /// Encodes `value` at the start of `buffer`, and returns the part that holds the encoding.
    ///
    /// It writes the bytes of [`to_vec`] and needs no allocator. Entries that come out of order are sorted in
    /// place, in a time that grows with n log² n. A buffer of exactly the size of the item is enough, except in
    /// these cases:
    ///
    /// - Text from `collect_str` that is not NFC needs room for both of its forms.
    /// - A collection that announces more parts than it has needs room for the longer head.
    /// - A number of serde_json's `arbitrary_precision` needs room for its text and 40 more bytes.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`], or [`BufferFull`](crate::ErrorKind::BufferFull). After an error, the
    /// content of the buffer is unspecified.
    ///
    /// ```
    /// let mut buffer = [0; 3];
    /// assert_eq!(dcbor::to_slice(&(1, 2.0), &mut buffer)?, [0x82, 1, 2]);
    /// let error = dcbor::to_slice(&(1, 2.5), &mut buffer).unwrap_err();
    /// assert_eq!(error.kind(), dcbor::ErrorKind::BufferFull);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn to_slice['a, T: Serialize + ?Sized](value: &T, buffer: &'a mut [u8]) -> Result<&'a mut [u8]>
        = |options| ser::encode_into(buffer, value, options);

    /// Returns how many bytes [`to_vec`] writes for `value`. It needs no allocator and no buffer.
    ///
    /// # Errors
    ///
    /// Fails if the value is nested too deeply, or if its `Serialize` implementation fails. Under dCBOR it also fails if
    /// `collect_str` gives a run of combining marks that takes more than about 250 bytes.
    ///
    /// It does not look for what only the bytes can show, so `to_vec` may fail where this succeeds. It does not find a
    /// repeated key or set element, a list in hash order, a value that would be read back as another, a name or a path
    /// that is not in NFC, or a simple value, a bignum or a [`RawValue`](crate::RawValue) that the profile forbids.
    ///
    /// ```
    /// assert_eq!(dcbor::encoded_len(&(2.0, "e\u{301}"))?, 5); // [2, "é"]
    /// assert_eq!(dcbor::cde::encoded_len(&(2.0, "e\u{301}"))?, 8);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn encoded_len[T: Serialize + ?Sized](value: &T) -> Result<usize>
        = |options| ser::encoded_len(value, options);

    /// Encodes `value` at the end of `out`, after whatever `out` holds.
    ///
    /// This is the fastest way to encode if you keep the vector from one call to the next. The encoder
    /// sorts in the spare capacity of the vector. With room for twice the item and 64 bytes more, ordinary
    /// structs need no allocation. Maps and sets allocate an index of their entries.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`]. After an error or a panic, `out` has the content that it had
    /// before.
    ///
    /// ```
    /// let mut message = b"example.com/v1\0".to_vec();
    /// dcbor::append_to_vec(&mut message, &[1, 2])?;
    /// assert_eq!(message, b"example.com/v1\0\x82\x01\x02");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn append_to_vec[T: Serialize + ?Sized](out: &mut Vec<u8>, value: &T) -> Result<()>
        = |options| ser::append(out, value, options);

    /// Encodes like [`to_vec`], and also checks that decoding the bytes and encoding the result gives
    /// the same bytes.
    ///
    /// Use it at run time where a wrong hash is costly. In tests, use [`check_deterministic`], which
    /// finds more. This function finds a hash set in random order, a value that cannot be read back, and a
    /// flattened `Some` that returns as `None`.
    ///
    /// It costs a decoding and a second encoding, so three to ten times as much as [`to_vec`]. It does
    /// not notice that an untagged enum comes back as another variant, or that a field was skipped, because the
    /// bytes stay the same. It also misses a hash order that comes out the same twice: by chance in a
    /// small set, or with a hasher that has no random seed.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`] and of [`from_slice_exact`], without an offset.
    ///
    /// ```
    /// #[derive(serde::Serialize, serde::Deserialize)]
    /// struct Doubled(#[serde(deserialize_with = "double")] u8);
    /// # fn double<'de, D: serde::Deserializer<'de>>(from: D) -> Result<u8, D::Error> {
    /// #     <u8 as serde::Deserialize>::deserialize(from).map(|number| 2 * number)
    /// # }
    ///
    /// assert_eq!(dcbor::to_vec_exact(&[1, 2])?, [0x82, 1, 2]);
    /// assert_eq!(dcbor::to_vec_exact(&Doubled(1)).unwrap_err().kind(), dcbor::ErrorKind::NotExact);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn to_vec_exact[T: Serialize + DeserializeOwned](value: &T) -> Result<Vec<u8>>
        = |options| {
            let bytes = options.to_vec(value)?;
            match options.from_slice_exact::<T>(&bytes) {
                Ok(_) => Ok(bytes),
                Err(error) => Err(error.without_offset().prefixed("the value does not read back: ")),
            }
        };

    /// Checks that `value` reads back as itself, and that equal values get the same bytes.
    ///
    /// Call it in a test of each type that you hash or sign. It decodes the encoding of `value` and compares
    /// the result with `value`. It then reorders the arrays in the encoding and decodes them again: if the
    /// result is still equal but has other bytes, the order of that array is an accident. This finds a
    /// hash set of any crate, in any position. The time is close to linear in the size of the value.
    ///
    /// It tests one value and not the type, so fill every collection with two or more elements, and check
    /// every variant. It can still miss these cases:
    ///
    /// - Equal values that differ in something other than order, such as the decimals `1.5` and `1.50`.
    /// - A set whose hasher has no random seed, if this value has the same order in every table size.
    /// - Each position in the type is tried with at least one of its arrays. In a value of more than about
    ///   100 KB, the other arrays in that position may be left out.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`], the errors of [`from_slice`] without an offset, or
    /// [`NotDeterministic`](crate::ErrorKind::NotDeterministic) with the path and the fix. A value that
    /// holds a NaN is not equal to itself, and gets an error that says so.
    ///
    /// ```
    /// #[derive(PartialEq, serde::Serialize, serde::Deserialize)]
    /// #[serde(untagged)]
    /// enum Amount {
    ///     Whole(u64),
    ///     Fraction(f64),
    /// }
    ///
    /// dcbor::check_deterministic(&[Amount::Whole(1), Amount::Fraction(2.5)])?;
    /// let error = dcbor::check_deterministic(&[Amount::Whole(1), Amount::Fraction(2.0)]).unwrap_err();
    /// assert_eq!(error.path(), "[1]");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn check_deterministic[T: Serialize + DeserializeOwned + PartialEq](value: &T) -> Result<()>
        = |options| crate::determinism::check(value, options);

    /// Encodes `value` and then writes it in one piece, so nothing is written if encoding fails.
    ///
    /// Successive calls make a CBOR sequence. The writer is not flushed. If the writer is a `Vec<u8>`,
    /// [`append_to_vec`] saves a copy.
    ///
    /// Each thread keeps its buffer for the next call, but never a buffer of more than 8 MiB. A buffer of
    /// more than 64 KiB is freed once 16 items in a row have needed less than an eighth of it.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`]. It also fails if the writer fails, or if the item is larger
    /// than [`Options::max_item_size`].
    ///
    /// ```
    /// let mut log = Vec::new();
    /// dcbor::to_writer(&mut log, &1)?;
    /// dcbor::to_writer(&mut log, "a")?;
    /// assert_eq!(log, b"\x01\x61a");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "std")]
    pub fn to_writer[W: Write, T: Serialize + ?Sized](writer: W, value: &T) -> Result<()>
        = |options| writer::write(writer, value, options);

    /// Decodes the one item in `bytes`, checking every byte. `&str` and `&[u8]` borrow from the input.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`validate`]. If the bytes are valid, it fails if the item does not fit
    /// `T`.
    ///
    /// ```
    /// let (id, name): (u8, &str) = dcbor::from_slice(b"\x82\x07\x63Ada")?;
    /// assert_eq!((id, name), (7, "Ada"));
    ///
    /// // The same 7 in two bytes is CBOR, but not dCBOR.
    /// assert!(dcbor::from_slice::<u8>(b"\x18\x07").is_err());
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn from_slice['de, T: Deserialize<'de>](bytes: &'de [u8]) -> Result<T>
        = |options| de::decode(bytes, options);

    /// Decodes like [`from_slice`], and also requires that the result encodes to `bytes` again.
    ///
    /// Use it for data that is signed or hashed. It rejects the inputs that serde would accept in place
    /// of the exact one: unknown fields, aliases, a missing `Option` field, and an unsorted hash set.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`from_slice`] and [`to_vec`], or [`NotExact`](crate::ErrorKind::NotExact)
    /// with the cause, its path, and the first byte that differs.
    ///
    /// ```
    /// #[derive(Debug, serde::Serialize, serde::Deserialize)]
    /// struct Order {
    ///     id: u8,
    /// }
    ///
    /// let with_extra_field = b"\xa2\x62id\x01\x63tip\x09";
    /// assert!(dcbor::from_slice::<Order>(with_extra_field).is_ok());
    /// let error = dcbor::from_slice_exact::<Order>(with_extra_field).unwrap_err();
    /// assert_eq!(error.kind(), dcbor::ErrorKind::NotExact);
    /// ```
    #[cfg(feature = "alloc")]
    pub fn from_slice_exact['de, T: Deserialize<'de> + Serialize](bytes: &'de [u8]) -> Result<T>
        = |options| {
            let value = options.from_slice(bytes)?;
            exact::check(bytes, &options.to_vec(&value)?)?;
            Ok(value)
        };

    /// Decodes the first item in `bytes`, and returns it with the bytes after it.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`from_slice`], except that more bytes may follow the item.
    ///
    /// ```
    /// let (first, rest) = dcbor::take_from_slice::<u8>(b"\x01payload")?;
    /// assert_eq!((first, rest), (1, &b"payload"[..]));
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn take_from_slice['de, T: Deserialize<'de>](bytes: &'de [u8]) -> Result<(T, &'de [u8])>
        = |options| de::decode_first::<Strict, T>(bytes, options);

    /// Decodes one item, after which `reader` must end. The reader needs no buffering.
    ///
    /// On a connection that stays open, use [`sequence_from_reader`], which does not wait for the end.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`from_slice`]. It also fails if the reader fails, or if the item is
    /// larger than [`Options::max_item_size`].
    ///
    /// ```
    /// let file = std::io::Cursor::new([0x82, 0x01, 0x02]);
    /// let numbers: Vec<u8> = dcbor::from_reader(file)?;
    /// assert_eq!(numbers, [1, 2]);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "std")]
    pub fn from_reader[R: Read, T: DeserializeOwned](reader: R) -> Result<T>
        = |options| reader::read::<Strict, T>(reader, options);

    /// Decodes one item, and leaves all that follows it in `reader`.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`from_reader`], except that more bytes may follow the item. An item that
    /// is whole is consumed even if it cannot be decoded. An I/O error loses the part that has been
    /// read, so on a connection with a timeout use [`sequence_from_reader`], which can resume.
    ///
    /// ```
    /// let mut reader = &[0x01, 0xaa, 0xbb][..];
    /// assert_eq!(dcbor::take_from_reader::<u8>(&mut reader)?, 1);
    /// assert_eq!(reader, [0xaa, 0xbb]);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "std")]
    pub fn take_from_reader[T: DeserializeOwned](reader: &mut (impl BufRead + ?Sized)) -> Result<T>
        = |options| reader::take::<Strict, T>(reader, options);

    /// Iterates over the items of a CBOR sequence (RFC 8742). A clean end stops the iterator.
    ///
    /// # Errors
    ///
    /// The iterator yields the errors of [`take_from_slice`]. For an item that is cut short, the kind
    /// is [`UnexpectedEnd`](crate::ErrorKind::UnexpectedEnd). The iterator ends after an error. Offsets
    /// count from the start of the sequence.
    ///
    /// ```
    /// let mut words = dcbor::sequence_from_slice::<&str>(b"\x62to\x62be\x62o");
    /// assert_eq!(words.next().transpose()?, Some("to"));
    /// assert_eq!(words.next().transpose()?, Some("be"));
    /// assert_eq!(words.next().unwrap().unwrap_err().kind(), dcbor::ErrorKind::UnexpectedEnd);
    /// assert_eq!(words.offset(), 6);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn sequence_from_slice['de, T: Deserialize<'de>](bytes: &'de [u8]) -> SliceSequence<'de, T>
        = |options| SliceSequence::new(bytes, options);

    /// Iterates like [`sequence_from_slice`] over a reader.
    ///
    /// An item is yielded as soon as its last byte has come, and memory is bounded by the largest item.
    /// The iterator has its own buffer, so it may have read beyond the last item it yielded.
    ///
    /// # Errors
    ///
    /// The iterator yields the errors of [`sequence_from_slice`], and an error if the reader fails or
    /// an item is too large. After an I/O error, [`ReaderSequence::resume`] continues without losing
    /// data.
    ///
    /// ```
    /// let numbers = dcbor::sequence_from_reader(&[0x01, 0x02, 0x03][..]);
    /// assert_eq!(numbers.collect::<dcbor::Result<Vec<u8>>>()?, [1, 2, 3]);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "std")]
    pub fn sequence_from_reader[R: Read, T: DeserializeOwned](reader: R) -> ReaderSequence<R, T>
        = |options| ReaderSequence::new(reader, options);

    /// Checks that `bytes` are exactly one item of dCBOR.
    ///
    /// Valid input needs no allocation.
    ///
    /// # Errors
    ///
    /// Returns the first rule that the bytes break, as an [`ErrorKind`](crate::ErrorKind) with the byte
    /// and the path.
    ///
    /// ```
    /// assert!(dcbor::validate(&[0x0c]).is_ok());
    /// // 12.0 must be reduced to 12.
    /// let error = dcbor::validate(&[0xf9, 0x4a, 0x00]).unwrap_err();
    /// assert_eq!(error.kind(), dcbor::ErrorKind::UnreducedFloat);
    /// ```
    pub fn validate[](bytes: &[u8]) -> Result<()>
        = |options| options.cursor(bytes).validate();

    /// Converts one item of any well-formed CBOR to dCBOR.
    ///
    /// It converts indefinite lengths, long heads, key order, floats, bignums and text that is not NFC.
    /// Byte strings are kept as they are, whatever they hold.
    ///
    /// # Errors
    ///
    /// Fails if the bytes are not one well-formed item, if they nest too deeply, or if they hold
    /// something that dCBOR cannot express: `undefined` and other simple values, invalid UTF-8, or keys
    /// that collide. It also fails if the conversion would change what a string reference or a shared
    /// value refers to.
    ///
    /// ```
    /// // [_ 12.0]
    /// assert_eq!(dcbor::canonicalize(&[0x9f, 0xf9, 0x4a, 0x00, 0xff])?, [0x81, 0x0c]);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn canonicalize[](bytes: &[u8]) -> Result<Vec<u8>>
        = |options| crate::canonicalize::canonicalize(bytes, options);

    /// Converts `value` to a [`Value`]. Floats are reduced and text is normalized, as in the encoding.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`].
    ///
    /// ```
    /// assert_eq!(dcbor::to_value(&(2.0, 'a'))?, dcbor::dcbor!([2, "a"]));
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn to_value[T: Serialize + ?Sized](value: &T) -> Result<Value>
        = |options| value::to_value(value, options);

    /// Reads a `T` from a [`Value`], just as [`from_slice`] would from its encoding.
    ///
    /// # Errors
    ///
    /// Returns the errors of [`to_vec`] and [`from_slice`], without an offset.
    ///
    /// ```
    /// let pair: (f32, char) = dcbor::from_value(dcbor::dcbor!([2, "a"]))?;
    /// assert_eq!(pair, (2.0, 'a'));
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn from_value[T: DeserializeOwned](value: Value) -> Result<T>
        = |options| options.from_slice(&options.to_vec(&value)?).map_err(|error| error.without_offset());
}
