//! Solves the beam under the load cases, and finds its modes.

use bladewright_api::beam::{Beam, BeamInput, BeamLoads, Mode, ModeKind};
use bladewright_api::data::constants;
use bladewright_api::{Response, Result, capability, make};

use super::load_cases::{Conditions, Loading};
use super::plant::Plant;
use super::responses::{Need, Scope};
use super::sections::Sections;
use super::transfer::{beam_loads, elastic_twist, tangent};
use super::{Analyzer, Evaluation};
use crate::DEGREE;
use crate::control::Regulation;
use crate::design::Design;
use crate::jet::{Jet, largest, smooth};
use crate::models::Role;

pub(crate) const MODE_KINDS: [(ModeKind, &str); 3] =
    [(ModeKind::Flap, "flap"), (ModeKind::Edge, "edge"), (ModeKind::Torsion, "torsion")];

#[derive(Default)]
pub(crate) struct Structure {
    pub cases: Vec<SolvedCase>,
    pub modes: Vec<Mode<Jet>>,
}

/// What loads the blade in each load case; nothing if the scope asks for none.
#[derive(Clone, Default)]
pub(super) struct CaseLoads {
    loadings: Vec<Loading>,
    /// The beam loads of the cases that have wind.
    from_wind: Vec<BeamLoads<Jet>>,
}

pub(crate) struct SolvedCase {
    pub name: String,
    pub load_factor: f64,
    /// The section forces at each node, without the factor.
    pub forces: Vec<[Jet; 6]>,
    /// The displacement and rotation of each node; none for given section forces.
    pub displacements: Vec<[Jet; 6]>,
}

impl Analyzer {
    pub fn unloaded_beam(&self, design: &Design, sections: &Sections) -> BeamInput<Jet> {
        let declared = &self.models.structure.interface().parameters;
        let parameters = design.parameters(Role::Structure, declared, &self.grid.nodes);
        make!(BeamInput { nodes: sections.nodes.clone(), parameters })
    }

