//! The two-dimensional transform of a code whose positions lie in the fibres of a function z.
//!
//! For functions ψ₀, …, ψ_(a−1), the syndromes of a word e are S(j, k) = Σ e_P ψ_j(P) z(P)^k.
//! Summing first within each fibre and then over the values of z takes O(a·n) table entries, where
//! the matrix of the checks has O(n²). On a Hermitian curve z is one coordinate and the ψ_j are the
//! powers of the other. Zero is a value like any other, so the points on the axes need no treatment
//! of their own.

mod layout;
mod vandermonde;

use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use agcodes_field::{Field, Matrix, Rows, RowsMut};

use crate::DecoderError;
pub(crate) use layout::Layout;
use vandermonde::{Powers, Unmixer};

/// The kernels work in whole blocks of this many elements, so rows are padded with zeros to save
/// them a partial one.
pub(crate) const BLOCK: usize = 32;

/// Vectors over the positions are kept in *layer order*: the first point of every fibre, then the
/// second of every fibre that has one, and so on. Larger fibres come first, so each layer lies over
/// a prefix of the values of z.
pub(crate) struct Fibres<F: Field> {
    field: F,
    /// The column of the caller's table that stands at each index of the layer order.
    order: Vec<usize>,
    layers: Vec<Range<usize>>,
    /// ψ_j in row j, in layer order.
    table: Matrix<F>,
    powers: Powers<F>,
}

impl<F: Field> Fibres<F> {
    /// `table` has the values of ψ_j in row j. Transforms will use the powers of z below `count`.
    pub(crate) fn new(
        z: &[F::Element],
        table: &Matrix<F>,
        count: usize,
    ) -> Result<Self, DecoderError> {
        let field = table.field();
        let mut fibres: HashMap<F::Element, Vec<usize>> = HashMap::new();
        for (column, &value) in z.iter().enumerate() {
            fibres.entry(value).or_default().push(column);
        }
        let mut fibres: Vec<_> = fibres.into_iter().collect();
        fibres
            .sort_unstable_by_key(|(value, columns)| (Reverse(columns.len()), field.label(*value)));

        let (mut order, mut layers) = (Vec::with_capacity(z.len()), Vec::new());
        for layer in 0..fibres.first().map_or(0, |(_, columns)| columns.len()) {
            let start = order.len();
            order.extend(fibres.iter().map_while(|(_, columns)| columns.get(layer)));
            layers.push(start..order.len());
        }
        let points = fibres.iter().map(|&(value, _)| value).collect();
        let powers = Powers::new(field, points, count)?;
        Ok(Self {
            field: field.clone(),
            table: table.select_columns(&order),
            order,
            layers,
            powers,
        })
    }

    /// The caller's column at each index of the layer order.
    pub(crate) fn order(&self) -> &[usize] {
        &self.order
    }

    /// The number of values of z.
    pub(crate) fn count(&self) -> usize {
        self.powers.points().len()
    }

    /// The value of z at an index of the layer order.
    pub(crate) fn parameter(&self, index: usize) -> F::Element {
        let layer = &self.layers[self.layers.partition_point(|layer| layer.end <= index)];
        self.powers.points()[index - layer.start]
    }

    /// The values of ψ_j in row j, in layer order.
    pub(crate) fn table(&self) -> &Matrix<F> {
        &self.table
    }

    /// Adds S(j, k) to entry k of row j.
    pub(crate) fn add_syndromes(
        &self,
        target: RowsMut<'_, F::Element>,
        word: &[F::Element],
        sums: &mut Vec<F::Element>,
    ) {
        refill(sums, self.table.row_count() * self.count(), self.field.zero());
        for layer in &self.layers {
            for (sum, psi) in sums.chunks_exact_mut(self.count()).zip(self.table.rows()) {
                self.field.add_products(
                    &mut sum[..layer.len()],
                    &psi[layer.clone()],
                    &word[layer.clone()],
                );
            }
        }
        self.powers.add_sums(target, Rows::new(sums, self.table.row_count(), self.count()));
    }

