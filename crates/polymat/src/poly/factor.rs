//! Roots and factorization: square-free parts, distinct degrees, then Cantor–Zassenhaus.

use agcodes_field::{Field, Random, Rows, RowsMut, sort_by};

use super::{Modulus, Poly, horner};

/// Roots are found by trying every element in fields up to this order.
const SEARCH_ORDER: u64 = 1024;
/// Up to this degree, multiplicities of roots are found by trial division.
const TRIAL_DIVISION_DEGREE: usize = 16;
/// The Frobenius map is not tabulated above this degree, since the table is quadratic.
const FROBENIUS_TABLE_DEGREE: usize = 4096;

impl<F: Field> Poly<F> {
    /// The roots in the field with their multiplicities, sorted by label.
    ///
    /// Constants have none, and none are listed for zero. Takes `O(M(n) log n log(nq))` on
    /// average over a field of order `q`.
    pub fn roots(&self) -> Vec<(F::Element, usize)> {
        let field = &self.field;
        let mut roots = Vec::new();
        match self.degree() {
            None | Some(0) => {}
            Some(1) => roots.push((self.linear_root(), 1)),
            Some(..=TRIAL_DIVISION_DEGREE) => {
                for root in self.distinct_roots() {
                    roots.push((root, self.multiplicity(root)));
                }
            }
            Some(_) => {
                for (part, multiplicity) in self.square_free_parts() {
                    for root in part.distinct_roots() {
                        roots.push((root, multiplicity));
                    }
                }
            }
        }
        collated(roots, |&a, &b| field.label(a).cmp(&field.label(b)))
    }

    /// The monic irreducible factors with their multiplicities, in increasing order.
    ///
    /// Their product is [`monic`](Self::monic). Constants have none, and none are listed for
    /// zero. Takes `O(n^3 + n M(n) log q)` on average over a field of order `q`.
    pub fn factor(&self) -> Vec<(Self, usize)> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.square_free_parts() {
            for (product, degree) in DistinctDegrees::new(&part) {
                for factor in product.split_equal_degrees(degree) {
                    factors.push((factor, multiplicity));
                }
            }
        }
        collated(factors, Self::cmp)
    }

    /// Whether the polynomial has positive degree and no proper factor.
    pub fn is_irreducible(&self) -> bool {
        self.len() > 1
            && DistinctDegrees::new(self).next().map(|(_, degree)| degree) == self.degree()
    }

    fn linear_root(&self) -> F::Element {
        let ratio = self.field.div(self.coefficients[0], self.coefficients[1]);
        self.field.neg(ratio.expect("the leading coefficient is nonzero"))
    }

    fn multiplicity(&self, root: F::Element) -> usize {
        let field = &self.field;
        let mut work = self.coefficients.clone();
        let divides = |&lowest: &usize| {
            for k in (lowest + 1..work.len()).rev() {
                work[k - 1] = field.add(work[k - 1], field.mul(root, work[k]));
            }
            field.is_zero(work[lowest])
        };
        (0..self.len()).take_while(divides).count()
    }

    fn distinct_roots(&self) -> Vec<F::Element> {
        let field = &self.field;
        if field.order() <= SEARCH_ORDER {
            let elements: Vec<_> = field.elements().collect();
            let values = horner(field, &self.coefficients, &elements);
            let pairs = elements.into_iter().zip(values);
            return pairs.filter(|&(_, value)| field.is_zero(value)).map(|(a, _)| a).collect();
        }
        let x = Self::x(field);
        let split = self.gcd(&(Frobenius::new(self).apply(&x) - x));
        split.split_equal_degrees(1).iter().map(Self::linear_root).collect()
    }

    fn quotient(&self, factor: &Self) -> Self {
        self.div_exact(factor).expect("a factor divides")
    }

    /// Monic square-free polynomials, not always coprime, whose powers multiply to `self.monic()`.
    fn square_free_parts(&self) -> Vec<(Self, usize)> {
        let field = &self.field;
        let p = field.characteristic();
        let mut parts = Vec::new();
        let (mut rest, mut scale) = (self.monic(), 1);
        while rest.len() > 1 {
            // Yun's algorithm finds the multiplicities modulo p, and leaves a p-th power.
            let derivative = rest.derivative();
            let common = rest.gcd(&derivative);
            let (mut radical, mut weighted) =
                (rest.quotient(&common), derivative.quotient(&common));
            rest = common;
            let mut multiplicity = 1;
            while radical.len() > 1 {
                weighted -= radical.derivative();
                let part = radical.gcd(&weighted);
                if part.len() > 1 {
                    (radical, weighted) = (radical.quotient(&part), weighted.quotient(&part));
                    rest = rest.quotient(&part.pow(multiplicity as u64 - 1));
                    parts.push((part, multiplicity * scale));
                }
                multiplicity += 1;
            }
            if rest.len() > 1 {
                let coefficients = rest.coefficients.iter().step_by(p as usize);
                rest =
                    self.sibling(coefficients.map(|&c| field.pow(c, field.order() / p)).collect());
                scale *= p as usize;
            }
        }
        parts
    }

    /// The factors of a monic product of distinct irreducibles of one degree.
    fn split_equal_degrees(self, degree: usize) -> Vec<Self> {
        let mut random = None;
        let (mut pending, mut factors) = (vec![self], Vec::new());
        while let Some(product) = pending.pop() {
            if product.len() <= degree + 1 {
                factors.extend((product.len() > 1).then_some(product));
                continue;
            }
            let random = random.get_or_insert_with(|| Random::new(0));
            let mut frobenius = Frobenius::new(&product);
            let factor = loop {
                let factor = product.gcd(&frobenius.splitter(degree, random));
                if (2..product.len()).contains(&factor.len()) {
                    break factor;
                }
            };
            pending.extend([product.quotient(&factor), factor]);
        }
        factors
    }
}

