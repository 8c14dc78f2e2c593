//! What an optimisation found: its status, its constraints, its history and its variables.

use bladewright_api::Result;
use bladewright_api::optimizer::Variable;
use bladewright_design::Responses;
use bladewright_report::{Chart, Content, Optimization, Outcome, Status, format_number};

use crate::evaluator::DesignEvaluator;
use crate::search::{FEASIBLE, ScaledProblem, SearchResult};

/// How near its limit a constraint counts as active, relative to its scale.
const ACTIVE: f64 = 1e-4;
const TOPIC: &str = "Optimisation";

/// One constraint at the final design.
struct ConstraintState {
    name: String,
    relation: &'static str,
    value: f64,
    limit: f64,
    unit: String,
    /// How far beyond the limit it is, relative to its scale.
    violation: f64,
    /// Where it is active.
    places: Option<String>,
    /// How much the objective would fall if the limit were eased by 1 % of its scale.
    gain: f64,
}

/// Writes the end of a search into a result. `last` holds the responses of its final design, and
/// `show_design` adds that design's own tables and figures.
pub fn show_optimum(
    evaluator: &dyn DesignEvaluator,
    problem: &ScaledProblem,
    found: &SearchResult,
    last: &Responses,
    outcome: &mut Outcome,
    show_design: impl FnOnce(&mut Outcome),
) -> Result<()> {
    let mut states = constraint_states(evaluator, problem, found, last)?;
    show_history(found, outcome);
    show_constraints(&states, outcome);
    show_design(outcome);
    show_variables(problem, &found.optimum.point, outcome);
    problem.objective.desirability().into_iter().for_each(|goal| goal.present(outcome));

    states.sort_by(|a, b| b.violation.total_cmp(&a.violation));
    let max_violation = states.first().map_or(0.0, |worst| worst.violation);
    let mut reason = found.optimum.reason.clone();
    outcome.status = found.status;
    if found.status == Status::Converged && max_violation > FEASIBLE {
        outcome.status = Status::Infeasible;
        reason = format!("the optimiser reported convergence, but a limit is not met: {reason}");
    }
    for broken in states.iter().take(5).filter(|own| own.violation > FEASIBLE) {
        let amount =
            |value: f64| format!("{} {}", format_number(value), broken.unit).trim_end().to_owned();
        let place = broken
            .places
            .iter()
            .filter(|at| !at.is_empty())
            .map(|at| format!(" ({at})"))
            .collect::<String>();
        outcome.warn(format!(
            "`{}` is {}{place}, and must be {} {}",
            broken.name,
            amount(broken.value),
            broken.relation,
            amount(broken.limit)
        ));
    }
    if let Some((count, first)) = &found.failures {
        outcome.warn(format!(
            "{count} trial designs could not be evaluated and were passed over; the first: {first}"
        ));
    }
    let objective_final = problem.objective(last)?.value;
    outcome.optimization = Some(summary(problem, found, objective_final, max_violation, reason)?);
    Ok(())
}

/// The same for a run that was stopped before its last iterate could be simulated for the report.
/// The objective and the violation are those that the optimiser last gave.
pub fn show_unsimulated(
    problem: &ScaledProblem,
    found: &SearchResult,
    outcome: &mut Outcome,
    show_design: impl FnOnce(&mut Outcome),
) -> Result<()> {
    show_history(found, outcome);
    show_design(outcome);
    show_variables(problem, &found.optimum.point, outcome);
    outcome.status = Status::Interrupted;
    outcome.warn(
        "the last iterate was not simulated again, so the result lacks the simulated responses \
         and the table of constraints; analyse `optimum.toml` for those responses",
    );
    let (objective, violation) = match found.history.last() {
        Some((last, _)) => (last.objective, last.violation),
        None => (problem.objective(&problem.initial)?.value, problem.violation(&problem.initial)?),
    };
    let reason = "the run was stopped; this is its last iterate".into();
    outcome.optimization = Some(summary(problem, found, objective, violation, reason)?);
    Ok(())
}

fn summary(
    problem: &ScaledProblem,
    found: &SearchResult,
    objective_final: f64,
    max_violation: f64,
    reason: String,
) -> Result<Optimization> {
    Ok(bladewright_api::make!(Optimization {
        variables: problem.space.variables.len(),
        iterations: found.history.len().saturating_sub(1),
        evaluations: found.evaluations,
        jacobians: found.jacobians,
        objective_initial: problem.objective(&problem.initial)?.value,
        objective_final,
        max_violation,
        reason,
    }))
}

