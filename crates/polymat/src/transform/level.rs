//! One level of the additive transform.

use std::ops::Range;

use agcodes_field::{Field, Matrix, Rows, RowsMut};

/// Remainders are formed in pieces of this size, which stay in the first-level cache.
const PIECE_BYTES: usize = 2048;

/// What the butterflies between cosets of V_i need.
#[derive(Clone, Debug)]
pub(super) struct Level<F: Field> {
    /// The number p^i of points in a coset.
    pub(super) block: usize,
    /// The coefficients of s_i at x, x^p, x^(p²), ….
    polynomial: Vec<F::Element>,
    /// The value of s_i on each coset, by label.
    pub(super) values: Vec<F::Element>,
    /// For odd p: p powers of each value, so that p cosets in a row give a Vandermonde matrix.
    powers: Vec<F::Element>,
    /// For odd p: those matrices and their inverses, [less the identity](less_identity).
    pub(super) mixers: Vec<F::Element>,
    pub(super) inverses: Vec<F::Element>,
}

impl<F: Field> Level<F> {
    /// `images` are the values of s_i at the basis elements from its own upwards.
    pub(super) fn new(
        field: &F,
        block: usize,
        polynomial: Vec<F::Element>,
        images: &[F::Element],
    ) -> Option<Self> {
        let radix = field.characteristic() as usize;
        let mut values = vec![field.zero()];
        for &image in images {
            let count = values.len();
            for j in 0..count * (radix - 1) {
                values.push(field.add(values[j], image));
            }
        }
        let (mut powers, mut mixers, mut inverses) = (Vec::new(), Vec::new(), Vec::new());
        if radix > 2 {
            for nodes in values.chunks_exact(radix) {
                let matrix = vandermonde(field, nodes);
                powers.extend_from_slice(matrix.as_slice());
                inverses.extend_from_slice(less_identity(matrix.inverse()?).as_slice());
                mixers.extend_from_slice(less_identity(matrix).as_slice());
            }
        }
        Some(Self { block, polynomial, values, powers, mixers, inverses })
    }

    /// Writes for each of the `cosets` the polynomial that agrees with `coefficients` there and has
    /// only lower digits.
    pub(super) fn remainders(
        &self,
        field: &F,
        radix: usize,
        cosets: Range<usize>,
        coefficients: &[F::Element],
        targets: &mut [F::Element],
    ) {
        let span = targets.len() / cosets.len();
        // Where the top digit's coefficients end, one term fewer is left.
        let (whole, rest) = (coefficients.len() / span, coefficients.len() % span);
        let step = (PIECE_BYTES / size_of::<F::Element>().max(1)).max(1);
        for (columns, terms) in [(0..rest, whole), (rest..span, whole - 1)] {
            for start in columns.clone().step_by(step) {
                let len = step.min(columns.end - start);
                for (coset, target) in cosets.clone().zip(targets.chunks_exact_mut(span)) {
                    let target = &mut target[start..start + len];
                    target.copy_from_slice(&coefficients[start..start + len]);
                    if radix == 2 && terms > 0 {
                        field.add_scaled(
                            target,
                            self.values[coset],
                            &coefficients[span + start..][..len],
                        );
                    }
                }
                if radix > 2 && terms > 0 {
                    field.add_matrix_product(
                        RowsMut::strided(&mut targets[start..], cosets.len(), len, span),
                        Rows::strided(
                            &self.powers[cosets.start * radix + 1..],
                            cosets.len(),
                            terms,
                            radix,
                        ),
                        Rows::strided(&coefficients[span + start..], terms, len, span),
                    );
                }
            }
        }
    }

    /// The stretches of quotient rows, from the lowest, that no lower term of s_i links.
    fn stretches(
        &self,
        radix: usize,
        length: usize,
        width: usize,
    ) -> impl DoubleEndedIterator<Item = Range<usize>> + use<F> {
        let gap = (self.block - self.block / radix) * width;
        (self.block * width..length).step_by(gap).map(move |start| start..length.min(start + gap))
    }

    /// Adds `sign` times the lower terms of s_i times the quotient rows `stretch`.
    fn add_lower_terms(
        &self,
        field: &F,
        sign: F::Element,
        rows: &mut [F::Element],
        width: usize,
        stretch: &Range<usize>,
    ) {
        let (below, quotient) = rows[..stretch.end].split_at_mut(stretch.start);
        let mut exponent = 1;
        for &c in &self.polynomial[..self.polynomial.len() - 1] {
            if !field.is_zero(c) {
                let target = &mut below[stretch.start - (self.block - exponent) * width..];
                field.add_scaled(&mut target[..quotient.len()], field.mul(sign, c), quotient);
            }
            exponent *= field.characteristic() as usize;
        }
    }

    /// Divides by s_i in place: the remainder stays in the first rows, the quotient follows.
    pub(super) fn divide(&self, field: &F, radix: usize, rows: &mut [F::Element], width: usize) {
        let lead = self.polynomial[self.polynomial.len() - 1];
        let scale = field.inv(lead).expect("s_i has degree p^i");
        for stretch in self.stretches(radix, rows.len(), width).rev() {
            field.scale(&mut rows[stretch.clone()], scale);
            self.add_lower_terms(field, field.neg(field.one()), rows, width, &stretch);
        }
    }

    pub(super) fn undo_division(
        &self,
        field: &F,
        radix: usize,
        rows: &mut [F::Element],
        width: usize,
    ) {
        for stretch in self.stretches(radix, rows.len(), width) {
            self.add_lower_terms(field, field.one(), rows, width, &stretch);
            field.scale(&mut rows[stretch], self.polynomial[self.polynomial.len() - 1]);
        }
    }
}

/// The square matrix with the powers of a node in each row.
pub(crate) fn vandermonde<F: Field>(field: &F, nodes: &[F::Element]) -> Matrix<F> {
    let mut power = field.one();
    Matrix::from_fn(field, nodes.len(), nodes.len(), |i, k| {
        power = if k == 0 { field.one() } else { field.mul(power, nodes[i]) };
        power
    })
}

pub(super) fn vandermonde_inverse<F: Field>(field: &F, nodes: &[F::Element]) -> Option<Matrix<F>> {
    vandermonde(field, nodes).inverse()
}

/// A product is added to its target, so one with this matrix multiplies the target in place.
pub(super) fn less_identity<F: Field>(mut matrix: Matrix<F>) -> Matrix<F> {
    for i in 0..matrix.row_count() {
        matrix[(i, i)] = matrix.field().sub(matrix[(i, i)], matrix.field().one());
    }
    matrix
}
