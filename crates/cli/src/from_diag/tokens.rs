//! Splitting diagnostic notation where its parser does, as far as the checks around that need it.

/// A string, a comment, a word, `<<`, `>>` or one other character.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) at: usize,
    pub(super) text: &'a str,
    pub(super) after: &'a str,
}

impl Token<'_> {
    pub(super) fn is_word(self) -> bool {
        self.text.starts_with(is_in_word)
    }

    /// Whether this is the `h` of `h'00'`, or the like.
    pub(super) fn is_prefix(self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_alphabetic())
            && (self.after.starts_with(['\'', '`']) || self.after.starts_with("<<"))
    }
}

pub(super) fn of(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = text.get(at..).filter(|rest| !rest.is_empty())?;
        let (text, after) = rest.split_at(token_len(rest));
        at += text.len();
        Some(Token { at: at - text.len(), text, after })
    })
}

/// A literal with a prefix, or `<<` with none, in text that parses.
pub(super) struct Literal<'a> {
    pub(super) at: usize,
    pub(super) prefix: &'a str,
    /// The string or the `<<` and `>>` with all between them.
    pub(super) argument: &'a str,
}

/// Each literal in `text`, an inner one before that around it.
pub(super) fn literals(text: &str) -> impl Iterator<Item = Literal<'_>> {
    let (mut open, mut last_prefix) = (Vec::new(), "");
    of(text).filter_map(move |token| {
        let prefix =
            std::mem::replace(&mut last_prefix, if token.is_prefix() { token.text } else { "" });
        let (prefix, start) = match token.text {
            "<<" => {
                open.push((prefix, token.at));
                return None;
            }
            ">>" => open.pop()?,
            _ if prefix.is_empty() => return None,
            _ => (prefix, token.at),
        };
        Some(Literal {
            at: start - prefix.len(),
            prefix,
            argument: &text[start..token.at + token.text.len()],
        })
    })
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || "+-._".contains(character)
}

fn token_len(text: &str) -> usize {
    let until = |from: usize, end: &str| text[from..].find(end).map(|at| from + at + end.len());
    let len = match text.as_bytes() {
        [quote @ (b'"' | b'\''), content @ ..] => {
            let mut is_escaped = false;
            let is_end = |byte: &u8| {
                let is_end = !is_escaped && byte == quote;
                is_escaped = !is_escaped && *byte == b'\\';
                is_end
            };
            content.iter().position(is_end).map(|len| len + 2)
        }
        [b'`', ..] => text.find(|it| it != '`').and_then(|ticks| until(ticks, &text[..ticks])),
        [b'<', b'<', ..] | [b'>', b'>', ..] => Some(2),
        [b'#', ..] | [b'/', b'/', ..] => until(1, "\n"),
        [b'/', b'*', ..] => until(2, "*/"),
        [b'/', ..] => until(1, "/"),
        // A plus sign that begins no number joins two strings.
        [b'+', next, ..] if !matches!(next, b'0'..=b'9' | b'.') => Some(1),
        _ => text
            .find(|it| !is_in_word(it))
            .and_then(|len| (len.max(1)..).find(|&at| text.is_char_boundary(at))),
    };
    len.unwrap_or(text.len())
}
