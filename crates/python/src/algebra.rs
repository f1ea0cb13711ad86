//! Fields, polynomials and their matrices.

use std::sync::Arc;

use agcodes::polymat::TermOrder;
use agcodes::{FieldSpec, ReducerSpec};
use agcodes_dynamic::erased::toolkit::{AnyPoly, AnyPolyMatrix, Form, Operation};
use agcodes_dynamic::erased::{AnyError, AnyField};
use numpy::PyUntypedArrayMethods;
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;

use crate::arrays::{Array, Object, array, labels, matrix, matrix_array, vector};
use crate::calls::{exception, long, long_if, quick, short};

/// Work on fewer coefficients than this is over before Ctrl-C would be missed.
const FEW_COEFFICIENTS: usize = 1 << 12;

pub(crate) fn operation(symbol: &str) -> PyResult<Operation> {
    match symbol {
        "+" => Ok(Operation::Add),
        "-" => Ok(Operation::Subtract),
        "*" => Ok(Operation::Multiply),
        _ => Err(PyValueError::new_err(format!("no operation is called {symbol}"))),
    }
}

fn form(name: &str) -> PyResult<Form> {
    match name {
        "weak popov" => Ok(Form::WeakPopov),
        "popov" => Ok(Form::Popov),
        "hermite" => Ok(Form::Hermite),
        _ => Err(PyValueError::new_err(format!("no form is called {name}"))),
    }
}

/// Python's degree of zero is −1.
fn signed(degree: Option<usize>) -> i64 {
    degree.map_or(-1, |degree| degree as i64)
}

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Field(pub(crate) AnyField);

#[pymethods]
impl Field {
    #[new]
    fn new(py: Python<'_>, order: &str, modulus: Option<&str>) -> PyResult<Self> {
        short(py, || {
            let spec: FieldSpec = order.parse()?;
            let spec = match modulus {
                Some(text) => spec.with_modulus(text)?,
                None => spec,
            };
            AnyField::new(&spec).map(Self)
        })
    }

    fn parameters(&self) -> (u64, u64, Vec<u64>) {
        (self.0.order(), self.0.characteristic(), self.0.modulus().to_vec())
    }

    fn is_same(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    fn modulus_text(&self) -> String {
        self.0.modulus_text()
    }

    fn generators(&self) -> (u64, u64) {
        self.0.generators()
    }

    fn name(&self, label: u64) -> String {
        self.0.element_name(label)
    }

    fn read(&self, text: &str) -> PyResult<u64> {
        quick(|| self.0.read_element(text))
    }

    fn checked<'py>(&self, values: &Array<'py>) -> PyResult<Object<'py>> {
        array(values.py(), labels(values, self.0.order())?, values.shape())
    }

    fn combine_two(&self, symbol: &str, a: u64, b: u64) -> PyResult<u64> {
        self.0.combine_two(operation(symbol)?, a, b).map_err(exception)
    }

    fn combine<'py>(&self, symbol: &str, a: &Array<'py>, b: &Array<'py>) -> PyResult<Object<'py>> {
        let (operation, order) = (operation(symbol)?, self.0.order());
        let (left, right) = (labels(a, order)?, labels(b, order)?);
        array(a.py(), short(a.py(), || self.0.combine(operation, &left, &right))?, a.shape())
    }

    fn powers<'py>(&self, bases: &Array<'py>, exponent: u64) -> PyResult<Object<'py>> {
        let (py, field, own) = (bases.py(), self.0.clone(), labels(bases, self.0.order())?);
        let is_long = own.len() > FEW_COEFFICIENTS;
        array(py, long_if(py, is_long, move || field.powers(&own, exponent))?, bases.shape())
    }

    fn logarithm(&self, py: Python<'_>, label: u64) -> PyResult<Option<u64>> {
        short(py, || self.0.logarithm(label))
    }

    fn product<'py>(&self, a: &Array<'py>, b: &Array<'py>) -> PyResult<Object<'py>> {
        let (py, field, is_long) = (a.py(), self.0.clone(), a.len() + b.len() > FEW_COEFFICIENTS);
        let (a, b) = (matrix(a, field.order())?, matrix(b, field.order())?);
        matrix_array(py, long_if(py, is_long, move || field.matrix_product(&a, &b))?)
    }

    fn echelon_form<'py>(&self, a: &Array<'py>) -> PyResult<Object<'py>> {
        let (py, field, a) = (a.py(), self.0.clone(), matrix(a, self.0.order())?);
        matrix_array(py, long(py, move || field.echelon_form(&a))?)
    }

    fn right_kernel<'py>(&self, a: &Array<'py>) -> PyResult<Object<'py>> {
        let (py, field, a) = (a.py(), self.0.clone(), matrix(a, self.0.order())?);
        matrix_array(py, long(py, move || field.right_kernel(&a))?)
    }
}

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Poly(Arc<AnyPoly>);

impl Poly {
    fn of(poly: AnyPoly) -> Self {
        Self(Arc::new(poly))
    }

    fn all(polys: Vec<AnyPoly>) -> Vec<Self> {
        polys.into_iter().map(Self::of).collect()
    }

    /// Runs `job` on this polynomial and another.
    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        other: &Self,
        job: impl FnOnce(&AnyPoly, &AnyPoly) -> Result<T, AnyError> + Send + 'static,
    ) -> PyResult<T> {
        let (a, b) = (Arc::clone(&self.0), Arc::clone(&other.0));
        long_if(py, a.degree().max(b.degree()) > Some(FEW_COEFFICIENTS), move || job(&a, &b))
    }
}

#[pymethods]
impl Poly {
    #[new]
    fn new(field: &Field, coefficients: &Array<'_>) -> PyResult<Self> {
        AnyPoly::new(&field.0, &labels(coefficients, field.0.order())?)
            .map(Self::of)
            .map_err(exception)
    }

