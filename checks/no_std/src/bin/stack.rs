//! Prints how much stack each level of nesting takes.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[path = "../board.rs"]
mod board;

use core::hint::black_box;

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Twice as many are within the default limit of a target with no operating system.
const LEVELS: usize = 7;

/// `{1: {1: … }}` with this many levels.
struct Nested(usize);

#[derive(dcbor::Serialize, dcbor::Deserialize)]
struct Level {
    #[dcbor(key = 1)]
    inner: Option<Nested>,
}

impl Serialize for Nested {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Level { inner: self.0.checked_sub(1).map(Self) }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Nested {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(Level::deserialize(deserializer)?.inner.map_or(0, |inner| inner.0 + 1)))
    }
}

/// Returns how far down the stack `work` writes. On the host, it cannot tell.
#[inline(never)]
#[cfg_attr(
    target_os = "none",
    expect(unsafe_code, reason = "the stack is measured by painting it")
)]
fn high_water_mark(work: &dyn Fn()) -> usize {
    #[cfg(target_os = "none")]
    {
        const PAINT: u32 = 0x5afe_57ac;
        let top = core::ptr::from_ref(black_box(&mut 0u32)).addr() - 256;
        let free = || {
            (top - (32 << 10)..top).step_by(4).map(core::ptr::with_exposed_provenance_mut::<u32>)
        };
        // SAFETY: this is RAM below the stack pointer, and no interrupt is enabled.
        free().for_each(|word| unsafe { word.write_volatile(PAINT) });
        work();
        // SAFETY: it is the same RAM.
        free().find(|word| unsafe { word.read_volatile() } != PAINT).map_or(top, |word| word.addr())
    }
    #[cfg(not(target_os = "none"))]
    {
        work();
        0
    }
}

fn run() -> Option<()> {
    let measure = |levels: usize| {
        let mut buffer = [0; 128];
        let bytes = &*dcbor::to_slice(&Nested(levels), &mut buffer).ok()?;
        dcbor::from_slice::<Nested>(bytes).ok().filter(|nested| nested.0 == levels)?;
        let tasks: [&dyn Fn() -> bool; 3] = [
            &|| dcbor::to_slice(&Nested(levels), &mut [0; 128]).is_ok(),
            &|| dcbor::from_slice::<Nested>(bytes).is_ok(),
            &|| dcbor::from_slice::<IgnoredAny>(bytes).is_ok(),
        ];
        Some(tasks.map(|task| high_water_mark(&|| assert!(black_box(task)()))))
    };
    let [shallow, deep] =
        [LEVELS, 2 * LEVELS].map(black_box(&measure as &dyn Fn(usize) -> Option<[usize; 3]>));
    for (task, (shallow, deep)) in
        ["encode", "decode", "check"].into_iter().zip(shallow?.into_iter().zip(deep?))
    {
        board::println!(
            "{}: {} bytes of stack for each level",
            task,
            shallow.abs_diff(deep) / LEVELS
        );
    }
    Some(())
}

#[cfg(not(target_os = "none"))]
fn main() {
    assert!(run().is_some());
}
