//! The laws of [`Code`] and [`Subcode`], for implementers to run.

use agcodes_field::{Field, Random};

use crate::{Code, Subcode};

/// Checks the laws of [`Code`] on random messages and words drawn from `seed`. It builds both
/// dense matrices, so give it a small code.
///
/// # Panics
/// At the first law that fails, with its name.
pub fn check_code<F: Field>(code: &dyn Code<F>, seed: u64) {
    let (field, n, k) = (code.field(), code.length(), code.dimension());
    let generator = code.generator_matrix().expect("a generator matrix");
    let checks = code.parity_check_matrix().expect("a parity-check matrix");
    for (matrix, rows) in [(&generator, k), (&checks, n - k)] {
        let shape = (matrix.row_count(), matrix.rank(), matrix.column_count());
        assert_eq!(shape, (rows, rows, n), "the matrices have full rank, in {code:?}");
    }
    assert!((&generator * &checks.transpose()).is_zero(), "codewords pass the checks of {code:?}");

    let positions = code.information_set().expect("an information set");
    let mut random = Random::new(seed);
    for _ in 0..4 {
        let message = random.elements(field, k);
        let codeword = code.encode(&message).expect("a message of k symbols");
        assert_eq!(codeword, generator.left_apply(&message), "encode is the generator matrix");
        assert_eq!(code.message(&codeword).as_ref(), Ok(&message), "message undoes encode");
        let weight = codeword.iter().filter(|&&symbol| !field.is_zero(symbol)).count() as i64;
        assert!(weight == 0 || weight >= code.designed_distance(), "the designed distance holds");

        let systematic = code.encode_systematic(&message).expect("a message of k symbols");
        assert!(code.contains(&systematic), "a systematic word is a codeword");
        let information: Vec<_> = positions.iter().map(|&position| systematic[position]).collect();
        assert_eq!(information, message, "the message stands at the information set");

        let word = random.elements(field, n);
        let syndrome = checks.right_apply(&word);
        let is_codeword = syndrome.iter().all(|&check| field.is_zero(check));
        assert_eq!(code.syndrome(&word), Ok(syndrome), "syndrome is the parity-check matrix");
        assert_eq!(code.contains(&word), is_codeword, "contains agrees with syndrome");
        assert_eq!(code.message(&word).is_ok(), is_codeword, "only codewords have a message");
    }

    let (message, word) = (vec![field.zero(); k + 1], vec![field.zero(); n + 1]);
    let results = [
        code.encode(&message),
        code.encode_systematic(&message),
        code.message(&word),
        code.syndrome(&word),
    ];
    assert!(results.iter().all(Result::is_err), "a wrong length is an error");
}

/// Checks the laws of [`Code`], and that the embedding carries `code` into its supercode.
///
/// # Panics
/// At the first law that fails, with its name.
pub fn check_subcode<F: Field>(code: &dyn Subcode<F>, seed: u64) {
    check_code(code, seed);
    let (embedding, supercode) = (code.embedding(), code.supercode());
    let fields = (embedding.small(), embedding.large());
    assert_eq!(fields, (code.field(), supercode.field()), "the embedding joins the two fields");
    for row in code.generator_matrix().expect("a generator matrix").rows() {
        let image: Vec<_> = row.iter().map(|&symbol| embedding.apply(symbol)).collect();
        assert!(supercode.contains(&image), "the words of {code:?} lie in the supercode");
    }
}
