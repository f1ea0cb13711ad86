//! Majority voting in lanes: from the known syndromes of each word's error to all of them.

use super::arithmetic::{Arithmetic, Job, Vector, Vectors};
use super::locators::{Locators, MAX_RISES, Pair, Workspace, dot, filled};
use super::{LaneField, kernel};

/// A code as the lanes see it. Its checks are monomials z^k ψᵢ of a module over a ring with basis
/// φ_j, the indices being classes of degrees modulo the rank.
#[derive(Debug)]
pub(crate) struct Levels {
    /// The degrees of the ψᵢ, and the pole orders of the φ_j.
    pub(crate) degrees: Vec<usize>,
    pub(crate) orders: Vec<usize>,
    /// The lower terms of ψᵢ φ_j, at i · rank + j: how far below the leading one, and the label.
    pub(crate) lower_terms: Vec<Vec<(usize, u8)>>,
    /// The label of its leading coefficient, and that of −1 over it.
    pub(crate) leading: Vec<[u8; 2]>,
    pub(crate) genus: usize,
    pub(crate) radius: usize,
    /// The degrees of the parity checks, and of the monomials whose syndromes determine a word,
    /// both increasing.
    pub(crate) given: Vec<usize>,
    pub(crate) wanted: Vec<usize>,
}

impl Levels {
    /// Whether the counts of a code with this rank, genus and radius fit in bytes.
    pub(crate) fn fit(rank: usize, genus: usize, radius: usize) -> bool {
        radius <= MAX_RISES && (4 * genus + 2 * radius + rank) / rank <= MAX_RISES
    }

    /// A locator that is not one fails within this many levels of its degree.
    fn patience(&self) -> usize {
        (2 * self.genus + self.radius).saturating_sub(1)
    }
}

impl LaneField {
    /// From a row of syndromes for each given level, makes `wanted` hold a row for each wanted one.
    /// They are right for the words within the radius, and arbitrary for the others.
    pub(crate) fn vote(&self, levels: &Levels, wanted: &mut Vec<u8>, given: &[u8], width: usize) {
        wanted.resize(levels.wanted.len() * width, 0);
        kernel::run(self, Vote { levels, wanted, given, width });
    }
}

struct Vote<'a> {
    levels: &'a Levels,
    wanted: &'a mut [u8],
    given: &'a [u8],
    width: usize,
}

impl Job for Vote<'_> {
    #[inline(always)]
    fn run<A: Arithmetic>(self, field: A) {
        let Self { levels, width, .. } = self;
        let (rank, zero) = (levels.degrees.len(), field.constant(0));
        let max_degree = 2 * levels.genus + levels.radius + rank - 1;
        let last = max_degree + levels.patience();
        let top = *levels.wanted.last().expect("a code has a position");
        let mut work = Workspace::<Vector<A>>::take();
        let mut pairs = Vec::with_capacity(rank);
        for lane in (0..width).step_by(A::Vectors::LANES) {
            let mut locators =
                Locators::new(field, &mut work.locators, &levels.degrees, max_degree, last);
            let [plain, multiplied, ballots] = &mut work.rows;
            // The syndromes of the monomials, and in row j of φ_j times them, from high levels down.
            let plain = filled(plain, top + 1, zero);
            let multiplied = filled(multiplied, rank * (last + 1), zero);
            let (discrepancies, ballots) = filled(ballots, 3 * rank, zero).split_at_mut(rank);
            let mut next = 0;
            for level in 0..=top {
                let is_given = levels.given.get(next) == Some(&level);
                let plain = &mut plain[top - level..];
                if is_given {
                    plain[0] = field.load(&self.given[next * width + lane..]);
                    next += 1;
                }
                if level > locators.highest_degree() + levels.patience() {
                    // No locator can change any more, and each is a recurrence.
                    if !is_given && level >= levels.degrees[level % rank] {
                        let lower = &locators.coefficients(level % rank, level)[1..];
                        plain[0] = field.neg(dot(field, lower, &plain[1..]));
                    }
                    continue;
                }
                list_pairs(levels, level, &mut pairs);
                for (&pair, discrepancy) in pairs.iter().zip(&mut *discrepancies) {
                    let index = pair.locator * rank + pair.class;
                    let row = &mut multiplied[pair.class * (last + 1) + last - level..];
                    row[0] = scaled(field, levels.leading[index][0], plain[0]);
                    for &(below, label) in &levels.lower_terms[index] {
                        row[0] = field.add(row[0], scaled(field, label, plain[below]));
                    }
                    *discrepancy = dot(field, locators.coefficients(pair.locator, level), row);
                }
                if !is_given && !pairs.is_empty() {
                    // The discrepancies are those of the syndrome 0 so far.
                    let (values, votes) = ballots.split_at_mut(rank);
                    for (k, &pair) in pairs.iter().enumerate() {
                        let label = levels.leading[pair.locator * rank + pair.class][1];
                        (values[k], votes[k]) =
                            (scaled(field, label, discrepancies[k]), locators.growth(pair));
                    }
                    plain[0] = majority(field.vectors(), &values[..pairs.len()], votes);
                    for (&pair, discrepancy) in pairs.iter().zip(&mut *discrepancies) {
                        let label = levels.leading[pair.locator * rank + pair.class][0];
                        let (term, entry) = (
                            scaled(field, label, plain[0]),
                            pair.class * (last + 1) + last - level,
                        );
                        multiplied[entry] = field.add(multiplied[entry], term);
                        *discrepancy = field.add(*discrepancy, term);
                    }
                }
                for (&pair, &discrepancy) in pairs.iter().zip(&*discrepancies) {
                    locators.repair(pair, level, discrepancy);
                }
            }
            for (row, &level) in levels.wanted.iter().enumerate() {
                field.store(&mut self.wanted[row * width + lane..], plain[top - level]);
            }
        }
        work.put_back();
    }
}

/// Makes `pairs` hold each locator with the class that it can meet at `level`.
fn list_pairs(levels: &Levels, level: usize, pairs: &mut Vec<Pair>) {
    let rank = levels.degrees.len() as u32;
    let mut class = (level as u32 % rank) as usize;
    pairs.clear();
    for (locator, degree) in levels.degrees.iter().enumerate() {
        if let Some(gap) = level.checked_sub(degree + levels.orders[class]) {
            pairs.push(Pair { locator, class, room: (gap as u32 / rank + 1) as u8 });
        }
        class = class.checked_sub(1).unwrap_or(rank as usize - 1);
    }
}

#[inline(always)]
fn scaled<A: Arithmetic>(field: A, label: u8, a: Vector<A>) -> Vector<A> {
    if label == 1 { a } else { field.mul(field.constant(label), a) }
}

/// The value with the most votes. A count may saturate, since the wrong values of a decodable word
/// have no more votes than it has errors.
#[inline(always)]
fn majority<V: Vectors>(v: V, values: &[V::Vector], votes: &[V::Vector]) -> V::Vector {
    let (mut winner, mut most) = (values[0], v.splat(0));
    for (k, &value) in values.iter().enumerate() {
        // A value's first voter counts all its votes.
        let mut total = votes[k];
        for (&other, &votes) in values[k + 1..].iter().zip(&votes[k + 1..]) {
            total = v.saturating_add(total, v.keep(v.equal(other, value), votes));
        }
        (winner, most) = (v.select(v.at_most(total, most), winner, value), v.max(total, most));
    }
    winner
}
