//! The envelopes of the example have the bytes and the digests of `bc-envelope`.

#[path = "../../examples/envelope.rs"]
mod example;

use bc_envelope::prelude::{CBOREncodable, DigestProvider, Envelope};
use example::Content;

#[test]
fn each_case_of_envelope_agrees() {
    let knows = |name: &str| Content::assertion("knows", Content::leaf(name));
    let height = Content::assertion("height", Content::leaf(170.0));
    let ours = Content::leaf("Alice").with([knows("Bob"), knows("Carol"), height.clone()]).unwrap();
    let theirs = Envelope::new("Alice")
        .add_assertion("knows", "Bob")
        .add_assertion("knows", "Carol")
        .add_assertion("height", 170.0);
    let redacted = [knows("Bob"), knows("Carol").elided().unwrap(), height];
    let wrapped = Content::Wrapped(Box::new(ours.clone().into()));
    for (ours, theirs) in [
        (Content::leaf("Alice"), Envelope::new("Alice")),
        (knows("Bob"), Envelope::new_assertion("knows", "Bob")),
        (ours.clone(), theirs.clone()),
        (ours.elided().unwrap(), theirs.elide()),
        (
            Content::leaf("Alice").with(redacted).unwrap(),
            theirs.elide_removing_target(&Envelope::new_assertion("knows", "Carol")),
        ),
        (
            wrapped.with([Content::assertion("about", ours)]).unwrap(),
            theirs.wrap().add_assertion("about", theirs.clone()),
        ),
    ] {
        assert_eq!(&ours.digest().unwrap(), theirs.digest().data());
        let (ours, bytes) = (example::Envelope::from(ours), theirs.to_cbor_data());
        assert_eq!(hex::encode(dcbor::to_vec(&ours).unwrap()), hex::encode(&bytes));
        assert_eq!(dcbor::from_slice_exact::<example::Envelope>(&bytes).unwrap(), ours);
    }
    example::main().unwrap();
}
