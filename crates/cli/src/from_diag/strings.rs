//! Strings that follow each other: those that `+` joins, and those with nothing between them.
//!
//! The parser has no `+`, but it has `t1<<a, b>>` and `b1<<a, b>>`, which mean the same.

use super::tokens::{self, Token};

/// The start of a string, and whether it is text.
#[derive(Clone, Copy)]
struct Start {
    at: usize,
    is_text: bool,
}

/// What has come last inside one pair of brackets.
#[derive(Clone, Copy, Default)]
struct Level {
    /// The first string of the run that is being read, and the end of its last one.
    run: Option<(Start, usize)>,
    /// Whether the run has more than one string.
    is_joined: bool,
    /// Where a `+` is that waits for its second string.
    plus: Option<usize>,
    /// The start of the string that the brackets belong to, if they are `<<` and `>>`.
    owner: Option<Start>,
}

/// What a pass over the strings of a text has found.
#[derive(Default)]
pub(super) struct Strings {
    /// Each change that replaces a `+`, as its place, the number of bytes that it removes, and its text.
    edits: Vec<(usize, usize, &'static str)>,
    /// Where the first string is that follows another with neither a comma nor a `+`.
    pub(super) first_adjacent: Option<usize>,
}

impl Strings {
    pub(super) fn of(text: &str) -> Self {
        let (mut found, mut level, mut outer) = (Self::default(), Level::default(), Vec::new());
        let mut prefix: Option<Token<'_>> = None;
        for token in tokens::of(text)
            .filter(|token| !token.text.starts_with([' ', '\t', '\r', '\n', '#', '/']))
        {
            let end = token.at + token.text.len();
            let start = match core::mem::replace(&mut prefix, token.is_prefix().then_some(token)) {
                Some(prefix) => {
                    Start { at: prefix.at, is_text: matches!(prefix.text, "t1" | "ilts") }
                }
                None => Start { at: token.at, is_text: token.text.starts_with(['"', '`']) },
            };
            match token.text {
                _ if token.is_prefix() => {}
                "+" if level.plus.is_none() => level.plus = Some(token.at),
                "<<" => outer.push(core::mem::replace(
                    &mut level,
                    Level { owner: Some(start), ..Level::default() },
                )),
                "[" | "{" | "(" => {
                    found.end_run(&mut level);
                    outer.push(core::mem::take(&mut level));
                }
                ">>" | "]" | "}" | ")" => {
                    found.end_run(&mut level);
                    if let Some(start) =
                        core::mem::replace(&mut level, outer.pop().unwrap_or_default()).owner
                    {
                        found.add(&mut level, start, end, false);
                    }
                }
                _ if token.text.starts_with(['"', '\'', '`']) => {
                    // The items of a sequence may stand on lines of their own.
                    let is_on_new_line =
                        level.run.is_some_and(|(_, last)| text[last..start.at].contains('\n'));
                    found.add(&mut level, start, end, outer.is_empty() && is_on_new_line);
                }
                _ => found.end_run(&mut level),
            }
        }
        found.end_run(&mut level);
        found.edits.sort_by_key(|&(at, removed, _)| (at, removed));
        found
    }

    /// Notes the string from `start` to `end`.
    fn add(&mut self, level: &mut Level, start: Start, end: usize, needs_no_comma: bool) {
        if let (Some((first, _)), Some(plus)) = (level.run, level.plus.take()) {
            self.edits.push((plus, "+".len(), ","));
            (level.run, level.is_joined) = (Some((first, end)), true);
            return;
        }
        if level.run.is_some() && !needs_no_comma {
            self.first_adjacent.get_or_insert(start.at);
        }
        self.end_run(level);
        level.run = Some((start, end));
    }

    fn end_run(&mut self, level: &mut Level) {
        if let (Some((first, end)), true) = (level.run, level.is_joined) {
            self.edits.extend([
                (first.at, 0, if first.is_text { " t1<<" } else { " b1<<" }),
                (end, 0, ">>"),
            ]);
        }
        *level = Level { owner: level.owner, ..Level::default() };
    }

    /// Returns `text`, in which these strings were found, in a form that the parser reads.
    pub(super) fn rewrite(&self, text: &str) -> String {
        let (mut rewritten, mut copied) = (String::with_capacity(text.len()), 0);
        for &(at, removed, new) in &self.edits {
            rewritten.extend([&text[copied..at], new]);
            copied = at + removed;
        }
        rewritten + &text[copied..]
    }

    /// Turns an offset into the rewritten text into one into the original.
    pub(super) fn original_offset(&self, offset: usize) -> usize {
        let mut added = 0;
        for &(at, removed, new) in self.edits.iter().take_while(|(at, ..)| *at < offset) {
            if offset < at + added + new.len() {
                return at.min(offset - added);
            }
            added += new.len() - removed;
        }
        offset - added
    }
}
