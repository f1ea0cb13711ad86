//! List decoding a little past half the distance, by guessing where some of the errors are.

use std::ops::ControlFlow;

use agcodes_codes::Code;
use agcodes_field::Field;

use super::errata_radius;
use super::turan::TuranDesign;
use crate::{Candidate, Decoder, DecoderError, ListDecoder, Radius, Received, Step, Trace, Value};

/// The most unique decodings that [`Covering`] will spend on a word.
pub const MAX_COVERING_DECODINGS: u64 = 1 << 30;

/// A word with erasures may take this many decodings, or as many as one without.
const DECODINGS_WITH_ERASURES: f64 = 4096.0;

/// A list decoder for any radius below the distance, from a unique decoder of errors and erasures.
///
/// Erasing a wrong symbol halves its cost. So if R errors are x = 2R − (d − 1) too many for the
/// unique decoder, it is enough to erase x of them. The positions are cut into ⌊(R − 1)/(x − 1)⌋
/// groups, of which one must hold x errors, and every x positions of a group are tried.
/// [`covering_decodings`] counts them. On codes of high rate this is far cheaper than
/// Guruswami–Sudan, and on short codes it passes the Johnson radius.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::{BerlekampMassey, Covering, ListDecoder, Received};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(256)?;
/// let code = AgCode::reed_solomon(&field, &field.elements().skip(1).collect::<Vec<_>>(), 223)?;
/// let decoder = Covering::new(&code, BerlekampMassey::new(&code)?, 17)?;
/// let word = (0..255).map(|i| field.integer((i % 15 == 0).into())).collect();
/// let list = decoder.list_decode(&Received::new(word))?;
/// assert_eq!((list[0].codeword(), list[0].distance()), (&[field.zero(); 255][..], 17));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Covering<D> {
    inner: D,
    reach: Reach,
}

/// The number of unique decodings with which [`Covering`] reaches `radius` on a code of this length,
/// if the unique decoder corrects t errors and e erasures whenever 2t + e < `distance`. It is
/// infinite from `radius` = `distance` on.
pub fn covering_decodings(length: usize, distance: usize, radius: usize) -> f64 {
    Reach { length, errata: distance.saturating_sub(1), radius }.decodings(radius, 0)
}

#[derive(Clone, Copy, Debug)]
struct Reach {
    length: usize,
    /// The unique decoder's bound on 2t + e.
    errata: usize,
    radius: usize,
}

impl Reach {
    /// The sets to erase, unless the unique decoder needs no help or is past help.
    fn design(self, errors: usize, erasures: usize) -> Option<TuranDesign> {
        let size = errors.saturating_mul(2).saturating_add(erasures).saturating_sub(self.errata);
        let points = self.length - erasures;
        (0 < size && size <= errors && errors <= points)
            .then(|| TuranDesign::new(points, errors, size))
    }

    fn decodings(self, errors: usize, erasures: usize) -> f64 {
        match self.design(errors, erasures) {
            Some(design) => 1.0 + design.count(),
            None if errors.saturating_mul(2).saturating_add(erasures) <= self.errata => 1.0,
            None => f64::INFINITY,
        }
    }

    /// The largest radius up to ours that costs at most `limit`.
    fn affordable(self, erasures: usize, limit: f64) -> Option<usize> {
        let unique = self.errata.checked_sub(erasures)? / 2;
        let further = unique + 1..=self.radius;
        let affordable = further.take_while(|&errors| self.decodings(errors, erasures) <= limit);
        Some(affordable.last().unwrap_or(unique.min(self.radius)))
    }

