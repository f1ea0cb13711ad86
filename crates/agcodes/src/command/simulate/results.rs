//! `agcodes merge` and `agcodes plot`, and showing results.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::dynamic::erased::read_results;
use crate::simulate::{ImageFormat, Merger, Plot, Results};

use super::arguments::{self, Merge, Presentation};
use crate::command::output::print;
use crate::command::{Result, Status, stream};

pub(super) fn merge(arguments: &Merge) -> Result<Status> {
    let plot = arguments.presentation.plot.as_deref();
    plot.map(check_figure).transpose()?;
    let merger = read(&arguments.files)?;
    let results =
        if arguments.partial { merger.finish_all_partial() } else { merger.finish_all() }?;
    present(&results, &arguments.presentation, plot).map(|()| Status::Done)
}

pub(super) fn plot(arguments: &arguments::Plot) -> Result<Status> {
    check_figure(&arguments.output)?;
    let mut plot = Plot::of_all(&read(&arguments.files)?.finish_each()?, arguments.rate)?;
    if let Some(title) = &arguments.title {
        plot = plot.title(title);
    }
    plot.save(&arguments.output)?;
    Ok(Status::Done)
}

fn read(files: &[PathBuf]) -> Result<Merger> {
    let mut merger = Merger::new();
    let standard_input = files.is_empty().then_some(None);
    for file in files.iter().map(|path| Some(path.as_path())).chain(standard_input) {
        let (origin, mut input) = stream::open(file)?;
        read_results(&mut merger, &origin, &mut input)?;
    }
    Ok(merger)
}

/// Draws and prints the results. A fault in one does not cost the other.
pub(super) fn present(
    results: &Results,
    presentation: &Presentation,
    plot: Option<&Path>,
) -> Result<()> {
    let drawn = plot.map(|path| Plot::of_all(results.reports(), presentation.rate)?.save(path));
    let printed = print(&match presentation {
        Presentation { json: true, .. } => results.to_json_lines(),
        Presentation { csv: true, .. } => results.to_csv(),
        _ => results.to_string(),
    });
    drawn.transpose()?;
    printed
}

/// Refuses a figure that could not be written, or would destroy something that is no figure.
pub(super) fn check_figure(path: &Path) -> Result<()> {
    ImageFormat::of(path)?;
    resolve(path)?;
    if path.extension().is_none() && path.is_file() {
        let mut start = Vec::new();
        let read = File::open(path).and_then(|file| file.take(4).read_to_end(&mut start));
        if read.is_err() || !b"<svg".starts_with(&start) {
            return Err(refusal(path, "it holds something else, which would be lost"));
        }
    }
    Ok(())
}

/// The full path of a file that is to be written.
pub(super) fn resolve(path: &Path) -> Result<PathBuf> {
    if path.is_dir() {
        return Err(refusal(path, "it is a folder"));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = fs::canonicalize(folder.unwrap_or(Path::new(".")))
        .map_err(|error| refusal(path, &error.to_string()))?;
    Ok(fs::canonicalize(path).unwrap_or(folder.join(path.file_name().unwrap_or_default())))
}

pub(super) fn refusal(path: &Path, why: &str) -> crate::command::Fault {
    format!("cannot write {}: {why}", path.display()).into()
}
