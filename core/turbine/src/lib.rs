//! The turbine description, and its shapes, layups and polars along the span.
//!
//! The description is in the units of files: SI, with degrees and rpm. A span is a fraction from 0
//! at the root to 1 at the tip.
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

pub mod airfoil;
mod check;
mod conditions;
mod constant_induction;
mod curve;
mod description;
mod layers;
pub mod layup;
mod placement;
pub mod polars;
mod quantity;

pub use check::Remedy;
pub use conditions::{AeroSwitches, Environment, Operation, PitchTable};
pub use constant_induction::ConstantInduction;
pub use curve::Curve;
pub use description::*;
pub use quantity::Quantity;

/// The end of a message about a misspelt word, "; did you mean `x`?", where `x` is the most similar
/// known word. It is empty if no known word is similar.
pub fn suggestion<'a>(wrong: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let likeness = |word: &str| strsim::jaro_winkler(&wrong.to_lowercase(), &word.to_lowercase());
    let nearest = known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let near = nearest.filter(|word| likeness(word) > 0.75);
    near.map(|word| format!("; did you mean `{word}`?")).unwrap_or_default()
}

/// Whether an angle in radians is a nonzero multiple of five degrees, up to one turn. In a key that
/// takes degrees, such a number suggests that the user wrote radians.
pub fn is_round_in_degrees(angle: f64) -> bool {
    let fives = angle.abs().to_degrees() / 5.0;
    (0.08..6.3).contains(&angle.abs()) && (fives - fives.round()).abs() < 0.002
}
