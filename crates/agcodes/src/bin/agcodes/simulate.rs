//! `agcodes simulate` and `agcodes merge`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use agcodes::dynamic::erased::{AnyCode, Experiment};
use agcodes::simulate::{MAX_SETTINGS, Merger, Noise, Plot, Report, RunOptions, Shard};
use clap::{ArgGroup, Args, Subcommand};
use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::arguments::{CodeArgument, DECODER_HELP, Tuning};
use crate::decode::{note_unused, tune};
use crate::output::{print, report, word_line};
use crate::{Result, Status, stream, sweep};

const SVG_START: &str = "<svg";
const FAILURES_START: &str = "# Unsuccessful trials of ";

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Estimate failure rates on random words
    #[command(after_help = "Example:\n  \
        agcodes simulate hermitian:q=4,m=15 --decoder power:l=2 gs:s=1,l=2 --errors 25..28 --trials 1000")]
    Simulate(Box<Simulate>),
    /// Join the shards of a simulation, or show saved results
    #[command(after_help = "Example:\n  agcodes merge run-*.jsonl --plot run.svg")]
    Merge(Merge),
}

#[derive(Args)]
#[command(allow_negative_numbers = true, group = ArgGroup::new("noise").required(true).multiple(true))]
pub(crate) struct Simulate {
    #[command(flatten)]
    code: CodeArgument,
    /// The decoders, which all get the same words; CODE must come before them
    #[arg(long, value_name = "D", num_args = 1.., long_help = DECODER_HELP)]
    decoder: Vec<String>,
    /// Exact error weights: 24, 22..25 (both ends included), 2,3,5 or 0..40:10
    #[arg(long, value_name = "SWEEP", group = "noise", allow_hyphen_values = true)]
    errors: Option<String>,
    /// Symbol error probabilities of the q-ary symmetric channel: 0.1,0.2 or 0.1..0.4:0.05
    #[arg(long, value_name = "SWEEP", group = "noise", conflicts_with = "errors")]
    error_probability: Option<String>,
    /// Exact numbers of erasures
    #[arg(long, value_name = "SWEEP", group = "noise")]
    erasures: Option<String>,
    /// Symbol erasure probabilities
    #[arg(long, value_name = "SWEEP", group = "noise", conflicts_with = "erasures")]
    erasure_probability: Option<String>,
    /// The trials for each setting of the channel, such as 1000 or 1e7
    #[arg(long, value_name = "N", default_value = "1000", value_parser = crate::sweep::count)]
    trials: u64,
    /// End a setting early, once every decoder has at least F unsuccessful trials
    #[arg(long, value_name = "F", value_parser = crate::sweep::count)]
    max_failures: Option<u64>,
    /// The seed, which alone decides the counts
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    tuning: Tuning,
    /// Run share I of N, counting from 0; auto takes it from Slurm or mpirun
    #[arg(long, value_name = "I/N")]
    shard: Option<String>,
    /// Save results to FILE as the run goes on, and resume from it; {shard} stands for I
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the words of unsuccessful trials to FILE, for decode to replay
    #[arg(long, value_name = "FILE")]
    save_failures: Option<PathBuf>,
    /// How many unsuccessful trials to remember, for each decoder and setting [default: 20]
    #[arg(long, value_name = "N")]
    keep_failures: Option<usize>,
    #[command(flatten)]
    presentation: Presentation,
}

#[derive(Args)]
pub(crate) struct Presentation {
    /// Draw the failure rates in FILE.svg
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Print JSON lines, which merge reads
    #[arg(long)]
    json: bool,
    /// Print CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
}

#[derive(Args)]
pub(crate) struct Merge {
    /// What simulate --json or --output wrote [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Add up what there is, even if shards are missing or unfinished
    #[arg(long)]
    partial: bool,
    #[command(flatten)]
    presentation: Presentation,
}

pub(crate) fn run(command: &Command) -> Result<Status> {
    match command {
        Command::Simulate(arguments) => simulate(arguments),
        Command::Merge(arguments) => merge(arguments),
    }
}

