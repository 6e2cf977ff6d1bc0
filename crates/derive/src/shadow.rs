//! A private copy of the type, on which serde's own derive runs with `#[serde(remote)]`.
//!
//! Its functions work on the real type. They give the form that other formats see, and every form of a type
//! for which this derive has nothing to add. So that form cannot drift from what serde's derive does.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use serde_derive_internals::Derive;
use serde_derive_internals::ast::Style;
use serde_derive_internals::attr::Default;
use syn::{Attribute, Expr, ExprLit, Ident, Lit, LitStr, Meta};

use crate::attributes::serde_entries;
use crate::bounds::Bounds;
use crate::bytes;
use crate::model::{Body, Container, Data, Field, Layout};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    Declared,
    /// The fields with names are sorted as their keys are on the wire.
    Wire,
}

/// Declares the copy under `name`.
pub(crate) fn declare(
    container: &Container<'_>,
    name: &Ident,
    derive: Derive,
    bounds: &Bounds,
    order: Order,
) -> TokenStream {
    let (serde, self_type) = (container.serde, container.self_type().to_string());
    let derive = match derive {
        Derive::Serialize => quote!(Serialize),
        Derive::Deserialize => quote!(Deserialize),
    };
    let added = &bounds.added;
    let (remote, bound) = (serde.ident.to_string(), quote!(#(#added),*).to_string());
    let (written, read) =
        (serde.attrs.name().serialize_name(), serde.attrs.name().deserialize_name());
    // Serde would require `Default` of the copy, so it is given the function of the real type.
    let is_default = matches!(serde.attrs.default(), Default::Default);
    let default = is_default.then(|| quote!(default = "::core::default::Default::default",));
    let replaced: &[&str] = &["bound", "crate", "rename", if is_default { "default" } else { "" }];
    let kept = entries(&serde.original.attrs, &self_type, replaced);
    let packed = serde.attrs.is_packed().then(|| quote!(#[repr(C, packed)]));
    let (generics, declared) = (serde.generics, &serde.generics.where_clause);
    let item = match (&container.data, &serde.data) {
        (Data::Struct(body), serde_derive_internals::ast::Data::Struct(style, _)) => {
            let fields = fields(container, body, *style, &self_type, order);
            match style {
                Style::Struct => quote!(struct #name #generics #declared #fields),
                _ => quote!(struct #name #generics #fields #declared;),
            }
        }
        _ => {
            let variants = container.variants().iter().map(|variant| {
                let (name, kept) =
                    (&variant.serde.ident, entries(&variant.serde.original.attrs, &self_type, &[]));
                // The function of `serialize_with` takes the fields in their declared order.
                let order = if variant.serde.attrs.serialize_with().is_some() {
                    Order::Declared
                } else {
                    order
                };
                let fields =
                    fields(container, &variant.body, variant.serde.style, &self_type, order);
                quote!(#kept #name #fields)
            });
            quote!(enum #name #generics #declared { #(#variants),* })
        }
    };
    quote! {
        #[derive(__dcbor::serde::#derive)]
        #[serde(crate = "__dcbor::serde", remote = #remote, bound = #bound, #default)]
        #[serde(rename(serialize = #written, deserialize = #read))]
        #kept
        #packed
        #item
    }
}

/// Whether the fields of `body` are declared in another order than they have on the wire.
pub(crate) fn is_unsorted(body: &Body<'_>) -> bool {
    body.layout == Layout::Struct
        && body.merged().next().is_none()
        && !body.fields.is_sorted_by_key(|field| field.key_to_write().rank())
}

fn fields(
    container: &Container<'_>,
    body: &Body<'_>,
    style: Style,
    self_type: &str,
    order: Order,
) -> TokenStream {
    let mut fields: Vec<_> = body.fields.iter().collect();
    if order == Order::Wire && is_unsorted(body) {
        fields.sort_by_key(|field| field.key_to_write().rank());
    }
    let fields = fields.into_iter().map(|field @ Field { serde, .. }| {
        let (kept, ty) = (entries(&serde.original.attrs, self_type, &[]), serde.ty);
        let adapter = bytes::serde_attributes(container, field);
        let name = serde.original.ident.as_ref().map(|name| quote!(#name:));
        quote!(#kept #adapter #name #ty)
    });
    match style {
        Style::Struct => quote!({ #(#fields),* }),
        Style::Tuple | Style::Newtype => quote!((#(#fields),*)),
        Style::Unit => TokenStream::new(),
    }
}

/// Copies serde's attributes, except for those that are `replaced`. `Self` would mean the copy, so a path that
/// begins with it gets the name of the real type.
fn entries(attributes: &[Attribute], self_type: &str, replaced: &[&str]) -> TokenStream {
    let kept = serde_entries(attributes)
        .filter(|it| !replaced.iter().any(|name| it.path().is_ident(name)));
    let kept = kept.map(|mut entry| {
        let is_name =
            ["rename", "alias", "tag", "content"].iter().any(|it| entry.path().is_ident(it));
        if let Meta::NameValue(pair) = &mut entry {
            if let (Expr::Lit(ExprLit { lit: Lit::Str(text), .. }), false) =
                (&mut pair.value, is_name)
            {
                if let Some(rest) = text.value().strip_prefix("Self::") {
                    *text = LitStr::new(&format!("{self_type}::{rest}"), text.span());
                }
            }
        }
        entry.into_token_stream()
    });
    quote!(#(#[serde(#kept)])*)
}
