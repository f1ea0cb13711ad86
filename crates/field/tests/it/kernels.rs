//! Every path that the machine supports, against the definitions.

use agcodes_field::{
    Field, FiniteField, KernelPath, Random, Rows, RowsMut, Word, check_field, prime_power,
    with_field,
};

fn on_every_path<W: Word>(field: &FiniteField<W>) -> Vec<FiniteField<W>> {
    let mut fields: Vec<_> = (KernelPath::supported().into_iter())
        .map(|path| field.with_kernel_path(path).unwrap())
        .collect();
    fields.dedup_by_key(|field| field.kernel_path());
    fields
}

fn check_paths<W: Word>(field: &FiniteField<W>) {
    for field in on_every_path(field) {
        if let Err(law) = check_field(&field, field.order()) {
            panic!("{field:?} on {}: {law}", field.kernel_path());
        }
    }
}

fn check<W: Word>(orders: &[u64]) {
    orders.iter().for_each(|&order| check_paths(&FiniteField::<W>::new(order).unwrap()));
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
    check::<u32>(&[3, 65537, 16_777_213, 16_777_259, (1 << 31) - 1, 2_147_483_659, 4_294_967_291]);
}

const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

#[test]
fn eight_byte_fields_obey_the_laws() {
    check::<u64>(&[
        3,
        65537,
        (1 << 52) - 47,
        (1 << 52) + 21,
        (1 << 62) - 57,
        GOLDILOCKS,
        u64::MAX - 58,
    ]);
}

#[test]
fn fields_without_vector_kernels_obey_the_laws() {
    check::<u16>(&[131 * 131, 3125, 59049]);
    check::<u32>(&[2, 49, 81, 1 << 17, 1 << 21]);
    check::<u64>(&[2, 25, 1 << 40, 3_037_000_493u64.pow(2)]);
}

#[test]
fn kernels_serve_any_modulus() {
    let aes = [1, 1, 0, 1, 1, 0, 0, 0, 1];
    for (order, modulus) in [(256, &aes[..]), (16, &[1; 5]), (49, &[1, 0, 1]), (7, &[0, 1])] {
        check_paths(&FiniteField::<u8>::with_modulus(order, modulus).unwrap());
    }
    for (order, modulus) in [(1024, &[1; 11][..]), (961, &[1, 0, 1]), (625, &[2, 0, 0, 0, 1])] {
        check_paths(&FiniteField::<u16>::with_modulus(order, modulus).unwrap());
    }
}

#[test]
fn small_fields_and_their_squares_have_vector_kernels() {
    let best = KernelPath::supported().pop().unwrap();
    let powers = (2..=32).filter(|&q| prime_power(q).is_some()).flat_map(|q| [q, q * q]);
    for order in powers.chain([251, 2401, 4096, 65521, 65536, 65537, (1 << 31) - 1]) {
        let path = with_field!(order, |field| field.with_kernel_path(best).unwrap().kernel_path());
        assert_eq!(path, Ok(best), "GF({order})");
    }
}

/// Sums are reduced late, so they must hold the largest terms that any pair of elements gives.
#[test]
fn delayed_reductions_hold_the_worst_case() {
    fn check_constant_products<W: Word>(field: &FiniteField<W>) {
        const DEPTH: usize = 1100;
        let (q, mut random) = (field.order(), Random::new(1));
        let mut draw =
            |i: u64| [q - 1, q / 2, q / 2 + 1].get(i as usize).copied().unwrap_or(random.below(q));
        let column: Vec<_> = (0..64).map(|i| field.element(draw(i) % q).unwrap()).collect();
        let left: Vec<_> = column.iter().flat_map(|&c| [c; DEPTH]).collect();
        for count in [1, column.len()] {
            let mut found = vec![column[0]; count * column.len()];
            field.add_matrix_product(
                RowsMut::new(&mut found, count, column.len()),
                Rows::new(&left, count, DEPTH),
                Rows::strided(&column, DEPTH, column.len(), 0),
            );
            for (k, &sum) in found.iter().enumerate() {
                let term = field.mul(column[k / column.len()], column[k % column.len()]);
                let expected = field.add(column[0], field.mul(field.integer(DEPTH as i64), term));
                assert_eq!(sum, expected, "{field} on {}", field.kernel_path());
            }
        }
    }
    let extensions = [9, 25, 49, 121, 169, 27, 81, 625, 729, 961, 2401, 127 * 127, 28561];
    let primes = [251, 32771, 65521, 16_777_213, (1 << 31) - 1, 4_294_967_291, (1 << 52) - 47];
    for order in extensions.into_iter().chain(primes).chain([GOLDILOCKS, u64::MAX - 58]) {
        with_field!(order, |field| on_every_path(&field).iter().for_each(check_constant_products))
            .unwrap();
    }
}

/// The laws' matrices are too small for the methods that go by way of a smaller field.
#[test]
fn large_products_are_sums_of_row_updates() {
    let mut random = Random::new(2);
    let conway =
        [1024, 4096, 16384, 65536, 625, 2401].map(|order| FiniteField::<u16>::new(order).unwrap());
    let others = [(1024, &[1; 11][..]), (625, &[2, 0, 0, 0, 1])]
        .map(|(order, modulus)| FiniteField::<u16>::with_modulus(order, modulus).unwrap());
    for field in conway.iter().chain(&others).flat_map(on_every_path) {
        let ragged = [(); 3].map(|()| 36 + random.below(100) as usize);
        for [rows, depth, len] in [
            ragged,
            [36, 36, 36],
            [37, 515, 19],
            [19, 41, 801],
            [81, 15, 1000],
            [48, 256, 192],
            [263, 30, 33],
        ] {
            let [left, right, mut found] = [rows * depth, depth * (len + 3), rows * (len + 1)]
                .map(|count| random.elements(&field, count));
            let mut expected = found.clone();
            for (target, coefficients) in expected.chunks_mut(len + 1).zip(left.chunks(depth)) {
                for (&c, source) in coefficients.iter().zip(right.chunks(len + 3)) {
                    field.add_scaled(&mut target[..len], c, &source[..len]);
                }
            }
            field.add_matrix_product(
                RowsMut::strided(&mut found, rows, len, len + 1),
                Rows::new(&left, rows, depth),
                Rows::strided(&right, depth, len, len + 3),
            );
            assert!(found == expected, "{field} on {}: {rows}x{depth}x{len}", field.kernel_path());
        }
    }
}

#[test]
fn path_names_are_checked() {
    let supported = KernelPath::supported();
    for path in [KernelPath::Portable, KernelPath::Avx2, KernelPath::Avx512, KernelPath::Neon] {
        let expected = Some(path).filter(|path| supported.contains(path));
        assert_eq!(path.name().to_uppercase().parse().ok(), expected);
        assert_eq!(
            FiniteField::<u8>::new(4).unwrap().with_kernel_path(path).is_ok(),
            expected.is_some()
        );
    }
    assert_eq!("auto".parse().ok(), supported.last().copied());
    let message = "sse9".parse::<KernelPath>().unwrap_err().to_string();
    assert!(message.contains("\"sse9\"") && message.contains("portable"), "{message}");
}

#[test]
#[should_panic(expected = "lengths 3 and 2")]
fn unequal_lengths_panic() {
    let field = FiniteField::<u8>::new(4).unwrap();
    field.add_assign(&mut [field.one(); 3], &[field.one(); 2]);
}

#[test]
#[should_panic(expected = "past the buffer")]
fn rows_cannot_leave_their_buffer() {
    Rows::strided(&[0; 8], 3, 2, 1 << (usize::BITS - 1));
}
