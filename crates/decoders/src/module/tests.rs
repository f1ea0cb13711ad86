use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use agcodes_codes::{AgCode, Code};
use agcodes_curve::{Divisor, Function};
use agcodes_field::{Field, Field8, Matrix, Random};
use agcodes_polymat::{
    DemandDriven, MuldersStorjohann, PolyError, PolyMatrix, Reducer, TermOrder, WeakPopov,
};

use super::separate::Separated;
use super::{Conditions, Factor, Module, Solver, binomial};
use crate::roots::RootSearch;
use crate::testing::{Symbol, corruptions, curves, gf, random_code, random_codeword, transmit};
use crate::{Decoder, GuruswamiSudan, ListDecoder, Power, Received, Trace, Voting};

/// A reducer that counts its calls.
#[derive(Debug)]
struct Counted(Box<dyn Reducer<Field8>>, AtomicUsize);

impl Reducer<Field8> for Counted {
    fn name(&self) -> &str {
        "counted"
    }

    fn reduce(
        &self,
        basis: &PolyMatrix<Field8>,
        order: &TermOrder,
    ) -> Result<WeakPopov<Field8>, PolyError> {
        self.1.fetch_add(1, Ordering::Relaxed);
        self.0.reduce(basis, order)
    }
}

/// A position, an order, and a constant for each block.
type Plain = (usize, usize, Vec<Symbol>);

/// The coefficients that the conditions ask to be zero, for `f` in a block with this divisor.
fn defects(
    code: &AgCode<Field8>,
    conditions: &[Plain],
    (block, divisor): (usize, &Divisor<Field8>),
    f: &Function<Field8>,
) -> Vec<Symbol> {
    let mut defects = Vec::new();
    for (position, order, constants) in conditions {
        let place = &code.places()[*position];
        let series = (!f.is_zero()).then(|| code.curve().expand(f, place, *order).unwrap());
        for k in 0..*order as i64 {
            let term = series.as_ref().map(|s| s.coefficient(k - divisor.coefficient(place)));
            defects.push(code.field().mul(constants[block], term.unwrap_or(code.field().zero())));
        }
    }
    defects
}

/// Checks each row of the basis, and that plain linear algebra finds as many solutions.
fn check_basis(code: &AgCode<Field8>, conditions: &Conditions<Field8>, plain: &[Plain]) {
    let (curve, field, basis) = (code.curve(), code.field(), conditions.basis().unwrap());
    let poles = curve.infinite_places().into_iter().map(|p| (p.clone(), p.ramification() as i64));
    let poles: Divisor<_> = poles.collect();
    let blocks = basis.len() / curve.degree();
    let divisor = |t: usize, level: i64| basis[0].basis(t).divisor() + &(&poles * level);
    let count: usize = plain.iter().map(|condition| condition.1).sum();
    assert!(basis.is_sorted_by_key(|solution| solution.degree()));
    for solution in &basis {
        let mut sum = vec![field.zero(); count];
        for t in 0..blocks {
            let own = (t, &divisor(t, solution.level()));
            field.add_assign(&mut sum, &defects(code, plain, own, &solution.function(t)));
        }
        assert_eq!(sum, vec![field.zero(); count]);
    }
    for level in [basis[0].level() - 1, basis[0].level() + 1] {
        let (mut entries, mut rows) = (Vec::new(), 0);
        for t in 0..blocks {
            for f in curve.riemann_roch_basis(&divisor(t, level)).unwrap() {
                entries.extend(defects(code, plain, (t, &divisor(t, level)), &f));
                rows += 1;
            }
        }
        let kernel = rows - Matrix::new(field, rows, count, entries).unwrap().rank();
        let spanned: i64 = basis.iter().map(|row| (level - row.level() + 1).max(0)).sum();
        assert_eq!(spanned, kernel as i64, "{conditions:?}");
    }
}

