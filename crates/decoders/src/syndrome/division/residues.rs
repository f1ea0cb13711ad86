//! From a solution (Λ, R) of the key equation to an error word: zeros of Λ, and residues of R/Λ.

use agcodes_curve::FibreTransform;
use agcodes_curve::Place;
use agcodes_field::{Field, Matrix, Rows, RowsMut};

use super::key_equation::KeyEquation;
use crate::DecoderError;
use crate::syndrome::layout::{BLOCK, refill};

/// The affine points of a Hermitian curve, in the layer order of their fibres over y.
pub(super) struct Points<F: Field> {
    field: F,
    equation: KeyEquation,
    fibres: FibreTransform<F>,
    /// The length of a row of syndromes.
    width: usize,
    /// −1/β^(b_m + 1) at each point (α, β): from the residue to the error value. Zero at the
    /// origin.
    scales: Vec<F::Element>,
    origin: usize,
    /// By order: d/dx takes x^a y^b to (a + b) x^(a−1) y^b, if a > 0, plus b times the monomial 2g
    /// − 1 orders higher.
    lowering: Vec<F::Element>,
    raising: Vec<F::Element>,
}

/// The memory for evaluating polynomials.
pub(super) struct Buffers<E> {
    /// The coefficient of x^a y^b at b in row a.
    array: Vec<E>,
    sums: Vec<E>,
    derivative: Vec<E>,
    y_powers: Vec<E>,
    y_series: Vec<(usize, E)>,
    expansions: [Vec<E>; 2],
}

impl<E> Default for Buffers<E> {
    fn default() -> Self {
        let [array, sums, derivative, y_powers] = Default::default();
        Self {
            array,
            sums,
            derivative,
            y_powers,
            y_series: Vec::new(),
            expansions: Default::default(),
        }
    }
}

impl<F: Field> Points<F> {
    /// For locators of order up to `highest`.
    pub(super) fn new(
        field: &F,
        equation: KeyEquation,
        places: &[Place<F>],
        highest: usize,
    ) -> Result<Self, DecoderError> {
        let q = equation.q;
        let (xs, ys): (Vec<_>, Vec<_>) = places.iter().filter_map(Place::point).unzip();
        let mut table = Matrix::zero(field, q + 1, xs.len());
        let mut power = vec![field.one(); xs.len()];
        for a in 0..=q {
            table.row_mut(a).copy_from_slice(&power);
            field.mul_assign(&mut power, &xs);
        }
        let width = (equation.height + 1).next_multiple_of(BLOCK);
        let fibres = FibreTransform::new(
            &ys,
            &table,
            width.max(equation.top().max(highest + q * q) / (q + 1) + 1),
        )?;
        let scale = |&p: &usize| {
            field
                .inv(field.neg(field.pow(ys[p], equation.height as u64 + 1)))
                .unwrap_or(field.zero())
        };
        let scales: Vec<_> = fibres.order().iter().map(scale).collect();
        let origin = scales
            .iter()
            .position(|&scale| field.is_zero(scale))
            .expect("the code has every affine point");
        let factors = |factor: fn(usize, usize) -> usize| {
            let at = |order| equation.exponents(order).map_or(0, |(a, b)| factor(a, b));
            (0..=highest).map(|order| field.integer(at(order) as i64)).collect()
        };
        let (lowering, raising) =
            (factors(|a, b| if a > 0 { a + b } else { 0 }), factors(|_, b| b));
        Ok(Self {
            field: field.clone(),
            equation,
            fibres,
            width,
            scales,
            origin,
            lowering,
            raising,
        })
    }

    /// The code's position at each index.
    pub(super) fn positions(&self) -> &[usize] {
        self.fibres.order()
    }

    /// The array of the syndromes of `word`, for [`syndrome`](Self::syndrome).
    pub(super) fn syndromes(
        &self,
        array: &mut Vec<F::Element>,
        word: &[F::Element],
        buffers: &mut Buffers<F::Element>,
    ) {
        refill(array, (self.equation.q + 1) * self.width, self.field.zero());
        self.fibres.add_syndromes(
            RowsMut::new(array, self.equation.q + 1, self.width),
            word,
            &mut buffers.sums,
        );
    }

    /// The syndrome of x^a y^b.
    pub(super) fn syndrome(&self, array: &[F::Element], a: usize, b: usize) -> F::Element {
        array[a * self.width + b]
    }

    /// Whether `word` has the known syndromes of `array`.
    pub(super) fn has_syndromes(
        &self,
        word: &[F::Element],
        array: &[F::Element],
        buffers: &mut Buffers<F::Element>,
    ) -> bool {
        let mut own = std::mem::take(&mut buffers.array);
        self.syndromes(&mut own, word, buffers);
        let rows = own.chunks_exact(self.width).zip(array.chunks_exact(self.width));
        let KeyEquation { q, checks, .. } = self.equation;
        let counts = (0..).map(|a| (checks + q + 1).saturating_sub(q * a) / (q + 1));
        let equal = rows.zip(counts).all(|((own, given), count)| own[..count] == given[..count]);
        buffers.array = own;
        equal
    }

    /// The values at all points of Λ, then of dΛ/dx, then of R. They are linear in the pair.
    pub(super) fn evaluate(
        &self,
        values: &mut Vec<F::Element>,
        (locator, remainder): (&[F::Element], &[F::Element]),
        buffers: &mut Buffers<F::Element>,
    ) {
        let (field, q, len) = (&self.field, self.equation.q, locator.len());
        let Buffers { array, sums, derivative, .. } = buffers;
        refill(derivative, len + q * q - q - 1, field.zero());
        field.add_products(&mut derivative[q * q - q - 1..], &self.raising[..len], locator);
        if len > q {
            field.add_products(&mut derivative[..len - q], &self.lowering[q..len], &locator[q..]);
        }
        refill(values, 3 * self.scales.len(), field.zero());
        for (values, polynomial) in
            values.chunks_exact_mut(self.scales.len()).zip([locator, derivative, remainder])
        {
            self.fibres.add_values(values, self.arrange(array, polynomial), sums);
        }
    }

