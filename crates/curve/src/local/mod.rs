//! What happens at one place: residue fields, series, and the branches of an equation.

pub(crate) mod branch;
pub(crate) mod residue;
pub(crate) mod resolution;
pub(crate) mod series;
pub(crate) mod splitting;

use agcodes_field::Field;

use self::series::LaurentSeries;

/// The expansions at one place of the separating variable and of the other variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parametrization<F: Field> {
    x: LaurentSeries<F>,
    y: LaurentSeries<F>,
}

impl<F: Field> Parametrization<F> {
    /// The pair with the separating variable `x`.
    pub fn new(x: LaurentSeries<F>, y: LaurentSeries<F>) -> Self {
        Self { x, y }
    }

    /// The separating variable.
    pub fn x(&self) -> &LaurentSeries<F> {
        &self.x
    }

    /// The other variable.
    pub fn y(&self) -> &LaurentSeries<F> {
        &self.y
    }
}
