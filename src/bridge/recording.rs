//! A buffer like serde's, which an adapter can look into before it hands the content on.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::signal::Signal;
use super::transient::Loans;
use super::{foreign, link, marker};
use crate::options::Options;
use crate::wire::float;
use crate::wire::head::{
    self, ARRAY, BYTES, FALSE, MAP, NEGATIVE, NULL, SIMPLE, TAG, TEXT, TRUE, UNSIGNED,
};
use crate::wire::integer::{self, Integer};
use crate::wire::profile::Profile;

/// One variant for each way in which this crate's deserializer calls a buffer's visitor.
#[derive(Clone)]
pub(crate) enum Recording<'de> {
    Unit,
    Bool(bool),
    U8(u8),
    U64(u64),
    I64(i64),
    F64(f64),
    Text(Cow<'de, str>),
    Bytes(Cow<'de, [u8]>),
    Some(Box<Self>),
    Newtype(Box<Self>),
    /// The content of tag 42, which an enclosing `Links` has shown as a link.
    Link(Box<Self>),
    Seq(Vec<Self>),
    Map(Vec<(Self, Self)>),
}

impl<'de> Recording<'de> {
    /// A tag in the form that the deserializer gives it.
    pub(crate) fn tag(number: u64, content: Self) -> Self {
        let signal = Self::Some(Self::Some(Self::U64(number).into()).into());
        Self::Seq(alloc::vec![Self::Newtype(signal.into()), content])
    }

    fn link(cid: &[u8]) -> Self {
        Self::Link(Self::Bytes(link::content(cid).into()).into())
    }

    /// Returns the signal that this stands for, also after a type has removed some of its layers.
    fn as_signal(&self) -> Option<Signal> {
        let (Self::Newtype(inner) | Self::Some(inner)) = self else { return None };
        match **inner {
            Self::U64(number) => Some(Signal::Tag(number)),
            Self::F64(number) => Some(Signal::FaultyTag(number as u64)),
            Self::U8(number) => Some(Signal::Simple(number)),
            Self::I64(argument) => Some(Signal::Negative(argument)),
            _ => inner.as_signal(),
        }
    }

    /// Returns the number and the content, if this is a tag.
    pub(crate) fn as_tag(&self) -> Option<(u64, &Self)> {
        match self {
            Self::Link(content) => Some((link::TAG, content)),
            Self::Seq(parts) => match &parts[..] {
                [start @ Self::Newtype(_), content] => match start.as_signal()? {
                    Signal::Tag(number) | Signal::FaultyTag(number) => Some((number, content)),
                    _ => None,
                },
                _ => None,
            },
            _ => None,
        }
    }

    /// Iterates over the items directly inside this one.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Self> {
        let (elements, entries) = match self {
            Self::Some(inner) | Self::Newtype(inner) | Self::Link(inner) => {
                (core::slice::from_ref(&**inner), &[][..])
            }
            Self::Seq(elements) => (&elements[..], &[][..]),
            Self::Map(entries) => (&[][..], &entries[..]),
            _ => (&[][..], &[][..]),
        };
        elements.iter().chain(entries.iter().flat_map(|(key, value)| [key, value]))
    }

    /// Whether an enclosing `Links` has left a link anywhere in this item.
    pub(crate) fn has_link(&self) -> bool {
        matches!(self, Self::Link(_)) || self.parts().any(Self::has_link)
    }

    /// Returns the options under which this item is checked again. The buffer does not keep those of the decoder,
    /// but a bignum that they did not allow has been signalled as faulty.
    pub(crate) fn options(&self) -> Options {
        Options::new().opaque_bignums(!self.has_faulty_bignum())
    }

    fn has_faulty_bignum(&self) -> bool {
        matches!(self.as_signal(), Some(Signal::FaultyTag(number)) if integer::is_bignum(number))
            || self.parts().any(Self::has_faulty_bignum)
    }

    /// Encodes the item with the shortest heads, and with its keys in the order in which they came. After a
    /// strict read, these are the bytes that filled the buffer.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes, &mut |_, _| {});
        bytes
    }

    /// Works like `to_bytes`, and also tells where the strings are that the item borrows.
    pub(crate) fn to_bytes_with_loans(&self) -> (Vec<u8>, Loans<'de>) {
        let (mut bytes, mut loans) = (Vec::new(), Vec::new());
        self.write(&mut bytes, &mut |end, string| loans.push((end - string.len(), string)));
        bytes.shrink_to_fit();
        loans.iter_mut().for_each(|(start, _)| *start += bytes.as_ptr().addr());
        loans.shrink_to_fit();
        (bytes, Loans(loans))
    }

    /// Appends the item, and gives each borrowed string to `lend`, with the offset at which it ends.
    fn write(&self, out: &mut Vec<u8>, lend: &mut impl FnMut(usize, &'de [u8])) {
        if let Some((number, content)) = self.as_tag() {
            head::write(out, TAG, number);
            return content.write(out, lend);
        }
        match (self, self.as_signal()) {
            (_, Some(Signal::Simple(number))) => return head::write(out, SIMPLE, number.into()),
            (_, Some(Signal::Negative(argument))) => {
                return head::write(out, NEGATIVE, argument as u64);
            }
            (Self::Unit, _) => out.push(NULL),
            (Self::Bool(value), _) => out.push(if *value { TRUE } else { FALSE }),
            (Self::U8(value), _) => head::write(out, UNSIGNED, (*value).into()),
            (Self::U64(value), _) => head::write(out, UNSIGNED, *value),
            (Self::I64(value), _) => Integer::from(i128::from(*value)).write(out, Profile::Cde),
            (Self::F64(value), _) => float::encode(*value, Profile::Cde).write(out),
            (Self::Text(text), _) => head::write_string(out, TEXT, text.as_bytes()),
            (Self::Bytes(bytes), _) => head::write_string(out, BYTES, bytes),
            (Self::Seq(elements), _) => head::write(out, ARRAY, elements.len() as u64),
            (Self::Map(entries), _) => head::write(out, MAP, entries.len() as u64),
            (Self::Some(_) | Self::Newtype(_) | Self::Link(_), _) => {}
        }
        match *self {
            Self::Text(Cow::Borrowed(text)) => lend(out.len(), text.as_bytes()),
            Self::Bytes(Cow::Borrowed(bytes)) => lend(out.len(), bytes),
            _ => self.parts().for_each(|part| part.write(out, lend)),
        }
    }

    /// Fails if a key of this map stands in for another.
    pub(crate) fn require_own_keys<E: Error>(&self) -> Result<(), E> {
        let is_disguised =
            |key: &Self| matches!(key, Self::Bytes(key) if **key == *marker::OTHER_KEY);
        if self.parts().any(is_disguised) { Err(E::custom(marker::DISGUISED_KEY)) } else { Ok(()) }
    }
}

