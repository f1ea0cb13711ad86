//! `agcodes curve`.

use agcodes::FieldSpec;
use serde_json::json;

use crate::arguments::Curve;
use crate::output::{aligned, field_name, polynomial, print};
use crate::{Result, Status, engine};

pub(crate) fn run(arguments: &Curve) -> Result<Status> {
    let mut field: FieldSpec =
        arguments.field.parse().map_err(|error| format!("--field: {error}"))?;
    if let Some(modulus) = &arguments.modulus {
        field = field.with_modulus(modulus).map_err(|error| format!("--modulus: {error}"))?;
    }
    let divisor = arguments.divisor.as_deref().map(str::to_lowercase);
    let facts = engine::curve(
        &field,
        &arguments.equation.to_lowercase(),
        divisor.as_deref(),
        arguments.places,
    )?;
    if arguments.json {
        let infinite = facts
            .infinite_places
            .iter()
            .map(|(name, degree)| json!({ "name": name, "degree": degree }));
        let mut object = json!({
            "genus": facts.genus,
            "rational_places": facts.rational_places,
            "field": field.order(),
            "modulus": polynomial(&facts.modulus, "a"),
            "curve": facts.equation,
            "infinite_places": infinite.collect::<Vec<_>>(),
        });
        if arguments.places {
            object["places"] = json!(facts.places);
        }
        if let Some(space) = &facts.space {
            object["divisor"] = json!(space.divisor);
            object["degree"] = json!(space.degree);
            object["dimension"] = json!(space.basis.len());
            object["basis"] = json!(space.basis);
        }
        return print(&format!("{object}\n")).map(|()| Status::Done);
    }
    let mut lines = Vec::new();
    let mut add = |name: &str, values: Vec<String>| {
        let names = std::iter::once(name).chain(std::iter::repeat(""));
        lines.extend(names.map(str::to_owned).zip(values));
    };
    add("field", vec![field_name(field.order(), &facts.modulus)]);
    add("curve", vec![facts.equation]);
    add("genus", vec![facts.genus.to_string()]);
    let count =
        facts.rational_places.map_or("too many to count".to_owned(), |count| count.to_string());
    add("rational places", [vec![count], facts.places].concat());
    add(
        "at infinity",
        facts
            .infinite_places
            .iter()
            .map(|(name, degree)| format!("{name}, of degree {degree}"))
            .collect(),
    );
    if let Some(space) = facts.space {
        add("divisor", vec![format!("{}, of degree {}", space.divisor, space.degree)]);
        add("dimension", vec![space.basis.len().to_string()]);
        add("basis", space.basis);
    }
    print(&aligned(&lines)).map(|()| Status::Done)
}
