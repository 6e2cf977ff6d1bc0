//! Whole domains against the model. The long runs are ignored by default:
//! `cargo test --release --test encoding exhaustive:: -- --include-ignored`

use std::ops::Range;

use crate::model::Item;
use crate::model::float::{DOUBLE, Format, HALF, SINGLE};
use dcbor::{Options, Profile, Value};
use serde::Serialize;
use unicode_normalization::{UnicodeNormalization, is_nfc};

const PROFILES: [Profile; 2] = [Profile::Dcbor, Profile::Cde];

fn in_parallel(range: Range<u64>, each: impl Fn(u64) + Sync) {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| {
        for first in 0..threads {
            let (range, each) = (range.clone(), &each);
            scope.spawn(move || range.skip(first).step_by(threads).for_each(each));
        }
    });
}

/// Encodes `values`, decodes the result, and offers each bit pattern to the decoder as it is.
fn check_floats<T: Serialize>(format: Format, patterns: &[u64], values: &[T]) {
    for profile in PROFILES {
        let options = Options::new().profile(profile);
        let mut expected = crate::model::head(4, patterns.len() as u64);
        let mut as_is = Vec::new();
        for &bits in patterns {
            let start = expected.len();
            format.value(bits).encode(profile, &mut expected);
            as_is.clear();
            format.write(bits, &mut as_is);
            // The valid ones are all in `expected`, and are decoded with it.
            if as_is != expected[start..] {
                assert!(options.from_slice::<f64>(&as_is).is_err(), "{as_is:02x?}");
                // Some fast paths run only if more input follows.
                as_is.extend([0; 8]);
                assert!(options.take_from_slice::<f64>(&as_is).is_err(), "{as_is:02x?}");
            }
        }
        assert!(options.to_vec(values).unwrap() == expected, "from {:#x}", patterns[0]);
        options.validate(&expected).unwrap();

        let reduced = |bits: u64| match format.value(bits) {
            value if profile == Profile::Cde => value,
            value if value.is_nan() => HALF.value(0x7e00),
            value if value == HALF.value(0x8000) => HALF.value(0),
            value => value,
        };
        for (&bits, read) in patterns.iter().zip(options.from_slice::<Vec<f64>>(&expected).unwrap())
        {
            assert_eq!(DOUBLE.value(read.to_bits()), reduced(bits), "{bits:#x}");
        }
        if size_of::<T>() == 4 {
            let singles = options.from_slice::<Vec<f32>>(&expected).unwrap();
            for (&bits, read) in patterns.iter().zip(singles) {
                assert_eq!(SINGLE.value(read.to_bits().into()), reduced(bits), "{bits:#x}");
            }
        }
    }
}

fn check_singles(patterns: impl Iterator<Item = u64>) {
    let patterns: Vec<u64> = patterns.collect();
    let values: Vec<f32> = patterns.iter().map(|&bits| f32::from_bits(bits as u32)).collect();
    check_floats(SINGLE, &patterns, &values);
}

fn check_doubles(patterns: impl Iterator<Item = u64>) {
    let patterns: Vec<u64> = patterns.collect();
    let values: Vec<f64> = patterns.iter().map(|&bits| f64::from_bits(bits)).collect();
    check_floats(DOUBLE, &patterns, &values);
}

/// For every sign and exponent: fractions of one bit or of a run of ones, and their neighbours.
fn boundaries(exponent_bits: u32, fraction_bits: u32) -> impl Iterator<Item = u64> {
    let mask = u64::MAX >> (63 - exponent_bits - fraction_bits);
    (0..2 << exponent_bits).flat_map(move |high: u64| {
        let fractions =
            (0..=fraction_bits).flat_map(move |n| [1 << n, (1 << fraction_bits) - (1 << n)]);
        let patterns =
            fractions.map(move |fraction: u64| (high << fraction_bits).wrapping_add(fraction));
        patterns.flat_map(move |bits| [-1, 0, 1].map(|step| bits.wrapping_add_signed(step) & mask))
    })
}

#[test]
fn every_half() {
    let patterns: Vec<u64> = (0..1 << 16).collect();
    let widened =
        |format: Format| (0..1 << 16).map(move |bits| format.bits(HALF.value(bits)).unwrap());
    let values: Vec<f32> = widened(SINGLE).map(|bits| f32::from_bits(bits as u32)).collect();
    check_floats(HALF, &patterns, &values);
    check_singles(widened(SINGLE));
    check_doubles(widened(DOUBLE));
}

