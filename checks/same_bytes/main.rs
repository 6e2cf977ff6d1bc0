//! A release and today's crate write the same bytes for the same values, and read each other's.

#[path = "../../tests/model/mod.rs"]
mod model;

/// A value of one kind, as one of the two crates has it.
struct Case {
    kind: &'static str,
    /// `None` if the value has no encoding.
    bytes: Option<Vec<u8>>,
    reread: Reread,
}

/// Decodes bytes as the value's type, and encodes the result.
type Reread = Box<dyn Fn(&[u8]) -> Result<Vec<u8>, String>>;

mod old {
    use released as format;
    include!("kinds.rs");
    #[cfg(feature = "version_2")]
    include!("version_2.rs");
}

mod new {
    use dcbor as format;
    include!("kinds.rs");
    #[cfg(feature = "version_2")]
    include!("version_2.rs");
}

fn compare(is_cde: bool) {
    let (old, new) = (old::cases(is_cde), new::cases(is_cde));
    assert_eq!(old.len(), new.len());
    for (old, new) in old.chunks(old::EACH).zip(new.chunks(new::EACH)) {
        let written = old.iter().filter(|case| case.bytes.is_some()).count();
        assert!(written > old.len() / 4, "few values of {} have an encoding", old[0].kind);
        for (old, new) in old.iter().zip(new) {
            assert_eq!(old.bytes, new.bytes, "{} is written differently", old.kind);
            let Some(bytes) = &old.bytes else { continue };
            for (reader, case) in [("the release", old), ("today's crate", new)] {
                assert_eq!((case.reread)(bytes).as_ref(), Ok(bytes), "{reader} on {}", case.kind);
            }
        }
    }
}

#[test]
fn under_dcbor() {
    compare(false);
}

#[test]
fn under_cde() {
    compare(true);
}
