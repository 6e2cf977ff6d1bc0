//! Writing the entries of a value into a map that is open already: for `flatten`, for `rest`, and beside the tag of an enum.
//!
//! The bytes are those of serde's derive. That buffers the fields of a variant, and so gives them their readable form.
//! Here the value is serialized a second time instead, as the content of the variant alone.

use serde::ser::{
    self, Impossible, Serialize, SerializeMap, SerializeStruct, SerializeStructVariant,
    SerializeTuple, SerializeTupleVariant, Serializer,
};

use super::guard::{self, Verdict};
use crate::bridge::key::Key;
use crate::bridge::marker::{Marked, Marker};
use crate::wire::profile::Profile;

type Name = &'static str;

/// Why a value is merged into a map.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Merging {
    /// `#[serde(flatten)]`.
    Flattened,
    /// `#[dcbor(rest)]`.
    Rest,
    /// The content of a variant beside serde's `tag`.
    Tag,
    /// The content of a variant beside a `variant_key`.
    VariantKey,
}

impl Merging {
    /// Serde's own serializers and deserializers for these places claim to be human-readable.
    #[inline]
    pub(super) fn is_human_readable(self) -> bool {
        matches!(self, Self::Flattened | Self::Tag)
    }

    /// Whether other fields may have entries in the map that the value does not know of.
    #[inline]
    pub(super) fn is_shared(self) -> bool {
        matches!(self, Self::Flattened | Self::Rest)
    }
}

/// Adds the entries of `value` to `map`. `is_taken` tells whether a key would be read back into another field.
#[inline]
pub fn merge<M: SerializeMap, T: Serialize + ?Sized>(
    map: &mut M,
    value: &T,
    merging: Merging,
    is_taken: impl Fn(Key<'_>) -> bool + Copy,
) -> Result<(), M::Error> {
    match value.serialize(Merge { map, merging, is_taken, is_empty: true })? {
        Merged::Nothing | Merged::Entries => Ok(()),
        Merged::Variant(name) => Merge { map, merging, is_taken, is_empty: true }
            .serialize_entry(name, &Marked(Marker::Readable, Content(value))),
    }
}

enum Merged {
    Nothing,
    Entries,
    /// The value is the tuple variant or the struct variant with this name, and has not been written yet.
    Variant(Name),
}

struct Merge<'a, M, F> {
    map: &'a mut M,
    merging: Merging,
    is_taken: F,
    is_empty: bool,
}

impl<M: SerializeMap, F> Merge<'_, M, F> {
    fn refuse<T>(self) -> Result<T, M::Error> {
        Err(ser::Error::custom(
            "only a struct, a map or an enum can be flattened, be a `rest`, or be the whole content of a variant \
             beside its tag: give this value a field of its own",
        ))
    }
}

