//! Finds, configures and calls models, in this process or in others.
//!
//! Only what `bladewright-engine` re-exports is stable; the rest may change in any release.

// The crate cannot be hidden as a whole, since the engine's reference shows some of its items.
#![allow(missing_docs)]

mod choice;
mod configured;
pub mod contract;
mod digest;
mod libraries;
mod model;
mod options;
pub mod process;
pub mod protocol;
mod registry;
mod schemas;
mod set;

pub use choice::{ModelChoice, ModelChoices};
pub use contract::Contract;
pub use digest::host_digest;
pub use model::{Model, Solved};
pub use registry::{ModelInfo, Registry};
pub use schemas::schemas;
pub use set::{Models, Role};
