//! Each checker is shown answers that break one property each.

use super::*;
use crate::testing::{TestField, field};

fn matrix(rows: &[&[&[u64]]]) -> PolyMatrix<TestField> {
    let labels: Vec<Vec<_>> =
        rows.iter().map(|row| row.iter().map(|f| f.to_vec()).collect()).collect();
    PolyMatrix::from_labels(&field(5), &labels).unwrap()
}

#[track_caller]
fn assert_refused(outcome: Result<(), PolyError>, words: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn wrong_forms_are_refused() {
    let (m, order) = (matrix(&[&[&[0, 1], &[]], &[&[], &[0, 1]]]), TermOrder::unshifted(2));
    for (form, words) in [
        (matrix(&[&[&[0, 1], &[]], &[&[0, 1], &[]]]), "both lead"),
        (matrix(&[&[&[0, 0, 1], &[]], &[&[], &[0, 1]]]), "does not span"),
        (matrix(&[&[&[1], &[]], &[&[], &[0, 1]]]), "outside the module"),
        (matrix(&[&[&[], &[0, 1]], &[&[0, 1], &[]]]), "not sorted"),
        (matrix(&[&[&[0, 2], &[]], &[&[], &[0, 1]]]), "not monic"),
        (matrix(&[&[&[0, 1], &[]], &[&[0, 1], &[0, 1]]]), "pivot's degree"),
        (matrix(&[&[&[0, 1]]]), "1 columns, not 2"),
        (PolyMatrix::identity(&field(7), 2), "another field"),
    ] {
        assert_refused(popov_form(&m, &form, &order), words);
    }
    assert_refused(rank(&m, 1), "the rank is 2");
    assert_refused(determinant(&m, &-m.determinant().unwrap()), "another polynomial");
    assert_refused(transformation(&m, &(&m * &m), &m), "not unimodular");
    assert_refused(transformation(&m, &m, &m), "another matrix");
}

#[test]
fn wrong_bases_are_refused() {
    let (m, order) = (matrix(&[&[&[1]], &[&[4]]]), TermOrder::unshifted(2));
    for (basis, words) in [
        (matrix(&[&[&[0, 1], &[]], &[&[1], &[1]]]), "no approximant"),
        (matrix(&[&[&[0, 0, 1, 1], &[]], &[&[1], &[1]]]), "not a power of x"),
        (matrix(&[&[&[0, 0, 0, 1], &[]], &[&[1], &[1]]]), "do not span"),
        (matrix(&[&[&[], &[]], &[&[1], &[1]]]), "zero row"),
    ] {
        assert_refused(approximant_basis(&m, 2, &basis, &order), words);
    }
    assert_refused(kernel_basis(&m, &matrix(&[&[&[1], &[2]]]), &order), "outside the kernel");
    assert_refused(kernel_basis(&m, &matrix(&[&[&[1, 1], &[1, 1]]]), &order), "only a part");
    assert_refused(kernel_basis(&m, &PolyMatrix::zero(&field(5), 0, 2), &order), "rank 1, not 0");
}

#[test]
fn a_reducer_that_loses_a_row_breaks_the_laws() {
    #[derive(Debug)]
    struct Forgetful;

    impl Reducer<TestField> for Forgetful {
        fn name(&self) -> &str {
            "forgetful"
        }

        fn reduce(
            &self,
            basis: &PolyMatrix<TestField>,
            order: &TermOrder,
        ) -> Result<WeakPopov<TestField>, PolyError> {
            let rows = basis.row_count().min(3);
            MuldersStorjohann.reduce(&basis.block(0..rows, 0..basis.column_count()), order)
        }
    }
    assert_refused(crate::check_reducer(&Forgetful, &field(5), 1), "does not span");
}
