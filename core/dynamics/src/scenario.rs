//! The inputs of one simulation: the rotor, its control, the initial state and the time steps.

use bladewright_api::aero::Rotor;
use bladewright_api::math::Vector3;

use crate::blade::ModalBlade;
use crate::controller::{ControlOptions, ControllerTuning};
use crate::tower::Tower;

/// The undisturbed wind, given a position in the ground frame and the time since the run-in began.
pub type Wind<'a> = &'a dyn Fn([f64; 3], f64) -> [f64; 3];

/// What sets the rotor's speed and pitch.
#[derive(Clone, Copy)]
pub enum RotorControl<'a> {
    /// Speed and pitch keep their initial values.
    Prescribed,
    /// The rotor turns freely under a controller.
    Controlled {
        /// The controller's constants, from the rotor's steady states.
        tuning: &'a ControllerTuning,
        /// The frequency and damping of the control loops, and the limit on the pitch rate.
        options: ControlOptions,
        /// The inertia of hub, shafts and generator about the rotor shaft, kg m².
        inertia: f64,
        /// The generator's torque at the start, N m.
        torque: f64,
    },
}

/// The inputs of one simulation.
#[derive(Clone, Copy)]
pub struct Scenario<'a> {
    /// The rotor's shape.
    pub rotor: &'a Rotor,
    /// The structure of a blade. All blades are alike.
    pub blade: &'a ModalBlade,
    /// What sets speed and pitch.
    pub drive: RotorControl<'a>,
    /// The tower, if it is to cast a shadow.
    pub tower: Option<Tower>,
    /// The acceleration of gravity, m/s².
    pub gravity: f64,
    /// The air's density, kg/m³.
    pub air_density: f64,
    /// The mean wind, m/s.
    pub wind_speed: f64,
    /// The rotor speed at the start, rad/s.
    pub rotor_speed: f64,
    /// The pitch at the start, rad.
    pub pitch: f64,
    /// The first blade's azimuth at the start, rad.
    pub azimuth: f64,
    /// The nacelle's yaw angle from the wind, anticlockwise from above, rad.
    pub yaw: f64,
    /// An initial disturbance: the tip displacement that is added in the first flap and the first
    /// edge mode, m, and the tip twist that is added in the first torsion mode, rad.
    pub pluck: [f64; 3],
    /// The time step, s.
    pub step: f64,
    /// The number of steps from one sample to the next.
    pub stride: usize,
    /// The time that is simulated before time zero, so that the start-up transient decays, s.
    pub run_in: f64,
    /// The time that is simulated after time zero, s.
    pub duration: f64,
    /// Whether [`SimulationRecord::sections`] is wanted.
    pub with_sections: bool,
}

impl Scenario<'_> {
    /// The direction of the shaft in the coned frame.
    pub(crate) fn shaft(&self) -> Vector3 {
        [self.rotor.cone.cos(), 0.0, -self.rotor.cone.sin()]
    }
}
