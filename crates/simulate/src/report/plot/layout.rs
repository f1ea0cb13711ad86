//! Where the axes, lines and legend of a figure go.

use std::f64::consts::TAU;

use super::drawing::{Anchor, Colour, Drawing, Pen, Point, Shape, WHITE};
use super::{Kind, Plot, Series};

/// The Okabe–Ito colours, which readers with colour blindness can tell apart, each with a marker of
/// its own for print in grey: a polygon with so many corners, turned by a share of a circle, and its
/// inner and outer radius.
const STYLES: [(Colour, u32, f64, [f64; 2]); MARKS] = [
    ([0, 114, 178], 16, 0.0, [4.6, 4.6]),
    ([213, 94, 0], 4, 0.125, [5.9, 5.9]),
    ([0, 158, 115], 3, 0.0, [6.3, 6.3]),
    ([204, 121, 167], 4, 0.0, [5.9, 5.9]),
    ([230, 159, 0], 3, 0.5, [6.3, 6.3]),
    ([86, 180, 233], 10, 0.0, [7.0, 3.0]),
    ([0, 0, 0], 3, 0.25, [6.3, 6.3]),
];
pub(super) const MARKS: usize = 7;
const DASHES: [&[f64]; 4] = [&[], &[7.0, 4.0], &[11.0, 3.0, 2.0, 3.0], &[3.0, 3.0]];
/// An arrow down from a bar: the usual sign for an upper limit.
const UPPER_BOUND: [&[Point]; 3] = [
    &[(-4.5, 0.0), (4.5, 0.0)],
    &[(0.0, 0.0), (0.0, 16.0)],
    &[(-3.5, 10.0), (0.0, 16.0), (3.5, 10.0)],
];
const GREY: Colour = [90; 3];

const WIDTH: f64 = 720.0;
const LEFT: f64 = 78.0;
const RIGHT: f64 = WIDTH - 18.0;
const AXES_HEIGHT: f64 = 430.0;
const LABEL_SIZE: f64 = 18.0;
const TICK_SIZE: f64 = 16.0;
const LEGEND_SIZE: f64 = 15.0;
const LEGEND_LINE: f64 = 22.0;
/// The room for a line's sample in the legend, and between columns.
const SAMPLE: f64 = 50.0;
const GUTTER: f64 = 16.0;

fn solid(colour: Colour, width: f64) -> Pen {
    Pen { colour, width, dashes: &[] }
}

/// The ranges of the axes, and their place in the drawing.
struct Axes {
    left: f64,
    right: f64,
    /// The powers of ten at the bottom and the top.
    decades: (i32, i32),
    top: f64,
    /// The least gap between a line's abscissas.
    step: f64,
    is_integral: bool,
}

pub(super) fn draw(plot: &Plot) -> Drawing {
    let mut drawing = Drawing::new();
    let axes = Axes::new(plot, if plot.title.is_empty() { 16.0 } else { 42.0 });
    if !plot.title.is_empty() {
        let size = fitting(&drawing, &plot.title, LABEL_SIZE, RIGHT - LEFT);
        drawing.text(&plot.title, ((LEFT + RIGHT) / 2.0, 26.0), size, Anchor::Middle);
    }
    axes.draw(&mut drawing, plot);
    // Counts of errors often have the same rates, so there each line is moved a little sideways.
    let count = plot.series.len() as f64;
    let dodge = (0.4 * axes.step / count).min((axes.right - axes.left) / 110.0);
    let has_radii = plot.series.iter().any(|series| series.radius.is_some());
    for is_measured in [false, true] {
        for (index, series) in plot.series.iter().enumerate() {
            let shift = if has_radii { dodge * (index as f64 - (count - 1.0) / 2.0) } else { 0.0 };
            if series.is_measured() == is_measured {
                series.draw(&mut drawing, &axes, shift);
            }
        }
    }
    let bottom = draw_legend(&mut drawing, plot, axes.top + AXES_HEIGHT + 76.0);
    drawing.size = (WIDTH, bottom.ceil());
    drawing
}

/// The size, at most `size`, at which `text` is no wider than `room`.
fn fitting(drawing: &Drawing, text: &str, size: f64, room: f64) -> f64 {
    size.min((10.0 * room / drawing.width(text, 1.0).max(1.0)).floor() / 10.0)
}

