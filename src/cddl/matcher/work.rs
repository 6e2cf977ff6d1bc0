//! The limits that keep a hostile schema or hostile data from taking the time, memory or stack.

use std::collections::BTreeMap;

use super::miss::Miss;
use crate::error::{Error, ErrorKind, Result};

/// How many steps are allowed for any data, and how many more for each of its bytes.
const STEPS: (usize, usize) = (1 << 23, 512);

/// How many steps are taken before outcomes are remembered, for any data and for each of its bytes. Most data needs no
/// more.
const FORGETFUL_STEPS: (usize, usize) = (512, 8);

/// How many outcomes are remembered, for any data and for each of its bytes.
const ROOM: (usize, usize) = (1 << 18, 4);

/// How many types and groups may be matched inside one another, in any case and for each level of the depth limit.
const NESTING: (usize, usize) = (256, 3);

const HOLDING_STEPS: usize = 32;

/// How many strings may be decoded inside one another, each into a buffer of its own.
const MAX_BUFFERS: usize = 8;

pub(super) struct Work {
    steps: u64,
    max_steps: u64,
    forgetful_steps: u64,
    room: usize,
    nesting_left: usize,
    buffers: usize,
    /// Why the run was given up. Every step fails from then on, and the outcome means nothing.
    stop: Option<Error>,
}

impl Work {
    pub(super) fn new(size: usize, max_depth: usize) -> Self {
        let scale = |(base, each): (usize, usize), count: usize| {
            count.saturating_mul(each).saturating_add(base)
        };
        Self {
            steps: 0,
            max_steps: scale(STEPS, size) as u64,
            forgetful_steps: scale(FORGETFUL_STEPS, size) as u64,
            room: scale(ROOM, size),
            nesting_left: scale(NESTING, max_depth),
            buffers: 0,
            stop: None,
        }
    }

    pub(super) fn finish(self) -> Result<()> {
        self.stop.map_or(Ok(()), Err)
    }

    #[cold]
    pub(super) fn give_up(&mut self, error: impl FnOnce() -> Error) -> Miss {
        self.stop.get_or_insert_with(error);
        self.max_steps = 0;
        Miss::default()
    }

    /// Counts steps that the next `spend` answers for.
    pub(super) fn count(&mut self, steps: usize) {
        self.steps += steps as u64;
    }

    /// Counts the work of passing over so many bytes.
    pub(super) fn pass(&mut self, bytes: usize) {
        self.count(bytes / 8);
    }

    pub(super) fn spend(&mut self, steps: usize, at: usize) -> Result<(), Miss> {
        self.count(steps);
        if self.steps >= self.max_steps {
            return Err(self.give_up(|| Error::at(ErrorKind::WorkLimit, at)));
        }
        Ok(())
    }

    /// Counts holding a few words of memory, at a price that keeps those in proportion to the data.
    pub(super) fn hold(&mut self, at: usize) -> Result<(), Miss> {
        self.forgetful_steps = self.forgetful_steps.saturating_add(HOLDING_STEPS as u64);
        self.spend(HOLDING_STEPS, at)
    }

    /// Whether enough steps are left for a search that may be given up.
    pub(super) fn can_spare(&self) -> bool {
        self.steps < self.max_steps / 2
    }

    pub(super) fn remembers(&self) -> bool {
        self.steps > self.forgetful_steps
    }

    pub(super) fn descend(&mut self, at: usize) -> Result<(), Miss> {
        match self.nesting_left.checked_sub(1) {
            Some(left) => self.nesting_left = left,
            None => {
                return Err(self.too_deep("the types and groups being matched nest too deep", at));
            }
        }
        Ok(())
    }

    pub(super) fn ascend(&mut self) {
        self.nesting_left += 1;
    }

    /// Runs `inner` on a buffer that was decoded from the string at `at`.
    pub(super) fn in_buffer<T>(
        &mut self,
        at: usize,
        inner: impl FnOnce(&mut Self) -> T,
    ) -> Result<T, Miss> {
        self.spend(1, at)?;
        if self.buffers == MAX_BUFFERS {
            return Err(self.too_deep("encoded or chunked strings nest too deep", at));
        }
        self.buffers += 1;
        let result = inner(self);
        self.buffers -= 1;
        self.stop = self.stop.take().map(|error| error.without_offset().or_at(at));
        Ok(result)
    }

    fn too_deep(&mut self, message: &str, at: usize) -> Miss {
        self.give_up(|| Error::new(ErrorKind::DepthLimit, message).or_at(at))
    }
}

/// Outcomes that are remembered, so that no choice takes exponential time.
#[expect(clippy::box_collection, reason = "an empty map takes long to drop, and most are empty")]
pub(super) struct Memo<K, V>(Option<Box<BTreeMap<K, V>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: Ord, V: Clone> Memo<K, V> {
    pub(super) fn get(&self, key: &K) -> Option<&V> {
        self.0.as_ref()?.get(key)
    }

    pub(super) fn insert(&mut self, work: &mut Work, key: K, outcome: &V) {
        if work.remembers() && work.room > 0 {
            work.room -= 1;
            self.0.get_or_insert_default().insert(key, outcome.clone());
        }
    }
}
