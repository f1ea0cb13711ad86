//! Evaluation and interpolation at arbitrary points in `O(M(n) log n)`.

use std::sync::OnceLock;

use agcodes_field::Field;

use crate::poly::horner;
use crate::product::add_product_window;
use crate::{Poly, add_product};

/// Up to this many points, quadratic vector code beats further splitting.
const LEAF_POINTS: usize = 64;

/// The product of `x - a` over some points, and the same for their two halves.
#[derive(Debug, Clone)]
struct Node<F: Field> {
    product: Poly<F>,
    halves: Option<Box<[Node<F>; 2]>>,
}

impl<F: Field> Node<F> {
    fn new(field: &F, points: &[F::Element]) -> Self {
        if points.len() <= LEAF_POINTS {
            return Self { product: Poly::from_roots(field, points), halves: None };
        }
        let (left, right) = points.split_at(points.len() / 2);
        let halves = [Self::new(field, left), Self::new(field, right)];
        Self { product: &halves[0].product * &halves[1].product, halves: Some(Box::new(halves)) }
    }

    /// The polynomial part of the product with `series / x^n`, where `n` is the number of points.
    fn numerator(&self, series: &[F::Element]) -> Vec<F::Element> {
        let field = self.product.field();
        let mut numerator = vec![field.zero(); series.len()];
        add_product_window(
            field,
            &mut numerator,
            series.len(),
            series,
            self.product.coefficients(),
        );
        numerator
    }

    /// Appends the values of `f`, given the terms `x^-n .. x^-1` of `f / product` at infinity.
    fn evaluate(&self, series: &[F::Element], points: &[F::Element], values: &mut Vec<F::Element>) {
        let field = self.product.field();
        let Some([left, right]) = self.halves.as_deref() else {
            return values.extend(horner(field, &self.numerator(series), points));
        };
        let (low, high) = points.split_at(points.len() / 2);
        for (half, other, points) in [(left, right, low), (right, left, high)] {
            let mut part = vec![field.zero(); points.len()];
            let factor = other.product.coefficients();
            add_product_window(field, &mut part, factor.len() - 1, series, factor);
            half.evaluate(&part, points, values);
        }
    }

    /// The sum of `weight * product / (x - point)`.
    fn combine(&self, weights: &[F::Element], points: &[F::Element]) -> Vec<F::Element> {
        let field = self.product.field();
        let mut sum = vec![field.zero(); points.len()];
        let Some([left, right]) = self.halves.as_deref() else {
            let mut powers = vec![field.one(); points.len()];
            for power_sum in sum.iter_mut().rev() {
                *power_sum = field.dot(weights, &powers);
                field.mul_assign(&mut powers, points);
            }
            return self.numerator(&sum);
        };
        let middle = points.len() / 2;
        for (half, other, range) in [(left, right, 0..middle), (right, left, middle..points.len())]
        {
            let part = half.combine(&weights[range.clone()], &points[range]);
            add_product(field, &mut sum, &part, other.product.coefficients());
        }
        sum
    }
}

/// The products of `x - a` over halves, quarters and so on of a list of points.
#[derive(Debug, Clone)]
pub(crate) struct SubproductTree<F: Field> {
    points: Vec<F::Element>,
    top: Node<F>,
    /// The inverse of the reversed root, to as many terms as there are points.
    root_inverse: OnceLock<Poly<F>>,
    /// The inverses of the values of the root's derivative.
    lagrange_weights: OnceLock<Vec<F::Element>>,
}

impl<F: Field> SubproductTree<F> {
    pub(crate) fn new(field: &F, points: &[F::Element]) -> Self {
        Self {
            points: points.to_vec(),
            top: Node::new(field, points),
            root_inverse: OnceLock::new(),
            lagrange_weights: OnceLock::new(),
        }
    }

    /// The product of `x - a` over all the points.
    pub(crate) fn root(&self) -> &Poly<F> {
        &self.top.product
    }

    /// The values at the points.
    pub(crate) fn evaluate(&self, f: &Poly<F>) -> Vec<F::Element> {
        let (field, n) = (self.root().field(), self.points.len());
        if f.len() <= 2 * LEAF_POINTS {
            return horner(field, f.coefficients(), &self.points);
        }
        let remainder = f.rem(self.root()).expect("the root is monic");
        let mut series = self.expand(&remainder, n);
        series.reverse();
        let mut values = Vec::with_capacity(n);
        self.top.evaluate(&series, &self.points, &mut values);
        values
    }

    /// The polynomial of degree below the number of points that takes these values.
    ///
    /// Panics unless the points are distinct and there is one value for each.
    pub(crate) fn interpolate(&self, values: &[F::Element]) -> Poly<F> {
        let field = self.root().field();
        let mut weights = values.to_vec();
        field.mul_assign(&mut weights, self.lagrange_weights());
        Poly::new(field, self.top.combine(&weights, &self.points))
    }

    /// The sums of `value * point^k` for `k < count`: the transpose of evaluation.
    pub(crate) fn power_sums(&self, values: &[F::Element], count: usize) -> Vec<F::Element> {
        assert_eq!(values.len(), self.points.len(), "one value is needed for each point");
        self.expand(&Poly::new(self.root().field(), self.top.combine(values, &self.points)), count)
    }

    fn lagrange_weights(&self) -> &[F::Element] {
        self.lagrange_weights.get_or_init(|| {
            let invert = |value| self.root().field().inv(value).expect("the points are distinct");
            self.evaluate(&self.root().derivative()).into_iter().map(invert).collect()
        })
    }

    /// The terms `x^-1 .. x^-count` of the proper fraction `numerator / root` at infinity.
    fn expand(&self, numerator: &Poly<F>, count: usize) -> Vec<F::Element> {
        let (field, n) = (self.root().field(), self.points.len());
        let invert = |len| self.root().reversed(n + 1).series_inverse(len).expect("it is monic");
        let inverse =
            if count > n { &invert(count) } else { self.root_inverse.get_or_init(|| invert(n)) };
        let mut series = vec![field.zero(); count];
        add_product(
            field,
            &mut series,
            numerator.reversed(n).coefficients(),
            inverse.coefficients(),
        );
        series
    }
}

#[cfg(test)]
mod tests {
    use agcodes_field::Random;

    use super::*;
    use crate::testing::{field, random_poly};

    #[test]
    fn agrees_with_pointwise_formulas() {
        let mut random = Random::new(1);
        for (order, n) in [(2, 0), (2, 1), (7, 7), (256, 256), (65537, 65), (65537, 700)] {
            let field = field(order);
            let points: Vec<_> = field.elements().take(n).collect();
            let tree = SubproductTree::new(&field, &points);
            assert_eq!(tree.root(), &Poly::from_roots(&field, &points));
            for len in [0, n / 2, n, 2 * n + 200] {
                let f = random_poly(&field, len, &mut random);
                let values = tree.evaluate(&f);
                assert_eq!(values, points.iter().map(|&a| f.evaluate(a)).collect::<Vec<_>>());
                assert_eq!(tree.interpolate(&values), f.rem(tree.root()).unwrap());
                let mut powers = vec![field.one(); n];
                for sum in tree.power_sums(&values, len) {
                    assert_eq!(sum, field.dot(&values, &powers));
                    field.mul_assign(&mut powers, &points);
                }
            }
        }
    }
}
