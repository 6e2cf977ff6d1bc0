//! Sends a case through every entry point and every truncation.

#![allow(dead_code, reason = "each test file uses its own share")]

pub mod random;
pub mod respell;
pub mod tables;

use std::fmt::Debug;
use std::io::{self, Read};
use std::path::PathBuf;

use dcbor::{Error, ErrorKind, Options, Profile, RawValue, Value};
use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

pub const DCBOR: Options = Options::new();
pub const CDE: Options = Options::new().profile(Profile::Cde);

/// The fast paths of the decoder read ahead, so they run only where this much input follows an item.
const PADDING: &[u8] = &[0; 32];

/// The bytes that `digits` spell. Spaces are for the reader.
pub fn unhex(digits: &str) -> Vec<u8> {
    hex::decode(digits.replace(' ', "")).unwrap()
}

/// A file of the outside test data. A test that lacks it fails.
pub fn test_data(name: &str) -> String {
    let folder = std::env::var_os("DCBOR_TEST_DATA").expect("DCBOR_TEST_DATA names the test data");
    let path = PathBuf::from(folder).join(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Gives one byte at a time, and is interrupted before each.
pub struct Trickle<'a> {
    rest: &'a [u8],
    is_due: bool,
}

pub fn trickle(rest: &[u8]) -> Trickle<'_> {
    Trickle { rest, is_due: false }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_due = !self.is_due;
        if self.is_due {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.rest.read(&mut buffer[..1])
    }
}

/// What each decoding entry point makes of `bytes`.
pub fn decodings<T: DeserializeOwned>(options: Options, bytes: &[u8]) -> Vec<Result<T, Error>> {
    let mut deserializer = options.deserializer(bytes);
    vec![
        options.from_slice(bytes),
        options.from_reader(bytes),
        options.from_reader(trickle(bytes)),
        T::deserialize(&mut deserializer).and_then(|value| deserializer.end().map(|()| value)),
    ]
}

/// What each entry point that needs no type makes of `bytes`.
pub fn verdicts(options: Options, bytes: &[u8]) -> Vec<Result<(), Error>> {
    fn of<T: DeserializeOwned>(options: Options, bytes: &[u8]) -> Vec<Result<(), Error>> {
        let mut results = decodings::<T>(options, bytes);
        // A bare `Deserializer` does not know that its item is the outermost, and so has no path.
        results.pop();
        results.into_iter().map(|result| result.map(drop)).collect()
    }
    let mut verdicts = vec![options.validate(bytes)];
    verdicts.extend(of::<Value>(options, bytes));
    verdicts.extend(of::<IgnoredAny>(options, bytes));
    verdicts.extend(of::<RawValue>(options, bytes));
    verdicts
}

/// Requires that every encoding entry point gives `hex`, and that those bytes are valid.
#[track_caller]
pub fn encodes<T: Serialize + ?Sized>(options: Options, value: &T, hex: &str) {
    encodes_with_room(options, value, hex, 0);
}

/// Works as `encodes` for the values that, as the docs of `to_slice` say, need `extra` bytes in the buffer.
#[track_caller]
pub fn encodes_with_room<T: Serialize + ?Sized>(
    options: Options,
    value: &T,
    hex: &str,
    extra: usize,
) {
    let bytes = unhex(hex);
    assert_eq!(hex::encode(options.to_vec(value).unwrap()), hex::encode(&bytes));

    assert_eq!(options.encoded_len(value).unwrap(), bytes.len());

    let mut written = Vec::new();
    options.to_writer(&mut written, value).unwrap();
    assert_eq!(written, bytes);

    // What the vector holds already must make no difference.
    for prefix in [&[][..], &[0x9f; 1500]] {
        let mut appended = prefix.to_vec();
        (0..2).for_each(|_| options.append_to_vec(&mut appended, value).unwrap());
        assert_eq!(appended, [prefix, &bytes, &bytes].concat());
    }

    match extra {
        0 => fits_exactly(options, value, &bytes),
        _ => assert_eq!(options.to_slice(value, &mut vec![0; bytes.len() + extra]).unwrap(), bytes),
    }
    let mut serializer = options.serializer();
    value.serialize(&mut serializer).unwrap();
    assert_eq!(serializer.into_vec().unwrap(), bytes);

    assert_eq!(options.to_vec(&options.to_value(value).unwrap()).unwrap(), bytes);
    accepts(options, hex);
}

