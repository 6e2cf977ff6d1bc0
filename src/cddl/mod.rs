#![doc = include_str!("../../docs/schemas.md")]

mod constant;
mod controls;
mod intervals;
mod matcher;
mod parse;
mod program;
mod resolve;
mod schema;
mod source;
mod syntax;

pub use schema::{Rule, Schema};
