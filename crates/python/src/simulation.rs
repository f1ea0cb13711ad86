//! Simulations, their results as text, and their figures.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use agcodes::simulate::{Amount, FailureFiles, Merger, Plot, Results, RunOptions, Setting, Shard};
use agcodes_dynamic::erased::toolkit::{Labels, Words};
use agcodes_dynamic::erased::{
    self, AnyChannel, AnyError, Entrant, OwnChannel, OwnDecoder, read_results, saved_results,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrays::{Array, Object, Parts, array, borrowed, labels, parts, word_shape, words};
use crate::calls::{Running, exception, long, open, short};
use crate::code::Code;
use crate::decoder::Decoder;

/// Results as JSON lines, as a table and as CSV, and whether they are complete.
type Texts = (String, String, String, bool);

fn texts(results: &Results) -> Texts {
    (results.to_json_lines(), results.to_string(), results.to_csv(), results.is_complete())
}

#[derive(Clone, Copy, FromPyObject)]
enum Share {
    Exactly(usize),
    Probability(f64),
}

impl From<Share> for Amount {
    fn from(share: Share) -> Self {
        match share {
            Share::Exactly(count) => Self::Exactly(count),
            Share::Probability(probability) => Self::Probability(probability),
        }
    }
}

/// One setting of a built-in channel.
#[derive(Clone, Copy, FromPyObject)]
pub(crate) struct Noise {
    errors: Share,
    erasures: Share,
    ebn0: Option<f64>,
    pub(crate) depth: usize,
}

impl Noise {
    pub(crate) fn channel(self) -> AnyChannel {
        let noise = agcodes::simulate::Noise::new(self.errors.into());
        self.ebn0.map_or(
            AnyChannel::Noise(noise.with_erasures(self.erasures.into())),
            AnyChannel::Gaussian,
        )
    }
}

fn setting_of(parameters: Vec<(String, f64)>) -> PyResult<Setting> {
    let mut parameters = parameters.into_iter();
    let (name, value) =
        parameters.next().ok_or_else(|| PyValueError::new_err("a channel needs a parameter"))?;
    Ok(parameters.fold(Setting::new(name, value), |own, (name, value)| own.with(name, value)))
}

/// What Python enters as a decoder.
#[derive(FromPyObject)]
enum Contestant {
    Name(String),
    Built(Py<Decoder>),
    Function(Py<PyAny>),
}

/// The first exception of a Python decoder or channel. It crosses the Rust layers beside the error
/// that stops the run.
#[derive(Clone, Default)]
struct Raised(Arc<Mutex<Option<PyErr>>>);

impl Raised {
    fn call<T>(&self, function: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, AnyError> {
        let stopped = || AnyError::Invalid("a Python function raised an exception".to_owned());
        Python::try_attach(function).ok_or_else(stopped)?.map_err(|error| {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
            stopped()
        })
    }

    fn instead_of(&self, error: PyErr) -> PyErr {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take().unwrap_or(error)
    }
}

#[pyclass(module = "agcodes._native")]
pub(crate) struct Experiment {
    inner: erased::Experiment,
    raised: Raised,
}

#[pymethods]
impl Experiment {
    #[new]
    fn new(
        noises: Vec<Noise>,
        depth: usize,
        reducer: &str,
        note: String,
        seed: u64,
        limits: (u64, Option<u64>, Option<usize>),
    ) -> PyResult<Self> {
        let mut inner = erased::Experiment::new(noises.into_iter().map(Noise::channel).collect());
        inner.reducer = reducer.parse().map_err(exception)?;
        (inner.depth, inner.note, inner.seed) = (depth, note, seed);
        (inner.trials, inner.max_failures, inner.keep_failures) = limits;
        Ok(Self { inner, raised: Raised::default() })
    }

    fn add_channel(
        &mut self,
        code: &Code,
        setting: Vec<(String, f64)>,
        function: Py<PyAny>,
    ) -> PyResult<()> {
        let setting = setting_of(setting)?;
        let (raised, order, depth) = (self.raised.clone(), code.order, self.inner.depth);
        let callback = Arc::new(move |codeword: Labels, seed: u64| {
            raised.call(|py| {
                let shape = word_shape(depth, codeword.len());
                let word = function.bind(py).call1((array(py, codeword, &shape)?, seed))?;
                words(borrowed(&word.extract::<Parts<Array<'_>>>()?), order, depth)
            })
        });
        let channel = OwnChannel::calling(&code.inner.field(), setting, depth, callback);
        self.inner.channels.push(AnyChannel::Own(channel));
        Ok(())
    }

    fn add_code(
        &mut self,
        py: Python<'_>,
        code: &Code,
        decoders: Vec<(String, Contestant)>,
        output: Option<PathBuf>,
    ) -> PyResult<()> {
        let mut entrants = Vec::new();
        if decoders.is_empty() {
            entrants = self.by_name(py, code, None, output)?;
        }
        for (name, contestant) in decoders {
            entrants.push((
                name,
                match contestant {
                    Contestant::Name(spec) => self.by_name(py, code, Some(spec), None)?.remove(0).1,
                    Contestant::Built(decoder) => Entrant::Named(Arc::clone(&decoder.get().inner)),
                    Contestant::Function(function) => self.calling(code, function),
                },
            ));
        }
        self.inner.codes.push(((*code.inner).clone(), entrants));
        Ok(())
    }

    /// The results, and what stopped the run before its end.
    fn run(
        &self,
        py: Python<'_>,
        shard: (u64, u64),
        threads: Option<usize>,
        files: (Option<PathBuf>, Option<PathBuf>),
        report: Option<&Object<'_>>,
    ) -> PyResult<(Texts, Option<PyErr>)> {
        let (experiment, (output, failures)) = (self.inner.clone(), files);
        let shard = Shard::new(shard.0, shard.1).map_err(exception)?;
        let mut running = Running::start(py, move |watch| {
            let comparison = experiment.comparison()?;
            let failures = failures.map(|path| FailureFiles::open(&path, &comparison, shard));
            let failures = failures.transpose()?;
            let mut options = RunOptions::new()
                .shard(shard)
                .interrupt(&watch.stop)
                .progress(|progress| watch.report(progress.done, progress.expected));
            if let Some(threads) = threads {
                options = options.threads(threads);
            }
            if let Some(path) = output {
                options = options.checkpoint(path);
            }
            let results = comparison.run_with(options)?;
            failures.map(|files| files.save(&results)).transpose()?;
            Ok(texts(&results))
        })?;
        // The trials under way finish and are saved, unless Ctrl-C comes a second time.
        let (answer, stopped) = match running.wait(py, report) {
            Ok(answer) => (answer, None),
            Err(stopped) => (running.wait(py, None)?, Some(stopped)),
        };
        Ok((answer.map_err(|error| self.raised.instead_of(error))?, stopped))
    }

    fn replay<'py>(
        &self,
        py: Python<'py>,
        code: usize,
        setting: Vec<(String, f64)>,
        trial: u64,
    ) -> PyResult<(Object<'py>, Parts<Object<'py>>)> {
        let (experiment, setting) = (self.inner.clone(), setting_of(setting)?);
        let words = long(py, move || experiment.trial_words(code, &setting, trial));
        let (sent, received) = words.map_err(|error| self.raised.instead_of(error))?;
        let shape = word_shape(received.depth, sent.len());
        Ok((array(py, sent, &shape)?, parts(py, received, &shape)?))
    }
}

impl Experiment {
    /// The decoder of this name as the command would build it, or else the default one.
    fn by_name(
        &self,
        py: Python<'_>,
        code: &Code,
        name: Option<String>,
        output: Option<PathBuf>,
    ) -> PyResult<Vec<(String, Entrant)>> {
        let (mut scratch, code) = (self.inner.clone(), (*code.inner).clone());
        long(py, move || {
            let saved = output.as_deref().and_then(saved_results);
            scratch.add_code(code, name.as_deref().as_slice(), saved.as_ref())?;
            Ok(scratch.codes.pop().map(|(_, entrants)| entrants).unwrap_or_default())
        })
    }

    fn calling(&self, code: &Code, function: Py<PyAny>) -> Entrant {
        let (raised, order) = (self.raised.clone(), code.order);
        let callback = Arc::new(move |word: Words| {
            raised.call(|py| {
                let shape = word_shape(word.depth, word.labels.len());
                let list = function.bind(py).call1((parts(py, word, &shape)?,))?;
                labels(&list.cast_into()?, order)
            })
        });
        Entrant::Own(OwnDecoder::calling(&code.inner.field(), callback))
    }
}

/// A file's path, or a name for messages with JSON lines.
#[derive(FromPyObject)]
pub(crate) enum Source {
    Text(String, String),
    File(PathBuf),
}

fn read(py: Python<'_>, sources: Vec<Source>) -> PyResult<Merger> {
    let mut merger = Merger::new();
    for source in sources {
        match source {
            Source::Text(name, text) => {
                short(py, || read_results(&mut merger, &name, &mut text.as_bytes()))
            }
            Source::File(path) => {
                let (name, mut file) = (path.display().to_string(), open(&path)?);
                short(py, || read_results(&mut merger, &name, &mut file))
            }
        }?;
        py.check_signals()?;
    }
    Ok(merger)
}

/// The index and the count of the shard that `text` names.
#[pyfunction]
pub(crate) fn shard(text: &str) -> PyResult<(u64, u64)> {
    let shard = if text == "auto" { Shard::from_environment() } else { text.parse() };
    shard.map(|shard| (shard.index(), shard.count())).map_err(exception)
}

#[pyfunction]
pub(crate) fn merge(py: Python<'_>, sources: Vec<Source>, partial: bool) -> PyResult<Texts> {
    let merger = read(py, sources)?;
    short(py, || {
        Ok(texts(&if partial { merger.finish_all_partial() } else { merger.finish_all() }?))
    })
}

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Figure(Plot);

#[pymethods]
impl Figure {
    #[new]
    fn new(
        py: Python<'_>,
        sources: Vec<Source>,
        measure: Option<&str>,
        title: Option<String>,
    ) -> PyResult<Self> {
        let merger = read(py, sources)?;
        short(py, || {
            let plot = Plot::of_all(&merger.finish_each()?, measure.map(str::parse).transpose()?)?;
            Ok(Self(match title {
                Some(title) => plot.title(title),
                None => plot,
            }))
        })
    }

    fn to_svg(&self, py: Python<'_>) -> PyResult<String> {
        short(py, || Ok(self.0.to_svg()))
    }

    fn to_png<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &short(py, || Ok(self.0.to_png()))?))
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        short(py, || Ok(self.0.save(&path)?))
    }
}
