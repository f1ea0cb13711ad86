//! Reading places and divisors by their names.

use agcodes_field::{Field, ParseError, parse_element};
use agcodes_polymat::Poly;
use winnow::Parser;
use winnow::ascii::{Caseless, digit1};
use winnow::combinator::{alt, delimited, opt, preceded, terminated};
use winnow::error::EmptyError;
use winnow::stream::Offset;
use winnow::token::{one_of, take_while};

use crate::algebra::reading::split_outside_brackets;
use crate::divisor::Divisor;
use crate::divisor::place::{BasePlace, Place, list};
use crate::error::{CurveError, check_limit};
use crate::limits::{MAX_DIVISOR_COEFFICIENT, MAX_PLACE_DEGREE};
use crate::model::curve::Curve;
use crate::support::degree;

impl<F: Field> Curve<F> {
    /// Reads the name of a [`Place`].
    ///
    /// Coordinates are labels, or elements such as `a^5`. Besides the printed names, `(0:1:0)` is
    /// the only place at a point of the projective closure, `place(p)` is
    /// the only place above the prime `p`, and `place(p, g)` the only one above it where the
    /// function `g` vanishes.
    ///
    /// # Errors
    /// Bad syntax, or the name fits no place or several. The error lists those in question.
    pub fn parse_place(&self, text: &str) -> Result<Place<F>, CurveError> {
        let mut reader = Reader { curve: self, text, rest: text };
        let place = reader.place()?;
        if reader.is_done() {
            Ok(place)
        } else {
            Err(reader.error(reader.rest, "expected the end of the place"))
        }
    }

    /// Reads a divisor such as `15*inf - 2*(0,0)`, or `0`.
    ///
    /// # Errors
    /// As for [`Curve::parse_place`], or a coefficient is past [`MAX_DIVISOR_COEFFICIENT`].
    pub fn parse_divisor(&self, text: &str) -> Result<Divisor<F>, CurveError> {
        if text.trim() == "0" {
            return Ok(Divisor::zero());
        }
        let mut reader = Reader { curve: self, text, rest: text };
        let mut terms = Vec::new();
        while terms.is_empty() || !reader.is_done() {
            let signs: Vec<_> =
                std::iter::from_fn(|| reader.take(one_of(['+', '-', '−']))).take(2).collect();
            if signs.is_empty() && !terms.is_empty() {
                return Err(
                    reader.error(reader.rest, "expected + or - between the terms of a divisor")
                );
            }
            let digits = reader.take(terminated(digit1, opt((spaces, one_of(['*', '·'])))));
            let size = digits
                .map_or(Ok(1), str::parse::<i64>)
                .ok()
                .filter(|&size| size <= MAX_DIVISOR_COEFFICIENT);
            let Some(size) = size else {
                let message =
                    format!("the coefficient is too large; the limit is {MAX_DIVISOR_COEFFICIENT}");
                return Err(reader.error(digits.unwrap_or(text), message));
            };
            terms.push((
                reader.place()?,
                signs.iter().fold(size, |c, &sign| if sign == '+' { c } else { -c }),
            ));
        }
        let divisor = Divisor::sum(terms);
        self.check_divisor(&divisor)?;
        Ok(divisor)
    }
}

fn spaces<'a>(input: &mut &'a str) -> Result<&'a str, EmptyError> {
    take_while(0.., char::is_whitespace).parse_next(input)
}

struct Reader<'a, F: Field> {
    curve: &'a Curve<F>,
    text: &'a str,
    rest: &'a str,
}

impl<'a, F: Field> Reader<'a, F> {
    /// Skips spaces, and consumes what `parser` matches, if it does.
    fn take<T>(&mut self, parser: impl Parser<&'a str, T, EmptyError>) -> Option<T> {
        preceded(spaces, opt(parser)).parse_next(&mut self.rest).ok().flatten()
    }

    fn is_done(&mut self) -> bool {
        self.rest = self.rest.trim_start();
        self.rest.is_empty()
    }

    /// An error at the start of `part`, a slice of the text.
    fn error(&self, part: &str, message: impl Into<String>) -> CurveError {
        ParseError::at(self.text, part.offset_from(&self.text), message).into()
    }

    /// Moves an error in `part` to its column in the whole text.
    fn within<T>(&self, part: &str, result: Result<T, ParseError>) -> Result<T, CurveError> {
        result.map_err(|error| {
            let offset = part
                .char_indices()
                .nth(error.column().saturating_sub(1))
                .map_or(part.len(), |(i, _)| i);
            self.error(&part[offset..], error.message())
        })
    }

