//! Generating `Deserialize`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use serde_derive_internals::Derive;
use serde_derive_internals::ast::{self, Style};
use syn::spanned::Spanned;

use crate::bounds::Bounds;
use crate::model::{Body, Container, Data, Field, Key, Layout, Variant};
use crate::shadow::{self, Order};

pub(crate) fn implement(container: &Container<'_>) -> TokenStream {
    let bounds = Bounds::to_deserialize(container);
    let shadow = shadow::declare(
        container,
        &format_ident!("__Declared"),
        Derive::Deserialize,
        &bounds,
        Order::Declared,
    );
    let (input, mut body) = (bounds.input.clone(), quote!(__Declared::deserialize(__deserializer)));
    let mut reader = Reader { container, bounds, items: vec![shadow] };
    if container.has_shape() {
        let wire = reader.container();
        let is_map_or_name =
            !matches!(container.serde.data, ast::Data::Struct(Style::Tuple | Style::Newtype, _))
                && !container.serde.attrs.transparent();
        let methods = [
            reader.method(&quote!(wire), &quote!(Self), &wire),
            reader.method(&quote!(readable), &quote!(Self), &body),
        ];
        let items = quote!(const IS_MAP_OR_NAME: bool = #is_map_or_name; #(#methods)*);
        reader.items.push(reader.bounds.implement(&quote!(__dcbor::Forms<#input>), &items));
        body = quote!(__dcbor::deserialize(__deserializer));
    }
    let method = reader.method(&quote!(deserialize), &quote!(Self), &body);
    let (main, items) = (
        reader.bounds.implement(&quote!(__dcbor::serde::Deserialize<#input>), &method),
        reader.items,
    );
    quote!(#(#items)* #main)
}

/// The type as which something is read, and the fields of wrappers that lead from that type to the value.
struct Form {
    ty: TokenStream,
    unwrap: TokenStream,
}

impl Form {
    fn wrapped(self, wrapper: impl FnOnce(TokenStream) -> TokenStream) -> Self {
        let unwrap = self.unwrap;
        Self { ty: wrapper(self.ty), unwrap: quote!(.0 #unwrap) }
    }

    /// Returns an expression that reads the value from `__deserializer`.
    fn read(&self) -> TokenStream {
        let Self { ty, unwrap } = self;
        quote!(<#ty as __dcbor::serde::Deserialize>::deserialize(__deserializer)? #unwrap)
    }
}

/// Returns a closure that gives the index of the member that a key belongs to.
fn finder(members: impl Iterator<Item = (usize, Vec<Key>)>) -> TokenStream {
    let arms = members.map(|(index, keys)| quote!(#(#keys)|* => __dcbor::Some(#index),));
    quote!(|__key: __dcbor::Key<'_>| match __key { #(#arms)* _ => __dcbor::None })
}

struct Reader<'a> {
    container: &'a Container<'a>,
    bounds: Bounds,
    items: Vec<TokenStream>,
}

impl Reader<'_> {
    fn method(&self, name: &TokenStream, value: &TokenStream, body: &TokenStream) -> TokenStream {
        let input = &self.bounds.input;
        quote! {
            #[inline]
            fn #name<__D: __dcbor::serde::Deserializer<#input>>(__deserializer: __D) -> __dcbor::Result<#value, __D::Error> {
                #body
            }
        }
    }

    /// Returns the form of a `value` that the code `read` reads.
    fn part(&mut self, value: &TokenStream, read: &TokenStream) -> Form {
        let (index, input) = (self.items.len(), &self.bounds.input);
        let method = self.method(&quote!(read), value, read);
        self.items.push(
            self.bounds.implement(&quote!(__dcbor::ReadPart<#input, #value, #index>), &method),
        );
        Form { ty: quote!(__dcbor::Read<Self, #value, #index>), unwrap: quote!(.0) }
    }

    fn expecting(&self, description: &str) -> String {
        self.container.serde.attrs.expecting().unwrap_or(description).into()
    }

    fn container(&mut self) -> TokenStream {
        let content = match &self.container.data {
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

    fn variants(&mut self, variants: &[Variant<'_>]) -> TokenStream {
        let (outer, input) = (&self.container.dcbor, self.bounds.input.clone());
        let variants =
            || variants.iter().filter(|it| !it.serde.attrs.skip_deserializing()).enumerate();
        let (mut tags, mut units, mut contents, mut elements, mut other) =
            (vec![], vec![], vec![], vec![], None);
        for (index, variant @ Variant { dcbor, body, .. }) in variants() {
            let path = &body.path;
            if outer.array.is_some() {
                let read = self.elements(body);
                elements.push(quote!(#index => { #read }));
            } else if body.layout == Layout::Unit && variant.has_key() {
                units.push(quote!(#index => __dcbor::Some(#path {}),));
            } else {
                let read = self.content(variant);
                contents.push(quote!(#index => { #read }));
            }
            tags.extend(dcbor.tag.as_ref().map(|tag| tag.value).map(|tag| quote!((#tag, #index))));
            other = other.or(dcbor.other.as_ref().map(|_| index));
        }
        let keyed = || variants().filter(|(_, variant)| variant.has_key());
        let find = finder(keyed().map(|(index, variant)| (index, variant.keys_to_read())));
        let keys = keyed().flat_map(|(_, variant)| variant.keys_to_read()).map(|key| key.text());
        let expecting = self.expecting(&format!("enum {}", self.container.serde.ident));
        let other = other.map_or(quote!(__dcbor::None), |index| quote!(__dcbor::Some(#index)));
        let items = quote! {
            const EXPECTING: &'static str = #expecting;
            const KEYS: &'static [&'static str] = &[#(#keys),*];
            const TAGS: &'static [(u64, usize)] = &[#(#tags),*];
            const OTHER: __dcbor::Option<usize> = #other;

            #[inline]
            fn find(__key: __dcbor::Key<'_>) -> __dcbor::Option<usize> {
                (#find)(__key)
            }

            #[inline]
            fn unit(__index: usize) -> __dcbor::Option<Self> {
                match __index { #(#units)* _ => __dcbor::None }
            }

            #[inline]
            fn content<__D>(__index: usize, __deserializer: __D) -> __dcbor::Result<Self, __D::Error>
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
        };
        self.items.push(self.bounds.implement(&quote!(__dcbor::Variants<#input>), &items));
        match &outer.variant_key {
            Some(key) => {
                let request = format!("$dcbor::VariantKey:{}", key.value);
                quote!(__dcbor::read_map_enum(__deserializer, #request))
            }
            None if outer.array.is_some() => quote!(__dcbor::read_array_enum(__deserializer)),
            None => quote!(__dcbor::read_enum(__deserializer)),
        }
    }

    /// Reads the content of a variant.
    fn content(&mut self, Variant { serde, body, .. }: &Variant<'_>) -> TokenStream {
        let Some(with) = serde.attrs.deserialize_with() else { return self.body(body) };
        let members = body.fields.iter().map(|field| &field.serde.member);
        let (path, bindings) =
            (&body.path, Vec::from_iter(body.fields.iter().map(|field| &field.binding)));
        quote! {
            let (#(#bindings),*) = #with(__deserializer)?;
            __dcbor::Ok(#path { #(#members: #bindings),* })
        }
    }

    /// Reads the fields of a struct or a variant from `__deserializer`.
    fn body(&mut self, body: &Body<'_>) -> TokenStream {
        let (input, expecting) = (self.bounds.input.clone(), self.expecting(&body.description));
        let (name, method, start) = match body.layout {
            Layout::Unit => {
                let path = &body.path;
                return quote!(<() as __dcbor::serde::Deserialize>::deserialize(__deserializer).map(|()| #path {}));
            }
            Layout::Newtype(index) => {
                let field = &body.fields[index];
                let (binding, read) = (&field.binding, self.form(field).read());
                let build = self.build(body, |it| std::ptr::eq(it, field));
                return quote!(let #binding = __dcbor::Some(#read); #build);
            }
            Layout::Array => {
                let read = self.elements(body);
                let method = quote! {
                    #[inline]
                    fn read<__A: __dcbor::serde::de::SeqAccess<#input>>(mut __array: __A) -> __dcbor::Result<Self, __A::Error> {
                        #read
                    }
                };
                (quote!(ReadArray), method, quote!(read_array))
            }
            Layout::Struct | Layout::Map => {
                let start = if body.layout == Layout::Struct {
                    quote!(read_struct)
                } else {
                    quote!(read_map)
                };
                (quote!(ReadMap), self.entries(body), start)
            }
        };
        let (index, items) =
            (self.items.len(), quote!(const EXPECTING: &'static str = #expecting; #method));
        self.items.push(self.bounds.implement(&quote!(__dcbor::#name<#input, #index>), &items));
        quote!(__dcbor::#start::<Self, #index, _>(__deserializer))
    }

    /// Returns the form of `field`. For an `Option` that is left out when it is `None`, this is the form of its content.
    fn form(&mut self, field: &Field<'_>) -> Form {
        let (Field { dcbor, .. }, ty) = (field, field.serde.ty);
        let mut form = match field.deserialize_with() {
            Some(with) => self.part(&quote!(#ty), &quote!(#with(__deserializer))),
            None => Form {
                ty: if field.omits_none() { quote!(_) } else { quote!(#ty) },
                unwrap: quote!(),
            },
        };
        if let Some(name) = &dcbor.bytes {
            form = form.wrapped(|ty| quote_spanned!(name.span()=> __dcbor::Bytes<#ty>));
        }
        if dcbor.embedded.is_some() {
            form = form.wrapped(|ty| quote!(__dcbor::Embedded<#ty>));
        }
        if let Some(tag) = dcbor.tag.as_ref().map(|tag| tag.value) {
            form = form.wrapped(|ty| quote!(__dcbor::Tagged<#tag, #ty>));
        }
        form
    }

    /// Returns a seed for `field`, and an expression that makes an `Option` of the field from the seed's `__value`.
    fn seed(&mut self, field: &Field<'_>) -> (TokenStream, TokenStream) {
        let (Form { ty, unwrap }, kind) = (self.form(field), field.kind());
        if !field.omits_none() || field.deserialize_with().is_some() {
            return (
                quote!(::core::marker::PhantomData::<#ty>),
                quote!(__dcbor::Some(__value #unwrap)),
            );
        }
        (
            quote!(__dcbor::Present::<#ty>::new(#kind.absent().is_some())),
            quote!(#kind.complete(__value.map(|__value| __value #unwrap))),
        )
    }

    /// Reads the fields from the sequence `__array`.
    fn elements(&mut self, body: &Body<'_>) -> TokenStream {
        let is_read = |field: &Field<'_>| !field.serde.attrs.skip_deserializing();
        let mut reads = Vec::new();
        for field in body.fields.iter().filter(|field| is_read(field)) {
            let (binding, (seed, value)) = (&field.binding, self.seed(field));
            reads.push(quote! {
                let #binding = match __dcbor::serde::de::SeqAccess::next_element_seed(&mut __array, #seed)? {
                    __dcbor::Some(__value) => #value,
                    __dcbor::None => __dcbor::None,
                };
            });
        }
        let build = self.build(body, is_read);
        quote!(#(#reads)* #build)
    }

    /// Returns the items of `ReadMap`.
    fn entries(&mut self, body: &Body<'_>) -> TokenStream {
        let is_read = |field: &Field<'_>| !field.serde.attrs.skip_deserializing();
        let rest = body.fields.iter().find(|field| field.is_rest && is_read(field));
        let keyed =
            || body.fields.iter().filter(|field| !field.is_rest && !field.is_skipped()).enumerate();
        let (mut slots, mut arms) = (Vec::new(), Vec::new());
        for (index, field) in keyed().filter(|(_, field)| is_read(field)) {
            let (binding, ty, name) =
                (&field.binding, field.serde.ty, Self::error_name(body, field));
            let (seed, value) = self.seed(field);
            slots.push(quote!(let mut #binding: __dcbor::Option<#ty> = __dcbor::None;));
            arms.push(quote!(#index => {
                __dcbor::require_unset::<_, __A::Error>(&#binding, #name)?;
                let __value = __dcbor::serde::de::MapAccess::next_value_seed(__map, #seed)?;
                #binding = #value;
                __dcbor::Ok(())
            }));
        }
        // A key without an arm is passed over. So the rest gets neither the key of the variant, nor that of a
        // field which is only written.
        let known = || keyed().filter(|(_, field)| is_read(field) || rest.is_some());
        let variant_key = self
            .container
            .dcbor
            .variant_key
            .iter()
            .map(|key| (usize::MAX, vec![Key::Label(key.value)]));
        let find =
            finder(known().map(|(index, field)| (index, field.keys_to_read())).chain(variant_key));
        let keys: Vec<_> =
            known().flat_map(|(_, field)| field.keys_to_read()).map(|key| key.text()).collect();
        let take = quote!(|__index: usize, __map: &mut __A| match __index { #(#arms)* _ => __dcbor::skip_value(__map) });
        let read = match rest {
            Some(rest) => {
                let (binding, read) = (&rest.binding, self.form(rest).read());
                quote! {
                    let mut __rest = __dcbor::Rest::new(__map, #find, #take);
                    let __deserializer = &mut __rest;
                    let #binding = __dcbor::Some(#read);
                    __rest.finish()?;
                }
            }
            None => {
                let keys = quote!(&[#(#keys),*]);
                let denied = self.container.serde.attrs.deny_unknown_fields();
                let unknown = if denied { quote!(Field(#keys)) } else { quote!(Ignored) };
                quote!(__dcbor::read_entries(__map, __dcbor::Unknown::#unknown, #find, #take)?;)
            }
        };
        let (input, build) = (&self.bounds.input, self.build(body, is_read));
        quote! {
            const KEYS: &'static [&'static str] = &[#(#keys),*];

            #[inline]
            fn read<__A: __dcbor::serde::de::MapAccess<#input>>(__map: __A) -> __dcbor::Result<Self, __A::Error> {
                #(#slots)*
                #read
                #build
            }
        }
    }

    /// Returns the name by which errors call `field`. That is its key if the key is text.
    fn error_name(body: &Body<'_>, field: &Field<'_>) -> String {
        match body.layout == Layout::Array || field.dcbor.key.is_some() {
            true => field.rust_name(),
            false => field.serde.attrs.name().deserialize_name().value.clone(),
        }
    }

    /// Builds the value. Each field that `is_read` has its binding, which is `None` if the input lacks the field.
    fn build(&self, body: &Body<'_>, is_read: impl Fn(&Field<'_>) -> bool) -> TokenStream {
        let members = body.fields.iter().map(|field| {
            let (member, binding, kind) = (&field.serde.member, &field.binding, field.kind());
            let default = self.container.default_of(field);
            if !is_read(field) {
                // Only the marker in a transparent struct has no default of its own.
                let default = default.unwrap_or(quote!(::core::marker::PhantomData));
                return quote!(#member: #default);
            }
            let name = Self::error_name(body, field);
            let may_be_absent = field.omits_none() || body.layout != Layout::Array && field.deserialize_with().is_none();
            let absent = if may_be_absent { quote!(#kind.absent()) } else { quote!(__dcbor::None) };
            let missing = default.unwrap_or(quote!(match #absent { __dcbor::Some(__value) => __value, __dcbor::None => return __dcbor::missing(#name) }));
            quote!(#member: match #binding { __dcbor::Some(__value) => __value, __dcbor::None => #missing })
        });
        let (path, default) = (&body.path, self.container.default().into_iter());
        quote! {
            #(let __default: Self = #default;)*
            __dcbor::Ok(#path { #(#members),* })
        }
    }
}
