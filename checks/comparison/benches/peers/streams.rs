//! The contenders on writers and readers. A reader is buffered for those that need it.

use std::hint::black_box;
use std::io::{BufRead, BufReader};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::codecs::{Jobs, job};

pub type Writer<T> = fn(&mut Vec<u8>, &T) -> Option<()>;
type Reader<T> = fn(&mut BufReader<&[u8]>) -> Option<T>;

pub fn writer<T: Serialize>(column: usize) -> Option<Writer<T>> {
    Some(match column {
        0 => |out, value| dcbor::to_writer(out, value).ok(),
        1 => |out, value| cbor4ii::serde::to_writer(out, value).ok(),
        2 => |out, value| value.serialize(&mut minicbor_serde::Serializer::new(out)).ok(),
        3 => |out, value| serde_cbor::to_writer(out, value).ok(),
        4 => |out, value| cbor2::to_writer(value, out).ok(),
        5 => |out, value| ciborium::into_writer(value, out).ok(),
        6 => |out, value| serde_ipld_dagcbor::to_writer(out, value).ok(),
        8 => |out, value| bcs::serialize_into(out, value).ok(),
        _ => return None,
    })
}

/// How a peer reads one item and leaves the rest.
fn reader<T: DeserializeOwned>(column: usize) -> Option<Reader<T>> {
    Some(match column {
        1 => |input| cbor4ii::serde::from_reader(input).ok(),
        3 => |input| T::deserialize(&mut serde_cbor::Deserializer::from_reader(input)).ok(),
        4 => |input| cbor2::from_reader(input).ok(),
        5 => |input| ciborium::from_reader(input).ok(),
        _ => return None,
    })
}

pub fn written<T: Serialize>(records: &[T], write: Writer<T>) -> Option<Vec<u8>> {
    let mut log = Vec::new();
    records.iter().try_for_each(|record| write(&mut log, record)).map(|()| log)
}

/// Records, and the log that each crate writes of them.
pub struct Logs<T> {
    records: Vec<T>,
    logs: Vec<Option<Vec<u8>>>,
}

impl<T: Serialize + DeserializeOwned> Logs<T> {
    pub fn new(records: Vec<T>) -> Self {
        let logs = (0..6).map(|column| written(&records, writer(column)?)).collect();
        Self { records, logs }
    }

    pub fn write(&self) -> Jobs<'_> {
        std::array::from_fn(|column| {
            let write = writer(column)?;
            job(&self.records[..], move |records| written(records, write))
        })
    }

    /// Reading record by record, with `ours` for this crate.
    pub fn read(&self, ours: fn(&[u8]) -> Option<()>) -> Jobs<'_> {
        std::array::from_fn(|column| {
            let log = self.logs.get(column)?.as_deref()?;
            if column == 0 {
                return job(log, ours);
            }
            let read = reader::<T>(column)?;
            job(log, move |log| {
                let mut input = BufReader::new(log);
                while !input.fill_buf().ok()?.is_empty() {
                    black_box(read(&mut input)?);
                }
                Some(())
            })
        })
    }
}

pub fn sequence_from_reader<T: DeserializeOwned>(log: &[u8]) -> Option<()> {
    dcbor::sequence_from_reader::<_, T>(log).try_for_each(|it| it.map(black_box).map(drop)).ok()
}

pub fn from_reader<T: DeserializeOwned>(log: &[u8]) -> Option<()> {
    dcbor::from_reader::<_, T>(log).map(black_box).map(drop).ok()
}
