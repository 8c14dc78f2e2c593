//! The description of a turbine, which is the same for every file format.

use std::sync::Arc;

use bladewright_api::Material;
use bladewright_api::math::Matrix6;
use bladewright_api::section::Mesh;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Curve;
use crate::airfoil::{Airfoil, AirfoilPosition};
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
    /// What the reader assumed or left out, for the user.
    pub notes: Vec<String>,
}

/// The limits and set points of operation.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Operation {
    /// The rated electrical power, W.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rated_power: Option<f64>,
    /// Electrical over aerodynamic power.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub efficiency: Option<f64>,
    /// The cut-in wind speed, m/s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_in: Option<f64>,
    /// The cut-out wind speed, m/s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut_out: Option<f64>,
    /// The lowest rotor speed, rpm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min_rotor_speed: Option<f64>,
    /// The highest steady (rated) rotor speed, rpm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_rotor_speed: Option<f64>,
    /// The highest tip speed, m/s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_tip_speed: Option<f64>,
    /// The tip speed ratio that is tracked below rated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tip_speed_ratio: Option<f64>,
    /// The pitch below rated, deg.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fine_pitch: Option<f64>,
    /// The fraction of the peak thrust that is allowed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_shaving: Option<f64>,
}

/// The design conditions.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Environment {
    /// The IEC wind class: I, II or III.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wind_class: Option<String>,
    /// The IEC turbulence category: A+, A, B or C.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turbulence_class: Option<String>,
    /// The exponent of the power-law wind profile.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shear: Option<f64>,
    /// The air's density, kg/m³.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air_density: Option<f64>,
    /// The air's dynamic viscosity, Pa s.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub air_viscosity: Option<f64>,
    /// The design life, years.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lifetime: Option<f64>,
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
