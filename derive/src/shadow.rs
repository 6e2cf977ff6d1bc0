//! A private copy of the type, on which serde's own derive runs with `#[serde(remote)]`.
//!
//! Its functions work on the real type. They give the form that other formats see, and every form of a type
//! that has no `#[dcbor]` attribute. So that form cannot drift from what serde's derive does.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use serde_derive_internals::ast::Style;
use serde_derive_internals::attr::Default;
use serde_derive_internals::{Derive, ungroup};
use syn::ext::IdentExt;
use syn::{
    Attribute, Expr, ExprLit, GenericArgument, Ident, Lit, LitStr, Meta, PathArguments, Type,
};

use crate::attributes::serde_entries;
use crate::bounds::Bounds;
use crate::model::{Body, Container, Data, Field, Layout};

/// Serde implements its traits for arrays up to this length.
const LONGEST_ARRAY: usize = 32;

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
            let fields = fields(body, *style, &self_type, order);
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
                let fields = fields(&variant.body, variant.serde.style, &self_type, order);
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
        && !body.fields.is_sorted_by_key(|field| field.key_to_write().rank())
}

fn fields(body: &Body<'_>, style: Style, self_type: &str, order: Order) -> TokenStream {
    let mut fields: Vec<_> = body.fields.iter().collect();
    if order == Order::Wire && is_unsorted(body) {
        fields.sort_by_key(|field| field.key_to_write().rank());
    }
    let fields = fields.into_iter().map(|Field { serde, dcbor, .. }| {
        let (kept, ty) = (entries(&serde.original.attrs, self_type, &[]), serde.ty);
        let needs_adapter = dcbor.bytes.is_some() && !serde_has_bytes(ty);
        let adapter = needs_adapter.then(|| quote!(#[serde(with = "__dcbor::serde_bytes")]));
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

/// Whether serde is known to have a form of its own for `ty`, which holds bytes. It has none for a long array.
fn serde_has_bytes(ty: &Type) -> bool {
    match ungroup(ty) {
        Type::Array(array) => {
            let len = array.len.to_token_stream().to_string();
            len.parse().is_ok_and(|len: usize| len <= LONGEST_ARRAY)
        }
        Type::Reference(reference) => matches!(ungroup(&reference.elem), Type::Slice(_)),
        Type::Path(path) => path.path.segments.last().is_some_and(|last| match &last.arguments {
            PathArguments::AngleBracketed(list) if last.ident.unraw() == "Option" => {
                matches!(list.args.first(), Some(GenericArgument::Type(inner)) if serde_has_bytes(inner))
            }
            _ => last.ident == "Vec",
        }),
        _ => false,
    }
}
