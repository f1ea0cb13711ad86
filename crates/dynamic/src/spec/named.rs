//! Building the code that a specification names.

use std::sync::Arc;

use agcodes_codes::{AgCode, BchCode, Code, ReedSolomonCode, Subcode};
use agcodes_curve::{Curve, Place};
use agcodes_field::{Field, FiniteField, Word, parse_element};

use super::code_file::CurveCode;
use super::family::{BchDesign, Family};
use super::{CodeSpec, SpecError};

/// A code built from a [`CodeSpec`], of whichever family.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum NamedCode<F: Field> {
    /// A Hermitian code, or the code of a code file.
    Ag(AgCode<F>),
    /// A Reed–Solomon code, with its conventions.
    ReedSolomon(ReedSolomonCode<F>),
    /// A BCH code.
    Bch(BchCode<F>),
}

impl<F: Field> NamedCode<F> {
    /// The code itself, for encoding and for its parameters.
    pub fn code(&self) -> &dyn Code<F> {
        match self {
            Self::Ag(code) => code,
            Self::ReedSolomon(code) => code,
            Self::Bch(code) => code,
        }
    }

    /// The code that decoders work in: the same words, or for a BCH code the Reed–Solomon code
    /// over the larger field.
    pub fn ag_code(&self) -> &AgCode<F> {
        match self {
            Self::Ag(code) => code,
            Self::ReedSolomon(code) => code.as_ag_code(),
            Self::Bch(code) => code.supercode(),
        }
    }

    /// The code as a part of [`ag_code`](Self::ag_code), unless it is all of it.
    pub(super) fn subcode(&self) -> Option<Arc<dyn Subcode<F>>> {
        match self {
            Self::Ag(_) | Self::ReedSolomon(_) => None,
            Self::Bch(code) => Some(Arc::new(code.clone())),
        }
    }
}

impl<W: Word> NamedCode<FiniteField<W>> {
    pub(super) fn new(spec: &CodeSpec) -> Result<Self, SpecError> {
        let field = spec.field.build::<W>().map_err(|error| match &spec.family {
            Family::Curve(code) => {
                code.modulus.as_ref().map_or(error.clone().into(), |modulus| modulus.error(error))
            }
            _ => error.into(),
        })?;
        Ok(match &spec.family {
            &Family::Hermitian { m, dual } => {
                Self::Ag(dual_if(dual, AgCode::hermitian(&field, m)?)?)
            }
            Family::ReedSolomon { n, k, conventions } => {
                Self::ReedSolomon(ReedSolomonCode::new(&field, *n, *k, conventions)?)
            }
            Family::Bch { q, n, design, length, conventions } => {
                let symbols =
                    if *q == field.order() { field.clone() } else { FiniteField::new(*q)? };
                let code = match *design {
                    BchDesign::Distance(d) => BchCode::new(&symbols, &field, *n, d, conventions),
                    BchDesign::Dimension(k) => {
                        BchCode::with_dimension(&symbols, &field, *n, k, conventions)
                    }
                    BchDesign::Radius(t) => {
                        BchCode::with_radius(&symbols, &field, *n, t, conventions)
                    }
                }?;
                Self::Bch(match *length {
                    Some(length) => code.shortened_to(length)?,
                    None => code,
                })
            }
            Family::Curve(code) => Self::Ag(curve_code(&field, code)?),
        })
    }
}

fn dual_if<F: Field>(dual: bool, code: AgCode<F>) -> Result<AgCode<F>, SpecError> {
    Ok(if dual { code.dual()? } else { code })
}

fn curve_code<F: Field>(field: &F, spec: &CurveCode) -> Result<AgCode<F>, SpecError> {
    let curve = Curve::from_equation(field, &spec.curve.text)
        .map_err(|error| spec.curve.curve_error(error))?;
    let divisor =
        curve.parse_divisor(&spec.divisor.text).map_err(|error| spec.divisor.curve_error(error))?;
    let mut code = match &spec.points {
        None => AgCode::new(&curve, &divisor).map_err(|error| spec.divisor.error(error))?,
        Some(points) => {
            let places = points.read(|parts| place(&curve, parts))?;
            AgCode::at_places(&curve, &divisor, places).map_err(|error| points.error(error))?
        }
    };
    if let Some(multipliers) = &spec.multipliers {
        let values = multipliers.read(|parts| element(field, &parts[0]))?;
        code = code.with_multipliers(values).map_err(|error| multipliers.error(error))?;
    }
    dual_if(spec.dual, code)
}

fn element<F: Field>(field: &F, text: &str) -> Result<F::Element, String> {
    parse_element(field, text).map_err(|error| error.message().to_owned())
}

/// The place that one entry of `points` names: by coordinates, by x on the line, or as divisors do.
fn place<F: Field>(curve: &Curve<F>, parts: &[String]) -> Result<Place<F>, String> {
    let field = curve.field();
    let place = match parts {
        [x, y] => curve.place_at(element(field, x)?, element(field, y)?),
        _ => match element(field, &parts[0]) {
            Ok(x) if curve.degree() == 1 => curve.place_over(x),
            Ok(_) => return Err("a point of this curve is a pair [x, y]".to_owned()),
            Err(message) if parts[0].parse::<i128>().is_ok() => return Err(message),
            Err(_) => curve.parse_place(&parts[0]),
        },
    };
    place.map_err(|error| error.to_string())
}
