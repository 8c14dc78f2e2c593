//! What an optimisation found: the result, its figures, and the optimum's files.

use bladewright_api::Result;
use bladewright_api::optimizer::Variable;
use bladewright_report::{Chart, Content, Optimization, Outcome, Status, format_number};

use super::search::{FEASIBLE, Found};
use super::task::Task;
use crate::analysis::{Analyzer, Evaluation};
use crate::design::Design;
use crate::output::Run;
use crate::study::{set_key, to_toml};

/// How near its limit a constraint counts as active, relative to its scale.
const ACTIVE: f64 = 1e-4;
const TOPIC: &str = "Optimisation";

/// One constraint at the final design.
struct Verdict {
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

impl Task {
    pub(super) fn present(&self, analyzer: &Analyzer, found: &Found, run: &mut Run) -> Result<()> {
        let design = self.space.design(&found.optimum.point, false);
        let last = analyzer.evaluate(&design, &analyzer.report_scope())?;
        let outcome = &mut run.outcome;
        let mut before = Outcome::default();
        analyzer.present(&Design::input(), &self.initial, &mut before);
        (outcome.initial_responses, outcome.initial_tables) = (before.responses, before.tables);

        let mut verdicts = self.verdicts(analyzer, found, &last)?;
        show_history(found, outcome);
        show_verdicts(&verdicts, outcome);
        analyzer.present(&design, &last, outcome);
        self.show_variables(&found.optimum.point, outcome);
        self.objective.desirability().into_iter().for_each(|goal| goal.present(outcome));

        verdicts.sort_by(|a, b| b.violation.total_cmp(&a.violation));
        let max_violation = verdicts.first().map_or(0.0, |worst| worst.violation);
        let mut reason = found.optimum.reason.clone();
        outcome.status = found.status;
        if found.status == Status::Converged && max_violation > FEASIBLE {
            outcome.status = Status::Infeasible;
            reason =
                format!("the optimiser reported convergence, but a limit is not met: {reason}");
        }
        for broken in verdicts.iter().take(5).filter(|verdict| verdict.violation > FEASIBLE) {
            let amount = |value: f64| {
                format!("{} {}", format_number(value), broken.unit).trim_end().to_owned()
            };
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
            outcome.warn(format!("{count} trial designs could not be evaluated and were passed over; the first: {first}"));
        }
        outcome.optimization = Some(bladewright_api::make!(Optimization {
            variables: self.space.variables.len(),
            iterations: found.history.len().saturating_sub(1),
            evaluations: found.evaluations,
            jacobians: found.jacobians,
            objective_initial: self.objective(&self.initial)?.value,
            objective_final: self.objective(&last)?.value,
            max_violation,
            reason,
        }));
        self.attach_optimum(analyzer, &design, &last, run)
    }

    /// Attaches the design as a turbine file, and a study that analyses it as this one did.
    fn attach_optimum(
        &self,
        analyzer: &Analyzer,
        design: &Design,
        last: &Evaluation,
        run: &mut Run,
    ) -> Result<()> {
        let spans = analyzer.grid.all_spans();
        let mut turbine = design.turbine(analyzer.turbine(), &spans);
        last.sized.iter().for_each(|sized| sized.apply(analyzer, &mut turbine));
        let turbine =
            analyzer.geometry_of(design)?.with_used_polars(turbine, &analyzer.study.polars);
        run.attach("turbine.yaml", bladewright_formats::windio::write(&turbine)?);
        let mut keys = analyzer.filled_keys()?;
        (keys["turbine"], keys["optimize"]) = ("turbine.yaml".into(), serde_json::Value::Null);
        for (key, value) in self.space.study_keys(design, &spans) {
            set_key(&mut keys, &key, value)?;
        }
        run.attach("optimum.toml", to_toml(&keys)?);
        Ok(())
    }

    fn verdicts(
        &self,
        analyzer: &Analyzer,
        found: &Found,
        last: &Evaluation,
    ) -> Result<Vec<Verdict>> {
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
        let mut verdicts = Vec::new();
        for limit in &self.limits {
            let (response, rows) = (limit.response.response(last)?, limit.rows(last)?);
            let side = if limit.range.upper.is_some() { 1.0 } else { -1.0 };
            let excess = |row: usize| {
                side * (rows[row].value - limit.level() - limit.allowance) / limit.scale
            };
            let mut active: Vec<usize> =
                (0..rows.len()).filter(|&row| excess(row) > -ACTIVE).collect();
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
            verdicts.push(Verdict {
                name: limit.response.to_string(),
                relation: relation(limit.range.ends()),
                value: limit.response.value(last)?.value,
                limit: limit.level(),
                unit: analyzer
                    .describe(&response.name)
                    .map(|(info, _)| info.unit)
                    .unwrap_or_default(),
                violation,
                places: (!active.is_empty() || violation > 0.0).then(|| named.join("; ")),
                gain: gain(rows.len()),
            });
        }
        for row in &self.relations {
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
                verdicts.push(Verdict {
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
        Ok(verdicts)
    }

    fn show_variables(&self, point: &[f64], outcome: &mut Outcome) {
        let rows = || self.space.labels.iter().zip(&self.space.variables).zip(point);
        let column = |value: fn(&Variable, f64) -> f64| {
            rows().map(move |((label, variable), &x)| value(variable, x) * label.step)
        };
        outcome
            .table("variables")
            .labels("variable", self.space.labels.iter().map(|label| &label.name))
            .numbers(
                "span",
                "",
                self.space.labels.iter().map(|label| label.span.unwrap_or(f64::NAN)),
            )
            .numbers("lower", "", column(|variable, _| variable.bounds.ends().0))
            .numbers("initial", "", column(|variable, _| variable.initial))
            .numbers("final", "", column(|_, x| x))
            .numbers("upper", "", column(|variable, _| variable.bounds.ends().1))
            .labels("unit", self.space.labels.iter().map(|label| &label.unit));
        outcome.show(
            "Variables",
            "Design variables and their bounds",
            Content::Listing("variables".into()),
        );
    }
}

fn show_history(found: &Found, outcome: &mut Outcome) {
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

fn show_verdicts(verdicts: &[Verdict], outcome: &mut Outcome) {
    let state = |verdict: &Verdict| match verdict.places {
        _ if verdict.violation > FEASIBLE => "violated",
        Some(_) => "active",
        None => "slack",
    };
    if verdicts.is_empty() {
        return;
    }
    outcome
        .table("constraints")
        .labels("response", verdicts.iter().map(|verdict| &verdict.name))
        .numbers("value", "", verdicts.iter().map(|verdict| verdict.value))
        .labels("relation", verdicts.iter().map(|verdict| verdict.relation))
        .numbers("limit", "", verdicts.iter().map(|verdict| verdict.limit))
        .labels("unit", verdicts.iter().map(|verdict| &verdict.unit))
        .labels("state", verdicts.iter().map(state))
        .labels("where", verdicts.iter().map(|verdict| verdict.places.clone().unwrap_or_default()))
        .numbers("gain", "", verdicts.iter().map(|verdict| verdict.gain));
    let title =
        "Constraints. The gain is how far the objective would fall if the limit were eased by 1 %";
    outcome.show(TOPIC, title, Content::Listing("constraints".into()));
}
