//! Arithmetic expressions as people type them, and their values in any ring.

mod element;
mod lexer;
mod modulus;
mod names;
mod parser;
#[cfg(test)]
mod tests;

use std::fmt;

pub use element::{ElementReader, Notation, format_element, named_element, parse_element};
pub use modulus::parse_modulus;
pub use names::is_constant_name;

/// The longest text that [`Expression::parse`] reads, in bytes.
pub const MAX_EXPRESSION_BYTES: usize = 1 << 20;

/// The deepest nesting of brackets that [`Expression::parse`] reads.
pub const MAX_EXPRESSION_DEPTH: usize = 64;

/// Why a text could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("column {column}: {message}")]
pub struct ParseError {
    column: usize,
    message: String,
    doubt: Option<Doubt>,
}

/// What would settle a text that has two readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// Whether it is a label in hexadecimal, as `1a` could be.
    Hexadecimal,
    /// Its [`Notation`].
    Notation,
}

impl ParseError {
    /// An error at `column`, which counts characters from 1.
    pub fn new(column: usize, message: impl Into<String>) -> Self {
        Self { column, message: message.into(), doubt: None }
    }

    fn with_doubt(self, doubt: Doubt) -> Self {
        Self { doubt: Some(doubt), ..self }
    }

    /// The open question, if the text was refused for having two readings.
    pub fn doubt(&self) -> Option<Doubt> {
        self.doubt
    }

    /// An error at the character that starts `offset` bytes into `text`.
    pub fn at(text: &str, offset: usize, message: impl Into<String>) -> Self {
        Self::new(1 + text.char_indices().take_while(|&(start, _)| start < offset).count(), message)
    }

    /// The place of the fault, counting characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The cause, without its place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// A ring in which an [`Expression`] can be evaluated.
///
/// Each method may refuse with a message, to which [`Expression::evaluate`] adds the column.
/// Exponents are limited only by their type, so an interpreter whose values grow must bound them.
pub trait Interpreter {
    /// An element of the ring.
    type Value;

