//! The objective and the scaled constraints of one search.

use bladewright_api::optimizer::{self, Problem};
use bladewright_api::{Error, ErrorKind, Result, make};
use bladewright_autodiff::Jet;
use bladewright_design::{RelationRow, Responses, Space};
use bladewright_input::AtKey;
use serde_json::json;

use crate::digest::lasting_digest;
use crate::evaluator::DesignEvaluator;
use crate::log::ResponseValues;
use crate::table::{Limit, Objective, Optimize, Selector, Term};

/// An optimisation whose limits are numbers, each with the scale that an optimiser sees it in.
pub struct ScaledProblem {
    pub space: Space,
    pub limits: Vec<Limit>,
    pub relations: Vec<RelationRow>,
    pub objective: Objective,
    /// The input blade, which "initial" refers to.
    pub initial: Responses,
    /// The responses that the objective and the limits read.
    wanted: Vec<String>,
}

impl ScaledProblem {
    /// `previous` is the last stage's design, where a limit refers to it.
    pub fn new(
        evaluator: &dyn DesignEvaluator,
        optimize: &Optimize,
        space: Space,
        initial: Responses,
        previous: Option<&Responses>,
    ) -> Result<Self> {
        let shape =
            |response: &Selector| evaluator.describe(&response.name).unwrap_or_default().shape;
        let mut limits = Vec::new();
        for (i, constraint) in optimize.constraints.iter().enumerate() {
            limits.extend(
                constraint
                    .limits(shape(&constraint.response), &initial, previous.unwrap_or(&initial))
                    .map_err(|error| error.at_key(format!("optimize.constraints[{i}]")))?,
            );
        }
        let objective = optimize.objective()?.clone();
        let bands = objective.desirability().map(|goal| goal.bands(&initial)).transpose();
        for band in bands.map_err(|error| error.at_key("optimize.objective"))?.unwrap_or_default() {
            limits.extend(band.limits(shape(&band.response), &initial, &initial)?);
        }
        let problem = Self {
            wanted: optimize.selectors().map(|(_, selector)| selector.name.clone()).collect(),
            relations: space.relate(&optimize.relations, "optimize.relations")?,
            objective,
            space,
            limits,
            initial,
        };
        problem.objective(&problem.initial).map_err(|error| error.at_key("optimize.objective"))?;
        Ok(problem)
    }

    /// A digest of the `name` of a search and of what earlier searches have given it, so that a
    /// log's evaluations are never taken for those of another problem.
    pub fn identity(&self, name: &str) -> String {
        lasting_digest(&json!([name, self.space.held, self.objective]))
    }

    /// The input blade's values of the responses that the objective and the limits read.
    pub(super) fn initial_values(&self) -> ResponseValues {
        let limited = self.limits.iter().map(|limit| &limit.response);
        let read = self.objective.responses().into_iter().chain(limited).filter_map(|selector| {
            let values = selector.values(&self.initial).ok()?;
            Some((selector.to_string(), values.iter().map(|jet| jet.value).collect()))
        });
        read.collect()
    }

    /// The variables and the limits, as an optimiser takes them.
    pub fn for_optimizer(&self) -> Problem {
        make!(Problem {
            variables: self.space.variables.clone(),
            constraints: self.limits.iter().flat_map(Limit::row_limits).collect(),
            linear_constraints: self.relations.iter().map(|row| row.constraint.clone()).collect(),
        })
    }

    pub fn objective(&self, responses: &Responses) -> Result<Jet> {
        let term = |selector: &Selector| {
            Ok(Term {
                value: selector.value(responses)?.clone(),
                initial: selector.value(&self.initial)?.value,
            })
        };
        let value = self
            .objective
            .value(&self.objective.responses().into_iter().map(term).collect::<Result<Vec<_>>>()?);
        if value.value.is_finite() {
            Ok(value)
        } else {
            Err(Error::input("the objective is not a finite number"))
        }
    }

    /// How far the responses lie beyond the worst-met limit, relative to its scale.
    pub fn violation(&self, responses: &Responses) -> Result<f64> {
        self.limits.iter().try_fold(0.0, |worst, limit| Ok(limit.violation(responses)?.max(worst)))
    }

    /// Solves what the objective and the constraints need.
    pub fn solve(
        &self,
        evaluator: &dyn DesignEvaluator,
        point: &[f64],
        with_gradients: bool,
    ) -> Result<Responses> {
        evaluator.evaluate(&self.space.design(point, with_gradients), &self.wanted)
    }

    /// The objective and the scaled constraints. An impossible design is a failed evaluation, from
    /// which the optimiser steps back; a faulty plugin is an error.
    pub fn evaluate(
        &self,
        evaluator: &dyn DesignEvaluator,
        point: &[f64],
        with_gradients: bool,
    ) -> Result<optimizer::Evaluation> {
        let evaluate = || {
            let solved = self.solve(evaluator, point, with_gradients)?;
            let objective = self.objective(&solved)?;
            let mut result = make!(optimizer::Evaluation { objective: objective.value });
            if with_gradients {
                result.gradient = objective.gradient(point.len());
            }
            for limit in &self.limits {
                for row in limit.rows(&solved)? {
                    result.constraints.push(row.value / limit.scale);
                    let scaled = || {
                        row.gradient(point.len()).iter().map(|slope| slope / limit.scale).collect()
                    };
                    result.jacobian.extend(with_gradients.then(scaled));
                }
            }
            Ok(result)
        };
        evaluate().or_else(|error: Error| match error.kind {
            ErrorKind::Input | ErrorKind::NotConverged => {
                tracing::info!("a trial design failed: {error}");
                Ok(make!(optimizer::Evaluation { failure: Some(error.message) }))
            }
            _ => Err(error),
        })
    }
}
