//! Runs the `console` blocks of the README and the book, and compares what they show.
//!
//! - Each page has one scratch folder. `$ cat FILE` makes the file from the lines shown, if it
//!   does not exist yet.
//! - A line `...` stands for any lines and `[..]` for any text. Timings, the kernel's name and
//!   the width of spaces are ignored.
//! - `console,ignore` blocks are not run.
//! - With `AGCODES_BLESS=1`, outputs that differ are rewritten in the page.

use std::fs;
use std::path::{Path, PathBuf};

use crate::shell::{Shell, repository};

fn pages(folder: &Path) -> Vec<PathBuf> {
    let expand = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => pages(&path),
        Some(extension) if extension == "md" => vec![path],
        _ => Vec::new(),
    };
    fs::read_dir(folder).unwrap().flat_map(|entry| expand(entry.unwrap().path())).collect()
}

/// A table's line with `…` for its timing, which from an unoptimised build would mislead.
fn without_timing(line: &str) -> String {
    match line.rsplitn(3, ' ').collect::<Vec<_>>()[..] {
        ["µs" | "ms" | "s", time, start] if time.parse::<f64>().is_ok() => {
            format!("{start}{:>width$}", "…", width = line[start.len()..].chars().count())
        }
        _ => line.to_owned(),
    }
}

/// A line without what changes from run to run or from machine to machine.
fn steady(line: &str) -> String {
    let line = without_timing(line);
    let mut words: Vec<_> = line.split_whitespace().collect();
    if let ["kernel", _, ..] = words[..] {
        words.truncate(1);
    }

    let line = words.join(" ");
    let is_unsteady = |pair: &&str| pair.contains("_seconds\":") || pair.starts_with("\"kernel\":");
    line.split(',').filter(|pair| !is_unsteady(pair)).collect::<Vec<_>>().join(",")
}

fn line_matches(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("[..]") else { return pattern == line };
    line.strip_prefix(start).is_some_and(|line| {
        (0..=line.len()).filter_map(|at| line.get(at..)).any(|tail| line_matches(rest, tail))
    })
}

fn lines_match(patterns: &[String], lines: &[String]) -> bool {
    match patterns {
        [] => lines.is_empty(),
        [first, rest @ ..] if first == "..." => {
            (0..=lines.len()).any(|skipped| lines_match(rest, &lines[skipped..]))
        }
        [first, rest @ ..] => {
            lines.first().is_some_and(|line| line_matches(first, line))
                && lines_match(rest, &lines[1..])
        }
    }
}

fn matches(shown: &str, printed: &str) -> bool {
    let lines = |text: &str| text.trim_end().lines().map(steady).collect::<Vec<_>>();
    lines_match(&lines(shown), &lines(printed))
}

/// The state that one page's commands share.
struct Terminal {
    shell: Shell,
    variables: String,
    status: i32,
}

impl Terminal {
    /// What `command` prints, or `None` if it is not one to run.
    fn run(&mut self, command: &str, shown: &str) -> Option<String> {
        let command = command.replace("cargo run --release --", "agcodes");
        if let Some(name) = command.strip_prefix("cat ").map(str::trim)
            && !name.contains(' ')
            && !self.shell.path(name).exists()
        {
            self.shell.write(name, shown);
        }
        if command.split_whitespace().next()?.contains('=') && !command.contains("agcodes ") {
            self.variables += &command;
        }
        (!command.starts_with("cargo ")).then(|| {
            let ran = self
                .shell
                .run(&format!("exec 2>&1\n{}(exit {})\n{command}", self.variables, self.status));
            self.status = ran.status;
            ran.stdout
        })
    }
}

/// The page with true outputs, and the number of commands that were run. Differences go to `faults`.
fn check(page: &str, faults: &mut Vec<String>) -> (String, usize) {
    let mut terminal = Terminal { shell: Shell::new(), variables: String::new(), status: 0 };
    let (mut updated, mut commands, mut in_console) = (String::new(), 0, false);
    let mut lines = page.split_inclusive('\n').peekable();
    while let Some(line) = lines.next() {
        updated += line;
        if line.starts_with("```") {
            in_console = line.trim_end() == "```console";
        }
        let Some(mut command) = line.strip_prefix("$ ").filter(|_| in_console).map(str::to_owned)
        else {
            continue;
        };
        while command.trim_end().ends_with(['\\', '|']) {
            let continuation = lines.next().unwrap_or("\n:");
            command += continuation;
            updated += continuation;
        }
        let shown: String = std::iter::from_fn(|| {
            lines.next_if(|line| !line.starts_with("$ ") && !line.starts_with("```"))
        })
        .collect();
        let printed = terminal.run(&command, &shown);
        commands += usize::from(printed.is_some());
        match printed.filter(|printed| !matches(&shown, printed)) {
            Some(printed) => {
                faults.push(format!("$ {command}--- shown\n{shown}--- printed\n{printed}"));
                updated.extend(printed.lines().map(|line| without_timing(line) + "\n"));
            }
            None => updated += &shown,
        }
    }
    (updated, commands)
}

#[test]
fn the_manual_shows_what_the_command_prints() {
    let is_blessing = std::env::var_os("AGCODES_BLESS").is_some();
    let (mut commands, mut report) = (0, String::new());
    let readme = Some(repository().join("README.md")).filter(|path| path.exists());
    for path in pages(&repository().join("book/src")).into_iter().chain(readme) {
        let mut faults = Vec::new();
        let (updated, count) = check(&fs::read_to_string(&path).unwrap(), &mut faults);
        commands += count;
        if is_blessing && !faults.is_empty() {
            fs::write(&path, updated).unwrap();
        } else {
            report.extend(faults.iter().map(|fault| format!("{}\n{fault}\n", path.display())));
        }
    }
    assert!(commands > 0, "no transcript was found");
    assert!(report.is_empty(), "{report}AGCODES_BLESS=1 rewrites these outputs");
}

#[test]
fn a_stale_transcript_is_caught() {
    let mut faults = Vec::new();
    let page = "```console\n$ X=b\n$ echo a $X 1.5 ms\na [..] 7.0 µs\n$ seq 4\n1\n...\n$ false\n$ echo $?\n0\n```\n";
    assert_eq!(check(page, &mut faults), (page.replace("$?\n0", "$?\n1"), 5));
    assert_eq!(faults.len(), 1);
}
