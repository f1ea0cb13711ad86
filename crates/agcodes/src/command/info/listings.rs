//! A code's points and matrices, which can be long.

use crate::dynamic::erased::{AnyCode, CodePoint};
use serde_json::{Value, json};

use super::Info;
use crate::command::Result;
use crate::command::output::{print, push_labels, word_line};

pub(super) struct Listings {
    points: Option<Vec<CodePoint>>,
    /// Each with its JSON key.
    matrices: Vec<(&'static str, Vec<Vec<u64>>)>,
}

impl Listings {
    pub(super) fn new(code: &AnyCode, arguments: &Info) -> Result<Self> {
        let mut matrices = Vec::new();
        if arguments.generator {
            matrices.push(("generator", code.generator_matrix()?));
        }
        if arguments.parity_check {
            matrices.push(("parity_check", code.parity_check_matrix()?));
        }
        Ok(Self { points: arguments.points.then(|| code.points()), matrices })
    }

    /// Prints `object` with the listings as further keys. A matrix goes row by row, since as JSON
    /// values it would take many times its size.
    pub(super) fn print_json(&self, object: &str) -> Result<()> {
        print(&object[..object.len() - 1])?;
        if let Some(points) = &self.points {
            let point = |point: &CodePoint| match point {
                CodePoint::Coordinates(labels) if labels.len() == 1 => json!(labels[0]),
                CodePoint::Coordinates(labels) => json!(labels),
                CodePoint::Named(name) => json!(name),
            };
            print(&format!(",\"points\":{}", Value::from_iter(points.iter().map(point))))?;
        }
        for (key, rows) in &self.matrices {
            print(&format!(",\"{key}\":["))?;
            for (index, row) in rows.iter().enumerate() {
                let mut text = String::from(if index == 0 { "[" } else { ",[" });
                push_labels(&mut text, row, &[], b',');
                print(&(text + "]"))?;
            }
            print("]")?;
        }
        print("}\n")
    }

    pub(super) fn print_text(&self) -> Result<()> {
        if let Some(points) = &self.points {
            let line = |point: &CodePoint| match point {
                CodePoint::Coordinates(labels) => word_line(labels, &[]),
                CodePoint::Named(name) => format!("{name}\n"),
            };
            print(&format!("\n# points\n{}", String::from_iter(points.iter().map(line))))?;
        }
        for (key, rows) in &self.matrices {
            print(&format!("\n# {} matrix\n", key.replace('_', "-")))?;
            for row in rows {
                print(&word_line(row, &[]))?;
            }
        }
        Ok(())
    }
}
