//! The equations of motion of the rotor, and the loop over time.
//!
//! Each step predicts the motion under unchanged forces, finds the air loads there once, and
//! corrects for their change. The rotor's acceleration is solved together with that of the modes.

use bladewright_api::aero::Rotor;
use bladewright_api::math::Vector3;

use crate::blade::ModalBlade;
use crate::controller::{ControlOptions, Tuning};
use crate::tower::Tower;

/// The undisturbed wind at a place in the ground frame and a time since the start of the run-in.
pub type Wind<'a> = &'a dyn Fn([f64; 3], f64) -> [f64; 3];

/// What sets the rotor's speed and pitch.
#[derive(Clone, Copy)]
pub enum Drive<'a> {
    /// Both stay as they start.
    Prescribed,
    /// The rotor turns freely under a controller.
    Controlled {
        /// The rotor's steady behaviour.
        tuning: &'a Tuning,
        /// What the loops are to achieve.
        options: ControlOptions,
        /// The inertia of hub, shafts and generator about the rotor shaft, kg m².
        inertia: f64,
        /// The generator's torque at the start, N m.
        torque: f64,
    },
}

/// One run of a rotor.
#[derive(Clone, Copy)]
pub struct Scenario<'a> {
    /// The rotor's shape.
    pub rotor: &'a Rotor,
    /// Each of its blades.
    pub blade: &'a ModalBlade,
    /// What sets speed and pitch.
    pub drive: Drive<'a>,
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
    /// The first blade's position at the start, rad.
    pub azimuth: f64,
    /// The nacelle's turn from the wind, anticlockwise from above, rad.
    pub yaw: f64,
    /// What the first flap and edge mode, m, and torsion mode, rad, add at the tip at the start.
    pub pluck: [f64; 3],
    /// The time step, s.
    pub step: f64,
    /// The number of steps from one sample to the next.
    pub stride: usize,
    /// The time before zero, s.
    pub run_in: f64,
    /// The time after zero, s.
    pub duration: f64,
    /// Whether [`Record::sections`] is wanted.
    pub with_sections: bool,
}

impl Scenario<'_> {
    /// The direction of the shaft in the coned frame.
    pub(crate) fn shaft(&self) -> Vector3 {
        [self.rotor.cone.cos(), 0.0, -self.rotor.cone.sin()]
    }
}
