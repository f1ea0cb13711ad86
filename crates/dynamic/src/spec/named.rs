//! Building the code that a specification names.

use std::fmt::Display;
use std::sync::Arc;

use agcodes_codes::{
    AgCode, BchCode, Code, GoppaCode, ImprovedCode, ReedSolomonCode, Subcode, SubfieldSubcode,
};
use agcodes_curve::{Curve, Place};
use agcodes_field::{Field, FiniteField, Word, parse_element};
use agcodes_polymat::Poly;

use super::curve::CurveFamily;
use super::curve_code::{CurveCode, Points};
use super::family::{BchDesign, Family, GoppaPolynomial, OnePointDesign};
use super::{CodeSpec, SpecError};
use crate::text::quoted;

/// A code built from a [`CodeSpec`], of whichever family.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum NamedCode<F: Field> {
    /// An evaluation code or its dual, on a named curve or from a code file.
    Ag(AgCode<F>),
    /// A Reed–Solomon code, with its conventions.
    ReedSolomon(ReedSolomonCode<F>),
    /// A BCH code.
    Bch(BchCode<F>),
    /// A Goppa code.
    Goppa(GoppaCode<F>),
    /// The subfield subcode of a code file's code.
    Subfield(SubfieldSubcode<F>),
    /// An improved code of Feng and Rao.
    Improved(ImprovedCode<F>),
}

impl<F: Field> NamedCode<F> {
    /// The code itself, for encoding and for its parameters.
    pub fn code(&self) -> &dyn Code<F> {
        match self {
            Self::Ag(code) => code,
            Self::ReedSolomon(code) => code,
            Self::Bch(code) => code,
            Self::Goppa(code) => code,
            Self::Subfield(code) => code,
            Self::Improved(code) => code,
        }
    }

    /// The code that decoders work in: the same words, or for a subcode its supercode, which for a
    /// BCH code is the Reed–Solomon code over the larger field.
    pub fn ag_code(&self) -> &AgCode<F> {
        match self {
            Self::Ag(code) => code,
            Self::ReedSolomon(code) => code.as_ag_code(),
            Self::Bch(code) => code.supercode(),
            Self::Goppa(code) => code.supercode(),
            Self::Subfield(code) => code.supercode(),
            Self::Improved(code) => code.supercode(),
        }
    }

