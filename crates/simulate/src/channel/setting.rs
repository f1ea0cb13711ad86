//! The parameters that name a channel.

use std::fmt;

pub(crate) const ERRORS: &str = "errors";
pub(crate) const ERASURES: &str = "erasures";
pub(crate) const ERROR_PROBABILITY: &str = "error_probability";
pub(crate) const ERASURE_PROBABILITY: &str = "erasure_probability";
pub(crate) const EBN0: &str = "ebn0";
pub(crate) const INTERLEAVE: &str = "interleave";

/// The named parameters that tell a channel from the others of a sweep.
///
/// They head the columns of a table and the axis of a plot, and select the random words, so a
/// setting has the same counts in every sweep that holds it.
#[derive(Clone, Debug, PartialEq)]
pub struct Setting(pub(crate) Vec<(String, f64)>);

impl Setting {
    /// A setting with one parameter.
    pub fn new(name: impl Into<String>, value: f64) -> Self {
        Self(Vec::new()).with(name, value)
    }

    /// This setting and one more parameter.
    #[must_use]
    pub fn with(mut self, name: impl Into<String>, value: f64) -> Self {
        self.0.push((name.into(), value));
        self
    }

    /// The value of the parameter `name`, if there is one.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.parameters().find(|&(own, _)| own == name).map(|(_, value)| value)
    }

    /// The value of a parameter, or the one that leaving it out stands for.
    pub(crate) fn value(&self, name: &str) -> f64 {
        self.get(name).unwrap_or(if name == INTERLEAVE { 1.0 } else { 0.0 })
    }

    /// This setting for words of `depth` rows.
    pub(super) fn interleaved(self, depth: usize) -> Self {
        if depth == 1 { self } else { self.with(INTERLEAVE, depth as f64) }
    }

    /// The names and values, in the order given.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0.iter().map(|(name, value)| (name.as_str(), *value))
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs: Vec<_> =
            self.parameters().map(|(name, value)| format!("{name}={value}")).collect();
        formatter.write_str(&pairs.join(","))
    }
}
