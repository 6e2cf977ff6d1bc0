//! Deserializing a `Value`.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor,
};

use super::{Map, Value};
use crate::bridge::json::Number;
use crate::bridge::object::{self, TAG_FIELDS};
use crate::bridge::signal::{Received, Signal};
use crate::bridge::{foreign, link, marker};
use crate::error::ErrorKind;
use crate::wire::float;
use crate::wire::integer::{self, Integer};

/// The most that is allocated on a size hint alone, as other formats' hints can be anything.
const TRUSTED_LEN: usize = 1 << 14;

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ValueVisitor::default().deserialize(deserializer)
    }
}

impl<'de> Deserialize<'de> for Map {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(MapVisitor)
    }
}

#[derive(Default)]
struct Notes {
    /// The number of a tag, which is shown as the first element of a sequence.
    tag: Option<u64>,
    /// Whether a key shows that its map came from CBOR after all.
    is_cbor: bool,
    /// Whether the first element of a sequence came as a `u8`, as the bytes of a link do in a buffer.
    may_be_link: bool,
}

#[derive(Default)]
struct ValueVisitor<'a> {
    /// Given where an item can decide what its array or map stands for.
    notes: Option<&'a mut Notes>,
    /// Whether the format shows a tag as an explicit object.
    is_foreign: bool,
}

impl<'de> DeserializeSeed<'de> for ValueVisitor<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        let is_foreign = !foreign::may_be_ours(&deserializer);
        deserializer.deserialize_any(Self { is_foreign, ..self })
    }
}

