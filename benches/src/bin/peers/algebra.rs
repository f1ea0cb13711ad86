//! Polynomials, matrices, and the long codes whose time is theirs.

use agcodes::field::{Field, Field8, Field16, Field32, Field64, Matrix, Random};
use agcodes::polymat::{Auto, Poly, PolyMatrix, Reducer, TermOrder};

use crate::command::{Metric, Simulate};
use crate::peer::Peer::{Flint, Isal, M4ri, Ntl, Pml, Sage};
use crate::row::Row;
use crate::{Result, timing};

/// Primes of 50 and 60 bits with no large roots of unity, and ones with them.
const PRIMES: [u64; 4] = [(1 << 50) - 27, 1_108_307_720_798_209, (1 << 60) - 93, (49 << 54) + 1];

pub(crate) fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for (odd, even, trials) in [(25, 32, 2), (49, 64, 1)] {
        let (name, label) = (format!("power-2/q{odd}"), format!("Ourselves at q = {even}"));
        rows.push(Row::beside_ourselves(
            &name,
            power(odd, trials),
            &label,
            power(even, trials),
            0.6,
        ));
    }
    rows.push(Row::beside_release("power-2/q64/time", power(64, 1), Metric::Word, 0.5));
    rows.push(Row::beside_release("power-2/q64/memory", power(64, 1), Metric::Memory, 0.5));
    let run = Simulate { threads: 2, ..power(64, 1) };
    rows.push(Row::beside_release("power-2/q64/two-threads", run, Metric::Word, 1.0 / 3.0));

    rows.push(Row::beside("echelon/gf2/8192", &[M4ri], 1.5, || echelon(8192)));
    for n in [4096, 65536] {
        let work = move || Ok(poly_product(&Field8::new(2)?, n));
        rows.push(Row::beside(format!("poly-product/gf2/{n}"), &[Ntl], 1.5, work));
    }
    for p in PRIMES {
        let work = move || Ok(poly_product(&Field64::new(p)?, 4096));
        rows.push(Row::beside(format!("poly-product/gf{p}/4096"), &[Flint], 1.5, work));
    }
    for p in PRIMES.into_iter().filter(|p| p >> 59 == 1) {
        let work = move || Ok(matrix_product(&Field64::new(p)?));
        rows.push(Row::beside(format!("matrix-product/gf{p}/32"), &[Pml], 1.0, work));
        let work = move || approximant(&Field64::new(p)?, 16, 257);
        rows.push(Row::beside(format!("approximant/gf{p}/32x16"), &[Pml], 1.0, work));
        rows.push(Row::beside(format!("kernel/gf{p}/32x16"), &[Pml], 1.0, move || kernel(p)));
    }

    for (q, target) in [(49, 1.0 / 3.0), (256, 1.0 / 3.0), (4096, 1.0 / 3.0), (65537, 1.0)] {
        for n in [256, 65536] {
            let work = move || match q {
                ..=256 => Ok(poly_product(&Field8::new(q)?, n)),
                257..=65536 => Ok(poly_product(&Field16::new(q)?, n)),
                _ => Ok(poly_product(&Field32::new(q)?, n)),
            };
            rows.push(Row::beside(format!("poly-product/gf{q}/{n}"), &[Ntl, Flint], target, work));
        }
    }
    let work = || Ok(matrix_product(&Field8::new(251)?));
    rows.push(Row::beside("matrix-product/gf251/32", &[Flint], 1.0 / 3.0, work));
    let work = || Ok(matrix_product(&Field32::new(65537)?));
    rows.push(Row::beside("matrix-product/gf65537/32", &[Flint], 1.0 / 3.0, work));
    for q in [49, 256] {
        rows.push(Row::beside(format!("rank/gf{q}/512"), &[Flint], 1.0 / 30.0, move || rank(q)));
    }
    rows.push(Row::beside("row-update/gf256/4096", &[Isal], 1.11, row_update));

    for (q, target) in [(49, 1e-4), (256, 5e-4)] {
        rows.push(Row::beside(format!("popov-lattice/gf{q}"), &[Sage], target, move || lattice(q)));
    }
    for (q, columns) in [(49, 16), (49, 32), (256, 16), (256, 32)] {
        let work = move || approximant(&Field8::new(q)?, columns, 100);
        rows.push(Row::beside(format!("approximant/gf{q}/32x{columns}"), &[Sage], 5e-4, work));
    }
    rows
}

