//! Macros for the methods that every visitor and every serializer has to spell out.

/// Defines the method `expecting` of a visitor, which always gives this text.
macro_rules! expecting {
    ($text:expr) => {
        fn expecting(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
            f.write_str($text)
        }
    };
}

/// Defines the methods by which a visitor takes scalars. Each is generic over its error type `E`.
macro_rules! visit {
    ($($(#[$attribute:meta])* fn $method:ident($this:ident $(, $value:ident: $type:ty)?) => $result:expr;)*) => {$(
        $(#[$attribute])*
        fn $method<E: serde::de::Error>($this $(, $value: $type)?) -> Result<Self::Value, E> {
            $result
        }
    )*};
}

/// Defines methods of a serializer, each by one expression. A method returns `Self::Ok` unless it names another
/// associated type, and a parameter `<T>` stands for any value that can be serialized.
macro_rules! serialize {
    (@ok) => { Self::Ok };
    (@ok $ok:ident) => { Self::$ok };
    ($(
        $(#[$attribute:meta])*
        fn $method:ident$(<$value:ident>)?($this:ident $(, $argument:tt: $type:ty)*) $(-> $ok:ident)? => $result:expr;
    )*) => {$(
        $(#[$attribute])*
        #[inline]
        fn $method$(<$value: serde::Serialize + ?Sized>)?($this $(, $argument: $type)*) -> Result<serialize!(@ok $($ok)?), Self::Error> {
            $result
        }
    )*};
}

/// Defines methods of a serializer that all give the error of its method `refuse`, one by one or in groups.
macro_rules! refuse {
    (integers) => {
        refuse! {
            serialize_i8(i8) -> Ok;
            serialize_i16(i16) -> Ok;
            serialize_i32(i32) -> Ok;
            serialize_i64(i64) -> Ok;
            serialize_u8(u8) -> Ok;
            serialize_u16(u16) -> Ok;
            serialize_u32(u32) -> Ok;
            serialize_u64(u64) -> Ok;
        }
    };
    (text) => {
        refuse! {
            serialize_str(&str) -> Ok;
            serialize_unit_variant(&str, u32, &str) -> Ok;
        }

        fn collect_str<T: core::fmt::Display + ?Sized>(self, _: &T) -> Result<Self::Ok, Self::Error> {
            self.refuse()
        }
    };
    (floats and chars) => {
        refuse! {
            serialize_f32(f32) -> Ok;
            serialize_f64(f64) -> Ok;
            serialize_char(char) -> Ok;
        }
    };
    (sequences and text) => {
        refuse! {
            serialize_bool(bool) -> Ok;
            serialize_str(&str) -> Ok;
            serialize_seq(Option<usize>) -> SerializeSeq;
            serialize_tuple(usize) -> SerializeSeq;
            serialize_tuple_struct(&str, usize) -> SerializeSeq;
        }

        fn collect_str<T: core::fmt::Display + ?Sized>(self, _: &T) -> Result<Self::Ok, Self::Error> {
            self.refuse()
        }
    };
    (bytes) => {
        refuse! { serialize_bytes(&[u8]) -> Ok; }
    };
    // Booleans, units, sequences, and variants with content.
    (the others) => {
        type SerializeSeq = serde::ser::Impossible<Self::Ok, Self::Error>;
        type SerializeTuple = Self::SerializeSeq;
        type SerializeTupleStruct = Self::SerializeSeq;
        type SerializeTupleVariant = Self::SerializeSeq;
        type SerializeStructVariant = Self::SerializeSeq;

        refuse! {
            serialize_bool(bool) -> Ok;
            serialize_unit() -> Ok;
            serialize_unit_struct(&str) -> Ok;
            serialize_seq(Option<usize>) -> SerializeSeq;
            serialize_tuple(usize) -> SerializeSeq;
            serialize_tuple_struct(&str, usize) -> SerializeSeq;
            serialize_tuple_variant(&str, u32, &str, usize) -> SerializeSeq;
            serialize_struct_variant(&str, u32, &str, usize) -> SerializeSeq;
        }

        serialize!(fn serialize_newtype_variant<T>(self, _: &str, _: u32, _: &str, _: &T) => self.refuse(););
    };
    ($($method:ident($($type:ty),*) -> $ok:ident;)*) => {
        serialize!($(fn $method(self $(, _: $type)*) -> $ok => self.refuse();)*);
    };
}
