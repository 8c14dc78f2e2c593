//! The time series that a simulation returns.

use bladewright_api::math::dot;

/// The samples of one run, the run-in included, in SI units with radians.
#[derive(Clone, Debug, Default)]
pub struct SimulationRecord {
    /// The time, which is negative during the run-in.
    pub time: Vec<f64>,
    /// The wind along the mean direction at the rotor centre.
    pub wind: Vec<f64>,
    /// The rotor speed.
    pub rotor_speed: Vec<f64>,
    /// The first blade's azimuth, from 0 to 2π and zero upwards.
    pub azimuth: Vec<f64>,
    /// The pitch.
    pub pitch: Vec<f64>,
    /// The torque that the generator or the brake takes from the rotor shaft.
    pub shaft_torque: Vec<f64>,
    /// The aerodynamic torque.
    pub torque: Vec<f64>,
    /// The aerodynamic thrust.
    pub thrust: Vec<f64>,
    /// The series of each blade.
    pub blades: Vec<BladeSeries>,
    /// For each node of the first blade, the section forces from time zero on, if they were wanted.
    pub sections: Vec<Vec<[f64; 6]>>,
    /// Why the run ended early, if it did.
    pub divergence: Option<Divergence>,
}

/// The samples of one blade.
#[derive(Clone, Debug, Default)]
pub struct BladeSeries {
    /// The root moment about `x`, `y` and `z` of the pitched blade: edgewise, flapwise and nose up.
    pub root_moment: [Vec<f64>; 3],
    /// The tip's deflection downwind and against the rotation, in the coned frame.
    pub tip_deflection: [Vec<f64>; 2],
    /// The tip's elastic twist towards feather.
    pub tip_twist: Vec<f64>,
}

/// Why and when a run ended early.
#[derive(Clone, Debug)]
pub struct Divergence {
    /// The time, s.
    pub time: f64,
    /// The cause, in words for the user.
    pub cause: String,
}

impl SimulationRecord {
    /// The index of the first sample after the run-in.
    pub fn start(&self) -> usize {
        self.time.partition_point(|&time| time < 0.0)
    }

    /// The history of a quantity that is linear in the section forces at a node, such as a stress.
    pub fn history(&self, node: usize, per_force: &[f64; 6]) -> Vec<f64> {
        self.sections[node].iter().map(|forces| dot(forces, per_force)).collect()
    }
}
