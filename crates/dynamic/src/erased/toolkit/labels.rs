//! Arrays of labels in the narrowest type that holds a field's.

use std::ops::Range;

use agcodes_field::Field;

use super::require;
use crate::erased::AnyError;

/// Labels, as an array library stores them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Labels {
    /// For up to 2^8 elements.
    U8(Vec<u8>),
    /// For up to 2^16 elements.
    U16(Vec<u16>),
    /// For up to 2^32 elements.
    U32(Vec<u32>),
    /// For any field.
    U64(Vec<u64>),
}

/// A part of [`Labels`] that one thread works on.
pub(super) enum LabelsMut<'a> {
    U8(&'a mut [u8]),
    U16(&'a mut [u16]),
    U32(&'a mut [u32]),
    U64(&'a mut [u64]),
}

macro_rules! each_type {
    ($kind:ident, $labels:expr, $inner:pat => $body:expr) => {
        match $labels {
            $kind::U8($inner) => $body,
            $kind::U16($inner) => $body,
            $kind::U32($inner) => $body,
            $kind::U64($inner) => $body,
        }
    };
}

impl Labels {
    /// `count` zeros of a field of this order.
    pub fn zeros(order: u64, count: usize) -> Self {
        match order {
            ..=0x100 => Self::U8(vec![0; count]),
            0x101..=0x1_0000 => Self::U16(vec![0; count]),
            0x1_0001..=0x1_0000_0000 => Self::U32(vec![0; count]),
            _ => Self::U64(vec![0; count]),
        }
    }

    /// The labels with these values, or the index of the first that is none in a field of this order.
    ///
    /// # Errors
    /// A value is negative, or not below the order.
    pub fn narrowed<T: Copy + Ord + Into<i128>>(order: u64, values: &[T]) -> Result<Self, usize> {
        let is_label = |value: T| (0..i128::from(order)).contains(&value.into());
        if let Some(&first) = values.first() {
            // The extremes are found on vector instructions, and a search would not be.
            let (least, greatest) = values
                .iter()
                .fold((first, first), |(low, high), &value| (low.min(value), high.max(value)));
            if !is_label(least) || !is_label(greatest) {
                return Err(values.iter().take_while(|&&value| is_label(value)).count());
            }
        }
        let values = values.iter().map(|&value| Into::<i128>::into(value));
        Ok(match Self::zeros(order, 0) {
            Self::U8(_) => Self::U8(values.map(|value| value as u8).collect()),
            Self::U16(_) => Self::U16(values.map(|value| value as u16).collect()),
            Self::U32(_) => Self::U32(values.map(|value| value as u32).collect()),
            Self::U64(_) => Self::U64(values.map(|value| value as u64).collect()),
        })
    }

    /// The number of labels.
    pub fn len(&self) -> usize {
        each_type!(Self, self, labels => labels.len())
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(super) fn of<F: Field>(field: &F, elements: &[F::Element]) -> Self {
        let mut labels = Self::zeros(field.order(), elements.len());
        labels.as_mut().write(field, 0, elements);
        labels
    }

    pub(super) fn elements<F: Field>(&self, field: &F) -> Result<Vec<F::Element>, AnyError> {
        self.elements_at(field, 0..self.len())
    }

    pub(super) fn elements_at<F: Field>(
        &self,
        field: &F,
        range: Range<usize>,
    ) -> Result<Vec<F::Element>, AnyError> {
        match self {
            Self::U8(labels) => read_bytes(field, &labels[range]),
            _ => each_type!(Self, self, labels => read(field, &labels[range])),
        }
    }

    pub(super) fn as_mut(&mut self) -> LabelsMut<'_> {
        match self {
            Self::U8(labels) => LabelsMut::U8(labels),
            Self::U16(labels) => LabelsMut::U16(labels),
            Self::U32(labels) => LabelsMut::U32(labels),
            Self::U64(labels) => LabelsMut::U64(labels),
        }
    }

    pub(super) fn chunks_mut(&mut self, len: usize) -> Vec<LabelsMut<'_>> {
        match self {
            Self::U8(labels) => labels.chunks_mut(len).map(LabelsMut::U8).collect(),
            Self::U16(labels) => labels.chunks_mut(len).map(LabelsMut::U16).collect(),
            Self::U32(labels) => labels.chunks_mut(len).map(LabelsMut::U32).collect(),
            Self::U64(labels) => labels.chunks_mut(len).map(LabelsMut::U64).collect(),
        }
    }

    /// Refuses labels of another type than those of a field of this order, which could not hold
    /// the results that are written over them.
    pub(super) fn check_type(&self, order: u64) -> Result<(), AnyError> {
        let is_own = std::mem::discriminant(self) == std::mem::discriminant(&Self::zeros(order, 0));
        require(is_own, || format!("the labels do not have the type of those of GF({order})"))
    }
}

impl LabelsMut<'_> {
    pub(super) fn len(&self) -> usize {
        each_type!(Self, self, labels => labels.len())
    }

    pub(super) fn elements_at<F: Field>(
        &self,
        field: &F,
        range: Range<usize>,
    ) -> Result<Vec<F::Element>, AnyError> {
        match self {
            Self::U8(labels) => read_bytes(field, &labels[range]),
            _ => each_type!(Self, self, labels => read(field, &labels[range])),
        }
    }

    pub(super) fn write<F: Field>(&mut self, field: &F, start: usize, elements: &[F::Element]) {
        if let Self::U8(labels) = self {
            return field.to_byte_labels(&mut labels[start..][..elements.len()], elements);
        }
        each_type!(Self, self, labels => {
            for (label, &element) in labels[start..].iter_mut().zip(elements) {
                *label = field.label(element) as _;
            }
        });
    }
}

fn read<F: Field, T: Copy + Ord + Default + Into<u64>>(
    field: &F,
    labels: &[T],
) -> Result<Vec<F::Element>, AnyError> {
    // One check of the greatest label leaves a loop without branches.
    let greatest = field.element(labels.iter().copied().fold(T::default(), T::max).into())?;
    Ok(labels.iter().map(|&label| field.element(label.into()).unwrap_or(greatest)).collect())
}

fn read_bytes<F: Field>(field: &F, labels: &[u8]) -> Result<Vec<F::Element>, AnyError> {
    let greatest = field.element(labels.iter().copied().fold(0, u8::max).into())?;
    let mut elements = vec![greatest; labels.len()];
    field.from_byte_labels(&mut elements, labels);
    Ok(elements)
}
