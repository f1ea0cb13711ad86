//! The spelling `name:key=value,...`, and suggestions for what is misspelt.

use super::SpecError;
use crate::text::{plain, quoted};

/// The message for a `word` that is none of the `known` things of its `kind`.
pub(super) fn unknown(kind: &str, word: &str, known: &[&str]) -> String {
    let advice = match (closest(word, known), known) {
        (_, []) => "there are none".to_owned(),
        (Some(guess), _) => format!("did you mean `{guess}`?"),
        (None, _) => format!("choose from {}", known.join(", ")),
    };
    format!("unknown {kind} {}; {advice}", quoted(word))
}

/// The known word that `word` is most likely a slip for, if any is near.
pub(super) fn closest<'a>(word: &str, known: &[&'a str]) -> Option<&'a str> {
    const LONGEST: usize = 40;
    if !(2..=LONGEST).contains(&word.len()) {
        return None;
    }
    let distance = |name: &str| match name.len().min(word.len()) {
        3.. if name.starts_with(word) || word.starts_with(name) => 1,
        _ => strsim::damerau_levenshtein(word, name),
    };
    let near = known.iter().map(|&name| (distance(name), name));
    near.filter(|&(distance, name)| distance <= (name.len() + 1) / 3).min().map(|(_, name)| name)
}

/// A natural number written as `256`, `0x100`, `2^8`, `2**8`, `256.0` or `2^64 - 2^32 + 1`.
pub(super) fn natural(text: &str) -> Result<u64, String> {
    const TOO_LARGE: &str = "is too large";
    const NEGATIVE: &str = "must not be negative";
    let digits = |text: &str| {
        let text = text.trim();
        let (digits, radix) = text.strip_prefix("0x").map_or((text, 10), |digits| (digits, 16));
        u64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
            std::num::IntErrorKind::PosOverflow => TOO_LARGE,
            _ if text.starts_with('-') => NEGATIVE,
            _ => "is not a whole number",
        })
    };
    let power = |text: &str| {
        let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
        let (base, exponent) = (i128::from(digits(base)?), u32::try_from(digits(exponent)?));
        exponent.ok().and_then(|exponent| base.checked_pow(exponent)).ok_or(TOO_LARGE)
    };
    // Only a power may be followed by more terms, since `10-20` is sooner meant as a range.
    let sum = |text: &str| {
        let signs =
            [1].into_iter().chain(text.matches(['+', '-']).map(|s| if s == "+" { 1 } else { -1 }));
        let mut total = 0_i128;
        for (term, sign) in text.split(['+', '-']).zip(signs) {
            total = total.checked_add(sign * power(term)?).ok_or(TOO_LARGE)?;
        }
        u64::try_from(total).map_err(|_| if total < 0 { NEGATIVE } else { TOO_LARGE })
    };
    let lower = text.to_lowercase().replace("**", "^");
    let value = match lower.contains('^') && !lower.trim_start().starts_with('-') {
        true => sum(&lower),
        false => digits(lower.strip_suffix(".0").unwrap_or(&lower)),
    };
    value.map_err(|why| format!("{} {why}", quoted(text)))
}

pub(super) fn boolean(text: &str) -> Result<bool, String> {
    match text.trim().to_lowercase().as_str() {
        "true" | "yes" | "1" => Ok(true),
        "false" | "no" | "0" => Ok(false),
        _ => Err(format!("{} is neither true nor false", quoted(text))),
    }
}

/// A name and its parameters, in lower case.
#[derive(Clone)]
pub(super) struct Parameters {
    name: String,
    pairs: Vec<(String, String)>,
}

