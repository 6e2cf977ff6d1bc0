//! Reading text from left to right, for CDDL and for the languages of its patterns.

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scanner<'a> {
    pub(crate) rest: &'a str,
}

impl<'a> Scanner<'a> {
    /// Passes `token` if it comes next. As in ABNF, letters match in either case.
    pub(crate) fn eat(&mut self, token: &str) -> bool {
        let split = self.rest.split_at_checked(token.len());
        let found = split.filter(|(start, _)| start.eq_ignore_ascii_case(token));
        found.map(|(_, rest)| self.rest = rest).is_some()
    }

    pub(crate) fn character(&mut self) -> Option<char> {
        self.rest.chars().next().inspect(|first| self.rest = &self.rest[first.len_utf8()..])
    }

    pub(crate) fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|it| !belongs(it)).unwrap_or(self.rest.len()));
        taken
    }

    pub(crate) fn digits(&mut self, radix: u32) -> &'a str {
        self.take_while(|it| it.is_digit(radix))
    }

    /// Passes white space, and comments from `;` to the end of the line.
    pub(crate) fn skip_space(&mut self) {
        loop {
            self.take_while(|it| matches!(it, ' ' | '\t' | '\r' | '\n'));
            if !self.eat(";") {
                return;
            }
            self.take_while(|it| it != '\n');
        }
    }
}
