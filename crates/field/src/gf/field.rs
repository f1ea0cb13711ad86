//! The field of [`Gf`], which borrows the tables and kernels of a run-time field.

use std::sync::OnceLock;

use ndarray::{ArrayBase, Data, Ix2};

use super::Gf;
use crate::field::{labelled, plain};
use crate::{
    Field, Field8, Field16, Field32, FieldError, FiniteField, KernelPath, Matrix, Rows, RowsMut,
    Word,
};

/// A product is worth converting for the kernels when each of its dimensions is at least this.
const MIN_KERNEL_DIMENSION: usize = 3;

/// The [`Field`] whose elements are [`Gf<Q>`]. It takes no space; its tables are built on first
/// use and shared by the whole program.
///
/// Matrix products, and so elimination, run on the vector kernels. For decoding at full speed,
/// prefer [`FiniteField`], whose elements need no conversion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct GfField<const Q: u64>;

enum Backing {
    Narrow(Field8),
    Medium(Field16),
    Wide(Field32),
}

impl Backing {
    #[cold]
    fn new(order: u64) -> Self {
        fn field<W: Word>(order: u64) -> FiniteField<W> {
            // Operators cannot report a bad setting, and every path gives the same values.
            let path = KernelPath::active().unwrap_or(KernelPath::Portable);
            FiniteField::conway(order, path).expect("orders below 2^32 have Conway polynomials")
        }
        match order {
            ..=0x100 => Self::Narrow(field(order)),
            0x101..=0x1_0000 => Self::Medium(field(order)),
            _ => Self::Wide(field(order)),
        }
    }

    /// Rust has no generic statics, so the fields live in a hash table that only grows.
    #[inline]
    fn of(order: u64) -> &'static Self {
        struct Link(OnceLock<Box<(u64, Backing, Link)>>);
        const BUCKETS: usize = 59;
        static FIELDS: [Link; BUCKETS] = [const { Link(OnceLock::new()) }; BUCKETS];
        let mut link = &FIELDS[order as usize % BUCKETS];
        loop {
            let (key, backing, next) = &**link
                .0
                .get_or_init(|| Box::new((order, Self::new(order), Link(OnceLock::new()))));
            if *key == order {
                return backing;
            }
            link = next;
        }
    }
}

/// Evaluates `body` in the run-time field, with the named elements converted to it.
macro_rules! backed {
    (|$field:ident $(, $a:ident)*| $body:expr) => {
        match Backing::of(Q) {
            Backing::Narrow($field) => backed!(@in $field $(, $a)*; $body),
            Backing::Medium($field) => backed!(@in $field $(, $a)*; $body),
            Backing::Wide($field) => backed!(@in $field $(, $a)*; $body),
        }
    };
    (@in $field:ident $(, $a:ident)*; $body:expr) => {{
        $(let $a = labelled($field, $a.label());)*
        $body
    }};
}

impl<const Q: u64> GfField<Q> {
    const IS_PRIME: bool = Gf::<Q>::CHARACTERISTIC == Q;
}

impl<const Q: u64> Field for GfField<Q> {
    type Element = Gf<Q>;

    fn characteristic(&self) -> u64 {
        Gf::<Q>::CHARACTERISTIC
    }

    fn degree(&self) -> u32 {
        const { Q.ilog(Gf::<Q>::CHARACTERISTIC) }
    }

    fn modulus(&self) -> &[u64] {
        backed!(|field| field.modulus())
    }

    #[inline]
    fn element(&self, label: u64) -> Result<Gf<Q>, FieldError> {
        if label < Q { Ok(Gf::new(label)) } else { Err(FieldError::Label { label, order: Q }) }
    }

    #[inline]
    fn label(&self, a: Gf<Q>) -> u64 {
        a.label()
    }

    #[inline]
    fn add(&self, a: Gf<Q>, b: Gf<Q>) -> Gf<Q> {
        Gf(match self.characteristic() {
            2 => a.label() ^ b.label(),
            _ if Self::IS_PRIME => (a.label() + b.label()) % Q,
            _ => backed!(|field, a, b| field.label(field.add(a, b))),
        } as u32)
    }

    #[inline]
    fn neg(&self, a: Gf<Q>) -> Gf<Q> {
        Gf(match self.characteristic() {
            2 => a.label(),
            _ if Self::IS_PRIME => (Q - a.label()) % Q,
            _ => backed!(|field, a| field.label(field.neg(a))),
        } as u32)
    }

    #[inline]
    fn mul(&self, a: Gf<Q>, b: Gf<Q>) -> Gf<Q> {
        Gf(if Self::IS_PRIME {
            a.label() * b.label() % Q
        } else {
            backed!(|field, a, b| field.label(field.mul(a, b)))
        } as u32)
    }

    fn inv(&self, a: Gf<Q>) -> Option<Gf<Q>> {
        backed!(|field, a| field.inv(a).map(|a| Gf::new(field.label(a))))
    }

    fn pow(&self, a: Gf<Q>, exponent: u64) -> Gf<Q> {
        backed!(|field, a| Gf::new(field.label(field.pow(a, exponent))))
    }

    fn primitive_element(&self) -> Gf<Q> {
        self.generator()
    }

    fn log(&self, a: Gf<Q>) -> Option<u64> {
        backed!(|field, a| field.log(a))
    }

    fn add_matrix_product(
        &self,
        mut target: RowsMut<'_, Gf<Q>>,
        coefficients: Rows<'_, Gf<Q>>,
        source: Rows<'_, Gf<Q>>,
    ) {
        plain::check_shapes(&target, &coefficients, &source);
        if target.count().min(source.count()).min(source.row_len()) < MIN_KERNEL_DIMENSION {
            return plain::add_matrix_product(self, target, coefficients, source);
        }
        backed!(|field| {
            let [left, right] = [coefficients, source].map(|rows| {
                let entry = |i, j: usize| labelled(field, rows.row(i)[j].label());
                Matrix::from_fn(field, rows.count(), rows.row_len(), entry)
            });
            for (i, row) in (&left * &right).rows().enumerate() {
                let sums = target.row_mut(i).iter_mut().zip(row);
                sums.for_each(|(y, &x)| *y += Gf::new(field.label(x)));
            }
        });
    }
}

impl<const Q: u64, S: Data<Elem = Gf<Q>>> From<&ArrayBase<S, Ix2>> for Matrix<GfField<Q>> {
    fn from(array: &ArrayBase<S, Ix2>) -> Self {
        Self::from_array(&GfField, array)
    }
}
