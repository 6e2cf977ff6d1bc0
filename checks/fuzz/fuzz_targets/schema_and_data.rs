//! The matcher's fast paths give the verdict of its plain ones. The input is a schema with the rule
//! `it`, a byte 0xff, and an item.

#![no_main]

use dcbor::cddl::Schema;
use dcbor::{ErrorKind, Options, Profile, Value};

/// The verdict, unless a limit was met or the schema is faulty.
fn verdict(text: &str, rule: &str, options: Options, item: &[u8]) -> Option<bool> {
    let rule = Schema::parse(text).ok()?.with_options(options).rule(rule).ok()?;
    let Err(error) = rule.validate(item) else { return Some(true) };
    assert!(error.offset().is_some_and(|offset| offset <= item.len()), "{error}");
    (error.kind() == ErrorKind::SchemaMismatch).then_some(false)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(split) = input.iter().position(|&byte| byte == 0xff) else { return };
    let (Ok(text), item) = (str::from_utf8(&input[..split]), &input[split + 1..]) else { return };
    let (text, cde) =
        (format!("{text}\nouter = bstr .cbor [0, it]"), Options::new().profile(Profile::Cde));
    verdict(&text, "it", Options::new(), item);
    // After a head that is not the shortest, nothing is taken for granted of the item.
    let embedded = cde.to_vec(&Value::Bytes([&[0x82, 0x18, 0x00], item].concat())).unwrap();
    if let [Some(fast), Some(plain)] =
        [("it", item), ("outer", &embedded)].map(|(rule, item)| verdict(&text, rule, cde, item))
    {
        assert_eq!(fast, plain);
    }
});
