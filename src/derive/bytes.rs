//! `#[dcbor(bytes)]`. Generated code puts a codec together from the type of the field: [`Each`] and [`Fixed`] for a list, [`Maybe`] for
//! an `Option`, and for the rest whatever [`Pick`] finds.
//!
//! Other formats see the form that serde gives the type. It has none for an array of more than 32 bytes, which is a
//! byte string there too.

use core::marker::PhantomData;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, SeqAccess, Unexpected, Visitor};
use serde::ser::{Serialize, SerializeSeq, SerializeTuple, Serializer};

use crate::bridge::marker::{Marked, Marker, Order};
use crate::bridge::{collections, foreign};

/// Serde implements its traits for arrays up to this length.
const LONGEST_ARRAY: usize = 32;

pub trait WriteBytes<T: ?Sized>: Copy {
    fn write<S: Serializer>(self, value: &T, serializer: S) -> Result<S::Ok, S::Error>;
}

pub trait ReadBytes<'de, T>: Copy {
    fn read<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error>;
}

/// A value with its codec.
pub struct Bytes<'a, C, T: ?Sized>(pub C, pub &'a T);

impl<C: WriteBytes<T>, T: ?Sized> Serialize for Bytes<'_, C, T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(self.1, serializer)
    }
}

/// A codec as the seed or the visitor for a `T`.
struct Reading<C, T>(C, PhantomData<T>);

impl<'de, C: ReadBytes<'de, T>, T> DeserializeSeed<'de> for Reading<C, T> {
    type Value = T;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        self.0.read(deserializer)
    }
}

/// Chooses the codec for a `T` that is no list and no `Option` as it is spelled, and so may be an alias.
///
/// `(&&&Pick::<T>::new()).writer()` finds the first of these traits that applies, as each is implemented for fewer
/// references than the one before it.
pub struct Pick<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Pick<T> {
    #[expect(clippy::new_without_default, reason = "generated code has no use for it")]
    pub const fn new() -> Self {
        Self(PhantomData)
    }

    pub const fn of(_: PhantomData<T>) -> Self {
        Self(PhantomData)
    }
}

macro_rules! picks {
    ($($name:ident::$method:ident => $codec:ident for $([$($generics:tt)*] $type:ty),*;)*) => {$(
        pub trait $name {
            fn $method(&self) -> $codec {
                $codec
            }
        }

        $(impl<$($generics)*> $name for $type {})*
    )*};
}

picks! {
    WriteArrayOfBytes::writer => Array for [const N: usize] &&Pick<[u8; N]>;
    ReadArrayOfBytes::reader => Array for [const N: usize] &&Pick<[u8; N]>;
    WriteKnown::writer => Known for [T: serde_bytes::Serialize + ?Sized] &Pick<T>;
    ReadKnown::reader => Known for ['de, T: serde_bytes::Deserialize<'de>] &Pick<T>;
    WriteOther::writer => Contiguous for [T: ?Sized] Pick<T>;
    ReadOther::reader => Contiguous for [T] Pick<T>;
}

/// The codec of the types that serde_bytes knows.
#[derive(Clone, Copy)]
pub struct Known;

impl<T: serde_bytes::Serialize + ?Sized> WriteBytes<T> for Known {
    #[inline]
    fn write<S: Serializer>(self, value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        value.serialize(serializer)
    }
}

impl<'de, T: serde_bytes::Deserialize<'de>> ReadBytes<'de, T> for Known {
    #[inline]
    fn read<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        if !(foreign::is_buffer::<D>() && foreign::may_be_our_buffer::<D>()) {
            return T::deserialize(deserializer);
        }
        // A buffer would also hand over text and arrays.
        #[cfg(feature = "alloc")]
        {
            use crate::bridge::recording::Recording;
            if let item @ (Recording::Bytes(_) | Recording::Unit) =
                Recording::deserialize(deserializer)?
            {
                return T::deserialize(item.replay(false));
            }
        }
        Err(de::Error::invalid_type(Unexpected::Other("another item"), &"a byte string"))
    }
}

/// The codec of `[u8; N]`.
#[derive(Clone, Copy)]
pub struct Array;

impl<const N: usize> WriteBytes<[u8; N]> for Array {
    #[inline]
    fn write<S: Serializer>(self, value: &[u8; N], serializer: S) -> Result<S::Ok, S::Error> {
        if N > LONGEST_ARRAY || foreign::writes_cbor(&serializer) {
            return serializer.serialize_bytes(value);
        }
        Fixed(Byte).write(value, serializer)
    }
}

impl<'de, const N: usize> ReadBytes<'de, [u8; N]> for Array {
    #[inline]
    fn read<D: Deserializer<'de>>(self, deserializer: D) -> Result<[u8; N], D::Error> {
        match N > LONGEST_ARRAY || foreign::holds_cbor(&deserializer) {
            true => Known.read(deserializer),
            false => Fixed(Byte).read(deserializer),
        }
    }
}

/// The codec of any other container of bytes, such as `heapless::Vec<u8, N>`.
#[derive(Clone, Copy)]
pub struct Contiguous;

impl<T: AsRef<[u8]> + Serialize + ?Sized> WriteBytes<T> for Contiguous {
    #[inline]
    fn write<S: Serializer>(self, value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        match foreign::writes_cbor(&serializer) {
            true => serializer.serialize_bytes(value.as_ref()),
            false => value.serialize(serializer),
        }
    }
}

impl<'de, T: for<'a> TryFrom<&'a [u8]> + Deserialize<'de>> ReadBytes<'de, T> for Contiguous {
    #[inline]
    fn read<D: Deserializer<'de>>(self, deserializer: D) -> Result<T, D::Error> {
        match foreign::holds_cbor(&deserializer) {
            true => deserializer.deserialize_bytes(Reading(self, PhantomData)),
            false => T::deserialize(deserializer),
        }
    }
}

