//! Interpolant bases: the vectors over F\[x\] that satisfy vanishing conditions at points.

mod dense;
mod dual;
mod iterative;
mod leaves;
mod log;
mod pivoting;
mod plain;
mod ranking;
mod recursive;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::OnceLock;

use agcodes_field::{Field, Matrix, sort_by_key};

use self::leaves::Goal;
use self::ranking::Ranking;
use self::recursive::Recursion;
use crate::transform::SubspaceTransform;
use crate::tuning::{Cutoffs, INTERPOLANT_CUTOFFS};
use crate::{PolyError, PolyMatrix, TermOrder, WeakPopov};

/// Slices start and end on multiples of this, so that the kernels see no tails.
const LANES: usize = 32;

/// A list of moduli (x − α_j)^(σ_j), prepared for interpolant bases.
///
/// An *interpolant* of a matrix E with one column for each modulus is a row p over F\[x\] with
/// p · E_j ≡ 0 modulo (x − α_j)^(σ_j) for every j. Interpolants form a module of full rank. Only
/// the Taylor coefficients of E matter, so E is given by its *residues*: a constant matrix that has,
/// for each j in turn, σ_j columns with the coefficients of (x − α_j)^0, (x − α_j)^1, … in E_j.
/// Points may repeat, and a zero column is no condition.
///
/// With ρ rows and σ = Σ σ_j, a basis costs Õ(ρ^(ω−1) σ) for balanced weights and conditions spread
/// evenly over the points. Short problems are solved point by point, and long ones by divide and
/// conquer.
///
/// ```
/// use agcodes_field::{Field, Field8, Matrix};
/// use agcodes_polymat::{Interpolants, TermOrder, check};
///
/// // The rows (u, v) with u(α) + v(α)·r = 0 at four pairs (α, r): rational interpolation.
/// let field = Field8::new(7)?;
/// let moduli: Vec<_> = (0..4).map(|alpha| (field.integer(alpha), 1)).collect();
/// let values = [3, 1, 4, 1].map(|r| field.integer(r));
/// let residues = Matrix::from_fn(&field, 2, 4, |i, j| [field.one(), values[j]][i]);
/// let problem = Interpolants::new(&field, &moduli);
/// let order = TermOrder::unshifted(2);
/// let basis = problem.basis(residues.clone(), &order)?;
/// check::interpolant_basis(&problem, &residues, basis.matrix(), &order)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Interpolants<F: Field> {
    field: F,
    /// The distinct points, by label. Columns are kept in their order.
    points: Vec<F::Element>,
    /// Where the columns of each point start, and at last their number.
    starts: Vec<usize>,
    /// For each column, its point, and the power of x − α that it stands for.
    column_points: Vec<F::Element>,
    depths: Vec<u32>,
    /// For each column, 1 if multiplying by x carries the previous column into it, else 0.
    /// Empty if every σ_j is 1.
    carries: Vec<F::Element>,
    /// For each column, the caller's index of it. Empty if the moduli came sorted.
    permutation: Vec<usize>,
    transform: OnceLock<Option<SubspaceTransform<F>>>,
    cutoffs: Cutoffs,
}

impl<F: Field> Interpolants<F> {
    /// Prepares the moduli (x − α)^σ, given as pairs (α, σ).
    pub fn new(field: &F, moduli: &[(F::Element, usize)]) -> Self {
        let (mut sorted, mut column) = (Vec::with_capacity(moduli.len()), 0);
        for &(point, order) in moduli {
            if order > 0 {
                sorted.push((point, column..column + order));
                column += order;
            }
        }
        sort_by_key(&mut sorted, |&(point, _)| field.label(point));
        let (mut points, mut starts) = (Vec::new(), Vec::new());
        let (mut column_points, mut depths, mut permutation) = (Vec::new(), Vec::new(), Vec::new());
        for (point, columns) in sorted {
            if points.last() != Some(&point) {
                points.push(point);
                starts.push(depths.len());
            }
            column_points.extend(columns.clone().map(|_| point));
            depths.extend(0..columns.len() as u32);
            permutation.extend(columns);
        }
        starts.push(depths.len());
        if permutation.is_sorted() {
            permutation = Vec::new();
        }
        let mut carries = Vec::new();
        if depths.contains(&1) {
            carries.extend(depths.iter().map(|&depth| field.integer((depth > 0).into())));
        }
        Self {
            field: field.clone(),
            points,
            starts,
            column_points,
            depths,
            carries,
            permutation,
            transform: OnceLock::new(),
            cutoffs: INTERPOLANT_CUTOFFS,
        }
    }

