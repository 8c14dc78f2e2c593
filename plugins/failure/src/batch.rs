//! Applies a criterion to a batch of states, preparing each material once.

use bladewright_api::failure::{Failure, FailureInput, FailureOutput, MaterialState, Verdict};
use bladewright_api::{Error, Material, Model, Real, Result, Solution, make};

/// The part of a failure criterion that differs from the others.
pub(crate) trait Criterion: Model {
    /// The failure envelope of one material: the strengths or coefficients that the criterion uses.
    type Envelope: Send + Sync;

    /// The names of its modes.
    const MODES: &'static [&'static str];

    /// Computes the envelope of a material.
    fn envelope(&self, material: &Material) -> Result<PreparedMaterial<Self::Envelope>>;

    /// The failure index of one state, and the index of its governing mode in [`Self::MODES`].
    fn failure_index<T: Real>(envelope: &Self::Envelope, state: &MaterialState<T>) -> (T, usize);
}

/// A material's envelope under one criterion, and what it leaves out.
pub(crate) struct PreparedMaterial<E> {
    /// `None` if no mode can be evaluated.
    pub envelope: Option<E>,
    /// The modes that lack a strength.
    pub missing: Vec<&'static str>,
}

/// Computes the failure index of every state of the batch.
pub(crate) fn solve<'a, C: Criterion>(
    criterion: &'a C,
    input: &FailureInput,
) -> Result<Solution<'a, Failure>> {
    let mut notes = Vec::new();
    let mut envelopes = Vec::with_capacity(input.materials.len());
    for (material, used) in input.materials.iter().zip(materials_in_use(input)?) {
        if !used {
            envelopes.push(None);
            continue;
        }
        let place = || format!("material `{}`", material.name);
        let PreparedMaterial { envelope, missing } =
            criterion.envelope(material).map_err(|error| error.at(place()))?;
        if envelope.is_none() {
            notes.push(format!("{}: {} not evaluated, for lack of strengths", place(), C::NAME));
        } else if !missing.is_empty() {
            let (name, modes) = (C::NAME, missing.join(", "));
            notes.push(format!(
                "{}: {name} not evaluated in {modes}, for lack of strengths",
                place()
            ));
        }
        envelopes.push(envelope);
    }
    let output = make!(FailureOutput {
        verdicts: verdicts::<C, _>(&envelopes, &input.states),
        modes: C::MODES.iter().map(ToString::to_string).collect(),
        notes,
    });
    Ok(Solution::new(output).with_tangents(move |input: &FailureInput<_>| {
        Ok(make!(FailureOutput { verdicts: verdicts::<C, _>(&envelopes, &input.states) }))
    }))
}

/// Which materials the states refer to. A state that is not finite is refused, because it would
/// compare as below every limit.
fn materials_in_use(input: &FailureInput) -> Result<Vec<bool>> {
    let count = input.materials.len();
    let mut used = vec![false; count];
    for (i, state) in input.states.iter().enumerate() {
        let material = state.material;
        *used.get_mut(material).ok_or_else(|| {
            Error::plugin(format!("state {i} refers to material {material}, of only {count}"))
        })? = true;
        let [a, b, c, d, e, f]: [f64; 6] =
            std::array::from_fn(|k| state.strain[k] + state.stress[k]);
        if !((a + c + e) + (b + d + f)).is_finite() {
            let name = &input.materials[material].name;
            return Err(Error::input(format!(
                "material `{name}`: the strain or stress of state {i} is not finite"
            )));
        }
    }
    Ok(used)
}

fn verdicts<C: Criterion, T: Real>(
    envelopes: &[Option<C::Envelope>],
    states: &[MaterialState<T>],
) -> Vec<Verdict<T>> {
    let verdict = |state: &MaterialState<T>| match &envelopes[state.material] {
        Some(envelope) => {
            let (index, mode) = C::failure_index(envelope, state);
            make!(Verdict { index: Some(index), mode })
        }
        None => Verdict::default(),
    };
    states.iter().map(verdict).collect()
}
