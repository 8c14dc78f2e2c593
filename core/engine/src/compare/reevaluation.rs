//! What each case's optimum is worth under the other cases' models.

use bladewright_api::ErrorKind;
use bladewright_optimize::Reevaluation;
use bladewright_report::{Content, Outcome};

use super::Cases;
use super::tables::{Responses, rounded};
use crate::merging::Parts;

const TOPIC: &str = "Under other models";

impl Cases {
    pub(super) fn show_reevaluations(
        &self,
        parts: &Parts,
        responses: &Responses,
        leading: &Responses,
        outcome: &mut Outcome,
    ) {
        if parts.finished().all(|case| case.1.reevaluations.is_empty()) {
            return;
        }
        for (case, finished) in parts.finished() {
            for (other, reevaluated) in &finished.reevaluations {
                let models = self.models_of(*other);
                if let Err(error) = reevaluated
                    && error.kind != ErrorKind::Interrupted
                    && parts.all.get(*other).is_some_and(|other| other.result.is_ok())
                {
                    let name = &parts.all[case].name;
                    outcome.warn(format!("{name} cannot be evaluated with {models}: {error}"));
                }
                let figure = |figure: &dyn Fn(&Reevaluation) -> f64| {
                    [reevaluated.as_ref().map_or(f64::NAN, figure)]
                };
                let mut row = outcome.table("reevaluated");
                row.numbers("case", "", [(case + 1) as f64])
                    .labels("models", [models])
                    .numbers("objective", "", figure(&|reevaluated| reevaluated.objective))
                    .numbers("violation", "", figure(&|reevaluated| reevaluated.violation));
                for (response, unit) in responses {
                    row.numbers(
                        &response.to_string(),
                        unit,
                        figure(&|w| response.read(&w.responses)),
                    );
                }
            }
        }

        let mut grid =
            |topic, name: &str, title: &str, unit: &str, figure: &dyn Fn(&Reevaluation) -> f64| {
                let table = format!("reevaluated_{name}");
                for (case, finished) in
                    parts.finished().filter(|case| !case.1.reevaluations.is_empty())
                {
                    let mut row = outcome.table(&table);
                    row.labels("optimum_of", [self.name(case)]);
                    for (other, reevaluated) in &finished.reevaluations {
                        row.numbers(
                            &self.models_of(*other),
                            unit,
                            [reevaluated.as_ref().map_or(f64::NAN, figure)],
                        );
                    }
                }
                let title = format!("{title} of each optimum under each set of models");
                outcome.show(topic, &title, Content::Listing(table));
            };
        grid("Summary", "objective", "Objective", "", &|reevaluated| reevaluated.objective);
        let violation = |reevaluated: &Reevaluation| rounded(100.0 * reevaluated.violation, 3);
        grid("Summary", "violation", "Largest violation", "%", &violation);
        for (response, unit) in leading {
            let name = response.to_string();
            grid(TOPIC, &name, &format!("The response {name}"), unit, &|reevaluated| {
                response.read(&reevaluated.responses)
            });
        }
    }
}