impl Parameters {
    pub(super) fn parse(text: &str) -> Result<Self, SpecError> {
        let text = plain(text).to_lowercase();
        let (name, rest) = text.split_once(':').unwrap_or((&text, ""));
        let mut parameters = Self { name: name.trim().replace(['_', ' '], "-"), pairs: Vec::new() };
        let mut depth = 0_usize;
        // A comma in brackets, as in PARI's `Mod(1, 2)`, belongs to a value.
        let is_separator = |c: char| {
            depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
            depth == 0 && matches!(c, ',' | ';')
        };
        for pair in rest.split(is_separator).map(str::trim).filter(|pair| !pair.is_empty()) {
            let Some((key, value)) = pair.split_once('=') else {
                return Err(SpecError::Invalid(format!(
                    "in {}, {} is not key=value",
                    quoted(&text),
                    quoted(pair)
                )));
            };
            parameters
                .pairs
                .push((key.trim().to_owned(), value.trim().trim_matches(['"', '\'']).to_owned()));
        }
        Ok(parameters)
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pairs.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// The same with another value for `key`.
    pub(super) fn with(&self, key: &str, value: u64) -> Self {
        let mut changed = self.clone();
        for pair in changed.pairs.iter_mut().filter(|pair| pair.0 == key) {
            pair.1 = value.to_string();
        }
        changed
    }

    /// The position among `keys` of the one that is given, where exactly one must be.
    pub(super) fn one_of(&self, keys: &[&str], example: &str) -> Result<usize, SpecError> {
        let mut given = (0..keys.len()).filter(|&at| self.pairs().any(|(key, _)| key == keys[at]));
        match (given.next(), given.next()) {
            (Some(only), None) => Ok(only),
            (Some(first), Some(second)) => {
                Err(self.error(format!("give {} or {}, not both", keys[first], keys[second])))
            }
            _ => Err(self.error(format!(
                "{} is missing, or {} in its place; an example is {example}",
                keys[0],
                keys[1..].join(" or ")
            ))),
        }
    }

    pub(super) fn error(&self, message: impl std::fmt::Display) -> SpecError {
        SpecError::Invalid(format!("{}: {message}", self.name))
    }

    /// Refuses other keys than these, and any key given twice.
    pub(super) fn allow(&self, keys: &[&str]) -> Result<(), SpecError> {
        for (index, (key, _)) in self.pairs.iter().enumerate() {
            if !keys.contains(&key.as_str()) {
                return Err(self.error(unknown("parameter", key, keys)));
            }
            if self.pairs[..index].iter().any(|(earlier, _)| earlier == key) {
                return Err(self.error(format!("{key} is given twice")));
            }
        }
        Ok(())
    }

    /// The value of `key`, if it is given, as `read` understands it.
    pub(super) fn get<T>(
        &self,
        key: &str,
        read: impl Fn(&str) -> Result<T, String>,
    ) -> Result<Option<T>, SpecError> {
        let pair = self.pairs.iter().find(|(own, _)| own == key);
        pair.map(|(_, value)| read(value).map_err(|why| self.error(format!("{key}: {why}"))))
            .transpose()
    }

    pub(super) fn number<T: TryFrom<u64>>(&self, key: &str) -> Result<Option<T>, SpecError> {
        self.get(key, |text| {
            if text.contains("..") {
                return Err(format!(
                    "{} is a sweep, which only info and simulate take",
                    quoted(text)
                ));
            }
            natural(text)?.try_into().map_err(|_| format!("{} is too large", quoted(text)))
        })
    }

    pub(super) fn required<T: TryFrom<u64>>(
        &self,
        key: &str,
        example: &str,
    ) -> Result<T, SpecError> {
        self.number(key)?
            .ok_or_else(|| self.error(format!("{key} is missing; an example is {example}")))
    }

    /// The position of the value of `key` among `choices`; 0 if it is not given.
    pub(super) fn choice(&self, key: &str, choices: &[&str]) -> Result<usize, SpecError> {
        let read = |text: &str| {
            choices
                .iter()
                .position(|&own| own == text)
                .ok_or_else(|| unknown("value", text, choices))
        };
        Ok(self.get(key, read)?.unwrap_or(0))
    }
}

impl std::fmt::Display for Parameters {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let pairs: Vec<_> =
            self.pairs.iter().map(|(key, value)| format!("{key}={value}")).collect();
        write!(
            formatter,
            "{}{}{}",
            self.name,
            if pairs.is_empty() { "" } else { ":" },
            pairs.join(",")
        )
    }
}
