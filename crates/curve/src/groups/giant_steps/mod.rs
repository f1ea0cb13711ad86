//! The zeta function in genus 1 to 3, from the orders of the Jacobians of a curve and of its
//! quadratic twist: L(1) and L(−1).

mod hyperelliptic;
mod models;
mod search;
mod weierstrass;

use agcodes_field::{Field, Field64};

use self::hyperelliptic::Hyperelliptic;
use self::models::Quadratic;
pub(super) use self::search::Group;
use self::search::{Progression, possible_orders};
pub(super) use self::weierstrass::{Point, Weierstrass};
use crate::error::CurveError;
use crate::model::curve::Curve;

/// The largest fields over which the zeta function of a hyperelliptic curve of genus 2, and of one
/// of genus 3, is found in its Jacobian. Genus 1 has no limit.
pub const MAX_JACOBIAN_FIELD_ORDERS: [u64; 2] = [1 << 31, 1 << 20];

/// Up to this order the points are counted. Above it the rational points generate the Jacobian with
/// room to spare, and in genus 1 the two orders are known to be decided (Cremona and Sutherland).
const COUNTED_ORDER: u64 = 256;

/// The coefficients a₁, …, a_g of L(t), if the curve is one of those that this method serves and
/// the orders of the elements decide them. `count` gives the number of rational places.
pub(super) fn coefficients<F: Field>(
    curve: &Curve<F>,
    count: &dyn Fn() -> Result<u64, CurveError>,
) -> Result<Option<Vec<i128>>, CurveError> {
    let (q, genus) = (curve.field().order(), curve.genus());
    let is_served =
        genus == 1 || matches!(genus, 2 | 3) && q <= MAX_JACOBIAN_FIELD_ORDERS[genus - 2];
    if q <= COUNTED_ORDER || !is_served {
        return Ok(None);
    }
    let Some(model) = Quadratic::<Field64>::of(curve)? else { return Ok(None) };
    let q = i128::from(q);
    Ok(if genus == 1 {
        elliptic(q, &Weierstrass::new(&model), &|| Weierstrass::new(&model.twist()))
    } else {
        let a1 = i128::from(count()?) - q - 1;
        let groups = [&model, &model.twist()].map(|model| Hyperelliptic::new(model, genus));
        hyperelliptic(q, genus, a1, &groups)
    })
}

fn elliptic<G: Group>(q: i128, group: &G, twist: &dyn Fn() -> G) -> Option<Vec<i128>> {
    let bound = (4 * q).isqrt();
    let mut orders = possible_orders(group, Progression::between(q + 1 - bound, q + 1 + bound))?;
    if orders.len() > 1 {
        let twist = twist();
        orders.retain(|&order| search::may_have_order(&twist, 2 * (q + 1) - order));
    }
    (orders.len() == 1).then(|| vec![orders[0] - q - 1])
}

/// L(±1) is `even` ± `odd`, where a₂ counts `weight` times in the even part and a₃ once in the odd.
fn hyperelliptic<G: Group>(
    q: i128,
    genus: usize,
    a1: i128,
    [group, twist]: &[G; 2],
) -> Option<Vec<i128>> {
    let g = genus as i128;
    // The g real traces have sum −a₁ and squares of at most 4q, and a₂ − gq is the sum of their
    // products in pairs.
    let (least, most) =
        (g * q + (a1 * a1 - 4 * g * q) / 2 - 1, g * q + a1 * a1 * (g - 1) / (2 * g));
    let (even, odd, weight, a3_bound) = match genus {
        2 => (1 + q * q, a1 * (1 + q), 1, 0),
        _ => (1 + q * q * q, a1 * (1 + q * q), 1 + q, 20 * q * (q.isqrt() + 1)),
    };
    let base = even + odd;
    let range =
        Progression::between(base + weight * least - a3_bound, base + weight * most + a3_bound);
    let mut found = Vec::new();
    for order in possible_orders(group, range)? {
        let low = least.max(-(base + a3_bound - order).div_euclid(weight));
        let high = most.min((order - base + a3_bound).div_euclid(weight));
        let first = 2 * (even + weight * low) - order;
        let twists = Progression { first, step: 2 * weight, count: (high - low + 1).max(0) };
        for twist_order in search::allowed_orders(twist, twists)? {
            let a2 = ((order + twist_order) / 2 - even) / weight;
            found.push([a1, a2, (order - twist_order) / 2 - odd][..genus].to_vec());
        }
    }
    found.pop().filter(|_| found.is_empty())
}
