//! Decodes and encodes one struct of six fields. `run` measures the flash that this takes.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[path = "../board.rs"]
mod board;

use core::hint::black_box;

#[derive(serde::Serialize, serde::Deserialize)]
struct Reading<'a> {
    sensor: &'a str,
    time: u64,
    value: Value,
    offset: i32,
    is_valid: bool,
    battery: Option<u8>,
}

/// cbor-smol has no floats.
#[cfg(feature = "cbor-smol")]
type Value = u32;
#[cfg(not(feature = "cbor-smol"))]
type Value = f32;

/// A map in the order of dCBOR. Its value is an integer for cbor-smol, and otherwise a single.
fn input() -> &'static [u8] {
    match cfg!(feature = "cbor-smol") {
        true => b"\xa6\x64time\x01\x65value\x02\x66offset\x20\x66sensor\x61t\x67battery\x09\x68is_valid\xf5",
        false => b"\xa6\x64time\x01\x65value\xfa\x3d\xcc\xcc\xcd\x66offset\x20\x66sensor\x61t\x67battery\x09\x68is_valid\xf5",
    }
}

#[cfg(not(any(feature = "alloc", feature = "cbor-smol", feature = "minicbor-serde")))]
fn recode(input: &[u8], buffer: &mut [u8]) -> Option<usize> {
    Some(dcbor::to_slice(&dcbor::from_slice::<Reading<'_>>(input).ok()?, buffer).ok()?.len())
}

#[cfg(all(feature = "alloc", not(any(feature = "cbor-smol", feature = "minicbor-serde"))))]
fn recode(input: &[u8], buffer: &mut [u8]) -> Option<usize> {
    let bytes = dcbor::to_vec(&dcbor::from_slice::<Reading<'_>>(input).ok()?).ok()?;
    buffer.get_mut(..bytes.len())?.copy_from_slice(&bytes);
    Some(bytes.len())
}

#[cfg(feature = "cbor-smol")]
fn recode(input: &[u8], buffer: &mut [u8]) -> Option<usize> {
    let reading: Reading<'_> = cbor_smol::cbor_deserialize(input).ok()?;
    Some(cbor_smol::cbor_serialize(&reading, buffer).ok()?.len())
}

#[cfg(all(feature = "minicbor-serde", not(feature = "cbor-smol")))]
fn recode(input: &[u8], mut buffer: &mut [u8]) -> Option<usize> {
    let (reading, room): (Reading<'_>, _) = (minicbor_serde::from_slice(input).ok()?, buffer.len());
    serde::Serialize::serialize(&reading, &mut minicbor_serde::Serializer::new(&mut buffer))
        .ok()?;
    Some(room - buffer.len())
}

fn run() -> Option<()> {
    let (input, mut buffer) = (black_box(input()), [0; 64]);
    let len = recode(input, &mut buffer)?;
    black_box(buffer);
    (len == input.len()).then_some(())
}

#[cfg(all(feature = "alloc", target_os = "none"))]
#[global_allocator]
static ALLOCATOR: emballoc::Allocator<8192> = emballoc::Allocator::new();

#[cfg(not(target_os = "none"))]
fn main() {
    assert!(run().is_some());
}
