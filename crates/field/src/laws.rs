//! Checks that an implementation of [`Field`] obeys its laws.

use thiserror::Error;

use crate::field::labelled;
use crate::integer::quotient::Quotient;
use crate::{Field, MAX_ORDER, Random, Rows, RowsMut, integer};

/// A law of [`Field`] that an implementation breaks.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[error("the law `{law}` fails for {case}")]
pub struct BrokenLaw {
    law: &'static str,
    case: String,
}

impl BrokenLaw {
    /// The statement that fails.
    pub fn law(&self) -> &str {
        self.law
    }
}

macro_rules! require {
    ($holds:expr, $law:expr, $($case:tt)*) => {
        if !$holds {
            return Err(BrokenLaw { law: $law, case: format!($($case)*) });
        }
    };
}

/// Tests every method of a field against its definition, on extreme and seeded random input.
///
/// Sums and products are compared with polynomial arithmetic on labels, which implies the field
/// axioms. Bulk operations are compared with loops, on many lengths, offsets and shapes. It takes
/// about ten million multiplications.
///
/// ```
/// agcodes_field::check_field(&agcodes_field::Field8::new(49)?, 1)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The first law that fails, with the input that shows it.
pub fn check_field<F: Field>(field: &F, seed: u64) -> Result<(), BrokenLaw> {
    let random = &mut Random::new(seed);
    let ring = check_description(field)?;
    check_elements(field, &ring, random)?;
    check_group(field, &ring, random)?;
    check_slices(field, random)?;
    check_matrix_products(field, random)?;
    check_convolutions(field, random)
}

fn check_description<F: Field>(field: &F) -> Result<Quotient, BrokenLaw> {
    let (p, m, q, modulus) =
        (field.characteristic(), field.degree(), field.order(), field.modulus());
    let is_power = integer::prime_power(q) == Some((p, m)) && (m == 1 || q <= MAX_ORDER);
    require!(is_power, "order = p^m, below 2^63 unless m = 1", "p = {p}, m = {m}, order {q}");
    let is_monic = modulus.get(m as usize..) == Some(&[1]) && modulus.iter().all(|&c| c < p);
    require!(is_monic, "the modulus is monic of degree m over GF(p)", "{modulus:?}");
    let ring = Quotient::new(p, modulus.to_vec());
    require!(ring.is_field(), "the modulus is irreducible", "{modulus:?}");
    require!(field.clone() == *field, "a clone is equal", "{field:?}");
    for label in [q, q.saturating_add(1), u64::MAX] {
        require!(field.element(label).is_err(), "labels end at the order", "label {label}");
    }
    Ok(ring)
}

fn check_elements<F: Field>(
    field: &F,
    ring: &Quotient,
    random: &mut Random,
) -> Result<(), BrokenLaw> {
    let (p, q) = (field.characteristic(), field.order());
    let extremes = [0, 1, p - 1, p % q, q / 2, q - 1];
    let labels: Vec<_> = extremes.into_iter().chain((0..26).map(|_| random.below(q))).collect();
    for &x in &labels {
        let round_trip = field.element(x).map(|a| field.label(a));
        require!(round_trip == Ok(x), "label(element(n)) = n", "n = {x}");
    }
    let named = [
        ("zero", field.zero(), 0),
        ("one", field.one(), 1),
        ("generator", field.generator(), ring.root()),
    ];
    for (name, a, label) in named {
        require!(a == labelled(field, label), "constants have their labels", "{name}");
    }
    let listed = field.elements().take(300).map(|a| field.label(a));
    require!(listed.eq(0..q.min(300)), "elements come by label", "{field:?}");
    if q <= 256 {
        let bytes: Vec<u8> = (0..=255).collect();
        let (mut elements, mut back) = (vec![field.zero(); 256], vec![0; 256]);
        field.from_byte_labels(&mut elements, &bytes);
        field.to_byte_labels(&mut back, &elements);
        let is_right = |i: usize| {
            let label = (q - 1).min(i as u64);
            elements[i] == labelled(field, label) && u64::from(back[i]) == label
        };
        require!((0..256).all(is_right), "labels in bytes are the labels", "{field:?}");
    }
    for n in [0, 1, -1, 1000, i64::MAX, i64::MIN] {
        let residue = i128::from(n).rem_euclid(p.into()) as u64;
        require!(field.integer(n) == labelled(field, residue), "integer(n) = n mod p", "n = {n}");
    }
    for &x in &labels {
        let a = labelled(field, x);
        // Comparing elements, not labels, also shows that each has one representation.
        let is = |b, label| b == labelled(field, label);
        let conjugates = || (0..field.degree()).map(|i| ring.pow(x, p.pow(i)));
        let unary = [
            ("is_zero(a) = (a = 0)", field.is_zero(a) == (x == 0)),
            ("neg(a) = -a", is(field.neg(a), ring.sub(0, x))),
            ("inv(a) = 1/a", field.inv(a) == (x != 0).then(|| labelled(field, ring.pow(x, q - 2)))),
            ("frobenius(a) = a^p", is(field.frobenius(a), ring.pow(x, p))),
            (
                "trace(a) sums the conjugates",
                is(field.trace(a), conjugates().fold(0, |s, c| ring.add(s, c))),
            ),
            (
                "norm(a) multiplies the conjugates",
                is(field.norm(a), conjugates().fold(1, |s, c| ring.mul(s, c))),
            ),
        ];
        for (law, holds) in unary {
            require!(holds, law, "label {x}");
        }
        for e in [0, 1, 2, q - 1, q, u64::MAX] {
            require!(is(field.pow(a, e), ring.pow(x, e)), "pow(a, e) = a^e", "label {x}, e = {e}");
        }
        for &y in &labels {
            let b = labelled(field, y);
            let binary = [
                ("add(a, b) = a + b", is(field.add(a, b), ring.add(x, y))),
                ("sub(a, b) = a - b", is(field.sub(a, b), ring.sub(x, y))),
                ("mul(a, b) = a b", is(field.mul(a, b), ring.mul(x, y))),
                (
                    "div(a, b) b = a",
                    field.div(a, b).map(|c| field.mul(c, b)) == (y != 0).then_some(a),
                ),
            ];
            for (law, holds) in binary {
                require!(holds, law, "labels {x} and {y}");
            }
        }
    }
    Ok(())
}

