//! The order of the group of an elliptic curve, by baby steps and giant steps.

use std::collections::HashMap;

use agcodes_field::{Field, Random};
use agcodes_polymat::Poly;

use crate::divisor::place::BasePlace;
use crate::error::CurveError;
use crate::groups::jacobian::{DivisorClass, Jacobian};
use crate::model::curve::Curve;

/// Up to this order the points are counted. Above 49, the orders of the points on a curve and on
/// its twist are known to leave one candidate (Mestre; Cremona and Sutherland).
const COUNTED_ORDER: u64 = 256;

/// The order `q + 1 - t`, where the quadratic twist has order `q + 1 + t` and `t² ≤ 4q`.
pub(crate) fn order<F: Field>(jacobian: &Jacobian<F>) -> Result<u64, CurveError> {
    let (q, mut random) = (jacobian.curve().field().order(), Random::new(0));
    if q <= COUNTED_ORDER {
        return Ok(jacobian.curve().rational_places()?.len() as u64);
    }
    let (twist, bound) = (twist(jacobian, &mut random)?, (4 * u128::from(q)).isqrt() as i64);
    // The candidates for t are first, first + step, …, up to the bound.
    let (mut first, mut step) = (-bound, 1);
    for (group, sign) in [(jacobian, -1), (&twist, 1)].into_iter().cycle() {
        let count = (bound - first) / step + 1;
        if count == 1 {
            break;
        }
        let point = random_point(group, &mut random);
        let (start, stride) = (&point * (q as i64 + 1 + sign * first), point * (sign * step));
        let (offset, period) = solutions(start, &stride, count);
        (first, step) = (first + offset * step, step * period);
    }
    Ok((q as i64 + 1 - first) as u64)
}

/// The `k` below `count` with `start + k stride = 0`, of which there is at least one, as the least
/// and the distance between them. A single solution has distance `count`.
fn solutions<F: Field>(start: DivisorClass<F>, stride: &DivisorClass<F>, count: i64) -> (i64, i64) {
    let (mut baby_steps, mut multiple) = (HashMap::new(), stride.jacobian().zero());
    let key = |class: &DivisorClass<F>| {
        (class.is_zero(), class.u().coefficient(0), class.v().coefficient(0))
    };
    let width = count.isqrt() + 1;
    for j in 0..width {
        if baby_steps.insert(key(&multiple), j).is_some() {
            baby_steps.insert(key(&multiple), 0);
            return (baby_steps[&key(&-start)], j);
        }
        multiple = multiple + stride;
    }
    let giant_steps = std::iter::successors(Some(-start), |target| Some(target - &multiple));
    let hits = giant_steps
        .zip(0..width)
        .filter_map(|(target, i)| Some(i * width + baby_steps.get(&key(&target))?));
    let hits: Vec<_> = hits.take(2).collect();
    (hits[0], hits.get(1).map_or(count, |next| next - hits[0]))
}

fn random_point<F: Field>(group: &Jacobian<F>, random: &mut Random) -> DivisorClass<F> {
    let field = group.curve().field();
    loop {
        let x = random.element(field);
        if let (Some(&(y, _)), BasePlace::Finite(u)) =
            (group.curve().equation().fibre(x).roots().first(), BasePlace::at(field, x))
        {
            return group.reduce(u, Poly::constant(field, y));
        }
    }
}

/// For `z² + z + c` irreducible, the twist of `y² + hy = f` is `y² + hy = (1 - 4c) f - c h²`.
fn twist<F: Field>(jacobian: &Jacobian<F>, random: &mut Random) -> Result<Jacobian<F>, CurveError> {
    let (field, h) = (jacobian.curve().field(), jacobian.h());
    loop {
        let c = random.element(field);
        if Poly::new(field, vec![c, field.one(), field.one()]).is_irreducible() {
            let scale = field.sub(field.mul(field.integer(4), c), field.one());
            return Jacobian::new(&Curve::hyperelliptic(
                h,
                &(jacobian.minus_f().scaled(scale) - (h * h).scaled(c)),
            )?);
        }
    }
}