#[test]
fn singles_at_the_boundaries_and_a_sample() {
    check_singles(boundaries(8, 23).chain((0..1 << 32).step_by(65_521)));
}

#[test]
#[ignore = "long"]
fn every_single() {
    in_parallel(0..1 << 18, |high| check_singles(high << 14..(high + 1) << 14));
}

#[test]
fn doubles_at_the_boundaries_of_the_narrower_types() {
    let is_near = |bits: &u64| matches!(bits >> 52 & 0x7ff, 0..=1 | 870..=1155 | 0x7fe..);
    check_doubles(boundaries(11, 52).filter(is_near));
}

#[test]
#[ignore = "long"]
fn doubles_at_every_boundary() {
    check_doubles(boundaries(11, 52));
    check_doubles(boundaries(8, 23).flat_map(|bits| {
        let bits = DOUBLE.bits(SINGLE.value(bits)).unwrap();
        [bits.wrapping_sub(1), bits, bits + 1]
    }));
}

fn check_input(bytes: &[u8]) {
    for profile in PROFILES {
        let options = Options::new().profile(profile);
        let canonical = crate::model::canonicalize(bytes, profile);
        let valid = canonical.as_deref().filter(|&canonical| canonical == bytes);
        let again = options.from_slice::<Value>(bytes).map(|value| options.to_vec(&value).unwrap());
        assert_eq!(again.ok().as_deref(), valid, "{bytes:02x?}");
        assert_eq!(options.validate(bytes).is_ok(), valid.is_some(), "{bytes:02x?}");
        assert_eq!(options.canonicalize(bytes).ok(), canonical, "{bytes:02x?}");
    }
}

#[test]
fn every_input_of_up_to_two_bytes_and_a_sample_of_three() {
    check_input(&[]);
    (0..=u8::MAX).for_each(|byte| check_input(&[byte]));
    (0..=u16::MAX).for_each(|bytes| check_input(&bytes.to_be_bytes()));
    (0..1u32 << 24).step_by(1021).for_each(|bytes| check_input(&bytes.to_be_bytes()[1..]));
}

#[test]
#[ignore = "long"]
fn every_input_of_three_bytes() {
    in_parallel(0..1 << 24, |bytes| check_input(&bytes.to_be_bytes()[5..]));
}

/// The fast paths read a whole word, and so only run where more input follows.
#[test]
fn every_initial_byte_as_an_integer_with_input_after_it() {
    let arguments = (0..64).flat_map(|bit| [(1 << bit) - 1, 1 << bit]).chain([23 << 56, 24 << 56]);
    for (argument, initial) in arguments.flat_map(|it: u64| (0..=255).map(move |byte| (it, byte))) {
        let bytes = [&[initial][..], &argument.to_be_bytes(), &[0]].concat();
        let item =
            (1..=9).map(|len| &bytes[..len]).find(|it| crate::model::is_valid(it, Profile::Dcbor));
        let expected = item.and_then(|item| match Item::parse(item)? {
            Item::Integer(value) => Some((value, bytes.len() - item.len())),
            _ => None,
        });
        let unsigned = dcbor::take_from_slice::<u64>(&bytes).ok();
        let signed = dcbor::take_from_slice::<i64>(&bytes).ok();
        assert_eq!(
            unsigned.map(|(value, rest)| (value.into(), rest.len())),
            expected.filter(|&(value, _)| value >= 0)
        );
        assert_eq!(
            signed.map(|(value, rest)| (value.into(), rest.len())),
            expected.filter(|&(value, _)| value <= i64::MAX.into())
        );
    }
}

fn check_text(text: &str) {
    let normal: String = text.nfc().collect();
    let encoded = |text: &str| Item::Text(text.into()).encode(Profile::Cde).unwrap();
    assert_eq!(dcbor::to_vec(text).unwrap(), encoded(&normal), "{text:?}");
    assert_eq!(dcbor::validate(&encoded(text)).is_ok(), is_nfc(text), "{text:?}");
}

