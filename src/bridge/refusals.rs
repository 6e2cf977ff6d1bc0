//! Macros for a serializer that takes only a few kinds of value.

/// Defines methods of a serializer that all give the error of its `refuse`.
macro_rules! refuse {
    ($($method:ident($($type:ty),*) -> $ok:ident;)*) => {$(
        fn $method(self, $(_: $type),*) -> Result<Self::$ok, Self::Error> {
            self.refuse()
        }
    )*};
}

/// Refuses everything that is neither an integer, text, an option, a newtype, a map nor a struct.
macro_rules! refuse_the_rest {
    () => {
        refuse_the_rest!(except floats and chars);
        refuse! {
            serialize_f32(f32) -> Ok;
            serialize_f64(f64) -> Ok;
            serialize_char(char) -> Ok;
        }
    };
    (except floats and chars) => {
        type SerializeSeq = serde::ser::Impossible<Self::Ok, Self::Error>;
        type SerializeTuple = Self::SerializeSeq;
        type SerializeTupleStruct = Self::SerializeSeq;
        type SerializeTupleVariant = Self::SerializeSeq;
        type SerializeStructVariant = Self::SerializeSeq;

        refuse! {
            serialize_bool(bool) -> Ok;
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
