//! The Tsai-Wu criterion, as an index that is linear in load.
//!
//! A material fails where `a + b = 1`, with
//!
//! ```text
//! a = Σ Fij σi σj      F11 = 1 / (Xt Xc),   F66 = 1 / S12²,   F12 = interaction √(F11 F22)
//! b = Σ Fi σi          F1  = 1 / Xt - 1 / Xc
//! ```
//!
//! and likewise for the other directions. The sum `a + b` is not linear in load. The index is
//! therefore the number that the stresses must be divided by to reach failure, the inverse of the
//! strength ratio:
//!
//! ```text
//! a / index² + b / index = 1,      index = b / 2 + √(b² / 4 + a).
//! ```
//!
//! The criterion has no modes. The one reported is the component that is nearest to its own
//! strength.

use bladewright_api::failure::{Failure, FailureInput, MaterialState};
use bladewright_api::{
    Error, FailureCriterion, Interface, Material, Model, Real, Result, Solution, capability,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::allowables::{Allowables, Component, MODES, strengths};
use crate::batch::{self, Criterion, PreparedMaterial};

/// One quadratic envelope over all six stresses.
#[derive(Clone, Debug)]
pub struct TsaiWu(TsaiWuOptions);

/// The options of `tsai-wu`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TsaiWuOptions {
    /// The interaction of two normal stresses, Fij / sqrt(Fii Fjj), from -0.5 to 0.5.
    pub interaction: f64,
}

impl Default for TsaiWuOptions {
    fn default() -> Self {
        Self { interaction: -0.5 }
    }
}

impl Model for TsaiWu {
    const NAME: &'static str = "tsai-wu";
    const SUMMARY: &'static str = "One quadratic envelope over all stresses, for composites";
    type Options = TsaiWuOptions;

    fn new(options: TsaiWuOptions) -> Result<Self> {
        // Below -0.5 the envelope opens into a hyperboloid, and some loads never reach it.
        if !(-0.5..=0.5).contains(&options.interaction) {
            let value = options.interaction;
            return Err(Error::input(format!(
                "`interaction` is {value}; it must be from -0.5 to 0.5"
            )));
        }
        Ok(Self(options))
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[capability::TANGENTS])
    }
}

impl FailureCriterion for TsaiWu {
    fn solve(&self, input: &FailureInput) -> Result<Solution<'_, Failure>> {
        batch::solve(self, input)
    }
}

pub(crate) struct TsaiWuCoefficients {
    strengths: Allowables,
    /// Fi, 1/Pa.
    linear: [f64; 3],
    /// sqrt(Fii), 1/Pa.
    root_quadratic: [f64; 6],
    interaction: f64,
}

impl Criterion for TsaiWu {
    type Envelope = TsaiWuCoefficients;
    const MODES: &'static [&'static str] = &MODES;

    fn envelope(&self, material: &Material) -> Result<PreparedMaterial<TsaiWuCoefficients>> {
        let mut limits = strengths(material);
        // The terms of a direction need both its strengths.
        for pair in limits[..6].chunks_mut(2).filter(|pair| pair.contains(&None)) {
            pair.fill(None);
        }
        let PreparedMaterial { envelope, missing } =
            Allowables::new(&limits, &Component::ALL)?.into();
        let envelope = envelope.map(|strengths: Allowables| TsaiWuCoefficients {
            linear: std::array::from_fn(|i| strengths.inverse[i][0] - strengths.inverse[i][1]),
            root_quadratic: strengths
                .inverse
                .map(|[tension, compression]| (tension * compression).sqrt()),
            interaction: self.0.interaction,
            strengths,
        });
        Ok(PreparedMaterial { envelope, missing })
    }

    #[inline]
    fn failure_index<T: Real>(
        coefficients: &TsaiWuCoefficients,
        state: &MaterialState<T>,
    ) -> (T, usize) {
        let stress = &state.stress;
        let s: [T; 6] = std::array::from_fn(|i| stress[i] * coefficients.root_quadratic[i]);
        let normal = s[0] * s[0] + s[1] * s[1] + s[2] * s[2];
        let shear = s[3] * s[3] + s[4] * s[4] + s[5] * s[5];
        let cross = s[0] * s[1] + s[2] * (s[0] + s[1]);
        let a = normal + shear + cross * (2.0 * coefficients.interaction);
        let [f1, f2, f3] = coefficients.linear;
        let half_b = (stress[0] * f1 + stress[1] * f2 + stress[2] * f3) * 0.5;
        // Rounding can leave a just below zero on the envelope's axis.
        let index = half_b + (half_b * half_b + a.max(T::ZERO)).sqrt();
        let (_, mode) = coefficients.strengths.largest_utilisation(|i| stress[i].value());
        (index, mode)
    }
}
