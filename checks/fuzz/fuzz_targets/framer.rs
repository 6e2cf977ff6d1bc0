//! However an input is split, a reader and the codec give the items or the error of a slice.

#![no_main]

mod faults;

use std::io::Read;

use dcbor::{ErrorKind, Options, Value};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::Decoder;

type Items = Vec<dcbor::Result<Value>>;

fn by_codec(options: Options, pieces: &[&[u8]]) -> Items {
    let (mut codec, mut buffer, mut items) = (options.codec(), BytesMut::new(), Items::new());
    for piece in pieces.iter().map(Some).chain([None]) {
        buffer.extend(piece.copied().unwrap_or_default());
        let decode = if piece.is_some() { Decoder::decode } else { Decoder::decode_eof };
        while items.last().is_none_or(Result::is_ok) {
            let Some(item) = decode(&mut codec, &mut buffer).transpose() else { break };
            items.push(item);
        }
    }
    items
}

fn by_reader(options: Options, pieces: &[&[u8]]) -> Items {
    let empty: Box<dyn Read> = Box::new(std::io::empty());
    let reader = pieces.iter().fold(empty, |reader, &piece| Box::new(reader.chain(piece)));
    options.sequence_from_reader(reader).collect()
}

libfuzzer_sys::fuzz_target!(|input: ([u8; 8], &[u8])| {
    let ([depth, sizes @ ..], bytes) = input;
    let options = Options::new().max_depth(depth.into());
    let (mut pieces, mut rest) = (Vec::new(), bytes);
    for size in sizes.into_iter().cycle().take(200) {
        let piece;
        (piece, rest) = rest.split_at(rest.len().min(size.into()));
        pieces.push(piece);
    }
    pieces.push(rest);

    let expected: Items = options.sequence_from_slice(bytes).collect();
    for items in [by_codec(options, &pieces), by_reader(options, &pieces)] {
        assert_eq!(items.len(), expected.len());
        for pair in items.iter().zip(&expected) {
            match pair {
                (Ok(item), Ok(expected)) => assert_eq!(item, expected),
                // A slice has no size limit.
                (Err(error), Err(_)) if error.kind() == ErrorKind::SizeLimit => {}
                (Err(error), Err(expected)) => faults::assert_same(error, expected),
                _ => panic!("{pair:?}"),
            }
        }
    }
});
