//! Where two values differ, and what the user can do about it.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::adapters::snapshot::{Compound, Shape, Snapshot};
use crate::bridge::marker::Marker;
use crate::error::{Error, ErrorKind, escape::brief};
use crate::options::Options;
use crate::value::{self, Value};
use crate::wire::nfc;
use crate::wire::path::key_segment;
use crate::wire::profile::Profile;

/// Stands for a time whose fraction has been rounded.
const ROUNDED_TIME: &str = "a time that `Epoch` has rounded";

pub(super) fn not_equal_to_itself(snapshot: &Snapshot) -> Error {
    fn path_to_nan(value: &Value) -> Option<String> {
        match value {
            Value::Float(number) => number.is_nan().then(String::new),
            _ => parts(value)
                .find_map(|(step, part)| path_to_nan(part).map(|rest| step.path() + &rest)),
        }
    }
    let path = path_to_nan(&shown(snapshot));
    let cause = if path.is_some() { "it holds a NaN" } else { "it may hold a NaN" };
    let message = format!(
        "the value is not equal to itself, as {cause}, so it cannot be compared with what is read \
         back; check a value without NaN"
    );
    error(&message, &path.unwrap_or_default())
}

pub(super) fn reads_back_different(original: &Snapshot, again: &Snapshot) -> Error {
    let (original, again) = (shown(original), shown(again));
    let (path, old, new) = locate(&original, &again);
    let cause = match (old, new) {
        _ if old == new => "the difference is not in what it serializes, so look for a skipped field, \
                            a flattened `Option`, or untagged variants that look alike"
            .into(),
        (Value::Text(text), _) if text == ROUNDED_TIME => {
            "`Epoch` writes a time as a double, so its fraction of a second was rounded; truncate the \
             time to whole milliseconds, or use `dcbor::tags::DateTime`, which keeps nanoseconds"
                .into()
        }
        (Value::Text(text), Value::Text(_)) if !nfc::is_nfc(text) => {
            "text is normalized to NFC; normalize it first, or use the CDE profile".into()
        }
        (Value::Float(_), Value::Integer(_)) => format!(
            "{old} is written as an integer and read as {new}; use a tagged enum, or the CDE profile"
        ),
        _ => format!(
            "{} is read as {}; look for a field that is skipped in one direction only, or use \
             `#[serde(with = \"dcbor::buffered\")]` if serde buffers the field",
            brief(old),
            brief(new)
        ),
    };
    error(&format!("the value reads back different: {cause}"), &path)
}

pub(super) fn equal_but_other_bytes(one: &Snapshot, other: &Snapshot) -> Error {
    let (one, other) = (shown(one), shown(other));
    let (path, one, other) = locate(&one, &other);
    let cause = match one {
        Value::Array(_) => "the order of these elements is random; sort them with \
                            `#[serde(with = \"dcbor::set\")]` or `dcbor::Set`"
            .into(),
        _ => format!(
            "one has {} and the other has {}; make `Serialize` agree with `PartialEq`",
            brief(one),
            brief(other)
        ),
    };
    error(&format!("equal values get different bytes: {cause}"), &path)
}

fn error(message: &str, path: &str) -> Error {
    Error::new(ErrorKind::NotDeterministic, message).inside(path)
}

/// The value with nothing reduced or normalized, and with what the encoding hides made visible.
fn shown(snapshot: &Snapshot) -> Value {
    fn reveal(snapshot: &Snapshot) -> Snapshot {
        match snapshot {
            Snapshot::Newtype(name, _) if *name == Marker::RoundedTime.name() => {
                Snapshot::Text(ROUNDED_TIME.into())
            }
            Snapshot::Compound(compound @ Compound { shape, parts, .. }) => {
                match (shape, &parts[..]) {
                    (Shape::Struct(name), [(_, Snapshot::Newtype(_, embedded))])
                        if matches!(
                            Marker::named(name),
                            Some(Marker::Embedded(_) | Marker::EmbeddedInForce)
                        ) =>
                    {
                        reveal(embedded)
                    }
                    _ => {
                        let parts =
                            parts.iter().map(|(name, part)| (*name, reveal(part))).collect();
                        Snapshot::Compound(Compound { parts, ..*compound })
                    }
                }
            }
            _ => snapshot.map_inner(reveal),
        }
    }
    let options = Options::new().opaque_bignums(true).at_any_depth().trust_hidden_order(true);
    value::to_value(&reveal(snapshot), options.profile(Profile::Cde))
        .or_else(|_| value::to_value(snapshot, options))
        .unwrap_or_default()
}

#[derive(PartialEq)]
enum Step<'a> {
    Index(usize),
    Key(&'a Value),
    Tag(u64),
}

impl Step<'_> {
    fn path(&self) -> String {
        match self {
            Self::Index(index) => format!("[{index}]"),
            Self::Key(key) => key_segment(&key.verbatim()),
            Self::Tag(_) => String::new(),
        }
    }
}

fn parts(value: &Value) -> impl Iterator<Item = (Step<'_>, &Value)> {
    let elements = value.as_array().into_iter().flatten().enumerate();
    let entries = value.as_map().into_iter().flatten();
    (elements.map(|(index, element)| (Step::Index(index), element)))
        .chain(entries.map(|(key, value)| (Step::Key(key), value)))
        .chain(value.as_tag().map(|(number, content)| (Step::Tag(number), content)))
}

/// The innermost place where `a` and `b` differ. A difference of content goes before one of order.
fn locate<'a>(mut a: &'a Value, mut b: &'a Value) -> (String, &'a Value, &'a Value) {
    let is_alike = |a: &Value, b: &Value| a == b || sorted(a) == sorted(b);
    let mut path = String::new();
    while parts(a).map(|(step, _)| step).eq(parts(b).map(|(step, _)| step)) {
        let pairs = || parts(a).zip(parts(b)).map(|((step, a), (_, b))| (step, a, b));
        let next = match pairs().find(|(_, a, b)| !is_alike(a, b)) {
            Some(_) if is_alike(a, b) => None,
            Some(unlike) => Some(unlike),
            None => pairs().find(|(_, a, b)| a != b),
        };
        let Some((step, inner_a, inner_b)) = next else { break };
        path += &step.path();
        (a, b) = (inner_a, inner_b);
    }
    (path, a, b)
}

/// The value with the elements of each array in order.
fn sorted(value: &Value) -> Value {
    match value {
        Value::Array(elements) => {
            let mut elements: Vec<_> = elements.iter().map(sorted).collect();
            elements.sort_unstable();
            Value::Array(elements)
        }
        Value::Map(map) => Value::Map(map.iter().map(|(k, v)| (sorted(k), sorted(v))).collect()),
        Value::Tag(number, content) => Value::Tag(*number, sorted(content).into()),
        _ => value.clone(),
    }
}
