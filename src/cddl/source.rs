//! The text of a schema, and places in it.

use core::fmt::Display;

use crate::error::{Error, ErrorKind, escape};

pub(super) type Result<T, E = Fault> = core::result::Result<T, E>;

/// A fault in a schema. Faults sort by their place.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fault {
    pub(super) at: usize,
    message: String,
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::new(ErrorKind::InvalidSchema, fault.message)
    }
}

/// A stretch of [`Source::text`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub(super) start: usize,
    pub(super) end: usize,
}

/// The prelude and the files of a schema, in one text.
#[derive(Debug, Default)]
pub(super) struct Source {
    pub(super) text: String,
    files: Vec<(String, Span)>,
    /// Where each line starts.
    lines: Vec<usize>,
}

impl Source {
    /// Adds a file, whose name may be empty. The first is the prelude.
    pub(super) fn add(&mut self, name: &str, text: &str) -> Span {
        let start = self.text.len();
        self.text += text.strip_prefix('\u{feff}').unwrap_or(text);
        let span = Span { start, end: self.text.len() };
        self.lines.push(start);
        self.lines.extend(self.text[start..].match_indices('\n').map(|(at, _)| start + at + 1));
        self.text.push('\n');
        self.files.push((name.into(), span));
        span
    }

    pub(super) fn get(&self, span: Span) -> &str {
        &self.text[span.start..span.end]
    }

    pub(super) fn is_prelude(&self, at: usize) -> bool {
        self.files.first().is_some_and(|(_, prelude)| at <= prelude.end)
    }

    /// The text of `span` on one line and without comments, short enough for a message.
    pub(super) fn quote(&self, span: Span) -> String {
        let lines = self.get(span).lines().map(|line| match line.split_once(';') {
            Some((code, _)) if code.matches(['"', '\'']).count() % 2 == 0 => code.trim(),
            _ => line.trim(),
        });
        let lines: Vec<_> = lines.filter(|line| !line.is_empty()).take(80).collect();
        escape::shorten(lines.join(" "), 80)
    }

    /// The file's name, the line and the column.
    fn locate(&self, at: usize) -> (&str, usize, usize) {
        let (name, file) = &self.files[self.files.partition_point(|(_, file)| file.end < at)];
        let line = |at: usize| self.lines.partition_point(|&start| start <= at) - 1;
        let column = self.text[self.lines[line(at)]..at].chars().count();
        (name, line(at) - line(file.start) + 1, column + 1)
    }

    pub(super) fn line(&self, at: usize) -> String {
        match self.locate(at) {
            _ if self.is_prelude(at) => "the prelude".into(),
            ("", line, _) => format!("line {line}"),
            (file, line, _) => format!("{file}:{line}"),
        }
    }

    #[cold]
    pub(super) fn error(&self, at: usize, cause: impl Display) -> Fault {
        let message = match self.locate(at) {
            ("", line, column) => format!("line {line}, column {column}: {cause}"),
            (file, line, column) => format!("{file}:{line}:{column}: {cause}"),
        };
        Fault { at, message }
    }
}
