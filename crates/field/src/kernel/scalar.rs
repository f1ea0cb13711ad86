//! Arithmetic on single elements.
//!
//! An element's word is Σ cᵢ·radixⁱ, where the cᵢ are the digits of its label. The radix is a
//! power of two wherever a word of one or two bytes has room, so that kernels can reach digits by shifting.

use super::Word;
use crate::integer::quotient::Quotient;
use crate::integer::{self, Barrett};

/// Extension fields up to this order multiply through logarithm tables.
const MAX_TABLE_ORDER: u64 = 1 << 20;
/// Prime fields up to this order have the tables too, for inverses and powers.
const MAX_PRIME_TABLE_ORDER: u64 = 1 << 13;

/// Digits that have a spare bit each, so that one integer addition adds them all.
#[derive(Clone, Copy, Debug, Default)]
struct Lanes {
    /// p in every digit. Zero if the digits have no spare bit.
    primes: u64,
    /// The spare bit of every digit.
    spares: u64,
    /// The position of the lowest spare bit.
    shift: u32,
}

impl Lanes {
    fn new(p: u64, degree: usize, radix: u64) -> Self {
        if degree == 1 {
            Self { primes: p, spares: 1 << 63, shift: 63 }
        } else if radix > 2 * p {
            let ones = integer::from_digits(&vec![1; degree], radix);
            Self { primes: ones * p, spares: ones * (radix / 2), shift: radix.ilog2() - 1 }
        } else {
            Self::default()
        }
    }

    /// Reduces digits that are below 2p.
    #[inline(always)]
    fn reduce(&self, sum: u64) -> u64 {
        let large = sum.wrapping_add(self.spares - self.primes) & self.spares;
        sum - ((large - (large >> self.shift)) & self.primes)
    }
}

/// The arithmetic of one field, on words.
#[derive(Debug, Clone)]
pub(crate) struct Scalar<W> {
    pub(crate) p: u64,
    pub(crate) order: u64,
    pub(crate) radix: u64,
    pub(crate) ring: Quotient,
    /// The prime factors of the order minus 1.
    pub(crate) factors: Vec<(u64, u32)>,
    /// The word of the primitive element.
    pub(crate) primitive: W,
    lanes: Lanes,
    pub(super) by_p: Barrett,
    by_group_order: Barrett,
    /// Logarithms by word. That of 0 is so large that any sum with it indexes a 0 in `powers`.
    logs: Vec<u32>,
    /// Two periods of powers, then zeros.
    powers: Vec<W>,
    /// The same tables for one-byte words, in arrays that need no bounds checks.
    byte_logs: [u16; 256],
    byte_powers: [u8; 1024],
    /// Two periods of log(1 + g^k), where addition has no quicker way.
    zech_logs: Vec<u32>,
    /// Words by label and labels by word. Both are empty when the radix is p.
    words: Vec<W>,
    pub(crate) labels: Vec<W>,
}

fn radix<W: Word>(p: u64, degree: u32) -> u64 {
    let fits = |&width: &u32| p < 1 << width && width * degree <= W::BITS;
    let width = [8, 4, 2].into_iter().find(fits).filter(|_| p > 2 && degree > 1 && W::BITS <= 16);
    width.map_or(p, |width| 1 << width)
}

impl<W: Word> Scalar<W> {
    /// The arithmetic modulo an irreducible polynomial, whose field must fit the word.
    pub(super) fn new(p: u64, modulus: &[u64]) -> Self {
        let ring = Quotient::new(p, modulus.to_vec());
        let (order, degree) = (ring.order(), ring.degree());
        let factors = integer::factor(order - 1);
        let primitive = std::iter::once(ring.root())
            .chain(integer::primitive_candidates(p, order))
            .find(|&a| ring.is_primitive(a, &factors))
            .expect("the multiplicative group of a finite field is cyclic");
        let radix = radix::<W>(p, degree as u32);
        let mut scalar = Self {
            p,
            order,
            radix,
            ring,
            factors,
            primitive: W::default(),
            lanes: Lanes::new(p, degree, radix),
            by_p: Barrett::new(p),
            by_group_order: Barrett::new(order - 1),
            logs: Vec::new(),
            powers: Vec::new(),
            byte_logs: [0; 256],
            byte_powers: [0; 1024],
            zech_logs: Vec::new(),
            words: Vec::new(),
            labels: Vec::new(),
        };
        if radix != p {
            scalar.tabulate_labels();
        }
        scalar.primitive = scalar.word(primitive);
        if order <= if degree == 1 { MAX_PRIME_TABLE_ORDER } else { MAX_TABLE_ORDER } {
            scalar.tabulate_logs(primitive);
        }
        scalar
    }

    fn tabulate_labels(&mut self) {
        self.words = vec![W::default(); self.order as usize];
        for label in 1..self.order {
            let (high, low) = self.by_p.div_rem(label);
            let word = self.words[high as usize].wide() * self.radix + low;
            self.words[label as usize] = W::narrow(word);
        }
        self.labels = vec![W::default(); self.word_bound()];
        for (label, word) in (0..).zip(&self.words) {
            self.labels[word.wide() as usize] = W::narrow(label);
        }
    }

