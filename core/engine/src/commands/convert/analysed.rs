//! Gathers what the writers need of a study and its evaluation.

use bladewright_api::Result;
use bladewright_autodiff::plain;
use bladewright_formats::export::{AnalysedTurbine, FailurePoint, SolvedSection, with_middle_rows};
use bladewright_report::{Column, Outcome};
use bladewright_steady::blade::beam::{MODE_KINDS, SolvedBeam};
use bladewright_steady::options::Properties;
use bladewright_turbine::polars::PolarSet;
use bladewright_turbine::{Curve, ElasticSection, Operation, Turbine};

use crate::analysis::stages::beam::BeamStage;
use crate::analysis::stages::sections::SectionsStage;
use crate::analysis::stages::sizing::SizingStage;
use crate::analysis::stages::strength::StrengthStage;
use crate::analysis::{Analyzer, Evaluation};

pub(super) fn analysed(
    analyzer: &Analyzer,
    evaluation: &Evaluation,
    outcome: &Outcome,
) -> Result<AnalysedTurbine> {
    let turbine = turbine_as_studied(analyzer, evaluation);
    let polars = analyzer.has_rotor().then(|| PolarSet::new(&turbine, &analyzer.study.polars));
    Ok(AnalysedTurbine {
        polars: polars.transpose()?,
        sections: solved_sections(analyzer, evaluation),
        nodes: analyzer.grid.nodes.clone(),
        motions: evaluation.get::<BeamStage>().map(motions).unwrap_or_default(),
        results: spanwise_results(outcome),
        turbine,
    })
}

/// The turbine with the study's control, air, stations and beam.
fn turbine_as_studied(analyzer: &Analyzer, evaluation: &Evaluation) -> Turbine {
    let mut turbine = analyzer.turbine().clone();
    evaluation
        .get::<SizingStage>()
        .into_iter()
        .for_each(|sized| sized.apply(&analyzer.grid.sections, &mut turbine));
    let (control, air) = (&analyzer.study.control, &analyzer.climate.air);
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
        min_pitch_table: control.min_pitch_table.clone().filter(|table| !table.pitches.is_empty()),
        ..turbine.operation
    };
    turbine.environment.shear = Some(analyzer.climate.site.shear);
    turbine.environment.air_density = Some(air.density);
    turbine.environment.air_viscosity = Some(air.viscosity);

    let blade = &mut turbine.blade;
    blade.stations.clone_from(&analyzer.grid.stations);
    let nodes = evaluation.get::<SectionsStage>().into_iter().flat_map(|sections| &sections.nodes);
    let table = nodes.zip(&analyzer.grid.nodes).map(|(node, &span)| ElasticSection {
        span,
        stiffness: plain(&node.stiffness),
        mass: plain(&node.mass),
    });
    blade.elastic = table.collect();
    if analyzer.properties == Properties::Layup {
        blade.elastic = with_middle_rows(&blade.elastic);
    }
    if analyzer.properties != Properties::Meshes {
        blade.meshes.clear();
    }
    turbine
}

fn solved_sections(analyzer: &Analyzer, evaluation: &Evaluation) -> Vec<SolvedSection> {
    let sections = evaluation.get::<SectionsStage>().into_iter().flat_map(|blade| &blade.sections);
    let solved = sections.enumerate().filter_map(|(i, section)| {
        let solution = section.solution.as_ref()?;
        let strength =
            evaluation.get::<StrengthStage>().into_iter().filter_map(|all| all.sections.get(i));
        let points = solution.output().points.iter().zip(strength.flat_map(|own| &own.points));
        let failure = points.filter_map(|(point, &index)| {
            Some(FailurePoint { position: point.position, region: point.region, index: index? })
        });
        Some(SolvedSection {
            span: analyzer.grid.sections[i],
            mass: solution.output().mass[2][2],
            patches: solution.output().drawing.clone(),
            materials: solution.materials(),
            failure: failure.collect(),
        })
    });
    solved.collect()
}

fn motions(beam: &SolvedBeam) -> Vec<(String, Vec<[f64; 6]>)> {
    let mut motions = Vec::new();
    for case in beam.cases.iter().filter(|case| !case.displacements.is_empty()) {
        motions.push((format!("displacement_{}", case.name), plain(&case.displacements)));
    }
    for (kind, name) in MODE_KINDS {
        for (number, mode) in (1..).zip(beam.modes.iter().filter(|mode| mode.kind == kind)) {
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
