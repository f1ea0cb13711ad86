//! The CPU time from a curve's equations to a decoded word: on the Klein quartic as its field grows,
//! where it should grow about as the length does, and on curves with several equations.

use std::error::Error;

use agcodes::codes::{AgCode, Code};
use agcodes::curve::{Curve, Divisor};
use agcodes::decoders::{Decoder, Received, Sakata};
use agcodes::field::{Field, Field16, Random};
use cpu_time::ProcessTime;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Prints a row. `errors` is the most to put in the word, beside the decoder's radius.
fn row(name: &str, errors: usize, build: &dyn Fn() -> Result<AgCode<Field16>>) -> Result<()> {
    let (start, mut seconds) = (ProcessTime::now(), vec![0.0]);
    let mut lap = || seconds.push(start.elapsed().as_secs_f64());
    let code = build()?;
    lap();
    let radius = Sakata::radius_of(&code)?.guaranteed().ok_or("no radius")?;
    lap();
    let decoder = Sakata::new(&code)?;
    lap();
    let (field, mut random) = (code.field(), Random::new(1));
    let sent = code.encode(&random.elements(field, code.dimension()))?;
    let (mut word, errors) = (sent.clone(), errors.min(radius));
    for position in random.positions(code.length(), errors) {
        word[position] = field.add(word[position], random.nonzero_element(field));
    }
    let found = decoder.decode(&Received::new(word))?.ok_or("the word was not decoded")?;
    assert_eq!(found.codeword(), sent);
    lap();
    print!("| {name} | {} | {} | {errors} |", code.length(), code.genus());
    for pair in seconds.windows(2) {
        print!(" {:.2} s |", pair[1] - pair[0]);
    }
    println!(" {:.2} s |", seconds[seconds.len() - 1]);
    Ok(())
}

fn one_point(curve: &Curve<Field16>, m: i64) -> Result<Divisor<Field16>> {
    Ok(Divisor::from(curve.infinity()?) * m)
}

fn main() -> Result<()> {
    println!("| Code | n | g | Errors | Code | Radius | Sakata's set-up | First word | In all |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    row("`tower:q=4,level=4,m=400`", usize::MAX, &|| {
        let curve = Curve::tower(&Field16::new(16)?, 4)?;
        Ok(AgCode::at_places(&curve, &one_point(&curve, 400)?, curve.tower_places()?)?)
    })?;
    // Linux reports the peak so far, which is the tower's.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).map(str::trim);
    row("`gk:q=3,m=3000`", usize::MAX, &|| {
        let curve = Curve::gk(&Field16::new(729)?)?;
        Ok(AgCode::new(&curve, &one_point(&curve, 3000)?)?)
    })?;
    row("`suzuki:q=32,m=500`", usize::MAX, &|| {
        let curve = Curve::suzuki(&Field16::new(32)?)?;
        Ok(AgCode::new(&curve, &one_point(&curve, 500)?)?)
    })?;
    for order in [4096, 8192, 16384, 32768, 65536] {
        row(&format!("Klein over GF({order}), `10*(0,0)`"), 10, &|| {
            let curve = Curve::klein(&Field16::new(order)?)?;
            Ok(AgCode::new(&curve, &curve.parse_divisor("10*(0,0)")?)?)
        })?;
    }
    if let Some(peak) = peak {
        println!("\nPeak memory for the tower: {peak}");
    }
    Ok(())
}
