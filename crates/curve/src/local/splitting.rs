//! Roots of a polynomial over a residue field, each in the extension that it generates.

use agcodes_field::{Field, Matrix, Random, Rows, RowsMut};
use agcodes_polymat::Poly;

use crate::local::residue::{Flat, ResidueField};
use crate::support::{degree, prime_factors};

/// A root of one irreducible factor.
pub(crate) struct Root<F: Field> {
    pub(crate) residue: ResidueField<F>,
    pub(crate) value: Flat<F>,
    /// The images of the old field's basis, if the field has grown.
    embedding: Option<Flat<F>>,
}

impl<F: Field> Root<F> {
    /// A root that needs no extension.
    pub(crate) fn within(residue: &ResidueField<F>, value: Flat<F>) -> Self {
        Self { residue: residue.clone(), value, embedding: None }
    }

    /// The root `value` in the field of `modulus`, into which `small` maps by `z ↦ image`.
    fn extending(
        small: &ResidueField<F>,
        modulus: Poly<F>,
        image: &Poly<F>,
        value: &Poly<F>,
    ) -> Self {
        let residue = ResidueField::new(modulus);
        let image = residue.element(image);
        let powers = std::iter::successors(Some(residue.monomial(0, 1)), |a| {
            Some(residue.multiply(a, &image, 1))
        });
        let embedding = Some(powers.take(small.degree()).flatten().collect());
        Self { value: residue.element(value), residue, embedding }
    }

    /// Coefficients over the old field, seen in the field of the root.
    pub(crate) fn embed(&self, old: &[F::Element]) -> Flat<F> {
        let Some(embedding) = &self.embedding else { return old.to_vec() };
        let (small, large) = (self.residue.terms(embedding), self.residue.degree());
        let count = old.len() / small;
        let mut new = self.residue.zeros(count);
        let (old, embedding) = (Rows::new(old, count, small), Rows::new(embedding, small, large));
        self.residue.field().add_matrix_product(
            RowsMut::new(&mut new, count, large),
            old,
            embedding,
        );
        new
    }

    /// The polynomial `old(t + root)`.
    pub(crate) fn centre(&self, old: &[F::Element]) -> Flat<F> {
        self.residue.taylor_shift(&self.embed(old), &self.value)
    }
}

/// One root for each distinct irreducible factor of a nonzero polynomial, in a fixed order.
pub(crate) fn roots<F: Field>(residue: &ResidueField<F>, poly: &[F::Element]) -> Vec<Root<F>> {
    let field = residue.field();
    if residue.degree() > 1 {
        let mut found = Vec::new();
        split(residue, monic(residue, poly), &mut Random::new(0), &mut found);
        return found;
    }
    let root = |prime: Poly<F>| match degree(&prime) {
        1 => Root::within(residue, vec![field.neg(prime.coefficient(0))]),
        _ => Root::extending(residue, prime, &Poly::one(field), &Poly::x(field)),
    };
    prime_factors(&Poly::new(field, poly.to_vec())).into_iter().map(root).collect()
}

/// Splits `A = k[w] / (poly)` by the minimal polynomial over `F` of a random element. If that
/// element generates `A`, the primes of its minimal polynomial present the fields of `A`.
fn split<F: Field>(
    k: &ResidueField<F>,
    poly: Flat<F>,
    random: &mut Random,
    found: &mut Vec<Root<F>>,
) {
    let (field, d, width) = (k.field(), k.degree(), k.terms(&poly) - 1);
    if width <= 1 {
        let value = poly[..d].iter().map(|&c| field.neg(c)).collect();
        found.extend((width == 1).then(|| Root::within(k, value)));
        return;
    }
    let n = width * d;
    let element = random.elements(field, n);
    let mut powers = vec![k.monomial(0, width)];
    for i in 0..n {
        powers.push(remainder(k, k.multiply(&powers[i], &element, 2 * width - 1), &poly));
    }
    // The last two columns are z and w.
    let mut system = Matrix::from_fn(field, n, n + 3, |i, j| match j.checked_sub(n + 1) {
        None => powers[j][i],
        Some(extra) => field.integer(i64::from(i == [1, d][extra])),
    });
    let rank = system.echelonize().into_iter().take_while(|&column| column <= n).count();
    let solution = |column| Poly::new(field, (0..rank).map(|i| system[(i, column)]).collect());
    for prime in prime_factors(&(Poly::monomial(field, field.one(), rank) - solution(rank))) {
        if rank == n && degree(&prime) > d {
            found.push(Root::extending(k, prime, &solution(n + 1), &solution(n + 2)));
        } else {
            let mut value = k.zeros(width);
            prime
                .coefficients()
                .iter()
                .zip(&powers)
                .for_each(|(&c, p)| field.add_scaled(&mut value, c, p));
            split(k, gcd(k, poly.clone(), value), random, found);
        }
    }
}

fn monic<F: Field>(k: &ResidueField<F>, poly: &[F::Element]) -> Flat<F> {
    let poly = k.trimmed(poly);
    k.multiply(poly, &k.inverse(&poly[poly.len() - k.degree()..], 1), k.terms(poly))
}

fn remainder<F: Field>(k: &ResidueField<F>, mut poly: Flat<F>, monic: &[F::Element]) -> Flat<F> {
    let lower = &monic[..monic.len() - k.degree()];
    while poly.len() > lower.len() {
        let top = poly.split_off(poly.len() - k.degree());
        let start = poly.len() - lower.len();
        k.field().sub_assign(&mut poly[start..], &k.multiply(lower, &top, k.terms(lower)));
    }
    poly
}

/// The monic gcd of a monic `a` and any `b`.
fn gcd<F: Field>(k: &ResidueField<F>, mut a: Flat<F>, mut b: Flat<F>) -> Flat<F> {
    while k.order(&b).is_some() {
        let divisor = monic(k, &b);
        b = remainder(k, a, &divisor);
        a = divisor;
    }
    a
}
