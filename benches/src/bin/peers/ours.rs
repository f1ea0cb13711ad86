//! Our side of each comparison, through the public API. Each function gives seconds of CPU time,
//! and the decoders' answers are checked before they are timed.

use agcodes::codes::{AgCode, Code, Conventions, ReedSolomonCode, SymbolOrder};
use agcodes::curve::{Curve, Divisor};
use agcodes::decoders::{
    BerlekampMassey, Candidate, Decoder, GuruswamiSudan, ListDecoder, Received, Sakata,
};
use agcodes::field::{Field, Field8, Matrix, Random};
use agcodes::polymat::{Auto, Poly, PolyMatrix, Reducer, TermOrder};

use crate::{Result, timing};

type Symbols = Vec<<Field8 as Field>::Element>;

/// A random codeword, and that word with exactly `errors` errors.
fn transmit(
    code: &dyn Code<Field8>,
    errors: usize,
    random: &mut Random,
) -> Result<(Symbols, Received<Field8>)> {
    let field = code.field();
    let sent = code.encode(&random.elements(field, code.dimension()))?;
    let mut word = sent.clone();
    for position in random.positions(word.len(), errors) {
        word[position] = field.add(word[position], random.nonzero_element(field));
    }
    Ok((sent, Received::new(word)))
}

fn require_among(sent: &Symbols, found: impl IntoIterator<Item = Candidate<Field8>>) -> Result<()> {
    let is_found = found.into_iter().any(|candidate| candidate.codeword() == sent);
    if is_found { Ok(()) } else { Err("the sent word was not found".into()) }
}

/// The time of `decode`, in turn on `count` words.
fn per_word<List: IntoIterator<Item = Candidate<Field8>>>(
    code: &dyn Code<Field8>,
    errors: usize,
    count: usize,
    decode: impl Fn(&Received<Field8>) -> Result<List>,
) -> Result<f64> {
    let (mut words, mut random) = (Vec::new(), Random::new(1));
    for _ in 0..count {
        let (sent, word) = transmit(code, errors, &mut random)?;
        require_among(&sent, decode(&word)?)?;
        words.push(word);
    }
    Ok(timing::best(|turn| decode(&words[turn % count])))
}

/// The code of `L(mQ)` at all other rational places, for a rational place `Q` at infinity.
#[derive(Clone, Copy)]
pub(crate) struct OnePoint {
    pub(crate) order: u64,
    pub(crate) equation: &'static str,
    pub(crate) m: i64,
}

#[derive(Clone, Copy)]
pub(crate) enum Construction {
    Hermitian,
    General,
}

impl OnePoint {
    pub(crate) fn word(self) -> Result<f64> {
        let (code, decoder) = self.build(Construction::Hermitian)?;
        per_word(&code, half_distance(&code), 1000, |word| Ok(decoder.decode(word)?))
    }

    /// The field, the curve, the code, the decoder, and one word.
    pub(crate) fn first_word(self, construction: Construction) -> Result<f64> {
        let (built, setup) = timing::once(|| self.build(construction));
        let (code, decoder) = built?;
        let (sent, word) = transmit(&code, half_distance(&code), &mut Random::new(1))?;
        let (found, decoding) = timing::once(|| decoder.decode(&word));
        require_among(&sent, found?)?;
        Ok(setup + decoding)
    }

    fn build(self, construction: Construction) -> Result<(AgCode<Field8>, Sakata<Field8>)> {
        let field = Field8::new(self.order)?;
        let code = match construction {
            Construction::Hermitian => AgCode::hermitian(&field, self.m)?,
            Construction::General => {
                let curve = Curve::general(&field, self.equation)?;
                let mut places = curve.rational_places()?;
                let pole = places.iter().position(|place| place.is_infinite());
                let pole = places.remove(pole.ok_or("no rational place at infinity")?);
                AgCode::at_places(&curve, &(Divisor::from(pole) * self.m), places)?
            }
        };
        let decoder = Sakata::new(&code)?;
        Ok((code, decoder))
    }
}

