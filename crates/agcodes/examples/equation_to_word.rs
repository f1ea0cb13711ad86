//! From a curve's equation to a decoded word.
//!
//! `cargo run --release --example equation_to_word`

use agcodes::codes::{AgCode, Code};
use agcodes::curve::Curve;
use agcodes::decoders::{Decoder, Received, Sakata};
use agcodes::field::{Field, Field8, Random};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let field = Field8::new(8)?;
    let curve = Curve::from_equation(&field, "x^3*y + y^3 + x = 0")?;
    println!(
        "{curve}: genus {}, {} rational places",
        curve.genus(),
        curve.rational_places()?.len()
    );

    // The Klein quartic has two places at infinity, and a divisor may use any places.
    let divisor = curve.parse_divisor("6*inf_1 + 4*inf_2 - (0,0)")?;
    println!("L({divisor}) has the basis {:?}", curve.riemann_roch_basis(&divisor)?);

    let code = AgCode::new(&curve, &divisor)?;
    let decoder = Sakata::new(&code)?;
    let errors = decoder.radius().guaranteed().ok_or("the code is too weak to decode")?;
    println!("The [{}, {}] code corrects {errors} errors", code.length(), code.dimension());

    let mut random = Random::new(1);
    let message = random.elements(&field, code.dimension());
    let mut word = code.encode(&message)?;
    for position in random.positions(code.length(), errors) {
        word[position] = field.add(word[position], random.nonzero_element(&field));
    }
    let found = decoder.decode(&Received::new(word))?.ok_or("no codeword is near")?;
    assert_eq!(code.message(found.codeword())?, message);
    println!("Recovered the message from a word at distance {}", found.distance());
    Ok(())
}
