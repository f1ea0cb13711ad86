//! `agcodes simulate`.

mod arguments;
mod results;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::dynamic::erased::{AnyChannel, AnyCode, Entrant, Experiment, saved_results};
use crate::simulate::{
    Comparison, FailureFiles, MAX_CODES, MAX_SETTINGS, Measure, Noise, Results, RunOptions, Shard,
    output_launcher,
};
use crate::{CodeSpec, DecoderSpec};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

pub(crate) use self::arguments::Command;
use self::arguments::Simulate;
use self::results::{check_figure, present, refusal, resolve};
use crate::command::decode::{note_unused, tune};
use crate::command::output::report;
use crate::command::progress::with_clock;
use crate::command::{Result, Status, sweep};

pub(crate) fn run(command: &Command) -> Result<Status> {
    match command {
        Command::Simulate(arguments) => simulate(arguments),
        Command::Merge(arguments) => results::merge(arguments),
        Command::Plot(arguments) => results::plot(arguments),
    }
}

fn simulate(arguments: &Simulate) -> Result<Status> {
    let shard = shard(arguments)?;
    let own = |path: &Option<PathBuf>| path.as_deref().map(|path| for_shard(path, shard));
    let (output, plot, failures) =
        (own(&arguments.output), own(&arguments.presentation.plot), own(&arguments.save_failures));
    plot.as_deref().map(check_figure).transpose()?;
    let mut taken = Vec::new();
    for path in [&output, &plot, &failures].into_iter().flatten() {
        let resolved = resolve(path)?;
        if taken.contains(&resolved) {
            return Err(refusal(path, "it is named twice"));
        }
        taken.push(resolved);
    }
    let experiment = experiment(arguments, output.as_deref().and_then(saved_results))?;
    let comparison = experiment.comparison()?;
    let failures =
        failures.map(|path| FailureFiles::open(&path, &comparison, shard)).transpose()?;
    let results = run_trials(&comparison, shard, output.as_deref())?;
    let saved = failures.map(|files| files.save(&results));
    if !results.is_complete() {
        let advice = match &output {
            Some(path) => format!("the same command resumes from {}", path.display()),
            None => "these are the counts so far; with --output a run can be resumed".to_owned(),
        };
        report("interrupted", &advice);
    }
    let presented = present(&results, &arguments.presentation, plot.as_deref());
    saved.transpose()?;
    presented.map(|()| if results.is_complete() { Status::Done } else { Status::Interrupted })
}

fn shard(arguments: &Simulate) -> Result<Shard> {
    let shard = match arguments.shard.as_deref() {
        None => Shard::WHOLE,
        Some(text) if text.eq_ignore_ascii_case("auto") => Shard::from_environment()?,
        Some(text) => text.parse()?,
    };
    let is_for_scripts = arguments.presentation.json || arguments.presentation.csv;
    // A rank whose output is a file writes past the launcher.
    if let Some(launcher) = output_launcher()
        && is_for_scripts
        && shard != Shard::WHOLE
        && !Path::new("/dev/stdout").is_file()
    {
        return Err(format!(
            "{launcher} splices the lines that its ranks print, so results would be lost; in place \
             of --json or --csv, use --output 'part-{{shard}}.jsonl' and then merge"
        )
        .into());
    }
    Ok(shard)
}

