//! Construction, conventions, embeddings, and the law checks themselves.

use agcodes_field::{
    Embedding, Field, Field8, Field16, Field32, Field64, FieldError, Random, check_field,
};

#[test]
fn a_root_need_not_be_primitive() {
    let aes = Field8::with_modulus(256, &[1, 1, 0, 1, 1, 0, 0, 0, 1]).unwrap();
    for (field, product, order) in [(Field8::new(256).unwrap(), 29, 255), (aes.clone(), 27, 51)] {
        assert_eq!(field.label(field.mul(field.element(128).unwrap(), field.generator())), product);
        assert_eq!(field.multiplicative_order(field.generator()), Some(order));
    }
    assert_eq!(aes.label(aes.primitive_element()), 3);
    assert_ne!(aes, Field8::new(256).unwrap());
}

#[test]
fn exponents_are_not_labels() {
    let ccsds = Field8::with_modulus(256, &[1, 1, 1, 0, 0, 0, 0, 1, 1]).unwrap();
    assert_eq!(ccsds.label(ccsds.pow(ccsds.generator(), 11)), 173);
    let nine = Field16::new(9).unwrap();
    let powers = [0, 1, 2, 3, 4, 5, 6, 7].map(|k| nine.label(nine.pow(nine.generator(), k)));
    assert_eq!(powers, [1, 3, 4, 7, 2, 6, 8, 5]);
}

/// The moduli are SageMath's. None of them is in the table.
#[test]
fn conway_polynomials_are_found_by_search() {
    let cases: [(u64, &[u64]); 6] = [
        (65521u64.pow(2), &[17, 65518, 1]),
        (1009u64.pow(3), &[998, 3, 0, 1]),
        (257u64.pow(4), &[3, 187, 16, 0, 1]),
        (4001u64.pow(4), &[3, 2873, 7, 0, 1]),
        (11u64.pow(7), &[9, 4, 0, 0, 0, 0, 0, 1]),
        (3u64.pow(13), &[1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1]),
    ];
    for (order, modulus) in cases {
        assert_eq!(Field64::new(order).unwrap().modulus(), modulus);
    }
}

#[test]
fn bad_orders_and_moduli_are_named() {
    let message = |result: Result<Field64, FieldError>| result.unwrap_err().to_string();
    for order in [0, 1, 6, 4_294_967_291 * 4_294_967_279] {
        assert_eq!(Field64::new(order), Err(FieldError::NotPrimePower { order }));
    }
    for order in [1 << 63, 4_294_967_291u64.pow(2)] {
        assert!(message(Field64::new(order)).contains(&format!("{order} is too large")));
    }
    assert_eq!(Field8::new(257), Err(FieldError::OrderTooLarge { order: 257, limit: 256 }));
    let cases: [(u64, &[u64], &str); 7] = [
        (9, &[], "it is zero"),
        (9, &[1, 1, 0], "its degree is 1, not 2"),
        (9, &[3, 0, 1], "coefficient 3 is not below 3"),
        (9, &[2, 0, 2], "leading coefficient is 2"),
        (9, &[2, 0, 1], "a^2 + 2 is reducible"),
        (16, &[1, 0, 1, 0, 1], "reducible"),
        // Factors of degrees 1, 2 and 3: this divides x^64 − x, but neither x^4 − x nor x^8 − x.
        (64, &[1, 1, 0, 0, 1, 0, 1], "reducible"),
    ];
    for (order, modulus, cause) in cases {
        let text = message(Field64::with_modulus(order, modulus));
        assert!(text.contains(cause), "{text}");
    }
}

#[test]
fn exactly_the_irreducible_moduli_are_taken() {
    for (p, degree, expected) in [(2u64, 6, 9), (2, 8, 30), (3, 4, 18), (5, 3, 40), (7, 1, 7)] {
        let order = p.pow(degree);
        let modulus = |n: u64| (0..=degree).map(|i| n / p.pow(i) % p).collect::<Vec<_>>();
        let taken =
            (order..2 * order).filter(|&n| Field8::with_modulus(order, &modulus(n)).is_ok());
        assert_eq!(taken.count(), expected);
    }
}

#[test]
fn logarithms_need_no_tables() {
    for order in [65537, (1 << 31) - 1, 1 << 36, 3u64.pow(20)] {
        let field = Field64::new(order).unwrap();
        assert_eq!(field.log(field.pow(field.generator(), 54_321)), Some(54_321));
    }
    let huge = Field64::new(1 << 61).unwrap();
    assert_eq!(huge.log(huge.generator()), None);
}

