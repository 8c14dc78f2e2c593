//! The tables and figures of the steady analyses.

mod beam;
mod rotor;
mod sections;

pub use beam::show_beam;
pub use rotor::{show_flow, show_planform, show_power_curve};
pub use sections::{centres, drawing, show_sections, show_strength};
