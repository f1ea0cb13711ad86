use agcodes_field::{Field, Field16, Matrix, Random};

use super::{Cutoffs, Interpolants};
use crate::{Poly, PolyMatrix, TermOrder, check};

const ALWAYS_SPLIT: Cutoffs = Cutoffs { whole_basis: 0, few_rows: 0, least_rows: 0 };
const SHORT_LEAVES: Cutoffs = Cutoffs { whole_basis: 2, few_rows: 3, least_rows: 1 };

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
