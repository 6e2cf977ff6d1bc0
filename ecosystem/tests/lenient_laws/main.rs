//! The four laws of lenient reading, on generated types and data, under both profiles, with and without
//! `opaque_bignums`, from slices and from readers.

#[path = "../../../tests/common/respell.rs"]
#[allow(dead_code, reason = "this test uses its own share")]
mod respell;
mod types;

use dcbor::{ErrorKind, Options, Profile};
use types::{KINDS, Kind, Node};

const SELF_DESCRIBED: &[u8] = b"\xd9\xd9\xf7";

struct Random(u64);

impl Random {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        choices[(self.0 >> 33) as usize % choices.len()]
    }

    /// Makes data for `plan`. A leaf is one of several items that a conversion can make equal.
    fn data(&mut self, plan: &[(Kind, &str)]) -> Vec<u8> {
        let words: Vec<_> = plan[0].1.split(' ').collect();
        if plan.len() == 1 {
            return hex::decode(self.pick(&words)).unwrap();
        }
        let part = |word: &&str| match *word {
            "<" | ">" => Vec::new(),
            "_" => self.data(&plan[1..]),
            digits => hex::decode(digits).unwrap(),
        };
        let bytes: Vec<u8> = words.iter().flat_map(part).collect();
        if words[0] == "<" {
            dcbor::to_vec(dcbor::bytes::Bytes::new(&bytes)).unwrap()
        } else {
            bytes
        }
    }
}

fn read(options: Options, bytes: &[u8]) -> Result<Node, ErrorKind> {
    let from_slice = options.lenient().from_slice(bytes).map_err(|error| error.kind());
    assert_eq!(options.lenient().from_reader(bytes).map_err(|error| error.kind()), from_slice);
    from_slice
}

/// Whether serde's buffer comes before the last level. It keeps neither the options nor the types, and
/// `dcbor::lenient` lists what follows from that.
fn is_buffered(plan: &[Kind]) -> bool {
    plan.iter().any(|kind| matches!(kind, Kind::Flat | Kind::Untagged | Kind::IntEnum))
}

/// Whether this is the case that `dcbor::lenient` documents. Serde's buffer has the data of a key or a set
/// element before any type sees it, so a conversion that the type makes afterwards is not noticed.
fn is_listed_loss(plan: &[Kind]) -> bool {
    use Kind::*;
    let after =
        |is_wanted: fn(&Kind) -> bool| plan.iter().position(is_wanted).unwrap_or(plan.len());
    let start = after(|kind| is_buffered(&[*kind])).max(after(|kind| matches!(kind, Map | Set)));
    plan.iter()
        .skip(start + 1)
        .any(|kind| matches!(kind, Set | Buffered | Double | Single | Wide | Unit))
}

#[test]
fn the_laws_hold() {
    let (inner, leaves): (Vec<_>, Vec<_>) =
        KINDS.iter().copied().partition(|it| it.1.contains('_'));
    let (mut random, mut counts) = (Random(1), [0; 3]);
    for round in 0..60_000 {
        // Maps and sets come first in the list, and are chosen more often than the rest.
        let mut level = |_| match random.pick(&[0, 1, 2, 2, 2]) {
            2 => random.pick(&inner),
            index => inner[index],
        };
        let mut levels: Vec<_> = (0..round % 4).map(&mut level).collect();
        levels.push(random.pick(&leaves));
        let plan: Vec<Kind> = levels.iter().map(|it| it.0).collect();
        types::set_plan(&plan);
        let (profile, is_opaque) =
            (random.pick(&[Profile::Dcbor, Profile::Cde]), random.pick(&[false, true]));
        let options = Options::new().profile(profile).opaque_bignums(is_opaque);
        let data = random.data(&levels);
        let is_described = data.starts_with(SELF_DESCRIBED);
        // A type that takes any item is documented not to get this tag in front of the outermost one.
        if is_described
            && plan.iter().find(|kind| **kind != Kind::Buffered) == Some(&Kind::Untagged)
        {
            continue;
        }
        let (case, lenient) =
            (format!("{plan:?} {options:?} {}", hex::encode(&data)), read(options, &data));

        // It reads whatever the strict decoder reads, as the same value.
        let strict = options.from_slice::<Node>(&data);
        if let Ok(strict) = &strict {
            assert_eq!(lenient.as_ref(), Ok(strict), "{case}");
            counts[0] += 1;
        }

        // No entry is lost.
        let is_lost = lenient.as_ref().is_ok_and(Node::loses_a_part);
        assert!(!is_lost || is_listed_loss(&plan), "{case}: {lenient:?}");
        let is_repeat =
            matches!(lenient, Err(ErrorKind::DuplicateKey | ErrorKind::DuplicateElement));
        counts[1] += usize::from(is_repeat && options.validate(&data).is_ok());

        // The spelling makes no difference.
        let spelled = respell::respell_item(&data, round, profile == Profile::Dcbor, !is_opaque);
        let again = read(options, &spelled);
        assert_eq!(
            again.as_ref().ok(),
            lenient.as_ref().ok(),
            "{case} as {}",
            hex::encode(&spelled)
        );

        // A conversion keeps the meaning, or is an error.
        for raw in lenient.iter().flat_map(Node::raw_values) {
            let options = options.opaque_bignums(is_opaque || is_buffered(&plan));
            let valid =
                [Profile::Dcbor, Profile::Cde].map(|it| options.profile(it).validate(raw).is_ok());
            assert!(valid.contains(&true) && raw.capacity() == raw.len(), "{case}");
        }
        if let (Ok(node), Ok(canonical)) = (&lenient, options.canonicalize(&data)) {
            let has_text = matches!(plan.last(), Some(Kind::Text | Kind::Raw));
            if let (Ok(strict), false) = (options.from_slice::<Node>(&canonical), has_text) {
                assert_eq!(node, &strict, "{case}");
                counts[2] += usize::from(canonical != data);
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}
