//! Both ways to solve a module, on either side of each threshold of the automatic solver.

use std::sync::Arc;

use agcodes::decoders::module::Solver;
use agcodes::polymat::Auto;
use agcodes::prelude::*;

use crate::Outcome;
use crate::timing::{Job, heading, hermitian, name, race, reed_solomon, time, words};

/// Whether it is Power decoding or else Guruswami–Sudan, then s and l.
type Method = (bool, usize, usize);

const ON_CURVES: [Method; 5] =
    [(true, 1, 1), (true, 1, 2), (true, 2, 3), (false, 1, 2), (false, 2, 2)];
const ON_THE_LINE: [Method; 8] = [
    (true, 1, 1),
    (true, 1, 3),
    (true, 2, 4),
    (false, 1, 2),
    (false, 1, 3),
    (false, 1, 5),
    (false, 2, 4),
    (false, 4, 7),
];

pub(crate) fn table() -> Outcome {
    heading(&["Code", "Decoder", "Interpolants", "Reduction", "`Auto` over the better"]);
    for q in [4, 7, 8, 16] {
        for percent in [12, 30, 45, 65, 90] {
            rows(&hermitian(q, (q * q * q * percent / 100) as i64)?, &ON_CURVES)?;
        }
    }
    for (order, equation) in
        [(61, "y^2 = x^3 + x + 1"), (256, "y^2 + y = x^3"), (251, "y^2 = x^5 + x + 3")]
    {
        let curve = Curve::from_equation(&Field8::new(order)?, equation)?;
        for percent in [12, 60] {
            let divisor = Divisor::from(curve.infinity()?) * (order * percent / 100) as i64;
            rows(&AgCode::new(&curve, &divisor)?, &ON_CURVES)?;
        }
    }
    for percent in [12, 50, 87] {
        for (order, n) in [(64, 63), (256, 255), (251, 250)] {
            rows(&reed_solomon(&Field8::new(order)?, n, n * percent / 100)?, &ON_THE_LINE)?;
        }
        for order in [4096, 4099] {
            rows(&reed_solomon(&Field16::new(order)?, 4096, 4096 * percent / 100)?, &ON_THE_LINE)?;
        }
    }
    Ok(())
}

fn rows<F: Field>(code: &AgCode<F>, methods: &[Method]) -> Outcome {
    let reach = |radius: Radius| radius.probable().or(radius.guaranteed()).unwrap_or(0);
    for &(is_power, s, l) in methods {
        let solvers = [Solver::Interpolants, Solver::Reduce(Arc::new(Auto)), Solver::Auto];
        let [direct, reduced, auto] = if is_power {
            let [a, b, c] =
                solvers.map(|way| Power::with_multiplicity(code, s, l)?.with_solver(way));
            let decoders = [a?, b?, c?];
            let words = words(code, 1, reach(decoders[0].radius()), 1)?;
            race(decoders.each_ref().map(|decoder| Job::unique(decoder, &words)))?
        } else {
            let [a, b, c] = solvers.map(|way| GuruswamiSudan::new(code, s, l)?.with_solver(way));
            let decoders = [a?, b?, c?];
            let words = words(code, 1, reach(decoders[0].radius()), 1)?;
            race(decoders.each_ref().map(|decoder| Job::list(decoder, &words)))?
        };
        let (method, ratio) = (if is_power { "power" } else { "gs" }, auto / direct.min(reduced));
        let (direct, reduced) = (time(direct), time(reduced));
        println!("| {} | `{method}:s={s},l={l}` | {direct} | {reduced} | {ratio:.2} |", name(code));
    }
    Ok(())
}
