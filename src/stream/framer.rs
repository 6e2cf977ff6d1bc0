//! Finding where items end in a stream, so that each can be decoded as a slice.

use alloc::vec::Vec;

#[cfg(feature = "std")]
use crate::de::lenient::survey;
use crate::error::{Error, ErrorKind, Result};
use crate::options::Options;
use crate::wire::head::{BREAK, Head, SELF_DESCRIBED, TAG};
use crate::wire::walk;

/// No item has this many parts, so a count of more stands for an indefinite length.
const ENDLESS: u64 = 1 << 62;

/// Finds where each item of a stream ends. It does no I/O and keeps none of the bytes.
///
/// Each byte is looked at once, however small the pieces are. The framer checks only what it needs to
/// find the end, and the limits of its [`Options`], so decode or validate each item afterwards.
///
/// ```
/// let (mut framer, mut item, mut items) = (dcbor::Framer::new(), Vec::new(), Vec::new());
/// for mut piece in [&b"\x62t"[..], b"o\x62be\x62", b"or"] {
///     while let Some(len) = framer.feed(piece)? {
///         item.extend(&piece[..len]);
///         items.push(dcbor::from_slice::<String>(&std::mem::take(&mut item))?);
///         piece = &piece[len..];
///     }
///     item.extend(piece);
/// }
/// framer.finish()?;
/// assert_eq!(items, ["to", "be", "or"]);
/// # Ok::<(), dcbor::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Framer {
    pub(super) options: Options,
    /// Whether indefinite lengths are let through.
    allows_indefinite: bool,
    /// Where the item at hand starts in the stream.
    pub(super) start: u64,
    /// How much of that item has been passed. The end of a string is passed before it has come.
    passed: u64,
    /// How much of it has come.
    fed: u64,
    /// How many items are due on this level, and on each around it.
    due: u64,
    outer: Vec<u64>,
    /// The bytes from `passed` on, of a head that is not yet whole.
    cut_head: [u8; 9],
    fault: Option<ErrorKind>,
}

impl Framer {
    /// A framer with the default limits. [`Options::framer`] makes a framer with other limits.
    pub fn new() -> Self {
        Self::with_options(Options::new())
    }

