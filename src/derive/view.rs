//! A deserializer that shows the entries of a map which no field has taken yet, and notes which of them a type takes.
//!
//! A view passes each request on to the decoder, and shows every answer as a view again. So a view can be made of a
//! view.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{
    Deserialize, DeserializeSeed, Deserializer, EnumAccess, Error, IgnoredAny, MapAccess,
    SeqAccess, VariantAccess, Visitor,
};
use serde::forward_to_deserialize_any;

use super::keys::{self, Find, Sorted, Unknown};
use super::merge::Merging;
use super::share::{Share, Unwanted};
use super::taken::Taken;
use crate::bridge::key::Key;
use crate::bridge::marker::Marker;
use crate::bridge::request::Request;
use crate::bridge::seeds::{AsMap, AsTuple, Readable};
use crate::bridge::{derived, foreign};

type Names = &'static [&'static str];

/// How far one field has got with its view.
pub(super) struct Progress<'a> {
    /// The entries that were taken before the field's turn.
    hidden: &'a Taken,
    /// Those, and the ones that a struct or an enum in the field has taken.
    pub(super) taken: Taken,
    is_human_readable: bool,
    /// How the field shares the map, if it `sees_all`.
    pub(super) share: Share,
    /// Whether serde would show all entries to the type that is being read.
    sees_all: bool,
    /// Whether the field has begun to read any entry, and one that is certain to be its own.
    pub(super) has_entry: bool,
    pub(super) has_field: bool,
    /// Whether the field has passed over an entry as [`Unwanted`].
    pub(super) has_unwanted: bool,
    pub(super) is_option: bool,
    /// Whether the field is a map, or another type that looks at all entries. Such a type hides none from other fields.
    pub(super) is_map: bool,
    pub(super) may_wait: bool,
    pub(super) is_waiting: bool,
    /// Whether the field is an untagged enum, whose variants are being tried.
    is_in_try: bool,
}

impl<'a> Progress<'a> {
    #[inline]
    pub(super) fn new(hidden: &'a Taken, merging: Merging) -> Self {
        Self {
            hidden,
            taken: hidden.clone(),
            is_human_readable: merging.is_human_readable(),
            share: Share::Whole,
            sees_all: false,
            has_entry: false,
            has_field: false,
            has_unwanted: false,
            is_option: false,
            is_map: false,
            may_wait: false,
            is_waiting: false,
            is_in_try: false,
        }
    }

    /// Returns the share of the type that reads the `inner` entries through this view.
    #[inline]
    fn share_of<'de>(&self, inner: &impl MapAccess<'de>) -> Share {
        let own =
            if self.sees_all || self.share == Share::Whole { self.share } else { Share::OwnKeys };
        own.max(Share::of(inner))
    }

    #[inline]
    fn take(&mut self, index: usize) {
        self.taken.insert(index);
        (self.has_entry, self.has_field) = (true, true);
    }
}

/// Wraps a seed or a visitor, so that it gets a view in place of a deserializer.
pub(super) struct InView<'p, 'a, T>(pub(super) T, pub(super) &'p mut Progress<'a>);

impl<'de, S: DeserializeSeed<'de>> DeserializeSeed<'de> for InView<'_, '_, S> {
    type Value = S::Value;

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, inner: D) -> Result<S::Value, D::Error> {
        self.0.deserialize(View { inner, progress: self.1 })
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for InView<'_, '_, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<V::Value, D::Error> {
        self.0.visit_some(View { inner, progress: self.1 })
    }
}

pub(super) struct View<'p, 'a, D> {
    inner: D,
    progress: &'p mut Progress<'a>,
}

impl<'de, D: Deserializer<'de>> View<'_, '_, D> {
    /// Shows `visitor` the entries, and notes which it takes. An enum, or a struct of another derive, has its `names`.
    #[inline]
    fn fields<V: Visitor<'de>>(
        self,
        names: Option<Names>,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.inner.deserialize_map(Fields { visitor, progress: self.progress, names })
    }

    /// Shows all entries to a `visitor` of which it is not known which it wants.
    fn map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        let Self { inner, progress } = self;
        if progress.may_wait {
            progress.is_waiting = true;
            return Err(Error::missing_field(""));
        }
        progress.is_map = true;
        let read = inner.deserialize_map(Leftovers { visitor, progress });
        // Serde reads its enums from a buffer afterwards. Only a tag that has been found shows that one is there.
        let is_enum =
            derived::is_content::<V::Value>() || derived::is_tag_and_content::<V::Value>();
        progress.has_field |= if is_enum {
            derived::is_tag_and_content::<V::Value>() && read.is_ok()
        } else {
            progress.has_entry
        };
        read
    }
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for View<'_, '_, D> {
    type Error = D::Error;

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.progress.is_human_readable
    }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        if foreign::picks_entries::<V>() { self.fields(None, visitor) } else { self.map(visitor) }
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        names: Names,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.fields((!foreign::picks_entries::<V>()).then_some(names), visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        names: Names,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.fields(Some(names), OneVariant(visitor))
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.progress.is_option |= !self.progress.is_in_try;
        visitor.visit_some(self)
    }

    /// A unit has no entries. So it cannot be the variant of an untagged enum if any are left.
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        if self.progress.is_in_try {
            self.fields(None, NoEntries)?;
        }
        visitor.visit_unit()
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        visitor.visit_unit()
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        match Marker::named(name) {
            Some(Marker::Direct | Marker::Links) => {
                self.progress.is_human_readable = false;
                self.inner.deserialize_newtype_struct(name, InView(visitor, self.progress))
            }
            Some(Marker::MaybeTag | Marker::MaybeBignumTag) => visitor.visit_some(self),
            _ => visitor.visit_newtype_struct(self),
        }
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        let Some(request) = Request::named(name) else { return self.deserialize_any(visitor) };
        // Serde reads an adjacently tagged enum as a struct of two fields.
        self.progress.sees_all |= !matches!((request, len), (Request::Lookup(..), 2));
        let answer = Answer { inner: visitor, progress: self.progress, request, shown: 0 };
        self.inner.deserialize_tuple_struct(name, len, answer)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf seq tuple map identifier
    }
}

