//! Field elements as text.

use std::cell::{Cell, OnceCell};

use super::names::{Constant, factors, greek_letter};
use super::{Doubt, Expression, Interpreter, ParseError, literal, quoted};
use crate::Field;
use crate::field::{Labels, labelled};
use crate::integer::conway::conway_polynomial;
use crate::integer::{digits, least_primitive_root, polynomial_text};

/// In larger fields GAP prints an element as a sum of powers, with `z5` for z^5.
const MAX_GAP_TABLE_ORDER: u64 = 1 << 16;
/// From this prime on SageMath has no Conway polynomials, and chooses other moduli.
const SAGE_CONWAY_BOUND: u64 = 110_017;

/// Reads an element of `field`.
///
/// A lone integer (`31`, `0x1f`) is a label. Anything else is an expression in the names of
/// [`named_element`], such as `a^5`, `a^2 + a + 1`, `-1` or `0*Z(2)`, or in one other name for the
/// generator. An [`ElementReader`] reads many elements that share a notation.
///
/// # Errors
/// Bad syntax, an unknown name, a label outside the field or a division by zero. In an extension
/// of GF(p), an expression may hold only integers below p: a larger one could be meant as a label.
/// So could `1a`, in hexadecimal.
///
/// ```
/// use agcodes_field::{Field, Field8, parse_element};
///
/// let field = Field8::new(16)?;
/// for text in ["6", "0x6", "a^5", "w^2 + w", "z4^5", "$.1^5", "Z(2^2)"] {
///     assert_eq!(field.label(parse_element(&field, text)?), 6);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_element<F: Field>(field: &F, text: &str) -> Result<F::Element, ParseError> {
    ElementReader::new(field).read(text).map(|label| labelled(field, label))
}

/// The element of `field` that computer-algebra systems call `name`.
///
/// | Name | Element |
/// |---|---|
/// | `a`, `_a`, `w`, `$.1`, `F.1` | [`Field::generator`], the root of the modulus |
/// | `α`, `alpha`, `ω`, `omega` | The same, if it is primitive |
/// | `z4`, `Z(2^4)`, `Z(16)` | The root of the Conway polynomial of that subfield |
/// | `Mod(1, 2)`, `ZmodpZObj(1, 2)` | A residue modulo the characteristic |
///
/// # Errors
/// Any other name, a subfield that `field` lacks, or a Conway root under another modulus.
pub fn named_element<F: Field>(field: &F, name: &str) -> Result<F::Element, String> {
    let reader = ElementReader::new(field).with_notation(Notation::Sage);
    let name = if name.eq_ignore_ascii_case("w") && field.degree() > 1 { "a" } else { name };
    let constant = Constant::of(name).ok_or_else(|| unknown(name, "a"))?;
    reader.constant(name, constant).map(|label| labelled(field, label))
}

fn unknown(name: &str, generator: &str) -> String {
    format!("unknown name {}; the generator of the field is `{generator}`", quoted(name))
}

/// An element as [`parse_element`] reads it: an integer in the prime field, otherwise a power such
/// as `a^5`. Where `a` is not primitive or logarithms are costly, it is a sum such as `a^2 + 2*a`.
pub fn format_element<F: Field>(field: &F, element: F::Element) -> String {
    let (p, label) = (field.characteristic(), field.label(element));
    let is_power = label >= p && field.generator() == field.primitive_element();
    element_text(p, field.degree(), label, if is_power { field.log(element) } else { None })
}

fn element_text(p: u64, degree: u32, label: u64, log: Option<u64>) -> String {
    match log {
        _ if label < p => label.to_string(),
        Some(1) => "a".to_owned(),
        Some(exponent) => format!("a^{exponent}"),
        None => polynomial_text(&digits(label, p).take(degree as usize).collect::<Vec<_>>()),
    }
}

/// The two meanings of a name such as `z2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// The generator of the subfield of degree 2.
    Sage,
    /// The square of the generator `z`, as GAP prints in fields of over 65,536 elements.
    Gap,
}

