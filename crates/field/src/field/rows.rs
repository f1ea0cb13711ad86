//! Views of equally long rows in one buffer: the operands of a matrix product.

/// Where the rows of a view lie. Every row is inside the buffer, which the kernels rely on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout<'a> {
    pub(crate) count: usize,
    pub(crate) len: usize,
    stride: usize,
    /// Empty when the rows are evenly spaced.
    starts: &'a [usize],
}

impl<'a> Layout<'a> {
    #[inline]
    #[track_caller]
    fn strided(size: usize, count: usize, len: usize, stride: usize) -> Self {
        let stride = if len == 0 { 0 } else { stride };
        let end = count.saturating_sub(1).saturating_mul(stride).saturating_add(len);
        assert!(count == 0 || end <= size, "the last row ends past the buffer");
        Self { count, len, stride, starts: &[] }
    }

    #[inline]
    #[track_caller]
    fn at(size: usize, starts: &'a [usize], len: usize) -> Self {
        let inside = |start: &usize| start.saturating_add(len) <= size;
        assert!(starts.iter().all(inside), "a row ends past the buffer");
        Self { count: starts.len(), len, stride: 0, starts }
    }

    /// The offset of row `i`, for `i` below the count.
    #[inline(always)]
    pub(crate) fn start(&self, i: usize) -> usize {
        self.starts.get(i).copied().unwrap_or(i * self.stride)
    }

    #[inline]
    #[track_caller]
    fn range(&self, i: usize) -> std::ops::Range<usize> {
        assert!(i < self.count, "row index out of range");
        self.start(i)..self.start(i) + self.len
    }
}

/// Equally long rows in one buffer. They may overlap: stride 1 gives a Hankel matrix.
///
/// Each constructor panics if a row would end past the buffer.
///
/// ```
/// let hankel = agcodes_field::Rows::strided(&[1, 2, 3, 4], 2, 3, 1);
/// assert_eq!(hankel.row(1), [2, 3, 4]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a, E> {
    pub(crate) data: &'a [E],
    pub(crate) layout: Layout<'a>,
}

/// Equally long rows in one mutable buffer. Where they overlap, a product adds to an entry once
/// for each row that holds it.
///
/// Each constructor panics if a row would end past the buffer.
#[derive(Debug)]
pub struct RowsMut<'a, E> {
    pub(crate) data: &'a mut [E],
    pub(crate) layout: Layout<'a>,
}

macro_rules! views {
    ($view:ident, $buffer:ty) => {
        impl<'a, E> $view<'a, E> {
            /// `count` rows of `len` entries, one after another from the start of `data`.
            #[inline]
            #[track_caller]
            pub fn new(data: $buffer, count: usize, len: usize) -> Self {
                Self::strided(data, count, len, len)
            }

            /// `count` rows of `len` entries, row `i` starting at `i * stride`.
            #[inline]
            #[track_caller]
            pub fn strided(data: $buffer, count: usize, len: usize, stride: usize) -> Self {
                Self { layout: Layout::strided(data.len(), count, len, stride), data }
            }

            /// Rows of `len` entries, row `i` starting at `starts[i]`.
            #[inline]
            #[track_caller]
            pub fn at(data: $buffer, starts: &'a [usize], len: usize) -> Self {
                Self { layout: Layout::at(data.len(), starts, len), data }
            }

            /// The number of rows.
            #[inline]
            pub fn count(&self) -> usize {
                self.layout.count
            }

            /// The number of entries in each row.
            #[inline]
            pub fn row_len(&self) -> usize {
                self.layout.len
            }
        }
    };
}
views!(Rows, &'a [E]);
views!(RowsMut, &'a mut [E]);

impl<'a, E> Rows<'a, E> {
    /// Row `i`. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn row(&self, i: usize) -> &'a [E] {
        &self.data[self.layout.range(i)]
    }

    /// The same rows, cut down to these columns. Panics if they have no such columns.
    #[inline]
    #[track_caller]
    pub fn columns(&self, columns: std::ops::Range<usize>) -> Self {
        assert!(columns.start <= columns.end && columns.end <= self.layout.len, "no such columns");
        let data = self.data.get(columns.start..).unwrap_or_default();
        Self { data, layout: Layout { len: columns.len(), ..self.layout } }
    }
}

impl<E> RowsMut<'_, E> {
    /// Row `i`. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn row(&self, i: usize) -> &[E] {
        &self.data[self.layout.range(i)]
    }

    /// Row `i`, to change. Panics if there is none.
    #[inline]
    #[track_caller]
    pub fn row_mut(&mut self, i: usize) -> &mut [E] {
        &mut self.data[self.layout.range(i)]
    }

    /// The same view for a shorter time, so that it can be the target of several products.
    #[inline]
    pub fn reborrow(&mut self) -> RowsMut<'_, E> {
        RowsMut { data: self.data, layout: self.layout }
    }
}
