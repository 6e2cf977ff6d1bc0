//! Showing bytes to people: diagnostic notation (RFC 8949 section 8) and annotated hex.
//!
//! These functions take one item of any well-formed CBOR, deterministic or not, up to 1,024 levels
//! deep. Control characters in text are escaped, so that data cannot drive a terminal.
//!
//! [`indented`] and [`annotated`] indent each line by its depth, so deep data makes large text: up to
//! `4 * depth + 80` bytes for each byte of input. [`compact`] makes at most 13.

use alloc::string::String;

use crate::error::Result;
use crate::wire::head::{ARRAY, BREAK, BYTES, MAP, NEGATIVE, TAG, TEXT, UNSIGNED};
use crate::wire::notation::{self, Printer, put, put_hex};
use crate::wire::walk::{self, Item, Step};

/// Indentation grows with depth, so the depth bounds how much larger than its input the text is.
const MAX_DEPTH: usize = 1024;

/// Where comments begin in annotated hex, on lines that leave room.
const COMMENT_COLUMN: usize = 40;

/// How many bytes of a string go on one line of annotated hex.
const BYTES_PER_LINE: usize = 16;

/// Shows an item in diagnostic notation, on one line. An encoding that is not the preferred one is
/// marked.
///
/// # Errors
///
/// Fails if the bytes are not one well-formed item, or nest too deeply.
///
/// ```
/// assert_eq!(dcbor::diag::compact(b"\xa1\x61a\x82\x01\x41\xff")?, r#"{"a": [1, h'ff']}"#);
/// assert_eq!(dcbor::diag::compact(b"\x9f\x18\x01\xff")?, "[_ 1_0]");
/// # Ok::<(), dcbor::Error>(())
/// ```
pub fn compact(bytes: &[u8]) -> Result<String> {
    print(Printer::default(), bytes, MAX_DEPTH)
}

/// Shows an item in diagnostic notation, with a line for each element and entry.
///
/// # Errors
///
/// Fails if the bytes are not one well-formed item, or nest too deeply.
///
/// ```
/// assert_eq!(dcbor::diag::indented(b"\xa1\x61a\x81\x01")?, "{\n  \"a\": [\n    1\n  ]\n}");
/// # Ok::<(), dcbor::Error>(())
/// ```
pub fn indented(bytes: &[u8]) -> Result<String> {
    print(Printer::indented(), bytes, MAX_DEPTH)
}

/// Shows an item as hex, with one line for each head and a comment on what it means. Without the
/// comments, the text is exactly the input.
///
/// # Errors
///
/// Fails if the bytes are not one well-formed item, or nest too deeply.
///
/// ```
/// let expected = "\
/// 82                                      # array(2)
///   18 2a                                 # unsigned(42)
///   62 6869                               # text(2) \"hi\"";
/// assert_eq!(dcbor::diag::annotated(b"\x82\x18\x2a\x62hi")?, expected);
/// # Ok::<(), dcbor::Error>(())
/// ```
pub fn annotated(bytes: &[u8]) -> Result<String> {
    let mut text = String::new();
    walk::whole(bytes, MAX_DEPTH, |step| match step {
        Step::Item(item) => {
            let head = &bytes[item.start..][..item.head.size()];
            let (first, rest) = item.content.split_at(item.content.len().min(BYTES_PER_LINE));
            line(&mut text, item.depth, &[&head[..1], &head[1..], first], &comment(item));
            for more in rest.chunks(BYTES_PER_LINE) {
                line(&mut text, item.depth + 1, &[more], "");
            }
        }
        Step::Close(open) if open.head.is_indefinite() => {
            line(&mut text, open.depth + 1, &[&[BREAK]], "break");
        }
        Step::Close(_) => {}
    })?;
    text.pop();
    Ok(text)
}

pub(crate) fn print(mut printer: Printer, bytes: &[u8], max_depth: usize) -> Result<String> {
    walk::whole(bytes, max_depth, |step| printer.print(step))?;
    Ok(printer.text)
}

fn line(text: &mut String, depth: usize, groups: &[&[u8]], comment: &str) {
    let start = text.len();
    text.extend(core::iter::repeat_n("  ", depth));
    for group in groups.iter().filter(|group| !group.is_empty()) {
        put_hex(text, group);
        text.push(' ');
    }
    if comment.is_empty() {
        text.pop();
    } else {
        let padding = COMMENT_COLUMN.saturating_sub(text.len() - start);
        put(text, format_args!("{:padding$}# {comment}", ""));
    }
    text.push('\n');
}

fn comment(Item { head, content, .. }: Item<'_>) -> String {
    let mut value = String::new();
    let major = head.major();
    let name = match major {
        UNSIGNED => "unsigned",
        NEGATIVE => "negative",
        BYTES => "bytes",
        TEXT => "text",
        ARRAY => "array",
        MAP => "map",
        TAG => "tag",
        _ if head.is_float() => "float",
        _ => {
            notation::scalar(&mut value, head, content);
            return value;
        }
    };
    put(&mut value, format_args!("{name}("));
    match major {
        _ if head.is_indefinite() => value.push('*'),
        BYTES | TEXT | ARRAY | MAP | TAG => put(&mut value, format_args!("{}", head.argument)),
        _ => notation::scalar(&mut value, head, content),
    }
    value.push(')');
    if major == TEXT && !head.is_indefinite() {
        value.push(' ');
        notation::scalar(&mut value, head, content);
    }
    value
}
