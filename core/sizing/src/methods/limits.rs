//! The kind `limits`: the spar that just meets strength, buckling and tower clearance.

use std::sync::{Arc, OnceLock};

use bladewright_api::{Result, capability};
use bladewright_autodiff::Jet;
use bladewright_input::{Names, require};
use bladewright_loads::steady::clearance_cases;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Method, Sizing};
use crate::inputs::{Checks, SizingInputs};
use crate::problem::SizingProblem;
use crate::spar::{Spar, sections_within};
use crate::utilisation::{BladeUtilisation, Checker, SectionUtilisation};

/// The thinnest spar that meets limits on strength, buckling and tip deflection.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Limits {
    /// What is sized: `layers.NAME.thickness` or `models.section.NAME`. A list of targets shares one
    /// size. The default is the shell's layers with `spar` in their name.
    target: Option<Names>,
    /// The part of the blade that is sized, and in which the two indices are limited.
    span: [f64; 2],
    /// The least and the largest size. The default is 0.02 and 5 times the input's largest.
    bounds: Option<[f64; 2]>,
    /// The limit on the failure index.
    failure_index: Limit,
    /// The layers, or the section model's regions, whose failure index counts. The default is all.
    regions: Vec<String>,
    /// The limit on the buckling index. The default is 1 if a metric gives that index.
    buckling_index: Option<Limit>,
    /// The limit on the response `tip_deflection`, m: what the tower's clearance allows.
    tip_deflection: Limit,
    /// Whether each size is a whole number of plies. That needs a derivative-free optimiser.
    whole_plies: bool,
    /// The thickness of a ply, in the target's unit. The default is that of the layer's material.
    ply_thickness: Option<f64>,
    #[serde(skip)]
    input: OnceLock<BladeUtilisation>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            target: None,
            span: [0.0, 1.0],
            bounds: None,
            failure_index: Limit::Value(1.0),
            regions: Vec::new(),
            buckling_index: None,
            tip_deflection: Limit::Word(Word::Initial),
            whole_plies: false,
            ply_thickness: None,
            input: OnceLock::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected a number, `initial` or `none`")]
enum Limit {
    Value(f64),
    Word(Word),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
enum Word {
    /// The value of the input blade as it is given.
    Initial,
    /// No limit.
    None,
}

const NONE: Limit = Limit::Word(Word::None);

impl Limits {
    fn spar(&self, inputs: &SizingInputs) -> Result<Spar> {
        let spar = Spar::new(inputs, self.target.as_ref(), self.span, self.bounds)?;
        if self.whole_plies { spar.in_plies(inputs, self.ply_thickness) } else { Ok(spar) }
    }

    fn checker<'a>(&self, inputs: &'a SizingInputs<'a>) -> Checker<'a> {
        let checks = Checks {
            strength: self.failure_index != NONE,
            buckling: self.buckling_index.is_some_and(|limit| limit != NONE),
        };
        Checker {
            inputs,
            checks,
            regions: self.regions.clone(),
            true_maxima: self.whole_plies,
            cases: if self.tip_deflection == NONE {
                Vec::new()
            } else {
                clearance_cases(inputs.cases)
            },
        }
    }
}

#[typetag::serde(name = "limits")]
impl Method for Limits {
    fn resolve(&self, inputs: &SizingInputs) -> Result<Sizing> {
        let cause = "does nothing without `whole_plies = true`";
        require(self.whole_plies || self.ply_thickness.is_none(), "sizing.ply_thickness", cause)?;
        let spar = self.spar(inputs)?;
        let usual = if inputs.has_buckling { Limit::Value(1.0) } else { NONE };
        let buckling = self.buckling_index.unwrap_or(usual);
        let limits = [
            ("sizing.failure_index", self.failure_index),
            ("sizing.buckling_index", buckling),
            ("sizing.tip_deflection", self.tip_deflection),
        ];
        for (key, limit) in limits {
            let positive = !matches!(limit, Limit::Value(value) if value <= 0.0 || value.is_nan());
            require(positive, key, "must be positive")?;
        }
        require(limits.iter().any(|(_, limit)| *limit != NONE), "sizing", "has no limit")?;
        require(
            self.failure_index == NONE
                || inputs.section_model.interface().offers(capability::STRESS_POINTS),
            "sizing.failure_index",
            "the section model gives no stresses; set it to `none`",
        )?;
        require(
            buckling == NONE || usual != NONE,
            "sizing.buckling_index",
            "needs a metric that gives it from the panels, such as `buckling` in `models.metrics`",
        )?;
        Ok(Sizing(Arc::new(Self {
            target: Some(spar.names()),
            bounds: Some(self.bounds.unwrap_or(spar.bounds)),
            buckling_index: Some(buckling),
            ply_thickness: spar.ply,
            ..self.clone()
        })))
    }

    fn problem<'a>(&self, inputs: &'a SizingInputs<'a>) -> Result<SizingProblem<'a>> {
        let (checker, checked) = (self.checker(inputs), sections_within(inputs, self.span));
        let level = |limit: Limit, read: &dyn Fn(&BladeUtilisation) -> f64| -> Result<f64> {
            match limit {
                Limit::Value(value) => Ok(value),
                Limit::Word(Word::None) => Ok(f64::INFINITY),
                Limit::Word(Word::Initial) => checker.input(&self.input).map(read),
            }
        };
        let largest = |utilisation: &BladeUtilisation,
                       indices: fn(&SectionUtilisation) -> &[Jet]| {
            let all = checked.iter().flat_map(|&section| indices(&utilisation.sections[section]));
            // The input blade must meet its own limit even where no size has any hold on it.
            all.fold(f64::MIN_POSITIVE, |top, index| index.value.max(top)) * (1.0 + 1e-7)
        };
        let buckling = self.buckling_index.unwrap_or(NONE);
        Ok(SizingProblem {
            spar: self.spar(inputs)?,
            failure_index: level(self.failure_index, &|input| largest(input, |at| &at.failure))?,
            buckling_index: level(buckling, &|input| largest(input, |at| &at.buckling))?,
            tip_deflection: level(self.tip_deflection, &|input| input.tip.value)?,
            shape: None,
            checker,
            checked,
        })
    }
}
