//! Load cases in the time domain: the `[simulation]` table, its runs and its responses.

mod campaign;
mod case_run;
mod cases;
mod channels;
mod hot_spots;
mod message;
mod metrics;
mod model;
mod options;
mod presets;
mod report;
mod responses;
mod wind;

use bladewright_design::Design;
use bladewright_models::Model;
use bladewright_steady::blade::sections::Sections;
use bladewright_steady::grid::Grid;
use bladewright_steady::rotor::Plant;
use bladewright_steady::rotor::control::{Control, Regulation};
use bladewright_steady::site::Climate;
use bladewright_turbine::Turbine;

pub use self::campaign::{RunId, RunOptions, Simulated, simulate, simulate_one};
pub use self::message::RunMessage;
pub use self::options::Simulation;
pub use self::report::show_simulation;
pub use self::responses::declared_responses;

/// The parts of a study that a simulation reads, and that are the same for every design.
pub struct TurbineSetup<'a> {
    pub turbine: &'a Turbine,
    pub climate: &'a Climate,
    pub control: &'a Control,
    pub grid: &'a Grid,
    pub aero: &'a Model,
    pub structure: &'a Model,
    /// Whether the sections come with stress points when asked for them.
    pub has_stresses: bool,
}

/// The steady results of the design that is simulated.
pub struct SteadyDesign<'a> {
    pub design: &'a Design<'a>,
    pub plant: &'a Plant,
    /// It is there if [`Simulation::needs_control`].
    pub regulation: Option<&'a Regulation>,
    /// `None` for a turbine without a structure. They have stress points if
    /// [`Simulation::counts_damage`].
    pub sections: Option<&'a Sections>,
}
