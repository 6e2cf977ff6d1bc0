//! Timing jobs in turns, so that noise and drift hit them all alike.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::time::{Duration, Instant};

pub type Job<'a> = Box<dyn Fn() + 'a>;

/// How long a job runs in one turn, at least.
const TURN: Duration = Duration::from_millis(4);

/// The seconds per call of each job: the median over `rounds` turns for the first, and for the others
/// that times the median of their ratios to it, turn by turn.
pub fn interleaved<const N: usize>(jobs: [Option<Job<'_>>; N], rounds: usize) -> [Option<f64>; N] {
    let calls = jobs.each_ref().map(|job| {
        let Some(job) = job else { return 0 };
        let start = Instant::now();
        std::iter::repeat_with(job).take_while(|()| start.elapsed() < TURN).count() + 1
    });
    let mut samples = [(); N].map(|()| Vec::new());
    let mut order: [usize; N] = std::array::from_fn(|index| index);
    for round in 0..rounds {
        // A new order for each round, so that no job always inherits the same one's heap.
        order.sort_by_key(|&index| {
            BuildHasherDefault::<DefaultHasher>::new().hash_one((round, index))
        });
        for index in order {
            let Some(job) = &jobs[index] else { continue };
            // One call is not timed, as it finds the caches and the heap as another job left them.
            job();
            let start = Instant::now();
            (0..calls[index]).for_each(|_| job());
            samples[index].push(start.elapsed().as_secs_f64() / calls[index] as f64);
        }
    }
    let first = median(samples[0].iter().copied());
    samples.each_ref().map(|times| {
        Some(first? * median(times.iter().zip(&samples[0]).map(|(time, first)| time / first))?)
    })
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

pub fn show(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{:.0} ns", seconds * 1e9),
        ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        _ => format!("{:.2} ms", seconds * 1e3),
    }
}
