//! Draws the tutorial's figures from the library's own answers.
//!
//! Run from the root: `cargo run -p agcodes-benches --bin figures`.

use std::error::Error;
use std::ops::Range;

use agcodes::polymat::Term;
use agcodes::prelude::*;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

type Outcome = Result<(), Box<dyn Error>>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

const FONT: (&str, u32) = ("sans-serif", 17);
/// Okabe and Ito's colours, which readers with any colour vision can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
];

fn main() -> Outcome {
    let hermitian = Curve::hermitian(&Field8::new(16)?)?;
    points("elliptic-points", &Curve::from_equation(&Field8::new(13)?, "y^2 = x^3 + 9*x + 4")?)?;
    points("hermitian-points", &hermitian)?;
    semigroup(&hermitian)?;
    row_weights()?;
    radii()
}

fn figure(
    name: &str,
    size: (u32, u32),
    [(x_title, x), (y_title, y)]: [(&str, Range<f64>); 2],
    draw: impl for<'a> FnOnce(&mut Chart<'a, 'a>) -> Outcome,
) -> Outcome {
    let path = format!("book/src/figures/{name}.svg");
    let area = SVGBackend::new(&path, size).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(14)
        .x_label_area_size(46)
        .y_label_area_size(56)
        .build_cartesian_2d(x, y)?;
    let plain = |value: &f64| format!("{}", (value * 100.0).round() / 100.0);
    chart
        .configure_mesh()
        .max_light_lines(0)
        .x_desc(x_title)
        .y_desc(y_title)
        .label_style(FONT)
        .x_label_formatter(&plain)
        .y_label_formatter(&plain)
        .draw()?;
    draw(&mut chart)?;
    Ok(area.present()?)
}

fn line<'a>(
    chart: &mut Chart<'a, 'a>,
    points: Vec<(f64, f64)>,
    colour: RGBColor,
    label: Option<&str>,
) -> Outcome {
    let style = colour.stroke_width(2);
    let series = chart.draw_series(LineSeries::new(points, style))?;
    if let Some(label) = label {
        series.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    Ok(())
}

fn legend<'a>(chart: &mut Chart<'a, 'a>) -> Outcome {
    let mut labels = chart.configure_series_labels();
    labels.position(SeriesLabelPosition::UpperRight).background_style(WHITE).border_style(BLACK);
    Ok(labels.label_font(FONT).draw()?)
}

fn points(name: &str, curve: &Curve<Field8>) -> Outcome {
    let (field, places) = (curve.field(), curve.affine_points()?);
    let range = -0.5..field.order() as f64 - 0.5;
    figure(name, (420, 400), [("label of x", range.clone()), ("label of y", range)], |chart| {
        let dot = |(x, y)| {
            Circle::new((field.label(x) as f64, field.label(y) as f64), 5, COLOURS[0].filled())
        };
        chart.draw_series(places.iter().filter_map(Place::point).map(dot))?;
        Ok(())
    })
}

fn semigroup(curve: &Curve<Field8>) -> Outcome {
    let area = SVGBackend::new("book/src/figures/semigroup.svg", (700, 90)).into_drawing_area();
    area.fill(&WHITE)?;
    let space = curve.riemann_roch_basis(&(Divisor::from(curve.infinity()?) * 17))?;
    let centred = TextStyle::from(FONT).pos(plotters::style::text_anchor::Pos::new(
        plotters::style::text_anchor::HPos::Center,
        plotters::style::text_anchor::VPos::Center,
    ));
    for order in 0..=17 {
        let (x, infinity) = (27 + 38 * order as i32, curve.infinity()?);
        let function = space.iter().find(|f| curve.valuation(f, &infinity) == Ok(Some(-order)));
        let (style, name) = function.map_or((COLOURS[1].stroke_width(2), "gap".to_owned()), |f| {
            let name = f.to_string().replace('*', "");
            (COLOURS[0].filled(), name.replace("^2", "²").replace("^3", "³").replace("^4", "⁴"))
        });
        area.draw(&Circle::new((x, 45), 9, style))?;
        area.draw_text(&name, &centred, (x, 18))?;
        area.draw_text(&order.to_string(), &centred, (x, 73))?;
    }
    Ok(area.present()?)
}

