//! A log as a CBOR sequence, and its recovery after a crash in the middle of a record.

use std::error::Error;
use std::fs::File;
use std::io::{Seek, SeekFrom};

use dcbor::ErrorKind;
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    number: u32,
    event: String,
}

/// Reads the whole records, cuts off an incomplete last one, and leaves the file ready to append.
fn recover(mut log: &File) -> Result<Vec<Record>, Box<dyn Error>> {
    log.rewind()?;
    let (mut reader, mut records) = (dcbor::sequence_from_reader(log), Vec::new());
    for record in reader.by_ref() {
        match record {
            Ok(record) => records.push(record),
            Err(error) if error.kind() == ErrorKind::UnexpectedEnd => println!("cut: {error}"),
            // Anything else is damage, and cutting there could lose good records.
            Err(error) => return Err(error.into()),
        }
    }
    log.set_len(reader.offset() as u64)?;
    log.seek(SeekFrom::End(0))?;
    Ok(records)
}

fn main() -> Result<(), Box<dyn Error>> {
    let log = tempfile::tempfile()?;
    let records = [1, 2, 3].map(|number| Record { number, event: format!("event {number}") });
    records.iter().try_for_each(|record| dcbor::to_writer(&log, record))?;

    log.set_len(log.metadata()?.len() - 4)?;
    assert_eq!(recover(&log)?, records[..2]);

    dcbor::to_writer(&log, &records[2])?;
    assert_eq!(recover(&log)?, records);
    println!("all {} records are in the log", records.len());
    Ok(())
}
