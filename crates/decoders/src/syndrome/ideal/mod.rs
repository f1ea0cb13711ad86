//! Decoding seen through Gröbner bases: the ideals of error locators and of interpolation
//! polynomials.

mod groebner;
mod polynomial;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{Function, OnePointModel};
use agcodes_field::{Field, Matrix};
use agcodes_polymat::add_product;

use crate::{DecoderError, Received, Step, Value};
pub use groebner::GroebnerBasis;
pub use polynomial::MultiPoly;

/// The most linear conditions that may define an ideal: errors, or s(s + 1)/2 for each point at
/// depth s.
pub const MAX_IDEAL_CONDITIONS: usize = 8192;

/// The ideal of the polynomials that vanish at a set of error positions.
///
/// Its variables are functions whose pole orders generate the Weierstrass semigroup of the code's
/// one-point model, weighted by those orders: `x` and `y` on a Hermitian or C_ab curve, `x` on the
/// line. One that is no coordinate is named after its pole order, as in `f12`. The ideal contains
/// the relations among them, such as the curve's equation.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::LocatorIdeal;
///
/// // Positions 0 and 1 are the points (0, 0) and (0, 1).
/// let code = AgCode::hermitian(&agcodes_field::Field8::new(16)?, 51)?;
/// let ideal = LocatorIdeal::new(&code, &[0, 1])?;
/// let basis = ideal.weighted_basis().polynomials().iter().map(|f| f.to_string());
/// assert_eq!(basis.collect::<Vec<_>>(), ["x", "y^2 + y"]);
/// assert_eq!(ideal.variety(), [0, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LocatorIdeal<F: Field> {
    variables: Vec<Function<F>>,
    /// The positions other than the model's place, and in each row a variable's values there.
    positions: Vec<usize>,
    coordinates: Matrix<F>,
    /// The columns of the errors.
    errors: Matrix<F>,
    weighted: GroebnerBasis<F>,
}

impl<F: Field> LocatorIdeal<F> {
    /// The ideal of these positions of `code`, counted from 0. Takes O(t³) field operations for t
    /// positions.
    ///
    /// [`Sakata::locator_ideal`](crate::Sakata::locator_ideal) finds it from a received word.
    ///
    /// # Errors
    /// If a position is outside the code or is the place of its one-point model, if there are more
    /// than [`MAX_IDEAL_CONDITIONS`], or if the code is past the limits.
    pub fn new(code: &AgCode<F>, positions: &[usize]) -> Result<Self, DecoderError> {
        Self::in_model(&code.curve().one_point_model(&code.voting_place()?)?, code, positions)
    }

    pub(crate) fn in_model(
        model: &OnePointModel<F>,
        code: &AgCode<F>,
        errors: &[usize],
    ) -> Result<Self, DecoderError> {
        const NAME: &str = "the locator ideal";
        check_conditions(NAME, errors.len() as u128)?;
        let positions: Vec<usize> =
            (0..code.length()).filter(|&p| &code.places()[p] != model.place()).collect();
        let column = |&position: &usize| {
            positions.binary_search(&position).map_err(|_| {
                let reason = match code.places().get(position) {
                    Some(place) => format!(
                        "position {position} is {place}, where its variables have their pole"
                    ),
                    None => {
                        format!("position {position} is outside a code of length {}", code.length())
                    }
                };
                DecoderError::Parameter { decoder: NAME, reason }
            })
        };
        let columns = errors.iter().map(column).collect::<Result<Vec<_>, _>>()?;

        let (field, ring, rank) = (code.field(), model.ring(), model.rank());
        let places: Vec<_> =
            positions.iter().map(|&position| code.places()[position].clone()).collect();
        let (z, table) = (model.parameter_values(&places)?, ring.values(&places)?);
        let Variables { names, weights, functions } = Variables::of(model);
        let coordinates = Matrix::from_fn(field, weights.len(), places.len(), |variable, p| {
            let (order, class) = (weights[variable], weights[variable] % rank);
            field.mul(
                table[(class, p)],
                field.pow(z[p], ((order - ring.degrees()[class]) / rank) as u64),
            )
        });
        let errors = coordinates.select_columns(&columns);
        let weighted = ideal_of_points(&errors, names.into(), weights);
        Ok(Self { variables: functions, positions, coordinates, errors, weighted })
    }

