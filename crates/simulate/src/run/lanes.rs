//! Trials in batches, one word in each vector lane. The counts are those of single trials.

use std::time::Instant;

use agcodes_decoders::{Candidate, Received};
use agcodes_field::{Field, Matrix, Random};

use super::simulation::{Entrant, Simulation, Trial};
use super::trials::{Batch, judge};
use crate::channel::element;
use crate::error::SimulationError;
use crate::report::Counts;
use crate::report::tally::Outcome;

/// The words of a batch: a row for each position, and a column for each trial.
struct Lanes<F: Field> {
    sent: Matrix<F>,
    received: Matrix<F>,
    /// The same words one by one, if the channel made them so. They may be soft or have erasures.
    trials: Vec<Trial<F>>,
}

/// What one decoder made of a batch.
struct Decoded<F: Field> {
    words: Matrix<F>,
    found: Vec<bool>,
}

impl<F: Field> Simulation<'_, F> {
    pub(super) fn run_in_lanes(
        &self,
        batch: &Batch<'_>,
        counts: &mut [Counts],
    ) -> Result<(), SimulationError> {
        let lanes = self.draw_lanes(batch)?;
        // Most trials are plain successes of all decoders, which need no second look.
        let mut is_plain = vec![lanes.trials.is_empty(); batch.numbers.len()];
        let mut decoded = Vec::with_capacity(counts.len());
        for (index, entrant) in self.entrants.iter().enumerate() {
            if entrant.lanes() == 1 {
                is_plain.fill(false);
                decoded.push(None);
                continue;
            }
            let (mut words, start) = (lanes.received.clone(), Instant::now());
            let found = match entrant {
                Entrant::Unique(decoder) => decoder.decode_batch(&mut words),
                Entrant::List(decoder) => decoder.list_decode_batch(&mut words),
            }
            .map_err(|error| {
                self.plan.decoder_error(index, batch.setting, batch.numbers[0], error)
            })?;
            counts[index].seconds += start.elapsed().as_secs_f64();
            assert_eq!(found.len(), is_plain.len(), "a decoder answers for each word of a batch");
            for (is_plain, &found) in is_plain.iter_mut().zip(&found) {
                *is_plain &= found;
            }
            for (row, right) in words.rows().zip(lanes.sent.rows()) {
                for ((is_plain, symbol), right) in is_plain.iter_mut().zip(row).zip(right) {
                    *is_plain &= symbol == right;
                }
            }
            decoded.push(Some(Decoded { words, found }));
        }
        let (mut plain, mut outcomes) = (0, vec![Outcome::default(); counts.len()]);
        let mut trials = lanes.trials.into_iter();
        for (lane, &number) in batch.numbers.iter().enumerate() {
            if is_plain[lane] {
                plain += 1;
                continue;
            }
            let trial = trials.next().unwrap_or_else(|| Trial {
                sent: column(&lanes.sent, lane),
                received: Received::new(column(&lanes.received, lane)),
            });
            for (index, outcome) in outcomes.iter_mut().enumerate() {
                // A batch knows no erasures.
                match decoded[index].as_ref().filter(|_| trial.received.erasures().is_empty()) {
                    None => self
                        .try_decoder(index, &trial, outcome)
                        .map(|time| counts[index].seconds += time),
                    Some(Decoded { words, found }) => {
                        let candidate = found[lane]
                            .then(|| Candidate::new(column(words, lane), &trial.received));
                        outcome.events.clear();
                        judge(self.code.field(), &trial, candidate.as_slice(), outcome)
                    }
                }
                .map_err(|error| self.plan.decoder_error(index, batch.setting, number, error))?;
            }
            self.plan.record(number, &outcomes, counts);
        }
        self.plan.record_successes(plain, counts);
        Ok(())
    }

    /// Each trial draws from its stream what it would alone: the message, and then the noise.
    fn draw_lanes(&self, batch: &Batch<'_>) -> Result<Lanes<F>, SimulationError> {
        let (field, channel) = (self.code.field(), &self.channels[batch.setting]);
        let (n, k, width) = (self.plan.definition.n, self.plan.definition.k, batch.numbers.len());
        let (mut messages, mut received) =
            (Matrix::zero(field, k, width), Matrix::zero(field, n, width));
        let (mut errors, mut streams) = (Vec::new(), Vec::new());
        for (lane, &number) in batch.numbers.iter().enumerate() {
            let mut random = Random::with_stream(batch.key, number);
            let symbols = messages.as_mut_slice();
            for row in 0..k {
                symbols[row * width + lane] = random.element(field);
            }
            errors.clear();
            if !channel.draw_errors(field, n, &mut random, &mut errors) {
                streams.push(random);
            }
            let symbols = received.as_mut_slice();
            for &(position, label) in &errors {
                let symbol = &mut symbols[position * width + lane];
                *symbol = field.add(*symbol, element(field, label));
            }
        }
        let sent = self.code.encode_batch(&messages)?;
        field.add_assign(received.as_mut_slice(), sent.as_slice());
        assert!(
            streams.is_empty() || streams.len() == width,
            "a channel draws errors always or never"
        );
        let mut trials = Vec::with_capacity(streams.len());
        for (lane, random) in streams.iter_mut().enumerate() {
            let codeword = column(&sent, lane);
            let word = channel.transmit(field, &codeword, random)?;
            self.plan.check_shape(batch.setting, (n, 1), (word.len(), word.depth()))?;
            let symbols = received.as_mut_slice();
            for (position, &symbol) in word.symbols().iter().enumerate() {
                symbols[position * width + lane] = symbol;
            }
            trials.push(Trial { sent: codeword, received: word });
        }
        Ok(Lanes { sent, received, trials })
    }
}

fn column<F: Field>(words: &Matrix<F>, lane: usize) -> Vec<F::Element> {
    let (symbols, width) = (words.as_slice(), words.column_count());
    (0..words.row_count()).map(|position| symbols[position * width + lane]).collect()
}
