//! The three files of serde-rs/json-benchmark as derived structs, with fields in the files' order.

mod canada;
mod citm;
mod twitter;

pub use canada::Canada;
pub use citm::Catalog;
pub use twitter::Twitter;
