//! Generated workloads of the shapes that programs have besides plain structs.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::random::Random;

const NAMES: &[&str] = &["ada", "grace", "edsger", "barbara", "donald", "frances", "niklaus"];
const WORDS: &[&str] =
    &["the", "parcel", "left", "our", "warehouse", "on", "time", "today", "again"];

macro_rules! types {
    ($($item:item)*) => {$(#[derive(PartialEq, Serialize, Deserialize)] $item)*};
}

types! {
    #[serde(tag = "type")]
    pub enum Event {
        Login { user: String, session: u64, is_admin: bool },
        Purchase { user: String, item: String, quantity: u32, cents: u64 },
        Logout { session: u64 },
    }

    #[serde(tag = "type", content = "data")]
    pub enum Command {
        Move { x: i32, y: i32, speed: u8 },
        Say(String),
        Select(Vec<u32>),
        Stop,
    }

    pub struct Page {
        title: String,
        views: u64,
        #[serde(flatten)]
        audit: Audit,
        is_public: bool,
    }

    struct Audit { author: String, created_at: u64, revision: u32 }

    pub struct Block { parent: [u8; 32], payload: Vec<u8>, balance: u128, height: u64 }

    pub struct Node { name: String, weight: u32, children: Vec<Node>, id: u64 }

    pub struct Quote { price: f64, quantity: f64, temperature: f32, discount: f64 }
}

macro_rules! optional_fields {
    ($($name:ident: $type:ty,)*) => {
        types! {
            pub struct Profile {$(
                #[serde(default, skip_serializing_if = "Option::is_none")]
                $name: Option<$type>,
            )*}
        }
    };
}

optional_fields! {
    nickname: String,
    age: u8,
    email: String,
    verified: bool,
    city: String,
    score: u32,
    last_seen: u64,
    team: String,
}

fn many<T, C: FromIterator<T>>(len: u64, mut make: impl FnMut(&mut Random, u64) -> T) -> C {
    let mut random = Random(len);
    (0..len).map(|index| make(&mut random, index)).collect()
}

pub fn events() -> Vec<Event> {
    many(5000, |random, _| {
        let (user, session) = (random.pick(NAMES).into(), random.below(1 << 40));
        match random.below(3) {
            0 => Event::Login { user, session, is_admin: random.below(9) == 0 },
            1 => Event::Logout { session },
            _ => {
                let (quantity, cents) = (random.below(20) as u32, random.below(100_000));
                Event::Purchase { user, item: random.words(WORDS, 3), quantity, cents }
            }
        }
    })
}

pub fn commands() -> Vec<Command> {
    many(5000, |random, _| match random.below(7) {
        0..3 => {
            let mut coordinate = || random.below(2000) as i32 - 1000;
            Command::Move { x: coordinate(), y: coordinate(), speed: random.below(100) as u8 }
        }
        3 | 4 => Command::Say(random.words(WORDS, 6)),
        5 => Command::Select((0..random.below(8)).map(|_| random.below(5000) as u32).collect()),
        _ => Command::Stop,
    })
}

pub fn pages() -> Vec<Page> {
    many(5000, |random, index| Page {
        title: random.words(WORDS, 5),
        views: random.below(100_000),
        audit: Audit {
            author: random.pick(NAMES).into(),
            created_at: 1_790_000_000 + 61 * index,
            revision: random.below(40) as u32,
        },
        is_public: random.below(4) > 0,
    })
}

pub fn blocks() -> Vec<Block> {
    many(2000, |random, height| Block {
        parent: std::array::from_fn(|_| random.below(256) as u8),
        payload: (0..random.below(100)).map(|_| random.below(256) as u8).collect(),
        balance: u128::from(random.below(1 << 60)) << random.below(24),
        height,
    })
}

pub fn profiles() -> Vec<Profile> {
    fn maybe<T>(random: &mut Random, make: impl FnOnce(&mut Random) -> T) -> Option<T> {
        (random.below(2) == 0).then(|| make(random))
    }
    many(5000, |random, _| Profile {
        nickname: maybe(random, |random| random.pick(NAMES).into()),
        age: maybe(random, |random| random.below(100) as u8),
        email: maybe(random, |random| format!("{}@example.com", random.pick(NAMES))),
        verified: maybe(random, |random| random.below(2) == 0),
        city: maybe(random, |random| random.pick(&["Oslo", "Lagos", "Montevideo"]).into()),
        score: maybe(random, |random| random.below(10_000) as u32),
        last_seen: maybe(random, |random| 1_790_000_000 + random.below(1 << 20)),
        team: maybe(random, |random| random.words(WORDS, 2)),
    })
}

pub fn tree() -> Node {
    fn node(random: &mut Random, depth: u32) -> Node {
        let len = if depth == 0 { 0 } else { 2 + random.below(3) };
        Node {
            name: random.words(WORDS, 2),
            weight: random.below(1000) as u32,
            children: (0..len).map(|_| node(random, depth - 1)).collect(),
            id: random.below(1 << 32),
        }
    }
    node(&mut Random(5), 8)
}

pub fn quotes() -> Vec<Quote> {
    many(10_000, |random, _| Quote {
        price: random.below(40_000) as f64 / 4.0,
        quantity: random.below(500) as f64,
        temperature: random.below(120) as f32 / 2.0 - 20.0,
        discount: [0.0, 0.0, 0.25, 0.5][random.below(4) as usize],
    })
}

pub fn labels() -> Vec<HashMap<String, String>> {
    let keys = ["host", "region", "service", "environment", "version", "owner"];
    many(2000, |random, _| keys.map(|key| (key.into(), random.words(WORDS, 2))).into())
}

fn account(random: &mut Random, index: u64) -> (String, u64) {
    let key = format!("{}:{index}", random.pick(&["user", "session", "order", "invoice"]));
    (key, random.below(1 << 32))
}

pub fn btree_map() -> BTreeMap<String, u64> {
    many(20_000, account)
}

pub fn hash_map() -> HashMap<String, u64> {
    many(20_000, account)
}

pub fn integer_map() -> HashMap<u64, u64> {
    many(20_000, |random, _| (random.below(u64::MAX), random.below(1 << 32)))
}

pub fn hash_set() -> HashSet<u32> {
    many(20_000, |random, _| random.below(1 << 32) as u32)
}

pub fn world_text() -> Vec<String> {
    const LANGUAGES: [&str; 14] = [
        "the weather is really good today",
        "très éloigné de la forêt où naît l'été",
        "größer über Straße schön müde Äpfel",
        "hôm nay thời tiết rất đẹp ở Việt Nam",
        "быстрая лиса прыгает через ленивую собаку",
        "σήμερα ο καιρός είναι πολύ καλός",
        "الطقس جميل جدًا اليوم في المدينة",
        "מזג האוויר יפה מאוד היום",
        "आज मौसम बहुत अच्छा है क्योंकि धूप",
        "আজ আবহাওয়া খুব ভালো বাংলা ভাষা",
        "இன்று வானிலை மிகவும் நன்றாக இருக்கிறது",
        "วันนี้ อากาศ ดีมาก ที่ กรุงเทพ น้ำ",
        "東京都 では 今日も いい天気 です。 カタカナ",
        "오늘 날씨가 정말 좋습니다 한국어",
    ];
    many(5000, |random, index| {
        let words: Vec<&str> = LANGUAGES[index as usize % 14].split(' ').collect();
        unicode_normalization::UnicodeNormalization::nfc(&*random.words(&words, 8)).collect()
    })
}
