//! `AsArray` beside the formats that write no field names: minicbor's derive and postcard.

use dcbor::AsArray;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::codecs::job;
use crate::kept::refill;
use crate::random::Random;
use crate::{ROUNDS, timing};

#[derive(Serialize, Deserialize, minicbor::Encode, minicbor::Decode)]
struct Listed {
    #[n(0)]
    time: u64,
    #[n(1)]
    path: String,
    #[n(2)]
    status: u16,
    #[n(3)]
    size: u64,
    #[n(4)]
    elapsed: f64,
    #[n(5)]
    is_cached: bool,
}

impl Listed {
    fn all() -> Vec<Self> {
        let mut random = Random(3);
        let record = |index: u64| Self {
            time: 1_790_000_000_000 + 37 * index,
            path: format!("/api/orders/{}", random.below(99_999)),
            status: [200, 204, 404][random.below(3) as usize],
            size: random.below(200_000),
            elapsed: random.below(1_000_000) as f64 / 1000.0,
            is_cached: random.below(2) == 0,
        };
        (0..5000).map(record).collect()
    }
}

pub fn compare() {
    println!("\n| adapter | task | dcbor | over minicbor's derive | over postcard |");
    println!("| --- | --- | ---: | ---: | ---: |");
    rows("AsArray", &Vec::from_iter(Listed::all().into_iter().map(AsArray)), &Listed::all());
}

fn rows<Ours, Plain>(name: &str, ours: &Ours, plain: &Plain)
where
    Ours: Serialize + DeserializeOwned,
    Plain: Serialize + DeserializeOwned + minicbor::Encode<()> + for<'a> minicbor::Decode<'a, ()>,
{
    let encode = [
        refill(ours, |out, value| dcbor::append_to_vec(out, value).ok()),
        refill(plain, |out, value| minicbor::encode(value, out).ok()),
        refill(plain, |out, value| postcard::to_io(value, out).ok().map(drop)),
    ];
    let bytes =
        [dcbor::to_vec(ours).ok(), minicbor::to_vec(plain).ok(), postcard::to_stdvec(plain).ok()];
    let bytes = bytes.map(|bytes| bytes.expect("each crate encodes the records"));
    let decode = [
        job(&bytes[0], |bytes| dcbor::from_slice::<Ours>(bytes).ok()),
        job(&bytes[1], |bytes| minicbor::decode::<Plain>(bytes).ok()),
        job(&bytes[2], |bytes| postcard::from_bytes::<Plain>(bytes).ok()),
    ];
    for (task, jobs) in [("append", encode), ("decode", decode)] {
        let [ours, minicbor, postcard] =
            timing::interleaved(jobs, ROUNDS).map(|time| time.expect("each crate does the task"));
        let time = timing::show(ours);
        println!("| {name} | {task} | {time} | {:.2} | {:.2} |", ours / minicbor, ours / postcard);
    }
}
