//! The mistakes that are compile errors. Each message points at an attribute and says what to do.

use quote::ToTokens;
use serde_derive_internals::Ctxt;
use serde_derive_internals::ast::Style;
use serde_derive_internals::name::MultiName;
use syn::{Attribute, Path};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::attributes::{Attributes, serde_entry};
use crate::model::{Body, Container, Field, Key, Layout, Merging, Tagging, Variant};

/// The library compares a key that comes as data with the names in a buffer that has room for so many bytes.
const LONGEST_NAME: usize = 250;

pub(crate) fn check(errors: &Ctxt, container: &Container<'_>) {
    let checks = Checks { errors, container };
    let attributes = &container.serde.original.attrs;
    checks.refuse_serde(attributes, &["remote"], "use serde's own derive for a remote type");
    container.variants().iter().for_each(|variant| checks.name(variant.serde.attrs.name()));
    container.bodies().for_each(|body| checks.field_keys(body));
    if container.has_shape() {
        checks.container();
        checks.variants();
        container.bodies().for_each(|body| checks.body(body));
    }
}

struct Checks<'a> {
    errors: &'a Ctxt,
    container: &'a Container<'a>,
}

impl Checks<'_> {
    /// Reports `attribute`, if it is there.
    fn refuse(&self, attribute: Option<impl ToTokens>, message: &str) {
        attribute
            .into_iter()
            .for_each(|attribute| self.errors.error_spanned_by(attribute, message));
    }

    /// Reports the first of serde's attributes with these `names`, if there is one.
    fn refuse_serde(&self, attributes: &[Attribute], names: &[&str], advice: &str) {
        let Some(entry) = serde_entry(attributes, names) else { return };
        let name = entry.path().to_token_stream();
        self.refuse(Some(entry), &format!("`#[serde({name})]` cannot be used here: {advice}"));
    }

    /// Reports each of our attributes except those that are `allowed`.
    fn allow_only(&self, dcbor: &Attributes, allowed: &[&str], reason: &str) {
        for name in dcbor.names.iter().filter(|name| !allowed.iter().any(|it| name.is_ident(it))) {
            self.refuse(Some(name), &format!("{reason}: remove `{}`", name.to_token_stream()));
        }
    }

    fn name(&self, name: &MultiName) {
        let names = [name.serialize_name(), name.deserialize_name()];
        let long = names
            .into_iter()
            .find(|name| name.value.len() > LONGEST_NAME && self.container.has_shape());
        self.refuse(long, &format!("a name may have at most {LONGEST_NAME} bytes"));
        if let Some(name) = names.into_iter().find(|name| !is_nfc(&name.value)) {
            let normal = name.value.nfc().collect::<String>().escape_default().to_string();
            self.refuse(
                Some(name),
                &format!("this name is not in Unicode NFC: write \"{normal}\""),
            );
        }
    }

    /// Reports each member that has a key of an earlier one. A member is given by its keys and its place.
    fn distinct(
        &self,
        mut taken: Vec<Key>,
        members: impl Iterator<Item = (Vec<Key>, impl ToTokens)>,
    ) {
        for (keys, place) in members {
            if let Some(key) = keys.iter().find(|key| taken.contains(key)) {
                let message = format!("the key `{}` is already in use: choose another", key.text());
                self.refuse(Some(place), &message);
            }
            taken.extend(keys);
        }
    }

    fn field_keys(&self, body: &Body<'_>) {
        if !matches!(body.layout, Layout::Struct | Layout::Map) {
            return;
        }
        let fields = || body.keyed();
        fields().for_each(|field| self.name(field.serde.attrs.name()));
        // Serde's derive allows two fields with one name, which works if one of them is always skipped.
        let is_certain = |field: &&Field<'_>| {
            let attrs = &field.serde.attrs;
            self.container.has_shape()
                || !attrs.skip_serializing() && attrs.skip_serializing_if().is_none()
        };
        let keys = fields().filter(is_certain).map(|field| {
            let mut keys =
                if self.container.has_shape() { field.keys_to_read() } else { Vec::new() };
            keys.push(field.key_to_write());
            (keys, place_of_key(&field.dcbor, field.serde.attrs.name()))
        });
        self.distinct(body.tag.iter().map(|(key, _)| key.clone()).collect(), keys);
    }

    fn container(&self) {
        let Container { serde, dcbor, .. } = self.container;
        let attributes = &serde.original.attrs;
        let advice =
            "choose the variant with `key`, `tag`, `array` or `variant_key` in `#[dcbor(...)]`";
        self.refuse_serde(attributes, &["field_identifier", "variant_identifier"], advice);
        if dcbor.array.is_some() || dcbor.variant_key.is_some() {
            let advice =
                "`array` or `variant_key` says where the variant is, so remove one of them";
            self.refuse_serde(attributes, &["tag", "content", "untagged"], advice);
        } else {
            self.refuse(
                dcbor.ignore_rest.as_ref(),
                "only an array has a rest to ignore: add `array`",
            );
        }
        if let Some(Key::Name(name)) = &dcbor.variant_key {
            let attribute = dcbor.names.iter().find(|it| it.is_ident("variant_key"));
            self.refuse(attribute.filter(|_| !is_nfc(name)), "this name is not in Unicode NFC");
        }
        let advice = "put the `#[dcbor]` attributes on the type that this one is converted to";
        self.refuse_serde(attributes, &["from", "try_from", "into"], advice);
        if dcbor.variant_key.is_some() {
            self.refuse(
                dcbor.array.as_ref(),
                "an enum is an array or has a `variant_key`: remove one of them",
            );
        }
        if serde.attrs.transparent() {
            self.refuse(
                dcbor.array.as_ref(),
                "a transparent struct has the form of its field: remove `array`",
            );
        }
    }

    fn variants(&self) {
        let is_used = |it: &&Variant<'_>| {
            !(it.serde.attrs.skip_serializing() && it.serde.attrs.skip_deserializing())
        };
        let variants = || self.container.variants().iter().filter(is_used);
        let Attributes { array, variant_key, .. } = &self.container.dcbor;
        let is_inline = !matches!(self.container.tagging, Tagging::External);
        let has_number =
            |it: &Variant<'_>| it.dcbor.key.is_some() || !it.has_key() && !it.is_untagged;
        let is_numbered = array.is_some()
            || matches!(variant_key, Some(Key::Label(_)))
            || variants().any(has_number);
        let keys = variants().filter(|variant| variant.has_key()).map(|variant| {
            let keys = [variant.keys_to_read(), vec![variant.key_to_write()]].concat();
            (keys, place_of_key(&variant.dcbor, variant.serde.attrs.name()))
        });
        self.distinct(Vec::new(), keys);
        let tags: Vec<_> = variants().filter_map(|variant| variant.dcbor.tag.as_ref()).collect();
        for (index, tag) in tags.iter().enumerate() {
            let is_repeated = tags[..index].iter().any(|earlier| earlier.value == tag.value);
            let message = format!("the tag {} is already in use: choose another", tag.value);
            self.refuse(is_repeated.then_some(&tag.name), &message);
        }
        let second = variants().filter_map(|variant| variant.dcbor.other.as_ref()).nth(1);
        self.refuse(second, "only one variant can be `other`: give this one a `key`");
        for variant in variants() {
            let is_renamed = serde_entry(&variant.serde.original.attrs, &["rename"]).is_some();
            if is_numbered
                && variant.has_key()
                && variant.dcbor.key.is_none()
                && !is_renamed
                && !variant.serde.attrs.other()
            {
                let message = "this variant would be written by its name: \
                    add `#[dcbor(key = N)]`, or `#[serde(rename = \"...\")]` if it is meant to be text";
                self.refuse(Some(&variant.serde.ident), message);
            }
            self.variant(variant, is_inline && !variant.is_untagged);
        }
    }

    /// Checks one variant. It is inline if its key stands beside its fields.
    fn variant(&self, Variant { serde, dcbor, is_untagged, body }: &Variant<'_>, is_inline: bool) {
        let attributes = &serde.original.attrs;
        if !is_inline {
            self.refuse_serde(
                attributes,
                &["other"],
                "a `#[dcbor(other)]` variant holds unknown numbers",
            );
        }
        if body.layout != Layout::Array {
            self.refuse(
                dcbor.ignore_rest.as_ref(),
                "only an array has a rest to ignore: add `array`",
            );
        }
        let with = ["with", "serialize_with", "deserialize_with"];
        if *is_untagged {
            self.allow_only(
                dcbor,
                &["array", "ignore_rest"],
                "an untagged variant is written as its content",
            );
        } else if matches!(self.container.tagging, Tagging::Adjacent(..)) {
            self.allow_only(
                dcbor,
                &["key", "array", "ignore_rest"],
                "the `tag` of the enum chooses this variant",
            );
        } else if is_inline {
            self.allow_only(
                dcbor,
                &["key", "ignore_rest"],
                "with `array` or `variant_key` on the enum, a variant has only a `key`",
            );
        } else if let Some(other) = &dcbor.other {
            self.allow_only(dcbor, &["other"], "an `other` variant is written as its integer");
            body.fields.iter().for_each(|it| {
                self.allow_only(&it.dcbor, &[], "an `other` variant is written as its integer")
            });
            let is_newtype = matches!(serde.style, Style::Newtype);
            self.refuse(
                (!is_newtype).then_some(other),
                "an `other` variant holds one integer: write `Other(i64)`",
            );
        } else if dcbor.tag.is_some() {
            self.allow_only(
                dcbor,
                &["tag", "array", "ignore_rest"],
                "the tag chooses this variant",
            );
        }
        let is_shaped =
            dcbor.array.is_some() || body.fields.iter().any(|it| !it.dcbor.names.is_empty());
        if matches!(self.container.tagging, Tagging::Array) && is_inline
            || is_shaped
            || dcbor.other.is_some()
            || body.layout == Layout::Unit
        {
            self.refuse_serde(attributes, &with, "put it on a field of the variant");
        }
    }

    fn body(&self, body: &Body<'_>) {
        let fields = || body.fields.iter().filter(|field| !field.is_skipped());
        for field in fields() {
            self.field(field, body.layout);
        }
        let second = fields().filter_map(|field| field.dcbor.rest.as_ref()).nth(1);
        self.refuse(second, "only one field can take the `rest`: remove this attribute");
        if let Layout::Newtype(index) = body.layout {
            let skips = ["skip", "skip_serializing", "skip_deserializing", "skip_serializing_if"];
            self.refuse_serde(
                &body.fields[index].serde.original.attrs,
                &skips,
                "the only field is always written",
            );
        }
        let last_required = body.fields.iter().rposition(|it| {
            !it.is_skipped() && it.dcbor.optional.is_none() && it.dcbor.rest.is_none()
        });
        if body.layout == Layout::Array {
            let early = fields().rev().skip(1).find_map(|field| field.dcbor.rest.as_ref());
            self.refuse(
                early,
                "only the last field of an array can take the `rest`: move it to the end",
            );
            let kept =
                fields().find_map(|field| field.dcbor.rest.as_ref()).filter(|_| body.ignores_rest);
            self.refuse(kept, "an array keeps its `rest` or has `ignore_rest`: remove one of them");
            for field in &body.fields[..last_required.unwrap_or(0)] {
                let message = "only the last fields of an array can be `optional`: \
                    move this one to the end, or remove the attribute to write `None` as null";
                self.refuse(field.dcbor.optional.as_ref(), message);
            }
        }
        for field in body.keyed().filter(|it| it.dcbor.key.is_none()) {
            let original = field.serde.original;
            if body.layout == Layout::Map && serde_entry(&original.attrs, &["rename"]).is_none() {
                let message = "this field would have a text key beside integer keys: \
                    add `#[dcbor(key = N)]`, or `#[serde(rename = \"...\")]` if it is meant to be text";
                let place = original
                    .ident
                    .as_ref()
                    .map_or(original.ty.to_token_stream(), ToTokens::to_token_stream);
                self.refuse(Some(place), message);
            }
        }
    }

    fn field(&self, Field { serde, dcbor, merging, .. }: &Field<'_>, layout: Layout) {
        let attributes = &serde.original.attrs;
        match layout {
            Layout::Array if dcbor.rest.is_some() => {
                self.allow_only(dcbor, &["rest"], "the elements of this field stand among the other fields");
                self.refuse_serde(attributes, &["with", "serialize_with", "deserialize_with"], "put it on the type of the elements");
            }
            Layout::Array => {
                self.allow_only(dcbor, &["tag", "bytes", "embedded", "optional"], "the fields of an array have no keys");
                self.refuse_serde(attributes, &["skip_serializing", "skip_deserializing"], "the later fields would move, so use `skip`");
                if dcbor.optional.is_none() {
                    let advice = "the later fields would move, so end the array with `#[dcbor(optional)]` fields";
                    self.refuse_serde(attributes, &["skip_serializing_if"], advice);
                }
            }
            Layout::Newtype(_) | Layout::Unit => {
                self.allow_only(dcbor, &["tag", "bytes", "embedded"], "this field is written with nothing around it");
            }
            _ if merging.is_some() => {
                self.allow_only(dcbor, &["rest"], "the entries of this field stand among the other fields");
                if *merging == Some(Merging::Rest) {
                    self.refuse_serde(attributes, &["flatten"], "`rest` flattens this field, so remove one of them");
                    let container = &self.container.serde.original.attrs;
                    self.refuse_serde(container, &["deny_unknown_fields"], "the `rest` field takes the unknown keys");
                }
            }
            _ => self.refuse(
                dcbor.optional.as_ref(),
                "`optional` is for arrays: remove it, as an `Option` with a `key` is left out when it is `None`",
            ),
        }
        if layout == Layout::Array {
            self.refuse_serde(
                attributes,
                &["flatten"],
                "only a map has entries to merge, and `#[dcbor(rest)]` keeps further elements",
            );
        }
        if dcbor.key.is_none()
            && matches!(layout, Layout::Struct | Layout::Map)
            && merging.is_none()
        {
            self.refuse(
                dcbor.nullable.as_ref(),
                "`None` is null without this attribute, unless the field has a `key`: remove it",
            );
        }
        if dcbor.bytes.is_some() {
            let with = ["with", "serialize_with", "deserialize_with"];
            self.refuse_serde(
                attributes,
                &with,
                "`#[dcbor(bytes)]` writes this field, so remove one of them",
            );
        }
    }
}

/// Returns the tokens that give a field or a variant its key.
fn place_of_key(dcbor: &Attributes, name: &MultiName) -> impl ToTokens + use<> {
    let label = dcbor.key.as_ref().map(|key| Path::to_token_stream(&key.name));
    label.unwrap_or_else(|| name.serialize_name().to_token_stream())
}
