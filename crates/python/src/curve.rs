//! Curves, with their places, divisors, functions and zeta functions.

use std::cmp::Ordering;
use std::sync::Arc;

use agcodes::curve::ZetaFunction;
use agcodes_dynamic::erased::{AnyCurve, AnyDivisor, AnyError, AnyFunction, AnyPlace};
use num_bigint::{BigInt, BigUint};
use pyo3::prelude::*;

use crate::algebra::{Field, operation};
use crate::arrays::{Object, vector};
use crate::calls::{long, quick, short};

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Curve(pub(crate) AnyCurve);

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Place(pub(crate) AnyPlace);

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Divisor(pub(crate) AnyDivisor);

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Function(pub(crate) AnyFunction);

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Zeta(Arc<ZetaFunction>);

pub(crate) fn places(list: Vec<AnyPlace>) -> Vec<Place> {
    list.into_iter().map(Place).collect()
}

pub(crate) fn functions(list: Vec<AnyFunction>) -> Vec<Function> {
    list.into_iter().map(Function).collect()
}

impl Curve {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&AnyCurve) -> Result<T, AnyError> + Send + 'static,
    ) -> PyResult<T> {
        let curve = self.0.clone();
        long(py, move || job(&curve))
    }
}

#[pymethods]
impl Curve {
    #[new]
    fn new(py: Python<'_>, field: &Field, equations: Vec<String>) -> PyResult<Self> {
        let field = field.0.clone();
        long(py, move || AnyCurve::new(&field, &equations)).map(Self)
    }

    #[staticmethod]
    fn family(py: Python<'_>, name: String) -> PyResult<Self> {
        long(py, move || AnyCurve::from_spec(&name.parse()?)).map(Self)
    }

    fn field(&self) -> Field {
        Field(self.0.field())
    }

    fn is_same(&self, other: &Self) -> bool {
        self.0.is_same(&other.0)
    }

    fn genus(&self) -> usize {
        self.0.genus()
    }

    fn equations(&self) -> Vec<String> {
        self.0.equations()
    }

    fn variables(&self) -> Vec<Function> {
        functions(self.0.coordinate_functions())
    }

    fn infinite_places(&self, py: Python<'_>) -> PyResult<Vec<Place>> {
        self.run(py, |curve| Ok(curve.infinite_places())).map(places)
    }

    fn places(&self, py: Python<'_>, degree: usize) -> PyResult<Vec<Place>> {
        self.run(py, move |curve| curve.list_places(degree)).map(places)
    }

    fn count_rational_places(&self, py: Python<'_>) -> PyResult<Option<BigUint>> {
        self.run(py, AnyCurve::rational_place_count)
    }

    fn place(&self, py: Python<'_>, text: &str) -> PyResult<Place> {
        short(py, || self.0.parse_place(text)).map(Place)
    }

    fn divisor(&self, terms: Vec<(Py<Place>, i64)>) -> PyResult<Divisor> {
        let terms: Vec<_> = terms.iter().map(|(place, c)| (place.get().0.clone(), *c)).collect();
        quick(|| self.0.divisor_of(&terms)).map(Divisor)
    }

    fn read_divisor(&self, py: Python<'_>, text: String) -> PyResult<Divisor> {
        self.run(py, move |curve| curve.parse_divisor(&text)).map(Divisor)
    }

    fn canonical_divisor(&self, py: Python<'_>) -> PyResult<Divisor> {
        self.run(py, |curve| Ok(curve.canonical())).map(Divisor)
    }

    fn dimension(&self, py: Python<'_>, divisor: &Divisor) -> PyResult<usize> {
        let divisor = divisor.0.clone();
        self.run(py, move |curve| curve.space_dimension(&divisor))
    }

    fn riemann_roch_basis(&self, py: Python<'_>, divisor: &Divisor) -> PyResult<Vec<Function>> {
        let divisor = divisor.0.clone();
        self.run(py, move |curve| curve.riemann_roch_basis(&divisor)).map(functions)
    }

    fn read_function(&self, py: Python<'_>, text: &str) -> PyResult<Function> {
        short(py, || self.0.read_function(text)).map(Function)
    }

    fn constant(&self, label: u64) -> PyResult<Function> {
        quick(|| self.0.constant(label)).map(Function)
    }

    fn function_from_parts(&self, py: Python<'_>, parts: Vec<Vec<u64>>) -> PyResult<Function> {
        short(py, || self.0.function_from_parts(&parts)).map(Function)
    }