    fn place(&mut self) -> Result<Place<F>, CurveError> {
        if self.take(alt((Caseless("infinity"), Caseless("inf"), "∞", Caseless("oo")))).is_some()
        {
            return match self.take(alt((preceded(opt('_'), digit1), delimited('[', digit1, ']')))) {
                None => self.curve.infinity(),
                Some(number) => self.select(number, self.curve.poles_of_x()?),
            };
        }
        let is_numbered = self.take(Caseless("place")).is_some();
        let inside = self.brackets()?;
        if is_numbered {
            let parts = split_outside_brackets(inside, ",");
            let choice = parts.get(1).map(|_| &inside[parts[0].len() + 1..]);
            return self.place_above(parts[0], choice);
        }
        let is_projective = inside.contains(':');
        let mut point = Vec::new();
        for part in split_outside_brackets(inside, if is_projective { ":" } else { "," }) {
            point.push(self.within(part, parse_element(self.curve.field(), part))?);
        }
        match point.len() {
            _ if is_projective => self.curve.projective_place(&point),
            1 if self.curve.variable_names().len() == 2 => {
                Err(self.error(inside, "a point needs two coordinates, as in (0,1)"))
            }
            _ => self.curve.place_with(&point),
        }
    }

    /// What a pair of brackets holds.
    fn brackets(&mut self) -> Result<&'a str, CurveError> {
        if self.take(one_of(['(', '['])).is_none() {
            return Err(
                self.error(self.rest, "expected a place, such as inf, (0,1) or place(x^2 + 1, 1)")
            );
        }
        let (inside, mut depth) = (self.rest, 1usize);
        let end = inside.find(|c| {
            depth =
                depth + usize::from(matches!(c, '(' | '[')) - usize::from(matches!(c, ')' | ']'));
            depth == 0
        });
        let end =
            end.ok_or_else(|| self.error(&inside[inside.len()..], "expected a closing bracket"))?;
        self.rest = &inside[end + 1..];
        Ok(&inside[..end])
    }

    fn place_above(&self, prime: &str, choice: Option<&str>) -> Result<Place<F>, CurveError> {
        let base = self.base(prime)?;
        let mut places = match choice.map(str::trim) {
            None => self.curve.places_above(&base)?,
            Some(number) if number.bytes().all(|b| b.is_ascii_digit()) => {
                return self.select(number, self.curve.places_above(&base)?);
            }
            Some(part) => self.curve.zeros_above(
                &base,
                &self.within(part, self.curve.algebra().read_function(part))?,
            )?,
        };
        if places.len() != 1 {
            let names = list(&self.curve.places_above(&base)?);
            return Err(self.error(
                prime,
                format!("this fits {} places; write one of: {names}", places.len()),
            ));
        }
        Ok(places.remove(0))
    }

    /// A polynomial in the separating variable, or the reciprocal of that variable.
    fn base(&self, part: &str) -> Result<BasePlace<F>, CurveError> {
        let (function, field) =
            (self.within(part, self.curve.algebra().read_function(part))?, self.curve.field());
        let (numerator, denominator) = (&function.coordinates()[0], function.denominator());
        let is_in_x = function.coordinates()[1..].iter().all(Poly::is_zero);
        if is_in_x && *numerator == Poly::one(field) && *denominator == Poly::x(field) {
            return Ok(BasePlace::Infinity);
        }
        if !is_in_x || degree(denominator) > 0 || degree(numerator) == 0 {
            let variable = self.curve.algebra().separating_name();
            return Err(
                self.error(part, format!("expected an irreducible polynomial in {variable}"))
            );
        }
        let total = degree(numerator) * self.curve.degree();
        check_limit(
            "the total degree of the places above this polynomial",
            total,
            MAX_PLACE_DEGREE,
        )?;
        Ok(BasePlace::Finite(numerator.monic()))
    }

    /// The place with the given number, counting from 1.
    fn select(&self, number: &str, places: Vec<Place<F>>) -> Result<Place<F>, CurveError> {
        let place =
            number.parse::<usize>().ok().and_then(|number| places.get(number.checked_sub(1)?));
        place.cloned().ok_or_else(|| {
            self.error(number, format!("no place has this number; write one of: {}", list(&places)))
        })
    }
}
