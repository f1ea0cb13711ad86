//! What a module computes once: the bases of its blocks, and the order of the code's positions.

use std::sync::{Arc, OnceLock};

use agcodes_codes::AgCode;
use agcodes_curve::{Divisor, Evaluator, ReducedBasis};
use agcodes_field::Field;

use super::explicit::Ideals;
use super::factor::Rule;
use super::grading::{Grading, has_exact_degrees};
use super::pattern::Pattern;
use super::residues::Tables;
use super::{Dimensions, Size, misfit};
use crate::DecoderError;

/// Some rules, and the pattern that they follow.
type Recognised<F> = (Vec<Rule<F>>, Option<Arc<Pattern>>);

/// The modules of one list of twists: one for each chain of divisors A.
pub(super) struct Family<F: Field> {
    pub(super) code: AgCode<F>,
    pub(super) twists: Vec<Divisor<F>>,
    pub(super) twist_degrees: Vec<i64>,
    /// Each twist plus G.
    raised: Vec<Divisor<F>>,
    pub(super) grading: Grading,
    pub(super) dimensions: Dimensions,
    /// A divisor of degree one, whose multiples start the chains.
    unit: Divisor<F>,
    chains: Vec<OnceLock<Result<Arc<Blocks<F>>, DecoderError>>>,
    /// The finite positions, fibre after fibre.
    pub(super) finite: Vec<usize>,
    pub(super) infinite: Vec<usize>,
    /// The number of finite positions in fibres that are not whole.
    pub(super) stray: usize,
    /// The first rules that were stated, which every word of a decoder repeats.
    pub(super) usual: OnceLock<Recognised<F>>,
    /// The maps of 2G, 3G, …, to interpolate powers of a word.
    pub(super) evaluators: Vec<OnceLock<Result<Evaluator<F>, DecoderError>>>,
}

/// The blocks for the chain A_0 + r·(x)_∞.
pub(super) struct Blocks<F: Field> {
    /// The degree of A_0.
    pub(super) base_degree: i64,
    pub(super) grading: Grading,
    /// The reduced bases of A_0 + D_t, and their weights, block after block.
    pub(super) bases: Vec<ReducedBasis<F>>,
    pub(super) weights: Vec<i64>,
    /// The tables at the finite positions and at the infinite ones.
    pub(super) tables: [Tables<F>; 2],
    pub(super) ideals: OnceLock<Arc<Ideals<F>>>,
}

impl<F: Field> Family<F> {
    pub(super) fn new(code: &AgCode<F>, twists: Vec<Divisor<F>>) -> Result<Self, DecoderError> {
        if twists.is_empty() {
            return Err(misfit("there must be at least one twist".to_owned()));
        }
        Size::new(code, twists.len() as u128, 0).check("the module")?;
        let (curve, places) = (code.curve(), code.places());
        let grading = Grading { width: curve.degree(), is_exact: has_exact_degrees(code) };
        let pole = curve.infinite_places().into_iter().find(|place| place.degree() == 1);
        let infinite = (0..places.len()).filter(|&p| places[p].is_infinite()).collect();
        let (mut finite, mut stray) = (Vec::with_capacity(places.len()), 0);
        for (_, fibre) in code.evaluator().fibres() {
            finite.extend_from_slice(fibre);
            stray += fibre.len() % grading.width;
        }
        let (mut raised, mut twist_degrees) = (Vec::new(), Vec::new());
        for twist in &twists {
            if twist.iter().any(|(_, coefficient)| coefficient.unsigned_abs() > 1 << 48) {
                return Err(misfit(format!("the twist {twist} is too large")));
            }
            raised.push(twist + code.divisor());
            twist_degrees.push(twist.degree());
        }
        Ok(Self {
            code: code.clone(),
            dimensions: Dimensions::new(code, &twists),
            unit: Divisor::from(pole.unwrap_or_else(|| places[0].clone())),
            chains: (0..grading.period()).map(|_| OnceLock::new()).collect(),
            evaluators: twists.iter().map(|_| OnceLock::new()).collect(),
            usual: OnceLock::new(),
            twists,
            twist_degrees,
            raised,
            grading,
            finite,
            infinite,
            stray,
        })
    }

    pub(super) fn differ_by_divisor(&self, upper: usize, lower: usize) -> bool {
        upper < self.twists.len() && self.twists.get(upper) == self.raised.get(lower)
    }

    /// The blocks of the chain that has a divisor of this degree.
    pub(super) fn blocks(&self, degree: i64) -> Result<&Arc<Blocks<F>>, DecoderError> {
        let base_degree = degree.rem_euclid(self.chains.len() as i64);
        let build = || {
            let (base, mut bases, mut weights) = (&self.unit * base_degree, Vec::new(), Vec::new());
            for twist in &self.twists {
                let basis = self.code.curve().reduced_basis(&(&base + twist))?;
                weights.extend_from_slice(basis.weights());
                bases.push(basis);
            }
            let tables = [Tables::new(&bases, false), Tables::new(&bases, true)];
            let (grading, ideals) = (self.grading, OnceLock::new());
            Ok(Arc::new(Blocks { base_degree, grading, bases, weights, tables, ideals }))
        };
        self.chains[base_degree as usize].get_or_init(build).as_ref().map_err(Clone::clone)
    }
}
