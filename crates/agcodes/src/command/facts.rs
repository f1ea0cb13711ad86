//! What `info` and `curve` have found, as aligned lines and as a JSON object.

use std::fmt::Display;

use crate::dynamic::erased::{AnyCurve, AnyField};
use serde_json::{Map, Value};

use crate::command::output::aligned;

/// Facts in the order in which they are shown.
#[derive(Default)]
pub(crate) struct Facts {
    keys: Map<String, Value>,
    lines: Vec<(String, String)>,
}

impl Facts {
    /// Adds to the JSON object.
    pub(crate) fn key(&mut self, key: &str, value: impl Into<Value>) {
        self.keys.insert(key.to_owned(), value.into());
    }

    /// Adds to the text.
    pub(crate) fn line(&mut self, name: &str, value: impl Display) {
        self.lines.push((name.to_owned(), value.to_string()));
    }

    /// Adds to both.
    pub(crate) fn both(&mut self, key: &str, name: &str, value: impl Into<Value> + Display) {
        self.line(name, &value);
        self.key(key, value);
    }

    /// Adds a field and its modulus, with `kind` before their names unless it is empty.
    pub(crate) fn field(&mut self, kind: &str, field: &AnyField) {
        let name = |what, space| {
            if kind.is_empty() { String::from(what) } else { format!("{kind}{space}{what}") }
        };
        self.line(&name("field", ' '), field);
        self.key(&name("field", '_'), field.order());
        self.key(&name("modulus", '_'), field.modulus_text());
    }

    /// Adds the equations. JSON has them as a code file does: one string, or a list of several.
    pub(crate) fn curve(&mut self, curve: &AnyCurve) {
        match &curve.equations()[..] {
            [only] => self.both("curve", "curve", only.as_str()),
            several => self.list("curve", "curve", several.to_vec()),
        }
    }

    /// Adds a line for each value, the first of them under `name`.
    pub(crate) fn lines(&mut self, name: &str, values: impl IntoIterator<Item = String>) {
        for (index, value) in values.into_iter().enumerate() {
            self.line(if index == 0 { name } else { "" }, value);
        }
    }

    /// Adds a list to both.
    pub(crate) fn list(&mut self, key: &str, name: &str, values: Vec<String>) {
        self.key(key, values.clone());
        self.lines(name, values);
    }

    pub(crate) fn json(self) -> String {
        Value::Object(self.keys).to_string()
    }

    pub(crate) fn text(&self) -> String {
        aligned(&self.lines)
    }
}
