//! The types of `examples/cwt.rs` and their wrapper forms, on the tokens of RFC 8392, appendix A.

#[cfg(feature = "derive")]
#[path = "../../examples/cwt.rs"]
mod example;

use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

use dcbor::bytes::ByteBuf;
use dcbor::embedded::DcborOrEmpty;
use dcbor::{AsArray, IntKeys, Tagged};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::wrapped_cwt::{Header, Message, Sign1};

#[derive(Serialize, Deserialize)]
struct Encrypted {
    protected: DcborOrEmpty<IntKeys<Header>>,
    unprotected: IntKeys<Header>,
    ciphertext: ByteBuf,
}

fn rewritten<T: Serialize + DeserializeOwned>(name: &str) -> T {
    let folder = std::env::var_os("DCBOR_TEST_DATA").expect("DCBOR_TEST_DATA names the test data");
    let bytes = std::fs::read(Path::new(&folder).join("cddl/cose/CWT").join(name)).unwrap();
    let token = dcbor::from_slice(&bytes).unwrap();
    assert_eq!(dcbor::to_vec(&token).unwrap(), bytes, "{name}");
    token
}

#[test]
#[cfg(feature = "derive")]
fn the_example_signs_and_verifies() {
    example::main().unwrap();
}

#[test]
#[ignore = "needs DCBOR_TEST_DATA"]
fn the_tokens_of_the_rfc_are_read_and_rewritten() {
    type Mac0 = Tagged<17, AsArray<Message>>;
    let (signed, maced) = (rewritten::<Sign1>("A_3.cbor"), rewritten::<Mac0>("A_4.cbor"));
    assert_eq!(signed.payload, maced.payload);
    assert_eq!(signed.protected.as_ref().unwrap().algorithm, Some(-7));
    assert_eq!(signed.payload.subject.as_deref(), Some("erikw"));
    assert_eq!(*signed.payload.expires.unwrap(), UNIX_EPOCH + Duration::from_secs(1_444_064_944));
    assert_eq!(signed.payload.rest.len(), 3);

    #[cfg(feature = "derive")]
    for name in ["A_3.cbor", "A_4.cbor"] {
        let (example::Token::Signed(message) | example::Token::Maced(message)) = rewritten(name);
        assert_eq!(message.payload.subject, signed.payload.subject);
    }

    let issued = rewritten::<Mac0>("A_7.cbor").payload.issued.unwrap();
    assert_eq!(*issued, UNIX_EPOCH + Duration::from_millis(1_443_944_944_500));
    for name in ["A_5.cbor", "A_6.cbor"] {
        let token = rewritten::<Tagged<16, AsArray<Encrypted>>>(name);
        assert_eq!(token.protected.as_ref().unwrap().algorithm, Some(10));
        assert_eq!(token.unprotected.rest.len(), 1);
    }
}
