//! A list decoder that also gives what a unique decoder finds.

use agcodes_field::Field;

use crate::{Candidate, Decoder, DecoderError, ListDecoder, Radius, Received, Trace};

/// The list of a list decoder, with the answer of a unique decoder of the same code added.
///
/// Erasures can bring the radius of Guruswami–Sudan below half the distance. In a union with a
/// decoder of errors and erasures it never finds less than that one does.
#[derive(Clone, Debug)]
pub struct Union<U, L> {
    unique: U,
    list: L,
}

impl<U, L> Union<U, L> {
    /// Joins two decoders. Only `list` is traced.
    pub fn new(unique: U, list: L) -> Self {
        Self { unique, list }
    }
}

impl<F: Field, U: Decoder<F>, L: ListDecoder<F>> ListDecoder<F> for Union<U, L> {
    fn radius(&self) -> Radius {
        let (a, b) = (self.unique.radius(), self.list.radius());
        let radius = Radius::new(a.guaranteed().max(b.guaranteed()));
        a.probable().max(b.probable()).map_or(radius, |probable| radius.with_probable(probable))
    }

    fn list_decode_traced(
        &self,
        word: &Received<F>,
        trace: &mut Trace<'_>,
    ) -> Result<Vec<Candidate<F>>, DecoderError> {
        let mut list = self.list.list_decode_traced(word, trace)?;
        if let Some(found) = self.unique.decode(word)?.filter(|found| !list.contains(found)) {
            list.insert(list.partition_point(|other| other.distance() <= found.distance()), found);
        }
        Ok(list)
    }
}
