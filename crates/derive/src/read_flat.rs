//! Generating `Flat`, by which a type is read in one pass with the types that it flattens or is flattened into.

use proc_macro2::TokenStream;
use quote::quote;

use crate::bounds::Bounds;
use crate::model::{Body, Data, Field, Key, Layout, Tagging, Variant};
use crate::read_fields::{Members, Reader, is_read};

/// Returns the fields whose types take entries of the same map: the flattened ones, or that of a newtype variant.
fn inner<'a>(body: &'a Body<'a>) -> Vec<&'a Field<'a>> {
    match body.layout {
        Layout::Newtype(index) => vec![&body.fields[index]],
        _ => body.merged().filter(|field| is_read(field)).collect(),
    }
}

/// Whether `body` is a map, and its inner fields are read by their types alone.
pub(crate) fn can_be_flat(body: &Body<'_>) -> bool {
    let is_plain = |field: &&Field<'_>| {
        field.dcbor.names.iter().all(|name| name.is_ident("rest"))
            && field.deserialize_with().is_none()
    };
    (matches!(body.layout, Layout::Struct | Layout::Map) || body.tag.is_some())
        && inner(body).iter().all(is_plain)
}

impl Reader<'_> {
    /// Implements `Flat` for the case that the inner types do, if the type has the shape for it.
    pub(crate) fn implement_flat(&mut self) {
        let (container, input) = (self.container, self.bounds.input.clone());
        let variants = Vec::from_iter(
            container.variants().iter().filter(|it| !it.serde.attrs.skip_deserializing()),
        );
        let is_flat = |it: &&Variant<'_>| {
            !it.is_untagged && it.serde.attrs.deserialize_with().is_none() && can_be_flat(&it.body)
        };
        let bodies = match (&container.data, &container.tagging) {
            _ if container.dcbor.tag.is_some() => return,
            (Data::Struct(body), _) if can_be_flat(body) => vec![body],
            (Data::Enum(_), Tagging::Internal(Key::Name(_), _)) if variants.iter().all(is_flat) => {
                variants.iter().map(|variant| &variant.body).collect()
            }
            _ => return,
        };
        // The compiler rejects a false bound that has no parameter, and cannot tell two bounds apart by their lifetimes.
        let nested = bodies.iter().filter(|body| !inner(body).is_empty()).count();
        let has_lifetimes = container.serde.generics.lifetimes().next().is_some();
        if nested > 0 && input.ident == "static" || nested > 1 && has_lifetimes {
            return;
        }
        let mut bounds = self.bounds.clone();
        bounds.declare(&quote!(__L));

        let reads = Vec::from_iter(bodies.iter().map(|body| self.flat_body(body, &mut bounds)));
        let (expecting, read) = match (&container.data, &container.tagging) {
            (Data::Enum(_), Tagging::Internal(tag, _)) => {
                let (tag, indices) = (tag.text(), 0..reads.len());
                let read = quote! {
                    match __dcbor::variant_ahead::<Self, _>(__entries, &__earlier, #tag)? {
                        #(#indices => { #reads })*
                        _ => __dcbor::has_no_content(),
                    }
                };
                (format!("enum {}", container.serde.ident), read)
            }
            _ => (bodies[0].description.clone(), quote!(#(#reads)*)),
        };
        let expecting = self.expecting(&expecting);
        let items = quote! {
            const EXPECTING: &'static str = #expecting;

            #[inline(always)]
            fn read<__A: __dcbor::serde::de::MapAccess<#input>, __V: ::core::convert::From<Self>>(
                __entries: &mut __A,
                __earlier: impl __dcbor::Readers<#input, __A>,
                __unknown: __dcbor::Unknown,
                __is_shared: bool,
                __absent: __dcbor::Option<__V>,
            ) -> __dcbor::Result<(__V, __L), __A::Error> {
                #read
            }
        };
        self.items.push(bounds.implement(&quote!(__dcbor::Flat<#input, __L>), &items));
        if matches!(container.data, Data::Struct(_)) && nested == 0 {
            self.implement(&quote!(__dcbor::Leaf<#input>), &quote!());
        }
    }

    /// Reads `body` and the types `__L`, and adds the bound that this needs.
    fn flat_body(&mut self, body: &Body<'_>, bounds: &mut Bounds) -> TokenStream {
        let Members { slots, reads, find, names } = self.members(body, &quote!(__map));
        let (len, indices, reads) =
            (reads.len(), 0..reads.len(), reads.iter().map(|(_, read)| read));
        let (inner, own) = (inner(body), self.unknown(&names));
        let (pattern, types) =
            inner.iter().rfold((quote!(__later), quote!(__L)), |(pattern, types), field| {
                let (binding, ty) = (&field.binding, field.serde.ty);
                (quote!((#binding, #pattern)), quote!((#ty, #types)))
            });
        let input = bounds.input.clone();
        let read = match body.layout {
            Layout::Newtype(_) => {
                let ty = inner[0].serde.ty;
                bounds.added.push(quote!(#ty: __dcbor::Flat<#input, __L>));
                quote!(<#ty as __dcbor::Flat<#input, __L>>::read(__entries, __readers, __unknown, false, __dcbor::None))
            }
            _ => {
                bounds.added.push(quote!(#types: __dcbor::Later<#input>));
                let is_variant = matches!(self.container.data, Data::Enum(_));
                let unknown = match inner.is_empty() {
                    true if is_variant => quote!(__unknown.and(#own)),
                    true => quote!(if __is_shared { __unknown } else { __unknown.and(#own) }),
                    false => quote!(__unknown.and(__dcbor::Unknown::Any).and(#own)),
                };
                quote!(__dcbor::Later::read(__entries, __readers, #unknown))
            }
        };
        let bindings = inner.iter().map(|field| &field.binding);
        let build = self.build(body, is_read);
        quote! {
            #slots
            let mut __has_entry = false;
            let __take = |__index: usize, __map: &mut __A| -> __dcbor::Result<(), __A::Error> {
                __has_entry = true;
                match __index { #(#indices => { #reads })* _ => {} }
                __dcbor::Ok(())
            };
            let __readers = __dcbor::Then::<#len, _, _, _> { earlier: __earlier, find: #find, take: __take };
            let #pattern: #types = #read?;
            if let (__dcbor::Some(__absent), false) = (__absent, __has_entry) {
                return __dcbor::Ok((__absent, __later));
            }
            #(let #bindings = __dcbor::Some(#bindings);)*
            let __value: __dcbor::Result<Self, __A::Error> = { #build };
            __value.map(|__value| (__V::from(__value), __later))
        }
    }
}