impl<'de> Deserialize<'de> for Recording<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Recorder)
    }
}

struct Recorder;

impl<'de> Visitor<'de> for Recorder {
    type Value = Recording<'de>;

    expecting!("any CBOR item");

    visit! {
        fn visit_unit(self) => Ok(Recording::Unit);
        fn visit_none(self) => Ok(Recording::Unit);
        fn visit_bool(self, value: bool) => Ok(Recording::Bool(value));
        fn visit_u8(self, value: u8) => Ok(Recording::U8(value));
        fn visit_u64(self, value: u64) => Ok(Recording::U64(value));
        fn visit_i64(self, value: i64) => Ok(Recording::I64(value));
        fn visit_f64(self, value: f64) => Ok(Recording::F64(value));
        fn visit_borrowed_str(self, text: &'de str) => Ok(Recording::Text(text.into()));
        fn visit_str(self, text: &str) => Ok(Recording::Text(Cow::Owned(text.into())));
        fn visit_borrowed_bytes(self, bytes: &'de [u8]) => Ok(Recording::Bytes(bytes.into()));
        fn visit_bytes(self, bytes: &[u8]) => Ok(Recording::Bytes(Cow::Owned(bytes.into())));
    }

    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<Self::Value, D::Error> {
        Box::deserialize(content).map(Recording::Some)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Self::Value, D::Error> {
        Ok(match Recording::deserialize(inner)? {
            link @ Recording::Link(_) => link,
            Recording::Bytes(cid) if foreign::is_signal::<D::Error>() && link::is_one_cid(&cid) => {
                Recording::link(&cid)
            }
            other => Recording::Newtype(other.into()),
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        let elements = collect(|| seq.next_element())?;
        let byte = |element: &Recording<'_>| {
            if let Recording::U8(byte) = *element { Some(byte) } else { None }
        };
        let cid = elements.iter().map(byte).collect::<Option<Vec<u8>>>();
        Ok(match cid.filter(|cid| foreign::is_ours::<A::Error>() && link::is_one_cid(cid)) {
            Some(cid) => Recording::link(&cid),
            None => Recording::Seq(elements),
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        collect(|| map.next_entry()).map(Recording::Map)
    }
}

/// Collects without spare capacity, of which a short list would have several times its size.
fn collect<T, E>(mut next: impl FnMut() -> Result<Option<T>, E>) -> Result<Vec<T>, E> {
    let mut parts = core::iter::from_fn(|| next().transpose()).collect::<Result<Vec<T>, E>>()?;
    parts.shrink_to_fit();
    Ok(parts)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_recording_is_known_by_its_name() {
        assert!(foreign::is_buffer::<Recording<'_>>());
    }
}
