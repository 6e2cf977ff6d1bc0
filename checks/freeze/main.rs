//! Prints the bytes that one release gives each case of `tests/released`, under both profiles.

#[path = "../../tests/released/cases/mod.rs"]
mod cases;

use dcbor::{Options, Profile};
use serde::Serialize;

struct Printer;

impl cases::Corpus for Printer {
    fn add_with<T: Serialize>(&mut self, name: &str, value: T, _: impl Fn(&T, &T, bool) -> bool) {
        for (word, profile) in [("dcbor", Profile::Dcbor), ("cde", Profile::Cde)] {
            match Options::new().profile(profile).to_vec(&value) {
                Ok(bytes) => println!("{name} {word} {}", hex::encode(bytes)),
                Err(_) => println!("# {name} has no encoding under {word}."),
            }
        }
    }
}

fn main() {
    cases::all(&mut Printer);
}
