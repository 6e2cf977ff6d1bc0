//! Decodes and encodes a protocol of five derived structs with 18 integer keys. `.ci/targets` measures the flash that this takes.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[path = "../board.rs"]
mod board;

use core::hint::black_box;

/// Defines structs with integer keys, for minicbor's derive or for ours. An attribute is given for each of the two.
macro_rules! structs {
    ($($name:ident$(<$life:lifetime>)? { $($key:literal $field:ident: $type:ty $([$ours:meta $(| $theirs:meta)?])?,)* })*) => {$(
        #[cfg(not(feature = "minicbor"))]
        #[derive(dcbor::Serialize, dcbor::Deserialize)]
        struct $name$(<$life>)? { $(#[dcbor(key = $key)] $(#[$ours])? $field: $type),* }

        #[cfg(feature = "minicbor")]
        #[derive(minicbor::Encode, minicbor::Decode)]
        #[cbor(map)]
        struct $name$(<$life>)? { $(#[b($key)] $($(#[$theirs])?)? $field: $type),* }
    )*};
}

structs! {
    Request<'a> {
        1 hash: [u8; 4] [dcbor(bytes) | cbor(with = "minicbor::bytes")],
        2 party: Party<'a> [serde(borrow)],
        3 user: User<'a> [serde(borrow)],
        4 algorithm: i32,
        5 options: Option<Options>,
        6 protocol: Option<u8>,
    }
    Party<'a> { 1 id: &'a str, 2 name: Option<&'a str>, }
    User<'a> {
        1 id: &'a [u8] [dcbor(bytes) | cbor(with = "minicbor::bytes")],
        2 name: Option<&'a str>,
        3 shown_as: Option<&'a str>,
    }
    Options { 1 is_resident: Option<bool>, 2 is_verified: Option<bool>, 3 is_present: Option<bool>, }
    Response<'a> {
        1 format: &'a str,
        2 data: &'a [u8] [dcbor(bytes) | cbor(with = "minicbor::bytes")],
        3 count: u32,
        4 time: Option<u64>,
    }
}

const REQUEST: &[u8] =
    b"\xa5\x01\x44hash\x02\xa1\x01\x61p\x03\xa2\x01\x41u\x02\x61n\x04\x26\x05\xa1\x01\xf5";
const RESPONSE: &[u8] = b"\xa3\x01\x64none\x02\x41d\x03\x07";

#[cfg(not(feature = "minicbor"))]
fn recode<'a, T: serde::Serialize + serde::Deserialize<'a>>(
    input: &'a [u8],
    buffer: &mut [u8],
) -> Option<usize> {
    let read = if cfg!(feature = "lenient") {
        dcbor::cde::lenient::from_slice(input)
    } else {
        dcbor::cde::from_slice(input)
    };
    let value: T = read.ok()?;
    Some(dcbor::cde::to_slice(&value, buffer).ok()?.len())
}

#[cfg(feature = "minicbor")]
fn recode<'a, T: minicbor::Encode<()> + minicbor::Decode<'a, ()>>(
    input: &'a [u8],
    mut buffer: &mut [u8],
) -> Option<usize> {
    let (value, room): (T, _) = (minicbor::decode(input).ok()?, buffer.len());
    minicbor::encode(&value, &mut buffer).ok()?;
    Some(room - buffer.len())
}

fn run() -> Option<()> {
    let mut buffer = [0; 64];
    let request = recode::<Request<'_>>(black_box(REQUEST), black_box(&mut buffer))?;
    let response = recode::<Response<'_>>(black_box(RESPONSE), black_box(&mut buffer))?;
    ((request, response) == (REQUEST.len(), RESPONSE.len())).then_some(())
}

#[cfg(not(target_os = "none"))]
fn main() {
    assert!(run().is_some());
}
