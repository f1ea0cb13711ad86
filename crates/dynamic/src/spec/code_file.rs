//! Code files: a field, a curve and a divisor in TOML.

use std::fs::File;
use std::ops::Range;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::curve_code::{CurveCode, KEYS, List, Points, Value};
use super::family::Family;
use super::parameters::{boolean, closest, natural, unknown};
use super::{CodeSpec, CurveSpec, FieldSpec, SpecError};
use crate::text::{NOT_UTF8, column, quoted, read_text};

/// The largest code file, in bytes: enough to list a million points.
pub const MAX_CODE_FILE_BYTES: usize = 32 << 20;

/// Keys that are there for people to read.
const REMARKS: [&str; 3] = ["name", "title", "description"];

pub(super) fn load(path: &Path) -> Result<CodeSpec, SpecError> {
    let origin = path.display().to_string();
    let fault = |message: String| SpecError::Invalid(format!("{origin}: {message}"));
    let too_large = || fault(format!("a code file has at most {MAX_CODE_FILE_BYTES} bytes"));
    let mut file =
        File::open(path).map_err(|error| fault(format!("cannot read this code file: {error}")))?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MAX_CODE_FILE_BYTES as u64) {
        return Err(too_large());
    }
    let text = read_text(&mut file, MAX_CODE_FILE_BYTES)
        .map_err(|error| fault(error.to_string()))?
        .ok_or_else(too_large)?;
    parse(&text, Some(&origin))
}

pub(super) fn parse(text: &str, origin: Option<&str>) -> Result<CodeSpec, SpecError> {
    let source = Source { text: &tidy(text), origin };
    source.read(DeTable::parse(source.text).map_err(|error| source.syntax_error(&error))?.get_ref())
}

pub(super) fn parse_inline(text: &str) -> Result<CodeSpec, SpecError> {
    let source = Source { text: text.trim(), origin: None };
    match DeValue::parse(source.text).map_err(|error| source.syntax_error(&error))?.get_ref() {
        DeValue::Table(table) => source.read(table),
        _ => Err(SpecError::Invalid("expected a table of keys and values".to_owned())),
    }
}

/// Mends what people and editors add to TOML, where the meaning is plain: titles, fences,
/// `True`, and separators at the ends of lines. Lines and columns stay as they were.
fn tidy(text: &str) -> String {
    let mut tidied = String::with_capacity(text.len());
    let (mut has_keys, mut depth) = (false, 0_isize);
    for line in text.lines() {
        let key = line.split_once('=').map(|(key, _)| key.trim().trim_matches(['"', '\'']));
        let is_entry = key.is_some_and(|key| !key.contains([' ', ',', ':', '#']));
        let first_word =
            line.trim().split([' ', '\t', ':']).next().unwrap_or_default().to_lowercase();
        let is_attempt = closest(&first_word, &KEYS).is_some()
            && line.split_whitespace().count() <= 2
            || KEYS.contains(&first_word.as_str())
                && line.trim_start()[first_word.len()..]
                    .trim_start()
                    .starts_with(['=', ':', '"', '[']);
        has_keys |= is_entry || is_attempt;
        if has_keys && !line.trim_start().starts_with("```") {
            let mut body = line.split('#').next().unwrap_or_default().trim_end();
            let quotes = |body: &str| body.matches(['"', '\'']).count();
            if quotes(body) % 2 == 1 || REMARKS.contains(&first_word.as_str()) {
                body = line;
            } else {
                depth += body.matches(['[', '{']).count() as isize
                    - body.matches([']', '}']).count() as isize;
                if depth <= 0 {
                    body = body.trim_end_matches([',', ';', ' ', '\t']);
                }
            }
            let is_boolean = body
                .split_once('=')
                .is_some_and(|(_, value)| boolean(value).is_ok_and(|_| value.len() > 3));
            tidied += &if is_boolean { body.to_ascii_lowercase() } else { body.to_owned() };
        }
        tidied.push('\n');
    }
    tidied
}

struct Source<'a> {
    text: &'a str,
    origin: Option<&'a str>,
}

