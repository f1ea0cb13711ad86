//! The order of a finite abelian group within an arithmetic progression, by baby and giant steps.

use agcodes_field::Random;
use num_integer::Integer;

use crate::progress::Task;

/// Points that take a step together, and can share an inversion.
const FRONT: usize = 256;

/// After this many random elements in a row that all candidates kill, we take it that they kill the
/// group. An element misses a proper subgroup about every other time at least.
const IDLE_ROUNDS: usize = 64;

/// The most candidates that are tested one by one.
const MAX_LISTED: i128 = 1 << 26;

pub(in crate::groups) trait Group {
    type Point: Copy + PartialEq;

    /// Whether opposite points have the same key, which halves the table.
    const IS_SYMMETRIC: bool;

    /// A bound on the number of generators.
    fn rank(&self) -> usize;
    fn zero(&self) -> Self::Point;
    fn add(&self, a: &Self::Point, b: &Self::Point) -> Self::Point;
    fn neg(&self, a: &Self::Point) -> Self::Point;
    fn random(&self, random: &mut Random) -> Self::Point;

    /// A number that rarely agrees on two different points.
    fn key(&self, a: &Self::Point) -> u64;

    fn add_to_all(&self, points: &mut [Self::Point], step: &Self::Point) {
        for point in points {
            *point = self.add(point, step);
        }
    }

    fn mul(&self, a: &Self::Point, factor: i128) -> Self::Point {
        let (magnitude, mut product) = (factor.unsigned_abs(), self.zero());
        for bit in (0..u128::BITS - magnitude.leading_zeros()).rev() {
            product = self.add(&product, &product);
            if magnitude >> bit & 1 == 1 {
                product = self.add(&product, a);
            }
        }
        if factor < 0 { self.neg(&product) } else { product }
    }
}

/// The numbers `first + i·step` for i below `count`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Progression {
    pub(super) first: i128,
    pub(super) step: i128,
    pub(super) count: i128,
}

impl Progression {
    pub(super) fn between(least: i128, most: i128) -> Self {
        Self { first: least.max(1), step: 1, count: most - least.max(1) + 1 }
    }
}

/// The members of `range` that can be the order, which is known to be among them. `None` if they
/// are too many to list.
pub(super) fn possible_orders<G: Group>(group: &G, range: Progression) -> Option<Vec<i128>> {
    sieve(group, range, 1)
}

/// The same where the order need not be among them, so that a single one is tested too.
pub(super) fn allowed_orders<G: Group>(group: &G, range: Progression) -> Option<Vec<i128>> {
    sieve(group, range, 0)
}

pub(super) fn may_have_order<G: Group>(group: &G, order: i128) -> bool {
    let single = Progression { first: order, step: 1, count: 1 };
    allowed_orders(group, single).is_some_and(|orders| !orders.is_empty())
}

/// Keeps the members that kill random elements, until no more than `enough` are left.
fn sieve<G: Group>(group: &G, mut range: Progression, enough: i128) -> Option<Vec<i128>> {
    let (mut random, mut idle, zero) = (Random::new(0), 0, group.zero());
    while range.count > enough && idle < IDLE_ROUNDS {
        let point = group.random(&mut random);
        let start = group.mul(&point, range.first);
        let stride = if range.count == 1 { zero } else { group.mul(&point, range.step) };
        if start == zero && stride == zero {
            idle += 1;
            continue;
        }
        let Some((offset, period)) = solutions(group, &start, &stride, range.count) else {
            return Some(Vec::new());
        };
        idle = 0;
        range = Progression {
            first: range.first + offset * range.step,
            step: range.step * period,
            count: (range.count - 1 - offset) / period + 1,
        };
    }
    (range.count <= MAX_LISTED).then(|| with_small_exponent(range, group.rank()))
}

/// All members kill the group, so their gcd does, and the order divides that to the power `rank`.
fn with_small_exponent(range: Progression, rank: usize) -> Vec<i128> {
    let exponent = if range.count == 1 { range.first } else { range.first.gcd(&range.step) };
    let divides_power = |&order: &i128| (0..rank).fold(order, |m, _| m / m.gcd(&exponent)) == 1;
    let members = (0..range.count).map(|i| range.first + i * range.step);
    members.filter(|&order| order > 0).filter(divides_power).collect()
}

