//! Explaining a fault in CBOR.

use super::failure::{self, Failure};
use crate::error::{Error, ErrorKind};
use crate::wire::head;

/// How many bytes are shown on each side of a fault.
const CONTEXT: usize = 8;

/// `error` is about `bytes`, which begin at `base` in the input.
pub(super) fn fault(error: Error, bytes: &[u8], base: u64, is_convertible: bool) -> Failure {
    let (kind, Some(at)) = (error.kind(), error.stream_offset()) else { return error.into() };
    if kind == ErrorKind::Io {
        return error.into();
    }
    let at = (at - base) as usize;
    let first = at.saturating_sub(CONTEXT);
    let shown = bytes.iter().skip(first).take(at - first + 1 + CONTEXT);
    let shown: Vec<String> = shown.map(|&byte| format!("{byte:02x}")).collect();
    let label = format!("  from byte {}: ", base + first as u64);
    let mut lines = vec![
        failure::describe(error),
        format!("  rule: {kind:?}"),
        format!("{label}{}", shown.join(" ")),
        format!("{}^^", " ".repeat(label.len() + 3 * (at - first))),
    ];
    lines.extend(
        is_convertible
            .then(|| "  `dcbor encode` can convert this item to the deterministic form".into()),
    );
    Failure::Data(lines.join("\n"))
}

/// Reports input that ends inside the item `bytes`, which has `number` in a sequence.
pub(super) fn cut(error: Error, bytes: &[u8], base: u64, number: Option<u64>) -> Failure {
    let sort = match head::major(bytes.first().copied().unwrap_or_default()) {
        head::BYTES => "a byte string",
        head::TEXT => "a text string",
        head::ARRAY => "an array",
        head::MAP => "a map",
        head::TAG => "a tag",
        _ => "a number",
    };
    let item = number.map_or("the item".into(), |number| format!("item {number}"));
    match fault(error, bytes, base, false) {
        Failure::Data(message) => {
            Failure::Data(format!("{message}\n  {item}, {sort}, is cut short"))
        }
        failure => failure,
    }
}
