//! Numbers that carry their gradient with respect to all design variables.
//!
//! An evaluation is a chain of blocks, each a model or a function generic over `Real`. [`lift`] runs
//! one block in dual numbers and chains the result to the gradients of its inputs. It seeds either
//! the moving inputs or the variables, whichever are fewer, so a section that depends on five sizes
//! costs one pass however many variables shape those sizes.

use std::sync::Arc;

use bladewright_api::data::{Data, Scalar};
use bladewright_api::{Dual, Error, LANES, Result};
use rayon::prelude::*;

/// The gradients of one block's outputs, by rows, over the variables that reach the block.
#[derive(Debug)]
struct Gradients {
    variables: Vec<usize>,
    rows: Vec<f64>,
}

/// A number and its gradient. A constant has none, and costs nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Jet {
    pub value: f64,
    gradient: Option<(Arc<Gradients>, usize)>,
}

impl Scalar for Jet {}

impl From<f64> for Jet {
    fn from(value: f64) -> Self {
        Self { value, gradient: None }
    }
}

impl Jet {
    /// The variable with this index.
    pub fn variable(value: f64, index: usize) -> Self {
        Self::from_partials(value, vec![(index, 1.0)])
    }

    /// A function of other jets, from its value and its slope with respect to each.
    pub fn chain<'a>(value: f64, slopes: impl IntoIterator<Item = (f64, &'a Self)>) -> Self {
        let scaled =
            |(slope, jet): (f64, &'a Self)| jet.partials().map(move |(i, p)| (i, slope * p));
        Self::from_partials(value, slopes.into_iter().flat_map(scaled).collect())
    }

    /// A weighted sum.
    pub fn sum<'a>(terms: impl IntoIterator<Item = (f64, &'a Self)> + Clone) -> Self {
        Self::chain(terms.clone().into_iter().map(|(weight, jet)| weight * jet.value).sum(), terms)
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self::chain(self.value * factor, [(factor, self)])
    }

    pub fn shifted(&self, offset: f64) -> Self {
        Self { value: self.value + offset, ..self.clone() }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::chain(self.value * other.value, [(other.value, self), (self.value, other)])
    }

    pub fn over(&self, other: &Self) -> Self {
        let ratio = self.value / other.value;
        Self::chain(ratio, [(1.0 / other.value, self), (-ratio / other.value, other)])
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::sum([(1.0, self), (-1.0, other)])
    }

    /// The larger one; `self` on a tie.
    pub fn max(&self, other: &Self) -> Self {
        if other.value > self.value { other } else { self }.clone()
    }

    /// The smaller one; `self` on a tie.
    pub fn min(&self, other: &Self) -> Self {
        if other.value < self.value { other } else { self }.clone()
    }

    /// The root of `self` in the variable `unknown`, with its gradient in the other variables.
    pub fn implicit(&self, root: f64, unknown: usize) -> Option<Self> {
        let (_, slope) = self.partials().find(|&(i, _)| i == unknown)?;
        let others = self.partials().filter(|&(i, _)| i != unknown);
        Some(Self::from_partials(root, others.map(|(i, p)| (i, -p / slope)).collect()))
    }

    pub fn is_constant(&self) -> bool {
        self.gradient.is_none()
    }

    /// The non-zero partial derivatives, by ascending variable.
    pub fn partials(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let row = self.gradient.iter().flat_map(|(all, row)| {
            all.variables.iter().copied().zip(all.rows[row * all.variables.len()..].iter().copied())
        });
        row.filter(|&(_, partial)| partial != 0.0)
    }

    /// The gradient over the first `count` variables.
    pub fn gradient(&self, count: usize) -> Vec<f64> {
        let mut dense = vec![0.0; count];
        self.partials().filter(|&(i, _)| i < count).for_each(|(i, partial)| dense[i] = partial);
        dense
    }

    fn from_partials(value: f64, mut partials: Vec<(usize, f64)>) -> Self {
        partials.sort_by_key(|&(index, _)| index);
        let merged = partials.chunk_by(|a, b| a.0 == b.0);
        let merged = merged.map(|same| (same[0].0, same.iter().map(|p| p.1).sum::<f64>()));
        let (variables, rows): (Vec<_>, Vec<_>) = merged.filter(|p| p.1 != 0.0).unzip();
        let moves = !variables.is_empty();
        Self { value, gradient: moves.then(|| (Arc::new(Gradients { variables, rows }), 0)) }
    }
}

