//! What callers start from: the free functions and the methods of `Options`.

#[macro_use]
mod macros;

mod constructors;
#[cfg(feature = "alloc")]
mod exact;
pub(crate) mod functions;
pub mod lenient;
