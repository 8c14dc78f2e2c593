//! The result of a run, as JSON, CSV tables and one HTML page.
//!
//! Only what `bladewright-engine` re-exports is stable; the rest may change in any release.

mod figure;
mod html;
mod number;
mod outcome;
mod spreadsheet;
mod summary;

pub use figure::*;
pub use number::format_number;
pub use outcome::*;
