//! Channels and measures, against their exact probabilities.

use agcodes_codes::Code;
use agcodes_decoders::{BerlekampMassey, ListDecoder};
use agcodes_field::Random;

use super::coverage::binomial;
use super::*;

#[test]
fn noise_obeys_the_laws_and_has_its_exact_weight() {
    let field = Field8::new(4).unwrap();
    for (errors, erasures) in [(0, 0), (9, 0), (0, 9), (4, 5), (2, 3)] {
        let noise = Noise::errors(errors).with_erasures(Amount::Exactly(erasures));
        check_channel(&noise, &field, 9, 1).unwrap();
        for seed in 0..50 {
            let word = noise.transmit(&field, &[field.one(); 9], &mut Random::new(seed)).unwrap();
            assert_eq!(
                (word.distance(&[field.one(); 9]), word.erasures().len()),
                (errors, erasures)
            );
        }
    }
}

#[test]
fn column_errors_are_uniform_nonzero_vectors_in_whole_columns() {
    let field = Field8::new(2).unwrap();
    let noise = Noise::errors(3).with_erasures(Amount::Exactly(2)).interleaved(2);
    check_channel(&noise, &field, 9, 1).unwrap();
    let (sent, mut vectors) = ([field.zero(); 18], [0; 4]);
    for seed in 0..1000 {
        let word = noise.transmit(&field, &sent, &mut Random::new(seed)).unwrap();
        assert_eq!((word.distance(&sent), word.erasures().len()), (3, 2));
        assert_eq!(word.erased_symbols().len(), 4);
        for column in 0..9 {
            let [first, second] = [column, column + 9].map(|i| field.label(word.symbols()[i]));
            vectors[(first + 2 * second) as usize] += 1;
        }
    }
    assert!(vectors[0] == 6000 && vectors[1..].iter().all(|count| (900..1100).contains(count)));
    let refusal = |noise: Noise| noise.transmit(&field, &sent, &mut Random::new(0)).unwrap_err();
    assert!(refusal(noise.interleaved(0)).to_string().contains("from 1 to 1024, not 0"));
    assert!(refusal(noise.interleaved(4)).to_string().contains("18 symbols do not make 4 rows"));
}

#[test]
fn a_decoder_of_single_words_goes_row_by_row() {
    let (code, first) = (code(), trusting(0));
    let noise = Noise::errors(2).interleaved(3);
    let report = Simulation::new(&code).decoder("first", &first).channel(noise).trials(4000).run();
    let tally = report.unwrap().rows()[0].tally().clone();
    // Its column is hit in two trials of five, and then each row is wrong with probability 49/57.
    assert_abs_diff_eq!(tally.failure_rate(), 0.4, epsilon = 0.025);
    let symbols = tally.estimate(Measure::Symbol).unwrap();
    assert!(symbols.low < 0.4 * 49.0 / 57.0 && 0.4 * 49.0 / 57.0 < symbols.high, "{symbols:?}");
    assert_eq!(tally.count(Measure::Bit), None);
}

#[test]
fn gaussian_ratios_have_their_exact_mean_and_variance() {
    let (field, channel) = (Field8::new(16).unwrap(), Gaussian::new(3.0, 64, 32));
    check_channel(&channel, &field, 64, 1).unwrap();
    check_channel(&channel.interleaved(2), &field, 64, 1).unwrap();
    let ratios = channel.ratios(&[0b0010; 20_000], 4, &mut Random::new(1));
    let mean = 2.0 * 10_f64.powf(0.3);
    for (bit, sign) in [1.0, -1.0, 1.0, 1.0].into_iter().enumerate() {
        let own = || ratios.iter().skip(bit).step_by(4).map(|ratio| ratio - sign * mean);
        assert_abs_diff_eq!(own().sum::<f64>() / 20_000.0, 0.0, epsilon = 0.07);
        assert_abs_diff_eq!(
            own().map(|x| x * x).sum::<f64>() / 20_000.0,
            2.0 * mean,
            epsilon = 0.25
        );
    }
    for (channel, order, message) in [
        (channel, 9, "characteristic 2, not GF(9)"),
        (Gaussian::new(f64::NAN, 64, 32), 16, "not NaN"),
        (Gaussian::new(3.0, 64, 0), 16, "dimension 0"),
    ] {
        assert!(channel.check(order).unwrap_err().to_string().contains(message), "{message}");
    }
}

