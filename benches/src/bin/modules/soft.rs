//! Koetter–Vardy beside Guruswami–Sudan and beside its hard decoder.

use std::sync::Arc;

use agcodes::decoders::KoetterVardy;
use agcodes::prelude::*;
use agcodes::simulate::Gaussian;

use crate::Outcome;
use crate::timing::{Job, compare, heading, hermitian, name, race, reed_solomon};

pub(crate) fn table() -> Outcome {
    heading(&["Code", "Work", "Time", "Beside", "Ratio"]);
    // Each list size comes with the multiplicity that has about as many conditions.
    let cases = [
        (hermitian(4, 44)?, 5, 5),
        (hermitian(4, 44)?, 10, 9),
        (hermitian(4, 15)?, 6, 3),
        (hermitian(8, 256)?, 5, 4),
        (reed_solomon(&Field8::new(16)?, 15, 9)?, 5, 4),
        (reed_solomon(&Field8::new(16)?, 15, 9)?, 10, 8),
        (reed_solomon(&Field8::new(256)?, 255, 223)?, 4, 5),
    ];
    for (code, l, s) in cases {
        let hard = Arc::new(Sakata::new(&code)?);
        let build = || KoetterVardy::new(&code, l, hard.clone());
        let (kv, always) = (build()?, build()?.with_early_exit(false));
        let plain = build()?.with_early_exit(false).with_reencoding(false);
        let (gs, noisy, clear) =
            (GuruswamiSudan::new(&code, s, l)?, words(&code, 4.0)?, words(&code, 9.0)?);
        let [of_kv, of_plain, of_gs] =
            race([Job::list(&always, &noisy), Job::list(&plain, &noisy), Job::list(&gs, &noisy)])?;
        let counts = (kv.multiplicities(&noisy[0])?.conditions(), code.length() * s * (s + 1) / 2);
        let work = format!("`kv:l={l}` at 4 dB beside `gs:s={s},l={l}`, conditions {counts:?}");
        compare(&name(&code), &work, [of_kv, of_gs]);
        compare(&name(&code), "The same beside no re-encoding", [of_kv, of_plain]);

        let (field, distance) = (code.field(), code.designed_distance() as usize);
        let is_settled = |word: &Received<Field8>| {
            let found = hard.decode(word).ok().flatten();
            found.is_some_and(|found| word.is_provably_likeliest(field, found.codeword(), distance))
        };
        let clear: Vec<_> = clear.into_iter().filter(is_settled).collect();
        let times = race([Job::list(&kv, &clear), Job::unique(&*hard, &clear)])?;
        compare(&name(&code), "Settled words at 9 dB beside `sakata`", times);
    }
    Ok(())
}

fn words(code: &AgCode<Field8>, ebn0: f64) -> Outcome<Vec<Received<Field8>>> {
    let (channel, mut random) =
        (Gaussian::new(ebn0, code.length(), code.dimension()), Random::new(1));
    let mut words = Vec::new();
    for _ in 0..(2048 / code.length()).max(4) {
        let sent = code.encode(&random.elements(code.field(), code.dimension()))?;
        words.push(channel.transmit(code.field(), &sent, &mut random)?);
    }
    Ok(words)
}
