//! Figures of error rates.

mod drawing;
mod layout;
mod lines;
mod raster;

use std::fs;
use std::path::Path;

use super::Report;
use super::estimate::Estimate;
use super::tally::Measure;
use crate::error::SimulationError;

/// A figure of error rates on a logarithmic axis, with their 95% intervals.
///
/// Where no trial failed it shows the interval's upper end as a bound. Lines differ in their marks
/// as well as their colours, and the legend lies below the axes.
///
/// ```
/// use agcodes_simulate::Plot;
///
/// let plot = Plot::new("My decoder", "errors").series("first try", [(3.0, 0, 1000), (4.0, 61, 1000)]);
/// assert!(plot.radius(3.0).to_svg().starts_with("<svg"));
/// ```
#[derive(Clone, Debug)]
pub struct Plot {
    title: String,
    x_label: String,
    measure: Measure,
    series: Vec<Series>,
}

#[derive(Clone, Debug)]
struct Series {
    name: String,
    /// The index of its code.
    code: usize,
    kind: Kind,
    /// In increasing order of the abscissa.
    points: Vec<(f64, Estimate)>,
    radius: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// A decoder's rates. The `mark` sets the colour and the marker; the `family` the dashes, and
    /// whether the marker is filled.
    Measured { mark: usize, family: usize },
    /// The maximum-likelihood bound of a code.
    Bound { family: usize },
    /// The exact rate without coding.
    Uncoded { family: usize },
}

/// The formats in which a figure is saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageFormat {
    /// Scalable vector graphics.
    Svg,
    /// Portable network graphics.
    Png,
}

impl ImageFormat {
    /// The format that a file's extension names, in either case; without one, SVG.
    ///
    /// # Errors
    /// Any other extension.
    pub fn of(path: &Path) -> Result<Self, SimulationError> {
        match path
            .extension()
            .map(|extension| extension.to_string_lossy().to_lowercase())
            .as_deref()
        {
            None | Some("svg") => Ok(Self::Svg),
            Some("png") => Ok(Self::Png),
            Some(other) => Err(SimulationError::Parameter(format!(
                "cannot draw {}: a figure is saved as .svg or .png, not .{other}",
                path.display()
            ))),
        }
    }
}

impl Plot {
    /// An empty figure of failure rates.
    pub fn new(title: impl Into<String>, x_label: impl Into<String>) -> Self {
        let (title, x_label) = (title.into(), x_label.into());
        Self { title, x_label, measure: Measure::Failure, series: Vec::new() }
    }

    /// The figure of one report; see [`of_all`](Self::of_all).
    pub fn of(report: &Report) -> Self {
        let reports = std::slice::from_ref(report);
        lines::plot(reports, lines::axis(reports), lines::default_measure(reports))
    }

    /// The figure of the reports of any runs, against whichever parameter takes the most values.
    ///
    /// Each code and decoder has a line for each value of the other parameters, which runs of one
    /// seed continue. Without a `measure`, it shows frame errors for soft words and failures for
    /// others. Guaranteed radii are marked on an axis of errors. An axis of Eb/N0 has the uncoded
    /// curves, and with frame errors each code's maximum-likelihood bound.
    ///
    /// # Errors
    /// The reports share no axis, or one of them has not counted the measure.
    pub fn of_all(reports: &[Report], measure: Option<Measure>) -> Result<Self, SimulationError> {
        let (axis, measure) =
            (lines::axis(reports), measure.unwrap_or(lines::default_measure(reports)));
        lines::check(reports, axis, measure)?;
        Ok(lines::plot(reports, axis, measure))
    }

    /// The same figure under this title, or under none if it is empty.
    #[must_use]
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Adds a line through points `(x, unsuccessful trials, trials)`, with Wilson's intervals.
    /// Those without trials, or whose `x` is not finite, are left out.
    ///
    /// # Panics
    /// If a point has more unsuccessful trials than trials.
    #[must_use]
    pub fn series(
        mut self,
        name: impl Into<String>,
        points: impl IntoIterator<Item = (f64, u64, u64)>,
    ) -> Self {
        let points = points.into_iter().filter(|&(x, _, trials)| x.is_finite() && trials > 0);
        let points = points.map(|(x, count, trials)| (x, Estimate::fixed(count, trials))).collect();
        self.add(name.into(), Kind::numbered(self.series.len()), points, None);
        self
    }

    fn add(
        &mut self,
        name: String,
        kind: Kind,
        mut points: Vec<(f64, Estimate)>,
        radius: Option<f64>,
    ) {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.series.push(Series { name, code: 0, kind, points, radius });
    }

    /// Marks the guaranteed radius of the line that was added last.
    ///
    /// # Panics
    /// If there is no line yet.
    #[must_use]
    pub fn radius(mut self, x: f64) -> Self {
        self.series.last_mut().expect("radius follows the series that it is about").radius =
            x.is_finite().then_some(x);
        self
    }

    /// The figure as an SVG document. Names and titles appear in it as plain text.
    pub fn to_svg(&self) -> String {
        layout::draw(self).to_svg()
    }

    /// The figure as a PNG image, 2,160 pixels wide unless its legend is very long.
    pub fn to_png(&self) -> Vec<u8> {
        raster::to_png(&layout::draw(self))
    }

    /// Writes the figure in the [format](ImageFormat::of) that `path` names.
    ///
    /// # Errors
    /// The name is that of another format, or the file cannot be written.
    pub fn save(&self, path: &Path) -> Result<(), SimulationError> {
        let image = match ImageFormat::of(path)? {
            ImageFormat::Svg => self.to_svg().into_bytes(),
            ImageFormat::Png => self.to_png(),
        };
        fs::write(path, image).map_err(|error| SimulationError::Io { path: path.into(), error })
    }
}

impl Kind {
    /// The style of a line that has nothing in common with the others.
    fn numbered(index: usize) -> Self {
        Self::Measured { mark: index, family: index / layout::MARKS }
    }
}
