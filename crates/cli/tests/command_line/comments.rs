//! `decode --comments`.

use super::*;

#[test]
fn tags_get_names_and_dates_and_encode_as_before() {
    for (hex, expected) in [
        ("c11a514b67b0", "1(1363896240) / epoch time: 2013-03-21T20:04:00Z /"),
        ("c1fb41d452d9ec200000", "1(1363896240.5) / epoch time: 2013-03-21T20:04:00.5Z /"),
        ("c120", "1(-1) / epoch time: 1969-12-31T23:59:59Z /"),
        ("c11bffffffffffffffff", "1(18446744073709551615) / epoch time /"),
        ("c1f97e00", "1(NaN) / epoch time /"),
        (
            "c07819323031332d30332d32315432323a30343a30302b30323a3030",
            r#"0("2013-03-21T22:04:00+02:00") / date and time: 2013-03-21T20:04:00Z /"#,
        ),
        ("c0632f2a2f", r#"0("/*/") / date and time /"#),
        ("c249010000000000000000", "18446744073709551616 / bignum /"),
        ("d83dd28101", "61(/ CBOR Web Token / 18(/ COSE_Sign1 / [1]))"),
        ("a1d8206161d9270f00", r#"{32("a") / URI /: 9999(0)}"#),
    ] {
        run("decode --in hex --comments", hex).prints(expected);
        for arguments in ["decode --in hex --comments", "decode --in hex --comments --pretty"] {
            run("encode --in diag --out hex", run(arguments, hex).bytes()).prints(hex);
        }
    }
    run("decode --in hex --comments --out json", "01").says(2, "are for --out diag");
}
