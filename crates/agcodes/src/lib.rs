//! A computer-algebra framework for algebraic-geometry codes.
//!
//! Each layer is a module of this crate, and a crate of its own for those who need no more:
//! [`field`], [`polymat`], [`curve`], [`codes`], [`decoders`] and [`simulate`]. The [`prelude`] has
//! what most programs use. [`CodeSpec`], [`DecoderSpec`] and [`WordReader`] read the names and
//! files that the `agcodes` command reads.
//!
//! ```
//! use agcodes::prelude::*;
//!
//! let field = Field8::new(16)?;
//! let code = AgCode::hermitian(&field, 15)?;
//! let mut random = Random::new(1);
//! let sent = code.encode(&random.elements(&field, code.dimension()))?;
//! let received = Noise::errors(26).transmit(&field, &sent, &mut random)?;
//! let list = GuruswamiSudan::for_radius(&code, 26)?.list_decode(&received)?;
//! assert_eq!(list[0].codeword(), sent);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Features
//!
//! `cli`, on by default, builds the command. A library that turns default features off compiles
//! none of its dependencies, and can turn on `plot` for figures, or `erased` for codes whose
//! field is chosen at run time.
//!
//! # Compatibility
//!
//! A program that follows the README and the book of a release keeps working with later ones, or
//! the changelog gives the step to take. Files that a release wrote open in every later one.

#[cfg(feature = "cli")]
pub mod command;

pub use agcodes_codes as codes;
pub use agcodes_curve as curve;
pub use agcodes_decoders as decoders;
pub use agcodes_dynamic as dynamic;
pub use agcodes_dynamic::spec::{
    CodeSpec, CurveSpec, DecoderSpec, FieldSpec, MAX_CHOSEN_OPERATIONS, MAX_CODE_FILE_BYTES,
    MAX_SWEPT_CODES, NamedCode, NamedDecoder, ReducerSpec, SpecError,
};
pub use agcodes_dynamic::words::{MAX_LINE_BYTES, ParsedWord, WordError, WordReader};
pub use agcodes_field as field;
pub use agcodes_polymat as polymat;
pub use agcodes_simulate as simulate;

/// The traits and main types of every layer, for `use agcodes::prelude::*`.
pub mod prelude {
    pub use agcodes_codes::{AgCode, BchCode, Code, Conventions, ReedSolomonCode};
    pub use agcodes_curve::{Curve, Divisor, Function, Place};
    pub use agcodes_decoders::{
        BerlekampMassey, Candidate, Decoder, Division, GuruswamiSudan, KoetterVardy, ListDecoder,
        Power, Radius, Received, Sakata, Voting,
    };
    pub use agcodes_field::{Field, Field8, Field16, Field32, Field64, Matrix, Random, with_field};
    pub use agcodes_polymat::{Poly, PolyMatrix, Reducer, TermOrder};
    pub use agcodes_simulate::{Channel, Noise, Simulation};

    pub use crate::{CodeSpec, DecoderSpec};
}
