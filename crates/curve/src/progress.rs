//! Reports from long jobs, for a progress bar.

use std::cell::RefCell;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// The most reports of one task, beside its first and last.
const REPORTS: u64 = 4096;

type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

thread_local! {
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
}

/// How far a [`Task`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as `finding points`.
    pub task: &'static str,
    /// The steps so far. It is 0 in the first report and `total` in the last.
    pub done: u64,
    /// The steps in all.
    pub total: u64,
}

/// Runs `job`, and tells `observer` of the progress of every [`Task`] that it starts on this thread.
///
/// Short tasks report too, so a display should wait a moment before it appears.
///
/// ```
/// use std::sync::mpsc;
///
/// use agcodes_curve::{Curve, watch_progress};
/// use agcodes_field::Field8;
///
/// let curve = Curve::klein(&Field8::new(8)?)?;
/// let (sender, reports) = mpsc::channel();
/// watch_progress(move |progress| sender.send(progress).unwrap(), || curve.rational_places())?;
/// assert_eq!(reports.iter().last().map(|last| (last.done, last.total)), Some((8, 8)));
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
pub fn watch_progress<T>(
    observer: impl Fn(Progress) + Send + Sync + 'static,
    job: impl FnOnce() -> T,
) -> T {
    struct Restore(Option<Observer>);
    impl Drop for Restore {
        fn drop(&mut self) {
            OBSERVER.set(self.0.take());
        }
    }
    let _outer = Restore(OBSERVER.replace(Some(Arc::new(observer))));
    job()
}

/// A long job that reports to [`watch_progress`]. Threads may share it, and dropping it ends it.
pub struct Task {
    observer: Option<Observer>,
    name: &'static str,
    total: u64,
    done: AtomicU64,
}

impl Task {
    /// Starts a task of `total` steps.
    pub fn new(name: &'static str, total: u64) -> Self {
        let observer = OBSERVER.with_borrow(Clone::clone);
        let task = Self { observer, name, total, done: AtomicU64::new(0) };
        task.report(0);
        task
    }

    /// Counts `steps` more as done.
    pub fn advance(&self, steps: u64) {
        if self.observer.is_some() {
            let before = self.done.fetch_add(steps, Ordering::Relaxed);
            let (after, interval) = (before.saturating_add(steps), self.total / REPORTS + 1);
            if after < self.total && after / interval > before / interval {
                self.report(after);
            }
        }
    }

    fn report(&self, done: u64) {
        if let Some(observer) = &self.observer {
            observer(Progress { task: self.name, done, total: self.total });
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.report(self.total);
    }
}

impl fmt::Debug for Task {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {:?} of {}", self.name, self.done, self.total)
    }
}
