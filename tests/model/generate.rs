//! Seeded generation of items, and of the many ways to spell one.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::float::{DOUBLE, HALF, SINGLE};
use super::{Item, head};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(8949), failure_persistence: None, ..Config::default() }
}

/// The same `count` items on every run.
pub fn items(count: usize) -> Vec<Item> {
    let (mut runner, strategy) = (TestRunner::new(seeded(0)), item());
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// A number at or beside a power of two, or any other.
pub fn argument() -> impl Strategy<Value = u64> {
    prop_oneof![
        0..30u64,
        (0..=64u32, -2..=2i128).prop_map(|(power, step)| ((1 << power) + step) as u64),
        (any::<u64>(), 0..64u32).prop_map(|(bits, shift)| bits >> shift),
    ]
}

pub fn text() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        "a",
        "b",
        "e",
        "0",
        "prefix_",
        "0123456789abcdef",
        "\"\\\n",
        "é",
        "\u{301}",
        "\u{323}",
        "Ж",
        "水",
        "か",
        "\u{3099}",
        "한",
        "\u{1100}",
        "\u{1161}",
        "\u{11a8}",
        "\u{212b}",
        "\u{958}",
        "😀",
    ];
    prop_oneof![vec(select(&PIECES[..6]), 0..5), vec(select(PIECES), 0..6)]
        .prop_map(|it| it.concat())
}

fn scalar() -> impl Strategy<Value = Item> {
    let float = prop_oneof![
        any::<u16>().prop_map(|bits| HALF.value(bits.into())),
        any::<u32>().prop_map(|bits| SINGLE.value(bits.into())),
        any::<u64>().prop_map(|bits| DOUBLE.value(bits)),
        (argument(), select(&[1.0, -1.0, 0.5, 0.1][..]))
            .prop_map(|(whole, factor)| DOUBLE.value((whole as f64 * factor).to_bits())),
    ];
    prop_oneof![
        6 => argument().prop_map(|n| Item::Integer(n.into())),
        4 => argument().prop_map(|n| Item::Integer(-1 - i128::from(n))),
        8 => float.prop_map(Item::Float),
        12 => text().prop_map(Item::Text),
        3 => vec(any::<u8>(), 0..40).prop_map(Item::Bytes),
        3 => (20..=22u8).prop_map(Item::Simple),
        1 => select(&[0, 19, 20, 21, 22, 23, 32, 255][..]).prop_map(Item::Simple),
        1 => (2..=3u64, 1..=255u8, vec(any::<u8>(), 8..20)).prop_map(|(tag, first, rest)| {
            Item::Tag(tag, Box::new(Item::Bytes([vec![first], rest].concat())))
        }),
    ]
}

/// Any item. Some have no encoding, as when two keys collide.
pub fn item() -> impl Strategy<Value = Item> {
    scalar().prop_recursive(4, 32, 6, |inner| {
        let tag = select(&[6, 23, 25, 201, 40_000, 1 << 32, u64::MAX][..]);
        prop_oneof![
            2 => vec(inner.clone(), 0..6).prop_map(Item::Array),
            3 => vec((text().prop_map(Item::Text), inner.clone()), 0..6).prop_map(Item::Map),
            2 => vec((inner.clone(), inner.clone()), 0..5).prop_map(Item::Map),
            1 => (tag, inner).prop_map(|(tag, content)| Item::Tag(tag, Box::new(content))),
        ]
    })
}

/// Writes items in one of their spellings, by a series of choices. Most choices are the preferred
/// form, so that many spellings differ from the valid one in a single place.
pub struct Speller<I> {
    pub choices: I,
    pub out: Vec<u8>,
}

impl<I: Iterator<Item = u8>> Speller<I> {
    fn choose(&mut self) -> u8 {
        self.choices.next().unwrap_or(0) % 32
    }

    fn head(&mut self, major: u8, argument: u64) {
        match self.choose() {
            class @ 1..=4 if u128::from(argument) < 1 << (4 << class) => {
                self.out.push(major << 5 | (23 + class));
                self.out.extend(&argument.to_be_bytes()[8 - (1 << (class - 1))..]);
            }
            _ => self.out.extend(head(major, argument)),
        }
    }

    fn string(&mut self, major: u8, content: &[u8], cut: usize) {
        if self.choose() == 1 {
            self.out.push(major << 5 | 31);
            for chunk in [&content[..cut], &content[cut..]] {
                self.head(major, chunk.len() as u64);
                self.out.extend(chunk);
            }
            self.out.push(0xff);
        } else {
            self.head(major, content.len() as u64);
            self.out.extend(content);
        }
    }

    fn parts<'a>(&mut self, major: u8, len: usize, parts: impl Iterator<Item = &'a Item>) {
        let is_indefinite = self.choose() == 1;
        if is_indefinite {
            self.out.push(major << 5 | 31)
        } else {
            self.head(major, len as u64)
        }
        parts.for_each(|part| self.item(part));
        self.out.extend(is_indefinite.then_some(0xff));
    }

    pub fn item(&mut self, item: &Item) {
        match item {
            Item::Integer(value) => {
                let (major, argument) = if *value < 0 { (1, -1 - value) } else { (0, *value) };
                if self.choose() == 1 {
                    self.head(6, 2 + u64::from(major));
                    self.string(2, &argument.to_be_bytes()[7..], 1);
                } else {
                    self.head(major, argument as u64);
                }
            }
            Item::Float(value) => {
                let formats = [HALF, SINGLE, DOUBLE].into_iter();
                let mut formats =
                    formats.skip([1, 2].get(self.choose() as usize).map_or(0, |&n| n));
                let (format, bits) = formats.find_map(|it| Some((it, it.bits(*value)?))).unwrap();
                format.write(bits, &mut self.out);
            }
            Item::Bytes(bytes) => self.string(2, bytes, bytes.len() / 2),
            Item::Text(text) => {
                self.string(3, text.as_bytes(), text.floor_char_boundary(text.len() / 2))
            }
            Item::Array(items) => self.parts(4, items.len(), items.iter()),
            Item::Map(entries) => {
                self.parts(5, entries.len(), entries.iter().flat_map(|(k, v)| [k, v]))
            }
            Item::Tag(tag, content) => {
                self.head(6, *tag);
                self.item(content);
            }
            Item::Simple(number) => self.out.extend(head(7, (*number).into())),
        }
    }
}

pub fn spell(item: &Item, choices: &[u8]) -> Vec<u8> {
    let mut speller = Speller { choices: choices.iter().copied(), out: Vec::new() };
    speller.item(item);
    speller.out
}
