//! Conditions as the residues of an interpolant problem: in x at the finite positions, and in 1/x at
//! the infinite ones.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use agcodes_codes::Code;
use agcodes_curve::ReducedBasis;
use agcodes_field::{Field, Matrix};
use agcodes_polymat::{Interpolants, TermOrder, WeakPopov};

use super::Conditions;
use super::factor::Rule;
use crate::{DecoderError, check_memory};

/// What is kept for the finite positions, or for the infinite ones.
pub(super) struct Tables<F: Field> {
    /// One block for each distinct basis, and for each block the index of its basis among those.
    /// The twists of a one-point code all have the same functions.
    distinct: Vec<usize>,
    pub(super) indices: Vec<usize>,
    usual: OnceLock<Result<Arc<Layout<F>>, DecoderError>>,
    /// Kept only for conditions that change from word to word.
    expansions: Mutex<Option<Arc<Expansions<F>>>>,
}

/// For each distinct basis and each term, that coefficient of the N functions at each position.
pub(super) type Expansions<F> = Vec<Vec<Matrix<F>>>;

impl<F: Field> Tables<F> {
    pub(super) fn new(bases: &[ReducedBasis<F>], at_infinity: bool) -> Self {
        let (mut distinct, mut indices) = (vec![0], vec![0]);
        for block in 1..bases.len() {
            if at_infinity || bases[block].functions() != bases[block - 1].functions() {
                distinct.push(block);
            }
            indices.push(distinct.len() - 1);
        }
        Self { distinct, indices, usual: OnceLock::new(), expansions: Mutex::new(None) }
    }
}

/// A condition at one position.
#[derive(Clone, Copy)]
pub(super) struct Site {
    /// The position's index among the finite or the infinite ones.
    pub(super) index: usize,
    pub(super) order: usize,
    /// Rule j at position p has j·n + p, and the single conditions follow.
    pub(super) source: usize,
}

/// The columns of an interpolant problem, each one coefficient of one condition.
pub(super) struct Layout<F: Field> {
    pub(super) problem: Interpolants<F>,
    /// For each distinct basis, the residues of its functions if every constant were 1.
    pub(super) tables: Vec<Matrix<F>>,
    /// For each block, the index of its table.
    pub(super) indices: Vec<usize>,
    /// For each column, the root of its modulus.
    pub(super) points: Vec<F::Element>,
    sources: Vec<u32>,
    /// For each column, the power of its modulus's root that it stands for.
    pub(super) depths: Vec<u32>,
}

/// The layout of all conditions at the finite positions, or at the infinite ones.
pub(super) fn layout<F: Field>(
    conditions: &Conditions<F>,
    at_infinity: bool,
    is_usual: bool,
) -> Result<Arc<Layout<F>>, DecoderError> {
    let build = || {
        let sites = sites(conditions, at_infinity);
        let terms = sites.iter().map(|site| site.order).max().unwrap_or(0);
        let expansions = expansions(conditions, at_infinity, terms, !is_usual)?;
        Ok(Arc::new(Layout::new(conditions, at_infinity, &sites, &expansions)))
    };
    let tables = &conditions.blocks.tables[usize::from(at_infinity)];
    if is_usual { tables.usual.get_or_init(build).clone() } else { build() }
}

fn positions<F: Field>(conditions: &Conditions<F>, at_infinity: bool) -> &[usize] {
    if at_infinity { &conditions.family().infinite } else { &conditions.family().finite }
}

/// The conditions at the finite or the infinite positions, in the order of those.
pub(super) fn sites<F: Field>(conditions: &Conditions<F>, at_infinity: bool) -> Vec<Site> {
    let orders: Vec<_> = conditions.rules.iter().map(|rule| rule.order).collect();
    let length = conditions.family().code.length();
    list_sites(positions(conditions, at_infinity), length, &orders, &conditions.singles)
}

fn list_sites(
    positions: &[usize],
    length: usize,
    orders: &[usize],
    singles: &[(usize, usize)],
) -> Vec<Site> {
    // Each position's single conditions are a linked list, in the order in which they were stated.
    let (mut first, mut next) =
        (vec![None; if singles.is_empty() { 0 } else { length }], Vec::new());
    next.resize(singles.len(), None);
    for (i, &(position, _)) in singles.iter().enumerate().rev() {
        next[i] = first[position].replace(i);
    }
    let mut sites = Vec::with_capacity(positions.len() * orders.len() + singles.len());
    for (index, &position) in positions.iter().enumerate() {
        for (rule, &order) in orders.iter().enumerate() {
            sites.push(Site { index, order, source: rule * length + position });
        }
        let mut single = first.get(position).copied().flatten();
        while let Some(i) = single {
            sites.push(Site { index, order: singles[i].1, source: orders.len() * length + i });
            single = next[i];
        }
    }
    sites
}

