//! Decoding one word: syndromes, locators, votes, and the inverse transform.

use agcodes_codes::{AgCode, Code, OrderBound};
use agcodes_field::{Field, Rows, RowsMut};

use super::locators::Locators;
use super::plan::Plan;
use super::syndromes::Syndromes;
use crate::api::check_memory;
use crate::api::with_scratch;
use crate::fibres::{BLOCK, Fibres, InverseTransform, Layout, refill};
use crate::{DecoderError, Received, Step, Trace, Value};

/// The decoder of a code that is neither zero nor full.
pub(super) struct Voting<F: Field> {
    pub(super) plan: Plan<F>,
    pub(super) distance: usize,
    fibres: Fibres<F>,
    inverse: InverseTransform<F>,
    layout: Layout<F>,
    /// The index of each position in the layer order; none for the voting place.
    indices: Vec<Option<u32>>,
    /// The voting place, if it is a position of the code.
    pole: Option<Pole<F::Element>>,
}

#[derive(Clone, Copy)]
struct Pole<E> {
    position: usize,
    /// What a 1 at that position adds to the last known syndrome. It is in no other.
    weight: E,
}

struct Workspace<E> {
    locators: Locators<E>,
    syndromes: Syndromes<E>,
    /// The received word's syndromes: that of z^k ψᵢ at k in row i.
    received: Vec<E>,
    /// The error's, in the same form.
    completed: Vec<E>,
    /// A word in layer order, times the multipliers; in the end, the error.
    word: Vec<E>,
    sums: Vec<E>,
    /// The erased indices of the layer order.
    erased: Vec<usize>,
}

impl<E> Default for Workspace<E> {
    fn default() -> Self {
        let empty = Vec::new;
        let (locators, syndromes) = (Locators::default(), Syndromes::default());
        Self {
            locators,
            syndromes,
            received: empty(),
            completed: empty(),
            word: empty(),
            sums: empty(),
            erased: Vec::new(),
        }
    }
}

impl<F: Field> Voting<F> {
    /// Refuses a code whose tables and working memory would pass the limit.
    pub(super) fn check_size(code: &AgCode<F>, bound: &OrderBound<F>) -> Result<(), DecoderError> {
        let model = bound.checks().model();
        let (rank, genus) = (model.rank() as u128, code.genus() as u128);
        let levels = (bound.known_degree() + bound.distance()) as u128 + 4 * genus;
        // The products are sparse on a one-point Hermitian code. A term takes about three words.
        let is_sparse = code.curve().hermitian_q().is_some()
            && bound.checks().divisor().iter().all(|(place, _)| place.is_infinite());
        let terms = if is_sparse && model.place().is_infinite() { 2 } else { 3 * genus + 2 * rank };
        let products = rank * rank * terms * (24 / size_of::<F::Element>().clamp(1, 24)) as u128;
        check_memory::<F::Element>(
            super::NAME,
            rank * (5 * code.length() as u128 + 3 * levels) + products,
        )
    }

    pub(super) fn new(code: &AgCode<F>, bound: &OrderBound<F>) -> Result<Self, DecoderError> {
        Self::check_size(code, bound)?;
        let (field, checks, dual) = (code.field(), bound.checks(), code.dual()?);
        let plan = Plan::new(checks, bound.known_degree(), bound.distance())?;
        let kept: Vec<usize> =
            (0..code.length()).filter(|&position| Some(position) != bound.position()).collect();
        let places: Vec<_> = kept.iter().map(|&position| code.places()[position].clone()).collect();
        let fibres = Fibres::new(
            &checks.model().parameter_values(&places)?,
            &checks.values(&places)?,
            plan.powers,
        )?;

        let positions: Vec<usize> = fibres.order().iter().map(|&column| kept[column]).collect();
        let mut indices = vec![None; code.length()];
        positions.iter().zip(0..).for_each(|(&position, index)| indices[position] = Some(index));
        let layout = Layout::new(code, positions)?;
        let pole = match bound.position() {
            Some(position) => {
                let value = checks.value_at_pole()?;
                value.map(|value| Pole {
                    position,
                    weight: field.mul(value, dual.multipliers()[position]),
                })
            }
            None => None,
        };
        let (inverse, distance) = (InverseTransform::new(&fibres)?, bound.distance());
        Ok(Self { plan, distance, fibres, inverse, layout, indices, pole })
    }

