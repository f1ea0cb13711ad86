use agcodes_field::FieldError;

/// The largest precision times number of entries for which an approximant basis is computed.
pub const MAX_APPROXIMANT_SIZE: u64 = 1 << 32;

/// Why an operation on polynomials or polynomial matrices was refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PolyError {
    /// A coefficient is not an element of the field.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// The divisor is the zero polynomial.
    #[error("division by the zero polynomial")]
    DivisionByZero,
    /// The rows of a matrix differ in length.
    #[error("row {row} has {found} entries, but row 0 has {expected}")]
    RaggedRows {
        /// The first row of another length.
        row: usize,
        /// The length of that row.
        found: usize,
        /// The length of row 0.
        expected: usize,
    },
    /// An entry belongs to another field than its matrix.
    #[error("the entry in row {row}, column {column} lies over another field than the matrix")]
    MixedFields {
        /// The row of the entry.
        row: usize,
        /// The column of the entry.
        column: usize,
    },
    /// The operation needs a square matrix.
    #[error("the matrix must be square, but it is {rows}x{columns}")]
    NotSquare {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        columns: usize,
    },
    /// A term order does not have one weight for each column.
    #[error("the term order has {found} weights, but the vectors have {expected} entries")]
    OrderLength {
        /// The number of weights.
        found: usize,
        /// The number of columns.
        expected: usize,
    },
    /// A matrix has the wrong number of rows or columns.
    #[error("{what} is {}x{}, but must be {}x{}", found.0, found.1, expected.0, expected.1)]
    Shape {
        /// The matrix.
        what: &'static str,
        /// The right numbers of rows and columns.
        expected: (usize, usize),
        /// The numbers given.
        found: (usize, usize),
    },
    /// A point occurs twice where points must be distinct.
    #[error("the point {label} occurs twice")]
    RepeatedPoint {
        /// The label of the point.
        label: u64,
    },
    /// Two rows lead in the same column.
    #[error("not in weak Popov form: rows {first} and {second} both lead in column {column}")]
    NotWeakPopov {
        /// The first of the rows.
        first: usize,
        /// The second of the rows.
        second: usize,
        /// Their leading column.
        column: usize,
    },
    /// A reducer was given a matrix outside the family that it handles.
    #[error("the {reducer} reducer does not apply: {reason}")]
    NotApplicable {
        /// The name of the reducer.
        reducer: String,
        /// What is wrong with the matrix.
        reason: String,
    },
    /// An approximant problem is past [`MAX_APPROXIMANT_SIZE`].
    #[error(
        "precision {precision} is too large for a {rows}x{columns} matrix: precision times entries may be at most {MAX_APPROXIMANT_SIZE}"
    )]
    PrecisionTooLarge {
        /// The precision asked for.
        precision: usize,
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        columns: usize,
    },
    /// A checker found a claimed answer to be wrong.
    #[error("check failed: {reason}")]
    CheckFailed {
        /// The property that does not hold.
        reason: String,
    },
}