    #[staticmethod]
    fn from_roots(field: &Field, roots: &Array<'_>) -> PyResult<Self> {
        let (field, own) = (field.0.clone(), labels(roots, field.0.order())?);
        long(roots.py(), move || AnyPoly::from_roots(&field, &own)).map(Self::of)
    }

    #[staticmethod]
    fn interpolate(field: &Field, points: &Array<'_>, values: &Array<'_>) -> PyResult<Self> {
        let (py, field) = (points.py(), field.0.clone());
        let (points, values) = (labels(points, field.order())?, labels(values, field.order())?);
        long(py, move || AnyPoly::interpolate(&field, &points, &values)).map(Self::of)
    }

    fn coefficients<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        vector(py, self.0.coefficients())
    }

    fn degree(&self) -> i64 {
        signed(self.0.degree())
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn evaluate<'py>(&self, points: &Array<'py>) -> PyResult<Object<'py>> {
        let (py, poly) = (points.py(), Arc::clone(&self.0));
        let (own, is_long) =
            (labels(points, poly.field().order())?, points.len() > FEW_COEFFICIENTS);
        array(py, long_if(py, is_long, move || poly.evaluate(&own))?, points.shape())
    }

    fn combine(&self, py: Python<'_>, symbol: &str, other: &Self) -> PyResult<Self> {
        let operation = operation(symbol)?;
        self.with(py, other, move |a, b| a.combine(operation, b)).map(Self::of)
    }

    fn div_rem(&self, py: Python<'_>, other: &Self) -> PyResult<Vec<Self>> {
        self.with(py, other, AnyPoly::div_rem).map(Self::all)
    }

    fn xgcd(&self, py: Python<'_>, other: &Self) -> PyResult<Vec<Self>> {
        self.with(py, other, AnyPoly::xgcd).map(Self::all)
    }

    fn pow(&self, py: Python<'_>, exponent: usize) -> PyResult<Self> {
        let poly = Arc::clone(&self.0);
        let is_long = poly.degree().unwrap_or(0).saturating_mul(exponent) > FEW_COEFFICIENTS;
        long_if(py, is_long, move || poly.pow(exponent as u64)).map(Self::of)
    }

    fn derivative(&self) -> Self {
        Self::of(self.0.derivative())
    }

    fn roots(&self, py: Python<'_>) -> PyResult<Vec<(u64, usize)>> {
        let poly = Arc::clone(&self.0);
        long(py, move || poly.roots())
    }

    fn factor(&self, py: Python<'_>) -> PyResult<Vec<(Self, usize)>> {
        let poly = Arc::clone(&self.0);
        let (factors, counts) = long(py, move || poly.factor())?;
        Ok(Self::all(factors).into_iter().zip(counts).collect())
    }
}

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct PolyMatrix(Arc<AnyPolyMatrix>);

/// The weight of x, and the shift.
type Order = (u32, Vec<i64>);

impl PolyMatrix {
    pub(crate) fn of(matrix: AnyPolyMatrix) -> Self {
        Self(Arc::new(matrix))
    }

    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&AnyPolyMatrix) -> Result<T, AnyError> + Send + 'static,
    ) -> PyResult<T> {
        let matrix = Arc::clone(&self.0);
        long(py, move || job(&matrix))
    }
}

fn term_order((x_weight, shift): &Order) -> TermOrder {
    TermOrder::weighted(*x_weight, shift)
}

#[pymethods]
impl PolyMatrix {
    #[new]
    fn new(field: &Field, shape: (usize, usize), entries: Vec<Py<Poly>>) -> PyResult<Self> {
        let entries = entries.iter().map(|entry| AnyPoly::clone(&entry.get().0)).collect();
        quick(|| AnyPolyMatrix::new(&field.0, shape.into(), entries)).map(Self::of)
    }

    fn shape(&self) -> (usize, usize) {
        self.0.shape().into()
    }

    fn degree(&self) -> i64 {
        signed(self.0.degree())
    }

    fn entry(&self, row: usize, column: usize) -> PyResult<Poly> {
        let absent = || PyIndexError::new_err(format!("there is no entry ({row}, {column})"));
        self.0.entry(row, column).map(Poly::of).ok_or_else(absent)
    }

    fn combine(&self, py: Python<'_>, symbol: &str, other: &Self) -> PyResult<Self> {
        let (operation, other) = (operation(symbol)?, Arc::clone(&other.0));
        self.run(py, move |own| own.combine(operation, &other)).map(Self::of)
    }

    fn rank(&self, py: Python<'_>) -> PyResult<usize> {
        self.run(py, |own| Ok(own.rank()))
    }

    fn determinant(&self, py: Python<'_>) -> PyResult<Poly> {
        self.run(py, AnyPolyMatrix::determinant).map(Poly::of)
    }

    fn form(&self, py: Python<'_>, name: &str, order: Order, reducer: &str) -> PyResult<Self> {
        let (form, reducer) = (form(name)?, reducer.parse::<ReducerSpec>().map_err(exception)?);
        self.run(py, move |own| own.form(form, &term_order(&order), reducer)).map(Self::of)
    }

    fn form_with_transformation(
        &self,
        py: Python<'_>,
        name: &str,
        order: Order,
    ) -> PyResult<Vec<Self>> {
        let form = form(name)?;
        let pair =
            self.run(py, move |own| own.form_with_transformation(form, &term_order(&order)))?;
        Ok(pair.into_iter().map(Self::of).collect())
    }

    fn relations(&self, py: Python<'_>, precision: Option<usize>, order: Order) -> PyResult<Self> {
        self.run(py, move |own| own.relations(precision, &term_order(&order))).map(Self::of)
    }
}
