//! Schemas and data that are built to take the time, the memory or the stack. A test runs on a stack
//! of 2 MiB, and one that took exponential time would never end.

use std::collections::BTreeMap;

use super::*;

/// The rules `r0` to `r{depth}`, each made of the next.
fn chain(depth: usize, rule: &str, last: &str) -> String {
    let rules =
        (0..depth).map(|n| format!("r{n} = {}\n", rule.replace("next", &format!("r{}", n + 1))));
    rules.collect::<String>() + &format!("r{depth} = {last}\n")
}

fn verdict(schema: &str, bytes: &[u8]) -> Result<(), ErrorKind> {
    Schema::parse(schema).and_then(|it| it.validate(bytes)).map_err(|error| error.kind())
}

const MISMATCH: Result<(), ErrorKind> = Err(ErrorKind::SchemaMismatch);

#[test]
fn choices_with_a_common_start_are_judged_at_once() {
    let nested = |open: &[u8], core: u8, close: &[u8]| {
        [open.repeat(60), vec![core], close.repeat(60)].concat()
    };
    for (schema, open, close) in [
        ("it = [it, 1] / [it, 2] / 0".into(), &b"\x82"[..], &b"\x02"[..]),
        ("it = [it, 1 // it, 2] / 0".into(), b"\x82", b"\x02"),
        ("it = {0: it, 1: 1} / {0: it, 1: 2} / 0".into(), b"\xa2\x00", b"\x01\x02"),
        ("it = {0: it, 1: 1 // 0: it, 1: 2} / 0".into(), b"\xa2\x00", b"\x01\x02"),
        ("it = #6.9(it) .and #6.9(it) / 0".into(), b"\xc9", b""),
        (chain(60, "[next, 1] / [next, 2]", "0"), b"\x82", b"\x02"),
    ] {
        assert_eq!(verdict(&schema, &nested(open, 0, close)), Ok(()), "{schema}");
        assert_eq!(verdict(&schema, &nested(open, 7, close)), MISMATCH, "{schema}");
    }
    assert_eq!(verdict(&chain(60, "next / next", "\"a\""), b"\x61b"), MISMATCH);

    let array = "it = [r0]\n".to_owned() + &chain(60, "(next, 1 // next, 2)", "0");
    assert_eq!(verdict(&array, &[&[0x98, 61, 0][..], &[2; 60]].concat()), Ok(()));
    assert_eq!(verdict(&array, &[&[0x98, 61, 7][..], &[2; 60]].concat()), MISMATCH);

    let map = "it = {r0}\n".to_owned()
        + &chain(60, "(int => 0, next, x: 1 // int => 0, next)", "(-1: 1)");
    let mut members: BTreeMap<i8, u8> = (0..60).map(|key| (key, 0)).collect();
    assert_eq!(verdict(&map, &dcbor::to_vec(&members).unwrap()), MISMATCH);
    members.insert(-1, 1);
    assert_eq!(verdict(&map, &dcbor::to_vec(&members).unwrap()), Ok(()));

    let embed = |core: u8| {
        (0..60).fold(vec![core], |it, _| dcbor::to_vec(&(serde_bytes::Bytes::new(&it), 2)).unwrap())
    };
    let embedded = "it = [bstr .cbor it, 1] / [bstr .dcbor it, 2] / 0";
    assert_eq!((verdict(embedded, &embed(0)), verdict(embedded, &embed(7))), (Ok(()), MISMATCH));
}

#[test]
fn a_schema_without_end_is_a_clear_error() {
    for (schema, expected) in [
        ("a = a".into(), "is defined only by other names, in a circle or a very long chain"),
        ("a = b / 1  b = a .and int".into(), "a contains itself outside any array, map or tag"),
        ("a = ~a".into(), "contains itself"),
        ("a = &(x: a)".into(), "contains itself"),
        ("a = 1 .plus a".into(), "contains itself"),
        ("a = [g]  g = (g, 1 // 1)".into(), "the group g begins with itself"),
        ("a = {g}  g = (? x: 1, h)  h = (g, y: 1)".into(), "begins with itself"),
        ("a = [~a]".into(), "the group a begins with itself"),
        ("a = t<int>  t<x> = x / [t<[x]>]".into(), "the arguments of t grow without end"),
        ("a = t<int>  t<x> = t<[x]>".into(), "the arguments of t grow without end"),
        (
            "a = t<int>  t<x> = [t<[x]>, t<{1: x}>]".into(),
            "the schema expands to more than 128 MiB",
        ),
        (chain(60, "next .cat next", "\"ab\""), "the schema expands to more than 128 MiB"),
        (chain(10_000, "next / 1", "0"), "nests more than 256 deep"),
        ("a = [r0]\n".to_owned() + &chain(10_000, "(next, 1)", "0"), "nests more than 256 deep"),
        ("a = tstr .regexp \"((a{999}){999}){999}\"".into(), "this pattern is too large"),
        (format!("a = tstr .regexp \"{}\"", "(".repeat(100_000)), "brackets nest too deep"),
        (format!("a = tstr .abnf \"{}\"", "(".repeat(100_000)), "is not supported"),
    ] {
        let message = fault(&schema);
        assert!(message.contains(expected), "{schema:.80}: {message}");
    }
    for open in ["[", "(", "{", "{a: ", "#6.1(", "#6.<", "a<", "&(", "[* 1 / 2 .and "] {
        assert!(
            fault(&format!("a = {}", open.repeat(100_000)))
                .contains("brackets nest more than 128 deep")
        );
    }
}

