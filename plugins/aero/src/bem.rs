//! Blade element momentum theory with independent annuli.
//!
//! This file holds the model and its options. The equations are in `annulus`.

use bladewright_api::aero::{Aero, AeroInput};
use bladewright_api::stepper::AeroStepper;
use bladewright_api::{AeroModel, Error, Interface, Model, Result, Solution, capability};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::annulus::{HighInduction, Momentum};
use crate::settings::Settings;
use crate::unsteady::{Stepper, UnsteadyEffects};

/// The `bem` model.
#[derive(Debug)]
pub struct Bem {
    settings: Settings,
    effects: UnsteadyEffects,
}

/// The options of `bem`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BemOptions {
    /// The relation between thrust and induction at high loading.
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
    /// In a simulation, whether the induction lags behind the loads, by Øye's model.
    pub dynamic_inflow: bool,
    /// The slower time constant of that lag, s. Without it, it follows the wind and the induction.
    pub wake_time_constant: Option<f64>,
    /// In a simulation, whether lift and separation lag behind the angle of attack.
    pub dynamic_stall: bool,
    /// In a simulation, whether yaw and tilt shift the induction to the downwind side of the rotor.
    pub skewed_wake: bool,
}

impl Default for BemOptions {
    fn default() -> Self {
        Self {
            high_induction: HighInduction::Buhl,
            tip_loss: true,
            hub_loss: true,
            drag_in_induction: true,
            sectors: 4,
            simd: true,
            dynamic_inflow: true,
            wake_time_constant: None,
            dynamic_stall: true,
            skewed_wake: true,
        }
    }
}

impl Model for Bem {
    const NAME: &'static str = "bem";
    const SUMMARY: &'static str =
        "Blade element momentum theory with a bracketed root in each annulus";
    type Options = BemOptions;

    fn new(options: BemOptions) -> Result<Self> {
        let BemOptions { high_induction, tip_loss, hub_loss, drag_in_induction, simd, .. } =
            options;
        let BemOptions { dynamic_inflow, wake_time_constant, dynamic_stall, skewed_wake, .. } =
            options;
        if let Some(time) = wake_time_constant.filter(|time| !(time.is_finite() && *time > 0.0)) {
            return Err(Error::input(format!(
                "`wake_time_constant` is {time} s; it must be positive, or left out to follow the wind"
            )));
        }
        let momentum = Momentum { high_induction, tip_loss, hub_loss, drag_in_induction, simd };
        Ok(Self {
            settings: Settings::new(momentum, options.sectors, None)?,
            effects: UnsteadyEffects {
                dynamic_inflow,
                wake_time_constant,
                dynamic_stall,
                skewed_wake,
            },
        })
    }

    fn interface(&self) -> Interface {
        Settings::interface(&[capability::TIME_STEPS])
    }
}

impl AeroModel for Bem {
    fn solve(&self, input: &AeroInput) -> Result<Solution<'_, Aero>> {
        self.settings.solve(input)
    }

    fn stepper(&self, input: &AeroInput) -> Result<Box<dyn AeroStepper>> {
        Ok(Box::new(Stepper::new(&self.settings, self.effects, input)?))
    }
}
