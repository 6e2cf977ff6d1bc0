//! What gets across serde although its data model has no place for it.

pub(crate) mod foreign;
pub(crate) mod marker;
pub(crate) mod signal;
