//! Buckling of the cap, sandwich and web panels in every load case.
//!
//! The section model describes each panel, and gives the map from the section forces to its line
//! loads. `panel` has the buckling loads. The indices of a section's panels are joined by a
//! `p`-norm, so that each section and load case is one smooth constraint.

mod panel;

use std::collections::BTreeSet;

use bladewright_api::capability::{LOAD_CASES, PANELS, SECTIONS, TANGENTS};
use bladewright_api::math::{apply, smooth_max};
use bladewright_api::metric::{Column, MetricInput, MetricOutput, SolvedSection, Table};
use bladewright_api::section::Panel;
use bladewright_api::{Error, Interface, Model, Real, ResponseInfo, ResponseShape, Result, make};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::blade::{largest, span_fraction};
use crate::options::{positive, within};
use panel::CriticalLoads;

/// The `buckling` metric.
pub struct Buckling(Options);

/// The options of `buckling`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Options {
    /// Multiplies the index, on top of each load case's load factor.
    safety_factor: f64,
    /// The share of a panel's curvature that counts, from 0 (flat) to 1 (a perfect shell).
    curvature_factor: f64,
    /// The exponent of the norm that joins a section's panels. Higher is closer to their maximum.
    aggregation: u16,
    /// The names of the panels that count, as the table `buckling` has them. The default is all.
    panels: Vec<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self { safety_factor: 1.0, curvature_factor: 1.0, aggregation: 100, panels: Vec::new() }
    }
}

impl Model for Buckling {
    const NAME: &'static str = "buckling";
    const SUMMARY: &'static str =
        "Buckling of curved cap and sandwich panels in compression and shear";
    type Options = Options;

    fn new(options: Options) -> Result<Self> {
        positive("safety_factor", options.safety_factor)?;
        within("curvature_factor", options.curvature_factor, [0.0, 1.0])?;
        within("aggregation", f64::from(options.aggregation), [2.0, 1000.0])?;
        Ok(Self(options))
    }

    fn interface(&self) -> Interface {
        let mut interface =
            Interface::providing(&[TANGENTS]).requiring(&[SECTIONS, PANELS, LOAD_CASES]);
        let meaning = "Load over buckling load of the worst panel; 1 is buckling";
        interface.responses = vec![
            ResponseInfo::new("buckling_index", "", meaning)
                .shaped(ResponseShape::MaximumBySectionAndLoadCase),
        ];
        interface
    }
}

crate::closed_form_metric!(Buckling);

impl Buckling {
    fn evaluate<T: Real>(&self, input: &MetricInput<T>) -> Result<MetricOutput<T>> {
        let (mut parts, mut places) = (Vec::new(), Vec::new());
        if input.load_cases.is_empty()
            || input.sections.iter().all(|s| s.properties.panels.is_empty())
        {
            return Ok(make!(MetricOutput {
                responses: vec![largest("buckling_index", parts, places)],
                notes: vec![
                    "buckling_index was not evaluated: it needs panels and a load case".into()
                ],
            }));
        }
        self.check_names(input)?;
        let mut columns = vec![Column::new("span", "", [])];
        for (number, section) in input.sections.iter().enumerate() {
            let span = span_fraction(&input.rotor, &section.position).value();
            let panels: Vec<_> = self.counted_panels(section).collect();
            let cases = self
                .indices(input, number, section)
                .map_err(|e| e.at(format!("span {span:.2}")))?;
            for (case, indices) in input.load_cases.iter().zip(&cases) {
                let worst =
                    panels.iter().zip(indices).max_by(|a, b| a.1.value().total_cmp(&b.1.value()));
                let panel = worst.map_or("no panel", |(panel, _)| &panel.name);
                parts.push(smooth_max(indices, self.0.aggregation.into()));
                places.push(format!("span {span:.2}, {}, {panel}", case.name));
            }
            if input.with_tables {
                let worst = |i: usize| cases.iter().map(|case| case[i].value()).fold(0.0, f64::max);
                add_row(
                    &mut columns,
                    span,
                    panels.iter().enumerate().map(|(i, p)| (&*p.name, worst(i))),
                );
            }
        }
        let title = "Buckling index of each panel, in its worst load case".into();
        let table =
            input.with_tables.then(|| make!(Table { name: "buckling".into(), title, columns }));
        let indices = parts.iter().map(|part| part.value()).zip(&places);
        let worst = indices.max_by(|a, b| a.0.total_cmp(&b.0));
        // An optimum has an index of 1 to within the optimiser's tolerance, and needs no warning.
        let buckled = worst.filter(|worst| worst.0 > 1.001);
        let note =
            buckled.map(|(index, place)| format!("a panel buckles: index {index:.2} at {place}"));
        Ok(make!(MetricOutput {
            notes: note.into_iter().collect(),
            responses: vec![largest("buckling_index", parts, places)],
            tables: table.into_iter().collect(),
        }))
    }

