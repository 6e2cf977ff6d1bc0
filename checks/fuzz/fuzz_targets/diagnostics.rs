//! The printers take the same inputs, let no control character out, and lose no byte.

#![no_main]

use dcbor::{Value, diag};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (compact, indented, annotated) =
        match (diag::compact(bytes), diag::indented(bytes), diag::annotated(bytes)) {
            (Ok(compact), Ok(indented), Ok(annotated)) => (compact, indented, annotated),
            (Err(error), Err(_), Err(_)) => {
                assert!(!error.to_string().contains(char::is_control));
                return assert!(dcbor::cde::validate(bytes).is_err());
            }
            results => panic!("{results:?}"),
        };
    assert!(!compact.contains(char::is_control));
    assert!(indented.lines().chain(annotated.lines()).all(|line| !line.contains(char::is_control)));
    assert_eq!(compact.replace(' ', ""), indented.replace([' ', '\n'], ""));

    let uncommented = annotated.lines().flat_map(|line| line.split('#').next());
    let digits: Vec<u8> = uncommented.flat_map(str::bytes).filter(|&digit| digit != b' ').collect();
    let byte = |pair: &[u8]| u8::from_str_radix(str::from_utf8(pair).unwrap(), 16).unwrap();
    assert_eq!(digits.chunks(2).map(byte).collect::<Vec<_>>(), bytes);

    if let Ok(value) = dcbor::from_slice::<Value>(bytes) {
        assert!(!value.to_string().contains(char::is_control));
    }
});
