//! One error type for all erased calls.

use agcodes_codes::CodeError;
use agcodes_curve::CurveError;
use agcodes_decoders::DecoderError;
use agcodes_field::FieldError;
use agcodes_simulate::SimulationError;

use crate::spec::SpecError;

/// Why a call on an erased value failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AnyError {
    /// An argument makes no sense. The message names it.
    #[error("{0}")]
    Invalid(String),
    /// Two values that must share a field do not.
    #[error("the two values lie over different fields")]
    DifferentFields,
    /// A name could not be read or built.
    #[error(transparent)]
    Spec(#[from] SpecError),
    /// An error of the field layer.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// An error of the curve layer.
    #[error(transparent)]
    Curve(#[from] CurveError),
    /// An error of the code layer.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// An error of a decoder.
    #[error(transparent)]
    Decoder(#[from] DecoderError),
    /// An error of a channel or a simulation.
    #[error(transparent)]
    Simulation(#[from] SimulationError),
}
