//! The library's tests whose result could depend on the byte order or the word size.

#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../../tests/encoding/draft_tables.rs"]
mod draft_tables;
#[path = "../../tests/encoding/golden.rs"]
mod golden;
#[path = "../../tests/model/mod.rs"]
mod model;
#[path = "../../tests/encoding/rules.rs"]
mod rules;
#[path = "../../tests/encoding/sorting.rs"]
mod sorting;
#[path = "../../tests/io/streams.rs"]
mod streams;
