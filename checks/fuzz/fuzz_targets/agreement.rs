//! `validate`, `Value`, the reader and the model agree, and accepted bytes encode to themselves.

#![no_main]

mod faults;
#[path = "../../../tests/model/mod.rs"]
mod model;

use std::io::Read;

use dcbor::{ErrorKind, Options, Profile, Value};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for profile in [Profile::Dcbor, Profile::Cde] {
        let options = Options::new().profile(profile);
        let (first, second) = bytes.split_at(bytes.len() / 2);
        let streamed = options.from_reader::<_, Value>(first.chain(second));
        match (options.validate(bytes), options.from_slice::<Value>(bytes), streamed) {
            (Ok(()), Ok(value), Ok(streamed)) => {
                assert_eq!(value, streamed);
                assert_eq!(options.to_vec(&value).unwrap(), bytes);
                assert!(model::is_valid(bytes, profile));
            }
            (Err(checked), Err(decoded), Err(streamed)) => {
                assert_eq!(checked.to_string(), decoded.to_string());
                if streamed.kind() != ErrorKind::SizeLimit {
                    faults::assert_same(&checked, &streamed);
                }
                if checked.kind() != ErrorKind::DepthLimit && bytes.len() < 512 {
                    assert!(!model::is_valid(bytes, profile));
                }
            }
            verdicts => panic!("{verdicts:?}"),
        }
    }
});
