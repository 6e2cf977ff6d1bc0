//! The generics of an implementation, with the bounds that serde's derive would infer.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use serde_derive_internals::attr;
use syn::visit::{self, Visit};
use syn::{Generics, Lifetime, TypePath, WherePredicate, parse_quote};

use crate::bytes;
use crate::model::{Container, Field, Variant};

/// The parts of `impl<…> Trait for Type<…> where …`.
#[derive(Clone)]
pub(crate) struct Bounds {
    generics: Generics,
    self_type: TokenStream,
    /// The bounds that the type does not declare itself.
    pub(crate) added: Vec<TokenStream>,
    /// The lifetime of the input.
    pub(crate) input: Lifetime,
}

impl Bounds {
    pub(crate) fn to_serialize(container: &Container<'_>) -> Self {
        let mut bounds = Self::new(container, container.serde.attrs.ser_bound());
        for (variant, field) in fields(container) {
            let (own, outer) = (&field.serde.attrs, variant.map(|variant| &variant.serde.attrs));
            let given = [own.ser_bound(), outer.and_then(attr::Variant::ser_bound)];
            let is_unused = own.skip_serializing()
                || own.serialize_with().is_some()
                || outer.is_some_and(|it| it.skip_serializing() || it.serialize_with().is_some());
            if bounds.add(given) && !is_unused && container.serde.attrs.ser_bound().is_none() {
                bounds.require(field, &quote!(__dcbor::serde::Serialize));
            }
        }
        // Writing looks at the default, to see whether a `None` that is left out would read back.
        if container.has_shape() && fields(container).any(|(_, field)| field.omits_none()) {
            bounds.require_default(container);
        }
        bounds
    }

    pub(crate) fn to_deserialize(container: &Container<'_>) -> Self {
        let mut bounds = Self::new(container, container.serde.attrs.de_bound());
        let read = fields(container)
            .map(|(_, field)| field)
            .filter(|it| !it.serde.attrs.skip_deserializing());
        let borrowed: BTreeSet<_> = read
            .flat_map(|field| {
                field.serde.attrs.borrowed_lifetimes().iter().chain(bytes::borrowed(field))
            })
            .collect();
        if borrowed.iter().any(|lifetime| lifetime.ident == "static") {
            bounds.input = parse_quote!('static);
        } else {
            let borrowed = borrowed.iter();
            bounds.generics.params.insert(0, parse_quote!('de: #(#borrowed)+*));
        }
        let (input, is_inferred) =
            (bounds.input.clone(), container.serde.attrs.de_bound().is_none());
        for (variant, field) in fields(container) {
            let (own, outer) = (&field.serde.attrs, variant.map(|variant| &variant.serde.attrs));
            let given = [own.de_bound(), outer.and_then(attr::Variant::de_bound)];
            let is_unused = own.skip_deserializing()
                || own.deserialize_with().is_some()
                || outer
                    .is_some_and(|it| it.skip_deserializing() || it.deserialize_with().is_some());
            if bounds.add(given) && !is_unused && is_inferred {
                bounds.require(field, &quote!(__dcbor::serde::Deserialize<#input>));
            }
            if matches!(own.default(), attr::Default::Default) && is_inferred {
                bounds.require(field, &quote!(::core::default::Default));
            }
        }
        bounds.require_default(container);
        bounds
    }

    fn new(container: &Container<'_>, given: Option<&[WherePredicate]>) -> Self {
        let (generics, self_type) = (container.serde.generics.clone(), container.self_type());
        let mut bounds = Self { generics, self_type, added: Vec::new(), input: parse_quote!('de) };
        bounds.add([given, None]);
        bounds
    }

    /// Adds the bounds that the user has given, and tells whether there were none.
    fn add(&mut self, given: [Option<&[WherePredicate]>; 2]) -> bool {
        self.added.extend(given.iter().flatten().copied().flatten().map(ToTokens::to_token_stream));
        given.iter().all(Option::is_none)
    }

    /// Requires `bound` of each type parameter that `field` holds.
    fn require(&mut self, field: &Field<'_>, bound: &TokenStream) {
        let mut found = Parameters { generics: &self.generics, types: Vec::new() };
        found.visit_type(field.serde.ty);
        self.added.extend(found.types.iter().map(|ty| quote!(#ty: #bound)));
    }

    fn require_default(&mut self, container: &Container<'_>) {
        if matches!(container.serde.attrs.default(), attr::Default::Default) {
            let self_type = &self.self_type;
            self.added.push(quote!(#self_type: ::core::default::Default));
        }
    }

    /// Adds a type parameter to the implementation.
    pub(crate) fn declare(&mut self, parameter: &TokenStream) {
        self.generics.params.push(parse_quote!(#parameter));
    }

    /// Implements `name` for the type with these `items`.
    pub(crate) fn implement(&self, name: &TokenStream, items: &TokenStream) -> TokenStream {
        let Self { generics, self_type, added, .. } = self;
        let declared = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        let (parameters, ..) = generics.split_for_impl();
        quote! {
            #[automatically_derived]
            impl #parameters #name for #self_type where #(#declared,)* #(#added,)* { #items }
        }
    }
}

/// Iterates over all fields, each with the variant that it is in.
fn fields<'a>(
    container: &'a Container<'a>,
) -> impl Iterator<Item = (Option<&'a Variant<'a>>, &'a Field<'a>)> {
    container.bodies().enumerate().flat_map(move |(index, body)| {
        body.fields.iter().map(move |field| (container.variants().get(index), field))
    })
}

/// Collects the type parameters and their associated types that a type holds.
struct Parameters<'a> {
    generics: &'a Generics,
    types: Vec<&'a TypePath>,
}

impl<'a> Visit<'a> for Parameters<'a> {
    fn visit_type_path(&mut self, ty: &'a TypePath) {
        let segments = &ty.path.segments;
        let is_relative = ty.qself.is_none() && ty.path.leading_colon.is_none();
        if is_relative && self.generics.type_params().any(|it| it.ident == segments[0].ident) {
            self.types.push(ty);
        } else if segments.last().is_some_and(|last| last.ident != "PhantomData") {
            visit::visit_type_path(self, ty);
        }
    }
}
