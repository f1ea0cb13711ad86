//! The families of codes, and their parameters.

use agcodes_codes::{Conventions, SymbolOrder, splitting_order};

use super::curve::{CurveFamily, alphabet, extension};
use super::curve_code::CurveCode;
use super::parameters::{Parameters, boolean, unknown};
use super::{CodeSpec, FieldSpec, SpecError};
use crate::text::quoted;

#[derive(Clone, Debug)]
pub(super) enum Family {
    OnePoint { curve: CurveFamily, design: OnePointDesign },
    ReedSolomon { n: usize, k: usize, conventions: Conventions },
    Bch { q: u64, n: usize, design: BchDesign, length: Option<usize>, conventions: Conventions },
    Goppa { q: u64, polynomial: GoppaPolynomial, n: Option<usize> },
    Curve(Box<CurveCode>),
}

/// What picks one code among those of a curve and its place at infinity.
#[derive(Clone, Copy, Debug)]
pub(super) enum OnePointDesign {
    Degree { m: i64, dual: bool },
    Improved(usize),
}

#[derive(Clone, Debug)]
pub(super) enum GoppaPolynomial {
    Drawn { t: usize, seed: u64 },
    Typed(String),
}

/// What picks one BCH code among those of a length.
#[derive(Clone, Copy, Debug)]
pub(super) enum BchDesign {
    Distance(usize),
    Dimension(usize),
    Radius(usize),
}

/// Gives the order of the field in which the code is decoded, and the code. The text is an example.
type Reader = fn(&Parameters, &str) -> Result<(u64, Family), SpecError>;

/// An example of each family, which starts with its name.
const FAMILIES: [(&str, Reader); 9] = [
    ("hermitian:q=4,m=15", one_point),
    ("rs:q=256,n=255,k=223", reed_solomon),
    ("bch:q=2,n=255,d=17", bch),
    ("goppa:q=2,m=8,t=10", goppa),
    ("norm-trace:q=2,r=3,m=20", one_point),
    ("suzuki:q=8,m=26", one_point),
    ("ree:q=3,m=20", one_point),
    ("gk:q=2,m=100", one_point),
    ("tower:q=2,level=4,m=12", one_point),
];

pub(super) fn names() -> [&'static str; FAMILIES.len()] {
    FAMILIES.map(|(example, _)| example.split(':').next().unwrap_or(example))
}

pub(super) fn parse(parameters: &Parameters) -> Result<CodeSpec, SpecError> {
    let name = match parameters.name() {
        "reed-solomon" => "rs",
        other => other,
    };
    let Some(index) = names().iter().position(|&own| own == name) else {
        return Err(SpecError::Invalid(format!(
            "{} (a code is written as in {}, or is a file)",
            unknown("code family", name, &names()),
            FAMILIES[0].0
        )));
    };
    let (example, read) = FAMILIES[index];
    let (order, family) = read(parameters, example)?;
    Ok(CodeSpec {
        spelling: parameters.to_string(),
        field: FieldSpec::among(parameters, order)?,
        family,
    })
}

fn one_point(parameters: &Parameters, example: &str) -> Result<(u64, Family), SpecError> {
    let (order, curve) = CurveFamily::read(parameters, example, &["m", "dual", "improved"])?;
    let dual = parameters.get("dual", boolean)?.unwrap_or(false);
    let design = match parameters.one_of(&["m", "improved"], example)? {
        0 => OnePointDesign::Degree { m: parameters.required("m", example)?, dual },
        _ if dual => {
            return Err(parameters.error("an improved code is a dual already: leave out dual"));
        }
        _ => OnePointDesign::Improved(parameters.required("improved", example)?),
    };
    Ok((order, Family::OnePoint { curve, design }))
}

fn goppa(parameters: &Parameters, example: &str) -> Result<(u64, Family), SpecError> {
    parameters.allow(&["q", "m", "t", "g", "n", "seed", "modulus"])?;
    let (q, m) = (alphabet(parameters, example)?, parameters.required("m", example)?);
    if m == 0 {
        return Err(parameters.error("m = 0 is too small: the least is 1"));
    }
    let seed = parameters.number("seed")?;
    let polynomial = match parameters.one_of(&["t", "g"], example)? {
        0 => GoppaPolynomial::Drawn {
            t: parameters.required("t", example)?,
            seed: seed.unwrap_or(0),
        },
        _ if seed.is_some() => return Err(parameters.error("give g or seed, not both")),
        _ => GoppaPolynomial::Typed(
            parameters.get("g", |text| Ok(text.to_owned()))?.unwrap_or_default(),
        ),
    };
    Ok((extension(parameters, q, m)?, Family::Goppa { q, polynomial, n: parameters.number("n")? }))
}

fn reed_solomon(parameters: &Parameters, example: &str) -> Result<(u64, Family), SpecError> {
    parameters.allow(&["q", "n", "k", "b", "step", "order", "modulus", "primitive"])?;
    let q = alphabet(parameters, example)?;
    let (n, k) = (parameters.required("n", example)?, parameters.required("k", example)?);
    Ok((q, Family::ReedSolomon { n, k, conventions: conventions(parameters)? }))
}

fn bch(parameters: &Parameters, example: &str) -> Result<(u64, Family), SpecError> {
    const DESIGNS: [&str; 3] = ["d", "k", "t"];
    parameters.allow(&[
        "q",
        "n",
        "d",
        "k",
        "t",
        "length",
        "b",
        "step",
        "order",
        "modulus",
        "primitive",
    ])?;
    let (q, n) = (alphabet(parameters, example)?, parameters.required("n", example)?);
    let given = parameters.one_of(&DESIGNS, example)?;
    let design = [BchDesign::Distance, BchDesign::Dimension, BchDesign::Radius][given](
        parameters.required(DESIGNS[given], example)?,
    );
    let (length, conventions) = (parameters.number("length")?, conventions(parameters)?);
    let order = splitting_order(q, n).map_err(|error| parameters.error(error))?;
    Ok((order, Family::Bch { q, n, design, length, conventions }))
}

fn conventions(parameters: &Parameters) -> Result<Conventions, SpecError> {
    let order =
        [SymbolOrder::Low, SymbolOrder::High][parameters.choice("order", &["low", "high"])?];
    let mut conventions = Conventions::default().with_order(order);
    let signed =
        |text: &str| text.parse().map_err(|_| format!("{} is not a 64-bit integer", quoted(text)));
    if let Some(first_root) = parameters.get("b", signed)? {
        conventions = conventions.with_first_root(first_root);
    }
    if let Some(step) = parameters.number("step")? {
        conventions = conventions.with_step(step);
    }
    if let Some(label) = parameters.number("primitive")? {
        conventions = conventions.with_primitive(label);
    }
    Ok(conventions)
}
