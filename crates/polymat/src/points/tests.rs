use agcodes_field::{Field32, Random};

use super::*;

#[test]
fn every_method_agrees_with_the_definitions() {
    let mut random = Random::new(2);
    let cases =
        [(7, 0), (7, 5), (256, 256), (512, 512), (1024, 300), (729, 700), (625, 625), (997, 800)];
    for (order, count) in cases {
        let field = Field32::new(order).unwrap();
        let labels = random.positions(order as usize, count).into_iter().rev();
        let points: Vec<_> = labels.map(|label| field.element(label as u64).unwrap()).collect();
        let set = PointSet::new(&field, &points).unwrap();
        assert_eq!(*set.vanishing_polynomial(), Poly::from_roots(&field, &points));
        for (length, width) in [(count / 3, 1), (count, 9), (2 * count + 1, 2)] {
            let last = |rows: &[_]| -> Vec<_> {
                rows.iter().skip(width - 1).step_by(width).copied().collect()
            };
            let coefficients = random.elements(&field, length * width);
            let f = Poly::new(&field, last(&coefficients));
            let values = set.evaluate_rows(&coefficients, width);
            assert_eq!(last(&values), points.iter().map(|&a| f.evaluate(a)).collect::<Vec<_>>());

            let interpolant = Poly::new(&field, last(&set.interpolate_rows(&values, width)));
            assert_eq!(interpolant, f.rem(set.vanishing_polynomial()).unwrap());

            let values = random.elements(&field, count * width);
            let mut terms = last(&values);
            for sum in last(&set.power_sums_rows(&values, width, length)) {
                assert_eq!(sum, terms.iter().fold(field.zero(), |s, &a| field.add(s, a)));
                field.mul_assign(&mut terms, &points);
            }
        }
    }
}

#[test]
fn a_repeated_point_is_named() {
    let field = Field32::new(7).unwrap();
    let error = PointSet::new(&field, &[1, 3, 3].map(|a| field.integer(a))).unwrap_err();
    assert_eq!(error, PolyError::RepeatedPoint { label: 3 });
}

#[test]
fn products_by_row_agree_with_the_definitions() {
    let mut random = Random::new(3);
    // A short set, a table used once and several times, the additive transform and the tree.
    for (order, len, count) in
        [(7, 5, 3), (997, 800, 20), (65537, 40_000, 70), (2048, 1100, 1100), (65537, 1100, 0)]
    {
        let field = Field32::new(order).unwrap();
        let labels = random.positions(order as usize, len);
        let points: Vec<_> =
            labels.iter().map(|&label| field.element(label as u64).unwrap()).collect();
        let set = PointSet::with_powers(&field, &points, count).unwrap();
        let mut draw = |columns| {
            Matrix::new(&field, 2, columns, random.elements(&field, 2 * columns)).unwrap()
        };
        for terms in [0, count, count + 1, 2 * count + 3] {
            let (polynomials, values) = (draw(terms), draw(len));
            let mut found = Matrix::zero(&field, 2, len.next_multiple_of(32));
            found.row_mut(1)[..len].copy_from_slice(values.row(1));
            set.add_values(found.as_rows_mut(), polynomials.as_rows());
            let mut expected = crate::poly::horner(&field, polynomials.row(1), &points);
            assert_eq!(set.evaluate_rows(polynomials.row(1), 1), expected);
            field.add_assign(&mut expected, values.row(1));
            expected.resize(found.column_count(), field.zero());
            assert_eq!(found.row(1), expected);

            let (mut sums, mut powers) = (polynomials.clone(), vec![field.one(); len]);
            set.add_power_sums(sums.as_rows_mut(), values.as_rows());
            for k in 0..terms {
                assert_eq!(
                    sums[(1, k)],
                    field.add(polynomials[(1, k)], field.dot(values.row(1), &powers))
                );
                field.mul_assign(&mut powers, &points);
            }
        }
        if len < 2000 {
            let values = draw(len);
            let [mut sums, mut back] = [(); 2].map(|()| Matrix::zero(&field, 2, len));
            set.add_power_sums(sums.as_rows_mut(), values.as_rows());
            set.add_values_from_sums(back.as_rows_mut(), sums.as_rows());
            assert_eq!(back, values);
        }
    }
}
