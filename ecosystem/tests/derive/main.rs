//! `dcbor::Serialize` and `dcbor::Deserialize`.

#[path = "../../../tests/common/mod.rs"]
mod common;

/// Derives the usual traits for each item, with this crate's macros.
macro_rules! shaped {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, dcbor::Serialize, dcbor::Deserialize)] $item
    )*};
}

mod attributes;
mod forms;
mod laws;
mod plain;
