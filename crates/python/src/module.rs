//! The module layer.

use std::sync::Arc;

use agcodes_dynamic::erased::AnyError;
use agcodes_dynamic::erased::toolkit::{AnyConditions, AnyFactor, AnyModule, AnySolution};
use numpy::PyUntypedArrayMethods;
use pyo3::prelude::*;

use crate::algebra::PolyMatrix;
use crate::arrays::{Array, Object, Parts, borrowed, labels, leading, vector, words};
use crate::calls::{Pace, long, quick};
use crate::code::Code;
use crate::curve::{Divisor, Function, functions};

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Module {
    inner: Arc<AnyModule>,
    order: u64,
    length: usize,
    /// For setting up conditions, solving them, and finding codewords.
    paces: [Pace; 3],
}

#[pyclass(module = "agcodes._native")]
pub(crate) struct Conditions(Arc<AnyConditions>);

#[pyclass(frozen, module = "agcodes._native")]
pub(crate) struct Solution(Arc<AnySolution>);

impl Solution {
    fn of(solution: AnySolution) -> Self {
        Self(Arc::new(solution))
    }
}

impl Module {
    fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        stage: usize,
        job: impl FnOnce(&AnyModule) -> Result<T, AnyError> + Send + 'static,
    ) -> PyResult<T> {
        let module = Arc::clone(&self.inner);
        self.paces[stage].run(py, (1, self.length), move |_| job(&module))
    }
}

#[pymethods]
impl Module {
    #[new]
    fn new(
        py: Python<'_>,
        code: &Code,
        twists: Vec<Py<Divisor>>,
        pivots: (usize, usize),
        solver: String,
    ) -> PyResult<Self> {
        let twists: Vec<_> = twists.iter().map(|twist| twist.get().0.clone()).collect();
        let own = Arc::clone(&code.inner);
        let inner = Arc::new(long(py, move || {
            let reducer = (solver != "interpolants").then(|| solver.parse()).transpose()?;
            AnyModule::new(&own, &twists, pivots.0..pivots.1, reducer)
        })?);
        Ok(Self {
            inner,
            order: code.order,
            length: code.inner.length(),
            paces: Default::default(),
        })
    }

    fn least_degree(&self, conditions: u32) -> PyResult<i64> {
        quick(|| Ok(self.inner.least_degree(conditions)))
    }

    fn conditions(&self, parts: Parts<Array<'_>>, degree: i32) -> PyResult<Conditions> {
        let depth = if let &[rows, _] = parts.0.shape() { rows.max(1) } else { 1 };
        leading(&parts.0, "a word", depth, self.length)?;
        let word = words(borrowed(&parts), self.order, depth)?;
        let conditions =
            self.run(parts.0.py(), 0, move |module| module.conditions(&word, degree))?;
        Ok(Conditions(Arc::new(conditions)))
    }

    fn values<'py>(&self, py: Python<'py>, conditions: &Conditions) -> PyResult<Object<'py>> {
        vector(py, quick(|| self.inner.values(&conditions.0))?)
    }

    fn vanish_on_word(
        &self,
        conditions: &mut Conditions,
        order: usize,
        factors: Vec<AnyFactor>,
    ) -> PyResult<()> {
        quick(|| self.inner.vanish_on_word(Arc::make_mut(&mut conditions.0), order, &factors))
    }

    fn vanish(
        &self,
        conditions: &mut Conditions,
        position: usize,
        order: usize,
        constants: &Array<'_>,
    ) -> PyResult<()> {
        let constants = labels(constants, self.order)?;
        quick(|| self.inner.vanish(Arc::make_mut(&mut conditions.0), position, order, &constants))
    }

    fn least(&self, py: Python<'_>, conditions: &Conditions) -> PyResult<Solution> {
        let own = Arc::clone(&conditions.0);
        self.run(py, 1, move |_| own.least()).map(Solution::of)
    }

    fn basis(&self, py: Python<'_>, conditions: &Conditions) -> PyResult<Vec<Solution>> {
        let own = Arc::clone(&conditions.0);
        Ok(self.run(py, 1, move |_| own.basis())?.into_iter().map(Solution::of).collect())
    }

    fn explicit_basis(
        &self,
        py: Python<'_>,
        conditions: &Conditions,
    ) -> PyResult<(PolyMatrix, Vec<i64>, u32)> {
        let own = Arc::clone(&conditions.0);
        let (matrix, order) = long(py, move || own.explicit_basis())?;
        Ok((PolyMatrix::of(matrix), order.weights().to_vec(), order.x_weight()))
    }

    fn roots<'py>(&self, py: Python<'py>, solution: &Solution) -> PyResult<Object<'py>> {
        let own = Arc::clone(&solution.0);
        vector(py, self.run(py, 2, move |module| module.roots(&own))?)
    }

    fn quotient<'py>(
        &self,
        py: Python<'py>,
        solution: &Solution,
        numerators: (usize, usize),
        denominator: usize,
    ) -> PyResult<Object<'py>> {
        let (own, blocks) = (Arc::clone(&solution.0), numerators.0..numerators.1);
        vector(py, self.run(py, 2, move |module| module.quotient(&own, blocks, denominator))?)
    }
}

#[pymethods]
impl Solution {
    fn degree(&self) -> i64 {
        self.0.degree()
    }

    fn functions(&self, py: Python<'_>) -> PyResult<Vec<Function>> {
        let own = Arc::clone(&self.0);
        long(py, move || Ok(functions(own.functions())))
    }
}