/// Sorts the items, and adds up the multiplicities of equal ones.
fn collated<T: Eq>(
    mut items: Vec<(T, usize)>,
    compare: impl Fn(&T, &T) -> std::cmp::Ordering,
) -> Vec<(T, usize)> {
    sort_by(&mut items, |a, b| compare(&a.0, &b.0));
    items.dedup_by(|later, earlier| {
        let same = later.0 == earlier.0;
        earlier.1 += if same { later.1 } else { 0 };
        same
    });
    items
}

/// The map `g -> g^q` modulo a polynomial, tabulated once it has been used often enough.
struct Frobenius<F: Field> {
    field: F,
    degree: usize,
    modulus: Modulus<F>,
    products_spent: usize,
    /// Row `i` is `x^(iq)`.
    table: Vec<F::Element>,
}

impl<F: Field> Frobenius<F> {
    fn new(modulus: &Poly<F>) -> Self {
        Self {
            field: modulus.field.clone(),
            degree: modulus.len() - 1,
            modulus: Modulus::new(modulus).expect("the modulus is nonzero"),
            products_spent: 0,
            table: Vec::new(),
        }
    }

    fn power(&self, g: &Poly<F>, exponent: u64) -> Poly<F> {
        g.power_with(exponent, Some(&self.modulus))
    }

    fn apply(&mut self, g: &Poly<F>) -> Poly<F> {
        let (field, n) = (&self.field, self.degree);
        if self.products_spent < n || n > FROBENIUS_TABLE_DEGREE {
            self.products_spent += field.order().ilog2() as usize;
            return self.power(g, field.order());
        }
        if self.table.is_empty() {
            let step = self.power(&Poly::x(field), field.order());
            let mut power = Poly::one(field);
            for i in 1..=n {
                self.table.extend_from_slice(&power.coefficients);
                self.table.resize(i * n, field.zero());
                power = self.modulus.rem(power * &step);
            }
        }
        let mut image = vec![field.zero(); n];
        field.add_matrix_product(
            RowsMut::new(&mut image, 1, n),
            Rows::new(&g.coefficients, 1, g.len()),
            Rows::new(&self.table[..g.len() * n], g.len(), n),
        );
        Poly::new(field, image)
    }

    /// A polynomial that each irreducible factor of this degree divides about half of the time.
    fn splitter(&mut self, degree: usize, random: &mut Random) -> Poly<F> {
        let field = self.field.clone();
        let start = Poly::new(&field, random.elements(&field, self.degree));
        // The trace is a random constant modulo each factor.
        let trace = (1..degree).fold(start.clone(), |sum, _| self.apply(&sum) + &start);
        if field.characteristic() == 2 {
            (1..field.degree()).fold(trace.clone(), |sum, _| self.power(&sum, 2) + &trace)
        } else {
            self.power(&trace, field.order() / 2) - Poly::one(&field)
        }
    }
}

/// Yields the product of the irreducible factors of each degree, with that degree. Only the first
/// item is meaningful unless the polynomial is square-free.
struct DistinctDegrees<F: Field> {
    rest: Poly<F>,
    frobenius: Frobenius<F>,
    /// `x^(q^degree)`.
    power: Poly<F>,
    degree: usize,
}

impl<F: Field> DistinctDegrees<F> {
    fn new(f: &Poly<F>) -> Self {
        Self { rest: f.monic(), frobenius: Frobenius::new(f), power: Poly::x(&f.field), degree: 0 }
    }
}

impl<F: Field> Iterator for DistinctDegrees<F> {
    type Item = (Poly<F>, usize);

    fn next(&mut self) -> Option<Self::Item> {
        let x = Poly::x(&self.rest.field);
        while 2 * (self.degree + 1) < self.rest.len() {
            self.degree += 1;
            self.power = self.frobenius.apply(&self.power);
            let product = self.rest.gcd(&(&self.power - &x));
            if product.len() > 1 {
                self.rest = self.rest.quotient(&product);
                return Some((product, self.degree));
            }
        }
        let last = std::mem::replace(&mut self.rest, Poly::one(&x.field));
        let degree = last.len() - 1;
        (degree > 0).then_some((last, degree))
    }
}
