//! Where the air loads and the beam meet.

mod coupling;
pub mod transfer;

pub use coupling::{CoupledModels, RotorState};
