//! Signs of progress for jobs that turn out to be long. They are drawn on a terminal only.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

/// A job that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const STEPS: f64 = 1000.0;

static SCREEN: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Runs `work`, whose length is not known, and shows how long it has taken.
pub(crate) fn with_clock<T>(task: &'static str, work: impl FnOnce() -> T) -> T {
    if SCREEN.is_hidden() {
        return work();
    }
    let (running, end) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let (start, mut clock) = (Instant::now(), None);
            while end.recv_timeout(2 * PATIENCE) == Err(RecvTimeoutError::Timeout) {
                let clock =
                    clock.get_or_insert_with(|| SCREEN.insert(0, ProgressBar::new_spinner()));
                clock.set_message(format!("{task}, {} s", start.elapsed().as_secs()));
            }
        });
        let _running = running;
        work()
    })
}

pub(crate) struct PatientBar(Mutex<State>);

struct State {
    start: Instant,
    bar: Option<ProgressBar>,
}

impl PatientBar {
    pub(crate) fn new() -> Self {
        Self(Mutex::new(State { start: Instant::now(), bar: None }))
    }

    /// Shows that `fraction` of `task` is done. The bar goes when all of it is.
    pub(crate) fn show(&self, task: &str, fraction: f64) {
        let state = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if fraction >= 1.0 {
            state.bar = None;
        } else if state.start.elapsed() >= PATIENCE {
            let bar = state.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{msg} {wide_bar} {eta} left");
                SCREEN.add(
                    ProgressBar::new(STEPS as u64)
                        .with_style(style.expect("the template is valid")),
                )
            });
            bar.set_message(task.to_owned());
            bar.set_position((fraction * STEPS) as u64);
        }
    }
}
