//! Explaining a fault in CBOR.

use dcbor::{Error, ErrorKind};

use crate::failure::{self, Failure};

/// How many bytes are shown on each side of a fault.
const CONTEXT: usize = 8;

/// Reports `error`, which is about `bytes`. Those begin at `base` in the input.
pub(crate) fn fault(error: Error, bytes: &[u8], base: u64) -> Failure {
    let (kind, at) = (error.kind(), error.offset().unwrap_or(0));
    with_bytes(failure::describe(error, Some(base)), kind, (bytes, at), base)
}

/// Reports the bytes that follow the first `len` of the input, which are its one item.
pub(crate) fn trailer(bytes: &[u8], len: usize) -> Failure {
    let kind = ErrorKind::TrailingBytes;
    with_bytes(format!("{kind} at byte {len}"), kind, (bytes, len), 0)
}

fn with_bytes(message: String, kind: ErrorKind, (bytes, at): (&[u8], usize), base: u64) -> Failure {
    let first = at.saturating_sub(CONTEXT);
    let shown = Vec::from_iter(
        bytes.iter().skip(first).take(at - first + 1 + CONTEXT).map(|byte| format!("{byte:02x}")),
    );
    let label = format!("  from byte {}: ", base + first as u64);
    let (advice, indent) = (failure::advice(kind), " ".repeat(label.len() + 3 * (at - first)));
    Failure::Data(format!(
        "{message}{advice}\n  rule: {kind:?}\n{label}{}\n{indent}^^",
        shown.join(" ")
    ))
}

/// Says which item the input ends inside. That item begins with `bytes`, and has `number` in a sequence.
pub(crate) fn cut(bytes: &[u8], number: Option<u64>) -> String {
    const MAJOR_TYPES: [&str; 8] = [
        "a number",
        "a number",
        "a byte string",
        "a text string",
        "an array",
        "a map",
        "a tag",
        "a number",
    ];
    let item = number.map_or("the item".into(), |number| format!("item {number}"));
    format!(
        "{item}, {}, is cut short",
        MAJOR_TYPES[bytes.first().map_or(0, |&initial| usize::from(initial >> 5))]
    )
}
