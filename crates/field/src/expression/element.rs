//! Field elements as text.

use super::{Expression, Interpreter, ParseError, literal, quoted};
use crate::Field;
use crate::conway::conway_polynomial;
use crate::integer::least_primitive_root;

/// Reads an element of `field`.
///
/// A lone integer (`31`, `0x1f`) is a label. Anything else is an expression in the names of
/// [`named_element`], such as `a^5`, `a^2 + a + 1`, `-1` or `0*Z(2)`.
///
/// # Errors
/// Bad syntax, an unknown name, a label outside the field or a division by zero. In an extension
/// of GF(p), an expression may hold only integers below p: a larger one could be meant as a label.
///
/// ```
/// use agcodes_field::{Field, Field8, parse_element};
///
/// let field = Field8::new(16)?;
/// for text in ["6", "0x6", "a^5", "a^2 + a", "z4^5", "$.1^5", "Z(2^2)"] {
///     assert_eq!(field.label(parse_element(&field, text)?), 6);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_element<F: Field>(field: &F, text: &str) -> Result<F::Element, ParseError> {
    if let Some(label) = literal(text.trim()) {
        let in_field = |label| {
            field.element(label).map_err(|_| {
                let order = field.order();
                format!(
                    "{} is not in GF({order}), whose labels run from 0 to {}",
                    text.trim(),
                    order - 1
                )
            })
        };
        let start = text.len() - text.trim_start().len();
        return label.and_then(in_field).map_err(|message| ParseError::at(text, start, message));
    }
    let expression = Expression::parse(text)?;
    if expression.is_equation() {
        let equals = text.find('=').unwrap_or(0);
        return Err(ParseError::at(text, equals, "expected a field element, found an equation"));
    }
    expression.evaluate(&Elements(field))
}

/// The element of `field` that computer-algebra systems call `name`.
///
/// | Name | Element |
/// |---|---|
/// | `a`, `$.1`, `F.1` | [`Field::generator`], the root of the modulus |
/// | `α`, `alpha` | The same, if it is primitive |
/// | `z4`, `Z(2^4)`, `Z(16)` | The root of the Conway polynomial of that subfield |
///
/// # Errors
/// Any other name, a subfield that `field` lacks, or a Conway root under another modulus.
pub fn named_element<F: Field>(field: &F, name: &str) -> Result<F::Element, String> {
    let lower = name.to_lowercase();
    if lower == "a" || lower.ends_with(".1") {
        return Ok(field.generator());
    }
    if lower == "α" || lower == "alpha" {
        if field.generator() != field.primitive_element() {
            return Err(format!(
                "`{name}` is ambiguous: the root `a` of the modulus is not primitive"
            ));
        }
        return Ok(field.generator());
    }
    match subfield_order(field.characteristic(), &lower) {
        Some(order) => conway_root(field, name, order),
        None => Err(format!("unknown name {}; the generator of the field is `a`", quoted(name))),
    }
}

/// The order of the field whose Conway root is `z4`, `z(16)`, `z(2^4)` or `z(2,4)`.
fn subfield_order(characteristic: u64, name: &str) -> Option<u64> {
    let rest = name.strip_prefix('z')?;
    let Some(order) = rest.strip_prefix('(') else {
        return characteristic.checked_pow(rest.parse().ok()?);
    };
    let order = order.strip_suffix(')')?;
    let (base, exponent) = order.split_once(['^', ',']).unwrap_or((order, "1"));
    base.parse::<u64>().ok()?.checked_pow(exponent.parse().ok()?)
}

fn conway_root<F: Field>(field: &F, name: &str, order: u64) -> Result<F::Element, String> {
    let (p, degree) = (field.characteristic(), field.degree());
    if !(1..=degree).any(|d| degree.is_multiple_of(d) && p.pow(d) == order) {
        return Err(format!(
            "`{name}` generates GF({order}), which is not part of GF({})",
            field.order()
        ));
    }
    if order == p {
        return Ok(field.integer(least_primitive_root(p) as i64));
    }
    if conway_polynomial(p, degree) != field.modulus() {
        return Err(format!(
            "`{name}` is the root of a Conway polynomial, but this field has another modulus, with root `a`"
        ));
    }
    Ok(field.pow(field.generator(), (field.order() - 1) / (order - 1)))
}

/// An element as [`parse_element`] reads it: an integer in the prime field, otherwise a power such
/// as `a^5`. Where `a` is not primitive or logarithms are costly, it is a sum such as `a^2 + 2*a`.
pub fn format_element<F: Field>(field: &F, element: F::Element) -> String {
    let power =
        |exponent: u64| if exponent == 1 { "a".to_owned() } else { format!("a^{exponent}") };
    let (p, label) = (field.characteristic(), field.label(element));
    if label < p {
        return label.to_string();
    }
    if field.generator() == field.primitive_element()
        && let Some(exponent) = field.log(element)
    {
        return power(exponent);
    }
    let terms = (0..field.degree()).rev().filter_map(|i| match (label / p.pow(i) % p, i) {
        (0, _) => None,
        (digit, 0) => Some(digit.to_string()),
        (1, _) => Some(power(i.into())),
        (digit, _) => Some(format!("{digit}*{}", power(i.into()))),
    });
    terms.collect::<Vec<_>>().join(" + ")
}

struct Elements<'a, F>(&'a F);

impl<F: Field> Interpreter for Elements<'_, F> {
    type Value = F::Element;

    fn integer(&self, n: u64) -> Result<F::Element, String> {
        let p = self.0.characteristic();
        if n >= p && self.0.degree() > 1 {
            return Err(format!(
                "{n} could be a label or an integer modulo {p}; write a label alone, or use powers of `a`"
            ));
        }
        Ok(self.0.integer((n % p) as i64))
    }
    fn symbol(&self, name: &str) -> Result<F::Element, String> {
        named_element(self.0, name)
    }
    fn add(&self, a: F::Element, b: F::Element) -> Result<F::Element, String> {
        Ok(self.0.add(a, b))
    }
    fn sub(&self, a: F::Element, b: F::Element) -> Result<F::Element, String> {
        Ok(self.0.sub(a, b))
    }
    fn mul(&self, a: F::Element, b: F::Element) -> Result<F::Element, String> {
        Ok(self.0.mul(a, b))
    }
    fn div(&self, a: F::Element, b: F::Element) -> Result<F::Element, String> {
        self.0.div(a, b).ok_or_else(|| "division by zero".to_owned())
    }
    fn neg(&self, a: F::Element) -> Result<F::Element, String> {
        Ok(self.0.neg(a))
    }
    fn pow(&self, a: F::Element, exponent: i64) -> Result<F::Element, String> {
        let base = if exponent < 0 { self.div(self.0.one(), a)? } else { a };
        Ok(self.0.pow(base, exponent.unsigned_abs()))
    }
}
