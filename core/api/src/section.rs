//! Cross-sections. Positions are `[x, y]` in the section frame, in metres from the reference axis.

use std::sync::Arc;

use crate::data::{fixed_record, record};
use crate::math::{Matrix3, Matrix6};
use crate::model::analysis;
use crate::{Material, Model, Result, Solution};

/// Computes the stiffness, mass and stress recovery of one cross-section.
pub trait CrossSection: Model {
    /// Solves the section. An impossible geometry is an input error that names the layer or web.
    fn solve(&self, input: &SectionInput) -> Result<Solution<'_, Section>>;
}

analysis! {
    /// The analysis that a [`CrossSection`] performs.
    Section: SectionInput => SectionOutput
}

record! {
    /// One cross-section of a blade.
    pub struct SectionInput<T> {
        /// The outline and what is laid inside it.
        pub layup: Layup<T>,
        /// A mesh, to be used instead of the outline and webs.
        pub mesh: Option<Arc<Mesh>>,
        /// The turbine's materials.
        pub materials: Arc<Vec<Material>>,
        /// The same section of the input blade, where it differs. A model that meshes takes its
        /// topology from here, so that results stay smooth during an optimisation.
        pub baseline: Option<Arc<Layup>>,
        /// The model's declared parameters at this span.
        pub parameters: Vec<T>,
        /// Whether [`SectionOutput::points`] is wanted.
        pub with_points: bool,
        /// Whether [`SectionOutput::panels`] is wanted.
        pub with_panels: bool,
        /// Whether [`SectionOutput::drawing`] is wanted.
        pub with_drawing: bool,
    }
}

record! {
    /// The shape of a section and its laminates.
    pub struct Layup<T> {
        /// The chord, m. The leading edge is at `y = -pitch_axis * chord`.
        pub chord: T,
        /// How far the reference axis lies behind the leading edge, over the chord.
        pub pitch_axis: T,
        /// Thickness over chord.
        pub thickness: T,
        /// The outer surface, from the trailing edge over the suction side (`+x`) to the leading edge
        /// and back, which is clockwise seen from the tip. The two ends coincide at a sharp trailing
        /// edge; at a blunt one they are the middle of its face. Arc positions are fractions of the
        /// length of this closed line. Empty where the turbine has no airfoil shapes.
        pub outline: Vec<[T; 2]>,
        /// Every layer of the blade, the same at all spans; an absent one has zero thickness. Shell
        /// layers are listed from the outside in, and a web's from its leading-edge face.
        pub layers: Vec<Layer<T>>,
        /// Every web of the blade, in any order. One whose layers have no thickness is absent.
        pub webs: Vec<Web<T>>,
    }
}

record! {
    /// One layer of the shell or of a web.
    pub struct Layer<T> {
        /// The name.
        pub name: String,
        /// The index into the materials.
        pub material: usize,
        /// The thickness, m.
        pub thickness: T,
        /// The fibre's turn from `+z` towards the direction of growing arc position (on a web, from
        /// the suction to the pressure side), rad.
        pub fibre_angle: T,
        /// The arc position where a shell layer starts, in 0 to 1.
        pub start: T,
        /// Where it ends. An end below the start means that it wraps round the trailing edge.
        pub end: T,
        /// The web that the layer belongs to, which it covers whole. `None` for the shell.
        pub web: Option<usize>,
    }
}

record! {
    /// A shear web, by the arc positions where its mid-plane meets the outline.
    pub struct Web<T> {
        /// The name.
        pub name: String,
        /// The arc position on the suction side.
        pub start: T,
        /// The arc position on the pressure side.
        pub end: T,
    }
}

fixed_record! {
    /// A two-dimensional finite-element mesh.
    pub struct Mesh {
        /// The nodes, m.
        pub nodes: Vec<[f64; 2]>,
        /// The elements.
        pub elements: Vec<Element>,
    }
}

