//! Generating `Serialize`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use serde_derive_internals::{Derive, attr};
use syn::spanned::Spanned;

use crate::bounds::Bounds;
use crate::model::{Body, Container, Data, Field, Key, Layout, Variant};
use crate::shadow::{self, Order};

pub(crate) fn implement(container: &Container<'_>) -> TokenStream {
    let mut writer =
        Writer { container, bounds: Bounds::to_serialize(container), items: Vec::new() };
    let mut declare = |name: &str, order: Order| {
        let name = format_ident!("{name}");
        writer.items.push(shadow::declare(
            container,
            &name,
            Derive::Serialize,
            &writer.bounds,
            order,
        ));
    };
    declare("__Declared", Order::Declared);
    let body = if container.has_shape() {
        let wire = writer.container();
        quote! {
            if __dcbor::writes_wire(&__serializer)? {
                #wire
            } else {
                __Declared::serialize(self, __dcbor::Readable(__serializer))
            }
        }
    } else if container.bodies().any(shadow::is_unsorted) {
        declare("__Sorted", Order::Wire);
        quote! {
            if __dcbor::sorts_fields::<__S>() {
                __Sorted::serialize(self, __serializer)
            } else {
                __Declared::serialize(self, __serializer)
            }
        }
    } else {
        quote!(__Declared::serialize(self, __serializer))
    };
    let method = method(&quote!(serialize), &body);
    let (main, items) =
        (writer.bounds.implement(&quote!(__dcbor::serde::Serialize), &method), writer.items);
    quote!(#(#items)* #main)
}

fn method(name: &TokenStream, body: &TokenStream) -> TokenStream {
    quote! {
        #[inline]
        fn #name<__S: __dcbor::serde::Serializer>(&self, __serializer: __S) -> __dcbor::Result<__S::Ok, __S::Error> {
            #body
        }
    }
}