    fn check(self) -> Result<Self, DecoderError> {
        let largest = self.affordable(0, MAX_COVERING_DECODINGS as f64);
        let (wanted, decodings) = (self.radius, self.decodings(self.radius, 0));
        if largest == Some(wanted) {
            Ok(self)
        } else if wanted > self.errata {
            Err(DecoderError::RadiusOutOfReach { wanted, largest })
        } else {
            let reason = format!(
                "radius {wanted} takes {decodings:.1e} decodings for each word, and the limit of \
                 {MAX_COVERING_DECODINGS} allows radius {}",
                largest.unwrap_or(0)
            );
            Err(DecoderError::Parameter { decoder: "covering", reason })
        }
    }
}

impl<D> Covering<D> {
    /// The decoder that lists all words of `code` within `radius`, by calls of `inner`.
    ///
    /// # Errors
    /// If `radius` is not below the distance that `inner` works to, or takes more than
    /// [`MAX_COVERING_DECODINGS`]. Both name the largest radius that is allowed.
    pub fn new<F: Field>(code: &dyn Code<F>, inner: D, radius: usize) -> Result<Self, DecoderError>
    where
        D: Decoder<F>,
    {
        let reach = Reach { length: code.length(), errata: errata_radius(code, &inner), radius };
        Ok(Self { inner, reach: reach.check()? })
    }

    /// The most unique decodings that a word without erasures takes.
    pub fn decodings(&self) -> f64 {
        self.reach.decodings(self.reach.radius, 0)
    }

    /// The distance up to which the list of a word with this many erasures is complete: the largest
    /// up to the radius that takes no more [`decodings`](Self::decodings), or at most 4,096. It is
    /// never less than the unique decoder's.
    pub fn radius_with_erasures(&self, erasures: usize) -> Option<usize> {
        self.reach.affordable(erasures, self.decodings().max(DECODINGS_WITH_ERASURES))
    }
}

impl<F: Field, D: Decoder<F>> ListDecoder<F> for Covering<D> {
    fn radius(&self) -> Radius {
        Radius::new(Some(self.reach.radius))
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        word.check_length(self.reach.length)?;
        let radius = self.radius_with_erasures(word.erasures().len());
        search(&self.inner, self.reach, radius.unwrap_or(0), word, trace)
    }
}

fn search<F: Field>(
    inner: &dyn Decoder<F>,
    reach: Reach,
    radius: usize,
    word: &Received<F>,
    trace: &mut Trace<'_>,
) -> Result<Vec<Candidate<F>>, DecoderError> {
    let erasures = word.erasures();
    let mut list: Vec<_> = inner.decode_traced(word, trace)?.into_iter().collect();
    // No other codeword can be within the radius of a word that is so near to one.
    let is_alone =
        |found: &Candidate<F>| found.distance() + radius + erasures.len() <= reach.errata;
    let Some(design) = reach.design(radius, erasures.len()) else { return Ok(list) };
    if list.iter().any(is_alone) {
        return Ok(list);
    }
    trace.emit(|| Step::new("covering").with("sets", Value::Integer(design.count() as i64)));
    let kept: Vec<_> = (0..word.len()).filter(|i| erasures.binary_search(i).is_err()).collect();
    let mut attempt = |subset: &[usize]| -> Result<bool, DecoderError> {
        let guess = subset.iter().map(|&index| kept[index]);
        let erased = erasures.iter().copied().chain(guess.clone());
        let guessed = Received::with_erasures(word.symbols().to_vec(), erased)?;
        let Some(found) = inner.decode(&guessed)? else { return Ok(false) };
        let found = Candidate::new(found.into_codeword(), word);
        let is_last = is_alone(&found);
        if found.distance() <= radius && !list.contains(&found) {
            trace.emit(|| {
                Step::new("codeword")
                    .with("erased", Value::counts(guess))
                    .with("distance", Value::Integer(found.distance() as i64))
            });
            list.insert(list.partition_point(|other| other.distance() <= found.distance()), found);
        }
        Ok(is_last)
    };
    let end = design.visit(&mut |subset| match attempt(subset) {
        Ok(false) => ControlFlow::Continue(()),
        result => ControlFlow::Break(result),
    });
    end.break_value().transpose()?;
    Ok(list)
}
