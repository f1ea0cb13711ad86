//! Positions, grouped by the value that one function takes there.

use std::cmp::Reverse;
use std::ops::Range;

use agcodes_field::Field;
use agcodes_polymat::PointSet;

use crate::algebra::polynomial::ByLabel;

/// The positions fibre by fibre, and in *layer order*: the first of every fibre, then the second of
/// every fibre that has one, and so on. Larger fibres come first there, so each layer lies over a
/// prefix of the values.
#[derive(Debug)]
pub(super) struct Layers {
    /// The positions by the label of their value, and where each value starts among them.
    by_fibre: Vec<usize>,
    starts: Vec<usize>,
    /// The position at each index of the layer order.
    pub(super) order: Vec<usize>,
    pub(super) ranges: Vec<Range<usize>>,
}

impl Layers {
    /// From the label at each position. Also gives the labels under the first layer.
    fn new(mut labelled: Vec<(u64, usize)>) -> (Self, Vec<u64>) {
        labelled.sort_unstable();
        let mut fibres: Vec<_> = labelled.chunk_by(|a, b| a.0 == b.0).collect();
        let mut starts = vec![0];
        for fibre in &fibres {
            starts.push(starts[starts.len() - 1] + fibre.len());
        }
        fibres.sort_by_key(|fibre| Reverse(fibre.len()));
        let (mut order, mut ranges) = (Vec::with_capacity(labelled.len()), Vec::new());
        for layer in 0..fibres.first().map_or(0, |fibre| fibre.len()) {
            let start = order.len();
            order.extend(fibres.iter().map_while(|fibre| Some(fibre.get(layer)?.1)));
            ranges.push(start..order.len());
        }
        let labels = fibres.iter().map(|fibre| fibre[0].0).collect();
        (
            Self { by_fibre: labelled.iter().map(|pair| pair.1).collect(), starts, order, ranges },
            labels,
        )
    }

    /// The positions of each fibre, by the label of its value.
    pub(super) fn fibres(&self) -> impl Iterator<Item = &[usize]> {
        self.starts.windows(2).map(|pair| &self.by_fibre[pair[0]..pair[1]])
    }

    /// The indices in layer order of the fibre at this place in the first layer.
    pub(super) fn indices(&self, fibre: usize) -> Vec<usize> {
        let layers = self.ranges.iter().take_while(|layer| fibre < layer.len());
        layers.map(|layer| layer.start + fibre).collect()
    }
}

/// Layers with their values, which transforms for several tables share.
#[derive(Debug)]
pub(super) struct Fibres<F: Field> {
    pub(super) layers: Layers,
    pub(super) values: PointSet<F>,
}

impl<F: Field> Fibres<F> {
    /// From the label at each position, for polynomials of about `count` terms.
    pub(super) fn new(field: &F, labelled: Vec<(u64, usize)>, count: usize) -> Self {
        let (layers, labels) = Layers::new(labelled);
        let values: Vec<_> = labels.iter().map(|&label| ByLabel(field).element(label)).collect();
        Self {
            layers,
            values: PointSet::with_powers(field, &values, count).expect("they are distinct"),
        }
    }
}
