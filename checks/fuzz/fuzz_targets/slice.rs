//! `to_slice` writes the bytes of `to_vec`, in a buffer of any size that has room for them.

#![no_main]

#[path = "../../../tests/model/mod.rs"]
mod model;

use dcbor::{ErrorKind, Options, Profile};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The model keeps the order and the repeats of the entries, so the encoder has to deal with them.
    let Some(item) = (bytes.len() < 512).then(|| model::Item::parse(bytes)).flatten() else {
        return;
    };
    for profile in [Profile::Dcbor, Profile::Cde] {
        let (options, mut buffer) =
            (Options::new().profile(profile), vec![0; 4 * bytes.len() + 16]);
        let expected = options.to_vec(&item).map_err(|error| error.kind());
        let least = expected.as_ref().map_or(buffer.len(), Vec::len);
        let mut write =
            |len: usize| options.to_slice(&item, &mut buffer[..len]).map(|it| it.to_vec());
        assert_eq!(write(least).map_err(|error| error.kind()), expected);
        if expected.is_ok() {
            assert!(
                (0..least)
                    .all(|len| write(len).is_err_and(|it| it.kind() == ErrorKind::BufferFull))
            );
        }
    }
});
