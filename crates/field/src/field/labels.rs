//! A field acting on labels, so that code off the hot paths is compiled once for all fields.

use super::{Field, labelled};

pub(crate) trait Labels: Send {
    fn size(&self) -> u64;
    fn polynomial(&self) -> &[u64];
    /// The root of that polynomial.
    fn root(&self) -> u64;
    fn primitive(&self) -> u64;
    /// a + b·c.
    fn add_product(&self, a: u64, b: u64, c: u64) -> u64;
    fn power(&self, a: u64, exponent: u64) -> u64;
}

impl<F: Field> Labels for F {
    fn size(&self) -> u64 {
        self.order()
    }

    fn polynomial(&self) -> &[u64] {
        self.modulus()
    }

    fn root(&self) -> u64 {
        self.label(self.generator())
    }

    fn primitive(&self) -> u64 {
        self.label(self.primitive_element())
    }

    fn add_product(&self, a: u64, b: u64, c: u64) -> u64 {
        self.label(self.add(labelled(self, a), self.mul(labelled(self, b), labelled(self, c))))
    }

    fn power(&self, a: u64, exponent: u64) -> u64 {
        self.label(self.pow(labelled(self, a), exponent))
    }
}