fn experiment(arguments: &Simulate, saved: Option<Results>) -> Result<Experiment> {
    let mut experiment = Experiment::new(channels(arguments)?);
    experiment.reducer = tune(&arguments.tuning)?;
    experiment.depth = arguments.interleave;
    experiment.seed = arguments.seed;
    experiment.trials = arguments.trials;
    experiment.max_failures = arguments.max_failures;
    experiment.keep_failures = arguments.keep_failures;
    let names: Vec<_> = arguments.decoder.iter().map(String::as_str).collect();
    // A misspelt name is reported before any code is built, which can take long.
    for name in &names {
        name.parse::<DecoderSpec>()?;
    }
    let mut specs = Vec::new();
    for code in &arguments.codes {
        specs.extend(CodeSpec::load_sweep(code)?);
    }
    if specs.len() > MAX_CODES {
        return Err(format!("a run takes up to {MAX_CODES} codes, not {}", specs.len()).into());
    }
    for spec in &specs {
        if arguments.presentation.rate == Some(Measure::Bit)
            && !spec.field().order().is_power_of_two()
        {
            return Err(format!(
                "{spec} has no bit error rate: its field is not of characteristic 2"
            )
            .into());
        }
        let added = with_clock("building the code and its decoders", || {
            experiment.add_code(AnyCode::new(spec)?, &names, saved.as_ref())
        });
        added.map_err(|error| match specs.len() {
            1 => error.to_string(),
            _ => format!("{spec}: {error}"),
        })?;
    }
    let entrants = experiment.codes.iter().flat_map(|(_, decoders)| decoders);
    note_unused(
        experiment.reducer,
        entrants.filter_map(|(_, entrant)| match entrant {
            Entrant::Named(decoder) => Some(decoder.spec()),
            _ => None,
        }),
    );
    Ok(experiment)
}

fn run_trials(comparison: &Comparison<'_>, shard: Shard, output: Option<&Path>) -> Result<Results> {
    // The bar draws itself on a terminal only.
    let template = "{wide_bar} {human_pos}/{human_len} trials, {eta} left";
    let bar = ProgressBar::no_length().with_style(ProgressStyle::with_template(template)?);
    let interrupt = Arc::new(AtomicBool::new(false));
    let mut options = RunOptions::new().shard(shard).interrupt(&interrupt).progress(|progress| {
        let is_first = bar.length().is_none();
        bar.set_length(progress.expected);
        bar.set_position(progress.done);
        if is_first {
            // Resumed trials took no time, and until now a signal had nothing to save.
            bar.reset_eta();
            catch_signals(&interrupt);
        }
    });
    if let Some(path) = output {
        options = options.checkpoint(path);
    }
    let results = comparison.run_with(options);
    bar.finish_and_clear();
    Ok(results?)
}

/// The first Ctrl-C, or a scheduler's SIGTERM, lets the trials under way finish. A second Ctrl-C
/// ends the process at once.
fn catch_signals(interrupt: &Arc<AtomicBool>) {
    use signal_hook::flag::{register, register_conditional_shutdown};
    // Should this fail, a signal acts like `kill -9`, which checkpoints survive too.
    let _ =
        register_conditional_shutdown(SIGINT, Status::Interrupted as i32, Arc::clone(interrupt));
    for signal in [SIGINT, SIGTERM] {
        let _ = register(signal, Arc::clone(interrupt));
    }
}

fn channels(arguments: &Simulate) -> Result<Vec<AnyChannel>> {
    if let Some(text) = &arguments.ebn0 {
        return Ok(sweep::decibels(text)?.into_iter().map(AnyChannel::Gaussian).collect());
    }
    let errors = sweep::amounts(
        "error",
        arguments.errors.as_deref(),
        arguments.error_probability.as_deref(),
    )?;
    let erasures = sweep::amounts(
        "erasure",
        arguments.erasures.as_deref(),
        arguments.erasure_probability.as_deref(),
    )?;
    let count = errors.len() * erasures.len();
    if count > MAX_SETTINGS {
        return Err(
            format!("the sweeps make {count} settings, and the limit is {MAX_SETTINGS}").into()
        );
    }
    let with = |erased| errors.iter().map(move |&wrong| Noise::new(wrong).with_erasures(erased));
    Ok(erasures.into_iter().flat_map(with).map(AnyChannel::Noise).collect())
}

fn for_shard(path: &Path, shard: Shard) -> PathBuf {
    path.to_str()
        .map_or(path.to_owned(), |text| text.replace("{shard}", &shard.index().to_string()).into())
}