/// Requires that `to_slice` gives `bytes` in a buffer of their size, and that a shorter buffer is full.
#[track_caller]
pub fn fits_exactly<T: Serialize + ?Sized>(options: Options, value: &T, bytes: &[u8]) {
    let mut buffer = vec![0xaa; bytes.len()];
    assert_eq!(options.to_slice(value, &mut buffer).unwrap(), bytes);
    for len in (0..bytes.len()).rev().take(200) {
        assert_eq!(
            options.to_slice(value, &mut buffer[..len]).unwrap_err().kind(),
            ErrorKind::BufferFull
        );
    }
}

/// Requires that `hex` is valid, is left as it is by `canonicalize`, and has no valid truncation.
#[track_caller]
pub fn accepts(options: Options, hex: &str) {
    let bytes = unhex(hex);
    for verdict in verdicts(options, &bytes) {
        verdict.unwrap_or_else(|error| panic!("{hex}: {error}"));
    }
    assert_eq!(options.canonicalize(&bytes).unwrap(), bytes);
    options.from_slice_exact::<Value>(&bytes).unwrap();
    options.from_slice_exact::<RawValue>(&bytes).unwrap();
    for len in 0..bytes.len() {
        for verdict in verdicts(options, &bytes[..len]) {
            assert_eq!(verdict.unwrap_err().kind(), ErrorKind::UnexpectedEnd, "{hex} cut at {len}");
        }
    }
}

/// Requires that every decoding entry point reads `hex` as `value`, and none a truncation of it.
#[track_caller]
pub fn decodes<T: DeserializeOwned + PartialEq + Debug>(options: Options, hex: &str, value: &T) {
    let bytes = unhex(hex);
    for decoded in decodings::<T>(options, &bytes) {
        assert_eq!(&decoded.unwrap_or_else(|error| panic!("{hex}: {error}")), value);
    }
    assert_eq!(&options.from_value::<T>(options.from_slice(&bytes).unwrap()).unwrap(), value);

    decodes_leniently(options, &bytes, value);

    let padded = [&bytes, PADDING].concat();
    let (first, rest) = options.take_from_slice::<T>(&padded).unwrap();
    assert_eq!((&first, rest), (value, PADDING));

    let twice = bytes.repeat(2);
    let (first, rest) = options.take_from_slice::<T>(&twice).unwrap();
    assert_eq!((&first, rest), (value, &bytes[..]));
    let items: Vec<T> = options.sequence_from_slice(&twice).map(Result::unwrap).collect();
    assert_eq!(items.iter().collect::<Vec<_>>(), [value; 2]);
    let items: Vec<T> = options.sequence_from_reader(&twice[..]).map(Result::unwrap).collect();
    assert_eq!(items.iter().collect::<Vec<_>>(), [value; 2]);
    for decoded in decodings::<T>(options, &twice) {
        let error = decoded.unwrap_err();
        assert_eq!((error.kind(), error.offset()), (ErrorKind::TrailingBytes, Some(bytes.len())));
    }

    for len in 0..bytes.len() {
        for decoded in decodings::<T>(options, &bytes[..len]) {
            assert_eq!(decoded.unwrap_err().kind(), ErrorKind::UnexpectedEnd, "{hex} cut at {len}");
        }
    }
}

/// What each lenient entry point makes of `bytes`.
pub fn lenient_decodings<T: DeserializeOwned>(
    options: Options,
    bytes: &[u8],
) -> [Result<T, Error>; 2] {
    [options.lenient().from_slice(bytes), options.lenient().from_reader(trickle(bytes))]
}

/// Requires that the lenient decoder reads `bytes`, and other spellings of their data, as `value`.
#[track_caller]
pub fn decodes_leniently<T: DeserializeOwned + PartialEq + Debug>(
    options: Options,
    bytes: &[u8],
    value: &T,
) {
    let spellings = (0..12).map(|seed| respell::respell(bytes, seed, options == DCBOR));
    for spelling in spellings.chain([bytes.to_vec()]) {
        let hex = hex::encode(&spelling);
        for decoded in lenient_decodings::<T>(options, &spelling) {
            assert_eq!(&decoded.unwrap_or_else(|error| panic!("{hex}: {error}")), value, "{hex}");
        }
    }
}

