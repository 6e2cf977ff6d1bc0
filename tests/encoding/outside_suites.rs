//! Other people's test data, found through `DCBOR_TEST_DATA`.

use crate::common::*;
use dcbor::{ErrorKind, Profile, Value};
use serde_json::Value as Json;

fn rows(name: &str) -> Vec<(String, Json)> {
    let rows: Vec<Json> = serde_json::from_str(&test_data(&format!("vectors/{name}"))).unwrap();
    assert!(rows.len() > 30);
    rows.into_iter().map(|row| (row["hex"].as_str().unwrap().into(), row)).collect()
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn valid_dcbor_vectors() {
    for (hex, row) in rows("dcbor-valid.json") {
        let value = match row.get("decoded") {
            Some(decoded) => {
                encodes(DCBOR, decoded, &hex);
                dcbor::to_value(decoded).unwrap()
            }
            None => Value::Float(row["diagnostic"].as_str().unwrap().parse().unwrap()),
        };
        round_trips(value, &hex);
    }
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn invalid_dcbor_vectors() {
    for (hex, _) in rows("dcbor-invalid.json") {
        assert!(verdicts(DCBOR, &unhex(&hex)).iter().all(Result::is_err), "{hex}");
    }
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn examples_of_the_rfc() {
    for (hex, row) in rows("rfc-appendix-a.json") {
        let bytes = unhex(&hex);
        if hex == "f818" {
            refuses(CDE, &hex, ErrorKind::Malformed, 0, "");
            continue;
        }
        // The file's "roundtrip" marks preferred serialization with definite lengths.
        assert_eq!(dcbor::cde::validate(&bytes).is_ok(), row["roundtrip"] == true, "{hex}");
        assert_eq!(
            dcbor::validate(&bytes).is_ok(),
            crate::model::is_valid(&bytes, Profile::Dcbor),
            "{hex}"
        );

        let shown = dcbor::diag::compact(&bytes).unwrap();
        match (row.get("decoded"), row["diagnostic"].as_str()) {
            // serde_json has rounded the integers beyond 64 bits.
            (Some(Json::Number(number)), _) if number.is_f64() && !hex.starts_with('f') => {
                assert_eq!(shown.parse().ok(), number.as_f64());
            }
            (Some(decoded), _) => {
                assert_eq!(dcbor::canonicalize(&bytes).unwrap(), dcbor::to_vec(decoded).unwrap());
            }
            (_, expected) => {
                assert_eq!(Some(shown.trim_end_matches("_2").trim_end_matches("_3")), expected)
            }
        }
    }
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn unicode_normalization_test() {
    let file = test_data("vectors/NormalizationTest.txt");
    let text = |column: &str| -> String {
        column
            .split(' ')
            .map(|code| char::from_u32(u32::from_str_radix(code, 16).unwrap()).unwrap())
            .collect()
    };
    let as_is = |text: &str| [&crate::model::head(3, text.len() as u64), text.as_bytes()].concat();
    let lines: Vec<_> = file.lines().filter(|line| !line.starts_with(['#', '@'])).collect();
    assert!(lines.len() > 19_000);
    for line in lines {
        let columns: Vec<String> = line.split(';').take(5).map(text).collect();
        for (source, normal) in columns.iter().zip([1, 1, 1, 3, 3].map(|index| &columns[index])) {
            assert_eq!(dcbor::to_vec(source).unwrap(), as_is(normal), "{line}");
            assert_eq!(dcbor::validate(&as_is(source)).is_ok(), source == normal, "{line}");
            assert_eq!(
                dcbor::from_slice::<&str>(&as_is(source)).is_ok(),
                source == normal,
                "{line}"
            );
        }
    }
}
