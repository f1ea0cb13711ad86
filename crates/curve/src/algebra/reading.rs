//! Reading equations: which names are variables, and which variable each equation brings.

use agcodes_field::{Expression, ParseError, is_constant_name};

use super::fraction::read_fraction;
use super::names::{Names, canonical, is_numbered, listed};
use super::polynomial::{Labels, Polynomial};
use crate::error::{CurveError, check_limit};
use crate::limits::MAX_EQUATIONS;

/// An equation as it was typed, and the names known after it.
pub(crate) struct Reading {
    pub(crate) names: Names,
    pub(crate) numerator: Polynomial,
    /// The factors that were multiplied out.
    pub(crate) denominator: Vec<Polynomial>,
}

impl Reading {
    fn new(expression: &Expression, names: Names, field: &dyn Labels) -> Result<Self, ParseError> {
        let (numerator, denominator) = read_fraction(expression, &names, field)?;
        Ok(Self { names, numerator, denominator })
    }

    /// The affine part of a homogeneous equation in three variables.
    fn affine_part(mut self, expression: &Expression) -> Result<Self, CurveError> {
        let last = self.names.variables.remove(2);
        let terms = self.numerator.terms();
        if terms.iter().all(|(exponents, _)| exponents[2] > 0) {
            let fault = format!("is a multiple of {last}: it contains the line at infinity");
            return Err(unfit(&expression.to_string(), fault));
        }
        self.names.homogenizing = Some(last);
        Ok(Self {
            names: self.names,
            numerator: self.numerator.renamed(&[0, 1]),
            denominator: vec![],
        })
    }
}

/// The refusal of one equation.
pub(crate) fn unfit(equation: &str, fault: impl Into<String>) -> CurveError {
    const SHOWN: usize = 200;
    let mut equation = equation.split_whitespace().collect::<Vec<_>>().join(" ");
    if let Some((end, _)) = equation.char_indices().nth(SHOWN) {
        equation.replace_range(end.., "…");
    }
    CurveError::UnfitEquation { equation, fault: fault.into() }
}

/// The names that may be variables, in the order of the coordinates: `x` first, then
/// alphabetically, and by index. SageMath's `z2` counts if it is among other indexed names.
fn free_names<'a>(expression: &'a Expression, known: &Names) -> Vec<&'a str> {
    let all: Vec<&str> = expression.names().into_iter().map(canonical).collect();
    let mut names: Vec<&str> = all.iter().copied().filter(|name| !is_constant_name(name)).collect();
    let is_known = |name: &str| known.variables.iter().any(|variable| variable == name);
    let wanted = if known.variables.is_empty() { 2 } else { 1 };
    names.retain(|&name| !is_known(name) && known.generator.as_deref() != Some(name));
    if names.len() < wanted && names.iter().all(|name| is_numbered(name)) {
        let is_indexed = |name: &str| name.starts_with('z') && is_numbered(name);
        names.extend(all.iter().filter(|name| is_indexed(name) && !is_known(name)));
    }
    names.sort_by_key(|&name| {
        let stem = name.trim_end_matches(|c: char| !c.is_alphabetic());
        (name != "x", stem.to_lowercase(), name.len(), name)
    });
    names.dedup();
    names
}

/// The one among too many names that stands for the generator of the field. The first letters of
/// the alphabet are parameters left in by mistake, and `z` is a faulty homogenization.
fn generator_among<'a>(names: &[&'a str], field: &dyn Labels) -> Option<&'a str> {
    let has_usual = names.contains(&"x") && names.contains(&"y");
    let fits = |name: &&str| {
        let is_greek = name.chars().all(|c| ('α'..='ω').contains(&c))
            || ["beta", "gamma", "zeta", "theta", "xi", "eta"].contains(&name.trim_matches('\\'));
        is_greek || *name == "w" || (has_usual && ["g", "t", "u"].contains(name))
    };
    let mut fitting = names.iter().copied().filter(fits);
    fitting.next().filter(|_| fitting.next().is_none() && !field.is_prime_field())
}

/// Two variables, with `y` second and the usual names for those that are missing.
fn plane_names(free: &[&str], generator: Option<&str>) -> Names {
    match *free {
        [] | ["y"] => Names::new(&["x", "y"], generator),
        [only] | ["y", only] => Names::new(&[only, "y"], generator),
        [first, ref rest @ ..] if rest.contains(&"y") => Names::new(&[first, "y"], generator),
        [first, second, ..] => Names::new(&[first, second], generator),
    }
}

/// Drops the `f =` of `f = y^2 - x^3`.
fn without_label(expression: Expression, known: &Names) -> Expression {
    if let Some((label, right)) = expression.as_assignment()
        && !["x", "y", "z"].contains(&canonical(label))
        && !is_constant_name(label)
    {
        let free = free_names(&right, known);
        if free.iter().filter(|&&name| name != "w").count() >= 2 {
            return right;
        }
    }
    expression
}

