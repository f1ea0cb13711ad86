//! Polynomials and polynomial matrices. The `poly_mul`, `poly_mat_mul`, `popov-lattice` and
//! `approximant` cases are those of the drivers in `peers/`.
//!
//! Set `RAYON_NUM_THREADS=1` to compare with them.

#![allow(missing_docs, reason = "criterion's macro makes an undocumented function")]

use std::hint::black_box;
use std::time::Duration;

use agcodes::field::{Field, Field8, Field16, Field32, Random};
use agcodes::polymat::{
    Alekhnovich, Auto, DemandDriven, GiorgiJeannerodVillard, MuldersStorjohann, Poly, PolyMatrix,
    Reducer, TermOrder, ZhouLabahn,
};
use criterion::{Criterion, criterion_group, criterion_main};

/// Gives random polynomials of any length.
fn polynomials<F: Field>(field: &F) -> impl FnMut(usize) -> Poly<F> {
    let mut random = Random::new(1);
    move |len| Poly::new(field, random.elements(field, len))
}

fn arithmetic<F: Field>(c: &mut Criterion, field: &F) {
    let mut poly = polynomials(field);
    for len in [256, 4096, 65536] {
        let (f, g, long) = (poly(len), poly(len), poly(2 * len));
        let case = |operation: &str| format!("{operation}/gf{}/{len}", field.order());
        c.bench_function(&case("poly_mul"), |b| b.iter(|| black_box(&f) * &g));
        c.bench_function(&case("poly_div_rem"), |b| b.iter(|| black_box(&long).div_rem(&g)));
        c.bench_function(&case("poly_half_gcd"), |b| {
            b.iter(|| black_box(&f).partial_xgcd(&g, len / 2))
        });
    }
}

fn matrix_product<F: Field>(c: &mut Criterion, field: &F) {
    let mut poly = polynomials(field);
    let [left, right] = [(); 2].map(|()| PolyMatrix::from_fn(field, 32, 32, |_, _| poly(257)));
    let case = format!("poly_mat_mul/gf{}/32", field.order());
    c.bench_function(&case, |b| b.iter(|| black_box(&left) * &right));
}

fn products(c: &mut Criterion) {
    for order in [49, 256] {
        arithmetic(c, &Field8::new(order).unwrap());
    }
    arithmetic(c, &Field16::new(4096).unwrap());
    arithmetic(c, &Field32::new(65537).unwrap());
    for order in [251, 256] {
        matrix_product(c, &Field8::new(order).unwrap());
    }
    matrix_product(c, &Field32::new(65537).unwrap());
}

/// Times each reducer that applies.
fn reducers(c: &mut Criterion, case: &str, matrix: &PolyMatrix<Field8>, order: &TermOrder) {
    let all: [&dyn Reducer<Field8>; 6] = [
        &Auto,
        &MuldersStorjohann,
        &DemandDriven,
        &Alekhnovich,
        &GiorgiJeannerodVillard,
        &ZhouLabahn,
    ];
    let (field, size) = (matrix.field(), matrix.row_count());
    let corner = PolyMatrix::from_fn(field, size, size, |i, j| matrix[(i, j)].truncated(2));
    for reducer in all.into_iter().filter(|reducer| reducer.reduce(&corner, order).is_ok()) {
        let name = format!("{case}-gf{}/{}", field.order(), reducer.name());
        c.bench_function(&name, |b| b.iter(|| reducer.reduce(black_box(matrix), order)));
    }
}

fn reduction(c: &mut Criterion) {
    for field in [49, 256].map(|order| Field8::new(order).unwrap()) {
        let mut poly = polynomials(&field);
        let mut lattice = PolyMatrix::identity(&field, 32);
        (0..32).for_each(|i| lattice[(i, 0)] = poly(100));
        lattice[(0, 0)] += Poly::x(&field).pow(100);
        reducers(c, "popov-lattice", &lattice, &TermOrder::unshifted(32));

        for columns in [16, 32] {
            let series = PolyMatrix::from_fn(&field, 32, columns, |_, _| poly(100));
            let (case, order) =
                (format!("approximant-32x{columns}-gf{}", field.order()), TermOrder::unshifted(32));
            c.bench_function(&case, |b| {
                b.iter(|| black_box(&series).approximant_basis(100, &order))
            });
        }
    }
}

/// The shape of Power decoding, on both sides of the cutoffs of `Auto`.
fn key_equations(c: &mut Criterion) {
    let field = Field8::new(256).unwrap();
    let mut poly = polynomials(&field);
    for (locators, degree) in [(1, 256), (1, 4096), (1, 65536), (8, 64), (8, 1024), (16, 256)] {
        let modulus = Poly::x(&field).pow(degree as u64) - Poly::x(&field);
        let mut matrix = PolyMatrix::identity(&field, 3 * locators);
        for j in locators..3 * locators {
            (0..locators).for_each(|i| matrix[(i, j)] = poly(degree));
            matrix[(j, j)] = modulus.clone();
        }
        let case = format!("key-equation-{}x{degree}", 3 * locators);
        reducers(c, &case, &matrix, &TermOrder::unshifted(3 * locators));
    }
}

/// Each shift beside its reverse, on a dense matrix of degree 50.
fn shifts(c: &mut Criterion) {
    let field = Field8::new(49).unwrap();
    let mut poly = polynomials(&field);
    let matrix = PolyMatrix::from_fn(&field, 16, 16, |_, _| poly(51));
    let series = PolyMatrix::from_fn(&field, 16, 4, |_, _| poly(400));
    let stairs = |step: i64| (0..16).map(|j| j * step).collect::<Vec<_>>();
    let mut one_heavy = stairs(0);
    one_heavy[0] = 1 << 50;
    for (name, mut shift) in [
        ("gentle", stairs(3)),
        ("steep", stairs(50)),
        ("extreme", stairs(1 << 50)),
        ("one-heavy", one_heavy),
    ] {
        for direction in ["forward", "reversed"] {
            let order = TermOrder::shifted(&shift);
            reducers(c, &format!("shift-{name}-{direction}"), &matrix, &order);
            let case = format!("shift-{name}-{direction}-gf49/approximant");
            c.bench_function(&case, |b| {
                b.iter(|| black_box(&series).approximant_basis(400, &order))
            });
            shift.reverse();
        }
    }
    c.bench_function("determinant-gf49", |b| b.iter(|| black_box(&matrix).determinant()));
    c.bench_function("hermite-gf49", |b| b.iter(|| black_box(&matrix).hermite_form()));
}

criterion_group! {
    name = polymat;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = products, reduction, key_equations, shifts
}
criterion_main!(polymat);
