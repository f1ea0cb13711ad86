//! Codes by family and parameters, or by curve and divisor.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use agcodes_field::{FiniteField, Word};

use super::family::{self, Family};
use super::parameters::{Parameters, closest};
use super::{FieldSpec, NamedCode, SpecError, code_file, sweep};

/// A code as the command names it: a family with parameters, or the contents of a code file.
///
/// `Display` gives one line that defines the code and parses back.
///
/// ```
/// use agcodes_codes::Code;
/// use agcodes_dynamic::spec::CodeSpec;
///
/// let spec: CodeSpec = "rs:q=256,n=26,k=16,b=0,order=high".parse()?;
/// assert_eq!(spec.build::<u8>()?.code().designed_distance(), 11);
///
/// let spec = CodeSpec::from_toml("field = 13\ncurve = 'y^2 = x^3 + x'\ndivisor = '3*inf + (0,0)'")?;
/// assert_eq!(spec.build::<u8>()?.code().dimension(), 4);
/// # Ok::<(), agcodes_dynamic::spec::SpecError>(())
/// ```
#[derive(Clone, Debug)]
pub struct CodeSpec {
    pub(super) spelling: String,
    pub(super) field: FieldSpec,
    pub(super) family: Family,
}

impl CodeSpec {
    /// Reads the command's `CODE` argument: the path of a code file if there is one, or else a family.
    ///
    /// # Errors
    /// A faulty spelling or file, or a file that cannot be read.
    pub fn load(argument: impl AsRef<Path>) -> Result<Self, SpecError> {
        let path = argument.as_ref();
        spelling(path).map_or_else(|| code_file::load(path), |text| text.parse())
    }

    /// Like [`load`](Self::load), where a family's parameters may be ranges such as `m=10..40` or
    /// `m=10..40:5`. Both ends are included, and the last parameter changes fastest.
    ///
    /// # Errors
    /// Also an empty range, or more than [`MAX_SWEPT_CODES`](super::MAX_SWEPT_CODES) codes.
    pub fn load_sweep(argument: impl AsRef<Path>) -> Result<Vec<Self>, SpecError> {
        match spelling(argument.as_ref()).filter(|text| !text.trim_start().starts_with('{')) {
            Some(text) => {
                sweep::expand(Parameters::parse(&text)?)?.iter().map(family::parse).collect()
            }
            None => Ok(vec![Self::load(argument)?]),
        }
    }

    /// Reads the text of a code file.
    ///
    /// # Errors
    /// Bad syntax, or a key that is unknown, repeated, missing or of the wrong type.
    pub fn from_toml(text: &str) -> Result<Self, SpecError> {
        code_file::parse(&crate::text::plain(text), None)
    }

    /// The field in which the code is decoded: that of its symbols, or for a subfield subcode, such as a
    /// BCH or Goppa code, the larger one.
    pub fn field(&self) -> &FieldSpec {
        &self.field
    }

    /// The code, with elements of the width `W`, which must hold [`field`](Self::field).
    ///
    /// # Errors
    /// There is no such field, curve, divisor or code, or it is past a limit.
    pub fn build<W: Word>(&self) -> Result<NamedCode<FiniteField<W>>, SpecError> {
        NamedCode::new(self)
    }
}

impl fmt::Display for CodeSpec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.spelling)
    }
}

/// Reads a family such as `hermitian:q=4,m=15`, or a code file's keys as an inline TOML table.
impl FromStr for CodeSpec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        if text.trim_start().starts_with('{') {
            return code_file::parse_inline(text);
        }
        family::parse(&Parameters::parse(text)?)
    }
}

/// The argument as text, if it spells a code and is not the path of a code file.
fn spelling(path: &Path) -> Option<String> {
    let text = path.to_string_lossy();
    let name = text.split(':').next().unwrap_or_default().trim().to_lowercase();
    let looks_spelt = text.contains('=')
        || !name.contains(['.', '/', '\\']) && closest(&name, &family::names()).is_some();
    (looks_spelt && (!path.exists() || path.is_dir())).then(|| text.into_owned())
}
