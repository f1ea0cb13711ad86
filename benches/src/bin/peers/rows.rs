//! The comparisons, and the ratio that each aims at.

use std::process::{Command, Stdio};

use agcodes::field::{Field8, Field16, Field32};

use crate::Result;
use crate::ours::{self, Construction, OnePoint};
use crate::peer::Peer::{self, Flint, Isal, Libfec, Ntl, Sage};

/// Marks a row that goes through the general function field, against the same work of the peer.
const GENERAL: &str = "/general";
/// Marks work that starts from nothing, and so is measured in fresh processes.
const FIRST_WORD: &str = "/first-word";
const FRESH_PROCESSES: usize = 5;

pub(crate) struct Row {
    pub(crate) name: String,
    /// The fastest of these counts.
    pub(crate) peers: &'static [Peer],
    pub(crate) goal: f64,
    /// Gives our seconds.
    pub(crate) work: Box<dyn Fn() -> Result<f64>>,
}

impl Row {
    /// The name by which the drivers know the work.
    pub(crate) fn case(&self) -> &str {
        self.name.strip_suffix(GENERAL).unwrap_or(&self.name)
    }

    pub(crate) fn measure(&self) -> Result<f64> {
        if !self.case().ends_with(FIRST_WORD) {
            return (self.work)();
        }
        let mut child = Command::new(std::env::current_exe()?);
        child.args(["--cold", &self.name]).stderr(Stdio::inherit());
        (0..FRESH_PROCESSES).try_fold(f64::INFINITY, |best, _| {
            Ok(best.min(String::from_utf8(child.output()?.stdout)?.trim().parse()?))
        })
    }
}

fn row(
    name: impl Into<String>,
    peers: &'static [Peer],
    goal: f64,
    work: impl Fn() -> Result<f64> + 'static,
) -> Row {
    Row { name: name.into(), peers, goal, work: Box::new(work) }
}

pub(crate) fn all() -> Vec<Row> {
    let mut rows = Vec::new();
    let small = OnePoint { order: 16, equation: "y^4 + y = x^5", m: 15 };
    let large = OnePoint { order: 25, equation: "y^5 + y = x^6", m: 20 };
    let klein = OnePoint { order: 8, equation: "y^3 + x^3*y + x", m: 12 };
    for (name, code) in [("hermitian-64-10", small), ("hermitian-125-11", large)] {
        rows.push(row(format!("{name}/word"), &[Sage], 2000.0, move || code.word()));
        let work = move || code.first_word(Construction::Hermitian);
        rows.push(row(format!("{name}{FIRST_WORD}"), &[Sage], 5000.0, work));
    }
    for (name, code) in [("hermitian-125-11", large), ("klein-23-10", klein)] {
        let work = move || code.first_word(Construction::General);
        rows.push(row(format!("{name}{FIRST_WORD}{GENERAL}"), &[Sage], 100.0, work));
    }
    for (s, l, errors) in [(1, 2, 97), (4, 7, 110)] {
        let work = move || ours::guruswami_sudan(s, l, errors);
        rows.push(row(format!("rs-250-70/gs-{s}-{l}/word"), &[Sage], 300.0, work));
    }
    for (q, goal) in [(49, 10_000.0), (256, 2000.0)] {
        rows.push(row(format!("popov-lattice/gf{q}"), &[Sage], goal, move || ours::lattice(q)));
    }
    for (q, columns) in [(49, 16), (49, 32), (256, 16), (256, 32)] {
        let work = move || ours::approximant(q, columns);
        rows.push(row(format!("approximant/gf{q}/32x{columns}"), &[Sage], 2000.0, work));
    }
    for (q, goal) in [(49, 3.0), (256, 3.0), (4096, 3.0), (65537, 1.0)] {
        for n in [256, 4096, 65536] {
            rows.push(row(
                format!("poly-product/gf{q}/{n}"),
                &[Ntl, Flint],
                goal,
                move || match q {
                    ..=256 => Ok(ours::poly_product(&Field8::new(q)?, n)),
                    257..=65536 => Ok(ours::poly_product(&Field16::new(q)?, n)),
                    _ => Ok(ours::poly_product(&Field32::new(q)?, n)),
                },
            ));
        }
    }
    let work = || Ok(ours::matrix_product(&Field8::new(251)?));
    rows.push(row("matrix-product/gf251/32", &[Flint], 3.0, work));
    let work = || Ok(ours::matrix_product(&Field32::new(65537)?));
    rows.push(row("matrix-product/gf65537/32", &[Flint], 3.0, work));
    for q in [49, 256] {
        rows.push(row(format!("rank/gf{q}/512"), &[Flint], 30.0, move || ours::rank(q)));
    }
    rows.push(row("row-update/gf256/4096", &[Isal], 0.9, ours::row_update));
    rows.push(row("rs-255-223/encode", &[Libfec], 5.0, ours::ccsds_encode));
    for errors in [0, 16] {
        let work = move || ours::ccsds_decode(errors);
        rows.push(row(format!("rs-255-223/decode/{errors}"), &[Libfec], 5.0, work));
    }
    rows
}