fn half_distance(code: &AgCode<Field8>) -> usize {
    (code.designed_distance() as usize - 1) / 2
}

pub(crate) fn guruswami_sudan(s: usize, l: usize, errors: usize) -> Result<f64> {
    let code = ReedSolomonCode::new(&Field8::new(251)?, 250, 70, &Conventions::default())?;
    let decoder = GuruswamiSudan::new(code.as_ag_code(), s, l)?;
    per_word(&code, errors, 100, |word| Ok(decoder.list_decode(word)?))
}

/// The code of libfec's fixed codec.
fn ccsds() -> Result<ReedSolomonCode<Field8>> {
    let field = Field8::with_modulus(256, &[1, 1, 1, 0, 0, 0, 0, 1, 1])?;
    let conventions = Conventions::default().with_first_root(112).with_step(11);
    Ok(ReedSolomonCode::new(&field, 255, 223, &conventions.with_order(SymbolOrder::High))?)
}

pub(crate) fn ccsds_encode() -> Result<f64> {
    let (code, mut random) = (ccsds()?, Random::new(1));
    let messages: Vec<_> = (0..1000).map(|_| random.elements(code.field(), 223)).collect();
    Ok(timing::best(|turn| code.encode_systematic(&messages[turn % 1000])))
}

pub(crate) fn ccsds_decode(errors: usize) -> Result<f64> {
    let code = ccsds()?;
    let decoder = BerlekampMassey::new(code.as_ag_code())?;
    per_word(&code, errors, 1000, |word| Ok(decoder.decode(word)?))
}

fn random_matrix<F: Field>(field: &F, columns: usize, terms: usize, seed: u64) -> PolyMatrix<F> {
    let mut random = Random::new(seed);
    PolyMatrix::from_fn(field, 32, columns, |_, _| Poly::new(field, random.elements(field, terms)))
}

/// A key equation's shape: the identity beside a random column, and a modulus of degree 100.
pub(crate) fn lattice(order: u64) -> Result<f64> {
    let field = Field8::new(order)?;
    let (mut basis, column) = (PolyMatrix::identity(&field, 32), random_matrix(&field, 1, 100, 1));
    (0..32).for_each(|i| basis[(i, 0)] = column[(i, 0)].clone());
    basis[(0, 0)] += &Poly::monomial(&field, field.one(), 100);
    let order = TermOrder::unshifted(32);
    Auto.reduce(&basis, &order)?;
    Ok(timing::best(|_| Auto.reduce(&basis, &order)))
}

pub(crate) fn approximant(order: u64, columns: usize) -> Result<f64> {
    let series = random_matrix(&Field8::new(order)?, columns, 100, 1);
    let order = TermOrder::unshifted(32);
    series.approximant_basis(100, &order)?;
    Ok(timing::best(|_| series.approximant_basis(100, &order)))
}

pub(crate) fn poly_product<F: Field>(field: &F, terms: usize) -> f64 {
    let [a, b] = [1, 2].map(|seed| Poly::new(field, Random::new(seed).elements(field, terms)));
    timing::best(|_| &a * &b)
}

pub(crate) fn matrix_product<F: Field>(field: &F) -> f64 {
    let [a, b] = [1, 2].map(|seed| random_matrix(field, 32, 257, seed));
    timing::best(|_| &a * &b)
}

pub(crate) fn rank(order: u64) -> Result<f64> {
    let field = Field8::new(order)?;
    let matrix = Matrix::new(&field, 512, 512, Random::new(1).elements(&field, 512 * 512))?;
    Ok(timing::best(|_| matrix.rank()))
}

/// Both rows start on a cache line, as ISA-L's do.
pub(crate) fn row_update() -> Result<f64> {
    let field = Field8::new(256)?;
    let scalars: Symbols = field.elements().collect();
    let mut buffer = Random::new(1).elements(&field, 2 * 4096 + 64);
    let start = buffer.as_ptr().align_offset(64);
    let (y, x) = buffer[start..][..2 * 4096].split_at_mut(4096);
    Ok(timing::best(|turn| field.add_scaled(y, scalars[turn % 256], x)))
}
