//! Hard decoders beside their yardsticks.

use agcodes::decoders::{Trace, Voting};
use agcodes::prelude::*;

use crate::timing::{Job, compare, heading, hermitian, name, race, reed_solomon, words};
use crate::{Outcome, example};

/// The example's Guruswami–Sudan beside the built-in one.
pub(crate) fn own() -> Outcome {
    heading(&["Code", "Decoder", "The example", "`gs`", "Ratio"]);
    for (q, m) in [(4, 15), (4, 44), (16, 512), (16, 3500)] {
        own_on(&hermitian(q, m)?)?;
    }
    own_on(&reed_solomon(&Field8::new(64)?, 64, 16)?)?;
    own_on(&reed_solomon(&Field16::new(4096)?, 4096, 1024)?)
}

fn own_on<F: Field>(code: &AgCode<F>) -> Outcome {
    for (s, l) in [(1, 1), (1, 2), (2, 4)] {
        let (own, built_in) = (example::own(code, s, l)?, GuruswamiSudan::new(code, s, l)?);
        let words = words(code, 1, built_in.radius().guaranteed().unwrap_or(0), 1)?;
        let times = race([Job::list(&own, &words), Job::list(&built_in, &words)])?;
        compare(&name(code), &format!("s = {s}, l = {l}"), times);
    }
    Ok(())
}

/// Multiplicity beside Guruswami–Sudan, and three rows together beside three single words.
pub(crate) fn power() -> Outcome {
    heading(&["Code", "Work", "Time", "Beside", "Ratio"]);
    for (q, m) in [(4, 15), (8, 64), (8, 128), (16, 512), (16, 1024)] {
        power_on(&hermitian(q, m)?)?;
    }
    power_on(&reed_solomon(&Field8::new(256)?, 255, 223)?)?;
    power_on(&reed_solomon(&Field16::new(512)?, 512, 128)?)?;
    power_on(&reed_solomon(&Field16::new(4096)?, 4096, 1024)?)
}

fn power_on<F: Field>(code: &AgCode<F>) -> Outcome {
    let reach = |radius: Radius| radius.probable().or(radius.guaranteed()).unwrap_or(0);
    let (power, gs) = (Power::with_multiplicity(code, 2, 4)?, GuruswamiSudan::new(code, 2, 4)?);
    let far = words(code, 1, reach(power.radius()), 1)?;
    let times = race([Job::unique(&power, &far), Job::list(&gs, &far)])?;
    compare(&name(code), "`power:s=2,l=4` beside `gs:s=2,l=4`", times);

    let (joint, single) = (Power::interleaved(code, 3, 1, 1)?, Power::new(code, 1)?);
    let (deep, flat) =
        (words(code, 3, reach(joint.radius()), 1)?, words(code, 1, reach(single.radius()), 1)?);
    let [together, alone] = race([Job::unique(&joint, &deep), Job::unique(&single, &flat)])?;
    compare(&name(code), "`power:l=1` at depth 3 beside three words", [together, 3.0 * alone]);
    Ok(())
}

/// Voting beside the plain key equation.
pub(crate) fn voting() -> Outcome {
    heading(&["Code", "Words at half the distance", "`voting`", "`power:l=1`", "Ratio"]);
    for (q, m) in [(8, 64), (16, 512)] {
        voting_on(&hermitian(q, m)?)?;
    }
    voting_on(&AgCode::hermitian(&Field16::new(1024)?, 4096)?)
}

/// The same at length 262,144.
pub(crate) fn longest() -> Outcome {
    heading(&["Code", "Words at half the distance", "`voting`", "`power:l=1`", "Ratio"]);
    voting_on(&AgCode::hermitian(&Field16::new(4096)?, 32_768)?)
}

fn voting_on<F: Field>(code: &AgCode<F>) -> Outcome {
    let (voting, power) = (Voting::new(code)?, Power::new(code, 1)?);
    let radius = voting.radius().guaranteed().unwrap_or(0);
    for (kind, words) in
        [("Random", words(code, 1, radius, 1)?), ("With votes", hard(code, &voting)?)]
    {
        let times = race([Job::unique(&voting, &words), Job::unique(&power, &words)])?;
        compare(&name(code), kind, times);
    }
    Ok(())
}

/// A word at half the distance that needs votes. On whole fibres its errors are those of a lightest
/// codeword, and the few others are scattered. A neighbour then has a smaller locator than they.
fn hard<F: Field>(code: &AgCode<F>, voting: &Voting<F>) -> Outcome<Vec<Received<F>>> {
    let (field, width) = (code.field(), code.curve().degree());
    let (radius, mut random) = (voting.radius().guaranteed().unwrap_or(0), Random::new(1));
    let (whole, distance) = (radius / width * width, code.designed_distance() as usize);
    let xs: Vec<_> = code.places().iter().filter_map(Place::base_value).collect();
    let roots: Vec<_> = xs[distance..].iter().copied().step_by(width).collect();
    let lightest = Poly::from_roots(field, &roots);
    let mut symbols = code.encode(&random.elements(field, code.dimension()))?;
    for (symbol, &x) in symbols[..whole].iter_mut().zip(&xs) {
        *symbol = field.add(*symbol, lightest.evaluate(x));
    }
    for p in random.positions(distance - whole, radius - whole) {
        symbols[whole + p] = field.add(symbols[whole + p], random.nonzero_element(field));
    }
    let (word, mut events) = (Received::new(symbols), Vec::new());
    let found = voting.decode_traced(&word, &mut Trace::events(&mut events))?;
    if found.is_none_or(|found| found.distance() != radius) || events != ["votes"] {
        return Err("the word was not decoded by votes".into());
    }
    Ok(vec![word])
}
