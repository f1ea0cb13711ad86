use agcodes_field::{Field, Field16, Matrix, Random};

use super::ranking::Ranking;
use super::{Cutoffs, Interpolants, dual};
use crate::{Poly, PolyMatrix, TermOrder, WeakPopov, check};

const ALWAYS_SPLIT: Cutoffs = Cutoffs { whole_basis: 0, dual_basis: 0, few_rows: 0, least_rows: 0 };
const SHORT_LEAVES: Cutoffs = Cutoffs { whole_basis: 2, dual_basis: 1, few_rows: 3, least_rows: 1 };

fn random_problem(
    field: &Field16,
    random: &mut Random,
) -> (Interpolants<Field16>, Matrix<Field16>, TermOrder) {
    let rows = 1 + random.below(6) as usize;
    let deepest = [1, 1, 4][random.below(3) as usize];
    let moduli: Vec<_> = (0..random.below(70))
        .map(|_| (random.element(field), random.below(deepest + 1) as usize))
        .collect();
    let problem = Interpolants::new(field, &moduli);
    let sparsity = 1 + random.below(3);
    let mut entries = random.elements(field, rows * problem.column_count());
    entries.iter_mut().filter(|_| random.below(sparsity) > 0).for_each(|c| *c = field.zero());
    let residues = Matrix::new(field, rows, problem.column_count(), entries).unwrap();
    let spread = [1, 20, 1 << 40][random.below(3) as usize];
    let weights: Vec<_> = (0..rows).map(|_| random.below(spread) as i64 - 7).collect();
    (problem, residues, TermOrder::weighted(1 + random.below(4) as u32, &weights))
}

#[test]
fn every_strategy_gives_a_certified_basis_and_its_least_rows() {
    let mut random = Random::new(3);
    for order in [2, 4, 7, 9, 16, 25, 32, 101] {
        let field = Field16::new(order).unwrap();
        for _ in 0..40 {
            let (mut problem, residues, order) = random_problem(&field, &mut random);
            let size = residues.row_count();
            let pivots = random.below(size as u64) as usize..size;
            for cutoffs in [super::INTERPOLANT_CUTOFFS, SHORT_LEAVES, ALWAYS_SPLIT] {
                problem.cutoffs = cutoffs;
                let basis = problem.basis(residues.clone(), &order).unwrap();
                check::interpolant_basis(&problem, &residues, basis.matrix(), &order).unwrap();

                let terms = basis.leading_terms();
                let last = terms[pivots.clone()].iter().min().unwrap();
                let wanted = (0..size).filter(|&i| terms[i] <= *last);
                let wanted = wanted.map(|i| basis.matrix().row(i).to_vec()).collect();
                let least = problem.least_rows(residues.clone(), &order, pivots.clone()).unwrap();
                assert_eq!(*least.matrix(), PolyMatrix::from_rows(&field, wanted).unwrap());
            }
        }
    }
}

/// As in Power decoding, where most rows are pivots at each point.
#[test]
fn many_simple_conditions_at_each_point_give_a_certified_basis() {
    let (field, mut random) = (Field16::new(8).unwrap(), Random::new(4));
    // Residues are scaled column by column for the first, and point by point for the second.
    for (rows, conditions) in [(9, 7), (40, 33)] {
        let moduli: Vec<_> =
            field.elements().flat_map(|point| vec![(point, 1); conditions]).collect();
        let mut problem = Interpolants::new(&field, &moduli);
        let entries = random.elements(&field, rows * moduli.len());
        let residues = Matrix::new(&field, rows, moduli.len(), entries).unwrap();
        let order = TermOrder::unshifted(rows);
        for cutoffs in [super::INTERPOLANT_CUTOFFS, SHORT_LEAVES] {
            problem.cutoffs = cutoffs;
            let basis = problem.basis(residues.clone(), &order).unwrap();
            check::interpolant_basis(&problem, &residues, basis.matrix(), &order).unwrap();
        }
    }
}

/// Checks the rows that the dual problem gives against those of the whole basis, which is certified above.
fn check_dual(
    problem: &Interpolants<Field16>,
    residues: &Matrix<Field16>,
    order: &TermOrder,
    first_pivot: usize,
) {
    let basis = problem.basis(residues.clone(), order).unwrap();
    let (terms, size) = (basis.leading_terms(), residues.row_count());
    let last = terms[first_pivot..].iter().min().unwrap();
    let wanted = (0..size).filter(|&i| terms[i] <= *last).map(|i| basis.matrix().row(i).to_vec());
    let ranking = Ranking::new(order.x_weight().into(), order.weights());
    let rows =
        dual::least_rows(problem, problem.sorted(residues.clone()), &ranking, &(first_pivot..size));
    let found = WeakPopov::new(rows.into_matrix(problem), order).unwrap().into_matrix();
    assert_eq!(found, PolyMatrix::from_rows(&problem.field, wanted.collect()).unwrap());
}

#[test]
fn the_dual_problem_gives_the_same_rows() {
    let (mut random, mut count) = (Random::new(5), 0);
    for order in [2, 7, 9, 16, 32, 101] {
        let field = Field16::new(order).unwrap();
        for _ in 0..40 {
            let (mut problem, residues, order) = random_problem(&field, &mut random);
            if problem.carries.is_empty() && problem.column_count() > 0 {
                for cutoffs in [super::INTERPOLANT_CUTOFFS, SHORT_LEAVES, ALWAYS_SPLIT] {
                    problem.cutoffs = cutoffs;
                    check_dual(
                        &problem,
                        &residues,
                        &order,
                        random.below(residues.row_count() as u64) as usize,
                    );
                }
                count += 1;
            }
        }
    }
    assert!(count > 100, "only {count} problems had simple conditions");
}

/// The first rows are multiplied out in pieces, and the others by a tree of products.
#[test]
fn the_dual_problem_gives_long_rows() {
    let mut random = Random::new(6);
    for (order, size, weights, first_pivot) in
        [(1024, 12, [0, 300], 0), (625, 16, [0, 0], 1), (256, 6, [900, 0], 5)]
    {
        let field = Field16::new(order).unwrap();
        let moduli: Vec<_> =
            field.elements().flat_map(|point| vec![(point, 1); size - 2]).collect();
        let entries = random.elements(&field, size * moduli.len());
        let residues = Matrix::new(&field, size, moduli.len(), entries).unwrap();
        let weights: Vec<_> = (0..size).map(|i| weights[usize::from(i < size - 1)]).collect();
        check_dual(
            &Interpolants::new(&field, &moduli),
            &residues,
            &TermOrder::weighted(1, &weights),
            first_pivot,
        );
    }
}

#[test]
fn the_checker_refuses_a_submodule_and_a_non_interpolant() {
    let field = Field16::new(7).unwrap();
    let problem = Interpolants::new(&field, &[(field.integer(2), 2)]);
    let residues = Matrix::new(&field, 1, 2, vec![field.zero(), field.one()]).unwrap();
    let accepts = |roots: &[i64]| {
        let roots: Vec<_> = roots.iter().map(|&root| field.integer(root)).collect();
        let basis = PolyMatrix::from_fn(&field, 1, 1, |_, _| Poly::from_roots(&field, &roots));
        check::interpolant_basis(&problem, &residues, &basis, &TermOrder::unshifted(1)).is_ok()
    };
    assert_eq!([accepts(&[2]), accepts(&[2, 2]), accepts(&[3])], [true, false, false]);
}
