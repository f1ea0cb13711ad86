//! A progress bar for jobs that turn out to be long. It draws itself on a terminal only.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// A job that ends sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const STEPS: f64 = 1000.0;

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
                ProgressBar::new(STEPS as u64).with_style(style.expect("the template is valid"))
            });
            bar.set_message(task.to_owned());
            bar.set_position((fraction * STEPS) as u64);
        }
    }
}
