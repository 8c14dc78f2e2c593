//! Failure of the fibres alone: the stress along them over their strength.

use bladewright_api::failure::{Failure, FailureInput, FailureOutput, MaterialState, Verdict};
use bladewright_api::{
    FailureCriterion, Interface, Model, NoOptions, Real, Result, Solution, capability, make,
};

/// The model.
pub struct MyModel;

impl Model for MyModel {
    const NAME: &'static str = "my-model";
    const SUMMARY: &'static str = "The stress along the fibres over their strength";
    type Options = NoOptions;

    fn new(_: NoOptions) -> Result<Self> {
        Ok(Self)
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[capability::TANGENTS])
    }
}

impl FailureCriterion for MyModel {
    fn solve(&self, input: &FailureInput) -> Result<Solution<'_, Failure>> {
        // The same formulas give values in `f64` and derivatives in dual numbers.
        Ok(Solution::new(evaluate(input)).with_tangents(|input| Ok(evaluate(input))))
    }
}

fn evaluate<T: Real>(input: &FailureInput<T>) -> FailureOutput<T> {
    let mut notes = Vec::new();
    let verdict = |state: &MaterialState<T>| {
        let (material, stress) = (&input.materials[state.material], state.stress[0]);
        let mode = usize::from(stress.value() < 0.0);
        let strength = [material.tensile_strengths[0], material.compressive_strengths[0]][mode];
        if strength.is_none() {
            notes.push(format!("`{}` lacks a strength along its fibres", material.name));
        }
        make!(Verdict { index: strength.map(|strength| stress.abs() / strength), mode })
    };
    let verdicts = input.states.iter().map(verdict).collect();
    notes.sort();
    notes.dedup();
    let modes = vec!["fibre tension".into(), "fibre compression".into()];
    make!(FailureOutput { verdicts, modes, notes })
}

#[cfg(test)]
mod tests {
    use bladewright_api::Material;

    use super::*;

    #[test]
    fn compression_is_held_against_the_compressive_strength() {
        let input = make!(FailureInput {
            materials: vec![make!(Material { compressive_strengths: [Some(400e6); 3] })].into(),
            states: vec![make!(MaterialState { stress: [-100e6, 0.0, 0.0, 0.0, 0.0, 0.0] })],
        });
        assert_eq!(evaluate(&input).verdicts, [make!(Verdict { index: Some(0.25), mode: 1 })]);
    }
}
