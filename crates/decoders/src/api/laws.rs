//! The laws of [`Decoder`] and [`ListDecoder`], for implementers to run.

use agcodes_codes::Code;
use agcodes_field::{Field, Matrix, Random};

use super::{Candidate, Decoder, DecoderError, ListDecoder, Radius, Received, Step, Trace};

/// The number of times that each kind of word is tried.
const ROUNDS: usize = 3;

/// Checks the laws of [`Decoder`] on words of `code` drawn from `seed`.
///
/// The words have errors up to the guaranteed radius and beyond: scattered, in bursts, and on the
/// way to another codeword. A decoder that asks for likelihoods or for a depth of interleaving is
/// given such words.
///
/// # Errors
/// [`DecoderError::BrokenLaw`] with the first law that fails, or the decoder's own error.
pub fn check_decoder<F: Field>(
    code: &dyn Code<F>,
    decoder: &dyn Decoder<F>,
    seed: u64,
) -> Result<(), DecoderError> {
    let decode: &Decode<'_, F> = &|word, trace| {
        let found = match trace {
            Some(trace) => decoder.decode_traced(word, trace)?,
            None => decoder.decode(word)?,
        };
        Ok(found.into_iter().collect())
    };
    let subject = Subject::new(code, decode)?;
    let words = subject.check(decoder.radius(), seed)?;
    subject.check_batch(&words, &|batch| decoder.decode_batch(batch))?;
    decoder.errata_radius().map_or(Ok(()), |errata| subject.check_errata(errata, seed))
}

/// Checks the laws of [`ListDecoder`], on the words of [`check_decoder`].
///
/// # Errors
/// As for [`check_decoder`].
pub fn check_list_decoder<F: Field>(
    code: &dyn Code<F>,
    decoder: &dyn ListDecoder<F>,
    seed: u64,
) -> Result<(), DecoderError> {
    let decode: &Decode<'_, F> = &|word, trace| match trace {
        Some(trace) => decoder.list_decode_traced(word, trace),
        None => decoder.list_decode(word),
    };
    let subject = Subject::new(code, decode)?;
    let words = subject.check(decoder.radius(), seed)?;
    subject.check_batch(&words, &|batch| decoder.list_decode_batch(batch))
}

type Decode<'a, F> =
    dyn Fn(&Received<F>, Option<&mut Trace<'_>>) -> Result<Vec<Candidate<F>>, DecoderError> + 'a;

type DecodeBatch<'a, F> = dyn Fn(&mut Matrix<F>) -> Result<Vec<bool>, DecoderError> + 'a;

fn require(holds: bool, law: &str) -> Result<(), DecoderError> {
    if holds { Ok(()) } else { Err(DecoderError::BrokenLaw(law.to_owned())) }
}

/// A word and its first candidate.
type Outcome<F> = (Received<F>, Option<Candidate<F>>);

/// A decoder, and the kind of word that it takes.
struct Subject<'a, F: Field> {
    code: &'a dyn Code<F>,
    decode: &'a Decode<'a, F>,
    depth: usize,
    is_soft: bool,
}

impl<'a, F: Field> Subject<'a, F> {
    fn new(code: &'a dyn Code<F>, decode: &'a Decode<'a, F>) -> Result<Self, DecoderError> {
        let mut subject = Self { code, decode, depth: 1, is_soft: false };
        for _ in 0..2 {
            let zero = vec![code.field().zero(); subject.depth * code.length()];
            match decode(&subject.word(zero, &[], &mut Random::new(0))?, None) {
                Err(DecoderError::Depth { expected, .. }) => subject.depth = expected,
                Err(DecoderError::NeedsLikelihoods { .. }) => subject.is_soft = true,
                _ => break,
            }
        }
        Ok(subject)
    }