fn serialize(value: &TokenStream) -> TokenStream {
    quote!(__dcbor::serde::Serialize::serialize(#value, __serializer))
}

/// Returns a reference to `key`. The encoder follows the order of a map more cheaply if all its keys are a
/// `Label`.
fn key_value(key: &Key, are_all_labels: bool) -> TokenStream {
    match key {
        Key::Label(label) if are_all_labels => quote!(&__dcbor::Label(#label)),
        Key::Label(label) => quote!(&#label),
        Key::Name(name) => quote!(#name),
    }
}

/// Returns the pattern that matches `body` and binds a reference to each field.
fn pattern(Body { path, fields, .. }: &Body<'_>) -> TokenStream {
    let (members, bindings) =
        (fields.iter().map(|it| &it.serde.member), fields.iter().map(|it| &it.binding));
    quote!(#path { #(#members: ref #bindings,)* .. })
}

struct Writer<'a> {
    container: &'a Container<'a>,
    bounds: Bounds,
    items: Vec<TokenStream>,
}

impl Writer<'_> {
    /// Returns a reference to a value that is serialized by the code `write`, in which `self` is the whole value.
    fn part(&mut self, write: &TokenStream) -> TokenStream {
        let index = self.items.len();
        self.items.push(
            self.bounds
                .implement(&quote!(__dcbor::WritePart<#index>), &method(&quote!(write), write)),
        );
        quote!(&__dcbor::Part::<Self, #index>(self))
    }

    /// Works like `part`, for code that uses the fields of `body`.
    fn part_of(&mut self, body: &Body<'_>, write: &TokenStream) -> TokenStream {
        let pattern = pattern(body);
        self.part(
            &quote!(match *self { #pattern => { #write } _ => __dcbor::variant_has_changed() }),
        )
    }

    fn container(&mut self) -> TokenStream {
        let arms: Vec<_> = match &self.container.data {
            Data::Struct(body) => vec![(pattern(body), self.body(body, None))],
            Data::Enum(variants) => {
                variants.iter().map(|it| (pattern(&it.body), self.variant(it))).collect()
            }
        };
        let (patterns, writes): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
        let content = quote!(match *self { #(#patterns => { #writes })* });
        let Some(tag) = self.container.dcbor.tag.as_ref().map(|tag| tag.value) else {
            return content;
        };
        let content = self.part(&content);
        serialize(&quote!(&__dcbor::Tagged::<#tag, _>(#content)))
    }

    fn variant(&mut self, variant: &Variant<'_>) -> TokenStream {
        let (Variant { serde, dcbor, body }, key) = (variant, variant.key_to_write());
        let outer = &self.container.dcbor;
        if serde.attrs.skip_serializing() {
            let message = format!("the enum {} cannot be serialized", body.description);
            return quote!(__dcbor::refuse(#message));
        } else if outer.array.is_some() || outer.variant_key.is_some() {
            return self.body(body, Some(key_value(&key, false)));
        } else if dcbor.other.is_some() {
            let is_unit = |it: &&Variant<'_>| it.has_key() && it.body.layout == Layout::Unit;
            let taken =
                self.container.variants().iter().filter(is_unit).flat_map(Variant::keys_to_read);
            let (is_taken, value) = (matcher(taken), self.value(body, &body.fields[0]));
            return quote!(__dcbor::write_other(__serializer, #value, #is_taken));
        } else if dcbor.tag.is_none() && body.layout == Layout::Unit {
            return serialize(&key_value(&key, false));
        }
        let bindings = body.fields.iter().map(|field| &field.binding);
        let content = match (serde.attrs.serialize_with(), body.layout) {
            (Some(with), _) => self.part_of(body, &quote!(#with(#(#bindings,)* __serializer))),
            (None, Layout::Newtype(index)) => self.value(body, &body.fields[index]),
            (None, _) => {
                let write = self.body(body, None);
                self.part_of(body, &write)
            }
        };
        let key = key_value(&key, true);
        match dcbor.tag.as_ref().map(|tag| tag.value) {
            Some(tag) => serialize(&quote!(&__dcbor::Tagged::<#tag, _>(#content))),
            None => quote!(__dcbor::write_variant(__serializer, #key, #content)),
        }
    }

    /// Writes the fields of `body`, together with the key of the `variant` if that stands beside them.
    fn body(&mut self, body: &Body<'_>, variant: Option<TokenStream>) -> TokenStream {
        let fields: Vec<_> =
            body.fields.iter().filter(|it| !it.serde.attrs.skip_serializing()).collect();
        let write = match body.layout {
            Layout::Unit => {
                return quote!(__dcbor::serde::Serializer::serialize_unit(__serializer));
            }
            Layout::Newtype(index) => return serialize(&self.value(body, &body.fields[index])),
            Layout::Array => self.array(body, &fields, variant),
            Layout::Struct => self.named(body, fields.clone()),
            Layout::Map => self.map(body, &fields, variant),
        };
        // From here on, each binding is an `Option` that tells whether the field is written.
        let choices = fields.iter().map(|field| self.choose(field));
        quote!(#(#choices)* #write)
    }

    /// Decides whether `field` is written.
    fn choose(&self, field: &Field<'_>) -> TokenStream {
        let (binding, kind, name) = (&field.binding, field.kind(), field.rust_name());
        let present = match &field.dcbor.optional {
            Some(name) => quote_spanned!(name.span()=> __dcbor::optional(#binding)),
            None if field.omits_none() => quote!(#kind.present(#binding)),
            None => quote!(__dcbor::Some(#binding)),
        };
        let default = match field.serde.attrs.default() {
            attr::Default::Path(path) => Some(quote!(&#path())),
            attr::Default::Default => None,
            attr::Default::None => {
                let member = &field.serde.member;
                self.container
                    .default()
                    .map(|default| quote!(&::core::convert::identity::<Self>(#default).#member))
            }
        };
        let check = default.filter(|_| field.omits_none()).map(|default| {
            quote! {
                if __present.is_none() && #kind.present(#default).is_some() {
                    return __dcbor::none_is_not_default(#name);
                }
            }
        });
        let choice = quote!({ let __present = #present; #check __present });
        match field.serde.attrs.skip_serializing_if() {
            Some(skip) => quote!(let #binding = if #skip(#binding) { __dcbor::None } else #choice;),
            None => quote!(let #binding = #choice;),
        }
    }

    /// Returns a reference to the wire form of `field`, whose binding refers to its value.
    fn value(
        &mut self,
        body: &Body<'_>,
        Field { serde, dcbor, binding, .. }: &Field<'_>,
    ) -> TokenStream {
        let mut value = match serde.attrs.serialize_with() {
            Some(with) => self.part_of(body, &quote!(#with(#binding, __serializer))),
            None => quote!(#binding),
        };
        if let Some(name) = &dcbor.bytes {
            value = quote_spanned!(name.span()=> &__dcbor::bytes(#value));
        }
        if dcbor.embedded.is_some() {
            value = quote!(&__dcbor::Embedded(#value));
        }
        if let Some(tag) = dcbor.tag.as_ref().map(|tag| tag.value) {
            value = quote!(&__dcbor::Tagged::<#tag, _>(#value));
        }
        value
    }

    fn array(
        &mut self,
        body: &Body<'_>,
        fields: &[&Field<'_>],
        variant: Option<TokenStream>,
    ) -> TokenStream {
        let (names, bindings): (Vec<_>, Vec<_>) =
            fields.iter().map(|it| (it.rust_name(), &it.binding)).unzip();
        let values: Vec<_> = fields.iter().map(|field| self.value(body, field)).collect();
        let (leading, variant) = (usize::from(variant.is_some()), variant.iter());
        quote! {
            use __dcbor::serde::ser::SerializeTuple as __Tuple;
            let __len = #leading + __dcbor::array_len::<__S::Error>(&[#((#names, #bindings.is_some())),*])?;
            let mut __array = __dcbor::serde::Serializer::serialize_tuple(__serializer, __len)?;
            #(__Tuple::serialize_element(&mut __array, #variant)?;)*
            #(if let __dcbor::Some(#bindings) = #bindings { __Tuple::serialize_element(&mut __array, #values)?; })*
            __Tuple::end(__array)
        }
    }

    fn named(&mut self, body: &Body<'_>, mut fields: Vec<&Field<'_>>) -> TokenStream {
        fields.sort_by_key(|field| field.key_to_write().rank());
        let (names, bindings): (Vec<_>, Vec<_>) =
            fields.iter().map(|it| (it.key_to_write().text(), &it.binding)).unzip();
        let values: Vec<_> = fields.iter().map(|field| self.value(body, field)).collect();
        let name = self.container.serde.attrs.name().serialize_name();
        quote! {
            use __dcbor::serde::ser::SerializeStruct as __Struct;
            let __len = 0 #(+ #bindings.is_some() as usize)*;
            let mut __struct = __dcbor::serde::Serializer::serialize_struct(__serializer, #name, __len)?;
            #(match #bindings {
                __dcbor::Some(#bindings) => __Struct::serialize_field(&mut __struct, #names, #values)?,
                __dcbor::None => __Struct::skip_field(&mut __struct, #names)?,
            })*
            __Struct::end(__struct)
        }
    }

    fn map(
        &mut self,
        body: &Body<'_>,
        fields: &[&Field<'_>],
        variant: Option<TokenStream>,
    ) -> TokenStream {
        // Each entry is a key, an `Option` with its pattern, and the value.
        let mut entries = Vec::new();
        let variant_key =
            self.container.dcbor.variant_key.as_ref().map(|key| Key::Label(key.value));
        if let (Some(key), Some(variant)) = (variant_key.clone(), variant) {
            entries.push((key, quote!(__dcbor::Some(())), quote!(()), variant));
        }
        for field in fields.iter().filter(|field| !field.is_rest) {
            let binding = &field.binding;
            entries.push((
                field.key_to_write(),
                quote!(#binding),
                quote!(#binding),
                self.value(body, field),
            ));
        }
        entries.sort_by_key(|(key, ..)| key.rank());
        let rest = fields.iter().find(|field| field.is_rest);
        // The content of a newtype variant may have a `Label` below that of the variant.
        let are_all_labels = entries.iter().all(|(key, ..)| matches!(key, Key::Label(_)))
            && rest.is_none_or(|rest| rest.dcbor.rest.is_some());
        let options = entries.iter().map(|(_, option, ..)| option);
        let len = match rest {
            Some(_) => quote!(__dcbor::None),
            None => quote!(__dcbor::Some(0 #(+ #options.is_some() as usize)*)),
        };
        let entries = entries.iter().map(|(key, option, pattern, value)| {
            let key = key_value(key, are_all_labels);
            quote!(if let __dcbor::Some(#pattern) = #option { __Map::serialize_entry(&mut __map, #key, #value)?; })
        });
        let entries = quote!(#(#entries)*);
        let rest = rest.map(|rest| {
            let others = body.fields.iter().filter(|field| !field.is_rest && !field.is_skipped());
            let is_taken = matcher(others.flat_map(Field::keys_to_read).chain(variant_key));
            let (binding, value) = (&rest.binding, self.value(body, rest));
            quote!(if let __dcbor::Some(#binding) = #binding { __dcbor::write_rest(&mut __map, #value, #is_taken)?; })
        });
        // Labels stay cheap only if no other key follows them, and most often the rest is empty.
        let parts = if are_all_labels { quote!(#rest #entries) } else { quote!(#entries #rest) };
        quote! {
            use __dcbor::serde::ser::SerializeMap as __Map;
            let mut __map = __dcbor::serde::Serializer::serialize_map(__serializer, #len)?;
            #parts
            __Map::end(__map)
        }
    }
}

/// Returns a closure that tells whether a key is one of `keys`.
fn matcher(keys: impl Iterator<Item = Key>) -> TokenStream {
    quote!(|__key| match __key { #(#keys => true,)* _ => false })
}