/// Wraps the visitor of a request, and then the sequence that answers it.
struct Answer<'p, 'a, T> {
    inner: T,
    progress: &'p mut Progress<'a>,
    request: Request,
    shown: usize,
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Answer<'_, '_, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.expecting(f)
    }

    #[inline]
    fn visit_seq<A: SeqAccess<'de>>(self, answer: A) -> Result<V::Value, A::Error> {
        let Self { inner: visitor, progress, request, shown } = self;
        match (request, answer.size_hint()) {
            (Request::Lookup(_, key), Some(index)) if progress.hidden.contains(index) => {
                return Err(Error::missing_field(key));
            }
            (Request::Lookup(..), Some(index)) => progress.take(index),
            _ => {}
        }
        visitor.visit_seq(Answer { inner: answer, progress, request, shown })
    }
}

impl<'de, A: SeqAccess<'de>> SeqAccess<'de> for Answer<'_, '_, A> {
    type Error = A::Error;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.shown += 1;
        if let (Request::Lookup(..), 1) = (self.request, self.shown) {
            return self.inner.next_element_seed(seed);
        }
        let before =
            (self.progress.taken.clone(), self.progress.is_map, self.progress.has_unwanted);
        let is_in_try = self.progress.is_in_try;
        self.progress.is_in_try |= matches!(self.request, Request::Tries(_));
        let read = self.inner.next_element_seed(InView(seed, self.progress));
        self.progress.is_in_try = is_in_try;
        if !matches!(read, Ok(Some(_))) {
            (self.progress.taken, self.progress.is_map, self.progress.has_unwanted) = before;
        }
        read
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        match self.request {
            Request::Lookup(..) => {
                self.inner.size_hint().map(|index| index - self.progress.hidden.count_before(index))
            }
            _ => self.inner.size_hint(),
        }
    }
}

/// Wraps the visitor of a struct or an enum. `foreign::picks_entries` knows this name.
struct Fields<'p, 'a, V> {
    visitor: V,
    progress: &'p mut Progress<'a>,
    names: Option<Names>,
}

/// Wraps the visitor of a map.
struct Leftovers<'p, 'a, V> {
    visitor: V,
    progress: &'p mut Progress<'a>,
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Fields<'_, '_, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.visitor.expecting(f)
    }

    #[inline]
    fn visit_map<A: MapAccess<'de>>(self, inner: A) -> Result<V::Value, A::Error> {
        let Self { visitor, progress, names } = self;
        let is_enum = foreign::is_flattened_variant::<V>();
        let share = progress.share_of(&inner);
        let shown = match (names, share) {
            (None, _) | (_, Share::Whole) => Shown::All,
            (_, Share::Last) if !is_enum => Shown::Text,
            (_, Share::Early) if !is_enum && !progress.is_in_try => Shown::Text,
            (Some(names), _) => Shown::Names(names),
        };
        visitor.visit_map(Entries {
            inner,
            progress,
            shown,
            index: 0,
            share: names.is_none().then_some(share),
            is_taking: true,
        })
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Leftovers<'_, '_, V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.visitor.expecting(f)
    }

    fn visit_map<A: MapAccess<'de>>(self, inner: A) -> Result<V::Value, A::Error> {
        let Self { visitor, progress } = self;
        visitor.visit_map(Entries {
            inner,
            progress,
            shown: Shown::All,
            index: 0,
            share: None,
            is_taking: false,
        })
    }
}

/// The keys that a type is shown.
#[derive(Clone, Copy)]
enum Shown {
    All,
    /// A struct of serde's derive would refuse an integer. Only the struct knows whether it refuses unknown text.
    Text,
    Names(Names),
}

