//! Guruswami–Sudan list decoding, written on the public module layer.

use agcodes::decoders::module::{Factor, Module, binomial};
use agcodes::decoders::{DecoderError as Error, Trace, check_list_decoder, roots::RootSearch};
use agcodes::prelude::*;

/// The polynomials Q(z) = Σ Q_t·z^t, the search for their roots, and the multiplicity s.
pub(crate) struct Own<F: Field>(Module<F>, RootSearch<F>, usize);
type List<F> = Result<Vec<Candidate<F>>, Error>;

pub(crate) fn own<F: Field>(code: &AgCode<F>, s: usize, l: usize) -> Result<Own<F>, Error> {
    let module = Module::new(code, (0..=l as i64).map(|t| code.divisor() * -t))?;
    Ok(Own(module.clone(), RootSearch::new(&module)?, s))
}

impl<F: Field> ListDecoder<F> for Own<F> {
    fn radius(&self) -> Radius {
        // Q(f) has s zeros wherever f agrees with the word, and is zero if those pass its degree.
        let (n, s) = (self.0.code().length(), self.2);
        let degree = self.0.least_degree(n * s * (s + 1) / 2).max(0) as usize;
        Radius::new(n.checked_sub(degree / s + 1))
    }

    fn list_decode_traced(&self, word: &Received<F>, trace: &mut Trace<'_>) -> List<F> {
        let (Self(module, search, s), field) = (self, self.0.code().field());
        let degree = module.least_degree((word.len() - word.erasures().len()) * s * (s + 1) / 2);
        let mut conditions = module.conditions(word, degree)?;
        for b in 0..*s {
            // Where the symbol is r, the coefficient of z^b in Q(z + r) vanishes to order s − b.
            let factor = |t| Factor::new(t, binomial(field, t, b), t - b);
            conditions.vanish_on_word(s - b, (b..module.twists().len()).map(factor))?;
        }
        search.roots(&conditions.least(trace)?, trace)
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let code = AgCode::hermitian(&Field8::new(16)?, 15)?;
    let (own, built_in) = (own(&code, 2, 4)?, GuruswamiSudan::new(&code, 2, 4)?);
    check_list_decoder(&code, &own, 1)?;
    let both = Simulation::new(&code).list_decoder("own", &own).list_decoder("gs", &built_in);
    println!("{}", both.channels((26..=30).map(Noise::errors)).trials(100).run()?);
    Ok(())
}
