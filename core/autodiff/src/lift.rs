//! The chain rule across one block of an evaluation.
//!
//! An evaluation is a chain of blocks, each a model or a function generic over `Real`. [`lift`] runs
//! one block in dual numbers and chains the result to the gradients of its inputs. It seeds either
//! the moving inputs or the variables, whichever are fewer, so a section that depends on five sizes
//! costs one pass however many variables shape those sizes.

use std::sync::Arc;

use bladewright_api::data::Data;
use bladewright_api::{Dual, Error, LANES, Result};
use bladewright_execution::in_parallel;

use crate::jet::{Gradients, Jet};

/// Gives a block's `output` its gradients. `tangents` is the block in dual numbers.
pub fn lift<I, V, D>(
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
#[macro_export]
macro_rules! smooth {
    ($input:expr, |$argument:pat_param| $body:expr) => {{
        let input = $input;
        let value: bladewright_api::Result<_> = {
            let $argument = &$crate::plain(input);
            $body
        };
        value.and_then(|value| $crate::lift(input, &value, |$argument| $body))
    }};
}

#[inline]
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

    #[inline]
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

#[cfg(test)]
mod tests {
    use bladewright_api::Real;
    use proptest::prelude::*;

    use super::*;
    use crate::jet::plain;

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
