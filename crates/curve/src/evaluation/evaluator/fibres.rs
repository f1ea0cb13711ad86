//! Rational places, grouped by the value of x.

use std::collections::HashSet;
use std::ops::Range;

use agcodes_field::Field;
use agcodes_polymat::PointSet;

use crate::{CurveError, Place};

/// Distinct rational places. The finite ones fall into *fibres*, one for each value of x.
#[derive(Debug)]
pub(super) struct Fibres<F: Field> {
    pub(super) places: Vec<Place<F>>,
    /// The fibres' values of x, by label.
    pub(super) abscissas: PointSet<F>,
    /// The indices of the finite places, fibre after fibre.
    pub(super) finite: Vec<usize>,
    pub(super) infinite: Vec<usize>,
    /// Whether the finite places come first, and fibre after fibre.
    pub(super) in_order: bool,
    starts: Vec<usize>,
}

impl<F: Field> Fibres<F> {
    pub(super) fn new(field: &F, places: &[Place<F>]) -> Result<Self, CurveError> {
        if let Some(place) = places.iter().find(|place| place.degree() != 1) {
            return Err(CurveError::NotRational {
                place: place.to_string(),
                degree: place.degree(),
            });
        }
        if !places.is_sorted_by(|a, b| a < b) {
            let mut seen = HashSet::with_capacity(places.len());
            if let Some(place) = places.iter().find(|&place| !seen.insert(place)) {
                return Err(CurveError::RepeatedPlace { place: place.to_string() });
            }
        }
        let (mut finite, infinite): (Vec<_>, Vec<_>) =
            (0..places.len()).partition(|&p| !places[p].is_infinite());
        finite.sort_by_key(|&p| places[p].base_value().map(|x| field.label(x)));
        let (mut abscissas, mut starts) = (Vec::new(), Vec::new());
        for (at, x) in finite.iter().filter_map(|&p| places[p].base_value()).enumerate() {
            if abscissas.last() != Some(&x) {
                abscissas.push(x);
                starts.push(at);
            }
        }
        starts.push(finite.len());
        Ok(Self {
            places: places.to_vec(),
            abscissas: PointSet::new(field, &abscissas)
                .expect("sorting brought equal values together"),
            in_order: finite.iter().copied().eq(0..finite.len()),
            finite,
            infinite,
            starts,
        })
    }

    /// Each fibre's range in `finite`.
    pub(super) fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        self.starts.windows(2).map(|pair| pair[0]..pair[1])
    }

    /// The entries of `values` at the finite places, fibre after fibre.
    pub(super) fn grouped<E: Copy>(&self, values: &[E]) -> Vec<E> {
        self.finite.iter().map(|&p| values[p]).collect()
    }
}
