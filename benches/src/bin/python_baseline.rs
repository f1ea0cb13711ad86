//! The Rust side of `benches/python_calls.py`: the same decoder on the same words, with no Python.
//!
//! The arguments are a code over at most 256 elements, and a file with one byte for each symbol of
//! its words. Each line of input names a job, and is answered with its CPU seconds for a word.

use std::error::Error;
use std::hint::black_box;
use std::{env, fs, io};

use agcodes::prelude::*;
use cpu_time::ProcessTime;

/// The words that are decoded together.
const BLOCK: usize = 256;

/// The words that are decoded one by one.
const SINGLES: usize = 2000;

fn main() -> Result<(), Box<dyn Error>> {
    let [_, name, path] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: python_baseline CODE FILE".into());
    };
    let code = name.parse::<CodeSpec>()?.build::<u8>()?;
    let decoder = DecoderSpec::default_for(&code, None)?.build(&code)?;
    let (field, n) = (code.code().field(), code.code().length());
    let labels = fs::read(path)?.into_iter().map(|label| field.element(label.into()));
    let symbols = labels.collect::<Result<Vec<_>, _>>()?;
    let rows = |block: &[_]| Matrix::new(field, block.len() / n, n, block.to_vec());
    let mut blocks = Vec::new();
    for block in symbols.chunks(BLOCK * n) {
        blocks.push(rows(block)?.transpose());
    }

    for job in io::stdin().lines() {
        let (job, start, mut count) = (job?, ProcessTime::now(), symbols.len() / n);
        match job.as_str() {
            "single" => {
                count = count.min(SINGLES);
                for word in symbols.chunks(n).take(count) {
                    black_box(decoder.list_decode(&Received::new(word.to_vec()))?);
                }
            }
            // Words come and go one after another, as in NumPy.
            "rows" => {
                let mut decoded = Vec::with_capacity(symbols.len());
                for block in symbols.chunks(BLOCK * n) {
                    let mut columns = rows(block)?.transpose();
                    black_box(decoder.list_decode_batch(&mut columns)?);
                    decoded.extend_from_slice(columns.transpose().as_slice());
                }
                black_box(decoded);
            }
            // Words are stored position by position already, as the lanes want them.
            "columns" => {
                for block in &blocks {
                    black_box(decoder.list_decode_batch(&mut block.clone())?);
                }
            }
            _ => return Err(format!("no job is called {job}").into()),
        }
        println!("{}", start.elapsed().as_secs_f64() / count as f64);
    }
    Ok(())
}
