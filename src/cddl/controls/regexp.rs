//! From the regular expressions of XML Schema (part 2, appendix F) to those of `regex-automata`.
//!
//! Every character is written out by its number, so that nothing has a meaning that XSD does not
//! give it: `^` and `$` are no anchors, and `&&` is no intersection.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::MAX_PATTERN_NESTING;
use crate::cddl::parse::scanner::Scanner;

type Result<T> = core::result::Result<T, &'static str>;

/// What `\i` and `\c` add: the characters that start and continue a name (XML 1.0 section 2.3).
const NAME_START: &str = r":A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\x{10000}-\x{effff}";
const NAME_REST: &str = r"\-.0-9\xb7\u0300-\u036f\u203f\u2040";

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
                          Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

/// The range of each Unicode block, by its name without spaces.
static BLOCKS: LazyLock<HashMap<String, String>> = LazyLock::new(|| {
    let starts = (0..=u32::from(char::MAX)).step_by(16).filter_map(char::from_u32);
    let blocks = starts.filter_map(|it| {
        unicode_blocks::find_unicode_block(it).filter(|block| block.start() == u32::from(it))
    });
    let range = |start: u32, end: u32| format!(r"\x{{{start:x}}}-\x{{{end:x}}}");
    blocks.map(|block| (block.name().replace(' ', ""), range(block.start(), block.end()))).collect()
});

pub(super) fn translate(pattern: &str) -> core::result::Result<String, String> {
    let mut scanner = Scanner { rest: pattern };
    let translated = alternatives(&mut scanner, 0)
        .and_then(|it| if scanner.eat(")") { Err("`)` closes nothing") } else { Ok(it) });
    translated.map_err(|cause| {
        let read = pattern[..pattern.len() - scanner.rest.len()].chars().count();
        format!("at character {read} of this regular expression, {cause}")
    })
}

/// Whether a branch begins with `^` or ends with `$`, as it would in other dialects.
pub(super) fn has_anchor(pattern: &str) -> bool {
    let (mut scanner, mut begins_branch) = (Scanner { rest: pattern }, true);
    while let Some(character) = scanner.character() {
        match character {
            '^' if begins_branch => return true,
            '$' if scanner.rest.is_empty() || scanner.rest.starts_with(['|', ')']) => return true,
            '[' => drop(class(&mut scanner, 0)),
            '\\' => drop(escape(&mut scanner)),
            _ => {}
        }
        begins_branch = matches!(character, '(' | '|');
    }
    false
}

pub(super) fn literal(scalar: u32) -> String {
    format!(r"\x{{{scalar:x}}}")
}

fn alternatives(scanner: &mut Scanner<'_>, depth: usize) -> Result<String> {
    let mut out = String::new();
    while !scanner.rest.is_empty() && !scanner.rest.starts_with(')') {
        if scanner.eat("|") {
            out.push('|');
        } else {
            out += &atom(scanner, depth)?;
            out += &quantifier(scanner)?;
        }
    }
    Ok(out)
}

fn deeper(depth: usize) -> Result<usize> {
    if depth < MAX_PATTERN_NESTING { Ok(depth + 1) } else { Err("brackets nest too deep") }
}

fn atom(scanner: &mut Scanner<'_>, depth: usize) -> Result<String> {
    Ok(match scanner.character().unwrap_or_default() {
        '(' => {
            let inner = alternatives(scanner, deeper(depth)?)?;
            scanner.eat(")").then(|| format!("(?:{inner})")).ok_or("`)` is missing")?
        }
        '[' => class(scanner, deeper(depth)?)?,
        '.' => r"[^\n\r]".into(),
        '\\' => match escape(scanner)? {
            Piece::Character(character) => literal(character.into()),
            Piece::Class(class) => class,
        },
        '?' | '*' | '+' | '{' => return Err("a quantifier has nothing to repeat"),
        ']' | '}' => return Err("a bracket closes nothing"),
        character => literal(character.into()),
    })
}

