//! One word in each vector lane: the steps of syndrome decoding that depend on the data.
//!
//! Syndromes, the Chien search and the inverse transform multiply a batch by a constant matrix,
//! which the field does. What lies between them is written here once, on bytes, over an
//! [`Arithmetic`](arithmetic::Arithmetic) of vectors, with no branch that differs between lanes.
//! Rows of bytes hold labels, one for each word.

/// Marks each function `#[inline(always)]`.
macro_rules! inlined {
    ($($function:item)*) => {$(#[inline(always)] $function)*};
}

mod arithmetic;
mod curve;
mod kernel;
mod line;
mod locators;
mod tables;

use agcodes_field::{Field, KernelPath, Matrix, Rows, RowsMut};

pub(crate) use curve::Levels;
pub(crate) use tables::LaneField;

use crate::{DecoderError, with_scratch};

/// The lanes of the widest vector. Rows are padded to a multiple of it.
pub(crate) const LANES: usize = 64;

/// A batch is decoded this many words at a time: enough to fill the field's products, and few
/// enough to stay in the cache.
const CHUNK: usize = 4 * LANES;

/// Fewer words than this are faster one by one.
pub(crate) const LEAST_BATCH: usize = 8;

/// Whether words over `field` can be decoded in lanes on this machine.
pub(crate) fn has_lanes<F: Field>(field: &F) -> bool {
    field.order() <= 256 && field.costs().path != KernelPath::Portable
}

/// Some words of a batch, and working memory for them. All rows have `width` entries.
pub(crate) struct Chunk<E> {
    pub(crate) width: usize,
    pub(crate) words: Vec<E>,
    /// What the decoder finds: the errors, which matter only where a codeword is `found`.
    pub(crate) errors: Vec<E>,
    pub(crate) found: Vec<bool>,
    pub(crate) elements: [Vec<E>; 2],
    pub(crate) labels: [Vec<u8>; 3],
}

impl<E> Default for Chunk<E> {
    fn default() -> Self {
        Self {
            width: 0,
            words: Vec::new(),
            errors: Vec::new(),
            found: Vec::new(),
            elements: Default::default(),
            labels: Default::default(),
        }
    }
}

/// Decodes the columns of `words` in place, by a function that finds the errors of a chunk.
pub(crate) fn decode_chunks<F: Field>(
    field: &F,
    length: usize,
    words: &mut Matrix<F>,
    find_errors: &dyn Fn(&mut Chunk<F::Element>),
) -> Result<Vec<bool>, DecoderError> {
    if words.row_count() != length {
        return Err(DecoderError::WordLength { expected: length, found: words.row_count() });
    }
    let (total, zero) = (words.column_count(), field.zero());
    let mut found = Vec::with_capacity(total);
    with_scratch(|chunk: &mut Chunk<F::Element>| {
        for start in (0..total).step_by(CHUNK) {
            let count = CHUNK.min(total - start);
            let width = count.next_multiple_of(LANES);
            chunk.width = width;
            chunk.words.clear();
            for i in 0..length {
                chunk.words.extend_from_slice(&words.row(i)[start..][..count]);
                chunk.words.resize((i + 1) * width, zero);
            }
            chunk.found.clear();
            find_errors(chunk);
            let has_failure = chunk.found.contains(&false);
            for (i, errors) in chunk.errors.chunks_exact_mut(width).enumerate() {
                if has_failure {
                    for (error, &found) in errors.iter_mut().zip(&chunk.found) {
                        *error = if found { *error } else { zero };
                    }
                }
                field.sub_assign(&mut words.row_mut(i)[start..][..count], &errors[..count]);
            }
            found.extend_from_slice(&chunk.found[..count]);
        }
    });
    Ok(found)
}

/// Makes `target` the product of `matrix` and `source`.
pub(crate) fn multiply<F: Field>(
    field: &F,
    target: &mut Vec<F::Element>,
    matrix: Rows<'_, F::Element>,
    source: Rows<'_, F::Element>,
) {
    let (count, width) = (matrix.count(), source.row_len());
    target.clear();
    target.resize(count * width, field.zero());
    field.add_matrix_product(RowsMut::new(target, count, width), matrix, source);
}

pub(crate) fn to_labels<F: Field>(field: &F, labels: &mut Vec<u8>, elements: &[F::Element]) {
    labels.resize(elements.len(), 0);
    field.to_byte_labels(labels, elements);
}

pub(crate) fn to_elements<F: Field>(field: &F, elements: &mut Vec<F::Element>, labels: &[u8]) {
    elements.resize(labels.len(), field.zero());
    field.from_byte_labels(elements, labels);
}
