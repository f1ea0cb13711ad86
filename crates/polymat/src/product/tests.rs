use agcodes_field::{Field64, Random};

use super::*;
use crate::matrix::product_window;
use crate::testing::{below, field, ragged_matrix, random_poly};
use crate::tuning::DENSE_MATRIX_SIZE;
use crate::{Poly, PolyMatrix};

const ORDERS: [u64; 12] = [2, 3, 4, 49, 243, 251, 256, 257, 4096, 12289, 65537, 4_294_967_291];

fn schoolbook<F: Field>(f: &Poly<F>, g: &Poly<F>) -> Poly<F> {
    let field = f.field();
    let mut product = vec![field.zero(); f.len() + g.len()];
    for (k, &c) in f.coefficients().iter().enumerate() {
        field.add_scaled(&mut product[k..][..g.len()], c, g.coefficients());
    }
    Poly::new(field, product)
}

fn plain_product<F: Field>(
    a: &PolyMatrix<F>,
    b: &PolyMatrix<F>,
    window: &Range<usize>,
) -> PolyMatrix<F> {
    PolyMatrix::from_fn(a.field(), a.row_count(), b.column_count(), |i, j| {
        let terms = (0..a.column_count()).map(|k| schoolbook(&a[(i, k)], &b[(k, j)]));
        terms.fold(Poly::zero(a.field()), |sum, term| sum + term).window(window.start, window.len())
    })
}

/// Runs one method on a product of the given shape, with all coefficients -1 or random.
fn check_method<F: Field>(
    field: &F,
    shape: &Shape,
    random: &mut Random,
    multiply: impl Fn(&Operands<'_, F::Element>, bool, Emit<'_, F::Element>),
) {
    let extreme = below(random, 3) == 0;
    let mut factor = |rows, columns, len| {
        PolyMatrix::from_fn(field, rows, columns, |_, _| match extreme {
            true => Poly::from_labels(field, &vec![field.order() - 1; len]).unwrap(),
            false => random_poly(field, len, random),
        })
    };
    let a = factor(shape.rows, shape.inner, shape.lens[0]);
    let b = factor(shape.inner, shape.columns, shape.lens[1]);
    let entries = a.entries().iter().chain(b.entries()).map(Poly::coefficients).collect();
    let product = Mutex::new(PolyMatrix::zero(field, shape.rows, shape.columns));
    multiply(&Operands { shape: shape.clone(), entries }, extreme, &|i, j, start, terms| {
        assert_eq!(start, shape.window.start);
        product.lock().unwrap()[(i, j)] += Poly::new(field, terms);
    });
    assert!(
        product.into_inner().unwrap() == plain_product(&a, &b, &shape.window),
        "{field:?} {shape:?}"
    );
}

fn random_shape(size: usize, len: usize, random: &mut Random) -> Shape {
    let [rows, inner, columns] = [(); 3].map(|()| 1 + below(random, size));
    let lens = [(); 2].map(|()| 1 + below(random, len));
    let total = lens[0] + lens[1] - 1;
    let start = below(random, total) * below(random, 2);
    let end = total - below(random, total - start) * below(random, 2);
    Shape { rows, inner, columns, lens, window: start..end }
}

fn check_transforms<F: Field>(field: &F, sizes: &[(usize, usize)], random: &mut Random) {
    for &(size, len) in sizes {
        let mut shape = random_shape(size, len, random);
        shape.inner *= if size > 1 { 6 } else { 1 };
        if size > 2 {
            (shape.rows, shape.inner, shape.columns) = (size, 2 * size + 1, size + 1);
        }
        for plan in fourier::Plan::on_each_backend(&Estimator::new(field), &shape) {
            check_method(field, &shape, random, |operands, parallel, emit| {
                plan.multiply(field, operands, parallel, emit);
            });
        }
    }
}

