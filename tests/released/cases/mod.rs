//! The values whose bytes are frozen. `checks/freeze` compiles these files against each release, so a file may use
//! only what its version had. A case keeps its name and its value for ever.

use std::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// What the cases are given to: the test, or the program that freezes them.
pub trait Corpus {
    /// Adds a `value`. `is_right` judges what is read back, and is told whether the profile is CDE.
    fn add_with<T>(&mut self, name: &str, value: T, is_right: impl Fn(&T, &T, bool) -> bool)
    where
        T: Serialize + DeserializeOwned + Debug;

    /// Adds a `value` that reads back as itself.
    fn add<T: Serialize + DeserializeOwned + Debug + PartialEq>(&mut self, name: &str, value: T) {
        self.add_with(name, value, |read, value, _| read == value);
    }
}

/// Derives the usual traits for each item, with the macros of the crate `$by`.
macro_rules! types {
    ($by:ident: $($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, $by::Serialize, $by::Deserialize)] $item
    )*};
}

/// Defines `buffered_forms`, which adds each form that serde reads from its buffer, with the macros of `$by`.
macro_rules! buffered_forms {
    ($by:ident) => {
        types! {
            $by:
            struct Inner { name: String, z: f64, list: Vec<u8> }
            enum Choice { Unit, Newtype(u8), Tuple(u8, i8), Struct { b: u8, a: Option<i8> }, List { ids: Vec<u8> } }
            #[serde(untagged)]
            enum Untagged { Null, Number(i64), Text(String), Pair(u8, bool), Struct { b: u8, a: f32 }, Inner(Inner) }
            enum Fallback { Named, Content(u8), #[serde(untagged)] Other(i64) }
            #[serde(tag = "type", rename_all = "snake_case")]
            enum Internal {
                Unit,
                Struct { zz: u8, a: Option<String> },
                Newtype(Inner),
                Map(std::collections::BTreeMap<String, u8>),
                Enum(Choice),
            }
            #[serde(tag = "t", content = "c")]
            enum Adjacent { Unit, Newtype(u128), Tuple(u8, i8), Struct { b: u8, a: f64 } }
            #[serde(tag = "type")]
            struct Named { id: u8 }
            struct Flat<T> { zz: u8, #[serde(flatten)] inner: T }
            enum Address { At { ip: std::net::Ipv4Addr } }
        }

        fn buffered_forms(corpus: &mut impl super::Corpus) {
            fn flat<T>(inner: T) -> Flat<T> {
                Flat { zz: 9, inner }
            }
            let name = |form: &str| format!("{}_{form}", stringify!($by));
            let inner = || Inner { name: "n".into(), z: 2.0, list: vec![2, 1] };
            let map = || std::collections::BTreeMap::from([("b".to_owned(), 1), ("aa".to_owned(), 2)]);
            let (tuple, fields) = (Choice::Tuple(1, -1), Choice::Struct { b: 1, a: None });
            let list = Choice::List { ids: vec![2, 1] };
            corpus.add(&name("untagged"), [
                Untagged::Null,
                Untagged::Number(-5),
                Untagged::Text("t".into()),
                Untagged::Pair(1, true),
                Untagged::Struct { b: 1, a: 2.0 },
                Untagged::Inner(inner()),
            ]);
            corpus.add(&name("untagged_variant"), [Fallback::Named, Fallback::Content(1), Fallback::Other(-2)]);
            corpus.add(&name("internal"), [
                Internal::Unit,
                Internal::Struct { zz: 1, a: None },
                Internal::Newtype(inner()),
                Internal::Map(map()),
            ]);
            let choices = [Choice::Unit, Choice::Newtype(1), tuple.clone(), fields.clone()];
            corpus.add(&name("internal_enum"), choices.clone().map(Internal::Enum));
            corpus.add(&name("internal_enum_list"), Internal::Enum(list.clone()));
            corpus.add(&name("adjacent"), [
                Adjacent::Unit,
                Adjacent::Newtype(7),
                Adjacent::Tuple(1, -1),
                Adjacent::Struct { b: 1, a: 2.0 },
            ]);
            corpus.add(&name("tagged_struct"), Named { id: 1 });
            corpus.add(&name("flattened_struct"), flat(inner()));
            corpus.add(&name("flattened_map"), flat(map()));
            corpus.add(&name("flattened_option"), [flat(Some(inner())), flat(None)]);
            corpus.add(&name("flattened_enum"), choices.map(flat));
            corpus.add(&name("flattened_enum_list"), flat(list));
            corpus.add(&name("flattened_enum_text"), flat(Address::At { ip: [192, 0, 2, 1].into() }));
            corpus.add(&name("flattened_internal"), flat(Internal::Newtype(inner())));
            corpus.add(&name("flattened_adjacent"), flat(Adjacent::Tuple(1, -1)));
            corpus.add(&name("flattened_untagged"), flat(Untagged::Struct { b: 1, a: 1.5 }));
        }
    };
}

#[cfg_attr(before_version_5, path = "../../../checks/freeze/labels.rs")]
mod labels;
mod version_1;
#[cfg(not(before_version_2))]
mod version_2;
#[cfg(not(before_version_3))]
mod version_3;
#[cfg(not(before_version_4))]
mod version_4;
#[cfg(not(before_version_5))]
mod version_5;

/// Gives every case to `corpus`.
pub fn all(corpus: &mut impl Corpus) {
    version_1::cases(corpus);
    #[cfg(not(before_version_2))]
    version_2::cases(corpus);
    #[cfg(not(before_version_3))]
    version_3::cases(corpus);
    #[cfg(not(before_version_4))]
    version_4::cases(corpus);
    #[cfg(not(before_version_5))]
    version_5::cases(corpus);
}
