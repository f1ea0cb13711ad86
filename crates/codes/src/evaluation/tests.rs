use agcodes_curve::{Curve, Divisor};
use agcodes_field::{Field, Field8, Random};

use super::systematic::Systematic;
use crate::{AgCode, Code, CodeError};

pub(crate) const CURVES: [(u64, &str); 8] = [
    (11, "line"),
    (9, "y^3 + y = x^4"),
    (13, "y^2 = x^3 + x"),
    (16, "y^2 + x*y = x^3 + a"),
    (8, "x^3*y + y^3 + x"),
    (7, "y^2 = x^7 + 2*x^3 + x^2"),
    (16, "x*y^2 + x*y = x^4 + 1"),
    (13, "x^2 + y^2 = 1 + 2*x^2*y^2"),
];

/// A code on random rational places, which may be infinite, singular or in the divisor's support.
pub(crate) fn random_code(curve: &Curve<Field8>, random: &mut Random) -> AgCode<Field8> {
    let all = curve.rational_places().unwrap();
    let n = all.len() - random.below(all.len() as u64 / 2) as usize;
    let places = random.positions(all.len(), n).into_iter().rev().map(|p| all[p].clone()).collect();
    let mut term = |bound: usize| {
        (
            all[random.below(all.len() as u64) as usize].clone(),
            random.below(bound as u64) as i64 - 3,
        )
    };
    let divisor: Divisor<_> = [term(n + 10), term(6)].into_iter().collect();
    let multipliers = (0..n).map(|_| random.nonzero_element(curve.field())).collect();
    AgCode::at_places(curve, &divisor, places).unwrap().with_multipliers(multipliers).unwrap()
}

#[test]
fn duals_encoders_and_syndromes_obey_the_laws() {
    let mut random = Random::new(6);
    for (order, equation) in CURVES {
        let field = Field8::new(order).unwrap();
        let curve = Curve::from_equation(&field, equation).unwrap();
        for _ in 0..12 {
            let code = random_code(&curve, &mut random);
            let (k, dual) = (code.dimension(), code.dual().unwrap());
            let g = code.generator_matrix().unwrap();
            assert_eq!(
                dual.designed_distance(),
                code.divisor().degree() - 2 * code.genus() as i64 + 2
            );
            assert_eq!(dual.dual().unwrap().generator_matrix().unwrap(), g);

            crate::check_code(&code, 1).unwrap();
            let message = random.elements(&field, k);
            let encoders =
                [Systematic::by_echelon(&code).ok(), Systematic::by_interpolation(&code)];
            for encoder in encoders.into_iter().flatten() {
                let codeword = encoder.encode(&code, &message);
                assert!(code.contains(&codeword));
                assert!(encoder.positions().iter().map(|&p| codeword[p]).eq(message.clone()));
            }
        }
    }
}

#[test]
fn shortening_is_dual_to_puncturing() {
    let mut random = Random::new(7);
    for (order, equation) in CURVES {
        let curve = Curve::from_equation(&Field8::new(order).unwrap(), equation).unwrap();
        let code = random_code(&curve, &mut random);
        let positions = random.positions(code.length(), 2);
        let shortened = code.shortened(&positions).unwrap().generator_matrix().unwrap();
        let punctured =
            code.dual().unwrap().punctured(&positions).unwrap().generator_matrix().unwrap();
        assert_eq!(shortened.rank() + punctured.rank(), code.length() - 2);
        assert!((&shortened * &punctured.transpose()).is_zero());
    }
}

#[test]
fn a_hermitian_dual_is_a_hermitian_code_and_its_staircase_is_the_first_information_set() {
    let field = Field8::new(16).unwrap();
    for m in 0..=74 {
        let code = AgCode::hermitian(&field, m).unwrap();
        let expected = AgCode::hermitian(&field, 74 - m).unwrap().generator_matrix().unwrap();
        assert_eq!(code.parity_check_matrix().unwrap(), expected);
        let staircase = Systematic::by_interpolation(&code).unwrap();
        assert_eq!(staircase.positions(), code.information_set().unwrap());
    }
}

#[test]
fn small_and_large_divisors_have_the_right_dimensions() {
    let field = Field8::new(4).unwrap();
    let dimensions = (0..=10).map(|m| AgCode::hermitian(&field, m).unwrap().dimension());
    assert_eq!(dimensions.collect::<Vec<_>>(), [1, 1, 2, 3, 4, 5, 6, 7, 7, 8, 8]);
}

#[test]
fn bad_input_is_named() {
    let field = Field8::new(7).unwrap();
    let message = |result: Result<AgCode<Field8>, CodeError>| result.unwrap_err().to_string();
    let points = [1, 2, 2].map(|x| field.integer(x));
    assert!(message(AgCode::reed_solomon(&field, &points, 2)).contains("twice"));
    assert!(message(AgCode::reed_solomon(&field, &points[..2], 3)).contains("k = 3"));
    assert!(message(AgCode::hermitian(&field, 3)).contains('7'));
    assert!(message(AgCode::hermitian(&Field8::new(4).unwrap(), 1 << 31)).contains("2147483648"));
    let code = AgCode::reed_solomon(&field, &points[..2], 1).unwrap();
    assert!(message(code.with_multipliers(vec![field.one(), field.zero()])).contains("1 is zero"));
    assert!(message(code.punctured(&[2])).contains("position 2"));
    assert_eq!(code.message(&points[..2]), Err(CodeError::NotACodeword));
}