    fn tabulate_logs(&mut self, primitive: u64) {
        let period = self.order as usize - 1;
        // Multiplication by the primitive element is linear, so two short tables give it.
        let split = self.p.pow(self.ring.degree().div_ceil(2) as u32);
        let multiples = |step, count| -> Vec<u64> {
            (0..count).map(|i| self.ring.mul(i * step, primitive)).collect()
        };
        let (low, high) = (multiples(1, split), multiples(split, self.order / split));
        let by_split = Barrett::new(split);
        let mut logs = vec![0; self.word_bound()];
        let mut powers = vec![W::default(); 4 * period + 1];
        let mut label = 1;
        for (log, power) in (0..).zip(&mut powers[..period]) {
            *power = self.word(label);
            logs[power.wide() as usize] = log;
            let (i, j) = by_split.div_rem(label);
            label = self.ring.add(high[i as usize], low[j as usize]);
        }
        powers.copy_within(..period, period);
        logs[0] = 2 * period as u32;
        if self.p > 2 && self.lanes.primes == 0 {
            let zech = |&power: &W| {
                let label = self.label(power);
                let wraps = self.by_p.rem(label) == self.p - 1;
                logs[self.word(if wraps { label + 1 - self.p } else { label + 1 }).wide() as usize]
            };
            self.zech_logs = powers[..2 * period].iter().map(zech).collect();
        }
        if W::BITS == 8 {
            self.byte_logs.iter_mut().zip(&logs).for_each(|(to, &log)| *to = log as u16);
            self.byte_powers.iter_mut().zip(&powers).for_each(|(to, a)| *to = a.wide() as u8);
        }
        (self.logs, self.powers) = (logs, powers);
    }

    /// One more than the largest word of an element.
    pub(crate) fn word_bound(&self) -> usize {
        self.word(self.order - 1).wide() as usize + 1
    }

    /// The word of a label that is below the order.
    #[inline]
    pub(crate) fn word(&self, label: u64) -> W {
        if W::BITS > 16 {
            return W::narrow(label);
        }
        self.words.get(label as usize).copied().unwrap_or(W::narrow(label))
    }

    #[inline]
    pub(crate) fn label(&self, a: W) -> u64 {
        if W::BITS > 16 {
            return a.wide();
        }
        self.labels.get(a.wide() as usize).unwrap_or(&a).wide()
    }

    #[inline]
    pub(crate) fn add(&self, a: W, b: W) -> W {
        if self.p == 2 {
            W::narrow(a.wide() ^ b.wide())
        } else if W::BITS >= 32 && self.p == self.order {
            a.sub_mod(W::narrow(self.p.wrapping_sub(b.wide())), W::narrow(self.p))
        } else if W::BITS <= 16 && self.lanes.primes != 0 {
            W::narrow(self.lanes.reduce(a.wide() + b.wide()))
        } else {
            self.add_dense(a, b)
        }
    }

    #[inline]
    pub(crate) fn sub(&self, a: W, b: W) -> W {
        if self.p == 2 {
            W::narrow(a.wide() ^ b.wide())
        } else if W::BITS >= 32 && self.p == self.order {
            a.sub_mod(b, W::narrow(self.p))
        } else if W::BITS <= 16 && self.lanes.primes != 0 {
            W::narrow(self.lanes.reduce(a.wide() + self.lanes.primes - b.wide()))
        } else {
            self.sub_dense(a, b)
        }
    }

    /// Addition where digits have no spare bit: a + b = a (1 + b/a).
    #[inline(never)]
    fn add_dense(&self, a: W, b: W) -> W {
        if !self.has_tables() {
            return W::narrow(self.ring.add(a.wide(), b.wide()));
        }
        if a.wide() == 0 || b.wide() == 0 {
            return W::narrow(a.wide() | b.wide());
        }
        let (i, j) = (self.table_log(a), self.table_log(b));
        self.table_power(i + self.zech_logs[j + self.order as usize - 1 - i] as usize)
    }

    #[inline(never)]
    fn sub_dense(&self, a: W, b: W) -> W {
        if !self.has_tables() {
            return W::narrow(self.ring.sub(a.wide(), b.wide()));
        }
        self.add_dense(a, self.table_power(self.table_log(b) + self.order as usize / 2))
    }

    #[inline]
    pub(crate) fn mul(&self, a: W, b: W) -> W {
        if W::BITS == 64 && self.p == self.order {
            W::narrow(self.by_p.mul(a.wide(), b.wide()))
        } else if W::BITS > 8 && self.p == self.order {
            W::narrow(self.by_p.rem(a.wide() * b.wide()))
        } else if W::BITS <= 16 || self.has_tables() {
            self.table_power(self.table_log(a) + self.table_log(b))
        } else {
            W::narrow(self.ring.mul(a.wide(), b.wide()))
        }
    }

    /// The inverse of a nonzero element.
    #[inline]
    pub(crate) fn inv(&self, a: W) -> W {
        if self.has_tables() {
            self.table_power(self.order as usize - 1 - self.table_log(a))
        } else if self.p == self.order {
            W::narrow(integer::inverse_mod(a.wide(), self.p))
        } else {
            W::narrow(self.ring.pow(a.wide(), self.order - 2))
        }
    }

    #[inline(never)]
    pub(crate) fn pow(&self, a: W, exponent: u64) -> W {
        if self.has_tables() && a.wide() != 0 {
            let log = self.table_log(a) as u64 * self.by_group_order.rem(exponent);
            self.table_power(self.by_group_order.rem(log) as usize)
        } else {
            integer::power(W::narrow(1), a, exponent, |a, b| self.mul(a, b))
        }
    }

    #[inline(always)]
    pub(crate) fn has_tables(&self) -> bool {
        W::BITS == 8 || !self.logs.is_empty()
    }

    #[inline(always)]
    pub(crate) fn table_log(&self, a: W) -> usize {
        let index = a.wide() as usize;
        if W::BITS == 8 { self.byte_logs[index].into() } else { self.logs[index] as usize }
    }

    #[inline(always)]
    pub(crate) fn table_power(&self, log: usize) -> W {
        if W::BITS == 8 { W::narrow(self.byte_powers[log % 1024].into()) } else { self.powers[log] }
    }
}
