//! Optimisers: `sqp`, `slp` and `differential-evolution`. See `docs/optimizers.md`.
//!
//! Each minimises an objective `f(x)`, with bounds on the variables `x` and limits on the
//! constraints `c(x)`. `problem` checks and scales that problem. `sqp` and `slp` share the
//! iteration in `descent`, whose subproblems `qp` solves.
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
