//! Curves by family, or by their equations.

use std::fmt;
use std::str::FromStr;

use agcodes_curve::{Curve, CurveError, Place};
use agcodes_field::{Field, FiniteField, Word, prime_power};

use super::parameters::{Parameters, unknown};
use super::{FieldSpec, SpecError};

/// A curve as the command names it: a family such as `suzuki:q=8`, or a field and equations.
///
/// ```
/// use agcodes_dynamic::spec::CurveSpec;
///
/// let named: CurveSpec = "gk:q=2".parse()?;
/// let typed = CurveSpec::new("64".parse()?, ["y^3 = x^2 + x", "z^3 = y^4 + y"]);
/// assert_eq!(named.field(), typed.field());
/// # Ok::<(), agcodes_dynamic::spec::SpecError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CurveSpec {
    field: FieldSpec,
    shape: Shape,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Shape {
    Named(CurveFamily, String),
    Equations(Vec<String>),
}

/// A curve that its field and these few numbers determine, with one rational place at infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum CurveFamily {
    Hermitian,
    NormTrace { r: u32 },
    Suzuki,
    Ree,
    GiuliettiKorchmaros,
    Tower { level: u32 },
}

/// An example of each family, which starts with its name.
const FAMILIES: [&str; 6] =
    ["hermitian:q=4", "norm-trace:q=2,r=3", "suzuki:q=8", "ree:q=3", "gk:q=2", "tower:q=2,level=4"];

fn names() -> [&'static str; FAMILIES.len()] {
    FAMILIES.map(|example| example.split(':').next().unwrap_or(example))
}

impl CurveSpec {
    /// The curve with these equations, each of which after the first brings one new variable.
    pub fn new(field: FieldSpec, equations: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { field, shape: Shape::Equations(equations.into_iter().map(Into::into).collect()) }
    }

    /// Whether `text` has the form of a family, `name:key=value`, and so is no equation.
    pub fn is_family(text: &str) -> bool {
        let (name, rest) = text.split_once(':').unwrap_or((text, ""));
        let name = name.trim().to_lowercase().replace('_', "-");
        let is_word = name.len() > 1 && name.chars().all(|c| c.is_ascii_alphabetic() || c == '-');
        // `f := …` names an equation.
        names().contains(&name.as_str()) || is_word && rest.contains('=') && !rest.starts_with('=')
    }

    /// The field of constants.
    pub fn field(&self) -> &FieldSpec {
        &self.field
    }

    /// The same curve over the field with the modulus that `text` spells.
    ///
    /// # Errors
    /// Those of [`FieldSpec::with_modulus`].
    pub fn with_modulus(self, text: &str) -> Result<Self, SpecError> {
        Ok(Self { field: self.field.with_modulus(text)?, ..self })
    }

    /// The curve, with elements of the width `W`, which must hold [`field`](Self::field).
    ///
    /// # Errors
    /// There is no such field or curve, or it is past a limit.
    pub fn build<W: Word>(&self) -> Result<Curve<FiniteField<W>>, SpecError> {
        let field = self.field.build()?;
        Ok(match &self.shape {
            Shape::Named(family, _) => family.build(&field),
            Shape::Equations(equations) => Curve::from_equations(&field, equations),
        }?)
    }

    pub(super) fn family(&self) -> Option<CurveFamily> {
        match self.shape {
            Shape::Named(family, _) => Some(family),
            Shape::Equations(_) => None,
        }
    }
}

/// Reads a family, which may have a `modulus`.
impl FromStr for CurveSpec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let parameters = Parameters::parse(text)?;
        let Some(index) = names().iter().position(|&own| own == parameters.name()) else {
            return Err(SpecError::Invalid(unknown("curve family", parameters.name(), &names())));
        };
        let (order, family) = CurveFamily::read(&parameters, FAMILIES[index], &[])?;
        let shape = Shape::Named(family, parameters.to_string());
        Ok(Self { field: FieldSpec::among(&parameters, order)?, shape })
    }
}

/// The family's spelling, or the equations.
impl fmt::Display for CurveSpec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.shape {
            Shape::Named(_, spelling) => formatter.write_str(spelling),
            Shape::Equations(equations) => formatter.write_str(&equations.join(", ")),
        }
    }
}

/// The parameter q, which is a prime power.
pub(super) fn alphabet(parameters: &Parameters, example: &str) -> Result<u64, SpecError> {
    let q = parameters.required("q", example)?;
    prime_power(q)
        .map(|_| q)
        .ok_or_else(|| parameters.error(format!("q = {q} is not a prime power")))
}

/// The order q^`degree` of an extension field.
pub(super) fn extension(parameters: &Parameters, q: u64, degree: u32) -> Result<u64, SpecError> {
    q.checked_pow(degree).ok_or_else(|| {
        parameters.error(format!("q = {q} is too large: the field would have q^{degree} elements"))
    })
}

impl CurveFamily {
    /// The order of the field, and the curve. The parameters may also have the `other` keys.
    pub(super) fn read(
        parameters: &Parameters,
        example: &str,
        other: &[&str],
    ) -> Result<(u64, Self), SpecError> {
        let own: &[&str] = match parameters.name() {
            "norm-trace" => &["r"],
            "tower" => &["level"],
            _ => &[],
        };
        parameters.allow(&[&["q"], own, other, &["modulus"]].concat())?;
        let q = alphabet(parameters, example)?;
        let at_least = |key, least| match parameters.required(key, example)? {
            value if value < least => {
                Err(parameters.error(format!("{key} = {value} is too small: the least is {least}")))
            }
            value => Ok(value),
        };
        let (degree, family) = match parameters.name() {
            "hermitian" => (2, Self::Hermitian),
            "norm-trace" => at_least("r", 2).map(|r| (r, Self::NormTrace { r }))?,
            "suzuki" => (1, Self::Suzuki),
            "ree" => (1, Self::Ree),
            "gk" => (6, Self::GiuliettiKorchmaros),
            _ => (2, Self::Tower { level: at_least("level", 1)? }),
        };
        Ok((extension(parameters, q, degree)?, family))
    }

    pub(super) fn build<F: Field>(self, field: &F) -> Result<Curve<F>, CurveError> {
        match self {
            Self::Hermitian => Curve::hermitian(field),
            Self::NormTrace { r } => Curve::norm_trace(field, r),
            Self::Suzuki => Curve::suzuki(field),
            Self::Ree => Curve::ree(field),
            Self::GiuliettiKorchmaros => Curve::gk(field),
            Self::Tower { level } => Curve::tower(field, level),
        }
    }

    /// The places of the family's codes, unless they are a curve's default points.
    pub(super) fn places<F: Field>(
        self,
        curve: &Curve<F>,
    ) -> Result<Option<Vec<Place<F>>>, CurveError> {
        matches!(self, Self::Tower { .. }).then(|| curve.tower_places()).transpose()
    }
}
