//! The framer, and the readers and writers that go item by item.

use std::collections::VecDeque;
use std::io::{self, BufReader, Read, Write};

use crate::common::*;
use dcbor::ErrorKind::*;
use dcbor::embedded::Cde;
use dcbor::{Encoder, Framer, Set, StreamWriter, Value};

/// Where the framer finds ends, when it is fed `bytes` in pieces of `size`.
fn ends(mut framer: Framer, bytes: &[u8], size: usize) -> dcbor::Result<Vec<usize>> {
    let (mut ends, mut at) = (Vec::new(), 0);
    for mut piece in bytes.chunks(size) {
        while let Some(len) = framer.feed(piece)? {
            (at, piece) = (at + len, &piece[len..]);
            ends.push(at);
        }
        at += piece.len();
    }
    framer.finish().map(|()| ends)
}

#[test]
fn the_ends_do_not_depend_on_the_pieces() {
    let bytes = unhex("00 80 60 1b0000000100000000 a16161820080 c11a514b67b0 43010203 818180");
    for size in 1..=bytes.len() {
        assert_eq!(ends(Framer::new(), &bytes, size).unwrap(), [1, 2, 3, 12, 18, 24, 28, 31]);
        for (hex, kind, offset) in [
            ("01 8201", UnexpectedEnd, 1),
            ("01 1901", UnexpectedEnd, 1),
            ("01 81 1c", Malformed, 2),
            ("01 81 ff", Malformed, 2),
            ("01 81 9f", IndefiniteLength, 2),
            ("01 818181 00", DepthLimit, 3),
        ] {
            let error = ends(DCBOR.max_depth(2).framer(), &unhex(hex), size).unwrap_err();
            assert_eq!((error.kind(), error.offset()), (kind, Some(offset)), "{hex}");
        }
    }
}

#[test]
fn a_head_that_announces_too_much_is_refused_before_its_bytes() {
    for hex in
        ["5864", "7864", "9864", "b832", "81 5862", "bbffffffffffffffff", "5bffffffffffffffff"]
    {
        let mut framer = DCBOR.max_item_size(100).framer();
        assert_eq!(framer.feed(&unhex(hex)).unwrap_err().kind(), SizeLimit, "{hex}");
        assert_eq!(framer.feed(&[0]).unwrap_err().kind(), SizeLimit);
    }
    for hex in ["5862", "9862", "b831"] {
        assert_eq!(DCBOR.max_item_size(100).framer().feed(&unhex(hex)).unwrap(), None);
    }
}

#[test]
fn offsets_count_past_four_gibibytes() {
    let mut item = unhex("5a000ffffb");
    item.resize(1 << 20, 0);
    let mut framer = Framer::new();
    (0..4097).for_each(|_| assert_eq!(framer.feed(&item).unwrap(), Some(1 << 20)));
    let error = framer.feed(&[0x81, 0xff]).unwrap_err();
    assert_eq!(error.stream_offset(), Some(4_296_015_873));
    assert!(error.to_string().contains("at byte 4296015873"), "{error}");

    struct Repeat(io::Cursor<Vec<u8>>, usize);
    impl Read for Repeat {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            if self.0.position() == 1 << 20 && self.1 > 1 {
                self.0.set_position(0);
                self.1 -= 1;
            }
            self.0.read(buffer)
        }
    }
    let stream = Repeat(io::Cursor::new(item), 4097).chain(&[0x81, 0x18, 0x01][..]);
    let mut items = dcbor::sequence_from_reader::<_, serde::de::IgnoredAny>(stream);
    assert_eq!(items.find_map(Result::err).unwrap().stream_offset(), Some(4_296_015_873));
    assert_eq!(items.stream_offset(), 4_296_015_872);
}

#[test]
fn taking_an_item_leaves_the_rest() {
    for capacity in [1, 2, 3, 100] {
        let bytes = unhex("01 826161 1903e8 aabb");
        let mut reader = BufReader::with_capacity(capacity, trickle(&bytes));
        assert_eq!(dcbor::take_from_reader::<u8>(&mut reader).unwrap(), 1);
        assert_eq!(dcbor::take_from_reader::<(char, u16)>(&mut reader).unwrap(), ('a', 1000));
        assert_eq!(reader.bytes().map(Result::unwrap).collect::<Vec<_>>(), [0xaa, 0xbb]);
    }
    for hex in ["", "82 01", "81 1801", "82 1801", "81 ff"] {
        let error = dcbor::take_from_reader::<Value>(&mut &unhex(hex)[..]).unwrap_err();
        assert_eq!(error.to_string(), dcbor::validate(&unhex(hex)).unwrap_err().to_string());
    }
}

