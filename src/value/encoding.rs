//! A value as its encoding shows it, which is what `Eq`, `Ord`, `Hash` and `Display` go by.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt::{self, Display};
use core::hash::{Hash, Hasher};

use super::Value;
use crate::diag;
use crate::wire::float;
use crate::wire::head::{ARRAY, BYTES, FALSE, Head, MAP, NULL, SIMPLE, TAG, TEXT, TRUE};
use crate::wire::integer::Integer;
use crate::wire::notation::Printer;
use crate::wire::profile::Profile;

/// What follows a head. The derived order is that of the bytes, between values with equal heads.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Content<'a> {
    Bytes(&'a [u8]),
    Items(&'a [Value]),
    Entries(&'a [(Value, Value)]),
}

impl Value {
    pub(super) fn bignum(value: Integer) -> Self {
        let (tag, digits) = value.bignum();
        Self::Tag(tag, Box::new(Self::Bytes(digits)))
    }

    /// Calls `f` with the head and the content, where `integers` decides which ones are bignums.
    fn with_parts<R>(&self, integers: Profile, f: impl FnOnce(Head, Content<'_>) -> R) -> R {
        let sized = |major: u8, len: usize| Head::new(major, len as u64);
        let none = Content::Bytes(&[]);
        let (head, content) = match self {
            Self::Null => (Head::simple(NULL), none),
            Self::Bool(value) => (Head::simple(if *value { TRUE } else { FALSE }), none),
            Self::Simple(number) => (Head::new(SIMPLE, (*number).into()), none),
            Self::Integer(value) => match Integer::from(*value).plain(integers) {
                Some(head) => (head, none),
                None => return Self::bignum((*value).into()).with_parts(integers, f),
            },
            Self::Float(value) => (float::encode(*value, Profile::Cde), none),
            Self::Bytes(bytes) => (sized(BYTES, bytes.len()), Content::Bytes(bytes)),
            Self::Text(text) => (sized(TEXT, text.len()), Content::Bytes(text.as_bytes())),
            Self::Array(items) => (sized(ARRAY, items.len()), Content::Items(items)),
            Self::Map(map) => (sized(MAP, map.len()), Content::Entries(&map.entries)),
            Self::Tag(number, content) => {
                (Head::new(TAG, *number), Content::Items(core::slice::from_ref(content)))
            }
        };
        f(head, content)
    }

    /// The value as it is, whether or not a profile allows it. For a value that was read from a buffer,
    /// these are the bytes that filled the buffer.
    pub(crate) fn verbatim(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        bytes
    }

    fn write(&self, out: &mut Vec<u8>) {
        self.with_parts(Profile::Cde, |head, content| {
            head.write(out);
            match content {
                Content::Bytes(bytes) => out.extend_from_slice(bytes),
                Content::Items(items) => items.iter().for_each(|item| item.write(out)),
                Content::Entries(entries) => entries.iter().for_each(|(key, value)| {
                    key.write(out);
                    value.write(out);
                }),
            }
        });
    }
}

impl Ord for Value {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // Most keys are text.
        if let (Self::Text(a), Self::Text(b)) = (self, other) {
            return (a.len(), a).cmp(&(b.len(), b));
        }
        self.with_parts(Profile::Dcbor, |head, content| {
            other.with_parts(Profile::Dcbor, |other_head, other_content| {
                head.cmp(&other_head).then_with(|| content.cmp(&other_content))
            })
        })
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.with_parts(Profile::Dcbor, |head, content| (head, content).hash(state));
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let printer = if f.alternate() { Printer::indented() } else { Printer::default() };
        match diag::print(printer, &self.verbatim(), usize::MAX) {
            Ok(text) => f.write_str(&text),
            // `Simple(24)` to `Simple(31)` have no encoding, and so no notation.
            Err(_) => write!(f, "{self:?}"),
        }
    }
}
