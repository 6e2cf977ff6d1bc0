//! Checking data that is not deterministic.

use super::groups::{ARRAYS, MAPS};
use super::*;

fn lenient(schema: &str, item: &str) -> Result<(), Error> {
    Schema::parse(schema)?.validate_lenient(&cbor2::cdn_to_vec(item).unwrap())
}

#[test]
fn data_is_judged_as_it_was_sent() {
    lenient("r = {x: int, y: float}", r#"{_ "y": 2.0_3, "x": 2}"#).unwrap();
    lenient("r = [undefined, \"ab\", 1]", r#"55799([_ undefined, (_ "a", "b"), 1_3])"#).unwrap();
    lenient("r = #6.55799(int)", "55799(1)").unwrap();
    lenient("r = int", "55799(55799(1))").unwrap();
    for (schema, item) in
        [("r = int", "2.0"), ("r = float", "2"), ("r = \"\u{e9}\"", "\"e\u{301}\"")]
    {
        assert_eq!(lenient(schema, item).unwrap_err().kind(), ErrorKind::SchemaMismatch);
    }
    let error = lenient("r = {x: int, y: int}", r#"{"y": 1, "x": ""}"#).unwrap_err();
    assert_eq!((error.offset(), error.path()), (Some(6), ".x"));
    assert_eq!(lenient("r = [int]", "55799([true])").unwrap_err().offset(), Some(4));
}

#[test]
fn a_repeated_key_is_an_error_even_under_any() {
    for item in ["{1: 0, 1_1: 0}", r#"[{"a": 0, (_ "a"): 0}]"#] {
        assert_eq!(lenient("r = any", item).unwrap_err().kind(), ErrorKind::DuplicateKey);
    }
}

#[test]
fn no_spelling_changes_a_verdict() {
    let mut compared = 0;
    for (schema, good, bad) in ARRAYS.iter().chain(MAPS) {
        let parsed = Schema::parse(&format!("it = {schema}")).unwrap();
        for (item, is_good) in
            items(good).map(|it| (it, true)).chain(items(bad).map(|it| (it, false)))
        {
            for seed in 1..20 {
                let spelled = common::respell::respell(&encode(CDE, item), seed, false);
                // To a schema, a small bignum is a tag and not an `int`.
                let shown = dcbor::diag::compact(&spelled).unwrap();
                if ["(h'", "((_", "(''_"].iter().any(|bignum| shown.contains(bignum)) {
                    continue;
                }
                compared += 1;
                assert_eq!(
                    parsed.validate_lenient(&spelled).is_ok(),
                    is_good,
                    "{schema}: {spelled:02x?}"
                );
            }
        }
    }
    assert!(compared > 1000, "{compared}");
}
