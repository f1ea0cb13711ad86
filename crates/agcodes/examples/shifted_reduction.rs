//! Uses polynomial matrices alone: one module, reduced under three shifts.
//!
//! Run with `cargo run --example shifted_reduction`.

use std::error::Error;

use agcodes::field::Field8;
use agcodes::polymat::{Auto, PolyMatrix, Reducer, TermOrder, check};

fn main() -> Result<(), Box<dyn Error>> {
    let field = Field8::new(7)?;
    // The pairs (q, p) with q f = p modulo x^6, where f is the series of 1 / (1 - x - x^2).
    let rows = [[vec![1], vec![1, 1, 2, 3, 5, 1]], [vec![], vec![0, 0, 0, 0, 0, 0, 1]]];
    let module = PolyMatrix::from_labels(&field, &rows)?;
    println!("The module, of determinant {}:\n{module}", module.determinant()?);

    // A shift says which column should be kept small: the heavier one.
    for shift in [[0, 0], [0, 100], [100, 0]] {
        let order = TermOrder::shifted(&shift);
        let basis = Auto.reduce(&module, &order)?.into_popov();
        check::popov_form(&module, basis.matrix(), &order)?;
        println!("\nIts Popov form for the shift {shift:?}:\n{}", basis.matrix());
    }

    let (popov, transformation) =
        module.popov_form_with_transformation(&TermOrder::unshifted(2))?;
    check::transformation(&module, &popov, &transformation)?;
    println!("\nThe row operations behind the first form:\n{transformation}");
    println!("\nIts least row recovers f = ({}) / ({})", popov[(0, 1)], popov[(0, 0)]);
    Ok(())
}
