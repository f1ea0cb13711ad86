//! Filling the same erased positions in many words.

use std::sync::Arc;

use agcodes_field::{Field, Matrix, Rows, RowsMut};
use agcodes_polymat::{PointSet, Poly};

use crate::batch::check_batch;
use crate::error::mark_positions;
use crate::linear::StandardForm;
use crate::{AgCode, Code, CodeError, MAX_LENGTH};

/// The most symbols that are computed before they are copied to their rows, so that they stay in
/// the first-level cache.
const STRIP_SYMBOLS: usize = 1 << 14;

/// The words that go through a transform together.
const TRANSFORM_WIDTH: usize = 64;

/// The two transforms of N points cost as much as this many times N·log₂ N products in a matrix.
const TRANSFORM_COST: usize = 24;

/// A set of erased positions, with the linear map that restores them from k of the others.
///
/// This is the work of a storage system: a lost disk erases one position of every word. To make the
/// parities in place, fill the positions outside the information set.
///
/// ```
/// use agcodes_codes::{Code, Conventions, ErasurePattern, ReedSolomonCode};
/// use agcodes_field::{Field, Field8, Matrix, Random};
///
/// let field = Field8::new(256)?;
/// let code = ReedSolomonCode::new(&field, 14, 10, &Conventions::default())?;
/// let data = Matrix::new(&field, 10, 1000, Random::new(1).elements(&field, 10_000))?;
/// let stored = code.encode_systematic_batch(&data)?;
///
/// let mut damaged = stored.clone();
/// damaged.row_mut(3).fill(field.zero());
/// damaged.row_mut(12).fill(field.zero());
/// ErasurePattern::new(&code, &[3, 12])?.fill(&mut damaged)?;
/// assert_eq!(damaged, stored);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ErasurePattern<F: Field> {
    length: usize,
    sources: Vec<usize>,
    erased: Vec<usize>,
    field: F,
    method: Method<F>,
}

#[derive(Clone, Debug)]
enum Method<F: Field> {
    /// A row for each erased position, and a column for each source.
    Product(Matrix<F>),
    Transform(Arc<Transform<F>>),
}

impl<F: Field> ErasurePattern<F> {
    /// Prepares to fill the positions `erased`, counted from 0, by one elimination in the smaller of
    /// the code's two matrices. A long Reed–Solomon code in characteristic 2 needs no matrix.
    ///
    /// # Errors
    /// [`CodeError::Unfillable`] if the other positions do not determine a codeword; if a position
    /// is out of range, or the matrix would be too large.
    pub fn new(code: &dyn Code<F>, erased: &[usize]) -> Result<Self, CodeError> {
        let (length, k) = (code.length(), code.dimension());
        let (order, known) = known_first(length, erased)?;
        let erased = order[known..].to_vec();
        let unfillable = CodeError::Unfillable { erased: erased.len(), redundancy: length - k };
        if known < k {
            return Err(unfillable);
        }
        let (field, sources) = (code.field().clone(), &order[..k]);
        if let Some(line) = code.evaluation_code()
            && let Some(transform) = Transform::new(line, sources, &erased)
        {
            let (sources, method) = (sources.to_vec(), Method::Transform(Arc::new(transform)));
            return Ok(Self { length, sources, erased, field, method });
        }
        let form = StandardForm::of(code, &order)?;
        if !form.redundant().ends_with(&erased) {
            return Err(unfillable);
        }
        let last: Vec<usize> = (known - k..length - k).collect();
        let method = Method::Product(form.parity().transpose().select_rows(&last));
        Ok(Self { length, sources: form.information().to_vec(), erased, field, method })
    }

    /// The erased positions, in increasing order.
    pub fn erased(&self) -> &[usize] {
        &self.erased
    }

    /// The k positions that [`fill`](Self::fill) reads, in increasing order.
    pub fn sources(&self) -> &[usize] {
        &self.sources
    }

    /// Overwrites the erased rows of a batch, which has a row for each position and a column for
    /// each word. Costs e·k operations a word for e erasures, in one matrix product, or
    /// O(N log² N) in additive transforms of N points where that is less.
    ///
    /// The other symbols are taken to be right. With fewer than n − k erasures,
    /// [`Code::syndrome_batch`] can then detect that some are not.
    ///
    /// # Errors
    /// If the batch does not have n rows, or has another field.
    pub fn fill(&self, words: &mut Matrix<F>) -> Result<(), CodeError> {
        let (field, count, rows) = (&self.field, words.column_count(), self.erased.len());
        check_batch(field, "word", self.length, words)?;
        if rows == 0 {
            return Ok(());
        }
        let width = match self.method {
            Method::Product(_) => (STRIP_SYMBOLS / rows).next_power_of_two().max(256),
            Method::Transform(_) => TRANSFORM_WIDTH,
        };
        let starts: Vec<usize> = self.sources.iter().map(|&p| p * count).collect();
        let mut strip = Vec::new();
        for first in (0..count).step_by(width) {
            let width = width.min(count - first);
            strip.clear();
            strip.resize(rows * width, field.zero());
            let known = Rows::at(&words.as_slice()[first..], &starts, width);
            let target = RowsMut::new(&mut strip, rows, width);
            match &self.method {
                Method::Product(matrix) => {
                    field.add_matrix_product(target, matrix.as_rows(), known)
                }
                Method::Transform(transform) => transform.add(field, target, known),
            }
            for (&position, symbols) in self.erased.iter().zip(strip.chunks_exact(width)) {
                words.row_mut(position)[first..first + width].copy_from_slice(symbols);
            }
        }
        Ok(())
    }
}

