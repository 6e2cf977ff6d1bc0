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
    /// Shows the visitor the item, which is text unless a simpler deserializer has it.
    #[cfg_attr(not(feature = "derive"), expect(dead_code, reason = "only derived types use it"))]
    AsText = |visitor, item| item.deserialize_str(visitor);
    /// Shows the visitor the item as the content of a `Some`.
    AsSome = |visitor, item| visitor.visit_some(item);
    /// Shows the visitor of an enum the item as the name of a unit variant.
    UnitVariant = |visitor, item| item.deserialize_enum("", &[], visitor);
}