/// Reads the elements of one file as labels, as [`parse_element`] does, and holds the file to one
/// [`Notation`] and one name of its own for the generator.
///
/// A name that could be something else, such as the hexadecimal `b` or the mark `x`, becomes the
/// generator only once it is seen with an exponent.
///
/// ```
/// use agcodes_field::{ElementReader, Field32};
///
/// let mut reader = ElementReader::new(&Field32::new(1 << 20)?);
/// assert!(reader.read("z2").is_err()); // GAP's z^2, or SageMath's generator of GF(4)
/// reader.observe("1+z3"); // There is no subfield of degree 3
/// assert_eq!(reader.read("z2")?, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct ElementReader {
    field: Box<dyn Labels>,
    p: u64,
    degree: u32,
    order: u64,
    is_conway: OnceCell<bool>,
    notation: Option<Notation>,
    generator: Option<String>,
    /// Whether the caller named the generator, and so vouches that it is the root of the modulus.
    is_declared: bool,
}

impl ElementReader {
    /// A reader for `field` that has seen nothing yet.
    pub fn new<F: Field>(field: &F) -> Self {
        Self {
            field: Box::new(field.clone()),
            p: field.characteristic(),
            degree: field.degree(),
            order: field.order(),
            is_conway: OnceCell::new(),
            notation: None,
            generator: None,
            is_declared: false,
        }
    }

    /// Takes `name` for the root of the modulus, whatever else it could mean.
    #[must_use]
    pub fn with_generator(self, name: &str) -> Self {
        Self { generator: Some(name.to_owned()), is_declared: true, ..self }
    }

    /// Settles what `z2` means.
    #[must_use]
    pub fn with_notation(self, notation: Notation) -> Self {
        Self { notation: Some(notation), ..self }
    }

    /// Learns the notation and the generator's name from an element that is yet to be read.
    pub fn observe(&mut self, text: &str) {
        if literal(text.trim()).is_none()
            && self.hexadecimal_doubt(text).is_none()
            && let Ok(expression) = Expression::parse(text)
        {
            self.learn(&expression);
        }
    }

    /// The label of the element that `text` spells.
    ///
    /// # Errors
    /// As for [`parse_element`]. Where the text has two readings, [`ParseError::doubt`] says why.
    pub fn read(&mut self, text: &str) -> Result<u64, ParseError> {
        let start = text.len() - text.trim_start().len();
        if let Some(label) = literal(text.trim()) {
            let (order, last) = (self.order, self.order - 1);
            return match label {
                Ok(label) if label < order => Ok(label),
                Ok(_) => Err(format!(
                    "{} is not in GF({order}), whose labels run from 0 to {last}",
                    text.trim()
                )),
                Err(message) => Err(message),
            }
            .map_err(|message| ParseError::at(text, start, message));
        }
        if let Some(message) = self.hexadecimal_doubt(text) {
            return Err(ParseError::at(text, start, message).with_doubt(Doubt::Hexadecimal));
        }
        let expression = Expression::parse(text)?;
        if let Some(at) = text.find(['=', ';', ':']) {
            let found = if expression.is_equation() { "an equation" } else { "a statement" };
            return Err(ParseError::at(
                text,
                at,
                format!("expected a field element, found {found}"),
            ));
        }
        self.learn(&expression);
        let elements = Elements { reader: self, doubt: Cell::new(None) };
        expression.evaluate(&elements).map_err(|error| match elements.doubt.take() {
            Some(doubt) => error.with_doubt(doubt),
            None => error,
        })
    }

