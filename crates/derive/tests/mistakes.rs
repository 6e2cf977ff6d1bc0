//! The compile errors of the derive. `TRYBUILD=overwrite cargo test -p serde_dcbor_derive` records new messages.

#[test]
fn each_mistake_is_reported_where_it_is() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/*.rs");
}
