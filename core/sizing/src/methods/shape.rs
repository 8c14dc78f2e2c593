//! The kind `deflection-shape`: the spar that bends the blade in a given way (Døssing, chapter 4).

use std::sync::{Arc, OnceLock};

use bladewright_api::{Error, Result};
use bladewright_input::{AtKey, Names, require};
use bladewright_loads::steady::clearance_cases;
use bladewright_turbine::suggestion;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Method, Sizing};
use crate::inputs::{Checks, SizingInputs};
use crate::problem::SizingProblem;
use crate::spar::Spar;
use crate::utilisation::{BladeUtilisation, Checker};

/// Døssing's first approximation.
const USUAL_SLOPE: f64 = 0.95;

/// The spar that gives a flapwise deflection shape in one load case.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct DeflectionShape {
    /// What is sized: `layers.NAME.thickness` or `models.section.NAME`. A list of targets shares one
    /// size. The default is the shell's layers with `spar` in their name.
    target: Option<Names>,
    /// The part of the blade that is sized.
    span: [f64; 2],
    /// The least and the largest size. The default is 0.02 and 5 times the input's largest.
    bounds: Option<[f64; 2]>,
    /// How the curvature runs along the span.
    shape: Shape,
    /// For `cubic`: the slope at the tip, over three times the tip deflection over the radius. It
    /// lies between 0.5 and 1, and more makes the root stiffer. The default is 0.95.
    tip_slope: Option<f64>,
    /// The deflection of the tip, m. The default is the input blade's.
    tip_deflection: Option<f64>,
    /// The name of the load case. The default is the first that is not parked.
    load_case: Option<String>,
    #[serde(skip)]
    input: OnceLock<BladeUtilisation>,
}

impl Default for DeflectionShape {
    fn default() -> Self {
        Self {
            target: None,
            span: [0.0, 1.0],
            bounds: None,
            shape: Shape::Input,
            tip_slope: None,
            tip_deflection: None,
            load_case: None,
            input: OnceLock::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Shape {
    /// That of the input blade as it is given.
    Input,
    /// A cubic that is clamped at the rotor's centre.
    Cubic,
}

impl DeflectionShape {
    fn case(&self, inputs: &SizingInputs) -> Result<usize> {
        let Some(name) = &self.load_case else { return Ok(clearance_cases(inputs.cases)[0]) };
        let names = inputs.cases.iter().map(|case| case.name());
        names.clone().position(|own| own == name).ok_or_else(|| {
            Error::input(format!("there is no load case `{name}`{}", suggestion(name, names)))
                .at_key("sizing.load_case")
        })
    }
}

/// The curvature of Døssing's equations 4.8 to 4.11 at each section, to a common factor.
///
/// A cubic that is clamped at the rotor's centre has the curvature `(3 s - 2) r / R + 1 - s` at the
/// radius `r`, where `s` is `tip_slope`.
fn cubic(inputs: &SizingInputs, tip_slope: f64) -> Vec<f64> {
    let turbine = inputs.turbine;
    let radius = |span: f64| turbine.hub_radius + turbine.blade.length.at(span);
    let at = |&span: &f64| (3.0 * tip_slope - 2.0) * radius(span) / radius(1.0) + 1.0 - tip_slope;
    inputs.grid.sections.iter().map(at).collect()
}

#[typetag::serde(name = "deflection-shape")]
impl Method for DeflectionShape {
    fn resolve(&self, inputs: &SizingInputs) -> Result<Sizing> {
        let spar = Spar::new(inputs, self.target.as_ref(), self.span, self.bounds)?;
        let (is_cubic, key) = (self.shape == Shape::Cubic, "sizing.tip_slope");
        require(is_cubic || self.tip_slope.is_none(), key, "belongs to the shape `cubic`")?;
        let tip_slope = self.tip_slope.unwrap_or(USUAL_SLOPE);
        require(0.5 < tip_slope && tip_slope < 1.0, key, "must lie between 0.5 and 1")?;
        let positive = self.tip_deflection.is_none_or(|tip| tip > 0.0);
        require(positive, "sizing.tip_deflection", "must be positive")?;
        Ok(Sizing(Arc::new(Self {
            target: Some(spar.names()),
            bounds: Some(spar.bounds),
            tip_slope: is_cubic.then_some(tip_slope),
            load_case: Some(inputs.cases[self.case(inputs)?].name().into()),
            ..self.clone()
        })))
    }

    fn problem<'a>(&self, inputs: &'a SizingInputs<'a>) -> Result<SizingProblem<'a>> {
        let mut spar = Spar::new(inputs, self.target.as_ref(), self.span, self.bounds)?;
        let checker = Checker {
            inputs,
            checks: Checks::default(),
            regions: Vec::new(),
            true_maxima: false,
            cases: vec![self.case(inputs)?],
        };
        let shape = match self.shape {
            Shape::Cubic => cubic(inputs, self.tip_slope.unwrap_or(USUAL_SLOPE)),
            Shape::Input => {
                checker.input(&self.input)?.sections.iter().map(|at| at.curvature.value).collect()
            }
        };
        // The shape says nothing of a section that does not bend with it, such as the tip.
        let largest = shape.iter().copied().fold(0.0, f64::max);
        spar.sections.retain(|&section| shape[section] > 1e-4 * largest);
        require(!spar.sections.is_empty(), "sizing.span", "holds no section that bends")?;
        let tip_deflection = match self.tip_deflection {
            Some(given) => given,
            None => checker.input(&self.input)?.tip.value,
        };
        Ok(SizingProblem {
            spar,
            checker,
            checked: Vec::new(),
            failure_index: f64::INFINITY,
            buckling_index: f64::INFINITY,
            tip_deflection,
            shape: Some(shape),
        })
    }
}
