//! `simulate`, `merge` and `plot`.

mod comparisons;
mod stored;

use std::time::Duration;

use serde_json::{Value, json};

use crate::shell::{Shell, json_lines};

const RUN: &str =
    "agcodes simulate hermitian:q=3,m=8 --decoder power:l=1 gs:s=1,l=1 --errors 8..10 --seed 7";

/// Rows without their timings.
fn counts(mut rows: Vec<Value>) -> Vec<Value> {
    rows.iter_mut()
        .for_each(|row| row.as_object_mut().unwrap().retain(|key, _| !key.ends_with("_seconds")));
    rows
}

#[test]
fn threads_and_shards_do_not_change_the_counts() {
    let shell = Shell::new();
    for stop in ["--trials 200", "--trials 200 --max-failures 5"] {
        let whole = counts(shell.json(&format!("{RUN} {stop} --json --threads 1")));
        assert_eq!(json!([whole[5]["decoder"], whole[5]["errors"]]), json!(["gs:s=1,l=1", 10]));
        assert_eq!(counts(shell.json(&format!("{RUN} {stop} --json --threads 5"))), whole);
        let shards = format!(
            "for i in 2 0 1; do {RUN} {stop} --json --shard $i/3; done | sort | agcodes merge --json"
        );
        assert_eq!(counts(shell.json(&shards)), whole);
    }
}

#[test]
fn a_shard_is_taken_from_the_scheduler() {
    let shell = Shell::new();
    let auto =
        format!("{RUN} --trials 30 --shard auto --output 'part-{{shard}}.jsonl' > /dev/null");
    shell.output(&format!("OMPI_COMM_WORLD_RANK=0 OMPI_COMM_WORLD_SIZE=2 {auto}"));
    shell.output(&format!(
        "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_COUNT=2 {auto}"
    ));
    assert_eq!(
        counts(shell.json("agcodes merge part-* --json")),
        counts(shell.json(&format!("{RUN} --trials 30 --json")))
    );
}

#[test]
fn merge_names_missing_repeated_and_foreign_shards() {
    let shell = Shell::new();
    shell.output(&format!("for i in 0 1 2; do {RUN} --trials 9 --json --shard $i/3 > $i; done"));
    shell.output(&format!(
        "{} --trials 9 --json --shard 2/3 > other",
        RUN.replace("seed 7", "seed 8")
    ));
    shell.refuses("agcodes merge 0 2", &["missing shard 1/3"]);
    shell.refuses("agcodes merge 0 1 1 2", &["repeated shard 1/3"]);
    shell
        .refuses("agcodes merge other 0 1", &["foreign shard 2/3 (other) has seed 8 instead of 7"]);
    shell.refuses("head -c 100 0 | agcodes merge - 1 2", &["line 1", "cut short"]);
    assert_eq!(shell.json("agcodes merge 0 2 --partial --json")[0]["trials"], 6);
}

#[test]
fn a_run_resumes_after_signals_and_a_full_disk() {
    let shell = Shell::new();
    let run = "agcodes simulate rs:q=8,n=7,k=3 --errors 3 --threads 2 --json --trials 1e14 --output run.jsonl";
    let saved = || {
        std::fs::read_to_string(shell.path("run.jsonl"))
            .map_or(0, |text| json_lines(&text)[0]["trials"].as_u64().unwrap())
    };
    for (signal, status) in [("INT", Some(130)), ("KILL", None), ("TERM", Some(130))] {
        let before = saved();
        let mut child = shell.command(&format!("exec {run} &> /dev/null")).spawn().unwrap();
        while saved() == before {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(20));
        }
        let second = shell.run(&format!("timeout 5 {run}"));
        shell.output(&format!("kill -{signal} {}", child.id()));
        assert_eq!(child.wait().unwrap().code(), status);
        assert!(second.stderr.contains("another process"), "{second:?}");
    }
    let before = shell.read("run.jsonl");
    shell.refuses(&format!("trap '' XFSZ; ulimit -f 0; {run}"), &["run.jsonl"]);
    assert_eq!(shell.read("run.jsonl"), before);

    let unbroken = &shell
        .json(&format!("agcodes simulate rs:q=8,n=7,k=3 --errors 3 --json --trials {}", saved()))
        [0];
    for key in ["trials", "failures", "miscorrections", "failed_trials"] {
        assert_eq!(json_lines(&before)[0][key], unbroken[key]);
    }
}

#[test]
fn no_file_is_overwritten_by_something_else() {
    let shell = Shell::new();
    shell.output(&format!("{RUN} --trials 9 --output run.jsonl"));
    shell.write("notes.txt", "my notes\n");
    let saved = shell.read("run.jsonl");
    shell.refuses(
        &format!("{RUN} --trials 10 --output run.jsonl"),
        &["another run", "trials 9 instead of 10"],
    );
    shell.refuses(&format!("{RUN} --trials 9 --output run.jsonl --shard 0/2"), &["shard 0/1"]);
    for option in ["--output", "--plot", "--save-failures"] {
        shell.refuses(&format!("{RUN} {option} notes.txt"), &["notes.txt"]);
        shell.refuses(&format!("{RUN} {option} absent/file"), &["absent/file"]);
    }
    shell.refuses("agcodes merge run.jsonl --plot run.jsonl", &["run.jsonl"]);
    assert_eq!((shell.read("run.jsonl"), shell.read("notes.txt").as_str()), (saved, "my notes\n"));
}

