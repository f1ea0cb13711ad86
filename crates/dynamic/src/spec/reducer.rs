//! Reducers by name.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use agcodes_field::Field;
use agcodes_polymat::{
    Alekhnovich, Auto, DemandDriven, GiorgiJeannerodVillard, MuldersStorjohann, Reducer, ZhouLabahn,
};

use super::SpecError;
use super::parameters::{Parameters, unknown};

/// The module minimisation inside Guruswami–Sudan, Sudan and Power decoding. Each gives the same
/// candidates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReducerSpec {
    /// `auto`: the fastest for the problem's size.
    #[default]
    Auto,
    /// `mulders-storjohann`.
    MuldersStorjohann,
    /// `demand-driven`.
    DemandDriven,
    /// `alekhnovich`.
    Alekhnovich,
    /// `gjv`.
    GiorgiJeannerodVillard,
    /// `zhou-labahn`.
    ZhouLabahn,
}

const NAMES: [(&str, ReducerSpec); 7] = [
    ("auto", ReducerSpec::Auto),
    ("mulders-storjohann", ReducerSpec::MuldersStorjohann),
    ("demand-driven", ReducerSpec::DemandDriven),
    ("alekhnovich", ReducerSpec::Alekhnovich),
    ("gjv", ReducerSpec::GiorgiJeannerodVillard),
    ("zhou-labahn", ReducerSpec::ZhouLabahn),
    ("giorgi-jeannerod-villard", ReducerSpec::GiorgiJeannerodVillard),
];

impl ReducerSpec {
    /// The reducer itself.
    pub fn build<F: Field>(self) -> Arc<dyn Reducer<F>> {
        match self {
            Self::Auto => Arc::new(Auto),
            Self::MuldersStorjohann => Arc::new(MuldersStorjohann),
            Self::DemandDriven => Arc::new(DemandDriven),
            Self::Alekhnovich => Arc::new(Alekhnovich),
            Self::GiorgiJeannerodVillard => Arc::new(GiorgiJeannerodVillard),
            Self::ZhouLabahn => Arc::new(ZhouLabahn),
        }
    }
}

impl FromStr for ReducerSpec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let parameters = Parameters::parse(text)?;
        let Some(&(_, reducer)) = NAMES.iter().find(|(name, _)| *name == parameters.name()) else {
            return Err(SpecError::Invalid(unknown(
                "reducer",
                parameters.name(),
                &NAMES.map(|(name, _)| name)[..6],
            )));
        };
        parameters.allow(&[])?;
        Ok(reducer)
    }
}

impl fmt::Display for ReducerSpec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(
            NAMES.iter().find(|(_, own)| own == self).expect("every reducer has a name").0,
        )
    }
}
