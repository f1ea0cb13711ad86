//! Finding, building and running the drivers in `peers/`.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fmt};

use clap::ValueEnum;
use serde::Deserialize;

use crate::{Options, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub(crate) enum Peer {
    Libfec,
    Isal,
    Ntl,
    Flint,
    Sage,
}

/// One line of a driver's output.
#[derive(Deserialize)]
pub(crate) struct Figure {
    pub(crate) case: String,
    pub(crate) seconds: f64,
    /// The work was stopped before its end.
    #[serde(default)]
    pub(crate) at_least: bool,
}

impl Peer {
    pub(crate) const ALL: [Self; 5] =
        [Self::Libfec, Self::Isal, Self::Ntl, Self::Flint, Self::Sage];

    /// The figures of those `cases` that the driver finishes.
    pub(crate) fn measure(self, cases: &[&str], options: &Options) -> Result<Vec<Figure>> {
        let mut driver = match self {
            Self::Libfec => compile("libfec.c", &["-lfec"], options)?,
            Self::Isal => compile("isal.c", &["-lisal"], options)?,
            Self::Ntl => compile("ntl.cpp", &["-lntl", "-lgmp", "-pthread"], options)?,
            Self::Flint => compile("flint.c", &["-lflint", "-lgmp"], options)?,
            Self::Sage => sage(options)?,
        };
        let output = driver.args(cases).stderr(Stdio::inherit()).output()?;
        if !output.status.success() {
            eprintln!("{self}: the driver ended with {}", output.status);
        }
        let lines = String::from_utf8(output.stdout)?;
        Ok(lines.lines().map(serde_json::from_str).collect::<serde_json::Result<_>>()?)
    }
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Libfec => "libfec",
            Self::Isal => "ISA-L",
            Self::Ntl => "NTL",
            Self::Flint => "FLINT",
            Self::Sage => "SageMath",
        })
    }
}

const DRIVERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/peers");

/// Builds a driver beside this program, and gives the command that runs it.
fn compile(source: &str, libraries: &[&str], options: &Options) -> Result<Command> {
    let (variable, default) = if source.ends_with(".c") { ("CC", "cc") } else { ("CXX", "c++") };
    let program = env::current_exe()?.with_file_name(format!("peer-{source}")).with_extension("");
    let mut compiler = Command::new(env::var_os(variable).unwrap_or(default.into()));
    compiler.arg("-O2").arg(Path::new(DRIVERS).join(source)).arg("-o").arg(&program);
    if let Some(prefix) = &options.prefix {
        let prefix = std::path::absolute(prefix)?;
        for (flag, folder) in [("-I", "include"), ("-L", "lib"), ("-Wl,-rpath,", "lib")] {
            compiler.arg(OsString::from_iter([flag.as_ref(), prefix.join(folder).as_os_str()]));
        }
    }
    succeed(compiler.args(libraries), "--prefix")?;
    Ok(Command::new(program))
}

fn sage(options: &Options) -> Result<Command> {
    let python = &options.sage_python;
    succeed(Command::new(python).args(["-c", "import sage.version"]), "--sage-python")?;
    let mut driver = Command::new(python);
    driver.arg(Path::new(DRIVERS).join("sage_timings.py"));
    driver.arg(format!("--limit={}", options.sage_limit));
    driver.envs([("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1")]);
    // Sage calls programs that are installed beside its Python.
    if let Some(folder) = python.parent().filter(|folder| folder.is_dir()) {
        let others = env::var_os("PATH").unwrap_or_default();
        let folders = [folder.to_owned()].into_iter().chain(env::split_paths(&others));
        driver.env("PATH", env::join_paths(folders)?);
    }
    Ok(driver)
}

/// Runs `command`. If it fails, gives its first complaint and the `flag` that may help.
fn succeed(command: &mut Command, flag: &str) -> Result<()> {
    let complaint = match command.output() {
        Ok(output) if output.status.success() => return Ok(()),
        Ok(output) => {
            let text = String::from_utf8_lossy(&output.stderr);
            let first = text.lines().find(|line| line.to_lowercase().contains("error"));
            first.unwrap_or(&text).to_owned()
        }
        Err(error) => format!("{}: {error}", command.get_program().display()),
    };
    Err(format!("{complaint} (see {flag})").into())
}
