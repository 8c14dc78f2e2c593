//! What the checks of the five differentiable kinds share.

use bladewright_abi::host::Instance;
use bladewright_api::wire::encode;
use bladewright_api::{Interface, Result};
use serde::Serialize;

use super::{Suite, Verdict, tangents};
use bladewright_models::Contract;

/// The cases of one kind.
pub(super) trait Cases: Contract<Output: Serialize> {
    /// An ordinary input with no symmetry, where results are smooth.
    fn sample(interface: &Interface) -> Self::Input;

    fn closed_form(model: &Instance) -> Result<Verdict>;

    fn invariance(model: &Instance) -> Result<Verdict>;

    /// Checks what the host relies on beyond shape and finiteness.
    fn check_more(_model: &Instance, _output: &Self::Output) -> Result<()> {
        Ok(())
    }
}

pub(super) fn suite<A: Cases>() -> Suite {
    Suite {
        sample: |model| {
            let output = solve::<A>(model, &A::sample(&model.interface))?;
            A::check_more(model, &output).map(|()| encode(&output))
        },
        closed_form: A::closed_form,
        invariance: A::invariance,
        tangents: tangents::check::<A>,
    }
}

/// A model's output, checked as a host checks it.
pub(super) fn solve<A: Contract>(model: &Instance, input: &A::Input) -> Result<A::Output> {
    let (output, _) = model.solve::<A>(input)?;
    A::check(input, &output, &model.interface).map(|()| output)
}

/// One value for each declared parameter, from the middle of its span.
pub(super) fn parameters(interface: &Interface) -> Vec<f64> {
    let all = interface.parameters.iter();
    all.map(|each| each.values.get(each.values.len() / 2).copied().unwrap_or_default()).collect()
}

/// Those values once for a scalar, and at each of `count` places otherwise.
pub(super) fn parameters_at(interface: &Interface, count: usize) -> Vec<Vec<f64>> {
    let all = interface.parameters.iter().zip(parameters(interface));
    all.map(|(each, value)| vec![value; if each.span.is_empty() { 1 } else { count }]).collect()
}
