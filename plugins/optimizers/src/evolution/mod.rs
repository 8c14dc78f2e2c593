//! Differential evolution: a search without derivatives that keeps a population of designs.
//!
//! In each generation, every member is challenged by one trial design. The trial takes each
//! variable from a mutant (see `strategy`) with the probability `crossover`, and otherwise from the
//! member. It replaces the member unless it is worse by the feasibility rules of [`Point::rank`]. A
//! member's genes are its variables as real numbers, before integers are rounded.

mod space;
mod strategy;

use bladewright_api::optimizer::{Evaluator, Optimum, Problem, Termination, VariableKind};
use bladewright_api::{Error, Interface, Model, Optimizer, Result, capability, make};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::problem::{Attempt, Point, Rank, ScaledProblem, check_option, check_tolerance};
use space::Space;
use strategy::Parents;
pub use strategy::Strategy;

/// The convergence test must hold in this many generations in a row. Once could be chance, on a
/// plateau.
const CONVERGED_GENERATIONS: usize = 3;

/// Differential evolution.
#[derive(Clone, Debug)]
pub struct DifferentialEvolution(EvolutionOptions);

/// The options of `differential-evolution`.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct EvolutionOptions {
    /// The most generations after the first. Each evaluates the whole population.
    pub max_iterations: usize,
    /// The run ends when most members are this close to the best objective, relative to it or to 1 if
    /// that is larger.
    pub tolerance: f64,
    /// How mutants are made.
    pub strategy: Strategy,
    /// The number of members, at least 4. By default five per variable, from 30 to 200.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub population: Option<usize>,
    /// The scale factor F on differences between members, up to 1. By default one that suits the
    /// strategy: 0.3 for the dithered ones, 0.8 for those that follow the best, and 0.7 otherwise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight: Option<f64>,
    /// The chance Cr that a variable comes from the mutant.
    pub crossover: f64,
    /// The seed of the random numbers. The same seed gives the same run.
    pub seed: u64,
}

impl Default for EvolutionOptions {
    fn default() -> Self {
        Self {
            max_iterations: 1000,
            tolerance: 1e-4,
            strategy: Strategy::PerVectorDither,
            population: None,
            weight: None,
            crossover: 0.9,
            seed: 0,
        }
    }
}

impl Model for DifferentialEvolution {
    const NAME: &'static str = "differential-evolution";
    const SUMMARY: &'static str =
        "A global search without derivatives, for few or whole-valued variables";
    type Options = EvolutionOptions;

    fn new(options: EvolutionOptions) -> Result<Self> {
        let EvolutionOptions { tolerance, population, weight, crossover, .. } = options;
        check_tolerance(tolerance)?;
        if let Some(size) = population {
            check_option(
                "population",
                size as f64,
                (4..=100_000).contains(&size),
                "from 4 to 100000",
            )?;
        }
        if let Some(weight) = weight {
            check_option("weight", weight, weight > 0.0 && weight <= 1.0, "above 0 and at most 1")?;
        }
        check_option("crossover", crossover, (0.0..=1.0).contains(&crossover), "from 0 to 1")?;
        Ok(Self(options))
    }

    fn interface(&self) -> Interface {
        Interface::providing(&[capability::DISCRETE_VARIABLES])
    }
}