/// The i below `count` with `start + i·stride = 0`, as the least and the distance between them. A
/// single solution has distance `count`.
fn solutions<G: Group>(
    group: &G,
    start: &G::Point,
    stride: &G::Point,
    count: i128,
) -> Option<(i128, i128)> {
    let zero = group.zero();
    let is_solution = |i: i128| group.add(start, &group.mul(stride, i)) == zero;
    let reach = if G::IS_SYMMETRIC { count / 2 } else { count }.isqrt() + 1;
    let (task, mut table) =
        (Task::new("giant steps", 2 * reach as u64), Table::new(reach as usize));
    let (mut matches, mut period) = (Vec::new(), None);
    walk(group, zero, stride, reach + 1, &task, &mut |j, key| {
        // The first repetition is of the opposite point, or of zero.
        table.find(key, &mut matches);
        period = matches.iter().map(|&other| j + other).find(|&n| group.mul(stride, n) == zero);
        table.insert(key, j);
        period.is_none()
    });
    if let Some(period) = period {
        table.find(group.key(start), &mut matches);
        let mut offsets = matches.iter().flat_map(|&j| [j, -j]).map(|i| i.rem_euclid(period));
        return offsets.find(|&i| i < count && is_solution(i)).map(|offset| (offset, period));
    }
    // Each giant step covers the i from `reach` below it up to it, or as far above it.
    let (width, mut found) = (if G::IS_SYMMETRIC { 2 * reach + 1 } else { reach + 1 }, Vec::new());
    let first = group.add(start, &group.mul(stride, reach));
    walk(
        group,
        first,
        &group.mul(stride, width),
        (count - 1) / width + 1,
        &task,
        &mut |at, key| {
            table.find(key, &mut matches);
            for &j in &matches {
                for i in [reach + at * width - j, reach + at * width + j] {
                    let is_covered = i < count.min((at + 1) * width);
                    if is_covered && !found.contains(&i) && is_solution(i) {
                        found.push(i);
                    }
                }
            }
            found.len() < 2
        },
    );
    let least = *found.first()?;
    Some((least, found.get(1).map_or(count, |next| next - least)))
}

/// Shows `visit` the key of `first + i·step` for each i below `count`, while it returns true.
fn walk<G: Group>(
    group: &G,
    first: G::Point,
    step: &G::Point,
    count: i128,
    task: &Task,
    visit: &mut dyn FnMut(i128, u64) -> bool,
) {
    let (mut front, mut leap) = (vec![first], *step);
    while front.len() < FRONT && (front.len() as i128) < count {
        let half = front.len();
        front.extend_from_within(..);
        group.add_to_all(&mut front[half..], &leap);
        leap = group.add(&leap, &leap);
    }
    let mut index = 0;
    loop {
        for point in &front {
            if !visit(index, group.key(point)) || index + 1 >= count {
                return;
            }
            index += 1;
        }
        task.advance(FRONT as u64);
        group.add_to_all(&mut front, &leap);
    }
}

/// The indices of the baby steps, by 32 bits of their keys' hashes.
struct Table {
    /// Those bits above the index plus 1, or 0.
    slots: Vec<u64>,
}

impl Table {
    fn new(count: usize) -> Self {
        Self { slots: vec![0; (4 * count + 4).next_power_of_two()] }
    }

    /// The first slot of a key, and its tag.
    #[inline]
    fn place(&self, key: u64) -> (usize, u64) {
        let hash = (key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        ((hash >> (64 - self.slots.len().ilog2())) as usize, hash << 32)
    }

    #[inline]
    fn insert(&mut self, key: u64, index: i128) {
        let (mut slot, tag) = self.place(key);
        while self.slots[slot] != 0 {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.slots[slot] = tag | (index as u64 + 1);
    }

    /// Replaces `indices` by those that may have this key.
    #[inline]
    fn find(&self, key: u64, indices: &mut Vec<i128>) {
        let (mut slot, tag) = self.place(key);
        indices.clear();
        while self.slots[slot] != 0 {
            if (self.slots[slot] ^ tag) >> 32 == 0 {
                indices.push(i128::from(self.slots[slot] as u32) - 1);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }
}
