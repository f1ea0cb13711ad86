//! Build a Hermitian code, encode, corrupt, and list-decode past half the distance.

use agcodes::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let field = Field8::new(16)?;
    let code = AgCode::hermitian(&field, 15)?;
    let mut random = Random::new(1);
    let message = random.elements(&field, code.dimension());
    let received = Noise::errors(26).transmit(&field, &code.encode(&message)?, &mut random)?;
    let list = GuruswamiSudan::for_radius(&code, 26)?.list_decode(&received)?;
    assert_eq!(code.message(list[0].codeword())?, message);
    println!("recovered the message from {} errors", list[0].distance());
    Ok(())
}
