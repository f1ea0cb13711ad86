use std::sync::atomic::{AtomicUsize, Ordering};

use agcodes_field::{Field16, KernelPath, Matrix, Random};
use agcodes_polymat::Poly;

use super::distance::{Search, word_within};
use super::kernel::Kernel;
use super::planes::{Generators, Table};
use super::*;
use crate::linear::tests::random_code;
use crate::{AgCode, BchCode, Conventions};

/// Fields, each with the greatest dimension that is quick to list.
const FIELDS: [(u64, u64); 9] =
    [(2, 11), (3, 7), (4, 5), (5, 4), (7, 4), (8, 4), (9, 3), (31, 2), (16, 3)];

fn gf(order: u64) -> Field16 {
    Field16::new(order).unwrap()
}

/// The same words, with nothing known about their distance.
fn unknown(code: &dyn Code<Field16>) -> LinearCode<Field16> {
    LinearCode::new(&code.generator_matrix().unwrap())
}

fn weight(field: &Field16, word: &[<Field16 as Field>::Element]) -> usize {
    word.iter().filter(|&&symbol| !field.is_zero(symbol)).count()
}

fn plain_distribution(code: &dyn Code<Field16>) -> Vec<BigUint> {
    let (field, k, q) = (code.field(), code.dimension() as u32, code.field().order());
    let mut counts = vec![0u32; code.length() + 1];
    for index in 0..q.pow(k) {
        let digit = |i| field.element(index / q.pow(i) % q).unwrap();
        counts[weight(field, &code.encode(&(0..k).map(digit).collect::<Vec<_>>()).unwrap())] += 1;
    }
    counts.into_iter().map(BigUint::from).collect()
}

fn least_weight(weights: &[BigUint]) -> Option<usize> {
    (1..weights.len()).find(|&w| weights[w].bits() > 0)
}

/// The distance by one of the routes alone, checked against the word that it found.
fn by_route(code: &LinearCode<Field16>, route: usize) -> usize {
    let tracker = DistanceSearch::new(code).tracker();
    tracker.require_word();
    let mut search = Search::new(code, &tracker).unwrap();
    if route == 1 {
        search.add_sets();
    }
    while !tracker.is_settled() {
        search.take(search.plan.routes(tracker.lower(), tracker.upper())[route].step);
    }
    let word = word_within(code, &tracker.support()).unwrap();
    assert!(code.contains(&word));
    assert_eq!(weight(code.field(), &word), tracker.upper());
    tracker.upper()
}

/// The quadratic residue code, where x^n − 1 has just three factors.
fn residue_code(q: u64, n: usize) -> LinearCode<Field16> {
    let (field, one) = (gf(q), Poly::one(&gf(q)));
    let factors = (&one.shifted(n) - &one).factor();
    let (g, _) = factors.iter().find(|(g, _)| g.degree() == Some(n / 2)).unwrap();
    LinearCode::new(&Matrix::from_fn(&field, n / 2 + 1, n, |i, j| g.shifted(i).coefficient(j)))
}

fn extended(code: &LinearCode<Field16>) -> LinearCode<Field16> {
    let (field, rows, n) = (code.field(), code.generator_matrix().unwrap(), code.length());
    let check = |i: usize| field.neg(field.dot(rows.row(i), &vec![field.one(); n]));
    let entry = |i, j| if j < n { rows[(i, j)] } else { check(i) };
    LinearCode::new(&Matrix::from_fn(field, rows.row_count(), n + 1, entry))
}

#[test]
fn every_route_and_the_distribution_agree_with_a_plain_list() {
    let mut random = Random::new(2);
    for (q, most) in FIELDS {
        for round in 0..24 {
            let k = random.below(most + 1) as usize;
            let extra = random.below(if round % 8 == 0 { 150 } else { 12 }) as usize;
            let code = random_code(&gf(q), k, (k + extra).max(1), &mut random);
            let (search, weights) = (DistanceSearch::new(&code), plain_distribution(&code));
            assert_eq!(search.weight_distribution().unwrap(), weights, "{code:?}");
            assert_eq!(search.minimum_distance().unwrap(), least_weight(&weights), "{code:?}");
            let lightest = search.lightest_word().unwrap();
            assert_eq!(lightest.map(|word| weight(code.field(), &word)), least_weight(&weights));
            let Some(distance) = least_weight(&weights) else { continue };
            for route in 0..if extra < 12 { 4 } else { 2 } {
                assert_eq!(by_route(&code, route), distance, "route {route} on {code:?}");
            }
        }
    }
}

#[test]
fn the_routes_agree_on_codes_whose_lightest_words_are_rare() {
    let mut random = Random::new(3);
    for (q, n, k) in [(2, 44, 22), (2, 40, 16), (3, 24, 12), (4, 20, 10), (7, 16, 8), (25, 12, 6)] {
        for _ in 0..3 {
            let field = gf(q);
            let matrix = Matrix::from_fn(&field, k, n, |_, _| random.element(&field));
            let code = LinearCode::new(&matrix);
            let weights = DistanceSearch::new(&code).weight_distribution().unwrap();
            for route in 0..if q == 2 {
                2
            } else if q == 3 {
                3
            } else {
                4
            } {
                assert_eq!(Some(by_route(&code, route)), least_weight(&weights), "route {route}");
            }
        }
    }
}

