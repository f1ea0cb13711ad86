//! Comparisons, and what runs write.

use std::fs;

use super::*;

fn comparison<'a>(
    code: &'a AgCode<Field8>,
    decoder: &'a Trusting<'_>,
    names: &[&str],
) -> Comparison<'a> {
    names.iter().zip(0..).fold(Comparison::new(), |comparison, (&name, seed)| {
        let simulation = Simulation::new(code).code_name(name).seed(seed).decoder("first", decoder);
        comparison.with(simulation.channels([1, 2].map(Noise::errors)).trials(90).max_failures(9))
    })
}

fn merger(texts: &[&str]) -> Merger {
    let mut merger = Merger::new();
    for text in texts {
        merger.read("shard", &mut text.as_bytes()).unwrap();
    }
    merger
}

fn shard(comparison: &Comparison<'_>, index: u64) -> String {
    let options = RunOptions::new().shard(Shard::new(index, 2).unwrap());
    comparison.run_with(options).unwrap().to_json_lines()
}

fn all_tallies(results: &Results) -> Vec<(&Tally, &[u64])> {
    results.reports().iter().flat_map(tallies).collect()
}

#[test]
fn several_codes_shard_merge_and_resume_as_one() {
    let (code, first, folder) = (code(), trusting(0), tempfile::tempdir().unwrap());
    let both = comparison(&code, &first, &["a", "b"]);
    let (whole, alone) = (both.run().unwrap(), comparison(&code, &first, &["a"]).run().unwrap());
    assert_eq!(all_tallies(&whole)[..2], all_tallies(&alone));
    let shards = [shard(&both, 0), shard(&both, 1)];
    let reversed = shards.concat().lines().rev().collect::<Vec<_>>().join("\n");
    assert_eq!(all_tallies(&merger(&[&reversed]).finish_all().unwrap()), all_tallies(&whole));

    let refusal = |texts: &[&str]| merger(texts).finish_all().unwrap_err().to_string();
    assert_eq!(refusal(&[&shards[0]]), "missing shard 1/2");
    let other = shard(&comparison(&code, &first, &["a", "c"]), 1);
    assert!(refusal(&[&shards[0], &other]).contains("has code c instead of"));
    let half = whole.reports()[1].to_json_lines();
    assert!(refusal(&[&half]).contains("has 2 codes, and there are lines of only 1"));
    assert_eq!(merger(&[&shards[0], &other, &half]).finish_each().unwrap().len(), 4 + 1);

    let (flag, path) = (AtomicBool::new(false), folder.path().join("run"));
    let options = RunOptions::new().checkpoint(&path).interrupt(&flag);
    let stop_early = |progress: Progress| flag.store(progress.done > 60, Ordering::Relaxed);
    assert!(!both.run_with(options.progress(stop_early)).unwrap().is_complete());
    let resumed = both.run_with(RunOptions::new().checkpoint(&path)).unwrap();
    assert_eq!(all_tallies(&resumed), all_tallies(&whole));
    let fewer = comparison(&code, &first, &["a"]).run_with(RunOptions::new().checkpoint(&path));
    assert!(fewer.unwrap_err().to_string().contains("2 codes instead of 1"));
}

#[test]
fn every_kind_of_report_reads_back_as_it_was() {
    let (code, first) = (code(), trusting(0));
    let both = comparison(&code, &first, &["a", "b"]);
    let part = both.run_with(RunOptions::new().shard(Shard::new(1, 2).unwrap())).unwrap();
    let partial = merger(&[&part.to_json_lines()]).finish_all_partial().unwrap();
    let unstarted = both.run_with(RunOptions::new().interrupt(&AtomicBool::new(true))).unwrap();
    for results in [both.run().unwrap(), part, partial, unstarted] {
        let read = merger(&[&results.to_json_lines()]).into_shard().unwrap();
        assert_eq!(all_tallies(&read), all_tallies(&results));
        assert_eq!(read.is_complete(), results.is_complete());
    }
}