    /// The codeword with 2t + e < d, if there is one.
    pub(super) fn decode(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Option<Vec<F::Element>> {
        let errors = (self.distance - 1).checked_sub(word.erasures().len())? / 2;
        with_scratch(|work: &mut Workspace<F::Element>| {
            let (plan, field, symbols) = (&self.plan, &self.plan.field, word.symbols());
            self.layout.gather(&mut work.word, symbols);
            self.transform(&mut work.received, &work.word, &mut work.sums);
            if let Some(pole) = self.pole {
                let last = &mut work.received[self.last_known()];
                *last = field.add(*last, field.mul(pole.weight, symbols[pole.position]));
            }
            trace.emit(|| self.syndromes_step(&work.received));
            if self
                .known_rows(&work.received, plan.known)
                .flatten()
                .all(|&syndrome| field.is_zero(syndrome))
            {
                return Some(symbols.to_vec());
            }
            work.erased.clear();
            work.erased.extend(
                word.erasures()
                    .iter()
                    .filter_map(|&position| self.indices[position])
                    .map(|i| i as usize),
            );

            // The symbol at the voting place is either right, and then the last check holds without
            // it, or it is one of the errors or erasures, and then that check serves only to
            // restore it.
            let pole_is_erased = work.erased.len() < word.erasures().len();
            let mut restored = None;
            if pole_is_erased || !self.find_error(work, plan.known, errors, trace) {
                let pole = self.pole?;
                let errors = if pole_is_erased { errors } else { errors.checked_sub(1)? };
                trace.emit(|| {
                    Step::new("erase the voting place")
                        .with("position", Value::Integer(pole.position as i64))
                });
                // With no other check left, the distance is 2 and the other symbols are right.
                match plan.known.checked_sub(1) {
                    Some(known) if !self.find_error(work, known, errors, trace) => return None,
                    Some(_) => self.transform(&mut work.completed, &work.word, &mut work.sums),
                    None => {
                        work.word.fill(field.zero());
                        refill(&mut work.completed, work.received.len(), field.zero());
                    }
                }
                let rest =
                    field.sub(work.received[self.last_known()], work.completed[self.last_known()]);
                restored = Some((pole.position, field.div(rest, pole.weight)?));
            }

            let mut codeword = self.layout.corrected(symbols, &mut work.word);
            if let Some((position, error)) = restored {
                codeword[position] = field.sub(codeword[position], error);
            }
            Some(codeword)
        })
    }

    /// Looks for a word that has the received syndromes up to level `known`, and at most `errors`
    /// nonzero symbols outside the erasures. Leaves it in `work.word`.
    fn find_error(
        &self,
        work: &mut Workspace<F::Element>,
        known: usize,
        errors: usize,
        trace: &mut Trace<'_>,
    ) -> bool {
        let plan = &self.plan;
        work.locators.reset(plan, known + 1, errors, work.erased.len());
        work.syndromes.reset(plan, &work.received, known, self.fibres.count(), &mut work.locators);
        if !work.erased.is_empty() {
            work.sums.clear();
            work.sums.extend(
                self.fibres
                    .table()
                    .rows()
                    .flat_map(|psi| work.erased.iter().map(|&index| psi[index])),
            );
            work.sums.extend(work.erased.iter().map(|&index| self.fibres.parameter(index)));
            work.sums.resize((plan.rank() + 2) * work.erased.len(), plan.field.zero());
            work.locators.erase(&plan.field, &mut work.sums);
            trace.emit(|| {
                Step::new("erasures")
                    .with("degrees", Value::counts(work.locators.degrees().iter().copied()))
            });
        }
        if work.locators.pass_known_levels(plan, trace).is_err() {
            return false;
        }
        trace.emit(|| self.locators_step(&work.locators, known));

        // Most errors are found as soon as the locators are consistent, long before further ones
        // are ruled out. So the transform is tried then, and once more at the end if the footprint
        // has grown since.
        let (mut level, mut tried) = (known, None);
        loop {
            let (consistent, certain) = work.locators.horizon(plan.genus);
            let footprint = Some(work.locators.footprint());
            if tried != footprint && level >= if tried.is_none() { consistent } else { certain } {
                if level > known {
                    trace.emit(|| self.locators_step(&work.locators, level));
                }
                if self.try_transform(work, known, level, errors, trace) {
                    return true;
                }
                tried = footprint;
            }
            level += 1;
            if level > certain
                || work.syndromes.vote(plan, level, &mut work.locators, trace).is_err()
            {
                return false;
            }
        }
    }

    /// Completes the syndromes past `level`, and tells whether they are those of a word within the
    /// radius.
    fn try_transform(
        &self,
        work: &mut Workspace<F::Element>,
        known: usize,
        level: usize,
        errors: usize,
        trace: &mut Trace<'_>,
    ) -> bool {
        let (plan, field, rank, count) =
            (&self.plan, &self.plan.field, self.plan.rank(), self.fibres.count());
        work.completed.resize(rank * count, field.zero());
        work.syndromes.complete(
            plan,
            level,
            &work.locators,
            RowsMut::new(&mut work.completed, rank, count),
        );
        self.inverse.apply(
            &self.fibres,
            &mut work.word,
            Rows::new(&work.completed, rank, count),
            &mut work.sums,
        );
        let nonzero = work.word.iter().filter(|&&symbol| !field.is_zero(symbol)).count();
        let weight =
            nonzero - work.erased.iter().filter(|&&index| !field.is_zero(work.word[index])).count();
        trace.emit(|| {
            let end = |class: usize| plan.degrees[class] + rank * count;
            let degrees = (level + 1..(0..rank).map(end).max().unwrap_or(0))
                .filter(|&degree| degree < end(degree % rank));
            let values: Vec<_> = degrees.map(|degree| work.syndromes.get(degree)).collect();
            Step::new("transform")
                .with("further syndromes", Value::elements(field, &values))
                .with("weight", Value::Integer(weight as i64))
        });
        if weight > errors {
            return false;
        }
        if self.inverse.is_bijective() && self.pole.is_none() {
            return true;
        }
        self.transform(&mut work.completed, &work.word, &mut work.sums);
        self.known_rows(&work.completed, known).eq(self.known_rows(&work.received, known))
    }

    /// The array of the known syndromes of `word`, and of some more. A block of zeros follows it.
    fn transform(
        &self,
        array: &mut Vec<F::Element>,
        word: &[F::Element],
        sums: &mut Vec<F::Element>,
    ) {
        let (rank, powers) = (self.plan.rank(), self.plan.powers);
        refill(array, rank * powers + BLOCK, self.plan.field.zero());
        self.fibres.add_syndromes(RowsMut::new(array, rank, powers), word, sums);
    }

    fn known_rows<'a>(
        &'a self,
        array: &'a [F::Element],
        level: usize,
    ) -> impl Iterator<Item = &'a [F::Element]> {
        (0..self.plan.rank())
            .map(move |i| &array[i * self.plan.powers..][..self.plan.count_up_to(i, level)])
    }

    fn last_known(&self) -> usize {
        self.plan.index(self.plan.known)
    }

    fn syndromes_step(&self, array: &[F::Element]) -> Step {
        let degrees = (0..=self.plan.known).filter(|&degree| self.plan.checks.has_degree(degree));
        let values: Vec<_> = degrees.clone().map(|degree| array[self.plan.index(degree)]).collect();
        Step::new("syndromes")
            .with("degrees", Value::counts(degrees))
            .with("values", Value::elements(&self.plan.field, &values))
    }

    fn locators_step(&self, locators: &Locators<F::Element>, level: usize) -> Step {
        let mut step = Step::new("locators")
            .with("level", Value::Integer(level as i64))
            .with("footprint", Value::Integer(locators.footprint() as i64))
            .with("degrees", Value::counts(locators.degrees().iter().copied()));
        for (i, &degree) in locators.degrees().iter().enumerate() {
            let terms = (0..=degree).rev().zip(locators.coefficients(i).iter().copied());
            let terms: Vec<_> = terms.filter(|term| !self.plan.field.is_zero(term.1)).collect();
            let locator =
                self.plan.checks.combination(&terms).expect("a locator is a sum of monomials");
            step = step.with("locator", Value::text(locator));
        }
        step
    }
}
