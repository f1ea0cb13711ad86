//! Finding, building and running the drivers in `peers/`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fmt};

use agcodes::field::KernelPath;
use clap::ValueEnum;
use serde::Deserialize;

use crate::row::Figure;
use crate::{Options, Result};

const DRIVERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/peers");

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, ValueEnum)]
pub(crate) enum Peer {
    Prototype,
    Libfec,
    Isal,
    Linux,
    M4ri,
    Ntl,
    Flint,
    Pml,
    Sage,
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Prototype => "C prototype",
            Self::Libfec => "libfec",
            Self::Isal => "ISA-L",
            Self::Linux => "Linux",
            Self::M4ri => "M4RI",
            Self::Ntl => "NTL",
            Self::Flint => "FLINT",
            Self::Pml => "PML",
            Self::Sage => "SageMath",
        })
    }
}

pub(crate) fn parse_note(note: &str) -> std::result::Result<(Peer, String), String> {
    let (peer, text) = note.split_once('=').ok_or("expected PEER=TEXT")?;
    Ok((Peer::from_str(peer, true)?, text.to_owned()))
}

/// A program that takes the name of a case.
pub(crate) struct Driver {
    peer: Peer,
    program: PathBuf,
    arguments: Vec<OsString>,
    pub(crate) build: String,
}

/// One line of a driver's output.
#[derive(Deserialize)]
struct Line {
    case: String,
    seconds: f64,
    #[serde(default)]
    at_least: bool,
}

impl Driver {
    pub(crate) fn new(peer: Peer, options: &Options) -> Result<Self> {
        // The macros are those by which a peer's headers tell its version and build.
        let linked = |source: &str, libraries: &str, macros: &str| {
            let mut flags = Vec::new();
            if let Some(prefix) = &options.prefix {
                let prefix = std::path::absolute(prefix)?;
                for (flag, folder) in [
                    ("-I", "include"),
                    ("-I", "include/pml"),
                    ("-L", "lib"),
                    ("-Wl,-rpath,", "lib"),
                ] {
                    flags.push(OsString::from_iter([
                        flag.as_ref(),
                        prefix.join(folder).as_os_str(),
                    ]));
                }
            }
            flags.extend(libraries.split(' ').map(OsString::from));
            Self::compile(peer, &Path::new(DRIVERS).join(source), &flags, macros, "--prefix")
        };
        let mut driver = match peer {
            Peer::Libfec => linked("libfec.c", "-lfec", "")?,
            Peer::Isal => linked("isal.c", "-lisal", "ISAL_MAJOR_VERSION ISAL_MINOR_VERSION")?,
            Peer::M4ri => linked("m4ri.c", "-lm4ri -lm", "__M4RI_HAVE_SSE2")?,
            Peer::Ntl => linked(
                "ntl.cpp",
                "-lntl -lgmp -pthread -Wl,--gc-sections",
                "NTL_VERSION NTL_HAVE_AVX2 NTL_HAVE_PCLMUL",
            )?,
            Peer::Flint => {
                linked("flint.c", "-lflint -lmpfr -lgmp -lm", "FLINT_VERSION FLINT_HAVE_FFT_SMALL")?
            }
            Peer::Pml => linked("pml.cpp", "-lpml -lntl -lgmp -pthread -Wl,--gc-sections", "")?,
            Peer::Linux => {
                let folder = options.linux_bch.as_ref().ok_or("it needs --linux-bch")?;
                let flags = ["-I".into(), folder.into(), folder.join("bch.o").into()];
                let source = Path::new(DRIVERS).join("linux_bch.c");
                Self::compile(peer, &source, &flags, "", "--linux-bch")?
            }
            Peer::Prototype => {
                let source = options.prototype.as_ref().ok_or("it needs --prototype")?;
                let narrow =
                    (KernelPath::active()? != KernelPath::Avx512).then(|| "-DNARROW".into());
                Self::compile(peer, source, narrow.as_slice(), "L", "--prototype")?
            }
            Peer::Sage => Self::sage(options)?,
        };
        for (_, note) in options.built.iter().filter(|note| note.0 == peer) {
            driver.build = format!("{note}; {}", driver.build);
        }
        Ok(driver)
    }

