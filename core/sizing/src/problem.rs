//! A sizing problem: the limits on a blade's utilisation, and whether given sizes meet them.

use std::sync::Arc;

use bladewright_api::{Error, Result};
use bladewright_autodiff::Jet;
use bladewright_design::{Design, SizedValues};
use bladewright_input::AtKey;

use crate::inputs::{BUCKLING_INDEX, SolvedBlade, TrialSolver};
use crate::spar::Spar;
use crate::utilisation::{BladeUtilisation, Checker, region_names};

pub struct SizingProblem<'a> {
    pub(crate) spar: Spar,
    pub(crate) checker: Checker<'a>,
    /// The sections at which the limits on the two indices hold.
    pub(crate) checked: Vec<usize>,
    pub(crate) failure_index: f64,
    pub(crate) buckling_index: f64,
    /// m.
    pub(crate) tip_deflection: f64,
    /// The curvature of each section, to a common factor. Without it, stiffness goes where it saves
    /// the most deflection for its mass.
    pub(crate) shape: Option<Vec<f64>>,
}

/// What sets the size of a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Governs {
    LowerBound,
    UpperBound,
    /// One of [`SizingProblem::usage`].
    Index(usize),
    Deflection,
}

/// Sizes, one for each section of the spar, with the blade that they make.
pub(crate) struct Trial {
    pub sizes: Vec<f64>,
    pub blade: SolvedBlade,
    pub utilisation: BladeUtilisation,
}

/// The sizes that a search ended on, and what set each.
pub(crate) struct SizingResult {
    pub sizes: Vec<f64>,
    pub governs: Vec<Governs>,
    /// Wherever deflection governs, [`SizingProblem::demand`] is the inverse of this.
    pub stiffening: f64,
    pub blade: SolvedBlade,
    pub utilisation: BladeUtilisation,
}

impl Trial {
    pub fn found(self, governs: Vec<Governs>, stiffening: f64) -> SizingResult {
        let Self { sizes, blade, utilisation } = self;
        SizingResult { sizes, governs, stiffening, blade, utilisation }
    }
}

/// Tries sizes on one design.
pub(crate) struct Trials<'a> {
    pub problem: &'a SizingProblem<'a>,
    design: Design<'a>,
    solver: TrialSolver<'a>,
}

impl<'a> Trials<'a> {
    pub fn new(problem: &'a SizingProblem<'a>, design: Design<'a>) -> Result<Self> {
        let solver = problem.checker.inputs.solver.for_trials(&design, problem.checker.checks)?;
        Ok(Self { problem, design, solver })
    }

    fn design(&self, sizes: &[f64]) -> Design<'_> {
        self.design.sized(self.problem.sized_values(sizes.iter().copied().map(Jet::from).collect()))
    }

    /// Loads the blade of these sizes.
    pub fn load(&self, sizes: Vec<f64>) -> Result<Trial> {
        let blade = (self.solver)(&self.design(&sizes), None)?;
        let utilisation = self.problem.checker.read(&blade)?;
        tracing::debug!("sizing tries {sizes:.5?}");
        Ok(Trial { utilisation, sizes, blade })
    }

    /// Reads other sizes under the section forces of `loaded`. Each section then depends on its own
    /// size alone, so one probe tells of them all.
    pub fn probe(&self, sizes: &[f64], loaded: &Trial) -> Result<BladeUtilisation> {
        tracing::debug!("sizing probes under fixed forces");
        self.problem.checker.read(&(self.solver)(&self.design(sizes), Some(&loaded.blade.beam))?)
    }
}