/// Alone, after and before what it could combine with, and at each place within a word of text.
fn check_scalar(c: char) {
    let place = " ".repeat(c as usize % 37);
    for text in
        [format!("{c}"), format!("e{c}\u{301}"), format!("\u{1100}{c}"), format!("か{c}\u{3099}")]
    {
        check_text(&text);
    }
    check_text(&format!("{place}{c}\u{323}{c} and some text that follows it"));
    check_text(&format!("{place}Жé水{c}한😀"));
}

/// The fast path changes its way with the script, so each doubt must be seen wherever it falls.
#[test]
fn doubts_at_every_place_in_every_script() {
    let scripts =
        ["a", "é", "ж", "λ", "ש", "ج", "ế", "क्ष", "ভা", "ที่", "あ", "水", "한", "！", "♪", "😀", "𐐷"];
    let doubts = [
        "e\u{301}",
        "\u{9c7}\u{9be}",
        "\u{b92}\u{bd7}",
        "ก\u{e48}\u{e38}",
        "ا\u{653}",
        "か\u{3099}",
        "가\u{11a8}",
        "\u{387}",
        "\u{2126}",
        "\u{f900}",
        "\u{1d15e}",
        "\u{11099}\u{110ba}",
        "ש\u{5bc}\u{5b8}",
        "q\u{301}",
    ];
    for (script, doubt) in scripts.iter().flat_map(|script| doubts.map(|doubt| (script, doubt))) {
        for (before, shift, after) in
            (0..24 * 3 * 3).map(|n| (n / 9 * 3 / script.len(), n % 3, n / 3 % 3))
        {
            let (before, after) = (script.repeat(before), script.repeat(after * after * 3));
            check_text(&["x".repeat(shift), before, doubt.into(), after].concat());
        }
    }
}

#[test]
fn long_runs_of_combining_marks() {
    // Marks that compose in threes, that never compose, that decompose, and that have four bytes.
    let marks = [
        "\u{345}\u{301}\u{313}",
        "\u{302}\u{323}",
        "\u{334}\u{5b0}",
        "\u{344}\u{f73}",
        "\u{1d16d}",
    ];
    for (first, second) in marks.iter().flat_map(|first| marks.map(|second| (first, second))) {
        for count in [1, 41, 42, 43, 63, 64, 65, 300] {
            let run = first.repeat(count) + &second.repeat(count % 7);
            for before in ["", "α", "ậ", "\u{1100}", &"e\u{301}".repeat(count)] {
                let text = format!("{before}{run}\u{1161}a{second}{run}o{first}");
                check_text(&text);
                check_text(&text.nfc().collect::<String>());
                check_text(&text.nfd().collect::<String>());
            }
        }
    }
}

#[test]
fn a_sample_of_the_scalars() {
    let everyday = ('\0'..'\u{3400}').step_by(3).chain(('\u{f900}'..'\u{10000}').step_by(3));
    everyday.chain(('\0'..=char::MAX).step_by(257)).for_each(check_scalar);
}

#[test]
#[ignore = "long"]
fn every_scalar() {
    ('\0'..=char::MAX).for_each(check_scalar);
    let run = "\u{301}\u{323}".repeat(70);
    ('\0'..=char::MAX).for_each(|c| check_text(&format!("{c}{run}{c}{run}")));
}

#[test]
fn a_stray_byte_is_seen_at_every_place_in_every_length() {
    for len in 1..=100 {
        for place in 0..len {
            let mut text = vec![b'a'; len];
            text[place] = 0x80;
            let head = crate::model::head(3, len as u64);
            // With and without input after the text.
            for (before, after) in [(&[][..], &[][..]), (&[0x98, 41], &[0; 40])] {
                let error = dcbor::validate(&[before, &head, &text, after].concat()).unwrap_err();
                assert_eq!(error.kind(), dcbor::ErrorKind::InvalidUtf8);
            }
            check_text(&format!("{}\u{301}{}", "e".repeat(place), "e".repeat(len - place - 1)));
        }
    }
}

#[test]
fn two_stray_bytes_do_not_cancel() {
    for (first, second) in (0..23).flat_map(|second| (0..second).map(move |first| (first, second)))
    {
        let mut bytes = [&[0x77][..], &[b'a'; 23]].concat();
        (bytes[1 + first], bytes[1 + second]) = (0x80, 0x80);
        assert_eq!(dcbor::validate(&bytes).unwrap_err().kind(), dcbor::ErrorKind::InvalidUtf8);
    }
}
