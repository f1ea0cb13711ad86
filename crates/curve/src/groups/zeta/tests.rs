use agcodes_field::{Field8, Random};

use super::*;
use crate::tests::curve;

fn wide(order: u64, equation: &str) -> Curve<Field32> {
    Curve::from_equation(&Field32::new(order).unwrap(), equation).unwrap()
}

/// The product of polynomials to their exponents.
fn product(factors: &[(&[i64], usize)]) -> Vec<BigInt> {
    let mut product = vec![BigInt::from(1)];
    for &(factor, exponent) in factors {
        for _ in 0..exponent {
            let mut next = vec![BigInt::ZERO; product.len() + factor.len() - 1];
            for (i, a) in product.iter().enumerate() {
                factor.iter().enumerate().for_each(|(j, &b)| next[i + j] += a * b);
            }
            product = next;
        }
    }
    product
}

fn listed<F: Field>(curve: &Curve<F>, k: u32) -> u64 {
    let large = Field32::new(curve.field().order().pow(k)).unwrap();
    let extension = curve.extend_constants(&Embedding::new(curve.field(), &large).unwrap());
    extension.unwrap().rational_places().unwrap().len() as u64
}

#[test]
fn counts_in_lanes_agree_with_lists_of_places() {
    let (mut random, mut tried) = (Random::new(1), 0);
    for (order, most) in
        [(2, 9), (3, 6), (4, 4), (5, 4), (8, 3), (9, 3), (31, 2), (257, 1), (65537, 1)]
    {
        let field = Field32::new(order).unwrap();
        for _ in 0..if order < 1000 { 8 } else { 2 } {
            let (height, width) = (2 + random.below(4) as usize, 2 + random.below(5) as usize);
            let mut entry =
                |_| if random.below(2) == 0 { field.zero() } else { random.element(&field) };
            let rows = (0..height).map(|_| Poly::new(&field, (0..width).map(&mut entry).collect()));
            let Ok(curve) = Equation::new(rows.collect()).and_then(Curve::plane) else { continue };
            let counter = Counter::new(&curve).unwrap();
            for k in 1..=most {
                assert_eq!(counter.count(k), Ok(listed(&curve, k)), "{curve} over GF({order}^{k})");
            }
            tried += 1;
        }
    }
    assert!(tried >= 30, "{tried}");
}

#[test]
fn counts_on_many_threads_agree_with_the_zeta_function() {
    for (order, equation, k) in
        [(2, "x^3*y + y^3 + x", 17), (3, "y^3 - y = x^2 + 1/x", 10), (257, "y^3 = x^4 + x + 1", 2)]
    {
        let curve = wide(order, equation);
        let expected = match order {
            257 => listed(&curve, k).into(),
            _ => curve.zeta_function().unwrap().point_counts(k as usize).unwrap().pop().unwrap(),
        };
        assert_eq!(BigUint::from(Counter::new(&curve).unwrap().count(k).unwrap()), expected);
    }
}

#[test]
fn the_named_curves_have_their_l_polynomials_by_name_and_from_their_equations() {
    let gf = |order| Field8::new(order).unwrap();
    for (curve, expected) in [
        (Curve::hermitian(&gf(9)), product(&[(&[1, 3], 6)])),
        (Curve::hermitian(&gf(256)), product(&[(&[1, 16], 240)])),
        (Curve::suzuki(&gf(8)), product(&[(&[1, 4, 8], 14)])),
        (Curve::suzuki(&gf(32)), product(&[(&[1, 8, 32], 124)])),
        (Curve::gk(&gf(64)), product(&[(&[1, 8], 20)])),
        (Curve::ree(&gf(3)), product(&[(&[1, 3, 3], 8), (&[1, 0, 3], 7)])),
    ] {
        let curve = curve.unwrap();
        let typed = Curve::from_equations(curve.field(), &curve.equations()).unwrap();
        for curve in [curve, typed] {
            let zeta = curve.zeta_function().unwrap();
            assert_eq!(zeta.l_polynomial(), expected, "{curve}");
            assert_eq!(
                zeta.point_counts(1).unwrap(),
                [curve.count_rational_places().unwrap().into()]
            );
            let is_square = curve.field().degree() % 2 == 0;
            assert_eq!((zeta.is_maximal(), curve.is_maximal()), (is_square, Ok(is_square)));
            assert!(!zeta.is_minimal());
        }
    }
}

#[test]
fn the_large_ree_curve_has_its_class_number() {
    let zeta = Curve::ree(&Field8::new(27).unwrap()).unwrap().zeta_function().unwrap();
    // (1 + 9t + 27t²)^2184 · (1 + 27t²)^1443
    assert_eq!(
        zeta.class_number(),
        BigUint::from(37u32).pow(2184) * BigUint::from(28u32).pow(1443)
    );
    assert_eq!(zeta.place_counts(5).unwrap(), [19684u32, 0, 0, 0, 0].map(BigUint::from));
}

