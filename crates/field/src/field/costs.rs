//! What a field says of its own speed.

use super::{Field, KernelPath};

/// The times of a field's bulk operations, in nanoseconds for each multiplication, from which the
/// layers above choose their algorithms. They affect speed, and which of several right answers is
/// found, but never correctness.
///
/// ```
/// use agcodes_field::{Field, Field8};
///
/// let costs = Field8::new(256)?.costs();
/// assert!(costs.product <= costs.update);
/// # Ok::<(), agcodes_field::FieldError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Costs {
    /// In a large [`add_matrix_product`](Field::add_matrix_product).
    pub product: f64,
    /// In [`add_scaled`](Field::add_scaled).
    pub update: f64,
    /// In [`dot`](Field::dot).
    pub dot: f64,
    /// How many elements an operation takes at once. A shorter slice costs as much.
    pub lanes: usize,
    /// The instructions that algorithms over this field may use.
    pub path: KernelPath,
}

impl Costs {
    /// The costs of a field that works on one element at a time.
    pub fn scalar<F: Field>(field: &F) -> Self {
        let path = KernelPath::active().unwrap_or(KernelPath::Portable);
        Self::without_vectors(field.characteristic(), field.degree(), path)
    }

    pub(crate) fn without_vectors(p: u64, degree: u32, path: KernelPath) -> Self {
        let product = match degree {
            1 => 1.0,
            _ if p.saturating_pow(degree) <= 1 << 20 => 1.5,
            _ if p == 2 => f64::from(degree),
            _ => 3.0 * f64::from(degree * degree),
        };
        Self { product, update: 1.5 * product, dot: 1.5 * product, lanes: 1, path }
    }
}
