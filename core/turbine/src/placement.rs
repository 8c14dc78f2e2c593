//! The rules that say where a layer or a web lies on a section's outline.
//!
//! An arc position is a fraction of the outline's length. It runs from 0 at the trailing edge over
//! the suction side and the leading edge to 1 at the trailing edge again.

use crate::Curve;

/// The stretch of the outline that a layer covers, in the direction of growing arc position.
#[derive(Clone, Debug, PartialEq)]
pub enum Extent {
    /// From one place to another.
    Between(Place, Place),
    /// The layer's width, starting at a place.
    From(Place),
    /// The layer's width, ending at a place.
    To(Place),
    /// The layer's width, with its middle at a place.
    Around(Place),
}

impl Default for Extent {
    fn default() -> Self {
        Self::Between(Place::TrailingEdge, Place::TrailingEdge)
    }
}

impl Extent {
    /// The one or two places that define the extent.
    pub fn places(&self) -> impl Iterator<Item = &Place> {
        let (first, second) = match self {
            Self::Between(start, end) => (start, Some(end)),
            Self::From(place) | Self::To(place) | Self::Around(place) => (place, None),
        };
        std::iter::once(first).chain(second)
    }
}

/// A place on the outline.
#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    /// The trailing edge: arc position 1 where a layer ends, and otherwise 0. A width that starts
    /// or ends at a blunt one is counted from its corner, and the layer covers half the face too.
    TrailingEdge,
    /// The leading edge.
    LeadingEdge,
    /// A given arc position. A negative one counts backwards from the trailing edge.
    Arc(Curve),
    /// Where the layer with this index starts.
    StartOf(usize),
    /// Where the layer with this index ends.
    EndOf(usize),
    /// Where the web with this index meets one side.
    Web(usize, Side),
    /// Where a plane at the layer's offset cuts one side.
    Offset(Side, Plane),
}

/// A side of an airfoil.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The downwind side, where arc positions start.
    Suction,
    /// The upwind side.
    Pressure,
}

/// The orientation of a plane that runs along the span, such as a web's. By default it is normal to
/// the local chord.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plane {
    /// Whether the plane is normal to the untwisted chord instead, so that it stays flat in a
    /// twisted blade. The planes of windIO are of this kind.
    pub untwisted: bool,
    /// A further rotation of the plane, in the sense of positive twist, deg.
    pub rotation: Curve,
}