impl<'de> Visitor<'de> for ValueVisitor<'_> {
    type Value = Value;

    expecting!("any CBOR item");

    visit! {
        fn visit_unit(self) => Ok(Value::Null);
        fn visit_none(self) => Ok(Value::Null);
        fn visit_bool(self, value: bool) => Ok(value.into());
        fn visit_i64(self, value: i64) => Ok(value.into());
        fn visit_u64(self, value: u64) => Ok(value.into());
        fn visit_i128(self, value: i128) => Ok(value.into());
        fn visit_u128(self, value: u128) => Ok(value.into());
        fn visit_f32(self, value: f32) => Ok(Value::Float(float::widen(value)));
        fn visit_f64(self, value: f64) => Ok(Value::Float(value));
        fn visit_str(self, text: &str) => Ok(Value::Text(text.into()));
        fn visit_string(self, text: String) => Ok(Value::Text(text));
        fn visit_bytes(self, bytes: &[u8]) => Ok(Value::Bytes(bytes.into()));
        fn visit_byte_buf(self, bytes: Vec<u8>) => Ok(Value::Bytes(bytes));
    }

    fn visit_borrowed_str<E: Error>(self, text: &'de str) -> Result<Value, E> {
        if let Some(notes) = self.notes {
            notes.is_cbor |= object::is_branded(text);
        }
        Ok(Value::Text(text.into()))
    }

    fn visit_u8<E: Error>(self, value: u8) -> Result<Value, E> {
        if let Some(notes) = self.notes {
            notes.may_be_link = foreign::is_ours::<E>();
        }
        Ok(value.into())
    }

    /// A signal comes this way if a newtype struct has taken off its outer layer in serde's buffer.
    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<Value, D::Error> {
        self.visit_newtype_struct(content)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, content: D) -> Result<Value, D::Error> {
        if !foreign::is_signal::<D::Error>() {
            return Value::deserialize(content);
        }
        let signal = match Received::deserialize(content)? {
            Received::Signal(signal) => signal,
            Received::Link(cid) => return Ok(link_to(&cid)),
        };
        match (signal, self.notes) {
            (Signal::Simple(number), _) => Ok(Value::Simple(number)),
            (Signal::Negative(argument), _) => Ok(Value::Integer(!i128::from(argument as u64))),
            (Signal::FaultyTag(number), _) if !integer::is_bignum(number) => {
                Err(Error::custom(ErrorKind::OrderDependentTag))
            }
            (Signal::Tag(number) | Signal::FaultyTag(number), Some(notes)) => {
                notes.tag = Some(number);
                Ok(Value::Null)
            }
            (_, None) => Err(Error::invalid_type(Unexpected::Other("tag"), &"an array")),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Value, A::Error> {
        let mut notes = Notes::default();
        let mut next = seq.next_element_seed(ValueVisitor { notes: Some(&mut notes), ..self })?;
        if let Some(number) = notes.tag {
            let content = seq.next_element()?.ok_or_else(|| Error::invalid_length(1, &"a tag"))?;
            return Ok(Value::Tag(number, Box::new(content)));
        }
        let mut items = Vec::new();
        while let Some(item) = next {
            push(&mut items, item, || seq.size_hint());
            next = seq.next_element()?;
        }
        let bytes = items.iter().map(|item| u8::try_from(item.as_u64()?).ok());
        let cid = notes.may_be_link.then(|| bytes.collect::<Option<Vec<u8>>>()).flatten();
        Ok(cid.filter(|cid| link::is_one_cid(cid)).map_or(Value::Array(items), |cid| link_to(&cid)))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        if !self.is_foreign {
            return MapVisitor.visit_map(access).map(Value::Map);
        }
        let mut notes = Notes::default();
        let map = entries(&mut access, |access| {
            access.next_key_seed(ValueVisitor { notes: Some(&mut notes), is_foreign: true })
        })?;
        if notes.is_cbor { Ok(Value::Map(map)) } else { from_object(map) }
    }
}

fn link_to(cid: &[u8]) -> Value {
    Value::Tag(link::TAG, Box::new(Value::Bytes(link::content(cid))))
}

/// What an object of another format stands for.
fn from_object<E: Error>(mut map: Map) -> Result<Value, E> {
    if let (1, Some(Value::Text(digits))) = (map.len(), map.get(foreign::JSON_NUMBER)) {
        return Ok(match Number::parse(digits)? {
            Number::Unsigned(value) => value.into(),
            Number::Negative(value) => value.into(),
            Number::Float(value) => Value::Float(value),
            Number::Big(tag, digits) => {
                match Integer::of_bignum(tag, &digits).and_then(Integer::to_i128) {
                    Some(value) => value.into(),
                    None => Value::Tag(tag, Box::new(Value::Bytes(digits))),
                }
            }
        });
    }
    let number = map.get(TAG_FIELDS[0]).and_then(Value::as_u64).filter(|_| map.len() == 2);
    Ok(match number.and_then(|number| Some((number, map.remove(TAG_FIELDS[1])?))) {
        Some((number, content)) => Value::Tag(number, Box::new(content)),
        None => Value::Map(map),
    })
}

struct MapVisitor;

impl<'de> Visitor<'de> for MapVisitor {
    type Value = Map;

    expecting!("a map");

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Map, A::Error> {
        entries(&mut access, A::next_key)
    }
}

fn entries<'de, A: MapAccess<'de>>(
    access: &mut A,
    mut next_key: impl FnMut(&mut A) -> Result<Option<Value>, A::Error>,
) -> Result<Map, A::Error> {
    let mut entries = Vec::new();
    while let Some(key) = next_key(access)? {
        if key.as_bytes() == Some(marker::OTHER_KEY) && foreign::is_buffer::<A>() {
            return Err(Error::custom(marker::DISGUISED_KEY));
        }
        let entry = (key, access.next_value()?);
        push(&mut entries, entry, || access.size_hint());
    }
    Map::from_unique(entries).map_err(|key| Error::custom(format_args!("duplicate map key {key}")))
}

/// Pushes `item`, and grows `items` no further than what is still `to_come` needs.
fn push<T>(items: &mut Vec<T>, item: T, to_come: impl FnOnce() -> Option<usize>) {
    if let Some(to_come) = (items.len() == items.capacity()).then(to_come).flatten() {
        items.reserve_exact(1 + to_come.min(items.len().max(TRUSTED_LEN)));
    }
    items.push(item);
}

#[cfg(test)]
mod tests {
    use core::marker::PhantomData;

    use super::*;
    use crate::bridge::hints;

    #[test]
    fn a_value_is_known_by_its_name() {
        assert!(foreign::takes_signals::<Value>() && hints::takes_text::<PhantomData<Value>>());
        assert!(foreign::is_value::<Value>() && foreign::is_value::<Map>());
    }
}
