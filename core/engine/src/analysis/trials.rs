//! Evaluates trial sizes of a design, reusing what the sections do not change.

use bladewright_api::Result;

use super::plant::Plant;
use super::responses::{Need, Scope};
use super::structure::{self, CaseLoads, Structure};
use super::{Analyzer, Evaluation};
use crate::design::Design;

/// Evaluates a design's sections and what loads them. Given a structure, it keeps that one's forces.
pub(crate) type Trial<'a> = &'a dyn Fn(&Design, Option<&Structure>) -> Result<Evaluation>;

impl Analyzer {
    /// Lets `work` evaluate designs that differ from `design` in their sections alone. They share
    /// its geometry and, if the rotor is rigid, its control.
    pub fn with_trials<R>(
        &self,
        design: &Design,
        scope: &Scope,
        work: impl FnOnce(Trial) -> Result<R>,
    ) -> Result<R> {
        let (geometry, coupled) = (self.geometry_of(design)?, self.study.analysis.coupled);
        let rotor = self.has_rotor().then(|| geometry.rotor(&self.grid, design)).transpose()?;
        let plant = rotor.as_ref().map(|rotor| Plant::new(self, design, rotor, None));
        let flown = self.load_cases().iter().any(|case| case.needs_control());
        let regulation = plant.as_ref().filter(|_| flown && !coupled);
        let regulation = regulation
            .map(|plant| self.study.control.strategy.regulate(plant, design))
            .transpose()?;
        let mut rated = regulation.as_ref().and_then(|regulation| regulation.rated_wind.clone());
        if regulation.is_some() && rated.is_none() {
            let flight = self.evaluate_as_given(design, &Scope::of(&[Need::PowerCurve]))?;
            rated = flight.power_curve.map(|curve| curve.rated_wind());
        }
        // The sizes do not change the loads on a rigid rotor.
        let control = regulation.as_ref().zip(rated);
        let loads = match scope.needs(Need::LoadCases) && !coupled {
            true => self.case_loads(plant.as_ref(), control)?,
            false => CaseLoads::default(),
        };
        work(&|trial, loaded| {
            if coupled && loaded.is_none() {
                return self.evaluate_as_given(trial, scope);
            }
            let mut done = Evaluation { rotor: rotor.clone(), ..Evaluation::default() };
            let sections = self.solve_sections(&geometry, trial, scope)?;
            let structure = match loaded {
                Some(structure) => same_loads(structure),
                None => self.solve_structure(trial, &sections, loads.clone(), scope, &mut done)?,
            };
            if scope.needs(Need::Strength) {
                done.strength = self.judge(trial, &sections, &structure, scope, &mut done)?;
            }
            (done.sections, done.structure) = (Some(sections), Some(structure));
            self.solve_metrics(trial, scope, &mut done).map(|()| done)
        })
    }
}

fn same_loads(structure: &Structure) -> Structure {
    let cases = structure.cases.iter().map(|case| structure::SolvedCase {
        name: case.name.clone(),
        forces: case.forces.clone(),
        displacements: case.displacements.clone(),
        ..*case
    });
    Structure { cases: cases.collect(), ..Structure::default() }
}