    /// Refuses hexadecimal digits, unless they spell a monomial that is too large to be a label.
    fn hexadecimal_doubt(&self, text: &str) -> Option<String> {
        let text = text.trim();
        if text.len() < 2 || !text.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return None;
        }
        let monomial = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let coefficient = text[..text.len() - monomial.len()].parse().unwrap_or(u64::MAX);
        let is_monomial = monomial.starts_with(['a', 'A'])
            && factors(monomial).len() == 1
            && (monomial == text || (2..self.p).contains(&coefficient));
        let is_label = u64::from_str_radix(text, 16).is_ok_and(|label| label < self.order);
        (is_label || !is_monomial).then(|| {
            format!(
                "{} looks hexadecimal: write a label with `0x`, a product with `*`",
                quoted(text)
            )
        })
    }

    fn learn(&mut self, expression: &Expression) {
        let (has_power, names) = (expression.has_power(), expression.names());
        // Of several unknown names, as in a word of prose, none is the generator.
        let mut unknown = names.iter().filter(|name| Constant::of(name).is_none());
        let is_alone = unknown.next().is_none_or(|first| unknown.all(|name| name == first));
        for name in names {
            let shown = match Constant::of(name) {
                Some(Constant::Numbered(d)) if has_power || d == self.degree => Notation::Sage,
                Some(Constant::Numbered(d)) if d < self.degree && !self.has_subfield(d) => {
                    Notation::Gap
                }
                Some(Constant::Root) if self.generator.is_none() => {
                    self.generator = Some(name.to_owned());
                    continue;
                }
                Some(_) => continue,
                None => {
                    if self.generator.is_none() && is_alone && self.could_generate(name, has_power)
                    {
                        self.generator = Some(name.to_owned());
                    }
                    if name != "z" || has_power {
                        continue;
                    }
                    Notation::Gap
                }
            };
            if self.order > MAX_GAP_TABLE_ORDER {
                self.notation.get_or_insert(shown);
            }
        }
    }

    fn could_generate(&self, name: &str, has_power: bool) -> bool {
        let is_usual = ["w", "W", "z", "t", "u", "g", "o"].contains(&name);
        let is_letter = name.trim_start_matches('_').chars().count() == 1;
        self.degree > 1 && (is_usual || greek_letter(name).is_some() || (is_letter && has_power))
    }

    fn has_subfield(&self, degree: u32) -> bool {
        degree > 0 && self.degree.is_multiple_of(degree)
    }

    fn is_conway(&self) -> bool {
        *self
            .is_conway
            .get_or_init(|| conway_polynomial(self.p, self.degree) == self.field.polynomial())
    }

    /// Whether `z{number}` has both SageMath's and GAP's reading.
    fn is_ambiguous(&self, number: u32) -> bool {
        self.notation.is_none()
            && self.order > MAX_GAP_TABLE_ORDER
            && (2..self.degree).contains(&number)
            && self.has_subfield(number)
    }

    fn constant(&self, name: &str, constant: Constant) -> Result<u64, String> {
        let (p, root) = (self.p, self.field.root());
        match constant {
            Constant::Root => Ok(root),
            Constant::PrimitiveRoot if self.field.primitive() == root => Ok(root),
            Constant::PrimitiveRoot => {
                Err(format!("`{name}` is ambiguous: the root `a` of the modulus is not primitive"))
            }
            Constant::Residue { value, modulus } if modulus == p => Ok(value % p),
            Constant::Residue { .. } => Err(format!("`{name}` is not a residue modulo {p}")),
            Constant::Conway(order) => self.conway_root(name, order),
            Constant::Numbered(i) if self.is_ambiguous(i) => Err(format!(
                "`{name}` is a^{i} if GAP printed it, and a^{} if it is SageMath's generator of \
                 GF({p}^{i}); write the power of `a`",
                (self.order - 1) / (p.pow(i) - 1)
            )),
            Constant::Numbered(i) if self.notation == Some(Notation::Gap) => {
                if i >= self.degree {
                    return Err(format!("`{name}` is not among GAP's powers of `z` in this field"));
                }
                Ok(self.field.power(self.conway_root(name, self.order)?, i.into()))
            }
            Constant::Numbered(i) if i > 1 && i == self.degree && p >= SAGE_CONWAY_BOUND => {
                if self.is_conway() {
                    return Err(format!(
                        "SageMath has no Conway polynomial for GF({p}^{i}), so its `{name}` need not \
                         be `a`: give its modulus, or write `a` if that is {}",
                        polynomial_text(self.field.polynomial())
                    ));
                }
                Ok(root)
            }
            Constant::Numbered(i) => {
                self.conway_root(name, p.checked_pow(i).ok_or_else(|| unknown(name, "a"))?)
            }
        }
    }

    fn conway_root(&self, name: &str, order: u64) -> Result<u64, String> {
        if !(1..=self.degree).any(|d| self.has_subfield(d) && self.p.pow(d) == order) {
            let whole = self.order;
            return Err(format!(
                "`{name}` generates GF({order}), which is not part of GF({whole})"
            ));
        }
        if order == self.p {
            return Ok(least_primitive_root(order));
        }
        if !self.is_conway() {
            return Err(format!(
                "`{name}` is the root of a Conway polynomial, but this field has another modulus, with root `a`"
            ));
        }
        Ok(self.field.power(self.field.root(), (self.order - 1) / (order - 1)))
    }
}