pub(super) fn expansions<F: Field>(
    conditions: &Conditions<F>,
    at_infinity: bool,
    terms: usize,
    keep: bool,
) -> Result<Arc<Expansions<F>>, DecoderError> {
    let (code, blocks) = (&conditions.family().code, &conditions.blocks);
    let (tables, positions) =
        (&blocks.tables[usize::from(at_infinity)], positions(conditions, at_infinity));
    let mut kept = tables.expansions.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(expansions) = kept.as_ref().filter(|kept| kept[0].len() >= terms) {
        return Ok(Arc::clone(expansions));
    }
    // Room to spare keeps a run of growing orders from expanding again each time.
    let terms = if keep { terms + terms / 2 } else { terms };
    let entries = tables.distinct.len() * code.curve().degree() * positions.len();
    check_memory::<F::Element>("the module", entries as u128 * terms as u128)?;
    let places: Vec<_> = positions.iter().map(|&p| code.places()[p].clone()).collect();
    let mut expansions = Vec::new();
    for &block in &tables.distinct {
        expansions.push(match terms {
            0 => Vec::new(),
            _ => code.curve().expand_basis_over_x(&blocks.bases[block], &places, terms)?,
        });
    }
    let expansions = Arc::new(expansions);
    if keep {
        *kept = Some(Arc::clone(&expansions));
    }
    Ok(expansions)
}

impl<F: Field> Layout<F> {
    /// The layout of these `sites`, with a table for each of the `expansions`.
    pub(super) fn new(
        conditions: &Conditions<F>,
        at_infinity: bool,
        sites: &[Site],
        expansions: &[Vec<Matrix<F>>],
    ) -> Self {
        let (code, positions) = (&conditions.family().code, positions(conditions, at_infinity));
        let (field, width) = (code.field(), code.curve().degree());
        let count = sites.iter().map(|site| site.order).sum();
        let (mut moduli, mut columns) =
            (Vec::with_capacity(sites.len()), Vec::with_capacity(count));
        let (mut sources, mut depths) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut points = Vec::with_capacity(count);
        for site in sites {
            let place = &code.places()[positions[site.index]];
            // With ramification e, the terms i, i + e, i + 2e, … are one modulus.
            let (e, point) = (place.ramification(), place.base_value().unwrap_or(field.zero()));
            for first in 0..e.min(site.order) {
                let length = (site.order - first).div_ceil(e);
                moduli.push((point, length));
                for depth in 0..length {
                    columns.push((first + e * depth, site.index));
                    sources.push(site.source as u32);
                    depths.push(depth as u32);
                    points.push(point);
                }
            }
        }
        let mut tables = Vec::with_capacity(expansions.len());
        for terms in expansions {
            let mut table = Matrix::zero(field, width, count);
            for i in 0..width {
                let series: Vec<_> = terms.iter().map(|term| term.row(i)).collect();
                for (entry, &(term, index)) in table.row_mut(i).iter_mut().zip(&columns) {
                    *entry = series[term][index];
                }
            }
            tables.push(table);
        }
        let indices = conditions.blocks.tables[usize::from(at_infinity)].indices.clone();
        Self {
            problem: Interpolants::new(field, &moduli),
            tables,
            indices,
            points,
            sources,
            depths,
        }
    }

    /// The whole basis, or its rows up to the least with a pivot among the columns `pivots`.
    pub(super) fn solve(
        &self,
        residues: Matrix<F>,
        order: &TermOrder,
        pivots: Option<Range<usize>>,
    ) -> Result<WeakPopov<F>, DecoderError> {
        Ok(match pivots {
            Some(pivots) => self.problem.least_rows(residues, order, pivots)?,
            None => self.problem.basis(residues, order)?,
        })
    }

    /// The residues of the blocks' bases. An erased symbol gives zero columns, which are no
    /// conditions.
    pub(super) fn residues(&self, conditions: &Conditions<F>) -> Matrix<F> {
        self.residues_of(conditions, &|block| &self.tables[self.indices[block]])
    }

