//! The boilerplate that the adapters share.

/// Implements `Deref`, `DerefMut` and `From` for a wrapper with one field.
macro_rules! wrapper {
    ([$($generics:tt)*] $wrapper:ty, $content:ty) => {
        impl<$($generics)*> core::ops::Deref for $wrapper {
            type Target = $content;

            fn deref(&self) -> &$content {
                &self.0
            }
        }

        impl<$($generics)*> core::ops::DerefMut for $wrapper {
            fn deref_mut(&mut self) -> &mut $content {
                &mut self.0
            }
        }

        impl<$($generics)*> From<$content> for $wrapper {
            fn from(content: $content) -> Self {
                Self(content)
            }
        }
    };
}

/// Defines a wrapper around a point in time, which is a `SystemTime` by default if there is one.
macro_rules! time_wrapper {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg(feature = "std")]
        pub struct $name<T = std::time::SystemTime>(pub T);

        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg(not(feature = "std"))]
        pub struct $name<T>(pub T);

        wrapper!([T] $name<T>, T);
    };
}

#[cfg(feature = "tags")]
pub(crate) use {time_wrapper, wrapper};

/// Defines methods of a serializer that all give the error of its `refuse`.
macro_rules! refuse {
    ($($method:ident($($type:ty),*) -> $ok:ident;)*) => {$(
        fn $method(self, $(_: $type),*) -> Result<Self::$ok, Self::Error> {
            self.refuse()
        }
    )*};
}

/// The same for all that holds neither an integer, a name nor the fields of a struct.
macro_rules! refuse_the_rest {
    () => {
        type SerializeSeq = serde::ser::Impossible<Self::Ok, Self::Error>;
        type SerializeTuple = Self::SerializeSeq;
        type SerializeTupleStruct = Self::SerializeSeq;
        type SerializeTupleVariant = Self::SerializeSeq;
        type SerializeStructVariant = Self::SerializeSeq;

        refuse! {
            serialize_bool(bool) -> Ok;
            serialize_f32(f32) -> Ok;
            serialize_f64(f64) -> Ok;
            serialize_char(char) -> Ok;
            serialize_bytes(&[u8]) -> Ok;
            serialize_unit() -> Ok;
            serialize_unit_struct(&str) -> Ok;
            serialize_seq(Option<usize>) -> SerializeSeq;
            serialize_tuple(usize) -> SerializeSeq;
            serialize_tuple_struct(&str, usize) -> SerializeSeq;
            serialize_tuple_variant(&str, u32, &str, usize) -> SerializeSeq;
            serialize_struct_variant(&str, u32, &str, usize) -> SerializeSeq;
        }

        fn serialize_newtype_variant<T: serde::Serialize + ?Sized>(
            self,
            _: &str,
            _: u32,
            _: &str,
            _: &T,
        ) -> Result<Self::Ok, Self::Error> {
            self.refuse()
        }
    };
}