    /// The word with these hard decisions and erased columns.
    fn word(
        &self,
        symbols: Vec<F::Element>,
        erased: &[usize],
        random: &mut Random,
    ) -> Result<Received<F>, DecoderError> {
        let (field, n) = (self.code.field(), symbols.len() / self.depth);
        let is_erased = |i: &usize| erased.contains(&(i % n));
        if !self.is_soft {
            let erasures = (0..symbols.len()).filter(is_erased);
            return Received::with_erasures(symbols, erasures)?.with_depth(self.depth);
        }
        let (mut values, is_binary) = (Vec::new(), field.characteristic() == 2);
        for (i, &symbol) in symbols.iter().enumerate() {
            let (label, scale) = (field.label(symbol), if is_erased(&i) { 0.0 } else { 4.0 });
            for j in 0..if is_binary { field.degree().into() } else { field.order() } {
                let size = scale * (0.1 + random.unit());
                values.push(match is_binary {
                    true if label >> j & 1 == 0 => size,
                    false if j == label => 0.0,
                    _ => -size,
                });
            }
        }
        let read =
            if is_binary { Received::from_bit_ratios } else { Received::from_log_likelihoods };
        read(field, values)?.with_depth(self.depth)
    }

    /// The list for `word`, once the laws that hold for every word are checked.
    fn list(&self, word: &Received<F>) -> Result<Vec<Candidate<F>>, DecoderError> {
        let (field, n) = (self.code.field(), self.code.length());
        let list = (self.decode)(word, None)?;
        for (i, found) in list.iter().enumerate() {
            let codeword = found.codeword();
            let is_codeword = codeword.len() == word.len()
                && codeword.chunks(n.max(1)).all(|row| self.code.contains(row));
            require(is_codeword, "whatever is returned is a codeword")?;
            require(
                found.distance() == word.distance(codeword),
                "distances are to the word given",
            )?;
            require(!list[..i].contains(found), "no codeword is listed twice")?;
            let before = list[i.saturating_sub(1)].codeword();
            let is_sorted = word.cost(field, before) <= word.cost(field, codeword);
            require(is_sorted, "the nearest or likeliest codeword comes first")?;
        }
        let traced = (self.decode)(word, Some(&mut Trace::to(&mut |_: Step| ())))?;
        require(traced == list, "a trace does not change the result")?;
        Ok(list)
    }

    fn random_codeword(&self, random: &mut Random) -> Result<Vec<F::Element>, DecoderError> {
        let (code, mut rows) = (self.code, Vec::new());
        for _ in 0..self.depth {
            rows.extend(code.encode(&random.elements(code.field(), code.dimension()))?);
        }
        Ok(rows)
    }

    fn check_errata(&self, errata: usize, seed: u64) -> Result<(), DecoderError> {
        let (field, n, random) = (self.code.field(), self.code.length(), &mut Random::new(seed));
        for quarters in 0..=4 {
            let errors = errata.min(n) / 2 * quarters / 4;
            let positions = random.positions(n, errata.min(n) - errors);
            let sent = self.random_codeword(random)?;
            let mut symbols = sent.clone();
            for &p in &positions {
                symbols[p] = field.add(symbols[p], random.nonzero_element(field));
            }
            let list = self.list(&self.word(symbols, &positions[errors..], random)?)?;
            let is_found = list.iter().any(|found| found.codeword() == sent);
            require(is_found, "errors and erasures within the errata radius are corrected")?;
        }
        Ok(())
    }

    fn check_batch(
        &self,
        outcomes: &[Outcome<F>],
        decode: &DecodeBatch<'_, F>,
    ) -> Result<(), DecoderError> {
        if self.is_soft || self.depth > 1 {
            return Ok(());
        }
        let (field, n) = (self.code.field(), self.code.length());
        let mut batch =
            Matrix::from_fn(field, n, outcomes.len(), |i, j| outcomes[j].0.symbols()[i]);
        let found = decode(&mut batch)?;
        for (j, (word, first)) in outcomes.iter().enumerate() {
            let expected = first.as_ref().map_or(word.symbols(), Candidate::codeword);
            let is_same = found.get(j) == Some(&first.is_some())
                && (0..n).all(|i| batch[(i, j)] == expected[i]);
            require(is_same, "a batch has the outcomes of its single words")?;
        }
        Ok(())
    }

