//! With no `#[dcbor]` attribute, a type has the form of serde's derive. It accepts no more than that does, and refuses only
//! a second encoding that serde's buffer lets in.

macro_rules! twins {
    ($($item:item)*) => {
        mod ours {
            shaped! { $($item)* }
        }
        mod theirs {
            crate::common::derived! { $($item)* }
        }
    };
}

twins! {
    #[serde(rename_all = "camelCase")]
    pub struct Root<'a, T = u8> {
        long_name: T,
        #[serde(alias = "old", default, skip_serializing_if = "Option::is_none")] b: Option<Box<Self>>,
        text: &'a str,
        e: Vec<External>,
        i: Internal,
        adjacent: Adjacent,
        u: Untagged,
        flat: Flat,
        converted: Converted,
        array: dcbor::AsArray<Defaults>,
    }
    pub enum External { Unit, New(Newtype), Tuple(u8, Unit), Struct { bb: u8, a: u8 } }
    #[serde(tag = "t")]
    pub enum Internal { A { zz: u8, a: u8 }, #[serde(other)] Other }
    #[serde(tag = "t", content = "c")]
    pub enum Adjacent { A { zz: u128, a: u8 } }
    #[serde(untagged)]
    pub enum Untagged { A { zz: u8, a: u8 }, B(u8) }
    pub struct Flat { zz: u8, #[serde(flatten)] rest: std::collections::BTreeMap<String, u8> }
    #[derive(Default)]
    #[serde(default, deny_unknown_fields)]
    pub struct Defaults { zz: u8, a: u8 }
    pub struct Newtype(u8);
    pub struct Unit;
    #[serde(from = "u8", into = "u8")]
    pub struct Converted(pub bool);
}

macro_rules! conversions {
    ($($module:ident)*) => {$(
        impl From<u8> for $module::Converted {
            fn from(value: u8) -> Self {
                Self(value > 0)
            }
        }

        impl From<$module::Converted> for u8 {
            fn from(value: $module::Converted) -> Self {
                value.0.into()
            }
        }
    )*};
}

conversions!(ours theirs);

fn sample() -> Vec<u8> {
    let value = dcbor::dcbor!({
        "longName": 1, "text": "x", "i": {"t": "A", "zz": 1, "a": 2}, "u": {"zz": 1, "a": 2},
        "e": ["Unit", {"New": 1}, {"Tuple": [1, null]}, {"Struct": {"bb": 1, "a": 2}}],
        "adjacent": {"t": "A", "c": {"zz": 1, "a": 2}}, "flat": {"zz": 1, "a": 2}, "converted": 1, "array": [1, 2],
    });
    dcbor::to_vec(&value).unwrap()
}

#[test]
fn every_change_of_one_byte_gets_the_same_result() {
    fn outcome<T: serde::Serialize>(read: dcbor::Result<T>) -> Result<(Vec<u8>, String), String> {
        let value = read.map_err(|error| error.to_string())?;
        Ok((dcbor::to_vec(&value).unwrap(), serde_json::to_string(&value).unwrap()))
    }
    let (sample, mut accepted) = (sample(), 0);
    assert_eq!(outcome(dcbor::from_slice::<ours::Root>(&sample)).unwrap().0, sample);
    for (index, byte) in
        (0..sample.len()).flat_map(|index| (0..=u8::MAX).map(move |byte| (index, byte)))
    {
        let mut bytes = sample.clone();
        bytes[index] = byte;
        let ours = outcome(dcbor::from_slice::<ours::Root>(&bytes));
        let theirs = outcome(dcbor::from_slice::<theirs::Root>(&bytes));
        match (&ours, theirs) {
            (Err(_), Ok((written, _))) => assert_ne!(written, bytes),
            (ours, theirs) => assert_eq!(ours.as_ref().ok(), theirs.as_ref().ok()),
        }
        accepted += usize::from(ours.is_ok());
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn a_format_without_names_gets_the_declared_order() {
    let value: ours::Defaults = dcbor::from_slice(b"\xa2\x61a\x02\x62zz\x01").unwrap();
    assert_eq!(postcard::to_stdvec(&value).unwrap(), [1, 2]);
}
