//! Estimates and intervals, weighed over every way in which a run can end.

use std::collections::HashMap;

use agcodes_field::Random;

use super::*;
use crate::report::definition::Definition;
use crate::report::estimate::{Bursts, Stopping};

/// The probabilities of 0 to `most` occurrences.
pub(super) fn binomial(trials: u64, p: f64, most: u64) -> Vec<f64> {
    let mut masses = vec![(1.0 - p).powf(trials as f64)];
    for k in 0..most.min(trials) {
        masses.push(masses[k as usize] * (trials - k) as f64 / (k + 1) as f64 * p / (1.0 - p));
    }
    masses
}

/// Outcomes less likely than this are dropped, and count as missed by the interval.
const UNLIKELY: f64 = 1e-7;

/// How the first of two decoders fares over all runs, by exact probabilities.
#[derive(Debug, Default)]
struct Weighed {
    coverage: f64,
    /// The mean estimate over the true rate.
    mean: f64,
    /// The probability that the estimate is too high.
    above: f64,
}

struct Rule {
    limit: u64,
    tests: Vec<u64>,
    known: HashMap<(u64, Stopping), Estimate>,
}

impl Rule {
    fn new(limit: u64, trials: u64, shard: Shard) -> Self {
        let run = Definition { trials, max_failures: Some(limit), ..Definition::default() };
        let mut tests: Vec<_> = run.stages().into_iter().map(|stage| shard.share(stage)).collect();
        tests.dedup();
        Self { limit, tests, known: HashMap::new() }
    }

    /// The rates are those at which both decoders fail, the first alone, and the second alone.
    fn weigh(&mut self, rates: [f64; 3]) -> Weighed {
        let (truth, mut weighed) = (rates[0] + rates[1], Weighed::default());
        let (mut running, mut tested) = (HashMap::from([([0_u64; 3], 1.0)]), 0);
        for &trials in &self.tests {
            let mut next = HashMap::new();
            let steps = multinomial(trials - tested, rates);
            for (counts, mass) in running.drain() {
                for (step, chance) in steps.iter().filter(|step| mass * step.1 > UNLIKELY * 1e-2) {
                    *next.entry([0, 1, 2].map(|i| counts[i] + step[i])).or_default() +=
                        mass * chance;
                }
            }
            for (counts @ [both, first, second], mass) in next {
                let (count, fewest) = (both + first, both + first.min(second));
                if mass < UNLIKELY {
                    continue;
                }
                if fewest < self.limit && Some(&trials) != self.tests.last() {
                    running.insert(counts, mass);
                    continue;
                }
                let (limit, rival) = (self.limit, both + second);
                let stopping = Stopping { limit, tested, own: count, rival, both };
                let Estimate { rate, low, high } = *(self.known)
                    .entry((trials, stopping))
                    .or_insert_with(|| stopping.estimate(count, trials));
                assert!(low <= rate && rate <= high && (rate > 0.0) == (count > 0));
                weighed.coverage += if low <= truth && truth <= high { mass } else { 0.0 };
                weighed.mean += mass * rate / truth;
                weighed.above += if rate > truth { mass } else { 0.0 };
            }
            tested = trials;
        }
        weighed
    }
}

fn multinomial(trials: u64, rates: [f64; 3]) -> Vec<([u64; 3], f64)> {
    let (mut outcomes, mut left) = (vec![([0; 3], 1.0)], 1.0);
    for (kind, rate) in rates.into_iter().enumerate().filter(|&(_, rate)| rate > 0.0) {
        for (mut counts, mass) in std::mem::take(&mut outcomes) {
            let others: u64 = counts.iter().sum();
            for (count, chance) in (0..).zip(binomial(trials - others, rate / left, 100)) {
                counts[kind] = count;
                if mass * chance > UNLIKELY * 1e-2 {
                    outcomes.push((counts, mass * chance));
                }
            }
        }
        left -= rate;
    }
    outcomes
}

#[test]
fn estimates_hold_for_one_decoder_at_every_limit() {
    let shard = Shard::new(2, 7).unwrap();
    for limit in [1, 2, 3, 5, 10, 30] {
        for (trials, shard) in
            [(10_000_000, Shard::WHOLE), (3000, Shard::WHOLE), (1_000_000, shard)]
        {
            let mut rule = Rule::new(limit, trials, shard);
            for rate in [0.0007, 0.001, 0.0013, 0.002, 0.01, 0.037, 0.1, 0.3, 0.6] {
                let weighed = rule.weigh([rate, 0.0, 0.0]);
                let case =
                    format!("F = {limit}, {trials} trials, shard {shard}, {rate}: {weighed:?}");
                assert!(weighed.coverage >= 0.95, "{case}");
                if limit > 1 {
                    assert!((weighed.mean - 1.0).abs() < 0.002, "{case}");
                }
                if rate < 0.003 && trials > 3000 {
                    assert!(weighed.coverage < 0.98, "{case}");
                    assert!(limit > 1 || (weighed.above - 0.5).abs() < 0.05, "{case}");
                }
            }
        }
    }
}