/// The entries that a view shows. `foreign::is_view` knows this name.
struct Entries<'p, 'a, A> {
    inner: A,
    progress: &'p mut Progress<'a>,
    shown: Shown,
    index: usize,
    /// Only a type of our derive is told its share.
    share: Option<Share>,
    /// Whether an entry whose value is read counts as taken.
    is_taking: bool,
}

impl<'de, A: MapAccess<'de>> Entries<'_, '_, A> {
    #[cfg_attr(for_speed, inline(always))]
    fn pass_hidden(&mut self) -> Result<(), A::Error> {
        let any_key = Find { find: |_: Key<'_>| None, unknown: &Unknown::Any };
        while self.progress.hidden.contains(self.index)
            && self.inner.next_key_seed(any_key)?.is_some()
        {
            self.inner.next_value::<IgnoredAny>()?;
            self.index += 1;
        }
        Ok(())
    }

    /// Reads the next key that is text and is shown.
    #[cfg_attr(for_speed, inline(always))]
    fn next_name<S: DeserializeSeed<'de>>(
        &mut self,
        mut seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        let shown = self.shown;
        let is_wanted =
            |name: &str| !matches!(shown, Shown::Names(names) if !names.contains(&name));
        loop {
            match keys::next_if(&mut self.inner, is_wanted, seed)? {
                None => return Ok(None),
                Some(Sorted::Wanted(key)) => return Ok(Some(key)),
                Some(Sorted::Other(unused)) => seed = unused,
            }
            self.next_value::<IgnoredAny>()?;
            self.pass_hidden()?;
        }
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Entries<'_, '_, A> {
    type Error = A::Error;

    #[cfg_attr(for_speed, inline(always))]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, A::Error> {
        self.pass_hidden()?;
        match self.shown {
            Shown::All => self.inner.next_key_seed(seed),
            _ => self.next_name(seed),
        }
    }

    #[cfg_attr(for_speed, inline(always))]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, A::Error> {
        if !self.is_taking {
            self.progress.has_entry = true;
        } else if foreign::is::<S::Value, Unwanted>() {
            self.progress.has_unwanted = true;
        } else if !foreign::is::<S::Value, IgnoredAny>() {
            self.progress.take(self.index);
        }
        self.index += 1;
        self.inner.next_value_seed(seed)
    }

    #[cfg_attr(for_speed, inline(always))]
    fn next_value<V: Deserialize<'de>>(&mut self) -> Result<V, A::Error> {
        self.next_value_seed(PhantomData)
    }

    /// A type of our derive makes no room for its entries. [`Share::of`] reads this instead.
    #[cfg_attr(for_speed, inline(always))]
    fn size_hint(&self) -> Option<usize> {
        self.share.map(|share| share as usize)
    }
}

/// Requires that no entry is left, whether or not another field would take it.
struct NoEntries;

impl<'de> Visitor<'de> for NoEntries {
    type Value = ();

    expecting!("a map");

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        entries
            .next_key_seed(Find { find: |_: Key<'_>| None, unknown: &Unknown::Field(&[]) })
            .map(drop)
    }
}

/// Wraps the visitor of an enum, and then the entries among which the first one is its variant.
struct OneVariant<T>(T);

impl<'de, V: Visitor<'de>> Visitor<'de> for OneVariant<V> {
    type Value = V::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.expecting(f)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<V::Value, A::Error> {
        let variant = self.0.visit_enum(OneVariant(&mut entries))?;
        while entries.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {}
        Ok(variant)
    }
}

impl<'de, A: MapAccess<'de>> EnumAccess<'de> for OneVariant<A> {
    type Error = A::Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(
        mut self,
        seed: S,
    ) -> Result<(S::Value, Self), A::Error> {
        let name = self.0.next_key_seed(seed)?;
        Ok((
            name.ok_or_else(|| Error::invalid_length(0, &"an entry for a variant of the enum"))?,
            self,
        ))
    }
}

/// The fields of a flattened variant have their readable form, as serde's buffer gives them.
impl<'de, A: MapAccess<'de>> VariantAccess<'de> for OneVariant<A> {
    type Error = A::Error;

    fn unit_variant(mut self) -> Result<(), A::Error> {
        self.0.next_value()
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(
        mut self,
        seed: S,
    ) -> Result<S::Value, A::Error> {
        self.0.next_value_seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(
        mut self,
        _: usize,
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        self.0.next_value_seed(Readable(AsTuple(visitor)))
    }

    fn struct_variant<V: Visitor<'de>>(
        mut self,
        _: Names,
        visitor: V,
    ) -> Result<V::Value, A::Error> {
        self.0.next_value_seed(Readable(AsMap(visitor)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_of_a_view_are_known_by_their_names() {
        assert!(foreign::picks_entries::<Fields<'_, '_, ()>>());
        assert!(!foreign::picks_entries::<Leftovers<'_, '_, ()>>());
        assert!(foreign::is_view::<Entries<'_, '_, ()>>());
        assert!(foreign::is_flattened_variant::<OneVariant<()>>());
    }
}
