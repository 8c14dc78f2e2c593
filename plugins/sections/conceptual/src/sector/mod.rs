//! Døssing's sector model (Risø DTU, chapter 3): a thin shell divided along the chord into spar,
//! panels and edges, with two webs. Its spar and webs alone make a box spar.

mod design;
mod surface;
mod walls;

use std::sync::Arc;

use bladewright_api::capability::{LAYUP, PANELS, PARAMETRIC, STRESS_POINTS, TANGENTS};
use bladewright_api::section::{Section, SectionInput, SectionOutput};
use bladewright_api::{CrossSection, Error, Interface, Model, Real, Result, Solution};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::material::{MaterialChoice, MaterialOptions};
use crate::section_matrices::SectionSums;
use crate::size::{Size, Sizes};
use design::Design;
use walls::{REGIONS, Walls};

/// What the walls follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    /// The airfoil, or without one a symmetric NACA shape that turns into a circle as it thickens.
    #[default]
    Airfoil,
    /// Straight lines: a flat spar as deep as the airfoil is thick, tapering equally to both edges.
    Polygon,
    /// Only the spar and its two webs, under the airfoil's surface.
    Box,
}

/// Where a wall lies against the surface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Placement {
    /// Inside it, as in a real blade.
    #[default]
    Inside,
    /// Centred on it, as in Døssing's thin-wall integrals.
    Centred,
}

/// The options of [`Sector`]. What is left out is derived from the turbine's layup.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct SectorOptions {
    /// What the walls follow.
    pub shape: Shape,
    /// Where a wall lies against the surface.
    pub placement: Placement,
    /// Whether the given walls are fractions of the chord instead of metres.
    pub relative_walls: bool,
    /// How far the middle of the spar is behind the leading edge, over the chord.
    pub spar_position: Option<Size>,
    /// The width of the spar over the chord.
    pub spar_width: Option<Size>,
    /// Where the leading edge's sector ends, over the chord. By default 0.05, if the spar leaves room.
    pub nose_end: Option<Size>,
    /// Where the trailing edge's sector starts, over the chord. By default 0.92, likewise.
    pub tail_start: Option<Size>,
    /// Where the trailing edge's sector ends, over the chord. By default 1.
    pub tail_end: Option<Size>,
    /// The wall of the spar, m.
    pub spar_wall: Option<Size>,
    /// The wall of the panels between the spar and the edges, m.
    pub panel_wall: Option<Size>,
    /// The wall of both edges, m.
    pub edge_wall: Option<Size>,
    /// The wall of each of the two webs, m. In a box it is by default a given `spar_wall`.
    pub web_wall: Option<Size>,
    /// The material of the spar.
    pub spar_material: Option<MaterialChoice>,
    /// The material of the panels.
    pub panel_material: Option<MaterialChoice>,
    /// The material of both edges.
    pub edge_material: Option<MaterialChoice>,
    /// The material of the webs. In a box it is by default a given `spar_material`.
    pub web_material: Option<MaterialChoice>,
}

/// A thin shell in sectors on the airfoil or its polygon, or a box spar.
#[derive(Debug)]
pub struct Sector {
    shape: Shape,
    placement: Placement,
    relative_walls: bool,
    sizes: Sizes<9>,
    material_options: MaterialOptions<4>,
}

impl Model for Sector {
    const NAME: &'static str = "sector";
    const SUMMARY: &'static str =
        "Spar, panels, edges and webs on the airfoil or its polygon; a box spar";
    type Options = SectorOptions;

    fn new(options: SectorOptions) -> Result<Self> {
        let outside_a_box = [
            ("nose_end", options.nose_end.is_some()),
            ("tail_start", options.tail_start.is_some()),
            ("tail_end", options.tail_end.is_some()),
            ("panel_wall", options.panel_wall.is_some()),
            ("edge_wall", options.edge_wall.is_some()),
            ("panel_material", options.panel_material.is_some()),
            ("edge_material", options.edge_material.is_some()),
        ];
        let unused = outside_a_box.iter().find(|(_, given)| *given && options.shape == Shape::Box);
        if let Some((name, _)) = unused {
            return Err(Error::input(format!("option `{name}`: a box has only a spar and webs")));
        }
        let unit = if options.relative_walls { "" } else { "m" };
        let sizes = Sizes::new([
            ("spar_position", "", &options.spar_position),
            ("spar_width", "", &options.spar_width),
            ("nose_end", "", &options.nose_end),
            ("tail_start", "", &options.tail_start),
            ("tail_end", "", &options.tail_end),
            ("spar_wall", unit, &options.spar_wall),
            ("panel_wall", unit, &options.panel_wall),
            ("edge_wall", unit, &options.edge_wall),
            ("web_wall", unit, &options.web_wall),
        ])?;
        let material_options = MaterialOptions::new([
            ("spar_material", options.spar_material),
            ("panel_material", options.panel_material),
            ("edge_material", options.edge_material),
            ("web_material", options.web_material),
        ])?;
        let SectorOptions { shape, placement, relative_walls, .. } = options;
        Ok(Self { shape, placement, relative_walls, sizes, material_options })
    }

    fn interface(&self) -> Interface {
        let mut interface =
            Interface::providing(&[PARAMETRIC, LAYUP, STRESS_POINTS, PANELS, TANGENTS]);
        interface.parameters.clone_from(&self.sizes.parameters);
        interface
    }
}

impl CrossSection for Sector {
    fn solve(&self, input: &SectionInput) -> Result<Solution<'_, Section>> {
        let walls = self.walls(input)?;
        let mut output = self.analyse(input, &walls)?;
        if walls.spar_is_thinned() {
            output.notes.push("the spar's walls meet, and are thinned to fit".into());
        }
        if input.with_drawing {
            output.drawing = Arc::new(walls.patches());
        }
        Ok(Solution::new(output).with_tangents(|input| self.analyse(input, &self.walls(input)?)))
    }
}

impl Sector {
    fn walls<T: Real>(&self, input: &SectionInput<T>) -> Result<Walls<T>> {
        Walls::new(&Design::new(self, input)?, self.placement)
    }

    fn analyse<T: Real>(
        &self,
        input: &SectionInput<T>,
        walls: &Walls<T>,
    ) -> Result<SectionOutput<T>> {
        let mut sums = SectionSums::new(input.materials.len() + self.material_options.own.len());
        walls.assemble(&mut sums);
        let (mut output, strains) = sums.solve(&REGIONS, &self.material_options.own)?;
        if input.with_points {
            output.points = walls.points(&strains);
        }
        if input.with_panels {
            output.panels = walls.panels(&strains);
        }
        Ok(output)
    }
}
