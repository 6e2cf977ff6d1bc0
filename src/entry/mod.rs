//! What callers start from: the free functions and the methods of `Options`.

mod constructors;
mod exact;
pub(crate) mod functions;
pub mod lenient;