    /// A polynomial's coefficients with one row for each power of x.
    fn arrange<'a>(
        &self,
        array: &'a mut Vec<F::Element>,
        polynomial: &[F::Element],
    ) -> Rows<'a, F::Element> {
        let q = self.equation.q;
        let len = polynomial.len().div_ceil(q + 1);
        refill(array, (q + 1) * len, self.field.zero());
        for (a, row) in array.chunks_exact_mut(len).enumerate() {
            let terms = polynomial.get(q * a..).unwrap_or_default().iter().step_by(q + 1);
            row.iter_mut().zip(terms).for_each(|(entry, &coefficient)| *entry = coefficient);
        }
        Rows::new(array, q + 1, len)
    }

    /// The error word of (Λ, R), given its [`values`](Self::evaluate) and the syndrome of 1, and
    /// its weight. There is none if R/Λ has a multiple pole at a rational point, which it has for
    /// no error locator.
    pub(super) fn error(
        &self,
        error: &mut Vec<F::Element>,
        (locator, remainder): (&[F::Element], &[F::Element]),
        values: &[F::Element],
        total: F::Element,
        buffers: &mut Buffers<F::Element>,
    ) -> Option<usize> {
        let field = &self.field;
        let (values, rest) = values.split_at(self.scales.len());
        let (slopes, numerators) = rest.split_at(values.len());
        refill(error, values.len(), field.zero());
        let (mut rest, mut weight) = (total, 0);
        for index in
            (0..values.len()).filter(|&index| field.is_zero(values[index]) && index != self.origin)
        {
            let residue = match field.div(numerators[index], slopes[index]) {
                Some(residue) => residue,
                None => self.residue_at_multiple_zero(index, locator, remainder, buffers)?,
            };
            error[index] = field.mul(residue, self.scales[index]);
            rest = field.sub(rest, error[index]);
            weight += usize::from(!field.is_zero(residue));
        }
        // R/Λ is blind to the origin, whose value is what the others leave of their sum.
        if field.is_zero(values[self.origin]) && !field.is_zero(rest) {
            error[self.origin] = rest;
            weight += 1;
        }
        Some(weight)
    }

    /// Expands Λ and R in τ = x − α, to ever more terms until one of Λ is not zero.
    fn residue_at_multiple_zero(
        &self,
        index: usize,
        locator: &[F::Element],
        remainder: &[F::Element],
        buffers: &mut Buffers<F::Element>,
    ) -> Option<F::Element> {
        let (field, q) = (&self.field, self.equation.q);
        let (x, y) = (self.fibres.table()[(1, index)], self.fibres.parameter(index));
        let mut terms = 4;
        loop {
            self.expand_y_powers(
                buffers,
                (x, y),
                locator.len().max(remainder.len()).div_ceil(q + 1),
                terms,
            );
            for (polynomial, series) in
                [locator, remainder].into_iter().zip(&mut buffers.expansions)
            {
                let array = self.arrange(&mut buffers.array, polynomial);
                refill(series, (q + 1) * terms, field.zero());
                let powers = Rows::new(&buffers.y_powers, array.row_len(), terms);
                field.add_matrix_product(RowsMut::new(series, q + 1, terms), array, powers);
                // Horner's rule in x = α + τ leaves the sum in the first row.
                for at in (0..q).rev().map(|a| a * terms) {
                    let (row, higher) = series[at..].split_at_mut(terms);
                    let mut previous = field.zero();
                    for (entry, &term) in row.iter_mut().zip(&*higher) {
                        *entry = field.add(field.add(*entry, previous), field.mul(x, term));
                        previous = term;
                    }
                }
            }
            let [denominator, numerator] = &buffers.expansions;
            if let Some(order) = denominator[..terms].iter().position(|&term| !field.is_zero(term))
            {
                let simple = numerator[..order - 1].iter().all(|&term| field.is_zero(term));
                return field.div(numerator[order - 1], denominator[order]).filter(|_| simple);
            }
            terms *= 2;
        }
    }

    /// The series in x − α of the first `count` powers of y at the point (α, β).
    fn expand_y_powers(
        &self,
        buffers: &mut Buffers<F::Element>,
        (x, y): (F::Element, F::Element),
        count: usize,
        terms: usize,
    ) {
        let (field, q) = (&self.field, self.equation.q);
        // η = y − β solves η^q + η = α^q τ + α τ^q + τ^(q+1). The first two terms sum up to α^q τ,
        // since α^(q²) = α, and the third gives the alternating sum of the τ^((q+1) q^i).
        let series = &mut buffers.y_series;
        series.clear();
        series.extend([(0, y), (1, field.pow(x, q as u64))]);
        let next = |&(power, sign): &(usize, F::Element)| Some((power * q, field.neg(sign)));
        series.extend(
            std::iter::successors(Some((q + 1, field.one())), next)
                .take_while(|term| term.0 < terms),
        );

        refill(&mut buffers.y_powers, count * terms, field.zero());
        buffers.y_powers[0] = field.one();
        for b in 1..count {
            let (lower, row) = buffers.y_powers[(b - 1) * terms..].split_at_mut(terms);
            for &(power, coefficient) in &*series {
                for (entry, &term) in row[power..terms].iter_mut().zip(&*lower) {
                    *entry = field.add(*entry, field.mul(coefficient, term));
                }
            }
        }
    }
}
