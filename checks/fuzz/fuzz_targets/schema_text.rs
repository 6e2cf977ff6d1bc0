//! Any text is a schema or gets an error with its place.

#![no_main]

use dcbor::ErrorKind;
use dcbor::cddl::Schema;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Err(error) = Schema::parse(text).and_then(|schema| schema.first_rule()) {
        let message = error.to_string();
        assert_eq!(error.kind(), ErrorKind::InvalidSchema);
        assert!(message.contains(':') || message == "the schema has no rule", "{message}");
    }
});
