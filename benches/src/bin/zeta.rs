//! Class numbers beside PARI/GP, and the counts that PARI has no method for.
//!
//! `cargo run --release -p agcodes-benches --bin zeta` needs `gp` (Debian's `pari-gp`). Both sides
//! run on one thread, and must agree.

use std::error::Error;
use std::io::Write;
use std::process::{Command, Stdio};

use agcodes::prelude::*;
use cpu_time::ProcessTime;

/// A quick job is repeated for this long.
const SECONDS: f64 = 0.2;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    println!(
        "| Curve | Field | Genus | agcodes | PARI | Our time / PARI's |\n|---|--:|--:|--:|--:|--:|"
    );
    for (p, f) in [
        ((1 << 61) - 1, "x^3 + x + 3"),
        ((1 << 61) - 1, "x^3 + 5*x + 7"),
        (1031, "x^5 + x + 3"),
        (10007, "x^6 + x + 3"),
        (1031, "x^7 + x + 3"),
    ] {
        let curve = Curve::from_equation(&Field64::new(p)?, &format!("y^2 = {f}"))?;
        let (answer, ours) = class_number(&curve)?;
        let (other, theirs) = pari(&match curve.genus() {
            1 => format!("ellcard(ellinit(ellfromeqn(y^2 - ({f})), {p}))"),
            _ => format!("subst(hyperellcharpoly(Mod(1, {p}) * ({f})), x, 1)"),
        })?;
        if answer != other {
            return Err(format!("y^2 = {f}: {answer} ≠ {other}").into());
        }
        let (genus, ratio) = (curve.genus(), ours / theirs);
        println!("| `y^2 = {f}` | {p} | {genus} | {ours:.4} s | {theirs:.4} s | {ratio:.3} |");
    }
    for (q, equation) in [
        (1_000_003, "y^2 = x^5 + x + 3"),
        (65521, "y^2 = x^7 + x + 3"),
        (32, "y^32 + y = x^4*(x^32 + x)"),
        (2, "y^2 + x*y = x^49 + x^3 + 1"),
        (3, "y^2 = x^31 + x^2 + 2*x + 1"),
        (256, "x^3*y + y^3 + a*x + 1"),
        (251, "x^3*y + y^3 + x + 1"),
    ] {
        let curve = Curve::from_equation(&Field64::new(q)?, equation)?;
        let (genus, (_, ours)) = (curve.genus(), class_number(&curve)?);
        println!("| `{equation}` | {q} | {genus} | {ours:.4} s | | |");
    }
    Ok(())
}

fn class_number(curve: &Curve<Field64>) -> Result<(String, f64)> {
    let (start, mut calls) = (ProcessTime::now(), 0.0);
    loop {
        let (answer, seconds) = (curve.zeta_function()?.class_number(), start.elapsed());
        calls += 1.0;
        if seconds.as_secs_f64() >= SECONDS {
            return Ok((answer.to_string(), seconds.as_secs_f64() / calls));
        }
    }
}

/// The value of an expression, and its CPU seconds.
fn pari(expression: &str) -> Result<(String, f64)> {
    let mut gp = Command::new("gp")
        .args(["-q", "-f", "-s", "1G", "-D", "nbthreads=1"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|error| format!("cannot run `gp`: {error}"))?;
    let script = format!(
        "start = getabstime(); calls = 0; \
         until(getabstime() - start >= 1000 * {SECONDS}, answer = {expression}; calls++); \
         printf(\"%d %.9f\", answer, (getabstime() - start) / calls / 1000)\n"
    );
    gp.stdin.take().ok_or("no pipe")?.write_all(script.as_bytes())?;
    let text = String::from_utf8(gp.wait_with_output()?.stdout)?;
    let (answer, seconds) = text.trim().split_once(' ').ok_or("PARI gave no answer")?;
    Ok((answer.to_owned(), seconds.parse()?))
}
