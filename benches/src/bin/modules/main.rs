//! The decoders of the module layer beside each other, in CPU time on one thread.
//!
//! The arguments name the tables to print. Without any, all but `longest` are printed.

#[allow(dead_code, reason = "the example's own main is not run here")]
#[path = "../../../../crates/agcodes/examples/own_guruswami_sudan.rs"]
mod example;
mod ratios;
mod routes;
mod soft;
mod timing;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Table = (&'static str, fn() -> Outcome);

const TABLES: [Table; 6] = [
    ("own", ratios::own),
    ("power", ratios::power),
    ("voting", ratios::voting),
    ("soft", soft::table),
    ("routes", routes::table),
    ("longest", ratios::longest),
];

fn main() -> Outcome {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let mut names: Vec<_> = std::env::args().skip(1).collect();
    if names.is_empty() {
        names.extend(TABLES[..TABLES.len() - 1].iter().map(|table| table.0.to_owned()));
    }
    for name in names {
        let known = TABLES.map(|table| table.0).join(", ");
        let table = TABLES.iter().find(|table| table.0 == name);
        table.ok_or(format!("there is no table {name}: choose from {known}"))?.1()?;
        println!();
    }
    Ok(())
}
