//! Reading a file that serde_cbor wrote, and storing it as dCBOR.

use std::collections::HashMap;
use std::error::Error;
use std::fs::{self, File};

use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Settings {
    volume: f64,
    theme: String,
    #[serde(flatten)]
    limits: HashMap<String, u32>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let (old, new) = (folder.path().join("old.cbor"), folder.path().join("new.cbor"));

    // The old version of the program wrote a self-describe tag, an indefinite length and unsorted keys.
    let limits = HashMap::from([("retries".into(), 3), ("days".into(), 30)]);
    let original = Settings { volume: 1.0, theme: "dark".into(), limits };
    let mut serializer = serde_cbor::Serializer::new(Vec::new());
    serializer.self_describe()?;
    original.serialize(&mut serializer)?;
    fs::write(&old, serializer.into_inner())?;
    println!("old: {}", dcbor::diag::compact(&fs::read(&old)?)?);

    let settings: Settings = dcbor::lenient::from_reader(File::open(&old)?)?;
    dcbor::to_writer(File::create(&new)?, &settings)?;

    let bytes = fs::read(&new)?;
    println!("new: {}", dcbor::diag::compact(&bytes)?);
    assert_eq!(dcbor::from_slice_exact::<Settings>(&bytes)?, original);
    Ok(())
}
