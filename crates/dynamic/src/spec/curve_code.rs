//! What a code file says: a curve, a divisor, and what to make of them.

use agcodes_curve::CurveError;

use super::SpecError;
use super::curve::CurveFamily;
use crate::text::quoted;

/// The keys of a code file, in the order in which a code's name lists them.
pub(super) const KEYS: [&str; 9] = [
    "field",
    "modulus",
    "curve",
    "divisor",
    "points",
    "multipliers",
    "dual",
    "improved",
    "subfield",
];

/// A code on any curve. Its parts stay text until there is a field to read them in.
#[derive(Clone, Debug)]
pub(super) struct CurveCode {
    pub(super) modulus: Option<Value>,
    /// The equations, or the spelling of the family. There is at least one.
    pub(super) curve: Vec<Value>,
    pub(super) family: Option<CurveFamily>,
    pub(super) divisor: Value,
    pub(super) points: Points,
    pub(super) multipliers: Option<List>,
    pub(super) dual: bool,
    /// The distance of the improved code.
    pub(super) improved: Option<(usize, Value)>,
    /// The order of the subfield.
    pub(super) subfield: Option<(u64, Value)>,
}

#[derive(Clone, Debug)]
pub(super) enum Points {
    Default,
    All,
    Listed(List),
}

/// A value, and where it stands for messages about it.
#[derive(Clone, Debug)]
pub(super) struct Value {
    pub(super) text: String,
    pub(super) place: String,
    pub(super) key: &'static str,
    /// The characters on its line before the text starts, if it is written there as it is.
    pub(super) indent: Option<usize>,
}

impl Value {
    pub(super) fn error(&self, message: impl std::fmt::Display) -> SpecError {
        SpecError::Invalid(format!("{}, {}: {message}", self.place, self.key))
    }

    /// The same, with a syntax error's column counted from the start of the file's line.
    pub(super) fn curve_error(&self, error: CurveError) -> SpecError {
        match (error, self.indent) {
            (CurveError::Parse(error), Some(indent)) => {
                let column = indent + error.column();
                SpecError::Invalid(format!("{}, column {column}: {}", self.place, error.message()))
            }
            (error, _) => self.error(error),
        }
    }
}

/// A list whose entries have one part each, or a point's coordinates.
#[derive(Clone, Debug)]
pub(super) struct List {
    pub(super) whole: Value,
    pub(super) entries: Vec<Vec<String>>,
}

impl List {
    pub(super) fn error(&self, message: impl std::fmt::Display) -> SpecError {
        self.whole.error(message)
    }

    pub(super) fn read<T>(
        &self,
        read: impl Fn(&[String]) -> Result<T, String>,
    ) -> Result<Vec<T>, SpecError> {
        let entry = |(index, parts): (usize, &Vec<String>)| {
            read(parts).map_err(|why| {
                self.error(format!("entry {}, {}: {why}", index + 1, quoted(&parts.join(", "))))
            })
        };
        self.entries.iter().enumerate().map(entry).collect()
    }
}

impl CurveCode {
    /// The inline TOML table that defines the code.
    pub(super) fn spelling(&self, order: u64) -> String {
        let joined = |parts: Vec<String>| match &parts[..] {
            [only] => only.clone(),
            _ => format!("[{}]", parts.join(",")),
        };
        let list = |List { entries, .. }: &List| {
            let entry =
                |parts: &Vec<String>| joined(parts.iter().map(|part| scalar(part)).collect());
            format!("[{}]", entries.iter().map(entry).collect::<Vec<_>>().join(","))
        };
        let values = [
            Some(order.to_string()),
            self.modulus.as_ref().map(|modulus| scalar(&modulus.text)),
            Some(joined(self.curve.iter().map(|equation| scalar(&equation.text)).collect())),
            Some(scalar(&self.divisor.text)),
            match &self.points {
                Points::Default => None,
                Points::All => Some(scalar("all")),
                Points::Listed(points) => Some(list(points)),
            },
            self.multipliers.as_ref().map(list),
            self.dual.then(|| "true".to_owned()),
            self.improved.as_ref().map(|(distance, _)| distance.to_string()),
            self.subfield.as_ref().map(|(order, _)| order.to_string()),
        ];
        let entries =
            KEYS.iter().zip(values).filter_map(|(key, value)| Some(format!("{key} = {}", value?)));
        format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
    }
}

/// A TOML integer or string.
fn scalar(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' | '\0'..' ' | '\x7f' => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    match text.parse::<i64>() {
        Ok(number) => number.to_string(),
        Err(_) => format!("\"{}\"", text.chars().map(escape).collect::<String>()),
    }
}
