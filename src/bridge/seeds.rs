//! Seeds that hand an item to a visitor.

use serde::de::{DeserializeSeed, Deserializer, Visitor};

/// Defines seeds, each by what it does with its visitor and the item.
macro_rules! seeds {
    ($($(#[$doc:meta])* $name:ident = |$visitor:ident, $item:ident| $call:expr;)*) => {$(
        $(#[$doc])*
        pub(crate) struct $name<V>(pub(crate) V);

        impl<'de, V: Visitor<'de>> DeserializeSeed<'de> for $name<V> {
            type Value = V::Value;

            #[inline]
            fn deserialize<D: Deserializer<'de>>(self, $item: D) -> Result<V::Value, D::Error> {
                let $visitor = self.0;
                $call
            }
        }
    )*};
}

seeds! {
    /// Shows the visitor whatever the item is.
    Any = |visitor, item| item.deserialize_any(visitor);
    /// Shows the visitor the item, which must be an array.
    #[cfg_attr(not(feature = "derive"), expect(dead_code, reason = "only derived types use it"))]
    AsTuple = |visitor, item| item.deserialize_seq(visitor);
    /// Shows the visitor the item, which must be a map whose keys are names.
    #[cfg_attr(not(feature = "derive"), expect(dead_code, reason = "only derived types use it"))]
    AsMap = |visitor, item| item.deserialize_struct("", &[], visitor);
    /// Shows the visitor the item as the content of a `Some`.
    AsSome = |visitor, item| visitor.visit_some(item);
    /// Shows the visitor of an enum the item as the name of a unit variant.
    UnitVariant = |visitor, item| item.deserialize_enum("", &[], visitor);
}

/// Gives the item to a seed through a deserializer that claims to be human-readable.
#[cfg(feature = "derive")]
pub(crate) struct Readable<S>(pub(crate) S);

#[cfg(feature = "derive")]
impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for Readable<S> {
    type Value = S::Value;

    fn deserialize<D: Deserializer<'de>>(self, item: D) -> Result<S::Value, D::Error> {
        item.deserialize_newtype_struct(super::marker::Marker::Readable.name(), self)
    }
}

#[cfg(feature = "derive")]
impl<'de, S: DeserializeSeed<'de>> Visitor<'de> for Readable<S> {
    type Value = S::Value;

    expecting!("any CBOR item");

    fn visit_some<D: Deserializer<'de>>(self, item: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(item)
    }
}