#[test]
fn the_deepest_schemas_fit_the_stack() {
    let arrays = format!("a = {}int{}", "[".repeat(128), "]".repeat(128));
    assert_eq!(verdict(&arrays, &[vec![0x81; 128], vec![0]].concat()), Ok(()));
    let pattern = format!("tstr .regexp \"{}a{}\"", "(".repeat(32), ")*".repeat(32));
    assert_eq!(verdict(&chain(254, "next .and any", &pattern), b"\x61a"), Ok(()));
    assert_eq!(
        verdict(&chain(254, "bstr .size 9 / &(next)", "0"), b"\x00"),
        Err(ErrorKind::InvalidSchema)
    );
}

#[test]
fn the_deepest_data_gets_a_verdict_or_a_limit() {
    let nested = |open: &[u8], core: u8| [open.repeat(256), vec![core]].concat();
    for (schema, open) in [
        ("it = int / [* (it,)]", &b"\x81"[..]),
        ("it = int / {* int => it}", b"\xa1\x00"),
        ("it = int / {(0: it // 1: it)}", b"\xa1\x00"),
        ("it = int / #6.9(it)", b"\xc9"),
    ] {
        assert_eq!(
            (verdict(schema, &nested(open, 0)), verdict(schema, &nested(open, 0x60))),
            (Ok(()), MISMATCH)
        );
    }
    let too_deep = Err(ErrorKind::DepthLimit);
    let groups = "it = 0 / {r0}\n".to_owned() + &chain(20, "(next // 9: 9)", "(0: it)");
    let tags = "it = 0 / #6.9(r0)\n".to_owned() + &chain(3, "(next / 1) .and (any .ne 2)", "it");
    assert_eq!(verdict(&tags, &nested(b"\xc9", 0)), too_deep);
    let maps = "it = {? (2*2 x: 1), g}  g = (0: it // 9: 9)";
    assert_eq!(verdict(maps, &nested(b"\xa1\x00", 0)), MISMATCH);
    let maps =
        "it = {? (2*2 x: 1), r0}\n".to_owned() + &chain(2, "(next // 9: 9)", "(0: it // 9: 9)");
    assert_eq!(verdict(&maps, &nested(b"\xa1\x00", 0)), too_deep);
    assert_eq!(verdict(&groups, &nested(b"\xa1\x00", 0)), too_deep);
    assert_eq!(
        verdict("it = [g]  g = (int, ? g)", &dcbor::to_vec(&vec![0; 9999]).unwrap()),
        too_deep
    );

    let embed = |depth| {
        (0..depth).fold(vec![0], |it, _| dcbor::to_vec(serde_bytes::Bytes::new(&it)).unwrap())
    };
    assert_eq!(verdict("it = 0 / bstr .cbor it", &embed(256)), Ok(()));
    assert_eq!(verdict("it = 0 / bstr .cbor it", &embed(257)), too_deep);
    assert_eq!(verdict("it = 0 / bstr .cborseq [it]", &embed(256)), Ok(()));
    assert_eq!(verdict("it = 0 / bstr .cborseq [it]", &embed(257)), too_deep);

    let spell = |depth| (0..depth).fold(vec![0], |it, _| dcbor::to_vec(&hex::encode(it)).unwrap());
    assert_eq!(verdict("it = 0 / text .hex (bytes .cbor it)", &spell(8)), Ok(()));
    assert_eq!(verdict("it = 0 / text .hex (bytes .cbor it)", &spell(9)), too_deep);
}

#[test]
fn a_repetition_of_nothing_ends() {
    holds(&[
        ("[* (), 1]", "[1]", "[2]"),
        ("[* (* (? int))]", "[]; [1, 2]", "[true]"),
        ("[18446744073709551615* (? int)]", "[]; [1]", "[true]"),
        ("{+ (), * (* (? 1: 1, ? 2: 2))}", "{}; {1: 1}", "{3: 3}"),
    ]);
}

#[test]
fn quadratic_work_meets_its_limit_and_never_passes() {
    let zeros = dcbor::to_vec(&vec![0; 20_000]).unwrap();
    assert_eq!(
        verdict("it = [* (* int, tstr // int)] / [* any]", &zeros),
        Err(ErrorKind::WorkLimit)
    );
}

#[test]
fn a_large_map_is_within_the_limits() {
    let map: BTreeMap<i32, i32> = (-15_000..15_000).map(|key| (key, key)).collect();
    for schema in [
        "{* int => int}",
        "{* (uint => int, nint => int)}",
        "{* (int => int, x: 1 // nint => int // uint => int)}",
    ] {
        assert_eq!(
            verdict(&format!("it = {schema}"), &dcbor::to_vec(&map).unwrap()),
            Ok(()),
            "{schema}"
        );
    }
}