    /// Adds the values of the function that has entry k of row j as its coefficient of z^k ψ_j.
    pub(crate) fn add_values(
        &self,
        values: &mut [F::Element],
        function: Rows<'_, F::Element>,
        sums: &mut Vec<F::Element>,
    ) {
        refill(sums, function.count() * self.count(), self.field.zero());
        self.powers.add_values(RowsMut::new(sums, function.count(), self.count()), function);
        self.combine(values, &self.table, sums);
    }

    /// Adds at each point the sum over j of row j of `table` there times row j of `sums` at its
    /// fibre.
    fn combine(&self, values: &mut [F::Element], table: &Matrix<F>, sums: &[F::Element]) {
        for (sum, factors) in sums.chunks_exact(self.count()).zip(table.rows()) {
            for layer in &self.layers {
                self.field.add_products(
                    &mut values[layer.clone()],
                    &factors[layer.clone()],
                    &sum[..layer.len()],
                );
            }
        }
    }
}

/// Recovers a word from its syndromes S(j, k) for all k below the number of fibres.
pub(crate) struct InverseTransform<F: Field> {
    unmixer: Unmixer<F>,
    /// Over each fibre, the transpose of a left inverse of the block of ψ's values.
    table: Matrix<F>,
}

impl<F: Field> InverseTransform<F> {
    /// The ψ_j must separate the points of each fibre, as a basis over F\[z\] does.
    pub(crate) fn new(fibres: &Fibres<F>) -> Result<Self, DecoderError> {
        let (field, rank) = (&fibres.field, fibres.table.row_count());
        let mut table = Matrix::zero(field, rank, fibres.order.len());
        // Blocks repeat: a Hermitian curve has q² fibres, but only q sets of ordinates.
        let mut solved: HashMap<Vec<F::Element>, Matrix<F>> = HashMap::new();
        for fibre in 0..fibres.count() {
            let layers = fibres.layers.iter().take_while(|layer| fibre < layer.len());
            let indices: Vec<usize> = layers.map(|layer| layer.start + fibre).collect();
            let (block, size) = (fibres.table.select_columns(&indices), indices.len());
            let reduced = solved.entry(block.as_slice().to_vec()).or_insert_with(|| {
                let mut matrix = Matrix::zero(field, rank, size + rank);
                for j in 0..rank {
                    matrix.row_mut(j)[..size].copy_from_slice(block.row(j));
                    matrix[(j, size + j)] = field.one();
                }
                matrix.echelonize();
                matrix
            });
            for (point, &index) in indices.iter().enumerate() {
                reduced.row(point)[size..]
                    .iter()
                    .enumerate()
                    .for_each(|(j, &entry)| table[(j, index)] = entry);
            }
        }
        Ok(Self { unmixer: Unmixer::new(field, fibres.powers.points())?, table })
    }

    /// Whether every array of syndromes belongs to a word, which is so when all fibres are full.
    pub(crate) fn is_bijective(&self) -> bool {
        self.table.row_count() * self.unmixer.len() == self.table.column_count()
    }

    /// The word, in layer order, that has these syndromes if any has.
    pub(crate) fn apply(
        &self,
        fibres: &Fibres<F>,
        word: &mut Vec<F::Element>,
        syndromes: Rows<'_, F::Element>,
        sums: &mut Vec<F::Element>,
    ) {
        refill(sums, syndromes.count() * fibres.count(), fibres.field.zero());
        self.unmixer
            .add_solutions(RowsMut::new(sums, syndromes.count(), fibres.count()), syndromes);
        refill(word, fibres.order.len(), fibres.field.zero());
        fibres.combine(word, &self.table, sums);
    }
}

/// Makes `buffer` hold `len` copies of `value`, in the memory that it has.
pub(crate) fn refill<T: Clone>(buffer: &mut Vec<T>, len: usize, value: T) {
    buffer.clear();
    buffer.resize(len, value);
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
            let fibres = Fibres::new(&z, &table, count).unwrap();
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
                refill(&mut values, points.len(), field.zero());
                fibres.add_values(&mut values, function.as_rows(), &mut sums);
                assert_eq!(values, monomial(j, k));
            }
            InverseTransform::new(&fibres).unwrap().apply(
                &fibres,
                &mut values,
                syndromes.as_rows(),
                &mut sums,
            );
            assert_eq!(values, word);
        }
    }
}
