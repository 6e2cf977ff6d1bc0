//! From text to syntax, by the grammar of RFC 9682 appendix A.
//!
//! Nothing is read twice. What is in parentheses is read as a group, and turns out to be a type if
//! it is one plain entry.

mod directive;
mod file;
mod literal;
pub(super) mod scanner;

pub(super) use file::file;
use scanner::Scanner;

use super::constant::{Constant, Number};
use super::source::{Fault, Result, Source, Span};
use super::syntax::{Assignment, Entry, Expr, Form, Occurrence, Statement};
use crate::wire::head::{SIMPLE, TAG, TEXT};

/// How many brackets may be open at once.
const MAX_NESTING: usize = 128;

struct Parser<'a> {
    source: &'a Source,
    scanner: Scanner<'a>,
    /// Where the file ends.
    end: usize,
    parameters: Vec<&'a str>,
    /// How many times a parameter has been mentioned.
    mentions: usize,
    depth: usize,
}

/// Where an expression begins.
#[derive(Clone, Copy)]
struct Mark {
    start: usize,
    mentions: usize,
}

impl<'a> Parser<'a> {
    fn new(source: &'a Source, file: Span) -> Self {
        let scanner = Scanner { rest: source.get(file) };
        Self { source, scanner, end: file.end, parameters: Vec::new(), mentions: 0, depth: 0 }
    }

    fn pos(&self) -> usize {
        self.end - self.scanner.rest.len()
    }

