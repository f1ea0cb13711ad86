//! The bulk operations of [`FiniteField`](crate::FiniteField).
//!
//! A field picks its kernels once, as a table of function pointers. A vector kernel has three
//! layers: `vector` wraps an instruction set, `family` does one kind of field's arithmetic on a
//! block, and `slices` and `product` run that over memory. `sixteen` and `family::bilinear` have
//! methods of their own for the `large` products of two-byte extension fields.
#![allow(unsafe_code)]
#![allow(clippy::needless_range_loop, reason = "constant ranges unroll into registers")]
// Other processors have fewer families, or no vector type at all.
#![cfg_attr(not(target_arch = "x86_64"), allow(unused))]

mod convolution;
mod costs;
mod family;
mod large;
mod lazy;
mod packing;
mod portable;
mod product;
mod scalar;
mod sixteen;
mod slices;
mod vector;
mod word;

use std::ptr;
use std::sync::Arc;

pub(crate) use scalar::Scalar;
pub use word::{Element, Word};

use crate::field::plain::{check_lengths, check_shapes};
use crate::{Costs, KernelPath, Rows, RowsMut};

/// An operation on slices `y`, `a` and `b` of one length and a constant, which may give a value.
/// Each ignores the arguments that it has no use for.
///
/// # Safety
/// The slices in use must be valid, the context must be the one that the kernel was chosen for,
/// and `a` is `y` itself or does not overlap it; `b` does not overlap `y`.
type SliceFn<W> =
    unsafe fn(&Context<W>, *mut Element<W>, *const Element<W>, *const Element<W>, usize, W) -> W;

/// # Safety
/// The shapes must agree and not be empty, and the kernel must come from this table.
type ProductFn<W> = unsafe fn(&Kernels<W>, &mut Product<'_, W>);

/// The operands of `target += coefficients * source`.
struct Product<'a, W> {
    target: RowsMut<'a, Element<W>>,
    coefficients: Rows<'a, Element<W>>,
    source: Rows<'a, Element<W>>,
}

/// The one-byte words in a vector of AVX2.
const NARROW_ROW: usize = 32;

/// What kernels know of their field.
struct Context<W> {
    scalar: Scalar<W>,
    tables: Tables,
}

/// A family's precomputation. Each family fills the parts that it needs.
#[derive(Default)]
struct Tables {
    /// Equally long entries that describe multiplication by an element.
    multipliers: Vec<u8>,
    /// The maps between words and their values, for a large product.
    evaluations: Vec<u8>,
    /// Tables for byte lookups.
    lookups: [[u8; 16]; 7],
    /// Constants of the modular reductions.
    constants: [u32; 3],
    wide_constants: [u64; 3],
    /// Lookups of 64 bytes, and for each word where its own start.
    #[cfg(target_arch = "x86_64")]
    lines: Vec<family::Line>,
    places: Vec<[u16; 2]>,
    /// The digits of a^m, a^(m+1), …, for reducing a product of polynomials.
    overflow: Vec<u16>,
    /// How many source rows a sum can take before it must be reduced.
    depth: usize,
}

/// The arithmetic of one field on one path.
pub struct Kernels<W> {
    context: Context<W>,
    path: KernelPath,
    costs: Costs,
    bits: &'static crate::bits::Kernels,
    /// Sums, whose `a` is never `y`.
    add: SliceFn<W>,
    sub: SliceFn<W>,
    add_scaled: SliceFn<W>,
    /// `y = c * y + a * b`, where c is 0 or 1.
    add_products: SliceFn<W>,
    dot: SliceFn<W>,
    /// Products with at most `shallow_depth` source rows, as one update for each coefficient.
    shallow: ProductFn<W>,
    shallow_depth: usize,
    /// Other products with one target row.
    single_row: ProductFn<W>,
    /// Products that repay a conversion of their operands, if the field has such a method.
    large: Option<large::Large<W>>,
    /// All other products.
    blocked: ProductFn<W>,
    convolution: convolution::ConvolutionFn<W>,
    /// The same field on AVX2, for products whose rows fill at most half a vector of AVX-512.
    /// Masked stores to such rows stall the loads that follow them.
    narrow: Option<Arc<Self>>,
}

impl<W: Word> Kernels<W> {
    /// The kernels of `path`, or the portable ones if it has none for this field or cannot run.
    fn new(scalar: Scalar<W>, path: KernelPath) -> Arc<Self> {
        let (p, degree) = (scalar.p, scalar.ring.degree() as u32);
        let mut kernels = portable::kernels(scalar, Costs::without_vectors(p, degree, path));
        let installed = match path.checked().unwrap_or(KernelPath::Portable) {
            #[cfg(target_arch = "x86_64")]
            KernelPath::Avx2 => family::install::<W, vector::Avx2>(&mut kernels),
            #[cfg(target_arch = "x86_64")]
            KernelPath::Avx512 => {
                family::install_avx512(&mut kernels)
                    || family::install::<W, vector::Avx512>(&mut kernels)
            }
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            KernelPath::Neon => family::install::<W, vector::Neon>(&mut kernels),
            _ => false,
        };
        if installed {
            kernels.path = path;
            kernels.costs = costs::of_vectors(size_of::<W>(), p, degree, path);
            if path == KernelPath::Avx512 && W::BITS == 8 {
                kernels.narrow = Some(Self::new(kernels.scalar().clone(), KernelPath::Avx2));
            }
            kernels.convolution = convolution::by_matrix_products;
        } else {
            portable::tabulate(&mut kernels.context);
            lazy::install(&mut kernels);
        }
        Arc::new(kernels)
    }

