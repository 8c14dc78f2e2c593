//! Steady rotor aerodynamics.

use std::sync::Arc;

use crate::data::record;
pub use crate::flow::{Flow, FlowState, StationFlag};
use crate::model::analysis;
use crate::polar::Polar;
use crate::stepper::AeroStepper;
use crate::{Error, Model, Result, Solution};

/// Computes the flow and loads of a whole rotor at a batch of operating points.
pub trait AeroModel: Model {
    /// Solves every operating point. A point's result must not depend on the others in the batch.
    fn solve(&self, input: &AeroInput) -> Result<Solution<'_, Aero>>;

    /// Starts an unsteady run of the rotor in `input`, which has no operating points. Only a model
    /// that provides [`TIME_STEPS`](crate::capability::TIME_STEPS) is asked.
    fn stepper(&self, _input: &AeroInput) -> Result<Box<dyn AeroStepper>> {
        Err(Error::plugin("the model has no time stepper"))
    }
}

analysis! {
    /// The analysis that an [`AeroModel`] performs.
    Aero: AeroInput => AeroOutput
}

record! {
    /// A rotor and the conditions to solve it in.
    pub struct AeroInput<T> {
        /// The rotor.
        pub rotor: Rotor<T>,
        /// The air.
        pub air: Air<T>,
        /// The operating points.
        pub points: Vec<OperatingPoint<T>>,
        /// Whether [`RotorLoads::stations`] is wanted.
        pub with_stations: bool,
        /// The model's declared parameters: one value for a scalar, one per station otherwise.
        pub parameters: Vec<Vec<T>>,
    }
}

record! {
    /// The aerodynamic shape of a rotor.
    ///
    /// Positions are in the coned blade frame at zero pitch, from the rotor centre. The blade's axis
    /// runs from `[0, 0, hub_radius]` through the stations to `tip`.
    pub struct Rotor<T> {
        /// The number of blades.
        pub blades: usize,
        /// Where the blade starts, m.
        pub hub_radius: T,
        /// Where it ends: prebend, sweep and radius, m.
        pub tip: [T; 3],
        /// The cone angle, positive upwind, rad.
        pub cone: T,
        /// The shaft's tilt, positive with the upwind end raised, rad.
        pub tilt: T,
        /// The height of the rotor centre, m. Meaningful only where there is shear.
        pub hub_height: T,
        /// The stations by ascending radius. They may lie exactly at the hub and the tip.
        pub stations: Vec<AeroStation<T>>,
        /// The polars that the stations refer to.
        pub polars: Arc<Vec<Polar>>,
    }
}

record! {
    /// One aerodynamic station.
    pub struct AeroStation<T> {
        /// The reference axis here: prebend (negative upwind), sweep (positive aft) and radius, m.
        pub position: [T; 3],
        /// The chord, m.
        pub chord: T,
        /// The twist, positive towards feather, rad.
        pub twist: T,
        /// Thickness over chord.
        pub thickness: T,
        /// How far the reference axis lies behind the leading edge, over the chord.
        pub pitch_axis: T,
        /// The index into [`Rotor::polars`].
        pub polar: usize,
    }
}

record! {
    /// The properties of the air.
    pub struct Air<T> {
        /// Density, kg/m³.
        pub density: T,
        /// Dynamic viscosity, Pa s.
        pub viscosity: T,
        /// The speed of sound, m/s.
        pub speed_of_sound: T,
    }
}

record! {
    /// One steady condition.
    pub struct OperatingPoint<T> {
        /// The wind speed at hub height, m/s.
        pub wind_speed: T,
        /// The rotor speed, rad/s.
        pub rotor_speed: T,
        /// The pitch, positive towards feather, rad.
        pub pitch: T,
        /// The nacelle's turn from the wind about the vertical, anticlockwise from above, rad.
        pub yaw: T,
        /// The exponent of the power-law wind profile.
        pub shear: T,
        /// The blade's position, zero upwards and growing with the rotation, rad. With `None`,
        /// loads and flow are averaged over a revolution.
        pub azimuth: Option<T>,
        /// The elastic deformation at each station and then at the tip. Empty for a rigid blade.
        pub deformation: Vec<Deformation<T>>,
        /// What turbulence and vibration add to each station's relative wind before induction, m/s:
        /// along [`Flow::normal_force`], and against the blade's motion. Empty for steady wind.
        pub disturbance: Vec<[T; 2]>,
    }
}

record! {
    /// What elasticity adds to a station's position and twist.
    pub struct Deformation<T> {
        /// The displacement, in the frame of [`AeroStation::position`], m.
        pub displacement: [T; 3],
        /// The twist, positive towards feather, rad.
        pub twist: T,
    }
}

record! {
    /// What an [`AeroModel`] returns.
    pub struct AeroOutput<T> {
        /// The loads at each operating point.
        pub points: Vec<RotorLoads<T>>,
    }
}

record! {
    /// The loads at one operating point.
    pub struct RotorLoads<T> {
        /// The force along the shaft, of all blades, N.
        pub thrust: T,
        /// The driving torque of all blades, N m. Power is torque times rotor speed.
        pub torque: T,
        /// One blade's out-of-plane bending moment at its root, N m.
        pub root_flap_moment: T,
        /// The flow at each station, if it was asked for.
        pub stations: Vec<Flow<T>>,
        /// The stations that did not solve normally, whether or not `stations` was asked for.
        pub flags: Vec<StationFlag>,
    }
}
