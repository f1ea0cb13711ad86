//! Any number of received words in flat arrays.

use std::ops::Range;

use agcodes_decoders::Received;
use agcodes_field::Field;
use agcodes_simulate::Setting;

use super::{Labels, require};
use crate::erased::{AnyError, Experiment};

/// Received words, one after another, each as its rows one after another.
#[derive(Clone, Debug, PartialEq)]
pub struct Words {
    /// The symbols, or the hard decisions.
    pub labels: Labels,
    /// The rows of each word: one, unless it is interleaved.
    pub depth: usize,
    /// For each symbol, whether it is erased. Soft words say that by their likelihoods instead.
    pub erased: Option<Vec<bool>>,
    /// The likelihoods of soft words.
    pub soft: Option<Soft>,
}

/// What is known of each symbol of a soft word.
#[derive(Clone, Debug, PartialEq)]
pub enum Soft {
    /// log(P(0)/P(1)) for each bit of its label, the lowest first.
    BitRatios(Vec<f64>),
    /// The logarithm of the likelihood of each label.
    Logarithms(Vec<f64>),
}

/// All of [`Words`] but the labels, which decoding overwrites.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub(super) depth: usize,
    pub(super) erased: Option<&'a [bool]>,
    pub(super) soft: Option<&'a Soft>,
}

impl Words {
    /// The number of words, if they have rows of this length over a field of this order.
    pub(super) fn count(&self, order: u64, length: usize) -> Result<usize, AnyError> {
        let (symbols, size) = (self.labels.len(), length.saturating_mul(self.depth));
        self.labels.check_type(order)?;
        require(size > 0 && symbols.is_multiple_of(size), || {
            format!("{symbols} symbols do not make words of {} rows of {length}", self.depth)
        })?;
        let flags = self.erased.as_ref().map_or(symbols, Vec::len);
        require(flags == symbols, || format!("{flags} erasure flags for {symbols} symbols"))?;
        if let Some(soft) = &self.soft {
            let (values, each) = soft.values(order);
            require(symbols.checked_mul(each) == Some(values.len()), || {
                format!("{} soft values for {symbols} symbols of GF({order})", values.len())
            })?;
        }
        Ok(symbols / size)
    }

    pub(super) fn side(&self) -> Side<'_> {
        Side { depth: self.depth, erased: self.erased.as_deref(), soft: self.soft.as_ref() }
    }

    /// The only word.
    pub(super) fn single<F: Field>(
        &self,
        field: &F,
        length: usize,
    ) -> Result<Received<F>, AnyError> {
        let count = self.count(field.order(), length)?;
        require(count == 1, || format!("one word is needed, not {count}"))?;
        self.side().received(field, self.labels.elements(field)?, 0)
    }

    pub(super) fn of<F: Field>(field: &F, word: &Received<F>) -> Self {
        let erased = (!word.erased_symbols().is_empty()).then(|| {
            let mut erased = vec![false; word.len()];
            for &index in word.erased_symbols() {
                erased[index] = true;
            }
            erased
        });
        let soft = word.likelihoods().map(|likelihoods| match likelihoods.bit_ratios() {
            Some(ratios) => Soft::BitRatios(ratios.to_vec()),
            None => {
                let mut logarithms = Vec::new();
                for position in 0..word.len() {
                    logarithms
                        .extend((0..field.order()).map(|label| -likelihoods.cost(position, label)));
                }
                Soft::Logarithms(logarithms)
            }
        });
        Self { labels: Labels::of(field, word.symbols()), depth: word.depth(), erased, soft }
    }
}

impl Experiment {
    /// Like [`replay`](Self::replay), as arrays and with likelihoods of either kind.
    ///
    /// # Errors
    /// The experiment has no such code or setting.
    pub fn trial_words(
        &self,
        code: usize,
        setting: &Setting,
        number: u64,
    ) -> Result<(Labels, Words), AnyError> {
        let simulation = self.simulation(code)?;
        with_width!(zip_width!(simulation, &self.codes[code].0.named)?, (simulation, named) => {
            let (trial, field) = (simulation.trial(setting, number)?, named.code().field());
            Ok((Labels::of(field, &trial.sent), Words::of(field, &trial.received)))
        })
    }
}

impl Soft {
    /// The values, and how many belong to each symbol.
    fn values(&self, order: u64) -> (&[f64], usize) {
        match self {
            Self::BitRatios(ratios) => (ratios, order.ilog2() as usize),
            Self::Logarithms(logarithms) => (logarithms, order as usize),
        }
    }
}

impl Side<'_> {
    /// The word of these `symbols`, the first of which has the index `start` among all.
    pub(super) fn received<F: Field>(
        self,
        field: &F,
        symbols: Vec<F::Element>,
        start: usize,
    ) -> Result<Received<F>, AnyError> {
        let span = start..start + symbols.len();
        let word = match (self.soft, self.erased) {
            (Some(soft), _) => {
                let (values, each) = soft.values(field.order());
                let values = values[span.start * each..span.end * each].to_vec();
                match soft {
                    Soft::BitRatios(_) => Received::from_bit_ratios(field, values),
                    Soft::Logarithms(_) => Received::from_log_likelihoods(field, values),
                }?
            }
            (None, Some(erased)) => Received::with_erasures(symbols, positions(erased, span))?,
            (None, None) => Received::new(symbols),
        };
        Ok(if self.depth == 1 { word } else { word.with_depth(self.depth)? })
    }
}

fn positions(erased: &[bool], span: Range<usize>) -> Vec<usize> {
    (0..span.len()).filter(|i| erased[span.start + i]).collect()
}
