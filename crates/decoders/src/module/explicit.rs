//! Bases in closed form, from a function R that takes the values of the word.

use std::sync::Arc;

use agcodes_codes::Code;
use agcodes_curve::{Divisor, Function};
use agcodes_field::Field;
use agcodes_polymat::{Poly, PolyMatrix};

use super::factor::difference;
use super::pattern::Pattern;
use super::{Conditions, binomial};
use crate::DecoderError;

/// For each block, a basis over F\[x\] of its functions that vanish to that block's order at every
/// finite position that is not erased.
pub(super) struct Ideals<F: Field> {
    orders: Vec<usize>,
    generators: Vec<Vec<Function<F>>>,
}

pub(super) fn basis<F: Field>(
    conditions: &Conditions<F>,
    pattern: &Pattern,
) -> Result<PolyMatrix<F>, DecoderError> {
    let (field, size) = (conditions.family().code.field(), conditions.blocks.weights.len());
    let mut builder = Builder { conditions, matrix: PolyMatrix::zero(field, size, size) };
    match pattern {
        Pattern::Zeros { multiplicity } => builder.zeros(*multiplicity)?,
        Pattern::Powers { multiplicity, exponents } => builder.powers(*multiplicity, exponents)?,
    }
    Ok(builder.matrix)
}

struct Builder<'a, F: Field> {
    conditions: &'a Conditions<F>,
    matrix: PolyMatrix<F>,
}

