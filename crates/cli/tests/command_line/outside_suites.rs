//! Other people's test data, found through `DCBOR_TEST_DATA`.

use serde_json::Value as Json;

use crate::common::{test_data, unhex};
use crate::run;

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn the_corpus_survives_json_and_diagnostic_notation() {
    let encoded =
        |json: &[u8]| dcbor::to_vec(&serde_json::from_slice::<Json>(json).unwrap()).unwrap();
    for name in ["twitter", "citm_catalog", "canada"] {
        let json = test_data(&format!("corpus/{name}.json"));
        let bytes = run("encode", &json).bytes();
        assert!(bytes == encoded(json.as_bytes()));
        assert!(bytes == encoded(&run("decode --out json", &bytes).bytes()));
        for view in ["decode", "decode --pretty"] {
            assert!(bytes == run("encode --in diag", run(view, &bytes).bytes()).bytes());
        }
    }
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn the_notation_of_the_vectors_parses_to_their_bytes() {
    let mut count = 0;
    for name in ["dcbor-valid", "dcbor-invalid", "rfc-appendix-a"] {
        let rows: Vec<Json> =
            serde_json::from_str(&test_data(&format!("vectors/{name}.json"))).unwrap();
        for row in rows {
            let (Some(text), Some(hex)) = (row["diagnostic"].as_str(), row["hex"].as_str()) else {
                continue;
            };
            let (bytes, shown) = (unhex(hex), dcbor::diag::compact(&unhex(hex)));
            // Inside a byte string the parser's own bytes come out, with at most a warning.
            let spelled = |text: &str| run("encode --in diag", format!("<<{text}>>"));
            let Ok(shown) = shown else {
                spelled(text).says(1, "reserved");
                continue;
            };
            assert_eq!(
                dcbor::from_slice::<&[u8]>(&spelled(&shown).says(0, "").out).unwrap(),
                bytes,
                "{shown}"
            );

            // The files leave out the payloads of NaNs, and the RFC's file the widths of floats.
            if text.starts_with("NaN") && shown.starts_with("float") {
                run("encode --in diag --out hex", text).prints("f97e00");
            } else if name == "rfc-appendix-a" && shown != text {
                assert_eq!(
                    run("encode --in diag", text).bytes(),
                    dcbor::canonicalize(&bytes).unwrap()
                );
            } else {
                assert_eq!(
                    dcbor::from_slice::<&[u8]>(&spelled(text).says(0, "").out).unwrap(),
                    bytes,
                    "{text}"
                );
            }
            if name == "dcbor-valid" {
                run("encode --in diag --out hex", text).prints(hex);
            }
            count += 1;
        }
    }
    assert!(count > 90);
}
