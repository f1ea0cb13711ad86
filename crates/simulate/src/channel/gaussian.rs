//! Binary phase-shift keying over additive white Gaussian noise.

use agcodes_decoders::Received;
use agcodes_field::{Field, Random};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::SeedableRng;

use super::setting::EBN0;
use super::{Channel, Setting, check_depth, row_length};
use crate::error::{SimulationError, require};

/// Eb/N0 lies within this many decibels of 0.
const MAX_DECIBELS: f64 = 100.0;

/// BPSK over a Gaussian channel, for fields of characteristic 2.
///
/// Each bit of a label is sent as +1 for 0 and −1 for 1, and arrives with noise of variance
/// n / (2k·Eb/N0). The word that arrives is soft: it has the ratio log(P(0)/P(1)) of each bit, and
/// the hard decisions as its symbols.
///
/// ```
/// use agcodes_field::{Field, Field8, Random};
/// use agcodes_simulate::{Channel, Gaussian};
///
/// let field = Field8::new(16)?;
/// let channel = Gaussian::new(5.0, 15, 9);
/// let word = channel.transmit(&field, &[field.zero(); 15], &mut Random::new(1))?;
/// assert_eq!(word.likelihoods().and_then(|soft| soft.bit_ratios()).map(<[f64]>::len), Some(60));
/// assert!((channel.bit_error_probability() - 0.0257).abs() < 1e-4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gaussian {
    ebn0: f64,
    length: usize,
    dimension: usize,
    depth: usize,
    /// The mean ratio of a zero bit, which is 2 over the variance of the noise.
    mean: f64,
}

impl Gaussian {
    /// The channel at `ebn0` decibels, for a code of this length and dimension.
    pub fn new(ebn0: f64, length: usize, dimension: usize) -> Self {
        // Unlike the system's, libm's powers are the same on every machine of a cluster.
        let mean = 4.0 * dimension as f64 / length as f64 * libm::exp10(ebn0 / 10.0);
        // Adding zero keeps −0 dB from being a setting of its own.
        Self { ebn0: ebn0 + 0.0, length, dimension, depth: 1, mean }
    }

    /// The same channel for words of `depth` rows, whose bits are all hit independently.
    #[must_use]
    pub fn interleaved(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// The probability that a bit's hard decision is wrong.
    pub fn bit_error_probability(&self) -> f64 {
        libm::erfc(self.mean.sqrt() / 2.0) / 2.0
    }

    /// Checks that the channel can carry words over the field of this order.
    ///
    /// # Errors
    /// An odd characteristic, an Eb/N0 beyond ±100 dB, a code that carries no information, or a
    /// depth outside 1 to [`MAX_DEPTH`](crate::MAX_DEPTH).
    pub fn check(&self, order: u64) -> Result<(), SimulationError> {
        let Self { ebn0, length, dimension, depth, .. } = *self;
        require(order.is_power_of_two(), || {
            format!("BPSK sends bits, so Eb/N0 needs a field of characteristic 2, not GF({order})")
        })?;
        require(ebn0.abs() <= MAX_DECIBELS, || {
            format!("Eb/N0 runs from -{MAX_DECIBELS} to {MAX_DECIBELS} dB, not {ebn0}")
        })?;
        require((1..=length).contains(&dimension), || {
            format!("Eb/N0 has no meaning for a code of length {length} and dimension {dimension}")
        })?;
        check_depth(depth)
    }

    /// The ratios that arrive for `labels` of `bits` bits each, each label's lowest bit first.
    pub fn ratios(&self, labels: &[u64], bits: u32, random: &mut Random) -> Vec<f64> {
        // ChaCha would take longer than all the rest, so it only seeds a faster generator.
        let mut seed = [0; 32];
        for part in seed.as_chunks_mut().0 {
            *part = random.below(u64::MAX).to_le_bytes();
        }
        let mut ratios = vec![0.0; labels.len() * bits as usize];
        draw_normal(&mut ratios, Xoshiro256PlusPlus::from_seed(seed));
        // The loops for the usual widths are unrolled.
        match bits {
            4 => self.add_signal(&mut ratios, labels, 4),
            8 => self.add_signal(&mut ratios, labels, 8),
            _ => self.add_signal(&mut ratios, labels, bits.max(1) as usize),
        }
        ratios
    }

    /// Turns standard normal noise into the ratios of `labels`.
    #[inline(always)]
    fn add_signal(&self, noise: &mut [f64], labels: &[u64], bits: usize) {
        let deviation = (2.0 * self.mean).sqrt();
        for (symbol, &label) in noise.chunks_exact_mut(bits).zip(labels) {
            for (bit, ratio) in symbol.iter_mut().enumerate() {
                let sign = label.unbounded_shr(bit as u32) << 63;
                *ratio = f64::from_bits(self.mean.to_bits() ^ sign) + deviation * *ratio;
            }
        }
    }

    fn send(
        &self,
        order: u64,
        labels: &[u64],
        random: &mut Random,
    ) -> Result<Vec<f64>, SimulationError> {
        self.check(order)?;
        let length = row_length(labels.len(), self.depth)?;
        require(length == self.length, || {
            format!("the channel was made for a code of length {}, not {length}", self.length)
        })?;
        Ok(self.ratios(labels, order.ilog2(), random))
    }
}

/// Alone in its function, the sampler keeps its state in registers.
#[inline(never)]
fn draw_normal(noise: &mut [f64], mut source: Xoshiro256PlusPlus) {
    noise.fill_with(|| StandardNormal.sample(&mut source));
}

impl<F: Field> Channel<F> for Gaussian {
    fn setting(&self) -> Setting {
        Setting::new(EBN0, self.ebn0).interleaved(self.depth)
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
        let labels: Vec<_> = codeword.iter().map(|&symbol| field.label(symbol)).collect();
        let ratios = self.send(field.order(), &labels, random)?;
        Ok(Received::from_bit_ratios(field, ratios)?.with_depth(self.depth)?)
    }
}
