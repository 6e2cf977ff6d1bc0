//! This test crate is called `time`, as a user's crate may be. CI also runs it with the feature
//! `large-dates` of the published crate of that name.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use dcbor::Epoch;

/// A day in the year 12000 as tag 1.
const BYTES: [u8; 10] = [0xc1, 0x1b, 0x0, 0x0, 0x0, 0x49, 0xb1, 0xd6, 0x1, 0x0];
const SECONDS: u64 = 316_516_204_800;

#[derive(Clone, Debug, PartialEq)]
struct Own(SystemTime);

impl From<SystemTime> for Own {
    fn from(time: SystemTime) -> Self {
        Self(time)
    }
}

impl From<Own> for SystemTime {
    fn from(own: Own) -> Self {
        own.0
    }
}

#[test]
fn a_type_of_another_crate_called_time_has_its_own_range() {
    assert_eq!(std::any::type_name::<Own>(), "time::Own");
    let time = Epoch(Own(UNIX_EPOCH + Duration::from_secs(SECONDS)));
    assert_eq!(dcbor::to_vec(&time).unwrap(), BYTES);
    assert_eq!(dcbor::from_slice::<Epoch<Own>>(&BYTES).unwrap(), time);
}

#[test]
fn a_year_beyond_9999_is_read_through_system_time() {
    let error = dcbor::from_slice::<Epoch<time::OffsetDateTime>>(&BYTES).unwrap_err();
    assert!(error.to_string().contains("`Epoch<Timestamp>`"), "{error}");
    let Epoch(exact) = dcbor::from_slice::<Epoch<dcbor::Timestamp>>(&BYTES).unwrap();
    assert_eq!(exact.seconds(), SECONDS as i64);
    let Epoch(read) = dcbor::from_slice::<Epoch<SystemTime>>(&BYTES).unwrap();
    assert_eq!(read, UNIX_EPOCH + Duration::from_secs(SECONDS));

    let large = time::OffsetDateTime::from_unix_timestamp(SECONDS as i64);
    assert_eq!(large.is_ok(), time::Date::MAX.year() > 9999);
    if let Ok(large) = large {
        assert_eq!(time::OffsetDateTime::from(read), large);
        assert_eq!(dcbor::to_vec(&Epoch(large)).unwrap(), BYTES);
    }
}
