//! Every path that the machine supports, against the definitions.

use agcodes_field::{Field, FiniteField, KernelPath, Word, check_field_laws};

fn on_every_path<W: Word>(field: &FiniteField<W>) -> Vec<FiniteField<W>> {
    let mut fields: Vec<_> = (KernelPath::supported().into_iter())
        .map(|path| field.with_kernel_path(path).unwrap())
        .collect();
    fields.dedup_by_key(|field| field.kernel_path());
    fields
}

fn check<W: Word>(orders: &[u64]) {
    for &order in orders {
        for field in on_every_path(&FiniteField::<W>::new(order).unwrap()) {
            if let Err(law) = check_field_laws(&field, field.order()) {
                panic!("{field} on {}: {law}", field.kernel_path());
            }
        }
    }
}

#[test]
fn one_byte_fields_obey_the_laws() {
    check::<u8>(&[2, 4, 8, 16, 32, 64, 128, 256, 3, 7, 127, 131, 251]);
    check::<u8>(&[9, 25, 49, 121, 169, 27, 81, 125, 243]);
}

#[test]
fn two_byte_fields_obey_the_laws() {
    check::<u16>(&[2, 16, 512, 1024, 4096, 8192, 65536, 3, 257, 32749, 32771, 65521]);
    check::<u16>(&[9, 289, 961, 127 * 127, 343, 2197, 81, 625, 2401, 28561, 27, 729]);
}

#[test]
fn four_byte_fields_obey_the_laws() {
    check::<u32>(&[3, 65537, 16_777_213, 16_777_259, (1 << 31) - 1]);
}
