//! A figure as lines, polygons and text, which both formats render.

use std::fmt::Write;

use ab_glyph::{Font, FontRef};

/// Right and down from the top left corner.
pub(super) type Point = (f64, f64);
pub(super) type Colour = [u8; 3];

pub(super) const WHITE: Colour = [255; 3];

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) colour: Colour,
    pub(super) width: f64,
    /// The lengths of dashes and gaps in turn; none for a solid line.
    pub(super) dashes: &'static [f64],
}

/// The point of a text's baseline that is placed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Anchor {
    Start,
    Middle,
    /// The middle, of a text that reads upwards.
    Upwards,
}

pub(super) enum Shape {
    Line(Vec<Point>, Pen),
    Polygon(Vec<Point>, Colour),
    Text { text: String, at: Point, size: f64, anchor: Anchor },
}

pub(super) struct Drawing {
    pub(super) size: (f64, f64),
    pub(super) shapes: Vec<Shape>,
    /// That of PNG images. It is wider than the ones that SVG viewers choose, so text that fits in
    /// it fits there too.
    pub(super) font: FontRef<'static>,
}

impl Drawing {
    pub(super) fn new() -> Self {
        let font =
            FontRef::try_from_slice(dejavu::sans_condensed::regular()).expect("a valid font");
        Self { size: (0.0, 0.0), shapes: Vec::new(), font }
    }

    pub(super) fn line(&mut self, points: &[Point], pen: Pen) {
        if points.len() > 1 {
            self.shapes.push(Shape::Line(points.to_vec(), pen));
        }
    }

    pub(super) fn text(&mut self, text: &str, at: Point, size: f64, anchor: Anchor) {
        // XML has no way to write most control characters.
        let text =
            text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
        self.shapes.push(Shape::Text { text, at, size, anchor });
    }

    /// The length of one of the font's units, in text of this size.
    pub(super) fn unit(&self, size: f64) -> f64 {
        size / f64::from(self.font.units_per_em().expect("the font has a size"))
    }

    pub(super) fn width(&self, text: &str, size: f64) -> f64 {
        let advances = text.chars().map(|c| self.font.h_advance_unscaled(self.font.glyph_id(c)));
        f64::from(advances.sum::<f32>()) * self.unit(size)
    }

    pub(super) fn to_svg(&self) -> String {
        let (width, height) = self.size;
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" stroke-linejoin=\"round\" \
             font-family=\"Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans Condensed', sans-serif\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n"
        );
        for shape in &self.shapes {
            writeln!(svg, "{}", element(shape)).expect("a string takes every write");
        }
        svg + "</svg>\n"
    }
}

fn element(shape: &Shape) -> String {
    let hex = |[r, g, b]: Colour| format!("#{r:02x}{g:02x}{b:02x}");
    let list = |points: &[Point]| {
        points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
    };
    match shape {
        Shape::Line(points, Pen { colour, width, dashes }) => {
            let dashes = match dashes.iter().map(f64::to_string).collect::<Vec<_>>().join(" ") {
                lengths if lengths.is_empty() => lengths,
                lengths => format!(" stroke-dasharray=\"{lengths}\""),
            };
            format!(
                "<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\"{dashes}/>",
                list(points),
                hex(*colour)
            )
        }
        Shape::Polygon(points, colour) => {
            format!("<polygon points=\"{}\" fill=\"{}\"/>", list(points), hex(*colour))
        }
        Shape::Text { text, at: (x, y), size, anchor } => {
            let placement = match anchor {
                Anchor::Start => String::new(),
                Anchor::Middle => " text-anchor=\"middle\"".to_owned(),
                Anchor::Upwards => {
                    format!(" text-anchor=\"middle\" transform=\"rotate(-90 {x:.1} {y:.1})\"")
                }
            };
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\"{placement}>{text}</text>")
        }
    }
}
