//! The tokio codec, on buffers and over a loopback socket.

use std::net::Ipv4Addr;
use std::time::Duration;

use crate::common::*;
use dcbor::ErrorKind::{self, *};
use dcbor::{Codec, Options, Value, dcbor};
use futures_util::{SinkExt, StreamExt};
use tokio::io::AsyncWriteExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::time::{sleep, timeout};
use tokio_util::bytes::BytesMut;
use tokio_util::codec::{Decoder, Encoder, Framed, FramedRead};

const PATIENCE: Duration = Duration::from_secs(30);

async fn connection() -> (TcpStream, TcpStream) {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.unwrap();
    let client = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
    client.set_nodelay(true).unwrap();
    (client, listener.accept().await.unwrap().0)
}

/// What arrives when `bytes` are sent slowly in pieces of `size`, and the connection is then closed.
async fn received(bytes: &[u8], size: usize) -> Vec<Result<Value, String>> {
    let (mut client, server) = connection().await;
    let send = async move {
        for piece in bytes.chunks(size) {
            client.write_all(piece).await.unwrap();
            sleep(Duration::from_micros(1)).await;
        }
    };
    let mut items = FramedRead::new(server, Codec::new());
    let receive = items.by_ref().take(10).map(|it| it.map_err(|error| error.to_string())).collect();
    timeout(PATIENCE, async { tokio::join!(send, receive).1 }).await.unwrap()
}

#[tokio::test]
async fn slow_split_and_cut_writes_give_what_a_slice_gives() {
    let bytes = unhex("01 a1 6161 82 1903e8 c1fb41d452d9ec200000 6568656c6c6f");
    assert_eq!(received(&bytes, 1).await.len(), 3);
    for (len, size) in (0..=bytes.len()).flat_map(|len| [(len, 1), (len, 3), (len, 100)]) {
        let slice = dcbor::sequence_from_slice(&bytes[..len]);
        let expected: Vec<_> = slice.map(|it| it.map_err(|error| error.to_string())).collect();
        assert_eq!(received(&bytes[..len], size).await, expected, "{len} bytes by {size}");
    }
}

#[tokio::test]
async fn large_items_cross_in_both_directions() {
    let (client, server) = connection().await;
    let (mut client, mut server) =
        (Framed::new(client, Codec::<String>::new()), Framed::new(server, Codec::<String>::new()));
    for len in [0, 10, 3 << 20] {
        let text = "x".repeat(len);
        let echo = async {
            let text = server.next().await.unwrap().unwrap();
            server.send(text).await.unwrap();
        };
        let ask = async {
            client.send(text.clone()).await.unwrap();
            client.next().await.unwrap().unwrap()
        };
        assert!(timeout(PATIENCE, async { tokio::join!(echo, ask).1 }).await.unwrap() == text);
    }
}

#[tokio::test]
async fn an_item_that_announces_too_much_is_refused_on_an_open_connection() {
    let (mut client, server) = connection().await;
    client.write_all(&unhex("01 81 590400")).await.unwrap();
    let mut items = FramedRead::new(server, Options::new().max_item_size(1000).codec::<Value>());
    assert_eq!(timeout(PATIENCE, items.next()).await.unwrap().unwrap().unwrap(), dcbor!(1));
    let error = timeout(PATIENCE, items.next()).await.unwrap().unwrap().unwrap_err();
    assert_eq!((error.kind(), error.offset()), (SizeLimit, Some(1)));
}

#[test]
fn only_a_fault_of_the_framing_lasts() {
    let (mut codec, mut buffer) =
        (Codec::<u8>::new(), BytesMut::from(&unhex("f5 1801 02 ff 03")[..]));
    let mut next = || -> Result<_, (ErrorKind, _)> {
        codec.decode(&mut buffer).map_err(|error| (error.kind(), error.offset().unwrap()))
    };
    let expected = [
        Err((TypeMismatch, 0)),
        Err((NotShortest, 1)),
        Ok(Some(2)),
        Err((Malformed, 4)),
        Err((Malformed, 4)),
    ];
    assert_eq!(expected.map(|_| next()), expected);
}

#[test]
fn a_buffer_that_was_emptied_inside_an_item_is_an_error() {
    let mut codec = Codec::<Value>::new();
    assert_eq!(codec.decode(&mut BytesMut::from(&[0x83, 1][..])).unwrap(), None);
    assert_eq!(codec.decode(&mut BytesMut::new()).unwrap_err().kind(), Io);
}

#[test]
fn nothing_is_sent_of_an_item_that_fails() {
    let (mut codec, mut buffer) = (CDE.max_item_size(4).codec(), BytesMut::new());
    assert_eq!(codec.encode(vec![1.0, 2.0], &mut buffer).unwrap_err().kind(), SizeLimit);
    codec.encode(vec![1.0], &mut buffer).unwrap();
    assert_eq!(buffer, unhex("81 f93c00"));
}

#[test]
fn large_items_are_encoded_in_the_buffer_itself() {
    use tokio_util::codec::Encoder as _;
    let (mut codec, mut buffer) =
        (DCBOR.max_item_size(20_000).codec(), BytesMut::with_capacity(50_000));
    let (start, item) = (buffer.as_ptr(), "a".repeat(10_000));
    for _ in 0..3 {
        buffer.clear();
        codec.encode(item.clone(), &mut buffer).unwrap();
        assert_eq!((&buffer[..], buffer.as_ptr()), (&dcbor::to_vec(&item).unwrap()[..], start));
    }
    codec.encode(item.clone(), &mut buffer).unwrap();
    assert_eq!(buffer, dcbor::to_vec(&item).unwrap().repeat(2));
    buffer.clear();
    codec.encode(item.repeat(3), &mut buffer).unwrap_err();
    assert!(buffer.is_empty());
}

#[tokio::test]
async fn a_bad_datagram_is_dropped_and_the_next_one_is_read() {
    let receiver = tokio::net::UdpSocket::bind("127.0.0.1:0").await.unwrap();
    let sender = std::net::UdpSocket::bind("127.0.0.1:0").unwrap();
    sender.connect(receiver.local_addr().unwrap()).unwrap();
    let mut items = tokio_util::udp::UdpFramed::new(receiver, Codec::<Value>::new());
    // A cut array, a cut string, a reserved byte, an indefinite length, and a head that is too long.
    for bad in ["8201", "6561", "1c01", "9f01ff", "1801"] {
        sender.send(&unhex(bad)).unwrap();
        sender.send(&[0x07]).unwrap();
        items.next().await.unwrap().unwrap_err();
        assert_eq!(items.next().await.unwrap().unwrap().0, 7, "{bad}");
    }
}
