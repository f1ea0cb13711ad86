//! What can go wrong in making fields, elements and matrices.

use thiserror::Error;

/// Bad input to a constructor of this crate.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains the fields of its variant")]
pub enum FieldError {
    /// No field has this order.
    #[error("no field has order {order}: it is not a prime power")]
    NotPrimePower { order: u64 },
    /// The order is past a limit of the library, or of the chosen element width.
    #[error("field order {order} is too large: the limit here is {limit}")]
    OrderTooLarge { order: u64, limit: u64 },
    /// The modulus does not define a field of this order.
    #[error("bad modulus for GF({order}): {reason}")]
    Modulus { order: u64, reason: String },
    /// No element has this label.
    #[error("{label} is not an element of GF({order}), whose labels are 0 to {}", order - 1)]
    Label { label: u64, order: u64 },
    /// The first field does not embed in the second.
    #[error("GF({small}) is not a subfield of GF({large})")]
    NotSubfield { small: u64, large: u64 },
    /// The entries do not fill the matrix.
    #[error("a {rows} by {columns} matrix cannot have {entries} entries")]
    Shape { rows: usize, columns: usize, entries: usize },
    /// The operation needs a square matrix.
    #[error("a {rows} by {columns} matrix has no determinant: it is not square")]
    NotSquare { rows: usize, columns: usize },
    /// The rows of a matrix differ in length.
    #[error("row {row} has {found} entries, but row 0 has {expected}")]
    RaggedRows { row: usize, found: usize, expected: usize },
    /// No kernel path has this name.
    #[error("unknown kernel path {name:?} (AGCODES_KERNEL): this machine supports {supported}")]
    UnknownKernel { name: String, supported: String },
    /// The processor lacks the instructions of this kernel path.
    #[error(
        "kernel path {name} (AGCODES_KERNEL) cannot run here: this machine supports {supported}"
    )]
    UnsupportedKernel { name: &'static str, supported: String },
}