    #[inline(always)]
    pub(crate) fn scalar(&self) -> &Scalar<W> {
        &self.context.scalar
    }

    pub(crate) fn costs(&self) -> Costs {
        self.costs
    }

    pub(crate) fn path(&self) -> KernelPath {
        self.path
    }

    #[inline(always)]
    #[track_caller]
    fn update(&self, kernel: SliceFn<W>, y: &mut [Element<W>], c: W, x: &[Element<W>]) {
        check_lengths(y.len(), x.len());
        // SAFETY: the kernel is one of ours that uses `y` and `a` alone, which are equally long.
        unsafe { kernel(&self.context, y.as_mut_ptr(), x.as_ptr(), ptr::null(), y.len(), c) };
    }

    #[inline]
    #[track_caller]
    pub(crate) fn add_assign(&self, y: &mut [Element<W>], x: &[Element<W>]) {
        self.update(self.add, y, W::default(), x);
    }

    #[inline]
    #[track_caller]
    pub(crate) fn sub_assign(&self, y: &mut [Element<W>], x: &[Element<W>]) {
        self.update(self.sub, y, W::default(), x);
    }

    #[inline]
    #[track_caller]
    pub(crate) fn add_scaled(&self, y: &mut [Element<W>], c: Element<W>, x: &[Element<W>]) {
        self.update(self.add_scaled, y, c.0, x);
    }

    #[inline]
    #[track_caller]
    pub(crate) fn mul_assign(&self, y: &mut [Element<W>], x: &[Element<W>]) {
        check_lengths(y.len(), x.len());
        let (len, y) = (y.len(), y.as_mut_ptr());
        // SAFETY: the slices are equally long, and `a` may be `y`.
        unsafe { (self.add_products)(&self.context, y, y, x.as_ptr(), len, W::narrow(0)) };
    }

    #[inline]
    pub(crate) fn scale(&self, y: &mut [Element<W>], c: Element<W>) {
        // c y = y + (c − 1) y.
        let (len, y, c) = (y.len(), y.as_mut_ptr(), self.scalar().sub(c.0, W::narrow(1)));
        // SAFETY: this kernel does not use `b`, and `a` may be `y`.
        unsafe { (self.add_scaled)(&self.context, y, y, ptr::null(), len, c) };
    }

    #[inline]
    #[track_caller]
    pub(crate) fn add_products(&self, y: &mut [Element<W>], a: &[Element<W>], b: &[Element<W>]) {
        check_lengths(y.len(), a.len());
        check_lengths(y.len(), b.len());
        let (len, y, a, b) = (y.len(), y.as_mut_ptr(), a.as_ptr(), b.as_ptr());
        // SAFETY: the three slices are equally long.
        unsafe { (self.add_products)(&self.context, y, a, b, len, W::narrow(1)) };
    }

    #[inline]
    #[track_caller]
    pub(crate) fn dot(&self, a: &[Element<W>], b: &[Element<W>]) -> Element<W> {
        check_lengths(a.len(), b.len());
        let (len, a, b) = (a.len(), a.as_ptr(), b.as_ptr());
        // SAFETY: this kernel uses `a` and `b` alone, which are equally long.
        Element(unsafe { (self.dot)(&self.context, ptr::null_mut(), a, b, len, W::default()) })
    }

    #[inline(never)]
    #[track_caller]
    pub(crate) fn add_matrix_product(
        &self,
        target: RowsMut<'_, Element<W>>,
        coefficients: Rows<'_, Element<W>>,
        source: Rows<'_, Element<W>>,
    ) {
        check_shapes(&target, &coefficients, &source);
        let own = self.narrow.as_deref().filter(|_| source.row_len() <= NARROW_ROW).unwrap_or(self);
        let kernel = match (target.count(), source.count(), source.row_len()) {
            (0, _, _) | (_, 0, _) | (_, _, 0) => return,
            (_, depth, _) if depth <= own.shallow_depth => own.shallow,
            (1, _, _) => own.single_row,
            (rows, depth, len) => match &own.large {
                Some(large) if large.pays(rows, depth, len) => large.kernel,
                _ => own.blocked,
            },
        };
        // SAFETY: the kernel belongs to `own`, and the shapes agree and are not empty.
        unsafe { kernel(own, &mut Product { target, coefficients, source }) }
    }

    #[inline]
    pub(crate) fn add_convolution(&self, y: &mut [Element<W>], a: &[Element<W>], b: &[Element<W>]) {
        let (a, b) = (&a[..a.len().min(y.len())], &b[..b.len().min(y.len())]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        (self.convolution)(self, y, short, long);
    }
}

/// A product as one call of `add_scaled` for each coefficient.
fn product_by_updates<W: Word>(kernels: &Kernels<W>, product: &mut Product<'_, W>) {
    for i in 0..product.target.count() {
        for (j, &c) in product.coefficients.row(i).iter().enumerate() {
            kernels.add_scaled(product.target.row_mut(i), c, product.source.row(j));
        }
    }
}

/// A [`SliceFn`] that is inlined into an entry for each instruction set.
trait SliceKernel<W> {
    /// # Safety
    /// As for [`SliceFn`].
    unsafe fn run(
        context: &Context<W>,
        y: *mut Element<W>,
        a: *const Element<W>,
        b: *const Element<W>,
        len: usize,
        c: W,
    ) -> W;
}

/// A [`ProductFn`] that is inlined into an entry for each instruction set.
trait ProductKernel<W> {
    /// # Safety
    /// As for [`ProductFn`].
    unsafe fn run(context: &Context<W>, product: &mut Product<'_, W>);
}
