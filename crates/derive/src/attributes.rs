//! Parsing `#[dcbor(...)]`, and finding one of the `#[serde(...)]` attributes.

use std::fmt::Display;
use std::str::FromStr;

use serde_derive_internals::Ctxt;
use syn::meta::ParseNestedMeta;
use syn::punctuated::Punctuated;
use syn::{Attribute, LitInt, LitStr, Meta, Path, Token};

use crate::key::Key;

/// What an attribute stands on.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    Struct,
    Enum,
    Variant,
    Field,
}

impl Place {
    /// Returns how a message calls the place, and the attributes that it takes.
    fn describe(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Struct => ("a struct", &["tag", "array", "ignore_rest", "crate"]),
            Self::Enum => ("an enum", &["tag", "array", "ignore_rest", "variant_key", "crate"]),
            Self::Variant => ("a variant", &["key", "tag", "array", "ignore_rest", "other"]),
            Self::Field => {
                ("a field", &["key", "tag", "bytes", "embedded", "optional", "nullable", "rest"])
            }
        }
    }
}

/// An attribute with a number. Errors point at its `name`.
pub(crate) struct Number<T> {
    pub(crate) name: Path,
    pub(crate) value: T,
}

/// The attributes in one place. A flag is kept as its name, for errors to point at.
#[derive(Default)]
pub(crate) struct Attributes {
    pub(crate) tag: Option<Number<u64>>,
    pub(crate) key: Option<Number<i64>>,
    pub(crate) variant_key: Option<Key>,
    pub(crate) array: Option<Path>,
    pub(crate) bytes: Option<Path>,
    pub(crate) embedded: Option<Path>,
    pub(crate) ignore_rest: Option<Path>,
    pub(crate) nullable: Option<Path>,
    pub(crate) optional: Option<Path>,
    pub(crate) other: Option<Path>,
    pub(crate) rest: Option<Path>,
    pub(crate) library: Option<Path>,
    /// The names of all attributes that affect the wire shape.
    pub(crate) names: Vec<Path>,
}

impl Attributes {
    pub(crate) fn parse(errors: &Ctxt, attributes: &[Attribute], place: Place) -> Self {
        let mut parsed = Self::default();
        for attribute in attributes.iter().filter(|it| it.path().is_ident("dcbor")) {
            if let Err(error) = attribute.parse_nested_meta(|meta| parsed.add(&meta, place)) {
                errors.syn_error(error);
            }
        }
        parsed
    }

    fn add(&mut self, meta: &ParseNestedMeta<'_>, place: Place) -> syn::Result<()> {
        let (noun, known) = place.describe();
        let Some(&name) = known.iter().find(|name| meta.path.is_ident(name)) else {
            return Err(meta.error(format_args!("{noun} takes only `{}`", known.join("`, `"))));
        };
        if self.names.iter().any(|given| given.is_ident(name)) {
            return Err(meta.error(format_args!("`{name}` is given twice: remove one")));
        }
        let flag = Some(meta.path.clone());
        match name {
            "tag" => self.tag = Some(number(meta, "a tag is a number from 0 to 2^64 - 1")?),
            "key" => self.key = Some(number(meta, KEY_RANGE)?),
            "variant_key" if meta.input.peek2(LitStr) => {
                self.variant_key = Some(Key::Name(meta.value()?.parse::<LitStr>()?.value()))
            }
            "variant_key" => {
                let label = number(meta, "a `variant_key` is text, or a number that fits `i64`")?;
                self.variant_key = Some(Key::Label(label.value));
            }
            "ignore_rest" => self.ignore_rest = flag,
            "nullable" => self.nullable = flag,
            "array" => self.array = flag,
            "bytes" => self.bytes = flag,
            "embedded" => self.embedded = flag,
            "optional" => self.optional = flag,
            "other" => self.other = flag,
            "rest" => self.rest = flag,
            _ => {
                self.library = Some(meta.value()?.parse::<LitStr>()?.parse()?);
                return Ok(());
            }
        }
        self.names.push(meta.path.clone());
        Ok(())
    }
}

const KEY_RANGE: &str =
    "a key is a number that fits `i64`; for a text key, use `#[serde(rename = \"...\")]`";

fn number<T: FromStr<Err: Display>>(
    meta: &ParseNestedMeta<'_>,
    range: &str,
) -> syn::Result<Number<T>> {
    let value = meta.value().and_then(|value| value.parse::<LitInt>()?.base10_parse());
    Ok(Number { name: meta.path.clone(), value: value.map_err(|_| meta.error(range))? })
}

/// Iterates over the entries of all `#[serde(...)]` among `attributes`.
pub(crate) fn serde_entries(attributes: &[Attribute]) -> impl Iterator<Item = Meta> {
    let lists = attributes.iter().filter(|it| it.path().is_ident("serde"));
    lists
        .filter_map(|it| it.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok())
        .flatten()
}

/// Returns the first entry of `#[serde(...)]` that has one of these `names`.
pub(crate) fn serde_entry(attributes: &[Attribute], names: &[&str]) -> Option<Meta> {
    serde_entries(attributes).find(|entry| names.iter().any(|name| entry.path().is_ident(name)))
}
