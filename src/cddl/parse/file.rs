//! Reading a file to its end, so that one fault does not hide the next.

use super::scanner::Scanner;
use super::{Parser, directive};
use crate::cddl::source::{Source, Span};
use crate::cddl::syntax::{Assignment, File, Statement};

/// After so many faults a text is not CDDL at all, and the rest of it is left unread.
const MAX_FAULTS: usize = 1000;

pub(in crate::cddl) fn file(source: &mut Source, name: &str, text: &str) -> File {
    let span = source.add(name, text);
    let mut file = File { name: name.into(), ..File::default() };
    for directive in directive::all(source, span) {
        match directive {
            Ok(directive) => file.directives.push(directive),
            Err(fault) if file.remarks.len() < MAX_FAULTS => file.remarks.push(fault),
            Err(_) => break,
        }
    }
    let (mut parser, mut faults) = (Parser::new(source, span), 0);
    while !parser.spaced().rest.is_empty() && faults < MAX_FAULTS {
        let (start, before) = (parser.pos(), parser.scanner);
        let statement = parser.statement().unwrap_or_else(|fault| {
            // Text that begins no rule belongs to the rule before it.
            let name = parser.rule_name(before).or(file.statements.last().map(|it| it.name));
            let name = name.unwrap_or(Span { start, end: start });
            parser.skip_rule(before, fault.at);
            faults += 1;
            let (key, assignment) = (source.get(name).into(), Assignment::Define);
            Statement { key, name, parameters: 0, assignment, body: Err(fault) }
        });
        file.statements.push(statement);
    }
    file
}

impl<'a> Parser<'a> {
    /// The name of the rule that begins at `place`, if one does.
    fn rule_name(&self, mut place: Scanner<'a>) -> Option<Span> {
        place.take_while(|it| it == ' ' || it == '\t');
        let start = self.end - place.rest.len();
        let name = place.take_while(|it| it.is_ascii_alphanumeric() || "@_$-.".contains(it));
        if place.eat("<") {
            place.take_while(|it| it != '>' && it != '\n');
            place.eat(">");
        }
        place.take_while(|it| matches!(it, ' ' | '\t' | '/'));
        let is_rule = !name.is_empty() && place.eat("=") && !place.eat(">");
        is_rule.then_some(Span { start, end: start + name.len() })
    }

    /// Goes from `start` to the next line that begins a rule, and does not end before `fault`.
    fn skip_rule(&mut self, start: Scanner<'a>, fault: usize) {
        let passed = fault.saturating_sub(self.end - start.rest.len());
        let line = start.rest[..passed].rfind('\n').unwrap_or(0);
        self.scanner = Scanner { rest: &start.rest[line..] };
        loop {
            self.scanner.take_while(|it| it != '\n');
            if !self.scanner.eat("\n") || self.rule_name(self.scanner).is_some() {
                return;
            }
        }
    }
}
