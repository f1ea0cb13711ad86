//! What the names in equations and functions stand for.

use agcodes_field::{Expression, ParseError};

use super::polynomial::Labels;

/// The names that one curve's equations were typed in.
#[derive(Clone, Debug)]
pub(crate) struct Names {
    pub(crate) variables: Vec<String>,
    /// The variable that was set to 1.
    pub(super) homogenizing: Option<String>,
    /// Another name for `a`.
    pub(super) generator: Option<String>,
}

pub(crate) enum Meaning {
    Variable(usize),
    Constant(u64),
}

impl Default for Names {
    fn default() -> Self {
        Self::new(&["x", "y"], None)
    }
}

impl Names {
    pub(super) fn new(variables: &[&str], generator: Option<&str>) -> Self {
        Self {
            variables: variables.iter().map(|&name| name.to_owned()).collect(),
            homogenizing: None,
            generator: generator.map(str::to_owned),
        }
    }

    pub(crate) fn meaning(&self, name: &str, field: &dyn Labels) -> Result<Meaning, String> {
        let name = canonical(name);
        if let Some(index) = self.variables.iter().position(|variable| variable == name) {
            return Ok(Meaning::Variable(index));
        }
        if self.homogenizing.as_deref() == Some(name) {
            return Ok(Meaning::Constant(1));
        }
        field
            .named(if self.generator.as_deref() == Some(name) { "a" } else { name })
            .map(Meaning::Constant)
            .map_err(|message| format!("{message}; the variables are {}", listed(&self.variables)))
    }

    /// Parses a text in which `x2`, if that is a variable, is no square in Singular's notation.
    pub(crate) fn parse(&self, text: &str) -> Result<Expression, ParseError> {
        let expression = Expression::parse(text)?;
        let has_indices = self.variables.iter().any(|name| is_numbered(name));
        Ok(if has_indices { expression.keep_names() } else { expression })
    }
}

/// `x`, `y` and `z` may be typed in either case.
pub(super) fn canonical(name: &str) -> &str {
    match name {
        "X" => "x",
        "Y" => "y",
        "Z" => "z",
        _ => name,
    }
}

pub(super) fn is_numbered(name: &str) -> bool {
    name.ends_with(|c: char| c.is_ascii_digit())
}

/// `x, y and z`.
pub(super) fn listed(names: &[impl AsRef<str>]) -> String {
    let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
    match names.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
