//! Bad input gets an error that names its cause.

use agcodes_field::Field8;

use super::curve;
use crate::{Curve, CurveError, Divisor};

#[track_caller]
pub(super) fn assert_refused<T: std::fmt::Debug>(result: Result<T, CurveError>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause) && !message.contains('\n'), "`{message}` lacks `{cause}`");
}

#[test]
fn equations_that_are_not_curves() {
    for (order, equation, cause) in [
        (3, "x^2 + y^2", "not absolutely irreducible"),
        (2, "y^2 + y = x^2 + x + 1", "extension of GF(2) of degree 2"),
        (7, "y^3 = 2*(x + 1)^3", "of degree 3"),
        (5, "x^2 + y^2", "is reducible"),
        (3, "y^3 - y = x^3 - x", "is reducible"),
        (3, "(x^2 + y^2)*(x^2 + (y + 1)^2)", "is reducible"),
        (5, "(x + 1)*(y^2 - x)", "is reducible"),
        (5, "(y + 1)*(y^2 - x)", "is reducible"),
        (2, "(y^2 + x)*(y + x)", "is reducible"),
        (2, "(y^2 + x)*(x^2 + y)", "is reducible"),
        (5, "x*y", "is reducible"),
        (5, "(y^2 - x^3)^2", "not squarefree"),
        (2, "y^2 + x^2 + 1", "not squarefree"),
        (5, "x = x", "constant"),
        (5, "5*x*y + 1", "constant"),
        (5, "y^2 = 2", "has no x"),
        (5, "x^2 + 1", "has no y"),
        (5, "y^2 = x^3 + b*x + c", "column 13"),
        (16, "y^2*z = x^3 + x*z + z^3", "is not homogeneous"),
        (16, "y^2 + y = x^3 + z", "the generator of the field is a"),
        (16, "x^3 + y^3 + w^3", "has two readings"),
        (5, "y^2*z^2 = x^3*z + z^4", "the line at infinity"),
        (5, "y = x/5", "division by zero"),
        (5, "y = x^99999999999", "the degree is 99999999999"),
        (5, "y = (x^1000)^1000", "the limit is 1025"),
        (5, "y = x^1000*x^1000", "the limit is 1025"),
        (251, "(x + y + 1)^1000", "too large"),
        (7, "x^200 + y^200 + 1", "degrees in x and y is 40000"),
        (7, "x^40*y^40 + y + x", "integral model"),
        (5, "", "column 1"),
    ] {
        assert_refused(Curve::from_equation(&Field8::new(order).unwrap(), equation), cause);
    }
    assert_refused(Curve::hermitian(&Field8::new(8).unwrap()), "has order 8");
    assert_refused(Curve::suzuki(&Field8::new(16).unwrap()), "has order 16");
    assert_refused(Curve::fermat(&Field8::new(9).unwrap(), 6), "divides the degree 6");
}

#[test]
fn names_that_fit_no_single_place() {
    let (klein, nodal) = (curve(8, "x^3*y + y^3 + x"), curve(7, "y^2 = x^3 + x^2"));
    assert_refused(klein.parse_divisor("3*inf"), "inf_1 of degree 1; inf_2 of degree 1");
    assert_refused(klein.parse_divisor("inf_3"), "column 5: no place has this number");
    assert_refused(curve(7, "y^2 = 3x^4 + 1").infinity(), "inf_1 of degree 2");
    for (text, cause) in [
        ("(0,0)", "place(x, 1) of degree 1; place(x, 2) of degree 1"),
        ("place(x)", "fits 2 places"),
        ("place(x^2 - 1, 1)", "not a monic irreducible"),
        ("place(y, 1)", "polynomial in x"),
        ("(1,1)", "(1,1) is not on the curve"),
        ("2*inf + (1,7)", "column 12"),
        ("(1)", "two coordinates"),
        ("(1,3,1)", "not of the form (x,y)"),
        ("(1:0:0)", "(1:0:0) is not on the curve"),
        ("(0:0:0)", "no projective point"),
        ("(0:0:2)", "place(x, 1) of degree 1; place(x, 2) of degree 1"),
        ("2*inf (1,3)", "expected + or -"),
        ("2*inf +", "expected a place"),
        ("5", "expected a place"),
        ("", "expected a place"),
        ("(1,3", "closing bracket"),
        ("99999999999999999999*inf", "the limit is"),
    ] {
        assert_refused(nodal.parse_divisor(text), cause);
    }
    assert_eq!(
        nodal.parse_divisor(" -2∞+ -(1, 3) − 3·place(x, y/x - 1)"),
        nodal.parse_divisor("-2*inf - (1,3) - 3*place(x, 2)")
    );
    assert_refused(nodal.parse_function("1/(y^2 - x^3 - x^2)"), "division by zero");
    assert_refused(nodal.parse_function("y^99999999999"), "the limit is");
}

#[test]
fn divisors_past_a_limit_or_of_another_curve() {
    let (hermitian, other) = (curve(4, "y^2 + y = x^3"), curve(4, "y^2 + y = x^5"));
    let divisor = |text| hermitian.parse_divisor(text).unwrap();
    assert_eq!(hermitian.dimension(&divisor("4000000000*(0,0)")), Ok(4_000_000_000));
    assert_refused(hermitian.reduced_basis(&divisor("4000000000*(0,0)")), "conditions");
    assert_refused(
        hermitian.reduced_basis(&divisor("4000000000*(0,0) + 4000000000*(0,1)")),
        "degree in x",
    );
    assert_refused(hermitian.riemann_roch_basis(&divisor("4000000000*inf")), "dimension");
    let mixed = divisor("inf") - Divisor::from(other.infinity().unwrap());
    assert_refused(hermitian.dimension(&mixed), "another curve");
    assert_refused(hermitian.principal_divisor(&other.x()), "another curve");
}

#[test]
fn an_inseparable_equation_keeps_its_coordinates() {
    let curve = curve(2, "y^2*x + x^3 + y^4 + 1");
    assert!(curve.algebra().is_swapped());
    assert_eq!(curve.separating_variable(), curve.y());
    assert_eq!(format!("{:?}", curve.affine_points().unwrap()), "[(0,1), (1,0)]");
    // The pole of x is not a pole of y here.
    let hyperbola = super::curve(2, "x*y^2 = 1");
    let poles = hyperbola.principal_divisor(&hyperbola.x()).unwrap();
    assert_eq!(poles.to_string(), "2*place(1/y, 1) - 2*inf");
    assert_eq!(hyperbola.parse_divisor(&poles.to_string()), Ok(poles));
    assert!(!hyperbola.infinity().unwrap().is_infinite());
}