    pub(crate) fn with_options(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    #[cfg(feature = "std")]
    pub(crate) fn of_mode<M: crate::de::Mode>(options: Options) -> Self {
        Self { allows_indefinite: M::IS_LENIENT, ..Self::with_options(options) }
    }

    /// Takes the next `piece` of the stream, up to the end of the current item.
    ///
    /// If the item ends in `piece`, this returns how many bytes of `piece` belong to the item. You must
    /// feed the remaining bytes again. `None` means that all of `piece` has been taken.
    ///
    /// # Errors
    ///
    /// Fails if the bytes are not CBOR of definite length, nest too deeply, or announce more than
    /// [`max_item_size`](Options::max_item_size). The offset counts from the start of the stream. Every
    /// later call fails too.
    pub fn feed(&mut self, piece: &[u8]) -> Result<Option<usize>> {
        if let Some(kind) = self.fault {
            return Err(Error::at(kind, 0).offset_by(self.start));
        }
        self.take(piece).map_err(|error| {
            self.fault = Some(error.kind());
            error.offset_by(self.start)
        })
    }

    /// Checks that the stream can end here.
    ///
    /// # Errors
    ///
    /// Fails if the bytes so far end inside an item, or if an earlier call has failed.
    pub fn finish(&self) -> Result<()> {
        match self.fault.or((self.fed > 0).then_some(ErrorKind::UnexpectedEnd)) {
            Some(kind) => Err(Error::at(kind, 0).offset_by(self.start)),
            None => Ok(()),
        }
    }

    /// Gives up the item at hand, of which `len` bytes have come, and expects a new item.
    #[cfg(feature = "tokio")]
    pub(super) fn restart_after(&mut self, len: usize) {
        *self = Self { start: self.start + len as u64, ..Self::with_options(self.options) };
    }

    /// How many bytes of the item at hand have been taken.
    #[cfg(feature = "std")]
    pub(super) fn taken(&self) -> usize {
        self.fed as usize
    }

    /// Does the work of `feed`. The offset of an error counts from the start of the item.
    #[inline]
    fn take(&mut self, piece: &[u8]) -> Result<Option<usize>> {
        let (base, end) = (self.fed, self.fed + piece.len() as u64);
        if base == 0 {
            self.due = 1;
        } else if self.passed < base {
            self.complete_head(piece)?;
        }
        if self.passed >= base {
            self.pass(piece, base)?;
        }
        let due = if self.due < ENDLESS { self.due } else { 1 };
        self.options.check_size(self.passed.saturating_add(due)).map_err(|error| error.or_at(0))?;
        if self.due > 0 || self.passed > end {
            self.fed = end;
            return Ok(None);
        }
        let len = (self.passed - base) as usize;
        self.start += self.passed;
        (self.passed, self.fed) = (0, 0);
        Ok(Some(len))
    }

    /// Goes on with a head that the last piece has cut.
    #[cold]
    fn complete_head(&mut self, piece: &[u8]) -> Result<()> {
        let mut bytes = self.cut_head;
        let known = (self.fed - self.passed) as usize;
        let len = Head { initial: bytes[0], argument: 0 }.size().min(known + piece.len());
        bytes[known..len].copy_from_slice(&piece[..len - known]);
        self.pass(&bytes[..len], self.passed)
    }

    /// Passes the heads in `bytes`, which begin at `base` in the item, until they or the item end.
    fn pass(&mut self, bytes: &[u8], base: u64) -> Result<()> {
        let Ok(mut at) = usize::try_from(self.passed - base) else { return Ok(()) };
        let (mut due, mut beyond) = (self.due, 0);
        while due > 0 && at < bytes.len() {
            match walk::token(bytes, at) {
                Some((end, 0)) if !walk::is_level(bytes[at]) => (at, due) = (end, due - 1),
                // A lenient read skips this tag in front of an item, and so it is no level there.
                Some((end, _))
                    if self.allows_indefinite
                        && self.outer.is_empty()
                        && is_self_described(bytes, at) =>
                {
                    at = end
                }
                Some((end, children)) => {
                    self.open(due - 1, children, base + at as u64)?;
                    (at, due) = (end, children);
                }
                None => {
                    let Some((size, rest)) = self.unusual(&bytes[at..], base + at as u64, due)?
                    else {
                        break;
                    };
                    let within = size.min((bytes.len() - at) as u64);
                    (at, beyond, due) = (at + within as usize, size - within, rest);
                }
            }
            while due == 0 {
                let Some(outer) = self.outer.pop() else { break };
                due = outer;
            }
        }
        (self.passed, self.due) = ((base + at as u64).saturating_add(beyond), due);
        Ok(())
    }

    /// Goes into the item at `at` that has `children`, after which `due` more items follow.
    #[inline]
    fn open(&mut self, due: u64, children: u64, at: u64) -> Result<()> {
        if self.outer.len() >= self.options.max_depth {
            return Err(Error::at(ErrorKind::DepthLimit, 0).offset_by(at));
        }
        if children >= ENDLESS || at + children >= self.options.max_item_size as u64 {
            return Err(self.options.too_large().or_at(0));
        }
        self.outer.push(due);
        Ok(())
    }

    /// Deals with a head at `at` that is cut, faulty or indefinite, or whose string is cut. Unless the
    /// head is cut, this gives the size with the string, and how many items are due then.
    #[cold]
    fn unusual(&mut self, bytes: &[u8], at: u64, due: u64) -> Result<Option<(u64, u64)>> {
        let head = match Head::read(bytes, 0) {
            Ok(head) => head,
            Err(error) if error.kind() == ErrorKind::UnexpectedEnd => {
                self.cut_head[..bytes.len()].copy_from_slice(bytes);
                return Ok(None);
            }
            Err(error) => return Err(error.offset_by(at)),
        };
        match head.initial {
            BREAK if due > ENDLESS => Ok(Some((1, 0))),
            BREAK => Err(walk::stray_break(0).offset_by(at)),
            _ if !head.is_indefinite() => {
                Ok(Some((head.argument.saturating_add(head.size() as u64), due - 1)))
            }
            _ if !self.allows_indefinite => {
                Err(Error::at(ErrorKind::IndefiniteLength, 0).offset_by(at))
            }
            // A string of chunks is no level, and only the first of them can be well-formed.
            _ if walk::is_string(head) && self.outer.len() == self.options.max_depth => {
                self.outer.push(due - 1);
                Ok(Some((1, u64::MAX)))
            }
            _ => self.open(due - 1, 0, at).map(|()| Some((1, u64::MAX))),
        }
    }

    /// What to report for `error`, which arose in the item that begins with `bytes`. A rule that those
    /// break goes first, as it does for the decoder of a slice.
    #[cfg(feature = "std")]
    #[cold]
    pub(super) fn explain(&self, error: Error, bytes: &[u8]) -> Error {
        let is_cut = |error: &Error| error.kind() == ErrorKind::UnexpectedEnd;
        let earlier = match self.allows_indefinite {
            true => {
                let start = survey::root(bytes).unwrap_or(0);
                walk::whole(&bytes[start..], self.options.max_depth, |_| {})
                    .err()
                    .map(|it| it.offset_by(start as u64))
            }
            false => self.options.cursor(bytes).skip().err(),
        };
        match earlier
            .filter(|it| it.kind() != ErrorKind::TrailingBytes && (is_cut(&error) || !is_cut(it)))
        {
            Some(earlier) => earlier.with_path_in(bytes, 0).offset_by(self.start),
            None => error,
        }
        .or_json(bytes)
    }
}

fn is_self_described(bytes: &[u8], at: usize) -> bool {
    walk::head(bytes, at)
        .is_ok_and(|(head, _)| head.major() == TAG && head.argument == SELF_DESCRIBED)
}
