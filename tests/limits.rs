//! Hostile input and large values, under a counting allocator and on a stack of 2 MiB.

mod common;
mod model;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::io::{self, Read};

use common::*;
use dcbor::ErrorKind::*;
use dcbor::embedded::{Dcbor, DcborSeq};
use dcbor::{AnyTagged, Value, diag};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

/// Counts the bytes that each thread holds. A reallocation counts as a change of size.
struct Counting;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

fn count(change: isize) {
    HELD.set(HELD.get() + change);
    PEAK.set(PEAK.get().max(HELD.get()));
}

#[expect(unsafe_code)]
// SAFETY: every call goes to `System` with the same arguments.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: as above.
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: as above.
        unsafe { System.realloc(pointer, layout, size) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The result of `work`, and the most bytes that it held at once.
fn measured<R: Send>(work: impl FnOnce() -> R + Send) -> (R, usize) {
    let work = || {
        let before = HELD.get();
        PEAK.set(before);
        (work(), (PEAK.get() - before) as usize)
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

fn nest(opening: &str, depth: usize) -> Vec<u8> {
    [unhex(opening).repeat(depth), vec![0xf6]].concat()
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Buffered {
    Null,
    Array(Vec<Buffered>),
    Map { v: Box<Buffered> },
    Tag(AnyTagged<Box<Buffered>>),
}

#[test]
fn a_million_levels_are_refused_at_the_limit() {
    for (opening, offset) in [("81", 256), ("a16176", 768), ("a1", 256), ("c6", 256), ("d8c9", 512)]
    {
        let bytes = nest(opening, 1_000_000);
        let (errors, peak) = measured(|| {
            let mut errors: Vec<_> =
                verdicts(DCBOR, &bytes).into_iter().map(Result::unwrap_err).collect();
            errors.push(dcbor::from_slice::<Buffered>(&bytes).unwrap_err());
            errors.push(dcbor::canonicalize(&bytes).unwrap_err());
            errors.extend(lenient_decodings::<Value>(DCBOR, &bytes).map(Result::unwrap_err));
            errors
        });
        assert_eq!(diag::indented(&bytes).unwrap_err().kind(), DepthLimit);
        assert_eq!(diag::annotated(&bytes).unwrap_err().kind(), DepthLimit);
        errors.iter().for_each(|error| {
            assert_eq!((error.kind(), error.offset()), (DepthLimit, Some(offset)))
        });
        assert!(peak < 500_000, "{peak}");
    }
}

#[test]
fn the_deepest_item_that_is_allowed_works_everywhere() {
    for opening in ["81", "a16176", "c6"] {
        let bytes = nest(opening, 256);
        measured(|| {
            verdicts(DCBOR, &bytes).into_iter().for_each(Result::unwrap);
            assert_eq!(dcbor::canonicalize(&bytes).unwrap(), bytes);
            dcbor::from_slice_exact::<Buffered>(&bytes).unwrap();
            dcbor::lenient::from_slice::<Buffered>(&bytes).unwrap();
            dcbor::lenient::from_slice::<Value>(&bytes).unwrap();
            let value: Value = dcbor::from_slice_exact(&bytes).unwrap();
            assert_eq!(value.clone(), value);
            assert_eq!(value.to_string(), diag::compact(&bytes).unwrap());
            cannot_encode(DCBOR, &[value], DepthLimit);
        });
    }
}

#[test]
fn encoder_and_decoder_count_levels_alike() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Variant {
        Newtype(u8),
        Tuple(u8, u8),
        Struct { a: u8 },
    }
    fn check<T: Serialize + serde::de::DeserializeOwned + std::fmt::Debug>(value: T, depth: usize) {
        // Twice, so that a level that is not given back shows.
        let (value, depth) = ([&value, &value], depth + 1);
        let bytes = DCBOR.max_depth(depth).to_vec(&value).unwrap();
        DCBOR.max_depth(depth).from_slice::<[T; 2]>(&bytes).unwrap();
        DCBOR.max_depth(depth).validate(&bytes).unwrap();
        let shallow = DCBOR.max_depth(depth - 1);
        cannot_encode(shallow, &value, DepthLimit);
        assert_eq!(shallow.from_slice::<[T; 2]>(&bytes).unwrap_err().kind(), DepthLimit);
    }
    check(Variant::Newtype(0), 1);
    check(Variant::Tuple(0, 0), 2);
    check(Variant::Struct { a: 0 }, 2);
    check(u128::MAX, 1);
    check(HashSet::from([1, 2]), 1);
    check(HashMap::from([([1], 2)]), 2);
    check(AnyTagged(9, [0]), 2);
    check(Dcbor([0]), 2);
    check(DcborSeq(vec![[0]]), 2);
}

#[test]
fn recursion_that_reads_no_input_ends_in_an_error() {
    #[derive(Debug, Serialize, Deserialize)]
    struct Endless(Option<Box<Endless>>);
    struct Cycle;
    impl Serialize for Cycle {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_some(self)
        }
    }
    measured(|| {
        assert_eq!(dcbor::from_slice::<Endless>(&[0]).unwrap_err().kind(), DepthLimit);
        cannot_encode(DCBOR, &Cycle, DepthLimit);
    });
}

#[test]
fn embedded_items_count_as_levels() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Direct(Option<Box<Dcbor<Direct>>>);
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    #[expect(dead_code)]
    enum ThroughBuffer {
        Null,
        More(Box<Dcbor<ThroughBuffer>>),
    }
    let nested = |depth: usize| {
        let mut reversed = vec![0xf6];
        for _ in 0..depth {
            reversed.extend(model::head(2, reversed.len() as u64).iter().rev());
        }
        reversed.into_iter().rev().collect::<Vec<u8>>()
    };
    measured(|| {
        dcbor::from_slice::<Direct>(&nested(256)).unwrap();
        dcbor::from_slice::<ThroughBuffer>(&nested(256)).unwrap();
        for depth in [257, 100_000] {
            assert_eq!(dcbor::from_slice::<Direct>(&nested(depth)).unwrap_err().kind(), DepthLimit);
            dcbor::from_slice::<ThroughBuffer>(&nested(depth)).unwrap_err();
        }
    });
}

#[test]
fn a_declared_length_allocates_nothing() {
    for initial in ["5b", "7b", "9b", "bb"] {
        for len in ["ffffffffffffffff", "8000000000000000", "0000000100000000"] {
            let bytes = unhex(&format!("{initial} {len} 00"));
            let ((), peak) = measured(|| {
                assert_eq!(dcbor::validate(&bytes).unwrap_err().kind(), UnexpectedEnd);
                assert_eq!(dcbor::from_slice::<Value>(&bytes).unwrap_err().kind(), UnexpectedEnd);
                assert_eq!(
                    dcbor::from_slice::<Vec<u64>>(&bytes).unwrap_err().kind(),
                    UnexpectedEnd
                );
                assert_eq!(dcbor::canonicalize(&bytes).unwrap_err().kind(), UnexpectedEnd);
                assert_eq!(
                    dcbor::from_reader::<_, Value>(&bytes[..]).unwrap_err().kind(),
                    SizeLimit
                );
            });
            assert!(peak < 10_000, "{peak}");
        }
    }
}

#[test]
fn an_endless_reader_is_refused() {
    for (start, filler, kind) in [
        ("", 0x00, TrailingBytes),
        ("", 0x81, DepthLimit),
        ("9f", 0x00, IndefiniteLength),
        ("5bffffffffffffffff", 0x00, SizeLimit),
        ("9a00010000", 0x57, SizeLimit),
    ] {
        let start = unhex(start);
        let (result, peak) = measured(|| {
            DCBOR
                .max_item_size(100_000)
                .from_reader::<_, IgnoredAny>(start.chain(io::repeat(filler)))
        });
        assert_eq!(result.unwrap_err().kind(), kind);
        assert!(peak < 120_000, "{peak}");
    }
}

#[test]
fn a_sequence_holds_one_item_at_a_time() {
    let stream = io::repeat(0x57).take(24 * 200_000);
    let (count, peak) =
        measured(|| dcbor::sequence_from_reader::<_, Value>(stream).flatten().count());
    assert!(count == 200_000 && peak < 10_000, "{count} {peak}");
}

#[test]
fn decoding_peaks_below_80_times_the_input() {
    const LEN: usize = 70_000;
    let array_of = |item: &str| [model::head(4, LEN as u64), unhex(item).repeat(LEN)].concat();
    let claims = |major: u8, after: &[u8]| {
        let opening = [&model::head(major, (LEN / (major as usize - 3)) as u64), after].concat();
        [opening.repeat(250), vec![0; LEN]].concat()
    };
    for (name, bytes) in [
        ("nested arrays that each claim all input", claims(4, &[0])),
        ("nested maps that each claim all input", claims(5, &[0, 0, 1])),
        ("integers", array_of("00")),
        ("nested arrays", array_of("8181818100")),
        ("nested maps", array_of("a1a1a100000000")),
        ("nested tags", array_of("c6c6c6c600")),
    ] {
        let (is_read, peak) = measured(|| dcbor::from_slice::<Value>(&bytes).is_ok());
        assert_eq!(is_read, !name.contains("claim"));
        println!("decoding {name}: {:.1} times the input", peak as f64 / bytes.len() as f64);
        assert!(peak < 80 * bytes.len(), "{name}");
    }
}

#[test]
fn encoding_peaks_below_3_times_the_output() {
    fn check<T: Serialize + Sync>(name: &str, sizes: &[usize], make: impl Fn(usize) -> T) {
        let ratio = |&size: &usize| {
            let value = make(size);
            let (len, peak) = measured(|| dcbor::to_vec(&value).unwrap().len());
            peak as f64 / len as f64
        };
        let worst = sizes.iter().map(ratio).fold(0.0, f64::max);
        println!("encoding {name}: {worst:.2} times the output");
        assert!(worst < 3.0, "{name}");
    }
    // Steps of a fifth, so that some output just outgrows its buffer.
    let sizes = [40_000, 48_000, 58_000, 69_000, 83_000];
    check("integers", &sizes, |len| vec![1000u32; len]);
    check("a hash map of integers", &sizes, |len| {
        (0..len).map(|n| (n, 0)).collect::<HashMap<_, _>>()
    });
    check("a hash map of text", &sizes, |len| {
        (0..len).map(|n| (format!("key:{n:011}"), n)).collect::<HashMap<_, _>>()
    });
    check("a hash set", &sizes, |len| (0..len).collect::<HashSet<_>>());
    check("structs", &sizes, |len| vec![Fields(vec![("b", 1), ("a", 2)]); len]);
    check("a struct of large fields", &sizes, |len| {
        Fields(["c", "b", "a"].map(|name| (name, vec![9u8; len])).into())
    });
    check("text to normalize", &sizes, |len| "e\u{301}".repeat(len));
    check("a run of combining marks", &sizes, |len| "\u{301}\u{323}".repeat(len / 2));
    check("a run that is normal", &sizes, |len| "\u{301}".repeat(len));
    check("text that shrinks to a third", &sizes, |len| "\u{1112}\u{1161}\u{11ab}".repeat(len));
}

#[test]
fn checking_a_run_of_combining_marks_does_not_hold_it() {
    let bytes = dcbor::to_vec(&"\u{301}\u{323}".repeat(33_000)).unwrap();
    let ((), peak) = measured(|| dcbor::validate(&bytes).unwrap());
    assert_eq!(peak, 0);
}

#[test]
fn validate_does_not_allocate() {
    let value = dcbor::dcbor!({"é": [1.5, 0.1, u128::MAX, "Ж水한😀", "q\u{301}", "हिन्दी"], [1]: {-1: null}});
    let bytes = dcbor::to_vec(&value).unwrap();
    assert_eq!(measured(|| dcbor::validate(&bytes).is_ok()), (true, 0));
}

#[test]
fn a_kept_encoder_allocates_nothing() {
    struct Displayed;
    impl Serialize for Displayed {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_str(&format_args!("{}-{:02}", i32::MIN, 1))
        }
    }
    #[derive(Serialize)]
    struct Record {
        map: HashMap<String, u128>,
        set: HashSet<u32>,
        text: &'static str,
        at: dcbor::Epoch,
        protected: dcbor::embedded::DcborOrEmpty<Holder<f64>>,
        date: Displayed,
        value: Value,
    }
    for len in [0, 3, 20, 5000] {
        let record = Record {
            map: (0..len).map(|n| (n.to_string(), u128::MAX)).collect(),
            set: (0..len).collect(),
            text: "e\u{301}",
            at: (std::time::UNIX_EPOCH + std::time::Duration::from_millis(1500)).into(),
            protected: Some(Holder { v: 1.5 }).into(),
            date: Displayed,
            value: dcbor::dcbor!({"b": [1.5], 1: AnyTagged(7, 1)}),
        };
        let mut encoder = dcbor::Encoder::new();
        let mut work = || (0..3).map(|_| encoder.encode(&record).unwrap().len()).sum::<usize>();
        work();
        assert_eq!(measured(work).1, 0, "{len}");
    }
}

