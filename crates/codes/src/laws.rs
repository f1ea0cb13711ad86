//! The laws of [`Code`] and [`Subcode`], for implementers to run.

use agcodes_field::{Field, Matrix, Random};

use crate::{Code, CodeError, Subcode};

fn require(holds: bool, law: &str) -> Result<(), CodeError> {
    if holds { Ok(()) } else { Err(CodeError::BrokenLaw(law.to_owned())) }
}

/// Checks the laws of [`Code`] on random messages and words drawn from `seed`. It builds both
/// dense matrices, so give it a small code.
///
/// # Errors
/// The first law that fails, or the code's own error.
pub fn check_code<F: Field>(code: &dyn Code<F>, seed: u64) -> Result<(), CodeError> {
    let (field, n, k) = (code.field(), code.length(), code.dimension());
    let (generator, checks) = (code.generator_matrix()?, code.parity_check_matrix()?);
    for (matrix, rows) in [(&generator, k), (&checks, n.saturating_sub(k))] {
        let shape = (matrix.row_count(), matrix.rank(), matrix.column_count());
        require(shape == (rows, rows, n), "the matrices have full rank")?;
    }
    require((&generator * &checks.transpose()).is_zero(), "codewords pass the checks")?;

    let (positions, bounds) = (code.information_set()?, code.distance_bounds());
    let mut random = Random::new(seed);
    for _ in 0..4 {
        let message = random.elements(field, k);
        let codeword = code.encode(&message)?;
        require(codeword == generator.left_apply(&message), "encode is the generator matrix")?;
        require(code.message(&codeword)? == message, "message undoes encode")?;
        let weight = codeword.iter().filter(|&&symbol| !field.is_zero(symbol)).count() as i64;
        require(weight == 0 || weight >= code.designed_distance(), "the designed distance holds")?;
        require(weight == 0 || weight >= *bounds.start() as i64, "the lower bound holds")?;

        let systematic = code.encode_systematic(&message)?;
        require(code.contains(&systematic), "a systematic word is a codeword")?;
        let information = positions.iter().map(|&position| systematic.get(position));
        require(information.eq(message.iter().map(Some)), "the message is at the information set")?;

        let word = random.elements(field, n);
        let syndrome = checks.right_apply(&word);
        let is_codeword = syndrome.iter().all(|&check| field.is_zero(check));
        require(code.syndrome(&word)? == syndrome, "syndrome is the parity-check matrix")?;
        require(code.contains(&word) == is_codeword, "contains agrees with syndrome")?;
        require(code.message(&word).is_ok() == is_codeword, "only codewords have a message")?;
    }

    check_batches(code, &mut random)?;

    let (message, word) = (vec![field.zero(); k + 1], vec![field.zero(); n + 1]);
    let results = [
        code.encode(&message),
        code.encode_systematic(&message),
        code.message(&word),
        code.syndrome(&word),
    ];
    require(results.iter().all(Result::is_err), "a wrong length is an error")
}

fn check_batches<F: Field>(code: &dyn Code<F>, random: &mut Random) -> Result<(), CodeError> {
    const COUNT: usize = 3;
    let (field, n, k) = (code.field(), code.length(), code.dimension());
    let messages = Matrix::new(field, k, COUNT, random.elements(field, k * COUNT))?;
    let words = Matrix::new(field, n, COUNT, random.elements(field, n * COUNT))?;
    let (codewords, syndromes) = (code.encode_batch(&messages)?, code.syndrome_batch(&words)?);
    let systematic = code.encode_systematic_batch(&messages)?;
    let is_column = |batch: &Matrix<F>, i: usize, word: Vec<F::Element>| {
        batch.column_count() == COUNT && batch.transpose().row(i) == word
    };
    for i in 0..COUNT {
        let (message, word) = (messages.select_columns(&[i]), words.select_columns(&[i]));
        let agree = is_column(&codewords, i, code.encode(message.as_slice())?)
            && is_column(&systematic, i, code.encode_systematic(message.as_slice())?)
            && is_column(&syndromes, i, code.syndrome(word.as_slice())?);
        require(agree, "a batch call is the plain call on each column")?;
    }
    require(code.message_batch(&codewords)? == messages, "message_batch undoes encode_batch")?;
    let has_messages = code.message_batch(&words).is_ok();
    require(has_messages == syndromes.is_zero(), "only a batch of codewords has messages")
}

/// Checks the laws of [`Code`], and that the embedding carries `code` into its supercode.
///
/// # Errors
/// As for [`check_code`].
pub fn check_subcode<F: Field>(code: &dyn Subcode<F>, seed: u64) -> Result<(), CodeError> {
    check_code(code, seed)?;
    let (embedding, supercode) = (code.embedding(), code.supercode());
    let fields = (embedding.small(), embedding.large());
    require(fields == (code.field(), supercode.field()), "the embedding joins the two fields")?;
    for row in code.generator_matrix()?.rows() {
        let image: Vec<_> = row.iter().map(|&symbol| embedding.apply(symbol)).collect();
        require(supercode.contains(&image), "the words lie in the supercode")?;
    }
    if let Some(positions) = code.check_positions() {
        let identity = Matrix::identity(code.field(), code.length() - code.dimension());
        let holds = positions.iter().all(|&p| p < code.length())
            && code.parity_check_matrix()?.select_columns(&positions) == identity;
        require(holds, "the checks are the identity at the check positions")?;
    }
    Ok(())
}
