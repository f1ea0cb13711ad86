use agcodes_field::{Field, KernelPath, Random};

use super::*;
use crate::MuldersStorjohann;
use crate::testing::{TestField, awkward_matrix, awkward_order, field};

type Case = (PolyMatrix<TestField>, TermOrder);

/// A matrix with random entries of the given lengths, monic on the diagonal.
fn with_lens(size: usize, len: impl Fn(usize, usize) -> usize) -> PolyMatrix<TestField> {
    // Every machine has this path, so the choices do not depend on the processor.
    let field = field(65537).with_kernel_path(KernelPath::Portable).unwrap();
    let mut random = Random::new(1);
    PolyMatrix::from_fn(&field, size, size, |i, j| {
        let mut coefficients = random.elements(&field, len(i, j));
        if let Some(last) = coefficients.last_mut().filter(|_| i == j) {
            *last = field.one();
        }
        Poly::new(&field, coefficients)
    })
}

fn forecast_of(matrix: &PolyMatrix<TestField>, shift: &Shift) -> Option<Forecast> {
    Forecast::new(matrix.row_count(), shift, &|i, j| matrix[(i, j)].len())
}

/// One locator, and `size - 1` moduli `x^len`.
fn key_equation(size: usize, len: usize) -> Case {
    let lens = |i, j| match (i, j) {
        (0, 0) => 1,
        (0, _) => len,
        _ => usize::from(i == j) * (len + 1),
    };
    let mut matrix = with_lens(size, lens);
    (1..size).for_each(|j| matrix[(j, j)] = Poly::one(matrix.field()).shifted(len));
    (matrix, TermOrder::unshifted(size))
}

/// Sudan's matrix on the line.
fn chain(size: usize, len: usize) -> Case {
    let lens = |i, j| match (i, j) {
        (0, 0) => len + 1,
        _ => usize::from(i == j) + usize::from(i == j + 1) * len,
    };
    (with_lens(size, lens), TermOrder::unshifted(size))
}

/// Rows that fall by cancellations which their degrees do not show.
fn unreduced(len: usize) -> Case {
    let lower = with_lens(2, |i, j| usize::from(i == j) + usize::from(i > j) * len);
    (&(&lower * &lower.transpose()) * &with_lens(2, |_, _| len), TermOrder::unshifted(2))
}

#[test]
fn every_choice_is_made_and_gives_the_popov_form() {
    for ((matrix, order), expected) in [
        (key_equation(2, 20), "Steps(Plain"),
        (key_equation(12, 60), "DemandDriven"),
        (key_equation(2, 4000), "Steps(Recursive"),
        (chain(16, 300), "ZhouLabahn"),
        (unreduced(30), "Steps(Metered"),
        (unreduced(2000), "Steps(Metered"),
    ] {
        let choice = format!("{:?}", choose(&matrix, &order.shift(), true));
        assert!(choice.starts_with(expected), "{choice} is not {expected}");
        assert!(matches!(choose(&matrix, &order.shift(), false), Choice::Steps(_)));
        let [auto, plain] = [&Auto as &dyn Reducer<TestField>, &MuldersStorjohann]
            .map(|reducer| reducer.reduce(&matrix, &order).unwrap().into_popov());
        assert_eq!(auto, plain, "{expected}");
    }
}

#[test]
fn the_forecast_of_a_triangle_has_its_determinant_and_its_multipliers() {
    // The rows end on level 10. The last multiplier has that degree, and each before it 39 more,
    // except that the modulus takes 40 off the first.
    let (matrix, order) = chain(4, 40);
    let forecast = forecast_of(&matrix, &order.shift()).unwrap();
    assert!(forecast.is_triangular);
    assert_eq!((forecast.determinant_degree, forecast.growth), (40.0, 88.0));

    // The locator's row falls 19 levels, and each modulus 20, through two columns.
    let (matrix, order) = key_equation(3, 60);
    let forecast = forecast_of(&matrix, &order.shift()).unwrap();
    assert_eq!((forecast.determinant_degree, forecast.steps), (120.0, 118.0));
}

#[test]
fn the_forecast_bounds_the_determinant_under_any_order() {
    let (mut random, mut checked) = (Random::new(2), 0);
    for _ in 0..600 {
        let matrix = awkward_matrix(&mut random);
        let shift = awkward_order(matrix.column_count(), &mut random).shift();
        let Some(forecast) = forecast_of(&matrix, &shift) else { continue };
        assert!(forecast.steps.is_finite() && forecast.growth.is_finite(), "{forecast:?}");
        if let Some(degree) = matrix.determinant().unwrap().degree() {
            assert!(degree as f64 <= forecast.determinant_degree, "{forecast:?}");
            assert!(!forecast.is_triangular || degree as f64 == forecast.determinant_degree);
            checked += 1;
        }
    }
    assert!(checked > 20, "{checked}");
}
