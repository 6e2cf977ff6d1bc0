//! The data that Cardano's scripts take: a recursive choice by tag and by type, with a fallback.
//!
//! ```cddl
//! plutus_data = #6.121([* plutus_data]) / #6.122([* plutus_data]) / #6.102([uint, [* plutus_data]])
//!             / int / bigint / bytes / [* plutus_data] / {* plutus_data => plutus_data}
//!             / #6([* plutus_data])
//! ```

use std::collections::BTreeMap;

use dcbor::{AnyTagged, Deserialize, Serialize, cde};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Data {
    #[dcbor(tag = 121)]
    First(Vec<Data>),
    #[dcbor(tag = 122)]
    Second(Vec<Data>),
    #[dcbor(tag = 102, array)]
    Numbered { constructor: u64, fields: Vec<Data> },
    #[serde(untagged)]
    Integer(i128),
    #[serde(untagged)]
    Bytes(#[dcbor(bytes)] Vec<u8>),
    #[serde(untagged)]
    List(Vec<Data>),
    #[serde(untagged)]
    Map(BTreeMap<Data, Data>),
    /// The other constructors have the tags 123 to 127 and 1280 to 1400.
    #[serde(untagged)]
    Other(AnyTagged<Vec<Data>>),
}

fn main() -> dcbor::Result<()> {
    // 121([_ h'ab', 18446744073709551616, {_ 1: 1280([])}]), with the indefinite lengths that Cardano's tools write.
    let received =
        b"\xd8\x79\x9f\x41\xab\xc2\x49\x01\0\0\0\0\0\0\0\0\xbf\x01\xd9\x05\x00\x80\xff\xff";
    let data: Data = cde::lenient::from_slice(received)?;
    let map = Data::Map([(Data::Integer(1), Data::Other(AnyTagged(1280, vec![])))].into());
    assert_eq!(data, Data::First(vec![Data::Bytes(vec![0xab]), Data::Integer(1 << 64), map]));

    let bytes = cde::to_vec(&data)?;
    println!("{}", dcbor::diag::compact(&bytes)?);
    assert_eq!(cde::from_slice_exact::<Data>(&bytes)?, data);

    // 121(["text"])
    println!(
        "{}",
        cde::from_slice::<Data>(b"\xd8\x79\x81\x64text").expect_err("no variant is text")
    );
    Ok(())
}
