//! The contenders, each called as its documentation suggests.

use std::hint::black_box;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::data::Log;
use crate::timing::Job;

/// The columns: this crate, the plain peers, the deterministic serde peers, bcs, which is no CBOR
/// and writes no names, and the reference.
pub const NAMES: [&str; 10] = [
    "dcbor",
    "cbor4ii",
    "minicbor",
    "serde_cbor",
    "cbor2",
    "ciborium",
    "dagcbor",
    "cbor2 canon",
    "bcs",
    "reference",
];
pub const PLAIN: std::ops::Range<usize> = 1..6;
pub const DETERMINISTIC: std::ops::Range<usize> = 6..8;
const BCS: usize = 8;

/// A job for each column that can do the work.
pub type Jobs<'a> = [Option<Job<'a>>; NAMES.len()];

type Encoder<T> = fn(&T) -> Option<Vec<u8>>;
type Decoder<'de, T> = fn(&'de [u8]) -> Option<T>;

fn encoders<T: Serialize>() -> [Encoder<T>; 9] {
    [
        |value| dcbor::to_vec(value).ok(),
        |value| cbor4ii::serde::to_vec(Vec::new(), value).ok(),
        |value| minicbor_serde::to_vec(value).ok(),
        |value| serde_cbor::to_vec(value).ok(),
        |value| cbor2::to_vec(value).ok(),
        |value| {
            let mut bytes = Vec::new();
            ciborium::into_writer(value, &mut bytes).ok().map(|()| bytes)
        },
        |value| serde_ipld_dagcbor::to_vec(value).ok(),
        |value| cbor2::to_canonical_vec(value).ok(),
        |value| bcs::to_bytes(value).ok(),
    ]
}

/// The decoders that can borrow.
fn decoders<'de, T: Deserialize<'de>>() -> [Option<Decoder<'de, T>>; 9] {
    [
        Some(|bytes| dcbor::from_slice(bytes).ok()),
        Some(|bytes| cbor4ii::serde::from_slice(bytes).ok()),
        Some(|bytes| minicbor_serde::from_slice(bytes).ok()),
        Some(|bytes| serde_cbor::from_slice(bytes).ok()),
        Some(|bytes| cbor2::from_slice(bytes).ok()),
        None,
        Some(|bytes| serde_ipld_dagcbor::from_slice(bytes).ok()),
        None,
        Some(|bytes| bcs::from_bytes(bytes).ok()),
    ]
}

/// The time includes dropping the result.
pub fn job<'a, I: ?Sized, O: 'a>(
    input: &'a I,
    run: impl Fn(&'a I) -> Option<O> + 'a,
) -> Option<Job<'a>> {
    run(input)?;
    Some(Box::new(move || drop(black_box(run(black_box(input))))))
}

/// A value and each crate's own encoding of it.
pub struct Workload<T> {
    pub value: T,
    pub encodings: [Option<Vec<u8>>; 9],
    tree: reference::CBOR,
}

impl<T: Serialize + DeserializeOwned + PartialEq> Workload<T> {
    pub fn new(value: T) -> Self {
        let encodings = encoders().map(|encode| encode(&value));
        let ours = encodings[0].as_ref().expect("dcbor encodes");
        let tree = reference::CBOR::try_from_data(ours).expect("the reference accepts");
        Self { value, encodings, tree }
    }

    pub fn size(&self) -> usize {
        self.ours().len()
    }

    pub fn ours(&self) -> &[u8] {
        self.encodings[0].as_deref().unwrap_or_default()
    }

    pub fn encode(&self) -> Jobs<'_> {
        std::array::from_fn(|column| match encoders::<T>().get(column) {
            Some(&encode) => job(&self.value, encode),
            None => job(&self.tree, |tree| Some(tree.to_cbor_data())),
        })
    }

    pub fn decode(&self) -> Jobs<'_> {
        let mut decoders = decoders::<T>();
        decoders[5] = Some(|bytes| ciborium::from_reader(bytes).ok());
        std::array::from_fn(|column| match decoders.get(column) {
            Some(&decode) => {
                let (decode, own) = (decode?, self.encodings[column].as_deref()?);
                // cbor4ii writes JSON's null as an empty array, so it gets our bytes of such data.
                // Without names, bcs cannot read skipped fields.
                let mut choices =
                    [own, self.ours()].into_iter().take(if column == BCS { 1 } else { 2 });
                let right = choices.find(|it| decode(it).is_some_and(|it| it == self.value));
                job(right?, decode)
            }
            None => self.decode_tree(),
        })
    }

    fn decode_tree(&self) -> Option<Job<'_>> {
        job(self.ours(), |bytes| reference::CBOR::try_from_data(bytes).ok())
    }

    /// Decoding to each crate's own value type.
    pub fn decode_values(&self) -> Jobs<'_> {
        let bytes = self.ours();
        [
            job(bytes, |bytes| dcbor::from_slice::<dcbor::Value>(bytes).ok()),
            job(bytes, |bytes| cbor4ii::serde::from_slice::<cbor4ii::core::Value>(bytes).ok()),
            None,
            job(bytes, |bytes| serde_cbor::from_slice::<serde_cbor::Value>(bytes).ok()),
            job(bytes, |bytes| cbor2::from_slice::<cbor2::Value>(bytes).ok()),
            job(bytes, |bytes| ciborium::from_reader::<ciborium::Value, _>(bytes).ok()),
            None,
            None,
            None,
            self.decode_tree(),
        ]
    }

    /// Encoding from each crate's own value type.
    pub fn encode_values(&self) -> Jobs<'_> {
        fn of<'a, V: DeserializeOwned + Serialize + 'a>(
            bytes: &[u8],
            column: usize,
        ) -> Option<Job<'a>> {
            let (value, encode) = (dcbor::from_slice::<V>(bytes).ok()?, encoders::<V>()[column]);
            Some(Box::new(move || drop(black_box(encode(black_box(&value))))))
        }
        let bytes = self.ours();
        [
            of::<dcbor::Value>(bytes, 0),
            of::<cbor4ii::core::Value>(bytes, 1),
            None,
            of::<serde_cbor::Value>(bytes, 3),
            of::<cbor2::Value>(bytes, 4),
            of::<ciborium::Value>(bytes, 5),
            None,
            None,
            None,
            job(&self.tree, |tree| Some(tree.to_cbor_data())),
        ]
    }

    /// `validate`, and our own typed decoding to compare it with.
    pub fn validate(&self) -> [Option<Job<'_>>; 2] {
        let [typed, ..] = self.decode();
        [job(self.ours(), |bytes| dcbor::validate(bytes).ok()), typed]
    }
}

impl Workload<Vec<Log<String>>> {
    pub fn decode_borrowed(&self) -> Jobs<'_> {
        let decoders = decoders::<Vec<Log<&str>>>();
        std::array::from_fn(|column| {
            job(self.encodings.get(column)?.as_deref()?, decoders[column]?)
        })
    }
}
