//! The objective and the scaled constraints of one search.

use bladewright_api::optimizer::{self, Problem};
use bladewright_api::{Error, ErrorKind, Result, make};
use serde_json::json;

use super::Optimize;
use super::constraint::Limit;
use super::fingerprint::lasting_digest;
use super::log::Responses;
use super::objective::{Objective, Term};
use super::selector::Selector;
use crate::analysis::responses::Scope;
use crate::analysis::{Analyzer, Evaluation};
use crate::design::{Design, RelationRow, Space};
use crate::jet::Jet;

/// An optimisation whose limits and scales are settled.
pub(crate) struct Task {
    pub space: Space,
    pub limits: Vec<Limit>,
    pub relations: Vec<RelationRow>,
    pub objective: Objective,
    /// The input blade, which "initial" refers to.
    pub initial: Evaluation,
    scope: Scope,
}

impl Task {
    /// `previous` is the last stage's design, where a limit refers to it.
    pub fn new(
        analyzer: &Analyzer,
        optimize: &Optimize,
        space: Space,
        previous: Option<&Evaluation>,
    ) -> Result<Self> {
        let initial = analyzer.evaluate(&Design::input(), &analyzer.report_scope())?;
        let mut limits = Vec::new();
        for (i, constraint) in optimize.constraints.iter().enumerate() {
            limits.extend(
                constraint
                    .limits(&initial, previous.unwrap_or(&initial))
                    .map_err(|error| error.at(format!("optimize.constraints[{i}]")))?,
            );
        }
        let objective = optimize.objective()?.clone();
        let bands = objective.desirability().map(|goal| goal.bands(&initial)).transpose();
        for band in bands.map_err(|error| error.at("optimize.objective"))?.unwrap_or_default() {
            limits.extend(band.limits(&initial, &initial)?);
        }
        let task = Self {
            scope: analyzer
                .scope_for(optimize.selectors().map(|(_, selector)| selector.name.as_str())),
            relations: space.relate(&optimize.relations, "optimize.relations")?,
            objective,
            space,
            limits,
            initial,
        };
        task.objective(&task.initial).map_err(|error| error.at("optimize.objective"))?;
        Ok(task)
    }

    /// A digest of the `name` of a search and of what earlier searches have given it, so that a
    /// log's evaluations are never taken for those of another problem.
    pub fn identity(&self, name: &str) -> String {
        lasting_digest(&json!([name, self.space.held, self.objective]))
    }

    /// The input blade's values of the responses that the objective and the limits read.
    pub(super) fn initial_values(&self) -> Responses {
        let limited = self.limits.iter().map(|limit| &limit.response);
        let read = self.objective.responses().into_iter().chain(limited).filter_map(|selector| {
            let values = selector.values(&self.initial).ok()?;
            Some((selector.to_string(), values.iter().map(|jet| jet.value).collect()))
        });
        read.collect()
    }

    pub fn problem(&self) -> Problem {
        make!(Problem {
            variables: self.space.variables.clone(),
            constraints: self.limits.iter().flat_map(Limit::row_limits).collect(),
            linear_constraints: self.relations.iter().map(|row| row.constraint.clone()).collect(),
        })
    }

    pub fn objective(&self, evaluation: &Evaluation) -> Result<Jet> {
        let term = |selector: &Selector| {
            Ok(Term {
                value: selector.value(evaluation)?.clone(),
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

    /// Solves what the objective and the constraints need.
    pub fn solve(
        &self,
        analyzer: &Analyzer,
        point: &[f64],
        with_gradients: bool,
    ) -> Result<Evaluation> {
        analyzer.evaluate(&self.space.design(point, with_gradients), &self.scope)
    }

    /// The objective and the scaled constraints. An impossible design is a failed evaluation, from
    /// which the optimiser steps back; a faulty plugin is an error.
    pub fn evaluate(
        &self,
        analyzer: &Analyzer,
        point: &[f64],
        with_gradients: bool,
    ) -> Result<optimizer::Evaluation> {
        let evaluate = || {
            let solved = self.solve(analyzer, point, with_gradients)?;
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
