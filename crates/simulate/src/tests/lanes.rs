//! Batches against single trials.

use agcodes_decoders::BerlekampMassey;
use agcodes_field::Matrix;

use super::*;

/// A decoder that claims so many lanes, and counts the words of its batches.
struct Wide<'a>(&'a dyn Decoder<Field8>, usize, AtomicU64);

impl Decoder<Field8> for Wide<'_> {
    fn radius(&self) -> Radius {
        self.0.radius()
    }

    fn decode_traced(
        &self,
        word: &Received<Field8>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<Field8>>, DecoderError> {
        self.0.decode_traced(word, trace)
    }

    fn lanes(&self) -> usize {
        self.1
    }

    fn decode_batch(&self, words: &mut Matrix<Field8>) -> Result<Vec<bool>, DecoderError> {
        self.2.fetch_add(words.column_count() as u64, Ordering::Relaxed);
        self.0.decode_batch(words)
    }
}

#[test]
fn lanes_give_the_counts_of_single_words() {
    let field = Field8::new(8).unwrap();
    let code =
        AgCode::reed_solomon(&field, &field.elements().take(5).collect::<Vec<_>>(), 1).unwrap();
    let (hard, first) = (BerlekampMassey::new(&code).unwrap(), trusting(0));
    for has_company in [false, true] {
        let run = |lanes| {
            let wide = Wide(&hard, lanes, AtomicU64::new(0));
            let mut simulation = Simulation::new(&code)
                .decoder("wide", &wide)
                .channels([2, 3].map(Noise::errors))
                .channel(Noise::symmetric(0.4))
                .channel(Noise::errors(2).with_erasures(Amount::Probability(0.1)))
                .channel(Noise::errors(3).interleaved(2))
                .channel(Gaussian::new(1.0, 5, 1))
                .trials(301);
            if has_company {
                simulation = simulation.decoder("first", &first);
            }
            let report = simulation.run_with(RunOptions::new().shard(Shard::new(1, 2).unwrap()));
            (report.unwrap(), wide.2.load(Ordering::Relaxed))
        };
        let ((single, none), (batched, words)) = (run(1), run(16));
        assert_eq!(tallies(&batched), tallies(&single));
        assert!(none == 0 && words > 150, "{words}");
    }
}
