//! The plugin author's kit: scaffolds, conformance checks and process plugins.
//!
//! Only what `bladewright-engine` re-exports is stable; the rest may change in any release.

pub mod check;
mod contract;
pub mod process;
pub mod protocol;
mod scaffold;

pub use contract::Contract;
pub use scaffold::scaffold;

/// The kinds of model.
pub const KINDS: [&str; 7] =
    ["aero", "polar", "section", "structure", "failure", "metric", "optimizer"];
