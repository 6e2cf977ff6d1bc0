//! The types, buffers and drivers of other crates.

#![allow(unexpected_cfgs, reason = "typetag knows of more operating systems than Rust does")]

#[path = "../../../../tests/common/mod.rs"]
mod common;

mod buffers;
mod checker;
mod drivers;
mod hash_order;
mod losses;
mod pitfalls;
mod popular_types;
mod serde_as;
mod sets;
mod tags;
mod times;
