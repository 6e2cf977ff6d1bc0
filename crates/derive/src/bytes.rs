//! `#[dcbor(bytes)]`: finding the byte strings in the type of a field, and the codec of the library that goes with it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use serde_derive_internals::{Derive, ungroup};
use syn::visit::{self, Visit};
use syn::{GenericArgument, Lifetime, PathArguments, Type, TypeReference};

use crate::bounds::Bounds;
use crate::model::{Container, Field};

/// Serde implements its traits for arrays up to this length.
const LONGEST_ARRAY: usize = 32;

/// What a type is, as far as its spelling tells.
enum Spelling<'a> {
    Option(&'a Type),
    /// A list of these elements, and its capacity if it has one.
    List(&'a Type, Option<&'a GenericArgument>),
    Array(&'a Type),
    /// One byte string, or an alias.
    Leaf,
}

fn is_byte(ty: &Type) -> bool {
    matches!(ungroup(ty), Type::Path(path) if path.path.is_ident("u8"))
}

/// Returns the last part of the path of `ty`, with its first argument if that is a type, and its second.
fn container(ty: &Type) -> Option<(String, &Type, Option<&GenericArgument>)> {
    let Type::Path(path) = ungroup(ty) else { return None };
    let last = path.path.segments.last()?;
    let PathArguments::AngleBracketed(list) = &last.arguments else { return None };
    let GenericArgument::Type(first) = list.args.first()? else { return None };
    Some((last.ident.to_string(), first, list.args.get(1)))
}

fn spelling(ty: &Type) -> Spelling<'_> {
    match (ungroup(ty), container(ty)) {
        (Type::Array(array), _) if !is_byte(&array.elem) => Spelling::Array(&array.elem),
        (_, Some((name, element, second))) if !is_byte(element) => match &*name {
            "Option" => Spelling::Option(element),
            "Vec" | "ArrayVec" => Spelling::List(element, second),
            "VecDeque" | "LinkedList" | "BTreeSet" | "HashSet" | "IndexSet" if second.is_none() => {
                Spelling::List(element, None)
            }
            _ => Spelling::Leaf,
        },
        _ => Spelling::Leaf,
    }
}

