//! Dense linear algebra, against elimination one entry at a time.

use agcodes_field::{Field, Field8, FieldError, Matrix, Random};

/// Gauss–Jordan elimination: the reduced form, its pivots, and their signed product.
fn plain_echelon<F: Field>(matrix: &Matrix<F>) -> (Matrix<F>, Vec<usize>, F::Element) {
    let (field, rows, columns) = (matrix.field(), matrix.row_count(), matrix.column_count());
    let (mut m, mut pivots, mut product) = (matrix.clone(), Vec::new(), field.one());
    for j in 0..columns {
        let top = pivots.len();
        let Some(found) = (top..rows).find(|&i| !field.is_zero(m[(i, j)])) else { continue };
        let lead = m[(found, j)];
        product = field.mul(product, if found == top { lead } else { field.neg(lead) });
        let pivot: Vec<_> = m.row(found).iter().map(|&a| field.div(a, lead).unwrap()).collect();
        m = Matrix::from_fn(field, rows, columns, |i, k| {
            let row = m.row(if i == found { top } else { i });
            if i == top { pivot[k] } else { field.sub(row[k], field.mul(row[j], pivot[k])) }
        });
        pivots.push(j);
    }
    (m, pivots, product)
}

#[test]
fn elimination_agrees_with_the_plain_method() {
    let mut random = Random::new(5);
    for case in 0..400 {
        let field = &Field8::new([2, 3, 49, 256][case % 4]).unwrap();
        let limit = if case % 5 == 0 { 70 } else { 9 };
        let [rows, inner, columns] = [(); 3].map(|()| random.below(limit) as usize);
        let (inner, columns) = if case % 3 == 0 { (rows + 2, rows) } else { (inner, columns) };
        // A product of sparse factors has low rank, and pivots in any order.
        let sparsity = 1 + random.below(5);
        let mut entry =
            |_, _| if random.below(sparsity) == 0 { random.element(field) } else { field.zero() };
        let left = Matrix::from_fn(field, rows, inner, &mut entry);
        let a = &left * &Matrix::from_fn(field, inner, columns, entry);

        let (expected, pivots, product) = plain_echelon(&a);
        let (mut found, rank) = (a.clone(), pivots.len());
        assert_eq!((found.echelonize(), found, a.rank()), (pivots, expected, rank));

        let (left, right) = (a.left_kernel(), a.right_kernel());
        assert_eq!((left.row_count(), left.rank()), (rows - rank, rows - rank));
        assert_eq!((right.row_count(), right.rank()), (columns - rank, columns - rank));
        assert!((&left * &a).is_zero() && (&a * &right.transpose()).is_zero());

        let b = a.left_apply(&random.elements(field, rows));
        assert_eq!(a.left_apply(&a.solve_left(&b).unwrap()), b);
        let b = random.elements(field, rows);
        let is_consistent = left.right_apply(&b).iter().all(|&c| field.is_zero(c));
        assert_eq!(a.solve_right(&b).map(|x| a.right_apply(&x)), is_consistent.then_some(b));

        let identity = (rank == rows && rank == columns).then(|| Matrix::identity(field, rows));
        assert_eq!(a.inverse().map(|inverse| &inverse * &a), identity);
        if rows == columns {
            assert_eq!(a.determinant(), Ok(if rank == rows { product } else { field.zero() }));
        }
    }
}

#[test]
fn the_kernel_of_zero_is_everything() {
    let field = Field8::new(3).unwrap();
    assert_eq!(Matrix::zero(&field, 2, 1).left_kernel(), Matrix::identity(&field, 2));
}

#[test]
fn bad_entries_are_refused() {
    let field = Field8::new(3).unwrap();
    let ragged = Matrix::from_labels(&field, &[vec![1, 2], vec![1]]);
    assert_eq!(ragged, Err(FieldError::RaggedRows { row: 1, found: 1, expected: 2 }));
    assert_eq!(Matrix::from_labels(&field, &[[3]]), Err(FieldError::Label { label: 3, order: 3 }));
    assert!(Matrix::new(&field, usize::MAX, 2, Vec::new()).is_err());
}

#[test]
#[should_panic(expected = "matrices over GF(3)")]
fn fields_cannot_be_mixed() {
    let [a, b] = [3, 5].map(|order| Matrix::identity(&Field8::new(order).unwrap(), 1));
    let _ = &a * &b;
}

#[test]
fn only_square_matrices_have_determinants() {
    let error =
        Matrix::zero(&agcodes_field::Field8::new(7).unwrap(), 2, 3).determinant().unwrap_err();
    assert_eq!(error.to_string(), "a 2 by 3 matrix has no determinant: it is not square");
}
