//! Proof of `no_std`: if anything linked `std`, its panic handler would clash with this one.
//!
//! Build it alone: `cargo build -p no_std_proof --profile no-std`. In a build of the whole workspace
//! other members turn on `std`, so the library is empty under the other profiles.

#![cfg(panic = "abort")]
#![no_std]
#![allow(missing_docs, unsafe_code, reason = "this stands in for a C program's glue code")]

extern crate alloc;

use alloc::string::String;
use core::alloc::{GlobalAlloc, Layout};

use serde::{Deserialize, Serialize};

#[derive(PartialEq, Serialize, Deserialize)]
struct Reading {
    sensor: String,
    value: dcbor::Tagged<4711, f32>,
}

#[unsafe(no_mangle)]
pub extern "C" fn round_trips(value: f32) -> bool {
    let reading = Reading { sensor: "t1".into(), value: value.into() };
    let again = dcbor::to_vec(&reading).and_then(|bytes| dcbor::from_slice::<Reading>(&bytes));
    again.is_ok_and(|again| again == reading)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

/// The allocator of the C program that this library would be linked into.
struct Host;

unsafe extern "C" {
    fn aligned_alloc(align: usize, size: usize) -> *mut u8;
    fn free(pointer: *mut u8);
}

// SAFETY: C's allocator keeps the same contract.
unsafe impl GlobalAlloc for Host {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the size is a multiple of the alignment.
        unsafe { aligned_alloc(layout.align(), layout.pad_to_align().size()) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, _: Layout) {
        // SAFETY: the pointer came from `alloc`.
        unsafe { free(pointer) }
    }
}

#[global_allocator]
static ALLOCATOR: Host = Host;
