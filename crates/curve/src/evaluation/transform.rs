//! The two-dimensional transform on positions that lie in the fibres of a function.

use std::collections::HashMap;
use std::sync::Arc;

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::fibres::Fibres;
use crate::CurveError;

/// The values at n positions of the functions z^k·ψ_j, for j < a, as a map and as its transpose.
///
/// The *syndromes* of a word e are S(j, k) = Σ e_P ψ_j(P) z(P)^k. Summing first within each fibre
/// of z and then over its values takes O(a·n) table entries, where the whole matrix has O(n²). On a
/// Hermitian curve z is one coordinate and the ψ_j are the powers of the other.
///
/// Words are in *layer order*: the first position of every fibre, then the second of every fibre
/// that has one, and so on; see [`order`](Self::order). The methods take a buffer `scratch`, whose
/// contents do not matter, and panic if a length does not fit.
///
/// ```
/// use agcodes_curve::FibreTransform;
/// use agcodes_field::{Field, Field8, Matrix};
///
/// // The points (z, y) = (2, 3), (2, 4) and (5, 1), with ψ = 1, y.
/// let field = Field8::new(7)?;
/// let table = Matrix::from_labels(&field, &[[1, 1, 1], [3, 4, 1]])?;
/// let transform = FibreTransform::new(&[2, 2, 5].map(|z| field.integer(z)), &table, 2)?;
/// assert_eq!(transform.order(), [0, 2, 1]);
/// let mut syndromes = Matrix::zero(&field, 2, 2);
/// let word = [0, 0, 1].map(|e| field.integer(e));
/// transform.add_syndromes(syndromes.as_rows_mut(), &word, &mut Vec::new());
/// assert_eq!(syndromes.labels(), [[1, 2], [4, 1]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct FibreTransform<F: Field> {
    pub(super) fibres: Arc<Fibres<F>>,
    /// ψ_j in row j, in layer order.
    table: Matrix<F>,
}

impl<F: Field> FibreTransform<F> {
    /// `table` has the values of ψ_j in row j. The transform is prepared for the powers of z below
    /// about `count`.
    ///
    /// # Errors
    /// Unless the table has one column for each value of z.
    pub fn new(z: &[F::Element], table: &Matrix<F>, count: usize) -> Result<Self, CurveError> {
        let (field, columns) = (table.field(), table.column_count());
        if z.len() != columns {
            return Err(CurveError::Malformed(format!(
                "{} values for {columns} positions",
                z.len()
            )));
        }
        let labelled = z.iter().enumerate().map(|(p, &z)| (field.label(z), p)).collect();
        Ok(Self::on(Arc::new(Fibres::new(field, labelled, count)), table))
    }

    pub(super) fn on(fibres: Arc<Fibres<F>>, table: &Matrix<F>) -> Self {
        Self { table: table.select_columns(&fibres.layers.order), fibres }
    }

    /// The column of the given table at each index of the layer order.
    pub fn order(&self) -> &[usize] {
        &self.fibres.layers.order
    }

    /// The number of values of z.
    pub fn fibre_count(&self) -> usize {
        self.fibres.values.points().len()
    }

    /// The value of z at an index of the layer order.
    pub fn parameter(&self, index: usize) -> F::Element {
        let layers = &self.fibres.layers.ranges;
        let layer = &layers[layers.partition_point(|layer| layer.end <= index)];
        self.fibres.values.points()[index - layer.start]
    }

    /// The values of ψ_j in row j, in layer order.
    pub fn table(&self) -> &Matrix<F> {
        &self.table
    }

    /// Adds S(j, k) to entry k of row j.
    pub fn add_syndromes(
        &self,
        target: RowsMut<'_, F::Element>,
        word: &[F::Element],
        scratch: &mut Vec<F::Element>,
    ) {
        self.sum_on_fibres(scratch, &self.table, word);
        let sums = Rows::new(scratch, self.table.row_count(), self.fibre_count());
        self.fibres.values.add_power_sums(target, sums);
    }

