//! The sizes past which input is refused.

/// The largest degree of an equation in each variable.
pub const MAX_EQUATION_DEGREE: usize = 1025;

/// The largest product of the two degrees of an equation.
///
/// It does not apply to a C<sub>ab</sub> curve that is quadratic in `y` or has a constant
/// derivative by `y`, as the Hermitian and norm-trace curves do.
pub const MAX_GENERAL_DEGREE_PRODUCT: usize = 1 << 15;

/// The most equations of one curve.
pub const MAX_EQUATIONS: usize = 11;

/// The largest degree over `F(x)` of a curve with several equations, if its Riemann-Roch spaces are
/// needed.
pub const MAX_TOWER_DEGREE: usize = 256;

/// What takes the place of [`MAX_TOWER_DEGREE`] for the genus and the
/// places of a curve whose equations have constant derivatives by their new variables, and on which
/// `x` has one pole. The Ree curve over GF(27) is one.
pub const MAX_SMOOTH_TOWER_DEGREE: usize = 729;

/// What takes the place of [`MAX_GENERAL_MODEL_SIZE`] for the same curves.
pub const MAX_SMOOTH_TOWER_SIZE: usize = 1 << 17;

/// The largest `N² c` for an equation of degree `N` in `y`, where `y` times its leading
/// coefficient grows at most as `x^c`. The same curves are exempt. With several equations, `N c`
/// stands for the growth of the highest monomial of the [`Algebra`](crate::Algebra).
pub const MAX_GENERAL_MODEL_SIZE: usize = 1 << 15;

/// The largest degree of a polynomial in a function that is read from text.
pub const MAX_FUNCTION_DEGREE: usize = 1 << 16;

/// The largest total degree of the places above a prime of `F[x]` that is read from text: the
/// degree of the prime times that of the curve.
pub const MAX_PLACE_DEGREE: usize = 2048;

/// The largest absolute value of a coefficient of a divisor.
pub const MAX_DIVISOR_COEFFICIENT: i64 = 1 << 32;

/// The largest degree of the polynomials in `x` that clear the finite part of a divisor.
pub const MAX_DIVISOR_DEGREE: usize = 1 << 22;

/// The most linear conditions that a divisor may impose above one place of `F(x)`.
///
/// A coefficient `c` at one unramified rational place imposes `-c` conditions if it is negative
/// and `c (N - 1)` if it is positive, on a curve of degree `N` over `F(x)`. A multiple of the only
/// pole of `x` imposes none.
pub const MAX_LOCAL_CONDITIONS: usize = 1 << 16;

/// The most functions or differentials in a basis that is written out.
pub const MAX_BASIS_DIMENSION: usize = 1 << 14;

/// The largest dimension of a space that is evaluated at places, as for a code.
pub const MAX_EVALUATED_DIMENSION: usize = 1 << 22;

/// The most terms of a local expansion.
pub const MAX_EXPANSION_TERMS: usize = 1 << 22;

/// The most values of `x`, or polynomials in `x`, that are tried when places are listed.
pub const MAX_ENUMERATED_FIBRES: u64 = 1 << 20;

/// The largest field over which places are counted, if every equation is linear in one polynomial
/// in its new variable, as `A(y) = B(x)` is. For other curves it is [`MAX_ENUMERATED_FIBRES`].
pub const MAX_COUNTED_FIBRES: u64 = 1 << 24;

/// The most places in a list.
pub const MAX_ENUMERATED_PLACES: usize = 1 << 24;
