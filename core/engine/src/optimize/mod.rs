//! Optimisation: the `[optimize]` table, the problem that it states, and the run of an optimiser.

mod attempt;
mod constraint;
mod desirability;
mod findings;
mod fingerprint;
mod front;
mod log;
mod objective;
mod pareto;
mod problem;
mod ranges;
mod search;
mod selector;
mod shared;
mod stages;
mod starts;
mod task;

use bladewright_api::{Error, Result, capability};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub(crate) use attempt::{Variant, Worth};
pub(crate) use fingerprint::{lasting_digest, turbine_digest};
pub(crate) use front::front;
pub(crate) use log::Log;
pub(crate) use pareto::Setting;
pub use problem::{DesignProblem, NamedResponse, VariableLabel};
pub(crate) use selector::Selector;
pub(crate) use shared::Shared;
pub(crate) use starts::best_start;

use self::constraint::Constraint;
use self::objective::Objective;
use self::pareto::Pareto;
use self::stages::Stage;
use crate::Runner;
use crate::analysis::Analyzer;
use crate::design::{Relation, Space, Variables};
use crate::jobs::{Execution, Plan};
use crate::models::{Model, Registry};
use crate::output::Run;
use crate::study::{Input, ModelChoice, require};

/// How many cases, points and starts one command may have.
pub(crate) const MOST_RUNS: usize = 10_000;

/// What `optimize` does.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Optimize {
    /// The optimiser: a name, or a table with `name` and its options.
    #[serde(default = "usual_optimizer")]
    optimizer: ModelChoice,
    /// What is minimised. It is required, unless every stage has its own.
    objective: Option<Objective>,
    /// What may change.
    #[serde(default)]
    variables: Vec<Variables>,
    /// Limits on responses.
    #[serde(default)]
    constraints: Vec<Constraint>,
    /// Linear relations between the things that change.
    #[serde(default)]
    relations: Vec<Relation>,
    /// Optimisations that run in order, each from the last one's design.
    #[serde(default)]
    stages: Vec<Stage>,
    /// How many starts are tried: the input blade, then random designs within the bounds.
    #[serde(default = "one_start")]
    starts: usize,
    /// The seed of the random starts.
    #[serde(default)]
    seed: u64,
    /// Finds a Pareto front instead of one optimum.
    pareto: Option<Pareto>,
}

fn one_start() -> usize {
    1
}

fn usual_optimizer() -> ModelChoice {
    "sqp".into()
}

impl Optimize {
    fn of(analyzer: &Analyzer) -> Result<Self> {
        analyzer.study.optimize.clone().ok_or_else(|| {
            Error::input("there is nothing to optimise: give a study with an [optimize] table; `init` writes one to start from")
        })
    }

    fn objective(&self) -> Result<&Objective> {
        self.objective
            .as_ref()
            .ok_or_else(|| Error::input("missing key `objective`").at("optimize"))
    }

    /// The number of points and of starts, each pair of which is an optimisation of its own.
    pub fn shape(&self) -> Result<[usize; 2]> {
        let cause = format!("must be from 1 to {MOST_RUNS}");
        require((1..=MOST_RUNS).contains(&self.starts), "optimize.starts", &cause)?;
        Ok([self.pareto.as_ref().map_or(Ok(1), Pareto::count)?, self.starts])
    }

    /// Whether a limit refers to the last stage's design.
    fn looks_back(&self) -> bool {
        self.constraints.iter().any(Constraint::looks_back)
    }

    /// Checks all that can be checked without solving, stages aside, and gives the design space.
    fn check(&mut self, analyzer: &Analyzer, registry: &Registry) -> Result<Space> {
        let space = Space::new(&mut self.variables, analyzer, "optimize.variables")?;
        require(
            !space.variables.is_empty(),
            "optimize",
            "needs at least one [[optimize.variables]] table",
        )?;
        space.relate(&self.relations, "optimize.relations")?;
        self.optimizer(&space, registry)?;
        self.objective()?.check()?;
        self.selectors().try_for_each(|(key, selector)| {
            selector.check(analyzer).map_err(|error| error.at(key))
        })?;
        for (i, constraint) in self.constraints.iter().enumerate() {
            constraint.check(&format!("optimize.constraints[{i}]"))?;
        }
        self.shape()?;
        self.check_front().map(|()| space)
    }

    /// Every response that is read, with the key that names it.
    fn selectors(&self) -> impl Iterator<Item = (String, &Selector)> {
        let terms = self.objective.iter().flat_map(|objective| {
            let held = objective.desirability().into_iter().flat_map(|goal| goal.held());
            objective.responses().into_iter().chain(held)
        });
        let terms = terms.map(|term| ("optimize.objective".into(), term));
        let terms =
            terms.chain(self.swept().map(|swept| ("optimize.pareto.sweep.response".into(), swept)));
        let key = |i| format!("optimize.constraints[{i}].response");
        terms.chain(
            self.constraints
                .iter()
                .enumerate()
                .map(move |(i, limited)| (key(i), &limited.response)),
        )
    }

    fn optimizer(&mut self, space: &Space, registry: &Registry) -> Result<Model> {
        let key = "optimize.optimizer";
        let model = self.optimizer.create(registry, "optimizer", key)?;
        let continuous = (0..space.variables.len()).all(|i| space.is_continuous(i));
        let cause = format!("`{}` cannot handle variables with `step` or `choices`", model.name());
        require(
            continuous || model.interface().offers(capability::DISCRETE_VARIABLES),
            key,
            &cause,
        )?;
        Ok(model)
    }
}

impl Runner {
    /// Optimises the blade. The run holds the optimum as `turbine.yaml`, and a study that analyses it
    /// as `optimum.toml`; a front holds them for each point, under `points/`.
    pub fn optimize(&self, input: &Input) -> Result<Run> {
        self.run_plan(&Plan::optimization(input)?, &Execution::default())
    }

    /// Checks a study's optimisation, if it has one, and gives the design space of `[optimize]`.
    pub(crate) fn check_optimization(
        &self,
        input: &Input,
        analyzer: &Analyzer,
    ) -> Result<Option<Space>> {
        let Some(mut optimize) = analyzer.study.optimize.clone() else { return Ok(None) };
        if optimize.stages.is_empty() {
            return optimize.check(analyzer, &self.registry).map(Some);
        }
        self.check_stages(&optimize.stage_inputs(input, analyzer)?)?;
        // The variables may name a model that only the stages have.
        Ok(Space::new(&mut optimize.variables, analyzer, "optimize.variables").ok())
    }
}
