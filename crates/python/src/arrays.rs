//! NumPy arrays as labels and words, and back. Arguments are copied, so no input ever changes.

use std::fmt::Display;

use agcodes_dynamic::erased::toolkit::{LabelMatrix, Labels, Soft, Words};
use numpy::ndarray::ArrayD;
use numpy::prelude::*;
use numpy::{Element, PyArray, PyArrayDyn, PyUntypedArray};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

pub(crate) type Array<'py> = Bound<'py, PyUntypedArray>;
pub(crate) type Object<'py> = Bound<'py, PyAny>;

/// The symbols, erasures, bit ratios and logarithms of likelihoods of received words.
pub(crate) type Parts<T> = (T, Option<T>, Option<T>, Option<T>);

/// The array itself, or a copy whose entries can be read as one slice.
fn contiguous<'py>(array: &Array<'py>) -> PyResult<Array<'py>> {
    if array.is_c_contiguous() && array.is_aligned() {
        return Ok(array.clone());
    }
    Ok(array.call_method0("copy")?.cast_into()?)
}

/// The labels in an array of any integer type, which must lie in a field of this order.
pub(crate) fn labels(array: &Array<'_>, order: u64) -> PyResult<Labels> {
    let array = contiguous(array)?;
    macro_rules! try_types {
        ($($integer:ty),*) => {$(
            if let Ok(typed) = array.cast::<PyArrayDyn<$integer>>() {
                let readable = typed.try_readonly()?;
                let values = readable.as_slice()?;
                return Labels::narrowed(order, values)
                    .map_err(|index| outside(&values[index], index, array.shape(), order));
            }
        )*};
    }
    try_types!(u8, i64, u16, u32, u64, i32);
    // What is left is short, or has the other byte order.
    let wide = match array.dtype().kind() {
        b'i' => "int64",
        b'u' => "uint64",
        _ => {
            let dtype = array.dtype();
            return Err(PyTypeError::new_err(format!("labels cannot have the dtype {dtype}")));
        }
    };
    labels(&array.call_method1("astype", (wide,))?.cast_into()?, order)
}

fn outside(value: &dyn Display, mut flat: usize, shape: &[usize], order: u64) -> PyErr {
    let mut index = vec![0; shape.len()];
    for (entry, size) in index.iter_mut().zip(shape).rev() {
        (*entry, flat) = (flat % size, flat / size);
    }
    let place = if shape.is_empty() { String::new() } else { format!(" at index {index:?}") };
    let last = order - 1;
    PyValueError::new_err(format!(
        "a label of GF({order}) must be from 0 to {last}, not {value}{place}"
    ))
}

fn values<T: Element>(array: &Array<'_>) -> PyResult<Vec<T>> {
    Ok(contiguous(array)?.cast::<PyArrayDyn<T>>()?.to_vec()?)
}

/// A shape as Python prints it.
fn tuple(shape: &[usize]) -> String {
    let sizes: Vec<_> = shape.iter().map(usize::to_string).collect();
    format!("({}{})", sizes.join(", "), if shape.len() == 1 { "," } else { "" })
}

/// The dimensions that count the words in `array`, if the others are those of one `what`.
pub(crate) fn leading<'a>(
    array: &'a Array<'_>,
    what: &str,
    depth: usize,
    length: usize,
) -> PyResult<&'a [usize]> {
    let own = &[depth, length][usize::from(depth == 1)..];
    array.shape().strip_suffix(own).ok_or_else(|| {
        let (own, found) = (tuple(own), tuple(array.shape()));
        PyValueError::new_err(format!("{what} has the shape {own}, so {found} does not fit"))
    })
}

pub(crate) fn matrix(array: &Array<'_>, order: u64) -> PyResult<LabelMatrix> {
    let &[rows, columns] = array.shape() else {
        let shape = tuple(array.shape());
        return Err(PyValueError::new_err(format!("expected a matrix, not the shape {shape}")));
    };
    Ok(LabelMatrix { shape: [rows, columns], labels: labels(array, order)? })
}

pub(crate) fn words(
    (symbols, erased, ratios, logarithms): Parts<&Array<'_>>,
    order: u64,
    depth: usize,
) -> PyResult<Words> {
    let soft = match (ratios, logarithms) {
        (Some(ratios), _) => Some(Soft::BitRatios(values(ratios)?)),
        (_, Some(logarithms)) => Some(Soft::Logarithms(values(logarithms)?)),
        _ => None,
    };
    Ok(Words {
        labels: labels(symbols, order)?,
        depth,
        erased: erased.map(values).transpose()?,
        soft,
    })
}

pub(crate) fn borrowed<T>(parts: &Parts<T>) -> Parts<&T> {
    (&parts.0, parts.1.as_ref(), parts.2.as_ref(), parts.3.as_ref())
}

/// The array of this shape that owns `values`.
pub(crate) fn shaped<'py, T: Element>(
    py: Python<'py>,
    values: Vec<T>,
    shape: &[usize],
) -> PyResult<Object<'py>> {
    if shape.len() == 1 {
        return Ok(PyArray::from_vec(py, values).into_any());
    }
    let misfit = |error| PyValueError::new_err(format!("the shape {}: {error}", tuple(shape)));
    if shape.len() > 32 {
        return Err(misfit("more than 32 dimensions".to_owned()));
    }
    let array = ArrayD::from_shape_vec(shape, values).map_err(|error| misfit(error.to_string()))?;
    Ok(PyArray::from_owned_array(py, array).into_any())
}

pub(crate) fn array<'py>(
    py: Python<'py>,
    labels: Labels,
    shape: &[usize],
) -> PyResult<Object<'py>> {
    match labels {
        Labels::U8(values) => shaped(py, values, shape),
        Labels::U16(values) => shaped(py, values, shape),
        Labels::U32(values) => shaped(py, values, shape),
        Labels::U64(values) => shaped(py, values, shape),
    }
}

pub(crate) fn vector(py: Python<'_>, labels: Labels) -> PyResult<Object<'_>> {
    let shape = [labels.len()];
    array(py, labels, &shape)
}

pub(crate) fn matrix_array(py: Python<'_>, matrix: LabelMatrix) -> PyResult<Object<'_>> {
    array(py, matrix.labels, &matrix.shape)
}

/// The arrays of `words`, whose symbols have this `shape`.
pub(crate) fn parts<'py>(
    py: Python<'py>,
    words: Words,
    shape: &[usize],
) -> PyResult<Parts<Object<'py>>> {
    let (mut ratios, mut logarithms, mut wider) = (None, None, shape.to_vec());
    let each = |values: &[f64]| values.len() / words.labels.len().max(1);
    match words.soft {
        Some(Soft::BitRatios(values)) => {
            wider[shape.len() - 1] *= each(&values);
            ratios = Some(shaped(py, values, &wider)?);
        }
        Some(Soft::Logarithms(values)) => {
            wider.push(each(&values));
            logarithms = Some(shaped(py, values, &wider)?);
        }
        None => {}
    }
    let erased = words.erased.map(|erased| shaped(py, erased, shape)).transpose()?;
    Ok((array(py, words.labels, shape)?, erased, ratios, logarithms))
}

/// The shape of one word.
pub(crate) fn word_shape(depth: usize, symbols: usize) -> Vec<usize> {
    if depth == 1 { vec![symbols] } else { vec![depth, symbols / depth] }
}
