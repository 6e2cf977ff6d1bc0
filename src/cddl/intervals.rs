//! Sets of integers: values, sizes, bit numbers and tag numbers.

use core::ops::RangeInclusive;

/// Inclusive bounds, in ascending order and with a gap after each.
#[derive(Clone, Debug, Default)]
pub(super) struct Intervals(Vec<(i128, i128)>);

impl Intervals {
    pub(super) fn new(range: RangeInclusive<i128>) -> Self {
        Self::from_iter([range.into_inner()])
    }

    /// Every argument that a head can have.
    pub(super) fn unsigned() -> Self {
        Self::new(0..=u64::MAX.into())
    }

    pub(super) fn bounds(&self) -> impl ExactSizeIterator<Item = (i128, i128)> {
        self.0.iter().copied()
    }

    pub(super) fn greatest(&self) -> Option<i128> {
        self.0.last().map(|&(_, high)| high)
    }

    pub(super) fn contains(&self, value: impl Into<i128>) -> bool {
        let value = value.into();
        match self.0[..] {
            [(low, high)] => low <= value && value <= high,
            _ => self.covers(value, value) == Some(true),
        }
    }

    /// Whether the set has all from `low` to `high` or none. If it has some, there is no answer.
    pub(super) fn covers(&self, low: i128, high: i128) -> Option<bool> {
        match self.0.get(self.0.partition_point(|&(_, last)| last < low)) {
            Some(&(first, last)) if first <= low && high <= last => Some(true),
            Some(&(first, _)) if first <= high => None,
            _ => Some(false),
        }
    }

    pub(super) fn complement(&self) -> Self {
        let lows = self.bounds().map(|(_, high)| high.checked_add(1));
        let highs = self.bounds().map(|(low, _)| low.checked_sub(1));
        let gaps = [Some(i128::MIN)].into_iter().chain(lows).zip(highs.chain([Some(i128::MAX)]));
        gaps.filter_map(|(low, high)| low.zip(high)).collect()
    }

    pub(super) fn intersection(&self, other: &Self) -> Self {
        self.complement().bounds().chain(other.complement().bounds()).collect::<Self>().complement()
    }
}

/// The union of any intervals.
impl FromIterator<(i128, i128)> for Intervals {
    fn from_iter<I: IntoIterator<Item = (i128, i128)>>(bounds: I) -> Self {
        let mut bounds: Vec<_> = bounds.into_iter().filter(|(low, high)| low <= high).collect();
        bounds.sort_unstable();
        bounds.dedup_by(|next, last| {
            let touches = next.0 <= last.1.saturating_add(1);
            if touches {
                last.1 = last.1.max(next.1);
            }
            touches
        });
        Self(bounds)
    }
}