fn check_group<F: Field>(field: &F, ring: &Quotient, random: &mut Random) -> Result<(), BrokenLaw> {
    let (size, base) = (field.order() - 1, field.primitive_element());
    let factors = integer::factor(size);
    let is_primitive = |a| ring.is_primitive(field.label(a), &factors);
    let is_right =
        is_primitive(base) && (base == field.generator() || !is_primitive(field.generator()));
    require!(is_right, "primitive_element is primitive, and the generator if that is", "{field:?}");
    let zero = field.zero();
    require!(
        field.log(zero).or(field.multiplicative_order(zero)).is_none(),
        "0 has no log or order",
        "0"
    );
    for k in [0, size / 2, size - 1, random.below(size)] {
        let (a, order) = (field.pow(base, k), size / num_integer::gcd(size, k));
        require!(field.log(a).is_none_or(|log| log == k), "log(g^k) = k", "k = {k}");
        require!(
            field.multiplicative_order(a) == Some(order),
            "g^k has order n/gcd(n, k)",
            "k = {k}"
        );
    }
    Ok(())
}

/// Random elements, or copies of the largest label, which make delayed sums overflow soonest.
fn sample<F: Field>(field: &F, random: &mut Random, len: usize, extreme: bool) -> Vec<F::Element> {
    if extreme {
        vec![labelled(field, field.order() - 1); len]
    } else {
        random.elements(field, len)
    }
}

fn check_slices<F: Field>(field: &F, random: &mut Random) -> Result<(), BrokenLaw> {
    for len in (0..=133).chain([255, 256, 513, 1100, 2200]) {
        let (start, extreme) = (random.below(64) as usize, random.below(6) == 0);
        let [old, a, b] = [(); 3].map(|()| sample(field, random, start + len + 3, extreme));
        let (a, b) = (&a[3..][..len], &b[start..][..len]);
        let c = if len % 16 == 5 { field.zero() } else { sample(field, random, 1, extreme)[0] };
        type Bulk<'a, E> = &'a dyn Fn(&mut [E]);
        type Single<'a, E> = &'a dyn Fn(E, E, E) -> E;
        let laws: [(_, Bulk<'_, _>, Single<'_, _>); 6] = [
            ("add_assign", &|y| field.add_assign(y, a), &|y, a, _| field.add(y, a)),
            ("sub_assign", &|y| field.sub_assign(y, a), &|y, a, _| field.sub(y, a)),
            ("scale", &|y| field.scale(y, c), &|y, _, _| field.mul(y, c)),
            ("add_scaled", &|y| field.add_scaled(y, c, a), &|y, a, _| {
                field.add(y, field.mul(c, a))
            }),
            ("mul_assign", &|y| field.mul_assign(y, a), &|y, a, _| field.mul(y, a)),
            ("add_products", &|y| field.add_products(y, a, b), &|y, a, b| {
                field.add(y, field.mul(a, b))
            }),
        ];
        for (name, bulk, single) in laws {
            let (mut found, mut expected) = (old.clone(), old.clone());
            bulk(&mut found[start..][..len]);
            (0..len).for_each(|i| expected[start + i] = single(old[start + i], a[i], b[i]));
            require!(
                found == expected,
                "a bulk operation agrees with a loop",
                "{name} of length {len}"
            );
        }
        let sparse: Vec<_> =
            a.iter().map(|&a| [a, field.zero()][random.below(2) as usize]).collect();
        let (mut bits, mut back) = (vec![u64::MAX; len.div_ceil(64)], a.to_vec());
        field.pack_bits(&sparse, &mut bits);
        field.unpack_bits(&bits, &mut back);
        let is_packed = |i: usize| {
            let bit = u64::from(sparse.get(i).is_some_and(|&a| !field.is_zero(a)));
            bits[i / 64] >> (i % 64) & 1 == bit
                && back.get(i).is_none_or(|&b| b == labelled(field, bit))
        };
        require!(
            (0..64 * bits.len()).all(is_packed),
            "bits mark the nonzero symbols",
            "length {len}"
        );
        let expected = crate::field::plain::dot(field, a, b);
        require!(field.dot(a, b) == expected, "dot sums the products", "length {len}");
    }
    Ok(())
}

