//! A drawing as a PNG image.

use ab_glyph::{Font, PxScale};
use ab_glyph_rasterizer::{Rasterizer, point};

use super::drawing::{Anchor, Colour, Drawing, Pen, Point, Shape};

/// Pixels to a unit of the drawing: over 600 to the inch in a journal's column.
const SCALE: f64 = 3.0;
/// A larger image is scaled down.
const MAX_PIXELS: f64 = 5e7;

struct Canvas {
    scale: f64,
    width: usize,
    height: usize,
    pixels: Vec<Colour>,
}

pub(super) fn to_png(drawing: &Drawing) -> Vec<u8> {
    let scale = SCALE.min((MAX_PIXELS / (drawing.size.0 * drawing.size.1)).sqrt());
    let [width, height] =
        [drawing.size.0, drawing.size.1].map(|side| (side * scale).ceil() as usize);
    let mut canvas = Canvas { scale, width, height, pixels: vec![[255; 3]; width * height] };
    for shape in &drawing.shapes {
        match shape {
            Shape::Line(points, pen) => canvas.stroke(points, *pen),
            Shape::Polygon(points, colour) => canvas.fill(points, *colour),
            Shape::Text { text, at, size, anchor } => {
                canvas.write(drawing, text, *at, *size, *anchor)
            }
        }
    }
    let mut image = Vec::new();
    let mut encoder = png::Encoder::new(&mut image, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(canvas.pixels.as_flattened()))
        .expect("memory takes every write");
    image
}

impl Canvas {
    fn blend(&mut self, x: f64, y: f64, colour: Colour, coverage: f32) {
        if coverage > 0.002 && x >= 0.0 && y >= 0.0 {
            let (x, y) = (x as usize, y as usize);
            if x < self.width && y < self.height {
                for (old, new) in self.pixels[y * self.width + x].iter_mut().zip(colour) {
                    let change = (f32::from(new) - f32::from(*old)) * coverage.min(1.0);
                    *old = (f32::from(*old) + change).round() as u8;
                }
            }
        }
    }

    fn fill(&mut self, corners: &[Point], colour: Colour) {
        let (mut low, mut high) = ((f64::MAX, f64::MAX), (f64::MIN, f64::MIN));
        for &(x, y) in corners {
            let (x, y) = (x * self.scale, y * self.scale);
            low = (low.0.min(x.floor() - 1.0), low.1.min(y.floor() - 1.0));
            high = (high.0.max(x + 2.0), high.1.max(y + 2.0));
        }
        let mut shape = Rasterizer::new((high.0 - low.0) as usize, (high.1 - low.1) as usize);
        let local =
            |(x, y): Point| point((x * self.scale - low.0) as f32, (y * self.scale - low.1) as f32);
        for (index, &corner) in corners.iter().enumerate() {
            shape.draw_line(local(corner), local(corners[(index + 1) % corners.len()]));
        }
        shape.for_each_pixel_2d(|x, y, coverage| {
            self.blend(low.0 + f64::from(x), low.1 + f64::from(y), colour, coverage);
        });
    }

    fn stroke(&mut self, points: &[Point], Pen { colour, width, dashes }: Pen) {
        let (mut dash, mut left) = (0, dashes.first().copied().unwrap_or(f64::INFINITY));
        // Solid pieces reach past their ends, which closes the corners between them.
        let reach = if dashes.is_empty() { width / 3.0 } else { 0.0 };
        for pair in points.windows(2) {
            let (dx, dy) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
            let (length, mut done) = (dx.hypot(dy), 0.0);
            let at = |along: f64, across: f64| {
                let (along, across) = (along / length, across * width / 2.0 / length);
                (pair[0].0 + dx * along - dy * across, pair[0].1 + dy * along + dx * across)
            };
            while done < length {
                let end = length.min(done + left);
                if dash % 2 == 0 {
                    let (from, to) = (done - reach, end + reach);
                    self.fill(&[at(from, 1.0), at(to, 1.0), at(to, -1.0), at(from, -1.0)], colour);
                }
                (left, done) = (left - (end - done), end);
                if left < 1e-6 {
                    dash += 1;
                    left = dashes[dash % dashes.len()];
                }
            }
        }
    }

    fn write(&mut self, drawing: &Drawing, text: &str, at: Point, size: f64, anchor: Anchor) {
        let (font, size) = (&drawing.font, size * self.scale);
        let (x, y) = ((at.0 * self.scale).round(), (at.1 * self.scale).round());
        let height = PxScale::from(font.height_unscaled() * drawing.unit(size) as f32);
        let mut pen = if anchor == Anchor::Start { 0.0 } else { -drawing.width(text, size) / 2.0 };
        for id in text.chars().map(|c| font.glyph_id(c)) {
            if let Some(glyph) =
                font.outline_glyph(id.with_scale_and_position(height, (pen as f32, 0.0)))
            {
                let corner = glyph.px_bounds().min;
                glyph.draw(|along, down, coverage| {
                    let along = f64::from(corner.x) + f64::from(along);
                    let down = f64::from(corner.y) + f64::from(down);
                    match anchor {
                        Anchor::Upwards => self.blend(x + down, y - along, [0; 3], coverage),
                        _ => self.blend(x + along, y + down, [0; 3], coverage),
                    }
                });
            }
            pen += f64::from(font.h_advance_unscaled(id)) * drawing.unit(size);
        }
    }
}
