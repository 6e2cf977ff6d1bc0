//! The thumbprint of a COSE key (RFC 9679): SHA-256 of the map of its required members.

use std::error::Error;

use dcbor::{Deserialize, Serialize, cde};
use sha2::{Digest, Sha256};

/// The required members of an elliptic curve key. Decoding passes over any others.
#[derive(Serialize, Deserialize)]
struct Ec2Key {
    #[dcbor(key = 1)]
    key_type: i64,
    #[dcbor(key = -1)]
    curve: i64,
    #[dcbor(key = -2, bytes)]
    x: Vec<u8>,
    #[dcbor(key = -3, bytes)]
    y: Vec<u8>,
}

fn main() -> Result<(), Box<dyn Error>> {
    // The P-256 key of the RFC's example, with a key identifier (label 2) and out of order.
    let received = hex::decode(concat!(
        "a5010220010243010203",
        "21582065eda5a12577c2bae829437fe338701a10aaa375e1bb5b5de108de439c08551d",
        "2258201e52ed75701163f7f9e40ddf9f341b3dc9ba860af7e0ca7ca7e9eecd0084d19c",
    ))?;
    let key: Ec2Key = cde::lenient::from_slice(&received)?;

    let thumbprint = hex::encode(Sha256::digest(cde::to_vec(&key)?));
    println!("{thumbprint}");
    assert_eq!(thumbprint, "496bd8afadf307e5b08c64b0421bf9dc01528a344a43bda88fadd1669da253ec");
    Ok(())
}
