//! ciborium, which reads all that we write within its data model.

use ciborium::Value;
use dcbor::{Options, Profile};

use crate::cases;
use crate::model::Item;

/// It has no other simple values, no negative bignum of 128 bits, and no signaling NaNs.
fn is_beyond_its_model(item: &Item) -> bool {
    match item {
        Item::Simple(number) => !(20..=22).contains(number),
        Item::Tag(3, digits) => {
            matches!(&**digits, Item::Bytes(digits) if digits.len() == 16 && digits[0] >= 0x80)
        }
        Item::Float(value) => value.is_nan() && value.to_f64().to_bits() & 1 << 51 == 0,
        _ => false,
    }
}

#[test]
fn it_reads_what_we_write_and_we_convert_what_it_writes() {
    for item in cases(1500, is_beyond_its_model) {
        for options in [Profile::Dcbor, Profile::Cde].map(|profile| Options::new().profile(profile))
        {
            let Ok(ours) = options.to_vec(&item) else { continue };
            let (value, mut theirs): (Value, _) =
                (ciborium::from_reader(&ours[..]).unwrap(), Vec::new());
            ciborium::into_writer(&value, &mut theirs).unwrap();
            assert_eq!(options.canonicalize(&theirs).unwrap(), ours);
        }
    }
}
