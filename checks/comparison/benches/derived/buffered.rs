//! The shapes that serde's derive reads from its buffer, each with that derive and with ours.

macro_rules! shapes {
    ($($item:item)*) => {
        pub mod plain {
            $(#[derive(serde::Serialize, serde::Deserialize)] $item)*
            samples!();
        }

        pub mod named {
            $(#[derive(dcbor::Serialize, dcbor::Deserialize)] $item)*
            samples!();
        }
    };
}

/// Implements `Sample` for each type: one of the listed forms, with a sample in each field.
macro_rules! samples {
    () => {
        use crate::random::Random;
        use crate::types::Sample;

        samples! {
            Event: Self::Login { user, time, is_admin }, Self::Click { x, y, target }, Self::Logout { user }, Self::Ping {};
            Shape: Self::Circle { 0 }, Self::Box { 0 };
            Circle: Self { radius, color };
            Size: Self { width, height, depth };
            Page: Self { title, paging, size };
            Paging: Self { limit, offset, total };
            Entry: Self { level, event };
            Record: Self { id, name, extra };
            Query: Self { text, paging };
            Scalar: Self::Flag { 0 }, Self::Number { 0 }, Self::Text { 0 }, Self::List { 0 };
            Reply: Self::Failure { code, message }, Self::Count { id, total }, Self::Found { id, name, score };
        }
    };
    ($($type:ident: $($($path:ident)::+ { $($field:tt),* }),*;)+) => {$(
        impl Sample for $type {
            fn sample(random: &mut Random) -> Self {
                let forms: &[fn(&mut Random) -> Self] =
                    &[$(|_random| $($path)::+ { $($field: Sample::sample(_random)),* }),*];
                forms[random.below(forms.len() as u64) as usize](random)
            }
        }
    )+};
}

shapes! {
    #[serde(tag = "type")]
    pub enum Event {
        Login { user: String, time: u64, is_admin: bool },
        Click { x: i32, y: i32, target: u32 },
        Logout { user: String },
        Ping,
    }
    #[serde(tag = "kind")]
    pub enum Shape { Circle(Circle), Box(Size) }
    pub struct Circle { radius: f64, color: u32 }
    pub struct Size { width: u16, height: u16, depth: u8 }

    pub struct Page { title: String, #[serde(flatten)] paging: Paging, #[serde(flatten)] size: Size }
    pub struct Paging { limit: u8, offset: u32, total: u32 }
    pub struct Entry { level: u8, #[serde(flatten)] event: Event }
    pub struct Record { id: u64, name: String, #[serde(flatten)] extra: std::collections::BTreeMap<String, u32> }
    pub struct Query { text: String, #[serde(flatten)] paging: Option<Paging> }

    #[serde(untagged)]
    pub enum Scalar { Flag(bool), Number(i32), Text(String), List(Vec<u16>) }
    #[serde(untagged)]
    pub enum Reply {
        Failure { code: u16, message: String },
        Count { id: u64, total: u32 },
        Found { id: u64, name: String, score: f64 },
    }
}
