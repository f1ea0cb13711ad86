//! The zeta function, and the numbers of points and places that follow from it.

mod excesses;
#[cfg(test)]
mod tests;

use agcodes_field::{Embedding, Field, Field32};
use agcodes_polymat::Poly;
use num_bigint::{BigInt, BigUint};

use self::excesses::{Excesses, places_by_degree, power_or_max};
use super::counting::Counter;
use super::giant_steps;
use crate::algebra::equation::Equation;
use crate::error::CurveError;
use crate::limits::MAX_ENUMERATED_FIBRES;
use crate::model::curve::Curve;

/// The most bits in an L-polynomial, taken as 2g²·log₂ q, and in a list of counts.
pub const MAX_ZETA_BITS: u64 = 1 << 31;

/// The zeta function L(t) / ((1 − t)(1 − qt)) of a curve over GF(q).
///
/// ```
/// use agcodes_curve::Curve;
/// use agcodes_field::Field8;
///
/// let zeta = Curve::klein(&Field8::new(2)?)?.zeta_function()?;
/// assert_eq!(zeta.l_polynomial(), [1, 0, 0, 5, 0, 0, 8].map(Into::into));
/// assert_eq!(zeta.class_number(), 14u32.into());
/// assert_eq!(zeta.point_counts(3)?, [3u32, 5, 24].map(Into::into));
/// assert_eq!(zeta.place_counts(3)?, [3u32, 1, 7].map(Into::into));
/// # Ok::<(), agcodes_curve::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ZetaFunction {
    excesses: Excesses,
    coefficients: Vec<BigInt>,
}

impl ZetaFunction {
    /// The 2g + 1 coefficients of L(t), lowest first.
    pub fn l_polynomial(&self) -> &[BigInt] {
        &self.coefficients
    }

    /// The number L(1) of divisor classes of degree zero.
    pub fn class_number(&self) -> BigUint {
        self.coefficients.iter().sum::<BigInt>().into_parts().1
    }

    /// The numbers of rational places over GF(q), GF(q²), …, GF(q^`count`).
    ///
    /// # Errors
    /// Together they have more than [`MAX_ZETA_BITS`].
    pub fn point_counts(&self, count: usize) -> Result<Vec<BigUint>, CurveError> {
        self.excesses.point_counts(count)
    }

    /// The numbers of places of degree 1, 2, …, `count`.
    ///
    /// # Errors
    /// As for [`point_counts`](Self::point_counts).
    pub fn place_counts(&self, count: usize) -> Result<Vec<BigUint>, CurveError> {
        self.point_counts(count).map(places_by_degree)
    }

    /// Whether the curve has q + 1 + 2g·√q rational places, the most that Weil's bound allows.
    pub fn is_maximal(&self) -> bool {
        self.excesses.meets_weil_bound(1)
    }

    /// Whether the curve has q + 1 − 2g·√q rational places.
    pub fn is_minimal(&self) -> bool {
        self.excesses.meets_weil_bound(-1)
    }
}

#[derive(Clone, Copy)]
enum Effort {
    Quick,
    Full,
}

impl Effort {
    /// The largest field over which points may be counted.
    fn largest_field(self) -> u64 {
        match self {
            Self::Quick => MAX_ENUMERATED_FIBRES,
            Self::Full => u64::MAX,
        }
    }
}

impl<F: Field> Curve<F> {
    /// The zeta function, by the first of these methods that applies.
    ///
    /// 1. Baby and giant steps in the Jacobian: for any curve of genus 1, and for an equation of
    ///    genus 2 or 3 that is quadratic in a variable, up to
    ///    [`MAX_JACOBIAN_FIELD_ORDERS`](crate::MAX_JACOBIAN_FIELD_ORDERS).
    /// 2. If the curve is maximal or minimal over GF(q^k), the counts up to GF(q^(k/2)). A family
    ///    knows its k, and otherwise the small extensions are tried.
    /// 3. The counts over GF(q), …, GF(q^g), on all threads.
    ///
    /// Here q is the order of the least field that holds the equations' coefficients.
    ///
    /// # Errors
    /// Only the last method applies, and q^g is past [`MAX_COUNTED_ORDER`](crate::MAX_COUNTED_ORDER),
    /// or for several equations past the limit of [`Curve::count_rational_places`]. Or the
    /// L-polynomial is past [`MAX_ZETA_BITS`].
    pub fn zeta_function(&self) -> Result<ZetaFunction, CurveError> {
        Excesses::check_size(self.field().order(), self.genus())?;
        let excesses = self.excesses(usize::MAX, Effort::Full)?;
        Ok(ZetaFunction { coefficients: excesses.l_polynomial(), excesses })
    }

    /// The [`ZetaFunction::l_polynomial`] in machine integers.
    ///
    /// # Errors
    /// As for [`Curve::zeta_function`], or a coefficient does not fit.
    pub fn l_polynomial(&self) -> Result<Vec<i64>, CurveError> {
        let zeta = self.zeta_function()?;
        zeta.coefficients
            .iter()
            .map(|c| c.try_into().map_err(|_| too_wide("a coefficient")))
            .collect()
    }

    /// The [`ZetaFunction::class_number`] as a machine integer.
    ///
    /// # Errors
    /// As for [`Curve::zeta_function`], or it does not fit.
    pub fn class_number(&self) -> Result<u64, CurveError> {
        self.zeta_function()?.class_number().try_into().map_err(|_| too_wide("the class number"))
    }

