//! The derive macros of `serde_dcbor`. Use them as `dcbor::Serialize` and `dcbor::Deserialize`, with that
//! crate's feature `derive`. Its manual describes the attributes.
//!
//! `attributes` and `model` read the input, and `check` finds the mistakes in it. `write` and `read` generate
//! the wire form, with `write_fields`, `read_fields`, `read_flat` and `bytes`. `shadow` hands all else to serde's own
//! derive.

mod attributes;
mod bounds;
mod bytes;
mod check;
mod key;
mod model;
mod read;
mod read_fields;
mod read_flat;
mod shadow;
mod write;
mod write_fields;

use proc_macro_crate::FoundCrate;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use serde_derive_internals::{Ctxt, Derive, ast, replace_receiver};
use syn::{DeriveInput, Ident, parse_macro_input};

use crate::model::Container;

/// Implements `serde::Serialize` with the wire shape that the `#[dcbor]` attributes give the type.
#[proc_macro_derive(Serialize, attributes(dcbor, serde))]
pub fn derive_serialize(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expanded = expand(parse_macro_input!(input), Derive::Serialize, write::implement);
    expanded.unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Implements `serde::Deserialize` with the wire shape that the `#[dcbor]` attributes give the type.
#[proc_macro_derive(Deserialize, attributes(dcbor, serde))]
pub fn derive_deserialize(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expanded = expand(parse_macro_input!(input), Derive::Deserialize, read::implement);
    expanded.unwrap_or_else(syn::Error::into_compile_error).into()
}

fn expand(
    mut input: DeriveInput,
    derive: Derive,
    implement: fn(&Container<'_>) -> TokenStream,
) -> syn::Result<TokenStream> {
    replace_receiver(&mut input);
    let errors = Ctxt::new();
    let parsed = ast::Container::from_ast(&errors, &input, derive, &format_ident!("__private"));
    let container = parsed.as_ref().map(|parsed| Container::new(&errors, parsed, derive));
    container.iter().for_each(|container| check::check(&errors, container));
    errors.check()?;
    let Some(container) = container else { return Ok(TokenStream::new()) };
    let library = container.dcbor.library.as_ref().map_or_else(library, ToTokens::to_token_stream);
    let items = implement(&container);
    Ok(quote! {
        #[allow(clippy::all, clippy::pedantic)]
        const _: () = {
            use #library::__derive as __dcbor;
            use __dcbor::methods::*;
            #items
        };
    })
}

/// Returns the path by which the crate that is being compiled knows the library.
fn library() -> TokenStream {
    match proc_macro_crate::crate_name("serde_dcbor") {
        // Unless the dependency is renamed, it has the name of its library and not that of its package.
        Ok(FoundCrate::Name(name)) if name != "serde_dcbor" => {
            let name = Ident::new(&name, Span::call_site());
            quote!(::#name)
        }
        _ => quote!(::dcbor),
    }
}
