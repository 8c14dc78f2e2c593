//! The search space of differential evolution, and how genes become values of the variables.

use bladewright_api::math::slice_dot;
use bladewright_api::optimizer::{Problem, VariableKind};
use bladewright_api::{Error, Result};
use rand::Rng;
use rand::seq::SliceRandom;

use crate::dense::Symmetric;
use crate::problem::ScaledProblem;
use crate::qp::Programme;

/// The range of one gene.
pub(super) struct Axis {
    pub kind: VariableKind,
    /// The variable's least and greatest value.
    values: (f64, f64),
    lower: f64,
    upper: f64,
}

impl Axis {
    /// An integer variable has a real gene, because integer differences between members would soon
    /// all be zero. Each integer takes up an equal part of the gene's range.
    fn new(kind: VariableKind, (lower, upper): (f64, f64)) -> Result<Self> {
        if !(upper - lower).is_finite() {
            return Err(Error::input(
                "`differential-evolution` needs a lower and an upper bound; give both, or use `sqp`",
            ));
        }
        if kind == VariableKind::Continuous {
            return Ok(Self { kind, values: (lower, upper), lower, upper });
        }
        let (least, greatest) = (lower.ceil(), upper.floor());
        if least > greatest {
            return Err(Error::input(format!("no whole number lies from {lower} to {upper}")));
        }
        Ok(Self { kind, values: (least, greatest), lower: least - 0.5, upper: greatest + 0.5 })
    }

    pub fn value(&self, gene: f64) -> f64 {
        let value = if self.kind == VariableKind::Continuous { gene } else { gene.round() };
        value.clamp(self.values.0, self.values.1)
    }

    /// The gene at a fraction of the range.
    pub fn at(&self, fraction: f64) -> f64 {
        self.lower + fraction * (self.upper - self.lower)
    }

    /// Moves a gene that is out of bounds to a random place between that bound and the parent's
    /// gene.
    pub fn bounce_back(&self, gene: f64, parent: f64, random: &mut impl Rng) -> f64 {
        match gene.clamp(self.lower, self.upper) {
            bound if bound != gene => bound + random.random::<f64>() * (parent - bound),
            _ => gene,
        }
    }

    /// Mutates a categorical variable. Its labels have no order, so two members can only be equal
    /// or differ. With the probability `novelty` the label is drawn at random, so that none dies
    /// out.
    pub fn mutate_label(
        &self,
        base: f64,
        [first, second]: [f64; 2],
        novelty: f64,
        random: &mut impl Rng,
    ) -> f64 {
        if random.random_bool(novelty) {
            self.at(random.random())
        } else if self.value(first) != self.value(second) && random.random() {
            first
        } else {
            base
        }
    }

    /// The range within which a repair may move the variable. Only continuous variables move.
    fn movable_range(&self) -> f64 {
        if self.kind == VariableKind::Continuous { self.upper - self.lower } else { 0.0 }
    }
}

pub(super) struct Space {
    pub axes: Vec<Axis>,
    /// The weights of each linear constraint, and its limits.
    linear: Vec<(Vec<f64>, (f64, f64))>,
    /// Those weights times each variable's movable range.
    scaled_weights: Vec<Vec<f64>>,
}

impl Space {
    pub fn new(problem: &Problem, task: &ScaledProblem) -> Result<Self> {
        let axis = |j: usize| {
            Axis::new(problem.variables[j].kind, task.bounds[j])
                .map_err(|error| error.at(format!("variable {}", j + 1)))
        };
        let axes: Vec<Axis> = (0..task.bounds.len()).map(axis).collect::<Result<_>>()?;
        let limits = problem.linear_constraints.iter().map(|linear| linear.limits.ends());
        let linear: Vec<_> = task.linear_rows().zip(limits).collect();
        let scaled =
            |row: &[f64]| row.iter().zip(&axes).map(|(w, axis)| w * axis.movable_range()).collect();
        let scaled_weights = linear.iter().map(|(row, _)| scaled(row)).collect();
        Ok(Self { axes, linear, scaled_weights })
    }

    pub fn values(&self, genes: &[f64]) -> Vec<f64> {
        self.axes.iter().zip(genes).map(|(axis, &gene)| axis.value(gene)).collect()
    }

    /// A Latin hypercube sample.
    pub fn sample(&self, count: usize, random: &mut impl Rng) -> Vec<Vec<f64>> {
        let mut members = vec![Vec::new(); count];
        for axis in &self.axes {
            let mut strata: Vec<usize> = (0..count).collect();
            strata.shuffle(random);
            for (genes, stratum) in members.iter_mut().zip(strata) {
                genes.push(axis.at((stratum as f64 + random.random::<f64>()) / count as f64));
            }
        }
        members.iter_mut().for_each(|genes| self.repair(genes));
        members
    }

    /// Moves the continuous genes to the nearest point that meets the linear constraints. Random
    /// trials would hardly ever make a curve monotonic, and would never make two variables equal.
    pub fn repair(&self, genes: &mut [f64]) {
        let values = self.values(genes);
        let room = |(row, (lower, upper)): &(Vec<f64>, (f64, f64))| {
            let sum = slice_dot(row, &values);
            (lower - sum, upper - sum)
        };
        let rooms: Vec<(f64, f64)> = self.linear.iter().map(room).collect();
        if rooms.iter().all(|&(lower, upper)| lower <= 0.0 && upper >= 0.0) {
            return;
        }
        let bounds =
            self.axes.iter().zip(&values).map(|(axis, value)| match axis.movable_range() {
                0.0 => (0.0, 0.0),
                movable_range => {
                    ((axis.lower - value) / movable_range, (axis.upper - value) / movable_range)
                }
            });
        let (identity, level) =
            (Symmetric::diagonal(&vec![1.0; genes.len()]), vec![0.0; genes.len()]);
        let mut nearest = Programme::new(&identity, &level, &self.scaled_weights, &[]);
        // A violation that remains is ranked like that of any other constraint.
        nearest.solve(bounds.chain(rooms).collect(), 1e8);
        for ((gene, axis), step) in genes.iter_mut().zip(&self.axes).zip(nearest.step) {
            *gene += step * axis.movable_range();
        }
    }
}
