//! One function in each class of degrees, in terms of a reduced basis.

use agcodes_field::{Field, Matrix};
use agcodes_polymat::Poly;

use crate::model::expansion::windows_from;
use crate::{Curve, CurveError, Divisor, Flag, Function, Place, ReducedBasis};

/// Functions of known degrees, in terms of a reduced basis.
#[derive(Debug)]
pub(super) struct Generators<F: Field> {
    space: ReducedBasis<F>,
    degrees: Vec<usize>,
    source: Source<F>,
}

#[derive(Debug)]
enum Source<F: Field> {
    /// Members of the reduced basis, by index: Q is the only pole of the separating variable.
    Members(Vec<usize>),
    Combinations(Vec<Combination<F>>),
}

#[derive(Clone, Debug)]
struct Combination<F: Field> {
    coordinates: Vec<Poly<F>>,
    /// The expansion at Q, from its leading coefficient 1 on.
    series: Vec<F::Element>,
}

impl<F: Field> Generators<F> {
    /// The reduced basis of `divisor`, by class. The separating variable must have one pole, a
    /// rational one.
    pub(super) fn reduced(curve: &Curve<F>, divisor: &Divisor<F>) -> Result<Self, CurveError> {
        let space = curve.working_basis(divisor)?;
        let degree = |index: usize| (space.weights()[index] + divisor.degree()) as usize;
        let mut members = vec![0; curve.degree()];
        for index in 0..curve.degree() {
            members[degree(index) % curve.degree()] = index;
        }
        let degrees = members.iter().map(|&index| degree(index)).collect();
        Ok(Self { space, degrees, source: Source::Members(members) })
    }

    pub(super) fn space(&self) -> &ReducedBasis<F> {
        &self.space
    }

    /// Whether they are members of the reduced basis, rather than monic combinations of it.
    pub(super) fn are_members(&self) -> bool {
        matches!(self.source, Source::Members(_))
    }

    pub(super) fn degrees(&self) -> &[usize] {
        &self.degrees
    }

    pub(super) fn function(&self, index: usize) -> Function<F> {
        match &self.source {
            Source::Members(members) => self.space.functions()[members[index]].clone(),
            Source::Combinations(combinations) => {
                self.space.function(&combinations[index].coordinates)
            }
        }
    }

    /// The expansions at Q from their valuations on, far enough to cancel a product of degree below
    /// `terms`.
    pub(super) fn series(
        &self,
        curve: &Curve<F>,
        place: &Place<F>,
        terms: usize,
    ) -> Result<Vec<Vec<F::Element>>, CurveError> {
        if let Source::Combinations(combinations) = &self.source {
            return Ok(combinations.iter().map(|function| function.series.clone()).collect());
        }
        let divisor = self.space.divisor();
        let offset = divisor.degree() - divisor.coefficient(place);
        let starts: Vec<_> = self.degrees.iter().map(|&degree| offset - degree as i64).collect();
        let functions: Vec<_> = (0..starts.len()).map(|index| self.function(index)).collect();
        windows_from(curve, &functions, place, &starts, terms)
    }

    pub(super) fn values(
        &self,
        curve: &Curve<F>,
        places: &[Place<F>],
    ) -> Result<Matrix<F>, CurveError> {
        let field = curve.field();
        let table = curve.expand_basis(&self.space, places, 1)?.swap_remove(0);
        let mut values = Matrix::zero(field, self.degrees.len(), places.len());
        match &self.source {
            Source::Members(members) => {
                members.iter().enumerate().for_each(|(row, &index)| {
                    values.row_mut(row).copy_from_slice(table.row(index))
                });
            }
            Source::Combinations(combinations) => {
                for (row, combination) in combinations.iter().enumerate() {
                    for (i, factor) in
                        combination.coordinates.iter().enumerate().filter(|(_, f)| !f.is_zero())
                    {
                        // At infinity the table has the highest x^k b_i of the space, and the lower
                        // ones vanish.
                        let top =
                            factor.coefficient(-self.space.weights()[i] as usize / curve.degree());
                        let at = |place: &Place<F>| {
                            place.base_value().map_or(top, |x| factor.evaluate(x))
                        };
                        field.add_products(
                            values.row_mut(row),
                            &places.iter().map(at).collect::<Vec<_>>(),
                            table.row(i),
                        );
                    }
                }
            }
        }
        Ok(values)
    }
}

/// One monic function of each degree in L(D + sQ), where D + sQ has degree `top`.
pub(super) struct Pool<F: Field> {
    space: ReducedBasis<F>,
    flag: Flag<F>,
    top: usize,
}

impl<F: Field> Pool<F> {
    /// `top` must be at least 2g − 1, so that the space is not special.
    pub(super) fn new(
        curve: &Curve<F>,
        divisor: &Divisor<F>,
        place: &Place<F>,
        top: usize,
    ) -> Result<Self, CurveError> {
        let divisor = divisor + &(Divisor::from(place.clone()) * (top as i64 - divisor.degree()));
        let space = curve.working_basis(&divisor)?;
        // A product of two generators has degree up to 2 top, and is cancelled down to degree 0.
        Ok(Self { flag: Flag::new(curve, &space, place, 3 * top + 1)?, space, top })
    }

    /// The function of second least degree, alone: for D = 0, the least that is not constant.
    pub(super) fn second(&self) -> Generators<F> {
        self.select(&[self.flag.orders().len() - 2])
    }

    /// The function of least degree in each class modulo `rank`.
    pub(super) fn generators(&self, rank: usize) -> Generators<F> {
        let mut least = vec![0; rank];
        for (row, order) in self.flag.orders().iter().enumerate() {
            least[(self.top - order) % rank] = row;
        }
        self.select(&least)
    }

    fn select(&self, rows: &[usize]) -> Generators<F> {
        let (mut degrees, mut combinations) = (Vec::new(), Vec::new());
        for &row in rows {
            let order = self.flag.orders()[row];
            let (coordinates, series) =
                (self.flag.coordinates(row), self.flag.series(row)[order..].to_vec());
            degrees.push(self.top - order);
            combinations.push(Combination { coordinates, series });
        }
        Generators {
            space: self.space.clone(),
            degrees,
            source: Source::Combinations(combinations),
        }
    }
}
