//! The weight distribution, by listing the words of a code or of its dual.

use std::sync::Mutex;

use agcodes_field::Field;
use num_bigint::BigUint;

use super::kernel::Kernel;
use super::macwilliams::{check_bits, dual_distribution, mds_distribution};
use super::planes::{Generators, LANES, Shape, Table};
use super::tracker::{Meter, Tracker, run_tasks, unless};
use crate::{Code, CodeError};

pub(super) const GOAL: &str = "the weight distribution";

/// The operations for adding one word to the tally.
const TALLY_WORK: usize = 12;

/// What a scan of the table costs beside its words.
const SCAN_OVERHEAD: u64 = 512;

/// The most machine words in the table, which then stays in the first-level cache.
const TABLE_WORDS: u64 = 1 << 12;

/// The operations in one task.
const TASK_WORK: u64 = 1 << 26;

/// Neighbours often have the same weight, and would wait for each other in a single tally.
const TALLIES: usize = 4;

pub(super) fn distribution<F: Field>(
    code: &dyn Code<F>,
    tracker: &Tracker<'_>,
) -> Result<Vec<BigUint>, CodeError> {
    let (field, n, k) = (code.field(), code.length(), code.dimension());
    let q = field.order();
    if tracker.lower() > n - k {
        check_bits(q, n, k)?;
        return Ok(mds_distribution(q, n, k));
    }
    let shape = Shape::new(field.characteristic(), field.degree(), n);
    let work_log2 = work_log2(shape, k.min(n - k));
    if work_log2 > tracker.limit.log2().min(63.0) {
        return Err(tracker.too_long(GOAL, work_log2));
    }
    check_bits(q, n, k)?;
    tracker.expect(work_log2.exp2());
    let matrix = if 2 * k <= n { code.generator_matrix()? } else { code.parity_check_matrix()? };
    let listed = list(&Generators::new(&matrix), n, tracker)?;
    if 2 * k <= n { Ok(listed) } else { dual_distribution(q, n - k, &listed, tracker) }
}

/// How many generators over the prime field the table spans.
fn table_rank(shape: Shape, generators: usize) -> usize {
    let entries = (TABLE_WORDS / shape.size() as u64).max(4 * LANES as u64);
    (entries.ilog(shape.prime) as usize).min(generators)
}

fn scan_work(shape: Shape, entries: u64) -> u64 {
    entries * (shape.size() + TALLY_WORK) as u64 + SCAN_OVERHEAD + shape.addition_work()
}

fn work_log2(shape: Shape, rows: usize) -> f64 {
    let (q, free) = (shape.order() as f64, rows.saturating_sub(1) * shape.digits);
    let rank = table_rank(shape, free);
    let scan = scan_work(shape, shape.prime.pow(rank as u32)) as f64 * q / (q - 1.0);
    scan.log2() + (free - rank) as f64 * (shape.prime as f64).log2()
}

/// The weights of the span of independent rows. It visits the words whose first nonzero coefficient
/// is 1: a row, plus a word of the table, plus a combination of the generators in between.
fn list(rows: &Generators, n: usize, tracker: &Tracker<'_>) -> Result<Vec<BigUint>, CodeError> {
    let (shape, count) = (rows.shape, rows.count());
    let most = table_rank(shape, count.saturating_sub(shape.digits));
    let mut span = vec![0; shape.size()];
    for index in (count - most..count).rev() {
        rows.extend_span(&mut span, index);
    }
    let (table, total) = (Table::new(&span, shape.size()), Mutex::new(vec![0; n + 1]));
    for lead in (0..count).step_by(shape.digits) {
        let free = count - lead - shape.digits;
        let rank = most.min(free);
        let entries = shape.prime.pow(rank as u32);
        let coset = Coset { rows, table: &table, lead, walked: free - rank, entries };
        let (scans, work) = (shape.prime.pow(coset.walked as u32), scan_work(shape, entries));
        let each = TASK_WORK.div_ceil(work);
        run_tasks(scans.div_ceil(each), scans as f64 * work as f64, &|task| {
            let tallies = coset.tally(task * each..scans.min((task + 1) * each), n, tracker);
            let mut total = total.lock().expect("no thread panicked");
            for (total, tallies) in total.iter_mut().zip(tallies) {
                *total += tallies.iter().map(|&tally| u64::from(tally)).sum::<u64>();
            }
            unless(tracker.is_cancelled())
        });
        tracker.check_cancelled()?;
    }
    let total = total.into_inner().expect("no thread panicked");
    let mut weights: Vec<_> =
        total.into_iter().map(|count| BigUint::from(count) * (shape.order() - 1)).collect();
    weights[0] += 1u32;
    Ok(weights)
}

struct Coset<'a> {
    rows: &'a Generators,
    table: &'a Table,
    lead: usize,
    /// The number of generators after the leading row that are not in the table.
    walked: usize,
    entries: u64,
}

impl Coset<'_> {
    /// Walks through a Gray code: step s adds generator j, where p^j is the greatest power in s.
    fn tally(
        &self,
        steps: std::ops::Range<u64>,
        n: usize,
        tracker: &Tracker<'_>,
    ) -> Vec<[u32; TALLIES]> {
        let (shape, kernel, entries) = (self.rows.shape, Kernel::active(), self.entries as usize);
        let (p, generator) = (shape.prime, |j| self.rows.get(self.lead + shape.digits + j));
        let (mut word, mut multiples) = (self.rows.get(self.lead).to_vec(), steps.start);
        for j in 0..self.walked {
            shape.add_multiple(&mut word, generator(j), (multiples - multiples / p) % p);
            multiples /= p;
        }
        let (mut tallies, mut meter) = (vec![[0; TALLIES]; n + 1], Meter::new(tracker));
        let mut weights = vec![0; entries.next_multiple_of(LANES)];
        for step in steps.clone() {
            if step > steps.start {
                let (mut j, mut rest) = (0, step);
                while rest % p == 0 {
                    (j, rest) = (j + 1, rest / p);
                }
                shape.add(&mut word, generator(j));
            }
            kernel.distances(self.table.blocks(0, entries), &word, shape.planes(), &mut weights);
            let (whole, rest) = weights[..entries].as_chunks::<TALLIES>();
            for weights in whole {
                for (tally, &weight) in weights.iter().enumerate() {
                    tallies[weight as usize][tally] += 1;
                }
            }
            for &weight in rest {
                tallies[weight as usize][0] += 1;
            }
            meter.spend(scan_work(shape, self.entries));
        }
        tallies
    }
}
