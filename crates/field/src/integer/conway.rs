//! Conway polynomials, the default moduli.
//!
//! Write a monic polynomial of degree m over GF(p) as x^m − c₁x^(m−1) + c₂x^(m−2) − …. The Conway
//! polynomial has the lexicographically least (c₁, c₂, …) among the primitive polynomials whose
//! root's norm to each proper subfield is a root of that subfield's Conway polynomial.

use crate::integer;
use crate::integer::quotient::Quotient;

/// Every order below 2^63 of composite degree, but for degree 4 over large primes. The file's head
/// gives its format and its source.
const TABLE: &str = include_str!("conway.txt");

/// The Conway polynomial of GF(p^m), low degree first, for p^m below 2^63.
pub(crate) fn conway_polynomial(p: u64, degree: u32) -> Vec<u64> {
    tabulated(p, degree).unwrap_or_else(|| search(p, degree))
}

fn tabulated(p: u64, degree: u32) -> Option<Vec<u64>> {
    let (degree_key, prime_key) = (format!("{degree} "), format!("{p}:"));
    let line = TABLE.lines().find_map(|line| line.strip_prefix(&degree_key))?;
    let label = line.split(' ').find_map(|entry| entry.strip_prefix(&prime_key))?.parse().ok()?;
    Some(integer::digits(label, p).take(degree as usize).chain([1]).collect())
}

/// Follows the definition. That takes a few steps in prime degree, and a few times p in degree 4.
fn search(p: u64, degree: u32) -> Vec<u64> {
    let signed = |c: u64, codegree: u32| if codegree % 2 == 1 { (p - c) % p } else { c };
    // The norm to the prime field fixes the constant term.
    let constant = signed(integer::least_primitive_root(p), degree);
    if degree == 1 {
        return vec![constant, 1];
    }
    let size = p.pow(degree) - 1;
    let factors = integer::factor(size);
    let subfields: Vec<_> = (integer::factor(degree.into()).iter())
        .map(|&(prime, _)| degree / prime as u32)
        .filter(|&d| d > 1)
        .map(|d| (size / (p.pow(d) - 1), conway_polynomial(p, d)))
        .collect();
    let candidate = |index| {
        let middle = integer::digits(index, p).zip((1..degree).rev()).map(|(c, k)| signed(c, k));
        Quotient::new(p, [constant].into_iter().chain(middle).chain([1]).collect())
    };
    let is_conway = |ring: &Quotient| {
        subfields.iter().all(|(norm, modulus)| ring.evaluate(modulus, ring.pow(p, *norm)) == 0)
            && ring.is_primitive(p, &factors)
    };
    let ring = (0..p.pow(degree - 1)).map(candidate).find(is_conway);
    ring.expect("Conway polynomials exist").modulus().to_vec()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_long_search_is_tabulated() {
        let is_prime = |n| integer::prime_power(n) == Some((n, 1));
        for degree in (6..63).filter(|&degree| !is_prime(u64::from(degree))) {
            let fits = |p: &u64| p.checked_pow(degree).is_some_and(|q| q <= crate::MAX_ORDER);
            for p in (2..).take_while(fits).filter(|&p| is_prime(p)) {
                let ring = Quotient::new(p, tabulated(p, degree).expect("an entry"));
                let norm = ring.pow(p, (ring.order() - 1) / (p - 1));
                assert_eq!(norm, integer::least_primitive_root(p), "{p}^{degree}");
            }
        }
    }

    #[test]
    fn the_table_agrees_with_the_definition() {
        for (p, degrees) in [(2, 2..=20), (3, 2..=12), (5, 2..=8), (7, 2..=7), (31, 2..=4)] {
            for degree in degrees {
                assert_eq!(conway_polynomial(p, degree), search(p, degree), "{p}^{degree}");
            }
        }
    }
}
