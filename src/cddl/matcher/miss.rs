//! Why an item does not match, and which of several such reasons to tell.

use core::cmp::Ordering;
use std::rc::Rc;

use super::Mode;
use super::misfit::{Literals, Misfit};
use crate::cddl::program::{ANCHORS, Program, Use};
use crate::cddl::rules::Rules;
use crate::cddl::source::Span;
use crate::error::{Error, ErrorKind};
use crate::wire::head::{self, TEXT};
use crate::wire::notation::preview;
use crate::wire::profile::Profile;

/// How many of the things that could have stood at one place are listed.
const MAX_LISTED: usize = 6;

/// How many misfits of one alternative are counted.
const MAX_MISFITS: usize = 32;

/// A failure to match. It is empty unless the run explains.
#[derive(Clone, Default)]
pub(super) struct Miss(Option<Rc<Fault>>);

#[derive(Clone)]
struct Fault {
    /// How much of the item being matched was right: two for each byte, less one. It is zero if
    /// the item is of another sort altogether.
    progress: usize,
    at: usize,
    /// The place in the schema.
    span: Span,
    cause: Cause,
    /// What would have done, if the cause is that it is not there.
    wanted: Vec<Use>,
    /// If the fault is in what a string decodes to, the path and the item there.
    decoded: Option<(String, String)>,
    /// All the places where the item being matched was seen not to fit.
    misfits: Vec<Misfit>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Cause {
    OtherItem,
    MissingElement,
    MissingKey,
    ExtraElement,
    ExtraKey,
    DuplicateKey,
    /// Embedded content breaks a rule of its profile, or of CBOR.
    Content(Option<Profile>, String),
}

impl Miss {
    pub(super) fn new(span: Span, at: usize, mode: Mode, cause: impl FnOnce() -> Cause) -> Self {
        Self(mode.explains.then(|| Fault::new(span, at, cause(), Vec::new())))
    }

    pub(super) fn lacking(wanted: &Use, at: usize, mode: Mode, cause: Cause) -> Self {
        Self(mode.explains.then(|| Fault::new(wanted.span, at, cause, vec![*wanted])))
    }

    pub(super) fn expected(wanted: &Use, at: usize, mode: Mode) -> Self {
        Self::lacking(wanted, at, mode, Cause::OtherItem)
    }

    /// This miss of a member, or if no entry had its key, that.
    pub(super) fn or_extra_key(self, map: Span, key: usize, mode: Mode) -> Self {
        if self.0.is_some() { self } else { Self::new(map, key, mode, || Cause::ExtraKey) }
    }

    pub(super) fn progress(&self) -> usize {
        self.0.as_ref().map_or(0, |fault| fault.progress)
    }

    fn change(mut self, change: impl FnOnce(&mut Fault)) -> Self {
        if let Some(fault) = &mut self.0 {
            change(Rc::make_mut(fault));
        }
        self
    }

    pub(super) fn with_progress(self, progress: usize) -> Self {
        self.change(|fault| fault.progress = fault.progress.saturating_add(progress))
    }

    /// Notes that so many bytes of the item, at least one, were right before the miss.
    pub(super) fn with_matched_bytes(self, bytes: usize) -> Self {
        self.with_progress(2 * bytes - 1)
    }

    /// Turns a miss in `data` into a miss of the string at `at`, which decodes to `data`.
    pub(super) fn decoded_from(self, at: usize, data: &[u8]) -> Self {
        self.change(|fault| {
            let path = Error::at(ErrorKind::SchemaMismatch, fault.at).with_path_in(data, 0);
            let (inner_path, _) =
                fault.decoded.get_or_insert_with(|| (String::new(), preview(&data[fault.at..])));
            inner_path.insert_str(0, path.path());
            fault.at = at;
            fault.misfits.clear();
        })
    }

    pub(super) fn misfits(&self) -> &[Misfit] {
        self.0.as_ref().map_or(&[], |fault| &fault.misfits)
    }

    pub(super) fn with(self, more: &[Misfit]) -> Self {
        self.change(|Fault { misfits, .. }| {
            for misfit in more {
                if misfits.len() < MAX_MISFITS && !misfits.contains(misfit) {
                    misfits.push(*misfit);
                }
            }
        })
    }

    /// Keeps the alternative with less against it, or else the one that got further.
    pub(super) fn or_alternative(&mut self, other: Self, literals: &Literals) {
        let Some(other) = other.0 else { return };
        // An item of another sort altogether has no misfits, and still says the least.
        let rank = |fault: &Fault| (fault.progress == 0, literals.against(&fault.misfits));
        match self.0.as_ref().map(|own| rank(own).cmp(&rank(&other))) {
            Some(Ordering::Less) => {}
            Some(Ordering::Equal) => self.or_fault(other),
            _ => self.0 = Some(other),
        }
    }

