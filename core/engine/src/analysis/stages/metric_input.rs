//! What a metric plugin is told of a design.

use bladewright_api::data::constants;
use bladewright_api::metric::{MetricInput, SolvedCase, SolvedSection, WindBin};
use bladewright_api::section::{Layup, SectionOutput};
use bladewright_api::{Error, Interface, Real, Result, capability, make};
use bladewright_autodiff::{Jet, lift};
use bladewright_design::Responses;
use bladewright_execution::in_parallel;
use bladewright_models::Role;
use bladewright_steady::blade::sections::BladeSection;

use super::beam::{BeamStage, STATICS};
use super::power_curve::{PowerCurveStage, WHOLE};
use super::rotor::{ROTOR, RotorStage};
use super::sections::{PANELS, SECTIONS, STRESS_POINTS, SectionsStage};
use crate::analysis::stage::Context;
use crate::analysis::{Analyzer, Need};

/// What must be computed for the input of the metric with this index.
pub(super) fn needs(analyzer: &Analyzer, index: usize) -> Vec<Need> {
    let interface = analyzer.models.metrics[index].interface();
    let by_capability = [
        (capability::OPERATION, &[WHOLE][..]),
        (capability::SECTIONS, &[SECTIONS]),
        (capability::LOAD_CASES, &[SECTIONS, STATICS]),
        (capability::STRESS_POINTS, &[STRESS_POINTS]),
        (capability::PANELS, &[PANELS]),
    ];
    let required = by_capability.into_iter().filter(|(word, _)| interface.needs(word));
    let used = interface.uses.iter().filter_map(|name| analyzer.catalogue.need(name));
    required.flat_map(|(_, needs)| needs).copied().chain(used).chain([ROTOR]).collect()
}

/// The input of the metric with this index. `earlier` holds the responses of the metrics before it.
pub(super) fn metric_input(
    context: &Context,
    index: usize,
    earlier: &Responses,
) -> Result<MetricInput<Jet>> {
    let Context { analyzer, design, inputs, .. } = context;
    let (metric, grid) = (&analyzer.models.metrics[index], &analyzer.grid);
    let interface = metric.interface();
    let used = interface.uses.iter().map(|name| {
        let cause = || format!("it uses `{name}`, which this study cannot compute");
        let response = earlier.get(name).or(inputs.response(name));
        response.cloned().ok_or_else(|| metric.blame(Error::input(cause())))
    });
    let mut input = make!(MetricInput {
        rotor: inputs.get::<RotorStage>().cloned().unwrap_or_default(),
        air: constants::<Jet, _>(&analyzer.climate.air),
        site: analyzer.climate.site.clone(),
        materials: analyzer.geometry.materials.clone(),
        responses: used.collect::<Result<_>>()?,
        parameters: design.parameters(Role::Metric(index), &interface.parameters, &grid.stations),
    });
    if let Some(curve) = inputs.get::<PowerCurveStage>()
        && interface.needs(capability::OPERATION)
    {
        input.rated = curve.rated;
        input.operation.extend(curve.points.iter().map(|at| {
            let (point, loads) = (at.state.point.clone(), at.state.loads.clone());
            make!(WindBin { point, loads, probability: at.probability.clone() })
        }));
    }
    let reads_sections = [
        capability::SECTIONS,
        capability::STRESS_POINTS,
        capability::PANELS,
        capability::LOAD_CASES,
    ];
    if let Some(blade) = inputs.get::<SectionsStage>()
        && reads_sections.iter().any(|word| interface.needs(word))
    {
        input.sections = in_parallel(blade.sections.len(), &|i| {
            let node = &blade.nodes[grid.section_nodes[i]];
            let (position, twist) = (node.position.clone(), node.twist.clone());
            let (layup, properties) = section_data(&blade.sections[i], interface)?;
            Ok(make!(SolvedSection { position, twist, layup, properties }))
        })?;
    }
    let beam = inputs.get::<BeamStage>().filter(|_| interface.needs(capability::LOAD_CASES));
    for case in beam.iter().flat_map(|beam| &beam.cases) {
        let factored = |&node: &usize| {
            case.forces[node].each_ref().map(|force| force.scaled(case.load_factor))
        };
        let forces = grid.section_nodes.iter().map(factored).collect();
        input.load_cases.push(make!(SolvedCase { name: case.name.clone(), forces }));
    }
    Ok(input)
}

fn section_data(
    section: &BladeSection,
    interface: &Interface,
) -> Result<(Layup<Jet>, SectionOutput<Jet>)> {
    let Some(solution) = &section.solution else {
        let (sizes, properties) = (section.variables.sizes.clone(), section.properties.clone());
        let layup = make!(Layup {
            chord: sizes.chord,
            pitch_axis: sizes.pitch_axis,
            thickness: sizes.thickness
        });
        return Ok((
            layup,
            make!(SectionOutput { stiffness: properties.stiffness, mass: properties.mass }),
        ));
    };
    lift(
        &section.variables,
        &wanted(&solution.input.layup, solution.output(), interface),
        |variables| solution.tangents(variables).map(|moved| wanted(&moved.0, &moved.1, interface)),
    )
}

/// A section without the bulky parts that the metric did not ask for.
fn wanted<T: Real>(
    layup: &Layup<T>,
    all: &SectionOutput<T>,
    interface: &Interface,
) -> (Layup<T>, SectionOutput<T>) {
    let output = make!(SectionOutput {
        stiffness: all.stiffness,
        mass: all.mass,
        material_masses: all.material_masses.clone(),
        points: if interface.needs(capability::STRESS_POINTS) {
            all.points.clone()
        } else {
            Vec::new()
        },
        panels: if interface.needs(capability::PANELS) { all.panels.clone() } else { Vec::new() },
        regions: all.regions.clone(),
        materials: all.materials.clone(),
    });
    (layup.clone(), output)
}
