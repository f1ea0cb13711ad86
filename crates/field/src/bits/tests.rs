use super::*;
use crate::{Field, Field8, KernelPath, Matrix, Random};

fn bit(words: &[u64], i: usize) -> bool {
    words[i / 64] >> (i % 64) & 1 == 1
}

fn random_bits(random: &mut Random, len: usize) -> Vec<u64> {
    let word = |i: usize| random.below(u64::MAX) >> (64 * (i + 1)).saturating_sub(len);
    (0..len.div_ceil(64)).map(word).collect()
}

/// Adds `x^shift b`, as far as `y` goes.
fn add_shifted(y: &mut [u64], b: &[u64], shift: usize) {
    for (j, &word) in b.iter().enumerate() {
        let wide = u128::from(word) << (shift % 64);
        add(y.get_mut(shift / 64 + j..).unwrap_or_default(), &[wide as u64, (wide >> 64) as u64]);
    }
}

#[test]
fn products_agree_with_shifts_and_sums() {
    let mut random = Random::new(1);
    for path in KernelPath::supported() {
        for limit in [3, 12, 70, 260].repeat(8) {
            let [m, n, cut] = [limit, limit, 2 * limit].map(|limit| random.below(limit) as usize);
            let len = if cut % 2 == 0 { m + n } else { cut };
            let [mut found, a, b] = [len, m, n].map(|words| random_bits(&mut random, 64 * words));
            let mut expected = found.clone();
            (0..64 * m).filter(|&i| bit(&a, i)).for_each(|i| add_shifted(&mut expected, &b, i));
            Kernels::on(path).add_product(&mut found, &a, &b);
            assert_eq!(found, expected, "{path}: {len}, {m} and {n} words");
        }
    }
}

#[test]
fn remainders_agree_with_long_division() {
    let mut random = Random::new(2);
    assert!(BitModulus::new(&[0, 0], 10).is_none());
    for path in KernelPath::supported() {
        for degree in [0, 1, 13, 63, 64, 65, 104, 128, 560] {
            let mut divisor = random_bits(&mut random, degree);
            divisor.resize(degree / 64 + 2, 0);
            divisor[degree / 64] |= 1 << (degree % 64);
            let modulus = BitModulus::with_kernels(Kernels::on(path), &divisor, 1000).unwrap();
            for len in [0, 1, degree, 512, 999, 1024, 3000] {
                let dividend = random_bits(&mut random, len);
                let (mut expected, mut found) = (dividend.clone(), vec![u64::MAX; modulus.words()]);
                for i in (degree..len).rev() {
                    if bit(&expected, i) {
                        add_shifted(&mut expected, &divisor, i - degree);
                    }
                }
                expected.resize(modulus.words(), 0);
                modulus.remainder(&dividend, &mut found);
                assert_eq!(found, expected, "{path}: {len} bits modulo degree {degree}");
            }
        }
    }
}

/// An echelon form does not change with the field, and GF(4) takes the general method.
#[test]
fn echelon_forms_are_those_over_an_extension() {
    let (mut random, large) = (Random::new(3), Field8::new(4).unwrap());
    for path in KernelPath::supported() {
        let field = Field8::new(2).unwrap().with_kernel_path(path).unwrap();
        for (rows, rank, columns) in
            [(130, 130, 130), (200, 150, 1100), (700, 600, 513), (300, 3, 200)]
        {
            let mut draw =
                |m, n| Matrix::new(&field, m, n, random.elements(&field, m * n)).unwrap();
            let dense = &draw(rows, rank) * &draw(rank, columns);
            let gaps = |i, j| if (140..270).contains(&j) { field.zero() } else { dense[(i, j)] };
            let mut matrix = Matrix::from_fn(&field, rows, columns, gaps);
            let mut expected = Matrix::from_labels(&large, &matrix.labels()).unwrap();
            assert_eq!(matrix.rank(), expected.rank());
            assert_eq!(matrix.echelonize(), expected.echelonize());
            assert_eq!(matrix.labels(), expected.labels());
        }
    }
}
