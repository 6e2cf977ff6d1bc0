//! The input as serde parses it, together with our attributes and the layout that follows from them.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use serde_derive_internals::ast::{self, Style};
use serde_derive_internals::attr::{self, Identifier, TagType};
use serde_derive_internals::name::MultiName;
use serde_derive_internals::{Ctxt, Derive};
use syn::ext::IdentExt;
use syn::{Attribute, Expr, ExprLit, ExprPath, Ident, Lit, Member, Meta, MetaNameValue};

use crate::attributes::{Attributes, Place, serde_entries};
pub(crate) use crate::key::Key;

pub(crate) struct Container<'a> {
    pub(crate) serde: &'a ast::Container<'a>,
    pub(crate) dcbor: Attributes,
    pub(crate) tagging: Tagging,
    pub(crate) data: Data<'a>,
}

/// Where the key of a variant stands.
pub(crate) enum Tagging {
    /// It stands alone, or in a map of one entry. A tag may take its place.
    External,
    /// It is the first element of an array.
    Array,
    /// It is the value under this key, beside the fields of the variant.
    Internal(Key, Merging),
    /// It is the value under the first key, and the content is that under the second.
    Adjacent(String, String),
}

/// This is `Kind` of the library.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Plain,
    Buffering,
    Shaped,
    Labelled,
}

/// This is `Merging` of the library.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Merging {
    Flattened,
    Rest,
    Tag,
    VariantKey,
}

pub(crate) enum Data<'a> {
    Struct(Body<'a>),
    Enum(Vec<Variant<'a>>),
}

pub(crate) struct Variant<'a> {
    pub(crate) serde: &'a ast::Variant<'a>,
    pub(crate) dcbor: Attributes,
    pub(crate) is_untagged: bool,
    pub(crate) body: Body<'a>,
}

/// The fields of a struct or a variant.
pub(crate) struct Body<'a> {
    /// `Self` or `Self::Variant`.
    pub(crate) path: TokenStream,
    /// What an error says is expected, such as "struct Header".
    pub(crate) description: String,
    pub(crate) layout: Layout,
    /// The entry that stands beside the fields and names the variant or the struct.
    pub(crate) tag: Option<(Key, Key)>,
    /// Whether an array may have more elements than fields.
    pub(crate) ignores_rest: bool,
    pub(crate) fields: Vec<Field<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    Unit,
    /// The field with this index, and nothing around it.
    Newtype(usize),
    Array,
    /// A map whose keys are all names.
    Struct,
    /// A map with integer keys.
    Map,
}

pub(crate) struct Field<'a> {
    pub(crate) serde: &'a ast::Field<'a>,
    pub(crate) dcbor: Attributes,
    /// The variable that holds the field in generated code.
    pub(crate) binding: Ident,
    /// Why the entries of the field stand among those of the others, if they do.
    pub(crate) merging: Option<Merging>,
}

