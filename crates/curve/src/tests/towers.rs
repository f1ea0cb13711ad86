//! Curves with several equations.

use agcodes_field::{Embedding, Field, Field8, Field16, Random};
use agcodes_polymat::Poly;

use super::notation::assert_reads_back;
use super::refusals::assert_refused;
use super::{check, curve};
use crate::algebra::matrix;
use crate::{Curve, Equation};

fn generators<F: Field>(curve: &Curve<F>) -> Vec<usize> {
    curve.weierstrass_semigroup(&curve.infinity().unwrap()).unwrap().generators()
}

#[test]
fn families_are_their_typed_equations_and_have_the_known_invariants() {
    let field = |order| Field8::new(order).unwrap();
    for (named, typed, genus, count, semigroup) in [
        (Curve::norm_trace(&field(8), 3), "y^4 + y^2 + y = x^7", 9, 33, &[4, 7][..]),
        (Curve::suzuki(&field(8)), "y^8 + y = x^2*(x^8 + x)", 14, 65, &[8, 10, 12, 13]),
        (Curve::suzuki(&field(32)), "y^32 + y = x^4*(x^32 + x)", 124, 1025, &[32, 36, 40, 41]),
        (Curve::ree(&field(3)), "y^3 - y = x*(x^3 - x); z^3 - z = x^2*(x^3 - x)", 15, 28, &[]),
        (Curve::gk(&field(64)), "[y^3 = x^2 + x, z^3 = y^4 + y]", 10, 225, &[6, 8, 9]),
    ] {
        let named = named.unwrap();
        let typed = curve(named.field().order(), typed);
        assert_eq!((&named, genus), (&typed, typed.genus()));
        assert_eq!((named.genus(), named.count_rational_places()), (genus, Ok(count)), "{named}");
        assert_eq!(named.rational_places().unwrap().len() as u64, count);
        let found = named.weierstrass_semigroup(&named.infinity().unwrap()).unwrap();
        assert_eq!(found.genus(), genus);
        assert!(semigroup.is_empty() || found.generators() == semigroup, "{named}: {found}");
    }
    let gk = Curve::gk(&Field16::new(729).unwrap()).unwrap();
    assert_eq!((gk.genus(), gk.count_rational_places()), (99, Ok(6076)));
    assert_eq!(generators(&gk), [21, 27, 28]);
}

#[test]
fn the_large_ree_curve_has_its_genus_and_places() {
    let ree = Curve::ree(&Field8::new(27).unwrap()).unwrap();
    assert_eq!((ree.genus(), ree.count_rational_places()), (3627, Ok(19684)));
    let embedding = Embedding::new(ree.field(), &Field16::new(729).unwrap()).unwrap();
    // The Ree curve has no place of degree two.
    assert_eq!(ree.extend_constants(&embedding).unwrap().count_rational_places(), Ok(19684));
    assert_refused(
        ree.reduced_basis(&ree.parse_divisor("inf").unwrap()),
        "to 729; the limit is 256",
    );
}

#[test]
fn the_tower_has_the_genus_of_garcia_and_stichtenoth() {
    for (q, top) in [(2usize, 6), (3, 4), (4, 3), (5, 2)] {
        for level in 1..=top {
            let tower = Curve::tower(&Field8::new((q * q) as u64).unwrap(), level).unwrap();
            let genus = (q.pow(level.div_ceil(2)) - 1) * (q.pow(level / 2) - 1);
            let split = (q * q - q) * q.pow(level - 1);
            assert_eq!(
                (tower.genus(), tower.tower_places().unwrap().len()),
                (genus, split),
                "{tower}"
            );
            // The semigroup's conductor is q^L - q^ceil(L/2) (Pellikaan, Stichtenoth and Torres).
            let semigroup = tower.weierstrass_semigroup(&tower.infinity().unwrap()).unwrap();
            let conductor = q.pow(level) - q.pow(level.div_ceil(2));
            assert_eq!((semigroup.genus(), semigroup.conductor()), (genus, conductor), "{tower}");
        }
    }
}

#[test]
fn wild_and_tame_towers_obey_the_laws() {
    let mut random = Random::new(3);
    for (order, equations, genus) in [
        (4, "y^2 + y = x^2/(x + 1), z^2 + z = y^2/(y + 1), w^2 + w = z^2/(z + 1)", 9),
        (3, "y^3 - y = x*(x^3 - x), z^3 - z = x^2*(x^3 - x)", 15),
        (4, "y^3 = x^2 + x, z^3 = y^4 + y", 10),
        // Garcia and Stichtenoth's first tower, and that of Bezerra and Garcia.
        (4, "z2^2 + z2 = x1^3, z3^2 + z3 = (z2/x1)^3", 5),
        (4, "(y - 1)/y^2 = (x^2 - 1)/x, (z - 1)/z^2 = (y^2 - 1)/y", 3),
        // A fibre product of curves of genus 1, 1 and 2, and a level of degree one.
        (7, "y^2 = x^3 + 1, z^2 = x^3 + x", 4),
        (5, "y^2 = x^3 + 1, z = y/x, w^2 = z", 4),
    ] {
        let curve = curve(order, equations);
        assert_eq!(curve.genus(), genus, "{curve}");
        check(&curve, 1);
        assert_reads_back(&curve, &mut random);
    }
}