    /// The image of the integer `n`.
    fn integer(&self, n: u64) -> Result<Self::Value, String>;
    /// The value of a name such as `x`, `z4`, `$.1` or `Z(2^4)`. A refused name of several
    /// letters is tried again as their product, so `xy` needs no care here.
    fn symbol(&self, name: &str) -> Result<Self::Value, String>;
    /// `a + b`.
    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value, String>;
    /// `a - b`.
    fn sub(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value, String>;
    /// `a * b`.
    fn mul(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value, String>;
    /// `a / b`.
    fn div(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value, String>;
    /// `-a`.
    fn neg(&self, a: Self::Value) -> Result<Self::Value, String>;
    /// `a` to a power, which may be negative.
    fn pow(&self, a: Self::Value, exponent: i64) -> Result<Self::Value, String>;
}

/// A parsed arithmetic expression, or an equation, whose value is its left side minus its right.
///
/// It is made of integers, names, brackets and `+ - * / // ^ **`. Superscripts (`x³`), implicit
/// products (`9x`, `2xy`, `(x+1)(x+2)`), Singular's short notation (`x3y+y3+x`) and a statement
/// around it all (`H := …;`) are understood. What could be read in two ways, such as `1/2x` or
/// `x^2^3`, is refused.
///
/// ```
/// use agcodes_field::Expression;
///
/// assert!(Expression::parse("y² + y = x**3 + 9x")?.is_equation());
/// assert_eq!(Expression::parse("x + * y").unwrap_err().column(), 5);
/// # Ok::<(), agcodes_field::ParseError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Expression {
    text: String,
    /// Postfix order keeps evaluation free of recursion, however long a sum is.
    program: Vec<Instruction>,
    /// The instructions of an equation's left side.
    left_len: Option<usize>,
    /// Whether the digits in names are exponents, which is decided once for the text.
    is_short: bool,
}

#[derive(Clone, Debug)]
struct Instruction {
    offset: usize,
    operation: Operation,
}

#[derive(Clone, Debug)]
enum Operation {
    Integer(u64),
    /// The exponent stays with the name, since in `xy^2` it belongs to the last letter alone.
    Name {
        end: usize,
        exponent: Option<i64>,
    },
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Pow(i64),
}

impl Expression {
    /// Reads `text`, in time proportional to its length.
    ///
    /// # Errors
    /// Bad syntax, or a text past [`MAX_EXPRESSION_BYTES`] or [`MAX_EXPRESSION_DEPTH`].
    pub fn parse(text: &str) -> Result<Self, ParseError> {
        if text.len() > MAX_EXPRESSION_BYTES {
            let message = format!(
                "the expression has {} bytes; the limit is {MAX_EXPRESSION_BYTES}",
                text.len()
            );
            return Err(ParseError::new(1, message));
        }
        parser::parse(text)
    }

    /// Whether the text had the form `left = right`.
    pub fn is_equation(&self) -> bool {
        self.left_len.is_some()
    }

    /// The distinct names, in the order of their first appearance. A product of letters, such as
    /// `xy` or Singular's `x3y`, counts as those letters.
    ///
    /// ```
    /// use agcodes_field::Expression;
    ///
    /// assert_eq!(Expression::parse("u^3 + uv + z4*v^2")?.names(), ["u", "v", "z4"]);
    /// assert_eq!(Expression::parse("x3y+y3z+z3x")?.names(), ["x", "y", "z"]);
    /// # Ok::<(), agcodes_field::ParseError>(())
    /// ```
    pub fn names(&self) -> Vec<&str> {
        names::distinct(&self.written_names(), self.is_short)
    }

    /// The same text with its digits taken as parts of names, never as Singular's exponents: for a
    /// caller whose variables are `x2` and `x3`.
    #[must_use]
    pub fn keep_names(self) -> Self {
        Self { is_short: false, ..self }
    }

    /// The name and the right side of an equation `f = …` that has `f` nowhere else.
    pub fn as_assignment(&self) -> Option<(&str, Self)> {
        let Instruction { offset, operation: Operation::Name { end, exponent: None } } =
            *self.program.first().filter(|_| self.left_len == Some(1))?
        else {
            return None;
        };
        let (name, program) = (&self.text[offset..end], &self.program[1..self.program.len() - 1]);
        let right = Self { program: program.to_vec(), left_len: None, ..self.clone() };
        (self.names().contains(&name) && !right.names().contains(&name)).then_some((name, right))
    }

    fn written_names(&self) -> Vec<&str> {
        let name = |instruction: &Instruction| match instruction.operation {
            Operation::Name { end, .. } => Some(&self.text[instruction.offset..end]),
            _ => None,
        };
        self.program.iter().filter_map(name).collect()
    }

    /// Whether some name has an exponent.
    fn has_power(&self) -> bool {
        let is_raised = |step: &Instruction| {
            matches!(step.operation, Operation::Name { exponent: Some(_), .. })
        };
        self.is_short || self.program.iter().any(is_raised)
    }

    /// The value in the ring of `interpreter`.
    ///
    /// # Errors
    /// The interpreter's first refusal, with the column of the name or operator.
    pub fn evaluate<I: Interpreter>(&self, interpreter: &I) -> Result<I::Value, ParseError> {
        run(&self.text, &self.program, self.is_short, interpreter)
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

fn run<I: Interpreter>(
    text: &str,
    program: &[Instruction],
    is_short: bool,
    ring: &I,
) -> Result<I::Value, ParseError> {
    const BALANCED: &str = "the parser emits operands before their operator";
    let mut stack = Vec::new();
    for &Instruction { offset, ref operation } in program {
        let mut pop = || stack.pop().expect(BALANCED);
        let mut binary = |apply: fn(&I, I::Value, I::Value) -> _| {
            let right = pop();
            apply(ring, pop(), right)
        };
        let value = match *operation {
            Operation::Integer(n) => ring.integer(n),
            Operation::Name { end, exponent } => {
                name_power(ring, &text[offset..end], exponent, is_short)
            }
            Operation::Add => binary(I::add),
            Operation::Sub => binary(I::sub),
            Operation::Mul => binary(I::mul),
            Operation::Div => binary(I::div),
            Operation::Neg => ring.neg(pop()),
            Operation::Pow(exponent) => ring.pow(pop(), exponent),
        };
        stack.push(value.map_err(|message| ParseError::at(text, offset, message))?);
    }
    Ok(stack.pop().expect(BALANCED))
}

/// The value of a name, or failing that the product of its letters, each with its digits.
fn name_power<I: Interpreter>(
    ring: &I,
    name: &str,
    mut exponent: Option<i64>,
    is_short: bool,
) -> Result<I::Value, String> {
    let raise = |value, exponent| match exponent {
        Some(exponent) => ring.pow(value, exponent),
        None => Ok(value),
    };
    let factors = names::factors(name);
    let mut unknown = None;
    if !is_short || factors.is_empty() {
        match ring.symbol(name) {
            Ok(value) => return raise(value, exponent),
            Err(message) => unknown = Some(message),
        }
    }
    let mut product = None;
    for &factor in factors.iter().rev() {
        let (letter, number) = names::split_number(factor);
        let exponent = exponent.take();
        let value = match ring.symbol(if is_short { letter } else { factor }) {
            Ok(value) => raise(value, if is_short { number } else { exponent })?,
            // A lone `x3` among powers written out. A refused `z3` is no power: it has its reason.
            Err(_) if number > Some(1) && exponent.is_none() && !is_short && letter != "z" => {
                match ring.symbol(letter) {
                    Ok(value) => raise(value, number)?,
                    Err(message) => return Err(unknown.unwrap_or(message)),
                }
            }
            Err(message) => return Err(unknown.unwrap_or(message)),
        };
        product = Some(match product {
            None => value,
            Some(right) => ring.mul(value, right)?,
        });
    }
    product.ok_or_else(|| unknown.unwrap_or_default())
}

/// `text` in backquotes, on one line and cut short, for a message.
fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let start: String = text.chars().take(SHOWN).flat_map(char::escape_debug).collect();
    format!("`{start}{}`", if text.chars().nth(SHOWN).is_some() { "…" } else { "" })
}

/// The value of a decimal, `0x` or `0b` literal: `None` if `text` is something else.
fn literal(text: &str) -> Option<Result<u64, String>> {
    let (digits, radix) = match text.get(..2) {
        Some("0x" | "0X") => (&text[2..], 16),
        Some("0b" | "0B") => (&text[2..], 2),
        _ => (text, 10),
    };
    let is_literal = !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
    is_literal.then(|| {
        u64::from_str_radix(digits, radix)
            .map_err(|_| format!("the number {} is too large", quoted(text)))
    })
}
