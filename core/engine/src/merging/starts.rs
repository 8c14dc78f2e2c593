//! The result of several starts, from that of each.

use bladewright_api::Result;
use bladewright_optimize::rank;
use bladewright_report::{Content, Status};

use super::parts::{Finished, Parts};
use crate::output::status_word;

/// The best start's result, with a table and the effort of all.
pub(crate) fn best_start(mut starts: Vec<Result<Finished>>) -> Result<Finished> {
    if starts.len() == 1 {
        return starts.remove(0);
    }
    let parts = Parts::new((1..).map(|i| format!("start {i}")).zip(starts))?.without_faults()?;
    let (mut winner, mut best) = parts.first();
    for (i, start) in parts.finished() {
        if rank(&start.run.outcome) < rank(&best.run.outcome) {
            (winner, best) = (i, start);
        }
    }
    let mut best = best.clone();
    let outcome = &mut best.run.outcome;
    for (i, part) in parts.all.iter().enumerate() {
        outcome
            .table("starts")
            .numbers("start", "", [(i + 1) as f64])
            .labels("status", [status_word(part.status())])
            .numbers("objective", "", [part.effort(|effort| effort.objective_final)])
            .numbers("violation", "", [part.effort(|effort| effort.max_violation)])
            .numbers("evaluations", "", [part.effort(|effort| effort.evaluations as f64)])
            .labels("chosen", [if i == winner { "yes" } else { "" }]);
    }
    parts.add_efforts(outcome, Some(winner));
    parts.warn_of_failures(outcome);
    if parts.status() == Status::Interrupted {
        outcome.status = Status::Interrupted;
    }
    outcome.show("Summary", "Starts", Content::Listing("starts".into()));
    Ok(best)
}
