//! The families of codes, and their parameters.

use agcodes_codes::{Conventions, SymbolOrder, splitting_order};
use agcodes_field::prime_power;

use super::code_file::CurveCode;
use super::parameters::{Parameters, boolean, unknown};
use super::{CodeSpec, FieldSpec, SpecError};
use crate::text::quoted;

#[derive(Clone, Debug)]
pub(super) enum Family {
    Hermitian { m: i64, dual: bool },
    ReedSolomon { n: usize, k: usize, conventions: Conventions },
    Bch { q: u64, n: usize, design: BchDesign, length: Option<usize>, conventions: Conventions },
    Curve(Box<CurveCode>),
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
const FAMILIES: [(&str, Reader); 3] = [
    ("hermitian:q=4,m=15", hermitian),
    ("rs:q=256,n=255,k=223", reed_solomon),
    ("bch:q=2,n=255,d=17", bch),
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
    Ok(CodeSpec { spelling: parameters.to_string(), field: field(parameters, order)?, family })
}

/// The field of this order, with the `modulus` among the parameters if there is one.
fn field(parameters: &Parameters, order: u64) -> Result<FieldSpec, SpecError> {
    let field = FieldSpec::new(order)?;
    let read = |text: &str| field.clone().with_modulus(text).map_err(|error| error.to_string());
    Ok(parameters.get("modulus", read)?.unwrap_or(field))
}

fn alphabet(parameters: &Parameters, example: &str) -> Result<u64, SpecError> {
    let q = parameters.required("q", example)?;
    prime_power(q)
        .map(|_| q)
        .ok_or_else(|| parameters.error(format!("q = {q} is not a prime power")))
}

fn hermitian(parameters: &Parameters, example: &str) -> Result<(u64, Family), SpecError> {
    parameters.allow(&["q", "m", "dual", "modulus"])?;
    let q = alphabet(parameters, example)?;
    let order =
        q.checked_mul(q).ok_or_else(|| parameters.error(format!("q = {q} is too large")))?;
    let dual = parameters.get("dual", boolean)?.unwrap_or(false);
    Ok((order, Family::Hermitian { m: parameters.required("m", example)?, dual }))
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
