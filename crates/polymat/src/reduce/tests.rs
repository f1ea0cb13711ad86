use agcodes_field::Random;

use super::*;
use crate::Poly;
use crate::testing::{awkward_matrix, awkward_order};

/// Simple transformations on whole polynomials, in no particular order.
fn plain_reduction<F: Field>(mut m: PolyMatrix<F>, order: &TermOrder) -> WeakPopov<F> {
    loop {
        let (mut high, mut low, column) = match WeakPopov::new(m.clone(), order) {
            Err(PolyError::NotWeakPopov { first, second, column }) => (first, second, column),
            other => return other.unwrap(),
        };
        if m[(high, column)].len() < m[(low, column)].len() {
            (high, low) = (low, high);
        }
        let (quotient, _) = m[(high, column)].div_rem(&m[(low, column)]).unwrap();
        for j in 0..m.column_count() {
            let multiple: Poly<F> = &quotient * &m[(low, j)];
            m[(high, j)] -= multiple;
        }
    }
}

#[test]
fn reducers_agree_with_the_plain_algorithm() {
    let mut random = Random::new(1);
    for _ in 0..300 {
        let matrix = awkward_matrix(&mut random);
        let order = awkward_order(matrix.column_count(), &mut random);
        let expected = plain_reduction(matrix.clone(), &order).into_popov();
        assert!(expected.normal_forms(matrix.clone()).is_zero());
        assert_eq!(MuldersStorjohann.reduce(&matrix, &order).unwrap().into_popov(), expected);
    }
}