/// The data without its gradients.
pub(crate) fn plain<D: Data<Jet>>(data: &D) -> D::With<f64> {
    data.map_numbers(&mut |jet| jet.value)
}

/// The data with its gradients dropped, but still in jets.
pub(crate) fn frozen<D: Data<Jet>>(data: &D) -> D::With<Jet> {
    data.map_numbers(&mut |jet| Jet::from(jet.value))
}

/// The largest of some jets.
pub(crate) fn largest<'a>(jets: impl IntoIterator<Item = &'a Jet>) -> Option<Jet> {
    jets.into_iter().reduce(|top, jet| if jet.value > top.value { jet } else { top }).cloned()
}

/// Gives a block's `output` its gradients. `tangents` is the block in dual numbers.
pub(crate) fn lift<I, V, D>(
    input: &I,
    output: &V,
    tangents: impl Fn(&I::With<Dual>) -> Result<D> + Sync,
) -> Result<V::With<Jet>>
where
    I: Data<Jet> + Sync,
    V: Data<f64>,
    D: Data<Dual>,
{
    let mut moving = Vec::new();
    input.visit_numbers(&mut |jet| moving.extend((!jet.is_constant()).then_some(jet)));
    if moving.is_empty() {
        return Ok(output.map_numbers(&mut |&value| Jet::from(value)));
    }
    let seeds = Seeds::new(&moving);
    let mut outputs = 0;
    output.visit_numbers(&mut |_| outputs += 1);
    let passes = seeds.run(outputs, &|pass| {
        let mut next = 0;
        let seeded = input.map_numbers(&mut |jet| match jet.is_constant() {
            true => Dual::from(jet.value),
            false => seeds.seed(jet.value, post_increment(&mut next), pass),
        });
        let mut found = Vec::with_capacity(outputs);
        tangents(&seeded)?.visit_numbers(&mut |dual| found.push(dual.tangents));
        Ok(found)
    })?;
    let (gradients, rows) = seeds.chain(&passes, outputs);
    let mut rows = rows.into_iter();
    Ok(output.map_numbers(&mut |&value| Jet {
        value,
        gradient: rows.next().flatten().map(|row| (gradients.clone(), row)),
    }))
}

/// Runs a function that is generic over `Real` on data in jets. The body gives a `Result`.
macro_rules! smooth {
    ($input:expr, |$argument:pat_param| $body:expr) => {{
        let input = $input;
        let value: bladewright_api::Result<_> = {
            let $argument = &$crate::jet::plain(input);
            $body
        };
        value.and_then(|value| $crate::jet::lift(input, &value, |$argument| $body))
    }};
}
pub(crate) use smooth;

fn post_increment(counter: &mut usize) -> usize {
    std::mem::replace(counter, *counter + 1)
}

type Pass = Vec<[f64; LANES]>;

/// The directions in which a block is run.
struct Seeds {
    variables: Vec<usize>,
    /// The gradient of each moving input, by rows, over `variables`.
    inputs: Vec<f64>,
    /// Whether each lane is one moving input rather than one variable.
    by_input: bool,
}

impl Seeds {
    fn new(moving: &[&Jet]) -> Self {
        let mut blocks: Vec<&Arc<Gradients>> =
            moving.iter().filter_map(|jet| Some(&jet.gradient.as_ref()?.0)).collect();
        blocks.dedup_by(|a, b| Arc::ptr_eq(a, b));
        let mut variables: Vec<usize> = blocks.iter().flat_map(|b| &b.variables).copied().collect();
        variables.sort_unstable();
        variables.dedup();

        let mut inputs = vec![0.0; moving.len() * variables.len()];
        for (jet, row) in moving.iter().zip(inputs.chunks_mut(variables.len())) {
            let mut column = 0;
            for (variable, partial) in jet.partials() {
                while variables[column] < variable {
                    column += 1;
                }
                row[column] = partial;
            }
        }
        let by_input = moving.len().div_ceil(LANES) <= variables.len().div_ceil(LANES);
        Self { variables, inputs, by_input }
    }

    fn directions(&self) -> usize {
        let width = self.variables.len();
        if self.by_input { self.inputs.len() / width } else { width }
    }