fn reed_solomon(n: usize, k: usize) -> AgCode<Field8> {
    let field = Field8::new(16).unwrap();
    AgCode::reed_solomon(&field, &field.elements().skip(1).take(n).collect::<Vec<_>>(), k).unwrap()
}

/// Within a little more than the 95% interval, so that the seed need not be a lucky one.
#[track_caller]
fn assert_near(estimate: Option<Estimate>, exact: f64) {
    let Estimate { rate, low, high } = estimate.unwrap();
    assert!((rate - exact).abs() < 0.8 * (high - low) && high < 1.5 * low, "{estimate:?}, {exact}");
}

#[test]
fn hard_frame_errors_follow_the_binomial_tail() {
    let code = reed_solomon(15, 9);
    let (decoder, channel) = (BerlekampMassey::new(&code).unwrap(), Gaussian::new(5.0, 15, 9));
    let wrong = 1.0 - (1.0 - channel.bit_error_probability()).powi(4);
    let tail = 1.0 - binomial(15, wrong, 3).iter().sum::<f64>();
    assert_abs_diff_eq!(tail, 0.0537, epsilon = 1e-4);
    let report =
        Simulation::new(&code).decoder("hard", &decoder).channel(channel).trials(8000).run();
    assert_near(report.unwrap().rows()[0].tally().estimate(Measure::Frame), tail);
}

/// Proposes every codeword of a repetition code over GF(16), in the order of a key.
struct Every(fn(&Received<Field8>, &Field8, &Candidate<Field8>) -> f64, Field8);

impl ListDecoder<Field8> for Every {
    fn radius(&self) -> Radius {
        Radius::new(None)
    }

    fn list_decode_traced(
        &self,
        word: &Received<Field8>,
        _: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<Field8>>, DecoderError> {
        let mut list: Vec<_> =
            self.1.elements().map(|a| Candidate::new(vec![a; word.len()], word)).collect();
        list.sort_by(|a, b| self.0(word, &self.1, a).total_cmp(&self.0(word, &self.1, b)));
        Ok(list)
    }
}

/// Decoded by likelihood, a repetition code errs exactly as no code does.
#[test]
fn uncoded_errors_follow_the_gaussian_tail() {
    // Q(√(2·Eb/N0)) at 2 dB.
    let bit = 0.037_506;
    assert_abs_diff_eq!(Gaussian::new(2.0, 1, 1).bit_error_probability(), bit, epsilon = 1e-6);
    for n in [1, 3] {
        let code = reed_solomon(n, 1);
        let likeliest =
            Every(|word, field, c| word.cost(field, c.codeword()), code.field().clone());
        let nearest = Every(|_, _, c| c.distance() as f64, code.field().clone());
        let simulation = Simulation::new(&code).channel(Gaussian::new(2.0, n, 1)).trials(3000);
        let report = simulation.list_decoder("ml", &likeliest).list_decoder("hard", &nearest).run();
        let [best, hard] = [0, 1].map(|row| report.as_ref().unwrap().rows()[row].tally());
        assert_near(best.estimate(Measure::Bit), bit);
        assert_near(best.estimate(Measure::Symbol), 1.0 - (1.0 - bit).powi(4));
        assert_eq!((best.unsuccessful(), hard.unsuccessful()), (0, 0));
        for tally in [best, hard] {
            assert_eq!(tally.count(Measure::MaximumLikelihood), best.count(Measure::Frame));
        }
        assert_eq!(hard.count(Measure::Frame) > best.count(Measure::Frame), n > 1);
    }
}
