//! A curve as a double cover of the line.

use agcodes_field::{Field, Field64, Matrix, Random};
use agcodes_polymat::Poly;

use crate::algebra::equation::Equation;
use crate::divisor::Divisor;
use crate::divisor::place::BasePlace;
use crate::error::CurveError;
use crate::model::curve::Curve;
use crate::support::degree;

/// The nonsingular curve y² + h·y = f, with deg h ≤ g + 1 and deg f ≤ 2g + 2. In genus 1, h is
/// linear and f is cubic.
#[derive(Clone, Debug)]
pub(super) struct Quadratic<F: Field> {
    pub(super) h: Poly<F>,
    pub(super) f: Poly<F>,
}

impl Quadratic<Field64> {
    /// A model of any curve of genus 1, or of one whose equation is quadratic in a variable. It lies
    /// over the widest type of field, so that the group laws are compiled once.
    pub(super) fn of<F: Field>(curve: &Curve<F>) -> Result<Option<Self>, CurveError> {
        let mut model =
            curve.plane_equation().and_then(|e| Quadratic::from_equation(e, curve.genus()));
        if curve.genus() == 1 && !model.as_ref().is_some_and(Quadratic::is_cubic) {
            model = Some(Quadratic::weierstrass(curve)?);
        }
        let Some(Quadratic { h, f }) = model else { return Ok(None) };
        let field = Field64::with_modulus(curve.field().order(), curve.field().modulus())?;
        let [h, f] = [h, f].map(|poly| Poly::from_labels(&field, &poly.labels()));
        Ok(Some(Self { h: h?, f: f? }))
    }
}

impl<F: Field> Quadratic<F> {
    fn from_equation(equation: &Equation<F>, genus: usize) -> Option<Self> {
        let equation = match (equation.y_degree(), equation.x_degree()) {
            (2, _) => equation.clone(),
            (_, 2) => equation.transposed(),
            _ => return None,
        };
        let [c, b, a] = equation.coefficients() else { return None };
        let (field, mut model) = (equation.field(), Self { h: b.clone(), f: -(a * c) });
        if model.arithmetic_genus() != genus && field.characteristic() != 2 {
            let discriminant = &(b * b) + &model.f.scaled(field.integer(4));
            model.f = Poly::constant(field, discriminant.leading_coefficient()?);
            model.h = Poly::zero(field);
            for (prime, multiplicity) in discriminant.factor() {
                if multiplicity % 2 == 1 {
                    model.f = &model.f * &prime;
                }
            }
        }
        // Each singular point lowers the genus.
        (model.arithmetic_genus() == genus).then_some(model)
    }

    fn arithmetic_genus(&self) -> usize {
        degree(&self.h).max(degree(&self.f).div_ceil(2)).saturating_sub(1)
    }

    fn is_cubic(&self) -> bool {
        degree(&self.h) <= 1 && degree(&self.f) == 3
    }

    /// The relation between the functions x and y with poles of order 2 and 3 at a rational place.
    fn weierstrass(curve: &Curve<F>) -> Result<Self, CurveError> {
        /// From t⁻⁶ to t⁰.
        const TERMS: usize = 7;
        let (field, mut random) = (curve.field(), Random::new(0));
        let place = loop {
            let above = curve.places_above(&BasePlace::at(field, random.element(field)))?;
            if let Some(place) = above.into_iter().find(|place| place.degree() == 1) {
                break place;
            }
        };
        // The rows are t³ times the functions, and then t³·y, t³·x and t³.
        let mut rows = Matrix::zero(field, 3, TERMS + 1);
        let basis = curve.riemann_roch_basis(&(Divisor::from(place.clone()) * 3))?;
        for (i, function) in basis.iter().enumerate() {
            let series = curve.expand(function, &place, TERMS + 1)?;
            for j in 0..=TERMS {
                rows[(i, j)] = series.coefficient(j as i64 - 3);
            }
        }
        rows.echelonize();
        let (y, x) =
            (Poly::new(field, rows.row(0).to_vec()), Poly::new(field, rows.row(1)[1..].to_vec()));
        // t⁶ times x³, x·y, x², y, x and 1, which each begin with the coefficient 1.
        let (square, one) = (&x * &x, Poly::one(field));
        let monomials = [&square * &x, &x * &y, square, y.clone(), x, one];
        let (mut rest, mut c) = (&y * &y, [field.zero(); 6]);
        for (i, start) in [0, 1, 2, 3, 4, 6].into_iter().enumerate() {
            c[i] = rest.coefficient(start);
            rest = &rest - &monomials[i].scaled(c[i]).shifted(start);
        }
        Ok(Self {
            h: -Poly::new(field, vec![c[3], c[1]]),
            f: Poly::new(field, vec![c[5], c[4], c[2], c[0]]),
        })
    }

    pub(super) fn field(&self) -> &F {
        self.f.field()
    }

    /// The distinct y above `x`.
    pub(super) fn fibre(&self, x: F::Element) -> Vec<F::Element> {
        let field = self.field();
        let fibre = vec![field.neg(self.f.evaluate(x)), self.h.evaluate(x), field.one()];
        Poly::new(field, fibre).roots().into_iter().map(|(y, _)| y).collect()
    }

    /// A random affine point. The curve must have one.
    pub(super) fn random_point(&self, random: &mut Random) -> (F::Element, F::Element) {
        loop {
            let x = random.element(self.field());
            if let Some(&y) = self.fibre(x).get(random.below(2) as usize) {
                return (x, y);
            }
        }
    }

    /// For z² + z + c irreducible, it is y² + h·y = (1 − 4c)·f − c·h².
    pub(super) fn twist(&self) -> Self {
        let (field, mut random) = (self.field(), Random::new(0));
        loop {
            let c = random.element(field);
            if Poly::new(field, vec![c, field.one(), field.one()]).roots().is_empty() {
                let scale = field.sub(field.one(), field.mul(field.integer(4), c));
                let f = &self.f.scaled(scale) - &(&self.h * &self.h).scaled(c);
                return Self { h: self.h.clone(), f };
            }
        }
    }
}
