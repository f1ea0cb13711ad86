//! Words with likelihoods, and the ranking of codewords by them.

use agcodes_field::Field;

use super::{Candidate, DecoderError, Likelihoods, Received};

impl<F: Field> Received<F> {
    /// The word of which each bit has the ratio log(P(0)/P(1)), each label's lowest bit first.
    ///
    /// Its symbols are the hard decisions. An infinite ratio means certainty, and a position whose
    /// ratios are all zero is erased.
    ///
    /// ```
    /// use agcodes_decoders::Received;
    /// use agcodes_field::{Field, Field8};
    ///
    /// let field = Field8::new(4)?;
    /// let word = Received::from_bit_ratios(&field, vec![-2.0, 0.5, 3.0, f64::INFINITY])?;
    /// assert_eq!(word.symbols(), [field.one(), field.zero()]);
    /// assert_eq!(word.cost(&field, &[field.zero(), field.one()]), 5.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`DecoderError::Likelihoods`] for an odd characteristic, a NaN, or a part of a symbol.
    pub fn from_bit_ratios(field: &F, ratios: Vec<f64>) -> Result<Self, DecoderError> {
        Ok(Self::soft(field, Likelihoods::from_bit_ratios(field.order(), ratios)?))
    }

    /// The word of which each position has q likelihoods, in the order of the labels. They need
    /// not add up to one, and a position where they are all equal is erased.
    ///
    /// # Errors
    /// [`DecoderError::Likelihoods`] for a negative value, a NaN, a position whose values are all
    /// zero, or a part of a position.
    pub fn from_likelihoods(field: &F, mut likelihoods: Vec<f64>) -> Result<Self, DecoderError> {
        for value in &mut likelihoods {
            *value = value.ln();
        }
        Self::from_log_likelihoods(field, likelihoods)
    }

    /// Like [`from_likelihoods`](Self::from_likelihoods), from their natural logarithms.
    ///
    /// # Errors
    /// As for [`from_likelihoods`](Self::from_likelihoods).
    pub fn from_log_likelihoods(field: &F, logarithms: Vec<f64>) -> Result<Self, DecoderError> {
        Ok(Self::soft(field, Likelihoods::from_logarithms(field.order(), logarithms)?))
    }

    fn soft(field: &F, likelihoods: Likelihoods) -> Self {
        let symbol = |label| field.element(label).expect("labels are below q");
        let mut word = Self::new(likelihoods.decide(symbol));
        word.erasures = likelihoods.blanks();
        word.likelihoods = Some(likelihoods);
        word
    }

    /// The likelihoods of a soft word, with a position for each of its symbols.
    pub fn likelihoods(&self) -> Option<&Likelihoods> {
        self.likelihoods.as_ref()
    }

    /// The likelihoods, for a decoder that cannot do without.
    ///
    /// # Errors
    /// [`DecoderError::NeedsLikelihoods`] for a hard word.
    pub fn likelihoods_for(&self, decoder: &'static str) -> Result<&Likelihoods, DecoderError> {
        self.likelihoods().ok_or(DecoderError::NeedsLikelihoods { decoder })
    }

    /// The logarithm of how many times likelier the hard decisions are than `codeword`, so that
    /// the likeliest codeword costs least. For a hard word it is the [`distance`](Self::distance).
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn cost(&self, field: &F, codeword: &[F::Element]) -> f64 {
        let Some(likelihoods) = &self.likelihoods else { return self.distance(codeword) as f64 };
        assert_eq!(self.len(), codeword.len(), "a word of another length has no cost");
        let mut cost = 0.0;
        for (i, (hard, &symbol)) in self.symbols().iter().zip(codeword).enumerate() {
            if *hard != symbol {
                cost += likelihoods.cost(i, field.label(symbol));
            }
        }
        cost
    }

    /// Sorts `candidates` by [`cost`](Self::cost), keeping the order of equals. Repeats are
    /// dropped, and so are codewords that contradict a certainty.
    pub fn rank(&self, field: &F, candidates: &mut Vec<Candidate<F>>) {
        let mut costs: Vec<f64> = Vec::with_capacity(candidates.len());
        for candidate in std::mem::take(candidates) {
            let cost = self.cost(field, candidate.codeword());
            let equals =
                costs.partition_point(|&c| c < cost)..costs.partition_point(|&c| c <= cost);
            if cost.is_finite() && !candidates[equals.clone()].contains(&candidate) {
                costs.insert(equals.end, cost);
                candidates.insert(equals.end, candidate);
            }
        }
    }

    /// Whether no word of a code of minimum distance at least `distance` can cost less than its
    /// word `codeword`. A soft decoder may then stop.
    ///
    /// If `codeword` leaves the hard decisions at e positions, any other codeword leaves them at
    /// `distance` − e further ones, and costs at least the least reliabilities there.
    ///
    /// # Panics
    /// If the lengths differ.
    pub fn is_provably_likeliest(
        &self,
        field: &F,
        codeword: &[F::Element],
        distance: usize,
    ) -> bool {
        let cost = self.cost(field, codeword);
        let Some(likelihoods) = &self.likelihoods else {
            return cost == 0.0 || 2 * cost as usize + self.erasures().len() <= distance;
        };
        if cost == 0.0 || cost.is_infinite() {
            return cost == 0.0;
        }
        let changed: Vec<_> =
            (0..self.len()).filter(|&i| self.symbols()[i] != codeword[i]).collect();
        let further = distance.min(self.len()).saturating_sub(changed.len());
        cost <= likelihoods.least_cost_outside(&changed, further)
    }
}
