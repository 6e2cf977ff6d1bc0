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
mod lint;
mod load;
mod matcher;
mod modules;
mod parse;
mod program;
mod resolve;
mod rules;
mod schema;
mod source;
mod syntax;

pub use lint::{lint, lint_with};
pub use schema::{Rule, Schema};
