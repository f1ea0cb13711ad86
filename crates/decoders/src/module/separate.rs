//! Conditions that involve one block alone, solved block by block before the others.
//!
//! Each block gets a new basis, of its functions that meet its own conditions. The other conditions
//! are then solved on the new bases. This is the saving of re-encoding: at the symbol zero, every
//! condition of a multiple zero involves one block.

use std::ops::Range;

use agcodes_codes::Code;
use agcodes_field::{Field, Matrix, Rows};
use agcodes_polymat::{Poly, PolyMatrix, TermOrder, WeakPopov};

use super::Conditions;
use super::residues::{self, Layout, Site};
use super::solver::separation_is_faster;
use crate::DecoderError;

/// This many powers of x go into one product of constant matrices.
const POWERS_AT_ONCE: usize = 16;

pub(super) struct Separated<'a, F: Field> {
    conditions: &'a Conditions<F>,
    /// For each block, its own conditions at the finite positions.
    own: Vec<Vec<Site>>,
    others: Vec<Site>,
    /// The greatest order.
    terms: usize,
}

impl<'a, F: Field> Separated<'a, F> {
    /// The conditions sorted by block, if that pays.
    pub(super) fn new(conditions: &'a Conditions<F>) -> Option<Self> {
        if conditions.singles.is_empty() {
            return None;
        }
        let (code, blocks) = (&conditions.family().code, conditions.blocks.bases.len());
        let (mut own, mut others) = (vec![Vec::new(); blocks], Vec::new());
        let (mut separate, mut all, mut terms) = (0, 0, 0);
        for site in residues::sites(conditions, false) {
            let single = site.source.checked_sub(conditions.rules.len() * code.length());
            let constants =
                single.map_or(&[][..], |i| &conditions.constants[i * blocks..][..blocks]);
            let mut involved =
                (0..constants.len()).filter(|&t| !code.field().is_zero(constants[t]));
            if let (Some(block), None) = (involved.next(), involved.next()) {
                own[block].push(site);
                separate += site.order;
            } else {
                others.push(site);
            }
            (all, terms) = (all + site.order, terms.max(site.order));
        }
        let pays = separation_is_faster(separate, all, conditions.blocks.weights.len());
        pays.then_some(Self { conditions, own, others, terms })
    }

    /// As [`Layout::solve`] would on all the conditions.
    pub(super) fn solve(
        &self,
        order: &TermOrder,
        pivots: Option<Range<usize>>,
    ) -> Result<WeakPopov<F>, DecoderError> {
        let (conditions, blocks) = (self.conditions, &self.conditions.blocks);
        let (field, width) = (conditions.family().code.field(), blocks.grading.width);
        let expansions = residues::expansions(conditions, false, self.terms, true)?;
        let (mut bases, mut weights) = (Vec::new(), Vec::new());
        for (block, sites) in self.own.iter().enumerate() {
            let own_weights = &order.weights()[block * width..][..width];
            if sites.is_empty() {
                weights.extend_from_slice(own_weights);
                bases.push(PolyMatrix::identity(field, width));
                continue;
            }
            if width == 1 {
                let basis = self.on_the_line(sites);
                let degree = basis.degree().unwrap_or(0) as i64;
                weights.push(own_weights[0] + degree * i64::from(order.x_weight()));
                bases.push(basis);
                continue;
            }
            let index = blocks.tables[0].indices[block];
            let mut layout = Layout::new(conditions, false, sites, &expansions[index..=index]);
            let (table, own_order) =
                (layout.tables.swap_remove(0), TermOrder::weighted(order.x_weight(), own_weights));
            let basis = layout.solve(table, &own_order, None)?;
            weights.extend(basis.leading_terms().iter().map(|term| term.weight));
            bases.push(basis.into_matrix());
        }

        let layout = Layout::new(conditions, false, &self.others, &expansions);
        let tables = tables_of(&layout, &bases);
        let residues = layout.residues_of(conditions, &|block| &tables[block]);
        let reduced =
            layout.solve(residues, &TermOrder::weighted(order.x_weight(), &weights), pivots)?;

        let (rows, mut product) = (reduced.rank(), reduced.into_matrix());
        for (block, basis) in bases.iter().enumerate().filter(|(t, _)| !self.own[*t].is_empty()) {
            for i in 0..rows {
                let mut sums = vec![Poly::zero(field); width];
                for (factor, own) in product.row(i)[block * width..].iter().zip(basis.rows()) {
                    for (sum, entry) in sums.iter_mut().zip(own) {
                        *sum += &(factor * entry);
                    }
                }
                for (j, sum) in sums.into_iter().enumerate() {
                    product[(i, block * width + j)] = sum;
                }
            }
        }
        Ok(WeakPopov::new(product, order)?)
    }

