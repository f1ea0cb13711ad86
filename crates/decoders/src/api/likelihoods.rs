//! How likely each symbol is at each position of a word.

use crate::DecoderError;

/// What a channel says of each symbol at each position. Symbols are named by their labels.
///
/// The *cost* of a symbol is the natural logarithm of how many times likelier the likeliest symbol
/// of its position is: zero for the hard decision, and infinite for a symbol that is ruled out.
/// Costs add up along a word, and the cheapest codeword is the likeliest.
#[derive(Clone, Debug, PartialEq)]
pub struct Likelihoods {
    kind: Kind,
    /// The number of values for each position.
    width: usize,
    values: Vec<f64>,
}

// The constructors refuse NaN.
impl Eq for Likelihoods {}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// log(P(0)/P(1)) for each bit of the label, the lowest first.
    BitRatios,
    /// The cost of each label.
    SymbolCosts,
}

fn refusal(reason: String) -> DecoderError {
    DecoderError::Likelihoods { reason }
}

/// With masks as wide as the values and no early exit, this runs in vectors.
fn any(values: &[f64], test: impl Fn(f64) -> bool) -> bool {
    values.iter().fold(0, |found, &value| found | u64::from(test(value)).wrapping_neg()) != 0
}

#[inline(always)]
fn label_of_signs(ratios: &[f64]) -> u64 {
    ratios.iter().rfold(0, |label, &ratio| label << 1 | u64::from(ratio < 0.0))
}

impl Likelihoods {
    pub(super) fn from_bit_ratios(order: u64, ratios: Vec<f64>) -> Result<Self, DecoderError> {
        if !order.is_power_of_two() {
            return Err(refusal(format!("bit ratios need characteristic 2, not GF({order})")));
        }
        let (width, count) = (order.ilog2() as usize, ratios.len());
        if count % width != 0 {
            return Err(refusal(format!(
                "{count} ratios are no multiple of a symbol's {width} bits"
            )));
        }
        if any(&ratios, f64::is_nan) {
            let index = ratios.iter().take_while(|ratio| !ratio.is_nan()).count();
            let (position, bit) = (index / width, index % width);
            return Err(refusal(format!("the ratio of bit {bit} at position {position} is NaN")));
        }
        Ok(Self { kind: Kind::BitRatios, width, values: ratios })
    }

    pub(super) fn from_logarithms(order: u64, mut values: Vec<f64>) -> Result<Self, DecoderError> {
        let (width, count) = (usize::try_from(order).unwrap_or(usize::MAX), values.len());
        if count % width != 0 {
            return Err(refusal(format!("{count} values are no multiple of the {order} symbols")));
        }
        for (position, row) in values.chunks_exact_mut(width).enumerate() {
            if let Some(label) = row.iter().position(|value| value.is_nan()) {
                return Err(refusal(format!(
                    "the likelihood of symbol {label} at position {position} is negative or NaN"
                )));
            }
            let best = row.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            if best == f64::NEG_INFINITY {
                return Err(refusal(format!("every symbol at position {position} is ruled out")));
            }
            for value in row {
                *value = if *value == best { 0.0 } else { best - *value };
            }
        }
        Ok(Self { kind: Kind::SymbolCosts, width, values })
    }

    /// The positions `start..start + length`.
    pub(super) fn part(&self, start: usize, length: usize) -> Self {
        Self { values: self.values[start * self.width..][..length * self.width].to_vec(), ..*self }
    }

    /// Appends the positions of `other`, or returns false if they are of another kind.
    pub(super) fn append(&mut self, other: &Self) -> bool {
        let is_alike = (self.kind, self.width) == (other.kind, other.width);
        if is_alike {
            self.values.extend_from_slice(&other.values);
        }
        is_alike
    }

    fn at(&self, position: usize) -> &[f64] {
        &self.values[position * self.width..][..self.width]
    }

    /// The positions at which all symbols are equally likely.
    pub(super) fn blanks(&self) -> Vec<usize> {
        if !any(&self.values, |value| value == 0.0) {
            return Vec::new();
        }
        (0..self.len()).filter(|&i| self.at(i).iter().all(|&value| value == 0.0)).collect()
    }

    /// The number of positions.
    pub fn len(&self) -> usize {
        self.values.len() / self.width
    }

    /// Whether there is no position.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The bits' log-likelihood ratios, if the likelihoods were given so.
    pub fn bit_ratios(&self) -> Option<&[f64]> {
        (self.kind == Kind::BitRatios).then_some(&self.values)
    }