fixed_record! {
    /// A triangle of 3 or 6 nodes, or a quadrilateral of 4 or 8.
    ///
    /// With `t = (cos p, sin p, 0)` for the plane angle `p` and `f` the fibre angle, material axis 1
    /// is `cos(f) z + sin(f) t` and axis 3 is `z × t`.
    pub struct Element {
        /// The corners in order round the element, then the mid-sides from the first side on.
        pub nodes: Vec<usize>,
        /// The index into the materials.
        pub material: usize,
        /// The fibre angle, rad.
        pub fibre_angle: f64,
        /// The plane angle, rad.
        pub plane_angle: f64,
        /// The entry of [`Layup::layers`] that names this part of the mesh. That layer's fibre angle
        /// is added to the element's, which is how a mesh's angles become design variables.
        pub layer: Option<usize>,
    }
}

record! {
    /// What a [`CrossSection`] returns, about the reference axis and in the section frame.
    pub struct SectionOutput<T> {
        /// Section forces per section strain. The axial strain at a point is `e + y kx - x ky`.
        pub stiffness: Matrix6<T>,
        /// The mass matrix per length.
        pub mass: Matrix6<T>,
        /// The mass per length of each material, kg/m: the turbine's, then `materials`.
        pub material_masses: Vec<T>,
        /// Where stresses are recovered, if they were asked for.
        pub points: Vec<StressPoint<T>>,
        /// The panels that can buckle, if they were asked for.
        pub panels: Vec<Panel<T>>,
        /// The section as coloured polygons, if it was asked for.
        pub drawing: Arc<Vec<Patch>>,
        /// The names of the model's own regions. Empty if the regions are the layup's layers.
        /// The list must be the same for every span and design.
        pub regions: Vec<String>,
        /// The model's own materials, numbered after the turbine's.
        pub materials: Vec<Material>,
        /// Warnings for the user, such as an open cell. The host adds the span.
        pub notes: Vec<String>,
    }
}

record! {
    /// A place where stress is recovered.
    pub struct StressPoint<T> {
        /// The position, m.
        pub position: [T; 2],
        /// The index of the layer, or into [`SectionOutput::regions`].
        pub region: usize,
        /// The index of the material, whose compliance turns the stress into strain.
        pub material: usize,
        /// Stress in material axes (rows) per section force (columns).
        pub stress: Matrix6<T>,
    }
}

record! {
    /// A long strip of wall between two supports: webs, cap edges, or the trailing edge.
    ///
    /// Its axes are along the span, across the strip, and the shear between them.
    pub struct Panel<T> {
        /// A name that is the same at every span and for every design, such as "spar_cap_ss".
        pub name: String,
        /// The width between the supports, m.
        pub width: T,
        /// The mean curvature across the strip, 1/m.
        pub curvature: T,
        /// The laminate's membrane stiffness `A`, N/m.
        pub membrane_stiffness: Matrix3<T>,
        /// Its bending stiffness about its own neutral surface, `D - B A⁻¹ B`, N m.
        pub bending_stiffness: Matrix3<T>,
        /// Its transverse shear stiffness along the span and across, N/m.
        pub shear_stiffness: [T; 2],
        /// The mean line loads, N/m (rows), per section force (columns).
        pub line_loads: [[T; 6]; 3],
    }
}

/// One layer of a panel, in the panel's axes: along the span, across, and the shear between them.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Lamina<T> {
    /// The depths of its two faces, m, the smaller first.
    pub faces: [T; 2],
    /// Its stiffness in plane stress, Pa.
    pub stiffness: Matrix3<T>,
    /// Its transverse shear modulus along the span and across, Pa.
    pub transverse_moduli: [T; 2],
}

fixed_record! {
    /// One polygon of a section's drawing.
    pub struct Patch {
        /// The corners, m.
        pub corners: Vec<[f64; 2]>,
        /// The index of the material.
        pub material: usize,
        /// The index of the layer, or into [`SectionOutput::regions`].
        pub region: usize,
    }
}