impl<F: Field> Builder<'_, F> {
    /// The rows are γ·z^(t−j)·(z − R)^j for j = min(t, s), where γ runs through the functions of
    /// block t that vanish to order s − j. This is Proposition 18 of Nielsen and Beelen.
    fn zeros(&mut self, s: usize) -> Result<(), DecoderError> {
        let (field, blocks) = (self.conditions.family().code.field(), self.blocks());
        let ideals = self.ideals((0..blocks).map(|t| s.saturating_sub(t)).collect())?;
        let mut powers = vec![-&self.interpolant(&[1])?];
        for j in 1..s.min(blocks - 1) {
            powers.push(&powers[j - 1] * &powers[0]);
        }
        for (t, generators) in ideals.generators.iter().enumerate() {
            self.write(t, t, generators, None, field.one());
            for e in 1..=t.min(s) {
                self.write(
                    t,
                    t - e,
                    generators,
                    Some(&powers[e - 1]),
                    binomial(field, t.min(s), e),
                );
            }
        }
        Ok(())
    }

    /// The rows of block b have C(t, b)·γ·R^(t−b) in block t, where γ runs through the functions of
    /// block b that vanish to order min(|b|, s). From |b| = s on, γ alone will do. With s = 1 this is
    /// the matrix (10) of Nielsen and Beelen.
    fn powers(&mut self, s: usize, exponents: &[Vec<usize>]) -> Result<(), DecoderError> {
        let field = self.conditions.family().code.field();
        let orders = exponents.iter().map(|b| s.min(b.iter().sum())).collect();
        let ideals = self.ideals(orders)?;
        // Where γ lacks only one order, any function with the values of R^e serves for it.
        let mut interpolants: Vec<Option<Function<F>>> = vec![None; exponents.len()];
        let products = if s > 1 { self.products(exponents)? } else { Vec::new() };
        for (b, generators) in ideals.generators.iter().enumerate() {
            self.write(b, b, generators, None, field.one());
            for t in (b + 1..exponents.len()).filter(|_| ideals.orders[b] < s) {
                let Some(e) = difference(&exponents[t], &exponents[b]) else { continue };
                let index = exponents.iter().position(|own| *own == e).expect("all below t occur");
                let power = if ideals.orders[b] + 1 < s {
                    &products[index - 1]
                } else {
                    if interpolants[index].is_none() {
                        interpolants[index] = Some(self.interpolant(&e)?);
                    }
                    interpolants[index].as_ref().expect("it was just made")
                };
                let mut c = field.one();
                for (&t, &b) in exponents[t].iter().zip(&exponents[b]) {
                    c = field.mul(c, binomial(field, t, b));
                }
                self.write(b, t, generators, Some(power), c);
            }
        }
        self.shorten()
    }

    /// The products R^e for the exponents from the second on.
    fn products(&self, exponents: &[Vec<usize>]) -> Result<Vec<Function<F>>, DecoderError> {
        let mut products: Vec<Function<F>> = Vec::new();
        for e in &exponents[1..] {
            let mut unit = vec![0; e.len()];
            unit[e.iter().position(|&k| k > 0).expect("only block 0 has no power")] = 1;
            let rest = difference(e, &unit).expect("that entry is positive");
            let index = |e: &[usize]| exponents.iter().position(|own| own == e).unwrap_or(0);
            products.push(match index(&rest) {
                0 => self.interpolant(&unit)?,
                lower => &products[lower - 1] * &products[index(&unit) - 1],
            });
        }
        Ok(products)
    }

    /// Reduces the entries above each row that is a lone modulus.
    fn shorten(&mut self) -> Result<(), DecoderError> {
        let matrix = &mut self.matrix;
        for j in 0..matrix.row_count() {
            if matrix.row(j).iter().enumerate().all(|(k, entry)| entry.is_zero() == (k != j)) {
                for i in 0..j {
                    if matrix[(i, j)].degree() >= matrix[(j, j)].degree() {
                        matrix[(i, j)] = matrix[(i, j)].rem(&matrix[(j, j)])?;
                    }
                }
            }
        }
        Ok(())
    }

    fn blocks(&self) -> usize {
        self.conditions.blocks.bases.len()
    }

    /// Writes c·γ·`factor` for each generator γ into the rows of one block and the columns of another.
    fn write(
        &mut self,
        rows: usize,
        columns: usize,
        generators: &[Function<F>],
        factor: Option<&Function<F>>,
        c: F::Element,
    ) {
        let (field, width) = (self.conditions.family().code.field(), generators.len());
        let basis = &self.conditions.blocks.bases[columns];
        for (i, generator) in generators.iter().enumerate().filter(|_| !field.is_zero(c)) {
            let product = factor.map(|factor| generator * factor);
            let coordinates = basis.coordinates(product.as_ref().unwrap_or(generator));
            let coordinates = coordinates.expect("the block's divisor bounds the poles");
            for (j, f) in coordinates.into_iter().enumerate() {
                self.matrix[(rows * width + i, columns * width + j)] =
                    if c == field.one() { f } else { f.scaled(c) };
            }
        }
    }

    /// A function with no finite poles beyond |e|·G that has the values of the word's power `e`.
    fn interpolant(&self, e: &[usize]) -> Result<Function<F>, DecoderError> {
        let (family, code) = (self.conditions.family(), &self.conditions.family().code);
        let mut values = vec![code.field().one(); code.length()];
        for (row, &exponent) in self.conditions.values().chunks_exact(code.length()).zip(e) {
            for _ in 0..exponent {
                code.field().mul_assign(&mut values, row);
            }
        }
        let evaluator = match e.iter().sum() {
            1 => code.evaluator(),
            total => {
                let build =
                    || Ok(code.evaluator().with_divisor(&(code.divisor() * total as i64))?);
                family.evaluators[total].get_or_init(build).as_ref().map_err(Clone::clone)?
            }
        };
        Ok(evaluator.basis().function(&evaluator.interpolate(&values)))
    }

    fn ideals(&self, orders: Vec<usize>) -> Result<Arc<Ideals<F>>, DecoderError> {
        let (blocks, erasures) = (&self.conditions.blocks, self.conditions.symbols.word.erasures());
        let kept = blocks.ideals.get().filter(|kept| erasures.is_empty() && kept.orders == orders);
        if let Some(ideals) = kept {
            return Ok(Arc::clone(ideals));
        }
        let (whole, stray) = self.support();
        let (curve, mut generators) = (self.conditions.family().code.curve(), Vec::new());
        for (basis, &order) in blocks.bases.iter().zip(&orders) {
            let smaller = (order > 0 && !stray.is_zero())
                .then(|| curve.reduced_basis(&(basis.divisor() - &(&stray * order as i64))))
                .transpose()?;
            let (functions, factor) =
                (smaller.as_ref().unwrap_or(basis).functions(), whole.pow(order as u64));
            generators.push(functions.iter().map(|b| b.times(&factor)).collect());
        }
        let ideals = Arc::new(Ideals { orders, generators });
        if erasures.is_empty() {
            blocks.ideals.get_or_init(|| Arc::clone(&ideals));
        }
        Ok(ideals)
    }

    /// The finite positions that are not erased: the polynomial in x that vanishes on the fibres that
    /// are all there, and the divisor of the others.
    fn support(&self) -> (Poly<F>, Divisor<F>) {
        let (family, erasures) =
            (self.conditions.family(), self.conditions.symbols.word.erasures());
        let (places, mut roots, mut stray) = (family.code.places(), Vec::new(), Vec::new());
        for (x, fibre) in family.code.evaluator().fibres() {
            let before = stray.len();
            for &position in fibre.iter().filter(|p| erasures.binary_search(p).is_err()) {
                stray.push(position);
            }
            if stray.len() - before == family.grading.width {
                stray.truncate(before);
                roots.push(x);
            }
        }
        let stray = stray.into_iter().map(|position| (places[position].clone(), 1));
        (Poly::from_roots(family.code.field(), &roots), stray.collect())
    }
}
