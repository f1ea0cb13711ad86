//! Decoders.

use std::sync::Arc;

use agcodes::DecoderSpec;
use agcodes::decoders::{Step, Value};
use agcodes_dynamic::erased::toolkit::Words;
use agcodes_dynamic::erased::{AnyCode, AnyDecoder, AnyError};
use numpy::PyUntypedArrayMethods;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::arrays::{Array, Object, Parts, array, borrowed, leading, shaped, word_shape, words};
use crate::calls::{Pace, long};

/// A decoder's name, and its guaranteed and probable radii.
pub(crate) type Description = (String, Option<usize>, Option<usize>);

/// A step's name, and its values, each with its key and whether it consists of labels.
type PythonStep<'py> = (&'static str, Vec<(&'static str, Object<'py>, bool)>);

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Decoder {
    pub(crate) inner: Arc<AnyDecoder>,
    /// The distance past which candidates are dropped.
    radius: Option<usize>,
    order: u64,
    length: usize,
    depth: usize,
    pace: Pace,
}

impl Decoder {
    pub(crate) fn build(
        code: &AnyCode,
        name: Option<&str>,
        radius: Option<usize>,
        depth: usize,
        reducer: &str,
    ) -> Result<Self, AnyError> {
        let named = name.map(str::parse::<DecoderSpec>).transpose()?;
        let named = named.map(|spec| spec.with_depth(depth));
        let spec = code.choose_decoder(named.as_ref(), radius)?;
        let inner = Arc::new(code.decoder(&spec.with_reducer(reducer.parse()?).with_depth(depth))?);
        let (order, length) = (code.field().order(), code.length());
        Ok(Self { inner, radius, order, length, depth, pace: Pace::default() })
    }

    /// The words, and the dimensions that count them.
    fn read<'a>(&self, parts: Parts<&'a Array<'_>>) -> PyResult<(Words, &'a [usize])> {
        let counts = leading(parts.0, "a word", self.depth, self.length)?;
        Ok((words(parts, self.order, self.depth)?, counts))
    }
}

#[pymethods]
impl Decoder {
    fn describe(&self) -> Description {
        let radius = self.inner.radius();
        (self.inner.spec().to_string(), radius.guaranteed(), radius.probable())
    }

    fn is_complete(&self, erasures: usize) -> bool {
        self.inner.is_complete_within_radius(erasures)
    }

    #[pyo3(signature = (symbols, erased=None, ratios=None, logarithms=None, /))]
    fn decode<'py>(
        &self,
        symbols: &Array<'py>,
        erased: Option<&Array<'py>>,
        ratios: Option<&Array<'py>>,
        logarithms: Option<&Array<'py>>,
    ) -> PyResult<(Object<'py>, Object<'py>)> {
        let (mut words, counts) = self.read((symbols, erased, ratios, logarithms))?;
        let (py, decoder, radius) = (symbols.py(), Arc::clone(&self.inner), self.radius);
        let size = (counts.iter().product(), self.depth * self.length);
        let (distances, labels) = self.pace.run(py, size, move |watch| {
            Ok((decoder.decode_words(&mut words, radius, &watch.stop)?, words.labels))
        })?;
        let distances = match counts {
            [] => distances[0].into_bound_py_any(py)?,
            _ => shaped(py, distances, counts)?,
        };
        Ok((array(py, labels, symbols.shape())?, distances))
    }

    fn list_decode<'py>(&self, parts: Parts<Array<'py>>) -> PyResult<Vec<Object<'py>>> {
        let (words, counts) = self.read(borrowed(&parts))?;
        let (py, decoder, radius) = (parts.0.py(), Arc::clone(&self.inner), self.radius);
        let size = self.depth * self.length;
        let lists = self.pace.run(py, (counts.iter().product(), size), move |watch| {
            decoder.list_decode_words(&words, radius, &watch.stop)
        })?;
        let mut arrays = Vec::new();
        for list in lists {
            let shape = [vec![list.len() / size], word_shape(self.depth, size)].concat();
            arrays.push(array(py, list, &shape)?);
        }
        Ok(arrays)
    }

    fn trace<'py>(&self, parts: Parts<Array<'py>>) -> PyResult<Vec<PythonStep<'py>>> {
        let (py, decoder) = (parts.0.py(), Arc::clone(&self.inner));
        let (word, _) = self.read(borrowed(&parts))?;
        let steps = long(py, move || decoder.trace_word(&word))?;
        steps.iter().map(|step| python_step(py, step)).collect()
    }
}

fn python_step<'py>(py: Python<'py>, step: &Step) -> PyResult<PythonStep<'py>> {
    let mut values = Vec::new();
    for (key, value) in step.values() {
        let object = match value {
            Value::Integer(integer) => integer.into_bound_py_any(py),
            Value::Integers(integers) => integers.into_bound_py_any(py),
            Value::Element(label) => label.into_bound_py_any(py),
            Value::Elements(labels) => labels.into_bound_py_any(py),
            Value::Text(text) => text.into_bound_py_any(py),
            other => format!("{other:?}").into_bound_py_any(py),
        };
        values.push((*key, object?, matches!(value, Value::Element(_) | Value::Elements(_))));
    }
    Ok((step.name(), values))
}
