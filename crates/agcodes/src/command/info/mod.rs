//! `agcodes info`.

mod listings;
mod survey;
mod table;

use crate::CodeSpec;
use crate::dynamic::erased::AnyCode;
use clap::Args;

use self::listings::Listings;
use self::survey::Survey;
use self::table::Table;
use crate::command::arguments::CodeArgument;
use crate::command::output::{print, report};
use crate::command::progress::with_clock;
use crate::command::stream::use_threads;
use crate::command::{Result, Status};

#[derive(Args)]
pub(crate) struct Info {
    #[command(flatten)]
    code: CodeArgument,
    /// List the evaluation points, in the order of a word's symbols
    #[arg(long)]
    points: bool,
    /// Print a generator matrix
    #[arg(long)]
    generator: bool,
    /// Print a parity-check matrix
    #[arg(long)]
    parity_check: bool,
    /// Search for the true minimum distance
    #[arg(long)]
    distance: bool,
    /// Count the words of each weight
    #[arg(long)]
    weights: bool,
    /// The number of threads of those searches [default: all that are available]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    threads: Option<usize>,
    /// Print one JSON object for each code
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(arguments: &Info) -> Result<Status> {
    use_threads(arguments.threads)?;
    let specs = CodeSpec::load_sweep(&arguments.code.code)?;
    let is_sweep = specs.len() > 1;
    let lists =
        arguments.points || arguments.generator || arguments.parity_check || arguments.weights;
    let mut table = (is_sweep && !arguments.json && !lists).then(Table::default);
    let mut status = Status::Done;
    for (index, spec) in specs.iter().enumerate() {
        // One code of a sweep that cannot be built or searched costs none of the others.
        let mut fail = |message: &dyn std::fmt::Display| {
            report(
                "error",
                &if is_sweep { format!("{spec}: {message}") } else { message.to_string() },
            );
            status = Status::BadInput;
        };
        let (survey, listings) = match with_clock("examining the code", || examine(spec, arguments))
        {
            Ok(found) => found,
            Err(error) => {
                fail(&error);
                continue;
            }
        };
        if let Some(table) = &mut table {
            table.add(&survey);
        } else if arguments.json {
            listings.print_json(&survey.facts()?.json())?;
        } else {
            let gap = if index == 0 { "" } else { "\n" };
            let heading = if is_sweep { format!("{gap}# {spec}\n") } else { String::new() };
            print(&format!("{heading}{}\n{}", survey.facts()?.text(), survey.decoder_lines()))?;
            listings.print_text()?;
        }
        survey.refusals().for_each(|refusal| fail(refusal));
    }
    table.map_or(Ok(()), |table| print(&table.text())).map(|()| status)
}

fn examine(spec: &CodeSpec, arguments: &Info) -> Result<(Survey, Listings)> {
    let code = AnyCode::new(spec)?;
    let listings = Listings::new(&code, arguments)?;
    Ok((Survey::new(code, arguments), listings))
}
