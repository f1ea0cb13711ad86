//! A code over any field.

use std::ops::{ControlFlow, RangeInclusive};

use agcodes_codes::{BigUint, DistanceSearch, Progress};
use agcodes_field::Field;
use agcodes_polymat::Poly;

use super::width::{elements, labels, rows};
use super::{AnyCurve, AnyError, AnyField};
use crate::spec::{CodeSpec, NamedCode};

/// A code, built from its [`CodeSpec`]. Clones share their tables.
///
/// ```
/// use agcodes_dynamic::erased::AnyCode;
///
/// let code = AnyCode::new(&"rs:q=256,n=7,k=3,b=0,order=high".parse()?)?;
/// assert_eq!(code.encode_systematic(&[1, 2, 3])?, [1, 2, 3, 139, 243, 142, 246]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnyCode {
    spec: CodeSpec,
    pub(super) named: by_width!(NamedCode),
}

/// Hears how a search for the distance goes, on any of its threads, and may break it off.
pub type WatchSearch<'a> = dyn Fn(&Progress) -> ControlFlow<()> + Sync + 'a;

/// The place of one position of a code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CodePoint {
    /// The labels of the coordinates that tell it from every other place.
    Coordinates(Vec<u64>),
    /// Its name, as divisors write it.
    Named(String),
}

impl AnyCode {
    /// The code that `spec` names.
    ///
    /// # Errors
    /// Those of [`CodeSpec::build`].
    pub fn new(spec: &CodeSpec) -> Result<Self, AnyError> {
        let named = at_width!(spec.field().order(), W => spec.build::<W>()?);
        Ok(Self { spec: spec.clone(), named })
    }

    /// What the code was built from. It prints as the code's name.
    pub fn spec(&self) -> &CodeSpec {
        &self.spec
    }

    /// The length n.
    pub fn length(&self) -> usize {
        with_width!(&self.named, named => named.code().length())
    }

    /// The dimension k.
    pub fn dimension(&self) -> usize {
        with_width!(&self.named, named => named.code().dimension())
    }

    /// The bound on the distance that the construction gives.
    pub fn designed_distance(&self) -> i64 {
        with_width!(&self.named, named => named.code().designed_distance())
    }

    /// The best bounds on the minimum distance that are known without a search. The lower one is
    /// the order bound at the best place, where there is one.
    pub fn distance_bounds(&self) -> RangeInclusive<usize> {
        with_width!(&self.named, named => named.code().distance_bounds())
    }

    /// The best lower bound on the distance that is proved; `None` for the zero code.
    pub fn order_bound(&self) -> Option<usize> {
        (self.dimension() > 0).then(|| *self.distance_bounds().start())
    }

    /// The least weight of a nonzero word; `None` for the zero code.
    ///
    /// # Errors
    /// Those of [`DistanceSearch::minimum_distance`].
    pub fn minimum_distance(&self, watch: &WatchSearch<'_>) -> Result<Option<usize>, AnyError> {
        Ok(with_width!(&self.named, named => {
            DistanceSearch::new(named.code()).with_progress(watch).minimum_distance()
        })?)
    }

    /// The numbers of words of weight 0, 1, …, n.
    ///
    /// # Errors
    /// Those of [`DistanceSearch::weight_distribution`].
    pub fn weight_distribution(&self, watch: &WatchSearch<'_>) -> Result<Vec<BigUint>, AnyError> {
        Ok(with_width!(&self.named, named => {
            DistanceSearch::new(named.code()).with_progress(watch).weight_distribution()
        })?)
    }

    /// The field of the symbols.
    pub fn field(&self) -> AnyField {
        AnyField(map_width!(&self.named, named => named.code().field().clone()))
    }

    /// The curve. Its field is the one in which the code is decoded, which for a subfield subcode
    /// is larger than that of the symbols.
    pub fn curve(&self) -> AnyCurve {
        AnyCurve(map_width!(&self.named, named => named.ag_code().curve().clone()))
    }

