use agcodes_field::{Field, Field8, Random};

use crate::{Curve, Divisor, Evaluator};

#[test]
fn the_map_its_transpose_and_its_inverse_agree_with_local_expansions() {
    let mut random = Random::new(4);
    let curves = [
        (7, "line"),
        (9, "y^3 + y = x^4"),
        (13, "y^2 = x^3 + x"),
        (8, "x^3*y + y^3 + x"),
        (5, "x^3 + y^3 = 3*x*y"),
    ];
    for (order, equation) in curves {
        let field = Field8::new(order).unwrap();
        let curve = Curve::from_equation(&field, equation).unwrap();
        let all = curve.rational_places().unwrap();
        for _ in 0..15 {
            let count = all.len() - random.below(all.len() as u64 / 2) as usize;
            let mut places: Vec<_> =
                random.positions(all.len(), count).into_iter().map(|p| all[p].clone()).collect();
            places.rotate_left(random.below(3) as usize);
            let mut term = |bound: usize| {
                let place = all[random.below(all.len() as u64) as usize].clone();
                (place, random.below(bound as u64) as i64 - 2)
            };
            let divisor: Divisor<_> = [term(count + 9), term(5)].into_iter().collect();
            let evaluator = Evaluator::new(&curve, &divisor, &places).unwrap();

            let coefficients = random.elements(&field, evaluator.monomials().len());
            let f = evaluator.basis().function(&evaluator.coordinates(&coefficients));
            let values = evaluator.evaluate(&coefficients);
            if !f.is_zero() {
                for (place, &value) in places.iter().zip(&values) {
                    let series = curve.expand(&f, place, 1).unwrap();
                    let exact = series.valuation() == -divisor.coefficient(place);
                    assert_eq!(value, if exact { series.coefficients()[0] } else { field.zero() });
                }
            }
            let matrix = evaluator.matrix();
            assert_eq!(matrix.left_apply(&coefficients), values);
            let word = random.elements(&field, count);
            assert_eq!(evaluator.evaluate_transposed(&word), matrix.right_apply(&word));

            let independent = evaluator.independent_monomials();
            assert_eq!(independent.len(), matrix.rank());
            let preimage = evaluator.preimage(&values).unwrap();
            let message: Vec<_> = independent.iter().map(|&m| preimage[m]).collect();
            assert_eq!(evaluator.matrix_of(independent).left_apply(&message), values);
            assert_eq!(evaluator.preimage(&word).is_some(), matrix.solve_left(&word).is_some());
        }
    }
}