/// `power:l=2` on the Hermitian code with m = n/8, at three errors below its probable radius.
fn power(q: u64, trials: u64) -> Simulate {
    let (n, m) = (q.pow(3), q.pow(3) / 8);
    let errors = 2 * (n - 1) / 3 - m - 3;
    let arguments = format!("hermitian:q={q},m={m} --decoder power:l=2 --errors {errors}");
    Simulate { arguments, trials, threads: 1 }
}

fn random_matrix<F: Field>(field: &F, columns: usize, terms: usize, seed: u64) -> PolyMatrix<F> {
    let mut random = Random::new(seed);
    PolyMatrix::from_fn(field, 32, columns, |_, _| Poly::new(field, random.elements(field, terms)))
}

/// A key equation's shape: the identity beside a random column, and a modulus of degree 100.
fn lattice(order: u64) -> Result<f64> {
    let field = Field8::new(order)?;
    let (mut basis, column) = (PolyMatrix::identity(&field, 32), random_matrix(&field, 1, 100, 1));
    (0..32).for_each(|i| basis[(i, 0)] = column[(i, 0)].clone());
    basis[(0, 0)] += &Poly::monomial(&field, field.one(), 100);
    let order = TermOrder::unshifted(32);
    Auto.reduce(&basis, &order)?;
    Ok(timing::best(|_| Auto.reduce(&basis, &order)))
}

fn approximant<F: Field>(field: &F, columns: usize, terms: usize) -> Result<f64> {
    let (series, order) = (random_matrix(field, columns, terms, 1), TermOrder::unshifted(32));
    series.approximant_basis(terms, &order)?;
    Ok(timing::best(|_| series.approximant_basis(terms, &order)))
}

fn kernel(prime: u64) -> Result<f64> {
    let (matrix, order) =
        (random_matrix(&Field64::new(prime)?, 16, 257, 1), TermOrder::unshifted(32));
    matrix.kernel_basis(&order)?;
    Ok(timing::best(|_| matrix.kernel_basis(&order)))
}

fn echelon(size: usize) -> Result<f64> {
    let field = Field8::new(2)?;
    let matrix = Matrix::new(&field, size, size, Random::new(1).elements(&field, size * size))?;
    Ok(timing::best(|_| matrix.clone().echelonize()))
}

fn poly_product<F: Field>(field: &F, terms: usize) -> f64 {
    let [a, b] = [1, 2].map(|seed| Poly::new(field, Random::new(seed).elements(field, terms)));
    timing::best(|_| &a * &b)
}

fn matrix_product<F: Field>(field: &F) -> f64 {
    let [a, b] = [1, 2].map(|seed| random_matrix(field, 32, 257, seed));
    timing::best(|_| &a * &b)
}

fn rank(order: u64) -> Result<f64> {
    let field = Field8::new(order)?;
    let matrix = Matrix::new(&field, 512, 512, Random::new(1).elements(&field, 512 * 512))?;
    Ok(timing::best(|_| matrix.rank()))
}

/// Both rows start on a cache line, as ISA-L's do.
fn row_update() -> Result<f64> {
    let field = Field8::new(256)?;
    let scalars: Vec<_> = field.elements().collect();
    let mut buffer = Random::new(1).elements(&field, 2 * 4096 + 64);
    let start = buffer.as_ptr().align_offset(64);
    let (y, x) = buffer[start..][..2 * 4096].split_at_mut(4096);
    Ok(timing::best(|turn| field.add_scaled(y, scalars[turn % 256], x)))
}
