//! Codes and errors for the decoders' tests.

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{Curve, Divisor};
use agcodes_field::{Field, Field8, Random};

use crate::{Decoder, Received};

pub(crate) type Symbol = <Field8 as Field>::Element;

/// Curves of every kind: the line, one or several places at infinity, of degree one or two,
/// singular, not monic, wildly ramified, and with no unramified rational place.
pub(crate) fn curves() -> impl Iterator<Item = Curve<Field8>> {
    let equations = [
        (17, "line"),
        (9, "y^3 + y = x^4"),
        (23, "y^2 = x^3 + x + 1"),
        (8, "x^3*y + y^3 + x"),
        (13, "x^4 + y^4 + 1"),
        (16, "x*y^2 + x*y = x^4 + 1"),
        (29, "x^2 + y^2 = 1 + 2*x^2*y^2"),
        (41, "y^2 = x^7 + 2*x^3 + x^2"),
        (5, "y^2 = x^5 - x"),
    ];
    equations
        .into_iter()
        .map(|(q, equation)| Curve::from_equation(&Field8::new(q).unwrap(), equation).unwrap())
}

/// A code with multipliers and 0 ≤ deg G ≤ `degree`, on most of the rational places. They may be
/// infinite or lie in the support of G.
pub(crate) fn random_code(
    curve: &Curve<Field8>,
    degree: usize,
    random: &mut Random,
) -> AgCode<Field8> {
    let all = curve.rational_places().unwrap();
    let n = all.len() - random.below(all.len() as u64 / 4 + 1) as usize;
    let places = random.positions(all.len(), n).into_iter().rev().map(|p| all[p].clone()).collect();
    let (degree, part) =
        (random.below(degree.min(n - 1) as u64 + 1) as i64, random.below(5) as i64 - 2);
    let mut place = || all[random.below(all.len() as u64) as usize].clone();
    let divisor: Divisor<_> = [(place(), degree - part), (place(), part)].into_iter().collect();
    let multipliers = (0..n).map(|_| random.nonzero_element(curve.field())).collect();
    AgCode::at_places(curve, &divisor, places).unwrap().with_multipliers(multipliers).unwrap()
}

pub(crate) fn random_codeword(code: &AgCode<Field8>, random: &mut Random) -> Vec<Symbol> {
    code.encode(&random.elements(code.field(), code.dimension())).unwrap()
}

/// Words with exactly this many errors and erasures: at random, of one value on whole vertical and
/// horizontal lines, and on the way to a codeword of low weight.
pub(crate) fn corruptions(
    code: &AgCode<Field8>,
    sent: &[Symbol],
    (errors, erasures): (usize, usize),
    random: &mut Random,
) -> Vec<Received<Field8>> {
    let (field, n) = (code.field(), code.length());
    let mut unit = vec![field.zero(); code.dimension()];
    unit.iter_mut().take(1).for_each(|symbol| *symbol = field.one());
    let light = code.encode_systematic(&unit).unwrap();
    let point = |p: usize| code.places()[p].point().map(|(x, y)| (field.label(x), field.label(y)));
    let corruption = |kind| {
        let mut positions: Vec<usize> = (0..n).collect();
        match kind {
            0 => positions.sort_by_cached_key(|_| random.below(1 << 32)),
            1 => positions.sort_by_key(|&p| point(p)),
            2 => positions.sort_by_key(|&p| point(p).map(|(x, y)| (y, x))),
            _ => positions.sort_by_key(|&p| field.is_zero(light[p])),
        }
        let mut symbols = sent.to_vec();
        for &p in &positions[..errors + erasures] {
            let error = match kind {
                0 => random.nonzero_element(field),
                3 if !field.is_zero(light[p]) => light[p],
                _ => field.one(),
            };
            symbols[p] = field.add(symbols[p], error);
        }
        Received::with_erasures(symbols, positions[errors..][..erasures].to_vec()).unwrap()
    };
    (0..4).map(corruption).collect()
}

pub(crate) fn gf(order: u64) -> Field8 {
    Field8::new(order).unwrap()
}

pub(crate) fn symbols(field: &Field8, labels: &[u64]) -> Vec<Symbol> {
    labels.iter().map(|&label| field.element(label).unwrap()).collect()
}

pub(crate) fn decoded<F: Field>(
    decoder: &dyn Decoder<F>,
    word: &Received<F>,
) -> Option<Vec<F::Element>> {
    decoder.decode(word).unwrap().map(|found| found.into_codeword())
}

/// A random word of any code, and that word with errors and erasures at random positions.
pub(crate) fn transmit<F: Field>(
    code: &dyn Code<F>,
    errors: usize,
    erasures: usize,
    random: &mut Random,
) -> (Vec<F::Element>, Received<F>) {
    let field = code.field();
    let sent = code.encode(&random.elements(field, code.dimension())).unwrap();
    let (mut word, positions) = (sent.clone(), random.positions(sent.len(), errors + erasures));
    positions.iter().for_each(|&i| word[i] = field.add(word[i], random.nonzero_element(field)));
    let erased = random.positions(positions.len(), erasures).into_iter().map(|i| positions[i]);
    (sent, Received::with_erasures(word, erased).unwrap())
}