/// A sparse polynomial in `lower` and `new`, of the given degree in `new`.
fn random_relation(
    field: &Field8,
    random: &mut Random,
    lower: &[&str],
    new: &str,
    top: u64,
) -> String {
    let mut terms = Vec::new();
    for j in [top, 1, 0, 0, random.below(top)] {
        let mut term = format!("a^{}*{new}^{j}", random.below(field.order()));
        for name in lower {
            let exponent = if j == top { random.below(5) / 4 } else { random.below(3) };
            term += &format!("*{name}^{exponent}");
        }
        terms.push(term);
    }
    terms.join(" + ")
}

/// The plane curve of `x` and the last variable, if those generate the function field.
fn plane_model(curve: &Curve<Field8>) -> Option<Curve<Field8>> {
    let (field, n, last) = (curve.field(), curve.degree(), curve.variables().pop()?);
    let powers: Vec<_> = (0..=n).map(|k| last.pow(k as u64)).collect();
    let rows = matrix(field, powers.iter().map(|power| power.coordinates().to_vec()).collect());
    let kernel = rows.kernel_basis(&agcodes_polymat::TermOrder::unshifted(n + 1)).unwrap();
    if kernel.rank() > 1 {
        return None;
    }
    let relation: Vec<_> = kernel
        .matrix()
        .row(0)
        .iter()
        .zip(&powers)
        .map(|(c, power)| c * power.denominator())
        .collect();
    let content = relation.iter().fold(Poly::zero(field), |common, c| common.gcd(c));
    let relation = relation.iter().map(|c| c.div_exact(&content).unwrap()).collect();
    Some(Curve::plane(Equation::new(relation).unwrap()).unwrap())
}

#[test]
fn random_triangular_sets_obey_the_laws_and_agree_with_a_plane_model() {
    let (mut random, mut compared) = (Random::new(7), 0);
    for order in [2, 3, 4, 5, 9] {
        let (field, mut count) = (Field8::new(order).unwrap(), 0);
        while count < 8 {
            let (names, mut equations) = (["x", "y", "z", "w"], Vec::new());
            let levels = if count < 6 { 2 } else { 3 };
            for i in 1..=levels {
                let top = if levels == 2 { 2 + random.below(2) } else { 2 };
                equations.push(random_relation(&field, &mut random, &names[..i], names[i], top));
            }
            let Ok(curve) = Curve::from_equations(&field, &equations) else { continue };
            count += 1;
            check(&curve, count);
            assert_reads_back(&curve, &mut random);
            let Some(plane) = plane_model(&curve) else { continue };
            compared += 1;
            let counts = |curve: &Curve<Field8>| {
                let large = Field8::new(order * order).unwrap();
                let extended = curve.extend_constants(&Embedding::new(&field, &large).unwrap());
                [curve.count_rational_places(), extended.unwrap().count_rational_places()]
            };
            assert_eq!((plane.genus(), counts(&plane)), (curve.genus(), counts(&curve)), "{curve}");
            let degrees = |curve: &Curve<Field8>| {
                let mut degrees = curve.integral_basis().degrees();
                degrees.sort_unstable();
                degrees
            };
            assert_eq!(degrees(&plane), degrees(&curve), "{curve}");
        }
    }
    assert!(compared >= 30, "only {compared} curves had a plane model");
}

#[test]
fn the_equation_to_blame_is_named() {
    for (order, equations, cause) in [
        (5, "y^2 = x + z, z^2 = x", "`y^2 = x + z` brings the variables x, y and z"),
        (5, "y^2 = x, z^2 = u + y", "`z^2 = u + y` brings the variables u and z"),
        (5, "y^2 = x, y^3 = x + 1", "`y^3 = x + 1` brings no new variable"),
        (5, "x^2 = 1, y^2 = x", "`x^2 = 1` brings only the variable x"),
        (5, "y^2 = x, z^5 = y + 1", "`z^5 = y + 1` is inseparable in z"),
        (2, "y^2 = x, z^3 = y", "`y^2 = x` is inseparable in y"),
        (2, "y^3 = x, z^2 + (y^3 + x)*z = y", "is inseparable in z"),
        (5, "y^2 = x, z - z = y", "does not depend on z"),
        (5, "y^2 = x, (y^2 - x)*z^2 + z = 1", "leading coefficient in z that is zero"),
        (5, "y^2 = x^3 + 1, z^2 = x^3 + 1", "`z^2 = x^3 + 1` is reducible"),
        (5, "y^2 = x^2, z^2 = y", "`y^2 = x^2` is reducible"),
        (5, "y^2 = x, z^2 = 2*x, w^2 = z", "`z^2 = 2*x` is not absolutely irreducible"),
        (5, "y^2 = x, (z - y)^2", "is not squarefree"),
        (5, "y^2 = x, z^2 = y +", "`z^2 = y +` cannot be read at column 10"),
        (7, "y^30 = x + 1, z^30 = y", "`z^30 = y` brings the degree over F(x) to 900"),
        (7, "y^20 = x + 1, z^20 = y", "`z^20 = y` brings the degree over F(x) to 400"),
        (7, "y^10 = x^501 + 1, z^10 = y", "the size of the integral model"),
    ] {
        assert_refused(Curve::from_equation(&Field8::new(order).unwrap(), equations), cause);
    }
    assert_refused(Curve::gk(&Field8::new(16).unwrap()), "has order 16");
    assert_refused(Curve::ree(&Field8::new(9).unwrap()), "has order 9");
    assert_refused(Curve::tower(&Field8::new(4).unwrap(), 0), "the level is 0");
    assert_refused(Curve::tower(&Field8::new(4).unwrap(), u32::MAX), "the limit is 12");
}
