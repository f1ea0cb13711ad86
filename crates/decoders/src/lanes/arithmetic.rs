//! Vectors of bytes, and the ways to do a field's arithmetic in all their lanes at once.
//!
//! Everything here is inlined into a function that enables an instruction set. A closure would not
//! inherit that, so vectors are handled in plain loops.

use super::tables::{LaneField, NO_LOG, Table};

/// An instruction set. A value of the type proves that the processor has it. Bytes are unsigned.
pub(super) trait Vectors: Copy {
    type Vector: Copy + 'static;
    type Mask: Copy;
    const LANES: usize;

    fn splat(self, byte: u8) -> Self::Vector;
    /// The first bytes of the slice.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    fn store(self, bytes: &mut [u8], a: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn saturating_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn saturating_sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// Where the highest bit is set.
    fn is_high(self, a: Self::Vector) -> Self::Mask;
    fn all(self, mask: Self::Mask) -> bool;
    /// `a` where the mask is set, and `b` elsewhere.
    fn select(self, mask: Self::Mask, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a` where the mask is set, and 0 elsewhere.
    fn keep(self, mask: Self::Mask, a: Self::Vector) -> Self::Vector;
    fn look_up(self, table: &Table, index: Self::Vector) -> Self::Vector;

    /// Like [`look_up`](Self::look_up), for at most 16 entries and indices below 16 or from 128 on.
    #[inline(always)]
    fn look_up_small(self, table: &Table, index: Self::Vector) -> Self::Vector {
        self.look_up(table, index)
    }

    #[inline(always)]
    fn at_most(self, a: Self::Vector, b: Self::Vector) -> Self::Mask {
        self.equal(self.min(a, b), a)
    }
}

/// The vector of an arithmetic. It holds elements in that arithmetic's own form, or counts.
pub(super) type Vector<A> = <<A as Arithmetic>::Vectors as Vectors>::Vector;

/// A field's operations, on a form of its elements in which equal ones have equal bytes.
pub(super) trait Arithmetic: Copy {
    type Vectors: Vectors;
    /// A multiplier, prepared for many products.
    type Factor: Copy;

    fn vectors(self) -> Self::Vectors;
    fn constant(self, label: u8) -> Vector<Self>;
    fn read_labels(self, labels: Vector<Self>) -> Vector<Self>;
    fn labels(self, a: Vector<Self>) -> Vector<Self>;
    /// Zero gives zero.
    fn invert(self, a: Vector<Self>) -> Vector<Self>;
    fn factor(self, a: Vector<Self>) -> Self::Factor;
    fn times(self, factor: &Self::Factor, a: Vector<Self>) -> Vector<Self>;

    /// The default is for characteristic 2, like that of [`neg`](Self::neg).
    #[inline(always)]
    fn add(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self> {
        self.vectors().xor(a, b)
    }

    #[inline(always)]
    fn neg(self, a: Vector<Self>) -> Vector<Self> {
        a
    }

    #[inline(always)]
    fn mul(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self> {
        self.times(&self.factor(a), b)
    }

    /// The elements whose labels begin `row`.
    #[inline(always)]
    fn load(self, row: &[u8]) -> Vector<Self> {
        self.read_labels(self.vectors().load(row))
    }

    #[inline(always)]
    fn store(self, row: &mut [u8], a: Vector<Self>) {
        self.vectors().store(row, self.labels(a));
    }
}

/// Work that is compiled for each arithmetic.
pub(super) trait Job {
    /// Must be `#[inline(always)]`.
    fn run<A: Arithmetic>(self, field: A);
}

/// Characteristic 2 up to GF(128), on labels, multiplied through their logarithms. With `SMALL` the
/// order is at most 16.
#[derive(Clone, Copy)]
pub(super) struct Logarithms<'a, V, const SMALL: bool>(pub(super) V, pub(super) &'a LaneField);

impl<V: Vectors, const SMALL: bool> Logarithms<'_, V, SMALL> {
    #[inline(always)]
    fn look_up(self, table: &Table, index: V::Vector) -> V::Vector {
        if SMALL { self.0.look_up_small(table, index) } else { self.0.look_up(table, index) }
    }
}