#[test]
fn transforms_agree_with_schoolbook_on_every_backend() {
    let mut random = Random::new(1);
    for field in ORDERS.map(field) {
        check_transforms(
            &field,
            &[(1, 2), (1, 40), (1, 300), (1, 300), (1, 3000), (2, 70)],
            &mut random,
        );
    }
    let mut trinomial = [0; 63];
    (trinomial[0], trinomial[29], trinomial[62]) = (1, 1, 1);
    let wide = [Field64::new((1 << 61) - 1), Field64::with_modulus(1 << 62, &trinomial)];
    // Primes with and without roots of unity, on both sides of 2^50, and the largest ones.
    for p in [
        65537,
        (1 << 50) - 27,
        1_108_307_720_798_209,
        (1 << 60) - 93,
        0xffff_ffff_0000_0001,
        u64::MAX - 58,
    ] {
        let sizes =
            [(1, 3), (1, 1500), (2, 20), (DENSE_MATRIX_SIZE, 40), (DENSE_MATRIX_SIZE + 1, 9)];
        check_transforms(&Field64::new(p).unwrap(), &sizes, &mut random);
    }
    let square = Field64::with_modulus(2_147_483_647u64.pow(2), &[1, 0, 1]);
    for field in wide.into_iter().chain([square]) {
        check_transforms(&field.unwrap(), &[(1, 3), (1, 150), (2, 20)], &mut random);
    }
}

#[test]
fn evaluation_agrees_with_schoolbook_at_every_depth() {
    let mut random = Random::new(2);
    for (order, len, chunks) in [
        (2, 9, &[][..]),
        (3, 8, &[4, 2, 1]),
        (16, 40, &[5, 2]),
        (49, 70, &[3]),
        (251, 90, &[9, 1]),
        (256, 120, &[1]),
        (256, 300, &[3, 1]),
    ] {
        let field = field(order);
        for _ in 0..6 {
            check_method(
                &field,
                &random_shape(4, len, &mut random),
                &mut random,
                |operands, parallel, emit| {
                    evaluation::multiply(&field, operands, chunks, parallel, emit);
                },
            );
        }
    }
}

#[test]
fn polynomial_products_agree_with_schoolbook() {
    let mut random = Random::new(3);
    for field in ORDERS.map(field) {
        for (short, long) in [(0, 5), (5, 20), (70, 70), (130, 200), (700, 700), (150, 5000)] {
            let (f, g) =
                (random_poly(&field, short, &mut random), random_poly(&field, long, &mut random));
            let expected = schoolbook(&f, &g);
            assert_eq!(&f * &g, expected);
            let (skip, len) = (below(&mut random, short + long), below(&mut random, 2 * long));
            let before = random.elements(&field, len);
            let mut y = before.clone();
            add_product_window(&field, &mut y, skip, g.coefficients(), f.coefficients());
            assert_eq!(
                Poly::new(&field, y),
                Poly::new(&field, before) + expected.window(skip, len)
            );
            if short > 0 {
                let mut y = vec![field.zero(); f.len() + g.len() - 1];
                karatsuba::add_product(&field, 8, &mut y, f.coefficients(), g.coefficients());
                assert_eq!(Poly::new(&field, y), expected);
            }
        }
    }
}

#[test]
fn products_past_the_roots_of_unity_are_right_at_a_point() {
    let mut random = Random::new(4);
    for (order, len) in [(12289, 5000), (65537, 40_000)] {
        let field = field(order);
        let (f, g) = (random_poly(&field, len, &mut random), random_poly(&field, len, &mut random));
        let product = &f * &g;
        for a in random.elements(&field, 4) {
            assert_eq!(product.evaluate(a), field.mul(f.evaluate(a), g.evaluate(a)));
        }
    }
}

#[test]
fn unbalanced_matrix_products_agree_with_schoolbook() {
    let mut random = Random::new(5);
    for round in 0..96 {
        let field = field(ORDERS[round % ORDERS.len()]);
        let [rows, inner, columns] = [(); 3].map(|()| below(&mut random, 12));
        let mut factor = |rows, columns| {
            let base =
                ragged_matrix(&field, (rows, columns), 1 + below(&mut random, 20), &mut random);
            let special = [(); 3].map(|()| below(&mut random, 16));
            PolyMatrix::from_fn(&field, rows, columns, |i, j| match special {
                [row, column, _] if i == row || j == column => {
                    random_poly(&field, 200, &mut random)
                }
                [.., raised] if i == raised || j == raised => base[(i, j)].shifted(100),
                _ => base[(i, j)].clone(),
            })
        };
        let (a, b) = (factor(rows, inner), factor(inner, columns));
        let start = below(&mut random, 150);
        for window in [0..usize::MAX, start..start + below(&mut random, 150)] {
            assert!(
                product_window(&a, &b, window.clone()) == plain_product(&a, &b, &window),
                "{round}"
            );
        }
    }
}