fn simulate(arguments: &Simulate) -> Result<Status> {
    let reducer = tune(&arguments.tuning)?;
    let shard = match arguments.shard.as_deref() {
        None => Shard::WHOLE,
        Some(text) if text.eq_ignore_ascii_case("auto") => Shard::from_environment()?,
        Some(text) => text.parse()?,
    };
    let own = |path: &Option<PathBuf>| path.as_deref().map(|path| for_shard(path, shard));
    let (output, plot, failures) =
        (own(&arguments.output), own(&arguments.presentation.plot), own(&arguments.save_failures));
    check_destinations(&[
        (&output, None),
        (&plot, Some(SVG_START)),
        (&failures, Some(FAILURES_START)),
    ])?;
    let channels = channels(arguments)?;
    let named: Vec<_> =
        arguments.decoder.iter().map(|text| text.parse()).collect::<std::result::Result<_, _>>()?;
    let code = arguments.code.build()?;
    let length = code.length();
    channels.iter().try_for_each(|noise| noise.check_length(length))?;
    let mut decoders = Vec::new();
    for (text, named) in arguments.decoder.iter().zip(&named) {
        decoders.push((
            text.trim().to_owned(),
            code.choose_decoder(Some(named), None)?.with_reducer(reducer),
        ));
    }
    if decoders.is_empty() {
        let default = code.choose_decoder(None, None)?;
        decoders.push((default.to_string(), default.with_reducer(reducer)));
    }
    note_unused(reducer, decoders.iter().map(|(_, spec)| spec));
    let decoders = decoders
        .into_iter()
        .map(|(name, spec)| Ok((name, code.decoder(&spec)?)))
        .collect::<Result<_>>()?;
    let experiment = Experiment {
        note: if reducer == Default::default() {
            String::new()
        } else {
            format!("reducer {reducer}")
        },
        decoders,
        channels,
        seed: arguments.seed,
        trials: arguments.trials,
        max_failures: arguments.max_failures,
        keep_failures: arguments.keep_failures,
    };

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
    if let Some(path) = &output {
        options = options.checkpoint(path);
    }
    let mut status = Status::Done;
    let results = code.simulate(&experiment, options);
    bar.finish_and_clear();
    let results = &results?;
    let saved =
        failures.as_deref().map_or(Ok(()), |path| save_failures(path, results, &code, &experiment));
    if !results.is_complete() {
        status = Status::Interrupted;
        report(
            "interrupted",
            &match &output {
                Some(path) => format!("the same command resumes from {}", path.display()),
                None => {
                    "these are the counts so far; with --output a run can be resumed".to_owned()
                }
            },
        );
    }
    saved.and(present(results, &arguments.presentation, plot.as_deref())).map(|()| status)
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

fn channels(arguments: &Simulate) -> Result<Vec<Noise>> {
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
    Ok(erasures.into_iter().flat_map(with).collect())
}

fn for_shard(path: &Path, shard: Shard) -> PathBuf {
    path.to_str()
        .map_or(path.to_owned(), |text| text.replace("{shard}", &shard.index().to_string()).into())
}

/// Refuses, before any trial is run, files that could not be written or would destroy something:
/// an existing file must begin as those of its kind do.
fn check_destinations(destinations: &[(&Option<PathBuf>, Option<&str>)]) -> Result<()> {
    let mut seen = Vec::new();
    for (path, start) in
        destinations.iter().filter_map(|(path, start)| Some((path.as_deref()?, start)))
    {
        let refuse =
            |why: &dyn std::fmt::Display| format!("cannot write {}: {why}", path.display());
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let resolved = fs::canonicalize(folder)
            .map_err(|error| refuse(&error))?
            .join(path.file_name().unwrap_or_default());
        if path.is_dir() || seen.contains(&resolved) {
            return Err(refuse(&if path.is_dir() {
                "it is a folder"
            } else {
                "it is named twice"
            })
            .into());
        }
        seen.push(resolved);
        let is_svg = *start == Some(SVG_START)
            && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg"));
        if let Some(start) = start.filter(|_| path.is_file() && !is_svg) {
            let mut file = BufReader::new(File::open(path).map_err(|error| refuse(&error))?);
            let first = file.fill_buf()?;
            if !first.is_empty() && !first.starts_with(start.as_bytes()) {
                return Err(refuse(&"it holds something else, which would be lost").into());
            }
        }
    }
    Ok(())
}

/// Writes a word file of the remembered unsuccessful trials, each once, under comments that say
/// what was sent and which decoders missed it.
fn save_failures(
    path: &Path,
    results: &Report,
    code: &AnyCode,
    experiment: &Experiment,
) -> Result<()> {
    let write = || -> Result<()> {
        let mut file = BufWriter::new(File::create(path)?);
        writeln!(file, "{FAILURES_START}{}", results.code_name().replace(char::is_control, " "))?;
        for rows in results.rows().chunk_by(|a, b| a.setting() == b.setting()) {
            let mut missed = BTreeMap::<u64, Vec<&str>>::new();
            for row in rows {
                row.failed_trials()
                    .iter()
                    .for_each(|&trial| missed.entry(trial).or_default().push(row.decoder()));
            }
            for (trial, decoders) in missed {
                let (sent, received) = code.replay(experiment, rows[0].setting(), trial)?;
                writeln!(
                    file,
                    "\n# {}, trial {trial}, missed by {}",
                    rows[0].setting(),
                    decoders.join(" and ")
                )?;
                write!(
                    file,
                    "# sent {}{}",
                    word_line(&sent, &[]),
                    word_line(received.labels(), received.erasures())
                )?;
            }
        }
        Ok(file.flush()?)
    };
    write().map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}

/// Draws and prints the results. A fault in one does not cost the other.
fn present(results: &Report, presentation: &Presentation, plot: Option<&Path>) -> Result<()> {
    let drawn = plot.map_or(Ok(()), |path| {
        fs::write(path, Plot::of(results).to_svg())
            .map_err(|error| format!("cannot write {}: {error}", path.display()).into())
    });
    drawn.and(print(&match presentation {
        Presentation { json: true, .. } => results.to_json_lines(),
        Presentation { csv: true, .. } => results.to_csv(),
        _ => results.to_string(),
    }))
}

fn merge(arguments: &Merge) -> Result<Status> {
    let plot = &arguments.presentation.plot;
    check_destinations(&[(plot, Some(SVG_START))])?;
    let mut merger = Merger::new();
    let standard_input = arguments.files.is_empty().then_some(None);
    for file in arguments.files.iter().map(|path| Some(path.as_path())).chain(standard_input) {
        let (origin, input) = stream::open(file)?;
        merger.read(&origin, &mut as_utf8(input).map_err(|error| format!("{origin}: {error}"))?)?;
    }
    let results = if arguments.partial { merger.finish_partial() } else { merger.finish() }?;
    present(&results, &arguments.presentation, plot.as_deref()).map(|()| Status::Done)
}

/// PowerShell redirects output as UTF-16, with a byte-order mark.
fn as_utf8(input: Box<dyn Read + Send>) -> io::Result<Box<dyn BufRead>> {
    let mut input = BufReader::new(input);
    let unit = match input.fill_buf()? {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => return Ok(Box::new(input)),
    };
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes)?;
    let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
    Ok(Box::new(io::Cursor::new(String::from_utf16_lossy(&units))))
}