    /// The code as a part of [`ag_code`](Self::ag_code), unless it is all of it.
    pub(super) fn subcode(&self) -> Option<Arc<dyn Subcode<F>>> {
        match self {
            Self::Ag(_) | Self::ReedSolomon(_) => None,
            Self::Bch(code) => Some(Arc::new(code.clone())),
            Self::Goppa(code) => Some(Arc::new(code.clone())),
            Self::Subfield(code) => Some(Arc::new(code.clone())),
            Self::Improved(code) => Some(Arc::new(code.clone())),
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
        let subfield = |q| if q == field.order() { Ok(field.clone()) } else { FiniteField::new(q) };
        Ok(match &spec.family {
            &Family::OnePoint { curve, design: OnePointDesign::Degree { m, dual } } => {
                Self::Ag(dual_if(dual, one_point_code(&field, curve, m)?)?)
            }
            &Family::OnePoint { curve, design: OnePointDesign::Improved(distance) } => {
                Self::Improved(ImprovedCode::new(&one_point_code(&field, curve, 1)?, distance)?)
            }
            Family::ReedSolomon { n, k, conventions } => {
                Self::ReedSolomon(ReedSolomonCode::new(&field, *n, *k, conventions)?)
            }
            Family::Bch { q, n, design, length, conventions } => {
                let symbols = &subfield(*q)?;
                let code = match *design {
                    BchDesign::Distance(d) => BchCode::new(symbols, &field, *n, d, conventions),
                    BchDesign::Dimension(k) => {
                        BchCode::with_dimension(symbols, &field, *n, k, conventions)
                    }
                    BchDesign::Radius(t) => {
                        BchCode::with_radius(symbols, &field, *n, t, conventions)
                    }
                }?;
                Self::Bch(match *length {
                    Some(length) => code.shortened_to(length)?,
                    None => code,
                })
            }
            Family::Goppa { q, polynomial, n } => Self::Goppa(match polynomial {
                &GoppaPolynomial::Drawn { t, seed } => {
                    GoppaCode::random(&subfield(*q)?, &field, t, *n, seed)
                }
                GoppaPolynomial::Typed(text) => {
                    GoppaCode::new(&subfield(*q)?, &goppa_polynomial(&field, text)?, *n)
                }
            }?),
            Family::Curve(file) => {
                let code = curve_code(&field, file)?;
                match (&file.improved, &file.subfield) {
                    (Some((distance, value)), _) => Self::Improved(
                        ImprovedCode::new(&code, *distance).map_err(|error| value.error(error))?,
                    ),
                    (_, Some((q, value))) => Self::Subfield(
                        SubfieldSubcode::new(&code, &subfield(*q)?)
                            .map_err(|error| value.error(error))?,
                    ),
                    _ => Self::Ag(code),
                }
            }
        })
    }
}

fn dual_if<F: Field>(dual: bool, code: AgCode<F>) -> Result<AgCode<F>, SpecError> {
    Ok(if dual { code.dual()? } else { code })
}

fn one_point_code<F: Field>(
    field: &F,
    family: CurveFamily,
    m: i64,
) -> Result<AgCode<F>, SpecError> {
    if family == CurveFamily::Hermitian {
        // This knows the length beforehand, and so refuses a long code before building its curve.
        return Ok(AgCode::hermitian(field, m)?);
    }
    let curve = family.build(field)?;
    let divisor = curve.parse_divisor(&format!("{m}*inf"))?;
    Ok(match family.places(&curve)? {
        Some(places) => AgCode::at_places(&curve, &divisor, places),
        None => AgCode::new(&curve, &divisor),
    }?)
}

fn goppa_polynomial<F: Field>(field: &F, text: &str) -> Result<Poly<F>, SpecError> {
    let fault = |why: &dyn Display| SpecError::Invalid(format!("goppa: g: {why}"));
    let function = Curve::line(field).parse_function(text).map_err(|error| fault(&error))?;
    if function.denominator().degree() != Some(0) {
        return Err(fault(&format_args!("{} is not a polynomial", quoted(text))));
    }
    Ok(function.coordinates()[0].clone())
}

fn curve_code<F: Field>(field: &F, spec: &CurveCode) -> Result<AgCode<F>, SpecError> {
    let equations: Vec<_> = spec.curve.iter().map(|equation| equation.text.clone()).collect();
    let curve = match spec.family {
        Some(family) => family.build(field),
        None => Curve::from_equations(field, &equations),
    };
    let curve = curve.map_err(|error| match &spec.curve[..] {
        [only] => only.curve_error(error),
        several => several[0].error(error),
    })?;
    let divisor =
        curve.parse_divisor(&spec.divisor.text).map_err(|error| spec.divisor.curve_error(error))?;
    let offered = match (&spec.points, spec.family) {
        (Points::All, _) => Some(curve.rational_places()?),
        (Points::Default, Some(family)) => family.places(&curve)?,
        _ => None,
    };
    let mut code = match (&spec.points, offered) {
        (Points::Listed(points), _) => {
            let places = points.read(|parts| place(&curve, parts))?;
            AgCode::at_places(&curve, &divisor, places).map_err(|error| points.error(error))?
        }
        (_, Some(mut places)) => {
            places.retain(|place| divisor.coefficient(place) == 0);
            AgCode::at_places(&curve, &divisor, places)
                .map_err(|error| spec.divisor.error(error))?
        }
        (_, None) => AgCode::new(&curve, &divisor).map_err(|error| spec.divisor.error(error))?,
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

/// The place that one entry of `points` names: by its coordinates, or as divisors do.
fn place<F: Field>(curve: &Curve<F>, parts: &[String]) -> Result<Place<F>, String> {
    let mut coordinates = Vec::new();
    for part in parts {
        match element(curve.field(), part) {
            Ok(coordinate) => coordinates.push(coordinate),
            Err(message) if parts.len() > 1 || part.parse::<i128>().is_ok() => return Err(message),
            Err(_) => return curve.parse_place(part).map_err(|error| error.to_string()),
        }
    }
    curve.place_with(&coordinates).map_err(|error| error.to_string())
}