fn constraint_states(
    evaluator: &dyn DesignEvaluator,
    problem: &ScaledProblem,
    found: &SearchResult,
    last: &Responses,
) -> Result<Vec<ConstraintState>> {
    let mut multipliers = found.optimum.multipliers.iter();
    let mut gain = |rows: usize| {
        let sizes = multipliers.by_ref().take(rows).map(|multiplier| 0.01 * multiplier.abs());
        sizes.reduce(|a, b| a + b).unwrap_or(f64::NAN)
    };
    let relation = |ends: (f64, f64)| match ends {
        (lower, upper) if lower == upper => "equal to",
        (_, f64::INFINITY) => "at least",
        _ => "at most",
    };
    let mut states = Vec::new();
    for limit in &problem.limits {
        let (response, rows) = (limit.response.response(last)?, limit.rows(last)?);
        let side = if limit.range.upper.is_some() { 1.0 } else { -1.0 };
        let excess =
            |row: usize| side * (rows[row].value - limit.level() - limit.allowance) / limit.scale;
        let mut active: Vec<usize> = (0..rows.len()).filter(|&row| excess(row) > -ACTIVE).collect();
        active.sort_by(|&a, &b| excess(b).total_cmp(&excess(a)));
        let places = active
            .iter()
            .filter(|_| limit.is_on_parts())
            .filter_map(|&row| response.places.get(row).cloned());
        let mut named: Vec<String> = places.collect();
        named.dedup();
        if named.len() > 3 {
            let more = named.split_off(3).len();
            named.push(format!("{more} more"));
        }
        let violation = limit.violation(last)?;
        states.push(ConstraintState {
            name: limit.response.to_string(),
            relation: relation(limit.range.ends()),
            value: limit.response.value(last)?.value,
            limit: limit.level(),
            unit: evaluator.describe(&response.name).unwrap_or_default().unit,
            violation,
            places: (!active.is_empty() || violation > 0.0).then(|| named.join("; ")),
            gain: gain(rows.len()),
        });
    }
    for row in &problem.relations {
        let (sum, range) = (&row.constraint, &row.constraint.limits);
        let value: f64 = sum
            .variables
            .iter()
            .zip(&sum.weights)
            .map(|(&i, weight)| weight * found.optimum.point[i])
            .sum();
        let (lower, upper) = range.ends();
        let nearest = if (value - lower).abs() < (upper - value).abs() {
            (lower, f64::INFINITY)
        } else {
            (lower, upper)
        };
        let limit = if nearest.1.is_finite() { upper } else { lower };
        let (gain, violation) = (gain(1), range.violation(value));
        if violation > 0.0 || (value - limit).abs() < ACTIVE {
            let (value, limit) = (row.in_own_unit(value), row.in_own_unit(limit));
            let (name, unit) = (row.name.clone(), row.unit.clone());
            states.push(ConstraintState {
                name,
                relation: relation(nearest),
                value,
                limit,
                unit,
                violation,
                places: Some(String::new()),
                gain,
            });
        }
    }
    Ok(states)
}

fn show_variables(problem: &ScaledProblem, point: &[f64], outcome: &mut Outcome) {
    let rows = || problem.space.labels.iter().zip(&problem.space.variables).zip(point);
    let column = |value: fn(&Variable, f64) -> f64| {
        rows().map(move |((label, variable), &x)| value(variable, x) * label.step)
    };
    outcome
        .table("variables")
        .labels("variable", problem.space.labels.iter().map(|label| &label.name))
        .numbers(
            "span",
            "",
            problem.space.labels.iter().map(|label| label.span.unwrap_or(f64::NAN)),
        )
        .numbers("lower", "", column(|variable, _| variable.bounds.ends().0))
        .numbers("initial", "", column(|variable, _| variable.initial))
        .numbers("final", "", column(|_, x| x))
        .numbers("upper", "", column(|variable, _| variable.bounds.ends().1))
        .labels("unit", problem.space.labels.iter().map(|label| &label.unit));
    outcome.show(
        "Variables",
        "Design variables and their bounds",
        Content::Listing("variables".into()),
    );
}

fn show_history(found: &SearchResult, outcome: &mut Outcome) {
    let history = &found.history;
    outcome
        .table("history")
        .numbers("iteration", "", (0..history.len()).map(|i| i as f64))
        .numbers("evaluations", "", history.iter().map(|step| step.1 as f64))
        .numbers("objective", "", history.iter().map(|step| step.0.objective))
        .numbers("violation", "", history.iter().map(|step| step.0.violation));
    outcome.show(TOPIC, "Objective", Chart::new("history", "iteration", &["objective"]));
    let violation =
        Chart { log_y: true, dots: true, ..Chart::new("history", "iteration", &["violation"]) };
    outcome.show(TOPIC, "Largest constraint violation", violation);
}

fn show_constraints(states: &[ConstraintState], outcome: &mut Outcome) {
    let state = |own: &ConstraintState| match own.places {
        _ if own.violation > FEASIBLE => "violated",
        Some(_) => "active",
        None => "slack",
    };
    if states.is_empty() {
        return;
    }
    outcome
        .table("constraints")
        .labels("response", states.iter().map(|own| &own.name))
        .numbers("value", "", states.iter().map(|own| own.value))
        .labels("relation", states.iter().map(|own| own.relation))
        .numbers("limit", "", states.iter().map(|own| own.limit))
        .labels("unit", states.iter().map(|own| &own.unit))
        .labels("state", states.iter().map(state))
        .labels("where", states.iter().map(|own| own.places.clone().unwrap_or_default()))
        .numbers("gain", "", states.iter().map(|own| own.gain));
    let title =
        "Constraints. The gain is how far the objective would fall if the limit were eased by 1 %";
    outcome.show(TOPIC, title, Content::Listing("constraints".into()));
}