#[test]
fn a_long_array_is_written_in_constant_memory() {
    let (_, peak) = measured(|| {
        let mut array = dcbor::StreamWriter::array(io::sink(), 1_000_000).unwrap();
        (0..1_000_000).for_each(|v| array.write(&Holder { v }).unwrap());
        array.finish().unwrap()
    });
    assert!(peak < 2000, "{peak}");
}

#[test]
fn text_grows_only_with_the_input_and_its_depth() {
    for element in
        [&[0x00][..], &[0xf3], &[0xf7], &[0x80], &[0x61, 0x00], &[0xf9, 0x03, 0xff], &[0x9f, 0xff]]
    {
        for depth in [1, 250, 1000] {
            let bytes =
                [vec![0x81; depth - 1], vec![0x99, 0x04, 0x00], element.repeat(1024)].concat();
            assert!(dcbor::diag::compact(&bytes).unwrap().len() <= 13 * bytes.len());
            for text in [dcbor::diag::indented(&bytes), dcbor::diag::annotated(&bytes)] {
                assert!(text.unwrap().len() <= (4 * depth + 80) * bytes.len());
            }
        }
    }
}

#[test]
fn adapters_inside_a_buffer_hold_one_copy_of_the_input_for_each_level() {
    #[derive(Serialize, Deserialize)]
    #[serde(tag = "t")]
    enum Node {
        Leaf {
            v: Vec<u8>,
        },
        Sorted {
            #[serde(with = "dcbor::set")]
            v: Vec<Node>,
        },
        Buffered {
            #[serde(with = "dcbor::buffered")]
            v: Vec<Node>,
        },
    }
    for (depth, siblings) in [(1, 0), (60, 0), (60, 1), (120, 1)] {
        for inner_node in [|v| Node::Sorted { v }, |v| Node::Buffered { v }] {
            let node = (0..depth).fold(Node::Leaf { v: vec![0; 10_000] }, |inner, _| {
                let siblings = (0..siblings).map(|_| Node::Leaf { v: Vec::new() });
                inner_node(siblings.chain([inner]).collect())
            });
            let bytes = dcbor::to_vec(&node).unwrap();
            // Each level holds a copy and a list of its strings. Only the innermost one holds a buffer.
            let limit = bytes.len() * (3 * depth).max(200);
            let (_, peak) = measured(|| dcbor::from_slice::<Node>(&bytes).map(drop).unwrap());
            assert!(peak < limit, "{depth} levels take {} times", peak / bytes.len());
            let (_, peak) =
                measured(|| CDE.lenient().from_slice::<Node>(&bytes).map(drop).unwrap());
            assert!(peak < limit, "{depth} levels take {} times", peak / bytes.len());
        }
    }
}

