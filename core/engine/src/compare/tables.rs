//! The result of a comparison, from those of its cases.

use bladewright_api::Result;
use bladewright_optimize::Selector;
use bladewright_report::{Column, Content, Outcome};
use indexmap::{IndexMap, IndexSet};

use super::Cases;
use crate::merging::{Finished, Part, Parts};
use crate::output::{Run, status_word};

/// The responses that an analysis leads with, where it has them.
const USUAL: [&str; 4] = ["aep", "blade_mass", "tip_deflection", "flap_frequencies[0]"];
/// How many responses the summary has room for.
const LEADING: usize = 4;

/// Every number that some case gives, with its unit.
pub(super) type Responses = IndexMap<Selector, String>;

impl Cases {
    pub(crate) fn merge(&self, results: Vec<Result<Finished>>) -> Result<Run> {
        let parts = Parts::new((0..).map(|case| format!("case {}", self.name(case))).zip(results))?;
        let mut run = parts.gather("compare", "cases");
        let outcome = &mut run.outcome;
        if let Some(key) = self.keys.iter().find(|key| key.is_under("optimize") && !self.optimized)
        {
            outcome.warn(format!("`{}` changes nothing without --optimize", key.key));
        }
        let chosen = parts.all.get(self.reference).filter(|part| part.result.is_ok());
        let reference = chosen.unwrap_or(&parts.all[parts.first().0]);
        if chosen.is_none() {
            outcome.warn(format!("the reference has no result, so {} stands in", reference.name));
        }

        let mut responses = Responses::new();
        for case in parts.all.iter().filter_map(Part::outcome) {
            responses
                .extend(Selector::all(case).into_iter().map(|one| (one.clone(), one.unit(case))));
        }
        let leading = leading(&parts, &responses);
        self.tabulate(&parts, &responses, outcome);
        self.summarise(&parts, &leading, reference, outcome);
        self.show_reevaluations(&parts, &responses, &leading, outcome);
        show_responses(&parts, &responses, reference, outcome);
        parts.overlay("case", outcome);
        Ok(run)
    }

    /// One row for each case with all that is known of it, for scripts and spreadsheets.
    fn tabulate(&self, parts: &Parts, responses: &Responses, outcome: &mut Outcome) {
        for (case, part) in parts.all.iter().enumerate() {
            let mut row = outcome.table("cases");
            row.numbers("case", "", [(case + 1) as f64]);
            for (key, label) in self.values(case) {
                row.labels(key, [label]);
            }
            row.labels("status", [status_word(part.status())]).numbers(
                "time",
                "s",
                [part.seconds()],
            );
            if self.optimized {
                row.numbers("objective", "", [part.effort(|effort| effort.objective_final)])
                    .numbers("violation", "", [part.effort(|effort| effort.max_violation)])
                    .numbers("iterations", "", [part.effort(|effort| effort.iterations as f64)])
                    .numbers("evaluations", "", [part.effort(|effort| effort.evaluations as f64)])
                    .numbers("jacobians", "", [part.effort(|effort| effort.jacobians as f64)]);
            }
            for (response, unit) in responses {
                row.numbers(&response.to_string(), unit, [part.response(response)]);
            }
        }
    }

    /// The few columns that fit on a terminal.
    fn summarise(
        &self,
        parts: &Parts,
        leading: &Responses,
        reference: &Part,
        outcome: &mut Outcome,
    ) {
        let has_optima =
            parts.all.iter().filter_map(Part::outcome).any(|o| o.optimization.is_some());
        for (case, part) in parts.all.iter().enumerate() {
            let mut row = outcome.table("summary");
            row.labels("case", [self.name(case)]).labels("status", [status_word(part.status())]);
            if has_optima {
                row.numbers("objective", "", [part.effort(|effort| effort.objective_final)]);
            }
            for (response, unit) in leading {
                let (change, in_unit) = difference(part, reference, response, unit);
                row.numbers(&response.to_string(), unit, [part.response(response)]).numbers(
                    &format!("{response}_change"),
                    in_unit,
                    [rounded(change, 3)],
                );
            }
            if has_optima {
                row.numbers("evaluations", "", [part.effort(|effort| effort.evaluations as f64)])
                    .numbers("jacobians", "", [part.effort(|effort| effort.jacobians as f64)]);
            }
            row.numbers("time", "s", [rounded(part.seconds(), 3)]);
        }
        let title = format!("Cases, with changes from {}", reference.name);
        outcome.show("Summary", &title, Content::Listing("summary".into()));
    }
}

pub(super) fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals) + 0.0
}

/// The objective's terms and what only some cases limit; without those, the usual responses.
fn leading(parts: &Parts, responses: &Responses) -> Responses {
    let limited = |case: &Finished| match case.run.outcome.tables.get("constraints") {
        Some(table) => match table.get("response") {
            Some(Column::Labels(names)) => names.clone(),
            _ => Vec::new(),
        },
        None => Vec::new(),
    };
    let limits: Vec<Vec<String>> = parts.finished().map(|case| limited(case.1)).collect();
    let optional =
        limits.iter().flatten().filter(|name| !limits.iter().all(|own| own.contains(name)));
    let terms = parts.finished().flat_map(|case| &case.1.terms).map(Selector::to_string);
    let mut names: IndexSet<String> = terms.chain(optional.cloned()).collect();
    if names.is_empty() {
        let differs = |response: &&Selector| {
            let first = parts.all[parts.first().0].response(response);
            parts
                .all
                .iter()
                .any(|part| (part.response(response) - first).abs() > 1e-9 * first.abs())
        };
        let differing: Vec<String> =
            responses.keys().filter(differs).map(Selector::to_string).collect();
        names.extend(USUAL.map(String::from).into_iter().filter(|name| differing.contains(name)));
        names.extend(differing.into_iter().take(2_usize.saturating_sub(names.len())));
    }
    let known = names
        .into_iter()
        .filter_map(|name| responses.get_key_value(&Selector::try_from(name).ok()?));
    known.take(LEADING).map(|(response, unit)| (response.clone(), unit.clone())).collect()
}

/// The change from the reference, and its unit. A level in decibels has no natural zero.
fn difference(
    part: &Part,
    reference: &Part,
    response: &Selector,
    unit: &str,
) -> (f64, &'static str) {
    let (value, base) = (part.response(response), reference.response(response));
    match unit.starts_with("dB") {
        true => (value - base, "dB"),
        false if value == base => (0.0, "%"),
        false => (100.0 * (value - base) / base.abs(), "%"),
    }
}

/// One row for each response, and one column for each case.
fn show_responses(parts: &Parts, responses: &Responses, reference: &Part, outcome: &mut Outcome) {
    if responses.is_empty() {
        return;
    }
    for (response, unit) in responses {
        let change = |part| difference(part, reference, response, unit);
        for (table, unit) in [("responses", unit.as_str()), ("differences", change(reference).1)] {
            outcome.table(table).labels("response", [response.to_string()]).labels("unit", [unit]);
        }
        for (case, part) in (1..).zip(&parts.all) {
            let column = format!("case_{case}");
            outcome.table("responses").numbers(&column, "", [part.response(response)]);
            outcome.table("differences").numbers(&column, "", [rounded(change(part).0, 4)]);
        }
    }
    let title = format!("Differences from {}", reference.name);
    outcome.show("Responses", &title, Content::Listing("differences".into()));
    outcome.show("Responses", "Values", Content::Listing("responses".into()));
}
