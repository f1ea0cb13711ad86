//! Codes, one word at a time. The decoders' answers are checked before they are timed.

use std::sync::Arc;

use agcodes::codes::{AgCode, BchCode, Code, Conventions, ReedSolomonCode, SymbolOrder};
use agcodes::curve::{Curve, Divisor};
use agcodes::decoders::{
    BerlekampMassey, BinaryAlternant, Candidate, Decoder, GuruswamiSudan, ListDecoder, Received,
    Sakata,
};
use agcodes::field::{Field, Field8, Field16, Random};

use crate::peer::Peer::{Libfec, Linux, Sage};
use crate::row::{GENERAL, Row, Side};
use crate::{Result, timing};

pub(crate) fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for (m, t, length, target) in [(13, 8, 4200, Some(1.5)), (14, 40, 8752, None)] {
        let (name, code) = (format!("bch-{m}-{t}-{length}"), move || bch(m, t, length));
        let work = move || encode(&code()?, 16);
        rows.push(Row::beside(format!("{name}/encode"), &[Linux], target, work));
        for errors in [0, t] {
            let work = move || bch_decode(code()?, errors);
            rows.push(Row::beside(format!("{name}/decode/{errors}"), &[Linux], target, work));
        }
    }
    rows.push(Row::beside("rs-255-223/encode", &[Libfec], 0.2, || encode(&ccsds()?, 1000)));
    for errors in [0, 16] {
        let work = move || ccsds_decode(errors);
        rows.push(Row::beside(format!("rs-255-223/decode/{errors}"), &[Libfec], 0.2, work));
    }

    let small = OnePoint { order: 16, equation: "y^4 + y = x^5", m: 15 };
    let large = OnePoint { order: 25, equation: "y^5 + y = x^6", m: 20 };
    let klein = OnePoint { order: 8, equation: "y^3 + x^3*y + x", m: 12 };
    let first_word = |name, code: OnePoint, construction, target| Row {
        name,
        ours: Side::Fresh(Box::new(move || code.first_word(construction))),
        theirs: Side::Peers(&[Sage]),
        target: Some(target),
    };
    for (name, code) in [("hermitian-64-10", small), ("hermitian-125-11", large)] {
        rows.push(Row::beside(format!("{name}/word"), &[Sage], 1.0 / 2000.0, move || code.word()));
        let name = format!("{name}/first-word");
        rows.push(first_word(name, code, Construction::Hermitian, 1.0 / 5000.0));
    }
    for (name, code) in [("hermitian-125-11", large), ("klein-23-10", klein)] {
        let name = format!("{name}/first-word{GENERAL}");
        rows.push(first_word(name, code, Construction::General, 0.01));
    }
    for (s, l, errors) in [(1, 2, 97), (4, 7, 110)] {
        let work = move || guruswami_sudan(s, l, errors);
        rows.push(Row::beside(format!("rs-250-70/gs-{s}-{l}/word"), &[Sage], 1.0 / 300.0, work));
    }
    rows
}

type Symbols<F> = Vec<<F as Field>::Element>;

/// A random codeword, and that word with exactly `errors` errors.
pub(crate) fn transmit<F: Field>(
    code: &dyn Code<F>,
    errors: usize,
    random: &mut Random,
) -> Result<(Symbols<F>, Received<F>)> {
    let field = code.field();
    let sent = code.encode(&random.elements(field, code.dimension()))?;
    let mut word = sent.clone();
    for position in random.positions(word.len(), errors) {
        word[position] = field.add(word[position], random.nonzero_element(field));
    }
    Ok((sent, Received::new(word)))
}

fn require_among<F: Field>(
    sent: &Symbols<F>,
    found: impl IntoIterator<Item = Candidate<F>>,
) -> Result<()> {
    let is_found = found.into_iter().any(|candidate| candidate.codeword() == sent);
    if is_found { Ok(()) } else { Err("the sent word was not found".into()) }
}

/// The time of `decode`, in turn on `count` words.
fn per_word<F: Field, List: IntoIterator<Item = Candidate<F>>>(
    code: &dyn Code<F>,
    errors: usize,
    count: usize,
    decode: impl Fn(&Received<F>) -> Result<List>,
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
struct OnePoint {
    order: u64,
    equation: &'static str,
    m: i64,
}

#[derive(Clone, Copy)]
enum Construction {
    Hermitian,
    General,
}

impl OnePoint {
    fn word(self) -> Result<f64> {
        let (code, decoder) = self.build(Construction::Hermitian)?;
        per_word(&code, half_distance(&code), 1000, |word| Ok(decoder.decode(word)?))
    }

    /// The field, the curve, the code, the decoder, and one word.
    fn first_word(self, construction: Construction) -> Result<f64> {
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

fn guruswami_sudan(s: usize, l: usize, errors: usize) -> Result<f64> {
    let code = ReedSolomonCode::new(&Field8::new(251)?, 250, 70, &Conventions::default())?;
    let decoder = GuruswamiSudan::new(code.as_ag_code(), s, l)?;
    per_word(&code, errors, 100, |word| Ok(decoder.list_decode(word)?))
}

/// The code of libfec's fixed codec.
pub(crate) fn ccsds() -> Result<ReedSolomonCode<Field8>> {
    let field = Field8::with_modulus(256, &[1, 1, 1, 0, 0, 0, 0, 1, 1])?;
    let conventions = Conventions::default().with_first_root(112).with_step(11);
    Ok(ReedSolomonCode::new(&field, 255, 223, &conventions.with_order(SymbolOrder::High))?)
}

/// Systematic encoding, in turn of `count` messages.
fn encode<F: Field>(code: &dyn Code<F>, count: usize) -> Result<f64> {
    let mut random = Random::new(1);
    let messages: Vec<_> =
        (0..count).map(|_| random.elements(code.field(), code.dimension())).collect();
    Ok(timing::best(|turn| code.encode_systematic(&messages[turn % count])))
}

fn ccsds_decode(errors: usize) -> Result<f64> {
    let code = ccsds()?;
    let decoder = BerlekampMassey::new(code.as_ag_code())?;
    per_word(&code, errors, 1000, |word| Ok(decoder.decode(word)?))
}

/// A shortened binary code with the message first, as Linux has it.
fn bch(m: u32, t: usize, length: usize) -> Result<BchCode<Field16>> {
    let (bits, field) = (Field16::new(2)?, Field16::new(1 << m)?);
    let conventions = Conventions::default().with_order(SymbolOrder::High);
    Ok(BchCode::with_radius(&bits, &field, (1 << m) - 1, t, &conventions)?.shortened_to(length)?)
}

fn bch_decode(code: BchCode<Field16>, errors: usize) -> Result<f64> {
    let decoder = BinaryAlternant::new(Arc::new(code.clone()))?;
    per_word(&code, errors, 64, |word| Ok(decoder.decode(word)?))
}
