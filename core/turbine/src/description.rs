//! The description of a turbine, which is the same for every file format.

use std::sync::Arc;

use bladewright_api::Material;
use bladewright_api::math::Matrix6;
use bladewright_api::section::Mesh;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Curve;
use crate::airfoil::{Airfoil, AirfoilPosition};
use crate::conditions::{AeroSwitches, Environment, Operation};
use crate::layers::{Layer, Web};

/// A turbine. Anything that its file does not give is `None` or empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Turbine {
    /// The name.
    pub name: String,
    /// The number of blades.
    pub blades: usize,
    /// From the rotor centre to the blade root, m.
    pub hub_radius: f64,
    /// The height of the rotor centre, m.
    pub hub_height: Option<f64>,
    /// The cone angle, positive upwind, deg.
    pub cone: f64,
    /// The shaft's tilt, positive with the upwind end raised, deg.
    pub tilt: f64,
    /// Whether the rotor is downwind of the tower. Cone and tilt keep their signs, so those of such
    /// a rotor are usually negative.
    pub downwind: bool,
    /// The distance of the rotor centre from the tower's axis, m. It is positive either way.
    pub overhang: Option<f64>,
    /// The tower's diameter where the outer blade passes it, m.
    pub tower_diameter: Option<f64>,
    /// The aerodynamic switches of its own model.
    pub aerodynamics: AeroSwitches,
    /// The limits and set points of operation.
    pub operation: Operation,
    /// The wind conditions and the life that it is designed for.
    pub environment: Environment,
    /// The blade.
    pub blade: Blade,
    /// The airfoils.
    pub airfoils: Vec<Airfoil>,
    /// The materials.
    pub materials: Vec<Material>,
    /// The windIO document that it came from, so that parts we do not model can be written back.
    pub document: Option<Arc<serde_json::Value>>,
    /// What the reader repaired or left out, for the user.
    pub notes: Vec<String>,
    /// The values that the reader made up, because the files have none.
    pub assumptions: Vec<Assumption>,
    /// Why the blade's structure could not be read, if its aerodynamics could. Each fault says
    /// where it is and what to write instead. They stop only commands that need the structure.
    pub structure_faults: Vec<String>,
}

/// A value that neither the study nor the turbine's files give.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Assumption {
    /// The key of a study that sets it, such as `control.efficiency`.
    pub key: String,
    /// The value that is used, with its unit.
    pub value: String,
    /// Where it comes from, or what follows from it.
    pub reason: String,
}

impl Assumption {
    pub fn new(key: &str, value: impl ToString, reason: &str) -> Self {
        Self { key: key.into(), value: value.to_string(), reason: reason.into() }
    }
}

/// A blade.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Blade {
    /// The reference axis along `z`, from the root, m.
    pub length: Curve,
    /// The reference axis along `x`, negative upwind, m.
    pub prebend: Curve,
    /// The reference axis along `y`, positive aft, m.
    pub sweep: Curve,
    /// The chord, m.
    pub chord: Curve,
    /// The twist, positive towards feather, deg.
    pub twist: Curve,
    /// Thickness over chord. Readers fill it from the airfoils where a file does not give it.
    pub thickness: Curve,
    /// How far the reference axis lies behind the leading edge, over the chord.
    pub pitch_axis: Curve,
    /// The airfoils by ascending span.
    pub airfoils: Vec<AirfoilPosition>,
    /// The spans of the file's own aerodynamic stations. If it is empty, the analysis chooses them.
    pub stations: Vec<f64>,
    /// The layers. Those of the shell are listed from the outside in.
    pub layers: Vec<Layer>,
    /// The shear webs.
    pub webs: Vec<Web>,
    /// Tabulated section properties by ascending span, used where there is no layup.
    pub elastic: Vec<ElasticSection>,
    /// Meshed sections by ascending span, used instead of the outline. One mesh is a prismatic beam.
    pub meshes: Vec<MeshedSection>,
    /// Masses besides those of the sections, such as a tip brake or a joint.
    pub point_masses: Vec<PointMass>,
    /// The structural damping of the first flapwise, edgewise and torsion mode, over critical damping.
    pub damping: [Option<f64>; 3],
}

/// A mass on the reference axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct PointMass {
    /// The span, from 0 at the root to 1 at the tip.
    pub span: f64,
    /// The mass, kg.
    pub mass: f64,
}

/// Tabulated properties, in the section frame and about the reference axis.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ElasticSection {
    /// The span. Two consecutive sections at the same span describe a step in the properties.
    pub span: f64,
    /// The stiffness matrix, positive definite.
    pub stiffness: Matrix6,
    /// The mass matrix per length.
    pub mass: Matrix6,
}

impl ElasticSection {
    /// Makes the section practically rigid in shear, extension or torsion where that stiffness is
    /// zero, which is how files write "unknown". Returns whether any was replaced.
    ///
    /// With `EI` the larger bending stiffness and `L` the blade's length, torsion gets `1e3 EI`,
    /// and shear and extension get `1e6 EI / L²`.
    pub fn make_unknowns_rigid(&mut self, length: f64) -> bool {
        let stiffness = &mut self.stiffness;
        let bending = stiffness[3][3].max(stiffness[4][4]);
        let unknown: Vec<_> =
            [0, 1, 2, 5].into_iter().filter(|&i| stiffness[i][i] == 0.0).collect();
        for &i in &unknown {
            stiffness[i][i] = bending * if i == 5 { 1e3 } else { 1e6 / (length * length) };
        }
        !unknown.is_empty()
    }
}

/// A mesh at a span, in the section frame and about the reference axis.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MeshedSection {
    /// The span.
    pub span: f64,
    /// The mesh, whose indices refer to the turbine's materials and the blade's layers.
    pub mesh: Arc<Mesh>,
}