impl Axes {
    fn new(plot: &Plot, top: f64) -> Self {
        let measured = || plot.series.iter().filter(|series| series.is_measured());
        let points = || measured().flat_map(|series| &series.points);
        let is_integral = points().all(|point| point.0.fract() == 0.0);
        let gaps = measured()
            .flat_map(|series| series.points.windows(2))
            .map(|pair| pair[1].0 - pair[0].0);
        let has_uncoded =
            plot.series.iter().any(|series| matches!(series.kind, Kind::Uncoded { .. }));
        let step = gaps.filter(|&gap| gap > 0.0).reduce(f64::min);
        let step = step.unwrap_or(if is_integral || has_uncoded { 1.0 } else { 0.01 });

        // The abscissas are those of the data, and the radii that are near enough not to squeeze it.
        let widen = |(low, high): (f64, f64), x: f64| (low.min(x), high.max(x));
        let first = points().next().map_or(0.0, |point| point.0);
        let (low, high) = points().map(|point| point.0).fold((first, first), widen);
        let reach = (2.0 * (high - low)).max(10.0 * step);
        let radii = measured().filter_map(|series| series.radius);
        let (low, high) =
            radii.filter(|x| (low - reach..=high + reach).contains(x)).fold((low, high), widen);
        let margin = (0.04 * (high - low)).max(step / if low == high { 2.0 } else { 3.0 });

        let lowest = points()
            .map(|(_, at)| if at.rate == 0.0 { at.high / 2.5 } else { at.low.max(at.rate / 4.0) });
        let highest = plot.series.iter().flat_map(|series| &series.points).map(|(_, at)| at.high);
        let upper =
            highest.reduce(f64::max).map_or(0.0, |rate| rate.log10().ceil()).clamp(-40.0, 0.0)
                as i32;
        let lower = (lowest.fold(1.0, f64::min).log10().floor().max(-50.0) as i32).min(upper - 1);
        Self {
            left: low - margin,
            right: high + margin,
            decades: (lower, upper),
            top,
            step,
            is_integral,
        }
    }

    fn x(&self, x: f64) -> f64 {
        let share = (x - self.left) / (self.right - self.left);
        LEFT + (RIGHT - LEFT) * if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 }
    }

    /// The top decade lies a little below the frame, so that marks at a rate of 1 stay clear of it.
    fn y(&self, rate: f64) -> f64 {
        let (lower, upper) = (f64::from(self.decades.0), f64::from(self.decades.1));
        let share = ((upper - rate.log10()) / (upper - lower)).clamp(0.0, 1.0);
        self.top + 12.0 + (AXES_HEIGHT - 12.0) * share
    }

    /// Multiples of 1, 2 or 5 times a power of ten, with their labels.
    fn ticks(&self) -> Vec<(f64, String)> {
        let least = ((self.right - self.left) / 11.0).max(if self.is_integral { 1.0 } else { 0.0 });
        let unit = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0, 10.0]
            .map(|factor| factor * unit)
            .into_iter()
            .find(|&step| step >= least);
        let Some(step) = step else { return Vec::new() };
        let ticks = (0..12).map(|index| ((self.left / step).ceil() + f64::from(index)) * step);
        let label =
            |x: f64| (format!("{x:.9e}").parse().unwrap_or(x) + 0.0).to_string().replace('-', "−");
        ticks.take_while(|&x| x <= self.right).map(|x| (x, label(x))).collect()
    }

    fn draw(&self, drawing: &mut Drawing, plot: &Plot) {
        let (top, bottom, (lower, upper)) = (self.top, self.top + AXES_HEIGHT, self.decades);
        let (minor, major, frame) =
            (solid([236; 3], 0.6), solid([205; 3], 0.8), solid([0; 3], 1.0));
        for decade in (lower..upper).filter(|_| upper - lower <= 9) {
            for multiple in 2..10 {
                let y = self.y(f64::from(multiple) * 10_f64.powi(decade));
                drawing.line(&[(LEFT, y), (RIGHT, y)], minor);
            }
        }
        for (x, label) in self.ticks() {
            let x = self.x(x);
            drawing.line(&[(x, top), (x, bottom)], major);
            drawing.line(&[(x, bottom), (x, bottom + 5.0)], frame);
            drawing.text(&label, (x, bottom + 22.0), TICK_SIZE, Anchor::Middle);
        }
        for decade in (lower..=upper).rev().step_by(1 + (upper - lower) as usize / 18) {
            let y = self.y(10_f64.powi(decade));
            drawing.line(&[(LEFT, y), (RIGHT, y)], major);
            drawing.line(&[(LEFT - 5.0, y), (LEFT, y)], frame);
            let (x, exponent) = (LEFT - if lower < -9 { 50.0 } else { 44.0 }, decade.to_string());
            drawing.text("10", (x, y + 6.0), TICK_SIZE, Anchor::Start);
            drawing.text(&exponent.replace('-', "−"), (x + 18.5, y - 1.0), 12.0, Anchor::Start);
        }
        drawing.line(
            &[(LEFT, top), (RIGHT, top), (RIGHT, bottom), (LEFT, bottom), (LEFT, top)],
            frame,
        );
        let size = fitting(drawing, &plot.x_label, LABEL_SIZE, RIGHT - LEFT);
        drawing.text(&plot.x_label, ((LEFT + RIGHT) / 2.0, bottom + 47.0), size, Anchor::Middle);
        let middle = (20.0, (top + bottom) / 2.0);
        drawing.text(&plot.measure.to_string(), middle, LABEL_SIZE, Anchor::Upwards);
    }
}

