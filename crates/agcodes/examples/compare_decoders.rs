//! Loop over q at run time, and compare two decoders at half the designed distance.
//!
//! The values of q are the arguments, or 3, 4 and 5.

use agcodes::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let given = std::env::args().skip(1).map(|q| q.parse()).collect::<Result<Vec<u16>, _>>()?;
    for q in if given.is_empty() { vec![3, 4, 5] } else { given } {
        // One type serves every q up to 256. `with_field!` would pick the narrowest for each.
        let field = Field16::new(u64::from(q).pow(2))?;
        let code = AgCode::hermitian(&field, i64::from(q).pow(3) / 2)?;
        let report = Simulation::new(&code)
            .decoder("power", &Power::new(&code, 1)?)
            .decoder("sakata", &Sakata::new(&code)?)
            .channel(Noise::errors((code.designed_distance() as usize - 1) / 2))
            .trials(200)
            .run()?;
        println!("{report}");
    }
    Ok(())
}
