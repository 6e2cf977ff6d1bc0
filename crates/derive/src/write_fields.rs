//! Generating the code that writes the fields of a struct or a variant.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use serde_derive_internals::{Derive, attr};
use syn::spanned::Spanned;

use crate::bounds::Bounds;
use crate::bytes;
use crate::model::{Body, Container, Field, Key, Layout, Merging};

pub(crate) fn method(name: &TokenStream, body: &TokenStream) -> TokenStream {
    quote! {
        #[inline]
        fn #name<__S: __dcbor::serde::Serializer>(&self, __serializer: __S) -> __dcbor::Result<__S::Ok, __S::Error> {
            #body
        }
    }
}

pub(crate) fn serialize(value: &TokenStream) -> TokenStream {
    quote!(__dcbor::serde::Serialize::serialize(#value, __serializer))
}

/// Returns a reference to `key`. The encoder follows the order of a map more cheaply if all its keys are a
/// `Label`.
pub(crate) fn key_value(key: &Key, are_all_labels: bool) -> TokenStream {
    match key {
        Key::Label(label) if are_all_labels => quote!(&__dcbor::Label(#label)),
        Key::Label(label) => quote!(&#label),
        Key::Name(name) => quote!(#name),
    }
}

/// Returns a closure that tells whether a key is one of `keys`.
pub(crate) fn matcher(keys: impl Iterator<Item = Key>) -> TokenStream {
    quote!(|__key: __dcbor::Key<'_>| match __key { #(#keys => true,)* _ => false })
}

/// How the array or the struct with the fields begins.
pub(crate) enum Opening {
    Plain,
    /// The first element is this key of the variant.
    AfterKey(TokenStream),
    /// It is a tuple variant or a struct variant with these names.
    Variant(TokenStream),
}

/// An entry of a map, which is written if the `Option` named by `choice` has a value.
struct Entry {
    key: Key,
    choice: TokenStream,
    pattern: TokenStream,
    value: TokenStream,
}

impl Entry {
    fn constant(key: Key, value: TokenStream) -> Self {
        Self { key, choice: quote!(__dcbor::Some(())), pattern: quote!(()), value }
    }
}

pub(crate) struct Writer<'a> {
    pub(crate) container: &'a Container<'a>,
    pub(crate) bounds: Bounds,
    pub(crate) items: Vec<TokenStream>,
}

impl Writer<'_> {
    /// Implements the trait `name` for the type.
    pub(crate) fn implement(&mut self, name: &TokenStream, items: &TokenStream) {
        self.items.push(self.bounds.implement(name, items));
    }

    /// Returns the pattern that matches `body` and binds a reference to each field.
    pub(crate) fn pattern(Body { path, fields, .. }: &Body<'_>) -> TokenStream {
        let (members, bindings) =
            (fields.iter().map(|it| &it.serde.member), fields.iter().map(|it| &it.binding));
        quote!(#path { #(#members: ref #bindings,)* .. })
    }

    /// Runs the code `write` with a reference to each field of `body`. Those of a packed struct are copied first.
    pub(crate) fn matching(&self, body: &Body<'_>, write: &TokenStream) -> TokenStream {
        if self.container.serde.attrs.is_packed() {
            let written =
                || body.fields.iter().filter(|field| !field.serde.attrs.skip_serializing());
            let (members, bindings) =
                (written().map(|it| &it.serde.member), written().map(|it| &it.binding));
            return quote!(#(let #bindings = &{ self.#members };)* #write);
        }
        let pattern = Self::pattern(body);
        quote!(match *self { #pattern => { #write } _ => __dcbor::variant_has_changed() })
    }

    /// Returns a reference to a value that is serialized by the code `write`, in which `self` is the whole value.
    pub(crate) fn part(&mut self, write: &TokenStream) -> TokenStream {
        let index = self.items.len();
        self.implement(&quote!(__dcbor::WritePart<#index>), &method(&quote!(write), write));
        quote!(&__dcbor::Part::<Self, #index>(self))
    }

    /// Works like `part`, for code that uses the fields of `body`.
    pub(crate) fn part_of(&mut self, body: &Body<'_>, write: &TokenStream) -> TokenStream {
        self.part(&self.matching(body, write))
    }

    /// Writes the fields of `body`.
    pub(crate) fn body(&mut self, body: &Body<'_>, opening: Opening) -> TokenStream {
        let fields: Vec<_> =
            body.fields.iter().filter(|it| !it.serde.attrs.skip_serializing()).collect();
        let write = match body.layout {
            Layout::Unit => {
                return quote!(__dcbor::serde::Serializer::serialize_unit(__serializer));
            }
            Layout::Newtype(index) => {
                let value = self.value(body, &body.fields[index]);
                return quote!(__dcbor::write_alone(#value, __serializer));
            }
            Layout::Array => self.array(body, &fields, opening),
            Layout::Struct if body.merged().next().is_none() => {
                let entries = self.entries(body, &fields);
                self.named(entries, opening)
            }
            Layout::Struct | Layout::Map => self.map(body, &fields),
        };
        // From here on, each binding is an `Option` that tells whether the field is written.
        let choices = fields.iter().map(|field| self.choose(field));
        quote!(#(#choices)* #write)
    }

    /// Decides whether `field` is written.
    fn choose(&self, field: &Field<'_>) -> TokenStream {
        let (binding, kind, name) = (&field.binding, field.kind(), field.rust_name());
        let mut choice = match &field.dcbor.optional {
            Some(name) => quote_spanned!(name.span()=> __dcbor::optional(#binding)),
            None if field.omits_none() => quote!(#kind.present(#binding)),
            None => quote!(__dcbor::Some(#binding)),
        };
        let skip = field.serde.attrs.skip_serializing_if();
        if let Some(skip) = skip {
            choice = quote!(if #skip(#binding) { __dcbor::None } else { #choice });
        }
        let check = self
            .has_some_as_default(field)
            .filter(|_| field.omits_none() || skip.is_some())
            .map(|has_some| {
                quote! {
                    if __choice.is_none() && #kind.present(#binding).is_none() && #has_some {
                        return __dcbor::none_is_not_default(#name);
                    }
                }
            });
        quote!(let #binding = { let __choice = #choice; #check __choice };)
    }

    /// Returns a test of whether `field` is `Some` if the input lacks it.
    fn has_some_as_default(&self, field: &Field<'_>) -> Option<TokenStream> {
        // Serde's derive does not call such a function to write, so it may need bounds that are not there.
        let can_call = self.container.has_shape()
            || self.container.serde.generics.type_params().next().is_none();
        let (kind, member) = (field.kind(), &field.serde.member);
        let whole = match (field.serde.attrs.default(), self.container.serde.attrs.default()) {
            (attr::Default::Path(path), _) if can_call => {
                return Some(quote!(#kind.present(&#path()).is_some()));
            }
            (attr::Default::None, attr::Default::Path(path)) if can_call => {
                quote!(__dcbor::Some::<Self>(#path()))
            }
            (attr::Default::None, attr::Default::Default) => {
                quote!(__dcbor::Field::<Self>::new().default_value())
            }
            _ => return None,
        };
        let part = if self.container.serde.attrs.is_packed() {
            quote!({ __whole.#member })
        } else {
            quote!(__whole.#member)
        };
        Some(quote!(#whole.is_some_and(|__whole: Self| #kind.present(&#part).is_some())))
    }

    /// Returns a reference to the wire form of `field`, whose binding refers to its value.
    pub(crate) fn value(&mut self, body: &Body<'_>, field: &Field<'_>) -> TokenStream {
        let (Field { serde, dcbor, binding, .. }, kind) = (field, field.kind());
        let mut value = match serde.attrs.serialize_with() {
            Some(with) => self.part_of(body, &quote!(#with(#binding, __serializer))),
            None => quote!(#binding),
        };
        if let Some(name) = &dcbor.bytes {
            let codec = bytes::wire_codec(field, Derive::Serialize);
            value = quote_spanned!(name.span()=> &__dcbor::Bytes(#codec, #value));
        }
        if dcbor.embedded.is_some() {
            value = quote!(&__dcbor::Embedded(#value));
        }
        if let Some(tag) = dcbor.tag.as_ref().map(|tag| tag.value) {
            value = quote!(&__dcbor::Tagged::<#tag, _>(#value));
        }
        if field.has_null_outside() {
            value = quote!(&#kind.present(#binding).and(__dcbor::Some(#value)));
        }
        value
    }

    fn array(&mut self, body: &Body<'_>, fields: &[&Field<'_>], opening: Opening) -> TokenStream {
        let (rest, fields): (Vec<&Field<'_>>, Vec<_>) =
            fields.iter().partition(|field| field.dcbor.rest.is_some());
        let (names, bindings): (Vec<_>, Vec<_>) =
            fields.iter().map(|it| (it.rust_name(), &it.binding)).unzip();
        let values: Vec<_> = fields.iter().map(|field| self.value(body, field)).collect();
        let (rest_names, rest): (Vec<_>, Vec<_>) =
            rest.iter().map(|it| (it.rust_name(), &it.binding)).unzip();
        let (open, element, end) = match &opening {
            Opening::Variant(names) => (
                quote!(serialize_tuple_variant(__serializer, #names, __len)),
                quote!(SerializeTupleVariant::serialize_field),
                quote!(SerializeTupleVariant::end),
            ),
            _ => (
                quote!(serialize_tuple(__serializer, __len)),
                quote!(SerializeTuple::serialize_element),
                quote!(SerializeTuple::end),
            ),
        };
        let key =
            Vec::from_iter(if let Opening::AfterKey(key) = opening { Some(key) } else { None });
        let leading = key.len();
        quote! {
            #(let #rest = #rest.map_or(&[][..], |__rest| &__rest[..]);)*
            let __counts = [#((#names, usize::from(#bindings.is_some())),)* #((#rest_names, #rest.len()),)*];
            let __len = #leading + __dcbor::array_len::<__S::Error>(&__counts)?;
            let mut __array = __dcbor::serde::Serializer::#open?;
            #(__dcbor::serde::ser::#element(&mut __array, #key)?;)*
            #(if let __dcbor::Some(#bindings) = #bindings { __dcbor::serde::ser::#element(&mut __array, #values)?; })*
            #(for __element in #rest { __dcbor::serde::ser::#element(&mut __array, __element)?; })*
            __dcbor::serde::ser::#end(__array)
        }
    }

    /// Returns the entries of the `fields` that have a key, and that of the variant.
    fn entries(&mut self, body: &Body<'_>, fields: &[&Field<'_>]) -> Vec<Entry> {
        // The name of the variant is behind a second reference. The encoder would take a bare `str` for serde's.
        let tag = body.tag.iter().map(|(key, variant)| {
            let variant = key_value(variant, false);
            Entry::constant(key.clone(), quote!(&#variant))
        });
        let mut entries = Vec::from_iter(tag);
        for field in fields.iter().filter(|field| field.merging.is_none()) {
            let (binding, value) = (&field.binding, self.value(body, field));
            entries.push(Entry {
                key: field.key_to_write(),
                choice: quote!(#binding),
                pattern: quote!(#binding),
                value,
            });
        }
        entries.sort_by_key(|entry| entry.key.rank());
        entries
    }

    /// Writes a struct of these keys and values.
    pub(crate) fn constant_fields(&self, mut fields: Vec<(Key, TokenStream)>) -> TokenStream {
        fields.sort_by_key(|(key, _)| key.rank());
        self.named(
            fields.into_iter().map(|(key, value)| Entry::constant(key, value)).collect(),
            Opening::Plain,
        )
    }

    fn named(&self, entries: Vec<Entry>, opening: Opening) -> TokenStream {
        let name = self.container.serde.attrs.name().serialize_name();
        let (open, compound) = match opening {
            Opening::Variant(names) => (
                quote!(serialize_struct_variant(__serializer, #names, __len)),
                quote!(SerializeStructVariant),
            ),
            _ => (quote!(serialize_struct(__serializer, #name, __len)), quote!(SerializeStruct)),
        };
        let choices = entries.iter().map(|entry| &entry.choice);
        let fields = entries.iter().map(|Entry { key, choice, pattern, value }| {
            let name = key.text();
            quote! {
                match #choice {
                    __dcbor::Some(#pattern) => __dcbor::serde::ser::#compound::serialize_field(&mut __struct, #name, #value)?,
                    __dcbor::None => __dcbor::serde::ser::#compound::skip_field(&mut __struct, #name)?,
                }
            }
        });
        quote! {
            let __len = 0 #(+ usize::from(#choices.is_some()))*;
            let mut __struct = __dcbor::serde::Serializer::#open?;
            #(#fields)*
            __dcbor::serde::ser::#compound::end(__struct)
        }
    }

    fn map(&mut self, body: &Body<'_>, fields: &[&Field<'_>]) -> TokenStream {
        let (entries, merged) = (self.entries(body, fields), Vec::from_iter(body.merged()));
        // A flattened field may have a `Label` below those of this map.
        let are_all_labels = entries.iter().all(|entry| matches!(entry.key, Key::Label(_)))
            && merged.iter().all(|field| field.merging == Some(Merging::Rest));
        let choices = entries.iter().map(|entry| &entry.choice);
        let len = match merged.is_empty() {
            true => quote!(__dcbor::Some(0 #(+ usize::from(#choices.is_some()))*)),
            false => quote!(__dcbor::None),
        };
        let entries = entries.iter().map(|Entry { key, choice, pattern, value }| {
            let key = key_value(key, are_all_labels);
            quote!(if let __dcbor::Some(#pattern) = #choice { __dcbor::serde::ser::SerializeMap::serialize_entry(&mut __map, #key, #value)?; })
        });
        let entries = quote!(#(#entries)*);
        let written =
            merged.iter().enumerate().filter(|(_, field)| !field.serde.attrs.skip_serializing());
        let merges = written.map(|(index, field)| {
            // An earlier field takes its keys first. A later one comes before this one only if this one is a map.
            let (own, this) = (matcher(body.own_keys()), field.kind());
            let (earlier, later) = (merged[..index].iter().map(|it| it.kind()), merged[index + 1..].iter().map(|it| it.kind()));
            let is_taken = quote! {
                |__key: __dcbor::Key<'_>| (#own)(__key) #(|| #earlier.has_key(__key))* #(|| #later.has_key(__key) && !#this.has_key(__key))*
            };
            let (binding, merging, value) = (&field.binding, field.merging, self.value(body, field));
            quote!(if let __dcbor::Some(#binding) = #binding { __dcbor::merge(&mut __map, #value, #merging, #is_taken)?; })
        });
        let merges = TokenStream::from_iter(merges);
        // Labels stay cheap only if no other key follows them, and most often the rest is empty.
        let parts =
            if are_all_labels { quote!(#merges #entries) } else { quote!(#entries #merges) };
        quote! {
            let mut __map = __dcbor::serde::Serializer::serialize_map(__serializer, #len)?;
            #parts
            __dcbor::serde::ser::SerializeMap::end(__map)
        }
    }
}
