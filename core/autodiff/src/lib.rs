//! Numbers with sparse gradients, differences and root finding.
//!
//! Models are solved in `f64`, and differentiated at the solution. A [`Jet`] carries the result from
//! one block of an evaluation to the next.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

mod differences;
mod jet;
mod lift;
pub mod roots;

pub use differences::central_differences;
pub use jet::{Jet, frozen, largest, plain};
pub use lift::lift;

/// The exponent of the smooth maximum. Two equal indices are overestimated by 0.35 %.
pub const SHARPNESS: i32 = 200;
