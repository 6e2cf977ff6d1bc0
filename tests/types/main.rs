//! Derived types, the adapters and `Value`.

#[path = "../common/mod.rs"]
mod common;

mod adapters;
mod advice;
mod attributes;
mod composition;
mod cwt;
mod errors;
mod exact;
mod labels;
mod protocols;
mod value;
mod wrapped_cose;
mod wrapped_cwt;
mod wrappers;
