//! The lenient decoder gives the value that the strict one gives for the deterministic form.

#![no_main]

use dcbor::{Options, Profile, Value};
use serde::de::IgnoredAny;

#[derive(Debug, PartialEq, serde::Deserialize)]
#[serde(tag = "t", content = "c")]
enum Typed {
    A(u128, Option<Box<Typed>>),
    B { a: Vec<u8>, b: i16 },
    C(dcbor::embedded::Dcbor<Value>),
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for profile in [Profile::Dcbor, Profile::Cde] {
        let options = Options::new().profile(profile);
        let (lenient, kind) = (options.lenient(), |error: dcbor::Error| error.kind());
        let value = lenient.from_slice::<Value>(bytes).map_err(kind);
        assert_eq!(lenient.from_reader::<_, Value>(bytes).ok(), value.clone().ok());
        assert!(value.is_err() || lenient.from_slice::<IgnoredAny>(bytes).is_ok());
        let typed = lenient.from_slice::<Typed>(bytes).ok();
        let Ok(converted) = options.canonicalize(bytes) else { continue };
        let mut converted = &converted[..];
        // Neither type names the self-describe tag, so both get the item inside it.
        while let Some(content) = converted.strip_prefix(b"\xd9\xd9\xf7") {
            converted = content;
        }
        if let Ok(strict) = options.from_slice::<Typed>(converted) {
            assert_eq!(typed, Some(strict));
        }
        // The encoder normalizes the text that the decoder has left as it was.
        assert_eq!(options.to_vec(&value.unwrap()).unwrap(), converted);
    }
});
