//! A finite field of any width.

use std::fmt;

use agcodes_field::{Field, format_element};

use super::AnyError;
use crate::spec::FieldSpec;

type Itself<F> = F;

/// A finite field. Clones share their tables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AnyField(pub(super) by_width!(Itself));

impl AnyField {
    /// The field that `spec` names.
    ///
    /// # Errors
    /// It is too large, or its modulus is reducible.
    pub fn new(spec: &FieldSpec) -> Result<Self, AnyError> {
        Ok(Self(at_width!(spec.order(), W => spec.build::<W>()?)))
    }

    /// The number of elements.
    pub fn order(&self) -> u64 {
        with_width!(&self.0, field => field.order())
    }

    /// The prime p.
    pub fn characteristic(&self) -> u64 {
        with_width!(&self.0, field => field.characteristic())
    }

    /// The minimal polynomial of `a` over GF(p), lowest coefficient first.
    pub fn modulus(&self) -> &[u64] {
        with_width!(&self.0, field => field.modulus())
    }

    /// The modulus as a polynomial in `a`.
    pub fn modulus_text(&self) -> String {
        let mut terms = Vec::new();
        for (degree, &coefficient) in self.modulus().iter().enumerate().rev() {
            let power = if degree == 1 { "a".to_owned() } else { format!("a^{degree}") };
            match (degree, coefficient) {
                (_, 0) => {}
                (0, _) => terms.push(coefficient.to_string()),
                (_, 1) => terms.push(power),
                _ => terms.push(format!("{coefficient}*{power}")),
            }
        }
        terms.join(" + ")
    }

    /// The element with this label as a power of `a`, as the literature prints it.
    pub fn element_name(&self, label: u64) -> String {
        with_width!(&self.0, field => field.element(label).map(|element| format_element(field, element)))
            .unwrap_or_else(|_| label.to_string())
    }
}

/// The field's name, and what `a` means in it.
impl fmt::Display for AnyField {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = self.order();
        match self.modulus() {
            [constant, _] => write!(formatter, "GF({order}), a = {}", (order - constant) % order),
            _ => write!(formatter, "GF({order}), modulus {}", self.modulus_text()),
        }
    }
}
