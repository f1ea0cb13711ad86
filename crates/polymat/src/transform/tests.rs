use agcodes_field::{Field, Field16, Random};

use super::SubspaceTransform;
use crate::Poly;

#[test]
fn agrees_with_horner_and_inverts() {
    let mut random = Random::new(1);
    for (order, points) in [(4, 4), (256, 256), (1024, 100), (81, 81), (125, 125), (2401, 300)] {
        let field = Field16::new(order).unwrap();
        let transform = SubspaceTransform::new(&field, points).unwrap();
        for round in 0..12 {
            let size = transform.size() as u64;
            let (length, width) = match round {
                0 => (size as usize, 1500),
                _ => (1 + random.below(size) as usize, 1 + random.below(5) as usize),
            };
            let monomial = random.elements(&field, length * width);
            let mut graded = monomial.clone();
            transform.monomial_to_graded(&mut graded, width);

            let start = random.below(size) as usize;
            let range = start..start + random.below(size - start as u64 + 1) as usize;
            let mut values = vec![field.zero(); range.len() * width];
            transform.evaluate(&graded, width, range.clone(), &mut values);
            let last = monomial[width - 1..].iter().step_by(width).copied().collect();
            let last = Poly::new(&field, last);
            for (row, label) in values.chunks(width).zip(range) {
                assert_eq!(row[width - 1], last.evaluate(field.element(label as u64).unwrap()));
            }

            let mut back = vec![field.zero(); length * width];
            transform.evaluate(&graded, width, 0..length, &mut back);
            transform.interpolate(&mut back, width);
            assert_eq!(back, graded);
            transform.graded_to_monomial(&mut back, width);
            assert_eq!(back, monomial);
        }
    }
}
