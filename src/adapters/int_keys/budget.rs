//! A limit on the work of `IntEnum`s with untagged variants that are inside one another.
//!
//! Each such enum reads its item several times, and so the work grows exponentially with the nesting. Serde's
//! buffer lies between two levels and carries no state. So the levels share their budget through a variable of
//! the thread. Without `std`, all threads share one variable.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::bridge::recording::Recording;

/// The value of the variable while no such enum is being read. Zero means that the budget is spent.
const IDLE: usize = usize::MAX;

/// How many items any value may read, which is enough for seven levels that each read their item three times.
const BASE: usize = 1 << 15;

/// How often each item may be read beyond that. One enum reads its item up to 33 times.
const READS_PER_ITEM: usize = 64;

#[cfg(feature = "std")]
std::thread_local!(static LEFT: AtomicUsize = const { AtomicUsize::new(IDLE) });
#[cfg(not(feature = "std"))]
static LEFT: AtomicUsize = AtomicUsize::new(IDLE);

/// Lets `access` use the variable that holds what is left of the budget.
fn variable<R>(access: impl FnOnce(&AtomicUsize) -> R) -> R {
    #[cfg(feature = "std")]
    return LEFT.with(access);
    #[cfg(not(feature = "std"))]
    access(&LEFT)
}

/// One level's share in the budget. The outermost level opens the budget, and closes it when it is dropped.
pub(super) struct Budget {
    is_outermost: bool,
}

impl Budget {
    /// Charges the size of `item` to the budget, or opens a budget for `item` if there is none.
    pub(super) fn charge(item: &Recording<'_>) -> Self {
        let (left, (size, nested_size)) = (variable(|it| it.load(Relaxed)), sizes(item));
        let allowed = BASE.saturating_add(size.saturating_mul(READS_PER_ITEM));
        let rest = match left {
            // Enums that read their inner enums only once need no more than `nested_size`.
            IDLE => allowed.saturating_add(nested_size.saturating_mul(2)).min(IDLE - 1),
            _ => left.saturating_sub(size),
        };
        variable(|it| it.store(rest, Relaxed));
        Self { is_outermost: left == IDLE }
    }

    pub(super) fn is_spent(&self) -> bool {
        variable(|it| it.load(Relaxed)) == 0
    }
}

impl Drop for Budget {
    fn drop(&mut self) {
        if self.is_outermost {
            variable(|it| it.store(IDLE, Relaxed));
        }
    }
}

/// Returns the number of items in `item`, and the sum of that number over all those items.
fn sizes(item: &Recording<'_>) -> (usize, usize) {
    let add =
        |sum: (usize, usize), part: (usize, usize)| (sum.0 + part.0, sum.1.saturating_add(part.1));
    let (size, nested_size) = item.parts().map(sizes).fold((1, 0), add);
    (size, nested_size.saturating_add(size))
}
