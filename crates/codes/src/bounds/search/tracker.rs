//! What the threads of a search share: the bounds, the lightest word, and the work done.

use std::ops::{ControlFlow, RangeInclusive};
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

use rayon::iter::{ParallelBridge, ParallelIterator};

use crate::CodeError;

/// A thread reports after this many operations: a few milliseconds.
const REPORT_WORK: u64 = 1 << 26;

/// Less work than this is not worth waking the other threads.
const PARALLEL_WORK: f64 = (1 << 22) as f64;

pub(super) type Hook<'a> = &'a (dyn Fn(&Progress) -> ControlFlow<()> + Sync);

/// How far a [`DistanceSearch`](crate::DistanceSearch) has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    lower: usize,
    upper: usize,
    fraction: f64,
}

impl Progress {
    /// The minimum distance is at least this.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// The minimum distance is at most this.
    pub fn upper(&self) -> usize {
        self.upper
    }

    /// The share of the estimated work that is done, from 0 to 1. It leaps when a lighter word
    /// shortens the search.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }
}

pub(super) struct Tracker<'a> {
    length: usize,
    dimension: usize,
    pub(super) limit: f64,
    hook: Option<Hook<'a>>,
    known_upper: usize,
    lower: AtomicUsize,
    upper: AtomicUsize,
    /// Positions that hold a word of weight `upper`, once one was seen.
    support: Mutex<Vec<usize>>,
    spent: AtomicU64,
    expected: AtomicU64,
    cancelled: AtomicBool,
}

impl<'a> Tracker<'a> {
    pub(super) fn new(
        length: usize,
        dimension: usize,
        bounds: RangeInclusive<usize>,
        limit: f64,
        hook: Option<Hook<'a>>,
    ) -> Self {
        Self {
            length,
            dimension,
            limit,
            hook,
            known_upper: *bounds.end(),
            lower: (*bounds.start()).into(),
            upper: (*bounds.end()).into(),
            support: Mutex::default(),
            spent: 0.into(),
            expected: u64::MAX.into(),
            cancelled: false.into(),
        }
    }

    /// Makes the search go on until it has seen a word of least weight.
    pub(super) fn require_word(&self) {
        self.upper.fetch_add(1, Relaxed);
    }

    pub(super) fn lower(&self) -> usize {
        self.lower.load(Relaxed)
    }

    pub(super) fn upper(&self) -> usize {
        self.upper.load(Relaxed)
    }

    pub(super) fn support(&self) -> Vec<usize> {
        self.support.lock().expect("no thread panicked").clone()
    }

    /// Every word that is lighter than `bound` has been seen, or one as light.
    pub(super) fn prove(&self, bound: usize) {
        self.lower.fetch_max(bound.min(self.upper()), Relaxed);
    }

    /// Some nonzero word of at most this weight vanishes outside `support`.
    pub(super) fn found(&self, weight: usize, support: Vec<usize>) {
        let mut lightest = self.support.lock().expect("no thread panicked");
        if self.upper.fetch_min(weight, Relaxed) > weight {
            *lightest = support;
        }
    }

    pub(super) fn is_settled(&self) -> bool {
        self.lower() >= self.upper()
    }

    pub(super) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub(super) fn should_stop(&self) -> bool {
        self.is_settled() || self.is_cancelled()
    }

    pub(super) fn spent(&self) -> f64 {
        self.spent.load(Relaxed) as f64
    }

    pub(super) fn expect(&self, remaining: f64) {
        self.expected.store((self.spent() + remaining) as u64, Relaxed);
    }

    pub(super) fn spend(&self, work: u64) {
        let before = self.spent.fetch_add(work, Relaxed);
        if let Some(hook) = self.hook
            && before / REPORT_WORK != before.saturating_add(work) / REPORT_WORK
        {
            let (lower, upper) = self.bounds();
            let fraction = (self.spent() / self.expected.load(Relaxed) as f64).min(1.0);
            if hook(&Progress { lower, upper, fraction }).is_break() {
                self.cancelled.store(true, Relaxed);
            }
        }
    }

    pub(super) fn check_cancelled(&self) -> Result<(), CodeError> {
        let (lower, upper) = self.bounds();
        if self.is_cancelled() { Err(CodeError::Cancelled { lower, upper }) } else { Ok(()) }
    }

    pub(super) fn too_long(&self, goal: &'static str, work_log2: f64) -> CodeError {
        let (lower, upper) = self.bounds();
        CodeError::SearchTooLong {
            goal,
            length: self.length,
            dimension: self.dimension,
            lower,
            upper,
            work_log2: work_log2.ceil() as u32,
            limit_log2: self.limit.log2() as u32,
        }
    }

    fn bounds(&self) -> (usize, usize) {
        (self.lower(), self.upper().min(self.known_upper))
    }
}

/// One thread's work since it last told the tracker.
pub(super) struct Meter<'a> {
    pub(super) tracker: &'a Tracker<'a>,
    pending: u64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(tracker: &'a Tracker<'a>) -> Self {
        Self { tracker, pending: 0 }
    }

    #[inline]
    pub(super) fn spend(&mut self, work: u64) {
        self.pending += work;
        if self.pending >= REPORT_WORK {
            self.tracker.spend(std::mem::take(&mut self.pending));
        }
    }
}

impl Drop for Meter<'_> {
    fn drop(&mut self) {
        self.tracker.spend(self.pending);
    }
}

/// Runs the tasks `0..count`, which take `work` together, and starts them in order.
pub(super) fn run_tasks(count: u64, work: f64, task: &(dyn Fn(u64) -> ControlFlow<()> + Sync)) {
    let _ = if work < PARALLEL_WORK {
        (0..count).try_for_each(task)
    } else {
        (0..count).par_bridge().try_for_each(task)
    };
}

/// Whether a task's successors are still needed.
pub(super) fn unless(stop: bool) -> ControlFlow<()> {
    if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