    /// The generator polynomial of a cyclic code, lowest coefficient first.
    pub fn generator_polynomial(&self) -> Option<Vec<u64>> {
        with_width!(&self.named, named => match named {
            NamedCode::ReedSolomon(code) => code.generator_polynomial().map(Poly::labels),
            NamedCode::Bch(code) => Some(code.generator_polynomial().labels()),
            _ => None,
        })
    }

    /// The polynomial g of a Goppa code, lowest coefficient first, over the field of the curve.
    pub fn goppa_polynomial(&self) -> Option<Vec<u64>> {
        with_width!(&self.named, named => match named {
            NamedCode::Goppa(code) => Some(code.polynomial().labels()),
            _ => None,
        })
    }

    /// The places of the positions, in order.
    pub fn points(&self) -> Vec<CodePoint> {
        with_width!(&self.named, named => points(named))
    }

    /// The rows of the generator matrix.
    ///
    /// # Errors
    /// The matrix is too large.
    pub fn generator_matrix(&self) -> Result<Vec<Vec<u64>>, AnyError> {
        Ok(with_width!(&self.named, named => rows(&named.code().generator_matrix()?)))
    }

    /// The rows of the parity-check matrix.
    ///
    /// # Errors
    /// The matrix is too large.
    pub fn parity_check_matrix(&self) -> Result<Vec<Vec<u64>>, AnyError> {
        Ok(with_width!(&self.named, named => rows(&named.code().parity_check_matrix()?)))
    }

    /// The positions of a systematic message.
    ///
    /// # Errors
    /// Finding them needs too large a matrix.
    pub fn information_set(&self) -> Result<Vec<usize>, AnyError> {
        Ok(with_width!(&self.named, named => named.code().information_set())?)
    }

    /// The codeword of a message.
    ///
    /// # Errors
    /// The message has another length than k, or a label outside the field.
    pub fn encode(&self, message: &[u64]) -> Result<Vec<u64>, AnyError> {
        with_width!(&self.named, named => {
            let (code, field) = (named.code(), named.code().field());
            Ok(labels(field, &code.encode(&elements(field, message)?)?))
        })
    }

    /// The codeword that holds `message` at the information set.
    ///
    /// # Errors
    /// As for [`encode`](Self::encode) and [`information_set`](Self::information_set).
    pub fn encode_systematic(&self, message: &[u64]) -> Result<Vec<u64>, AnyError> {
        with_width!(&self.named, named => {
            let (code, field) = (named.code(), named.code().field());
            Ok(labels(field, &code.encode_systematic(&elements(field, message)?)?))
        })
    }

    /// The message that [`encode`](Self::encode) takes to `codeword`.
    ///
    /// # Errors
    /// It is no codeword.
    pub fn message(&self, codeword: &[u64]) -> Result<Vec<u64>, AnyError> {
        with_width!(&self.named, named => {
            let (code, field) = (named.code(), named.code().field());
            Ok(labels(field, &code.message(&elements(field, codeword)?)?))
        })
    }

    /// The parity checks of `word`.
    ///
    /// # Errors
    /// The word has another length than n, or a label outside the field.
    pub fn syndrome(&self, word: &[u64]) -> Result<Vec<u64>, AnyError> {
        with_width!(&self.named, named => {
            let (code, field) = (named.code(), named.code().field());
            Ok(labels(field, &code.syndrome(&elements(field, word)?)?))
        })
    }
}

fn points<F: Field>(named: &NamedCode<F>) -> Vec<CodePoint> {
    let curve = named.ag_code().curve();
    let point = |place: &agcodes_curve::Place<F>| match place.coordinates() {
        Some(coordinates) => CodePoint::Coordinates(labels(curve.field(), &coordinates)),
        None => CodePoint::Named(place.to_string()),
    };
    named.ag_code().places().iter().map(point).collect()
}
