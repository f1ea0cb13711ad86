//! Decoding one word: syndromes, locators, votes, and the inverse transform.

use agcodes_codes::{AgCode, Code, OrderBound};
use agcodes_curve::{FibreTransform, InverseFibreTransform};
use agcodes_field::{Field, Rows, RowsMut};

use super::check_module::CheckModule;
use super::locators::Locators;
use super::syndromes::Syndromes;
use crate::syndrome::layout::{BLOCK, Layout, refill};
use crate::{DecoderError, Received, Step, Trace, Value, check_memory, with_scratch};

/// The decoder of a code that is neither zero nor full.
pub(super) struct Corrector<F: Field> {
    pub(super) module: CheckModule<F>,
    pub(super) distance: usize,
    fibres: FibreTransform<F>,
    inverse: InverseFibreTransform<F>,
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

impl<F: Field> Corrector<F> {
    /// Refuses a code whose tables and working memory would pass the limit.
    pub(super) fn check_size(code: &AgCode<F>, bound: &OrderBound<F>) -> Result<(), DecoderError> {
        let model = bound.checks().model();
        let (rank, genus) = (model.rank() as u128, code.genus() as u128);
        let levels = (bound.known_degree() + bound.distance()) as u128 + 4 * genus;
        // A term of a product takes about three words.
        let terms = bound.checks().product_terms() as u128;
        let products = rank * rank * terms * (24 / size_of::<F::Element>().clamp(1, 24)) as u128;
        check_memory::<F::Element>(
            super::NAME,
            rank * (5 * code.length() as u128 + 3 * levels) + products,
        )
    }