/// Erasures on the line in characteristic 2, through a subspace that holds all the code's points.
///
/// Let Λ vanish on all of it but the sources. The values of Λ·f are then known on the whole subspace,
/// and at a root of Λ its derivative is Λ′·f.
#[derive(Debug)]
struct Transform<F: Field> {
    subspace: PointSet<F>,
    /// The label of each source's point, and the factor from its symbol to the value of Λ·f.
    sources: Vec<(usize, F::Element)>,
    /// The label of each erased point, and the factor from the derivative to its symbol.
    erased: Vec<(usize, F::Element)>,
}

impl<F: Field> Transform<F> {
    /// `None` unless it applies, and beats a matrix product.
    fn new(code: &AgCode<F>, sources: &[usize], erased: &[usize]) -> Option<Self> {
        let (field, evaluator) = (code.field(), code.evaluator());
        let is_plain = code.curve().degree() == 1 && evaluator.monomials().len() == sources.len();
        if field.characteristic() != 2 || !is_plain {
            return None;
        }
        let mut labels = Vec::with_capacity(code.length());
        for place in code.places() {
            labels.push(usize::try_from(field.label(place.base_value()?)).ok()?);
        }
        let size = labels.iter().max()?.checked_add(1)?.checked_next_power_of_two()?;
        let work = size.saturating_mul(TRANSFORM_COST * (size.ilog2() as usize + 1));
        if size > MAX_LENGTH || work > sources.len() * erased.len() {
            return None;
        }
        let points: Vec<_> = field.elements().take(size).collect();
        let (mut is_root, mut roots) = (vec![true; size], Vec::new());
        for &position in sources {
            is_root[labels[position]] = false;
        }
        for label in (0..size).filter(|&label| is_root[label]) {
            roots.push(points[label]);
        }
        let (subspace, locator) =
            (PointSet::new(field, &points).ok()?, Poly::from_roots(field, &roots));
        let (values, slopes) =
            (subspace.evaluate(&locator), subspace.evaluate(&locator.derivative()));
        let mut weights = evaluator.table().row(0).to_vec();
        code.apply_multipliers(&mut weights);
        let mut transform = Self { subspace, sources: Vec::new(), erased: Vec::new() };
        for &p in sources {
            transform.sources.push((labels[p], field.div(values[labels[p]], weights[p])?));
        }
        for &p in erased {
            transform.erased.push((labels[p], field.div(weights[p], slopes[labels[p]])?));
        }
        Some(transform)
    }

    fn add(&self, field: &F, mut target: RowsMut<'_, F::Element>, known: Rows<'_, F::Element>) {
        let width = known.row_len();
        let mut values = vec![field.zero(); self.subspace.points().len() * width];
        for (i, &(label, factor)) in self.sources.iter().enumerate() {
            field.add_scaled(&mut values[label * width..][..width], factor, known.row(i));
        }
        let mut coefficients = self.subspace.interpolate_rows(&values, width);
        for pair in coefficients.chunks_exact_mut(2 * width) {
            pair.copy_within(width.., 0);
            pair[width..].fill(field.zero());
        }
        let slopes = self.subspace.evaluate_rows(&coefficients, width);
        for (i, &(label, factor)) in self.erased.iter().enumerate() {
            field.add_scaled(target.row_mut(i), factor, &slopes[label * width..][..width]);
        }
    }
}

/// All positions, the erased ones last, and the number of the others.
fn known_first(n: usize, erased: &[usize]) -> Result<(Vec<usize>, usize), CodeError> {
    let marks = mark_positions(n, erased)?;
    let (erased, mut order): (Vec<usize>, Vec<usize>) = (0..n).partition(|&p| marks[p]);
    let known = order.len();
    order.extend(erased);
    Ok((order, known))
}

#[cfg(test)]
mod tests {
    use agcodes_field::{Field16, Random};

    use super::*;

    #[test]
    fn a_long_code_is_filled_by_transforms() {
        let (field, mut random) = (Field16::new(4096).unwrap(), Random::new(1));
        let points: Vec<_> = field.elements().skip(8).take(2000).collect();
        let multipliers = (0..2000).map(|_| random.nonzero_element(&field)).collect();
        let code = AgCode::reed_solomon(&field, &points, 1001).unwrap();
        let code = code.with_multipliers(multipliers).unwrap().dual().unwrap();
        let messages = Matrix::from_fn(&field, 999, 70, |_, _| random.element(&field));
        let (sent, erased) = (code.encode_batch(&messages).unwrap(), random.positions(2000, 990));
        let (pattern, mut words) = (ErasurePattern::new(&code, &erased).unwrap(), sent.clone());
        assert!(matches!(pattern.method, Method::Transform(_)));
        for position in erased {
            words.row_mut(position).fill(field.one());
        }
        pattern.fill(&mut words).unwrap();
        assert!(words == sent && code.message_batch(&words).unwrap() == messages);
    }
}
