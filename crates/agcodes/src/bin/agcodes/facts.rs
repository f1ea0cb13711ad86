//! What `info` and `curve` have found, as aligned lines and as a JSON object.

use std::fmt::Display;

use serde_json::{Map, Value};

use crate::output::aligned;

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