    pub(super) fn case_loads<'a>(
        &'a self,
        plant: Option<&'a Plant<'a>>,
        control: Option<(&'a Regulation<'a>, Jet)>,
    ) -> Result<CaseLoads> {
        let conditions = Conditions { grid: &self.grid, plant, control };
        let loadings = self.load_cases().iter().map(|case| case.loading(&conditions));
        let loadings = loadings.collect::<Result<Vec<_>>>()?;
        Ok(CaseLoads { from_wind: self.wind_loads(plant, &loadings)?, loadings })
    }

    pub(super) fn solve_structure(
        &self,
        design: &Design,
        sections: &Sections,
        CaseLoads { loadings, from_wind }: CaseLoads,
        scope: &Scope,
        done: &mut Evaluation,
    ) -> Result<Structure> {
        if !scope.needs(Need::LoadCases) && !scope.needs(Need::Modes) {
            return Ok(Structure::default());
        }
        let cases = &self.load_cases()[..loadings.len()];
        let mut beam = self.unloaded_beam(design, sections);
        let mut from_wind = from_wind.into_iter();
        beam.cases.extend(loadings.iter().filter_map(|loading| match loading {
            Loading::Wind(_) => from_wind.next(),
            Loading::Beam(loads) => Some(constants(loads)),
            Loading::Forces(_) => None,
        }));
        let bent = cases
            .iter()
            .zip(&loadings)
            .filter(|(_, loading)| !matches!(loading, Loading::Forces(_)));
        beam.cases
            .iter_mut()
            .zip(bent)
            .for_each(|(loads, (case, _))| loads.name = case.name().into());
        if scope.needs(Need::Modes) {
            beam.mode_counts = self.study.analysis.modes;
        }
        let output = self.models.structure.call::<Beam, _>(&beam)?;
        done.notes.extend(output.notes);
        if !output.cases.is_empty() {
            done.scalar(
                "compliance",
                Jet::sum(output.cases.iter().map(|case| (1.0, &case.compliance))),
            );
        }

        let mut deflections = output.cases.into_iter();
        let solved = cases.iter().zip(&loadings).map(|(case, loading)| {
            let (forces, displacements) = match loading {
                Loading::Forces(forces) => (constants(forces), Vec::new()),
                _ => deflections
                    .next()
                    .map(|bent| (bent.forces, bent.displacements))
                    .unwrap_or_default(),
            };
            SolvedCase {
                name: case.name().into(),
                load_factor: case.load_factor(),
                forces,
                displacements,
            }
        });
        let structure = Structure { cases: solved.collect(), modes: output.modes };
        if scope.needs(Need::LoadCases) {
            self.respond_to_tip(&structure, sections, done)?;
        }
        for ((kind, name), wanted) in MODE_KINDS.into_iter().zip(beam.mode_counts) {
            let modes = structure.modes.iter().filter(|mode| mode.kind == kind).take(wanted);
            let values: Vec<Jet> = modes.map(|mode| mode.frequency.clone()).collect();
            if values.len() < wanted {
                done.notes
                    .push(format!("only {} of {wanted} {name} modes were found", values.len()));
            }
            done.respond(make!(Response { name: format!("{name}_frequencies"), values }));
        }
        if scope.needs(Need::Resonance) {
            respond_to_resonance(done);
        }
        Ok(structure)
    }

    /// The beam loads of the cases that have wind.
    fn wind_loads(
        &self,
        plant: Option<&Plant>,
        loadings: &[Loading],
    ) -> Result<Vec<BeamLoads<Jet>>> {
        let Some(plant) = plant else { return Ok(Vec::new()) };
        let points = loadings.iter().filter_map(|loading| match loading {
            Loading::Wind(point) => Some(point.clone()),
            _ => None,
        });
        let solved = (plant.rotor().clone(), plant.solve(points.collect(), true)?);
        smooth!(&solved, |(rotor, running)| {
            let loads = running
                .iter()
                .map(|at| beam_loads(&self.grid, rotor, &at.point, &at.loads.stations));
            Ok(loads.collect::<Vec<_>>())
        })
    }

    fn respond_to_tip(
        &self,
        structure: &Structure,
        sections: &Sections,
        done: &mut Evaluation,
    ) -> Result<()> {
        // A feathered blade bends in the plane of rotation, which costs no tower clearance.
        let only_parked = self.load_cases().iter().all(|case| case.is_parked());
        let cases = structure
            .cases
            .iter()
            .zip(self.load_cases())
            .filter(|(_, given)| only_parked || !given.is_parked());
        let tips = cases.filter_map(|(case, _)| Some((case, case.displacements.last()?)));
        let Some((_, first)) = tips.clone().next() else {
            done.notes
                .push("no load case deflects the blade, so there is no `tip_deflection`".into());
            return Ok(());
        };
        let size = |tip: &[Jet; 6]| tip[0].scaled(tip[0].value.signum());
        let (places, parts): (Vec<_>, Vec<_>) =
            tips.map(|(case, tip)| (case.name.clone(), size(tip))).unzip();
        let values = Vec::from_iter(largest(&parts));
        done.respond(make!(Response { name: "tip_deflection".into(), values, parts, places }));

        let large = self.models.structure.interface().offers(capability::LARGE_DEFLECTION);
        let line: Vec<_> = sections.nodes.iter().map(|node| node.position.clone()).collect();
        let twist = smooth!(&(line, first.clone()), |(line, tip)| {
            Ok(elastic_twist([tip[3], tip[4], tip[5]], tangent(line, line.len() - 1), large)
                / DEGREE)
        })?;
        done.scalar("tip_twist", twist);
        Ok(())
    }
}

/// The bending frequencies in multiples of the highest rotor frequency, so that 3 is 3P.
fn respond_to_resonance(done: &mut Evaluation) {
    let Some(speed) = done.responses.get("max_rotor_speed") else { return };
    let rotor = speed.values[0].scaled(1.0 / 60.0);
    if rotor.value <= 0.0 {
        done.notes.push("the rotor never turns, so there are no frequency ratios".into());
        return;
    }
    for kind in ["flap", "edge"] {
        let own = done.responses.get(&format!("{kind}_frequencies"));
        let values = own.iter().flat_map(|own| &own.values).map(|own| own.over(&rotor)).collect();
        done.respond(make!(Response { name: format!("{kind}_frequency_ratios"), values }));
    }
}
