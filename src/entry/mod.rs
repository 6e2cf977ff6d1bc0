//! What callers start from: the free functions, and the same as methods of `Options`.

mod exact;
pub(crate) mod functions;
mod methods;
