//! Reading one cell of a word file.

use std::collections::HashMap;

use agcodes_field::{Doubt, ElementReader, Field, ParseError};

use super::Notation;
use crate::text::{NOT_UTF8, quoted};

/// Enough for every power of `a` in GF(2^16), and a bound on memory beyond it.
const REMEMBERED: usize = 1 << 17;
const LONGEST_REMEMBERED: usize = 64;
const ERASURES: [&str; 3] = ["?", "null", "none"];
/// What other programs and people put where a value is missing.
const MISSING: [&str; 9] = ["nan", "na", "n/a", "<na>", "inf", "missing", "nothing", "fail", "nil"];
/// The moduli that MATLAB's `gf` takes by default, from GF(2) on.
const MATLAB_MODULI: [u64; 16] =
    [3, 7, 11, 19, 37, 67, 137, 285, 529, 1033, 2053, 4179, 8219, 17475, 32771, 69643];

/// What the cells of a file hold.
pub(super) enum Symbols {
    Elements(Box<Elements>),
    /// Log-likelihood ratios, each kept as the bits of an `f64`.
    Ratios,
}

impl Symbols {
    /// The value of a cell, or `None` for an erasure.
    pub(super) fn read(&mut self, cell: &str) -> Result<Option<u64>, ParseError> {
        match self {
            Self::Elements(elements) => elements.read(cell),
            Self::Ratios if is_erasure(cell) => Ok(None),
            Self::Ratios => ratio(cell).map(|ratio| Some(ratio.to_bits())),
        }
    }

    pub(super) fn elements(&mut self) -> Option<&mut Elements> {
        match self {
            Self::Elements(elements) => Some(elements),
            Self::Ratios => None,
        }
    }

    /// The digits of `cell` and how many make a symbol, if it is a run of several symbols such
    /// as `0110`.
    pub(super) fn digits<'a>(&self, cell: &'a str) -> Option<(&'a str, usize)> {
        let Self::Elements(elements) = self else { return None };
        let (radix, width, prefix) = match (elements.notation, elements.order) {
            (_, 2) => (10, 1, "0b"),
            (Some(Notation::Hexadecimal), _) => (16, elements.width(16), "0x"),
            (_, ..=10) => (10, 1, ""),
            _ => return None,
        };
        let digits = cell.strip_prefix(prefix).unwrap_or(cell);
        let is_run = digits.chars().all(|c| c.is_digit(radix) || c == '?');
        (is_run && digits.len() > width).then_some((digits, width))
    }
}