#[test]
fn any_conditions_on_any_twists_agree_with_linear_algebra_by_every_solver() {
    let (mut random, mut separated) = (Random::new(1), 0);
    for (curve, round) in curves().flat_map(|curve| (0..3).map(move |round| (curve.clone(), round)))
    {
        let (code, field) = (random_code(&curve, 6, &mut random), curve.field());
        let n = code.length();
        let mut twist = || {
            let place = code.places()[random.below(n as u64) as usize].clone();
            Divisor::from(place) * (random.below(7) as i64 - 3)
        };
        let module = Module::new(&code, [twist(), twist(), twist()]).unwrap();
        let (_, word) = transmit(&code, 2, round, &mut random);
        let mut singles: Vec<Plain> = Vec::new();
        for i in 0..[8, 12, 30][round] {
            let mut constants = random.elements(field, 3);
            if round > 0 && i % 4 > 0 {
                constants = vec![field.zero(); 3];
                constants[i % 3] = field.one();
            }
            singles.push((
                random.below(n as u64) as usize,
                1 + random.below(3) as usize,
                constants,
            ));
        }
        let mut least = Vec::new();
        for solver in [Solver::Interpolants, Solver::Reduce(Arc::new(MuldersStorjohann))] {
            let module = module.clone().with_solver(solver).with_pivot_in(round..3).unwrap();
            let (mut conditions, mut plain) =
                (module.conditions(&word, round as i64).unwrap(), singles.clone());
            for (position, order, constants) in &singles {
                conditions.vanish(*position, *order, constants).unwrap();
            }
            // (r² + 1)·f_2 + f_0, with the factors out of order.
            let factors = [(2, 2), (0, 0), (2, 0)].map(|(t, e)| Factor::new(t, field.one(), e));
            conditions.vanish_on_word(1, factors).unwrap();
            for p in (0..n).filter(|p| !word.erasures().contains(p)) {
                let last = field.add(field.pow(conditions.values()[p], 2), field.one());
                plain.push((p, 1, vec![field.one(), field.zero(), last]));
            }
            check_basis(&code, &conditions, &plain);
            separated += usize::from(Separated::new(&conditions).is_some());
            least.push(conditions.least(&mut Trace::off()).unwrap().functions());
        }
        assert_eq!(least[0], least[1]);
    }
    assert!((20..54).contains(&separated), "{separated} of 54 went block by block");
}

#[test]
fn binomials_follow_pascals_triangle() {
    for field in [2, 9, 7, 251].map(gf) {
        for (n, k) in (1..40).flat_map(|n| (1..42).map(move |k| (n, k))) {
            let sum = field.add(binomial(&field, n - 1, k - 1), binomial(&field, n - 1, k));
            assert_eq!(binomial(&field, n, k), sum);
        }
        assert_eq!([0, 1].map(|k| binomial(&field, 0, k)), [field.one(), field.zero()]);
    }
}

#[test]
fn a_chosen_reducer_runs_once_for_each_word() {
    let (code, mut random) = (AgCode::hermitian(&gf(16), 15).unwrap(), Random::new(2));
    let sent = random_codeword(&code, &mut random);
    let words = corruptions(&code, &sent, (19, 2), &mut random);
    let check = |reducer: Box<dyn Reducer<Field8>>, build: &dyn Fn(_) -> Box<dyn Fn(&_) -> _>| {
        let counted = Arc::new(Counted(reducer, AtomicUsize::new(0)));
        let decode = build(Arc::clone(&counted));
        counted.1.store(0, Ordering::Relaxed);
        for word in &words {
            let found: Option<crate::Candidate<Field8>> = decode(word);
            assert_eq!(found.unwrap().codeword(), sent);
        }
        assert_eq!(counted.1.load(Ordering::Relaxed), words.len());
    };
    for (s, l) in [(1, 2), (2, 3)] {
        check(Box::new(DemandDriven), &|reducer: Arc<Counted>| {
            let power =
                Power::with_multiplicity(&code, s, l).unwrap().with_reducer(reducer).unwrap();
            Box::new(move |word| power.decode(word).unwrap())
        });
    }
    check(Box::new(DemandDriven), &|reducer| {
        let voting = Voting::new(&code).unwrap().with_reducer(reducer).unwrap();
        Box::new(move |word| voting.decode(word).unwrap())
    });
    check(Box::new(MuldersStorjohann), &|reducer| {
        let gs = GuruswamiSudan::new(&code, 2, 3).unwrap().with_reducer(reducer).unwrap();
        Box::new(move |word| gs.list_decode(word).unwrap().into_iter().next())
    });
    let refusal = GuruswamiSudan::new(&code, 2, 3).unwrap().with_reducer(Arc::new(DemandDriven));
    assert!(refusal.unwrap_err().to_string().contains("use a general reducer such as auto"));
}

