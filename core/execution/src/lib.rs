//! How work is spread over threads and processes, watched and stopped.
//!
//! Only what `bladewright-engine` re-exports is stable; the rest may change in any release.

mod monitor;
mod threads;
mod workers;

pub use monitor::{Monitor, Progress};
pub use threads::{in_parallel, side_by_side};
pub use workers::{WorkerLink, Workers, read_message, write_message};