fn quantifier(scanner: &mut Scanner<'_>) -> Result<String> {
    if !scanner.eat("{") {
        return Ok(["?", "*", "+"]
            .into_iter()
            .find(|it| scanner.eat(it))
            .unwrap_or_default()
            .into());
    }
    let min = scanner.digits(10);
    let max = if scanner.eat(",") { scanner.digits(10) } else { min };
    let is_ordered = |min: u32| max.is_empty() || max.parse::<u32>().is_ok_and(|max| min <= max);
    if !min.parse().is_ok_and(is_ordered) || !scanner.eat("}") {
        return Err("a count is not one of {n}, {n,} and {n,m} with n up to m");
    }
    Ok(format!("{{{min},{max}}}"))
}

enum Piece {
    Character(char),
    Class(String),
}

/// What follows a `[`.
fn class(scanner: &mut Scanner<'_>, depth: usize) -> Result<String> {
    let (negation, mut items) = (if scanner.eat("^") { "^" } else { "" }, String::new());
    loop {
        if !items.is_empty() && scanner.eat("]") {
            return Ok(format!("[{negation}{items}]"));
        }
        if !items.is_empty() && scanner.eat("-[") {
            let excluded = class(scanner, deeper(depth)?)?;
            let difference = format!("[[{negation}{items}]--{excluded}]");
            return scanner
                .eat("]")
                .then_some(difference)
                .ok_or("a subtraction must end its class");
        }
        let first = piece(scanner)?;
        let is_range = !["-]", "-[", "--["].iter().any(|it| scanner.rest.starts_with(it));
        match first {
            Piece::Character(low) if is_range && scanner.eat("-") => match piece(scanner)? {
                Piece::Character(high) if low <= high => {
                    items += &format!("{}-{}", literal(low.into()), literal(high.into()));
                }
                _ => return Err("a range does not lead from a character to a later one"),
            },
            Piece::Character(character) => items += &literal(character.into()),
            Piece::Class(class) => items += &class,
        }
    }
}

fn piece(scanner: &mut Scanner<'_>) -> Result<Piece> {
    match scanner.character().ok_or("`]` is missing")? {
        '\\' => escape(scanner),
        '[' | ']' => Err("a bracket in a class needs a backslash"),
        character => Ok(Piece::Character(character)),
    }
}

fn escape(scanner: &mut Scanner<'_>) -> Result<Piece> {
    let letter = scanner.character().unwrap_or_default();
    let items = match letter {
        'n' => return Ok(Piece::Character('\n')),
        'r' => return Ok(Piece::Character('\r')),
        't' => return Ok(Piece::Character('\t')),
        _ if r"\|.?*+(){}-[]^".contains(letter) => return Ok(Piece::Character(letter)),
        's' | 'S' => r" \t\n\r".into(),
        'd' | 'D' => r"\p{Nd}".into(),
        'w' | 'W' => r"\p{L}\p{M}\p{N}\p{S}".into(),
        'i' | 'I' => NAME_START.into(),
        'c' | 'C' => [NAME_START, NAME_REST].concat(),
        'p' | 'P' => property(scanner).ok_or("no category or block has this name")?,
        _ => return Err("XSD has no such escape"),
    };
    Ok(Piece::Class(format!("[{}{items}]", if letter.is_ascii_uppercase() { "^" } else { "" })))
}

fn property(scanner: &mut Scanner<'_>) -> Option<String> {
    let name = scanner.eat("{").then(|| scanner.take_while(|it| it != '}'))?;
    scanner.eat("}").then_some(())?;
    let block = match name.strip_prefix("Is") {
        None => {
            return CATEGORIES.split(' ').any(|it| it == name).then(|| format!(r"\p{{gc={name}}}"));
        }
        // Unicode has renamed three blocks that XSD lists.
        Some("Greek") => "GreekandCoptic",
        Some("CombiningMarksforSymbols") => "CombiningDiacriticalMarksforSymbols",
        Some("PrivateUse") => return Some(r"\p{gc=Co}".into()),
        Some(block) => block,
    };
    BLOCKS.get(block).cloned()
}
