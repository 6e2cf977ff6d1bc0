//! The standard tags, and optional ones.

use std::time::{Duration, UNIX_EPOCH};

use dcbor::MaybeTagged;
use dcbor::tags::{BigInt, Date, DateTime, Decimal, Links};

use super::Corpus;

types! {
    serde:
    /// This has the form of `cid::Cid`.
    #[serde(rename = "$__private__serde__identifier__for__cid")]
    struct Cid(#[serde(with = "dcbor::bytes")] Vec<u8>);
}

pub fn cases(corpus: &mut impl Corpus) {
    corpus.add("maybe_tagged", [MaybeTagged::<18, _>::Tagged(2.0), MaybeTagged::Untagged(2.0)]);
    corpus.add("date_time", DateTime(UNIX_EPOCH + Duration::new(1_363_896_240, 500_000_010)));
    corpus.add("date", Date("2024-02-29".to_owned()));
    let integers = ["-5", "18446744073709551616", "-18446744073709551616", &"9".repeat(50)];
    corpus.add("big_int", integers.map(|it| BigInt(it.to_owned())));
    corpus.add("decimal", ["273.15", "0", "-1200"].map(|it| Decimal(it.to_owned())));
    let cid = || Cid(vec![0x01, 0x55, 0x00, 0x00]);
    corpus.add("links", (Links(vec![cid()]), cid()));
    super::labels::version_3::cases(corpus);
}
