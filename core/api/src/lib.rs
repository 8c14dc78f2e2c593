//! The data, traits and dual numbers that Bladewright models are written against.
//!
//! # Units and axes
//!
//! Everything here is SI, with angles in radians and rotor speed in rad/s. In the blade frame `z`
//! runs from root to tip, `x` points downwind and `y` towards the trailing edge; the blade moves
//! towards `-y`. Positive twist and pitch turn the leading edge into the wind, which is a rotation
//! about `-z`. A section's own frame is the blade frame turned with the local twist and slope, so
//! that `y` lies along the chord and `x` points to the suction side. Six-vectors and 6x6 matrices
//! are ordered shear x, shear y, axial, bend about x (edgewise), bend about y (flapwise), twist.
//!
//! # Derivatives
//!
//! Inputs and outputs are generic over their numbers. A model solves in `f64` and returns a
//! [`Solution`], which can be given a function that maps the same input in [`Dual`] numbers to the
//! output in `Dual` numbers. A model without that function is differenced by the host.

pub mod aero;
pub mod anderson;
pub mod beam;
pub mod data;
mod encoding;
mod error;
pub mod failure;
mod flow;
mod laminate;
mod material;
pub mod math;
pub mod metric;
mod model;
pub mod optimizer;
pub mod polar;
mod real;
pub mod section;
pub mod stepper;
mod vector;
#[doc(hidden)]
pub mod wire;

pub use aero::AeroModel;
pub use beam::StructuralModel;
#[doc(hidden)]
pub use error::KeyFault;
pub use error::{Error, ErrorKind, Result};
pub use failure::FailureCriterion;
pub use material::Material;
pub use metric::Metric;
pub use model::{
    Analysis, Interface, Model, NoOptions, Parameter, Response, ResponseInfo, ResponseShape,
    Solution, capability,
};
pub use optimizer::Optimizer;
pub use polar::PolarModel;
pub use real::{Dual, LANES, Real};
pub use section::CrossSection;

/// This crate's source files, which a scaffolded plugin takes with it.
#[doc(hidden)]
pub const SOURCES: &[(&str, &str)] = &[
    ("aero.rs", include_str!("aero.rs")),
    ("anderson.rs", include_str!("anderson.rs")),
    ("beam.rs", include_str!("beam.rs")),
    ("data.rs", include_str!("data.rs")),
    ("encoding.rs", include_str!("encoding.rs")),
    ("error.rs", include_str!("error.rs")),
    ("failure.rs", include_str!("failure.rs")),
    ("flow.rs", include_str!("flow.rs")),
    ("laminate.rs", include_str!("laminate.rs")),
    ("lib.rs", include_str!("lib.rs")),
    ("material.rs", include_str!("material.rs")),
    ("math.rs", include_str!("math.rs")),
    ("metric.rs", include_str!("metric.rs")),
    ("model.rs", include_str!("model.rs")),
    ("optimizer.rs", include_str!("optimizer.rs")),
    ("polar.rs", include_str!("polar.rs")),
    ("real.rs", include_str!("real.rs")),
    ("section.rs", include_str!("section.rs")),
    ("stepper.rs", include_str!("stepper.rs")),
    ("vector.rs", include_str!("vector.rs")),
    ("wire.rs", include_str!("wire.rs")),
];
