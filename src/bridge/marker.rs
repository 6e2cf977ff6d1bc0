//! The reserved type names by which the adapters get past serde's data model. Other formats ignore
//! them.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::wire::profile::Profile;

/// The fields of the explicit objects that other formats see.
pub(crate) const TAG_FIELDS: &[&str] = &["cbor_tag", "value"];
pub(crate) const EMBEDDED_FIELDS: &[&str] = &["cbor_embedded"];

/// A reserved type name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Marker {
    /// A struct of `TAG_FIELDS`.
    Tag,
    /// A struct of `EMBEDDED_FIELDS`.
    Embedded { profile: Profile, is_sequence: bool },
    /// A newtype around the first field of those structs. Serde drops a struct's name when it
    /// flattens it, and this is how the serializer finds out.
    Guard,
    /// A newtype around the bytes of an encoded item.
    Raw,
    /// A newtype around a sequence that is sorted on the wire.
    Set,
    /// A newtype around the number of a simple value.
    Simple,
}

impl Marker {
    const ALL: [Self; 9] = [
        Self::Tag,
        Self::Embedded { profile: Profile::Dcbor, is_sequence: false },
        Self::Embedded { profile: Profile::Dcbor, is_sequence: true },
        Self::Embedded { profile: Profile::Cde, is_sequence: false },
        Self::Embedded { profile: Profile::Cde, is_sequence: true },
        Self::Guard,
        Self::Raw,
        Self::Set,
        Self::Simple,
    ];

    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Tag => "$dcbor::Tag",
            Self::Embedded { profile: Profile::Dcbor, is_sequence: false } => "$dcbor::Dcbor",
            Self::Embedded { profile: Profile::Dcbor, is_sequence: true } => "$dcbor::DcborSeq",
            Self::Embedded { profile: Profile::Cde, is_sequence: false } => "$dcbor::Cde",
            Self::Embedded { profile: Profile::Cde, is_sequence: true } => "$dcbor::CdeSeq",
            Self::Guard => "$dcbor::Guard",
            Self::Raw => "$dcbor::Raw",
            Self::Set => "$dcbor::Set",
            Self::Simple => "$dcbor::Simple",
        }
    }

    /// The marker called `name`. For an ordinary type the compiler works this out.
    #[inline]
    pub(crate) fn named(name: &str) -> Option<Self> {
        if name.starts_with('$') { Self::find(name) } else { None }
    }

    fn find(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|marker| marker.name() == name)
    }
}

/// A value inside the newtype that a marker names.
pub(crate) struct Marked<T>(pub(crate) Marker, pub(crate) T);

impl<T: Serialize> Serialize for Marked<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(self.0.name(), &self.1)
    }
}

/// Serializes tag `number` around `content`.
pub(crate) fn serialize_tag<T: Serialize, S: Serializer>(
    number: u64,
    content: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut object = serializer.serialize_struct(Marker::Tag.name(), TAG_FIELDS.len())?;
    object.serialize_field(TAG_FIELDS[0], &Marked(Marker::Guard, number))?;
    object.serialize_field(TAG_FIELDS[1], content)?;
    object.end()
}
