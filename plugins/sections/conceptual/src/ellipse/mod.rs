//! BladeOpt's section (Aalborg University, 2017, appendix B): an elliptical sandwich shell, one
//! sandwich web, two spar caps and two edge reinforcements, centred on the reference axis.

mod geometry;

use std::sync::Arc;

use bladewright_api::capability::{LAYUP, PANELS, PARAMETRIC, STRESS_POINTS, TANGENTS};
use bladewright_api::section::{Section, SectionInput, SectionOutput};
use bladewright_api::{CrossSection, Error, Interface, Model, Real, Result, Solution};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::layup::{Part, Parts, distances};
use crate::material::{ChosenMaterial, MaterialChoice, MaterialOptions};
use crate::rounding::{fit, thinning_factor};
use crate::sandwich::{Sandwich, Sheet};
use crate::section_matrices::SectionSums;
use crate::size::{GivenSize, Size, Sizes};
use geometry::{Geometry, REGIONS, perimeter};

/// The options of [`Ellipse`]. What is left out is derived from the turbine's layup.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct EllipseOptions {
    /// The thickness of each of the shell's two faces, m.
    pub shell_face: Option<Size>,
    /// The thickness of the shell's core, m.
    pub shell_core: Option<Size>,
    /// The thickness of each of the web's two faces, m.
    pub web_face: Option<Size>,
    /// The thickness of the web's core, m.
    pub web_core: Option<Size>,
    /// The size of each spar cap along the chord, m.
    pub cap_width: Option<Size>,
    /// The size of each spar cap across the chord, m.
    pub cap_height: Option<Size>,
    /// The size of each edge reinforcement along the chord, m.
    pub edge_width: Option<Size>,
    /// The size of each edge reinforcement across the chord, m.
    pub edge_height: Option<Size>,
    /// The material of the shell's faces.
    pub shell_face_material: Option<MaterialChoice>,
    /// The material of the shell's core.
    pub shell_core_material: Option<MaterialChoice>,
    /// The material of the web's faces.
    pub web_face_material: Option<MaterialChoice>,
    /// The material of the web's core.
    pub web_core_material: Option<MaterialChoice>,
    /// The material of the spar caps.
    pub cap_material: Option<MaterialChoice>,
    /// The material of the edge reinforcements.
    pub edge_material: Option<MaterialChoice>,
}

/// An elliptical sandwich section with eight sizes.
#[derive(Debug)]
pub struct Ellipse {
    sizes: Sizes<8>,
    material_options: MaterialOptions<6>,
}

impl Model for Ellipse {
    const NAME: &'static str = "ellipse";
    const SUMMARY: &'static str =
        "An elliptical sandwich shell with a web, caps and reinforced edges";
    type Options = EllipseOptions;

    fn new(options: EllipseOptions) -> Result<Self> {
        let sizes = Sizes::new([
            ("shell_face", "m", &options.shell_face),
            ("shell_core", "m", &options.shell_core),
            ("web_face", "m", &options.web_face),
            ("web_core", "m", &options.web_core),
            ("cap_width", "m", &options.cap_width),
            ("cap_height", "m", &options.cap_height),
            ("edge_width", "m", &options.edge_width),
            ("edge_height", "m", &options.edge_height),
        ])?;
        let material_options = MaterialOptions::new([
            ("shell_face_material", options.shell_face_material),
            ("shell_core_material", options.shell_core_material),
            ("web_face_material", options.web_face_material),
            ("web_core_material", options.web_core_material),
            ("cap_material", options.cap_material),
            ("edge_material", options.edge_material),
        ])?;
        Ok(Self { sizes, material_options })
    }

    fn interface(&self) -> Interface {
        let mut interface =
            Interface::providing(&[PARAMETRIC, LAYUP, STRESS_POINTS, PANELS, TANGENTS]);
        interface.parameters.clone_from(&self.sizes.parameters);
        interface
    }
}

