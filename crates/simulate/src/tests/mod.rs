mod channels;
mod coverage;
mod files;
mod lanes;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use agcodes_codes::AgCode;
use agcodes_decoders::{Candidate, Decoder, DecoderError, Radius, Received, Trace};
use agcodes_field::{Field, Field8};
use approx::assert_abs_diff_eq;

use super::*;

/// The repetition code of length 5 over GF(7).
fn code() -> AgCode<Field8> {
    let field = Field8::new(7).unwrap();
    AgCode::reed_solomon(&field, &field.elements().take(5).collect::<Vec<_>>(), 1).unwrap()
}

/// Believes one position of the word, so that its outcomes have known probabilities.
struct Trusting<'a> {
    position: usize,
    /// Sets the flag on every hundredth word.
    alarm: Option<(AtomicU64, &'a AtomicBool)>,
}

fn trusting(position: usize) -> Trusting<'static> {
    Trusting { position, alarm: None }
}

impl Decoder<Field8> for Trusting<'_> {
    fn radius(&self) -> Radius {
        Radius::new(Some(0))
    }

    fn decode_traced(
        &self,
        word: &Received<Field8>,
        trace: &mut Trace<'_>,
    ) -> Result<Option<Candidate<Field8>>, DecoderError> {
        word.check_length(5)?;
        if let Some((words, flag)) = &self.alarm
            && words.fetch_add(1, Ordering::Relaxed) % 100 == 99
        {
            flag.store(true, Ordering::Relaxed);
        }
        if word.erasures().contains(&self.position) {
            trace.event("erased");
            return Ok(None);
        }
        Ok(Some(Candidate::new(vec![word.symbols()[self.position]; 5], word)))
    }
}

fn tallies(report: &Report) -> Vec<(&Tally, &[u64])> {
    report.rows().iter().map(|row| (row.tally(), row.failed_trials())).collect()
}

fn merge(reports: &[String]) -> Result<Report, SimulationError> {
    let mut merger = Merger::new();
    reports.iter().try_for_each(|text| merger.read("shard", &mut text.as_bytes()))?;
    merger.finish()
}

#[test]
fn outcomes_have_their_exact_probabilities() {
    let (code, first, last) = (code(), trusting(0), trusting(4));
    let simulation =
        Simulation::new(&code).decoder("first", &first).decoder("last", &last).trials(20_000);
    let channels = [
        Noise::errors(2).with_erasures(Amount::Exactly(1)),
        Noise::symmetric(0.25).with_erasures(Amount::Probability(0.2)),
    ];
    let report = simulation.channels(channels).run().unwrap();
    // Failures, miscorrections, and wins over the other decoder.
    for (row, expected) in
        [(0, [0.2, 0.4, 0.3]), (1, [0.2, 0.4, 0.3]), (2, [0.2, 0.2, 0.24]), (3, [0.2, 0.2, 0.24])]
    {
        let tally = report.rows()[row].tally();
        for (count, share) in [tally.failures(), tally.miscorrections(), tally.wins()[1 - row % 2]]
            .into_iter()
            .zip(expected)
        {
            assert_abs_diff_eq!(count as f64 / 20_000.0, share, epsilon = 0.015);
        }
        let erased = EventCount { trials: tally.failures(), unsuccessful: tally.failures() };
        assert_eq!(tally.events().collect::<Vec<_>>(), [("erased", erased)]);
        assert_eq!(tally.list_sizes(), [tally.failures(), 20_000 - tally.failures()]);
    }
}