#[test]
fn the_automatic_solver_reduces_at_a_high_rate_and_on_the_line() {
    let field = gf(49);
    let hermitian = |m| AgCode::hermitian(&field, m).unwrap();
    let line = AgCode::reed_solomon(&field, &field.elements().collect::<Vec<_>>(), 20).unwrap();
    let cases = [
        (hermitian(55), 1, 0, false),
        (hermitian(290), 1, 0, true),
        (hermitian(290), 1, 2, false),
        (line.clone(), 2, 2, true),
        (line, 40, 0, false),
    ];
    for (code, l, erasures, reduces) in cases {
        let module = Module::new(&code, (0..=l).map(|t| code.divisor() * -t)).unwrap();
        let word = transmit(&code, 3, erasures, &mut Random::new(3)).1;
        let mut conditions = module.conditions(&word, 0).unwrap();
        conditions.vanish_on_word(1, Factor::of_zero(&field, l as usize, 0)).unwrap();
        conditions.least(&mut Trace::off()).unwrap();
        assert_eq!(conditions.route().reduces, reduces, "{code:?}");
    }
}

#[test]
fn what_does_not_fit_is_refused_with_its_values() {
    let (field, off) = (gf(4), &mut Trace::off());
    let code = AgCode::hermitian(&field, 3).unwrap();
    let twists = [Divisor::zero(), code.divisor() * 2];
    let (module, other) =
        (Module::new(&code, twists.clone()).unwrap(), Module::new(&code, twists).unwrap());
    let word = Received::new(vec![field.one(); 8]);
    let mut conditions = module.conditions(&word, 0).unwrap();
    let (search, least) = (RootSearch::new(&module).unwrap(), conditions.least(off).unwrap());
    let (ones, foreign) = ([field.one(); 2], RootSearch::new(&other).unwrap());
    let refusals = [
        (Module::new(&code, []).err(), "at least one twist"),
        (Module::new(&code, vec![Divisor::zero(); 10_000]).err(), "GiB"),
        (module.clone().with_pivot_in(1..3).err(), "1..3 is no range of the 2 blocks"),
        (module.conditions(&Received::new(ones.to_vec()), 0).err(), "has 2 symbols"),
        (conditions.vanish(8, 1, &ones).err(), "position 8"),
        (conditions.vanish(0, 1, &ones[..1]).err(), "1 constants for 2 blocks"),
        (conditions.vanish(0, usize::MAX, &ones).err(), "GiB"),
        (conditions.vanish_on_word(1, [Factor::new(2, ones[0], 0)]).err(), "block 2"),
        (conditions.vanish_on_word(1, [Factor::interleaved(0, ones[0], &[0, 1])]).err(), "2 rows"),
        (search.roots(&least, off).err(), "twist 0 to be twist 1 plus G"),
        (search.quotient(&least, 5..6, 0, off).err(), "twist 5 to be twist 0 plus G"),
        (foreign.roots(&least, off).err(), "another module"),
    ];
    for (refusal, cause) in refusals {
        let message = refusal.expect(cause).to_string();
        assert!(message.contains(cause), "{message}");
    }
}
