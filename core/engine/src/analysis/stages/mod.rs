//! The stages of an evaluation, and the one list that holds their order.
//!
//! To add an analysis, implement [`Stage`](super::stage::Stage) in a file of this folder, and put it
//! in [`STAGES`] after the stages that it reads.

pub(crate) mod beam;
pub(crate) mod control;
pub(crate) mod geometry;
pub(crate) mod load_cases;
mod metric_input;
pub(crate) mod metrics;
pub(crate) mod plant;
pub(crate) mod power_curve;
pub(crate) mod resonance;
pub(crate) mod rotor;
pub(crate) mod sections;
pub(crate) mod simulation;
pub(crate) mod sizing;
pub(crate) mod strength;

use super::analyzer::Analyzer;
use super::catalogue::Catalogue;
use super::stage::Entry;

pub(super) static STAGES: &[Entry] = &[
    Entry::of::<geometry::GeometryStage>(),
    Entry::of::<rotor::RotorStage>(),
    Entry::of::<sections::SectionsStage>(),
    Entry::of::<plant::PlantStage>(),
    Entry::of::<control::ControlStage>(),
    Entry::of::<power_curve::PowerCurveStage>(),
    Entry::of::<load_cases::LoadCasesStage>(),
    Entry::of::<beam::BeamStage>(),
    Entry::of::<resonance::ResonanceStage>(),
    Entry::of::<strength::StrengthStage>(),
    Entry::of::<simulation::SimulationStage>(),
    Entry::of::<metrics::MetricsStage>(),
    Entry::of::<sizing::SizingStage>(),
];

/// The stages in the order in which a result shows them.
pub(super) fn in_result_order() -> impl Iterator<Item = &'static Entry> {
    let mut entries: Vec<&Entry> = STAGES.iter().collect();
    entries.sort_by_key(|entry| entry.chapter);
    entries.into_iter()
}

/// Every response that the stages may give in a study.
pub(super) fn catalogue(analyzer: &Analyzer) -> Catalogue {
    Catalogue(in_result_order().flat_map(|entry| (entry.responses)(analyzer)).collect())
}
