//! Running shell commands in a scratch folder, with `agcodes` on the path.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_agcodes");

pub(crate) fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A scratch folder that starts with copies of `samples` and of the fixtures.
pub(crate) struct Shell(TempDir);

#[derive(Debug)]
pub(crate) struct Ran {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Shell {
    pub(crate) fn new() -> Self {
        let shell = Self(TempDir::new().unwrap());
        for folder in
            ["samples", "crates/agcodes/tests/command/fixtures"].map(|name| repository().join(name))
        {
            let copy = shell.0.path().join(folder.file_name().unwrap());
            fs::create_dir(&copy).unwrap();
            for file in fs::read_dir(folder).unwrap().map(Result::unwrap) {
                fs::copy(file.path(), copy.join(file.file_name())).unwrap();
            }
        }
        shell
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, script: &str) -> Command {
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let folders = Path::new(BINARY)
            .parent()
            .map(Path::to_owned)
            .into_iter()
            .chain(std::env::split_paths(&inherited));
        let mut command = Command::new("bash");
        command.args(["-c", script]).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("PATH", std::env::join_paths(folders).unwrap());
        command
    }

    pub(crate) fn run(&self, script: &str) -> Ran {
        let output = self.command(script).output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code().unwrap_or(-1),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// The output of a script that must succeed, and silently.
    #[track_caller]
    pub(crate) fn output(&self, script: &str) -> String {
        let ran = self.run(&format!("set -eo pipefail; {script}"));
        assert!(ran.status == 0 && ran.stderr.is_empty(), "{script}: {ran:?}");
        ran.stdout
    }

    #[track_caller]
    pub(crate) fn json(&self, script: &str) -> Vec<Value> {
        json_lines(&self.output(script))
    }

    /// Checks that a script ends with status 2 and one line that holds each of `parts`.
    #[track_caller]
    pub(crate) fn refuses(&self, script: &str, parts: &[&str]) {
        let ran = self.run(script);
        let is_clear =
            ran.stderr.lines().count() == 1 && parts.iter().all(|part| ran.stderr.contains(part));
        assert!(ran.status == 2 && is_clear, "{script}: expected {parts:?}, got {ran:?}");
    }
}

pub(crate) fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