impl<M: SerializeMap, F: Fn(Key<'_>) -> bool + Copy> Merge<'_, M, F> {
    fn one_entry(
        mut self,
        name: Name,
        value: &(impl Serialize + ?Sized),
    ) -> Result<Merged, M::Error> {
        self.serialize_entry(name, value).map(|()| Merged::Entries)
    }

    #[inline]
    fn finish(self) -> Result<Merged, M::Error> {
        Ok(if self.is_empty { Merged::Nothing } else { Merged::Entries })
    }

    /// Writes a key that would be read back into another field, so that the encoder refuses it with its path.
    #[cold]
    fn taken_key<K: Serialize + ?Sized>(
        &mut self,
        key: &K,
        verdict: Verdict,
    ) -> Result<(), M::Error> {
        if verdict == Verdict::TakenUnderDcbor {
            return self.map.serialize_key(&Marked(Marker::Only(Profile::Cde), key));
        }
        self.map.serialize_entry(key, &())?;
        self.map.serialize_key(key)
    }
}

impl<M: SerializeMap, F: Fn(Key<'_>) -> bool + Copy> Serializer for Merge<'_, M, F> {
    type Ok = Merged;
    type Error = M::Error;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeTupleVariant = Postponed<M::Error>;
    type SerializeStructVariant = Postponed<M::Error>;
    type SerializeSeq = Impossible<Merged, M::Error>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.merging.is_human_readable()
    }

    serialize! {
        fn serialize_map(self, _: Option<usize>) -> SerializeMap => Ok(self);
        fn serialize_struct(self, name: Name, _: usize) -> SerializeStruct =>
            if Marker::named(name).is_some() { self.refuse() } else { Ok(self) };
        fn serialize_unit(self) => Ok(Merged::Nothing);
        fn serialize_unit_struct(self, _: Name) => Ok(Merged::Nothing);
        fn serialize_none(self) => if self.merging.is_shared() { Ok(Merged::Nothing) } else { self.refuse() };
        fn serialize_unit_variant(self, _: Name, _: u32, name: Name) => self.one_entry(name, &());
        fn serialize_newtype_variant<T>(self, _: Name, _: u32, name: Name, value: &T) => self.one_entry(name, value);
        fn serialize_tuple_variant(self, _: Name, _: u32, name: Name, _: usize) -> SerializeTupleVariant =>
            Ok(Postponed(name, core::marker::PhantomData));
        fn serialize_struct_variant(self, _: Name, _: u32, name: Name, _: usize) -> SerializeStructVariant =>
            Ok(Postponed(name, core::marker::PhantomData));
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Merged, M::Error> {
        if !self.merging.is_shared() {
            return self.refuse();
        }
        match value.serialize(self)? {
            Merged::Nothing => Err(ser::Error::custom(
                "a flattened `Some` without any entry would be read back as `None`; make it `None`, or do not flatten it",
            )),
            merged => Ok(merged),
        }
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: Name,
        value: &T,
    ) -> Result<Merged, M::Error> {
        match Marker::named(name) {
            None | Some(Marker::Direct | Marker::MaybeTag) => value.serialize(self),
            Some(_) => self.refuse(),
        }
    }

    refuse!(integers);
    refuse!(floats and chars);
    refuse!(bytes);
    refuse!(sequences and text);
}

impl<M: SerializeMap, F: Fn(Key<'_>) -> bool + Copy> SerializeMap for Merge<'_, M, F> {
    type Ok = Merged;
    type Error = M::Error;

    #[inline]
    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<(), M::Error> {
        self.is_empty = false;
        match guard::judge(key, self.is_taken) {
            Verdict::Free | Verdict::NoKey => self.map.serialize_key(key),
            verdict => self.taken_key(key, verdict),
        }
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), M::Error> {
        self.map.serialize_value(value)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn serialize_entry<K, V>(&mut self, key: &K, value: &V) -> Result<(), M::Error>
    where
        K: Serialize + ?Sized,
        V: Serialize + ?Sized,
    {
        self.is_empty = false;
        match guard::judge(key, self.is_taken) {
            Verdict::Free | Verdict::NoKey => self.map.serialize_entry(key, value),
            verdict => self.taken_key(key, verdict).and_then(|()| self.map.serialize_value(value)),
        }
    }

    #[inline]
    fn end(self) -> Result<Merged, M::Error> {
        self.finish()
    }
}

impl<M: SerializeMap, F: Fn(Key<'_>) -> bool + Copy> SerializeStruct for Merge<'_, M, F> {
    type Ok = Merged;
    type Error = M::Error;

    /// The encoder never normalizes a name, so that needs no second look.
    #[cfg_attr(for_speed, inline(always))]
    fn serialize_field<T: Serialize + ?Sized>(
        &mut self,
        name: Name,
        value: &T,
    ) -> Result<(), M::Error> {
        self.is_empty = false;
        if (self.is_taken)(Key::Name(name)) {
            self.map.serialize_entry(name, &())?;
        }
        self.map.serialize_entry(name, value)
    }

    #[inline]
    fn end(self) -> Result<Merged, M::Error> {
        self.finish()
    }
}

/// A variant whose fields are passed over for now.
struct Postponed<E>(Name, core::marker::PhantomData<E>);

/// The content of the variant that a value is.
struct Content<'a, T: ?Sized>(&'a T);

impl<T: Serialize + ?Sized> Serialize for Content<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Unwrap(serializer))
    }
}

/// Wraps a serializer or one of its parts, so that a variant is written without its name.
struct Unwrap<T>(T);

impl<S: Serializer> Unwrap<S> {
    fn refuse<T>(self) -> Result<T, S::Error> {
        super::variants::variant_has_changed()
    }
}

impl<S: Serializer> Serializer for Unwrap<S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeTupleVariant = Unwrap<S::SerializeTuple>;
    type SerializeStructVariant = Unwrap<S::SerializeStruct>;
    type SerializeSeq = Impossible<S::Ok, S::Error>;
    type SerializeTuple = Self::SerializeSeq;
    type SerializeTupleStruct = Self::SerializeSeq;
    type SerializeMap = Self::SerializeSeq;
    type SerializeStruct = Self::SerializeSeq;

    serialize! {
        fn serialize_some<T>(self, value: &T) => value.serialize(self);
        fn serialize_newtype_struct<T>(self, _: Name, value: &T) => value.serialize(self);
        fn serialize_newtype_variant<T>(self, _: Name, _: u32, _: Name, _: &T) => self.refuse();
        fn serialize_tuple_variant(self, _: Name, _: u32, _: Name, len: usize) -> SerializeTupleVariant =>
            self.0.serialize_tuple(len).map(Unwrap);
        fn serialize_struct_variant(self, _: Name, _: u32, name: Name, len: usize) -> SerializeStructVariant =>
            self.0.serialize_struct(name, len).map(Unwrap);
    }

    refuse! {
        serialize_none() -> Ok;
        serialize_unit() -> Ok;
        serialize_unit_struct(Name) -> Ok;
        serialize_unit_variant(Name, u32, Name) -> Ok;
        serialize_map(Option<usize>) -> SerializeMap;
        serialize_struct(Name, usize) -> SerializeStruct;
    }
    refuse!(integers);
    refuse!(floats and chars);
    refuse!(bytes);
    refuse!(sequences and text);
}

/// Implements a trait for the fields of a variant, for `Postponed` and for `Unwrap`.
macro_rules! variant_fields {
    ($($variant:ident($($name:ident)?) => $plain:ident::$method:ident;)*) => {$(
        impl<E: ser::Error> $variant for Postponed<E> {
            type Ok = Merged;
            type Error = E;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, $($name: Name,)? _: &T) -> Result<(), E> {
                $(_ = $name;)?
                Ok(())
            }

            fn end(self) -> Result<Merged, E> {
                Ok(Merged::Variant(self.0))
            }
        }

        impl<S: $plain> $variant for Unwrap<S> {
            type Ok = S::Ok;
            type Error = S::Error;

            fn serialize_field<T: Serialize + ?Sized>(&mut self, $($name: Name,)? value: &T) -> Result<(), S::Error> {
                self.0.$method($($name,)? value)
            }

            fn end(self) -> Result<S::Ok, S::Error> {
                self.0.end()
            }
        }
    )*};
}

variant_fields! {
    SerializeTupleVariant() => SerializeTuple::serialize_element;
    SerializeStructVariant(name) => SerializeStruct::serialize_field;
}