#[test]
fn cyclic_and_divisible_codes_have_their_known_distances() {
    for (q, n, distance) in
        [(2, 23, 7), (2, 47, 11), (2, 71, 11), (3, 11, 5), (3, 23, 8), (4, 13, 5)]
    {
        let code = residue_code(q, n);
        assert_eq!(code.minimum_distance(), Ok(Some(distance)), "n = {n}");
        assert_eq!(by_route(&code, 0), distance, "n = {n}");
        assert_eq!(by_route(&extended(&code), 1), distance + 1, "n = {n}");
    }
}

#[test]
fn the_golay_code_has_its_weights_from_either_side() {
    let weights = DistanceSearch::new(&residue_code(2, 23)).weight_distribution().unwrap();
    let expected = [(0, 1u32), (7, 253), (8, 506), (11, 1288), (12, 1288), (15, 506), (16, 253)];
    for (weight, count) in expected {
        assert_eq!(weights[weight], count.into());
    }
    assert_eq!(weights.iter().sum::<BigUint>(), 4096u32.into());
}

#[test]
fn a_long_hamming_code_has_its_triples_and_all_its_words() {
    let code = BchCode::new(&gf(2), &gf(256), 255, 3, &Conventions::default()).unwrap();
    let weights = DistanceSearch::new(&code).weight_distribution().unwrap();
    assert_eq!((least_weight(&weights), &weights[3]), (Some(3), &(255u32 * 254 / 6).into()));
    assert_eq!(weights.iter().sum::<BigUint>(), BigUint::from(2u32).pow(247));
}

#[test]
fn the_formula_for_mds_codes_agrees_with_the_list() {
    let field = gf(8);
    for k in 0..=8 {
        let code = AgCode::reed_solomon(&field, &field.elements().collect::<Vec<_>>(), k).unwrap();
        let listed = DistanceSearch::new(&unknown(&code)).weight_distribution().unwrap();
        assert_eq!(DistanceSearch::new(&code).weight_distribution().unwrap(), listed);
        assert_eq!(listed.iter().sum::<BigUint>(), BigUint::from(8u32).pow(k as u32));
    }
}

#[test]
fn a_large_field_is_no_obstacle_to_a_short_code() {
    let field = gf(65521);
    for (n, k) in [(14, 7), (40, 3), (40, 37)] {
        let points: Vec<_> = field.elements().take(n).collect();
        let code = unknown(&AgCode::reed_solomon(&field, &points, k).unwrap());
        assert_eq!(code.minimum_distance(), Ok(Some(n - k + 1)));
    }
}

#[test]
fn every_kernel_gives_the_plain_distances() {
    let mut random = Random::new(4);
    for (q, n) in [(2, 64), (2, 100), (3, 50), (8, 7), (16, 64), (25, 200)] {
        let field = gf(q);
        let matrix = Matrix::from_fn(&field, 21, n, |_, _| random.element(&field));
        let rows = Generators::new(&matrix);
        let (shape, row) = (rows.shape, |i: usize| rows.get(i * rows.shape.digits));
        let table = Table::new(&(0..20).flat_map(row).copied().collect::<Vec<_>>(), shape.size());
        let differ = |i: usize| (0..n).filter(|&j| matrix[(i, j)] != matrix[(20, j)]).count();
        let plain: Vec<u32> = (0..20).map(|i| differ(i) as u32).collect();
        for kernel in KernelPath::supported().into_iter().map(Kernel::on) {
            let mut found = [0; 24];
            kernel.distances(table.blocks(0, 20), row(20), shape.planes(), &mut found);
            assert_eq!(found[..20], plain, "{kernel:?}");
            for bound in 0..=n + 1 {
                let first =
                    kernel.first_within(table.blocks(0, 20), row(20), shape.planes(), bound);
                assert_eq!(first, plain.iter().position(|&d| d < bound as u32).map(|i| i / 8));
            }
        }
    }
}

#[test]
fn a_hopeless_search_is_refused_with_its_bounds() {
    let code = random_code(&gf(2), 150, 300, &mut Random::new(3));
    let search = DistanceSearch::new(&code).with_limit(1e7);
    let error = search.minimum_distance().unwrap_err();
    assert!(matches!(error, CodeError::SearchTooLong { lower: 4.., upper: ..60, .. }), "{error}");
    assert!(error.to_string().contains("lies between"), "{error}");
    assert!(search.weight_distribution().unwrap_err().to_string().contains("weight distribution"));

    // No matrix is built for a long code.
    let long = BchCode::new(&gf(2), &gf(65536), 65535, 4001, &Conventions::default()).unwrap();
    let error = DistanceSearch::new(&long).minimum_distance().unwrap_err();
    assert!(matches!(error, CodeError::SearchTooLong { lower: 4001.., .. }), "{error}");
}

#[test]
fn the_hook_sees_true_bounds_and_can_cancel() {
    let (code, calls) = (residue_code(2, 103), AtomicUsize::new(0));
    let hook = |progress: &Progress| {
        assert!((progress.lower()..=progress.upper()).contains(&19), "{progress:?}");
        assert!((0.0..=1.0).contains(&progress.fraction()));
        calls.fetch_add(1, Ordering::Relaxed);
        ControlFlow::Break(())
    };
    let search = DistanceSearch::new(&code).with_limit(f64::INFINITY).with_progress(&hook);
    let results = [search.minimum_distance().map(drop), search.weight_distribution().map(drop)];
    for result in results {
        assert!(matches!(result, Err(CodeError::Cancelled { lower: ..19, upper: 19.. })));
    }
    assert!(calls.into_inner() >= 2);
}
