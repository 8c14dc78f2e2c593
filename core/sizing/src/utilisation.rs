//! What sizing reads of a solved blade: the indices of each section, and its part in the deflection.

use std::sync::OnceLock;

use bladewright_api::math::{Matrix6, dot, invert_definite};
use bladewright_api::{Error, Real, Response, Result};
use bladewright_autodiff::{Jet, smooth};
use bladewright_design::{Design, Responses};
use bladewright_input::AtKey;
use bladewright_steady::blade::beam::SolvedCase;
use bladewright_steady::blade::sections::Sections;
use bladewright_turbine::suggestion;

use crate::inputs::{BUCKLING_INDEX, Checks, SizingInputs, SolvedBlade};

/// Reads the utilisation of solved blades.
pub(crate) struct Checker<'a> {
    pub inputs: &'a SizingInputs<'a>,
    pub checks: Checks,
    /// The regions whose failure index counts; all if empty.
    pub regions: Vec<String>,
    /// Whether a region's index is its true maximum, which has no derivative, or the smooth one.
    pub true_maxima: bool,
    /// The load cases among which the largest tip deflection is read; none if it is not limited.
    pub cases: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct BladeUtilisation {
    /// One for each section of the grid.
    pub sections: Vec<SectionUtilisation>,
    /// The size of the flapwise tip deflection, m.
    pub tip: Jet,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SectionUtilisation {
    /// By region; zero for one that does not count.
    pub failure: Vec<Jet>,
    /// By load case.
    pub buckling: Vec<Jet>,
    /// Flapwise, positive where it adds to the tip deflection, 1/m.
    pub curvature: Jet,
    /// The root of the tip deflection that a unit of spar mass saves here, to a constant factor.
    pub leverage: Jet,
    /// The part of the tip deflection that this section's curvature makes, m.
    pub deflection: f64,
}

impl Checker<'_> {
    /// The utilisation of the input blade as it is given, which `kept` holds after the first time.
    pub fn input<'k>(&self, kept: &'k OnceLock<BladeUtilisation>) -> Result<&'k BladeUtilisation> {
        // Evaluating inside `get_or_init` could deadlock, as a waiting thread may pick up this job.
        if let Some(known) = kept.get() {
            return Ok(known);
        }
        let utilisation = self.read(&self.inputs.solver.solve(&Design::input(), self.checks)?)?;
        Ok(kept.get_or_init(|| utilisation))
    }

    pub fn read(&self, solved: &SolvedBlade) -> Result<BladeUtilisation> {
        let (blade, beam) = (&*solved.sections, &solved.beam);
        let sections = vec![SectionUtilisation::default(); blade.sections.len()];
        let mut utilisation = BladeUtilisation { sections, ..BladeUtilisation::default() };
        if self.checks.strength {
            self.read_failure(solved, &mut utilisation)?;
        }
        if self.checks.buckling {
            let parts = &limited(&solved.responses, BUCKLING_INDEX)?.parts;
            if parts.len() != blade.sections.len() * beam.cases.len() {
                let cause = "needs a metric that gives one part for each section and load case";
                return Err(Error::input(cause).at_key("sizing.buckling_index"));
            }
            for (section, own) in
                utilisation.sections.iter_mut().zip(parts.chunks(beam.cases.len()))
            {
                section.buckling = own.into();
            }
        }
        if !self.cases.is_empty() {
            let cases = self.cases.iter().map(|&case| &beam.cases[case]);
            let tips = cases.filter_map(|case| Some((case, &case.displacements.last()?[0])));
            let (case, tip) = tips
                .max_by(|a, b| a.1.value.abs().total_cmp(&b.1.value.abs()))
                .ok_or_else(|| Error::input("no load case deflects the blade").at_key("sizing"))?;
            utilisation.tip = tip.scaled(tip.value.signum());
            self.read_bending(blade, case, tip.value.signum(), &mut utilisation)?;
        }
        Ok(utilisation)
    }

    fn read_failure(&self, solved: &SolvedBlade, into: &mut BladeUtilisation) -> Result<()> {
        limited(&solved.responses, "failure_index")?;
        let blade = &*solved.sections;
        let strength = solved.strength.iter().flat_map(|strength| &strength.sections);
        let names = region_names(blade, 0);
        let mut seen = vec![false; self.regions.len()];
        for (i, (section, strength)) in into.sections.iter_mut().zip(strength).enumerate() {
            let regions = region_names(blade, i).into_iter().zip(&strength.regions);
            for ((name, worst), smooth) in regions.zip(strength.smooth_indices()) {
                let listed = self.regions.iter().position(|listed| listed == name);
                listed.iter().for_each(|&k| seen[k] |= worst.is_some());
                section.failure.push(match worst {
                    Some(_) if listed.is_none() && !self.regions.is_empty() => Jet::default(),
                    Some(worst) if self.true_maxima => worst.index.into(),
                    _ => smooth.clone(),
                });
            }
        }
        let Some((name, _)) = self.regions.iter().zip(seen).find(|(_, seen)| !seen) else {
            return Ok(());
        };
        let cause = match names.contains(&name.as_str()) {
            true => format!("`{name}` has no failure index: it is absent or lacks strengths"),
            false => format!(
                "there is no region `{name}`{}\nregions: {}",
                suggestion(name, names.iter().copied()),
                names.join(", ")
            ),
        };
        Err(Error::input(cause).at_key("sizing.regions"))
    }

    fn read_bending(
        &self,
        blade: &Sections,
        case: &SolvedCase,
        side: f64,
        into: &mut BladeUtilisation,
    ) -> Result<()> {
        let tip = &blade.nodes[blade.nodes.len() - 1].position[2];
        for (i, utilisation) in into.sections.iter_mut().enumerate() {
            let (section, node) = (&blade.sections[i], self.inputs.grid.section_nodes[i]);
            let depth = section.variables.sizes.chord.times(&section.variables.sizes.thickness);
            let arm = tip.minus(&blade.nodes[node].position[2]);
            let place = [blade.nodes[node].twist.clone(), depth, arm.clone()];
            let input = (section.properties.stiffness.clone(), case.forces[node].clone(), place);
            let [curvature, leverage] =
                smooth!(&input, |(stiffness, forces, place)| bending(stiffness, forces, *place))?;
            utilisation.deflection = side * curvature.value * arm.value * blade.lengths[i].value;
            (utilisation.curvature, utilisation.leverage) = (curvature.scaled(side), leverage);
        }
        Ok(())
    }
}