    /// The scanner, after any white space and comments.
    fn spaced(&mut self) -> &mut Scanner<'a> {
        self.scanner.skip_space();
        &mut self.scanner
    }

    /// Passes `token` if it comes next but for white space, and otherwise nothing at all.
    fn token(&mut self, token: &str) -> bool {
        let is_next = self.peek().starts_with(token);
        is_next && self.spaced().eat(token)
    }

    fn peek(&self) -> &'a str {
        let mut ahead = self.scanner;
        ahead.skip_space();
        ahead.rest
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.token(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    fn expected(&mut self, what: &str) -> Fault {
        let found = match self.spaced().rest.chars().next() {
            Some(character) => format!("`{character}`"),
            None => "the end of the text".into(),
        };
        self.source.error(self.pos(), format_args!("expected {what}, found {found}"))
    }

    fn mark(&mut self) -> Mark {
        self.spaced();
        Mark { start: self.pos(), mentions: self.mentions }
    }

    fn finish(&self, mark: Mark, form: Form) -> Expr {
        let span = Span { start: mark.start, end: self.pos() };
        Expr { form, span, is_generic: self.mentions > mark.mentions }
    }

    fn identifier(&mut self, what: &str) -> Result<&'a str> {
        let is_letter = |it: char| it.is_ascii_alphabetic() || "@_$".contains(it);
        let rest = self.spaced().rest;
        if !rest.starts_with(is_letter) {
            return Err(self.expected(what));
        }
        let run =
            self.scanner.take_while(|it| is_letter(it) || matches!(it, '0'..='9' | '-' | '.'));
        let name = run.trim_end_matches(['-', '.']);
        self.scanner.rest = &rest[name.len()..];
        Ok(name)
    }

    /// The list in angle brackets that may follow a name.
    fn angled<T>(&mut self, element: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut list = Vec::new();
        if self.scanner.eat("<") {
            while list.is_empty() || self.token(",") {
                list.push(element(self)?);
            }
            self.expect(">")?;
        }
        Ok(list)
    }

    fn statement(&mut self) -> Result<Statement> {
        let start = self.pos();
        let key = self.identifier("the name of a rule")?.into();
        let name = Span { start, end: self.pos() };
        self.parameters = self.angled(|parser| parser.identifier("the name of a parameter"))?;
        let repeats = |(index, it): (usize, &&str)| self.parameters[..index].contains(it);
        if self.parameters.len() > MAX_NESTING || self.parameters.iter().enumerate().any(repeats) {
            let cause = format!("a rule has at most {MAX_NESTING} parameters, each named once");
            return Err(self.source.error(name.end, cause));
        }
        let (assignment, body) = if self.token("/=") {
            (Assignment::AddType, self.choice()?)
        } else if self.token("//=") {
            (Assignment::AddGroup, self.body()?)
        } else {
            self.expect("=")?;
            (Assignment::Define, self.body()?)
        };
        Ok(Statement { key, name, parameters: self.parameters.len(), assignment, body: Ok(body) })
    }

    fn body(&mut self) -> Result<Expr> {
        let mark = self.mark();
        Ok(match self.entry()? {
            entry if entry.is_plain() => entry.value,
            entry => self.finish(mark, Form::Group(vec![vec![entry]])),
        })
    }

    /// A group and the bracket that closes it.
    fn group(&mut self, close: &str) -> Result<Expr> {
        let (mark, mut choices, mut entries) = (self.mark(), Vec::new(), Vec::new());
        while !self.token(close) {
            if self.token("//") {
                choices.push(core::mem::take(&mut entries));
            } else if self.peek().is_empty() || self.peek().starts_with([')', ']', '}', '=']) {
                return Err(self.expected(&format!("`{close}`")));
            } else {
                entries.push(self.entry()?);
                self.token(",");
            }
        }
        choices.push(entries);
        Ok(self.finish(mark, Form::Group(choices)))
    }

    fn entry(&mut self) -> Result<Entry> {
        let occurs = self.occurrence()?;
        let mark = self.mark();
        let first = self.operation()?;
        let (key, has_cut) = if self.token(":") {
            (self.short_key(first)?, true)
        } else if self.token("^") {
            self.expect("=>")?;
            (first, true)
        } else if self.token("=>") {
            (first, false)
        } else {
            let value = self.choice_after(mark, first)?;
            if self.peek().starts_with("=>") || self.peek().starts_with('^') {
                let fixed = self.source.get(value.span);
                let cause =
                    alloc::format!("a choice as a key needs parentheses: write `({fixed})`");
                return Err(self.source.error(value.span.start, cause));
            }
            return Ok(Entry { occurs, ..Entry::plain(value) });
        };
        Ok(Entry { occurs, key: Some(key), has_cut, value: self.choice()? })
    }

    /// The key before a colon, where a name is text.
    fn short_key(&self, key: Expr) -> Result<Expr> {
        let text = self.source.get(key.span);
        match key.form {
            Form::Constant(_) if !text.starts_with('(') => Ok(key),
            Form::Name(..) | Form::Parameter(_) if !text.ends_with([')', '>']) => {
                Ok(Expr { form: Form::Constant(Constant::String(TEXT, text.into())), ..key })
            }
            _ => Err(self.source.error(key.span.start, "a key that is a type needs `=>`, not `:`")),
        }
    }

    fn occurrence(&mut self) -> Result<Occurrence> {
        let (start, before) = (self.mark().start, self.scanner);
        if self.scanner.eat("?") {
            return Ok(Occurrence { min: 0, max: 1 });
        }
        if self.scanner.eat("+") {
            return Ok(Occurrence { min: 1, max: Occurrence::UNBOUNDED });
        }
        let min = literal::unsigned(&mut self.scanner).unwrap_or(0);
        if !self.scanner.eat("*") {
            self.scanner = before;
            return Ok(Occurrence::ONCE);
        }
        let after_star = self.scanner;
        let max = literal::unsigned(&mut self.scanner)
            // In `[*3]` the number is what is repeated.
            .filter(|_| !self.peek().starts_with([',', ')', ']', '}', ':', '=', '^', '/', '.']));
        if max.is_none() {
            self.scanner = after_star;
        }
        match max.unwrap_or(Occurrence::UNBOUNDED) {
            max if max < min => {
                Err(self.source.error(start, "the minimum count is greater than the maximum"))
            }
            max => Ok(Occurrence { min, max }),
        }
    }

    fn choice(&mut self) -> Result<Expr> {
        let mark = self.mark();
        let first = self.operation()?;
        self.choice_after(mark, first)
    }

    fn choice_after(&mut self, mark: Mark, first: Expr) -> Result<Expr> {
        let mut choices = vec![first];
        while !self.peek().starts_with("//") && self.token("/") {
            choices.push(self.operation()?);
        }
        Ok(if choices.len() == 1 {
            choices.remove(0)
        } else {
            self.finish(mark, Form::Choice(choices))
        })
    }

    /// An operand, or two with a range or control operator between them.
    fn operation(&mut self) -> Result<Expr> {
        let mark = self.mark();
        let left = self.operand()?;
        let form = if self.token("..") {
            let is_inclusive = !self.scanner.eat(".");
            Form::Range { bounds: Box::new([left, self.operand()?]), is_inclusive }
        } else if self.token(".") {
            let name = self.identifier("the name of a control")?;
            Form::Control(name.into(), Box::new([left, self.operand()?]))
        } else {
            return Ok(left);
        };
        let operation = self.finish(mark, form);
        if self.peek().starts_with('.') {
            Err(self.lacks_parentheses(&operation))
        } else {
            Ok(operation)
        }
    }

    /// Returns the fault for a second operator after `first`, with the text that would be right.
    fn lacks_parentheses(&mut self, first: &Expr) -> Fault {
        let at = self.mark().start;
        let is_range = self.token("..");
        self.scanner.eat(".");
        if !is_range && self.identifier("").is_err() {
            return self
                .source
                .error(at, "a type can have only one operator, unless it has parentheses");
        }
        if let Err(fault) = self.operand() {
            return fault;
        }
        let text = |start: usize, end: usize| self.source.get(Span { start, end });
        let fixed = match &first.form {
            Form::Control(_, operands) if is_range => {
                let argument = operands[1].span.start;
                format!("{}({})", text(first.span.start, argument), text(argument, self.pos()))
            }
            _ => format!("({}) {}", self.source.get(first.span), text(at, self.pos())),
        };
        self.source.error(at, format_args!("a second operator needs parentheses: write `{fixed}`"))
    }

    fn operand(&mut self) -> Result<Expr> {
        let mark = self.mark();
        if self.depth > MAX_NESTING {
            let cause = format!("brackets nest more than {MAX_NESTING} deep");
            return Err(self.source.error(mark.start, cause));
        }
        self.depth += 1;
        let form = self.form();
        self.depth -= 1;
        Ok(self.finish(mark, form?))
    }

    fn form(&mut self) -> Result<Form> {
        if self.scanner.eat("(") {
            self.group(")").map(|group| without_parentheses(group.form))
        } else if self.scanner.eat("[") {
            self.group("]").map(Box::new).map(Form::Array)
        } else if self.scanner.eat("{") {
            self.group("}").map(Box::new).map(Form::Map)
        } else if self.scanner.eat("~") {
            self.named().map(Box::new).map(Form::Unwrap)
        } else if self.scanner.eat("&") {
            let group = if self.token("(") { self.group(")") } else { self.named() };
            group.map(Box::new).map(Form::Values)
        } else if self.scanner.eat("#") {
            self.major()
        } else {
            match literal::constant(&mut self.scanner) {
                Ok(Some(constant)) => Ok(Form::Constant(constant)),
                Ok(None) => self.named().map(|name| name.form),
                Err(cause) => Err(self.source.error(self.pos(), cause)),
            }
        }
    }

    fn named(&mut self) -> Result<Expr> {
        let mark = self.mark();
        let name = self.identifier("a type")?;
        let form = match self.parameters.iter().position(|&parameter| parameter == name) {
            Some(index) => {
                self.mentions += 1;
                Form::Parameter(index)
            }
            None => Form::Name(name.into(), self.angled(Self::choice)?),
        };
        Ok(self.finish(mark, form))
    }

    /// What follows a `#`.
    fn major(&mut self) -> Result<Form> {
        let start = self.pos();
        let major = match self.scanner.take_while(|it| it.is_ascii_digit()).as_bytes() {
            [] => return Ok(Form::Any),
            &[digit @ ..b'8'] => (digit - b'0') << 5,
            _ => return Err(self.source.error(start, "a major type is one of 0 to 7")),
        };
        let number = self.head_number(major)?.map(Box::new);
        if major != TAG || !self.scanner.eat("(") {
            return Ok(Form::Major(major, number));
        }
        let content = Box::new(self.choice()?);
        self.expect(")")?;
        Ok(Form::Tag { number, content })
    }

    fn head_number(&mut self, major: u8) -> Result<Option<Expr>> {
        if matches!(major, TAG | SIMPLE) && self.scanner.eat(".<") {
            let number = self.choice()?;
            return self.expect(">").map(|()| Some(number));
        }
        if !matches!(self.scanner.rest.as_bytes(), [b'.', b'0'..=b'9', ..]) {
            return Ok(None);
        }
        self.scanner.eat(".");
        let mark = self.mark();
        let number = literal::unsigned(&mut self.scanner)
            .ok_or_else(|| self.source.error(mark.start, "expected a number of at most 64 bits"))?;
        let number = Constant::Number(Number::Integer(number.into()));
        Ok(Some(self.finish(mark, Form::Constant(number))))
    }
}

fn without_parentheses(group: Form) -> Form {
    match group {
        Form::Group(mut choices) if matches!(&choices[..], [it] if it.len() == 1 && it[0].is_plain()) => {
            choices.remove(0).remove(0).value.form
        }
        group => group,
    }
}
