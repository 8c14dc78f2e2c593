//! `section`: the matrices, centres and stresses of a mesh or of one blade station.

use bladewright_api::math::{Matrix6, apply};
use bladewright_api::{Error, Result};
use bladewright_autodiff::plain;
use bladewright_design::Design;
use bladewright_report::{Content, Outcome, Quantity};
use bladewright_steady::blade::beam::SolvedBeam;
use bladewright_steady::blade::sections::SectionSolution;
use bladewright_steady::blade::strength::SectionStrength;
use bladewright_steady::report::{centres, drawing};
use serde_json::json;

use super::require_flag;
use crate::analysis::stages::beam::BeamStage;
use crate::analysis::stages::sections::SectionsStage;
use crate::analysis::stages::strength::{STRENGTH, StrengthStage};
use crate::analysis::{Analyzer, Scope};
use crate::output::Run;
use crate::runner::Runner;
use crate::study::Input;

const TOPIC: &str = "Section";

/// Which section is wanted, and under what load.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SectionRequest {
    /// The span fraction. Of a series of meshes or of stiffness tables, the nearest is taken.
    pub span: f64,
    /// Section forces, N and N m, to use without safety factors instead of the study's load cases.
    pub forces: Option<[f64; 6]>,
}

impl Default for SectionRequest {
    fn default() -> Self {
        Self { span: 0.5, forces: None }
    }
}

pub(super) fn section(runner: &Runner, input: &Input, request: &SectionRequest) -> Result<Run> {
    require_flag((0.0..=1.0).contains(&request.span), "--span", "is a fraction from 0 to 1")?;
    let mut input = input.clone();
    input.set_value("analysis.extra_sections", json!([request.span]))?;
    if let Some(forces) = request.forces {
        let load = json!({ "span": 0.0, "force": forces[..3], "moment": forces[3..] });
        input.set_value(
            "load_cases",
            json!([{ "kind": "section-forces", "name": "given", "sections": [load] }]),
        )?;
        input.set_value("analysis.material_factor", json!(1.0))?;
    }
    runner.run("section", &input, |analyzer, run| {
        show_section(analyzer, request.span, &mut run.outcome)
    })
}

fn show_section(analyzer: &Analyzer, span: f64, outcome: &mut Outcome) -> Result<()> {
    let solved = analyzer.solve(&Design::input(), &Scope::of([STRENGTH]).detailed())?;
    let (index, blade) = analyzer
        .grid
        .nearest_section(span)
        .zip(solved.get::<SectionsStage>())
        .ok_or_else(|| Error::input("the turbine has no layup, meshes or stiffness tables"))?;
    let responses = solved.responses();
    responses.warnings_except(&["tip_deflection"]).for_each(|warning| outcome.warn(warning));

    let section = &blade.sections[index];
    let (stiffness, mass): (Matrix6, Matrix6) =
        (plain(&section.properties.stiffness), plain(&section.properties.mass));
    let matrix = |matrix: &Matrix6| Quantity::Matrix(matrix.map(Vec::from).into());
    let mut respond = |name: &str, unit, value, description: &str| {
        outcome.respond(name, unit, value);
        outcome.descriptions.insert(name.into(), description.into());
    };
    respond("span", "", Quantity::Scalar(analyzer.grid.sections[index]), "Where the section is");
    respond(
        "stiffness",
        "N, N m, N m²",
        matrix(&stiffness),
        "In the order shear x, shear y, axial, bend x, bend y, twist",
    );
    respond("mass_matrix", "kg/m, kg, kg m", matrix(&mass), "Per length, in the same order");
    respond("mass_per_length", "kg/m", Quantity::Scalar(mass[2][2]), "Mass per length");
    respond(
        "bend_twist_coupling",
        "",
        Quantity::Scalar(section.properties.coupling().value),
        "Between bending about y and twist",
    );
    for (name, at) in centres(&stiffness, &mass) {
        respond(&format!("{name}_centre"), "m", Quantity::List(at.into()), "Its x and y");
    }
    let strength = solved.get::<StrengthStage>().and_then(|all| all.sections.get(index));
    if let Some(worst) =
        strength.and_then(|strength| strength.points.iter().flatten().copied().reduce(f64::max))
    {
        respond(
            "failure_index",
            "",
            Quantity::Scalar(worst),
            "Largest failure index; 1 is failure",
        );
    }

    let Some(solution) = &section.solution else { return Ok(()) };
    outcome.show(TOPIC, "Materials and centres", drawing(solution));
    if let Some((beam, strength)) = solved.get::<BeamStage>().zip(strength) {
        tabulate_stresses(solution, beam, analyzer.grid.section_nodes[index], outcome);
        show_failure(analyzer, solution, strength, outcome);
    }
    Ok(())
}

fn show_failure(
    analyzer: &Analyzer,
    solution: &SectionSolution,
    strength: &SectionStrength,
    outcome: &mut Outcome,
) {
    if strength.points.iter().all(Option::is_none) {
        return;
    }
    let (output, mut coloured) = (solution.output(), drawing(solution));
    for (shape, patch) in coloured.shapes.iter_mut().zip(output.drawing.iter()) {
        let middle = [0, 1].map(|k| {
            patch.corners.iter().map(|at| at[k]).sum::<f64>() / patch.corners.len() as f64
        });
        let near = output
            .points
            .iter()
            .zip(&strength.points)
            .filter(|(point, _)| point.region == patch.region);
        let distance = |at: [f64; 2]| (at[0] - middle[0]).powi(2) + (at[1] - middle[1]).powi(2);
        shape.value = near
            .min_by(|a, b| distance(a.0.position).total_cmp(&distance(b.0.position)))
            .and_then(|near| *near.1);
    }
    (coloured.scale, coloured.markers) = (Some("failure index".into()), Vec::new());
    outcome.show(TOPIC, "Failure index at the nearest stress point", coloured);

    for (layer, worst) in solution.regions().into_iter().zip(&strength.regions) {
        let Some(worst) = worst else { continue };
        outcome
            .table("failure")
            .labels("layer", [layer])
            .numbers("failure_index", "", [worst.index])
            .labels("load_case", [analyzer.load_cases()[worst.case].name()])
            .labels("mode", [&worst.mode]);
    }
    outcome.show(TOPIC, "What governs each layer", Content::Listing("failure".into()));
}

/// Stress and strain in material axes, without safety factors.
fn tabulate_stresses(
    solution: &SectionSolution,
    beam: &SolvedBeam,
    node: usize,
    outcome: &mut Outcome,
) {
    let (points, regions) = (&solution.output().points, solution.regions());
    let compliances: Vec<Matrix6> =
        solution.materials().iter().map(|material| material.compliance()).collect();
    for case in &beam.cases {
        let stresses: Vec<[f64; 6]> =
            points.iter().map(|point| apply(&point.stress, &plain(&case.forces[node]))).collect();
        let strains = points
            .iter()
            .zip(&stresses)
            .map(|(point, stress)| apply(&compliances[point.material], stress));
        let mut table = outcome.table("stresses");
        table
            .labels("load_case", points.iter().map(|_| &case.name))
            .labels("layer", points.iter().map(|point| regions[point.region]))
            .numbers("x", "m", points.iter().map(|point| point.position[0]))
            .numbers("y", "m", points.iter().map(|point| point.position[1]));
        for (name, unit, states) in
            [("stress", "Pa", &stresses), ("strain", "", &strains.collect())]
        {
            for (k, axes) in ["11", "22", "33", "23", "13", "12"].into_iter().enumerate() {
                table.numbers(&format!("{name}_{axes}"), unit, states.iter().map(|state| state[k]));
            }
        }
    }
}
