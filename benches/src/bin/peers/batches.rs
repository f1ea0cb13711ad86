//! Many words at once, stored position by position. Each figure is for one word.

use agcodes::codes::{AgCode, Code, Conventions, ErasurePattern, ReedSolomonCode};
use agcodes::decoders::{BerlekampMassey, Decoder, Sakata};
use agcodes::field::{Field, Field8, Matrix, Random};

use crate::command::{Metric, Simulate};
use crate::peer::Peer::{Isal, Libfec, Prototype};
use crate::row::Row;
use crate::words::{ccsds, transmit};
use crate::{Result, timing};

const WORDS: usize = 1024;

/// The bytes of a shard, as in the driver of ISA-L.
const SHARD: usize = 4096;

pub(crate) fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    for m in [15, 37, 49] {
        rows.push(Row::beside(format!("hermitian-64/batch/m{m}"), &[Prototype], 1.5, move || {
            let code = AgCode::hermitian(&Field8::new(16)?, m)?;
            decode(&code, &Sakata::new(&code)?, (63 - m as usize) / 2)
        }));
    }
    let arguments = "hermitian:q=4,m=15 --errors 24".to_owned();
    let run = Simulate { arguments, trials: 300_000, threads: 1 };
    rows.push(Row::beside_release("hermitian-64/trial/m15", run, Metric::Trial, 0.25));
    rows.push(Row::beside("rs-255-223/decode/16/batch", &[Libfec], 0.04, || {
        let code = ccsds()?;
        decode(&code, &BerlekampMassey::new(code.as_ag_code())?, 16)
    }));
    for (n, k) in [(255, 223), (14, 10)] {
        let name = format!("rs-{n}-{k}/erasures/{}", n - k);
        rows.push(Row::beside(name, &[Isal], 1.5, move || fill(n, k)));
    }
    rows
}

/// With the copy of the batch, which the decoder corrects in place.
fn decode(code: &dyn Code<Field8>, decoder: &dyn Decoder<Field8>, errors: usize) -> Result<f64> {
    let mut random = Random::new(1);
    let words = (0..WORDS).map(|_| transmit(code, errors, &mut random));
    let words = words.collect::<Result<Vec<_>>>()?;
    let (field, n) = (code.field(), code.length());
    let received = Matrix::from_fn(field, n, WORDS, |i, j| words[j].1.symbols()[i]);
    let mut batch = received.clone();
    let found = decoder.decode_batch(&mut batch)?;
    if found.contains(&false) || batch != Matrix::from_fn(field, n, WORDS, |i, j| words[j].0[i]) {
        return Err("the sent words were not found".into());
    }
    let seconds = timing::best(|_| {
        batch.as_mut_slice().copy_from_slice(received.as_slice());
        decoder.decode_batch(&mut batch)
    });
    Ok(seconds / WORDS as f64)
}

/// The first n − k shards are lost.
fn fill(n: usize, k: usize) -> Result<f64> {
    let field = Field8::new(256)?;
    let code = ReedSolomonCode::new(&field, n, k, &Conventions::default())?;
    let data = Matrix::new(&field, k, SHARD, Random::new(1).elements(&field, k * SHARD))?;
    let stored = code.encode_systematic_batch(&data)?;
    let (pattern, mut shards) =
        (ErasurePattern::new(&code, &Vec::from_iter(0..n - k))?, stored.clone());
    shards.as_mut_slice()[..(n - k) * SHARD].fill(field.zero());
    pattern.fill(&mut shards)?;
    if shards != stored {
        return Err("the lost shards were not restored".into());
    }
    Ok(timing::best(|_| pattern.fill(&mut shards)) / SHARD as f64)
}
