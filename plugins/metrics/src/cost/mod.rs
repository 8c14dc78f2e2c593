//! The cost of the rotor and of its energy.

mod of_energy;
mod relative;

pub use of_energy::CostOfEnergy;
pub use relative::RelativeCost;