    fn principal_divisor(&self, py: Python<'_>, function: &Function) -> PyResult<Divisor> {
        let function = function.0.clone();
        self.run(py, move |curve| curve.divisor_of_function(&function)).map(Divisor)
    }

    fn valuation(
        &self,
        py: Python<'_>,
        function: &Function,
        place: &Place,
    ) -> PyResult<Option<i64>> {
        let (function, place) = (function.0.clone(), place.0.clone());
        self.run(py, move |curve| curve.valuation_at(&function, &place))
    }

    fn values(
        &self,
        py: Python<'_>,
        function: &Function,
        places: Vec<Py<Place>>,
    ) -> PyResult<Vec<Option<u64>>> {
        let function = function.0.clone();
        let places: Vec<_> = places.iter().map(|place| place.get().0.clone()).collect();
        self.run(py, move |curve| {
            places.iter().map(|place| curve.value_at(&function, place)).collect()
        })
    }

    fn expand<'py>(
        &self,
        py: Python<'py>,
        function: &Function,
        place: &Place,
        terms: usize,
    ) -> PyResult<(i64, Object<'py>)> {
        let (function, place) = (function.0.clone(), place.0.clone());
        let series = self.run(py, move |curve| curve.expansion_at(&function, &place, terms))?;
        Ok((series.valuation, vector(py, series.coefficients)?))
    }

    fn semigroup(&self, py: Python<'_>, place: &Place) -> PyResult<(Vec<usize>, Vec<usize>)> {
        let place = place.0.clone();
        self.run(py, move |curve| {
            curve.semigroup(&place).map(|own| (own.generators(), own.gaps().collect()))
        })
    }

    fn zeta_function(&self, py: Python<'_>) -> PyResult<Zeta> {
        self.run(py, AnyCurve::zeta_function).map(|zeta| Zeta(Arc::new(zeta)))
    }
}

#[pymethods]
impl Place {
    fn text(&self) -> String {
        self.0.to_string()
    }

    fn degree(&self) -> usize {
        self.0.degree()
    }

    fn coordinates(&self) -> Option<Vec<u64>> {
        self.0.coordinate_labels()
    }

    fn precedes(&self, other: &Self) -> bool {
        self.0.compare(&other.0) == Some(Ordering::Less)
    }
}

#[pymethods]
impl Divisor {
    fn text(&self) -> String {
        self.0.to_string()
    }

    fn terms(&self) -> Vec<(Place, i64)> {
        self.0.terms().into_iter().map(|(place, c)| (Place(place), c)).collect()
    }
}

#[pymethods]
impl Function {
    fn text(&self) -> String {
        self.0.to_string()
    }

    fn parts(&self) -> Vec<Vec<u64>> {
        self.0.parts()
    }

    fn combine(&self, py: Python<'_>, symbol: &str, other: &Self) -> PyResult<Self> {
        let operation = operation(symbol)?;
        short(py, || self.0.combine(operation, &other.0)).map(Self)
    }

    fn inverse(&self, py: Python<'_>) -> PyResult<Option<Self>> {
        let function = self.0.clone();
        long(py, move || Ok(function.inverse().map(Self)))
    }

    fn pow(&self, py: Python<'_>, exponent: u64) -> PyResult<Self> {
        let function = self.0.clone();
        long(py, move || function.pow(exponent)).map(Self)
    }

    fn derivative(&self, py: Python<'_>) -> PyResult<Self> {
        let function = self.0.clone();
        long(py, move || Ok(Self(function.derivative())))
    }
}

#[pymethods]
impl Zeta {
    fn l_polynomial(&self) -> Vec<BigInt> {
        self.0.l_polynomial().to_vec()
    }

    fn is_maximal(&self) -> bool {
        self.0.is_maximal()
    }

    fn is_minimal(&self) -> bool {
        self.0.is_minimal()
    }

    fn point_counts(&self, py: Python<'_>, count: usize) -> PyResult<Vec<BigUint>> {
        let zeta = Arc::clone(&self.0);
        long(py, move || Ok(zeta.point_counts(count)?))
    }

    fn place_counts(&self, py: Python<'_>, count: usize) -> PyResult<Vec<BigUint>> {
        let zeta = Arc::clone(&self.0);
        long(py, move || Ok(zeta.place_counts(count)?))
    }
}