impl std::fmt::Debug for ElementReader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "ElementReader for GF({})", self.order)
    }
}

struct Elements<'a> {
    reader: &'a ElementReader,
    doubt: Cell<Option<Doubt>>,
}

impl Interpreter for Elements<'_> {
    type Value = u64;

    fn integer(&self, n: u64) -> Result<u64, String> {
        let p = self.reader.p;
        if n >= p && self.reader.degree > 1 {
            return Err(format!(
                "{n} could be a label or an integer modulo {p}; write a label alone, or use powers of `a`"
            ));
        }
        Ok(n % p)
    }

    fn symbol(&self, name: &str) -> Result<u64, String> {
        let reader = self.reader;
        let is_generator = reader.generator.as_deref() == Some(name);
        let constant = match (Constant::of(name), &reader.generator) {
            _ if is_generator && reader.is_declared => Constant::Root,
            (Some(constant), _) => constant,
            _ if name == "z" && reader.notation == Some(Notation::Gap) && !is_generator => {
                Constant::Conway(reader.order)
            }
            // Papers give these names to a primitive element, whatever the modulus.
            _ if is_generator && (name == "g" || greek_letter(name).is_some()) => {
                Constant::PrimitiveRoot
            }
            _ if is_generator => Constant::Root,
            (None, generator) => {
                if name.len() == 1 && name.bytes().all(|byte| byte.is_ascii_hexdigit()) {
                    self.doubt.set(Some(Doubt::Hexadecimal));
                }
                return Err(unknown(name, generator.as_deref().unwrap_or("a")));
            }
        };
        if matches!(constant, Constant::Numbered(i) if reader.is_ambiguous(i)) {
            self.doubt.set(Some(Doubt::Notation));
        }
        reader.constant(name, constant)
    }

    fn add(&self, a: u64, b: u64) -> Result<u64, String> {
        Ok(self.reader.field.add_product(a, b, 1))
    }
    fn sub(&self, a: u64, b: u64) -> Result<u64, String> {
        Ok(self.reader.field.add_product(a, b, self.reader.p - 1))
    }
    fn mul(&self, a: u64, b: u64) -> Result<u64, String> {
        Ok(self.reader.field.add_product(0, a, b))
    }
    fn div(&self, a: u64, b: u64) -> Result<u64, String> {
        self.mul(a, self.pow(b, -1)?)
    }
    fn neg(&self, a: u64) -> Result<u64, String> {
        self.sub(0, a)
    }
    fn pow(&self, a: u64, exponent: i64) -> Result<u64, String> {
        let (field, order) = (&self.reader.field, self.reader.order);
        match exponent {
            ..0 if a == 0 => Err("division by zero".to_owned()),
            ..0 => Ok(field.power(field.power(a, order - 2), exponent.unsigned_abs())),
            _ => Ok(field.power(a, exponent.unsigned_abs())),
        }
    }
}