    /// Adds the values of the function that has entry k of row j as its coefficient of z^k ψ_j.
    pub fn add_values(
        &self,
        values: &mut [F::Element],
        function: Rows<'_, F::Element>,
        scratch: &mut Vec<F::Element>,
    ) {
        self.fibres.values.add_values(self.zero_rows(scratch, function.count()), function);
        self.combine(values, &self.table, scratch);
    }

    /// `count` rows with a zero for each fibre.
    fn zero_rows<'a>(
        &self,
        buffer: &'a mut Vec<F::Element>,
        count: usize,
    ) -> RowsMut<'a, F::Element> {
        buffer.clear();
        buffer.resize(count * self.fibre_count(), self.table.field().zero());
        RowsMut::new(buffer, count, self.fibre_count())
    }

    /// Makes row j of `sums` the sum over each fibre of `word` times row j of `table`.
    fn sum_on_fibres(&self, sums: &mut Vec<F::Element>, table: &Matrix<F>, word: &[F::Element]) {
        let mut sums = self.zero_rows(sums, table.row_count());
        for (j, factors) in table.rows().enumerate() {
            let sum = sums.row_mut(j);
            for layer in &self.fibres.layers.ranges {
                let (factors, word) = (&factors[layer.clone()], &word[layer.clone()]);
                table.field().add_products(&mut sum[..layer.len()], factors, word);
            }
        }
    }

    /// The transpose of that: adds at each position the sum over j of row j of `table` there times
    /// row j of `sums` at its fibre.
    fn combine(&self, values: &mut [F::Element], table: &Matrix<F>, sums: &[F::Element]) {
        for (sum, factors) in sums.chunks_exact(self.fibre_count().max(1)).zip(table.rows()) {
            for layer in &self.fibres.layers.ranges {
                let (values, factors) = (&mut values[layer.clone()], &factors[layer.clone()]);
                table.field().add_products(values, factors, &sum[..layer.len()]);
            }
        }
    }
}

/// What undoes a [`FibreTransform`], which its methods must be given.
#[derive(Debug)]
pub struct InverseFibreTransform<F: Field> {
    /// For each position, constant coefficients of the ψ_j that give 1 there and 0 on the rest of its
    /// fibre.
    table: Matrix<F>,
    fibre_count: usize,
}

impl<F: Field> InverseFibreTransform<F> {
    /// Inverts the table of `transform` on each fibre.
    ///
    /// # Errors
    /// Unless the ψ_j separate the positions of each fibre, as a basis over F\[z\] does.
    pub fn new(transform: &FibreTransform<F>) -> Result<Self, CurveError> {
        let (field, rank) = (transform.table.field(), transform.table.row_count());
        let mut table = Matrix::zero(field, rank, transform.order().len());
        // Blocks repeat: a Hermitian curve has q² fibres, but only q sets of ordinates.
        let mut solved: HashMap<Vec<u64>, Vec<usize>> = HashMap::new();
        for fibre in 0..transform.fibre_count() {
            if let ([_], 1) = (&transform.fibres.layers.ranges[..], rank) {
                table[(0, fibre)] =
                    field.inv(transform.table[(0, fibre)]).ok_or_else(inseparable)?;
                continue;
            }
            let indices = transform.fibres.layers.indices(fibre);
            let (block, size) = (transform.table.select_columns(&indices), indices.len());
            let key: Vec<_> = block.as_slice().iter().map(|&c| field.label(c)).collect();
            if let Some(earlier) = solved.get(&key) {
                for j in 0..rank {
                    for (&index, &source) in indices.iter().zip(earlier) {
                        table[(j, index)] = table[(j, source)];
                    }
                }
                continue;
            }
            let mut system = Matrix::zero(field, rank, size + rank);
            for j in 0..rank {
                system.row_mut(j)[..size].copy_from_slice(block.row(j));
                system[(j, size + j)] = field.one();
            }
            if system.echelonize().get(size - 1) != Some(&(size - 1)) {
                return Err(inseparable());
            }
            for (point, &index) in indices.iter().enumerate() {
                for j in 0..rank {
                    table[(j, index)] = system[(point, size + j)];
                }
            }
            if solved.len() * key.len() < MAX_REMEMBERED_ENTRIES {
                solved.insert(key, indices);
            }
        }
        Ok(Self { table, fibre_count: transform.fibre_count() })
    }

