//! Unsteady rotor aerodynamics, one time step after another.

use crate::Result;
use crate::data::fixed_record;
use crate::flow::{Flow, StationFlag};

/// The unsteady flow of one simulation. An [`AeroModel`](crate::AeroModel) makes one for each run.
pub trait AeroStepper: Send {
    /// Advances the wake and the airfoils' states to a new instant, and gives the loads there.
    fn step(&mut self, step: &TimeStep) -> Result<StepLoads>;
}

fixed_record! {
    /// The rotor at a new instant.
    pub struct TimeStep {
        /// The time since the last step, s. The first step has none, and starts in equilibrium.
        pub duration: f64,
        /// The rotor speed, rad/s.
        pub rotor_speed: f64,
        /// The wind averaged over the rotor, m/s: along the shaft, to the left seen from upwind,
        /// and up in the plane of rotation.
        pub mean_wind: [f64; 3],
        /// Each blade.
        pub blades: Vec<BladeMotion>,
    }
}

fixed_record! {
    /// One blade at an instant.
    pub struct BladeMotion {
        /// Its position, zero upwards and growing with the rotation, rad.
        pub azimuth: f64,
        /// Each station of the rotor.
        pub stations: Vec<StationMotion>,
    }
}

fixed_record! {
    /// One station at an instant.
    ///
    /// Pairs of speeds are along the directions of [`Flow::normal_force`] and against
    /// [`Flow::tangential_force`], so both are positive for a turbine that runs in steady wind.
    pub struct StationMotion {
        /// The deformed reference axis, in the frame of the rotor's stations, m.
        pub position: [f64; 3],
        /// The undisturbed wind, m/s.
        pub wind: [f64; 2],
        /// What the rotation and the vibration add to the relative wind, m/s.
        pub motion: [f64; 2],
        /// Twist, pitch and elastic twist together, positive towards feather, rad.
        pub angle: f64,
        /// The rate of that angle, rad/s.
        pub angle_rate: f64,
    }
}

fixed_record! {
    /// What an [`AeroStepper`] returns.
    pub struct StepLoads {
        /// Each blade.
        pub blades: Vec<BladeLoads>,
    }
}

fixed_record! {
    /// The loads on one blade at an instant.
    pub struct BladeLoads {
        /// The flow at each station.
        pub stations: Vec<Flow>,
        /// The stations that did not solve normally.
        pub flags: Vec<StationFlag>,
    }
}
