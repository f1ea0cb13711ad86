//! `agcodes curve`.

use agcodes::FieldSpec;
use agcodes::dynamic::erased::{AnyCurve, AnyField};
use clap::Args;
use serde_json::json;

use crate::facts::Facts;
use crate::output::print;
use crate::{Result, Status};

#[derive(Args)]
pub(crate) struct Curve {
    /// The order of the field
    #[arg(long, value_name = "Q", allow_negative_numbers = true)]
    field: String,
    /// The field's modulus, as a polynomial or a label [default: the Conway polynomial]
    #[arg(long, value_name = "M")]
    modulus: Option<String>,
    /// A plane equation in x and y, or line
    #[arg(allow_hyphen_values = true)]
    equation: String,
    /// Give the dimension and a basis of L(D), for D such as '5*inf - (0,0)'
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    divisor: Option<String>,
    /// List the rational places
    #[arg(long)]
    places: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(arguments: &Curve) -> Result<Status> {
    let mut field: FieldSpec =
        arguments.field.parse().map_err(|error| format!("--field: {error}"))?;
    if let Some(modulus) = &arguments.modulus {
        field = field.with_modulus(modulus).map_err(|error| format!("--modulus: {error}"))?;
    }
    let field = AnyField::new(&field)?;
    let curve = AnyCurve::new(&field, &arguments.equation.to_lowercase())?;
    let mut facts = Facts::default();
    facts.key("genus", curve.genus());
    facts.line("field", &field);
    facts.line("curve", curve.equation());
    facts.line("genus", curve.genus());
    let space = match &arguments.divisor {
        None => None,
        Some(text) => {
            let divisor = curve
                .parse_divisor(&text.to_lowercase())
                .map_err(|error| format!("--divisor: {error}"))?;
            Some((names(&curve.riemann_roch_basis(&divisor)?), divisor))
        }
    };
    let places = arguments.places.then(|| curve.rational_places()).transpose()?;
    let count = match &places {
        Some(places) => Some(places.len() as u64),
        None => curve.rational_place_count()?,
    };
    facts.key("rational_places", count);
    facts.line(
        "rational places",
        count.map_or("too many to count".to_owned(), |count| count.to_string()),
    );
    facts.key("field", field.order());
    facts.key("modulus", field.modulus_text());
    facts.key("curve", curve.equation());
    let infinite = curve.infinite_places();
    let described =
        infinite.iter().map(|place| json!({ "name": place.to_string(), "degree": place.degree() }));
    facts.key("infinite_places", described.collect::<Vec<_>>());
    if let Some(places) = &places {
        facts.list("places", "", names(places));
    }
    facts.lines(
        "at infinity",
        infinite.iter().map(|place| format!("{place}, of degree {}", place.degree())),
    );
    if let Some((basis, divisor)) = space {
        facts.key("divisor", divisor.to_string());
        facts.key("degree", divisor.degree());
        facts.line("divisor", format!("{divisor}, of degree {}", divisor.degree()));
        facts.key("dimension", basis.len());
        facts.line("dimension", basis.len());
        facts.list("basis", "basis", basis);
    }
    print(&if arguments.json { facts.json() + "\n" } else { facts.text() }).map(|()| Status::Done)
}

fn names(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}