#[test]
fn partial_results_are_marked_and_no_trials_have_no_rate() {
    let (code, first) = (code(), trusting(0));
    let run = comparison(&code, &first, &["a"]);
    let partial = merger(&[&shard(&run, 0)]).finish_partial().unwrap();
    assert!(partial.to_csv().lines().skip(1).all(|line| line.ends_with(",false,(partial merge)")));
    assert!(run.run().unwrap().to_csv().lines().skip(1).all(|line| line.ends_with(",true,")));

    let unstarted = run.run_with(RunOptions::new().interrupt(&AtomicBool::new(true))).unwrap();
    assert!(unstarted.reports()[0].rows()[0].tally().failure_rate().is_nan());
    assert!(unstarted.to_csv().contains("\nfirst,1,0,0,0,0,,,,,"));
    assert!(unstarted.to_json_lines().contains("\"failure_rate\":null,\"interval\":null"));
    let table = unstarted.to_string();
    let last: Vec<_> = table.lines().last().unwrap().split_whitespace().collect();
    assert_eq!(last, ["first", "2", "0", "0", "0", "0", "-", "-", "0", "-"]);
}

#[test]
fn a_file_of_failures_loses_no_word() {
    let (code, first, folder) = (code(), trusting(0), tempfile::tempdir().unwrap());
    let path = folder.path().join("failed.txt");
    let base = || Simulation::new(&code).decoder("a and b", &first).channel(Noise::errors(2));
    let save = |simulation: Simulation<'_, Field8>, shard| {
        let comparison = Comparison::new().with(simulation);
        let files = FailureFiles::open(&path, &comparison, shard)?;
        assert!(FailureFiles::open(&path, &comparison, shard).is_err());
        files.save(&comparison.run_with(RunOptions::new().shard(shard))?)
    };
    let (even, odd) = (Shard::new(0, 2).unwrap(), Shard::new(1, 2).unwrap());
    save(base(), even).unwrap();
    let saved = fs::read_to_string(&path).unwrap();
    assert_eq!(saved.matches("missed by a and b\n# sent ").count(), 20);
    save(base().trials(4), even).unwrap();
    let alone = Simulation::new(&code).decoder("a", &first).channel(Noise::errors(2));
    let weaker = Simulation::new(&code).decoder("a and b", &first).channel(Noise::errors(1));
    for (simulation, shard, message) in [
        (base(), odd, "not of shard 1/2"),
        (base().seed(1), even, "other words"),
        (base().code_name("other"), even, "the code [5, 1]"),
        (alone, even, "the decoder a and b"),
        (weaker, even, "the channel errors=2"),
    ] {
        assert!(save(simulation, shard).unwrap_err().to_string().contains(message), "{message}");
    }
    assert_eq!(fs::read_to_string(&path).unwrap(), saved);
    save(base(), Shard::WHOLE).unwrap();
    let more = fs::read_to_string(&path).unwrap();
    assert!(more.len() > saved.len() && saved.lines().all(|line| more.contains(line)));

    fs::write(&path, format!("{saved}# my note\n")).unwrap();
    assert!(save(base(), even).unwrap_err().to_string().contains("something else"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_decoders_error_leaves_no_empty_checkpoint() {
    let (field, first, folder) =
        (Field8::new(7).unwrap(), trusting(0), tempfile::tempdir().unwrap());
    let longer = AgCode::reed_solomon(&field, &field.elements().collect::<Vec<_>>(), 1).unwrap();
    let simulation = Simulation::new(&longer).decoder("first", &first).channel(Noise::errors(1));
    let error = simulation.run_with(RunOptions::new().checkpoint(folder.path().join("run")));
    assert!(error.unwrap_err().to_string().starts_with("first stopped on trial"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[cfg(feature = "plot")]
#[test]
fn a_figure_names_its_lines_and_has_the_format_of_its_name() {
    let (code, first, folder) = (code(), trusting(0), tempfile::tempdir().unwrap());
    let results = comparison(&code, &first, &["a", "b"]).run().unwrap();
    let plot = Plot::of_all(results.reports(), None).unwrap();
    for (name, start) in [("f.svg", &b"<svg"[..]), ("f.PNG", b"\x89PNG")] {
        plot.save(&folder.path().join(name)).unwrap();
        assert!(fs::read(folder.path().join(name)).unwrap().starts_with(start));
    }
    assert!(plot.save(&folder.path().join("f.pdf")).unwrap_err().to_string().contains("not .pdf"));
    assert!(
        [">a, first (radius 0)<", ">b, first (radius 0)<"]
            .iter()
            .all(|name| plot.to_svg().contains(name))
    );
    let bits = Plot::of_all(results.reports(), Some(Measure::Bit));
    assert!(bits.unwrap_err().to_string().contains("characteristic 2"));
    for x in [0.0, 1e-300, 1e300, f64::MAX] {
        let svg = Plot::new("", "").series("", [(-x, 0, 1), (x, 1, MAX_TRIALS)]).to_svg();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{x}");
    }
}