#[test]
fn threads_shards_and_the_rest_of_the_sweep_do_not_change_the_counts() {
    let (code, first, last) = (code(), trusting(0), trusting(4));
    let base = || {
        Simulation::new(&code).decoder("first", &first).decoder("last", &last).trials(333).seed(3)
    };
    let sweep = || base().channels([0.0, 0.02, 0.1, 1.0].map(Noise::symmetric));
    for simulation in [sweep(), sweep().max_failures(1), sweep().max_failures(7)] {
        let whole = simulation.run_with(RunOptions::new().threads(1)).unwrap();
        assert_eq!(
            tallies(&simulation.run_with(RunOptions::new().threads(4)).unwrap()),
            tallies(&whole)
        );
        for count in [1, 2, 7, 40] {
            let shard = |index| {
                simulation
                    .run_with(RunOptions::new().shard(Shard::new(index, count).unwrap()))
                    .unwrap()
            };
            let merged = merge(
                &(0..count).rev().map(|index| shard(index).to_json_lines()).collect::<Vec<_>>(),
            )
            .unwrap();
            assert!(merged.is_complete());
            assert_eq!(tallies(&merged), tallies(&whole), "{count} shards");
        }
    }
    let alone = base().channel(Noise::symmetric(0.1)).run().unwrap();
    assert_eq!(tallies(&alone), tallies(&sweep().run().unwrap())[4..6]);
    assert_ne!(
        tallies(&alone),
        tallies(&base().seed(4).channel(Noise::symmetric(0.1)).run().unwrap())
    );
}

#[test]
fn a_failure_limit_stops_at_the_first_stage_that_meets_it() {
    let (code, first) = (code(), trusting(0));
    let report = Simulation::new(&code)
        .decoder("first", &first)
        .channels([0, 5].map(Noise::errors))
        .max_failures(41)
        .run();
    assert_eq!(
        report.unwrap().rows().iter().map(|row| row.tally().trials()).collect::<Vec<_>>(),
        [1000, 50]
    );
}

#[test]
fn interruptions_do_not_change_the_counts() {
    let (code, flag, folder) = (code(), AtomicBool::new(false), tempfile::tempdir().unwrap());
    let decoder = Trusting { position: 0, alarm: Some((AtomicU64::new(0), &flag)) };
    let simulation = Simulation::new(&code)
        .decoder("first", &decoder)
        .channels([0, 1].map(Noise::errors))
        .max_failures(50);
    let options = || RunOptions::new().threads(2).shard(Shard::new(1, 2).unwrap());
    let mut attempts = 0;
    let resumed = loop {
        flag.store(false, Ordering::Relaxed);
        attempts += 1;
        let report = simulation
            .run_with(options().checkpoint(folder.path().join("run")).interrupt(&flag))
            .unwrap();
        if report.is_complete() {
            break report;
        }
    };
    assert!(attempts > 2);
    assert_eq!(tallies(&resumed), tallies(&simulation.run_with(options()).unwrap()));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn failed_trials_replay() {
    let (code, first) = (code(), trusting(0));
    let simulation = Simulation::new(&code)
        .decoder("first", &first)
        .channel(Noise::errors(1))
        .trials(50)
        .keep_failures(50);
    let report = simulation.run().unwrap();
    let row = &report.rows()[0];
    let fails = |&number: &u64| {
        let trial = simulation.trial(row.setting(), number).unwrap();
        trial.sent[0] != trial.received.symbols()[0]
    };
    assert_eq!((0..50).filter(fails).collect::<Vec<_>>(), row.failed_trials());
}

#[test]
fn altered_results_are_refused() {
    let (code, first) = (code(), trusting(0));
    let text = Simulation::new(&code)
        .decoder("first", &first)
        .channels([0, 1].map(Noise::errors))
        .run()
        .unwrap()
        .to_json_lines();
    for (altered, message) in [
        (text.replace("\"successes\":1000", "\"successes\":999"), "do not add up"),
        (text.replace("\"seed\":0", "\"seed\":1"), "altered"),
        (text.lines().take(1).collect(), "lacks the line of first at errors=1"),
        (text.lines().skip(1).collect(), "lacks its first line"),
    ] {
        assert!(merge(&[altered]).unwrap_err().to_string().contains(message), "{message}");
    }
}

#[test]
fn names_stay_text() {
    let (code, first) = (code(), trusting(0));
    let report = Simulation::new(&code)
        .decoder("=<b>,\"&\u{1}", &first)
        .channel(Noise::errors(1))
        .run()
        .unwrap();
    assert!(report.to_csv().contains("\n\"'=<b>,\"\"&\u{1}\",1,1000,"));
    #[cfg(feature = "plot")]
    assert!(Plot::of(&report).to_svg().contains("=&lt;b&gt;,\"&amp; "));
}
