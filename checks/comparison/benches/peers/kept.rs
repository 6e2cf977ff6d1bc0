//! Encoding into a buffer that the caller keeps, and reading the bytes of another crate.

use std::cell::RefCell;
use std::hint::black_box;
use std::slice;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::codecs::{Jobs, Workload, job};
use crate::streams::{self, Writer, written};
use crate::timing::Job;

/// A job that clears one buffer and fills it again.
pub fn refill<'a, T>(value: &'a T, write: Writer<T>) -> Option<Job<'a>> {
    let buffer = RefCell::new(Vec::new());
    job(value, move |value| {
        let mut buffer = buffer.borrow_mut();
        buffer.clear();
        write(black_box(&mut buffer), value)
    })
}

impl<T: Serialize + DeserializeOwned + PartialEq> Workload<T> {
    pub fn refill(&self, ours: Writer<T>) -> Jobs<'_> {
        std::array::from_fn(|column| {
            refill(&self.value, if column == 0 { ours } else { streams::writer(column)? })
        })
    }

    /// Our `to_vec`, beside each peer's writer on a new vector. For some that beats their own `to_vec`.
    pub fn fill_new(&self) -> Jobs<'_> {
        let mut jobs = self.encode();
        for (column, slot) in jobs.iter_mut().enumerate().skip(1) {
            *slot = streams::writer(column)
                .and_then(|write| job(slice::from_ref(&self.value), move |it| written(it, write)));
        }
        jobs
    }

    /// Our way to `read` what cbor4ii wrote, beside each peer on its own bytes. cbor4ii writes `()` as an
    /// empty array, which only `lenient` reads. For such data the other way gets the bytes of serde_cbor.
    pub fn read_foreign(&self, read: fn(&[u8]) -> Option<T>) -> Jobs<'_> {
        let mut foreign = [1, 3].into_iter().filter_map(|column| self.encodings[column].as_deref());
        let bytes = foreign.find(|bytes| read(bytes).is_some_and(|it| it == self.value));
        let mut jobs = self.decode();
        jobs[0] = bytes.and_then(|bytes| job(bytes, read));
        jobs
    }
}