impl<T: for<'a> TryFrom<&'a [u8]>> Visitor<'_> for Reading<Contiguous, T> {
    type Value = T;

    expecting!("a byte string that fits its container");

    visit! {
        #[inline]
        fn visit_bytes(self, bytes: &[u8]) => T::try_from(bytes).map_err(|_| E::invalid_length(bytes.len(), &self));
    }
}

/// The codec of an `Option`.
#[derive(Clone, Copy)]
pub struct Maybe<C>(pub C);

impl<C: WriteBytes<T>, T> WriteBytes<Option<T>> for Maybe<C> {
    #[inline]
    fn write<S: Serializer>(self, value: &Option<T>, serializer: S) -> Result<S::Ok, S::Error> {
        value.as_ref().map(|value| Bytes(self.0, value)).serialize(serializer)
    }
}

impl<'de, C: ReadBytes<'de, T>, T> ReadBytes<'de, Option<T>> for Maybe<C> {
    #[inline]
    fn read<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<T>, D::Error> {
        deserializer.deserialize_option(Reading(self, PhantomData))
    }
}

impl<'de, C: ReadBytes<'de, T>, T> Visitor<'de> for Reading<Maybe<C>, Option<T>> {
    type Value = Option<T>;

    expecting!("an optional byte string");

    visit! {
        fn visit_none(self) => Ok(None);
        fn visit_unit(self) => Ok(None);
    }

    #[inline]
    fn visit_some<D: Deserializer<'de>>(self, content: D) -> Result<Option<T>, D::Error> {
        self.0.0.read(content).map(Some)
    }
}

/// The codec of a list. It holds the codec of the elements, and how many of those the list has room for.
#[derive(Clone, Copy)]
pub struct Each<C>(pub C, pub usize);

struct Elements<'a, C, L>(C, &'a L);

impl<'a, C: WriteBytes<T>, T: 'a, L> Serialize for Elements<'a, C, L>
where
    &'a L: IntoIterator<Item = &'a T>,
{
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.1.into_iter().count()))?;
        self.1
            .into_iter()
            .try_for_each(|element| list.serialize_element(&Bytes(self.0, element)))?;
        list.end()
    }
}

impl<C: WriteBytes<T>, T, L: IntoIterator<Item = T>> WriteBytes<L> for Each<C>
where
    for<'a> &'a L: IntoIterator<Item = &'a T>,
{
    #[inline]
    fn write<S: Serializer>(self, list: &L, serializer: S) -> Result<S::Ok, S::Error> {
        match collections::order_of::<&L>() {
            Order::Kept => collections::serialize_in_order(Elements(self.0, list), serializer),
            order => Marked(Marker::Order(order), Elements(self.0, list)).serialize(serializer),
        }
    }
}

impl<'de, C: ReadBytes<'de, L::Item>, L: IntoIterator + FromIterator<L::Item>> ReadBytes<'de, L>
    for Each<C>
{
    #[inline]
    fn read<D: Deserializer<'de>>(self, deserializer: D) -> Result<L, D::Error> {
        deserializer.deserialize_seq(Reading(self, PhantomData))
    }
}

impl<'de, C: ReadBytes<'de, L::Item>, L: IntoIterator + FromIterator<L::Item>> Visitor<'de>
    for Reading<Each<C>, L>
{
    type Value = L;

    expecting!("a list of byte strings");

    /// The decoder reports the elements for which there is no room.
    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<L, A::Error> {
        let Each(codec, capacity) = self.0;
        core::iter::from_fn(|| elements.next_element_seed(Reading(codec, PhantomData)).transpose())
            .take(capacity)
            .collect()
    }
}

/// The codec of an array whose elements are not bytes.
#[derive(Clone, Copy)]
pub struct Fixed<C>(pub C);

impl<C: WriteBytes<T>, T, const N: usize> WriteBytes<[T; N]> for Fixed<C> {
    fn write<S: Serializer>(self, array: &[T; N], serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(N)?;
        array.iter().try_for_each(|element| tuple.serialize_element(&Bytes(self.0, element)))?;
        tuple.end()
    }
}

impl<'de, C: ReadBytes<'de, T>, T, const N: usize> ReadBytes<'de, [T; N]> for Fixed<C> {
    fn read<D: Deserializer<'de>>(self, deserializer: D) -> Result<[T; N], D::Error> {
        deserializer.deserialize_tuple(N, Reading(self, PhantomData))
    }
}

impl<'de, C: ReadBytes<'de, T>, T, const N: usize> Visitor<'de> for Reading<Fixed<C>, [T; N]> {
    type Value = [T; N];

    fn expecting(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "an array of length {N}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<[T; N], A::Error> {
        let mut array = [const { None }; N];
        for (index, slot) in array.iter_mut().enumerate() {
            let element = elements.next_element_seed(Reading(self.0.0, PhantomData))?;
            *slot = Some(element.ok_or_else(|| de::Error::invalid_length(index, &self))?);
        }
        Ok(array.map(|slot| slot.expect("the loop has filled each slot")))
    }
}

/// The codec of one byte as a number, for the tuple that other formats see in place of a short array.
#[derive(Clone, Copy)]
struct Byte;

impl WriteBytes<u8> for Byte {
    fn write<S: Serializer>(self, byte: &u8, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u8(*byte)
    }
}

impl<'de> ReadBytes<'de, u8> for Byte {
    fn read<D: Deserializer<'de>>(self, deserializer: D) -> Result<u8, D::Error> {
        u8::deserialize(deserializer)
    }
}
