//! A struct to dCBOR and back.

use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Reading {
    sensor: String,
    value: f64,
}

fn main() -> dcbor::Result<()> {
    let reading = Reading { sensor: "t1".into(), value: 21.0 };
    let bytes = dcbor::to_vec(&reading)?;
    println!("{}", dcbor::diag::annotated(&bytes)?);

    // The keys are sorted, and 21.0 has become 21.
    assert_eq!(bytes, b"\xa2\x65value\x15\x66sensor\x62t1");
    assert_eq!(dcbor::from_slice::<Reading>(&bytes)?, reading);

    // The same data in the order of the fields is CBOR, but not dCBOR.
    let unsorted = b"\xa2\x66sensor\x62t1\x65value\x15";
    let error = dcbor::from_slice::<Reading>(unsorted).expect_err("there is one encoding");
    println!("another encoding is refused: {error}");
    Ok(())
}