impl<V: Vectors, const SMALL: bool> Arithmetic for Logarithms<'_, V, SMALL> {
    type Vectors = V;
    type Factor = V::Vector;

    inlined! {
        fn vectors(self) -> V {
            self.0
        }

        fn constant(self, label: u8) -> V::Vector {
            self.0.splat(label)
        }

        fn read_labels(self, labels: V::Vector) -> V::Vector {
            labels
        }

        fn labels(self, a: V::Vector) -> V::Vector {
            a
        }

        fn invert(self, a: V::Vector) -> V::Vector {
            self.look_up(&self.1.inverse, a)
        }

        fn factor(self, a: V::Vector) -> V::Vector {
            self.look_up(&self.1.log, a)
        }

        fn times(self, factor: &V::Vector, a: V::Vector) -> V::Vector {
            // With a zero the sum saturates, and is still outside the table after the reduction.
            let (v, units) = (self.0, self.0.splat((self.1.order - 1) as u8));
            let sum = v.saturating_add(*factor, self.factor(a));
            self.look_up(&self.1.exp, v.min(sum, v.sub(sum, units)))
        }
    }
}

/// GF(128) and GF(256), on labels, multiplied bit by bit, where a large table is slow to read.
#[derive(Clone, Copy)]
pub(super) struct Bitwise<'a, V>(pub(super) V, pub(super) &'a LaneField);

impl<V: Vectors> Arithmetic for Bitwise<'_, V> {
    type Vectors = V;
    /// The multiples by 1, a, …, a⁷.
    type Factor = [V::Vector; 8];

    inlined! {
        fn vectors(self) -> V {
            self.0
        }

        fn constant(self, label: u8) -> V::Vector {
            self.0.splat(label)
        }

        fn read_labels(self, labels: V::Vector) -> V::Vector {
            labels
        }

        fn labels(self, a: V::Vector) -> V::Vector {
            a
        }

        fn invert(self, a: V::Vector) -> V::Vector {
            self.0.look_up(&self.1.inverse, a)
        }

        fn factor(self, a: V::Vector) -> Self::Factor {
            // In GF(256) the leading term of the modulus has already left the byte.
            let (v, modulus) = (self.0, self.0.splat(self.1.overflow | self.1.order as u8));
            let mut multiples = [a; 8];
            for i in 1..8 {
                let twice = v.add(multiples[i - 1], multiples[i - 1]);
                let leading = if self.1.order == 256 { multiples[i - 1] } else { twice };
                multiples[i] = v.xor(twice, v.keep(v.is_high(leading), modulus));
            }
            multiples
        }

        fn times(self, factor: &Self::Factor, a: V::Vector) -> V::Vector {
            let (v, mut bits, mut sum) = (self.0, a, self.0.splat(0));
            for i in 0..8 {
                sum = v.xor(sum, v.keep(v.is_high(bits), factor[7 - i]));
                bits = v.add(bits, bits);
            }
            sum
        }
    }
}

/// Odd characteristic, on logarithms, added through Zech's table.
#[derive(Clone, Copy)]
pub(super) struct Zech<'a, V>(pub(super) V, pub(super) &'a LaneField);

impl<V: Vectors> Arithmetic for Zech<'_, V> {
    type Vectors = V;
    type Factor = V::Vector;

    inlined! {
        fn vectors(self) -> V {
            self.0
        }

        fn constant(self, label: u8) -> V::Vector {
            self.0.splat(self.1.log.bytes[usize::from(label)])
        }

        fn read_labels(self, labels: V::Vector) -> V::Vector {
            self.0.look_up(&self.1.log, labels)
        }

        fn labels(self, a: V::Vector) -> V::Vector {
            self.0.look_up(&self.1.exp, a)
        }

        fn invert(self, a: V::Vector) -> V::Vector {
            let (v, units) = (self.0, self.0.splat((self.1.order - 1) as u8));
            // Multiplying by one reduces the logarithm q − 1 to 0.
            v.select(v.equal(a, v.splat(NO_LOG)), a, self.mul(v.sub(units, a), v.splat(0)))
        }

        fn factor(self, a: V::Vector) -> V::Vector {
            a
        }

        fn times(self, factor: &V::Vector, a: V::Vector) -> V::Vector {
            let (v, zero) = (self.0, self.0.splat(NO_LOG));
            // The sum of two logarithms may not fit a byte, so it is compared before it is taken.
            let room = v.sub(v.splat((self.1.order - 1) as u8), a);
            let sum = v.select(v.at_most(room, *factor), v.sub(*factor, room), v.add(*factor, a));
            v.select(v.equal(v.max(*factor, a), zero), zero, sum)
        }

        fn add(self, a: V::Vector, b: V::Vector) -> V::Vector {
            let (v, low, high) = (self.0, self.0.min(a, b), self.0.max(a, b));
            let sum = self.mul(low, v.look_up(&self.1.zech, v.sub(high, low)));
            v.select(v.equal(high, v.splat(NO_LOG)), low, sum)
        }

        fn neg(self, a: V::Vector) -> V::Vector {
            self.mul(a, self.0.splat((self.1.order / 2) as u8))
        }
    }
}