    /// The numbers of rational places over GF(q), …, GF(q^`count`). It needs no more than to count
    /// over the last of them, even where the zeta function is out of reach.
    ///
    /// # Errors
    /// Both that field and the zeta function are past their limits.
    pub fn point_counts(&self, count: usize) -> Result<Vec<BigUint>, CurveError> {
        self.excesses(count, Effort::Full)?.point_counts(count)
    }

    /// The number of rational places, or `None` if it would take more than a moment to find.
    ///
    /// # Errors
    /// A singular point is past the limits of the general algorithms.
    pub fn quick_point_count(&self) -> Result<Option<BigUint>, CurveError> {
        match self.excesses(1, Effort::Quick) {
            Err(CurveError::TooLarge { .. } | CurveError::OutOfReach { .. }) => Ok(None),
            excesses => Ok(excesses?.point_counts(1)?.pop()),
        }
    }

    /// The numbers of places of degree 1, …, `count`, without listing them.
    ///
    /// # Errors
    /// As for [`Curve::point_counts`].
    pub fn place_counts(&self, count: usize) -> Result<Vec<BigUint>, CurveError> {
        self.point_counts(count).map(places_by_degree)
    }

    /// Whether the curve has q + 1 + 2g·√q rational places, the most that Weil's bound allows.
    ///
    /// # Errors
    /// As for [`Curve::point_counts`].
    pub fn is_maximal(&self) -> Result<bool, CurveError> {
        let (q, genus) = (self.field().order(), self.genus() as u128);
        // Ihara's bound on the genus of a maximal curve.
        let root = u128::from(q.isqrt());
        if genus > 0 && (root * root != q.into() || 2 * genus > root * (root - 1)) {
            return Ok(false);
        }
        Ok(self.excesses(1, Effort::Full)?.meets_weil_bound(1))
    }

    /// The excesses, of which the first `wanted` at least.
    fn excesses(&self, wanted: usize, effort: Effort) -> Result<Excesses, CurveError> {
        let (q, genus) = (self.field().order(), self.genus());
        if genus == 0 || wanted == 0 {
            return Ok(Excesses::from_counts(q, genus, &[]));
        }
        if let Some(k) = self.extremal_extension() {
            let counter = if k > 1 { Some(Counter::new(self)?) } else { None };
            let count = |j| counter.as_ref().expect("k = 1 needs no count").count(j);
            let counts = (1..=k / 2).map(count).collect::<Result<Vec<_>, _>>()?;
            return Ok(Excesses::extremal(q, genus, &counts, k, 1));
        }
        let Some(small) = self.over_field_of_definition()? else {
            return self.excesses_here(wanted, effort);
        };
        let degree = (self.field().degree() / small.field().degree()) as usize;
        // A few counts are cheaper over this field than all the counts below them.
        let is_direct = wanted.saturating_mul(degree) < genus
            && power_or_max(q, wanted) <= effort.largest_field().min(super::MAX_COUNTED_ORDER);
        if is_direct {
            return self.excesses_here(wanted, effort);
        }
        Ok(small.excesses_here(wanted.saturating_mul(degree), effort)?.extended(degree))
    }

    fn excesses_here(&self, wanted: usize, effort: Effort) -> Result<Excesses, CurveError> {
        let (q, genus, counter) = (self.field().order(), self.genus(), Counter::new(self)?);
        // In genus 2 and 3 the steps start from the count over this field.
        if (genus == 1 || (wanted > 1 || q > counter.limit()) && q <= effort.largest_field())
            && let Some(found) = giant_steps::coefficients(self, &|| counter.count(1))?
        {
            return Ok(Excesses::from_coefficients(q, &found));
        }
        let limits = [counter.quick_limit(), counter.limit().min(effort.largest_field())];
        Excesses::by_counting(q, genus, wanted, limits, &|k| counter.count(k))
    }

    /// The same equations over the least field that holds their coefficients, if that is smaller.
    /// For several equations only the prime field is tried.
    fn over_field_of_definition(&self) -> Result<Option<Curve<Field32>>, CurveError> {
        let (field, p) = (self.field(), self.field().characteristic());
        'subfields: for degree in (1..field.degree()).filter(|&d| field.degree().is_multiple_of(d))
        {
            let small = Field32::new(p.pow(degree))?;
            let embedding = Embedding::new(&small, field)?;
            let Some(equation) = self.plane_equation() else {
                let labels = self.algebra().relations().iter().flat_map(|f| f.terms());
                let is_prime = labels.into_iter().all(|(_, label)| label < p);
                return is_prime
                    .then(|| Curve::from_equations(&small, &self.equations()))
                    .transpose();
            };
            let mut coefficients = Vec::new();
            for poly in equation.coefficients() {
                let preimages = poly.coefficients().iter().map(|&c| embedding.preimage(c));
                let Some(preimages) = preimages.collect() else { continue 'subfields };
                coefficients.push(Poly::new(&small, preimages));
            }
            return Curve::plane(Equation::new(coefficients)?).map(Some);
        }
        Ok(None)
    }
}

fn too_wide(what: &str) -> CurveError {
    CurveError::Malformed(format!("{what} has more than 64 bits: `zeta_function` gives it in full"))
}
