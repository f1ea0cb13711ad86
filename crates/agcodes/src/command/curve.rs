//! `agcodes curve`.

use crate::codes::BigUint;
use crate::curve::ZetaFunction;
use crate::dynamic::erased::AnyCurve;
use crate::{CurveSpec, FieldSpec};
use clap::Args;
use serde_json::{Value, json};

use crate::command::facts::Facts;
use crate::command::output::print;
use crate::command::{Result, Status};

const CURVE_HELP: &str = "A plane equation, affine or homogeneous; line; or a family

  hermitian:q=4  norm-trace:q=2,r=3  suzuki:q=8  ree:q=3  gk:q=2  tower:q=2,level=4

A family needs no --field.";

#[derive(Args)]
pub(crate) struct Curve {
    /// The order of the field
    #[arg(long, value_name = "Q", allow_negative_numbers = true)]
    field: Option<String>,
    /// The field's modulus, as a polynomial or a label [default: the Conway polynomial]
    #[arg(long, value_name = "M")]
    modulus: Option<String>,
    /// An equation, or a family such as suzuki:q=8
    #[arg(allow_hyphen_values = true, long_help = CURVE_HELP)]
    equation: String,
    /// Further equations, each with one new variable
    #[arg(value_name = "EQUATION")]
    further: Vec<String>,
    /// Give the dimension and a basis of L(D), for D such as '5*inf - (0,0)'
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    divisor: Option<String>,
    /// List the rational places
    #[arg(long)]
    places: bool,
    /// Give the Weierstrass semigroup and the gaps at a rational place, such as inf or '(0,0)'
    #[arg(long, value_name = "PLACE")]
    semigroup: Option<String>,
    /// Give the L-polynomial, the class number and the counts of places by degree
    #[arg(long)]
    zeta: bool,
    /// With --zeta, count the places up to this degree
    #[arg(long, value_name = "D", default_value_t = 4, requires = "zeta")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=256))]
    max_degree: u32,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(arguments: &Curve) -> Result<Status> {
    let curve = AnyCurve::from_spec(&arguments.spec()?)?;
    // Faults in what was typed come before the counting, which may be long.
    let divisor = arguments.divisor.as_ref().map(|text| curve.parse_divisor(&text.to_lowercase()));
    let divisor = divisor.transpose().map_err(|error| format!("--divisor: {error}"))?;
    let place = arguments.semigroup.as_ref().map(|text| curve.parse_place(&text.to_lowercase()));
    let place = place.transpose().map_err(|error| format!("--semigroup: {error}"))?;
    let basis = divisor.as_ref().map(|divisor| curve.riemann_roch_basis(divisor)).transpose()?;
    let semigroup = place.as_ref().map(|place| curve.semigroup(place)).transpose()?;
    let zeta = arguments.zeta.then(|| curve.zeta_function()).transpose()?;

    let mut facts = basics(&curve, arguments.places, zeta.as_ref())?;
    if let Some((divisor, basis)) = divisor.zip(basis) {
        facts.key("divisor", divisor.to_string());
        facts.key("degree", divisor.degree());
        facts.line("divisor", format!("{divisor}, of degree {}", divisor.degree()));
        facts.both("dimension", "dimension", basis.len());
        facts.list("basis", "basis", names(&basis));
    }
    if let Some((place, semigroup)) = place.zip(semigroup) {
        let (generators, gaps) = (semigroup.generators(), Vec::from_iter(semigroup.gaps()));
        facts.line("semigroup", format!("<{}> at {place}", names(&generators).join(", ")));
        facts
            .line("gaps", if gaps.is_empty() { "none".to_owned() } else { names(&gaps).join(" ") });
        facts.key("semigroup", generators);
        facts.key("gaps", gaps);
    }
    if let Some(zeta) = &zeta {
        add_zeta(&mut facts, zeta, arguments.max_degree)?;
    }
    print(&if arguments.json { facts.json() + "\n" } else { facts.text() }).map(|()| Status::Done)
}

impl Curve {
    fn spec(&self) -> Result<CurveSpec> {
        let field = self.field.as_deref().map(str::parse::<FieldSpec>).transpose();
        let field = field.map_err(|error| format!("--field: {error}"))?;
        let spec = match field {
            _ if self.further.is_empty() && CurveSpec::is_family(&self.equation) => {
                let spec: CurveSpec = self.equation.parse()?;
                let order = spec.field().order();
                if let Some(typed) =
                    field.map(|field| field.order()).filter(|&typed| typed != order)
                {
                    return Err(
                        format!("--field: {spec} lies over GF({order}), not GF({typed})").into()
                    );
                }
                spec
            }
            Some(field) => {
                let equations = std::iter::once(&self.equation).chain(&self.further);
                CurveSpec::new(field, equations.map(|equation| equation.to_lowercase()))
            }
            None => return Err("an equation needs --field, the order of its field".into()),
        };
        Ok(match &self.modulus {
            Some(modulus) => {
                spec.with_modulus(modulus).map_err(|error| format!("--modulus: {error}"))?
            }
            None => spec,
        })
    }
}

fn basics(curve: &AnyCurve, lists_places: bool, zeta: Option<&ZetaFunction>) -> Result<Facts> {
    let places = lists_places.then(|| curve.rational_places()).transpose()?;
    let count = match (&places, zeta) {
        (Some(places), _) => Some(places.len().into()),
        (None, Some(zeta)) => zeta.point_counts(1)?.pop(),
        (None, None) => curve.rational_place_count()?,
    };
    let (field, infinite, mut facts) = (curve.field(), curve.infinite_places(), Facts::default());
    facts.key("genus", curve.genus());
    // Only a curve over a field near 2^64 has more places than JSON's largest integer.
    let number =
        |count: &BigUint| u64::try_from(count).map_or(json!(count.to_string()), Value::from);
    facts.key("rational_places", count.as_ref().map(number));
    facts.field("", &field);
    facts.curve(curve);
    facts.line("genus", curve.genus());
    facts.line(
        "rational places",
        count.map_or("too many to count".to_owned(), |count| count.to_string()),
    );
    let described =
        infinite.iter().map(|place| json!({ "name": place.to_string(), "degree": place.degree() }));
    facts.key("infinite_places", Vec::from_iter(described));
    if let Some(places) = &places {
        facts.list("places", "", names(places));
    }
    facts.lines(
        "at infinity",
        infinite.iter().map(|place| format!("{place}, of degree {}", place.degree())),
    );
    Ok(facts)
}

/// These integers can pass 2^53, so JSON has them as strings.
fn add_zeta(facts: &mut Facts, zeta: &ZetaFunction, max_degree: u32) -> Result<()> {
    let coefficients = names(zeta.l_polynomial());
    facts.line("L-polynomial", format!("{} (lowest first)", coefficients.join(" ")));
    facts.key("l_polynomial", coefficients);
    facts.both("class_number", "class number", zeta.class_number().to_string());
    let counts = names(&zeta.place_counts(max_degree as usize)?);
    facts.line("places by degree", counts.join(" "));
    facts.key("places_by_degree", counts);
    facts.line(
        "maximal",
        match (zeta.is_maximal(), zeta.is_minimal()) {
            (true, _) => "yes",
            (false, true) => "no, minimal",
            (false, false) => "no",
        },
    );
    facts.key("maximal", zeta.is_maximal());
    facts.key("minimal", zeta.is_minimal());
    Ok(())
}

fn names(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}
