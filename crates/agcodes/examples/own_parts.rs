//! Plug one's own reducer into Guruswami–Sudan, and one's own decoder into the simulator.

use std::sync::Arc;

use agcodes::decoders::{DecoderError, Trace};
use agcodes::polymat::{PolyError, WeakPopov};
use agcodes::prelude::*;

/// Reduces a row by a whole quotient at a time, as Euclid's algorithm does.
#[derive(Debug)]
struct ByQuotients;

impl<F: Field> Reducer<F> for ByQuotients {
    fn name(&self) -> &str {
        "by-quotients"
    }

    fn reduce(&self, basis: &PolyMatrix<F>, order: &TermOrder) -> Result<WeakPopov<F>, PolyError> {
        let mut by_pivot: Vec<Option<Vec<Poly<F>>>> = vec![None; basis.column_count()];
        for mut row in basis.rows().map(<[_]>::to_vec) {
            while let Some(pivot) = order.leading_term(&row).map(|term| term.column) {
                let Some(other) = &mut by_pivot[pivot] else {
                    by_pivot[pivot] = Some(row);
                    break;
                };
                if row[pivot].degree() < other[pivot].degree() {
                    std::mem::swap(&mut row, other);
                }
                let (quotient, _) = row[pivot].div_rem(&other[pivot])?;
                row.iter_mut().zip(&*other).for_each(|(a, b)| *a -= &(&quotient * b));
            }
        }
        let rows = by_pivot.into_iter().flatten().collect();
        WeakPopov::new(PolyMatrix::from_rows(basis.field(), rows)?, order)
    }
}

/// Takes the nearest codeword of a list, unless there is a tie.
struct Nearest<F: Field>(GuruswamiSudan<F>);

impl<F: Field> Decoder<F> for Nearest<F> {
    fn radius(&self) -> Radius {
        // A tie can occur within the list's radius, so this decoder promises nothing.
        Radius::new(None)
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        let list = self.0.list_decode_traced(word, trace)?;
        if matches!(&list[..], [first, second, ..] if first.distance() == second.distance()) {
            trace.event("tie");
            return Ok(None);
        }
        Ok(list.into_iter().next())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code = AgCode::hermitian(&Field8::new(9)?, 6)?;
    let own = Nearest(GuruswamiSudan::new(&code, 2, 4)?.with_reducer(Arc::new(ByQuotients))?);
    let report = Simulation::new(&code)
        .decoder("nearest", &own)
        .decoder("sakata", &Sakata::new(&code)?)
        .channels((10..=13).map(Noise::errors))
        .trials(50)
        .run()?;
    println!("{report}");
    Ok(())
}
