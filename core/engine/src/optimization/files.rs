//! The result of an optimisation, and the turbine and study of its optimum.

use bladewright_api::{ErrorKind, Result};
use bladewright_design::{Design, Space};
use bladewright_input::{set_key, to_toml};
use bladewright_optimize::{ScaledProblem, SearchResult};
use bladewright_report::Outcome;

use crate::analysis::stages::geometry::GeometryStage;
use crate::analysis::stages::simulation::SimulationStage;
use crate::analysis::stages::sizing::{SizingStage, size};
use crate::analysis::{Analyzer, Evaluation, present};
use crate::output::Run;

/// Fills a run with the design that a search ended on, beside the input blade's `initial` evaluation.
pub(super) fn show_optimum(
    analyzer: &Analyzer,
    problem: &ScaledProblem,
    found: &SearchResult,
    initial: &Evaluation,
    run: &mut Run,
) -> Result<()> {
    let design = problem.space.design(&found.optimum.point, false);
    let (last, is_whole) = match analyzer.solve(&design, &analyzer.report_scope()) {
        Err(error) if error.kind == ErrorKind::Interrupted => {
            (solve_without_simulation(analyzer, &design)?, false)
        }
        solved => (solved?, true),
    };
    let (outcome, mut before) = (&mut run.outcome, Outcome::default());
    present(analyzer, &Design::input(), initial, &mut before);
    (outcome.initial_responses, outcome.initial_tables) = (before.responses, before.tables);

    let show_design = |outcome: &mut Outcome| present(analyzer, &design, &last, outcome);
    if is_whole {
        let last = last.responses();
        bladewright_optimize::show_optimum(analyzer, problem, found, &last, outcome, show_design)?;
    } else {
        bladewright_optimize::show_unsimulated(problem, found, outcome, show_design)?;
    }
    attach_design(analyzer, &problem.space, &design, &last, run)
}

/// What can be reported of a design at once, after the user has stopped the run.
fn solve_without_simulation(analyzer: &Analyzer, design: &Design) -> Result<Evaluation> {
    let ((sized, sizing), scope) = (size(analyzer, design)?, analyzer.report_scope());
    let steady = Evaluation::independent_of::<SimulationStage>(analyzer, &sized, &scope)?;
    Ok(match sizing.shared::<SizingStage>() {
        Some(layers) => steady.with::<SizingStage>(layers, sizing.responses()),
        None => steady,
    })
}

/// Attaches a design as a turbine file, and a study that analyses it as this one did.
fn attach_design(
    analyzer: &Analyzer,
    space: &Space,
    design: &Design,
    evaluation: &Evaluation,
    run: &mut Run,
) -> Result<()> {
    let spans = analyzer.grid.all_spans();
    let mut turbine = design.turbine(analyzer.turbine(), &spans);
    if let Some(sized) = evaluation.get::<SizingStage>() {
        sized.apply(&analyzer.grid.sections, &mut turbine);
    }
    let geometry = evaluation.get::<GeometryStage>().unwrap_or(&analyzer.geometry);
    let turbine = geometry.with_used_polars(turbine, &analyzer.study.polars);
    run.attach("turbine.yaml", bladewright_formats::windio::write(&turbine)?);

    let mut keys = analyzer.study.keys()?;
    (keys["turbine"], keys["optimize"]) = ("turbine.yaml".into(), serde_json::Value::Null);
    for (key, value) in space.study_keys(design, &spans) {
        set_key(&mut keys, &key, value)?;
    }
    run.attach("optimum.toml", to_toml(&keys)?);
    Ok(())
}
