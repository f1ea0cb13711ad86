//! Binary cyclic codes in packed bits, by carry-less products.

use agcodes_field::Field;
use agcodes_field::bits::{BitModulus, add_product};
use agcodes_polymat::Poly;

use super::SymbolOrder;
use crate::linear::{pack, unpack};

/// Up to this degree, long division by words beats the quasi-linear one by polynomials.
const MAX_DEGREE: usize = 1 << 15;

/// The generator with bit i at position i, so that no word is ever reversed.
///
/// With the highest symbol first that is the reciprocal polynomial, and the parities are the last
/// r bits. The s for which w − x^k·s is a multiple is then the remainder of w·x^(−k).
#[derive(Debug)]
pub(super) struct BinaryGenerator {
    bits: Vec<u64>,
    modulus: BitModulus,
    /// x^(−k) modulo the generator, if the parities come last.
    shift: Option<Vec<u64>>,
}

impl BinaryGenerator {
    /// `None` unless the field is GF(2), and the degree positive and within reach.
    pub(super) fn new<F: Field>(generator: &Poly<F>, n: usize, order: SymbolOrder) -> Option<Self> {
        let (field, r) = (generator.field(), generator.degree()?);
        if field.order() != 2 || !(1..=MAX_DEGREE).contains(&r) {
            return None;
        }
        let arranged = Poly::new(field, order.arrange(generator.coefficients().to_vec()));
        let bits = pack(field, arranged.coefficients());
        let modulus = BitModulus::new(&bits, n.max(128 * r.div_ceil(64)))?;
        let mut shift = None;
        if order == SymbolOrder::High {
            let power = arranged.shifted_down(1).pow_mod((n - r) as u64, &arranged).ok()?;
            shift = Some(pack(field, power.coefficients()));
        }
        Some(Self { bits, modulus, shift })
    }

    /// The n symbols of the message times the generator.
    pub(super) fn multiple<F: Field>(&self, field: &F, message: &[F::Element]) -> Vec<F::Element> {
        let n = message.len() + self.modulus.degree();
        let mut product = vec![0; n.div_ceil(64)];
        add_product(&mut product, &pack(field, message), &self.bits);
        unpack(field, &product, n)
    }

    /// What the parities of a packed word have beyond those of its message.
    pub(super) fn syndrome(&self, word: &[u64]) -> Vec<u64> {
        let mut remainder = vec![0; self.modulus.words()];
        self.modulus.remainder(word, &mut remainder);
        if let Some(shift) = self.shift.as_ref().filter(|_| remainder.iter().any(|&w| w != 0)) {
            let mut product = vec![0; 2 * remainder.len()];
            add_product(&mut product, &remainder, shift);
            self.modulus.remainder(&product, &mut remainder);
        }
        remainder
    }
}