fn check_embedding<S: Field, L: Field>(small: &S, large: &L) -> Embedding<S, L> {
    let (embedding, mut random) = (Embedding::new(small, large).unwrap(), Random::new(3));
    assert_eq!(embedding.apply(small.one()), large.one());
    for _ in 0..20 {
        let (a, b, c) = (random.element(small), random.element(small), random.element(large));
        let (x, y) = (embedding.apply(a), embedding.apply(b));
        assert_eq!(embedding.apply(small.add(a, b)), large.add(x, y));
        assert_eq!(embedding.apply(small.mul(a, b)), large.mul(x, y));
        assert_eq!(embedding.preimage(x), Some(a));
        assert_eq!(embedding.preimage(c).is_some(), embedding.frobenius(c) == c);
        assert_eq!(small.label(small.trace(embedding.trace(c))), large.label(large.trace(c)));
        assert_eq!(small.label(small.norm(embedding.norm(c))), large.label(large.norm(c)));
        assert_eq!(embedding.trace(large.mul(x, c)), small.mul(a, embedding.trace(c)));
    }
    embedding
}

#[test]
fn conway_embeddings_commute() {
    for [q, r, s] in [[2, 4, 16], [4, 16, 4096], [9, 81, 6561], [7, 49, 49], [8, 64, 1 << 30]] {
        let (small, middle) = (Field8::new(q).unwrap(), Field16::new(r).unwrap());
        let large = Field32::new(s).unwrap();
        let first = check_embedding(&small, &middle).apply(small.generator());
        let image = check_embedding(&small, &large).apply(small.generator());
        assert_eq!(check_embedding(&middle, &large).apply(first), image);
        assert_eq!(image, large.pow(large.generator(), (s - 1) / (q - 1)));
    }
}

#[test]
fn any_moduli_embed() {
    let with = |order, modulus: &[u64]| Field64::with_modulus(order, modulus).unwrap();
    let conway = |order| Field64::new(order).unwrap();
    let aes = with(256, &[1, 1, 0, 1, 1, 0, 0, 0, 1]);
    for (small, large) in [
        (with(16, &[1; 5]), aes.clone()),
        (conway(256), aes.clone()),
        (aes, conway(1 << 48)),
        (with(9, &[1, 0, 1]), conway(3u64.pow(12))),
        (with(7, &[0, 1]), conway(49)),
        (with(2_147_483_647u64.pow(2), &[1, 0, 1]), conway(2_147_483_647u64.pow(2))),
    ] {
        check_embedding(&small, &large);
    }
    for (small, large) in [(4, 8), (3, 16), (16, 4)] {
        let error = Embedding::new(&conway(small), &conway(large)).unwrap_err();
        assert_eq!(error, FieldError::NotSubfield { small, large });
    }
}

/// GF(5) from the required methods alone, with an optional fault.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Five(&'static str);

impl Field for Five {
    type Element = u8;

    fn characteristic(&self) -> u64 {
        5
    }

    fn degree(&self) -> u32 {
        1
    }

    fn modulus(&self) -> &[u64] {
        &[3, 1]
    }

    fn element(&self, label: u64) -> Result<u8, FieldError> {
        let is_valid = label < 5 || self.0 == "element";
        is_valid.then_some(label as u8).ok_or(FieldError::Label { label, order: 5 })
    }

    fn label(&self, a: u8) -> u64 {
        a.into()
    }

    fn add(&self, a: u8, b: u8) -> u8 {
        (a + b) % 5
    }

    fn neg(&self, a: u8) -> u8 {
        if self.0 == "neg" { 5 - a } else { (5 - a) % 5 }
    }

    fn mul(&self, a: u8, b: u8) -> u8 {
        a * b % 5
    }

    fn scale(&self, y: &mut [u8], c: u8) {
        let limit = if self.0 == "scale" { 100 } else { usize::MAX };
        y.iter_mut().take(limit).for_each(|y| *y = self.mul(*y, c));
    }
}

#[test]
fn the_law_checks_find_faults() {
    assert_eq!(check_field(&Five("none"), 1), Ok(()));
    for (fault, words) in [("element", "labels end"), ("neg", "neg(a)"), ("scale", "scale")] {
        let message = check_field(&Five(fault), 1).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
