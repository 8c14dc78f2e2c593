//! The layers and shear webs of a blade, as curves along the span.

use crate::Curve;
use crate::placement::{Extent, Plane};

/// A layer of the shell or of a web.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer {
    /// The name.
    pub name: String,
    /// The index into the turbine's materials.
    pub material: usize,
    /// The thickness, m. The layer is absent at spans that the curve does not cover.
    pub thickness: Curve,
    /// The angle of the fibres from the span towards growing arc position, deg.
    pub fibre_angle: Curve,
    /// The width along the outline, m. Empty unless the layer is placed by it.
    pub width: Curve,
    /// How far the layer's middle lies aft of the reference axis, m. It is empty unless the layer
    /// is placed by an offset.
    pub offset: Curve,
    /// The index of the web that it belongs to.
    pub web: Option<usize>,
    /// Where a layer of the shell lies. The default is all the way round.
    pub extent: Extent,
}

/// A shear web.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Web {
    /// The name.
    pub name: String,
    /// The offset aft of the reference axis, m. Empty unless the web is placed by it.
    pub offset: Curve,
    /// The orientation of the web's plane.
    pub plane: Plane,
    /// The arc positions on the suction and the pressure side, for a web without an offset.
    pub arcs: [Curve; 2],
}
