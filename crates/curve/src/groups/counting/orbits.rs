//! One element from each orbit of the Frobenius map.
//!
//! In a normal basis that map rotates the coordinates, so the orbits are necklaces. They are listed
//! by the algorithm of Fredricksen, Kessler and Maiorana, in constant time for each on average.

#[derive(Clone, Copy, Debug)]
pub(super) struct Orbit {
    /// The coordinates of a member, as the digits of one number.
    pub(super) number: u32,
    pub(super) size: u32,
}

pub(super) type Batch = Vec<Orbit>;

/// The orbits of the words of k digits below q, in batches.
pub(super) struct Orbits {
    q: u32,
    lanes: usize,
    /// The next word, which is the beginning of a necklace, and the number of each of its prefixes.
    digits: Vec<u32>,
    prefixes: Vec<u32>,
    /// The length of the piece that it repeats; 0 after the last word.
    period: usize,
}

impl Orbits {
    pub(super) fn new(q: u64, k: u32, lanes: usize) -> Self {
        let k = k as usize;
        Self { q: q as u32, lanes, digits: vec![0; k], prefixes: vec![0; k + 1], period: 1 }
    }

    fn advance(&mut self) {
        let Some(last) = self.digits.iter().rposition(|&digit| digit + 1 < self.q) else {
            self.period = 0;
            return;
        };
        self.period = last + 1;
        self.digits[last] += 1;
        self.prefixes[last + 1] += 1;
        for i in last + 1..self.digits.len() {
            self.digits[i] = self.digits[i - self.period];
            self.prefixes[i + 1] = self.prefixes[i] * self.q + self.digits[i];
        }
    }
}

impl Iterator for Orbits {
    type Item = Batch;

    fn next(&mut self) -> Option<Batch> {
        let (k, mut batch) = (self.digits.len(), Vec::with_capacity(self.lanes));
        while self.period > 0 && batch.len() < self.lanes {
            if self.period == k || k.is_multiple_of(self.period) {
                batch.push(Orbit { number: self.prefixes[k], size: self.period as u32 });
            }
            self.advance();
        }
        (!batch.is_empty()).then_some(batch)
    }
}