impl Optimizer for DifferentialEvolution {
    fn minimize(&self, problem: &Problem, evaluator: &mut dyn Evaluator) -> Result<Optimum> {
        let EvolutionOptions { max_iterations, tolerance, population, seed, .. } = self.0;
        let mut task = ScaledProblem::new(problem, evaluator)?;
        let space = Space::new(problem, &task)?;
        let mut random = ChaCha8Rng::seed_from_u64(seed);

        let size = population.unwrap_or((5 * space.axes.len()).clamp(30, 200));
        let mut genes = vec![space.values(&task.start())];
        if max_iterations > 0 {
            genes.extend(space.sample(size - 1, &mut random));
        }
        let mut members = evaluate(&mut task, &space, genes)?;
        let mut leader = best(&members)?.1;
        task.report(members[0].point.as_ref().unwrap_or(leader))?;

        let mut converged_generations = 0;
        for _ in 0..max_iterations {
            let leading_genes = best(&members)?.0;
            let trial = |target| self.trial(&space, &members, target, leading_genes, &mut random);
            let trials = evaluate(&mut task, &space, (0..size).map(trial).collect())?;
            for (member, trial) in members.iter_mut().zip(trials) {
                // A tie goes to the trial, so that the population drifts across plateaus.
                if trial.rank() <= member.rank() {
                    *member = trial;
                }
            }
            leader = best(&members)?.1;
            task.report(leader)?;
            converged_generations = if has_converged(&members, leader, tolerance) {
                converged_generations + 1
            } else {
                0
            };
            if converged_generations == CONVERGED_GENERATIONS {
                break;
            }
        }

        let (status, reason) = match (
            converged_generations == CONVERGED_GENERATIONS,
            leader.is_feasible(),
        ) {
            (false, _) => (
                Termination::IterationLimit,
                format!("The limit of {max_iterations} generations was reached."),
            ),
            (true, true) => (
                Termination::Converged,
                format!(
                    "Most of the {size} members are feasible and agree with the best objective to {tolerance:e}."
                ),
            ),
            (true, false) => (
                Termination::Infeasible,
                format!(
                    "No feasible point was found: most of the {size} members have the same violation, with the largest at {:.3e}.",
                    leader.largest_violation
                ),
            ),
        };
        Ok(make!(Optimum { status, reason, point: leader.variables.clone() }))
    }
}

impl DifferentialEvolution {
    /// The genes of the trial for one member: a mutant, crossed with the member and brought within
    /// the bounds and the linear constraints.
    fn trial(
        &self,
        space: &Space,
        members: &[Member],
        target: usize,
        best: &[f64],
        random: &mut impl Rng,
    ) -> Vec<f64> {
        let EvolutionOptions { strategy, weight, crossover, .. } = self.0;
        let weight = weight.unwrap_or(strategy.default_weight());
        let others = rand::seq::index::sample(random, members.len() - 1, 3);
        let other =
            |k: usize| &members[others.index(k) + usize::from(others.index(k) >= target)].genes[..];
        let parents =
            Parents { target: &members[target].genes, best, random: std::array::from_fn(other) };

        let mut genes = strategy.mutant(&parents, weight, random);
        let novelty = 0.5 / genes.len() as f64;
        let always_crossed = random.random_range(0..genes.len());
        for (j, axis) in space.axes.iter().enumerate() {
            genes[j] = if j != always_crossed && !random.random_bool(crossover) {
                parents.target[j]
            } else if axis.kind == VariableKind::Categorical {
                let [_, first, second] = parents.random.map(|genes| genes[j]);
                axis.mutate_label(strategy.base(&parents)[j], [first, second], novelty, random)
            } else {
                axis.bounce_back(genes[j], parents.target[j], random)
            };
        }
        space.repair(&mut genes);
        genes
    }
}

struct Member {
    genes: Vec<f64>,
    point: Attempt<Point>,
}

impl Member {
    /// As [`Point::rank`], with failed evaluations last.
    fn rank(&self) -> Rank {
        self.point.as_ref().map_or(Rank { violation: f64::INFINITY, objective: 0.0 }, Point::rank)
    }
}

fn evaluate(task: &mut ScaledProblem, space: &Space, genes: Vec<Vec<f64>>) -> Result<Vec<Member>> {
    let points = task.values(genes.iter().map(|genes| space.values(genes)).collect())?;
    Ok(genes.into_iter().zip(points).map(|(genes, point)| Member { genes, point }).collect())
}

/// The genes and point of the first of the best members.
fn best(members: &[Member]) -> Result<(&[f64], &Point)> {
    let best =
        members.iter().fold(&members[0], |best, m| if m.rank() < best.rank() { m } else { best });
    match &best.point {
        Ok(point) => Ok((&best.genes, point)),
        Err(failure) => {
            Err(Error::input(failure).at("no member of the first population can be evaluated"))
        }
    }
}

/// Whether most members are as good as the best, to the tolerance. It does not ask for all, because
/// a few can stay in a local optimum for ever.
fn has_converged(members: &[Member], leader: &Point, tolerance: f64) -> bool {
    let is_level = |&Rank { violation, objective }: &Rank| {
        if leader.is_feasible() {
            violation == 0.0 && objective - leader.objective <= tolerance * leader.objective_size()
        } else {
            violation <= (1.0 + tolerance) * leader.total_violation
        }
    };
    2 * members.iter().map(Member::rank).filter(is_level).count() > members.len()
}