    pub(super) fn new(code: &AgCode<F>, bound: &OrderBound<F>) -> Result<Self, DecoderError> {
        Self::check_size(code, bound)?;
        let (field, checks, dual) = (code.field(), bound.checks(), code.dual()?);
        let module = CheckModule::new(bound)?;
        let kept: Vec<usize> =
            (0..code.length()).filter(|&position| Some(position) != bound.position()).collect();
        let places: Vec<_> = kept.iter().map(|&position| code.places()[position].clone()).collect();
        let fibres = FibreTransform::new(
            &checks.model().parameter_values(&places)?,
            &checks.values(&places)?,
            module.powers,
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
        let (inverse, distance) = (InverseFibreTransform::new(&fibres)?, bound.distance());
        Ok(Self { module, distance, fibres, inverse, layout, indices, pole })
    }

    pub(super) fn has_pole(&self) -> bool {
        self.indices.contains(&None)
    }

    /// The codeword with 2t + e < d and t ≤ `most`, if there is one.
    pub(super) fn decode(
        &self,
        word: &Received<F>,
        most: usize,
        trace: &mut Trace<'_>,
    ) -> Option<Vec<F::Element>> {
        let radius = (self.distance - 1).checked_sub(word.erasures().len())? / 2;
        let errors = radius.min(most);
        // Fewer errors need only the first levels: those of a code of designed distance 2t + e + 1.
        let needed = 2 * errors + word.erasures().len() + 2 * self.module.genus;
        let used = if errors < radius { needed } else { usize::MAX };
        with_scratch(|work: &mut Workspace<F::Element>| {
            let (module, field, symbols) = (&self.module, &self.module.field, word.symbols());
            self.layout.gather(&mut work.word, symbols);
            self.transform(&mut work.received, &work.word, &mut work.sums);
            if let Some(pole) = self.pole {
                let last = &mut work.received[self.last_known()];
                *last = field.add(*last, field.mul(pole.weight, symbols[pole.position]));
            }
            trace.emit(|| self.syndromes_step(&work.received));
            if self.agree(&work.received, None, module.known) {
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
            if pole_is_erased || !self.find_error(work, module.known, used, errors, trace) {
                let pole = self.pole?;
                let errors = if pole_is_erased { errors } else { errors.checked_sub(1)? };
                trace.emit(|| {
                    Step::new("erase the voting place")
                        .with("position", Value::Integer(pole.position as i64))
                });
                // With no other check left, the distance is 2 and the other symbols are right.
                match module.known.checked_sub(1) {
                    Some(known) if !self.find_error(work, known, used, errors, trace) => {
                        return None;
                    }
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

    /// Looks for a word that has the received syndromes up to level `checked`, and at most `errors`
    /// nonzero symbols outside the erasures. Leaves it in `work.word`. Levels past `used` serve only
    /// to test it.
    fn find_error(
        &self,
        work: &mut Workspace<F::Element>,
        checked: usize,
        used: usize,
        errors: usize,
        trace: &mut Trace<'_>,
    ) -> bool {
        let (module, known) = (&self.module, checked.min(used));
        work.locators.reset(module, known + 1, errors, work.erased.len());
        work.syndromes.reset(
            module,
            &work.received,
            known,
            self.fibres.fibre_count(),
            &mut work.locators,
        );
        if !work.erased.is_empty() {
            work.sums.clear();
            for psi in self.fibres.table().rows() {
                work.sums.extend(work.erased.iter().map(|&index| psi[index]));
            }
            work.sums.extend(work.erased.iter().map(|&index| self.fibres.parameter(index)));
            work.sums.resize((module.rank() + 2) * work.erased.len(), module.field.zero());
            work.locators.erase(&module.field, &mut work.sums);
            trace.emit(|| {
                Step::new("erasures")
                    .with("degrees", Value::counts(work.locators.degrees().iter().copied()))
            });
        }
        if work.locators.pass_known_levels(module, trace).is_err() {
            return false;
        }
        trace.emit(|| self.locators_step(&work.locators, known));

        // Most errors are found as soon as the locators are consistent, long before further ones
        // are ruled out. So the transform is tried then, and once more at the end if the footprint
        // has grown since.
        let (mut level, mut tried) = (known, None);
        loop {
            let (consistent, certain) = work.locators.horizon(module.genus);
            let footprint = Some(work.locators.footprint());
            if tried != footprint && level >= if tried.is_none() { consistent } else { certain } {
                if level > known {
                    trace.emit(|| self.locators_step(&work.locators, level));
                }
                if self.try_transform(work, (known, checked), level, errors, trace) {
                    return true;
                }
                tried = footprint;
            }
            level += 1;
            let is_given = module.later.binary_search(&level).is_ok();
            let given = is_given.then(|| work.received[module.index(level)]);
            if level > certain
                || work.syndromes.vote(module, level, given, &mut work.locators, trace).is_err()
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
        (known, checked): (usize, usize),
        level: usize,
        errors: usize,
        trace: &mut Trace<'_>,
    ) -> bool {
        let (module, field, rank, count) =
            (&self.module, &self.module.field, self.module.rank(), self.fibres.fibre_count());
        work.completed.resize(rank * count, field.zero());
        work.syndromes.complete(
            module,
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
            let end = |class: usize| module.degrees[class] + rank * count;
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
        if self.inverse.is_bijective() && self.pole.is_none() && known == module.last_check() {
            return true;
        }
        self.transform(&mut work.completed, &work.word, &mut work.sums);
        self.agree(&work.received, Some(&work.completed), checked)
    }

    /// The array of the known syndromes of `word`, and of some more. A block of zeros follows it.
    fn transform(
        &self,
        array: &mut Vec<F::Element>,
        word: &[F::Element],
        sums: &mut Vec<F::Element>,
    ) {
        let (rank, powers) = (self.module.rank(), self.module.powers);
        refill(array, rank * powers + BLOCK, self.module.field.zero());
        self.fibres.add_syndromes(RowsMut::new(array, rank, powers), word, sums);
    }

    /// Whether two arrays of syndromes agree up to `level` and at the later checks. A missing one is
    /// zero.
    fn agree(&self, array: &[F::Element], other: Option<&[F::Element]>, level: usize) -> bool {
        let (module, zero) = (&self.module, self.module.field.zero());
        let agree_on = |start: usize, len: usize| match other {
            Some(other) => array[start..][..len] == other[start..][..len],
            None => {
                array[start..][..len].iter().fold(true, |all, &syndrome| all & (syndrome == zero))
            }
        };
        (0..module.rank()).all(|i| agree_on(i * module.powers, module.count_up_to(i, level)))
            && module.later.iter().all(|&level| agree_on(module.index(level), 1))
    }

    fn last_known(&self) -> usize {
        self.module.index(self.module.known)
    }

    fn syndromes_step(&self, array: &[F::Element]) -> Step {
        let is_given =
            |&degree: &usize| self.module.is_check(degree) && self.module.checks.has_degree(degree);
        let degrees = (0..=self.module.last_check()).filter(is_given);
        let values: Vec<_> =
            degrees.clone().map(|degree| array[self.module.index(degree)]).collect();
        Step::new("syndromes")
            .with("degrees", Value::counts(degrees))
            .with("values", Value::elements(&self.module.field, &values))
    }

    fn locators_step(&self, locators: &Locators<F::Element>, level: usize) -> Step {
        let mut step = Step::new("locators")
            .with("level", Value::Integer(level as i64))
            .with("footprint", Value::Integer(locators.footprint() as i64))
            .with("degrees", Value::counts(locators.degrees().iter().copied()));
        for (i, &degree) in locators.degrees().iter().enumerate() {
            let terms = (0..=degree).rev().zip(locators.coefficients(i).iter().copied());
            let terms: Vec<_> = terms.filter(|term| !self.module.field.is_zero(term.1)).collect();
            let locator =
                self.module.checks.combination(&terms).expect("a locator is a sum of monomials");
            step = step.with("locator", Value::text(locator));
        }
        step
    }
}
