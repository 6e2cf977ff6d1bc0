//! Generating `Deserialize`: the whole implementation, and the choice of a variant. `read_fields` has the rest.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use serde_derive_internals::Derive;
use serde_derive_internals::ast::{self, Style};

use crate::bounds::Bounds;
use crate::bytes;
use crate::model::{Body, Container, Data, Field, Key, Layout, Tagging, Variant};
use crate::read_fields::{Reader, finder};
use crate::read_flat::can_be_flat;
use crate::shadow::{self, Order};

pub(crate) fn implement(container: &Container<'_>) -> TokenStream {
    let bounds = Bounds::to_deserialize(container);
    let (name, input) = (format_ident!("__Declared"), bounds.input.clone());
    let shadow = shadow::declare(container, &name, Derive::Deserialize, &bounds, Order::Declared);
    let mut body = quote!({ #shadow #name::deserialize(__deserializer) });
    if container.needs_buffer() {
        body = quote!(
            __dcbor::with_buffer!(#body else { __dcbor::Err(__dcbor::serde::de::Error::custom(__dcbor::NEEDS_ALLOC)) })
        );
    }
    let items = bytes::plain_parts(container, &bounds, Derive::Deserialize);
    let mut reader = Reader { container, bounds, items, parts: Default::default() };
    if let Some(kind) = container.kind(Derive::Deserialize) {
        let wire = reader.container();
        reader.implement_flat();
        let is_map_or_name =
            !matches!(container.serde.data, ast::Data::Struct(Style::Tuple | Style::Newtype, _))
                && !container.serde.attrs.transparent()
                && !container.variants().iter().any(|variant| variant.is_untagged);
        let methods = [
            reader.method(&quote!(wire), &quote!(Self), &wire),
            reader.method(&quote!(readable), &quote!(Self), &body),
        ];
        let may_fit = match &container.data {
            Data::Struct(body) if container.dcbor.tag.is_none() => reader.may_fit(body),
            _ => quote!(true),
        };
        let items = quote! {
            const KIND: __dcbor::Kind = #kind;
            const IS_MAP_OR_NAME: bool = #is_map_or_name;

            #[inline]
            fn may_fit(mut __item: __dcbor::Outline<'_>) -> bool {
                #may_fit
            }

            #(#methods)*
        };
        reader.implement(&quote!(__dcbor::Forms<#input>), &items);
        body = quote!(__dcbor::deserialize(__deserializer));
    }
    let method = reader.method(&quote!(deserialize), &quote!(Self), &body);
    reader.implement(&quote!(__dcbor::serde::Deserialize<#input>), &method);
    reader.items.into_iter().collect()
}

impl Reader<'_> {
    fn container(&mut self) -> TokenStream {
        let content = match &self.container.data {
            Data::Struct(body) if body.merged().next().is_some() => {
                let passes = self.body(body);
                quote!(__dcbor::Field::<Self>::new().read_flat(__deserializer, __dcbor::None, |__deserializer| #passes))
            }
            Data::Struct(body) => self.body(body),
            Data::Enum(variants) => self.variants(variants),
        };
        let Some(tag) = self.container.dcbor.tag.as_ref().map(|tag| tag.value) else {
            return content;
        };
        let read = self
            .part(&quote!(Self), &content)
            .wrapped(|ty| quote!(__dcbor::Tagged<#tag, #ty>))
            .read();
        quote!(__dcbor::Ok(#read))
    }

    /// Reads an enum. Its untagged variants are tried in turn, after all others together.
    fn variants(&mut self, variants: &[Variant<'_>]) -> TokenStream {
        let variants = variants.iter().filter(|it| !it.serde.attrs.skip_deserializing());
        let (untagged, tagged): (Vec<_>, Vec<_>) = variants.partition(|it| it.is_untagged);
        if untagged.is_empty() {
            return self.tagged(&tagged);
        }
        let mut tries = Vec::from_iter((!tagged.is_empty()).then(|| {
            let names = Vec::from_iter(tagged.iter().map(|it| it.serde.ident.to_string()));
            (
                if names.len() == 1 { names.concat() } else { "a tagged variant".into() },
                self.tagged(&tagged),
            )
        }));
        tries.extend(
            untagged.iter().map(|variant| (variant.serde.ident.to_string(), self.content(variant))),
        );

        let (names, reads): (Vec<_>, Vec<_>) = tries.into_iter().unzip();
        let expecting =
            self.expecting(&format!("a variant of untagged enum {}", self.container.serde.ident));
        let request =
            format!("$dcbor::Tries:{}\n{}", expecting.replace('\n', " "), names.join("\n"));
        let (input, len, indices) = (self.bounds.input.clone(), reads.len(), 0..reads.len());
        // The last variant has to be tried in any case.
        let tests =
            untagged.iter().zip(len - untagged.len()..len - 1).filter_map(|(variant, index)| {
                let test = self.may_fit(&variant.body);
                variant.serde.attrs.deserialize_with().is_none().then(|| quote!(#index => #test,))
            });
        let items = quote! {
            const REQUEST: &'static str = #request;
            const LEN: usize = #len;

            #[inline(always)]
            fn may_fit(__index: usize, mut __item: __dcbor::Outline<'_>) -> bool {
                match __index { #(#tests)* _ => true }
            }

            #[inline(always)]
            fn variant<__D>(__index: usize, __deserializer: __D) -> __dcbor::Result<Self, __D::Error>
            where
                __D: __dcbor::serde::Deserializer<#input>,
            {
                match __index { #(#indices => { #reads })* _ => __dcbor::has_no_content() }
            }
        };
        self.implement(&quote!(__dcbor::Choice<#input>), &items);
        quote!(__dcbor::read_choice(__deserializer))
    }

    /// Reads one of the `variants` that a key or a tag chooses.
    fn tagged(&mut self, variants: &[&Variant<'_>]) -> TokenStream {
        let items = self.variant_items(variants);
        let input = self.bounds.input.clone();
        self.implement(&quote!(__dcbor::Variants<#input>), &items);
        match &self.container.tagging {
            Tagging::External if self.container.has_shape() => {
                quote!(__dcbor::read_enum(__deserializer))
            }
            Tagging::External => quote!(__dcbor::read_named_enum(__deserializer)),
            Tagging::Array => quote!(__dcbor::read_array_enum(__deserializer)),
            Tagging::Internal(key, _) => {
                let lookup = key.lookup();
                quote!(__dcbor::read_internal(__deserializer, #lookup))
            }
            Tagging::Adjacent(tag, content) => {
                let (lookup, unknown) = (
                    Key::Name(tag.clone()).lookup(),
                    self.unknown(&[tag.clone(), content.clone()]),
                );
                let items = quote! {
                    const LOOKUP: &'static str = #lookup;
                    const PAIR: [&'static str; 2] = [#tag, #content];
                    const UNKNOWN: __dcbor::Unknown = #unknown;
                };
                self.implement(&quote!(__dcbor::Adjacent<#input>), &items);
                quote!(__dcbor::read_adjacent(__deserializer))
            }
        }
    }

    /// Returns the items of `Variants`.
    fn variant_items(&mut self, variants: &[&Variant<'_>]) -> TokenStream {
        let (tagging, input) = (&self.container.tagging, self.bounds.input.clone());
        let (mut units, mut contents, mut elements) = (Vec::new(), Vec::new(), Vec::new());
        for (index, variant) in variants.iter().enumerate() {
            let is_unit = variant.body.layout == Layout::Unit && variant.has_key();
            if is_unit {
                let unit = self.construct(&variant.body, |_| false);
                units.push(quote!(#index => __dcbor::Some(#unit),));
            }
            match tagging {
                Tagging::Array => {
                    let read = self.elements(&variant.body);
                    elements.push(quote!(#index => { #read }));
                }
                Tagging::External if is_unit => {}
                _ => {
                    let read = self.content(variant);
                    contents.push(quote!(#index => { #read }));
                }
            }
        }
        let indices = |test: fn(&Variant<'_>) -> bool| {
            (0..variants.len()).filter(move |&index| test(variants[index]))
        };
        let or_none = |index: Option<usize>| {
            index.map_or(quote!(__dcbor::None), |index| quote!(__dcbor::Some(#index)))
        };
        let keyed = || variants.iter().enumerate().filter(|(_, variant)| variant.has_key());
        let find = finder(keyed().map(|(index, variant)| (index, variant.keys_to_read())));
        let keys = keyed().flat_map(|(_, variant)| variant.keys_to_read()).map(|key| key.text());
        let tags = variants
            .iter()
            .enumerate()
            .filter_map(|(index, it)| Some((it.dcbor.tag.as_ref()?.value, index)));
        let tags = tags.map(|(tag, index)| quote!((#tag, #index)));
        let other = or_none(indices(|it| it.dcbor.other.is_some()).next());
        // Serde's `other` takes an unknown number only in an enum that has numbers.
        let has_labels = variants.iter().any(|variant| variant.dcbor.key.is_some());
        let unknown = or_none(indices(|it| it.serde.attrs.other()).next());
        let unknown =
            quote!(#unknown.filter(|_| #has_labels || matches!(__key, __dcbor::Key::Name(_))));
        let with_fields = indices(|it| it.has_plain_fields());
        let expecting = self.expecting(&format!("enum {}", self.container.serde.ident));
        quote! {
            const EXPECTING: &'static str = #expecting;
            const KEYS: &'static [&'static str] = &[#(#keys),*];
            const TAGS: &'static [(u64, usize)] = &[#(#tags),*];
            const OTHER: __dcbor::Option<usize> = #other;
            const WITH_FIELDS: &'static [usize] = &[#(#with_fields),*];

            #[inline]
            fn find(__key: __dcbor::Key<'_>) -> __dcbor::Option<usize> {
                (#find)(__key).or(#unknown)
            }

            #[inline]
            fn unit(__index: usize) -> __dcbor::Option<Self> {
                match __index { #(#units)* _ => __dcbor::None }
            }

            #[inline]
            fn content<__D>(__index: usize, __tag: usize, __deserializer: __D) -> __dcbor::Result<Self, __D::Error>
            where
                __D: __dcbor::serde::Deserializer<#input>,
            {
                match __index { #(#contents)* _ => __dcbor::has_no_content() }
            }

            #[inline]
            fn elements<__A>(__index: usize, mut __array: __A) -> __dcbor::Result<Self, __A::Error>
            where
                __A: __dcbor::serde::de::SeqAccess<#input>,
            {
                match __index { #(#elements)* _ => __dcbor::has_no_content() }
            }
        }
    }

    /// Reads the content of a variant.
    fn content(&mut self, Variant { serde, body, .. }: &Variant<'_>) -> TokenStream {
        let read = match serde.attrs.deserialize_with() {
            Some(with) => {
                let members = body.fields.iter().map(|field| &field.serde.member);
                let (path, bindings) =
                    (&body.path, Vec::from_iter(body.fields.iter().map(|field| &field.binding)));
                quote! {
                    let (#(#bindings),*) = #with(__deserializer)?;
                    __dcbor::Ok(#path { #(#members: #bindings),* })
                }
            }
            // The key of the variant is one more key of its fields.
            None if !matches!(body.layout, Layout::Newtype(_)) => return self.body(body),
            None => self.body(body),
        };
        let (Some((tag, _)), Tagging::Internal(_, merging)) = (&body.tag, &self.container.tagging)
        else {
            return read;
        };
        if serde.attrs.deserialize_with().is_none() && can_be_flat(body) {
            let (path, Field { serde: field, .. }, kind) =
                (&body.path, &body.fields[0], body.fields[0].kind());
            let member = &field.member;
            let in_view =
                quote!(|__deserializer| __dcbor::read_beside(__deserializer, __tag, #merging));
            return quote! {
                #kind.read_flat(__deserializer, __dcbor::Some(#tag), #in_view).map(|__value| #path { #member: __value })
            };
        }
        let ty = self.part(&quote!(Self), &read).ty;
        quote!(__dcbor::read_beside::<#ty, _>(__deserializer, __tag, #merging).map(|__value| __value.0))
    }

    /// Returns a test of `__item` that is false only if reading it as `body` is certain to fail.
    fn may_fit(&self, body: &Body<'_>) -> TokenStream {
        let is_plain = |field: &Field<'_>| {
            field.dcbor.tag.is_none()
                && field.dcbor.embedded.is_none()
                && field.deserialize_with().is_none()
        };
        match body.layout {
            Layout::Unit => quote!(__item.may_be::<()>()),
            Layout::Array => quote!(__item.is_array()),
            Layout::Newtype(index) => match (&body.fields[index], body.fields[index].kind()) {
                (field, _) if !is_plain(field) => quote!(true),
                (field, _) if field.dcbor.bytes.is_some() => quote!(__item.may_be_bytes()),
                (_, kind) => quote!(#kind.may_fit(__item)),
            },
            Layout::Struct | Layout::Map => {
                let is_needed = |field: &&Field<'_>| {
                    is_plain(field)
                        && self.container.default_of(field).is_none()
                        && field.keys_to_read().len() == 1
                };
                let mut needed = Vec::from_iter(
                    body.keyed()
                        .filter(is_needed)
                        .map(|it| (it.keys_to_read().remove(0), it.serde.ty)),
                );
                needed.sort_by_key(|(key, _)| key.rank());
                let (keys, types): (Vec<_>, Vec<_>) = needed.into_iter().unzip();
                quote!(__item.open_map() #(&& __item.may_have::<#types>(#keys))*)
            }
        }
    }
}