impl<'a> Container<'a> {
    pub(crate) fn new(errors: &Ctxt, serde: &'a ast::Container<'a>, derive: Derive) -> Self {
        let name = &serde.ident;
        let place = if let ast::Data::Enum(_) = serde.data { Place::Enum } else { Place::Struct };
        let dcbor = Attributes::parse(errors, &serde.original.attrs, place);
        let tagging = match (&dcbor.variant_key, serde.attrs.tag()) {
            (Some(key), _) => Tagging::Internal(key.clone(), Merging::VariantKey),
            (_, TagType::Internal { tag }) => {
                Tagging::Internal(Key::Name(tag.clone()), Merging::Tag)
            }
            (_, TagType::Adjacent { tag, content }) => {
                Tagging::Adjacent(tag.clone(), content.clone())
            }
            _ if dcbor.array.is_some() => Tagging::Array,
            _ => Tagging::External,
        };
        let is_untagged = matches!(serde.attrs.tag(), TagType::None);
        let variant = |serde: &'a ast::Variant<'a>| {
            let (own, ident) =
                (Attributes::parse(errors, &serde.original.attrs, Place::Variant), &serde.ident);
            let is_untagged = is_untagged || serde.attrs.untagged();
            let is_array = own.array.is_some() || !is_untagged && matches!(tagging, Tagging::Array);
            let mut body = Body::new(
                errors,
                quote!(Self::#ident),
                format!("variant {name}::{ident}"),
                serde.style,
                &serde.fields,
                is_array,
            );
            body.ignores_rest =
                own.ignore_rest.is_some() || !is_untagged && dcbor.ignore_rest.is_some();
            // Serde takes a newtype variant for a unit variant if its field is skipped.
            if body.layout == Layout::Newtype(0) && body.fields[0].is_skipped_by(derive) {
                body.layout = Layout::Unit;
            }
            if let (Tagging::Internal(key, _), false) = (&tagging, is_untagged) {
                body.put_beside(key, key_to_write(&own, serde.attrs.name()));
            }
            Variant { serde, dcbor: own, is_untagged, body }
        };
        let data = match &serde.data {
            ast::Data::Enum(variants) => Data::Enum(variants.iter().map(variant).collect()),
            ast::Data::Struct(style, fields) => {
                let mut body = Body::new(
                    errors,
                    quote!(Self),
                    format!("struct {name}"),
                    *style,
                    fields,
                    dcbor.array.is_some(),
                );
                body.ignores_rest = dcbor.ignore_rest.is_some();
                if let Some(index) = fields.iter().position(|field| field.attrs.transparent()) {
                    body.layout = Layout::Newtype(index);
                } else if let Tagging::Internal(key, _) = &tagging {
                    body.put_beside(
                        key,
                        Key::Name(serde.attrs.name().serialize_name().value.clone()),
                    );
                }
                Data::Struct(body)
            }
        };
        Self { serde, dcbor, tagging, data }
    }

    /// Returns how the wire form differs from the form of serde's derive, or `None` if that derive does all the work.
    pub(crate) fn kind(&self, derive: Derive) -> Option<Kind> {
        let attrs = &self.serde.attrs;
        let (is_converted, has_gain) = match derive {
            Derive::Serialize => (attrs.type_into().is_some(), attrs.transparent()),
            Derive::Deserialize => {
                let is_identifier = !matches!(attrs.identifier(), Identifier::No);
                (
                    attrs.type_from().is_some() || attrs.type_try_from().is_some() || is_identifier,
                    false,
                )
            }
        };
        let own = if let Data::Struct(body) = &self.data { Some(body) } else { None };
        if self.has_shape() {
            let has_labels = |body: &Body<'_>| {
                body.layout == Layout::Map && (own.is_some() || body.tag.is_some())
            };
            let is_labelled = self.bodies().any(has_labels)
                || matches!(self.tagging, Tagging::Internal(Key::Label(_), _));
            Some(if is_labelled { Kind::Labelled } else { Kind::Shaped })
        } else if is_converted {
            None
        } else if self.needs_buffer() {
            Some(Kind::Buffering)
        } else {
            // Serde's derive would leave the `tag` of a flattened struct to the other fields.
            let is_read = matches!(derive, Derive::Deserialize);
            let is_plain =
                |body: &Body<'_>| body.layout == Layout::Struct && (is_read || body.tag.is_none());
            (has_gain || own.is_some_and(is_plain)).then_some(Kind::Plain)
        }
    }

    pub(crate) fn has_flattened_fields(&self) -> bool {
        self.bodies().flat_map(|body| &body.fields).any(|field| field.serde.attrs.flatten())
    }

    /// Whether serde's derive reads the type from its buffer.
    pub(crate) fn needs_buffer(&self) -> bool {
        let is_tagged = matches!(self.data, Data::Enum(_))
            && !matches!(self.serde.attrs.tag(), TagType::External);
        is_tagged
            || self.has_flattened_fields()
            || self.variants().iter().any(|variant| variant.is_untagged)
    }

