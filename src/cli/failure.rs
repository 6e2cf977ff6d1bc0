//! How a run can fail, and what the user is told.

use std::error::Error as _;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use crate::error::escape;
use crate::error::{Error, ErrorKind};

pub(super) type Result<T> = std::result::Result<T, Failure>;

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Good,
    BadData,
    Trouble,
}

#[derive(Debug)]
pub(super) enum Failure {
    Data(String),
    /// The input cannot be read, or its format is in doubt.
    Input(String),
    /// Anything that is not about the input.
    Usage(String),
    /// Whoever read the output has stopped.
    ClosedPipe,
}

impl Failure {
    /// Tells the user, about the file `input` if the failure is about that.
    pub(super) fn report(self, input: Option<&Path>) -> Status {
        let (about, message, status) = match self {
            Self::Data(message) => (input, message, Status::BadData),
            Self::Input(message) => (input, message, Status::Trouble),
            Self::Usage(message) => (None, message, Status::Trouble),
            Self::ClosedPipe => return Status::Good,
        };
        tell(about, message);
        status
    }

    fn of_reading(error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::InvalidData => Self::Data(error.to_string()),
            _ => Self::Input(format!("cannot read: {error}")),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::of_reading(&error)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if let Some(source) = error.source().and_then(|source| source.downcast_ref()) {
            return Self::of_reading(source);
        }
        Self::Data(describe(error))
    }
}

/// The error's message, with the command's advice in place of the library's.
pub(super) fn describe(error: Error) -> String {
    let advice = advice(error.kind());
    format!("{}{advice}", error.advising(None))
}

/// The option that would let an input with this fault through, as the end of a message.
pub(super) fn advice(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::InvalidBignum => "; --opaque-bignums accepts it",
        ErrorKind::TrailingBytes => "; for a sequence of items, use --seq",
        ErrorKind::DepthLimit => "; --max-depth sets the limit",
        ErrorKind::SizeLimit => "; --max-item-size sets the limit",
        _ => "",
    }
}

/// The name of a file in a message.
pub(super) fn name(path: &Path) -> String {
    if path.as_os_str() == "-" {
        "standard input".into()
    } else {
        escape::inert(&path.to_string_lossy())
    }
}

/// Writes to standard error. If that fails, there is nobody left to tell.
pub(super) fn tell(about: Option<&Path>, message: impl Display) {
    let about = about.map(|path| name(path) + ": ").unwrap_or_default();
    super::input::without_progress(|| drop(writeln!(io::stderr(), "dcbor: {about}{message}")));
}
