//! The input as serde parses it, together with our attributes and the layout that follows from them.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use serde_derive_internals::ast::{self, Style};
use serde_derive_internals::{Ctxt, attr};
use syn::ext::IdentExt;
use syn::{ExprPath, Ident, Member};

use crate::attributes::{Attributes, Place};

pub(crate) struct Container<'a> {
    pub(crate) serde: &'a ast::Container<'a>,
    pub(crate) dcbor: Attributes,
    pub(crate) data: Data<'a>,
}

pub(crate) enum Data<'a> {
    Struct(Body<'a>),
    Enum(Vec<Variant<'a>>),
}

pub(crate) struct Variant<'a> {
    pub(crate) serde: &'a ast::Variant<'a>,
    pub(crate) dcbor: Attributes,
    pub(crate) body: Body<'a>,
}

/// The fields of a struct or a variant.
pub(crate) struct Body<'a> {
    /// `Self` or `Self::Variant`.
    pub(crate) path: TokenStream,
    /// What an error says is expected, such as "struct Header".
    pub(crate) description: String,
    pub(crate) layout: Layout,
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
    /// A map with integer keys or with a rest.
    Map,
}

pub(crate) struct Field<'a> {
    pub(crate) serde: &'a ast::Field<'a>,
    pub(crate) dcbor: Attributes,
    /// The variable that holds the field in generated code.
    pub(crate) binding: Ident,
    /// Whether it takes the entries that no other field takes. The content of a newtype variant beside a
    /// `variant_key` does so too.
    pub(crate) is_rest: bool,
}

/// The key of a field or a variant.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Key {
    Label(i64),
    Name(String),
}

impl<'a> Container<'a> {
    pub(crate) fn new(errors: &Ctxt, serde: &'a ast::Container<'a>) -> Self {
        let name = &serde.ident;
        let place = if let ast::Data::Enum(_) = serde.data { Place::Enum } else { Place::Struct };
        let dcbor = Attributes::parse(errors, &serde.original.attrs, place);
        let variant = |serde: &'a ast::Variant<'a>| {
            let (own, ident) =
                (Attributes::parse(errors, &serde.original.attrs, Place::Variant), &serde.ident);
            let description = format!("variant {name}::{ident}");
            let mut body =
                Body::new(errors, quote!(Self::#ident), description, serde.style, &serde.fields);
            if dcbor.variant_key.is_some() {
                if let Layout::Newtype(index) = body.layout {
                    body.fields[index].is_rest = true;
                }
                body.layout = Layout::Map;
            } else if dcbor.array.is_some() || own.array.is_some() {
                body.layout = Layout::Array;
            }
            Variant { serde, dcbor: own, body }
        };
        let data = match &serde.data {
            ast::Data::Enum(variants) => Data::Enum(variants.iter().map(variant).collect()),
            ast::Data::Struct(style, fields) => {
                let mut body =
                    Body::new(errors, quote!(Self), format!("struct {name}"), *style, fields);
                if let Some(index) = fields.iter().position(|field| field.attrs.transparent()) {
                    body.layout = Layout::Newtype(index);
                } else if dcbor.array.is_some() {
                    body.layout = Layout::Array;
                }
                Data::Struct(body)
            }
        };
        Self { serde, dcbor, data }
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
        Key::of(&self.dcbor, &self.serde.attrs.name().serialize_name().value)
    }

    pub(crate) fn keys_to_read(&self) -> Vec<Key> {
        Key::all(&self.dcbor, self.serde.attrs.aliases().iter().map(|name| &name.value))
    }

    /// Whether a key chooses the variant, and not a tag or the lack of any other variant.
    pub(crate) fn has_key(&self) -> bool {
        self.dcbor.tag.is_none() && self.dcbor.other.is_none()
    }
}

impl<'a> Body<'a> {
    fn new(
        errors: &Ctxt,
        path: TokenStream,
        description: String,
        style: Style,
        fields: &'a [ast::Field<'a>],
    ) -> Self {
        let field = |(index, serde): (usize, &'a ast::Field<'a>)| {
            let dcbor = Attributes::parse(errors, &serde.original.attrs, Place::Field);
            Field {
                serde,
                binding: format_ident!("__field{index}"),
                is_rest: dcbor.rest.is_some(),
                dcbor,
            }
        };
        let fields: Vec<_> = fields.iter().enumerate().map(field).collect();
        let layout = match style {
            _ if fields.iter().any(|field| field.dcbor.key.is_some() || field.is_rest) => {
                Layout::Map
            }
            Style::Struct => Layout::Struct,
            Style::Tuple => Layout::Array,
            Style::Newtype => Layout::Newtype(0),
            Style::Unit => Layout::Unit,
        };
        Self { path, description, layout, fields }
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
        Key::of(&self.dcbor, &self.serde.attrs.name().serialize_name().value)
    }

    pub(crate) fn keys_to_read(&self) -> Vec<Key> {
        Key::all(&self.dcbor, self.serde.attrs.aliases().iter().map(|name| &name.value))
    }

    pub(crate) fn is_skipped(&self) -> bool {
        self.serde.attrs.skip_serializing() && self.serde.attrs.skip_deserializing()
    }

    /// Whether the field is left out if it is `None`.
    pub(crate) fn omits_none(&self) -> bool {
        self.dcbor.key.is_some() || self.dcbor.optional.is_some()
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

impl Key {
    fn of(dcbor: &Attributes, name: &str) -> Self {
        dcbor.key.as_ref().map_or_else(|| Self::Name(name.into()), |key| Self::Label(key.value))
    }

    fn all<'a>(dcbor: &Attributes, names: impl Iterator<Item = &'a String>) -> Vec<Self> {
        match &dcbor.key {
            Some(key) => vec![Self::Label(key.value)],
            None => names.cloned().map(Self::Name).collect(),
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
