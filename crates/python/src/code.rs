//! Codes.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use agcodes::CodeSpec;
use agcodes::codes::Progress;
use agcodes_dynamic::erased::toolkit::{Labels, WordMap, Words};
use agcodes_dynamic::erased::{AnyCode, AnyError};
use agcodes_dynamic::words::{Notation, ParsedWord, RatioReader, ReadOptions, WordError};
use num_bigint::BigUint;
use numpy::PyUntypedArrayMethods;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::algebra::Field;
use crate::arrays::{
    Array, Object, Parts, array, labels, leading, matrix_array, parts, shaped, vector,
};
use crate::calls::{Pace, Watch, long, open, watched};
use crate::curve::{Curve, Divisor, Place, places};
use crate::decoder::{Decoder, Description};
use crate::simulation::Noise;

/// A search reports its share of the work in these many parts.
const SEARCH_STEPS: u64 = 1_000_000;

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Code {
    pub(crate) inner: Arc<AnyCode>,
    pub(crate) order: u64,
    /// One for each map, and one for the channels.
    paces: [Pace; 5],
}

impl Code {
    fn build(spec: &CodeSpec) -> Result<Self, AnyError> {
        let code = AnyCode::new(spec)?;
        Ok(Self { order: code.field().order(), inner: Arc::new(code), paces: Default::default() })
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&AnyCode) -> Result<T, AnyError> + Send + 'static,
    ) -> PyResult<T> {
        let code = Arc::clone(&self.inner);
        long(py, move || job(&code))
    }
}

