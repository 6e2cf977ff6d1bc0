//! Paths such as `.orders[3].price`, worked out only once something has failed.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::head::{self, ARRAY, BYTES, Head, MAP, NEGATIVE, TEXT};
use super::notation::preview;
use super::walk::{self, Open, Step, Walker};
use crate::error::Error;

impl Error {
    /// Records that the error arose in element `index` of an array.
    #[cold]
    pub(crate) fn in_element(self, index: impl core::fmt::Display) -> Self {
        self.inside(&format!("[{index}]"))
    }

    /// Records that the error arose in the value of the entry that starts at `key`.
    #[cold]
    pub(crate) fn in_entry(self, bytes: &[u8], key: usize) -> Self {
        self.inside(&key_segment(bytes.get(key..).unwrap_or_default()))
    }

    /// Records that the error arose in the content of the variant `name`.
    #[cold]
    pub(crate) fn in_variant(self, name: &str) -> Self {
        self.in_entry(&head::string(TEXT, name.as_bytes()), 0)
    }

    /// Adds the path that leads from the item at `root` to the error's offset.
    #[cold]
    pub(crate) fn with_path_in(self, input: &[u8], root: usize) -> Self {
        match self.blamed() {
            Some(offset) if self.path().is_empty() => self.inside(&path_to(input, root, offset)),
            _ => self,
        }
    }
}

/// `.name` for a key that reads as a name, and the key in brackets for any other.
pub(crate) fn key_segment(entry: &[u8]) -> String {
    // The spelling of a key is no part of its name.
    let key = match walk::head(entry, 0).map(|it| it.0).ok().filter(|head| !head.is_shortest()) {
        Some(head) if head.major() <= NEGATIVE => {
            preview(&Vec::from_iter(Head::new(head.major(), head.argument).bytes()))
        }
        Some(head) if head.major() == TEXT => {
            preview(&head::string(TEXT, &walk::string(entry, 0).unwrap_or_default().0))
        }
        _ => preview(entry),
    };
    let is_name_part = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    match key.strip_prefix('"').and_then(|key| key.strip_suffix('"')) {
        Some(name) if !name.is_empty() && name.chars().all(is_name_part) => format!(".{name}"),
        _ => format!("[{key}]"),
    }
}

fn path_to(input: &[u8], root: usize, offset: usize) -> String {
    let mut path = String::new();
    let mut walker = Walker::new(root, usize::MAX);
    loop {
        if walker.pos == offset && !walker.open.last().is_some_and(Open::is_complete) {
            // The faulty item may not be readable, so it is counted without a step.
            if let Some(parent) = walker.open.last_mut() {
                parent.begun += 1;
            }
            append_segments(&mut path, input, &walker.open);
            return path;
        }
        match walker.step(input) {
            Ok(Some(Step::Item(item))) if walker.pos > offset => {
                append_segments(&mut path, input, &walker.open[..item.depth]);
                if item.head.major() != BYTES {
                    return path;
                }
                // The offset is inside a byte string, so that holds embedded items.
                walker = Walker::new(walker.pos - item.content.len(), usize::MAX);
            }
            Ok(Some(_)) => {}
            Ok(None) if walker.pos < offset => walker = Walker::new(walker.pos, usize::MAX),
            Ok(None) | Err(_) => return path,
        }
    }
}

fn append_segments(path: &mut String, input: &[u8], ancestors: &[Open]) {
    for open in ancestors {
        match open.head.major() {
            ARRAY => *path += &format!("[{}]", open.begun.saturating_sub(1)),
            // A fault in a key is a fault of its map.
            MAP if open.begun % 2 == 1 => return,
            MAP => *path += &key_segment(&input[open.key..]),
            _ => {}
        }
    }
}
