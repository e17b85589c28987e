//! Takes the measurements, and prints each as a line: its name, its value, and the answer that the measured work gave.
//! All contestants must give the same answers.

use std::time::Instant;

use crate::allocator::live_bytes;

/// Records a value that the caller measured.
pub fn record(metric: &str, value: f64, answer: u64) {
    println!("{metric} {value} {answer}");
}

/// Records the nanoseconds for each of the `count` operations in `work`, unless it has no answer.
pub fn time(metric: &str, count: usize, work: impl FnOnce() -> Option<u64>) {
    let start = Instant::now();
    if let Some(answer) = std::hint::black_box(work()) {
        record(metric, start.elapsed().as_nanos() as f64 / count as f64, answer);
    }
}

/// Records the bytes that `make` leaves allocated for each of `count` items.
pub fn weigh<T>(count: usize, make: impl FnOnce() -> T) -> T {
    let before = live_bytes();
    let made = make();
    record("bytes", (live_bytes() as f64 - before as f64) / count as f64, 0);
    made
}
