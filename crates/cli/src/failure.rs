//! How a run can fail, and what the user is told.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use dcbor::{Error, ErrorKind};

use crate::notation;

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Good,
    BadData,
    Trouble,
}

#[derive(Debug)]
pub(crate) enum Failure {
    Data(String),
    /// The input cannot be read, or its format is in doubt.
    Input(String),
    /// Anything that is not about the input.
    Usage(String),
    /// Whoever read the output has stopped.
    ClosedPipe,
}

impl Failure {
    /// Changes the message, if the failure is about the data.
    pub(crate) fn reworded(self, reword: impl FnOnce(String) -> String) -> Self {
        if let Self::Data(message) = self { Self::Data(reword(message)) } else { self }
    }

    /// Tells the user, about the file `input` if the failure is about that.
    pub(crate) fn report(self, input: Option<&Path>) -> Status {
        let (about, message, status) = match self {
            Self::Data(message) => (input, message, Status::BadData),
            Self::Input(message) => (input, message, Status::Trouble),
            Self::Usage(message) => (None, message, Status::Trouble),
            Self::ClosedPipe => return Status::Good,
        };
        tell(about, message);
        status
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::InvalidData => Self::Data(error.to_string()),
            _ => Self::Input(format!("cannot read: {error}")),
        }
    }
}

/// Returns the message of `error` without its advice. `base` is where the item starts in the input, or `None` if an offset
/// would be into bytes that the user never sees.
pub(crate) fn describe(error: Error, base: Option<u64>) -> String {
    let (offset, message) =
        (error.stream_offset().unwrap_or(0), error.without_advice().to_string());
    let Some((cause, path)) = message.rsplit_once(&format!(" at byte {offset}")) else {
        return message;
    };
    let place = base.map(|base| format!(" at byte {}", base + offset)).unwrap_or_default();
    [cause, &place, path].concat()
}

/// Returns the failure for an `error` in an item that was made from text.
pub(crate) fn in_text(error: Error) -> Failure {
    let advice = advice(error.kind());
    Failure::Data(describe(error, None) + advice)
}

/// The option that would let an input with this fault through, as the end of a message.
pub(crate) fn advice(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::InvalidBignum => "; --opaque-bignums accepts it",
        ErrorKind::TrailingBytes => "; for a sequence of items, use --seq",
        ErrorKind::DepthLimit => "; --max-depth sets the limit",
        ErrorKind::SizeLimit => "; --max-item-size sets the limit",
        _ => "",
    }
}

/// The name of a file in a message.
pub(crate) fn name(path: &Path) -> String {
    if path.as_os_str() == "-" {
        "standard input".into()
    } else {
        notation::inert(&path.to_string_lossy())
    }
}

/// Writes to standard error. If that fails, there is nobody left to tell.
pub(crate) fn tell(about: Option<&Path>, message: impl Display) {
    let about = about.map(|path| name(path) + ": ").unwrap_or_default();
    crate::input::without_progress(|| drop(writeln!(io::stderr(), "dcbor: {about}{message}")));
}
