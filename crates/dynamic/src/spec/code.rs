//! Codes by family and parameters, or by curve and divisor.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use agcodes_codes::{Conventions, SymbolOrder, splitting_order};
use agcodes_field::{FieldError, FiniteField, Word, parse_modulus, prime_power};

use super::code_file::{self, CurveCode};
use super::parameters::{Parameters, boolean, closest, natural, unknown};
use super::{NamedCode, SpecError};
use crate::text::quoted;

const FAMILIES: [&str; 3] = ["hermitian", "rs", "bch"];
const HERMITIAN: &str = "hermitian:q=4,m=15";
const REED_SOLOMON: &str = "rs:q=256,n=255,k=223";
const BCH: &str = "bch:q=2,n=255,d=17";

/// A finite field by its order, and its modulus if that is not the Conway polynomial.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FieldSpec {
    order: u64,
    modulus: Option<Vec<u64>>,
}

impl FieldSpec {
    /// The field of this order, with the default modulus.
    ///
    /// # Errors
    /// The order is not a prime power.
    pub fn new(order: u64) -> Result<Self, SpecError> {
        prime_power(order).ok_or(FieldError::NotPrimePower { order })?;
        Ok(Self { order, modulus: None })
    }

    /// The same order with the modulus that `text` spells: a polynomial or its label.
    ///
    /// # Errors
    /// Those of [`parse_modulus`].
    pub fn with_modulus(self, text: &str) -> Result<Self, SpecError> {
        let modulus = parse_modulus(self.order, text).map_err(|error| match error.column() {
            1 => SpecError::Invalid(error.message().to_owned()),
            _ => SpecError::Invalid(format!("in {}, {error}", quoted(text))),
        })?;
        Ok(Self { modulus: Some(modulus), ..self })
    }

    /// The number of elements, from which [`with_field!`](agcodes_field::with_field) picks a type.
    pub fn order(&self) -> u64 {
        self.order
    }

    /// The field, with elements of the width `W`.
    ///
    /// # Errors
    /// The order is too large for that width, or the modulus is reducible.
    pub fn build<W: Word>(&self) -> Result<FiniteField<W>, FieldError> {
        match &self.modulus {
            Some(modulus) => FiniteField::with_modulus(self.order, modulus),
            None => FiniteField::new(self.order),
        }
    }
}

/// Reads an order such as `16`, `2^4` or `GF(16)`.
impl FromStr for FieldSpec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let lower = text.trim().to_lowercase();
        let order =
            lower.strip_prefix("gf(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(&lower);
        Self::new(natural(order).map_err(SpecError::Invalid)?)
    }
}

/// A code as the command names it: a family with parameters, or the contents of a code file.
///
/// `Display` gives one line that defines the code and parses back.
///
/// ```
/// use agcodes_codes::Code;
/// use agcodes_dynamic::spec::CodeSpec;
///
/// let spec: CodeSpec = "rs:q=256,n=26,k=16,b=0,order=high".parse()?;
/// assert_eq!(spec.build::<u8>()?.code().designed_distance(), 11);
///
/// let spec = CodeSpec::from_toml("field = 13\ncurve = 'y^2 = x^3 + x'\ndivisor = '3*inf + (0,0)'")?;
/// assert_eq!(spec.build::<u8>()?.code().dimension(), 4);
/// # Ok::<(), agcodes_dynamic::spec::SpecError>(())
/// ```
#[derive(Clone, Debug)]
pub struct CodeSpec {
    pub(super) spelling: String,
    pub(super) field: FieldSpec,
    pub(super) family: Family,
}

#[derive(Clone, Debug)]
pub(super) enum Family {
    Hermitian { m: i64, dual: bool },
    ReedSolomon { n: usize, k: usize, conventions: Conventions },
    Bch { q: u64, n: usize, d: usize, conventions: Conventions },
    Curve(Box<CurveCode>),
}