    /// The residues of other functions, given the `table` of each block.
    pub(super) fn residues_of<'a>(
        &self,
        conditions: &Conditions<F>,
        table: &dyn Fn(usize) -> &'a Matrix<F>,
    ) -> Matrix<F> {
        let (field, columns) = (conditions.family().code.field(), self.sources.len());
        let rows = conditions.blocks.weights.len();
        let mut entries = Vec::with_capacity(rows * columns);
        let (mut constants, mut factors) = (Constants::new(conditions), Vec::new());
        for block in 0..self.indices.len() {
            let by_source = constants.of_block(block);
            factors.clear();
            factors.extend(self.sources.iter().map(|&source| by_source[source as usize]));
            for i in 0..table(block).row_count() {
                let start = entries.len();
                entries.extend_from_slice(table(block).row(i));
                field.mul_assign(&mut entries[start..], &factors);
            }
        }
        Matrix::new(field, rows, columns, entries).expect("one row for each function")
    }
}

/// The constants c_t of all conditions, one block at a time.
struct Constants<'a, F: Field> {
    conditions: &'a Conditions<F>,
    /// For each row of the word, as many of its powers from the first on as have been needed.
    powers: Vec<Vec<F::Element>>,
    term: Vec<F::Element>,
    by_source: Vec<F::Element>,
}

/// Higher powers of a word are not tabulated.
const MOST_STORED_POWERS: usize = 2048;

impl<'a, F: Field> Constants<'a, F> {
    fn new(conditions: &'a Conditions<F>) -> Self {
        let rows = conditions.symbols.values.chunks_exact(conditions.family().code.length());
        let powers = rows.map(<[_]>::to_vec).collect();
        Self { conditions, powers, term: Vec::new(), by_source: Vec::new() }
    }

    fn of_block(&mut self, block: usize) -> &[F::Element] {
        let (conditions, code) = (self.conditions, &self.conditions.family().code);
        let (field, n, blocks) = (code.field(), code.length(), conditions.blocks.bases.len());
        self.by_source.clear();
        self.by_source.resize(conditions.rules.len() * n, field.zero());
        for (j, rule) in conditions.rules.iter().enumerate() {
            let factors = rule.factors_of(block);
            for factor in factors {
                self.term.clear();
                self.term.resize(n, factor.coefficient);
                for row in 0..factor.depth() {
                    self.multiply_term(row, factor.exponent(row));
                }
                field.add_assign(&mut self.by_source[j * n..][..n], &self.term);
            }
            if !factors.is_empty() {
                self.erase(rule, j * n);
            }
        }
        self.by_source.extend(conditions.constants.iter().skip(block).step_by(blocks));
        &self.by_source
    }

    fn multiply_term(&mut self, row: usize, exponent: usize) {
        let (field, n) = (self.conditions.family().code.field(), self.term.len());
        let powers = &mut self.powers[row];
        if exponent > MOST_STORED_POWERS {
            for (entry, &symbol) in self.term.iter_mut().zip(&*powers) {
                *entry = field.mul(*entry, field.pow(symbol, exponent as u64));
            }
        } else if exponent > 0 {
            while powers.len() < exponent * n {
                let end = powers.len();
                powers.extend_from_within(end - n..);
                let (lower, highest) = powers.split_at_mut(end);
                field.mul_assign(highest, &lower[..n]);
            }
            field.mul_assign(&mut self.term, &powers[(exponent - 1) * n..][..n]);
        }
    }

    /// Clears a rule's constants where it uses an erased symbol, or the whole column is erased.
    fn erase(&mut self, rule: &Rule<F>, start: usize) {
        let (word, zero) =
            (&self.conditions.symbols.word, self.conditions.family().code.field().zero());
        if word.erasures().is_empty() {
            return;
        }
        let uses = |row| rule.factors.iter().any(|factor| factor.exponent(row) > 0);
        let used: Vec<_> = (0..word.depth()).map(uses).collect();
        for position in lost_positions(word.erased_symbols(), word.columns(), &used) {
            self.by_source[start + position] = zero;
        }
    }
}

/// The positions at which a `used` row is erased, or every row if none is used. Some may repeat.
fn lost_positions(erased: &[usize], length: usize, used: &[bool]) -> Vec<usize> {
    let is_constant = !used.contains(&true);
    let is_lost = |&&index: &&usize| match is_constant {
        true => (0..used.len())
            .all(|row| erased.binary_search(&(row * length + index % length)).is_ok()),
        false => used[index / length],
    };
    erased.iter().filter(is_lost).map(|index| index % length).collect()
}