    /// The functions that the variables stand for.
    pub fn variables(&self) -> &[Function<F>] {
        &self.variables
    }

    /// The reduced Gröbner basis in the order of pole orders.
    pub fn weighted_basis(&self) -> &GroebnerBasis<F> {
        &self.weighted
    }

    /// The footprint of the [weighted basis](Self::weighted_basis): one monomial for each error.
    pub fn footprint(&self) -> &[Vec<u32>] {
        self.weighted.footprint()
    }

    /// The reduced Gröbner basis in the lexicographic order, whose first member involves only the
    /// first variable.
    pub fn lexicographic_basis(&self) -> GroebnerBasis<F> {
        ideal_of_points(
            &self.errors,
            self.weighted.variables().into(),
            vec![0; self.variables.len()],
        )
    }

    /// The variety, as the positions of the code at which the whole basis vanishes, in increasing
    /// order.
    pub fn variety(&self) -> Vec<usize> {
        let (field, points) = (self.coordinates.field(), self.coordinates.transpose());
        let is_zero =
            |point| self.weighted.polynomials().iter().all(|f| field.is_zero(f.evaluate(point)));
        self.positions
            .iter()
            .zip(points.rows())
            .filter(|&(_, point)| is_zero(point))
            .map(|(&p, _)| p)
            .collect()
    }

    /// The step that shows this ideal in a trace.
    pub(crate) fn step(&self) -> Step {
        let list = |items: Vec<String>| Value::Text(items.join(", "));
        let members = |basis: &GroebnerBasis<F>| {
            list(basis.polynomials().iter().map(MultiPoly::to_string).collect())
        };
        let monomial = |exponents: &Vec<u32>| {
            polynomial::format_monomial(self.weighted.variables(), exponents)
        };
        Step::new("ideal")
            .with("weighted basis", members(&self.weighted))
            .with("footprint", list(self.footprint().iter().map(monomial).collect()))
            .with("lexicographic basis", members(&self.lexicographic_basis()))
    }
}

