//! Airfoil polar models.
//!
//! Studies use these models by name. The Rust items are for tests, and may change in any release.

#![doc(hidden)]

mod merz;
mod xfoil;

pub use merz::Merz;
use xfoil::Xfoil;

bladewright_abi::export_plugin!(polar: Merz, polar: Xfoil);
