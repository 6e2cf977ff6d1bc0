//! The four laws of lenient reading, on generated types and data, under both profiles, with and without
//! `opaque_bignums`, from slices and from readers.

#[path = "../../../../tests/common/random.rs"]
mod random;
#[path = "../../../../tests/common/respell.rs"]
#[allow(dead_code, reason = "this test uses its own share")]
mod respell;
mod types;

use dcbor::{ErrorKind, Options, Profile};
use random::Random;
use types::{KINDS, Kind, Node};

const SELF_DESCRIBED: &[u8] = b"\xd9\xd9\xf7";

impl Random {
    /// Makes data for `plan`. A leaf is one of several items that a conversion can make equal.
    fn data(&mut self, plan: &[(Kind, &str)]) -> Vec<u8> {
        let words: Vec<_> = plan[0].1.split(' ').collect();
        if plan.len() == 1 {
            return hex::decode(self.pick(&words)).unwrap();
        }
        let (mut bytes, mut content_start) = (Vec::new(), 0);
        for word in words {
            match word {
                "_" => bytes.extend(self.data(&plan[1..])),
                "<" => content_start = bytes.len(),
                ">" => {
                    let content = dcbor::bytes::ByteBuf::from(bytes.split_off(content_start));
                    dcbor::append_to_vec(&mut bytes, &content).unwrap();
                }
                digits => bytes.extend(hex::decode(digits).unwrap()),
            }
        }
        bytes
    }
}

fn read(options: Options, bytes: &[u8]) -> Result<Node, ErrorKind> {
    let from_slice = options.lenient().from_slice(bytes).map_err(|error| error.kind());
    assert_eq!(options.lenient().from_reader(bytes).map_err(|error| error.kind()), from_slice);
    from_slice
}

/// Reads as the strict decoder does. The self-describe tag says nothing about the data, so a type that would take
/// any other tag in its place gets the item without it.
fn read_strictly(options: Options, bytes: &[u8]) -> Option<Node> {
    let read = |bytes: &[u8]| options.from_slice(bytes).ok();
    let takes_any_tag = |content: &&[u8]| read(&[&[0xc6], *content].concat()).is_some();
    let content = bytes.strip_prefix(SELF_DESCRIBED).filter(takes_any_tag);
    content.map_or_else(|| read(bytes), |content| read_strictly(options, content))
}

/// Who shows an item to its type.
#[derive(Clone, Copy, PartialEq)]
enum Reader {
    Decoder,
    Serde,
    /// An adapter's own copy of serde's buffer.
    Copy,
}

fn fills_buffer(kind: &Kind) -> bool {
    matches!(kind, Kind::Flat | Kind::Untagged | Kind::Internal)
}

/// Whether our derive reads the shape in several passes, for which it copies what is in serde's buffer.
fn is_own_shape(kind: &Kind) -> bool {
    matches!(kind, Kind::EntryVariant | Kind::OwnFlat | Kind::OwnUntagged)
}

fn embeds(kind: &Kind) -> bool {
    matches!(kind, Kind::Embedded | Kind::Sequence | Kind::OwnEmbedded)
}

fn reader_after(levels: &[Kind]) -> Reader {
    levels.iter().fold(Reader::Decoder, |reader, kind| match kind {
        _ if fills_buffer(kind) => Reader::Serde,
        _ if *kind == Kind::Buffered || embeds(kind) => Reader::Decoder,
        _ if reader != Reader::Serde => reader,
        Kind::Set | Kind::Links | Kind::MaybeTagged => Reader::Copy,
        _ if is_own_shape(kind) => Reader::Copy,
        _ => reader,
    })
}

