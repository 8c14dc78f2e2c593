//! The sizes that were found, in a result and in a turbine file.

use std::sync::Arc;

use bladewright_autodiff::Jet;
use bladewright_design::{SizedValues, Target, merge_spans};
use bladewright_report::{Chart, Content, Outcome};
use bladewright_turbine::{Curve, Turbine};

use crate::problem::{Governs, SizingProblem, SizingResult};

pub struct SizedLayers {
    pub sized_values: Arc<SizedValues>,
    unit: String,
    ply: Option<f64>,
    /// At each sized span, the input's size and what set the new one.
    rows: Vec<(f64, &'static str)>,
}

impl SizedLayers {
    pub(crate) fn new(problem: &SizingProblem, found: &SizingResult, sizes: Vec<Jet>) -> Self {
        let row = |(&section, governs): (&usize, &Governs)| {
            let regions = found.utilisation.sections[section].failure.len();
            let cause = match *governs {
                Governs::LowerBound => "lower bound",
                Governs::UpperBound => "upper bound",
                Governs::Index(index) if index < regions => "strength",
                Governs::Index(_) => "buckling",
                Governs::Deflection => "deflection",
            };
            (problem.spar.input(problem.span(section)), cause)
        };
        Self {
            sized_values: problem.sized_values(sizes),
            unit: problem.spar.targets[0].unit.clone(),
            ply: problem.spar.ply,
            rows: problem.spar.sections.iter().zip(&found.governs).map(row).collect(),
        }
    }

    pub fn present(&self, outcome: &mut Outcome) {
        let sizes = || self.sized_values.values.iter().map(|size| size.value);
        let mut table = outcome.table("sizing");
        table
            .numbers("span", "", self.sized_values.spans.iter().copied())
            .numbers("sized", &self.unit, sizes())
            .numbers("as_given", &self.unit, self.rows.iter().map(|row| row.0));
        if let Some(ply) = self.ply {
            table.numbers("plies", "", sizes().map(|size| (size / ply).round()));
        }
        table.labels("governed_by", self.rows.iter().map(|row| row.1));
        let chart = Chart::new("sizing", "span", &["sized", "as_given"]);
        outcome.show("Sizing", "Thickness of the spar", chart);
        outcome.show("Sizing", "What sets each size", Content::Listing("sizing".into()));
    }

    /// Puts the thicknesses into a turbine that is to be written. `sections` holds the span of each.
    pub fn apply(&self, sections: &[f64], turbine: &mut Turbine) {
        let spans = &self.sized_values.spans;
        let sized = spans[0]..=spans[spans.len() - 1];
        for &target in &self.sized_values.targets {
            let Target::Blade(quantity) = target else { continue };
            let curve = turbine.blade.curve_mut(quantity);
            // The curve passes through its value at every section, and keeps its extent.
            let sections = sections.iter().copied().filter(|&at| curve.covers(at));
            let last = curve.span.len().saturating_sub(1);
            let kept = curve.span.iter().enumerate();
            let kept = kept.filter(|&(i, at)| i == 0 || i == last || !sized.contains(at));
            let kept: Vec<f64> = kept.map(|(_, &at)| at).collect();
            *curve = Curve::sampled(merge_spans(sections, &kept), |at| {
                self.sized_values.at(target, at).map_or(curve.at(at), |size| size.value)
            });
        }
    }
}
