//! The law of blame: if one leaf of a valid instance is changed, the error leads to that leaf.

use super::*;

/// A type, an instance in which each leaf is marked with `@`, and the paths of those leaves.
const PAYLOADS: &[(&str, &str, &[&str])] = &[
    ("any", "[1, 2, 3, 4, 5, 6, 7, 8, 9]", &[]),
    ("int", "@1", &[""]),
    ("{x: int}", r#"{"x": @1}"#, &[".x"]),
    ("[* int]", "[@1, @2, @3]", &["[0]", "[1]", "[2]"]),
    ("{v: 7, ? x: [int, 8]}", r#"{"v": @7, "x": [@1, @8]}"#, &[".v", ".x[0]", ".x[1]"]),
    ("([int, 5] / [[int], 6])", "[[@1], @6]", &["[0][0]", "[1]"]),
];

/// One alternative with a literal `L` and a payload `P`, its instance, and the paths of both.
const FRAMES: &[(&str, &str, &str, &str)] = &[
    ("{m: L, p: P}", r#"{"m": L, "p": P}"#, ".m", ".p"),
    ("{p: P, z: L}", r#"{"p": P, "z": L}"#, ".z", ".p"),
    ("{? \"p\" => P, \"z\" => L}", r#"{"p": P, "z": L}"#, ".z", ".p"),
    ("{p: P, z: {t: L}}", r#"{"p": P, "z": {"t": L}}"#, ".z.t", ".p"),
    ("[L, P]", "[L, P]", "[0]", "[1]"),
    ("[P, 0, L]", "[P, 0, L]", "[2]", "[0]"),
    ("[P, [L]]", "[P, [L]]", "[1][0]", "[0]"),
];

/// `instance` with the leaf at `index` changed to one that only `any` matches.
fn changed(instance: &str, index: usize) -> String {
    let mut pieces = instance.split('@');
    let first = pieces.next().unwrap().to_owned();
    pieces.enumerate().fold(first, |text, (at, piece)| match at == index {
        true => text + "h'ff'" + &piece[1..],
        false => text + piece,
    })
}

#[test]
fn the_error_leads_to_the_leaf_that_was_changed() {
    let (mut wrong, mut count) = (Vec::new(), 0);
    for &(frame, instance, literal_path, payload_path) in FRAMES {
        for literals in [["\"a\"", "\"b\"", "\"c\""], ["21", "22", "-300"], ["true", "null", "1.5"]]
        {
            for index in 0..PAYLOADS.len().pow(2) * 3 {
                let (meant, own, other) =
                    (index % 3, PAYLOADS[index / 3 % 6], PAYLOADS[index / 18]);
                let alternatives = [0, 1, 2].map(|at| {
                    frame
                        .replace('L', literals[at])
                        .replace('P', if at == meant { own.0 } else { other.0 })
                });
                let groups = alternatives.each_ref().map(|it| &it[1..it.len() - 1]).join(" // ");
                let (open, close) = (&frame[..1], &frame[frame.len() - 1..]);
                let item = |literal: &str, leaf| {
                    instance.replace('L', literal).replace('P', &changed(own.1, leaf))
                };
                let leaves = own.2.iter().enumerate();
                let cases = leaves.map(|(leaf, path)| {
                    (item(literals[meant], leaf), [payload_path, path].concat())
                });
                let cases: Vec<_> =
                    cases.chain([(item("h'ff'", usize::MAX), literal_path.into())]).collect();
                for schema in [alternatives.join(" / "), [open, &groups, close].concat()] {
                    let parsed = Schema::parse(&format!("r = {schema}")).unwrap();
                    parsed.validate(&encode(DCBOR, &item(literals[meant], usize::MAX))).unwrap();
                    for (item, path) in &cases {
                        let error = parsed.validate(&encode(DCBOR, item)).unwrap_err();
                        wrong.extend(
                            (error.path() != path).then(|| format!("{schema} on {item}: {error}")),
                        );
                        count += 1;
                    }
                }
            }
        }
    }
    assert!(
        wrong.is_empty(),
        "{} of {count}:\n{}",
        wrong.len(),
        wrong[..wrong.len().min(20)].join("\n")
    );
}

#[test]
fn keys_and_repeated_groups_tell_alternatives_apart_too() {
    for (schema, item, path) in [
        (r#"{m: "a", p: any} / {m: "b", p: {x: int}}"#, r#"{"m": "b", "p": {"x": "no"}}"#, ".p.x"),
        (r#"{k: "a", p: any} / {j: "b", p: {x: int}}"#, r#"{"j": "b", "p": {"x": "no"}}"#, ".p.x"),
        ("{v: 1, a: 2} / {v: 1, ? b: int}", r#"{"v": 1, "a": 3}"#, ".a"),
        (r#"{m: "a", p: null} / {m: "b", p: int}"#, r#"{"m": "b", "p": null}"#, ".p"),
        ("[* (any, 1 // [int], 2)]", "[0, 1, [true], 2]", "[2][0]"),
        (r#"[any, any, any, "a"] / [* int, "b"]"#, r#"[1, true, 2, "b"]"#, "[1]"),
    ] {
        assert_eq!(
            check(DCBOR, &format!("r = {schema}"), item).unwrap_err().path(),
            path,
            "{schema}"
        );
    }
}
