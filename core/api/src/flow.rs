//! The flow at one aerodynamic station, which steady and unsteady models both return.

use crate::data::{choice, fixed_record, record};

record! {
    /// The flow and loads at one station. Loads are per length of the deformed axis.
    pub struct Flow<T> {
        /// The angle of the relative wind from the plane of rotation, rad.
        pub inflow_angle: T,
        /// The angle of attack, rad.
        pub angle_of_attack: T,
        /// The axial induction factor.
        pub axial_induction: T,
        /// The tangential induction factor.
        pub tangential_induction: T,
        /// The speed of the relative wind, m/s.
        pub relative_speed: T,
        /// The Reynolds number at which the polar was read.
        pub reynolds: T,
        /// The lift coefficient.
        pub lift: T,
        /// The drag coefficient.
        pub drag: T,
        /// The force normal to the local axis and to the blade's motion, positive downwind, N/m.
        pub normal_force: T,
        /// The force along the blade's motion, N/m.
        pub tangential_force: T,
        /// The moment about the quarter chord, positive nose up (about `+z`), N m/m.
        pub pitching_moment: T,
    }
}

fixed_record! {
    /// A station that did not solve normally.
    pub struct StationFlag {
        /// The station's index.
        pub station: usize,
        /// What happened.
        pub state: FlowState,
    }
}

choice! {
    /// Why a station is flagged.
    pub enum FlowState {
        /// The iteration did not settle. The host treats the whole point as failed.
        NotConverged,
        /// Momentum theory has no solution here, so the loads are those without induction.
        NoInduction,
    }
}
