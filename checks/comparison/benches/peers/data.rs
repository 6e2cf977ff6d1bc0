//! Generated workloads of plain structs.

use serde::{Deserialize, Serialize};

use crate::random::Random;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Log<S> {
    timestamp: u64,
    level: Level,
    address: S,
    user: Option<S>,
    method: S,
    path: S,
    status: u16,
    size: u64,
    elapsed: f64,
    message: S,
}

#[derive(PartialEq, Serialize, Deserialize)]
enum Level {
    Info,
    Warn,
    Error,
}

pub fn logs() -> Vec<Log<String>> {
    const WORDS: &[&str] =
        &["request", "served", "from", "cache", "upstream", "timed", "out", "after", "retry", "ok"];
    let mut random = Random(1);
    let record = |index: u64| Log {
        timestamp: 1_790_000_000_000 + 37 * index,
        level: match random.below(10) {
            0 => Level::Error,
            1 | 2 => Level::Warn,
            _ => Level::Info,
        },
        address: format!("192.0.2.{}", random.below(256)),
        user: (random.below(3) > 0).then(|| random.pick(&["ada", "grace", "edsger"]).into()),
        method: random.pick(&["GET", "GET", "POST", "DELETE"]).into(),
        path: format!(
            "/api/{}/{}",
            random.pick(&["orders", "users", "v2/items"]),
            random.below(99_999)
        ),
        status: [200, 200, 204, 404, 500][random.below(5) as usize],
        size: random.below(200_000),
        elapsed: random.below(1_000_000) as f64 / 1000.0,
        message: random.words(WORDS, 12),
    };
    (0..5000).map(record).collect()
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Vector {
    x: f32,
    y: f32,
    z: f32,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Triangle {
    v0: Vector,
    v1: Vector,
    v2: Vector,
    normal: Vector,
}

pub fn mesh() -> Vec<Triangle> {
    let mut random = Random(2);
    let mut vector = || Vector { x: random.unit(), y: random.unit(), z: random.unit() };
    (0..10_000)
        .map(|_| Triangle { v0: vector(), v1: vector(), v2: vector(), normal: vector() })
        .collect()
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Signed {
    payload: Transfer,
    #[serde(with = "dcbor::bytes")]
    key: Vec<u8>,
    #[serde(with = "dcbor::bytes")]
    signature: Vec<u8>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Transfer {
    version: u8,
    from: String,
    to: String,
    amount: u64,
    nonce: u32,
    memo: String,
}

pub fn message() -> Signed {
    let (from, to, memo) = ("acct:4711".into(), "acct:0815".into(), "rent, December".into());
    let payload = Transfer { version: 1, from, to, amount: 125_000, nonce: 4242, memo };
    Signed { payload, key: (0..32).collect(), signature: (100..164).collect() }
}
