//! Whether a key that comes as data would be read back as a field or a variant.

use serde::Serialize;

use super::fields::Field;
use crate::bridge::key::{self, Key};
use crate::options::Options;
use crate::ser;
use crate::wire::head::{NEGATIVE, TAG, TEXT};
use crate::wire::integer::{self, Integer};
use crate::wire::profile::Profile;
use crate::wire::{unchecked, walk};

/// No field or variant has a key that takes more bytes than this. The derive checks that.
const LONGEST_KEY: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Free,
    /// It is neither an integer nor text.
    NoKey,
    /// It becomes the key of another when it is reduced or normalized.
    TakenUnderDcbor,
    Taken,
}

#[cfg_attr(for_speed, inline(always))]
pub(super) fn judge<K: Serialize + ?Sized>(
    key: &K,
    is_taken: impl Fn(Key<'_>) -> bool + Copy,
) -> Verdict {
    // An integer and text in ASCII are the same under both profiles, and need not be encoded to be compared.
    let plain = key::probe(key, |key| match key {
        Key::Name(text) if !text.is_ascii() => None,
        _ => Some(is_taken(key)),
    });
    match plain {
        Ok(Some(Some(true))) => Verdict::Taken,
        Ok(Some(Some(false)) | None) => Verdict::Free,
        _ => judge_encoded(key, &is_taken),
    }
}

#[inline(never)]
fn judge_encoded<K: Serialize + ?Sized>(key: &K, is_taken: &dyn Fn(Key<'_>) -> bool) -> Verdict {
    let under = |profile: Profile| {
        let mut buffer = [0; LONGEST_KEY];
        match ser::encode_into(&mut buffer, key, Options::new().profile(profile)) {
            Ok(item) => judge_item(item, is_taken),
            Err(_) => Verdict::Free,
        }
    };
    match (under(Profile::Cde), under(Profile::Dcbor)) {
        (Verdict::Taken, _) => Verdict::Taken,
        (_, Verdict::Taken) => Verdict::TakenUnderDcbor,
        (_, verdict) => verdict,
    }
}

fn judge_item(item: &[u8], is_taken: &dyn Fn(Key<'_>) -> bool) -> Verdict {
    let key = match walk::head(item, 0) {
        Ok((head, _)) if head.major() <= NEGATIVE => {
            Integer::of_head(head).to_i64().map(Key::Label)
        }
        Ok((head, content)) if head.major() == TEXT => {
            item.get(content..).and_then(unchecked::utf8).map(Key::Name)
        }
        Ok((head, _)) if head.major() == TAG && integer::is_bignum(head.argument) => None,
        _ => return Verdict::NoKey,
    };
    if key.is_some_and(is_taken) { Verdict::Taken } else { Verdict::Free }
}

/// A derived type that takes certain keys of a map if it is flattened, whether or not it has written them.
pub trait Keys {
    fn has(key: Key<'_>) -> bool;
}

impl<T: Keys> Keys for Option<T> {
    fn has(key: Key<'_>) -> bool {
        T::has(key)
    }
}

#[cfg(feature = "alloc")]
impl<T: Keys> Keys for alloc::boxed::Box<T> {
    fn has(key: Key<'_>) -> bool {
        T::has(key)
    }
}

impl<T: Keys> Field<T> {
    /// Whether the field takes `key` if it is flattened. For any other type, `Required::has_key` answers.
    #[inline]
    pub fn has_key(self, key: Key<'_>) -> bool {
        T::has(key)
    }
}
