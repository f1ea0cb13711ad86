//! The exact minimum distance, after Brouwer and Zimmermann.
//!
//! Once every word of weight at most `w` on an information set has been seen, any other word has
//! weight above `w` there. Over disjoint information sets these lower bounds add up, until they
//! meet the lightest word seen.

use agcodes_field::{Field, Matrix};

use crate::CodeError;

/// The most symbol operations that a search for the minimum distance may need. That covers
/// binary codes up to about `[100, 50]`, and the Hermitian codes of length 27.
pub const MAX_DISTANCE_WORK: u64 = 1 << 37;

/// Work done before the whole is estimated, since a lighter word shortens the search.
const TRIAL_WORK: f64 = (1u64 << 27) as f64;

/// What visiting one word costs beside its symbols.
const WORD_OVERHEAD: f64 = 32.0;

const MAX_INFORMATION_SETS: usize = 16;

/// A generator matrix that is the identity on one information set.
struct InformationSet<F: Field> {
    /// Its other columns.
    parity: Matrix<F>,
    /// How many positions it shares with earlier sets.
    overlap: usize,
}

/// The distance of the nonzero code with these independent rows, known to be at least `bound`.
pub(super) fn minimum_distance<F: Field>(
    generator: &Matrix<F>,
    bound: usize,
) -> Result<usize, CodeError> {
    let (field, k, n) = (generator.field(), generator.row_count(), generator.column_count());
    let mut sets = information_sets(generator);
    let costs: Vec<Cost> = Cost::of_levels(field.order(), k, n - k);
    let (mut lower, mut upper, mut spent) = (bound, n - k + 1, 0.0);
    for level in 1..=k {
        if lower >= upper {
            break;
        }
        // Fewer sets need more levels: keep the number that finishes soonest.
        let work_with = |count: usize| {
            let last = (level..k).find(|&w| proven(&sets[..count], w) >= upper).unwrap_or(k);
            count as f64 * costs[level - 1..last].iter().map(Cost::work).sum::<f64>()
        };
        let (count, remaining) = (1..=sets.len())
            .map(|count| (count, work_with(count)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .expect("a nonzero code has an information set");
        let cost = &costs[level - 1];
        let next = spent + count as f64 * cost.work();
        if next > TRIAL_WORK && spent + remaining > MAX_DISTANCE_WORK as f64 {
            return Err(CodeError::Parameter(format!(
                "the minimum distance of this [{n}, {k}] code lies between {lower} and {upper}; \
                 settling it takes more than the limit of {MAX_DISTANCE_WORK} operations"
            )));
        }
        // The estimate from the Singleton bound says little, so the first level uses every set.
        if level > 1 {
            sets.truncate(count);
        }
        for set in &sets {
            let mut search = Search { field, parity: &set.parity, level, lower, upper };
            search.run(cost.by_zeros < cost.by_values);
            upper = search.upper;
        }
        (lower, spent) = (lower.max(proven(&sets, level)), next);
    }
    Ok(upper)
}

/// The least weight of a word that has more than `level` nonzero symbols on each of `sets`.
fn proven<F: Field>(sets: &[InformationSet<F>], level: usize) -> usize {
    sets.iter().map(|set| (level + 1).saturating_sub(set.overlap)).sum()
}

/// Information sets that overlap as little as a greedy choice allows.
fn information_sets<F: Field>(generator: &Matrix<F>) -> Vec<InformationSet<F>> {
    let n = generator.column_count();
    let (mut sets, mut used) = (Vec::new(), vec![false; n]);
    while sets.len() < MAX_INFORMATION_SETS {
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by_key(|&position| used[position]);
        let mut matrix = generator.select_columns(&order);
        let pivots = matrix.echelonize();
        let overlap = pivots.iter().filter(|&&pivot| used[order[pivot]]).count();
        if 2 * overlap > pivots.len() {
            break;
        }
        pivots.iter().for_each(|&pivot| used[order[pivot]] = true);
        let others: Vec<usize> = (0..n).filter(|j| pivots.binary_search(j).is_err()).collect();
        sets.push(InformationSet { parity: matrix.select_columns(&others), overlap });
    }
    sets
}

/// The work of one level on one set, by each of the two enumerations.
struct Cost {
    by_values: f64,
    by_zeros: f64,
}

impl Cost {
    fn of_levels(q: u64, k: usize, redundancy: usize) -> Vec<Self> {
        let word = redundancy as f64 + WORD_OVERHEAD;
        let (mut supports, mut values, mut zeros) = (1.0, 1.0, 1.0);
        let level = |w: usize| {
            supports *= (k + 1 - w) as f64 / w as f64;
            let cost = Self {
                by_values: supports * values * word,
                by_zeros: supports * f64::max(zeros, 1.0) * word * w as f64,
            };
            values *= (q - 1) as f64;
            zeros *= (redundancy + 1).saturating_sub(w) as f64 / w as f64;
            cost
        };
        (1..=k).map(level).collect()
    }

    fn work(&self) -> f64 {
        self.by_values.min(self.by_zeros)
    }
}

/// The search through the words with `level` nonzero symbols on one information set.
struct Search<'a, F: Field> {
    field: &'a F,
    parity: &'a Matrix<F>,
    level: usize,
    lower: usize,
    upper: usize,
}

impl<F: Field> Search<'_, F> {
    fn run(&mut self, by_zeros: bool) {
        let (width, level) = (self.parity.column_count(), self.level);
        if by_zeros {
            let mut rows = vec![self.field.zero(); width * level * (level + 1) / 2];
            self.choose_rows(&mut rows, 0, 0);
        } else {
            // Leading coefficients are 1, so one level alone needs no others.
            let count = if level == 1 { 1 } else { usize::MAX };
            let scalars: Vec<_> = self.field.elements().skip(1).take(count).collect();
            let mut sums = vec![self.field.zero(); width * (level + 1)];
            self.choose_values(&mut sums, &scalars, 0, 0);
        }
    }

    /// A word has at most `level` nonzero symbols besides `parity`. Where it has fewer, an
    /// earlier level has seen it, so the overestimate does no harm.
    fn visit(&mut self, parity: &[F::Element]) {
        let zero = self.field.zero();
        let weight = parity.iter().map(|&symbol| u32::from(symbol != zero)).sum::<u32>();
        self.upper = self.upper.min(self.level + weight as usize);
    }

    /// The rows from `first` on that leave enough for the rest of the level.
    fn candidates(&self, chosen: usize, first: usize) -> std::ops::Range<usize> {
        let end = self.parity.row_count() + chosen + 1 - self.level;
        first..if self.upper > self.lower { end } else { first }
    }

    /// Adds every multiple of every later row to the sum at the front of `sums`.
    fn choose_values(
        &mut self,
        sums: &mut [F::Element],
        scalars: &[F::Element],
        chosen: usize,
        first: usize,
    ) {
        let (sum, deeper) = sums.split_at_mut(self.parity.column_count());
        if chosen == self.level {
            return self.visit(sum);
        }
        for row in self.candidates(chosen, first) {
            for &scalar in if chosen == 0 { &scalars[..1] } else { scalars } {
                deeper[..sum.len()].copy_from_slice(sum);
                self.field.add_scaled(&mut deeper[..sum.len()], scalar, self.parity.row(row));
                self.choose_values(deeper, scalars, chosen + 1, row + 1);
            }
        }
    }

    /// Fills the front of `rows` with each choice of `level` rows.
    fn choose_rows(&mut self, rows: &mut [F::Element], chosen: usize, first: usize) {
        if chosen == self.level {
            return self.choose_zeros(rows, chosen, 0);
        }
        let width = self.parity.column_count();
        for row in self.candidates(chosen, first) {
            rows[chosen * width..][..width].copy_from_slice(self.parity.row(row));
            self.choose_rows(rows, chosen + 1, row + 1);
        }
    }

    /// A lightest word is fixed, up to a scalar, by its zeros. So cutting the span of `count`
    /// rows down by one zero at a time finds it, however large the field is.
    fn choose_zeros(&mut self, rows: &mut [F::Element], count: usize, first: usize) {
        let (field, width) = (self.field, self.parity.column_count());
        let (span, deeper) = rows.split_at_mut(count * width);
        if count == 1 {
            return self.visit(span);
        }
        for column in first..(width + 2).saturating_sub(count) {
            let inverse_at = |i: usize| Some((i, field.inv(span[i * width + column])?));
            let Some((pivot, inverse)) = (0..count).find_map(inverse_at) else { continue };
            for (slot, i) in (0..count).filter(|&i| i != pivot).enumerate() {
                let target = &mut deeper[slot * width..][..width];
                target.copy_from_slice(&span[i * width..][..width]);
                let factor = field.neg(field.mul(target[column], inverse));
                field.add_scaled(target, factor, &span[pivot * width..][..width]);
            }
            self.choose_zeros(deeper, count - 1, column + 1);
        }
    }
}
