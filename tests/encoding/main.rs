//! The bytes of each value, and the rules that the decoder enforces.

#[path = "../common/mod.rs"]
mod common;
#[path = "../model/mod.rs"]
mod model;

mod bignums;
mod canonicalize;
mod data_model;
mod diagnostics;
mod draft_tables;
mod exhaustive;
mod golden;
mod lenient;
mod lenient_anywhere;
mod outside_suites;
mod properties;
mod rules;
mod slices;
mod sorting;
mod spare_room;
mod timestamps;
