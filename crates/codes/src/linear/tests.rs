use agcodes_field::{Field, Field16, Matrix, Random};

use crate::{AgCode, Code, CodeError, ErasurePattern, LinearCode, check_code};

type Symbol = <Field16 as Field>::Element;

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
pub(crate) fn random_code(
    field: &Field16,
    k: usize,
    n: usize,
    random: &mut Random,
) -> LinearCode<Field16> {
    let entry = |_, _| if random.below(3) == 0 { field.zero() } else { random.element(field) };
    LinearCode::new(&Matrix::from_fn(field, k, n, entry))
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
fn small_hermitian_codes_have_their_true_distances() {
    let distance = |m| unknown(&AgCode::hermitian(&gf(4), m).unwrap()).minimum_distance().unwrap();
    assert_eq!([0, 1, 2, 3, 4, 5, 6].map(distance), [8, 8, 6, 5, 4, 3, 2].map(Some));
}

#[test]
fn three_methods_make_a_code() {
    #[derive(Debug)]
    struct Bare(LinearCode<Field16>);

    impl Code<Field16> for Bare {
        fn field(&self) -> &Field16 {
            self.0.field()
        }

        fn dimension(&self) -> usize {
            self.0.dimension()
        }

        fn encode(&self, message: &[Symbol]) -> Result<Vec<Symbol>, CodeError> {
            self.0.encode(message)
        }
    }

    let mut random = Random::new(4);
    for (q, k, n) in [(2, 5, 9), (9, 3, 8), (4, 0, 3), (5, 6, 6)] {
        let code = Bare(random_code(&gf(q), k, n, &mut random));
        check_code(&code, 1).unwrap();
        assert_eq!(words(&code), code.0);
    }
}

#[test]
fn a_code_from_checks_has_the_encoders_of_their_kernel() {
    let mut random = Random::new(5);
    for (q, r, n) in [(2, 70, 200), (2, 150, 200), (9, 3, 8), (7, 6, 8), (4, 0, 3), (3, 9, 4)] {
        let field = gf(q);
        let checks = random_code(&field, r, n, &mut random);
        let code = LinearCode::from_parity_checks(&checks.generator_matrix().unwrap()).unwrap();
        let plain = LinearCode::new(&checks.parity_check_matrix().unwrap());
        check_code(&code, 1).unwrap();
        assert_eq!((&code, code.generator_matrix()), (&plain, plain.generator_matrix()));
    }
}

#[test]
fn erasures_are_filled_just_when_they_hide_no_codeword() {
    let (mut random, mut outcomes) = (Random::new(6), [0; 2]);
    for (q, k, n, count) in [(2, 4, 12, 3), (9, 7, 10, 0), (7, 3, 9, 9000), (4, 0, 3, 2)] {
        let field = gf(q);
        let code = random_code(&field, k, n, &mut random);
        let messages =
            Matrix::from_fn(&field, code.dimension(), count, |_, _| random.element(&field));
        let sent = code.encode_batch(&messages).unwrap();
        for erasures in 0..=n {
            let erased = random.positions(n, erasures);
            let known: Vec<usize> = (0..n).filter(|p| !erased.contains(p)).collect();
            let rank = code.generator_matrix().unwrap().select_columns(&known).rank();
            let pattern = ErasurePattern::new(&code, &erased);
            assert_eq!(pattern.is_ok(), rank == code.dimension());
            outcomes[usize::from(pattern.is_ok())] += 1;
            let Ok(pattern) = pattern else { continue };
            let mut words = sent.clone();
            for &position in &erased {
                words.row_mut(position).fill(field.one());
            }
            pattern.fill(&mut words).unwrap();
            assert_eq!(words, sent);
            assert!(pattern.fill(&mut messages.clone()).is_err());
        }
        assert!(ErasurePattern::new(&code, &[n]).is_err());
        assert!(code.encode_batch(&Matrix::zero(&gf(11), code.dimension(), 1)).is_err());
    }
    assert!(outcomes.iter().all(|&count| count > 5));
}

#[test]
fn a_trace_code_is_dual_to_the_subfield_subcode_of_the_dual() {
    let mut random = Random::new(7);
    for (q, r, k, n) in [(16, 4, 3, 12), (16, 2, 2, 11), (27, 3, 2, 9), (4096, 8, 2, 10)] {
        let (code, small) = (random_code(&gf(q), k, n, &mut random), gf(r));
        let traces = code.trace_code(&small).unwrap();
        assert_eq!(traces.dual(), code.dual().unwrap().subfield_subcode(&small));
        let embedding = agcodes_field::Embedding::new(&small, code.field()).unwrap();
        let word = code.encode(&random.elements(code.field(), code.dimension())).unwrap();
        assert!(traces.contains(&word.iter().map(|&c| embedding.trace(c)).collect::<Vec<_>>()));
        assert!(traces.dimension() <= embedding.degree() as usize * k);
        assert!(code.trace_code(&gf(5)).is_err());
    }
}

#[test]
fn hermitian_codes_are_self_orthogonal_up_to_the_known_degrees() {
    for m in 0..=20 {
        let code = words(&AgCode::hermitian(&gf(9), m).unwrap());
        assert_eq!(code.is_self_orthogonal(), 2 * m <= 31, "m = {m}");
        assert_eq!(code.is_hermitian_self_orthogonal(), Ok(m <= 7), "m = {m}");
        let dual = code.hermitian_dual().unwrap();
        let rows = code.generator_matrix().unwrap();
        assert_eq!(rows.rows().all(|row| dual.contains(row)), m <= 7);
        assert_eq!(dual.hermitian_dual().unwrap(), code);
    }
    let error = random_code(&gf(8), 2, 4, &mut Random::new(1)).hermitian_dual().unwrap_err();
    assert!(error.to_string().contains("8 is not a square"));
}
