//! A log that can be recovered after a crash in the middle of a record.
//!
//! A plain CBOR sequence is not enough for that. One flipped bit can turn a record into a long array that
//! swallows all later records, and that looks just like a last record that was cut off. So each record here
//! has a length with a checksum of its own, and a checksum of its content:
//!
//! ```text
//! length (4 bytes) | CRC-32 of the length | dCBOR | CRC-32 of the dCBOR
//! ```

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use serde::{Deserialize, Serialize};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const LENGTH_SIZE: usize = 4;
const CHECKSUM_SIZE: usize = 4;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    number: u32,
    event: String,
}

fn checksum(bytes: &[u8]) -> [u8; CHECKSUM_SIZE] {
    crc32fast::hash(bytes).to_be_bytes()
}

fn frame(record: &Record) -> Result<Vec<u8>> {
    let content = dcbor::to_vec(record)?;
    let length = u32::try_from(content.len())?.to_be_bytes();
    Ok([&length[..], &checksum(&length), &content, &checksum(&content)].concat())
}

fn append(path: &Path, record: &Record) -> Result<()> {
    let mut log = File::options().create(true).append(true).open(path)?;
    log.write_all(&frame(record)?)?;
    Ok(log.sync_data()?)
}

/// Takes `len` bytes and their checksum from the front of `rest`. Returns `None` if `rest` ends too early.
fn take_checked<'a>(rest: &mut &'a [u8], len: usize) -> Result<Option<&'a [u8]>> {
    let Some((bytes, after)) = rest.split_at_checked(len) else { return Ok(None) };
    let Some((sum, after)) = after.split_first_chunk() else { return Ok(None) };
    *rest = after;
    if *sum == checksum(bytes) { Ok(Some(bytes)) } else { Err("a checksum is wrong".into()) }
}

/// Takes one record from the front of `rest`. Returns `None` if `rest` ends inside the record.
fn take_record(rest: &mut &[u8]) -> Result<Option<Record>> {
    let Some(length) = take_checked(rest, LENGTH_SIZE)? else { return Ok(None) };
    let length = u32::from_be_bytes(length.try_into()?).try_into()?;
    Ok(take_checked(rest, length)?.map(dcbor::from_slice).transpose()?)
}

/// Returns the whole records, and the offset at which they end. Damage is an error, and so is a record that
/// this version of the program cannot read.
fn scan(log: &[u8]) -> Result<(Vec<Record>, usize)> {
    let (mut records, mut rest) = (Vec::new(), log);
    loop {
        let offset = log.len() - rest.len();
        match take_record(&mut rest) {
            Ok(Some(record)) => records.push(record),
            Ok(None) => return Ok((records, offset)),
            Err(error) => return Err(format!("the record at byte {offset}: {error}").into()),
        }
    }
}

/// Reads the log, and leaves it ready to append. An incomplete last record is moved to a file beside the log.
/// After an error the log is unchanged.
fn recover(path: &Path) -> Result<Vec<Record>> {
    let log = fs::read(path)?;
    let (records, end) = scan(&log)?;
    if end < log.len() {
        let mut saved =
            File::options().create(true).append(true).open(path.with_extension("cut"))?;
        saved.write_all(&log[end..])?;
        saved.sync_all()?;
        File::options().write(true).open(path)?.set_len(end as u64)?;
    }
    Ok(records)
}

fn record(number: u32) -> Record {
    Record { number, event: format!("event {number}") }
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let (path, records) = (folder.path().join("events.log"), [1, 2, 3].map(record));
    records.iter().try_for_each(|record| append(&path, record))?;

    // The program crashes while it writes the last record.
    File::options().write(true).open(&path)?.set_len(fs::metadata(&path)?.len() - 6)?;
    assert_eq!(recover(&path)?, records[..2]);

    append(&path, &records[2])?;
    assert_eq!(recover(&path)?, records);
    println!("all {} records are in the log", records.len());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frames(count: u32) -> Vec<Vec<u8>> {
        (0..count).map(|number| frame(&record(number)).unwrap()).collect()
    }

    #[test]
    fn every_flipped_bit_is_an_error_that_changes_nothing() {
        let (folder, log) = (tempfile::tempdir().unwrap(), frames(100).concat());
        let path = folder.path().join("log");
        for bit in 0..8 * log.len() {
            let mut damaged = log.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            fs::write(&path, &damaged).unwrap();
            assert!(recover(&path).is_err(), "bit {bit}");
            assert_eq!(fs::read(&path).unwrap(), damaged);
        }
    }

    #[test]
    fn every_truncation_keeps_the_whole_records_and_saves_the_rest() {
        let (frames, log) = (frames(10), frames(10).concat());
        for len in 0..=log.len() {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("log");
            fs::write(&path, &log[..len]).unwrap();
            let whole = (1..=frames.len()).filter(|&n| frames[..n].concat().len() <= len).count();
            assert_eq!(recover(&path).unwrap(), Vec::from_iter((0..whole as u32).map(record)));
            let kept = fs::read(&path).unwrap();
            assert_eq!(kept, frames[..whole].concat());
            let saved = fs::read(path.with_extension("cut")).unwrap_or_default();
            assert_eq!([kept, saved].concat(), log[..len]);
        }
    }
}