/// Whether a buffer hides a conversion from the map or the set around it, as `dcbor::lenient` documents.
fn hides_a_conversion(plan: &[Kind]) -> bool {
    use Kind::*;
    let is_hidden = |outer: usize, inner: usize| {
        let is_apart = plan[outer] == Map && reader_after(&plan[..outer]) == Reader::Serde
            || plan[outer..inner].iter().any(|kind| fills_buffer(kind) || is_own_shape(kind));
        match (plan[inner], reader_after(&plan[..inner])) {
            // A buffer does not tell an embedded item which profile is in force, in a strict read either.
            (OwnEmbedded, _) => plan[..inner].iter().any(fills_buffer),
            (_, Reader::Decoder) => false,
            // Serde itself converts numbers to floats, and does so in a strict read too.
            (Double | Single | Buffered, _) => true,
            // A time takes a whole float for an integer, which the decoder notices only if it sees the type.
            (Time | Seconds, _) => true,
            (Set, _) | (Wide, Reader::Copy) => is_apart,
            _ => false,
        }
    };
    let mut collections = (0..plan.len()).filter(|&outer| matches!(plan[outer], Map | Set));
    collections.any(|outer| (outer + 1..plan.len()).any(|inner| is_hidden(outer, inner)))
}

#[test]
fn the_laws_hold() {
    let (inner, leaves): (Vec<_>, Vec<_>) =
        KINDS.iter().copied().partition(|it| it.1.contains('_'));
    let (mut random, mut counts) = (Random(1), [0; 3]);
    for round in 0..200_000 {
        // Maps and sets come first in the list, and are chosen more often than the rest.
        let mut level = |_| match random.pick(&[0, 1, 2, 2, 2]) {
            2 => random.pick(&inner),
            index => inner[index],
        };
        let mut levels: Vec<_> = (0..round % 5).map(&mut level).collect();
        levels.push(random.pick(&leaves));
        let plan: Vec<Kind> = levels.iter().map(|it| it.0).collect();
        types::set_plan(&plan);
        let (profile, is_opaque) =
            (random.pick(&[Profile::Dcbor, Profile::Cde]), random.pick(&[false, true]));
        let options = Options::new().profile(profile).opaque_bignums(is_opaque);
        let data = random.data(&levels);
        let (case, lenient) =
            (format!("{plan:?} {options:?} {}", hex::encode(&data)), read(options, &data));

        // A buffer does not keep the spelling that an `Original` promises, so that is always an error.
        // That does not concern an embedded item, which is read strictly.
        let outer = plan.iter().take_while(|kind| !embeds(kind));
        if outer.skip_while(|kind| !fills_buffer(kind)).any(|kind| *kind == Kind::Original) {
            assert!(lenient.is_err(), "{case}");
            continue;
        }

        // It reads whatever the strict decoder reads, as the same value.
        if let Some(strict) = &read_strictly(options, &data) {
            assert_eq!(lenient.as_ref(), Ok(strict), "{case}");
            counts[0] += 1;
        }

        // No entry is lost.
        let is_lost = lenient.as_ref().is_ok_and(Node::loses_a_part);
        assert!(!is_lost || hides_a_conversion(&plan), "{case}: {lenient:?}");
        let is_repeat =
            matches!(lenient, Err(ErrorKind::DuplicateKey | ErrorKind::DuplicateElement));
        counts[1] += usize::from(is_repeat && options.validate(&data).is_ok());

        // The spelling makes no difference.
        let spelled = respell::respell_item(&data, round, profile == Profile::Dcbor, !is_opaque);
        let again = read(options, &spelled);
        // The docs of `lenient` have one exception: an `embedded` field is read strictly if it comes in chunks.
        let is_strict = plan.contains(&Kind::OwnEmbedded)
            && again.is_err()
            && read_strictly(options, &data).is_none();
        assert!(
            is_strict || again.as_ref().ok() == lenient.as_ref().ok(),
            "{case} as {}: {again:?}",
            hex::encode(&spelled)
        );

        // A conversion keeps the meaning, or is an error.
        // An embedded item is not converted. In a `buffered` field it may have any bignum, as in a strict read.
        let mut in_buffered = plan.iter().skip_while(|kind| **kind != Kind::Buffered);
        let is_opaque = is_opaque || in_buffered.any(embeds);
        for raw in lenient.iter().flat_map(Node::raw_values) {
            let options = options.opaque_bignums(is_opaque);
            let valid =
                [Profile::Dcbor, Profile::Cde].map(|it| options.profile(it).validate(raw).is_ok());
            assert!(valid.contains(&true) && raw.capacity() == raw.len(), "{case}");
        }
        if let (Ok(node), Ok(canonical)) = (&lenient, options.canonicalize(&data)) {
            let has_text = matches!(plan.last(), Some(Kind::Text | Kind::Raw));
            if let (Some(strict), false) = (read_strictly(options, &canonical), has_text) {
                assert_eq!(node, &strict, "{case}");
                counts[2] += usize::from(canonical != data);
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}

/// An item behind the self-describe tag is read more than once, and the error must be that of the right attempt.
#[test]
fn the_self_describe_tag_does_not_hide_the_cause_of_an_error() {
    let (inner, leaves): (Vec<_>, Vec<_>) =
        KINDS.iter().copied().partition(|it| it.1.contains('_'));
    let (mut random, mut errors) = (Random(2), 0);
    for round in 0..10_000 {
        let mut levels: Vec<_> = (0..round % 3).map(|_| random.pick(&inner)).collect();
        levels.push(random.pick(&leaves));
        let (data, profile) = (random.data(&levels), random.pick(&[Profile::Dcbor, Profile::Cde]));
        if data.starts_with(SELF_DESCRIBED) {
            continue;
        }
        let fault = |outer: &[Kind], prefix: &[u8]| {
            types::set_plan(&[outer, &Vec::from_iter(levels.iter().map(|it| it.0))].concat());
            let bytes = [prefix, &data].concat();
            let error =
                Options::new().profile(profile).lenient().from_slice::<Node>(&bytes).err()?;
            Some((error.kind(), error.offset().map(|offset| offset - prefix.len())))
        };
        let (case, plain) = (format!("{levels:?} {}", hex::encode(&data)), fault(&[], &[]));
        assert_eq!(fault(&[Kind::Tagged], SELF_DESCRIBED), plain, "{case}");
        assert_eq!(fault(&[], SELF_DESCRIBED), plain, "{case}");
        errors += usize::from(plain.is_some());
    }
    assert!(errors > 500, "{errors}");
}

/// The tag is skipped only in front of the whole input, in a `buffered` field as in any other.
#[test]
fn the_self_describe_tag_does_not_hide_the_cause_in_a_buffered_field() {
    // This is `{"v": 55799([1, 1])}`.
    let bytes = hex::decode("a16176d9d9f7820101").unwrap();
    for (tag, cause) in
        [(&[Kind::Tagged][..], "duplicate set element 1"), (&[], "invalid type: tag 55799")]
    {
        for outer in [&[Kind::Flat, Kind::Buffered][..], &[Kind::Field]] {
            types::set_plan(&[outer, tag, &[Kind::Set, Kind::Byte]].concat());
            let error = dcbor::lenient::from_slice::<Node>(&bytes).unwrap_err().to_string();
            assert!(error.contains(cause), "{tag:?}: {error}");
        }
    }
}

/// A reference has its meaning from the order of the entries, which `Value` and `RawValue` both sort.
#[test]
fn sorting_never_redirects_a_reference() {
    // These are `[{K: 28(1), 2: 28(2)}, 29(0)]`, in which only a key K of 3 makes the first shared value move.
    let (kept, redirected) = ("82a21801d81c0102d81c02d81d00", "82a203d81c0102d81c02d81d00");
    let is_single = |level: &&(Kind, &str)| level.1.matches('_').count() == 1 && !embeds(&level.0);
    let levels: Vec<_> =
        KINDS.iter().copied().filter(|it| is_single(&it)).chain([(Kind::Set, "81 _")]).collect();
    for (outer, inner) in
        levels.iter().flat_map(|outer| levels.iter().map(move |inner| (*outer, *inner)))
    {
        // A buffer does not keep the bytes that an `Original` needs.
        if fills_buffer(&outer.0) && inner.0 == Kind::Original {
            continue;
        }
        for (leaf, profile) in
            [(Kind::Any, Profile::Dcbor), (Kind::Any, Profile::Cde), (Kind::Raw, Profile::Cde)]
        {
            types::set_plan(&[outer.0, inner.0, leaf]);
            let is_read = |item| {
                let data = Random(0).data(&[outer, inner, (leaf, item)]);
                read(Options::new().profile(profile), &data).is_ok()
            };
            assert_eq!(
                (is_read(kept), is_read(redirected)),
                (true, false),
                "{outer:?} {inner:?} {leaf:?}"
            );
        }
    }
}
