//! One value for any of the four widths of element, and how to reach into it.

use agcodes_field::{Field, FieldError, Matrix};

/// A value over `Field8`, `Field16`, `Field32` or `Field64`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum ByWidth<A, B, C, D> {
    W8(A),
    W16(B),
    W32(C),
    W64(D),
}

/// The type that holds a `$generic<F>` for a field of any width.
macro_rules! by_width {
    ($generic:ident) => {
        $crate::erased::width::ByWidth<
            $generic<agcodes_field::Field8>,
            $generic<agcodes_field::Field16>,
            $generic<agcodes_field::Field32>,
            $generic<agcodes_field::Field64>,
        >
    };
}

/// Evaluates `$body` on the value inside. The result has one type for all widths.
macro_rules! with_width {
    ($erased:expr, $inner:pat => $body:expr) => {
        match $erased {
            $crate::erased::width::ByWidth::W8($inner) => $body,
            $crate::erased::width::ByWidth::W16($inner) => $body,
            $crate::erased::width::ByWidth::W32($inner) => $body,
            $crate::erased::width::ByWidth::W64($inner) => $body,
        }
    };
}

/// Evaluates `$body` on the value inside, and erases the result.
macro_rules! map_width {
    ($erased:expr, $inner:pat => $body:expr) => {{
        use $crate::erased::width::ByWidth::{W8, W16, W32, W64};
        match $erased {
            W8($inner) => W8($body),
            W16($inner) => W16($body),
            W32($inner) => W32($body),
            W64($inner) => W64($body),
        }
    }};
}

/// Erases each item of a list.
macro_rules! erase_each {
    ($erased:expr, $wrapper:ident) => {{
        use $crate::erased::width::ByWidth::{W8, W16, W32, W64};
        match $erased {
            W8(list) => list.into_iter().map(|item| $wrapper(W8(item))).collect(),
            W16(list) => list.into_iter().map(|item| $wrapper(W16(item))).collect(),
            W32(list) => list.into_iter().map(|item| $wrapper(W32(item))).collect(),
            W64(list) => list.into_iter().map(|item| $wrapper(W64(item))).collect(),
        }
    }};
}

/// Pairs two values of one width, or fails because they lie over different fields.
macro_rules! zip_width {
    ($left:expr, $right:expr) => {{
        use $crate::erased::width::ByWidth::{W8, W16, W32, W64};
        match ($left, $right) {
            (W8(left), W8(right)) => Ok(W8((left, right))),
            (W16(left), W16(right)) => Ok(W16((left, right))),
            (W32(left), W32(right)) => Ok(W32((left, right))),
            (W64(left), W64(right)) => Ok(W64((left, right))),
            _ => Err($crate::erased::AnyError::DifferentFields),
        }
    }};
}

/// Evaluates `$body` with `$word` as the narrowest element type for a field of this order, and
/// erases the result.
macro_rules! at_width {
    ($order:expr, $word:ident => $body:expr) => {{
        use $crate::erased::width::ByWidth::{W8, W16, W32, W64};
        match $order {
            ..=0x100 => W8({
                type $word = u8;
                $body
            }),
            ..=0x1_0000 => W16({
                type $word = u16;
                $body
            }),
            ..=0xffff_ffff => W32({
                type $word = u32;
                $body
            }),
            _ => W64({
                type $word = u64;
                $body
            }),
        }
    }};
}

pub(super) fn labels<F: Field>(field: &F, elements: &[F::Element]) -> Vec<u64> {
    elements.iter().map(|&element| field.label(element)).collect()
}

pub(super) fn elements<F: Field>(field: &F, labels: &[u64]) -> Result<Vec<F::Element>, FieldError> {
    let mut elements = vec![field.zero(); labels.len()];
    for (element, &label) in elements.iter_mut().zip(labels) {
        *element = field.element(label)?;
    }
    Ok(elements)
}

pub(super) fn rows<F: Field>(matrix: &Matrix<F>) -> Vec<Vec<u64>> {
    (0..matrix.row_count()).map(|row| labels(matrix.field(), matrix.row(row))).collect()
}