#[track_caller]
pub fn round_trips_with<T>(options: Options, value: T, hex: &str)
where
    T: Serialize + DeserializeOwned + PartialEq + Debug,
{
    encodes(options, &value, hex);
    decodes(options, hex, &value);
    assert_eq!(options.from_slice_exact::<T>(&unhex(hex)).unwrap(), value);
}

#[track_caller]
pub fn round_trips<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, hex: &str) {
    round_trips_with(DCBOR, value, hex);
}

/// Requires that every entry point refuses `hex` for the same rule, byte and path.
#[track_caller]
pub fn refuses(options: Options, hex: &str, kind: ErrorKind, offset: usize, path: &str) {
    for verdict in verdicts(options, &unhex(hex)) {
        let error = verdict.expect_err(hex);
        assert_eq!(
            (error.kind(), error.offset(), error.path()),
            (kind, Some(offset), path),
            "{hex}"
        );
    }
    if !matches!(kind, ErrorKind::UnexpectedEnd | ErrorKind::TrailingBytes) {
        let padded = [&unhex(hex), PADDING].concat();
        let typed = options.take_from_slice::<Value>(&padded).map(drop);
        for verdict in [options.validate(&padded), typed] {
            let error = verdict.expect_err(hex);
            assert_eq!((error.kind(), error.offset()), (kind, Some(offset)), "{hex} with padding");
        }
    }
}

/// Requires that `hex` is valid and that no entry point reads it as a `T`. Returns the message.
#[track_caller]
pub fn mismatches<T: DeserializeOwned + Debug>(options: Options, hex: &str) -> String {
    let bytes = unhex(hex);
    options.validate(&bytes).unwrap();
    let mut errors = decodings::<T>(options, &bytes).into_iter().map(|it| it.expect_err(hex));
    let first = errors.next().unwrap();
    assert!(first.offset().is_some(), "{first}");
    assert!(!first.to_string().contains("$dcbor"), "{first}");
    errors.for_each(|error| assert_eq!(error.kind(), first.kind()));
    first.to_string()
}

/// Requires that `value` cannot be encoded and that nothing of it is written. Returns the error.
#[track_caller]
pub fn cannot_encode<T: Serialize + ?Sized>(options: Options, value: &T, kind: ErrorKind) -> Error {
    let mut written = Vec::new();
    assert_eq!(options.to_writer(&mut written, value).unwrap_err().kind(), kind);
    assert_eq!(written, b"");
    assert_eq!(options.to_slice(value, &mut vec![0; 1 << 20]).unwrap_err().kind(), kind);
    written.push(7);
    assert_eq!(options.append_to_vec(&mut written, value).unwrap_err().kind(), kind);
    assert_eq!(written, [7]);
    let error = options.to_vec(value).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (kind, None), "{error}");
    assert!(!error.to_string().contains("$dcbor"), "{error}");
    error
}

/// A map whose entries come in the given order, repeats included.
#[derive(Clone, Debug)]
pub struct Entries<K, V>(pub Vec<(K, V)>);

impl<K: Serialize, V: Serialize> Serialize for Entries<K, V> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// A struct whose fields come in the given order, repeats included.
#[derive(Clone, Debug)]
pub struct Fields<V>(pub Vec<(&'static str, V)>);

impl<V: Serialize> Serialize for Fields<V> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut fields = serializer.serialize_struct("Fields", self.0.len())?;
        self.0.iter().try_for_each(|(name, value)| fields.serialize_field(name, value))?;
        fields.end()
    }
}

/// A struct that announces a length, and skips the fields without a value.
pub struct Sparse<'a, V> {
    pub announced: usize,
    pub fields: &'a [(&'static str, Option<V>)],
}

impl<V: Serialize> Serialize for Sparse<'_, V> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeStruct;
        let mut fields = serializer.serialize_struct("Sparse", self.announced)?;
        self.fields.iter().try_for_each(|(name, value)| match value {
            Some(value) => fields.serialize_field(name, value),
            None => fields.skip_field(name),
        })?;
        fields.end()
    }
}

/// A struct of the one field `v`, which is `a1 6176` on the wire.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Holder<T> {
    pub v: T,
}

/// Derives the usual traits for each item.
#[allow(unused_macros, reason = "each test binary uses its own share")]
macro_rules! derived {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)] $item
    )*};
}

#[allow(unused_imports, reason = "each test binary uses its own share")]
pub(crate) use derived;