    fn counted_panels<'a, T>(
        &self,
        section: &'a SolvedSection<T>,
    ) -> impl Iterator<Item = &'a Panel<T>> {
        let (panels, listed) = (section.properties.panels.iter(), &self.0.panels);
        panels.filter(move |panel| listed.is_empty() || listed.contains(&panel.name))
    }

    /// Refuses a listed panel that no section has.
    fn check_names<T>(&self, input: &MetricInput<T>) -> Result<()> {
        let panels = input.sections.iter().flat_map(|section| &section.properties.panels);
        let names = panels.map(|panel| panel.name.as_str());
        match self.0.panels.iter().find(|listed| !names.clone().any(|name| name == *listed)) {
            None => Ok(()),
            Some(unknown) => {
                let names = Vec::from_iter(BTreeSet::from_iter(names)).join(", ");
                Err(Error::input(format!("there is no panel `{unknown}`\npanels: {names}"))
                    .at("panels"))
            }
        }
    }

    /// The index of each panel of one section, by load case.
    fn indices<T: Real>(
        &self,
        input: &MetricInput<T>,
        number: usize,
        section: &SolvedSection<T>,
    ) -> Result<Vec<Vec<T>>> {
        let mut cases = vec![Vec::new(); input.load_cases.len()];
        for panel in self.counted_panels(section) {
            let critical = CriticalLoads::of(panel, self.0.curvature_factor);
            for (case, indices) in input.load_cases.iter().zip(&mut cases) {
                let missing = || Error::input(format!("load case {} has no forces", case.name));
                let loads = apply(&panel.line_loads, case.forces.get(number).ok_or_else(missing)?);
                indices.push(match &critical {
                    Some(critical) => critical.index(loads) * self.0.safety_factor,
                    // A web or cap that has tapered to nothing is still listed, and cannot buckle.
                    None if panel.width.value() == 0.0 => T::ZERO,
                    None if loads.iter().all(|load| load.value() == 0.0) => T::ZERO,
                    None => {
                        let cause = "carries load, but its width or a stiffness is not positive";
                        return Err(Error::input(format!("panel {} {cause}", panel.name)));
                    }
                });
            }
        }
        Ok(cases)
    }
}

/// Adds a section to a table with one column per panel name. A panel that it lacks gets no value.
fn add_row<'a>(columns: &mut Vec<Column>, span: f64, panels: impl Iterator<Item = (&'a str, f64)>) {
    let row = columns[0].values.len();
    columns.iter_mut().for_each(|column| column.values.push(f64::NAN));
    columns[0].values[row] = span;
    for (name, index) in panels {
        // A panel called "span" must not share the first column.
        let name = if name == "span" { "span_panel" } else { name };
        let column = columns.iter().position(|column| column.name == name).unwrap_or_else(|| {
            columns.push(Column::new(name, "", vec![f64::NAN; row + 1]));
            columns.len() - 1
        });
        let cell = &mut columns[column].values[row];
        *cell = f64::max(*cell, index);
    }
}
