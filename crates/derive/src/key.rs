//! The key of a field or a variant.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Key {
    Label(i64),
    Name(String),
}

impl Key {
    /// Returns the name of the request that looks this key up.
    pub(crate) fn lookup(&self) -> String {
        match self {
            Self::Label(label) => format!("$dcbor::Label:{label}"),
            Self::Name(name) => format!("$dcbor::Name:{name}"),
        }
    }

    /// Returns a value that sorts as the encoding of the key does. It only spares the encoder some work,
    /// because the encoder checks the order itself.
    pub(crate) fn rank(&self) -> (u8, u64, String) {
        match self {
            Self::Label(label @ 0..) => (0, label.unsigned_abs(), String::new()),
            Self::Label(label) => (1, label.unsigned_abs(), String::new()),
            Self::Name(name) => (2, name.len() as u64, name.clone()),
        }
    }

    /// Returns the key as error messages show it.
    pub(crate) fn text(&self) -> String {
        match self {
            Self::Label(label) => label.to_string(),
            Self::Name(name) => name.clone(),
        }
    }
}

/// A key becomes the pattern that matches it.
impl ToTokens for Key {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Label(label) => quote!(__dcbor::Key::Label(#label)),
            Self::Name(name) => quote!(__dcbor::Key::Name(#name)),
        });
    }
}
