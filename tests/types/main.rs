//! Derived types, the adapters and `Value`.

#[path = "../common/mod.rs"]
mod common;

mod adapters;
mod advice;
mod attributes;
mod changes;
mod composition;
#[cfg(feature = "derive")]
mod cose;
mod errors;
mod exact;
mod parts;
mod protocols;
mod stack;
mod value;
mod wrappers;
