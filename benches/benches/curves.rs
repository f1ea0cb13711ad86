//! The set-up of curves and codes: from an equation to the first decoded word, and Riemann-Roch spaces.
#![allow(missing_docs, reason = "criterion generates an undocumented function")]

use agcodes::codes::{AgCode, Code};
use agcodes::curve::{Curve, CurveError, Divisor};
use agcodes::decoders::{Decoder, Received, Sakata};
use agcodes::field::{Field, Field16, Random};
use criterion::{Criterion, criterion_group, criterion_main};

type Constructor = fn(&Field16, &str) -> Result<Curve<Field16>, CurveError>;

const GENUS_50: &str = "x*y^11 + x^3*y^2 + x*y = x^10 + 3x + 1";

/// A name, how the curve is built, the field's order, the equation, and the `m` of `G = m P` for
/// the first place `P` at infinity.
const CODES: [(&str, Constructor, u64, &str, i64); 5] = [
    ("klein-23-10/general", Curve::general, 8, "x^3*y + y^3 + x", 12),
    ("hermitian-125-11/general", Curve::general, 25, "y^5 + y = x^6", 20),
    ("hermitian-125-11/family", Curve::from_equation, 25, "y^5 + y = x^6", 20),
    ("suzuki-64-27", Curve::general, 8, "y^8 + y = x^10 + x^3", 40),
    ("genus-50", Curve::general, 499, GENUS_50, 250),
];

fn first_word(criterion: &mut Criterion) {
    for (name, construct, order, equation, m) in CODES {
        let from_nothing = || {
            let (field, mut random) = (Field16::new(order).unwrap(), Random::new(1));
            let curve = construct(&field, equation).unwrap();
            let pole = curve.infinite_places().remove(0);
            let mut places = curve.rational_places().unwrap();
            places.retain(|place| *place != pole);
            let code = AgCode::at_places(&curve, &(Divisor::from(pole) * m), places).unwrap();
            let decoder = Sakata::new(&code).unwrap();
            let sent = code.encode(&random.elements(&field, code.dimension())).unwrap();
            let mut word = sent.clone();
            for position in random.positions(code.length(), decoder.radius().guaranteed().unwrap())
            {
                word[position] = field.add(word[position], field.one());
            }
            assert_eq!(decoder.decode(&Received::new(word)).unwrap().unwrap().codeword(), sent);
        };
        criterion
            .bench_function(&format!("first word/{name}"), |bencher| bencher.iter(from_nothing));
    }
}

fn reduced_bases(criterion: &mut Criterion) {
    let curve = Curve::general(&Field16::new(499).unwrap(), GENUS_50).unwrap();
    let points = curve.affine_points().unwrap();
    let all_points: Divisor<_> = points.iter().map(|point| (point.clone(), 1)).collect();
    for (name, divisor) in
        [("all points", all_points), ("one point", Divisor::from(points[0].clone()) * 250)]
    {
        let basis = || curve.reduced_basis(&divisor).unwrap();
        criterion.bench_function(&format!("reduced basis/genus-50/{name}"), |bencher| {
            bencher.iter(basis)
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10);
    targets = first_word, reduced_bases
}
criterion_main!(benches);
