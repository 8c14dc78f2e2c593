//! The rules that say where a layer or a web lies.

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
    /// The places that it names.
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

/// The direction of a plane along the span. The default is square to the local chord.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plane {
    /// Whether it is square to the chord of zero twist instead, and so stays flat in a twisted
    /// blade. Those of windIO do.
    pub untwisted: bool,
    /// How far it is turned from there, in the sense of positive twist, deg.
    pub rotation: Curve,
}
