//! A client and a server that talk over TCP with tokio. It needs the feature `tokio`.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::SystemTime;

use dcbor::{Codec, Epoch, Options, Set};
use futures_util::{SinkExt, TryStreamExt};
use serde::{Deserialize, Serialize};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::{FramedRead, FramedWrite};

#[derive(Serialize, Deserialize)]
enum Request {
    Join(String),
    Members,
}

#[derive(Debug, Serialize, Deserialize)]
enum Response {
    Joined { at: Epoch },
    Members(Set<Vec<String>>),
}

/// A client cannot make the server hold more than this for one request.
const LIMITS: Options = Options::new().max_item_size(1024);

async fn serve_one_client(listener: TcpListener) -> io::Result<()> {
    let (reader, writer) = listener.accept().await?.0.into_split();
    let mut requests = FramedRead::new(reader, LIMITS.codec());
    let mut responses = FramedWrite::new(writer, Codec::new());
    let mut members = Set(Vec::new());
    while let Some(request) = requests.try_next().await? {
        let response = match request {
            Request::Join(name) => {
                members.retain(|member| *member != name);
                members.push(name);
                Response::Joined { at: SystemTime::now().into() }
            }
            Request::Members => Response::Members(members.clone()),
        };
        responses.send(response).await?;
    }
    Ok(())
}

async fn ask(server: SocketAddr) -> io::Result<()> {
    let (reader, writer) = TcpStream::connect(server).await?.into_split();
    let mut requests = FramedWrite::new(writer, Codec::new());
    let mut responses = FramedRead::new(reader, Codec::<Response>::new());
    for request in [Request::Join("grace".into()), Request::Join("ada".into()), Request::Members] {
        requests.send(request).await?;
        println!("{:?}", responses.try_next().await?.ok_or(io::ErrorKind::UnexpectedEof)?);
    }
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = listener.local_addr()?;
    tokio::try_join!(serve_one_client(listener), ask(address)).map(drop)
}
