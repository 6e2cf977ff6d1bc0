//! `check_deterministic`: testing a value for the faults that serde hides from the encoder.

mod difference;
mod reorder;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::adapters::snapshot::Snapshot;
use crate::error::Result;
use crate::options::Options;
use crate::{de, ser};

pub(crate) fn check<T>(value: &T, options: Options) -> Result<()>
where
    T: Serialize + DeserializeOwned + PartialEq,
{
    let bytes = ser::encode(value, options)?;
    let snapshot = Snapshot::of(value)?;
    #[expect(clippy::eq_op, reason = "a NaN is not equal to itself")]
    if value != value {
        return Err(difference::not_equal_to_itself(&snapshot));
    }
    let decode = |bytes: &[u8]| de::decode::<T>(bytes, options);
    let again = decode(&bytes)
        .map_err(|error| error.without_offset().prefixed("the value does not read back: "))?;
    if again != *value {
        return Err(difference::reads_back_different(&snapshot, &Snapshot::of(&again)?));
    }
    if ser::encode(&again, options)? != bytes {
        return Err(difference::equal_but_other_bytes(&snapshot, &Snapshot::of(&again)?));
    }
    match reorder::find_equal_value(&snapshot, bytes.len(), options, decode) {
        Some([one, other]) => {
            Err(difference::equal_but_other_bytes(&Snapshot::of(&one)?, &Snapshot::of(&other)?))
        }
        None => Ok(()),
    }
}