impl CrossSection for Ellipse {
    fn solve(&self, input: &SectionInput) -> Result<Solution<'_, Section>> {
        let geometry = self.geometry(input)?;
        let mut output = self.analyse(input, &geometry)?;
        if geometry.thinned {
            output.notes.push("the walls or caps fill the ellipse, and are thinned to fit".into());
        }
        if input.with_drawing {
            output.drawing = Arc::new(geometry.patches());
        }
        Ok(Solution::new(output).with_tangents(|input| self.analyse(input, &self.geometry(input)?)))
    }
}

impl Ellipse {
    fn analyse<T: Real>(
        &self,
        input: &SectionInput<T>,
        geometry: &Geometry<T>,
    ) -> Result<SectionOutput<T>> {
        let mut sums = SectionSums::new(input.materials.len() + self.material_options.own.len());
        geometry.assemble(&mut sums);
        let (mut output, strains) = sums.solve(&REGIONS, &self.material_options.own)?;
        if input.with_points {
            output.points = geometry.points(&strains);
        }
        if input.with_panels {
            output.panels = geometry.panels(&strains);
        }
        Ok(output)
    }

    /// The given sizes and materials, with the rest chosen to keep the area of the layup's parts.
    fn geometry<T: Real>(&self, input: &SectionInput<T>) -> Result<Geometry<T>> {
        let [
            shell_face,
            shell_core,
            web_face,
            web_core,
            cap_width,
            cap_height,
            edge_width,
            edge_height,
        ] = self.sizes.at(input)?;
        let [in_shell_face, in_shell_core, in_web_face, in_web_core, in_cap, in_edge] =
            self.material_options.resolve(&input.materials)?;
        let (layup, parts) = (&input.layup, Parts::new(input)?);
        let axes = [layup.chord * layup.thickness * 0.5, layup.chord * 0.5];
        let around = perimeter(axes);
        let outline = distances(&layup.outline).pop().filter(|length| length.value() > 0.0);
        let outline = outline.unwrap_or(around);
        let sheet = |size: GivenSize<T>, material: ChosenMaterial<T>, part: &Part<T>, factor: T| {
            let thickness = size.or_derived(part.thickness.map(|thickness| thickness * factor))?;
            Ok::<_, Error>(Sheet { thickness, mix: material.or_derived(&part.mix, thickness)? })
        };
        let shell = Sandwich {
            face: sheet(shell_face, in_shell_face, &parts.skin, outline / around * 0.5)?,
            fill: sheet(shell_core, in_shell_core, &parts.core, outline / around)?,
        };
        if shell.thickness().value() <= 0.0 {
            return Err(Error::input("the shell has no thickness; `shell_face` must be positive"));
        }
        let web = Sandwich {
            face: sheet(web_face, in_web_face, &parts.web_faces, 0.5.into())?,
            fill: sheet(web_core, in_web_core, &parts.web_cores, T::ONE)?,
        };
        let cap_arc = parts.cap_mean(0.1, |[start, end]| end - start);
        let cap_width = cap_width.or_derived(cap_arc.map(|arc| arc * outline))?;
        let edge_height = edge_height.or_derived(parts.edges.thickness.map(|_| axes[0] * 0.5))?;
        // Each cap or reinforcement of a pair takes half the area. One of no width is left out.
        let pair =
            |breadth: T| if breadth.value() > 0.0 { outline * 0.5 / breadth } else { T::ZERO };
        let mut cap = sheet(cap_height, in_cap, &parts.caps, pair(cap_width))?;
        let mut edge = sheet(edge_width, in_edge, &parts.edges, pair(edge_height))?;

        // One per cent of the half-axis stays hollow, so that the inner surface remains an ellipse.
        let fullness = shell.thickness() / (axes[0].min(axes[1]) * 0.99);
        let thinned = fullness.value() > 1.0
            || cap.thickness.value() > axes[0].value()
            || edge.thickness.value() > axes[1].value();
        cap.thickness = fit(cap.thickness, axes[0]);
        edge.thickness = fit(edge.thickness, axes[1]);
        let shell = shell.scaled(thinning_factor(fullness));
        Ok(Geometry { axes, shell, web, cap, cap_width, edge, edge_height, thinned })
    }
}
