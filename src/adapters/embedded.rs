//! Wrapper types for byte strings that hold encoded items. They correspond to the CDDL controls
//! `.dcbor`, `.dcborseq`, `.cde` and `.cdeseq`.
//!
//! The content follows its own profile, whatever the profile of the surrounding item is. It counts as
//! one more level towards the depth limit. Other formats see `{"cbor_embedded": …}`.
//!
//! ```
//! use dcbor::embedded::{Cde, DcborSeq};
//!
//! let bytes = dcbor::to_vec(&(Cde(2.0), DcborSeq(vec![1.0, 2.0])))?;
//! assert_eq!(dcbor::diag::compact(&bytes)?, "[h'f94000', h'0102']");
//!
//! let (Cde(float), DcborSeq(floats)) = dcbor::from_slice::<(Cde<f64>, DcborSeq<f64>)>(&bytes)?;
//! assert_eq!((float, floats), (2.0, vec![1.0, 2.0]));
//! # Ok::<(), dcbor::Error>(())
//! ```

use core::marker::PhantomData;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::bridge::foreign;
use crate::bridge::marker::{Embedding, Marked, Marker, Order};
use crate::bridge::object::{EMBEDDED_FIELDS, Key};
use crate::wire::profile::Profile;
#[cfg(feature = "alloc")]
use crate::{
    bridge::transient::{Loans, Transient},
    de,
    options::Options,
    wire::nesting,
};

macro_rules! embedded_types {
    ($($(#[$doc:meta])* $name:ident($content:ty), $profile:ident, $is_sequence:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name<T>(pub $content);

        wrapper!([T] $name<T>, $content);

        impl<T> $name<T> {
            const FORM: Marker = Marker::Embedded(Embedding { profile: Profile::$profile, is_sequence: $is_sequence });
        }

        impl<T: Serialize> Serialize for $name<T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize(Self::FORM, &self.0, serializer)
            }
        }

        impl<'de, T: Deserialize<'de>> Deserialize<'de> for $name<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserialize(Self::FORM, deserializer).map(Self)
            }
        }
    )*};
}

embedded_types! {
/// `bytes .dcbor T`: a byte string that holds one item of dCBOR.
Dcbor(T), Dcbor, false;

/// `bytes .cde T`: a byte string that holds one item of CDE.
Cde(T), Cde, false;
}

#[cfg(feature = "alloc")]
embedded_types! {
    /// `bytes .dcborseq [* T]`: a byte string that holds a sequence of dCBOR items.
    DcborSeq(alloc::vec::Vec<T>), Dcbor, true;
    /// `bytes .cdeseq [* T]`: a byte string that holds a sequence of CDE items.
    CdeSeq(alloc::vec::Vec<T>), Cde, true;
}

macro_rules! optional_types {
    ($($(#[$doc:meta])* $name:ident, $profile:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name<T>(pub Option<T>);

        wrapper!([T] $name<T>, Option<T>);

        impl<T> $name<T> {
            const FORM: Marker = Marker::Embedded(Embedding { profile: Profile::$profile, is_sequence: true });
        }

        impl<T> Default for $name<T> {
            fn default() -> Self {
                Self(None)
            }
        }

        impl<T: Serialize> Serialize for $name<T> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serialize(Self::FORM, self.0.as_slice(), serializer)
            }
        }

        impl<'de, T: Deserialize<'de>> Deserialize<'de> for $name<T> {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserialize(Self::FORM, deserializer).map(|AtMostOne(item)| Self(item))
            }
        }
    )*};
}

optional_types! {
    /// A byte string that is empty or holds one item of dCBOR. In CDDL this is `bytes .dcbor T / bytes .size 0`.
    /// Other formats see a [`DcborSeq`] of one item or none.
    ///
    /// ```
    /// use dcbor::embedded::DcborOrEmpty;
    ///
    /// let bytes = dcbor::to_vec(&[DcborOrEmpty(Some(1.0)), DcborOrEmpty(None)])?;
    /// assert_eq!(dcbor::diag::compact(&bytes)?, "[h'01', h'']");
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    DcborOrEmpty, Dcbor;
    /// A byte string that is empty or holds one item of CDE, like a protected header of COSE. In CDDL this is
    /// `bytes .cde T / bytes .size 0`. Other formats see a [`CdeSeq`] of one item or none.
    ///
    /// ```
    /// use dcbor::embedded::CdeOrEmpty;
    ///
    /// let bytes = dcbor::to_vec(&[CdeOrEmpty(Some(1.0)), CdeOrEmpty(None)])?;
    /// assert_eq!(dcbor::diag::compact(&bytes)?, "[h'f93c00', h'']");
    /// assert!(dcbor::from_slice::<CdeOrEmpty<u8>>(&[0x42, 1, 2]).is_err());
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    CdeOrEmpty, Cde;
}

