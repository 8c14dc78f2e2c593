//! The thing that is sized: its targets, its sections and the range of its size.

use bladewright_api::{Error, Result};
use bladewright_design::{Target, TargetInfo, find_target};
use bladewright_input::{AtKey, Names, require, require_span};
use bladewright_models::Role;
use bladewright_steady::options::Properties;
use bladewright_turbine::Quantity;

use crate::inputs::SizingInputs;

/// The default bounds, over the input's largest size.
const USUAL_BOUNDS: [f64; 2] = [0.02, 5.0];

pub struct Spar {
    /// They all take the same size.
    pub(crate) targets: Vec<TargetInfo>,
    /// The sections that have an unknown size.
    pub(crate) sections: Vec<usize>,
    pub(crate) bounds: [f64; 2],
    /// The input's largest size.
    pub(crate) scale: f64,
    /// The thickness of a ply, if sizes are whole plies.
    pub(crate) ply: Option<f64>,
}

impl Spar {
    pub(crate) fn new(
        inputs: &SizingInputs,
        target: Option<&Names>,
        span: [f64; 2],
        bounds: Option<[f64; 2]>,
    ) -> Result<Self> {
        let cause = "needs sections that are solved from a layup or from a model's own sizes";
        require(inputs.properties == Properties::Layup, "sizing", cause)?;
        require(!inputs.cases.is_empty(), "sizing", "needs a load case")?;
        require_span(span, "sizing.span")?;
        let names = target.map_or_else(|| spar_caps(inputs), |names| names.as_slice().into());
        let cause = "name what is sized, as in `layers.NAME.thickness` or `models.section.NAME`";
        require(!names.is_empty(), "sizing.target", cause)?;
        let targets = names.iter().map(|name| sizable(inputs, name));
        let targets = targets.collect::<Result<Vec<_>>>().map_err(|e| e.at_key("sizing.target"))?;

        let exists = |info: &TargetInfo, at: f64| {
            matches!(info.target, Target::Parameter(..)) || info.base.covers(at)
        };
        let mut sections = sections_within(inputs, span);
        sections.retain(|&i| targets.iter().any(|info| exists(info, inputs.grid.sections[i])));
        require(!sections.is_empty(), "sizing.span", "holds no section that has the target")?;

        let largest = targets.iter().fold(0.0, |top, info| info.base.magnitude().max(top));
        let cause = "must be given, as the input's size is zero everywhere";
        require(largest > 0.0 || bounds.is_some(), "sizing.bounds", cause)?;
        let bounds = bounds.unwrap_or(USUAL_BOUNDS.map(|share| share * largest));
        let ordered = 0.0 < bounds[0] && bounds[0] < bounds[1] && bounds[1].is_finite();
        require(ordered, "sizing.bounds", "must be positive, with the lower end first")?;
        let scale = if largest > 0.0 { largest.min(bounds[1]) } else { bounds[1] };
        Ok(Self { targets, sections, bounds, scale, ply: None })
    }

    /// Makes the sizes whole plies, of the given thickness or else of the material's.
    pub(crate) fn in_plies(mut self, inputs: &SizingInputs, given: Option<f64>) -> Result<Self> {
        let turbine = inputs.turbine;
        let of_material = |info: &TargetInfo| match info.target {
            Target::Blade(Quantity::LayerThickness(layer)) => {
                turbine.materials[turbine.blade.layers[layer].material].ply_thickness
            }
            _ => None,
        };
        let own = of_material(&self.targets[0])
            .filter(|&ply| self.targets.iter().all(|info| of_material(info) == Some(ply)));
        let ply = given.or(own).ok_or_else(|| {
            Error::input("must be given, as the target has no material with one ply thickness")
                .at_key("sizing.ply_thickness")
        })?;
        require(ply > 0.0, "sizing.ply_thickness", "must be positive")?;
        let [least, most] = self.bounds.map(|bound| bound / ply);
        let counts = [(least - 1e-9).ceil().max(1.0), (most + 1e-9).floor()];
        require(counts[0] <= counts[1], "sizing.bounds", "hold no whole number of plies")?;
        (self.bounds, self.ply) = (counts.map(|count| count * ply), Some(ply));
        Ok(self)
    }

    pub(crate) fn names(&self) -> Names {
        Names::Many(self.targets.iter().map(|info| info.name.clone()).collect())
    }

    /// The input's size at a span.
    pub(crate) fn input(&self, span: f64) -> f64 {
        let sizes = self.targets.iter().map(|info| info.base.at(span));
        sizes.sum::<f64>() / self.targets.len() as f64
    }

    /// A size with its unit.
    pub(crate) fn show(&self, size: f64) -> String {
        format!("{size:.4} {}", self.targets[0].unit).trim_end().into()
    }
}

pub(crate) fn sections_within(inputs: &SizingInputs, [start, end]: [f64; 2]) -> Vec<usize> {
    let spans = &inputs.grid.sections;
    (0..spans.len()).filter(|&i| (start - 1e-9..=end + 1e-9).contains(&spans[i])).collect()
}

/// The shell's layers that are called a spar; none if a model's own size might stand in for them.
fn spar_caps(inputs: &SizingInputs) -> Vec<String> {
    let from_layers = inputs.section_model.interface().parameters.is_empty();
    let layers = inputs.turbine.blade.layers.iter().filter(|layer| {
        from_layers && layer.web.is_none() && layer.name.to_lowercase().contains("spar")
    });
    layers.map(|layer| format!("layers.{}.thickness", layer.name)).collect()
}

fn sizable(inputs: &SizingInputs, name: &str) -> Result<TargetInfo> {
    let info = find_target(inputs.targets, name)?.clone();
    match info.target {
        Target::Blade(Quantity::LayerThickness(_)) => Ok(info),
        Target::Parameter(Role::Section, _) if info.spanwise => Ok(info),
        _ => Err(Error::input(format!(
            "`{name}` is neither a layer's thickness nor a size of the section model along the span"
        ))),
    }
}