/// Gives its bytes one by one, and fails before each.
struct Stalling(VecDeque<io::Result<u8>>);

impl Read for Stalling {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(byte) = self.0.pop_front() else { return Ok(0) };
        buffer[0] = byte?;
        Ok(1)
    }
}

#[test]
fn a_sequence_resumes_with_nothing_lost_but_only_when_told() {
    for kind in [io::ErrorKind::WouldBlock, io::ErrorKind::TimedOut] {
        let bytes = unhex("82 1903e8 01 80 f5");
        let reader =
            Stalling(bytes.iter().flat_map(|&byte| [Err(kind.into()), Ok(byte)]).collect());
        let mut items = dcbor::sequence_from_reader::<_, Vec<u16>>(reader);
        let (mut read, mut kinds) = (Vec::new(), Vec::new());
        for _ in 0..bytes.len() + 1 {
            assert!(items.resume());
            for item in &mut items {
                match item {
                    Ok(item) => read.push(item),
                    Err(error) => kinds.push(io::Error::from(error).kind()),
                }
            }
        }
        assert_eq!(read, [vec![1000, 1], vec![]]);
        assert_eq!(kinds, [&[kind; 7][..], &[io::ErrorKind::InvalidData]].concat());
        assert!(!items.resume() && items.next().is_none());
    }
}

#[test]
fn an_encoder_is_sound_after_an_error_or_a_panic() {
    struct Panics;
    impl serde::Serialize for Panics {
        fn serialize<S: serde::Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            panic!("on purpose");
        }
    }
    let mut encoder = Encoder::new();
    let good = Fields(vec![("b", 2.0), ("a", 1.0)]);
    for _ in 0..300 {
        let twice = Holder { v: Cde(Set([Entries(vec![(2, 0), (1, 0), (2, 0)])])) };
        assert_eq!(encoder.encode(&twice).unwrap_err().kind(), DuplicateKey);
        assert_eq!(encoder.encode(&good).unwrap(), unhex("a2 616101 616202"));
    }
    let panics = || encoder.encode(&Holder { v: Cde([Panics]) }).map(drop);
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(panics)).is_err());
    assert_eq!(encoder.encode(&good).unwrap(), unhex("a2 616101 616202"));
}

#[test]
fn elements_one_by_one_have_the_bytes_of_the_whole() {
    for len in [0, 1, 23, 24, 256, 65_536] {
        let records: Vec<_> = (0..len).map(|v| Holder { v }).collect();
        let mut array = StreamWriter::array(Vec::new(), len).unwrap();
        records.iter().for_each(|record| array.write(record).unwrap());
        assert!(array.finish().unwrap() == dcbor::to_vec(&records).unwrap());
    }
    let mut sequence = CDE.sequence_writer(Vec::new());
    sequence.write(&1.0).and_then(|()| sequence.write("a")).unwrap();
    assert_eq!(sequence.finish().unwrap(), unhex("f93c00 6161"));
}

#[test]
fn an_array_takes_just_its_length_and_counts_as_a_level() {
    let mut array = DCBOR.max_depth(1).array_writer(Vec::new(), 1).unwrap();
    let error = array.write(&[1]).unwrap_err();
    assert_eq!((error.kind(), error.path()), (DepthLimit, "[0]"));
    array.write(&7).unwrap();
    assert_eq!(array.write(&8).unwrap_err().to_string(), "an array of length 1 was given more");
    assert_eq!(array.finish().unwrap(), [0x81, 7]);
    let short = StreamWriter::array(io::sink(), 2).unwrap().finish().unwrap_err();
    assert_eq!(short.to_string(), "an array of length 2 was given 0");
}

#[test]
fn a_writer_that_has_failed_is_not_written_to_again() {
    let mut room = [0; 3];
    let mut sequence = StreamWriter::sequence(&mut room[..]);
    assert_eq!(
        io::Error::from(sequence.write("long").unwrap_err()).kind(),
        io::ErrorKind::WriteZero
    );
    assert_eq!(sequence.write(&1).unwrap_err().kind(), Io);
    assert_eq!(sequence.finish().unwrap_err().kind(), Io);
}

#[test]
fn a_writer_may_write_dcbor_itself() {
    struct Nested(Vec<u8>);
    impl Write for Nested {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            dcbor::to_writer(&mut self.0, dcbor::bytes::Bytes::new(bytes))?;
            Ok(bytes.len())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut nested = Nested(Vec::new());
    (1..3).for_each(|number| dcbor::to_writer(&mut nested, &[number]).unwrap());
    assert_eq!(nested.0, unhex("428101 428102"));
}
