//! Finding one part of a raw value, without decoding the others.

use core::cmp::Ordering;

use super::RawValue;
use crate::wire::head::{ARRAY, BYTES, Head, MAP, TEXT, UNSIGNED};
use crate::wire::known::Known;
use crate::wire::walk;

/// A position in an array or a key of a map, for [`RawValue::get`].
///
/// It is implemented for integers, text and byte slices. For any other key, pass its encoding as a [`RawValue`].
pub trait RawIndex: sealed::Key {}

mod sealed {
    use crate::wire::known::Known;

    #[expect(private_interfaces, reason = "this trait has no public name")]
    pub trait Key {
        fn encoding(&self) -> Option<Known<'_>>;
    }
}

macro_rules! indices {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $($type:ty),+ => |$key:ident| $encoding:expr;)*) => {$(
        indices!(@each [$(#[$attribute])*] [$($generics)*] $key $encoding; $($type),+);
    )*};
    (@each $attributes:tt $generics:tt $key:ident $encoding:expr; $($type:ty),+) => {$(
        indices!(@one $attributes $generics $key $encoding; $type);
    )+};
    (@one [$($attribute:tt)*] [$($generics:tt)*] $key:ident $encoding:expr; $type:ty) => {
        $($attribute)*
        impl<$($generics)*> RawIndex for $type {}

        $($attribute)*
        #[expect(private_interfaces, reason = "this trait has no public name")]
        impl<$($generics)*> sealed::Key for $type {
            fn encoding(&self) -> Option<Known<'_>> {
                let $key = self;
                $encoding
            }
        }
    };
}

indices! {
    [] u8, u16, u32, u64 => |number| Some(unsigned(Into::into(*number)));
    [] usize => |number| u64::try_from(*number).ok().map(unsigned);
    [] i8, i16, i32, i64 => |number| Some(Known::integer(Into::into(*number)));
    [] str => |text| Some(Known::string(TEXT, text.as_bytes()));
    [] [u8] => |bytes| Some(Known::string(BYTES, bytes));
    #[cfg(feature = "alloc")]
    [] alloc::string::String => |text| text.as_str().encoding();
    [B: AsRef<[u8]>] RawValue<B> => |raw| walk::head(raw.as_bytes(), 0).ok().map(|(head, end)| Known { head, content: &raw.as_bytes()[end..] });
    [T: RawIndex + ?Sized] &T => |index| T::encoding(index);
}

fn unsigned(number: u64) -> Known<'static> {
    Known { head: Head::new(UNSIGNED, number), content: &[] }
}

impl<'a> RawValue<&'a [u8]> {
    /// Returns the element of an array at a position, or the value of a map under a key.
    ///
    /// It needs no allocator, passes over other parts without decoding them, and stops at the first key that is greater.
    /// Text is compared as it is, so under dCBOR give it in NFC. A tag is neither an array nor a map.
    ///
    /// ```
    /// // {"a": [1, "x"], "b": 2}
    /// let raw = dcbor::RawValue::new(&b"\xa2\x61a\x82\x01\x61x\x61b\x02"[..])?;
    /// let second = raw.get("a").and_then(|list| list.get(1)).unwrap();
    /// assert_eq!(dcbor::from_slice::<&str>(second.as_bytes())?, "x");
    /// assert_eq!(raw.get("c"), None);
    /// # Ok::<(), dcbor::Error>(())
    /// ```
    pub fn get(&self, index: impl RawIndex) -> Option<RawValue<&'a [u8]>> {
        find(self.0, index.encoding()?).map(RawValue)
    }
}

#[cfg(feature = "alloc")]
impl RawValue {
    /// Works like `get` of a borrowed `RawValue`.
    pub fn get(&self, index: impl RawIndex) -> Option<RawValue<&[u8]>> {
        RawValue(self.as_bytes()).get(index)
    }
}

fn find<'a>(item: &'a [u8], key: Known<'_>) -> Option<&'a [u8]> {
    let mut parts = walk::parts(item, 0, |_| None).map(|part| &item[part]);
    match walk::head(item, 0).ok()?.0.major() {
        ARRAY if key.head.major() == UNSIGNED => parts.nth(key.head.argument.try_into().ok()?),
        MAP => loop {
            match key.compare(parts.next()?, 0) {
                Ordering::Less => parts.next()?,
                Ordering::Equal => return parts.next(),
                Ordering::Greater => return None,
            };
        },
        _ => None,
    }
}