fn follow(watch: &Watch, progress: &Progress) -> ControlFlow<()> {
    watch.report((progress.fraction() * SEARCH_STEPS as f64) as u64, SEARCH_STEPS);
    if watch.stop.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

#[pymethods]
impl Code {
    #[new]
    fn new(py: Python<'_>, name: String) -> PyResult<Self> {
        long(py, move || Self::build(&name.parse()?))
    }

    #[staticmethod]
    fn load(py: Python<'_>, argument: PathBuf) -> PyResult<Self> {
        long(py, move || Self::build(&CodeSpec::load(argument)?))
    }

    #[staticmethod]
    fn load_sweep(py: Python<'_>, argument: PathBuf) -> PyResult<Vec<Self>> {
        watched(py, None, move |watch| {
            let specs = CodeSpec::load_sweep(argument)?;
            specs.iter().take_while(|_| !watch.stop.load(Relaxed)).map(Self::build).collect()
        })
    }

    fn describe(&self) -> (String, usize, usize, i64) {
        let code = &self.inner;
        (code.spec().to_string(), code.length(), code.dimension(), code.designed_distance())
    }

    fn field(&self) -> Field {
        Field(self.inner.field())
    }

    fn curve(&self) -> Curve {
        Curve(self.inner.curve())
    }

    fn is_evaluation_code(&self) -> bool {
        self.inner.is_evaluation_code()
    }

    fn divisor(&self) -> Divisor {
        Divisor(self.inner.evaluation_divisor())
    }

    fn places(&self) -> Vec<Place> {
        places(self.inner.evaluation_places())
    }

    fn multipliers<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        vector(py, self.inner.evaluation_multipliers())
    }

    fn generator_polynomial(&self) -> Option<Vec<u64>> {
        self.inner.generator_polynomial()
    }

    fn order_bound(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        self.run(py, |code| Ok(code.order_bound()))
    }

    fn matrix<'py>(&self, py: Python<'py>, checks: bool) -> PyResult<Object<'py>> {
        matrix_array(py, self.run(py, move |code| code.label_matrix(checks))?)
    }

    fn information_set(&self, py: Python<'_>) -> PyResult<Vec<usize>> {
        self.run(py, AnyCode::information_set)
    }

    fn minimum_distance(
        &self,
        py: Python<'_>,
        report: Option<&Object<'_>>,
    ) -> PyResult<Option<usize>> {
        let code = Arc::clone(&self.inner);
        watched(py, report, move |watch| code.minimum_distance(&|progress| follow(watch, progress)))
    }

    fn weight_distribution(
        &self,
        py: Python<'_>,
        report: Option<&Object<'_>>,
    ) -> PyResult<Vec<BigUint>> {
        let code = Arc::clone(&self.inner);
        watched(py, report, move |watch| {
            code.weight_distribution(&|progress| follow(watch, progress))
        })
    }

    fn map<'py>(&self, name: &str, words: &Array<'py>) -> PyResult<Object<'py>> {
        let (map, what) = match name {
            "encode" => (WordMap::Encode, "a message"),
            "systematic" => (WordMap::EncodeSystematic, "a message"),
            "message" => (WordMap::Message, "a codeword"),
            "syndrome" => (WordMap::Syndrome, "a word"),
            _ => return Err(PyValueError::new_err(format!("no map is called {name}"))),
        };
        let (py, code, (from, to)) =
            (words.py(), Arc::clone(&self.inner), map.lengths(&self.inner));
        let counts = leading(words, what, 1, from)?;
        let (count, own) = (counts.iter().product(), labels(words, self.order)?);
        let images = self.paces[map as usize].run(py, (count, code.length()), move |watch| {
            code.map_words(map, &own, count, &watch.stop)
        })?;
        array(py, images, &[counts, &[to]].concat())
    }

    fn transmit<'py>(
        &self,
        words: &Array<'py>,
        noise: Noise,
        seed: u64,
    ) -> PyResult<Parts<Object<'py>>> {
        let (py, code) = (words.py(), Arc::clone(&self.inner));
        let count = leading(words, "a word", noise.depth, code.length())?.iter().product();
        let (own, size) = (labels(words, self.order)?, code.length() * noise.depth);
        let received = self.paces[4].run(py, (count, size), move |watch| {
            code.transmit_words(own, (&noise.channel(), noise.depth), seed, &watch.stop)
        })?;
        parts(py, received, words.shape())
    }

    fn decoder(
        &self,
        py: Python<'_>,
        name: Option<String>,
        radius: Option<usize>,
        depth: usize,
        reducer: String,
    ) -> PyResult<Decoder> {
        self.run(py, move |code| Decoder::build(code, name.as_deref(), radius, depth, &reducer))
    }

    fn decoders(&self, py: Python<'_>) -> PyResult<Vec<Description>> {
        let list = self.run(py, |code| Ok(code.applicable_decoders()))?;
        Ok(list
            .iter()
            .map(|(spec, own)| (spec.to_string(), own.guaranteed(), own.probable()))
            .collect())
    }

    fn default_radius(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        self.run(py, |code| Ok(code.default_radius()))
    }

    /// The words of a file, and what the reader passed over.
    fn read_words<'py>(
        &self,
        py: Python<'py>,
        path: PathBuf,
        header: Option<bool>,
        index: Option<bool>,
        notation: Option<&str>,
    ) -> PyResult<(Parts<Object<'py>>, Vec<String>)> {
        let mut options = ReadOptions::default();
        (options.header, options.index) = (header, index);
        options.notation = notation.map(notation_of).transpose()?;
        let file = open(&path)?;
        let (words, notes) = self.run(py, move |code| {
            let mut reader = code.reader(Box::new(file), code.length()).with_options(options);
            let words = collect(code.field().order(), &mut reader)
                .map_err(|error| AnyError::Invalid(format!("{}, {error}", path.display())))?;
            Ok((words, reader.take_notes().iter().map(ToString::to_string).collect()))
        })?;
        let shape = [words.labels.len() / self.inner.length(), self.inner.length()];
        Ok((parts(py, words, &shape)?, notes))
    }

    /// The words of a file that has this many `bits` for each symbol, and the reader's notes.
    fn read_ratios<'py>(
        &self,
        py: Python<'py>,
        path: PathBuf,
        header: Option<bool>,
        index: Option<bool>,
        bits: usize,
    ) -> PyResult<(Object<'py>, Vec<String>)> {
        let mut options = ReadOptions::default();
        (options.header, options.index) = (header, index);
        let (file, length) = (open(&path)?, self.inner.length() * bits);
        let (ratios, notes): (Vec<f64>, _) = long(py, move || {
            let mut reader = RatioReader::new(file, length).with_options(options);
            let mut ratios = Vec::new();
            for word in &mut reader {
                let placed = |error| AnyError::Invalid(format!("{}, {error}", path.display()));
                ratios.extend_from_slice(word.map_err(placed)?.ratios());
            }
            Ok((ratios, reader.take_notes().iter().map(ToString::to_string).collect()))
        })?;
        let shape = [ratios.len() / length, length];
        Ok((shaped(py, ratios, &shape)?, notes))
    }
}

fn notation_of(name: &str) -> PyResult<Notation> {
    match name {
        "decimal" => Ok(Notation::Decimal),
        "hex" => Ok(Notation::Hexadecimal),
        "gap" => Ok(Notation::Gap),
        "sage" => Ok(Notation::Sage),
        _ => Err(PyValueError::new_err(format!(
            "the notations are decimal, hex, gap and sage, not {name:?}"
        ))),
    }
}

fn collect(
    order: u64,
    reader: &mut dyn Iterator<Item = Result<ParsedWord, WordError>>,
) -> Result<Words, WordError> {
    let (mut symbols, mut erased) = (Vec::new(), Vec::new());
    for word in reader {
        let (word, start) = (word?, symbols.len());
        symbols.extend_from_slice(word.labels());
        erased.resize(symbols.len(), false);
        for position in word.erasures() {
            (symbols[start + position], erased[start + position]) = (0, true);
        }
    }
    let labels = Labels::narrowed(order, &symbols).expect("the reader checks the labels");
    Ok(Words { labels, depth: 1, erased: erased.contains(&true).then_some(erased), soft: None })
}
