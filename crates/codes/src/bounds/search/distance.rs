//! The search for the minimum distance, from its first word to its last step.

use agcodes_field::{Field, Random};

use super::columns;
use super::levels::InformationSet;
use super::plan::{Plan, Step};
use super::planes::{Generators, Shape};
use super::tracker::Tracker;
use crate::error::mark_positions;
use crate::linear::{StandardForm, in_order};
use crate::{Code, CodeError, MAX_MATRIX_ENTRIES};

const GOAL: &str = "the minimum distance";

/// The work that each of the stages before a refusal may take: a fraction of a second. A lighter
/// word shortens the search, so the first estimate says little.
const TRIAL_WORK: f64 = (1u64 << 32) as f64;

/// The most work of the first information set in a search that may yet be refused.
const MAX_SET_SHARE: f64 = 1.0 / 32.0;

/// The part of the estimated work that goes into looking for a lighter word at random.
const PROBING_SHARE: f64 = 1.0 / 16.0;

const MAX_INFORMATION_SETS: usize = 32;

/// Moves the bounds of a nonzero code together.
pub(super) fn settle<F: Field>(code: &dyn Code<F>, tracker: &Tracker<'_>) -> Result<(), CodeError> {
    if tracker.is_settled() {
        return Ok(());
    }
    let mut search = Search::new(code, tracker)?;
    search.add_sets();
    search.probe();
    let trial = tracker.spent() + TRIAL_WORK.min(tracker.limit);
    while !tracker.should_stop() {
        let route = search.plan.cheapest(tracker.lower(), tracker.upper());
        let is_too_long = tracker.spent() + route.work > tracker.limit || route.work.is_infinite();
        if is_too_long && tracker.spent() + route.step_work > trial {
            return Err(tracker.too_long(GOAL, route.work.min(f64::MAX).log2()));
        }
        tracker.expect(route.work);
        search.take(route.step);
    }
    if tracker.is_settled() { Ok(()) } else { tracker.check_cancelled() }
}

/// A nonzero word that vanishes outside `support`, if there is one.
pub(super) fn word_within<F: Field>(
    code: &dyn Code<F>,
    support: &[usize],
) -> Result<Vec<F::Element>, CodeError> {
    let form = StandardForm::of(code, &unmarked_first(&mark_positions(code.length(), support)?))?;
    // The last row of an echelon form has the longest run of leading zeros.
    let mut message = vec![code.field().zero(); code.dimension() - 1];
    message.push(code.field().one());
    Ok(form.encode(&message))
}

pub(super) struct Search<'a, F: Field> {
    tracker: &'a Tracker<'a>,
    form: StandardForm<F>,
    sets: Vec<InformationSet>,
    /// The work of making one more.
    set_work: f64,
    pub(super) plan: Plan,
}

impl<'a, F: Field> Search<'a, F> {
    /// Finds the first information set, and sees its rows.
    pub(super) fn new(code: &dyn Code<F>, tracker: &'a Tracker<'a>) -> Result<Self, CodeError> {
        let (field, n, k) = (code.field(), code.length(), code.dimension());
        let shape = Shape::new(field.characteristic(), field.degree(), n - k);
        let rows = k.min(n - k);
        let set_work = elimination_work(rows, n) + Generators::work(shape, k);
        if rows * n > MAX_MATRIX_ENTRIES || set_work > TRIAL_WORK.max(tracker.limit * MAX_SET_SHARE)
        {
            let mut plan = Plan::new(shape, n, k);
            plan.add_set(0);
            let work = plan.cheapest(tracker.lower(), tracker.upper()).work;
            return Err(
                tracker.too_long(GOAL, work.clamp(set_work / MAX_SET_SHARE, f64::MAX).log2())
            );
        }
        let form = StandardForm::of(code, &in_order(n))?;
        let mut plan = Plan::new(shape, n, k);
        plan.add_set(0);
        let sets = vec![InformationSet::new(&form)];
        let mut search = Self { tracker, form, sets, set_work, plan };
        search.take(Step::Level(0));
        if !tracker.should_stop() {
            search.plan.divisor = weight_divisor(&search.form);
            search.plan.is_cyclic = is_cyclic(&search.form);
            search.prove(search.plan.proven());
        }
        Ok(search)
    }

    /// Adds information sets that overlap as little as a greedy choice allows.
    pub(super) fn add_sets(&mut self) {
        let (n, k) = (self.form.length(), self.form.information().len());
        let mut used = mark_positions(n, self.form.information()).expect("positions of the code");
        let affordable = ((TRIAL_WORK / self.set_work) as usize).clamp(2, MAX_INFORMATION_SETS);
        while self.sets.len() < affordable && !self.plan.is_cyclic && used.contains(&false) {
            if self.tracker.should_stop() || self.remaining_work() < self.set_work {
                return;
            }
            let form = self.form.reordered(&unmarked_first(&used));
            self.tracker.spend(self.set_work as u64);
            let overlap = form.information().iter().filter(|&&p| used[p]).count();
            if overlap == k {
                return;
            }
            for &position in form.information() {
                used[position] = true;
            }
            self.sets.push(InformationSet::new(&form));
            self.plan.add_set(overlap);
            self.take(Step::Level(self.sets.len() - 1));
        }
    }

