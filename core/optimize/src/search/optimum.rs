//! One optimisation from its start to its optimum, and what that optimum is worth under other models.

use bladewright_api::{Error, Result};
use bladewright_design::{Design, Responses, Space};
use bladewright_models::Model;
use bladewright_report::Quantity;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::minimize::{SearchResult, search};
use super::problem::ScaledProblem;
use super::ranges::find_ranges;
use super::{JobState, SearchContext};
use crate::evaluator::DesignEvaluator;
use crate::table::Optimize;

/// Which of a study's independent optimisations is meant: a point of a front and a start, from 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Variant {
    pub point: usize,
    pub start: usize,
}

/// A design, with the space that gives its numbers their meaning.
#[derive(Clone)]
struct DesignPoint {
    space: Space,
    point: Vec<f64>,
}

impl DesignPoint {
    /// Evaluates the design in another study, and names the targets of it that this study lacks.
    fn evaluate(&self, evaluator: &dyn DesignEvaluator) -> Result<(Responses, Vec<String>)> {
        let mut held = Space::new(&mut [], evaluator.targets(), "")?;
        let lost = held.follow(&self.space, &self.point);
        Ok((evaluator.evaluate_all(&held.design(&[], false))?, lost))
    }
}

/// Where the optimisation of one stage ended.
pub struct StageOptimum {
    design: DesignPoint,
    /// The last stage's design, if a limit refers to it.
    previous: Option<DesignPoint>,
    /// The table as it was solved: with this point's weights or limit, and with its ranges.
    table: Optimize,
}

/// What an optimum is worth under some models.
#[derive(Clone, Serialize, Deserialize)]
pub struct Reevaluation {
    pub objective: f64,
    pub violation: f64,
    pub responses: IndexMap<String, Quantity>,
}

/// One optimisation that is ready to run.
pub struct Start<'a> {
    /// The study's table, checked.
    pub stated: &'a Optimize,
    /// The same for one point of its front.
    pub table: Optimize,
    pub optimizer: &'a Model,
    pub space: Space,
    /// The responses of the input blade.
    pub initial: Responses,
    /// The stage before this one, whose design it starts from.
    pub last: Option<&'a StageOptimum>,
    /// Which start it is, if there is no stage before.
    pub index: usize,
}

/// How an optimisation ended.
pub struct Ending {
    pub problem: ScaledProblem,
    pub result: SearchResult,
    pub optimum: StageOptimum,
    /// The targets that the last stage changed and that this one lacks.
    pub lost_targets: Vec<String>,
    pub warnings: Vec<String>,
}

/// Finds the objective's ranges if it needs any, moves the variables to their start, and searches.
pub fn find_optimum(context: &SearchContext, start: Start, job: &mut JobState) -> Result<Ending> {
    let Start { stated, mut table, optimizer, mut space, initial, last, index } = start;
    let earlier = last.and_then(|last| last.table.objective.as_ref());
    let extremes = find_ranges(context, &mut table, stated, earlier, job)?;

    let lost_targets = last.map(|last| space.follow(&last.design.space, &last.design.point));
    let previous = last.filter(|_| table.looks_back()).map(|last| last.design.clone());
    let mut problem = scaled(context.evaluator, &table, space, initial, previous.as_ref())?;
    if last.is_none() {
        problem.scatter(context.evaluator, &table, index)?;
    }
    let mut result = search(context, &mut problem, optimizer, "optimum", job)?;
    for extreme in &extremes {
        result.evaluations += extreme.evaluations;
        result.jacobians += extreme.jacobians;
    }
    let design = DesignPoint { space: problem.space.clone(), point: result.optimum.point.clone() };
    Ok(Ending {
        problem,
        result,
        optimum: StageOptimum { design, previous, table },
        lost_targets: lost_targets.unwrap_or_default(),
        warnings: extremes.into_iter().filter_map(|extreme| extreme.warning).collect(),
    })
}

impl StageOptimum {
    /// Evaluates the design in another study of the same turbine, by its own objective and limits.
    /// `in_result` turns responses into what a result shows.
    pub fn reevaluate(
        &self,
        evaluator: &dyn DesignEvaluator,
        in_result: impl FnOnce(&Responses) -> IndexMap<String, Quantity>,
    ) -> Result<Reevaluation> {
        let (responses, lost) = self.design.evaluate(evaluator)?;
        if let Some(name) = lost.first() {
            return Err(Error::input(format!("the design needs `{name}`")));
        }
        let mut table = self.table.clone();
        table.relations.clear();
        let space = Space::new(&mut [], evaluator.targets(), "")?;
        let initial = evaluator.evaluate_all(&Design::input())?;
        let problem = scaled(evaluator, &table, space, initial, self.previous.as_ref())?;
        Ok(Reevaluation {
            violation: problem.violation(&responses)?,
            objective: problem.objective(&responses)?.value,
            responses: in_result(&responses),
        })
    }
}

fn scaled(
    evaluator: &dyn DesignEvaluator,
    table: &Optimize,
    space: Space,
    initial: Responses,
    previous: Option<&DesignPoint>,
) -> Result<ScaledProblem> {
    let previous = previous.map(|design| design.evaluate(evaluator)).transpose()?;
    ScaledProblem::new(evaluator, table, space, initial, previous.as_ref().map(|own| &own.0))
}