    /// Keeps whichever got further. If both lack something at one place, either would have done.
    pub(super) fn or(&mut self, other: Self) {
        if let Some(other) = other.0 {
            self.or_fault(other);
        }
    }

    #[cold]
    fn or_fault(&mut self, other: Rc<Fault>) {
        match &mut self.0 {
            Some(own) if own.progress > other.progress => {}
            Some(own) if own.progress == other.progress => {
                if (own.at, &own.cause, &own.decoded) == (other.at, &other.cause, &other.decoded) {
                    let wanted = &mut Rc::make_mut(own).wanted;
                    for new in &other.wanted {
                        if wanted.len() <= MAX_LISTED && wanted.iter().all(|old| old.id != new.id) {
                            wanted.push(*new);
                        }
                    }
                }
            }
            own => *own = Some(other),
        }
    }

    pub(super) fn into_error(self, rules: &Rules, program: &Program, data: &[u8]) -> Error {
        let root = program.root;
        let fault =
            self.0.unwrap_or_else(|| Fault::new(root.span, 0, Cause::OtherItem, vec![root]));
        let found = match &fault.decoded {
            None => preview(&data[fault.at..]),
            Some((path, item)) if path.is_empty() => format!("{item}, decoded from the string"),
            Some((path, item)) => format!("{item} in {path}, decoded from the string"),
        };
        let wanted = list(&fault.wanted, rules, program);
        let cause = match &fault.cause {
            Cause::OtherItem => format!("expected {wanted}, found {found}"),
            Cause::MissingElement => {
                format!("expected {wanted}, found the end of the array {found}")
            }
            Cause::MissingKey => {
                format!("expected the key {wanted}, found it missing from {found}")
            }
            Cause::ExtraElement => format!("expected the end of the array, found {found}"),
            Cause::ExtraKey => format!("found the unexpected key {found}"),
            Cause::DuplicateKey => format!("expected each key once, found a second {found}"),
            Cause::Content(profile, error) => {
                let rules =
                    profile.map_or("CBOR", |it| if it == Profile::Cde { "CDE" } else { "dCBOR" });
                format!("expected {rules} in the byte string, but {error}")
            }
        };
        let (rule, line) = (rules.name_at(fault.span.start), rules.source.line(fault.span.start));
        let note = match fault.is_about_anchor(program, data) {
            true => format!(" ({ANCHORS})"),
            false => String::new(),
        };
        Error::new(ErrorKind::SchemaMismatch, format_args!("rule {rule} ({line}): {cause}{note}"))
            .or_at(fault.at)
    }
}

impl Fault {
    #[cold]
    fn new(span: Span, at: usize, cause: Cause, wanted: Vec<Use>) -> Rc<Self> {
        Rc::new(Self { progress: 0, at, span, cause, wanted, decoded: None, misfits: Vec::new() })
    }

    fn is_about_anchor(&self, program: &Program, data: &[u8]) -> bool {
        let is_text = head::major(data[self.at]) == TEXT;
        match self.cause {
            Cause::OtherItem if is_text => program.has_anchor(self.wanted.clone()),
            Cause::MissingKey => program.has_anchor(self.wanted.clone()),
            Cause::ExtraKey if is_text => {
                let group = program.groups.iter().position(|group| group.span == self.span);
                let members = group.into_iter().flat_map(|group| program.members(group));
                program.has_anchor(members.map(|member| member.key).collect())
            }
            _ => false,
        }
    }
}

fn list(wanted: &[Use], rules: &Rules, program: &Program) -> String {
    let source = &rules.source;
    let describe = |it: &Use| {
        let (text, defined) = (source.quote(it.span), program.types[it.id].span);
        let is_within = it.span.start <= defined.start && defined.end <= it.span.end;
        match source.quote(defined) {
            meaning if is_within || meaning == text || source.is_prelude(defined.start) => text,
            meaning if wanted.len() > 1 => format!("{text} = {meaning}"),
            meaning => format!("{text} = {meaning} ({})", source.line(defined.start)),
        }
    };
    let mut listed: Vec<String> = Vec::new();
    for text in wanted.iter().take(MAX_LISTED).map(describe) {
        if !listed.contains(&text) {
            listed.push(text);
        }
    }
    listed.extend((wanted.len() > MAX_LISTED).then(|| "others".into()));
    listed.join(" or ")
}
