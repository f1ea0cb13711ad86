//! CPU time, measured as `peers/timing.h` does for the peers.

use std::hint::black_box;

use cpu_time::ProcessTime;

const BATCHES: usize = 5;
const BATCH_SECONDS: f64 = 0.02;

/// The result of one call, and its seconds.
pub(crate) fn once<T>(call: impl FnOnce() -> T) -> (T, f64) {
    let start = ProcessTime::now();
    let result = call();
    (result, start.elapsed().as_secs_f64())
}

/// The seconds of one call in the fastest batch. Each call is given its number.
pub(crate) fn best<T>(mut call: impl FnMut(usize) -> T) -> f64 {
    let mut turn = 0;
    let batch = |_| {
        let (start, first) = (ProcessTime::now(), turn);
        loop {
            let as_many_again = turn - first + 1;
            for _ in 0..as_many_again {
                black_box(call(black_box(turn)));
                turn += 1;
            }
            let elapsed = start.elapsed().as_secs_f64();
            if elapsed >= BATCH_SECONDS {
                return elapsed / (turn - first) as f64;
            }
        }
    };
    (0..BATCHES).map(batch).fold(f64::INFINITY, f64::min)
}