/// A sequence of one item or none, which is also its own visitor.
struct AtMostOne<T>(Option<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for AtMostOne<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(None))
    }
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for AtMostOne<T> {
    type Value = Self;

    expecting!("one embedded item or none");

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        let (mut last, mut len) = (None, 0);
        while let Some(item) = items.next_element()? {
            (last, len) = (Some(item), len + 1);
        }
        if len <= 1 { Ok(Self(last)) } else { Err(Error::invalid_length(len, &self)) }
    }
}

/// Serializes `content` as the byte string that the marker `form` stands for.
pub(crate) fn serialize<S: Serializer>(
    form: Marker,
    content: impl Serialize,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut object = serializer.serialize_struct(form.name(), 1)?;
    if foreign::hides_types::<S>()
        && matches!(form, Marker::Embedded(Embedding { is_sequence: true, .. }))
    {
        let content = Marked(Marker::Order(Order::Kept), content);
        object.serialize_field(EMBEDDED_FIELDS[0], &Marked(Marker::Guard, content))?;
    } else {
        object.serialize_field(EMBEDDED_FIELDS[0], &Marked(Marker::Guard, content))?;
    }
    object.end()
}

/// Deserializes the content of the byte string that the marker `form` stands for.
pub(crate) fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    form: Marker,
    deserializer: D,
) -> Result<T, D::Error> {
    deserializer.deserialize_newtype_struct(form.name(), Checked(form, PhantomData))
}

/// Checks and reads the content of a byte string that a buffer holds.
#[cfg(feature = "alloc")]
fn read<'de, V: Visitor<'de>, E: Error>(
    form: Marker,
    bytes: &'de [u8],
    visitor: V,
) -> Result<V::Value, E> {
    let read = match de::Deserializer::in_buffer(bytes, true) {
        Some(deserializer) => deserializer.embedded_whole(form, visitor),
        // Without `std`, nothing carries the profile through the buffer, or the depth from one embedded item to the next.
        None => nesting::check(bytes, Options::new().max_depth)
            .and_then(|()| require_any_profile(form, bytes))
            .and_then(|()| de::Deserializer::from_slice(bytes).embedded_whole(form, visitor)),
    };
    read.map_err(|error| de::pass_on(error.prefixed("in an embedded item, ")))
}

/// Requires that an item whose profile is not known is valid under both.
#[cfg(feature = "alloc")]
fn require_any_profile(form: Marker, item: &[u8]) -> crate::error::Result<()> {
    let check = |profile| Options::new().profile(profile).cursor(item).skip_last();
    if form == Marker::EmbeddedInForce {
        check(Profile::Dcbor).and(check(Profile::Cde))
    } else {
        Ok(())
    }
}

const EXPECTING: &str = "a byte string of embedded CBOR";

/// Takes the content from our deserializer, which has opened and checked the byte string.
struct Checked<T>(Marker, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Checked<T> {
    type Value = T;

    expecting!(EXPECTING);

    fn visit_some<D: Deserializer<'de>>(self, item: D) -> Result<T, D::Error> {
        T::deserialize(item)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<T, A::Error> {
        T::deserialize(SeqAccessDeserializer::new(items))
    }

    /// This is serde's buffer, or another format.
    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<T, D::Error> {
        if inner.is_human_readable() || foreign::may_be_our_buffer::<D>() {
            inner.deserialize_any(Unchecked { checked: self, is_positional: false })
        } else {
            let (name, visitor) = (self.0.name(), Unchecked { checked: self, is_positional: true });
            inner.deserialize_struct(name, EMBEDDED_FIELDS, visitor)
        }
    }
}

/// Takes the bytes from serde's buffer, or the explicit object from another format.
struct Unchecked<T> {
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "only a buffer needs it"))]
    checked: Checked<T>,
    /// Whether a sequence is the explicit object, as a format without field names gives it.
    is_positional: bool,
}

impl<'de, T: Deserialize<'de>> Visitor<'de> for Unchecked<T> {
    type Value = T;

    expecting!(EXPECTING);

    #[cfg(feature = "alloc")]
    visit! {
        fn visit_borrowed_bytes(self, bytes: &'de [u8]) => read(self.checked.0, bytes, self.checked);
        /// A byte string that came in chunks is read from a copy, which `T` cannot borrow from.
        fn visit_bytes(self, bytes: &[u8]) => read(self.checked.0, bytes, Transient::new(self.checked, &Loans::default()));
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<T, A::Error> {
        let content = if self.is_positional { fields.next_element()? } else { None };
        content.ok_or_else(|| Error::invalid_type(Unexpected::Seq, &self))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<T, A::Error> {
        let key = map.next_key()?.and_then(|Key(key)| key);
        if key.is_some_and(|key| key.as_str() == EMBEDDED_FIELDS[0]) {
            let content = map.next_value()?;
            if map.next_key::<Key>()?.is_none() {
                return Ok(content);
            }
        }
        Err(Error::invalid_type(Unexpected::Map, &self))
    }
}
