//! Elements to bits and back. The words of 0 and 1 are 0 and 1 in every field.

use super::{Element, Kernels, Word};
use crate::field::plain::check_lengths;

/// Wider words pass through a buffer of this many times 64 bytes.
const BUFFER: usize = 16;

impl<W: Word> Kernels<W> {
    #[track_caller]
    pub(crate) fn pack_bits(&self, mut symbols: &[Element<W>], mut bits: &mut [u64]) {
        check_lengths(symbols.len().div_ceil(64), bits.len());
        if W::BITS == 8 {
            let whole = symbols.len() / 64;
            // SAFETY: an element is one byte, and these lie within the slice.
            (self.bits.pack)(
                unsafe { std::slice::from_raw_parts(symbols.as_ptr().cast(), whole) },
                bits,
            );
            (symbols, bits) = (&symbols[64 * whole..], &mut bits[whole..]);
        }
        let mut bytes = [[0; 64]; BUFFER];
        for (symbols, bits) in symbols.chunks(64 * BUFFER).zip(bits.chunks_mut(BUFFER)) {
            bytes[bits.len() - 1] = [0; 64];
            for (byte, symbol) in bytes.as_flattened_mut().iter_mut().zip(symbols) {
                *byte = u8::from(symbol.0 != W::default());
            }
            (self.bits.pack)(&bytes, bits);
        }
    }

    #[track_caller]
    pub(crate) fn unpack_bits(&self, mut bits: &[u64], mut symbols: &mut [Element<W>]) {
        check_lengths(symbols.len().div_ceil(64), bits.len());
        if W::BITS == 8 {
            let whole = symbols.len() / 64;
            // SAFETY: an element is any one byte, and these lie within the slice.
            (self.bits.unpack)(bits, unsafe {
                std::slice::from_raw_parts_mut(symbols.as_mut_ptr().cast(), whole)
            });
            (symbols, bits) = (&mut symbols[64 * whole..], &bits[whole..]);
        }
        let mut bytes = [[0; 64]; BUFFER];
        for (symbols, bits) in symbols.chunks_mut(64 * BUFFER).zip(bits.chunks(BUFFER)) {
            (self.bits.unpack)(bits, &mut bytes);
            for (symbol, &byte) in symbols.iter_mut().zip(bytes.as_flattened()) {
                symbol.0 = W::narrow(byte.into());
            }
        }
    }
}
