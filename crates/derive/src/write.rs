//! Generating `Serialize`: the whole implementation, and the form of each variant. `write_fields` has the rest.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use serde_derive_internals::Derive;

use crate::bounds::Bounds;
use crate::bytes;
use crate::model::{Container, Data, Key, Kind, Layout, Tagging, Variant};
use crate::shadow::{self, Order};
use crate::write_fields::{Opening, Writer, key_value, matcher, method, serialize};

pub(crate) fn implement(container: &Container<'_>) -> TokenStream {
    let bounds = Bounds::to_serialize(container);
    let by_serde = |order: Order, serializer: TokenStream| {
        let shadow = shadow::declare(
            container,
            &format_ident!("__Declared"),
            Derive::Serialize,
            &bounds,
            order,
        );
        let write = quote!({ #shadow __Declared::serialize(self, #serializer) });
        match container.has_flattened_fields() {
            true => {
                quote!(__dcbor::with_buffer!(#write else { __dcbor::refuse(__dcbor::NEEDS_ALLOC) }))
            }
            false => write,
        }
    };
    let serializer = if container.has_shape() {
        quote!(__dcbor::Readable(__serializer))
    } else {
        quote!(__serializer)
    };
    let declared = by_serde(Order::Declared, serializer);
    let sorted = container
        .bodies()
        .any(shadow::is_unsorted)
        .then(|| by_serde(Order::Wire, quote!(__serializer)));

    let items = bytes::plain_parts(container, &bounds, Derive::Serialize);
    let mut writer = Writer { container, bounds, items };
    let wire = match container.kind(Derive::Serialize) {
        Some(kind) => Some((kind, writer.container())),
        None => sorted.map(|sorted| (Kind::Plain, sorted)),
    };
    let body = match wire {
        Some((kind, wire)) => {
            quote!(if __dcbor::writes_wire(&__serializer, #kind)? { #wire } else { #declared })
        }
        None => declared,
    };
    writer.implement(&quote!(__dcbor::serde::Serialize), &method(&quote!(serialize), &body));
    writer.implement_keys();
    writer.items.into_iter().collect()
}

impl Writer<'_> {
    /// Tells a type that flattens this one which keys it takes.
    fn implement_keys(&mut self) {
        let has = match (&self.container.data, &self.container.tagging) {
            _ if self.container.kind(Derive::Serialize).is_none() => return,
            (Data::Struct(body), _) if matches!(body.layout, Layout::Struct | Layout::Map) => {
                let (own, merged) =
                    (matcher(body.own_keys()), body.merged().map(|field| field.kind()));
                quote!((#own)(__key) #(|| #merged.has_key(__key))*)
            }
            (_, Tagging::Internal(key, _)) => quote!(matches!(__key, #key)),
            _ => return,
        };
        self.implement(
            &quote!(__dcbor::Keys),
            &quote!(#[inline] fn has(__key: __dcbor::Key<'_>) -> bool { #has }),
        );
    }

    fn container(&mut self) -> TokenStream {
        let content = match &self.container.data {
            Data::Struct(body) => {
                let write = self.body(body, Opening::Plain);
                self.matching(body, &write)
            }
            Data::Enum(variants) => {
                let arms = Vec::from_iter(variants.iter().map(|variant| {
                    let (pattern, write) = (Self::pattern(&variant.body), self.variant(variant));
                    quote!(#pattern => { #write })
                }));
                quote!(match *self { #(#arms)* })
            }
        };
        let Some(tag) = self.container.dcbor.tag.as_ref().map(|tag| tag.value) else {
            return content;
        };
        let content = self.part(&content);
        serialize(&quote!(&__dcbor::Tagged::<#tag, _>(#content)))
    }

    fn variant(&mut self, variant: &Variant<'_>) -> TokenStream {
        let (Variant { serde, dcbor, body, .. }, key) = (variant, variant.key_to_write());
        if serde.attrs.skip_serializing() {
            let message = format!("the enum {} cannot be serialized", body.description);
            return quote!(__dcbor::refuse(#message));
        } else if variant.is_untagged || dcbor.other.is_some() {
            return self.fallback(variant);
        }
        let is_unit = body.layout == Layout::Unit && serde.attrs.serialize_with().is_none();
        match &self.container.tagging {
            Tagging::Array => self.body(body, Opening::AfterKey(key_value(&key, false))),
            Tagging::Internal(tag, merging) if body.is_one_value(serde) => {
                let (content, is_taken) =
                    (self.content(variant), matcher([tag.clone()].into_iter()));
                let (tag, key) = (key_value(tag, false), key_value(&key, false));
                quote! {
                    let mut __map = __dcbor::serde::Serializer::serialize_map(__serializer, __dcbor::None)?;
                    __dcbor::serde::ser::SerializeMap::serialize_entry(&mut __map, #tag, &#key)?;
                    __dcbor::merge(&mut __map, #content, #merging, #is_taken)?;
                    __dcbor::serde::ser::SerializeMap::end(__map)
                }
            }
            Tagging::Internal(..) => self.body(body, Opening::Plain),
            Tagging::Adjacent(tag, content) => {
                let key = key_value(&key, false);
                let mut fields = vec![(Key::Name(tag.clone()), quote!(&#key))];
                fields.extend(
                    (!is_unit).then(|| (Key::Name(content.clone()), self.content(variant))),
                );
                self.constant_fields(fields)
            }
            Tagging::External if !self.container.has_shape() => {
                self.named_variant(variant, is_unit)
            }
            Tagging::External => match dcbor.tag.as_ref().map(|tag| tag.value) {
                Some(tag) => {
                    let content = self.content(variant);
                    serialize(&quote!(&__dcbor::Tagged::<#tag, _>(#content)))
                }
                None if is_unit => serialize(&key_value(&key, false)),
                None => {
                    let (key, content) = (key_value(&key, true), self.content(variant));
                    quote!(__dcbor::write_variant(__serializer, #key, #content))
                }
            },
        }
    }

    /// Writes a variant as its content alone. A newtype must not hold what a unit variant is written as.
    fn fallback(&mut self, variant: &Variant<'_>) -> TokenStream {
        if !variant.body.is_one_value(variant.serde) {
            return self.body(&variant.body, Opening::Plain);
        }
        let is_bare = |it: &&Variant<'_>| {
            it.has_key()
                && it.body.layout == Layout::Unit
                && matches!(self.container.tagging, Tagging::External)
        };
        let taken = Vec::from_iter(
            self.container.variants().iter().filter(is_bare).flat_map(Variant::keys_to_read),
        );
        let (content, must_be_key) = (self.content(variant), variant.dcbor.other.is_some());
        if taken.is_empty() && !must_be_key {
            return quote!(__dcbor::write_alone(#content, __serializer));
        }
        let is_taken = matcher(taken.into_iter());
        quote!(__dcbor::write_fallback(__serializer, #content, #must_be_key, #is_taken))
    }

    /// Writes a variant by the calls that serde's derive makes, which matter if the enum is flattened.
    fn named_variant(&mut self, variant: &Variant<'_>, is_unit: bool) -> TokenStream {
        let index =
            self.container.variants().iter().take_while(|it| !std::ptr::eq(*it, variant)).count()
                as u32;
        let (of, name) =
            (self.container.serde.attrs.name().serialize_name(), variant.key_to_write().text());
        let names = quote!(#of, #index, #name);
        if is_unit {
            quote!(__dcbor::serde::Serializer::serialize_unit_variant(__serializer, #names))
        } else if variant.has_plain_fields() {
            self.body(&variant.body, Opening::Variant(names))
        } else {
            let content = self.content(variant);
            quote!(__dcbor::serde::Serializer::serialize_newtype_variant(__serializer, #names, #content))
        }
    }

    /// Returns a reference to the content of a variant.
    fn content(&mut self, Variant { serde, body, .. }: &Variant<'_>) -> TokenStream {
        let bindings = body.fields.iter().map(|field| &field.binding);
        match (serde.attrs.serialize_with(), body.layout) {
            (Some(with), _) => self.part_of(body, &quote!(#with(#(#bindings,)* __serializer))),
            (None, Layout::Newtype(index)) => self.value(body, &body.fields[index]),
            (None, _) => {
                let write = self.body(body, Opening::Plain);
                self.part_of(body, &write)
            }
        }
    }
}
