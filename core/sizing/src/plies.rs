//! Finds whole plies that meet the limits, of which none can be taken away.

use bladewright_api::Result;

use crate::continuous;
use crate::problem::{Governs, SizingResult, Trial, Trials};
use crate::utilisation::BladeUtilisation;

/// How far a probe under fixed forces may misjudge an index after one ply is taken away.
const INDEX_DOUBT: f64 = 0.003;
/// The same for the deflection that this adds, as a share of it.
const DEFLECTION_DOUBT: f64 = 0.3;

pub(crate) fn solve(trials: &Trials, ply: f64) -> Result<SizingResult> {
    let (problem, spar) = (trials.problem, &trials.problem.spar);
    let stack = Stack { trials, ply };
    let near = continuous::solve(trials, 0.2 * ply)?;
    let rounded = near.sizes.iter().map(|size| (size / ply - 1e-6).ceil() * ply);
    let mut trial = trials.load(rounded.collect())?;
    while !problem.meets_limits(&trial.utilisation) {
        let short = stack.short_of_plies(&trial);
        if short.is_empty() {
            return Ok(trial.found(near.governs, near.stiffening));
        }
        trial = trials.load(stack.changed(&trial, &short, 1.0))?;
    }
    loop {
        let spare: Vec<usize> = (0..trial.sizes.len())
            .filter(|&i| trial.sizes[i] > spar.bounds[0] + 0.5 * ply)
            .collect();
        let thinner = trials.probe(&stack.changed(&trial, &spare, -1.0), &trial)?;
        if let Some(lighter) = stack.lighten(&trial, &spare, &thinner)? {
            trial = lighter;
            continue;
        }
        let governs = spar.sections.iter().enumerate().map(|(i, &section)| {
            match problem.worst(&thinner, section) {
                _ if !spare.contains(&i) => Governs::LowerBound,
                (index, usage) if usage > 1.0 || problem.checker.cases.is_empty() => {
                    Governs::Index(index)
                }
                _ => Governs::Deflection,
            }
        });
        return Ok(trial.found(governs.collect(), near.stiffening));
    }
}

struct Stack<'a> {
    trials: &'a Trials<'a>,
    ply: f64,
}

impl Stack<'_> {
    /// The sizes with some plies more at some of them.
    fn changed(&self, trial: &Trial, places: &[usize], plies: f64) -> Vec<f64> {
        let mut sizes = trial.sizes.clone();
        places.iter().for_each(|&i| sizes[i] = ((sizes[i] / self.ply).round() + plies) * self.ply);
        sizes
    }

    /// The places that have room and need a ply: for an index, or else most for the deflection.
    fn short_of_plies(&self, trial: &Trial) -> Vec<usize> {
        let (problem, utilisation) = (self.trials.problem, &trial.utilisation);
        let sections = &problem.spar.sections;
        let open = (0..sections.len())
            .filter(|&i| trial.sizes[i] < problem.spar.bounds[1] - 0.5 * self.ply);
        let weak: Vec<usize> =
            open.clone().filter(|&i| problem.worst(utilisation, sections[i]).1 > 1.0).collect();
        if !weak.is_empty() || utilisation.tip.value <= problem.tip_deflection {
            return weak;
        }
        let demand = |i: &usize| problem.demand(utilisation, sections[*i]).value;
        open.max_by(|a, b| demand(a).total_cmp(&demand(b))).into_iter().collect()
    }

    /// A lighter blade that meets the limits, if taking away any one ply gives one. `thinner` is the
    /// probe with a ply fewer at each of `spare`.
    fn lighten(
        &self,
        trial: &Trial,
        spare: &[usize],
        thinner: &BladeUtilisation,
    ) -> Result<Option<Trial>> {
        let problem = self.trials.problem;
        let section = |i: usize| problem.spar.sections[i];
        let usage = |i: usize| problem.worst(thinner, section(i)).1;
        let added = |i: usize| {
            thinner.sections[section(i)].deflection
                - trial.utilisation.sections[section(i)].deflection
        };
        let mut slack = problem.tip_deflection - trial.utilisation.tip.value;
        let possible = |&i: &usize| {
            usage(i) <= 1.0 + INDEX_DOUBT && (1.0 - DEFLECTION_DOUBT) * added(i) <= slack
        };
        let mut possible: Vec<usize> = spare.iter().copied().filter(possible).collect();
        let demand = |i: &usize| problem.demand(thinner, section(*i)).value;
        possible.sort_by(|a, b| demand(a).total_cmp(&demand(b)));

        // First all that seem to fit together, the least useful first; then each alone.
        let mut together = possible.clone();
        together.retain(|&i| {
            let fits = usage(i) <= 1.0 && added(i) <= slack;
            slack -= if fits { added(i) } else { 0.0 };
            fits
        });
        let together = Some(&together[..]).filter(|places| places.len() > 1);
        for places in together.into_iter().chain(possible.chunks(1)) {
            let lighter = self.trials.load(self.changed(trial, places, -1.0))?;
            if problem.meets_limits(&lighter.utilisation) {
                return Ok(Some(lighter));
            }
        }
        Ok(None)
    }
}
