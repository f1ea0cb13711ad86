//! How a call leaves Python: with errors and panics as exceptions, without the GIL, and on another
//! thread if it may take so long that Ctrl-C must work meanwhile.

use std::any::Any;
use std::cell::RefCell;
use std::fs::File;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use agcodes::curve::watch_progress;
use agcodes::simulate::SimulationError;
use agcodes_dynamic::erased::AnyError;
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How often a waiting caller looks for signals and reports progress.
const TICK: Duration = Duration::from_millis(50);

/// A call that is expected to take less stays on the caller's thread.
const SHORT_NANOSECONDS: u64 = 20_000_000;

/// The stack of a worker, which is that of a main thread.
const STACK_BYTES: usize = 8 << 20;

type Task = Box<dyn FnOnce() + Send>;

/// The forks that lie between the import and this process. No other thread survives one.
static FORKS: AtomicU64 = AtomicU64::new(0);

thread_local! {
    /// The idle worker of this thread, which keeps its working memory from call to call.
    static WORKER: RefCell<Option<(u64, Sender<Task>)>> = const { RefCell::new(None) };
    /// What replaces rayon's global pool after a fork.
    static POOL: RefCell<Option<(u64, Rc<ThreadPool>)>> = const { RefCell::new(None) };
}

#[pyfunction]
pub(crate) fn after_fork() {
    FORKS.fetch_add(1, Relaxed);
}

/// The exception for an error, with the command's message.
pub(crate) fn exception(error: impl Into<AnyError>) -> PyErr {
    match error.into() {
        AnyError::Simulation(SimulationError::Io { path, error, .. }) => os_error(&path, &error),
        error => PyValueError::new_err(error.to_string()),
    }
}

/// Python picks the subclass, such as `FileNotFoundError`, from the number.
fn os_error(path: &Path, error: &io::Error) -> PyErr {
    PyOSError::new_err((error.raw_os_error(), error.to_string(), path.as_os_str().to_owned()))
}

pub(crate) fn open(path: &Path) -> PyResult<File> {
    File::open(path).map_err(|error| os_error(path, &error))
}

fn internal(panic: &(dyn Any + Send)) -> PyErr {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let message = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
    PyRuntimeError::new_err(format!("a fault in agcodes: {message}"))
}

/// Runs a job that is too short to be worth releasing the GIL for.
pub(crate) fn quick<T>(job: impl FnOnce() -> Result<T, AnyError>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(job)).map_err(|panic| internal(&*panic))?.map_err(exception)
}

/// Runs a job of bounded cost on this thread, without the GIL.
pub(crate) fn short<T: Send>(
    py: Python<'_>,
    job: impl FnOnce() -> Result<T, AnyError> + Send,
) -> PyResult<T> {
    py.detach(|| quick(|| with_threads(job)))
}

/// Runs `job` where rayon has threads: after a fork, those of its global pool are gone.
fn with_threads<T: Send>(job: impl FnOnce() -> Result<T, AnyError> + Send) -> Result<T, AnyError> {
    let forks = FORKS.load(Relaxed);
    if forks == 0 || rayon::current_thread_index().is_some() {
        return job();
    }
    let pool = match POOL.take() {
        Some((own, pool)) if own == forks => pool,
        stale => {
            // Dropping it would wake threads that are not there.
            std::mem::forget(stale);
            let pool = ThreadPoolBuilder::new().build();
            Rc::new(pool.map_err(|error| AnyError::Invalid(error.to_string()))?)
        }
    };
    POOL.set(Some((forks, Rc::clone(&pool))));
    pool.install(job)
}

/// What a long job and its caller tell each other.
#[derive(Default)]
pub(crate) struct Watch {
    pub(crate) stop: AtomicBool,
    done: AtomicU64,
    total: AtomicU64,
}

impl Watch {
    pub(crate) fn report(&self, done: u64, total: u64) {
        self.total.store(total, Relaxed);
        self.done.store(done, Relaxed);
    }

    fn tell(&self, observer: Option<&Bound<'_, PyAny>>) -> PyResult<()> {
        match (observer, self.done.load(Relaxed), self.total.load(Relaxed)) {
            (Some(observer), done, total @ 1..) => observer.call1((done, total)).map(drop),
            _ => Ok(()),
        }
    }
}

/// A job on the worker thread.
pub(crate) struct Running<T> {
    watch: Arc<Watch>,
    worker: Option<Sender<Task>>,
    answer: mpsc::Receiver<PyResult<T>>,
}

