//! Rates and their 95% intervals, after a fixed number of trials or under a failure limit.

/// The 97.5% quantile of the standard normal distribution.
const Z_95: f64 = 1.959_963_984_540_054;
/// The probability that an interval misses on either side.
const TAIL: f64 = 0.025;
/// Exact sums cost the square root of the count. Above this one, the stopping rule moves a rate by
/// about a hundredth of its standard error, and the normal approximation serves.
const LARGEST_EXACT: u64 = 10_000;
/// Up to this many failures of each, two decoders are weighed together, at a cost that is cubic.
const LARGEST_PAIR: u64 = 50;
/// Terms this much smaller than the largest are left out of a sum.
const NEGLIGIBLE: f64 = 1e-13;

/// An estimated rate, with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The estimate.
    pub rate: f64,
    /// The lower end of the interval.
    pub low: f64,
    /// The upper end of the interval.
    pub high: f64,
}

/// Wilson's 95% score interval for a probability, after `count` occurrences in a number of
/// `trials` that was fixed in advance.
///
/// ```
/// let (low, high) = agcodes_simulate::wilson_interval(0, 1000);
/// assert!(low == 0.0 && (high - 0.003827).abs() < 1e-6);
/// ```
///
/// # Panics
/// If `count` exceeds `trials`.
pub fn wilson_interval(count: u64, trials: u64) -> (f64, f64) {
    assert!(count <= trials, "{count} occurrences in {trials} trials");
    if trials == 0 {
        return (0.0, 1.0);
    }
    let (k, n, z2) = (count as f64, trials as f64, Z_95 * Z_95);
    let centre = (k + z2 / 2.0) / (n + z2);
    let half_width = Z_95 * (k * (n - k) / n + z2 / 4.0).sqrt() / (n + z2);
    let low = if count == 0 { 0.0 } else { centre - half_width };
    let high = if count == trials { 1.0 } else { centre + half_width };
    (low, high)
}

impl Estimate {
    /// After a fixed, positive number of trials.
    pub(crate) fn fixed(count: u64, trials: u64) -> Self {
        let (low, high) = wilson_interval(count, trials);
        Self { rate: count as f64 / trials as f64, low, high }
    }

    /// The rate of wrong symbols or bits, where `self` is that of the `frames` frames that hold
    /// them, and a frame has `size` of them.
    ///
    /// It is the frames' rate times the mean burst. On a logarithmic scale the two uncertainties
    /// add in squares. A few bursts say little about their spread, so it is taken larger, and one
    /// unseen burst is allowed for: an empty one at the lower end, and one of five times the mean
    /// at the upper.
    pub(crate) fn of_bursts(self, frames: u64, bursts: Bursts, size: f64) -> Self {
        if frames == 0 || bursts.sum == 0 {
            return Self { rate: 0.0, low: 0.0, high: self.high };
        }
        let (count, sum) = (frames as f64, bursts.sum as f64);
        let variance =
            (bursts.squares as f64 / (sum * sum) - 1.0 / count).max(0.0) * (1.0 + 8.0 / count);
        let factor =
            |end: f64, variance: f64| (end / self.rate).ln().hypot(Z_95 * variance.sqrt()).exp();
        let rate = self.rate * sum / count / size;
        let high = rate * factor(self.high, variance + (4.0 / count).powi(2));
        Self {
            rate,
            low: rate / factor(self.low, variance + count.powi(-2)),
            high: high.min(self.high),
        }
    }
}

/// The sum over the frames of their wrong symbols or bits, and of the squares of those numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Bursts {
    pub(crate) sum: u64,
    pub(crate) squares: u128,
}

impl Bursts {
    pub(crate) fn of(size: u64) -> Self {
        Self { sum: size, squares: u128::from(size).pow(2) }
    }

    pub(crate) fn add(&mut self, other: Self) {
        self.sum = self.sum.saturating_add(other.sum);
        self.squares = self.squares.saturating_add(other.squares);
    }
}

/// What a failure limit tells about a decoder's counts: at its previous test, some decoder had
/// fewer failures than the limit. That is taken to be this one or its *rival*, the other decoder
/// with the fewest failures. A lone decoder is its own rival.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stopping {
    pub(crate) limit: u64,
    /// The trials at the previous test, or 0.
    pub(crate) tested: u64,
    /// The unsuccessful trials of the decoder, of its rival, and of both.
    pub(crate) own: u64,
    pub(crate) rival: u64,
    pub(crate) both: u64,
}

fn share(part: u64, all: u64) -> f64 {
    part as f64 / all.max(1) as f64
}

impl Stopping {
    /// The estimate for `count` in `trials`, which include the decoder's unsuccessful ones.
    ///
    /// The interval orders outcomes by when they stop and then by their count, and holds the rates
    /// at which neither tail of this outcome is below 2.5%. Where the limit was not reached, that
    /// is Clopper and Pearson's. A count above the fewest failures raises the limit by as much.
    pub(crate) fn estimate(self, count: u64, trials: u64) -> Estimate {
        let (low, high) = if count > LARGEST_EXACT {
            (wilson_interval(count - 1, trials).0, wilson_interval(trials.min(count + 1), trials).1)
        } else {
            self.ends(count, trials, TAIL)
        };
        // The successful trials are a fair sample of their kind.
        let rate = self.rate(trials).map_or(share(count, trials), |rate| {
            rate + (1.0 - rate) * share(count - self.own, trials - self.own)
        });
        Estimate { rate: rate.max(low).min(high), low, high }
    }

    fn fewest(self) -> u64 {
        self.own.min(self.rival)
    }

