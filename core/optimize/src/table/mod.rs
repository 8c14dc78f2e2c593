//! The `[optimize]` table, and the problem that it states.

mod constraint;
mod desirability;
mod objective;
mod pareto;
mod selector;
mod stages;

use bladewright_api::{Error, Result, capability};
use bladewright_design::{Relation, Space, Variables};
use bladewright_input::{AtKey, require};
use bladewright_models::{Model, ModelChoice, Registry};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::constraint::Constraint;
pub use self::constraint::Limit;
pub use self::objective::{Objective, Term};
pub use self::pareto::FrontSetting;
use self::pareto::Pareto;
pub use self::selector::Selector;
use self::stages::Stage;
use crate::evaluator::DesignEvaluator;

/// How many cases, points and starts one command may have.
pub const MAX_RUNS: usize = 10_000;

/// What `optimize` does.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Optimize {
    /// The optimiser: a name, or a table with `name` and its options.
    #[serde(default = "usual_optimizer")]
    optimizer: ModelChoice,
    /// What is minimised. It is required, unless every stage has its own.
    pub(crate) objective: Option<Objective>,
    /// What may change.
    #[serde(default)]
    variables: Vec<Variables>,
    /// Limits on responses.
    #[serde(default)]
    pub(crate) constraints: Vec<Constraint>,
    /// Linear relations between the things that change.
    #[serde(default)]
    pub(crate) relations: Vec<Relation>,
    /// Optimisations that run in order, each from the last one's design.
    #[serde(default)]
    stages: Vec<Stage>,
    /// How many starts are tried: the input blade, then random designs within the bounds.
    #[serde(default = "one_start")]
    pub(crate) starts: usize,
    /// The seed of the random starts.
    #[serde(default)]
    pub(crate) seed: u64,
    /// Finds a Pareto front instead of one optimum.
    pub(crate) pareto: Option<Pareto>,
}

fn one_start() -> usize {
    1
}

fn usual_optimizer() -> ModelChoice {
    "sqp".into()
}

impl Optimize {
    pub(crate) fn objective(&self) -> Result<&Objective> {
        self.objective
            .as_ref()
            .ok_or_else(|| Error::input("missing key `objective`").at_key("optimize"))
    }

    /// The number of points and of starts, each pair of which is an optimisation of its own.
    pub fn shape(&self) -> Result<[usize; 2]> {
        let cause = format!("must be from 1 to {MAX_RUNS}");
        require((1..=MAX_RUNS).contains(&self.starts), "optimize.starts", &cause)?;
        Ok([self.pareto.as_ref().map_or(Ok(1), Pareto::count)?, self.starts])
    }

    /// Whether a limit refers to the last stage's design.
    pub(crate) fn looks_back(&self) -> bool {
        self.constraints.iter().any(Constraint::looks_back)
    }

    /// Checks all that can be checked without solving, stages aside, and gives the design space.
    pub fn check(&mut self, evaluator: &dyn DesignEvaluator, registry: &Registry) -> Result<Space> {
        let space = self.space(evaluator)?;
        require(
            !space.variables.is_empty(),
            "optimize",
            "needs at least one [[optimize.variables]] table",
        )?;
        space.relate(&self.relations, "optimize.relations")?;
        self.optimizer(&space, registry)?;
        self.objective()?.check()?;
        self.selectors().try_for_each(|(key, selector)| {
            selector.check(evaluator).map_err(|error| error.at_key(key))
        })?;
        for (i, constraint) in self.constraints.iter().enumerate() {
            constraint.check(&format!("optimize.constraints[{i}]"))?;
        }
        self.shape()?;
        self.check_front().map(|()| space)
    }

    /// Every response that is read, with the key that names it.
    pub(crate) fn selectors(&self) -> impl Iterator<Item = (String, &Selector)> {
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

    /// The design space, for which the variables get their defaults.
    pub fn space(&mut self, evaluator: &dyn DesignEvaluator) -> Result<Space> {
        Space::new(&mut self.variables, evaluator.targets(), "optimize.variables")
    }

    pub fn has_stages(&self) -> bool {
        !self.stages.is_empty()
    }

    pub fn is_front(&self) -> bool {
        self.pareto.is_some()
    }

    /// Gives an optimiser that has a seed another one for each start.
    pub fn reseed(&mut self, start: usize) {
        if let Some(option) = self.optimizer.options.get_mut("seed")
            && let Some(seed) = option.as_u64()
        {
            *option = seed.wrapping_add(start as u64).into();
        }
    }

    /// Makes the optimiser, and checks that it can handle the variables.
    pub fn optimizer(&mut self, space: &Space, registry: &Registry) -> Result<Model> {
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
