//! The annotated hex of `dcbor::diag::annotated`, at any depth and for input that is damaged.

use data_encoding::HEXLOWER;
use dcbor::diag;
use dcbor::tokens::{Head, Token};

use crate::walk::{self, Step, Walker};

/// Where comments begin, on lines that leave room.
const COMMENT_COLUMN: usize = 40;

/// How many bytes of a string go on one line.
const BYTES_PER_LINE: usize = 16;

/// Returns the text for `bytes`, which ends at the first place where they are not well-formed.
pub(crate) fn print(bytes: &[u8], max_depth: usize) -> String {
    let (mut lines, mut walker) = (Vec::new(), Walker::new(max_depth));
    while let Ok(Some(step)) = walker.step(bytes) {
        match step {
            Step::Item(walk::Item { token, depth, .. }) => {
                let (head, content) =
                    token.bytes().split_at(token.bytes().len() - token.content().len());
                let mut parts = content.chunks(BYTES_PER_LINE);
                let first =
                    code(depth, &[&head[..1], &head[1..], parts.next().unwrap_or_default()]);
                lines.push(format!("{:COMMENT_COLUMN$}# {}", first + " ", comment(token)));
                lines.extend(parts.map(|part| code(depth + 1, &[part])));
            }
            Step::Close(open, depth) if walk::is_indefinite(open.head) => {
                lines.push(format!(
                    "{:COMMENT_COLUMN$}# break",
                    code(depth + 1, &[&[walk::BREAK]]) + " "
                ));
            }
            Step::Close(..) => {}
        }
    }
    lines.join("\n")
}

fn code(depth: usize, groups: &[&[u8]]) -> String {
    let groups =
        groups.iter().filter(|group| !group.is_empty()).map(|group| HEXLOWER.encode(group));
    "  ".repeat(depth) + &Vec::from_iter(groups).join(" ")
}

fn comment(token: Token<'_>) -> String {
    let value = || diag::compact(token.bytes()).unwrap_or_default();
    let sized = |name: &str, len: Option<u64>| {
        len.map_or(format!("{name}(*)"), |len| format!("{name}({len})"))
    };
    match token.head() {
        Head::Unsigned(_) => format!("unsigned({})", value()),
        Head::Negative(_) => format!("negative({})", value()),
        Head::Float(_) => format!("float({})", value()),
        Head::Text(Some(len)) => format!("text({len}) {}", value()),
        Head::Text(len) => sized("text", len),
        Head::Bytes(len) => sized("bytes", len),
        Head::Array(len) => sized("array", len),
        Head::Map(len) => sized("map", len),
        Head::Tag(number) => format!("tag({number})"),
        Head::Simple(_) | Head::Break => value(),
    }
}
