//! Decoding the rows of an interleaved word one by one.

use agcodes_field::{Field, Matrix};

use crate::{Candidate, Decoder, DecoderError, ListDecoder, Radius, Received, Step, Trace, Value};

/// Lets a decoder or list decoder of single words take interleaved words of any depth.
///
/// It fails if any row does. The radius, now in columns, is the inner decoder's. A list holds the
/// word made of each row's first candidate, and every other combination within that radius.
///
/// ```
/// use agcodes_codes::AgCode;
/// use agcodes_decoders::{BerlekampMassey, Decoder, Received, RowByRow};
/// use agcodes_field::{Field, Field8};
///
/// let field = Field8::new(5)?;
/// let code = AgCode::reed_solomon(&field, &field.elements().collect::<Vec<_>>(), 3)?;
/// let rows = [1, 1, 4, 1, 1, 2, 2, 0, 2, 2].map(|a| field.integer(a));
/// let word = Received::new(rows.to_vec()).with_depth(2)?;
/// let found = RowByRow::new(BerlekampMassey::new(&code)?).decode(&word)?.expect("one column");
/// assert_eq!(found.distance(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct RowByRow<D>(D);

impl<D> RowByRow<D> {
    /// Wraps a decoder of single words.
    pub fn new(inner: D) -> Self {
        Self(inner)
    }

    /// The decoder of a row.
    pub fn inner(&self) -> &D {
        &self.0
    }
}

fn announce(index: usize, trace: &mut Trace<'_>) {
    trace.emit(|| Step::new("row").with("index", Value::Integer(index as i64)));
}

impl<F: Field, D: Decoder<F>> Decoder<F> for RowByRow<D> {
    fn radius(&self) -> Radius {
        self.0.radius()
    }

    fn errata_radius(&self) -> Option<usize> {
        self.0.errata_radius()
    }

    fn decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<F>>, DecoderError> {
        if word.depth() == 1 {
            return self.0.decode_traced(word, trace);
        }
        let mut rows = Vec::with_capacity(word.len());
        for index in 0..word.depth() {
            announce(index, trace);
            let Some(found) = self.0.decode_traced(&word.row(index), trace)? else {
                return Ok(None);
            };
            rows.extend_from_slice(found.codeword());
        }
        Ok(Some(Candidate::new(rows, word)))
    }

    fn lanes(&self) -> usize {
        self.0.lanes()
    }

    fn decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        self.0.decode_batch(words)
    }
}

impl<F: Field, D: ListDecoder<F>> ListDecoder<F> for RowByRow<D> {
    fn radius(&self) -> Radius {
        self.0.radius()
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        if word.depth() == 1 {
            return self.0.list_decode_traced(word, trace);
        }
        list_decode_rows(&self.0, word, trace)
    }

    fn lanes(&self) -> usize {
        self.0.lanes()
    }

    fn list_decode_batch(&self, words: &mut Matrix<F>) -> Result<Vec<bool>, DecoderError> {
        self.0.list_decode_batch(words)
    }
}

fn list_decode_rows<F: Field>(
    inner: &dyn ListDecoder<F>,
    word: &Received<F>,
    trace: &mut Trace<'_>,
) -> Result<Vec<Candidate<F>>, DecoderError> {
    let (n, radius) = (word.columns(), inner.radius().guaranteed());
    // The rows still to be decoded stay as they were received, and add nothing to the distance.
    let mut list = vec![Candidate::new(word.symbols().to_vec(), word)];
    for index in 0..word.depth() {
        announce(index, trace);
        let rows = inner.list_decode_traced(&word.row(index), trace)?;
        for start in std::mem::take(&mut list) {
            for row in &rows {
                let mut symbols = start.codeword().to_vec();
                symbols[index * n..][..n].copy_from_slice(row.codeword());
                let longer = Candidate::new(symbols, word);
                if list.is_empty() || Some(longer.distance()) <= radius {
                    list.push(longer);
                }
            }
        }
        if list.is_empty() {
            return Ok(list);
        }
    }
    // The first candidates of a soft decoder make the likeliest word, which need not be nearest.
    let fixed = usize::from(word.likelihoods().is_some());
    for end in fixed..list.len() {
        let distance = list[end].distance();
        let place = fixed + list[fixed..end].partition_point(|other| other.distance() <= distance);
        list[place..=end].rotate_right(1);
    }
    Ok(list)
}