    /// A block's basis where N is 1: the product of the factors x − α to the greatest order at each α.
    fn on_the_line(&self, sites: &[Site]) -> PolyMatrix<F> {
        let (family, mut roots) = (self.conditions.family(), Vec::new());
        for own in sites.chunk_by(|a, b| a.index == b.index) {
            let order = own.iter().map(|site| site.order).max().unwrap_or(0);
            let place = &family.code.places()[family.finite[own[0].index]];
            roots.resize(roots.len() + order, place.base_value().expect("the place is finite"));
        }
        let mut basis = PolyMatrix::zero(family.code.field(), 1, 1);
        basis[(0, 0)] = Poly::from_roots(family.code.field(), &roots);
        basis
    }
}

/// For each block, the table that `layout` would have for its new basis.
fn tables_of<F: Field>(layout: &Layout<F>, bases: &[PolyMatrix<F>]) -> Vec<Matrix<F>> {
    let (field, width, columns) = (bases[0].field(), bases[0].row_count(), layout.points.len());
    let mut tables = vec![Matrix::zero(field, width, columns); bases.len()];
    if columns == 0 {
        return tables;
    }
    let lengths: Vec<_> = bases.iter().map(|basis| basis.degree().map_or(0, |d| d + 1)).collect();
    let carries: Vec<_> = layout.depths.iter().map(|&d| field.integer((d > 0).into())).collect();
    let (mut stack, mut coefficients) = (Vec::new(), Vec::new());
    for (index, table) in layout.tables.iter().enumerate() {
        let blocks: Vec<_> = (0..bases.len()).filter(|&t| layout.indices[t] == index).collect();
        let longest = blocks.iter().map(|&t| lengths[t]).max().unwrap_or(0);
        let mut power = table.clone();
        for start in (0..longest).step_by(POWERS_AT_ONCE) {
            stack.clear();
            for _ in start..longest.min(start + POWERS_AT_ONCE) {
                let old = stack.len();
                stack.extend_from_slice(power.as_slice());
                // Times x, a Taylor coefficient at α becomes α times itself plus the one before.
                for (i, old) in stack[old..].chunks_exact(columns).enumerate() {
                    field.mul_assign(power.row_mut(i), &layout.points);
                    field.add_products(
                        &mut power.row_mut(i)[1..],
                        &carries[1..],
                        &old[..columns - 1],
                    );
                }
            }
            for &block in blocks.iter().filter(|&&t| lengths[t] > start) {
                let end = lengths[block].min(start + POWERS_AT_ONCE);
                coefficients.clear();
                for row in bases[block].rows() {
                    for k in start..end {
                        coefficients.extend(row.iter().map(|f| f.coefficient(k)));
                    }
                }
                let inner = (end - start) * width;
                field.add_matrix_product(
                    tables[block].as_rows_mut(),
                    Rows::new(&coefficients, width, inner),
                    Rows::new(&stack[..inner * columns], inner, columns),
                );
            }
        }
    }
    tables
}
