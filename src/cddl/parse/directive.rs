//! The comments that import and include modules (draft-ietf-cbor-cddl-modules appendix A).

use crate::cddl::source::{Fault, Source, Span};
use crate::cddl::syntax::{Directive, NOT_FOUND};

/// Each line of `file` that begins as a directive does.
pub(super) fn all(source: &Source, file: Span) -> impl Iterator<Item = Result<Directive, Fault>> {
    let lines =
        pieces(source, file, |it| it == '\n').filter(|&line| source.get(line).starts_with(";#"));
    lines.filter_map(|line| {
        let text = Span { start: line.start + ";#".len(), ..line };
        let words = pieces(source, text, |it| it.is_whitespace() || it == ',');
        let words: Vec<Span> = words.take_while(|&it| !source.get(it).starts_with(';')).collect();
        let is_import = match source.get(*words.first()?) {
            "import" => true,
            "include" => false,
            _ => return None,
        };
        let cause = "a directive has the form `;# import [NAME, ... from] MODULE [as PREFIX]`";
        let directive = directive(source, line.start, is_import, &words[1..]);
        Some(directive.ok_or_else(|| source.error(line.start, cause)))
    })
}

fn directive(source: &Source, at: usize, is_import: bool, words: &[Span]) -> Option<Directive> {
    let (words, prefix) = match *words {
        [ref rest @ .., word, prefix] if source.get(word) == "as" => {
            (rest, format!("{}.", source.get(prefix)))
        }
        _ => (words, String::new()),
    };
    let (names, module) = match *words {
        [module] => (Vec::new(), source.get(module)),
        [ref names @ .., word, module] if source.get(word) == "from" && !names.is_empty() => {
            (names.to_vec(), source.get(module))
        }
        _ => return None,
    };
    // With no separator in its name, a module cannot lie outside the folders that are searched.
    let is_file_name = module.chars().all(|it| it.is_ascii_alphanumeric() || "-._".contains(it));
    let file = Err(NOT_FOUND.into());
    is_file_name.then(|| Directive { at, is_import, names, module: module.into(), prefix, file })
}

/// The stretches of `span` between separators.
fn pieces(source: &Source, span: Span, separates: fn(char) -> bool) -> impl Iterator<Item = Span> {
    let mut next = span.start;
    source.get(span).split_inclusive(separates).filter_map(move |piece| {
        let span = Span { start: next, end: next + piece.trim_end_matches(separates).len() };
        next += piece.len();
        (span.start < span.end).then_some(span)
    })
}