    /// Whether every array of syndromes belongs to a word, which is so when all fibres are full.
    pub fn is_bijective(&self) -> bool {
        self.table.row_count() * self.fibre_count == self.table.column_count()
    }

    /// The word, in layer order, whose syndromes for all k below the number of fibres are these, if
    /// there is one.
    pub fn apply(
        &self,
        transform: &FibreTransform<F>,
        word: &mut Vec<F::Element>,
        syndromes: Rows<'_, F::Element>,
        scratch: &mut Vec<F::Element>,
    ) {
        let sums = transform.zero_rows(scratch, syndromes.count());
        transform.fibres.values.add_values_from_sums(sums, syndromes);
        word.clear();
        word.resize(self.table.column_count(), self.table.field().zero());
        transform.combine(word, &self.table, scratch);
    }

    /// A function with these values in layer order, and with k below the number of fibres. Row k
    /// has its coefficients of z^k ψ_0, z^k ψ_1, ….
    pub(super) fn interpolate(
        &self,
        transform: &FibreTransform<F>,
        values: &[F::Element],
    ) -> Vec<F::Element> {
        let (rank, mut sums) = (self.table.row_count(), Vec::new());
        transform.sum_on_fibres(&mut sums, &self.table, values);
        let mut by_fibre = sums.clone();
        for (j, row) in sums.chunks_exact(self.fibre_count.max(1)).enumerate() {
            for (fibre, &sum) in row.iter().enumerate() {
                by_fibre[fibre * rank + j] = sum;
            }
        }
        transform.fibres.values.interpolate_rows(&by_fibre, rank)
    }
}

/// The most entries of the blocks whose inverses are looked up rather than computed again.
const MAX_REMEMBERED_ENTRIES: usize = 1 << 21;

fn inseparable() -> CurveError {
    CurveError::Malformed("the functions do not tell the positions of a fibre apart".to_owned())
}

#[cfg(test)]
mod tests {
    use agcodes_field::{Field16, Random};

    use super::*;

    /// Fibres of one to three points, few enough for dense tables and too many for them.
    #[test]
    fn transforms_agree_with_the_definition() {
        let field = Field16::new(4096).unwrap();
        let mut random = Random::new(1);
        for count in [1, 9, 1100] {
            let points = (0..count).flat_map(|x| (0..=x % 3).map(move |y| [x, x + y]));
            let points: Vec<_> = points
                .map(|point| point.map(|label| field.element(label as u64).unwrap()))
                .collect();
            let z: Vec<_> = points.iter().map(|point| point[0]).collect();
            let table =
                Matrix::from_fn(&field, 3, points.len(), |j, p| field.pow(points[p][1], j as u64));
            let fibres = FibreTransform::new(&z, &table, count).unwrap();
            let monomial = |j: usize, k: usize| -> Vec<_> {
                fibres
                    .order()
                    .iter()
                    .map(|&p| field.mul(table[(j, p)], field.pow(z[p], k as u64)))
                    .collect()
            };
            assert!(
                fibres
                    .order()
                    .iter()
                    .enumerate()
                    .all(|(index, &p)| fibres.parameter(index) == z[p])
            );

            let word = random.elements(&field, points.len());
            let (mut syndromes, mut sums, mut values) =
                (Matrix::zero(&field, 3, count), Vec::new(), Vec::new());
            fibres.add_syndromes(syndromes.as_rows_mut(), &word, &mut sums);
            for (j, k) in [(0, 0), (1, count / 2), (2, count - 1)] {
                assert_eq!(syndromes[(j, k)], field.dot(&word, &monomial(j, k)));
                let mut function = Matrix::zero(&field, 3, count);
                function[(j, k)] = field.one();
                values = vec![field.zero(); points.len()];
                fibres.add_values(&mut values, function.as_rows(), &mut sums);
                assert_eq!(values, monomial(j, k));
            }
            InverseFibreTransform::new(&fibres).unwrap().apply(
                &fibres,
                &mut values,
                syndromes.as_rows(),
                &mut sums,
            );
            assert_eq!(values, word);
        }
    }
}
