//! A linear cantilever by statics: section forces from the tip in, then strains from the root out.
//!
//! Mass is taken on the reference line. There is no centrifugal stiffening, and there are no modes.

use std::array::from_fn;

use bladewright_api::beam::{
    Beam, BeamInput, BeamLoads, BeamNode, BeamOutput, Deflection, section_frame,
};
use bladewright_api::math::{
    Matrix3, add, add_scaled, apply, cross, dot, invert_definite, join, norm, split, subtract,
    transpose,
};
use bladewright_api::{
    Error, Interface, Model, NoOptions, Real, Result, Solution, StructuralModel, capability, make,
};

/// The model.
pub struct MyModel;

impl Model for MyModel {
    const NAME: &'static str = "my-model";
    const SUMMARY: &'static str = "A statically determinate cantilever, without modes";
    type Options = NoOptions;

    fn new(_: NoOptions) -> Result<Self> {
        Ok(Self)
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[capability::TANGENTS])
    }
}

impl StructuralModel for MyModel {
    fn solve(&self, input: &BeamInput) -> Result<Solution<'_, Beam>> {
        // The same formulas give values in `f64` and derivatives in dual numbers.
        Ok(Solution::new(evaluate(input)?).with_tangents(evaluate))
    }
}

fn evaluate<T: Real>(input: &BeamInput<T>) -> Result<BeamOutput<T>> {
    let cases = input.cases.iter().map(|case| deflection(&input.nodes, case));
    Ok(make!(BeamOutput { cases: cases.collect::<Result<_>>()? }))
}

fn deflection<T: Real>(nodes: &[BeamNode<T>], case: &BeamLoads<T>) -> Result<Deflection<T>> {
    let last = nodes.len() - 1;
    let between = |i: usize, j: usize| subtract(&nodes[j].position, &nodes[i].position);
    let given = |loads: &[[T; 6]], i: usize| loads.get(i).copied().unwrap_or_default();
    let line_load = |i: usize| {
        let (node, spin) = (&nodes[i], &case.spin);
        let arm = subtract(&node.position, &spin.centre);
        let inward = cross(&spin.velocity, &cross(&spin.velocity, &arm));
        let body = from_fn(|k| node.mass[0][0] * (case.gravity[k] - inward[k]));
        add(&given(&case.distributed, i), &join(&body, &[T::ZERO; 3]))
    };

    let mut totals = vec![given(&case.concentrated, last); nodes.len()];
    for i in (0..last).rev() {
        let step = between(i, i + 1);
        let (force, moment) =
            split(&add_scaled(&totals[i + 1], norm(&step) / 2.0, &line_load(i + 1)));
        let carried = add(&join(&force, &moment), &join(&[T::ZERO; 3], &cross(&step, &force)));
        let own = add_scaled(&given(&case.concentrated, i), norm(&step) / 2.0, &line_load(i));
        totals[i] = add(&carried, &own);
    }

    let (mut forces, mut strains) = (Vec::new(), Vec::new());
    for (i, node) in nodes.iter().enumerate() {
        let along = between(i.saturating_sub(1), last.min(i + 1));
        let frame = section_frame(along.map(|x| x / norm(&along)), node.twist);
        let flexibility = invert_definite(&node.stiffness)
            .ok_or_else(|| Error::input(format!("the stiffness at node {i} is not positive")))?;
        forces.push(turn(&transpose(&frame), totals[i]));
        strains.push(turn(&frame, apply(&flexibility, &forces[i])));
    }

    let (mut displacements, mut compliance) = (vec![[T::ZERO; 6]], T::ZERO);
    for i in 0..last {
        let step = between(i, i + 1);
        let half = norm(&step) / 2.0;
        let middle = add_scaled(&displacements[i], half, &strains[i]);
        let swing = join(&cross(&split(&middle).1, &step), &[T::ZERO; 3]);
        displacements.push(add_scaled(&add(&middle, &swing), half, &strains[i + 1]));
        compliance += (dot(&totals[i], &strains[i]) + dot(&totals[i + 1], &strains[i + 1])) * half;
    }
    Ok(make!(Deflection { displacements, forces, compliance }))
}

fn turn<T: Real>(rotation: &Matrix3<T>, six: [T; 6]) -> [T; 6] {
    let (first, second) = split(&six);
    join(&apply(rotation, &first), &apply(rotation, &second))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tip_moment_bends_the_beam_into_an_arc() {
        let stiffness = from_fn(|i| from_fn(|j| if i == j { 100.0 } else { 0.0 }));
        let nodes = [0.0, 1.0, 2.0].map(|z| make!(BeamNode { position: [0.0, 0.0, z], stiffness }));
        let concentrated = vec![[0.0; 6], [0.0; 6], [0.0, 0.0, 0.0, 0.0, 3.0, 0.0]];
        let bent = deflection(&nodes, &make!(BeamLoads { concentrated })).unwrap();
        // M L² / (2 EI)
        assert!((bent.displacements[2][0] - 0.06).abs() < 1e-12);
    }
}
