//! Arithmetic with the places, divisors and functions of a curve, and the geometry of a code.

use std::cmp::Ordering;

use agcodes_curve::{Curve, Divisor, Function, MAX_DIVISOR_COEFFICIENT, MAX_FUNCTION_DEGREE};
use agcodes_field::Field;
use agcodes_polymat::Poly;

use super::{LabelMatrix, Labels, Operation, invalid, require};
use crate::erased::{AnyCode, AnyCurve, AnyDivisor, AnyError, AnyFunction, AnyPlace};

/// The start of a Laurent series.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expansion {
    /// The exponent of the first coefficient.
    pub valuation: i64,
    /// The coefficients.
    pub coefficients: Labels,
}

fn check_own(is_own: bool, what: &dyn std::fmt::Display) -> Result<(), AnyError> {
    require(is_own, || format!("{what} belongs to another curve"))
}

impl AnyCurve {
    /// Whether the two have one field and the same equations.
    pub fn is_same(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    /// The coordinate functions.
    pub fn coordinate_functions(&self) -> Vec<AnyFunction> {
        erase_each!(map_width!(&self.0, curve => curve.variables()), AnyFunction)
    }

    /// The places of this degree.
    ///
    /// # Errors
    /// They are too many to list.
    pub fn list_places(&self, degree: usize) -> Result<Vec<AnyPlace>, AnyError> {
        let places = map_width!(&self.0, curve => match degree {
            1 => curve.rational_places()?,
            _ => curve.places_of_degree(degree)?,
        });
        Ok(erase_each!(places, AnyPlace))
    }

    /// The sum of the `terms`.
    ///
    /// # Errors
    /// A place belongs to another curve, or a coefficient is past the limit.
    pub fn divisor_of(&self, terms: &[(AnyPlace, i64)]) -> Result<AnyDivisor, AnyError> {
        let mut list = map_width!(&self.0, _ => Vec::new());
        for (place, coefficient) in terms {
            require(coefficient.unsigned_abs() <= MAX_DIVISOR_COEFFICIENT.unsigned_abs(), || {
                format!(
                    "the coefficient {coefficient} is past the limit of {MAX_DIVISOR_COEFFICIENT}"
                )
            })?;
            let pair = zip_width!(&self.0, &place.0)?;
            check_own(with_width!(pair, (curve, own) => own.algebra() == curve.algebra()), place)?;
            with_width!(zip_width!(&mut list, &place.0)?, (list, place) => {
                list.push((place.clone(), *coefficient));
            });
        }
        Ok(AnyDivisor(map_width!(list, list => Divisor::from_iter(list))))
    }

    /// The divisor of dx.
    pub fn canonical(&self) -> AnyDivisor {
        AnyDivisor(map_width!(&self.0, curve => curve.canonical_divisor()))
    }

    /// The dimension of L(`divisor`).
    ///
    /// # Errors
    /// The divisor belongs to another curve, or is past a limit.
    pub fn space_dimension(&self, divisor: &AnyDivisor) -> Result<usize, AnyError> {
        Ok(with_width!(zip_width!(&self.0, &divisor.0)?, (curve, own) => curve.dimension(own))?)
    }

    /// The function that `text` spells.
    ///
    /// # Errors
    /// Those of [`Curve::parse_function`].
    pub fn read_function(&self, text: &str) -> Result<AnyFunction, AnyError> {
        Ok(AnyFunction(map_width!(&self.0, curve => curve.parse_function(text)?)))
    }

    /// The constant function with this label.
    ///
    /// # Errors
    /// The label lies outside the field.
    pub fn constant(&self, label: u64) -> Result<AnyFunction, AnyError> {
        Ok(AnyFunction(map_width!(&self.0, curve => {
            Function::one(curve.algebra()).scaled(curve.field().element(label)?)
        })))
    }

    /// The function with these [parts](AnyFunction::parts).
    ///
    /// # Errors
    /// They are not those of a function on this curve.
    pub fn function_from_parts(&self, parts: &[Vec<u64>]) -> Result<AnyFunction, AnyError> {
        Ok(AnyFunction(map_width!(&self.0, curve => from_parts(curve, parts)?)))
    }

    /// The zeros of `function` less its poles.
    ///
    /// # Errors
    /// Those of [`Curve::principal_divisor`].
    pub fn divisor_of_function(&self, function: &AnyFunction) -> Result<AnyDivisor, AnyError> {
        let pair = zip_width!(&self.0, &function.0)?;
        Ok(AnyDivisor(map_width!(pair, (curve, function) => curve.principal_divisor(function)?)))
    }

    /// The order of `function` at `place`, or `None` for the zero function.
    ///
    /// # Errors
    /// Those of [`Curve::valuation`].
    pub fn valuation_at(
        &self,
        function: &AnyFunction,
        place: &AnyPlace,
    ) -> Result<Option<i64>, AnyError> {
        let all = zip_width!(zip_width!(&self.0, &function.0)?, &place.0)?;
        Ok(with_width!(all, ((curve, function), place) => curve.valuation(function, place))?)
    }

    /// The label of the value at a rational place, or `None` at a pole.
    ///
    /// # Errors
    /// Those of [`Curve::evaluate`].
    pub fn value_at(
        &self,
        function: &AnyFunction,
        place: &AnyPlace,
    ) -> Result<Option<u64>, AnyError> {
        let all = zip_width!(zip_width!(&self.0, &function.0)?, &place.0)?;
        Ok(with_width!(all, ((curve, function), place) => {
            curve.evaluate(function, place)?.map(|value| curve.field().label(value))
        }))
    }

    /// The first `terms` coefficients of `function` at a rational place.
    ///
    /// # Errors
    /// The place is not rational, and those of [`Curve::expand`].
    pub fn expansion_at(
        &self,
        function: &AnyFunction,
        place: &AnyPlace,
        terms: usize,
    ) -> Result<Expansion, AnyError> {
        require(place.degree() == 1, || format!("{place} has degree {}, not 1", place.degree()))?;
        let all = zip_width!(zip_width!(&self.0, &function.0)?, &place.0)?;
        Ok(with_width!(all, ((curve, function), place) => {
            let series = curve.expand(function, place, terms)?;
            let coefficients = Labels::of(curve.field(), series.coefficients());
            Expansion { valuation: series.valuation(), coefficients }
        }))
    }
}

fn from_parts<F: Field>(curve: &Curve<F>, parts: &[Vec<u64>]) -> Result<Function<F>, AnyError> {
    let mut polys = Vec::new();
    for labels in parts {
        polys.push(Poly::from_labels(curve.field(), labels).map_err(invalid)?);
    }
    let denominator = polys.pop().ok_or_else(|| invalid("a function needs a denominator"))?;
    Ok(Function::new(curve.algebra(), polys, denominator)?)
}

impl AnyPlace {
    /// The labels of the coordinates that name it, if it is named by them.
    pub fn coordinate_labels(&self) -> Option<Vec<u64>> {
        with_width!(&self.0, place => {
            Some(crate::erased::width::labels(place.algebra().field(), &place.coordinates()?))
        })
    }

