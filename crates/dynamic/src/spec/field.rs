//! Fields by order and modulus.

use std::str::FromStr;

use agcodes_field::{FieldError, FiniteField, Word, parse_modulus, prime_power};

use super::SpecError;
use super::parameters::{Parameters, natural};
use crate::text::quoted;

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

    /// The field of this order, with the `modulus` among the parameters if there is one.
    pub(super) fn among(parameters: &Parameters, order: u64) -> Result<Self, SpecError> {
        let field = Self::new(order)?;
        let read = |text: &str| field.clone().with_modulus(text).map_err(|error| error.to_string());
        Ok(parameters.get("modulus", read)?.unwrap_or(field))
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