impl Source<'_> {
    fn prefix(&self) -> String {
        self.origin.map_or(String::new(), |origin| format!("{origin}, "))
    }

    /// The number of the line that holds `offset`, and where it starts.
    fn line(&self, offset: usize) -> (usize, usize) {
        let before = &self.text.as_bytes()[..offset.min(self.text.len())];
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |newline| newline + 1);
        (1 + before.iter().filter(|&&byte| byte == b'\n').count(), start)
    }

    fn error(&self, offset: usize, message: &str) -> SpecError {
        let (line, start) = self.line(offset);
        let column = column(&self.text[start..], offset - start);
        SpecError::Invalid(format!("{}line {line}, column {column}: {message}", self.prefix()))
    }

    fn syntax_error(&self, error: &toml::de::Error) -> SpecError {
        let offset = error.span().map_or(0, |span| span.start);
        let end = self.text[offset..].find('\n').map_or(self.text.len(), |end| offset + end);
        self.check_encoding(self.line(offset).1..end)
            .err()
            .unwrap_or_else(|| self.error(offset, &error.message().replace('\n', "; ")))
    }

    /// Bytes that were not UTF-8 do no harm in comments and titles, but cannot be part of a value.
    fn check_encoding(&self, span: Range<usize>) -> Result<(), SpecError> {
        let code = self.text[span.clone()].split('#').next().unwrap_or_default();
        code.find(char::REPLACEMENT_CHARACTER)
            .map_or(Ok(()), |at| Err(self.error(span.start + at, NOT_UTF8)))
    }

    fn scalar(&self, value: &Spanned<DeValue<'_>>) -> Result<String, SpecError> {
        self.check_encoding(value.span())?;
        match value.get_ref() {
            DeValue::String(text) => {
                Ok(text.replace(['\n', '\r', '\t'], " ").trim().to_lowercase())
            }
            DeValue::Boolean(value) => Ok(value.to_string()),
            DeValue::Integer(integer) => i128::from_str_radix(integer.as_str(), integer.radix())
                .map(|integer| integer.to_string())
                .map_err(|_| self.error(value.span().start, "the number is too large")),
            DeValue::Float(float) if float.as_str().ends_with(".0") => {
                Ok(float.as_str().replace(".0", ""))
            }
            DeValue::Float(float) if float.as_str() == "inf" => Ok("inf".to_owned()),
            other => {
                let message =
                    format!("expected a whole number or a string, found {}", other.type_str());
                Err(self.error(value.span().start, &message))
            }
        }
    }

    fn list(
        &self,
        value: &Spanned<DeValue<'_>>,
        most: usize,
    ) -> Result<Vec<Vec<String>>, SpecError> {
        let DeValue::Array(entries) = value.get_ref() else {
            return Err(self.error(value.span().start, "expected a list in square brackets"));
        };
        let entry = |entry: &Spanned<DeValue<'_>>| match entry.get_ref() {
            DeValue::Array(parts) if (1..=most).contains(&parts.len()) => {
                parts.iter().map(|part| self.scalar(part)).collect()
            }
            DeValue::Array(parts) => {
                let message = format!(
                    "this entry has {} coordinates, and at most {most} make sense",
                    parts.len()
                );
                Err(self.error(entry.span().start, &message))
            }
            _ => Ok(vec![self.scalar(entry)?]),
        };
        entries.iter().map(entry).collect()
    }

    fn read(&self, table: &DeTable<'_>) -> Result<CodeSpec, SpecError> {
        let mut values = [None; KEYS.len()];
        for (key, value) in table {
            let name = key.get_ref().to_lowercase();
            match KEYS.iter().position(|&known| known == name) {
                Some(index) if values[index].replace(value).is_some() => {
                    return Err(
                        self.error(key.span().start, &format!("{} is given twice", quoted(&name)))
                    );
                }
                None if !REMARKS.contains(&name.as_str()) => {
                    return Err(self.error(key.span().start, &unknown("key", &name, &KEYS)));
                }
                _ => {}
            }
        }
        let raw =
            |key: &str| KEYS.iter().position(|&known| known == key).and_then(|index| values[index]);
        let placed = |key, value: &Spanned<DeValue<'_>>, text: String| {
            let (line, start) = self.line(value.span().start);
            let found = self.text[value.span()].to_ascii_lowercase().find(&text);
            let indent =
                found.map(|at| column(&self.text[start..], value.span().start + at - start) - 1);
            Value { text, place: format!("{}line {line}", self.prefix()), key, indent }
        };
        let optional = |key| {
            raw(key)
                .map(|value| Ok::<_, SpecError>(placed(key, value, self.scalar(value)?)))
                .transpose()
        };
        let list = |key, most| {
            raw(key)
                .map(|value| {
                    self.list(value, most)
                        .map(|entries| List { whole: placed(key, value, String::new()), entries })
                })
                .transpose()
        };
        let required = |key, example: &str| {
            let origin = self.origin.map_or(String::new(), |origin| format!("{origin}: "));
            let missing =
                format!("{origin}the key `{key}` is missing; an example is {key} = {example}");
            optional(key)?.ok_or(SpecError::Invalid(missing))
        };
        let curve = match raw("curve").map(|value| (value, value.get_ref())) {
            Some((whole, DeValue::Array(equations))) if equations.is_empty() => {
                return Err(self.error(whole.span().start, "the list of equations is empty"));
            }
            Some((_, DeValue::Array(equations))) => {
                let equation = |value| Ok(placed("curve", value, self.scalar(value)?));
                equations.iter().map(equation).collect::<Result<_, SpecError>>()?
            }
            _ => vec![required("curve", "\"y^4 + y = x^5\"")?],
        };
        let named = match &curve[..] {
            [name] if CurveSpec::is_family(&name.text) => {
                Some(name.text.parse::<CurveSpec>().map_err(|error| name.error(error))?)
            }
            _ => None,
        };
        let mut field = match (&named, raw("field")) {
            (Some(named), None) => named.field().clone(),
            _ => {
                let order = required("field", "16")?;
                let typed = order.text.parse::<FieldSpec>().map_err(|error| order.error(error))?;
                let field = named.as_ref().map_or(&typed, CurveSpec::field).clone();
                if field.order() != typed.order() {
                    let (name, own) = (&curve[0].text, field.order());
                    return Err(order
                        .error(format!("{name} lies over GF({own}), not GF({})", typed.order())));
                }
                field
            }
        };
        let points = match raw("points") {
            Some(value) if value.get_ref().is_str() => match self.scalar(value)?.as_str() {
                "all" => Points::All,
                _ => {
                    return Err(self.error(
                        value.span().start,
                        "expected \"all\", or a list in square brackets",
                    ));
                }
            },
            // How many coordinates a point has depends on the curve, which checks them.
            _ => list("points", usize::MAX)?.map_or(Points::Default, Points::Listed),
        };
        let number = |key| match optional(key)? {
            Some(value) => Ok(Some((natural(&value.text).map_err(|why| value.error(why))?, value))),
            None => Ok::<_, SpecError>(None),
        };
        let subfield = match optional("subfield")? {
            Some(value) => Some((subfield_order(&value, field.order())?, value)),
            None => None,
        };
        let dual = optional("dual")?
            .map(|dual| boolean(&dual.text).map_err(|why| dual.error(why)))
            .transpose()?;
        let code = CurveCode {
            modulus: optional("modulus")?,
            curve,
            family: named.as_ref().and_then(CurveSpec::family),
            divisor: required("divisor", "\"15*inf\"")?,
            points,
            multipliers: list("multipliers", 1)?,
            dual: dual.unwrap_or(false),
            improved: number("improved")?.map(|(distance, value)| (distance as usize, value)),
            subfield,
        };
        if let Some((_, improved)) =
            code.improved.as_ref().filter(|_| code.dual || code.subfield.is_some())
        {
            return Err(improved.error("an improved code takes neither `dual` nor `subfield`"));
        }
        if let Some(modulus) = &code.modulus {
            field = field.with_modulus(&modulus.text).map_err(|error| modulus.error(error))?;
        }
        Ok(CodeSpec {
            spelling: code.spelling(field.order()),
            field,
            family: Family::Curve(Box::new(code)),
        })
    }
}

fn subfield_order(value: &Value, order: u64) -> Result<u64, SpecError> {
    let subfield = value.text.parse::<FieldSpec>().map_err(|error| value.error(error))?.order();
    if subfield.pow(order.ilog(subfield)) == order {
        Ok(subfield)
    } else {
        Err(value.error(format!("GF({subfield}) is not a subfield of GF({order})")))
    }
}