impl Series {
    fn is_measured(&self) -> bool {
        matches!(self.kind, Kind::Measured { .. })
    }

    fn pen(&self) -> Pen {
        let (colour, width, family) = match self.kind {
            Kind::Measured { mark, family } => (STYLES[mark % MARKS].0, 1.7, family),
            Kind::Bound { family } => ([0; 3], 1.0, family),
            Kind::Uncoded { family } => ([165; 3], 2.8, family),
        };
        Pen { colour, width, dashes: DASHES[family % DASHES.len()] }
    }

    fn label(&self) -> String {
        match self.radius {
            Some(radius) if radius.fract() == 0.0 => format!("{} (radius {radius})", self.name),
            Some(radius) => format!("{} (radius {radius:.3})", self.name),
            None => self.name.clone(),
        }
    }

    fn draw(&self, drawing: &mut Drawing, axes: &Axes, shift: f64) {
        let (pen, bottom) = (self.pen(), axes.top + AXES_HEIGHT);
        let (at, thin) =
            (|x: f64, rate: f64| (axes.x(x + shift), axes.y(rate)), solid(pen.colour, 1.1));
        if let Some(x) = self.radius.filter(|x| (axes.left..axes.right).contains(x)) {
            let x = axes.x(x + shift);
            drawing.line(&[(x, bottom), (x, axes.top)], Pen { dashes: DASHES[3], ..thin });
        }
        let least = 10_f64.powi(axes.decades.0) * 0.999;
        for run in self.points.split(|(_, estimate)| estimate.rate < least) {
            let path: Vec<_> = run.iter().map(|&(x, estimate)| at(x, estimate.rate)).collect();
            drawing.line(&path, pen);
        }
        for &(x, estimate) in &self.points {
            if self.is_measured() && estimate.rate == 0.0 {
                draw_upper_bound(drawing, at(x, estimate.high), thin);
            } else if self.is_measured() {
                let (low, high) = (at(x, estimate.low), at(x, estimate.high));
                draw_interval(drawing, low, high, thin, estimate.low >= least);
            }
            if estimate.rate >= least {
                self.draw_marker(drawing, at(x, estimate.rate));
            }
        }
    }

