//! Products of polynomials and of polynomial matrices.
//!
//! Each method estimates its own time, and [`plan`] takes the least.

mod cost;
mod evaluation;
mod fourier;
mod karatsuba;
mod matrix;
mod packed;
mod plan;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Mutex;

use agcodes_field::Field;

pub(crate) use cost::Estimator;
pub use cost::product_time;
pub(crate) use matrix::matrix_product;
use plan::{Method, Pieces, Plan};

use crate::parallel;
use crate::tuning::SHORT_FACTOR;

/// The dimensions of a product of polynomial matrices.
#[derive(Debug, Clone)]
struct Shape {
    rows: usize,
    inner: usize,
    columns: usize,
    /// The most coefficients in an entry of the left factor, and of the right one.
    lens: [usize; 2],
    /// The powers of x that are wanted.
    window: Range<usize>,
}

impl Shape {
    /// The most coefficients in an entry of the product.
    fn len(&self) -> usize {
        self.lens[0] + self.lens[1] - 1
    }

    /// The numbers of entries in the left factor, the right one and the product.
    fn entries(&self) -> [usize; 3] {
        [self.rows * self.inner, self.inner * self.columns, self.rows * self.columns]
    }

    fn transposed(&self) -> Self {
        let lens = [self.lens[1], self.lens[0]];
        Self { rows: self.columns, columns: self.rows, lens, ..self.clone() }
    }
}

/// Two factors: the entries of the left one row by row, then those of the right one.
struct Operands<'a, E> {
    shape: Shape,
    entries: Vec<&'a [E]>,
}

/// Takes a row, a column, a power of x, and terms from that power on to add to the entry there.
type Emit<'a, E> = &'a (dyn Fn(usize, usize, usize, Vec<E>) + Sync);

/// Adds the product of the polynomials `a` and `b` to `y`, dropping the terms from `x^y.len()` on.
///
/// All three are coefficient slices, low degree first. The method is chosen by the lengths and
/// the field: the field's quadratic kernel, Karatsuba's, carry-less products over GF(2), or a fast
/// Fourier transform.
///
/// ```
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(2)?;
/// let (zero, one) = (field.zero(), field.one());
/// let mut y = [one, one];
/// agcodes_polymat::add_product(&field, &mut y, &[one, one], &[one, one]);
/// assert_eq!(y, [zero, one]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn add_product<F: Field>(field: &F, y: &mut [F::Element], a: &[F::Element], b: &[F::Element]) {
    add_product_window(field, y, 0, a, b);
}

/// Adds to `y` the coefficients of `a b` from that of `x^skip` on.
pub(crate) fn add_product_window<F: Field>(
    field: &F,
    y: &mut [F::Element],
    mut skip: usize,
    a: &[F::Element],
    b: &[F::Element],
) {
    let end = skip + y.len();
    let (mut short, mut long) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
    if short.len() > long.len() {
        (short, long) = (long, short);
    }
    if y.is_empty() || short.is_empty() || short.len() + long.len() - 1 <= skip {
        return;
    }
    let unused = skip.saturating_sub(short.len() - 1);
    (long, skip) = (&long[unused..], skip - unused);
    let (lens, len) = ([short.len(), long.len()], short.len() + long.len() - 1);
    let window = skip..len.min(skip + y.len());
    let y = &mut y[..window.len()];
    if skip == 0 && short.len() < SHORT_FACTOR {
        return field.add_convolution(y, short, long);
    }
    let costs = Estimator::new(field);
    if let (_, Some(plan)) = plan::choose_scalar(&costs, lens, &window) {
        let spans = lens.map(|len| 0..len);
        let (y, lines) = (Mutex::new(y), [(&[0][..], &spans[..1]), (&[1][..], &spans[1..])]);
        return execute(field, &plan, &[short, long], lines, &window, &|_, _, start, terms| {
            field.add_assign(&mut y.lock().expect("no sum panics")[start..][..terms.len()], &terms);
        });
    }
    if costs.packs(short.len()) {
        return packed::add_product(field, y, skip, short, long);
    }
    let cutoff = costs.karatsuba_cutoff();
    if skip == 0 && (window.end == len || short.len() < cutoff) {
        return karatsuba::add_product(field, cutoff, y, short, long);
    }
    let mut product = vec![field.zero(); if short.len() < cutoff { window.end } else { len }];
    karatsuba::add_product(field, cutoff, &mut product, short, long);
    field.add_assign(y, &product[window]);
}

/// Multiplies as planned. `lines` has the rows of the left factor and the columns of the right
/// one, as numbers of `entries`, with the powers of x in each. Only terms in `window` are emitted,
/// and their powers count from its start.
fn execute<F: Field>(
    field: &F,
    plan: &Plan,
    entries: &[&[F::Element]],
    lines: [(&[usize], &[Range<usize>]); 2],
    window: &Range<usize>,
    emit: Emit<'_, F::Element>,
) {
    if plan.shape.window.is_empty() {
        return;
    }
    let pieces = Pieces::new(plan, [lines[0].1, lines[1].1]);
    let mut operands = Operands { shape: pieces.shape.clone(), entries: Vec::new() };
    pieces.for_each_entry([lines[0].0, lines[1].0], &mut |number, span| {
        let entry = entries[number];
        operands.entries.push(&entry[span.start.min(entry.len())..span.end.min(entry.len())]);
    });
    let place = |i: usize, j: usize, start: usize, mut terms: Vec<F::Element>| {
        let (row, column, powers) = pieces.destination(i, j);
        let start = powers.start + start;
        terms.truncate(powers.end.min(window.end).saturating_sub(start));
        terms.drain(..window.start.saturating_sub(start).min(terms.len()));
        if !terms.is_empty() {
            emit(row, column, start.saturating_sub(window.start), terms);
        }
    };
    let is_matrix = lines[0].0.len() * lines[1].0.len() > 1;
    let parallel = is_matrix && parallel::is_worthwhile(plan.cost);
    if let Method::Fourier(transforms) = plan.method {
        transforms.multiply(field, &operands, parallel, &place);
    } else {
        let chunks = evaluation::chunks(&Estimator::new(field), &operands.shape);
        evaluation::multiply(field, &operands, &chunks, parallel, &place);
    }
}