impl SizingProblem<'_> {
    pub(crate) fn span(&self, section: usize) -> f64 {
        self.checker.inputs.grid.sections[section]
    }

    pub(crate) fn sized_values(&self, values: Vec<Jet>) -> Arc<SizedValues> {
        Arc::new(SizedValues {
            targets: self.spar.targets.iter().map(|info| info.target).collect(),
            spans: self.spar.sections.iter().map(|&section| self.span(section)).collect(),
            values,
        })
    }

    /// The failure and then the buckling indices of a section, each over its limit.
    pub(crate) fn usage(&self, utilisation: &BladeUtilisation, section: usize) -> Vec<Jet> {
        let own = &utilisation.sections[section];
        let over = |limit: f64| move |index: &Jet| index.over(&limit.into());
        let failure = own.failure.iter().map(over(self.failure_index));
        failure.chain(own.buckling.iter().map(over(self.buckling_index))).collect()
    }

    /// The place and the value of the largest of [`Self::usage`].
    pub(crate) fn worst(&self, utilisation: &BladeUtilisation, section: usize) -> (usize, f64) {
        let usage = self.usage(utilisation, section).into_iter().map(|usage| usage.value);
        usage.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// How much a section is in need of stiffness. It goes as the inverse of its stiffness.
    pub(crate) fn demand(&self, utilisation: &BladeUtilisation, section: usize) -> Jet {
        let own = &utilisation.sections[section];
        match &self.shape {
            Some(shape) => own.curvature.scaled(1.0 / shape[section]),
            None => own.leverage.clone(),
        }
    }

    pub(crate) fn meets_limits(&self, utilisation: &BladeUtilisation) -> bool {
        utilisation.tip.value <= self.tip_deflection
            && self.checked.iter().all(|&section| self.worst(utilisation, section).1 <= 1.0)
    }

    /// Refuses sizes that break a limit, and says where.
    pub(crate) fn verify(&self, found: &SizingResult) -> Result<()> {
        let (spar, utilisation) = (&self.spar, &found.utilisation);
        let most = spar.show(spar.bounds[1]);
        // This comes first, as the thickest spar everywhere can itself overload other parts.
        if utilisation.tip.value > self.tip_deflection {
            let cause = format!(
                "cannot be met: the tip deflects by {:.3} m against a limit of {:.3} m, even at \
                 the upper bound of {most}",
                utilisation.tip.value, self.tip_deflection
            );
            return Err(Error::input(cause).at_key("sizing.tip_deflection"));
        }
        let worst = self.checked.iter().map(|&section| (section, self.worst(utilisation, section)));
        let worst = worst.max_by(|a, b| a.1.1.total_cmp(&b.1.1));
        if let Some((section, (index, usage))) = worst.filter(|worst| worst.1.1 > 1.0) {
            let (name, limit, place) = self.describe(found, section, index);
            let state = match spar.sections.contains(&section) {
                true => format!("even at the upper bound of {most}"),
                false => "where there is nothing to size".into(),
            };
            let cause = format!(
                "cannot be met at {place}: the index is {:.3} against a limit of {limit:.3}, {state}",
                usage * limit
            );
            return Err(Error::input(cause).at_key(format!("sizing.{name}")));
        }
        match self.spans_where(found, Governs::UpperBound).filter(|_| self.shape.is_some()) {
            Some(spans) => Err(Error::input(format!(
                "cannot be met at {spans}: the blade bends more than the shape allows, even at \
                 the upper bound of {most}; raise `bounds` or narrow `span`"
            ))
            .at_key("sizing.shape")),
            None => Ok(()),
        }
    }

    /// The response, the limit and the place of one of [`Self::usage`].
    fn describe(&self, found: &SizingResult, section: usize, index: usize) -> (&str, f64, String) {
        let SolvedBlade { sections, beam, responses, .. } = &found.blade;
        let span = format!("span {:.2}", self.span(section));
        match index.checked_sub(found.utilisation.sections[section].failure.len()) {
            None => {
                let region = region_names(sections, section)[index];
                ("failure_index", self.failure_index, format!("{span}, {region}"))
            }
            Some(case) => {
                let part = section * beam.cases.len() + case;
                let place = responses.get(BUCKLING_INDEX).and_then(|all| all.places.get(part));
                (BUCKLING_INDEX, self.buckling_index, place.cloned().unwrap_or(span))
            }
        }
    }

    fn spans_where(&self, found: &SizingResult, governs: Governs) -> Option<String> {
        let sections = self.spar.sections.iter().zip(&found.governs);
        let spans = sections.filter(|(_, own)| **own == governs);
        let spans: Vec<_> =
            spans.map(|(&section, _)| format!("{:.2}", self.span(section))).collect();
        (!spans.is_empty()).then(|| format!("span {}", spans.join(", ")))
    }

    pub(crate) fn warnings(&self, design: &Design, found: &SizingResult) -> Vec<String> {
        let varied = self.spar.targets.iter().filter(|info| design.changes(info.target));
        let varied = varied.map(|info| {
            format!("variables on `{}` do nothing at the sections that are sized", info.name)
        });
        let stiff = self.spans_where(found, Governs::LowerBound).filter(|_| self.shape.is_some());
        let stiff = stiff.map(|spans| {
            format!("at {spans} the thinnest spar bends less than the prescribed shape")
        });
        varied.chain(stiff).collect()
    }
}
