//! Gathers what the writers need of a study and its evaluation.

use bladewright_api::Result;
use bladewright_formats::export::{Analysed, JudgedPoint, SolvedSection, with_middle_rows};
use bladewright_report::{Column, Outcome};
use bladewright_turbine::polars::PolarSet;
use bladewright_turbine::{Curve, ElasticSection, Operation, Turbine};

use crate::analysis::structure::{MODE_KINDS, Structure};
use crate::analysis::{Analyzer, Evaluation};
use crate::jet::plain;
use crate::study::Properties;

impl Analyzer {
    pub(super) fn analysed(&self, evaluation: &Evaluation, outcome: &Outcome) -> Result<Analysed> {
        let turbine = self.turbine_as_studied(evaluation);
        let polars = self.has_rotor().then(|| PolarSet::new(&turbine, &self.study.polars));
        Ok(Analysed {
            polars: polars.transpose()?,
            sections: self.solved_sections(evaluation),
            nodes: self.grid.nodes.clone(),
            motions: evaluation.structure.as_ref().map(motions).unwrap_or_default(),
            results: spanwise_results(outcome),
            turbine,
        })
    }

    /// The turbine with the study's control, air, stations and beam.
    fn turbine_as_studied(&self, evaluation: &Evaluation) -> Turbine {
        let mut turbine = self.turbine().clone();
        evaluation.sized.iter().for_each(|sized| sized.apply(self, &mut turbine));
        let (control, air) = (&self.study.control, &self.climate.air);
        turbine.operation = Operation {
            rated_power: control.rated_power,
            efficiency: control.efficiency,
            cut_in: control.cut_in,
            cut_out: control.cut_out,
            min_rotor_speed: control.min_rotor_speed,
            max_rotor_speed: control.max_rotor_speed,
            max_tip_speed: control.max_tip_speed,
            tip_speed_ratio: control.tip_speed_ratio,
            fine_pitch: control.fine_pitch,
            peak_shaving: control.peak_shaving,
        };
        turbine.environment.shear = Some(self.climate.site.shear);
        turbine.environment.air_density = Some(air.density);
        turbine.environment.air_viscosity = Some(air.viscosity);

        let blade = &mut turbine.blade;
        blade.stations.clone_from(&self.grid.stations);
        let nodes = evaluation.sections.iter().flat_map(|sections| &sections.nodes);
        let table = nodes.zip(&self.grid.nodes).map(|(node, &span)| ElasticSection {
            span,
            stiffness: plain(&node.stiffness),
            mass: plain(&node.mass),
        });
        blade.elastic = table.collect();
        if self.properties == Properties::Layup {
            blade.elastic = with_middle_rows(&blade.elastic);
        }
        if self.properties != Properties::Meshes {
            blade.meshes.clear();
        }
        turbine
    }

    fn solved_sections(&self, evaluation: &Evaluation) -> Vec<SolvedSection> {
        let sections = evaluation.sections.iter().flat_map(|blade| &blade.sections);
        let solved = sections.enumerate().filter_map(|(i, section)| {
            let solution = section.solution.as_ref()?;
            let judged = evaluation.strength.iter().filter_map(|all| all.sections.get(i));
            let points = solution.output().points.iter().zip(judged.flat_map(|own| &own.points));
            let failure = points.filter_map(|(point, &index)| {
                Some(JudgedPoint { position: point.position, region: point.region, index: index? })
            });
            Some(SolvedSection {
                span: self.grid.sections[i],
                mass: solution.output().mass[2][2],
                patches: solution.output().drawing.clone(),
                materials: solution.materials(),
                failure: failure.collect(),
            })
        });
        solved.collect()
    }
}

fn motions(structure: &Structure) -> Vec<(String, Vec<[f64; 6]>)> {
    let mut motions = Vec::new();
    for case in structure.cases.iter().filter(|case| !case.displacements.is_empty()) {
        motions.push((format!("displacement_{}", case.name), plain(&case.displacements)));
    }
    for (kind, name) in MODE_KINDS {
        for (number, mode) in (1..).zip(structure.modes.iter().filter(|mode| mode.kind == kind)) {
            motions.push((format!("mode_{name}_{number}"), mode.shape.to_vec()));
        }
    }
    motions.retain(|(_, nodes)| !nodes.is_empty());
    motions
}

/// The whole columns of the result's tables of sections and of failure.
fn spanwise_results(outcome: &Outcome) -> Vec<(String, Curve)> {
    let numbers = |column: &Column| column.numbers()?.iter().copied().collect::<Option<Vec<_>>>();
    let mut results = Vec::new();
    for table in ["sections", "failure"].iter().filter_map(|name| outcome.tables.get(*name)) {
        let Some(span) = table.get("span").and_then(numbers) else { continue };
        for (name, column) in table.iter().filter(|own| !["span", "radius"].contains(&&**own.0)) {
            let curve = numbers(column).map(|values| Curve { span: span.clone(), values });
            results.extend(curve.map(|curve| (name.clone(), curve)));
        }
    }
    results
}
