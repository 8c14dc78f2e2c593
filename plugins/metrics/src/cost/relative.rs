//! The relative rotor cost of Xudong et al. (2009), as Perfiliev (2013, section 2.3) states it.
//!
//! The variable cost of each element of the blade grows with its mass `m` and its chord `c`. With
//! those of the input blade, `m0` and `c0`,
//!
//! ```text
//! relative_cost = fixed_share + (1 - fixed_share) Σ m (c / c0) / Σ m0.
//! ```

use bladewright_api::capability::{BASELINE, SECTIONS, TANGENTS};
use bladewright_api::metric::{Column, MetricInput, MetricOutput, Table};
use bladewright_api::{
    Error, Interface, Model, Real, Response, ResponseInfo, ResponseShape, Result, make,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::blade::{Shape, distance, span_fraction};
use crate::options::within;

/// The `relative-cost` metric.
pub struct RelativeCost(Options);

/// The options of `relative-cost`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// The share of the input rotor's cost that no design changes, such as transport.
    fixed_share: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self { fixed_share: 0.1 }
    }
}

impl Model for RelativeCost {
    const NAME: &'static str = "relative-cost";
    const SUMMARY: &'static str =
        "Xudong's rotor cost, from mass and chord against the input blade";
    type Options = Options;

    fn new(options: Options) -> Result<Self> {
        within("fixed_share", options.fixed_share, [0.0, 1.0])?;
        Ok(Self(options))
    }

    fn interface(&self) -> Interface {
        let mut interface = Interface::providing(&[TANGENTS]).requiring(&[SECTIONS, BASELINE]);
        let meaning = "The rotor's cost over that of the input rotor";
        interface.responses =
            vec![ResponseInfo::new("relative_cost", "", meaning).shaped(ResponseShape::Number)];
        interface
    }
}

crate::closed_form_metric!(RelativeCost);

/// The part of the blade between two sections.
struct Element<T> {
    span: T,
    mass: T,
    chord: T,
}

impl RelativeCost {
    fn evaluate<T: Real>(&self, input: &MetricInput<T>) -> Result<MetricOutput<T>> {
        let baseline =
            input.baseline.as_deref().filter(|b| b.sections.len() == input.sections.len());
        let missing = || Error::input("the input blade is missing, or has other sections");
        let (design, original) = (elements(input), elements(baseline.ok_or_else(missing)?));
        let original_mass: f64 = original.iter().map(|element| element.mass).sum();
        if !(original_mass > 0.0 && original.iter().all(|element| element.chord > 0.0)) {
            return Err(Error::input("the input blade needs a mass and a chord to compare with"));
        }
        let weighted_mass =
            || design.iter().zip(&original).map(|(new, old)| new.mass * (new.chord / old.chord));
        // In this form the input blade gives 1 without rounding.
        let cost =
            (weighted_mass().sum::<T>() / original_mass - 1.0) * (1.0 - self.0.fixed_share) + 1.0;

        let mut output =
            make!(MetricOutput { responses: vec![Response::scalar("relative_cost", cost)] });
        if input.with_tables {
            let ratios = weighted_mass()
                .zip(&original)
                .map(|(weighted_mass, old)| weighted_mass.value() / old.mass);
            output.tables.push(make!(Table {
                name: "relative_cost".into(),
                title: "Variable cost along the span, over that of the input blade".into(),
                columns: vec![
                    Column::new("span", "", design.iter().map(|element| element.span.value())),
                    Column::new("relative_cost", "", ratios),
                ],
            }));
        }
        Ok(output)
    }
}

fn elements<T: Real>(input: &MetricInput<T>) -> Vec<Element<T>> {
    let pairs = input.sections.iter().zip(input.sections.iter().skip(1));
    let rotor = &input.rotor;
    pairs
        .map(|(a, b)| Element {
            span: (span_fraction(rotor, &a.position) + span_fraction(rotor, &b.position)) / 2.0,
            mass: (a.properties.mass[0][0] + b.properties.mass[0][0]) / 2.0
                * distance(&a.position, &b.position),
            chord: (Shape::of(a, rotor).chord + Shape::of(b, rotor).chord) / 2.0,
        })
        .collect()
}
