//! Other spellings of a deterministic item, made with no code of the crate.

/// The same data as `bytes` in a spelling that `seed` chooses. Under dCBOR an integer may become a float,
/// and null may become `undefined`.
pub fn respell(bytes: &[u8], seed: u64, is_dcbor: bool) -> Vec<u8> {
    let tag: &[u8] = if seed % 4 == 3 { b"\xd9\xd9\xf7" } else { b"" };
    [tag, &respell_item(bytes, seed, is_dcbor, true)].concat()
}

/// Works like `respell`, but never puts the self-describe tag in front. Unless `has_bignums` is set, tags 2 and 3
/// are tags like any other.
pub fn respell_item(mut bytes: &[u8], seed: u64, is_dcbor: bool, has_bignums: bool) -> Vec<u8> {
    Speller { state: seed, is_dcbor, has_bignums }.item(&mut bytes)
}

struct Speller {
    state: u64,
    is_dcbor: bool,
    has_bignums: bool,
}

impl Speller {
    fn choose(&mut self, choices: u64) -> u64 {
        self.state = self.state.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (self.state >> 33) % choices
    }

    fn head(&mut self, major: u8, argument: u64) -> Vec<u8> {
        let least = [24, 1 << 8, 1 << 16, 1 << 32].iter().filter(|&&it| argument >= it).count();
        match least.max(self.choose(5) as usize) {
            0 => vec![major << 5 | argument as u8],
            class => {
                let digits = &argument.to_be_bytes()[8 - (1 << (class - 1))..];
                [&[major << 5 | (23 + class as u8)], digits].concat()
            }
        }
    }

    fn compound(&mut self, major: u8, len: u64, content: Vec<u8>) -> Vec<u8> {
        match self.choose(2) {
            0 => [self.head(major, len), content].concat(),
            _ => [vec![major << 5 | 31], content, vec![0xff]].concat(),
        }
    }

    fn string(&mut self, major: u8, content: &[u8]) -> Vec<u8> {
        let mut chunk = |chunk: &[u8]| [&self.head(major, chunk.len() as u64), chunk].concat();
        let cut = (content.len() / 2..content.len()).find(|&at| content[at] & 0xc0 != 0x80);
        let (first, second) = content.split_at(cut.unwrap_or(0));
        let chunks = [vec![major << 5 | 31], chunk(first), chunk(second), vec![0xff]].concat();
        let whole = chunk(content);
        if self.choose(3) == 0 { chunks } else { whole }
    }

    fn item(&mut self, rest: &mut &[u8]) -> Vec<u8> {
        let (major, info) = (rest[0] >> 5, rest[0] & 31);
        let head = rest.split_off(..if info < 24 { 1 } else { 1 + (1 << (info - 24)) }).unwrap();
        let wide = head[1..].iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
        let argument = if info < 24 { info.into() } else { wide };
        match (major, self.choose(4)) {
            (0 | 1, 0) if self.has_bignums => {
                [self.head(6, 2 + u64::from(major)), self.string(2, &argument.to_be_bytes())]
                    .concat()
            }
            (0 | 1, 1) if self.is_dcbor && argument < 1 << 52 => {
                let value = if major == 0 { argument as f64 } else { -1.0 - argument as f64 };
                [&[0xfb], &value.to_be_bytes()[..]].concat()
            }
            (0 | 1, _) => self.head(major, argument),
            (2 | 3, _) => self.string(major, rest.split_off(..argument as usize).unwrap()),
            (4, _) => {
                let elements = (0..argument).flat_map(|_| self.item(rest)).collect();
                self.compound(major, argument, elements)
            }
            (5, _) => {
                let entry = |_| [self.item(rest), self.item(rest)].concat();
                let mut entries: Vec<_> = (0..argument).map(entry).collect();
                entries.sort_by_cached_key(|_| self.choose(100));
                self.compound(major, argument, entries.concat())
            }
            (6, _) if self.has_bignums && matches!(argument, 2 | 3) && rest[0] >> 5 == 2 => {
                let is_short = rest[0] < 0x58;
                let len = if is_short { rest[0] - 0x40 } else { rest[1] };
                *rest = &rest[2 - usize::from(is_short)..];
                let digits = [&[0], rest.split_off(..usize::from(len)).unwrap()].concat();
                [self.head(6, argument), self.string(2, &digits)].concat()
            }
            (6, _) => [self.head(6, argument), self.item(rest)].concat(),
            (_, 0) if self.is_dcbor && head == [0xf6] => vec![0xf7],
            (_, 0) if self.is_dcbor && head == [0xf9, 0x7e, 0] => vec![0xfa, 0xff, 0xc0, 0, 1],
            (_, 0) if info == 26 && !f32::from_bits(wide as u32).is_nan() => {
                [&[0xfb], &f64::from(f32::from_bits(wide as u32)).to_be_bytes()[..]].concat()
            }
            _ => head.to_vec(),
        }
    }
}
