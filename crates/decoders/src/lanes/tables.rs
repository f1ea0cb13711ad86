//! A field of up to 256 elements, as the tables that the lanes compute with.

use agcodes_field::{Field, KernelPath};

/// The logarithm of zero.
pub(super) const NO_LOG: u8 = u8::MAX;

/// A function on the bytes below `len`, which is zero on the others.
#[derive(Debug)]
#[repr(C, align(64))]
pub(super) struct Table {
    pub(super) bytes: [u8; 256],
    pub(super) len: usize,
}

impl Table {
    fn new(len: usize, entry: &dyn Fn(usize) -> u8) -> Self {
        Self { bytes: std::array::from_fn(|i| if i < len { entry(i) } else { 0 }), len }
    }
}

/// All that the lanes need of a field.
#[derive(Debug)]
pub(crate) struct LaneField {
    pub(super) path: KernelPath,
    pub(super) order: usize,
    /// From labels to logarithms, and back.
    pub(super) log: Table,
    pub(super) exp: Table,
    /// From i to the logarithm of 1 + gⁱ.
    pub(super) zech: Table,
    /// From a label to that of its inverse.
    pub(super) inverse: Table,
    /// In characteristic 2, the label of a^m for a field of degree m.
    pub(super) overflow: u8,
    /// An embedding in the field of AES, by label, and its inverse, if there is one.
    #[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "only GFNI uses it"))]
    pub(super) aes: Option<[Table; 2]>,
}

impl LaneField {
    /// For a field that [has lanes](super::has_lanes).
    pub(crate) fn new<F: Field>(field: &F) -> Box<Self> {
        let (generator, mut power) = (field.primitive_element(), field.one());
        let (mut powers, mut successors) = (Vec::new(), Vec::new());
        for _ in 1..field.order() {
            powers.push(field.label(power) as u8);
            successors.push(field.label(field.add(power, field.one())) as u8);
            power = field.mul(power, generator);
        }
        Box::new(Self::from_powers(field.costs().path, field.modulus(), &powers, &successors))
    }

    /// From the labels of the powers of a primitive element, and of each plus one.
    fn from_powers(path: KernelPath, modulus: &[u64], powers: &[u8], successors: &[u8]) -> Self {
        let (units, order) = (powers.len(), powers.len() + 1);
        let log = |label: usize| powers.iter().position(|&power| usize::from(power) == label);
        let log = Table::new(order, &|label| log(label).map_or(NO_LOG, |log| log as u8));
        let inverse = |label: usize| match log.bytes[label] {
            NO_LOG => 0,
            log => powers[(units - usize::from(log)) % units],
        };
        let low = &modulus[..modulus.len() - 1];
        Self {
            path,
            order,
            exp: Table::new(units, &|i| powers[i]),
            zech: Table::new(units, &|i| log.bytes[usize::from(successors[i])]),
            inverse: Table::new(order, &inverse),
            overflow: low.iter().rfold(0, |label, &bit| label << 1 | (bit & 1) as u8),
            aes: [2, 4, 16, 256].contains(&order).then(|| aes_embedding(modulus)),
            log,
        }
    }
}

fn aes_embedding(modulus: &[u64]) -> [Table; 2] {
    let at = |root: u8, bits: &mut dyn DoubleEndedIterator<Item = u64>| {
        bits.rfold(0, |sum, bit| aes_product(sum, root) ^ bit as u8)
    };
    let root = (0..=u8::MAX).find(|&root| at(root, &mut modulus.iter().copied()) == 0);
    let root = root.expect("GF(256) holds the roots of its subfields' moduli");
    let order = 1 << (modulus.len() - 1);
    let into = Table::new(order, &|label| at(root, &mut (0..8).map(|bit| label as u64 >> bit & 1)));
    let preimage = |image: usize| into.bytes.iter().position(|&byte| usize::from(byte) == image);
    let back = Table::new(256, &|image| preimage(image).unwrap_or(0) as u8);
    [into, back]
}

/// The product modulo x⁸ + x⁴ + x³ + x + 1.
fn aes_product(a: u8, b: u8) -> u8 {
    (0..8).rfold(0u8, |sum, bit| (sum << 1) ^ ((sum >> 7) * 0x1b) ^ ((b >> bit & 1) * a))
}
