use agcodes_field::{Field, Random};

use super::gcd::{euclid, with_cofactors};
use super::{Modulus, Poly};
use crate::PolyError;
use crate::testing::{below, field, random_poly};

const ORDERS: [u64; 8] = [2, 3, 16, 49, 251, 4096, 65537, 2_147_483_647];

#[test]
fn division_recovers_quotient_and_remainder() {
    let mut random = Random::new(1);
    for field in ORDERS.map(field) {
        for (degree, tail, quotient) in
            [(0, 0, 5), (3, 3, 40), (60, 60, 700), (600, 600, 650), (700, 700, 50), (256, 2, 900)]
        {
            let top = Poly::monomial(&field, random.nonzero_element(&field), degree);
            let d = top + random_poly(&field, tail, &mut random);
            let expected = (
                random_poly(&field, quotient, &mut random),
                random_poly(&field, degree, &mut random),
            );
            let f = &expected.0 * &d + &expected.1;
            assert_eq!(f.div_rem(&d).unwrap(), expected);
            assert_eq!(Modulus::new(&d).unwrap().div_rem(f.clone()), expected);
            assert_eq!(Modulus::with_block(&d, 0).unwrap().div_rem(f), expected);
        }
        assert_eq!(Poly::x(&field).rem(&Poly::zero(&field)), Err(PolyError::DivisionByZero));
    }
}

#[test]
fn half_gcd_follows_euclid() {
    let mut random = Random::new(2);
    for field in [2, 9, 65537].map(field) {
        for (a, b, common) in [(0, 0, 1), (0, 5, 3), (300, 0, 9), (700, 699, 1), (200, 2500, 400)] {
            let [a, b, common] = [a, b, common].map(|len| random_poly(&field, len, &mut random));
            let (a, b) = (a * &common, b * &common);
            for stop in [0, a.len() / 3, a.len() / 2, a.len().saturating_sub(1)] {
                let mut rows = with_cofactors(a.clone(), b.clone());
                euclid(&mut rows, stop);
                if a.len() > stop {
                    assert_eq!(a.partial_xgcd(&b, stop), rows[1].clone().into());
                }
            }
            let (d, u, v) = a.xgcd(&b);
            assert_eq!(u * &a + v * &b, d);
            assert_eq!(a.gcd(&b), d);
            assert!(d.is_zero() || (a.div_exact(&d).is_some() && b.div_exact(&d).is_some()));
            match a.inverse_mod(&b) {
                Some(inverse) => {
                    assert!((inverse * &a - Poly::one(&field)).div_exact(&b).is_some())
                }
                None => assert!(!d.is_one() || b.is_zero()),
            }
        }
    }
}

#[test]
fn series_and_substitution() {
    let mut random = Random::new(3);
    for field in ORDERS.map(field) {
        for len in [0, 1, 2, 7, 33, 600] {
            let f = random_poly(&field, len, &mut random);
            let a = random.element(&field);
            let linear = Poly::x(&field) + Poly::constant(&field, a);
            assert_eq!(f.taylor_shift(a), f.compose(&linear));
            assert_eq!(f.taylor_shift(a).coefficient(0), f.evaluate(a));
            let unit = f.shifted(1) + Poly::constant(&field, random.nonzero_element(&field));
            let inverse = unit.series_inverse(len).unwrap();
            assert_eq!(inverse.mul_truncated(&unit, len), Poly::one(&field).truncated(len));
            assert_eq!(f.shifted(1).series_inverse(len), None);
        }
    }
}

#[test]
fn factors_multiply_back_and_give_the_roots() {
    let mut random = Random::new(4);
    for field in ORDERS.map(field) {
        for round in 0..12 {
            let mut f = Poly::constant(&field, random.nonzero_element(&field));
            for _ in 0..round / 2 {
                let len = 1 + below(&mut random, 5);
                let factor =
                    random_poly(&field, len, &mut random) + Poly::x(&field).pow(len as u64);
                f *= factor.pow(1 + random.below(7));
            }
            let factors = f.factor();
            let product = factors.iter().fold(Poly::one(&field), |p, (g, e)| p * g.pow(*e as u64));
            assert_eq!(product, f.monic());
            assert!(factors.iter().all(|(g, _)| g.is_irreducible()));
            let linear = factors.iter().filter(|(g, _)| g.len() == 2);
            let mut roots: Vec<_> =
                linear.map(|(g, e)| (field.neg(g.coefficient(0)), *e)).collect();
            roots.sort_by_key(|&(root, _)| field.label(root));
            assert_eq!(f.roots(), roots);
        }
    }
}

#[test]
fn irreducibles_are_counted_by_the_necklace_formula() {
    for (order, degree, expected) in [(2u64, 8, 30), (3, 5, 48), (4, 4, 60)] {
        let field = field(order);
        let monic = |n: u64| {
            let digits: Vec<_> = (0..degree).map(|k| n / order.pow(k) % order).chain([1]).collect();
            Poly::from_labels(&field, &digits).unwrap()
        };
        assert_eq!((0..order.pow(degree)).filter(|&n| monic(n).is_irreducible()).count(), expected);
        let all = Poly::x(&field).pow(order.pow(degree)) - Poly::x(&field);
        let factors = all.factor();
        assert_eq!(factors.iter().filter(|(g, _)| g.len() > degree as usize).count(), expected);
    }
}

#[test]
#[should_panic(expected = "different fields")]
fn fields_do_not_mix() {
    let _ = Poly::x(&field(5)) * Poly::x(&field(7));
}
