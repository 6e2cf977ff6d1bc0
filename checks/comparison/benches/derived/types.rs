//! Each type three times: with serde's derive, with ours and names, and with ours and minicbor's and integer keys.

use crate::random::Random;

pub trait Sample {
    fn sample(random: &mut Random) -> Self;
}

macro_rules! samples {
    ($($type:ty = |$random:ident| $sample:expr;)*) => {$(
        impl Sample for $type {
            fn sample($random: &mut Random) -> Self {
                $sample
            }
        }
    )*};
}

samples! {
    bool = |random| random.below(2) == 0;
    u8 = |random| random.below(8) as u8;
    u16 = |random| 200 + random.below(300) as u16;
    u32 = |random| random.below(200_000) as u32;
    u64 = |random| 1_790_000_000_000 + random.below(1 << 30);
    i32 = |random| random.below(2000) as i32 - 1000;
    f32 = |random| random.unit();
    f64 = |random| random.below(1_000_000) as f64 / 1000.0;
    String = |random| random.words(&["api", "orders", "sensor", "north", "example.com"], 4);
}

impl<T: Sample> Sample for Option<T> {
    fn sample(random: &mut Random) -> Self {
        bool::sample(random).then(|| T::sample(random))
    }
}

impl<T: Sample> Sample for std::collections::BTreeMap<String, T> {
    fn sample(random: &mut Random) -> Self {
        (0..random.below(4)).map(|index| (format!("x-{index}"), T::sample(random))).collect()
    }
}

impl<T: Sample> Sample for Vec<T> {
    fn sample(random: &mut Random) -> Self {
        (0..random.below(5)).map(|_| T::sample(random)).collect()
    }
}

macro_rules! types {
    ($($name:ident { $($key:literal $field:ident: $type:ty,)* })*) => {
        pub mod plain {
            $(#[derive(serde::Serialize, serde::Deserialize)] pub struct $name { $($field: $type),* })*
            types!(@samples $($name $($field)*;)*);
        }

        pub mod named {
            $(#[derive(dcbor::Serialize, dcbor::Deserialize)] pub struct $name { $($field: $type),* })*
            types!(@samples $($name $($field)*;)*);
        }

        pub mod keyed {
            $(
                #[derive(dcbor::Serialize, dcbor::Deserialize, minicbor::Encode, minicbor::Decode)]
                #[cbor(map)]
                pub struct $name { $(#[n($key)] #[dcbor(key = $key)] $field: $type),* }
            )*
            types!(@samples $($name $($field)*;)*);
        }
    };
    (@samples $($name:ident $($field:ident)*;)*) => {$(
        impl super::Sample for $name {
            fn sample(random: &mut super::Random) -> Self {
                Self { $($field: super::Sample::sample(random)),* }
            }
        }
    )*};
}

types! {
    Request { 0 time: u64, 1 path: String, 2 status: u16, 3 size: u32, 4 elapsed: f64, 5 is_cached: bool, }
    Reading { 1 sensor: u8, 2 temperature: i32, 3 battery: u8, 4 is_valid: bool, 5 sequence: u32, }
    Claims {
        1 issuer: Option<String>, 2 subject: Option<String>, 3 audience: Option<String>, 4 expires: Option<u64>,
        5 not_before: Option<u64>, 6 issued: u64, 256 device: Option<u32>, 261 uptime: Option<u32>,
    }
    Order { 0 number: u64, 1 customer: String, 2 lines: Vec<Line>, 3 is_paid: bool, 4 note: Option<String>, }
    Line { 0 product: u32, 1 quantity: u8, 2 price: i32, }
    Segment { 0 start: Point, 1 end: Point, 2 width: u8, }
    Point { 0 x: f32, 1 y: f32, }
}
