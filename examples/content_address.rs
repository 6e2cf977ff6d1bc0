//! Naming a document by its hash, which does not depend on how the document was built.

use std::collections::{HashMap, HashSet};

use serde::Serialize;
use sha2::{Digest, Sha256};

#[derive(Serialize)]
struct Recipe {
    title: String,
    tags: HashSet<String>,
    grams: HashMap<String, f64>,
}

fn address(document: &impl Serialize) -> dcbor::Result<String> {
    Ok(hex::encode(Sha256::digest(dcbor::to_vec(document)?)))
}

fn main() -> dcbor::Result<()> {
    let mut recipe = Recipe {
        title: "Crêpes".into(),
        tags: ["sweet".into(), "quick".into()].into(),
        grams: [("milk".into(), 500.0), ("flour".into(), 250.0)].into(),
    };
    // Another order, integers for floats, and an accent that is a character of its own.
    let from_elsewhere = serde_json::json!({
        "grams": {"flour": 250, "milk": 500},
        "tags": ["quick", "sweet"],
        "title": "Cre\u{302}pes",
    });
    println!("{}", address(&recipe)?);
    assert_eq!(address(&recipe)?, address(&from_elsewhere)?);

    recipe.grams.insert("salt".into(), 0.5);
    assert_ne!(address(&recipe)?, address(&from_elsewhere)?);
    Ok(())
}