impl<T: Send + 'static> Running<T> {
    pub(crate) fn start(
        py: Python<'_>,
        job: impl FnOnce(&Watch) -> Result<T, AnyError> + Send + 'static,
    ) -> PyResult<Self> {
        let (watch, (sender, answer)) = (Arc::<Watch>::default(), mpsc::channel());
        let own = Arc::clone(&watch);
        let task = move || drop(sender.send(quick(|| with_threads(|| cancellable(&own, job)))));
        // A Python decoder calls from a thread of rayon's, and the job may need that thread.
        if rayon::current_thread_index().is_some() {
            py.detach(task);
            return Ok(Self { watch, worker: None, answer });
        }
        Ok(Self { watch, worker: Some(hand_over(Box::new(task))?), answer })
    }

    /// The job's answer, or else what a signal's handler or `observer` raised, which tells the job
    /// to stop.
    pub(crate) fn wait(
        &mut self,
        py: Python<'_>,
        observer: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<PyResult<T>> {
        loop {
            let receiver = &mut self.answer;
            match py.detach(move || receiver.recv_timeout(TICK)) {
                Ok(answer) => {
                    WORKER.set(self.worker.take().map(|worker| (FORKS.load(Relaxed), worker)));
                    return Ok(self.watch.tell(observer).and(answer));
                }
                Err(RecvTimeoutError::Disconnected) => return Ok(Err(internal(&"no answer"))),
                Err(RecvTimeoutError::Timeout) => {
                    let checked = py.check_signals().and_then(|()| self.watch.tell(observer));
                    checked.inspect_err(|_| self.watch.stop.store(true, Relaxed))?;
                }
            }
        }
    }
}

/// Runs `job`, and once it is to stop, unwinds it from its next report of progress on a curve.
fn cancellable<T>(watch: &Arc<Watch>, job: impl FnOnce(&Watch) -> T) -> T {
    let own = Arc::clone(watch);
    let observer = move |progress: agcodes::curve::Progress| {
        // The last report comes from a destructor.
        if own.stop.load(Relaxed) && progress.done < progress.total && !thread::panicking() {
            resume_unwind(Box::new("stopped"));
        }
    };
    watch_progress(observer, || job(watch))
}

fn hand_over(task: Task) -> PyResult<Sender<Task>> {
    let worker = match WORKER.take() {
        Some((forks, worker)) if forks == FORKS.load(Relaxed) => worker,
        stale => {
            std::mem::forget(stale);
            let (worker, tasks) = mpsc::channel::<Task>();
            let builder = thread::Builder::new().name("agcodes".to_owned()).stack_size(STACK_BYTES);
            builder.spawn(move || tasks.into_iter().for_each(|task| task()))?;
            worker
        }
    };
    worker.send(task).map_err(|_| internal(&"the worker has ended"))?;
    Ok(worker)
}

/// Runs a job of any length. Ctrl-C returns at once, and the job ends where it next looks.
pub(crate) fn watched<T: Send + 'static>(
    py: Python<'_>,
    observer: Option<&Bound<'_, PyAny>>,
    job: impl FnOnce(&Watch) -> Result<T, AnyError> + Send + 'static,
) -> PyResult<T> {
    Running::start(py, job)?.wait(py, observer)?
}

/// Like [`watched`], for a job that has no progress of its own to report.
pub(crate) fn long<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> Result<T, AnyError> + Send + 'static,
) -> PyResult<T> {
    watched(py, None, |_| job())
}

/// Runs a job as [`short`] or as [`long`].
pub(crate) fn long_if<T: Send + 'static>(
    py: Python<'_>,
    is_long: bool,
    job: impl FnOnce() -> Result<T, AnyError> + Send + 'static,
) -> PyResult<T> {
    if is_long { long(py, job) } else { short(py, job) }
}

/// The time that each word took in the last of the calls that repeat with other words. It decides
/// whether the next is worth the microseconds of handing it to the worker.
#[derive(Default)]
pub(crate) struct Pace(AtomicU64);

impl Pace {
    /// Longer words, or more symbols in all, can take long however quick the last call was.
    const MOST_LENGTH: usize = 1 << 12;
    const MOST_SYMBOLS: usize = 1 << 22;

    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        (count, length): (usize, usize),
        job: impl FnOnce(&Watch) -> Result<T, AnyError> + Send + 'static,
    ) -> PyResult<T> {
        let (each, words) = (self.0.load(Relaxed), count.max(1) as u64);
        let is_short = (1..SHORT_NANOSECONDS).contains(&each.saturating_mul(words))
            && length <= Self::MOST_LENGTH
            && count * length <= Self::MOST_SYMBOLS;
        let timed = move |watch: &Watch| {
            let start = Instant::now();
            job(watch).map(|answer| (answer, start.elapsed()))
        };
        let (answer, time) = if is_short {
            short(py, || timed(&Watch::default()))
        } else {
            watched(py, None, timed)
        }?;
        if count > 0 {
            self.0.store((time.as_nanos() as u64 / words).max(1), Relaxed);
        }
        Ok(answer)
    }
}
