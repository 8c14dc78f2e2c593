//! How a turbine is run, and in what conditions.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The limits and set points of operation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Operation {
    /// The rated electrical power, W.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rated_power: Option<f64>,
    /// Electrical over aerodynamic power.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub efficiency: Option<f64>,
    /// The cut-in wind speed, m/s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_in: Option<f64>,
    /// The cut-out wind speed, m/s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_out: Option<f64>,
    /// The lowest rotor speed, rpm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_rotor_speed: Option<f64>,
    /// The highest steady (rated) rotor speed, rpm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_rotor_speed: Option<f64>,
    /// The highest tip speed, m/s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_tip_speed: Option<f64>,
    /// The tip speed ratio that is tracked below rated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tip_speed_ratio: Option<f64>,
    /// The pitch below rated, deg.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fine_pitch: Option<f64>,
    /// The fraction of the peak thrust that is allowed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_shaving: Option<f64>,
    /// The least pitch at each wind speed, which holds where it is above `fine_pitch`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_pitch_table: Option<PitchTable>,
    /// Whether the blades stay at `fine_pitch` in every wind, also when parked.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fixed_pitch: Option<bool>,
    /// The one rotor speed of a turbine that has no speed control, rpm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fixed_speed: Option<f64>,
}

/// A pitch at each of some wind speeds, with straight lines between and the nearest value beyond.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PitchTable {
    /// The ascending wind speeds, m/s.
    pub wind_speeds: Vec<f64>,
    /// The pitch at each, deg.
    pub pitches: Vec<f64>,
}

/// The design conditions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Environment {
    /// The IEC wind class: I, II or III.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wind_class: Option<String>,
    /// The IEC turbulence category: A+, A, B or C.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turbulence_class: Option<String>,
    /// The exponent of the power-law wind profile.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shear: Option<f64>,
    /// The air's density, kg/m³.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air_density: Option<f64>,
    /// The air's dynamic viscosity, Pa s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air_viscosity: Option<f64>,
    /// The design life, years.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lifetime: Option<f64>,
    /// The annual mean wind at hub height, m/s, where it is not that of the class.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_wind: Option<f64>,
    /// The shape of the wind's Weibull distribution, where it is not 2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weibull_shape: Option<f64>,
    /// The turbulence intensity at 15 m/s, where it is not that of the class.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turbulence_intensity: Option<f64>,
    /// The speed of sound, m/s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub speed_of_sound: Option<f64>,
    /// Whether the rotor runs in water. The density and viscosity are then the water's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub in_water: Option<bool>,
}

/// The parts of the aerodynamic theory that the turbine's own model switches on or off. Each is the
/// default of the aerodynamic model's option of the same name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct AeroSwitches {
    /// Prandtl's loss at the tip.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tip_loss: Option<bool>,
    /// Prandtl's loss at the hub.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hub_loss: Option<bool>,
    /// Whether drag induces velocity as lift does.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drag_in_induction: Option<bool>,
    /// In a simulation, whether the induction lags behind the loads.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dynamic_inflow: Option<bool>,
    /// In a simulation, whether lift and separation lag behind the angle of attack.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dynamic_stall: Option<bool>,
    /// In a simulation, whether yaw and tilt skew the induction.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub skewed_wake: Option<bool>,
}