fn pick(pick: &TokenStream, derive: Derive) -> TokenStream {
    match derive {
        Derive::Serialize => quote!((&&&#pick).writer()),
        Derive::Deserialize => quote!((&&&#pick).reader()),
    }
}

/// Returns the codec for `ty`.
pub(crate) fn codec(ty: &Type, derive: Derive) -> TokenStream {
    let around = |name: TokenStream, inner: &Type, more: TokenStream| {
        let inner = codec(inner, derive);
        quote!(__dcbor::#name(#inner #more))
    };
    match spelling(ty) {
        Spelling::Option(inner) => around(quote!(Maybe), inner, quote!()),
        Spelling::Array(inner) => around(quote!(Fixed), inner, quote!()),
        Spelling::List(inner, Some(capacity)) => around(quote!(Each), inner, quote!(, #capacity)),
        Spelling::List(inner, None) => around(quote!(Each), inner, quote!(, usize::MAX)),
        Spelling::Leaf => pick(&quote!(__dcbor::Pick::<#ty>::new()), derive),
    }
}

/// Returns the codec for what `field` has on the wire. That is the content of an `Option` that is left out if it is `None`.
pub(crate) fn wire_codec(field: &Field<'_>, derive: Derive) -> TokenStream {
    let (ty, kind) = (field.serde.ty, field.kind());
    match spelling(ty) {
        Spelling::Option(inner) if field.omits_none() => codec(inner, derive),
        Spelling::Leaf if field.omits_none() => {
            pick(&quote!(__dcbor::Pick::of(#kind.content())), derive)
        }
        _ => codec(ty, derive),
    }
}

/// Whether serde is known to have a form of its own for `ty`.
fn is_known_to_serde(ty: &Type) -> bool {
    let is_short = |len: &syn::Expr| {
        len.to_token_stream().to_string().parse().is_ok_and(|len: usize| len <= LONGEST_ARRAY)
    };
    match (ungroup(ty), spelling(ty)) {
        (Type::Array(array), Spelling::Array(inner)) => {
            is_short(&array.len) && is_known_to_serde(inner)
        }
        (_, Spelling::Option(inner) | Spelling::List(inner, _)) => is_known_to_serde(inner),
        (Type::Array(array), _) => is_short(&array.len),
        (Type::Reference(reference), _) => matches!(ungroup(&reference.elem), Type::Slice(_)),
        _ => container(ty).is_some_and(|(name, ..)| name == "Vec"),
    }
}

/// Returns the number by which the functions for other formats know `field`, if it needs any. No other part has that number.
fn plain_part(container: &Container<'_>, field: &Field<'_>) -> Option<usize> {
    let index =
        container.bodies().flat_map(|body| &body.fields).position(|it| std::ptr::eq(it, field))?;
    (field.dcbor.bytes.is_some() && !is_known_to_serde(field.serde.ty))
        .then_some(usize::from(u16::MAX) + index)
}

/// Returns the attributes that `field` needs for serde's derive, which knows nothing of `#[dcbor(bytes)]`.
pub(crate) fn serde_attributes(
    container: &Container<'_>,
    field: &Field<'_>,
) -> Option<TokenStream> {
    let (part, this, ty) = (plain_part(container, field)?, container.self_type(), field.serde.ty);
    let write = quote!(<#this as __dcbor::WriteField<#ty, #part>>::write).to_string();
    let read = quote!(<#this as __dcbor::ReadPart<'_, #ty, #part>>::read).to_string();
    let borrow = (field.serde.attrs.borrowed_lifetimes().is_empty() && !borrowed(field).is_empty())
        .then(|| quote!(borrow));
    Some(quote!(#[serde(serialize_with = #write, deserialize_with = #read, #borrow)]))
}

/// Implements the functions that `serde_attributes` names.
pub(crate) fn plain_parts(
    container: &Container<'_>,
    bounds: &Bounds,
    derive: Derive,
) -> Vec<TokenStream> {
    let implement = |field: &Field<'_>| {
        let (part, ty, input) = (plain_part(container, field)?, field.serde.ty, &bounds.input);
        let codec = codec(ty, derive);
        Some(match derive {
            Derive::Serialize => bounds.implement(
                &quote!(__dcbor::WriteField<#ty, #part>),
                &quote! {
                    fn write<__S: __dcbor::serde::Serializer>(__value: &#ty, __serializer: __S) -> __dcbor::Result<__S::Ok, __S::Error> {
                        #codec.write(__value, __serializer)
                    }
                },
            ),
            Derive::Deserialize => bounds.implement(
                &quote!(__dcbor::ReadPart<#input, #ty, #part>),
                &quote! {
                    fn read<__D: __dcbor::serde::Deserializer<#input>>(__deserializer: __D) -> __dcbor::Result<#ty, __D::Error> {
                        #codec.read(__deserializer)
                    }
                },
            ),
        })
    };
    container.bodies().flat_map(|body| &body.fields).filter_map(implement).collect()
}

/// Returns the lifetimes of the references in a field with `#[dcbor(bytes)]`, all of which borrow from the input.
pub(crate) fn borrowed<'a>(field: &Field<'a>) -> Vec<&'a Lifetime> {
    struct References<'a>(Vec<&'a Lifetime>);

    impl<'a> Visit<'a> for References<'a> {
        fn visit_type_reference(&mut self, reference: &'a TypeReference) {
            self.0.extend(&reference.lifetime);
            visit::visit_type_reference(self, reference);
        }
    }

    let mut found = References(Vec::new());
    field.dcbor.bytes.iter().for_each(|_| found.visit_type(field.serde.ty));
    found.0
}
