//! Errors and erasures at random positions.

use agcodes_decoders::Received;
use agcodes_field::{Field, Random};

use super::setting::{ERASURE_PROBABILITY, ERASURES, ERROR_PROBABILITY, ERRORS};
use super::{Channel, Setting, check_depth, element, row_length};
use crate::error::{SimulationError, require};

/// How many positions of a word are hit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Amount {
    /// This many, chosen uniformly.
    Exactly(usize),
    /// Each one independently, with this probability.
    Probability(f64),
}

impl Amount {
    /// The sorted positions that are hit among `length`.
    fn draw(self, length: usize, random: &mut Random) -> Vec<usize> {
        match self {
            Self::Exactly(0) => Vec::new(),
            Self::Exactly(count) => random.positions(length, count.min(length)),
            Self::Probability(p) => (0..length).filter(|_| random.unit() < p).collect(),
        }
    }
}

/// The usual channels: an exact error weight or the q-ary symmetric channel, either with erasures.
///
/// Erasures fall first, and errors on the positions that remain. An error adds a uniform nonzero
/// element. Should random erasures leave fewer positions than the error weight, all are wrong.
///
/// ```
/// use agcodes_field::{Field, Field8, Random};
/// use agcodes_simulate::{Amount, Channel, Noise};
///
/// let field = Field8::new(16)?;
/// let sent = vec![field.zero(); 20];
/// let channel = Noise::errors(3).with_erasures(Amount::Exactly(2));
/// let received = channel.transmit(&field, &sent, &mut Random::new(1))?;
/// assert_eq!((received.distance(&sent), received.erasures().len()), (3, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Noise {
    errors: Amount,
    erasures: Amount,
    depth: usize,
}

impl Noise {
    /// Errors in the given amount, and no erasures.
    pub fn new(errors: Amount) -> Self {
        Self { errors, erasures: Amount::Exactly(0), depth: 1 }
    }

    /// Errors of exactly this Hamming weight.
    pub fn errors(weight: usize) -> Self {
        Self::new(Amount::Exactly(weight))
    }

    /// The q-ary symmetric channel: each symbol is wrong with this probability.
    pub fn symmetric(probability: f64) -> Self {
        Self::new(Amount::Probability(probability))
    }

    /// The same errors, after these erasures.
    #[must_use]
    pub fn with_erasures(self, erasures: Amount) -> Self {
        Self { erasures, ..self }
    }

    /// The same amounts, of whole columns of a word with `depth` rows. An error adds a uniform
    /// nonzero vector to its column.
    #[must_use]
    pub fn interleaved(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// Checks that the channel can carry the words of a code of this length.
    ///
    /// # Errors
    /// A probability outside 0 to 1, more errors and erasures than positions, or a depth outside 1
    /// to [`MAX_DEPTH`](crate::MAX_DEPTH).
    pub fn check_length(&self, length: usize) -> Result<(), SimulationError> {
        check_depth(self.depth)?;
        let certain = |amount| match amount {
            Amount::Exactly(count) => Ok(count),
            Amount::Probability(p) => require((0.0..=1.0).contains(&p), || {
                format!("the probability {p} is not between 0 and 1")
            })
            .map(|()| 0),
        };
        let (errors, erasures) = (certain(self.errors)?, certain(self.erasures)?);
        require(errors.saturating_add(erasures) <= length, || {
            let erasures =
                if erasures > 0 { format!(" and {erasures} erasures") } else { String::new() };
            format!("{errors} errors{erasures} do not fit in a word of length {length}")
        })
    }

    fn parameters(&self) -> Setting {
        let errors = match self.errors {
            Amount::Exactly(count) => Setting::new(ERRORS, count as f64),
            Amount::Probability(p) => Setting::new(ERROR_PROBABILITY, p),
        };
        let setting = match self.erasures {
            Amount::Exactly(0) => errors,
            Amount::Exactly(count) => errors.with(ERASURES, count as f64),
            Amount::Probability(p) => errors.with(ERASURE_PROBABILITY, p),
        };
        setting.interleaved(self.depth)
    }

    /// What happens to a word of so many symbols, over the field of this order.
    fn draw(
        &self,
        order: u64,
        symbols: usize,
        random: &mut Random,
    ) -> Result<Pattern, SimulationError> {
        let length = row_length(symbols, self.depth)?;
        self.check_length(length)?;
        let erased = self.erasures.draw(length, random);
        let ranks = self.errors.draw(length - erased.len(), random);
        let (mut errors, mut skipped) = (Vec::with_capacity(ranks.len() * self.depth), 0);
        for rank in ranks {
            while erased.get(skipped).is_some_and(|&position| position <= rank + skipped) {
                skipped += 1;
            }
            let (column, before) = (rank + skipped, errors.len());
            if self.depth == 1 {
                errors.push((column, 1 + random.below(order - 1)));
            }
            while errors.len() == before {
                for row in 0..self.depth {
                    match random.below(order) {
                        0 => {}
                        label => errors.push((row * length + column, label)),
                    }
                }
            }
        }
        let mut erasures = erased;
        for index in 0..(self.depth - 1) * erasures.len() {
            erasures.push(erasures[index] + length);
        }
        Ok(Pattern { errors, erasures })
    }

    fn draw_errors_alone(
        &self,
        order: u64,
        length: usize,
        random: &mut Random,
        errors: &mut Vec<(usize, u64)>,
    ) -> bool {
        if self.depth != 1 || self.erasures != Amount::Exactly(0) {
            return false;
        }
        let positions = self.errors.draw(length, random);
        errors
            .extend(positions.into_iter().map(|position| (position, 1 + random.below(order - 1))));
        true
    }
}

/// The symbols that are hit, counted through all rows.
struct Pattern {
    /// Each with the label of what is added to it.
    errors: Vec<(usize, u64)>,
    erasures: Vec<usize>,
}

impl<F: Field> Channel<F> for Noise {
    fn setting(&self) -> Setting {
        self.parameters()
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn transmit(
        &self,
        field: &F,
        codeword: &[F::Element],
        random: &mut Random,
    ) -> Result<Received<F>, SimulationError> {
        let Pattern { errors, erasures } = self.draw(field.order(), codeword.len(), random)?;
        let mut symbols = codeword.to_vec();
        for (index, label) in errors {
            symbols[index] = field.add(symbols[index], element(field, label));
        }
        // A decoder that peeked at erased positions must not find the right symbols there.
        for &index in &erasures {
            symbols[index] = field.zero();
        }
        Ok(Received::with_erasures(symbols, erasures)?.with_depth(self.depth)?)
    }

    fn draw_errors(
        &self,
        field: &F,
        length: usize,
        random: &mut Random,
        errors: &mut Vec<(usize, u64)>,
    ) -> bool {
        self.draw_errors_alone(field.order(), length, random, errors)
    }
}