pub(super) fn is_erasure(cell: &str) -> bool {
    ERASURES.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

pub(super) fn is_missing(cell: &str) -> bool {
    cell.starts_with('#')
        || cell.bytes().all(|byte| b"-_*".contains(&byte))
        || MISSING.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

fn refusal(cell: &str, why: &str) -> ParseError {
    match cell.chars().position(|c| c == char::REPLACEMENT_CHARACTER) {
        Some(before) => ParseError::new(before + 1, NOT_UTF8),
        None if cell == "..." || cell == "…" => ParseError::new(
            1,
            format!("`{cell}` stands for symbols that were not printed; print the whole vector"),
        ),
        None => ParseError::new(1, format!("{} {why}", quoted(cell))),
    }
}

/// The name and the argument of a call such as `np.int64(8)`.
fn call(cell: &str) -> Option<(&str, &str)> {
    let (name, argument) = cell.strip_suffix(')')?.split_once('(')?;
    let is_name = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._".contains(&byte));
    let is_whole = argument.find(')').is_none_or(|close| argument[..close].contains('('));
    (is_name && is_whole).then_some((name, argument.trim()))
}

/// The letter of a cell such as `w`, `w2` or `1tt`, which has no other and no operator.
fn only_letter(cell: &str) -> Option<u8> {
    let has_radix =
        cell.len() > 2 && ["0x", "0X", "0b", "0B"].iter().any(|it| cell.starts_with(it));
    let mut others = cell.bytes().filter(|byte| !byte.is_ascii_digit());
    let first = others.next().filter(|first| first.is_ascii_alphabetic() && !has_radix)?;
    others.all(|byte| byte == first).then_some(first)
}

fn ratio(cell: &str) -> Result<f64, ParseError> {
    let parsed = cell.parse::<f64>().or_else(|_| {
        let number = call(cell).filter(|call| call.0.contains("float")).map_or(cell, |call| call.1);
        number.replace(',', ".").replace('∞', "inf").parse()
    });
    match parsed {
        Ok(ratio) if !ratio.is_nan() => Ok(ratio),
        _ if is_missing(cell.trim_start_matches('-')) => {
            Err(refusal(cell, "is not a ratio; write 0 for a bit of which nothing is known"))
        }
        _ => Err(refusal(cell, "is not a number")),
    }
}

/// The elements of one field, by label.
pub(super) struct Elements {
    order: u64,
    characteristic: u64,
    modulus: Vec<u64>,
    notation: Option<Notation>,
    reader: ElementReader,
    known: HashMap<String, u64>,
    /// Whether the file writes labels outside the prime field.
    has_labels: bool,
    /// The letters that have stood in expressions. Beside them or labels, another letter is a slip.
    letters: u128,
}

impl Elements {
    pub(super) fn new<F: Field>(field: &F) -> Self {
        Self {
            order: field.order(),
            characteristic: field.characteristic(),
            modulus: field.modulus().to_vec(),
            notation: None,
            reader: ElementReader::new(field),
            known: HashMap::new(),
            has_labels: false,
            letters: 0,
        }
    }

    pub(super) fn with_notation(self, notation: Option<Notation>) -> Self {
        let reader = match notation {
            Some(Notation::Gap) => self.reader.with_notation(agcodes_field::Notation::Gap),
            Some(Notation::Sage) => self.reader.with_notation(agcodes_field::Notation::Sage),
            _ => self.reader,
        };
        Self { notation, reader, ..self }
    }

    pub(super) fn order(&self) -> u64 {
        self.order
    }

    pub(super) fn is_hexadecimal(&self) -> bool {
        self.notation == Some(Notation::Hexadecimal)
    }

    /// Whether it is still open if bare digits are decimal.
    pub(super) fn is_undecided(&self) -> bool {
        self.notation.is_none() && self.order > 10
    }

    /// The number of digits of the largest label.
    pub(super) fn width(&self, radix: u64) -> usize {
        (self.order - 1).ilog(radix) as usize + 1
    }

    /// Whether labels padded to a hexadecimal width differ from those padded to a decimal one.
    pub(super) fn pads_hexadecimal_apart(&self) -> bool {
        self.characteristic == 2 && self.width(16) < self.width(10)
    }

    /// The label that `cell` would be in hexadecimal.
    pub(super) fn hexadecimal(&self, cell: &str) -> Option<u64> {
        let label = u64::from_str_radix(cell, 16).ok()?;
        (label < self.order && !cell.starts_with('+')).then_some(label)
    }

    /// Learns the file's notation from a cell that is yet to be read.
    pub(super) fn observe(&mut self, cell: &str) {
        let hexadecimal = cell.strip_prefix("0x").and_then(|digits| self.hexadecimal(digits));
        if let Some(label) = hexadecimal.or(cell.parse::<f64>().ok().map(|label| label as u64)) {
            self.has_labels |= label >= self.characteristic;
        } else if cell == "a"
            || cell.contains(['^', '+', '*', '²'])
            || cell.starts_with('z') && cell.len() > 1
        {
            for letter in cell.bytes().filter(u8::is_ascii_alphabetic) {
                self.letters |= 1 << letter;
            }
            if !self.known.contains_key(cell) {
                self.reader.observe(cell);
            }
        }
    }

    fn read(&mut self, cell: &str) -> Result<Option<u64>, ParseError> {
        let radix = if self.is_hexadecimal() { 16 } else { 10 };
        if (cell.len() == 1 || !cell.starts_with(['0', '+']) || radix == 16)
            && let Ok(label) = u64::from_str_radix(cell, radix)
            && label < self.order
        {
            self.has_labels |= label >= self.characteristic;
            return Ok(Some(label));
        }
        if let Some(&label) = self.known.get(cell) {
            return Ok(Some(label));
        }
        if is_erasure(cell) {
            return Ok(None);
        }
        if is_missing(cell) {
            return Err(refusal(cell, "is not a symbol; write `?` for an erasure"));
        }
        let label = if radix == 16 { self.prefixed(cell) } else { self.spelled(cell) }?;
        if self.known.len() < REMEMBERED && cell.len() <= LONGEST_REMEMBERED {
            self.known.insert(cell.to_owned(), label);
        }
        Ok(Some(label))
    }

    fn prefixed(&self, cell: &str) -> Result<u64, ParseError> {
        let digits = cell.strip_prefix("0x").or(cell.strip_prefix("0X")).unwrap_or(cell);
        self.hexadecimal(digits).ok_or_else(|| {
            let (order, last) = (self.order, self.order - 1);
            refusal(
                cell,
                &format!("is no hexadecimal label of GF({order}): those run from 0 to {last:x}"),
            )
        })
    }

    fn spelled(&mut self, cell: &str) -> Result<u64, ParseError> {
        let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let is_numeric =
            cell.bytes().all(|byte| byte.is_ascii_digit() || b".,+-eE".contains(&byte));
        match (cell.as_bytes(), call(cell)) {
            _ if cell.contains(['…', char::REPLACEMENT_CHARACTER]) || cell == "..." => {
                Err(refusal(cell, "is not a symbol"))
            }
            _ if self.could_be_bits(cell) => Err(refusal(
                cell,
                "could be binary or decimal; write `0b` before it, or pass --notation decimal",
            )),
            _ if is_digits(cell) || self.hexadecimal(cell).is_some() && cell.len() > 1 => {
                self.element(cell)
            }
            _ if is_numeric && cell.contains(|c: char| c.is_ascii_digit()) => self.number(cell),
            // R marks integers so.
            ([.., b'L'], _) if is_digits(&cell[..cell.len() - 1]) => {
                self.element(&cell[..cell.len() - 1])
            }
            _ if self.order == 2 && cell.eq_ignore_ascii_case("false") => Ok(0),
            _ if self.order == 2 && cell.eq_ignore_ascii_case("true") => Ok(1),
            _ if only_letter(cell).is_some_and(|letter| self.is_stray(letter, cell)) => {
                let hint = if cell.bytes().all(|byte| byte.is_ascii_hexdigit()) {
                    "pass --hex if it is a digit"
                } else {
                    "`?` is an erasure"
                };
                Err(ParseError::new(1, format!("unknown name {}; {hint}", quoted(cell))))
            }
            (_, Some((name, argument))) if call(argument).is_none() => {
                self.call(cell, name, argument)
            }
            _ => {
                self.observe(cell);
                self.element(cell)
            }
        }
    }

    /// Whether the only `letter` in `cell` is more likely a slip than a name of the generator.
    fn is_stray(&self, letter: u8, cell: &str) -> bool {
        let is_numbered = letter == b'z' && cell.len() > 1;
        let is_name = !letter.eq_ignore_ascii_case(&b'a') && !is_numbered;
        // Julia names the generator `o`, which like these others is also a slip for a digit.
        let is_like_digit = b"OIl".contains(&letter) || letter == b'o' && self.order != 4;
        let is_unlikely = self.has_labels || self.letters != 0 || is_like_digit;
        is_name && is_unlikely && self.letters >> letter & 1 == 0
    }

    /// Whether `cell` is like `0010` in GF(16), which has as many bits as an element.
    fn could_be_bits(&self, cell: &str) -> bool {
        self.is_undecided()
            && self.characteristic == 2
            && cell.len() == self.width(2)
            && cell.bytes().all(|byte| matches!(byte, b'0' | b'1'))
            && cell.trim_start_matches('0').len() > 1
    }

    fn call(&mut self, cell: &str, name: &str, argument: &str) -> Result<u64, ParseError> {
        let (argument, order) = argument.split_once(", order=").unwrap_or((argument, ""));
        self.check_order(order, true).map_err(|why| ParseError::new(1, why))?;
        let holds_label = ["int", "Int", "float", "GF"].iter().any(|part| name.contains(part));
        match name {
            _ if name.is_empty() || holds_label => self.spelled(argument),
            // SageMath takes an integer modulo p here, and galois takes it as a label.
            "F" | "K" | "k" | "FF" | "Fq" | "Fp" => self.element(&format!("({argument})")),
            _ => return self.element(cell),
        }
        .map_err(|error| ParseError::new(1, error.message()))
    }

    /// A label written as a floating-point number.
    fn number(&mut self, cell: &str) -> Result<u64, ParseError> {
        const ROUNDED: &str =
            "may have been rounded, or have a thousands separator; write it in digits alone";
        let number = cell.replace(',', ".");
        let has_thousands = number.rsplit_once('.').is_some_and(|(_, last)| last.len() == 3);
        let why = match number.parse::<f64>() {
            Ok(value) if cell.starts_with('-') && value.fract() == 0.0 => &format!(
                "is negative; labels run from 0 to {}, and `?` is an erasure",
                self.order - 1
            ),
            Ok(value) if value.fract() == 0.0 && is_exact(&number, value, self.order) => {
                return self.element(&(value as u64).to_string());
            }
            Ok(value) if value.fract() == 0.0 => ROUNDED,
            _ if has_thousands && self.order > 1000 => ROUNDED,
            Ok(_) => "is not a whole number; log-likelihood ratios need --llr",
            // Subtracting one number from another is a date or a range sooner than a symbol.
            Err(_) => "is not a number",
        };
        Err(refusal(cell, why))
    }

    fn element(&mut self, cell: &str) -> Result<u64, ParseError> {
        self.reader.read(cell).map_err(|error| {
            let option = match error.doubt() {
                Some(Doubt::Hexadecimal) => "--hex",
                Some(Doubt::Notation) => "--notation gap or --notation sage",
                _ => return error,
            };
            ParseError::new(error.column(), format!("{}, or pass {option}", error.message()))
        })
    }

    /// Reads a line of `length` decimal labels with one separator between them, as programs
    /// write it. Gives them and the line's length, if all of it is at the start of `bytes`.
    pub(super) fn read_plain(&self, bytes: &[u8], length: usize) -> Option<(Vec<u64>, usize)> {
        const MOST_DIGITS: usize = 19;
        let separator = *bytes.iter().take(MOST_DIGITS + 1).find(|byte| !byte.is_ascii_digit())?;
        if self.is_hexadecimal() || !b" ,;\t\r\n".contains(&separator) || bytes.len() / 2 < length {
            return None;
        }
        let mut labels = Vec::with_capacity(length);
        let (mut label, mut start) = (0_u64, 0);
        for (at, &byte) in bytes.iter().enumerate() {
            if byte.is_ascii_digit() {
                label = label.wrapping_mul(10).wrapping_add(u64::from(byte - b'0'));
                continue;
            }
            let is_padded = at - start > 1 && bytes[start] == b'0';
            if !(1..=MOST_DIGITS).contains(&(at - start)) || is_padded || label >= self.order {
                return None;
            }
            labels.push(std::mem::take(&mut label));
            start = at + 1;
            match byte {
                b'\n' | b'\r' => return (labels.len() == length).then_some((labels, at)),
                _ if byte == separator && labels.len() < length => {}
                _ => return None,
            }
        }
        None
    }

    /// Checks an order that the file states, such as `2^4`. Unless it is the field's own, elements
    /// may be spelled in a subfield, but only those of the prime field keep their `labels`.
    pub(super) fn check_order(&self, text: &str, labels: bool) -> Result<(), String> {
        let text = text.replace("**", "^");
        let (base, exponent) = text.split_once(['^', ',']).unwrap_or((&text, "1"));
        let exponent = exponent.split(',').next().and_then(|text| text.trim().parse().ok());
        let Some(order) = base
            .trim()
            .parse::<u64>()
            .ok()
            .and_then(|base| base.checked_pow(exponent.unwrap_or(1)))
        else {
            return Ok(());
        };
        let is_subfield = order > 1 && order.pow(self.order.ilog(order)) == self.order;
        if order == self.order || order == self.characteristic || is_subfield && !labels {
            return Ok(());
        }
        Err(format!("these symbols are in GF({order}), but the code is over GF({})", self.order))
    }

    /// Checks the modulus that MATLAB states, or else its default one.
    pub(super) fn check_matlab_modulus(&self, stated: Option<u64>) -> Result<(), String> {
        let default = MATLAB_MODULI.get(self.modulus.len().wrapping_sub(2)).copied();
        match stated.or(default) {
            Some(theirs) if self.characteristic == 2 && self.order > 2 => {
                let ours = self.modulus.iter().rev().fold(0, |label, bit| 2 * label + bit);
                if theirs == ours {
                    return Ok(());
                }
                Err(format!(
                    "MATLAB's field has the modulus {theirs:#x}, but the code's has {ours:#x}; \
                     give the code modulus={theirs:#x}"
                ))
            }
            _ => Ok(()),
        }
    }
}

/// Whether a floating-point spelling such as `12.0` or `1.2e+01` pins down one label.
fn is_exact(cell: &str, value: f64, order: u64) -> bool {
    const EXACT_INTEGERS: f64 = (1_u64 << 53) as f64;
    let (mantissa, exponent) = cell.split_once(['e', 'E']).unwrap_or((cell, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let could_be_thousands =
        mantissa == cell && decimals == 3 && value > 0.0 && value * 1000.0 < order as f64;
    let has_units = exponent.parse::<i64>().is_ok_and(|exponent| exponent <= decimals as i64);
    value < EXACT_INTEGERS && has_units && !could_be_thousands
}