    fn seed(&self, value: f64, input: usize, pass: usize) -> Dual {
        let width = self.variables.len();
        let row = &self.inputs[input * width..][..width];
        Dual::from_fn(value, |lane| match self.by_input {
            true => f64::from(pass * LANES + lane == input),
            false => row.get(pass * LANES + lane).copied().unwrap_or(0.0),
        })
    }

    fn run(
        &self,
        outputs: usize,
        pass: &(dyn Fn(usize) -> Result<Pass> + Sync),
    ) -> Result<Vec<Pass>> {
        let passes = in_parallel(self.directions().div_ceil(LANES), pass)?;
        match passes.iter().all(|pass| pass.len() == outputs) {
            true => Ok(passes),
            false => Err(Error::plugin("the derivatives have another shape than the values")),
        }
    }

    /// The outputs' gradients, and the row of each output that moves.
    fn chain(self, passes: &[Pass], outputs: usize) -> (Arc<Gradients>, Vec<Option<usize>>) {
        let (width, directions) = (self.variables.len(), self.directions());
        let (mut rows, mut count) = (Vec::new(), 0);
        let mut row_of = |output: usize| {
            if passes.iter().all(|pass| pass[output] == [0.0; LANES]) {
                return None;
            }
            let slopes = passes.iter().flat_map(|pass| pass[output]).take(directions);
            if self.by_input {
                rows.resize((count + 1) * width, 0.0);
                let row = &mut rows[count * width..];
                for (slope, input) in slopes.zip(self.inputs.chunks(width)).filter(|s| s.0 != 0.0) {
                    row.iter_mut().zip(input).for_each(|(sum, partial)| *sum += slope * partial);
                }
            } else {
                rows.extend(slopes);
            }
            Some(post_increment(&mut count))
        };
        let places = (0..outputs).map(&mut row_of).collect();
        (Arc::new(Gradients { variables: self.variables, rows }), places)
    }
}

/// Does `count` jobs in parallel. Of several errors it gives the first, whatever the thread count.
pub(crate) fn in_parallel<T: Send>(
    count: usize,
    job: &(dyn Fn(usize) -> Result<T> + Sync),
) -> Result<Vec<T>> {
    if count < 2 || rayon::current_num_threads() == 1 {
        return (0..count).map(job).collect();
    }
    (0..count).into_par_iter().map(job).collect::<Vec<_>>().into_iter().collect()
}

/// Does two jobs in parallel, unless a population already gives the other threads work to take.
pub(crate) fn side_by_side<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let is_busy = rayon_core::current_thread_has_pending_tasks() == Some(true);
    match rayon::current_num_threads() == 1 || is_busy {
        true => (first(), second()),
        false => rayon::join(first, second),
    }
}

#[cfg(test)]
mod tests {
    use bladewright_api::Real;
    use proptest::prelude::*;

    use super::*;

    fn mix<T: Real>(x: &[T]) -> Vec<T> {
        (0..x.len()).map(|i| x[i].sin() * x[(i + 1) % x.len()] + (x[0] * 0.3).exp()).collect()
    }

    fn chained(point: &[f64], inputs: usize) -> Vec<Jet> {
        let x: Vec<_> = point.iter().enumerate().map(|(i, &v)| Jet::variable(v, i)).collect();
        let spread = |i| Jet::sum(x.iter().skip(i % 3).step_by(2).map(|v| (0.1 * i as f64, v)));
        smooth!(&(0..inputs).map(spread).collect::<Vec<_>>(), |x| Ok(mix(x))).unwrap()
    }

    proptest! {
        #![proptest_config(bladewright_test_support::seeded(40))]

        /// The sizes cover both ways of seeding, in one pass and in several.
        #[test]
        fn gradients_match_differences(
            point in prop::collection::vec(-1.0..1.0, 1..25),
            inputs in 1..25_usize,
        ) {
            let exact = chained(&point, inputs);
            for k in 0..point.len() {
                let [ahead, behind] = [1e-6, -1e-6].map(|step| {
                    let mut moved = point.clone();
                    moved[k] += step;
                    plain(&chained(&moved, inputs))
                });
                for (i, jet) in exact.iter().enumerate() {
                    let difference = (ahead[i] - behind[i]) / 2e-6;
                    prop_assert!((jet.gradient(point.len())[k] - difference).abs() < 1e-6);
                }
            }
        }
    }
}