    pub(crate) fn variants(&self) -> &[Variant<'a>] {
        if let Data::Enum(variants) = &self.data { variants } else { &[] }
    }

    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Body<'a>> {
        let own = if let Data::Struct(body) = &self.data { Some(body) } else { None };
        own.into_iter().chain(self.variants().iter().map(|variant| &variant.body))
    }

    /// Whether any attribute gives the type another wire form than serde's derive would.
    pub(crate) fn has_shape(&self) -> bool {
        let variants = self.variants().iter().map(|variant| &variant.dcbor);
        let fields = self.bodies().flat_map(|body| &body.fields).map(|field| &field.dcbor);
        variants.chain(fields).chain([&self.dcbor]).any(|dcbor| !dcbor.names.is_empty())
    }

    /// Returns the type with its parameters, in a form that is valid in an expression too.
    pub(crate) fn self_type(&self) -> TokenStream {
        let (name, (_, parameters, _)) = (&self.serde.ident, self.serde.generics.split_for_impl());
        let parameters = parameters.as_turbofish();
        quote!(#name #parameters)
    }

    /// Returns the expression that `field` gets if the input lacks it.
    pub(crate) fn default_of(&self, field: &Field<'_>) -> Option<TokenStream> {
        let member = &field.serde.member;
        default(field.serde.attrs.default())
            .or_else(|| self.default().map(|_| quote!(__default.#member)))
    }

    /// Returns the expression that `#[serde(default)]` on the struct stands for.
    pub(crate) fn default(&self) -> Option<TokenStream> {
        default(self.serde.attrs.default())
    }
}

fn default(default: &attr::Default) -> Option<TokenStream> {
    match default {
        attr::Default::None => None,
        attr::Default::Default => Some(quote!(::core::default::Default::default())),
        attr::Default::Path(path) => Some(quote!(#path())),
    }
}

impl Variant<'_> {
    pub(crate) fn key_to_write(&self) -> Key {
        key_to_write(&self.dcbor, self.serde.attrs.name())
    }

    pub(crate) fn keys_to_read(&self) -> Vec<Key> {
        keys_to_read(&self.dcbor, self.serde.attrs.name(), &self.serde.original.attrs)
    }

    /// Whether a key chooses the variant, and not a tag or the lack of any other variant.
    pub(crate) fn has_key(&self) -> bool {
        self.dcbor.tag.is_none() && self.dcbor.other.is_none() && !self.is_untagged
    }

    /// Whether serde's derive writes this as a tuple variant or a struct variant.
    pub(crate) fn has_plain_fields(&self) -> bool {
        matches!(self.body.layout, Layout::Array | Layout::Struct)
            && self.body.merged().next().is_none()
            && self.serde.attrs.serialize_with().is_none()
    }
}

impl<'a> Body<'a> {
    fn new(
        errors: &Ctxt,
        path: TokenStream,
        description: String,
        style: Style,
        fields: &'a [ast::Field<'a>],
        is_array: bool,
    ) -> Self {
        let field = |(index, serde): (usize, &'a ast::Field<'a>)| {
            let dcbor = Attributes::parse(errors, &serde.original.attrs, Place::Field);
            let merging = match dcbor.rest {
                Some(_) => (!is_array).then_some(Merging::Rest),
                None => serde.attrs.flatten().then_some(Merging::Flattened),
            };
            Field { serde, binding: format_ident!("__field{index}"), merging, dcbor }
        };
        let fields: Vec<_> = fields.iter().enumerate().map(field).collect();
        let layout = match style {
            _ if is_array => Layout::Array,
            _ if fields.iter().any(|field| field.dcbor.key.is_some()) => Layout::Map,
            _ if fields.iter().any(|field| field.merging.is_some()) => Layout::Struct,
            Style::Struct => Layout::Struct,
            Style::Tuple => Layout::Array,
            Style::Newtype => Layout::Newtype(0),
            Style::Unit => Layout::Unit,
        };
        Self { path, description, layout, tag: None, ignores_rest: false, fields }
    }

    /// Puts the entry `key: name` beside the fields.
    fn put_beside(&mut self, key: &Key, name: Key) {
        self.layout = match (self.layout, key) {
            (layout @ Layout::Newtype(_), _) => layout,
            (Layout::Unit | Layout::Struct, Key::Name(_)) => Layout::Struct,
            _ => Layout::Map,
        };
        self.tag = Some((key.clone(), name));
    }

    /// Whether the content of this `variant` is written by one call, and not field by field.
    pub(crate) fn is_one_value(&self, variant: &ast::Variant<'_>) -> bool {
        matches!(self.layout, Layout::Newtype(_)) || variant.attrs.serialize_with().is_some()
    }

    /// Iterates over the fields that have an entry of their own.
    pub(crate) fn keyed(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.merging.is_none() && !field.is_skipped())
    }

    /// Iterates over the fields that are flattened or take the rest.
    pub(crate) fn merged(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.merging.is_some() && !field.is_skipped())
    }

    /// Iterates over the keys that no merged field gets.
    pub(crate) fn own_keys(&self) -> impl Iterator<Item = Key> {
        self.keyed()
            .flat_map(Field::keys_to_read)
            .chain(self.tag.iter().map(|(key, _)| key.clone()))
    }
}

impl Field<'_> {
    pub(crate) fn rust_name(&self) -> String {
        match &self.serde.member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(position) => position.index.to_string(),
        }
    }

    pub(crate) fn key_to_write(&self) -> Key {
        key_to_write(&self.dcbor, self.serde.attrs.name())
    }

    pub(crate) fn keys_to_read(&self) -> Vec<Key> {
        keys_to_read(&self.dcbor, self.serde.attrs.name(), &self.serde.original.attrs)
    }

    pub(crate) fn is_skipped(&self) -> bool {
        self.serde.attrs.skip_serializing() && self.serde.attrs.skip_deserializing()
    }

    fn is_skipped_by(&self, derive: Derive) -> bool {
        match derive {
            Derive::Serialize => self.serde.attrs.skip_serializing(),
            Derive::Deserialize => self.serde.attrs.skip_deserializing(),
        }
    }

    /// Whether the field is left out if it is `None`.
    pub(crate) fn omits_none(&self) -> bool {
        self.dcbor.key.is_some() && self.dcbor.nullable.is_none() || self.dcbor.optional.is_some()
    }

    /// Whether `None` is null in place of the tag. A function of the user decides for itself what `None` is.
    pub(crate) fn has_null_outside(&self) -> bool {
        let attrs = &self.serde.attrs;
        self.dcbor.tag.is_some()
            && !self.omits_none()
            && attrs.serialize_with().is_none()
            && self.deserialize_with().is_none()
    }

    /// Returns an expression whose methods depend on whether the type of the field is an `Option`.
    pub(crate) fn kind(&self) -> TokenStream {
        let ty = self.serde.ty;
        quote!(__dcbor::Field::<#ty>::new())
    }

    /// Returns the function that the user has given for reading. Serde also sets one for a borrowed `Cow`.
    pub(crate) fn deserialize_with(&self) -> Option<TokenStream> {
        let is_implied = |path: &ExprPath| path.path.segments[0].ident == "_serde";
        match self.serde.attrs.deserialize_with()? {
            path if !is_implied(path) => Some(path.to_token_stream()),
            _ if self.dcbor.bytes.is_some() => None,
            path => path.path.segments.last().map(|function| quote!(__dcbor::#function)),
        }
    }
}

fn key_to_write(dcbor: &Attributes, name: &MultiName) -> Key {
    dcbor
        .key
        .as_ref()
        .map_or_else(|| Key::Name(name.serialize_name().value.clone()), |key| Key::Label(key.value))
}

/// Returns the key that is read, and then its aliases. Serde lists the name among those, which an integer key replaces.
fn keys_to_read(dcbor: &Attributes, name: &MultiName, attributes: &[Attribute]) -> Vec<Key> {
    let alias = |entry: Meta| match entry {
        Meta::NameValue(MetaNameValue {
            path,
            value: Expr::Lit(ExprLit { lit: Lit::Str(text), .. }),
            ..
        }) => path.is_ident("alias").then(|| Key::Name(text.value())),
        _ => None,
    };
    let main = dcbor.key.as_ref().map_or_else(
        || Key::Name(name.deserialize_name().value.clone()),
        |key| Key::Label(key.value),
    );
    let aliases =
        Vec::from_iter(serde_entries(attributes).filter_map(alias).filter(|key| *key != main));
    [vec![main], aliases].concat()
}

impl ToTokens for Kind {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Plain => quote!(__dcbor::Kind::Plain),
            Self::Buffering => quote!(__dcbor::Kind::Buffering),
            Self::Shaped => quote!(__dcbor::Kind::Shaped),
            Self::Labelled => quote!(__dcbor::Kind::Labelled),
        });
    }
}

impl ToTokens for Merging {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Flattened => quote!(__dcbor::Merging::Flattened),
            Self::Rest => quote!(__dcbor::Merging::Rest),
            Self::Tag => quote!(__dcbor::Merging::Tag),
            Self::VariantKey => quote!(__dcbor::Merging::VariantKey),
        });
    }
}
