//! The depth of embedded items, judged from their bytes alone.

use super::head::BYTES;
use super::walk::{self, Step, Walker};
use crate::error::{Error, ErrorKind, Result};

/// Requires the content of a byte string to stay within `max_depth` levels, where it and every byte
/// string inside it that holds well-formed items counts as embedding them.
pub(crate) fn check(content: &[u8], max_depth: usize) -> Result<()> {
    if !holds_items(content) {
        return Ok(());
    }
    let depth_left = max_depth.checked_sub(1).ok_or_else(|| Error::at(ErrorKind::DepthLimit, 0))?;
    let mut start = 0;
    while start < content.len() {
        let mut walker = Walker::new(start, depth_left);
        while let Some(step) = walker.step(content)? {
            let Step::Item(item) = step else { continue };
            if item.head.major() == BYTES {
                check(item.content, depth_left - item.depth)
                    .map_err(|error| error.offset_by((item.start + item.head.size()) as u64))?;
            }
        }
        start = walker.pos;
    }
    Ok(())
}

fn holds_items(content: &[u8]) -> bool {
    let first = walk::definite_end(content, 0);
    core::iter::successors(first, |&at| walk::definite_end(content, at))
        .any(|at| at == content.len())
}
