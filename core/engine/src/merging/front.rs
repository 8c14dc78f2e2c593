//! The result of a Pareto front, from those of its points.

use bladewright_api::Result;
use bladewright_optimize::FEASIBLE;
use bladewright_report::{Chart, Content, Status};

use super::parts::{Finished, Part, Parts};
use crate::output::{FILLED_STUDY, status_word};

const TOPIC: &str = "Pareto front";

pub(crate) fn front(mut points: Vec<Result<Finished>>) -> Result<Finished> {
    if points.len() == 1 {
        return points.remove(0);
    }
    let parts = Parts::new((1..).map(|i| format!("point {i}")).zip(points))?.without_faults()?;
    let (_, first) = parts.first();
    let (terms, shown) = (&first.terms, &first.run.outcome);
    let mut run = parts.gather("optimize", "points");
    run.files.extend(first.run.files.iter().filter(|file| file.0 == FILLED_STUDY).cloned());
    let outcome = &mut run.outcome;
    outcome.initial_responses.clone_from(&shown.initial_responses);
    outcome.units.extend(
        shown
            .units
            .clone()
            .into_iter()
            .filter(|(name, _)| shown.initial_responses.contains_key(name)),
    );

    for (i, part) in parts.all.iter().enumerate() {
        let mut row = outcome.table("pareto");
        row.numbers("point", "", [(i + 1) as f64]);
        for (k, setting) in first.settings.iter().enumerate() {
            let own = part.result.as_ref().ok().and_then(|point| point.settings.get(k));
            row.numbers(&setting.name, &setting.unit, [own.map_or(f64::NAN, |own| own.value)]);
        }
        row.labels("status", [status_word(part.status())]);
        for term in terms {
            row.numbers(&term.to_string(), &term.unit(shown), [part.response(term)]);
        }
        let turbine = part.result.as_ref().map(|_| format!("points/{}/turbine.yaml", i + 1));
        row.numbers("violation", "", [part.effort(|effort| effort.max_violation)])
            .numbers("evaluations", "", [part.effort(|effort| effort.evaluations as f64)])
            .labels("turbine", [turbine.unwrap_or_default()]);
    }
    outcome.show("Summary", "Points of the front", Content::Listing("pareto".into()));

    let is_feasible = |part: &&Part| {
        part.effort(|effort| effort.max_violation) <= FEASIBLE
            && part.status() != Status::Interrupted
    };
    let mut feasible: Vec<&Part> = parts.all.iter().filter(is_feasible).collect();
    feasible.sort_by(|a, b| a.response(&terms[0]).total_cmp(&b.response(&terms[0])));
    let mut input = bladewright_report::Outcome::default();
    for term in terms {
        let (name, unit) = (term.to_string(), term.unit(shown));
        outcome.table("front").numbers(
            &name,
            &unit,
            feasible.iter().map(|part| part.response(term)),
        );
        input.table("front").numbers(&name, &unit, [term.read(&shown.initial_responses)]);
    }
    outcome.initial_tables = input.tables;
    for term in &terms[1..] {
        let chart = Chart::new("front", &terms[0].to_string(), &[&term.to_string()]);
        let title = format!("{term} against {}, at the feasible points", terms[0]);
        outcome.show(TOPIC, &title, Chart { dots: true, ..chart });
    }
    parts.overlay("point", outcome);
    Ok(Finished { run, terms: terms.clone(), settings: Vec::new(), reevaluations: Vec::new() })
}
