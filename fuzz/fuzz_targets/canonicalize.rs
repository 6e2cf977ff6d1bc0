//! `canonicalize` agrees with the model, is idempotent, and leaves valid input as it is.

#![no_main]

#[path = "../../tests/model/mod.rs"]
mod model;

use dcbor::{ErrorKind, Options, Profile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for profile in [Profile::Dcbor, Profile::Cde] {
        let options = Options::new().profile(profile);
        match options.canonicalize(bytes) {
            Ok(mended) => {
                options.validate(&mended).unwrap();
                assert_eq!(options.canonicalize(&mended).unwrap(), mended);
                assert_eq!(options.validate(bytes).is_ok(), mended == bytes);
                assert_eq!(model::canonicalize(bytes, profile), Some(mended));
            }
            Err(error) => {
                assert!(options.validate(bytes).is_err() && error.offset().is_some());
                if error.kind() != ErrorKind::DepthLimit && bytes.len() < 512 {
                    assert_eq!(model::canonicalize(bytes, profile), None);
                }
            }
        }
    }
});