    /// The decoder's failure rate, unless its share of failures is right as it is.
    ///
    /// The share up to the previous test is unbiased, since the trials before it could have come in
    /// any order. Its mean over all orders that stop here is the unbiased estimate of least
    /// variance. At a limit of 1 that would mostly be 0, so there the estimate is the one that is
    /// too high as often as too low.
    fn rate(self, trials: u64) -> Option<f64> {
        let (Self { limit, tested, own, rival, both }, fewest) = (self, self.fewest());
        if tested == 0 || !(limit..=LARGEST_EXACT).contains(&fewest) {
            return None;
        }
        if limit > 1 && both < fewest && own.max(rival) <= LARGEST_PAIR {
            return self.rate_in_pair(trials);
        }
        // Now the decoder with fewer failures is the one that kept the run going.
        let last = if limit == 1 {
            let (low, high) = self.ends(fewest, trials, 0.5);
            (low + high) / 2.0
        } else {
            let early = Distribution::hypergeometric(trials, fewest, tested, limit - 1);
            early.terms().map(|(count, mass)| share(count, tested) * mass).sum()
        };
        let shared = if own == fewest { own } else { both };
        Some(last * share(shared, fewest) + (1.0 - last) * share(own - shared, trials - fewest))
    }

    /// Sums over how many failures of both decoders, and of each alone, came before the test.
    fn rate_in_pair(self, trials: u64) -> Option<f64> {
        let Self { limit, tested, own, rival, both } = self;
        let choices = |n: u64| {
            let mut row = vec![1.0];
            for k in 0..n {
                row.push(row[k as usize] * (n - k) as f64 / (k + 1) as f64);
            }
            row
        };
        let failing = trials.min(own + rival - both);
        let mut of_one_set = vec![0.0; (own + rival - both) as usize + 1];
        let sets = choices(failing);
        for (count, mass) in Distribution::hypergeometric(trials, failing, tested, failing).terms()
        {
            of_one_set[count as usize] = mass / sets[count as usize];
        }
        let (own_alone, rival_alone) = (choices(own - both), choices(rival - both));
        let (mut total, mut early) = (0.0, 0.0);
        for (i, of_both) in choices(both).into_iter().enumerate() {
            for (j, of_own) in own_alone.iter().enumerate() {
                for (k, of_rival) in rival_alone.iter().enumerate() {
                    if ((i + j.min(k)) as u64) < limit {
                        let mass = of_both * of_own * of_rival * of_one_set[i + j + k];
                        (total, early) = (total + mass, early + mass * (i + j) as f64);
                    }
                }
            }
        }
        (total > 0.0).then(|| early / total / tested as f64)
    }

    /// The rates at which this outcome or a more extreme one has the probability `tail`.
    fn ends(self, count: u64, trials: u64, tail: f64) -> (f64, f64) {
        let limit = self.limit + count - self.fewest();
        // The probability of passing the previous test, and having at most `most` at the end.
        let at_most = |most: u64, p: f64| {
            let mut late = Distribution::binomial(trials - self.tested, p);
            for index in 1..late.masses.len() {
                late.masses[index] += late.masses[index - 1];
            }
            let mut total = 0.0;
            for (early, mass) in Distribution::binomial(self.tested, p).terms() {
                if early < limit && early + late.first <= most {
                    let index = (most - early - late.first) as usize;
                    total += mass * late.masses[index.min(late.masses.len() - 1)];
                }
            }
            total
        };
        let solve = |most: u64, probability: f64| {
            let mut low = 1e-3 / trials as f64;
            let mut high = ((2 * count + 20) as f64 / trials as f64).min(1.0);
            for _ in 0..40 {
                let middle = (low * high).sqrt();
                *if at_most(most, middle) > probability { &mut low } else { &mut high } = middle;
            }
            high
        };
        (if count == 0 { 0.0 } else { solve(count - 1, 1.0 - tail) }, solve(count, tail))
    }
}

/// The probabilities of the integers from `first` on, as far as they matter.
struct Distribution {
    first: u64,
    masses: Vec<f64>,
}

impl Distribution {
    fn binomial(trials: u64, p: f64) -> Self {
        let (mode, odds) = (((trials + 1) as f64 * p) as u64, p / (1.0 - p));
        Self::around(mode.min(trials), 0, trials, &|k| (trials - k) as f64 / (k + 1) as f64 * odds)
    }

    /// How many of the `marked` among `all` lie in the `first` so many, given that it is at most
    /// `most`.
    fn hypergeometric(all: u64, marked: u64, first: u64, most: u64) -> Self {
        let (least, most) = (marked.saturating_sub(all - first), most.min(first).min(marked));
        let mode = ((first + 1) as f64 * (marked + 1) as f64 / (all + 2) as f64) as u64;
        Self::around(mode.min(most).max(least), least, most, &|k| {
            (marked - k) as f64 * (first - k) as f64
                / ((k + 1) as f64 * (all - first + k + 1 - marked) as f64)
        })
    }

    /// From the `ratio` of each probability's successor to it. Going outwards from the mode needs
    /// no factorials, so it stays accurate at any number of trials.
    fn around(mode: u64, least: u64, most: u64, ratio: &dyn Fn(u64) -> f64) -> Self {
        let (mut masses, mut first, mut mass) = (vec![1.0], mode, 1.0);
        while first > least && mass > NEGLIGIBLE {
            first -= 1;
            mass /= ratio(first);
            masses.push(mass);
        }
        masses.reverse();
        mass = 1.0;
        for value in mode..most {
            mass *= ratio(value);
            masses.push(mass);
            if mass < NEGLIGIBLE {
                break;
            }
        }
        let total: f64 = masses.iter().sum();
        for mass in &mut masses {
            *mass /= total;
        }
        Self { first, masses }
    }

    fn terms(&self) -> impl Iterator<Item = (u64, f64)> {
        (self.first..).zip(self.masses.iter().copied())
    }
}
