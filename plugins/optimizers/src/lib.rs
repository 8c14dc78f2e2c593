//! Optimisers: sequential quadratic and linear programming, and differential evolution.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod dense;
mod descent;
mod evolution;
mod problem;
mod qp;
mod slp;
mod sqp;

pub use evolution::{DifferentialEvolution, EvolutionOptions, Strategy};
pub use slp::{Slp, SlpOptions};
pub use sqp::{Sqp, SqpOptions};

bladewright_abi::export_plugin!(optimizer: Sqp, optimizer: Slp, optimizer: DifferentialEvolution);
