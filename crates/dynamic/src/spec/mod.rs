//! Codes, decoders and reducers by name, as the command and its files spell them.

mod build;
mod choice;
mod code;
mod code_file;
mod curve;
mod curve_code;
mod decoder;
mod family;
mod field;
mod method;
mod named;
mod parameters;
mod radius;
mod reducer;
mod sweep;
#[cfg(test)]
mod tests;
mod within;

use agcodes_codes::CodeError;
use agcodes_curve::CurveError;
use agcodes_decoders::DecoderError;
use agcodes_field::FieldError;

pub use self::build::NamedDecoder;
pub use self::code::CodeSpec;
pub use self::code_file::MAX_CODE_FILE_BYTES;
pub use self::curve::CurveSpec;
pub use self::decoder::DecoderSpec;
pub use self::field::FieldSpec;
pub use self::named::NamedCode;
pub use self::radius::MAX_CHOSEN_OPERATIONS;
pub use self::reducer::ReducerSpec;
pub use self::sweep::MAX_SWEPT_CODES;

/// Why a name could not be read, or what it names could not be built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SpecError {
    /// The text or file is faulty. The message says where.
    #[error("{0}")]
    Invalid(String),
    /// A decoder does not suit the code, or no decoder meets the request.
    #[error("{0}")]
    Unsupported(String),
    /// The field cannot be built.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// The curve cannot be built.
    #[error(transparent)]
    Curve(#[from] CurveError),
    /// The code cannot be built.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// The decoder cannot be built.
    #[error(transparent)]
    Decoder(#[from] DecoderError),
}
