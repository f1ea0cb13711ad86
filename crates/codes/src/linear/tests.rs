use agcodes_field::{Field, Field16, Matrix, Random};

use crate::{AgCode, Code, LinearCode, check_code};

fn gf(order: u64) -> Field16 {
    Field16::new(order).unwrap()
}

fn words(code: &dyn Code<Field16>) -> LinearCode<Field16> {
    LinearCode::from_code(code).unwrap()
}

/// The same words, with nothing known about their distance.
fn unknown(code: &dyn Code<Field16>) -> LinearCode<Field16> {
    LinearCode::new(&code.generator_matrix().unwrap())
}

/// A third of the entries are zero, so that rows and columns often depend on each other.
fn random_code(field: &Field16, k: usize, n: usize, random: &mut Random) -> LinearCode<Field16> {
    let entry = |_, _| if random.below(3) == 0 { field.zero() } else { random.element(field) };
    LinearCode::new(&Matrix::from_fn(field, k, n, entry))
}

fn distance_by_enumeration(code: &LinearCode<Field16>) -> Option<usize> {
    let (field, k) = (code.field(), code.dimension() as u32);
    let q = field.order();
    let weight = |index: u64| {
        let message: Vec<_> =
            (0..k).map(|i| field.element(index / q.pow(i) % q).unwrap()).collect();
        code.encode(&message).unwrap().iter().filter(|&&symbol| !field.is_zero(symbol)).count()
    };
    (1..q.pow(k)).map(weight).min()
}

#[test]
fn codes_and_their_duals_obey_the_laws() {
    let mut random = Random::new(1);
    for (q, k, n) in [(2, 5, 9), (9, 3, 8), (7, 9, 4), (4, 0, 3), (2, 6, 6)] {
        let code = random_code(&gf(q), k, n, &mut random);
        let dual = code.dual().unwrap();
        check_code(&code, 1).unwrap();
        check_code(&dual, 1).unwrap();
        assert_eq!(code.dimension() + dual.dimension(), n);
        assert_eq!(dual.dual().unwrap(), code);
        assert_eq!(code.shortened(&[2, 0]).unwrap().dual(), dual.punctured(&[0, 2]));
    }
}

#[test]
fn dependent_rows_are_dropped_and_the_others_kept() {
    let rows = Matrix::from_labels(&gf(5), &[[1, 2, 3], [2, 4, 1], [1, 0, 1]]).unwrap();
    let generator = LinearCode::new(&rows).generator_matrix().unwrap();
    assert_eq!(generator.labels(), [[1, 2, 3], [1, 0, 1]]);
}

#[test]
fn constructions_agree_with_those_on_divisors() {
    let hermitian = |m| AgCode::hermitian(&gf(9), m).unwrap();
    let (code, linear) = (hermitian(10), words(&hermitian(10)));
    assert_eq!(linear.schur_product(&hermitian(7)).unwrap(), words(&hermitian(17)));
    assert_eq!(linear.dual().unwrap(), words(&code.dual().unwrap()));
    let (punctured, shortened) = (linear.punctured(&[3, 20]), linear.shortened(&[3, 20]));
    for (ours, theirs) in
        [(punctured, code.punctured(&[3, 20])), (shortened, code.shortened(&[3, 20]))]
    {
        let (ours, theirs) = (ours.unwrap(), theirs.unwrap());
        assert_eq!(
            (&ours, ours.designed_distance()),
            (&words(&theirs), theirs.designed_distance())
        );
    }
    assert!(linear.punctured(&[27]).is_err());
    assert!(linear.shortened(&(0..27).collect::<Vec<_>>()).is_err());
    assert!(linear.schur_product(&code.punctured(&[0]).unwrap()).is_err());
}

#[test]
fn the_minimum_distance_agrees_with_enumeration() {
    let mut random = Random::new(2);
    for (q, most) in [(2, 9), (3, 6), (4, 5), (8, 4), (31, 2), (16, 3)] {
        for _ in 0..40 {
            let (k, extra) = (random.below(most + 1) as usize, random.below(20) as usize);
            let code = random_code(&gf(q), k, k + extra + 1, &mut random);
            assert_eq!(code.minimum_distance(), Ok(distance_by_enumeration(&code)), "{code:?}");
        }
    }
}

#[test]
fn small_hermitian_codes_have_their_true_distances() {
    let distance = |m| unknown(&AgCode::hermitian(&gf(4), m).unwrap()).minimum_distance().unwrap();
    assert_eq!([0, 1, 2, 3, 4, 5, 6].map(distance), [8, 8, 6, 5, 4, 3, 2].map(Some));
}

#[test]
fn a_large_field_is_no_obstacle_to_a_short_code() {
    let field = gf(65521);
    let points: Vec<_> = field.elements().take(14).collect();
    let code = unknown(&AgCode::reed_solomon(&field, &points, 7).unwrap());
    assert_eq!(code.minimum_distance(), Ok(Some(8)));
}

#[test]
fn a_hopeless_search_is_refused_with_its_bounds() {
    let error = random_code(&gf(2), 150, 300, &mut Random::new(3)).minimum_distance().unwrap_err();
    assert!(error.to_string().contains("lies between"), "{error}");
}
