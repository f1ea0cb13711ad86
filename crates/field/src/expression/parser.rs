//! The grammar of expressions, by recursive descent to a postfix program.

use super::lexer::{Kind, Token, token_at};
use super::{
    Expression, Instruction, Interpreter, MAX_EXPRESSION_DEPTH, Operation, ParseError, names,
    quoted, run,
};

pub(super) fn parse(text: &str) -> Result<Expression, ParseError> {
    let mut parser = Parser { text, next: after_declaration(text), program: Vec::new(), depth: 0 };
    parser.sum()?;
    let left_len = (parser.next.kind == Kind::Equals).then_some(parser.program.len());
    if left_len.is_some() {
        let equals = parser.advance();
        parser.sum()?;
        parser.emit(equals, Operation::Sub);
    }
    while parser.next.kind == Kind::Stop {
        parser.advance();
    }
    if parser.next.kind != Kind::End {
        return Err(parser.expected("an operator or the end"));
    }
    let Parser { program, .. } = parser;
    let mut expression = Expression { text: text.to_owned(), program, left_len, is_short: false };
    expression.is_short = !expression.has_power() && names::are_short(&expression.written_names());
    Ok(expression)
}

/// The first token, past Magma's and GAP's `H :=` or Singular's `poly f =`.
fn after_declaration(text: &str) -> Token<'_> {
    let first = token_at(text, 0);
    let second = token_at(text, first.end());
    let third = token_at(text, second.end());
    match (first.kind, second.kind, third.kind) {
        (Kind::Name, Kind::Becomes, _) => third,
        (_, Kind::Name, Kind::Equals) if ["poly", "ideal"].contains(&first.text) => {
            token_at(text, third.end())
        }
        _ => first,
    }
}

struct Parser<'a> {
    text: &'a str,
    next: Token<'a>,
    program: Vec<Instruction>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Token<'a> {
        let token = self.next;
        self.next = token_at(self.text, token.end());
        token
    }

    fn emit(&mut self, token: Token<'_>, operation: Operation) {
        self.program.push(Instruction { offset: token.offset, operation });
    }

    fn error(&self, message: impl Into<String>) -> ParseError {
        ParseError::at(self.text, self.next.offset, message)
    }

    fn expected(&self, what: &str) -> ParseError {
        let found =
            if self.next.kind == Kind::End { "the end".to_owned() } else { quoted(self.next.text) };
        self.error(format!("expected {what}, found {found}"))
    }

    fn sum(&mut self) -> Result<(), ParseError> {
        self.product()?;
        while let Kind::Plus | Kind::Minus = self.next.kind {
            let sign = self.advance();
            self.product()?;
            self.emit(sign, if sign.kind == Kind::Plus { Operation::Add } else { Operation::Sub });
        }
        Ok(())
    }

    fn product(&mut self) -> Result<(), ParseError> {
        self.signed_power()?;
        let mut after_division = false;
        loop {
            let operator = match self.next.kind {
                Kind::Times | Kind::Over => self.advance(),
                Kind::Name | Kind::Open(_) if after_division => {
                    return Err(self.error("a product after `/` is ambiguous; add brackets or `*`"));
                }
                Kind::Name | Kind::Open(_) => self.next,
                _ => return Ok(()),
            };
            after_division = operator.kind == Kind::Over;
            self.signed_power()?;
            self.emit(operator, if after_division { Operation::Div } else { Operation::Mul });
        }
    }

    /// Skips one sign, and says whether it was a minus.
    fn sign(&mut self) -> bool {
        matches!(self.next.kind, Kind::Plus | Kind::Minus) && self.advance().kind == Kind::Minus
    }

    fn signed_power(&mut self) -> Result<(), ParseError> {
        let start = self.next;
        let negative = self.sign();
        let base = self.next;
        if base.kind == Kind::Name {
            self.advance();
            let exponent = self.exponent()?;
            self.emit(base, Operation::Name { end: base.end(), exponent });
        } else {
            self.number_or_group("a number, a name or `(`")?;
            let caret = self.next;
            if let Some(exponent) = self.exponent()? {
                self.emit(caret, Operation::Pow(exponent));
            }
        }
        if negative {
            self.emit(start, Operation::Neg);
        }
        Ok(())
    }

    fn number_or_group(&mut self, wanted: &str) -> Result<(), ParseError> {
        match self.next.kind {
            Kind::Number => {
                let number = self.advance();
                self.emit(number, Operation::Integer(number.integer(self.text)?));
            }
            Kind::Open(_) if self.depth == MAX_EXPRESSION_DEPTH => {
                return Err(self
                    .error(format!("brackets are nested more than {MAX_EXPRESSION_DEPTH} deep")));
            }
            Kind::Open(close) => {
                self.advance();
                self.depth += 1;
                self.sum()?;
                self.depth -= 1;
                if self.next.kind != Kind::Close(close) {
                    return Err(self.expected(&format!("`{close}`")));
                }
                self.advance();
            }
            _ => return Err(self.expected(wanted)),
        }
        Ok(())
    }

    fn exponent(&mut self) -> Result<Option<i64>, ParseError> {
        let exponent = match self.next.kind {
            Kind::Superscript => self.advance().integer(self.text)?,
            Kind::Caret => {
                self.advance();
                let (start, negative) = (self.program.len(), self.sign());
                self.number_or_group("an integer exponent")?;
                let magnitude = run(self.text, &self.program[start..], false, &Exponents)?;
                self.program.truncate(start);
                if negative { -magnitude } else { magnitude }
            }
            _ => return Ok(None),
        };
        if let Kind::Caret | Kind::Superscript = self.next.kind {
            return Err(self.error("a power of a power is ambiguous; add brackets"));
        }
        Ok(Some(exponent))
    }
}

/// The integers whose negatives fit an `i64` too.
struct Exponents;

fn fitting(value: Option<i64>) -> Result<i64, String> {
    value.filter(|&value| value != i64::MIN).ok_or_else(|| "the exponent is too large".to_owned())
}

impl Interpreter for Exponents {
    type Value = i64;

    fn integer(&self, n: u64) -> Result<i64, String> {
        fitting(n.try_into().ok())
    }
    fn symbol(&self, name: &str) -> Result<i64, String> {
        Err(format!("an exponent must be an integer, not {}", quoted(name)))
    }
    fn add(&self, a: i64, b: i64) -> Result<i64, String> {
        fitting(a.checked_add(b))
    }
    fn sub(&self, a: i64, b: i64) -> Result<i64, String> {
        fitting(a.checked_sub(b))
    }
    fn mul(&self, a: i64, b: i64) -> Result<i64, String> {
        fitting(a.checked_mul(b))
    }
    fn div(&self, a: i64, b: i64) -> Result<i64, String> {
        match a.checked_rem(b) {
            Some(0) => Ok(a / b),
            _ => Err(format!("an exponent must be an integer, not {a}/{b}")),
        }
    }
    fn neg(&self, a: i64) -> Result<i64, String> {
        Ok(-a)
    }
    fn pow(&self, a: i64, exponent: i64) -> Result<i64, String> {
        if exponent < 0 {
            return Err(format!("an exponent must be an integer, not {a}^{exponent}"));
        }
        fitting(exponent.try_into().ok().and_then(|exponent| a.checked_pow(exponent)))
    }
}