/// The curvature about the blade's y axis, and the leverage.
///
/// By virtual work a length of blade moves the tip by `M arm / EI`. Cap material adds to `EI` as the
/// square of the depth, so a unit of it saves `M arm (depth / EI)²`.
fn bending<T: Real>(
    stiffness: &Matrix6<T>,
    forces: &[T; 6],
    [twist, depth, arm]: [T; 3],
) -> Result<[T; 2]> {
    let compliance = invert_definite(stiffness).ok_or_else(|| {
        Error::input("a section has no stiffness in some direction").at_key("sizing")
    })?;
    let [edge, flap] = [3, 4].map(|row| dot(&compliance[row], forces));
    let work = (forces[4] * arm).abs();
    let root = if work.value() > 0.0 { work.sqrt() } else { T::ZERO };
    Ok([flap * twist.cos() - edge * twist.sin(), root * depth * compliance[4][4]])
}

pub(crate) fn region_names(blade: &Sections, section: usize) -> Vec<&str> {
    blade.sections[section].solution.iter().flat_map(|solution| solution.regions()).collect()
}

/// A response that sizing limits with the key of the same name.
fn limited<'a>(responses: &'a Responses, name: &str) -> Result<&'a Response<Jet>> {
    responses.get(name).ok_or_else(|| {
        let cause = format!("cannot be computed{}", responses.why_absent(name));
        Error::input(cause).at_key(format!("sizing.{name}"))
    })
}