#[test]
fn saved_failures_fail_again_in_decode() {
    let shell = Shell::new();
    let run = "agcodes simulate hermitian:q=4,m=15 --decoder power:l=2 --errors 27 --trials 200 --keep-failures 200";
    let row = &shell.json(&format!("{run} --save-failures failed.txt --json"))[0];
    let replayed =
        shell.run("agcodes decode hermitian:q=4,m=15 failed.txt --decoder power:l=2").stdout;
    assert!(row["failures"].as_u64() > Some(0));
    assert_eq!(row["failures"], replayed.matches("no candidate").count());
}

#[test]
fn sweeps_cover_weights_probabilities_and_erasures() {
    let channels = |sweep: &str| {
        let rows = Shell::new()
            .json(&format!("agcodes simulate rs:q=8,n=7,k=3 --trials 1 --json {sweep}"));
        rows.iter().map(|row| row["channel"].as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(channels("--errors 0..4:2,5,2"), "errors=0 errors=2 errors=4 errors=5");
    assert_eq!(channels("--errors 1 --erasures 0,2"), "errors=1 errors=1,erasures=2");
    assert_eq!(
        channels("--error-probability 0.2..0.3:0.1"),
        "error_probability=0.2 error_probability=0.3"
    );
    for (sweep, part) in [
        ("--errors 5..2", "empty"),
        ("--errors 7..8", "8 errors"),
        ("--error-probability 2", "between 0 and 1"),
    ] {
        Shell::new().refuses(&format!("agcodes simulate rs:q=8,n=7,k=3 {sweep}"), &[part]);
    }
}

#[test]
fn a_batch_script_runs_all_trials_and_an_uneven_array_is_refused() {
    let (shell, auto) = (Shell::new(), format!("{RUN} --trials 40 --shard auto --json"));
    let batch = "SLURM_PROCID=0 SLURM_NTASKS=4";
    assert_eq!(shell.json(&format!("{batch} {auto}"))[0]["trials"], 40);
    assert_eq!(shell.json(&format!("{batch} SLURM_STEP_NUM_TASKS=4 {auto}"))[0]["trials"], 10);
    let array = ["ID=1", "MIN=0", "MAX=6", "STEP=2", "COUNT=4"]
        .map(|end| format!("SLURM_ARRAY_TASK_{end}"));
    shell.refuses(&format!("{} {auto}", array.join(" ")), &["task 1", "gaps"]);
}

#[test]
fn results_never_pass_through_a_launcher() {
    let shell = Shell::new();
    let rank = format!(
        "OMPI_COMM_WORLD_LOCAL_RANK=$i OMPI_COMM_WORLD_RANK=$i OMPI_COMM_WORLD_SIZE=2 \
         {RUN} --trials 9 --shard auto --json"
    );
    shell.refuses(&format!("i=0; {rank}"), &["mpirun splices", "--output 'part-{shard}.jsonl'"]);
    let merged =
        shell.json(&format!("for i in 0 1; do {rank} >> all; done; agcodes merge all --json"));
    assert_eq!(merged[0]["trials"], 9);
}

#[test]
fn a_failure_limit_corrects_the_rate() {
    let run =
        "agcodes simulate rs:q=8,n=7,k=3 --error-probability 0.05 --trials 1e5 --max-failures 3";
    let row = &Shell::new().json(&format!("{run} --json"))[0];
    let number = |value: &Value| value.as_f64().unwrap();
    let share = 1.0 - number(&row["successes"]) / number(&row["trials"]);
    assert!((0.4 * share..0.9 * share).contains(&number(&row["failure_rate"])), "{row}");
    // Three or more of seven symbols are wrong with this probability.
    assert!((number(&row["interval"][0])..number(&row["interval"][1])).contains(&0.003757));
}

#[test]
fn saved_failures_are_never_lost() {
    let (shell, run) = (Shell::new(), format!("{RUN} --trials 20 --save-failures failed.txt"));
    shell.output(&format!("{run} --shard 0/2; {run} --shard 0/2"));
    let saved = shell.read("failed.txt");
    assert!(saved.contains("# sent"));
    shell.refuses(&format!("{run} --shard 1/2"), &["failed.txt", "each shard needs its own file"]);
    shell.refuses(&run.replace("seed 7", "seed 8"), &["failed.txt", "another run"]);
    let full = shell.run(&format!("trap '' XFSZ; ulimit -f 0; {run}"));
    assert!(
        full.status == 2 && full.stderr.contains("failed.txt") && full.stdout.contains("trials")
    );
    assert_eq!(shell.read("failed.txt"), saved);
}

#[test]
fn partial_merges_are_marked_and_figures_have_the_format_of_their_name() {
    let shell = Shell::new();
    shell.output(&format!("{RUN} --trials 9 --shard 0/2 --output 0 --plot f.svg"));
    let csv = shell.output("agcodes merge 0 --partial --csv --plot f.png");
    assert!(csv.lines().skip(1).all(|line| line.ends_with(",false,(partial merge)")), "{csv}");
    assert!(shell.read("f.svg").contains("partial results"));
    assert!(std::fs::read(shell.path("f.png")).unwrap().starts_with(b"\x89PNG"));
    for command in [
        &format!("{RUN} --trials 1e14 --plot"),
        "agcodes merge 0 --plot",
        "agcodes plot 0 --output",
    ] {
        shell.refuses(&format!("{command} x.pdf"), &["x.pdf", ".svg or .png"]);
    }
    let empty = &shell.json(&format!("{RUN} --trials 1 --shard 1/2 --json"))[0];
    assert_eq!(json!([empty["trials"], empty["failure_rate"]]), json!([0, null]));
}

#[test]
fn a_wanted_radius_is_that_of_the_interleaved_decoder() {
    let run = "hermitian:q=4,m=15 --interleave 3 --decoder power:radius=35 --errors 35 --trials 10";
    assert_eq!(Shell::new().json(&format!("agcodes simulate {run} --json"))[0]["successes"], 10);
}