    /// The order in which the places of one curve are listed, or `None` if the fields differ.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        Some(with_width!(zip_width!(&self.0, &other.0).ok()?, (left, right) => left.cmp(right)))
    }
}

impl AnyDivisor {
    /// The places of its support in order, each with its coefficient.
    pub fn terms(&self) -> Vec<(AnyPlace, i64)> {
        let mut coefficients = Vec::new();
        let places = map_width!(&self.0, divisor => {
            let mut places = Vec::new();
            for (place, coefficient) in divisor.iter() {
                places.push(place.clone());
                coefficients.push(coefficient);
            }
            places
        });
        let places: Vec<_> = erase_each!(places, AnyPlace);
        places.into_iter().zip(coefficients).collect()
    }
}

impl AnyFunction {
    /// The labels of its coordinates over F\[x\], and last those of their common denominator.
    pub fn parts(&self) -> Vec<Vec<u64>> {
        with_width!(&self.0, function => {
            function.coordinates().iter().chain([function.denominator()]).map(Poly::labels).collect()
        })
    }

    /// The sum, difference or product.
    ///
    /// # Errors
    /// The curves differ.
    pub fn combine(&self, operation: Operation, other: &Self) -> Result<Self, AnyError> {
        Ok(Self(map_width!(zip_width!(&self.0, &other.0)?, (a, b) => {
            check_own(a.algebra() == b.algebra(), other)?;
            match operation {
                Operation::Add => a + b,
                Operation::Subtract => a - b,
                Operation::Multiply => a * b,
            }
        })))
    }

    /// The reciprocal, or `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        Some(Self(map_width!(&self.0, function => function.inverse()?)))
    }

    /// The power.
    ///
    /// # Errors
    /// Its degree in x passes [`MAX_FUNCTION_DEGREE`].
    pub fn pow(&self, exponent: u64) -> Result<Self, AnyError> {
        let mut power = Self(map_width!(&self.0, function => Function::one(function.algebra())));
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = power.combine(Operation::Multiply, &power)?;
            if exponent >> bit & 1 == 1 {
                power = power.combine(Operation::Multiply, self)?;
            }
            require(
                power.parts().iter().all(|part| part.len() <= MAX_FUNCTION_DEGREE + 1),
                || {
                    format!(
                        "the power {exponent} has a degree past the limit of {MAX_FUNCTION_DEGREE}"
                    )
                },
            )?;
        }
        Ok(power)
    }

    /// The derivative by the separating variable.
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self(map_width!(&self.0, function => function.derivative()))
    }
}

impl AnyCode {
    /// Whether the code is all of the evaluation code in which it is decoded. A BCH code is not.
    pub fn is_evaluation_code(&self) -> bool {
        use agcodes_codes::Code;
        with_width!(&self.named, named => {
            let (own, whole) = (named.code(), named.ag_code());
            own.field() == whole.field() && own.dimension() == whole.dimension()
        })
    }

    /// The divisor G of the evaluation code in which the code is decoded.
    pub fn evaluation_divisor(&self) -> AnyDivisor {
        AnyDivisor(map_width!(&self.named, named => named.ag_code().divisor().clone()))
    }

    /// Its places, in the order of a word's symbols.
    pub fn evaluation_places(&self) -> Vec<AnyPlace> {
        erase_each!(map_width!(&self.named, named => named.ag_code().places().to_vec()), AnyPlace)
    }

    /// Its column multipliers, in the field of the curve.
    pub fn evaluation_multipliers(&self) -> Labels {
        with_width!(&self.named, named => {
            Labels::of(named.ag_code().curve().field(), named.ag_code().multipliers())
        })
    }

    /// The errors that the default decoder corrects for certain, without building it.
    pub fn default_radius(&self) -> Option<usize> {
        let spec = self.choose_decoder(None, None).ok()?;
        with_width!(&self.named, named => spec.radius(named)).ok()?.guaranteed()
    }

    /// The generator matrix, or with `checks` the parity-check matrix.
    ///
    /// # Errors
    /// The matrix is too large.
    pub fn label_matrix(&self, checks: bool) -> Result<LabelMatrix, AnyError> {
        Ok(with_width!(&self.named, named => LabelMatrix::of(&match checks {
            true => named.code().parity_check_matrix()?,
            false => named.code().generator_matrix()?,
        })))
    }
}