impl CodeSpec {
    /// Reads the command's `CODE` argument: the path of a code file if there is one, or else a family.
    ///
    /// # Errors
    /// A faulty spelling or file, or a file that cannot be read.
    pub fn load(argument: impl AsRef<Path>) -> Result<Self, SpecError> {
        let path = argument.as_ref();
        let text = path.to_string_lossy();
        let name = text.split(':').next().unwrap_or_default().trim().to_lowercase();
        let is_spelling = text.contains('=')
            || !name.contains(['.', '/', '\\']) && closest(&name, &FAMILIES).is_some();
        if is_spelling && (!path.exists() || path.is_dir()) {
            text.parse()
        } else {
            code_file::load(path)
        }
    }

    /// Reads the text of a code file.
    ///
    /// # Errors
    /// Bad syntax, or a key that is unknown, repeated, missing or of the wrong type.
    pub fn from_toml(text: &str) -> Result<Self, SpecError> {
        code_file::parse(&crate::text::plain(text), None)
    }

    /// The field in which the code is decoded: that of its symbols, or for a BCH code the one that
    /// holds its roots.
    pub fn field(&self) -> &FieldSpec {
        &self.field
    }

    /// The code, with elements of the width `W`, which must hold [`field`](Self::field).
    ///
    /// # Errors
    /// There is no such field, curve, divisor or code, or it is past a limit.
    pub fn build<W: Word>(&self) -> Result<NamedCode<FiniteField<W>>, SpecError> {
        NamedCode::new(self)
    }
}

impl fmt::Display for CodeSpec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.spelling)
    }
}

/// Reads a family such as `hermitian:q=4,m=15`, or a code file's keys as an inline TOML table.
impl FromStr for CodeSpec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        if text.trim_start().starts_with('{') {
            return code_file::parse_inline(text);
        }
        let parameters = Parameters::parse(text)?;
        let (order, family) = match parameters.name() {
            "hermitian" => hermitian(&parameters)?,
            "rs" | "reed-solomon" => reed_solomon(&parameters)?,
            "bch" => bch(&parameters)?,
            other => {
                let message = unknown("code family", other, &FAMILIES);
                return Err(SpecError::Invalid(format!(
                    "{message} (a code is written as in {HERMITIAN}, or is a file)"
                )));
            }
        };
        let field = FieldSpec::new(order)?;
        let read_modulus =
            |text: &str| field.clone().with_modulus(text).map_err(|error| error.to_string());
        let field = parameters.get("modulus", read_modulus)?.unwrap_or(field);
        Ok(Self { spelling: parameters.to_string(), field, family })
    }
}

fn alphabet(parameters: &Parameters, example: &str) -> Result<u64, SpecError> {
    let q = parameters.required("q", example)?;
    prime_power(q)
        .map(|_| q)
        .ok_or_else(|| parameters.error(format!("q = {q} is not a prime power")))
}

fn hermitian(parameters: &Parameters) -> Result<(u64, Family), SpecError> {
    parameters.allow(&["q", "m", "dual", "modulus"])?;
    let q = alphabet(parameters, HERMITIAN)?;
    let order =
        q.checked_mul(q).ok_or_else(|| parameters.error(format!("q = {q} is too large")))?;
    let dual = parameters.get("dual", boolean)?.unwrap_or(false);
    Ok((order, Family::Hermitian { m: parameters.required("m", HERMITIAN)?, dual }))
}

fn reed_solomon(parameters: &Parameters) -> Result<(u64, Family), SpecError> {
    parameters.allow(&["q", "n", "k", "b", "step", "order", "modulus", "primitive"])?;
    let q = alphabet(parameters, REED_SOLOMON)?;
    let (n, k) = (parameters.required("n", REED_SOLOMON)?, parameters.required("k", REED_SOLOMON)?);
    Ok((q, Family::ReedSolomon { n, k, conventions: conventions(parameters)? }))
}

fn bch(parameters: &Parameters) -> Result<(u64, Family), SpecError> {
    parameters.allow(&["q", "n", "d", "b", "step", "order", "modulus", "primitive"])?;
    let (q, n) = (alphabet(parameters, BCH)?, parameters.required("n", BCH)?);
    let family = Family::Bch {
        q,
        n,
        d: parameters.required("d", BCH)?,
        conventions: conventions(parameters)?,
    };
    Ok((splitting_order(q, n).map_err(|error| parameters.error(error))?, family))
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
