//! `agcodes info`.

use agcodes::decoders::Radius;
use agcodes::dynamic::erased::CodePoint;
use agcodes::field::KernelPath;
use clap::Args;
use serde_json::{Value, json};

use crate::arguments::CodeArgument;
use crate::output::{aligned, print, push_labels, word_line};
use crate::{Result, Status};

#[derive(Args)]
pub(crate) struct Info {
    #[command(flatten)]
    code: CodeArgument,
    /// List the evaluation points, in the order of a word's symbols
    #[arg(long)]
    points: bool,
    /// Print a generator matrix
    #[arg(long)]
    generator: bool,
    /// Print a parity-check matrix
    #[arg(long)]
    parity_check: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(arguments: &Info) -> Result<Status> {
    let code = arguments.code.build()?;
    let generator = arguments.generator.then(|| code.generator_matrix()).transpose()?;
    let parity_check = arguments.parity_check.then(|| code.parity_check_matrix()).transpose()?;
    let matrices = [("generator", generator), ("parity_check", parity_check)];
    let matrices = matrices.iter().filter_map(|(name, rows)| Some((name, rows.as_ref()?)));
    let points = arguments.points.then(|| code.points());
    let (decoders, default) = (code.applicable_decoders(), code.choose_decoder(None, None).ok());
    let (field, curve) = (code.field(), code.curve());
    let has_larger_field = curve.field() != field;
    let kernel = KernelPath::active()?.name();

    if arguments.json {
        let decoders = decoders.iter().map(|(spec, radius)| {
            json!({ "decoder": spec.to_string(), "radius": radius.guaranteed(), "probable_radius": radius.probable() })
        });
        let mut object = json!({
            "n": code.length(),
            "k": code.dimension(),
            "genus": curve.genus(),
            "designed_distance": code.designed_distance(),
            "field": field.order(),
            "modulus": field.modulus_text(),
        });
        if has_larger_field {
            object["splitting_field"] = json!(curve.field().order());
            object["splitting_modulus"] = json!(curve.field().modulus_text());
        }
        object["curve"] = json!(curve.equation());
        if let Some(coefficients) = code.generator_polynomial() {
            object["generator_polynomial"] = json!(coefficients);
        }
        object["kernel"] = json!(kernel);
        object["default_decoder"] = json!(default.map(|spec| spec.to_string()));
        object["decoders"] = decoders.collect();
        if let Some(points) = points {
            let point = |point| match point {
                CodePoint::Coordinates(labels) if labels.len() == 1 => json!(labels[0]),
                CodePoint::Coordinates(labels) => json!(labels),
                CodePoint::Named(name) => Value::String(name),
            };
            object["points"] = points.into_iter().map(point).collect();
        }
        // A matrix is printed row by row, since as JSON values it would take many times its size.
        let text = object.to_string();
        print(&text[..text.len() - 1])?;
        for (name, rows) in matrices {
            print(&format!(",\"{name}\":["))?;
            for (index, row) in rows.iter().enumerate() {
                let mut text = String::from(if index == 0 { "[" } else { ",[" });
                push_labels(&mut text, row, &[], b',');
                print(&(text + "]"))?;
            }
            print("]")?;
        }
        return print("}\n").map(|()| Status::Done);
    }

    let mut lines = vec![
        ("length n", code.length().to_string()),
        ("dimension k", code.dimension().to_string()),
        ("designed distance", code.designed_distance().to_string()),
        ("genus", curve.genus().to_string()),
        ("field", field.to_string()),
    ];
    if has_larger_field {
        lines.push(("splitting field", curve.field().to_string()));
    }
    lines.push(("curve", curve.equation()));
    if let Some(coefficients) = code.generator_polynomial() {
        // Integers in a polynomial would be read modulo p, so labels are listed instead.
        let mut labels = String::new();
        push_labels(&mut labels, &coefficients, &[], b' ');
        lines.push(("generator polynomial", format!("{labels} (lowest first)")));
    }
    lines.push(("kernel", kernel.to_owned()));
    let mut lines: Vec<_> =
        lines.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
    let facts_count = lines.len();
    lines.push(("decoder".to_owned(), "errors corrected".to_owned()));
    lines.extend(decoders.iter().map(|(spec, radius)| {
        (
            spec.to_string(),
            format!(
                "{}{}",
                reach(*radius),
                if Some(spec) == default.as_ref() { " (the default)" } else { "" }
            ),
        )
    }));
    let decoders = if decoders.is_empty() {
        "no decoder applies\n".to_owned()
    } else {
        aligned(&lines[facts_count..])
    };
    print(&format!("{}\n{decoders}", aligned(&lines[..facts_count])))?;
    if let Some(points) = points {
        let line = |point: &CodePoint| match point {
            CodePoint::Coordinates(labels) => word_line(labels, &[]),
            CodePoint::Named(name) => format!("{name}\n"),
        };
        print(&format!("\n# points\n{}", points.iter().map(line).collect::<String>()))?;
    }
    for (name, rows) in matrices {
        print(&format!("\n# {} matrix\n", name.replace('_', "-")))?;
        rows.iter().try_for_each(|row| print(&word_line(row, &[])))?;
    }
    Ok(Status::Done)
}

fn reach(radius: Radius) -> String {
    let guaranteed =
        radius.guaranteed().map_or("none for certain".to_owned(), |radius| radius.to_string());
    radius
        .probable()
        .map_or(guaranteed.clone(), |probable| format!("{guaranteed}, and usually {probable}"))
}