/// The reduced Gröbner basis of the polynomials H(r, …) that vanish to order `depth` at each point
/// of a one-point code together with its received symbol r, divided by the multiplier. Erased
/// positions are left out.
///
/// The variables are those of a [`LocatorIdeal`] and then `r`, whose weight is the m of the divisor
/// mQ. If a codeword comes from the function f and agrees with the word in A positions, r − f
/// divides every member whose weight is below A·`depth`, up to the curve's relations. This takes
/// O(N³) field operations for N conditions and is meant for study;
/// [`GuruswamiSudan`](crate::GuruswamiSudan) decodes far faster.
///
/// # Errors
/// If the word has the wrong length, if the divisor is not mQ with m ≥ 0 and Q a rational place
/// outside the code, if `depth` is 0, or if there are more than [`MAX_IDEAL_CONDITIONS`].
pub fn interpolation_ideal<F: Field>(
    code: &AgCode<F>,
    word: &Received<F>,
    depth: usize,
) -> Result<GroebnerBasis<F>, DecoderError> {
    const NAME: &str = "the interpolation ideal";
    word.check_length(code.length())?;
    if depth == 0 {
        return Err(DecoderError::Parameter {
            decoder: NAME,
            reason: "the depth is 0, and must be at least 1".into(),
        });
    }
    let positions: Vec<usize> =
        (0..word.len()).filter(|p| word.erasures().binary_search(p).is_err()).collect();
    let per_point = depth as u128 * (depth as u128 + 1) / 2;
    check_conditions(NAME, per_point.saturating_mul(positions.len().max(1) as u128))?;
    let (field, curve, divisor, place) =
        (code.field(), code.curve(), code.divisor(), code.voting_place()?);
    if divisor.degree() < 0
        || divisor.iter().any(|(other, _)| *other != place)
        || code.places().contains(&place)
    {
        let reason = format!(
            "its divisor {divisor} is not m*Q with m >= 0 and Q a rational place outside the code"
        );
        return Err(DecoderError::NotApplicable { decoder: NAME, reason });
    }
    let Variables { mut names, mut weights, functions } =
        Variables::of(&curve.one_point_model(&place)?);
    names.push("r".to_owned());
    weights.push(divisor.degree() as usize);

    // At each point r is its symbol plus u, and the other variables are series in t. An image lists
    // for each point and each power u^i the coefficients of the t^l with i + l < depth.
    let series =
        |function: &Function<F>, position: usize| -> Result<Vec<F::Element>, DecoderError> {
            let expansion = curve.expand(function, &code.places()[position], depth)?;
            Ok((0..depth as i64).map(|power| expansion.coefficient(power)).collect())
        };
    let mut local = Vec::new();
    for &position in &positions {
        let symbol = field
            .div(word.symbols()[position], code.multipliers()[position])
            .expect("multipliers are not zero");
        let expansions = functions.iter().map(|function| series(function, position));
        local.push(expansions.chain([Ok(vec![symbol])]).collect::<Result<Vec<_>, _>>()?);
    }
    let per_point = per_point as usize;
    let multiply = |variable: usize, image: &[F::Element]| {
        let mut product = vec![field.zero(); image.len()];
        for ((target, source), local) in
            product.chunks_mut(per_point).zip(image.chunks(per_point)).zip(&local)
        {
            let mut start = 0;
            for len in (1..=depth).rev() {
                add_product(
                    field,
                    &mut target[start..start + len],
                    &source[start..start + len],
                    &local[variable],
                );
                if variable == functions.len() {
                    field.add_assign(
                        &mut target[start + len..][..len - 1],
                        &source[start..][..len - 1],
                    );
                }
                start += len;
            }
        }
        product
    };
    let mut one = vec![field.zero(); per_point * positions.len()];
    one.iter_mut().step_by(per_point).for_each(|constant| *constant = field.one());
    Ok(GroebnerBasis::of_kernel(field, names.into(), weights, one, &multiply))
}

/// Generators of the ring of a one-point model.
struct Variables<F: Field> {
    names: Vec<String>,
    weights: Vec<usize>,
    functions: Vec<Function<F>>,
}

impl<F: Field> Variables<F> {
    /// By pole order, except that x comes first.
    fn of(model: &OnePointModel<F>) -> Self {
        let (x, y) = (model.curve().x(), model.curve().y());
        let generator = |order| Some((order, model.ring().function(order)?));
        let mut generators: Vec<_> =
            model.semigroup().generators().into_iter().filter_map(generator).collect();
        if let Some(index) = generators.iter().position(|(_, function)| *function == x) {
            generators[..=index].rotate_right(1);
        }
        let name = |(order, function): &(usize, Function<F>)| match function {
            function if *function == x => "x".to_owned(),
            function if *function == y => "y".to_owned(),
            _ => format!("f{order}"),
        };
        let names = generators.iter().map(name).collect();
        let (weights, functions) = generators.into_iter().unzip();
        Self { names, weights, functions }
    }
}

/// The ideal of the points that are the columns of `points`.
fn ideal_of_points<F: Field>(
    points: &Matrix<F>,
    names: Arc<[String]>,
    weights: Vec<usize>,
) -> GroebnerBasis<F> {
    let field = points.field();
    GroebnerBasis::of_kernel(
        field,
        names,
        weights,
        vec![field.one(); points.column_count()],
        &|variable, image| {
            let mut product = image.to_vec();
            field.mul_assign(&mut product, points.row(variable));
            product
        },
    )
}

fn check_conditions(name: &'static str, count: u128) -> Result<(), DecoderError> {
    if count <= MAX_IDEAL_CONDITIONS as u128 {
        return Ok(());
    }
    let reason = format!("it has {count} conditions, and the limit is {MAX_IDEAL_CONDITIONS}");
    Err(DecoderError::Parameter { decoder: name, reason })
}