#[test]
fn the_lenient_decoder_takes_memory_in_proportion() {
    let list = |part: &str| [vec![0x9f], unhex(part).repeat(50_000), vec![0xff]].concat();
    let map =
        |key: &str| [vec![0xbf], unhex(&format!("{key} 00")).repeat(50_000), vec![0xff]].concat();
    let keys_in_keys = [unhex("a2 0000").repeat(255), list("00"), vec![0; 255]].concat();
    for (bytes, is_valid) in [
        (list("00"), true),
        (list("9fff"), true),
        (list("bfff"), true),
        (list("7fff"), true),
        (keys_in_keys, true),
        (map("00"), false),
        (map("80"), false),
    ] {
        let (result, peak) = measured(|| dcbor::lenient::from_slice::<Value>(&bytes).map(drop));
        assert!(result.is_ok() == is_valid && peak < 80 * bytes.len(), "{result:?}, {peak}");
    }
}

#[test]
fn appending_ordinary_structs_allocates_nothing() {
    let names = [
        "timestamp",
        "level",
        "address",
        "user",
        "method",
        "path",
        "status",
        "size",
        "elapsed",
        "id",
    ];
    let record = Fields(names.map(|name| (name, Fields(vec![("b", name), ("a", "é")]))).into());
    for records in [vec![record.clone()], vec![record; 500]] {
        let mut out = Vec::with_capacity(2 * dcbor::to_vec(&records).unwrap().len() + 64);
        assert_eq!(measured(|| dcbor::append_to_vec(&mut out, &records).unwrap()).1, 0);
    }
}

