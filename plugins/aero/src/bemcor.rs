//! Blade element momentum theory corrected for the rotation and expansion of the wake.
//!
//! This file holds the model and its options. The equations are in `wake_corrections`.

use bladewright_api::aero::{Aero, AeroInput};
use bladewright_api::{AeroModel, Error, Interface, Model, Result, Solution};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::annulus::{HighInduction, Momentum};
use crate::bem::BemOptions;
use crate::settings::Settings;
use crate::wake_corrections::WakeTerms;

/// The `bemcor` model.
#[derive(Debug)]
pub struct BemCor(Settings);

/// The options of `bemcor`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BemCorOptions {
    /// The weight of the suction in the rotating wake: 1.0 after Døssing, 0.7 after Madsen, or 0 to
    /// leave it out.
    pub wake_rotation_factor: f64,
    /// Whether to correct for the expansion of the wake.
    pub wake_expansion: bool,
    /// Whether to scale the axial velocity so that the mass flow is that of plain BEM.
    pub mass_flow_factor: bool,
    /// Only `madsen`, the relation that the corrections were fitted with.
    pub high_induction: HighInduction,
    /// Whether to apply Prandtl's loss at the tip.
    pub tip_loss: bool,
    /// Whether to apply Prandtl's loss at the hub.
    pub hub_loss: bool,
    /// Whether drag induces velocity as lift does. It always counts in the loads.
    pub drag_in_induction: bool,
    /// The number of azimuths that a revolution is averaged over. Without tilt, yaw and shear only
    /// one is solved.
    pub sectors: usize,
    /// Whether to use the processor's vector instructions. Results differ only by rounding.
    pub simd: bool,
}

impl Default for BemCorOptions {
    fn default() -> Self {
        let BemOptions { tip_loss, hub_loss, drag_in_induction, sectors, simd, .. } =
            BemOptions::default();
        Self {
            wake_rotation_factor: 1.0,
            wake_expansion: true,
            mass_flow_factor: false,
            high_induction: HighInduction::Madsen,
            tip_loss,
            hub_loss,
            drag_in_induction,
            sectors,
            simd,
        }
    }
}

impl Model for BemCor {
    const NAME: &'static str = "bemcor";
    const SUMMARY: &'static str =
        "Blade element momentum theory corrected for wake rotation and expansion";
    type Options = BemCorOptions;

    fn new(options: BemCorOptions) -> Result<Self> {
        let BemCorOptions { high_induction, tip_loss, hub_loss, drag_in_induction, simd, .. } =
            options;
        let rotation = options.wake_rotation_factor;
        if !(0.0..=1.0).contains(&rotation) {
            return Err(Error::input(format!(
                "`wake_rotation_factor` is {rotation}; it must be from 0 to 1, and is usually 1.0 or 0.7"
            )));
        }
        if high_induction != HighInduction::Madsen {
            return Err(Error::input(
                "`high_induction` must be \"madsen\", which the wake corrections were fitted with; \
                 leave the option out",
            ));
        }
        let momentum = Momentum { high_induction, tip_loss, hub_loss, drag_in_induction, simd };
        let wake = WakeTerms {
            rotation,
            expansion: options.wake_expansion,
            mass_flow: options.mass_flow_factor,
        };
        Settings::new(momentum, options.sectors, Some(wake)).map(Self)
    }

    fn interface(&self) -> Interface {
        Settings::interface(&[])
    }
}

impl AeroModel for BemCor {
    fn solve(&self, input: &AeroInput) -> Result<Solution<'_, Aero>> {
        self.0.solve(input)
    }
}
