//! The content of a string that may come in chunks.

use super::{content, head};
use crate::error::{Error, ErrorKind, Result};
use crate::wire::head::{BREAK, Head, TEXT};
use crate::wire::text;

/// The content of a string. It is owned if it has been joined from chunks.
#[cfg(feature = "alloc")]
pub(crate) type Joined<'a, T> = alloc::borrow::Cow<'a, T>;

/// The content of a string. Chunks cannot be joined without an allocator.
#[cfg(not(feature = "alloc"))]
pub(crate) type Joined<'a, T> = &'a T;

/// Requires the item at `at`, which begins with `head`, to be a chunk of the string `outer`.
pub(crate) fn check_chunk(head: Head, outer: Head, at: usize) -> Result<()> {
    if head.major() != outer.major() || head.is_indefinite() {
        return Err(Error::malformed(
            "each chunk of a string must be a definite-length string of the same type",
            at,
        ));
    }
    Ok(())
}

/// The content of the string at `at` with its chunks joined, and its end.
#[inline]
pub(crate) fn string(input: &[u8], at: usize) -> Result<(Joined<'_, [u8]>, usize)> {
    match head(input, at)? {
        (head, _) if head.is_indefinite() => join(input, at),
        (head, start) => {
            definite(input, at, head, start).map(|(content, end)| (Joined::from(content), end))
        }
    }
}

#[inline]
fn definite(input: &[u8], at: usize, head: Head, start: usize) -> Result<(&[u8], usize)> {
    let content = content(input, start, head.argument)
        .ok_or_else(|| Error::at(ErrorKind::UnexpectedEnd, at))?;
    Ok((content, start + content.len()))
}

#[cold]
#[cfg(feature = "alloc")]
fn join(input: &[u8], at: usize) -> Result<(Joined<'_, [u8]>, usize)> {
    let mut joined = alloc::vec::Vec::new();
    chunks(input, at, |chunk| joined.extend_from_slice(chunk)).map(|end| (joined.into(), end))
}

#[cfg(not(feature = "alloc"))]
fn join(_: &[u8], at: usize) -> Result<(Joined<'_, [u8]>, usize)> {
    Err(Error::at(ErrorKind::NeedsAlloc, at))
}

/// Checks the string of indefinite length at `start`, shows `each` its chunks, and returns its end.
#[cold]
pub(crate) fn chunks(input: &[u8], start: usize, mut each: impl FnMut(&[u8])) -> Result<usize> {
    let (outer, mut at) = head(input, start)?;
    loop {
        let (head, next) = head(input, at)?;
        if head.initial == BREAK {
            return Ok(next);
        }
        check_chunk(head, outer, at)?;
        let (chunk, end) = definite(input, at, head, next)?;
        if outer.major() == TEXT {
            // No character may span two chunks (RFC 8949 section 3.2.3).
            text::utf8(chunk, at)?;
        }
        each(chunk);
        at = end;
    }
}