    /// Looks for a lighter word among the first levels of random information sets.
    fn probe(&self) {
        let (tracker, n, mut random) = (self.tracker, self.form.length(), Random::new(0));
        let is_cheap = |&level: &usize| self.plan.level_work(level) <= 8.0 * self.set_work;
        let levels = (1..=self.form.information().len()).take_while(is_cheap).count();
        let (start, mut seen, mut budget) = (tracker.spent(), 0, 0.0);
        for round in 0.. {
            if tracker.should_stop() {
                return;
            }
            if seen != tracker.upper() {
                seen = tracker.upper();
                budget = (self.remaining_work() * PROBING_SHARE).min(TRIAL_WORK.min(tracker.limit));
            }
            if tracker.spent() - start + self.set_work > budget {
                return;
            }
            let set = InformationSet::new(&self.form.reordered(&shuffled(n, round, &mut random)));
            tracker.spend(self.set_work as u64);
            for level in 1..=levels {
                set.search(level, tracker);
            }
        }
    }

    pub(super) fn take(&mut self, step: Step) {
        let tracker = self.tracker;
        let proven = match step {
            Step::Level(set) => {
                self.plan.levels[set] += 1;
                self.sets[set].search(self.plan.levels[set], tracker);
                self.plan.proven()
            }
            Step::Dependence => {
                columns::dependent_set(&self.form.dual().generator(), tracker.lower(), tracker);
                tracker.lower() + 1
            }
            Step::Hyperplane => {
                columns::fullest_hyperplane(&self.form.generator(), tracker);
                usize::MAX
            }
        };
        self.prove(proven);
    }

    fn prove(&self, bound: usize) {
        if !self.tracker.is_cancelled() {
            let bound = bound.max(self.tracker.lower());
            self.tracker.prove(bound.checked_next_multiple_of(self.plan.divisor).unwrap_or(bound));
        }
    }

    fn remaining_work(&self) -> f64 {
        self.plan.cheapest(self.tracker.lower(), self.tracker.upper()).work
    }
}

fn elimination_work(rows: usize, n: usize) -> f64 {
    (rows * n) as f64 * (rows as f64 / 2.0 + 128.0) + 65536.0
}

/// A number that divides every weight, as far as the rows show one.
fn weight_divisor<F: Field>(form: &StandardForm<F>) -> usize {
    let (field, parity) = (form.field(), form.parity());
    let (zero, mut common) = (field.zero(), 0);
    for i in 0..parity.row_count() {
        let weight = 1 + parity.row(i).iter().filter(|&&symbol| symbol != zero).count();
        common = num_integer::gcd(common, weight);
    }
    // A word's product with itself is its weight in the prime field.
    match field.order() {
        2 if common % 4 == 0 && form.is_self_orthogonal() => 4,
        2 if common % 2 == 0 => 2,
        3 if common % 3 == 0 && form.is_self_orthogonal() => 3,
        4 if common % 2 == 0 && form.is_hermitian_self_orthogonal() == Ok(true) => 2,
        _ => 1,
    }
}

/// Whether a cyclic shift maps the code to itself. It then maps the dual to itself too.
fn is_cyclic<F: Field>(form: &StandardForm<F>) -> bool {
    if form.information().len() > form.redundant().len() {
        return is_cyclic(&form.dual());
    }
    let (zero, mut generator) = (form.field().zero(), form.generator());
    (0..generator.row_count()).all(|i| {
        generator.row_mut(i).rotate_right(1);
        form.syndrome(generator.row(i)).iter().all(|&check| check == zero)
    })
}

fn unmarked_first(marks: &[bool]) -> Vec<usize> {
    let (marked, mut order): (Vec<usize>, Vec<usize>) = (0..marks.len()).partition(|&p| marks[p]);
    order.extend(marked);
    order
}

/// The positions in a random order. Every other round keeps runs of them together: the lightest
/// words on a curve tend to vanish on whole fibres, whose points are neighbours.
fn shuffled(n: usize, round: usize, random: &mut Random) -> Vec<usize> {
    let run = if round.is_multiple_of(2) { 1 } else { 2 + random.below(n.isqrt() as u64) as usize };
    let mut starts: Vec<usize> = (0..n).step_by(run).collect();
    for i in (1..starts.len()).rev() {
        starts.swap(i, random.below(i as u64 + 1) as usize);
    }
    let mut order = Vec::with_capacity(n);
    for start in starts {
        order.extend(start..n.min(start + run));
    }
    order
}
