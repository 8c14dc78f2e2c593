//! The maximum strain criterion.
//!
//! The index is the largest `|εi| / limit_i` among the components that are checked, with the limit
//! for the sign of `εi`. A material without strain limits gets its strengths over its moduli. By
//! default the through-thickness strain is taken as `σ33 / E3`, which leaves out Poisson's effect.

use bladewright_api::failure::{Failure, FailureInput, MaterialState};
use bladewright_api::{
    Error, FailureCriterion, Interface, Material, Model, Real, Result, Solution, capability,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::allowables::{Allowables, Component, MODES, strain_limits};
use crate::batch::{self, Criterion, PreparedMaterial};

/// The largest ratio of a strain component to its limit.
#[derive(Clone, Debug)]
pub struct MaxStrain(MaxStrainOptions);

/// The options of `max-strain`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct MaxStrainOptions {
    /// The components to check. Blades are commonly sized on `["fibre"]` alone.
    pub components: Vec<Component>,
    /// One strain limit for every material, component and sign, in place of the materials' own.
    /// 0.0035 is 3,500 microstrain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<f64>,
    /// Which through-thickness strain is checked.
    pub normal_strain: NormalStrain,
}

/// A measure of the through-thickness strain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum NormalStrain {
    /// Through-thickness stress over modulus. A wall that only thickens by Poisson's effect has none.
    FromStress,
    /// The whole strain, Poisson's effect included.
    Total,
}

impl Default for MaxStrainOptions {
    fn default() -> Self {
        Self {
            components: Component::ALL.to_vec(),
            limit: None,
            normal_strain: NormalStrain::FromStress,
        }
    }
}

impl Model for MaxStrain {
    const NAME: &'static str = "max-strain";
    const SUMMARY: &'static str = "Each strain component against its own limit";
    type Options = MaxStrainOptions;

    fn new(options: MaxStrainOptions) -> Result<Self> {
        if options.components.is_empty() {
            return Err(Error::input(
                "`components` is empty; name at least one, such as \"fibre\"",
            ));
        }
        if let Some(limit) = options.limit.filter(|&limit| !(limit > 0.0 && limit < 1.0)) {
            return Err(Error::input(format!(
                "`limit` is {limit}; it must be a strain between 0 and 1, such as 0.0035"
            )));
        }
        Ok(Self(options))
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[capability::TANGENTS])
    }
}

impl FailureCriterion for MaxStrain {
    fn solve(&self, input: &FailureInput) -> Result<Solution<'_, Failure>> {
        batch::solve(self, input)
    }
}

pub(crate) struct StrainEnvelope {
    limits: Allowables,
    /// 1 / E3, where the through-thickness strain is taken from the stress.
    normal_compliance: Option<f64>,
}

impl Criterion for MaxStrain {
    type Envelope = StrainEnvelope;
    const MODES: &'static [&'static str] = &MODES;

    fn envelope(&self, material: &Material) -> Result<PreparedMaterial<StrainEnvelope>> {
        let limits = self.0.limit.map_or_else(|| strain_limits(material), |limit| [Some(limit); 9]);
        let PreparedMaterial { envelope, missing } =
            Allowables::new(&limits, &self.0.components)?.into();
        let modulus = material.youngs_moduli[2];
        let normal_compliance = match self.0.normal_strain {
            NormalStrain::Total => None,
            NormalStrain::FromStress if modulus > 0.0 => Some(1.0 / modulus),
            NormalStrain::FromStress => {
                return Err(Error::input(format!("E3 is {modulus}; it must be positive")));
            }
        };
        let envelope = envelope.map(|limits| StrainEnvelope { limits, normal_compliance });
        Ok(PreparedMaterial { envelope, missing })
    }

    #[inline]
    fn failure_index<T: Real>(envelope: &StrainEnvelope, state: &MaterialState<T>) -> (T, usize) {
        let normal = envelope.normal_compliance.map_or(state.strain[2], |c| state.stress[2] * c);
        envelope.limits.largest_utilisation(|i| if i == 2 { normal } else { state.strain[i] })
    }
}