    /// Gives the outcomes of the words without erasures.
    fn check(&self, radius: Radius, seed: u64) -> Result<Vec<Outcome<F>>, DecoderError> {
        let (field, n, k) = (self.code.field(), self.code.length(), self.code.dimension());
        let random = &mut Random::new(seed);
        let reach = radius.guaranteed().unwrap_or(0).min(n);
        let mut unit = vec![field.zero(); k];
        unit[..k.min(1)].fill(field.one());
        // A row of the systematic generator matrix has at most n − k + 1 nonzero symbols.
        let light = self.code.encode_systematic(&unit).or_else(|_| self.code.encode(&unit))?;
        let (mut support, rest): (Vec<_>, Vec<_>) = (0..n).partition(|&i| !field.is_zero(light[i]));
        support.extend(rest);

        let mut outcomes = Vec::new();
        for trial in 0..ROUNDS * 8 {
            let sent = self.random_codeword(random)?;
            let (positions, erased) = error_positions(trial, reach, &support, random);
            let (mut symbols, mut neighbour) = (sent.clone(), sent.clone());
            field.add_assign(&mut neighbour[..n], &light);
            for &p in &positions {
                let i = p + n * random.below(self.depth as u64) as usize;
                if trial % 8 == TOWARDS && neighbour[p] != sent[p] {
                    symbols[p] = neighbour[p];
                } else {
                    symbols[i] = field.add(symbols[i], random.nonzero_element(field));
                }
            }
            let word = self.word(symbols, &erased, random)?;
            let list = self.list(&word)?;
            // A soft decoder may stop at a codeword that is likelier than all others.
            let best =
                list.first().filter(|_| self.is_soft).map(|c| word.cost(field, c.codeword()));
            for codeword in [sent, neighbour] {
                let distance = word.distance(&codeword);
                if erased.is_empty() && Some(distance) <= radius.guaranteed() {
                    let is_found = list.iter().any(|found| found.codeword() == codeword)
                        || best.is_some_and(|best| best <= word.cost(field, &codeword));
                    let law =
                        format!("a codeword at distance {distance}, within the radius, is found");
                    require(is_found, &law)?;
                }
            }
            if erased.is_empty() {
                outcomes.push((word, list.into_iter().next()));
            }
        }

        for length in [n + 1, n.saturating_sub(1)].into_iter().filter(|&length| length != n) {
            let word = self.word(vec![field.zero(); self.depth * length], &[], random)?;
            require((self.decode)(&word, None).is_err(), "a wrong length is an error")?;
        }
        Ok(outcomes)
    }
}

/// The kind of trial whose errors lead towards another codeword.
const TOWARDS: usize = 4;

/// The positions in error and those erased, for each of eight kinds of trial in turn. `support`
/// lists all positions, those of a light codeword first.
fn error_positions(
    trial: usize,
    reach: usize,
    support: &[usize],
    random: &mut Random,
) -> (Vec<usize>, Vec<usize>) {
    let n = support.len();
    let fewer = random.below(reach as u64 + 1) as usize;
    let start = random.below((n - reach) as u64 + 1) as usize;
    let errors = match trial % 8 {
        0 => Vec::new(),
        1 => random.positions(n, fewer),
        2 => random.positions(n, reach),
        3 => (start..start + reach).collect(),
        TOWARDS => support[..reach].to_vec(),
        5 => random.positions(n, n.min(reach + 1)),
        6 => (0..n).collect(),
        _ => return (random.positions(n, fewer), random.positions(n, n.min(reach - fewer + 1))),
    };
    (errors, Vec::new())
}