#[test]
fn estimates_hold_for_each_of_two_decoders() {
    for limit in [1, 2, 3] {
        let mut rule = Rule::new(limit, 1_000_000, Shard::WHOLE);
        // Nested either way, alike, apart and equal, apart and unequal.
        for shares in [
            [1.0, 2.0, 0.0],
            [1.0, 0.0, 2.0],
            [1.0, 0.3, 0.3],
            [0.0, 1.0, 1.0],
            [0.0, 1.0, 2.0],
            [0.0, 2.0, 1.0],
        ] {
            let weighed = rule.weigh(shares.map(|share| share * 0.01));
            let case = format!("F = {limit}, {shares:?}: {weighed:?}");
            assert!(weighed.coverage >= 0.95, "{case}");
            assert!(limit > 1 || (weighed.above - 0.5).abs() < 0.08, "{case}");
            assert!(limit == 1 || (weighed.mean - 1.0).abs() < 0.002, "{case}");
        }
    }
}

/// The sums above assume the rule; this runs it, whole and as some of its shards.
#[test]
fn runs_and_partial_merges_estimate_without_bias() {
    let (code, first, seeds) = (code(), trusting(0), 400);
    let (mut means, mut covered) = ([0.0; 3], [0; 3]);
    for seed in 0..seeds {
        let simulation = Simulation::new(&code).decoder("first", &first).seed(seed);
        let simulation = simulation.channel(Noise::symmetric(0.05)).max_failures(3);
        let run = |shard| simulation.run_with(RunOptions::new().shard(shard)).unwrap();
        let (mut merger, shards) = (Merger::new(), [0, 2].map(|i| run(Shard::new(i, 3).unwrap())));
        for shard in &shards {
            merger.read("shard", &mut shard.to_json_lines().as_bytes()).unwrap();
        }
        let partial = merger.finish_partial().unwrap();
        for (index, report) in [&run(Shard::WHOLE), &shards[0], &partial].into_iter().enumerate() {
            let Estimate { rate, low, high } =
                report.rows()[0].tally().estimate(Measure::Frame).unwrap();
            means[index] += rate / 0.05 / seeds as f64;
            covered[index] += u64::from(low <= 0.05 && 0.05 <= high);
        }
    }
    assert!(means.iter().all(|mean| (mean - 1.0).abs() < 0.12), "{means:?}");
    assert!(covered.iter().all(|&count| count > seeds * 93 / 100), "{covered:?}");
}

#[test]
fn large_counts_continue_the_exact_intervals() {
    for trials in [12_000, 1_000_000, MAX_TRIALS] {
        let [exact, normal] = [10_000, 10_001].map(|count| {
            let stopping = Stopping {
                limit: 9000,
                tested: trials / 5 * 4,
                own: count,
                rival: count,
                both: count,
            };
            stopping.estimate(count, trials)
        });
        for (a, b) in
            [(exact.rate, normal.rate), (exact.low, normal.low), (exact.high, normal.high)]
        {
            assert_abs_diff_eq!(a / b, 1.0, epsilon = 4e-4);
        }
    }
    let all = Stopping { limit: 3, tested: 0, own: 10, rival: 10, both: 10 }.estimate(10, 10);
    assert_eq!((all.rate, all.high), (1.0, 1.0));
    assert_abs_diff_eq!(all.low, 0.025_f64.powf(0.1), epsilon = 1e-9);
}

/// Bursts of 4 bits, and once in five of 20: far from bits that err one by one.
#[test]
fn intervals_of_bits_allow_for_bursts() {
    let mut random = Random::new(1);
    for (trials, rate) in [(300, 0.01), (300, 0.05), (1000, 0.1), (100, 0.9)] {
        let (truth, mut covered, mut naive) = (rate * 7.2 / 256.0, 0, 0);
        for _ in 0..1000 {
            let (mut frames, mut bursts) = (0, Bursts::default());
            for _ in 0..trials {
                if random.unit() < rate {
                    frames += 1;
                    bursts.add(Bursts::of(if random.below(5) == 0 { 20 } else { 4 }));
                }
            }
            let Estimate { low, high, .. } =
                Estimate::fixed(frames, trials).of_bursts(frames, bursts, 256.0);
            covered += u32::from(low <= truth && truth <= high);
            let (low, high) = wilson_interval(bursts.sum, 256 * trials);
            naive += u32::from(low <= truth && truth <= high);
        }
        assert!(covered > 935 && naive < 600, "{trials} trials at {rate}: {covered}, {naive}");
    }
}

#[test]
fn wilson_intervals_end_where_the_score_test_rejects() {
    for (count, trials) in [(81, 263), (1, 29), (3, 100_000_000)] {
        let score =
            |p: f64| (count as f64 - p * trials as f64) / (p * (1.0 - p) * trials as f64).sqrt();
        let (low, high) = wilson_interval(count, trials);
        assert_abs_diff_eq!(score(low), 1.96, epsilon = 1e-4);
        assert_abs_diff_eq!(score(high), -1.96, epsilon = 1e-4);
    }
    assert_eq!(wilson_interval(MAX_TRIALS, MAX_TRIALS).1, 1.0);
}
