//! `canonicalize` agrees with the model, is idempotent, and leaves valid input as it is.

#![no_main]

#[path = "../../../tests/model/mod.rs"]
mod model;

use dcbor::{ErrorKind, Options, Profile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for profile in [Profile::Dcbor, Profile::Cde] {
        let options = Options::new().profile(profile);
        match options.canonicalize(bytes) {
            Ok(converted) => {
                options.validate(&converted).unwrap();
                assert_eq!(options.canonicalize(&converted).unwrap(), converted);
                assert_eq!(options.validate(bytes).is_ok(), converted == bytes);
                assert_eq!(model::canonicalize(bytes, profile), Some(converted));
            }
            Err(error) => {
                assert!(options.validate(bytes).is_err() && error.offset().is_some());
                let is_beyond_the_model =
                    matches!(error.kind(), ErrorKind::DepthLimit | ErrorKind::OrderDependentTag);
                if !is_beyond_the_model && bytes.len() < 512 {
                    assert_eq!(model::canonicalize(bytes, profile), None);
                }
            }
        }
    }
});
