//! Generating the code that reads the fields of a struct or a variant.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;
use serde_derive_internals::Derive;

use crate::bounds::Bounds;
use crate::bytes;
use crate::model::{Body, Container, Field, Key, Layout, Merging};

/// The type as which something is read, and the fields of wrappers that lead from that type to the value.
pub(crate) struct Form {
    pub(crate) ty: TokenStream,
    unwrap: TokenStream,
}

impl Form {
    pub(crate) fn wrapped(self, wrapper: impl FnOnce(TokenStream) -> TokenStream) -> Self {
        let unwrap = self.unwrap;
        Self { ty: wrapper(self.ty), unwrap: quote!(.0 #unwrap) }
    }

    /// Returns an expression that reads the value from `__deserializer`.
    pub(crate) fn read(&self) -> TokenStream {
        let Self { ty, unwrap } = self;
        quote!(<#ty as __dcbor::serde::Deserialize>::deserialize(__deserializer)? #unwrap)
    }
}

/// Returns a closure that gives the index of the member that a key belongs to.
pub(crate) fn finder(members: impl Iterator<Item = (usize, Vec<Key>)>) -> TokenStream {
    let arms = members.map(|(index, keys)| quote!(#(#keys)|* => __dcbor::Some(#index),));
    quote!(|__key: __dcbor::Key<'_>| -> __dcbor::Option<usize> { match __key { #(#arms)* _ => __dcbor::None } })
}

pub(crate) fn is_read(field: &Field<'_>) -> bool {
    !field.serde.attrs.skip_deserializing()
}

/// The parts of the code that reads the fields which have a key.
pub(crate) struct Members {
    /// The declarations of their bindings.
    pub(crate) slots: TokenStream,
    /// Each key with the code that reads its value, in the order of the keys.
    pub(crate) reads: Vec<(Key, TokenStream)>,
    /// A closure that gives the index of a key among those.
    pub(crate) find: TokenStream,
    /// The keys as an error lists them.
    pub(crate) names: Vec<String>,
}

pub(crate) struct Reader<'a> {
    pub(crate) container: &'a Container<'a>,
    pub(crate) bounds: Bounds,
    pub(crate) items: Vec<TokenStream>,
    /// The index of each part, by its type and its code. A field is read in two places, and needs only one.
    pub(crate) parts: HashMap<String, usize>,
}

impl Reader<'_> {
    /// Implements the trait `name` for the type.
    pub(crate) fn implement(&mut self, name: &TokenStream, items: &TokenStream) {
        self.items.push(self.bounds.implement(name, items));
    }

    pub(crate) fn method(
        &self,
        name: &TokenStream,
        value: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let input = &self.bounds.input;
        quote! {
            #[inline]
            fn #name<__D: __dcbor::serde::Deserializer<#input>>(__deserializer: __D) -> __dcbor::Result<#value, __D::Error> {
                #body
            }
        }
    }

    /// Returns the form of a `value` that the code `read` reads.
    pub(crate) fn part(&mut self, value: &TokenStream, read: &TokenStream) -> Form {
        let (next, input) = (self.items.len(), self.bounds.input.clone());
        let index = *self.parts.entry(format!("{value} = {read}")).or_insert(next);
        if index == next {
            let method = self.method(&quote!(read), value, read);
            self.implement(&quote!(__dcbor::ReadPart<#input, #value, #index>), &method);
        }
        Form { ty: quote!(__dcbor::Read<Self, #value, #index>), unwrap: quote!(.0) }
    }

    pub(crate) fn expecting(&self, description: &str) -> String {
        self.container.serde.attrs.expecting().unwrap_or(description).into()
    }

    /// Returns what happens to a key that is none of `keys`.
    pub(crate) fn unknown(&self, keys: &[String]) -> TokenStream {
        match self.container.serde.attrs.deny_unknown_fields() {
            true => quote!(__dcbor::Unknown::Field(&[#(#keys),*])),
            false => quote!(__dcbor::Unknown::Ignored),
        }
    }

    /// Reads the fields of a struct or a variant from `__deserializer`.
    pub(crate) fn body(&mut self, body: &Body<'_>) -> TokenStream {
        let (input, expecting) = (self.bounds.input.clone(), self.expecting(&body.description));
        let (start, expecting, read) = match body.layout {
            Layout::Unit => {
                let unit = self.construct(body, |_| false);
                return quote!(<() as __dcbor::serde::Deserialize>::deserialize(__deserializer).map(|()| #unit));
            }
            Layout::Newtype(index) => {
                let field = &body.fields[index];
                let (binding, (seed, value)) = (&field.binding, self.seed(field));
                let build = self.build(body, |it| std::ptr::eq(it, field));
                return quote! {
                    let __value = __dcbor::serde::de::DeserializeSeed::deserialize(#seed, __deserializer)?;
                    let #binding = #value;
                    #build
                };
            }
            Layout::Array => (quote!(read_array), expecting + " as an array", self.elements(body)),
            _ if body.merged().next().is_some() => {
                (quote!(read_passes), expecting, self.passes(body))
            }
            Layout::Struct | Layout::Map => {
                return self.entries(body, &quote!(Self), &self.build(body, is_read));
            }
        };
        let index = self.items.len();
        let items = quote! {
            const EXPECTING: &'static str = #expecting;

            #[inline]
            fn read<__A: __dcbor::serde::de::SeqAccess<#input>>(mut __array: __A) -> __dcbor::Result<Self, __A::Error> {
                #read
            }
        };
        self.implement(&quote!(__dcbor::ReadSeq<#input, #index>), &items);
        quote!(__dcbor::#start::<Self, #index, _>(__deserializer))
    }

    /// Returns the form of `field`. If that `is_content_only`, this is the form of the content of an `Option`.
    fn form(&mut self, field: &Field<'_>) -> Form {
        let (Field { dcbor, .. }, ty, kind) = (field, field.serde.ty, field.kind());
        let mut form = if dcbor.bytes.is_some() {
            let codec = bytes::wire_codec(field, Derive::Deserialize);
            let wrap = field.omits_none().then(|| quote!(.map(|__value| #kind.wrap(__value))));
            self.part(&quote!(#ty), &quote!(#codec.read(__deserializer) #wrap))
        } else if let Some(with) = field.deserialize_with() {
            self.part(&quote!(#ty), &quote!(#with(__deserializer)))
        } else {
            Form { ty: if field.omits_none() { quote!(_) } else { quote!(#ty) }, unwrap: quote!() }
        };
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
        let (null, value) =
            match (field.omits_none(), field.dcbor.bytes.is_some(), field.deserialize_with()) {
                (true, false, None) => (quote!(left_out), quote!(#kind.wrap(__value #unwrap))),
                (true, true, _) => (quote!(left_out), quote!(__value #unwrap)),
                (true, false, Some(_)) => {
                    (quote!(left_out), quote!(#kind.not_none::<__A::Error>(__value #unwrap)?))
                }
                (false, ..) if field.has_null_outside() => {
                    (quote!(written), quote!(__value #unwrap))
                }
                (false, ..) => {
                    return (
                        quote!(::core::marker::PhantomData::<#ty>),
                        quote!(__dcbor::Some(__value #unwrap)),
                    );
                }
            };
        (
            quote!(__dcbor::OrNull::<#ty>::#null(#kind.absent().is_some())),
            quote!(match __value { __dcbor::Some(__value) => __dcbor::Some(#value), __dcbor::None => #kind.absent() }),
        )
    }

    /// Reads the fields from the sequence `__array`.
    pub(crate) fn elements(&mut self, body: &Body<'_>) -> TokenStream {
        let mut reads = Vec::new();
        for field in body.fields.iter().filter(|field| is_read(field)) {
            let binding = &field.binding;
            if field.dcbor.rest.is_some() {
                let read = self.form(field).read();
                reads.push(quote!(let __deserializer = __dcbor::further_elements(&mut __array); let #binding = __dcbor::Some(#read);));
                continue;
            }
            let (seed, value) = self.seed(field);
            reads.push(quote! {
                let #binding = match __dcbor::serde::de::SeqAccess::next_element_seed(&mut __array, #seed)? {
                    __dcbor::Some(__value) => #value,
                    __dcbor::None => __dcbor::None,
                };
            });
        }
        reads.extend(body.ignores_rest.then(|| quote!(__dcbor::ignore_rest(&mut __array)?;)));
        let build = self.build(body, is_read);
        quote!(#(#reads)* #build)
    }

    /// Returns the code that reads the fields of `body` which have a key from the entries `map`.
    pub(crate) fn members(&mut self, body: &Body<'_>, map: &TokenStream) -> Members {
        let (mut slots, mut reads, mut written) = (TokenStream::new(), Vec::new(), Vec::new());
        let denies = self.container.serde.attrs.deny_unknown_fields();
        let drop = quote!(__dcbor::serde::de::MapAccess::next_value::<__dcbor::Dropped>(#map)?;);
        for field in body.keyed().filter(|_| !matches!(body.layout, Layout::Newtype(_))) {
            let (binding, ty, keys) = (&field.binding, field.serde.ty, field.keys_to_read());
            if is_read(field) {
                let ((seed, value), name) = (self.seed(field), Self::error_name(body, field));
                let check = (keys.len() > 1)
                    .then(|| quote!(__dcbor::require_unset::<_, __A::Error>(&#binding, #name)?;));
                slots.extend(quote!(let mut #binding: __dcbor::Option<#ty> = __dcbor::None;));
                let read = quote! {
                    #check
                    let __value = __dcbor::serde::de::MapAccess::next_value_seed(#map, #seed)?;
                    #binding = #value;
                };
                reads.extend(keys.into_iter().map(|key| (key, read.clone())));
            } else if !denies || body.merged().next().is_some() {
                written.extend(keys);
            }
        }
        // No other type may get the entry of a field that is only written. A field that reads the same key goes first.
        for key in written {
            if reads.iter().all(|(taken, _)| *taken != key) {
                reads.push((key, drop.clone()));
            }
        }
        let names = reads.iter().map(|(key, _)| key.text()).collect();
        reads.extend(body.tag.iter().map(|(key, _)| (key.clone(), drop.clone())));
        reads.sort_by_key(|(key, _)| key.rank());
        let find = finder(reads.iter().map(|(key, _)| vec![key.clone()]).enumerate());
        Members { slots, reads, find, names }
    }

    /// Reads the fields of `body` that have a key, and returns the `value` that `finish` makes of them.
    fn entries(
        &mut self,
        body: &Body<'_>,
        value: &TokenStream,
        finish: &TokenStream,
    ) -> TokenStream {
        let Members { slots, reads, find, names } = self.members(body, &quote!(&mut __map));
        let steps = reads.iter().enumerate().map(|(index, (key, read))| {
            quote! {
                if __key == #index || __key == __dcbor::NO_KEY && __dcbor::is_next(&mut __map, #key)? {
                    #read
                    __key = __dcbor::NO_KEY;
                }
            }
        });
        let (unknown, expecting) = (self.unknown(&names), self.expecting(&body.description));
        // The library can tell the decoder only of labels that fit an address.
        let is_wide =
            |key: &Key| matches!(*key, Key::Label(label) if i32::try_from(label).is_err());
        let start = (!reads.iter().any(|(key, _)| is_wide(key)))
            .then(|| quote!(__dcbor::start_keys(&mut __map, &#unknown)?;));
        let names = match body.layout == Layout::Struct && body.merged().next().is_none() {
            true => quote!(__dcbor::Some(&[#(#names),*])),
            false => quote!(__dcbor::None),
        };
        let (index, input) = (self.items.len(), self.bounds.input.clone());
        let items = quote! {
            const EXPECTING: &'static str = #expecting;
            const NAMES: __dcbor::Option<&'static [&'static str]> = #names;

            #[inline(always)]
            fn read<__A: __dcbor::serde::de::MapAccess<#input>>(mut __map: __A) -> __dcbor::Result<#value, __A::Error> {
                #slots
                let mut __key = __dcbor::NO_KEY;
                #start
                while __key != __dcbor::END {
                    #(#steps)*
                    __key = __dcbor::next_field(&mut __map, &#unknown, #find)?;
                }
                #finish
            }
        };
        self.implement(&quote!(__dcbor::ReadMap<#input, #value, #index>), &items);
        quote!(__dcbor::read_map::<Self, #value, #index, _>(__deserializer))
    }

    /// Reads the fields from the passes `__array`: first those with a key, and then each that is merged.
    fn passes(&mut self, body: &Body<'_>) -> TokenStream {
        let own = || body.keyed().filter(|field| is_read(field));
        let (bindings, types): (Vec<_>, Vec<_>) =
            own().map(|field| (&field.binding, field.serde.ty)).unzip();
        let mut first = Vec::new();
        if body.keyed().next().is_some() || body.tag.is_some() {
            let slots = quote!((#(__dcbor::Option<#types>,)*));
            let read = self.entries(body, &slots, &quote!(__dcbor::Ok((#(#bindings,)*))));
            let (ty, merging) = (self.part(&slots, &read).ty, Merging::Rest);
            first.push(quote!(let (#(#bindings,)*) = __passes.last::<#ty>(#merging)?.0;));
        }
        let merged = Vec::from_iter(body.merged().filter(|field| is_read(field)));
        let mut second = Vec::new();
        for (index, field) in merged.iter().enumerate() {
            let (binding, merging, Form { ty, unwrap }) =
                (&field.binding, field.merging, self.form(field));
            let last = quote!(__passes.last::<#ty>(#merging)?);
            let value = if index + 1 == merged.len() {
                first.push(quote!(let #binding = #last;));
                quote!(#binding)
            } else {
                first.push(quote!(let #binding = __passes.early::<#ty>(#merging)?;));
                quote!((match #binding { __dcbor::Some(__value) => __value, __dcbor::None => #last }))
            };
            second.push(quote!(let #binding = __dcbor::Some(#value #unwrap);));
        }
        let keys = own().flat_map(Field::keys_to_read).map(|key| key.text());
        // A single flattened field refuses unknown keys itself.
        let denies = self.container.serde.attrs.deny_unknown_fields();
        let finish =
            (denies || merged.len() > 1).then(|| quote!(__passes.finish(#denies, &[#(#keys),*])?;));
        let build = self.build(body, is_read);
        quote!(let mut __passes = __dcbor::Passes::new(&mut __array); #(#first)* #(#second)* #finish #build)
    }

    /// Returns the name by which errors call `field`. That is its key if the key is text.
    fn error_name(body: &Body<'_>, field: &Field<'_>) -> String {
        match body.layout == Layout::Array || field.dcbor.key.is_some() {
            true => field.rust_name(),
            false => field.serde.attrs.name().deserialize_name().value.clone(),
        }
    }

    pub(crate) fn build(
        &self,
        body: &Body<'_>,
        is_read: impl Fn(&Field<'_>) -> bool,
    ) -> TokenStream {
        let (value, default) =
            (self.construct(body, is_read), self.container.default().into_iter());
        quote! {
            #(let __default: Self = #default;)*
            __dcbor::Ok(#value)
        }
    }

    /// Returns the value. Each field that `is_read` has its binding, which is `None` if the input lacks the field.
    pub(crate) fn construct(
        &self,
        body: &Body<'_>,
        is_read: impl Fn(&Field<'_>) -> bool,
    ) -> TokenStream {
        let members = body.fields.iter().map(|field| {
            let (member, binding, kind) = (&field.serde.member, &field.binding, field.kind());
            let default = self.container.default_of(field);
            if !is_read(field) {
                // Only the marker in a transparent struct has no default of its own.
                let default = default.unwrap_or(quote!(::core::marker::PhantomData));
                return quote!(#member: #default);
            }
            let name = Self::error_name(body, field);
            let has_key = matches!(body.layout, Layout::Struct | Layout::Map) && field.merging.is_none();
            let is_asked = has_key && field.deserialize_with().is_none() && field.dcbor.bytes.is_none();
            let missing = match default {
                Some(default) => default,
                // Only the type itself can tell whether a parameter stands for an `Option`.
                None if is_asked => {
                    quote!(__dcbor::serde::Deserialize::deserialize(__dcbor::Missing::<__A::Error>::new(#name))?)
                }
                None if field.omits_none() || has_key && field.dcbor.bytes.is_some() => {
                    quote!(match #kind.absent() { __dcbor::Some(__value) => __value, __dcbor::None => return __dcbor::missing(#name) })
                }
                None => quote!(return __dcbor::missing(#name)),
            };
            quote!(#member: match #binding { __dcbor::Some(__value) => __value, __dcbor::None => #missing })
        });
        let path = &body.path;
        quote!(#path { #(#members),* })
    }
}