fn check_matrix_products<F: Field>(field: &F, random: &mut Random) -> Result<(), BrokenLaw> {
    for case in 0..150 {
        // Most shapes are small; some are wide, and some deep enough for several reductions.
        let limits = match case % 10 {
            0 => [12, 700, 40],
            1 => [6, 9, 600],
            2 => [15, 70, 140],
            3 => [15, 4, 18],
            _ => [7, 12, 140],
        };
        let [rows, depth, len] = limits.map(|limit| random.below(limit) as usize);
        let extreme = case % 7 == 0;
        let mut operand = |count: usize, len: usize| {
            // Rows follow one another, leave gaps, overlap, or lie anywhere.
            let stride = [Some(len), Some(len + 5), Some(1), None][random.below(4) as usize];
            let start =
                |i| stride.map_or_else(|| random.below(2 * len as u64 + 1) as usize, |s| i * s);
            let starts: Vec<_> = (0..count).map(start).collect();
            let size = starts.iter().max().map_or(0, |start| start + len);
            (sample(field, random, size, extreme), starts, stride)
        };
        let (mut target, left, right) =
            (operand(rows, len), operand(rows, depth), operand(depth, len));
        let mut expected = target.0.clone();
        for (i, j) in (0..rows).flat_map(|i| (0..depth).map(move |j| (i, j))) {
            let (c, source) = (left.0[left.1[i] + j], &right.0[right.1[j]..][..len]);
            let row = &mut expected[target.1[i]..][..len];
            crate::field::plain::update(row, source, |y, x| field.add(y, field.mul(c, x)));
        }
        macro_rules! view {
            ($view:ident, $data:expr, $operand:ident, $len:expr) => {
                match $operand.2 {
                    Some(stride) => $view::strided($data, $operand.1.len(), $len, stride),
                    None => $view::at($data, &$operand.1, $len),
                }
            };
        }
        field.add_matrix_product(
            view!(RowsMut, &mut target.0, target, len),
            view!(Rows, &left.0, left, depth),
            view!(Rows, &right.0, right, len),
        );
        require!(
            target.0 == expected,
            "add_matrix_product agrees with a loop",
            "shape {rows} x {depth} x {len}"
        );
    }
    Ok(())
}

fn check_convolutions<F: Field>(field: &F, random: &mut Random) -> Result<(), BrokenLaw> {
    for case in 0..60 {
        let limit = match case {
            0..2 => 1100,
            2..20 => 200,
            _ => 40,
        };
        let [m, n] = [(); 2].map(|()| random.below(limit) as usize);
        let len = [(m + n).saturating_sub(1), random.below(2 * limit) as usize][case % 2];
        let [mut found, a, b] = [len, m, n].map(|len| sample(field, random, len, case % 7 == 6));
        let mut expected = found.clone();
        for (i, &c) in a.iter().enumerate().take(len) {
            expected[i..]
                .iter_mut()
                .zip(&b)
                .for_each(|(y, &x)| *y = field.add(*y, field.mul(c, x)));
        }
        field.add_convolution(&mut found, &a, &b);
        require!(
            found == expected,
            "add_convolution agrees with a loop",
            "lengths {len}, {m} and {n}"
        );
    }
    Ok(())
}
