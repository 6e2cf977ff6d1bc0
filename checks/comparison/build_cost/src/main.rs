//! Decodes and encodes the corpus types with the one crate that a feature picks.

#[path = "../../src/corpus/mod.rs"]
mod corpus_types;

#[cfg(feature = "derive")]
use dcbor::{Deserialize, Serialize};
use serde::de::DeserializeOwned;
#[cfg(not(feature = "derive"))]
use serde::{Deserialize, Serialize};

fn recode<T: serde::Serialize + DeserializeOwned>(bytes: &[u8]) -> Option<Vec<u8>> {
    cfg_select! {
        feature = "serde_dcbor" => dcbor::to_vec(&dcbor::from_slice::<T>(bytes).ok()?).ok(),
        feature = "cbor4ii" => {
            cbor4ii::serde::to_vec(Vec::new(), &cbor4ii::serde::from_slice::<T>(bytes).ok()?).ok()
        }
        _ => Some(bytes.into()),
    }
}

fn main() -> std::io::Result<()> {
    let bytes = std::fs::read(std::env::args().nth(1).unwrap_or_default())?;
    let again = recode::<corpus_types::Twitter>(&bytes)
        .or_else(|| recode::<corpus_types::Catalog>(&bytes))
        .or_else(|| recode::<corpus_types::Canada>(&bytes));
    println!("{:?}", again.map(|bytes| bytes.len()));
    Ok(())
}
