//! Polynomials and polynomial matrices over finite fields.
//!
//! [`Poly`] is an element of `F[x]` and [`PolyMatrix`] a matrix of them, whose rows span an
//! `F[x]`-module. A [`TermOrder`] says which term of a row leads, and a [`Reducer`] finds a basis
//! in [`WeakPopov`] form, which holds the least vector of the module for each leading column.
//!
//! ```
//! use agcodes_field::Field8;
//! use agcodes_polymat::{Auto, PolyMatrix, Reducer, TermOrder};
//!
//! let field = Field8::new(3)?;
//! // The rows (x, x^2), (1, x) and (x + 1, 1).
//! let rows = [[vec![0, 1], vec![0, 0, 1]], [vec![1], vec![0, 1]], [vec![1, 1], vec![1]]];
//! let matrix = PolyMatrix::from_labels(&field, &rows)?;
//! let popov = Auto.reduce(&matrix, &TermOrder::unshifted(2))?.into_popov();
//! assert_eq!(popov.matrix().to_string(), "[x + 1, 1]\n[1, x]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Each module uses only those of the groups above it.
mod error;
mod tuning;
mod workspace;

mod parallel;

mod transform;

mod product;

mod poly;

mod matrix;
mod points;

mod basis;

mod reduce;

mod forms;

pub mod check;
#[cfg(test)]
mod testing;

pub use basis::interpolant::Interpolants;
pub use check::laws::check_reducer;
pub use error::{MAX_APPROXIMANT_SIZE, PolyError};
pub use matrix::PolyMatrix;
pub use matrix::order::{Term, TermOrder};
pub use matrix::weak_popov::WeakPopov;
pub use points::PointSet;
pub use poly::Poly;
pub use product::{add_product, product_time};
pub use reduce::{
    Alekhnovich, Auto, DemandDriven, GiorgiJeannerodVillard, MuldersStorjohann, Reducer, ZhouLabahn,
};
