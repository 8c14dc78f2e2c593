//! Lays out the cross-section at any span: its outline, and where each layer and web lies on it.

mod arcs;
mod lamination;
mod shapes;
mod sizes;

pub use lamination::Lamination;
pub(crate) use shapes::measured_thickness;
pub use sizes::{LayerSizes, Sizes};

pub use crate::layers::{Layer, Web};
pub use crate::placement::{Extent, Place, Plane, Side};