    /// Builds a driver beside this program. If that fails, `option` may help.
    fn compile(
        peer: Peer,
        source: &Path,
        flags: &[OsString],
        macros: &str,
        option: &str,
    ) -> Result<Self> {
        const OPTIMISATION: [&str; 2] = ["-O2", "-march=native"];
        let is_c = source.extension().is_some_and(|extension| extension == "c");
        let (variable, default) = if is_c { ("CC", "cc") } else { ("CXX", "c++") };
        let compiler = || {
            let mut compiler = Command::new(env::var_os(variable).unwrap_or(default.into()));
            compiler.args(OPTIMISATION).arg(source).args(flags);
            compiler
        };
        let program = env::current_exe()?.with_file_name(format!("peer-{peer:?}"));
        succeed(compiler().arg("-o").arg(&program), option)?;
        let mut build = String::new();
        let definitions = succeed(compiler().args(["-E", "-dM"]), option)?;
        for name in macros.split_whitespace() {
            let start = format!("#define {name} ");
            match definitions.lines().find_map(|line| line.strip_prefix(&start)) {
                Some(value) => build += &format!("`{}`, ", format!("{name} {value}").trim_end()),
                None => build += &format!("no `{name}`, "),
            }
        }
        build += &format!("driver built with `{}`", OPTIMISATION.join(" "));
        Ok(Self { peer, program, arguments: Vec::new(), build })
    }

    fn sage(options: &Options) -> Result<Self> {
        let python = options.sage_python.as_ref().ok_or("it needs --sage-python")?;
        let script = "import sage.version; print(sage.version.version, end='')";
        let build = succeed(Command::new(python).args(["-c", script]), "--sage-python")?;
        let script = Path::new(DRIVERS).join("sage_timings.py");
        let arguments = vec![script.into(), format!("--limit={}", options.sage_limit).into()];
        Ok(Self { peer: Peer::Sage, program: python.clone(), arguments, build })
    }

    pub(crate) fn measure(&self, case: &str) -> Result<Figure> {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments);
        command.envs([("OMP_NUM_THREADS", "1"), ("OPENBLAS_NUM_THREADS", "1")]);
        // Sage calls programs that are installed beside its Python.
        if let Some(folder) = self.program.parent().filter(|folder| folder.is_dir()) {
            let others = env::var_os("PATH").unwrap_or_default();
            let folders = [folder.to_owned()].into_iter().chain(env::split_paths(&others));
            command.env("PATH", env::join_paths(folders)?);
        }
        let by = self.peer.to_string();
        if self.peer == Peer::Prototype {
            // It takes m alone, and prints "…: 64000 of 64000 right, 742 ns a word".
            let m = case.rsplit_once("/m").ok_or("no such case")?.1;
            let text = succeed(command.arg(m), "--prototype")?;
            return match text.split_whitespace().collect::<Vec<_>>()[..] {
                [.., right, "of", all, "right,", time, "ns", "a", "word"] if right == all => {
                    Ok(Figure { by, value: time.parse::<f64>()? * 1e-9, at_least: false })
                }
                _ => Err(format!("it printed {text:?}").into()),
            };
        }
        for line in succeed(command.arg(case), DRIVERS)?.lines() {
            let Line { case: name, seconds, at_least } = serde_json::from_str(line)?;
            if name == case {
                return Ok(Figure { by, value: seconds, at_least });
            }
        }
        Err("the driver gave no figure".into())
    }
}

/// The output of `command`. If it fails, gives its first complaint and the `flag` that may help.
fn succeed(command: &mut Command, flag: &str) -> Result<String> {
    let complaint = match command.output() {
        Ok(output) if output.status.success() => return Ok(String::from_utf8(output.stdout)?),
        Ok(output) => {
            let text = String::from_utf8_lossy(&output.stderr);
            let first = text.lines().find(|line| line.to_lowercase().contains("error"));
            first.unwrap_or(&text).to_owned()
        }
        Err(error) => format!("{}: {error}", command.get_program().display()),
    };
    Err(format!("{complaint} (see {flag})").into())
}
