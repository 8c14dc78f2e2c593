//! The keys of an inline turbine. Their doc comments are the study file's schema.

use std::fmt;
use std::marker::PhantomData;

use bladewright_api::math::Matrix6;
use bladewright_turbine::{AeroSwitches, Environment, Operation, PointMass};
use schemars::JsonSchema;
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

/// Defines a table. The keys after `optional:` may be left out.
macro_rules! table {
    ($(#[$meta:meta])* pub struct $name:ident {
        $($(#[$required_meta:meta])* pub $required:ident: $required_type:ty,)*
        optional:
        $($(#[$key_meta:meta])* $key:ident: $type:ty,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(deny_unknown_fields)]
        pub struct $name {
            $($(#[$required_meta])* pub(super) $required: $required_type,)*
            $(
                $(#[$key_meta])*
                #[serde(default, skip_serializing_if = "Option::is_none")]
                pub(super) $key: Option<$type>,
            )*
        }
    };
}

table! {
    /// A turbine written out in a study. Units are SI, with degrees and rpm; a span is a fraction
    /// from 0 at the root to 1 at the tip.
    pub struct InlineTurbine {
        optional:
        /// A turbine file to start from. The other keys replace what it says; airfoils, materials,
        /// layers and webs are matched by name, and an empty list removes them all.
        base: String,
        /// The name.
        name: String,
        /// The number of blades; 3 by default.
        blades: usize,
        /// From the rotor centre to the blade root, m; 0 by default.
        hub_radius: f64,
        /// The height of the rotor centre, m.
        hub_height: f64,
        /// The cone angle, positive upwind, deg; 0 by default.
        cone: f64,
        /// The shaft's tilt, positive with the upwind end raised, deg; 0 by default.
        tilt: f64,
        /// Whether the rotor is downwind of the tower. Its cone and tilt are then usually negative.
        downwind: bool,
        /// The blade's length along the pitch axis, m.
        length: f64,
        /// A CSV file with the planform. Its radii stay where they are, whatever `hub_radius` and
        /// `length` say. The keys for curves replace its columns.
        planform: String,
        /// A chord and twist from design targets. The keys `chord` and `twist` replace them.
        constant_induction: bladewright_turbine::ConstantInduction,
        /// The spans of every curve that is written as a plain list.
        span: Vec<f64>,
        /// Instead of `span`: their distances from the rotor centre, m.
        radius: Vec<f64>,
        /// The chord, m.
        chord: InlineCurve,
        /// The twist, positive towards feather, deg; 0 by default.
        twist: InlineCurve,
        /// Thickness over chord; by default that of the airfoils.
        thickness: InlineCurve,
        /// How far the reference axis lies behind the leading edge, over the chord; 0.25 by default.
        pitch_axis: InlineCurve,
        /// The reference axis's offset downwind, m: negative for the usual prebend.
        prebend: InlineCurve,
        /// The reference axis's offset towards the trailing edge, m.
        sweep: InlineCurve,
        /// The spans of the aerodynamic stations. By default the analysis chooses them.
        stations: Vec<f64>,
        /// The limits and set points of operation.
        operation: Operation,
        /// The design conditions.
        environment: Environment,
        /// The parts of the aerodynamic theory that are on or off by default.
        aerodynamics: AeroSwitches,
        /// Masses besides those of the sections. The list replaces that of the base.
        point_masses: Vec<PointMass>,
        /// The airfoils.
        airfoils: Vec<InlineAirfoil>,
        /// The materials.
        materials: Vec<InlineMaterial>,
        /// The shear webs.
        webs: Vec<InlineWeb>,
        /// The layers: the shell's from the outside in, and a web's from its leading-edge face.
        layers: Vec<InlineLayer>,
        /// Stiffness and mass along the span, for a blade without layers: a table, or an ElastoDyn,
        /// BeamDyn or HAWC2 `st` file.
        elastic: FileOr<InlineElastic>,
        /// Meshed sections. A single one makes a prismatic beam.
        meshes: Vec<InlineMesh>,
    }
}

table! {
    /// An airfoil. One with a thickness of 1 and no shape is a circle.
    pub struct InlineAirfoil {
        /// The name.
        pub name: String,
        optional:
        /// The span, or spans, at which the blade has it. A blade's only airfoil needs none.
        span: Numbers,
        /// Instead of `span`: the distance, or distances, from the rotor centre, m.
        radius: Numbers,
        /// Thickness over chord; by default that of its shape.
        thickness: f64,
        /// The shape as four NACA digits, such as "4412".
        naca: String,
        /// The shape as a Selig or Lednicer file, or as `[x, y]` points from the trailing edge round
        /// the leading edge and back.
        coordinates: FileOr<Vec<[f64; 2]>>,
        /// The polars: a file, or a list of tables with one for each Reynolds number.
        polars: FileOr<Vec<InlinePolar>>,
        /// Instead of `polars`: the name of a polar model, or a table with `name` and its options.
        model: serde_json::Value,
        /// Whether the polars already include a correction for rotation.
        corrected: bool,
    }
}

table! {
    /// A polar. Each coefficient is one value for each angle, or one for all.
    pub struct InlinePolar {
        /// The lift coefficient.
        pub lift: Numbers,
        /// The drag coefficient.
        pub drag: Numbers,
        optional:
        /// The moment coefficient about the quarter chord, positive nose up; 0 by default.
        moment: Numbers,
        /// Ascending angles of attack, deg; by default -180 and 180, which suits a cylinder.
        angles: Vec<f64>,
        /// The Reynolds number. An airfoil's only polar needs none.
        reynolds: f64,
    }
}

table! {
    /// A material, with axis 1 along the fibre, 2 across it and 3 through the thickness. Each
    /// property is one value for all directions, or three. A limit of 0 is unknown.
    pub struct InlineMaterial {
        /// The name.
        pub name: String,
        optional:
        /// The density, kg/m³.
        density: f64,
        /// E, or E1, E2 and E3, Pa.
        youngs_modulus: Numbers,
        /// G, or G12, G13 and G23, Pa. That of an isotropic material follows from the others.
        shear_modulus: Numbers,
        /// nu, or nu12, nu13 and nu23.
        poisson_ratio: Numbers,
        /// The tensile strength along 1, 2 and 3, Pa.
        tensile_strength: Numbers,
        /// The compressive strength along 1, 2 and 3, positive, Pa.
        compressive_strength: Numbers,
        /// The shear strength in 12, 13 and 23, Pa.
        shear_strength: Numbers,
        /// The tensile strain limit along 1, 2 and 3; by default strength over modulus.
        tensile_strain_limit: Numbers,
        /// The compressive strain limit along 1, 2 and 3; by default strength over modulus.
        compressive_strain_limit: Numbers,
        /// The shear strain limit in 12, 13 and 23; by default strength over modulus.
        shear_strain_limit: Numbers,
        /// The exponent of the S-N curve.
        fatigue_slope: f64,
        /// The thickness of one ply, m.
        ply_thickness: f64,
        /// The price per kg.
        price: f64,
        /// The fraction that is bought on top of what ends in the blade.
        waste: f64,
    }
}

table! {
    /// A shear web, placed by `offset`, or by `start` and `end`.
    pub struct InlineWeb {
        /// The name.
        pub name: String,
        optional:
        /// The distance aft of the reference axis, m.
        offset: InlineCurve,
        /// Whether the web stays flat as the blade twists. By default it is square to the chord.
        untwisted: bool,
        /// The arc position on the suction side.
        start: InlineCurve,
        /// The arc position on the pressure side.
        end: InlineCurve,
    }
}

table! {
    /// A layer. It covers a `web`; or reaches from `start` to `end`; or has a `width` from `start`,
    /// up to `end`, about `middle`, or about an `offset` on a `side`. By default it goes all round.
    pub struct InlineLayer {
        /// The name.
        pub name: String,
        optional:
        /// The name of the material.
        material: String,
        /// The thickness, m. The layer is absent beyond the first and last span of this curve.
        thickness: InlineCurve,
        /// The fibre's turn from the span towards growing arc position, deg; 0 by default.
        fibre_angle: InlineCurve,
        /// The name of the web that it belongs to.
        web: String,
        /// Where it starts. Named here, another layer stands for its end.
        start: InlinePlace,
        /// Where it ends. Named here, another layer stands for its start.
        end: InlinePlace,
        /// Where its middle lies.
        middle: InlinePlace,
        /// The width along the outline, m.
        width: InlineCurve,
        /// The side of its `offset`, or of a web that `start`, `end` or `middle` names.
        side: InlineSide,
        /// The distance of its middle aft of the reference axis, m; 0 by default.
        offset: InlineCurve,
        /// Whether the offset is measured along the chord of zero twist, and not the local one.
        untwisted: bool,
    }
}

table! {
    /// Section properties about the reference axis and the chord line. Each is one value for each
    /// span, or one for all. A stiffness in shear, extension or torsion that is left out is rigid.
    pub struct InlineElastic {
        optional:
        /// The spans; by default 0 and 1. The same one twice makes a step.
        span: Vec<f64>,
        /// The mass per length, kg/m.
        mass: Numbers,
        /// The bending stiffness out of the chord's plane, N m².
        flap_stiffness: Numbers,
        /// The bending stiffness in the chord's plane, N m².
        edge_stiffness: Numbers,
        /// The torsional stiffness, N m².
        torsion_stiffness: Numbers,
        /// The axial stiffness, N.
        axial_stiffness: Numbers,
        /// The shear stiffness across the chord, with its shear factor, N.
        flap_shear_stiffness: Numbers,
        /// The shear stiffness along the chord, with its shear factor, N.
        edge_shear_stiffness: Numbers,
        /// The mass moment of inertia per length for flapwise bending, kg m; 0 by default.
        flap_inertia: Numbers,
        /// The mass moment of inertia per length for edgewise bending, kg m; 0 by default.
        edge_inertia: Numbers,
        /// Instead of the stiffnesses: a 6x6 matrix for each span, or one for all.
        stiffness_matrices: Vec<Matrix6>,
        /// Instead of mass and inertias: a 6x6 matrix for each span, or one for all.
        mass_matrices: Vec<Matrix6>,
    }
}

table! {
    /// A meshed section. The blade's `x` points to the suction side and `y` to the trailing edge.
    pub struct InlineMesh {
        optional:
        /// A BECAS folder, a VABS input file or a Gmsh file.
        file: String,
        /// Instead of `file`: a solid rectangle of flat layers.
        rectangle: super::rectangle::Rectangle,
        /// The span. A blade's only mesh needs none.
        span: f64,
        /// The point of the mesh that lies on the reference axis, m; by default its origin.
        origin: [f64; 2],
        /// The turn about `z` that takes the mesh into the blade's axes, deg: -90 for a mesh whose
        /// `x` points to the leading edge, as in BECAS.
        rotation: f64,
    }
}

/// A quantity along the span.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "expected a number, a list of numbers, or { span = [..], values = [..] }")]
pub enum InlineCurve {
    /// The same from root to tip.
    Constant(f64),
    /// A value for each of the turbine's `span` or `radius`.
    List(Vec<f64>),
    /// Values at spans.
    BySpan {
        /// Ascending spans.
        span: Vec<f64>,
        /// The value at each.
        values: Vec<f64>,
    },
    /// Values at radii.
    ByRadius {
        /// Ascending distances from the rotor centre, m.
        radius: Vec<f64>,
        /// The value at each.
        values: Vec<f64>,
    },
}

/// A place on the outline.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
#[serde(expecting = "expected an arc position, \"trailing-edge\", \"leading-edge\", or a name")]
pub enum InlinePlace {
    /// "trailing-edge", "leading-edge", a web or a layer; or a layer's edge as "NAME.start" or
    /// "NAME.end".
    Named(String),
    /// The arc position: 0 at the trailing edge, then over the suction side and back to 1.
    Arc(InlineCurve),
}

/// A side of an airfoil.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum InlineSide {
    /// The downwind side.
    Suction,
    /// The upwind side.
    Pressure,
}

/// One number or several.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a number or a list of numbers")]
pub enum Numbers {
    /// One.
    One(f64),
    /// Several.
    Many(Vec<f64>),
}

impl Default for Numbers {
    fn default() -> Self {
        Self::One(0.0)
    }
}

/// A file, or its content written out.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
pub enum FileOr<T> {
    /// A path, relative to the study.
    File(String),
    /// The content.
    Given(T),
}

// A derived untagged enum would hide which key of the content is wrong.
impl<'de, T: Deserialize<'de>> Deserialize<'de> for FileOr<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(FileOrVisitor(PhantomData))
    }
}

struct FileOrVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for FileOrVisitor<T> {
    type Value = FileOr<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a file name, or the values themselves")
    }

    fn visit_str<E>(self, path: &str) -> Result<Self::Value, E> {
        Ok(FileOr::File(path.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        T::deserialize(SeqAccessDeserializer::new(list)).map(FileOr::Given)
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<Self::Value, A::Error> {
        T::deserialize(MapAccessDeserializer::new(table)).map(FileOr::Given)
    }
}