#[test]
fn a_thread_keeps_a_large_buffer_only_while_it_is_in_use() {
    let write =
        |len: usize| dcbor::to_writer(io::sink(), dcbor::bytes::Bytes::new(&vec![0; len])).unwrap();
    measured(|| {
        let before = HELD.get();
        let kept = || (HELD.get() - before) as usize;
        write(1 << 20);
        PEAK.set(before);
        write(1 << 20);
        assert_eq!(
            (PEAK.get() - before) as usize,
            kept() + (1 << 20),
            "only the value is allocated"
        );
        (0..16).for_each(|_| write(10));
        assert!(kept() < 64 << 10, "{}", kept());
        write(9 << 20);
        assert!(kept() < 64 << 10, "{}", kept());
    });
}

#[test]
#[cfg(feature = "derive")]
fn a_choice_by_type_passes_over_other_major_types_without_allocating() {
    #[derive(dcbor::Deserialize)]
    #[serde(untagged)]
    enum Choice<T> {
        It(T),
        Other(IgnoredAny),
    }
    macro_rules! check {
        ($($type:ty => $tried:literal),*) => {$(
            for hex in "01 20 4161 6161 80 a0 c249010000000000000000 f5 f6 f93e00".split(' ') {
                let bytes = unhex(hex);
                let fits = dcbor::from_slice::<$type>(&bytes).is_ok();
                let (is_taken, peak) = measured(|| matches!(dcbor::from_slice::<Choice<$type>>(&bytes).unwrap(), Choice::It(_)));
                assert_eq!(is_taken, fits, "{hex} as {}", stringify!($type));
                assert!(peak == 0 || $tried.split(' ').any(|it| it == hex), "{hex} as {}", stringify!($type));
            }
        )*};
    }
    // After each type stand the items of its own major types that allocate, because they fail or become a `String`.
    check!(
        bool => "f6 f93e00", () => "f5 f93e00", i8 => "", u64 => "", f32 => "f5 f6", f64 => "f5 f6",
        i128 => "", u128 => "20", &str => "", String => "6161", &[u8] => "", Vec<u8> => ""
    );
}