    /// The number Σ σ_j of columns of a matrix of residues.
    pub fn column_count(&self) -> usize {
        self.depths.len()
    }

    /// A basis of the interpolants, in weak Popov form for `order`.
    ///
    /// # Errors
    /// [`PolyError::Shape`] unless `residues` has [`column_count`](Self::column_count) columns and
    /// one row for each column of `order`.
    ///
    /// # Panics
    /// If `residues` belongs to another field.
    pub fn basis(&self, residues: Matrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        self.solve(residues, order, None)
    }

    /// The rows of [`basis`](Self::basis) up to the least one with its pivot among the columns
    /// `pivots`. With all columns, that is just the least interpolant. The other rows are never
    /// formed, which saves the largest products. Where simple conditions at each point are nearly as
    /// many as the rows, the dual problem is solved, whose conditions are the rest.
    ///
    /// # Errors
    /// As for [`basis`](Self::basis).
    ///
    /// # Panics
    /// If `residues` belongs to another field.
    pub fn least_rows(
        &self,
        residues: Matrix<F>,
        order: &TermOrder,
        pivots: Range<usize>,
    ) -> Result<WeakPopov<F>, PolyError> {
        self.solve(residues, order, Some(pivots))
    }

    fn solve(
        &self,
        residues: Matrix<F>,
        order: &TermOrder,
        pivots: Option<Range<usize>>,
    ) -> Result<WeakPopov<F>, PolyError> {
        assert!(
            *residues.field() == self.field,
            "the residues and the moduli have different fields"
        );
        self.check_shape(&residues, order)?;
        if residues.row_count() == 0 {
            return WeakPopov::new(PolyMatrix::zero(&self.field, 0, 0), order);
        }
        let (residues, ranking) =
            (self.sorted(residues), Ranking::new(order.x_weight().into(), order.weights()));
        let rows = match &pivots {
            Some(pivots) if dual::pays(self, &residues, &ranking, pivots) => {
                dual::least_rows(self, residues, &ranking, pivots)
            }
            _ => {
                let leaves = leaves::cut(
                    self,
                    residues,
                    if pivots.is_some() { Goal::FewRows } else { Goal::Basis },
                );
                Recursion { problem: self, leaves, ranking, log: None }
                    .solve(0..self.points.len(), pivots.as_ref())
            }
        };
        WeakPopov::new(rows.into_matrix(self), order)
    }

    pub(crate) fn check_shape(
        &self,
        residues: &Matrix<F>,
        order: &TermOrder,
    ) -> Result<(), PolyError> {
        let expected = (order.weights().len(), self.column_count());
        let found = (residues.row_count(), residues.column_count());
        if found == expected {
            Ok(())
        } else {
            Err(PolyError::Shape { what: "the matrix of residues", expected, found })
        }
    }

    fn sorted(&self, residues: Matrix<F>) -> Matrix<F> {
        if self.permutation.is_empty() {
            return residues;
        }
        Matrix::from_fn(&self.field, residues.row_count(), self.column_count(), |i, j| {
            residues[(i, self.permutation[j])]
        })
    }

    fn columns(&self, points: &Range<usize>) -> Range<usize> {
        self.starts[points.start]..self.starts[points.end]
    }

    /// The number of steps that clear the conditions at these points.
    fn step_count(&self, points: &Range<usize>) -> usize {
        points.clone().map(|point| self.order_at(point) as usize).sum()
    }

    /// The greatest σ_j at the point with this index.
    fn order_at(&self, point: usize) -> u32 {
        if self.carries.is_empty() {
            return 1;
        }
        self.depths[self.columns(&(point..point + 1))].iter().fold(0, |most, &d| most.max(d + 1))
    }

    /// The additive transform, where the points fill enough of a subspace for the recursion to stay
    /// in its basis. Derivatives would need the monomial basis.
    fn transform(&self) -> Option<&SubspaceTransform<F>> {
        let build = || {
            let span = self.field.label(*self.points.last()?) + 1;
            let dense = self.carries.is_empty() && span <= 2 * self.points.len() as u64;
            dense.then(|| SubspaceTransform::new(&self.field, span as usize))?
        };
        self.transform.get_or_init(build).as_ref()
    }
}