/// Runs Mulders and Storjohann's steps one by one, always on the heaviest row that has a rival.
fn row_weights() -> Outcome {
    let (field, mut random) = (Field8::new(16)?, Random::new(1));
    let code = AgCode::hermitian(&field, 15)?;
    let word = Noise::errors(12).transmit(
        &field,
        &code.encode(&random.elements(&field, 10))?,
        &mut random,
    )?;
    let (matrix, order) = Power::new(&code, 1)?.module_basis(&word)?;
    let mut rows: Vec<Vec<_>> = matrix.rows().map(<[_]>::to_vec).collect();
    let mut history: Vec<Vec<Term>> = Vec::new();
    loop {
        let terms: Vec<Term> = rows.iter().filter_map(|row| order.leading_term(row)).collect();
        let pairs = (0..rows.len()).flat_map(|i| (0..rows.len()).map(move |j| (i, j)));
        let rivals = pairs
            .filter(|&(i, j)| i != j && terms[i].column == terms[j].column && terms[i] >= terms[j]);
        let next = rivals.max_by_key(|&(i, _)| terms[i]).map(|(i, j)| (i, j, terms[i].column));
        history.push(terms);
        let Some((i, j, pivot)) = next else { break };
        let (quotient, _) = rows[i][pivot].div_rem(&rows[j][pivot])?;
        let degree = quotient.degree().unwrap_or(0);
        let factor = Poly::monomial(&field, quotient.coefficient(degree), degree);
        rows[i] = rows[i].iter().zip(&rows[j]).map(|(a, b)| a - &(&factor * b)).collect();
    }
    let axes = [("row operations", 0.0..history.len() as f64), ("weight of the row", 0.0..80.0)];
    figure("row-weights", (700, 400), axes, |chart| {
        for i in 0..rows.len() {
            // The decoder doubles the pole orders to break ties.
            let weights = history
                .iter()
                .enumerate()
                .map(|(step, terms)| (step as f64, (terms[i].weight / 2) as f64));
            let is_locator = history[history.len() - 1][i].column < 4;
            line(chart, weights.collect(), COLOURS[usize::from(is_locator)], None)?;
        }
        line(chart, Vec::new(), COLOURS[1], Some("rows that end as locators"))?;
        line(chart, Vec::new(), COLOURS[0], Some("other rows"))?;
        legend(chart)
    })
}

fn radii() -> Outcome {
    let field = Field8::new(64)?;
    let codes = (28..484)
        .step_by(4)
        .map(|m| AgCode::hermitian(&field, m))
        .collect::<Result<Vec<_>, _>>()?;
    type Reach = fn(&AgCode<Field8>) -> Option<usize>;
    let curves: [(&str, Reach); 5] = [
        ("basic, power:l=1", |code| Power::radius_of(code, 1).ok()?.guaranteed()),
        ("sakata, division", |code| Sakata::radius_of(code).ok()?.guaranteed()),
        ("power:l=4, usually", |code| Power::radius_of(code, 4).ok()?.probable()),
        ("gs:s=2,l=4", |code| GuruswamiSudan::radius_of(code, 2, 4).ok()?.guaranteed()),
        ("gs:s=32,l=128", |code| GuruswamiSudan::radius_of(code, 32, 128).ok()?.guaranteed()),
    ];
    figure(
        "radii",
        (700, 440),
        [("rate k/n", 0.0..0.9), ("errors corrected, over n", 0.0..0.8)],
        |chart| {
            for ((label, reach), colour) in curves.into_iter().zip(COLOURS) {
                let point = |code: &AgCode<_>| {
                    Some((code.dimension() as f64 / 512.0, reach(code)? as f64 / 512.0))
                };
                line(chart, codes.iter().filter_map(point).collect(), colour, Some(label))?;
            }
            legend(chart)
        },
    )
}
