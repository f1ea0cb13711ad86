use agcodes_field::{Field, Field8, Random};

use crate::{Curve, Divisor, Evaluator, LocalChart};

#[test]
fn series_agree_with_local_expansions_and_convert_back() {
    let mut random = Random::new(5);
    let cases = [
        (7, "line", "5*inf"),
        (7, "line", "6*inf - 2*(3)"),
        (4, "y^2 + y = x^3", "7*inf"),
        (9, "y^3 + y = x^4", "26*inf"),
        (16, "y^4 + y = x^5", "3*inf"),
        (16, "y^4 + y = x^5", "47*inf"),
        (13, "y^2 = x^3 + x", "4*inf + 3*(0,0)"),
        (8, "x^3*y + y^3 + x", "9*(0,0) - (6,2)"),
    ];
    for (order, equation, divisor) in cases {
        let field = Field8::new(order).unwrap();
        let curve = Curve::from_equation(&field, equation).unwrap();
        let divisor: Divisor<_> = curve.parse_divisor(divisor).unwrap();
        let evaluator = Evaluator::new(&curve, &divisor, &[]).unwrap();
        let terms = divisor.degree() as usize + 1;
        let mut places = curve.infinite_places();
        places.extend(curve.affine_points().unwrap().into_iter().take(5));
        for place in places {
            let chart = LocalChart::new(&curve, evaluator.basis(), &place, terms + 9).unwrap();
            let coefficients: Vec<_> =
                evaluator.monomials().iter().map(|_| random.nonzero_element(&field)).collect();
            let coordinates = evaluator.coordinates(&coefficients);
            let series = chart.series(&coordinates, 0, terms + 9);
            let f = evaluator.basis().function(&coordinates);
            let plain = curve.expand(&f, &place, terms + 9).unwrap();
            for (k, &c) in series.iter().enumerate() {
                assert_eq!(c, plain.coefficient(k as i64 - divisor.coefficient(&place)));
            }
            assert_eq!(chart.function(&series), Some(coordinates));

            // Just the series of L(D) come back, and those are one in |F|^(terms − dimension).
            let changes = (0..terms).filter_map(|k| {
                let mut changed = series[..terms].to_vec();
                changed[k] = field.add(changed[k], field.one());
                Some((chart.function(&changed)?, changed))
            });
            changes.for_each(|(f, changed)| assert_eq!(chart.series(&f, 0, terms), changed));
        }
    }
}
