//! Polynomial matrices against SageMath's answers, and on inputs that have tripped other libraries.

use agcodes::field::{Field32, Random};
use agcodes::polymat::{
    Alekhnovich, Auto, DemandDriven, GiorgiJeannerodVillard, MuldersStorjohann, Poly, PolyError,
    PolyMatrix, Reducer, TermOrder, ZhouLabahn, check,
};
use serde_json::{Value, from_value};

const GENERAL_REDUCERS: [&dyn Reducer<Field32>; 5] =
    [&MuldersStorjohann, &Alekhnovich, &GiorgiJeannerodVillard, &ZhouLabahn, &Auto];

fn labels(value: &Value) -> Vec<Vec<Vec<u64>>> {
    from_value(value.clone()).unwrap()
}

fn shift(value: &Value) -> TermOrder {
    TermOrder::shifted(&from_value::<Vec<i64>>(value["shift"].clone()).unwrap())
}

fn matrix(order: u64, text: &str) -> PolyMatrix<Field32> {
    let rows = labels(&serde_json::from_str(text).unwrap());
    PolyMatrix::from_labels(&Field32::new(order).unwrap(), &rows).unwrap()
}

#[test]
fn forms_and_bases_agree_with_sagemath() {
    let vectors: Value = serde_json::from_str(include_str!("../../vectors/polymat.json")).unwrap();
    let cases = vectors["cases"].as_array().unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let name = &case["name"];
        let m = matrix(case["field"].as_u64().unwrap(), &case["matrix"].to_string());
        let order = shift(case);
        for reducer in GENERAL_REDUCERS {
            let popov = reducer.reduce(&m, &order).unwrap().into_popov();
            assert_eq!(popov.matrix().labels(), labels(&case["popov"]), "{name} {reducer:?}");
        }
        assert_eq!(m.rank(), case["rank"], "{name}");
        let determinant = m.determinant().ok().map(|f| Value::from(f.labels()));
        assert_eq!(determinant.as_ref(), case.get("determinant"), "{name}");
        if let Some(problem) = case.get("approximant") {
            let (precision, order) = (problem["order"].as_u64().unwrap() as usize, shift(problem));
            for solve in [PolyMatrix::approximant_basis, PolyMatrix::iterative_approximant_basis] {
                let basis = solve(&m, precision, &order).unwrap().into_popov();
                assert_eq!(basis.matrix().labels(), labels(&problem["basis"]), "{name}");
                check::approximant_basis(&m, precision, basis.matrix(), &order).unwrap();
            }
        }
        if let Some(problem) = case.get("kernel") {
            let basis = m.kernel_basis(&shift(problem)).unwrap().into_popov();
            assert_eq!(basis.matrix().labels(), labels(&problem["basis"]), "{name}");
            check::kernel_basis(&m, basis.matrix(), basis.order()).unwrap();
        }
    }
}

#[test]
fn dependent_rows_leave_a_zero_row_last() {
    let tall = matrix(3, "[[[0,1], [0,0,1]], [[1], [0,1]], [[1,1], [1]]]");
    let popov = tall.popov_form(&TermOrder::unshifted(2)).unwrap();
    assert_eq!(popov.to_string(), "[x + 1, 1]\n[1, x]\n[0, 0]");

    let wide = matrix(3, "[[[], [], [], [0,1]], [[], [], [], [0,0,1]]]");
    let popov = wide.popov_form(&TermOrder::unshifted(4)).unwrap();
    assert_eq!(popov.to_string(), "[0, 0, 0, x]\n[0, 0, 0, 0]");
    assert_eq!(wide.hermite_form(), popov);
}

#[test]
fn the_kernel_of_a_zero_matrix_is_everything() {
    let zero = matrix(3, "[[[]], [[]]]");
    let kernel = zero.kernel_basis(&TermOrder::unshifted(2)).unwrap();
    assert_eq!(kernel.matrix(), &PolyMatrix::identity(zero.field(), 2));
}

/// A careless order of row operations doubles the degrees with each column of a steep shift.
#[test]
fn steep_shifts_and_their_reverses_keep_the_degrees_small() {
    let (field, size, len) = (Field32::new(3).unwrap(), 16, 3);
    let mut random = Random::new(1);
    let m = PolyMatrix::from_fn(&field, size, size, |_, _| {
        Poly::new(&field, random.elements(&field, len))
    });
    for step in [1 << 58, -(1 << 58)] {
        let order = TermOrder::shifted(&(0..size as i64).map(|j| j * step).collect::<Vec<_>>());
        for reducer in GENERAL_REDUCERS {
            let basis = reducer.reduce(&m, &order).unwrap();
            assert!(basis.matrix().degree().unwrap() <= 2 * size * len, "{reducer:?}");
        }
    }
}

#[test]
fn bad_input_is_named() {
    let field = Field32::new(5).unwrap();
    let message = |error: PolyError| error.to_string();
    let ragged = PolyMatrix::from_labels(&field, &[vec![vec![1]], vec![]]);
    assert_eq!(ragged.map_err(message), Err("row 1 has 0 entries, but row 0 has 1".into()));
    assert!(message(Poly::from_labels(&field, &[5]).unwrap_err()).contains('5'));

    let mut m = PolyMatrix::identity(&field, 2);
    for reducer in GENERAL_REDUCERS.into_iter().chain([&DemandDriven as _]) {
        let error = reducer.reduce(&m, &TermOrder::unshifted(3)).unwrap_err();
        assert_eq!(error, PolyError::OrderLength { found: 3, expected: 2 });
    }
    m[(1, 0)] = Poly::x(&Field32::new(7).unwrap());
    assert_eq!(m.determinant(), Err(PolyError::MixedFields { row: 1, column: 0 }));
    let error = PolyMatrix::zero(&field, 1, 2).determinant().unwrap_err();
    assert_eq!(message(error), "the matrix must be square, but it is 1x2");
}
