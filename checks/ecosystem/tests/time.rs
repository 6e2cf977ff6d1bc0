//! `.ci/release` also runs this with the feature `large-dates` of the crate `time`.

use dcbor::{Epoch, Timestamp};
use time::{Date, OffsetDateTime};

/// A day in the year 12000 as tag 1.
const BYTES: [u8; 10] = [0xc1, 0x1b, 0x0, 0x0, 0x0, 0x49, 0xb1, 0xd6, 0x1, 0x0];
const SECONDS: i64 = 316_516_204_800;

#[test]
fn a_year_beyond_9999_is_read_if_the_type_holds_it() {
    assert_eq!(dcbor::from_slice::<Epoch<Timestamp>>(&BYTES).unwrap().seconds(), SECONDS);
    match dcbor::from_slice::<Epoch<OffsetDateTime>>(&BYTES) {
        Ok(large) => {
            assert_eq!((large.unix_timestamp(), large.year()), (SECONDS, 12000));
            assert_eq!(dcbor::to_vec(&large).unwrap(), BYTES);
        }
        Err(error) => {
            assert_eq!(Date::MAX.year(), 9999);
            assert!(error.to_string().contains("`Epoch<Timestamp>`"), "{error}");
        }
    }
}
