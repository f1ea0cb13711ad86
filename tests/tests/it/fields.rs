//! Field and polynomial arithmetic against values from SageMath.

use agcodes::field::{Field, Field32, KernelPath, with_field};
use agcodes::polymat::Poly;
use serde_json::{Value, from_value};

fn check<F: Field>(field: &F, case: &Value) {
    let name = &case["name"];
    assert_eq!(case["characteristic"], field.characteristic(), "{name}");
    assert_eq!(case["degree"], field.degree(), "{name}");
    if let Some(modulus) = case["modulus"].as_array() {
        assert_eq!(modulus, field.modulus(), "{name}");
    }

    let rows = |key: &str| from_value::<Vec<Vec<u64>>>(case[key].clone()).unwrap();
    let element = |label| field.element(label).unwrap();
    for row in rows("sums") {
        assert_eq!(field.add(element(row[0]), element(row[1])), element(row[2]), "{name}");
    }
    for row in rows("products") {
        assert_eq!(field.mul(element(row[0]), element(row[1])), element(row[2]), "{name}");
    }
    for row in rows("inverses") {
        assert_eq!(field.inv(element(row[0])), Some(element(row[1])), "{name}");
    }
    for row in rows("powers") {
        assert_eq!(field.pow(element(row[0]), row[1]), element(row[2]), "{name}");
    }

    let entries = |key: &str| case[key].as_array().unwrap();
    let poly = |labels: &Value| {
        Poly::from_labels(field, &from_value::<Vec<u64>>(labels.clone()).unwrap()).unwrap()
    };
    for row in entries("poly_products") {
        assert_eq!(&poly(&row[0]) * &poly(&row[1]), poly(&row[2]), "{name}");
    }
    for row in entries("poly_gcds") {
        assert_eq!(poly(&row[0]).gcd(&poly(&row[1])), poly(&row[2]), "{name}");
    }
    for entry in entries("poly_roots") {
        let expected: Vec<(u64, usize)> = from_value(entry["roots"].clone()).unwrap();
        let roots = poly(&entry["poly"]).roots().into_iter().map(|(a, k)| (field.label(a), k));
        assert_eq!(roots.collect::<Vec<_>>(), expected, "{name}");
    }
}

#[test]
fn arithmetic_agrees_with_sagemath_on_every_path() {
    let vectors: Value = serde_json::from_str(include_str!("../../vectors/fields.json")).unwrap();
    let cases = vectors["cases"].as_array().unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let order = case["field"].as_u64().unwrap();
        for path in KernelPath::supported() {
            with_field!(order, |field| check(&field.with_kernel_path(path).unwrap(), case))
                .unwrap();
        }
        check(&Field32::new(order).unwrap(), case);
    }
}