    /// The likeliest symbol at `position`; of equally likely ones, the least.
    #[inline]
    pub fn hard_decision(&self, position: usize) -> u64 {
        let values = self.at(position);
        match self.kind {
            Kind::BitRatios => label_of_signs(values),
            Kind::SymbolCosts => values.iter().take_while(|&&cost| cost > 0.0).count() as u64,
        }
    }

    /// Maps the hard decision of each position. The loops for the usual widths are unrolled.
    pub(super) fn decide<T>(&self, symbol: impl Fn(u64) -> T) -> Vec<T> {
        let of_signs = |ratios: &[f64]| symbol(label_of_signs(ratios));
        match (self.kind, self.width) {
            (Kind::BitRatios, 4) => self.values.chunks_exact(4).map(of_signs).collect(),
            (Kind::BitRatios, 8) => self.values.chunks_exact(8).map(of_signs).collect(),
            _ => (0..self.len()).map(|position| symbol(self.hard_decision(position))).collect(),
        }
    }

    /// The cost of the symbol `label` at `position`.
    pub fn cost(&self, position: usize, label: u64) -> f64 {
        let values = self.at(position);
        match self.kind {
            Kind::BitRatios => {
                let mut cost = 0.0;
                for (bit, &ratio) in values.iter().enumerate() {
                    cost += if label >> bit & 1 == 1 { ratio.max(0.0) } else { (-ratio).max(0.0) };
                }
                cost
            }
            Kind::SymbolCosts => values[label as usize],
        }
    }

    /// The cost of the second likeliest symbol at `position`.
    pub fn reliability(&self, position: usize) -> f64 {
        let least = |a: f64, b: f64| if b < a { b } else { a };
        let values = self.at(position);
        match self.kind {
            Kind::BitRatios => values.iter().map(|ratio| ratio.abs()).fold(f64::INFINITY, least),
            Kind::SymbolCosts => {
                let (before, after) = values.split_at(self.hard_decision(position) as usize);
                before.iter().chain(&after[1..]).copied().fold(f64::INFINITY, least)
            }
        }
    }

    /// The [`reliability`](Self::reliability) of every position.
    pub fn reliabilities(&self) -> Vec<f64> {
        (0..self.len()).map(|position| self.reliability(position)).collect()
    }

    /// The posterior probability of the hard decision at `position`, if all symbols are sent
    /// equally often. That of a symbol of cost c is this times e^(−c).
    pub fn confidence(&self, position: usize) -> f64 {
        let values = self.at(position).iter();
        1.0 / match self.kind {
            Kind::BitRatios => values.map(|ratio| 1.0 + (-ratio.abs()).exp()).product::<f64>(),
            Kind::SymbolCosts => values.map(|cost| (-cost).exp()).sum(),
        }
    }

    /// Up to `count` symbols that are possible at `position`, with their costs, cheapest first.
    /// The first is the hard decision. With bit ratios the time does not grow with the field.
    pub fn likeliest(&self, position: usize, count: usize) -> Vec<(u64, f64)> {
        let keep_cheapest = |symbols: &mut Vec<(u64, f64)>| {
            symbols.retain(|symbol| symbol.1.is_finite());
            symbols.sort_by(|a, b| a.1.total_cmp(&b.1));
            symbols.truncate(count);
        };
        let values = self.at(position);
        let mut symbols = Vec::new();
        match self.kind {
            Kind::BitRatios => {
                symbols.push((self.hard_decision(position), 0.0));
                for (bit, ratio) in values.iter().enumerate() {
                    for i in 0..symbols.len() {
                        symbols.push((symbols[i].0 ^ 1 << bit, symbols[i].1 + ratio.abs()));
                    }
                    keep_cheapest(&mut symbols);
                }
            }
            Kind::SymbolCosts => {
                symbols.extend((0..).zip(values.iter().copied()));
                keep_cheapest(&mut symbols);
            }
        }
        symbols
    }

    /// The least cost of a word that leaves the hard decisions at `count` positions outside
    /// `excluded`, which must leave that many.
    pub(super) fn least_cost_outside(&self, excluded: &[usize], count: usize) -> f64 {
        // Floats that are not negative are ordered as their bits are.
        let mut keys: Vec<u64> = (0..self.len()).map(|i| self.reliability(i).to_bits()).collect();
        for &position in excluded {
            keys[position] = u64::MAX;
        }
        if count < keys.len() {
            keys.select_nth_unstable(count);
        }
        keys[..count].iter().map(|&key| f64::from_bits(key)).sum()
    }
}
