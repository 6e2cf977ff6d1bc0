//! Checking data against CDDL schemas (RFC 8610). The [manual](crate::manual::schemas) says what is
//! supported, and what the limits are.
//!
//! ```
//! let schema = dcbor::cddl::Schema::parse("reading = {sensor: tstr, value: float}")?;
//! schema.validate(&dcbor::to_vec(&dcbor::dcbor!({"sensor": "t1", "value": 21.0}))?)?;
//! # Ok::<(), dcbor::Error>(())
//! ```

mod constant;
mod controls;
mod encoding;
mod intervals;
mod matcher;
mod parse;
mod program;
mod resolve;
mod schema;
mod source;
mod syntax;

pub use schema::{Rule, Schema};