    fn draw_marker(&self, drawing: &mut Drawing, (x, y): Point) {
        let (mark, family) = match self.kind {
            Kind::Measured { mark, family } => (mark, family),
            Kind::Uncoded { .. } => return,
            Kind::Bound { .. } => {
                for dy in [-3.5, 3.5] {
                    drawing.line(&[(x - 3.5, y - dy), (x + 3.5, y + dy)], solid([0; 3], 1.2));
                }
                return;
            }
        };
        let (colour, corners, turn, radii) = STYLES[mark % MARKS];
        let corner = |index: u32| {
            let (sine, cosine) = (TAU * (f64::from(index) / f64::from(corners) + turn)).sin_cos();
            let radius = radii[index as usize % 2] * 0.9;
            (x + radius * sine, y - radius * cosine)
        };
        let fill = [colour, WHITE, [0; 3], [190; 3]][family % DASHES.len()];
        drawing.shapes.push(Shape::Polygon((0..corners).map(corner).collect(), fill));
        drawing.line(&(0..=corners).map(corner).collect::<Vec<_>>(), solid(colour, 1.4));
    }
}

/// An interval that runs off the axes has no whisker there.
fn draw_interval(drawing: &mut Drawing, (x, low): Point, (_, high): Point, pen: Pen, ends: bool) {
    drawing.line(&[(x, low), (x, high)], pen);
    for y in [high].into_iter().chain(ends.then_some(low)) {
        drawing.line(&[(x - 3.0, y), (x + 3.0, y)], pen);
    }
}

fn draw_upper_bound(drawing: &mut Drawing, (x, y): Point, pen: Pen) {
    for stroke in UPPER_BOUND {
        drawing.line(&stroke.iter().map(|(dx, dy)| (x + dx, y + dy)).collect::<Vec<_>>(), pen);
    }
}

/// Draws the legend from `top` down, column by column, and returns where it ends.
fn draw_legend(drawing: &mut Drawing, plot: &Plot, top: f64) -> f64 {
    let (left, room) = (LEFT - 44.0, RIGHT - LEFT + 44.0);
    let labels: Vec<_> = plot.series.iter().map(Series::label).collect();
    let widest = labels.iter().map(|label| drawing.width(label, LEGEND_SIZE)).fold(0.0, f64::max);
    let columns = (((room + GUTTER) / (SAMPLE + widest + GUTTER)) as usize).clamp(1, 3);
    // Each code gets a column, if they all fit.
    let codes: Vec<_> = plot.series.chunk_by(|a, b| a.code == b.code).collect();
    let stacks = match (2..=columns).contains(&codes.len()) {
        true => codes,
        false => plot.series.chunks(labels.len().div_ceil(columns).max(1)).collect(),
    };
    let lines = stacks.iter().map(|stack| stack.len()).max().unwrap_or(0);
    let cells = stacks
        .iter()
        .enumerate()
        .flat_map(|(column, stack)| (0..stack.len()).map(move |line| (column, line)));
    for ((series, label), (column, line)) in plot.series.iter().zip(&labels).zip(cells) {
        let x = left + (room + GUTTER) * column as f64 / columns as f64;
        let y = top + LEGEND_LINE * line as f64;
        drawing.line(&[(x, y), (x + SAMPLE - 10.0, y)], series.pen());
        series.draw_marker(drawing, (x + SAMPLE / 2.0 - 5.0, y));
        let size = fitting(drawing, label, LEGEND_SIZE, room - SAMPLE);
        drawing.text(label, (x + SAMPLE, y + 5.0), size, Anchor::Start);
    }

    let (mut x, y, pen) = (left + 20.0, top + LEGEND_LINE * lines as f64 + 4.0, solid(GREY, 1.1));
    let mut explain = |drawing: &mut Drawing, text: &str| {
        let sign = x;
        drawing.text(text, (x + 12.0, y + 5.0), 14.0, Anchor::Start);
        x += drawing.width(text, 14.0) + 44.0;
        sign
    };
    let x = explain(drawing, "95% interval");
    draw_interval(drawing, (x, y - 7.0), (x, y + 7.0), pen, true);
    let measured = plot.series.iter().filter(|series| series.is_measured());
    if measured.flat_map(|series| &series.points).any(|(_, estimate)| estimate.rate == 0.0) {
        let x = explain(drawing, "upper bound: no trial failed");
        draw_upper_bound(drawing, (x, y - 8.0), pen);
    }
    if plot.series.iter().any(|series| series.radius.is_some()) {
        let x = explain(drawing, "guaranteed radius");
        drawing.line(&[(x, y - 8.0), (x, y + 8.0)], Pen { dashes: DASHES[3], ..pen });
    }
    y + 18.0
}