/// Reads an affine equation in two variables, or a homogeneous one in three.
pub(crate) fn read_plane(text: &str, field: &dyn Labels) -> Result<Reading, CurveError> {
    let none = Names::new(&[], None);
    let expression = without_label(Expression::parse(text)?, &none);
    let mut free = free_names(&expression, &none);
    let generator = generator_among(&free, field).filter(|_| free.len() > 2);
    let mut projective = free.clone();
    free.retain(|&name| Some(name) != generator);
    if projective.len() > 3 {
        projective.clone_from(&free);
    } else if matches!(projective[..], ["z"] | ["x" | "y", "z"]) {
        projective = vec!["x", "y", "z"];
    }
    if let [first, second, third] = projective[..] {
        let has_usual = first == "x" && projective.contains(&"y");
        let order =
            if has_usual && third == "y" { [first, third, second] } else { [first, second, third] };
        let constant = generator.filter(|name| !order.contains(name));
        match Reading::new(&expression, Names::new(&order, constant), field) {
            Ok(reading) if reading.numerator.is_homogeneous() => {
                if has_usual && generator == Some(order[2]) {
                    let name = order[2];
                    return Err(unfit(
                        text,
                        format!(
                            "has two readings: write z for {name} if it is the third coordinate, or a \
                         if it is the generator of the field"
                        ),
                    ));
                }
                return reading.affine_part(&expression);
            }
            Ok(_) if free.len() == 3 => {
                return Err(unfit(
                    text,
                    format!(
                        "has the variables {}, but is not homogeneous; the generator of the field is a",
                        listed(&order)
                    ),
                ));
            }
            Err(error) if free.len() == 3 => return Err(error.into()),
            _ => {}
        }
    }
    Ok(Reading::new(&expression, plane_names(&free, generator), field)?)
}

/// Reads a triangular set: the first equation has two variables, and each other one more.
pub(crate) fn read_tower(texts: &[&str], field: &dyn Labels) -> Result<Vec<Reading>, CurveError> {
    check_limit("the number of equations", texts.len(), MAX_EQUATIONS)?;
    let (mut names, mut readings) = (Names::new(&[], None), Vec::<Reading>::new());
    for &text in texts {
        let unreadable = |error: ParseError| unfit(text, format!("cannot be read at {error}"));
        let mut expression = names.parse(text).map_err(unreadable)?;
        if readings.is_empty() {
            expression = without_label(expression, &names);
        }
        let (mut new, wanted) =
            (free_names(&expression, &names), 1 + usize::from(readings.is_empty()));
        if new.len() > wanted && names.generator.is_none() {
            let mut with_known: Vec<&str> = names.variables.iter().map(String::as_str).collect();
            with_known.retain(|name| ["x", "y"].contains(name));
            with_known.extend(&new);
            // After the first equation, a Latin letter may as well be a variable that came too soon.
            let generator = generator_among(&with_known, field)
                .filter(|name| readings.is_empty() || name.len() > 1);
            new.retain(|&name| Some(name) != generator);
            names.generator = generator.map(str::to_owned);
        }
        if new.len() != wanted {
            let brought = match new[..] {
                [] => "no new variable".to_owned(),
                [only] => format!("only the variable {only}"),
                _ => format!("the variables {}", listed(&new)),
            };
            let may_be_constant = new.len() > wanted && !field.is_prime_field();
            let hint = if may_be_constant { "; the generator of the field is a" } else { "" };
            return Err(unfit(
                text,
                format!(
                    "brings {brought}, so the equations are not triangular: the first must have two \
                     variables, and each other one must bring one more{hint}"
                ),
            ));
        }
        names.variables.extend(new.iter().map(|&name| name.to_owned()));
        readings.push(Reading::new(&expression, names.clone(), field).map_err(unreadable)?);
    }
    Ok(readings)
}

/// The equations of a text, split at commas and semicolons outside brackets, and at line breaks
/// between equations. A pair of square brackets may hold them all.
pub(crate) fn split_equations(text: &str) -> Vec<&str> {
    let trimmed = text.trim().trim_end_matches(';').trim_end();
    if let Some(inside) = trimmed.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'))
        && let parts @ [_, _, ..] = &split_list(inside)[..]
    {
        return parts.to_vec();
    }
    match &split_list(trimmed)[..] {
        parts @ [_, _, ..] => parts.to_vec(),
        _ => {
            let lines: Vec<&str> = trimmed.lines().filter(|line| !line.trim().is_empty()).collect();
            let are_equations = lines.len() > 1 && lines.iter().all(|line| line.contains('='));
            if are_equations && !trimmed.contains(":=") { lines } else { vec![text] }
        }
    }
}

fn split_list(text: &str) -> Vec<&str> {
    let parts = split_outside_brackets(text, ",;").into_iter();
    parts.map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// The parts of `text` between those `separators` that no brackets hold.
pub(crate) fn split_outside_brackets<'a>(text: &'a str, separators: &str) -> Vec<&'a str> {
    let mut depth = 0;
    let parts = text.split(|c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0 && separators.contains(c)
    });
    parts.collect()
}
