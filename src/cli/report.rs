//! Explaining a fault in CBOR.

use super::failure::{self, Failure};
use crate::error::{Error, ErrorKind};
use crate::wire::notation;

/// How many bytes are shown on each side of a fault.
const CONTEXT: usize = 8;

/// `error` has its offset in `bytes`, which begin at `base` in the input.
pub(super) fn fault(error: Error, bytes: &[u8], base: usize, is_mendable: bool) -> Failure {
    let (kind, Some(at)) = (error.kind(), error.offset()) else { return error.into() };
    if kind == ErrorKind::Io {
        return error.into();
    }
    let first = at.saturating_sub(CONTEXT);
    let shown = bytes.iter().skip(first).take(at - first + 1 + CONTEXT);
    let shown: Vec<String> = shown.map(|&byte| notation::hex(&[byte])).collect();
    let label = format!("  from byte {}: ", base + first);
    let mut lines = vec![
        failure::describe(error.offset_by(base)),
        format!("  rule: {kind:?}"),
        format!("{label}{}", shown.join(" ")),
        format!("{}^^", " ".repeat(label.len() + 3 * (at - first))),
    ];
    lines.extend(is_mendable.then(|| "  `dcbor encode` would mend this item".into()));
    Failure::Data(lines.join("\n"))
}