#[test]
fn a_curve_over_a_subfield_is_counted_there() {
    for (order, equation) in
        [(16, "x^3*y + y^3 + x"), (16, "y^2 + x*y = x^5 + a^5"), (27, "y^4 = x^3 + x + 1")]
    {
        let curve = curve(order, equation);
        assert!(curve.over_field_of_definition().unwrap().is_some());
        let direct = curve.excesses_here(usize::MAX, super::Effort::Full).unwrap().l_polynomial();
        assert_eq!(curve.zeta_function().unwrap().l_polynomial(), direct);
    }
    let minimal = wide(1 << 20, "y^2 + y = x^3").zeta_function().unwrap();
    assert!(minimal.is_minimal() && !minimal.is_maximal());
}

#[test]
fn places_are_counted_by_degree_as_they_are_listed() {
    let tower = Curve::tower(&Field8::new(4).unwrap(), 3).unwrap();
    for curve in
        [curve(3, "line"), curve(2, "y^2 + y = x^9 + 1/x"), curve(4, "y^5 = x^7 + a*x + 1"), tower]
    {
        let listed = |degree| BigUint::from(curve.places_of_degree(degree).unwrap().len());
        assert_eq!(curve.place_counts(4), Ok([1, 2, 3, 4].map(listed).to_vec()), "{curve}");
    }
}

#[test]
fn giant_steps_agree_with_counting_in_every_model() {
    let mut random = Random::new(2);
    let mut curves = vec![
        // Groups that are far from cyclic.
        wide(263, "y^2 = x^5 - x"),
        wide(263, "y^2 = x^6 + 1"),
        wide(269, "y^2 = x^5 + 1"),
        wide(289, "y^2 = x^6 + 1"),
        wide(512, "y^2 + y = x^5"),
        // Singular, transposed, and not quadratic.
        wide(257, "y^2 = 3*x^2*(x + 1)^3*(x^5 + 2)"),
        wide(257, "x^2*(y^3 + 2) = y^3 + y + 5"),
        wide(257, "x^2 + y^2 = 1 + 3*x^2*y^2"),
        wide(271, "x^3 + y^3 + 5*x*y + 2"),
        wide(512, "x^3 + a*y^3 + x*y + 1"),
    ];
    for (order, genus) in [(257, 1), (512, 1), (257, 2), (343, 2), (512, 2)] {
        let field = Field32::new(order).unwrap();
        for odd in [0, 1, 0, 1] {
            let mut poly = |len| Poly::new(&field, random.elements(&field, len));
            let rows = vec![poly(2 * genus + 3 - odd), poly(genus + 2 - odd), Poly::one(&field)];
            curves.push(Curve::plane(Equation::new(rows).unwrap()).unwrap());
        }
    }
    for curve in curves {
        let (q, genus, counter) =
            (curve.field().order(), curve.genus(), Counter::new(&curve).unwrap());
        let found =
            giant_steps::coefficients(&curve, &|| counter.count(1)).unwrap().expect("decided");
        let counts: Vec<_> = (1..=genus as u32).map(|k| counter.count(k).unwrap()).collect();
        assert_eq!(
            Excesses::from_coefficients(q, &found).l_polynomial(),
            Excesses::from_counts(q, genus, &counts).l_polynomial(),
            "{curve} over GF({q})"
        );
    }
}

#[test]
fn giant_steps_in_genus_three_agree_with_a_subfield() {
    for (order, equation) in [
        (512, "y^2 + (x^4 + x + 1)*y = x^7 + x^3"),
        (512, "y^2 + y = x^7"),
        (343, "y^2 = 3*x^8 + x^3 + 2*x + 1"),
        (289, "y^2 = x^7 + x + 3"),
        (729, "y^2 = x^7 - x^2 + 1"),
    ] {
        let curve = wide(order, equation);
        let counter = Counter::new(&curve).unwrap();
        let found =
            giant_steps::coefficients(&curve, &|| counter.count(1)).unwrap().expect(equation);
        let l = Excesses::from_coefficients(order, &found).l_polynomial();
        assert_eq!((curve.genus(), curve.zeta_function().unwrap().l_polynomial()), (3, &l[..]));
    }
}

/// The values are those of PARI's `hyperellcharpoly`.
#[test]
fn hyperelliptic_class_numbers_agree_with_pari() {
    assert_eq!(wide(1031, "y^2 = x^5 + x + 3").class_number(), Ok(1_089_344));
    assert_eq!(
        wide(1031, "y^2 = 3*x^8 + x^3 + 5").l_polynomial().unwrap()[..4],
        [1, 27, 1393, 57311]
    );
}

#[test]
fn what_is_out_of_reach_is_named() {
    let large = curve(16, "y^15 + x*y = x^17 + a");
    let error = large.zeta_function().unwrap_err().to_string();
    assert!(error.contains(&format!("16^{}", large.genus())) && error.contains("2^30"), "{error}");
    assert_eq!(large.point_counts(2), Ok(vec![listed(&large, 1).into(), listed(&large, 2).into()]));
    assert!(large.point_counts(usize::MAX).is_err());
    assert!(curve(4, "line").point_counts(usize::MAX).is_err());
    let hermitian = curve(256, "y^16 + y = x^17");
    assert!(hermitian.l_polynomial().unwrap_err().to_string().contains("zeta_function"));
    assert!(hermitian.class_number().is_err());
}
