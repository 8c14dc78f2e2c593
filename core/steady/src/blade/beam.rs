//! Solves the beam under the load cases, and finds its modes.

use bladewright_api::beam::{Beam, BeamInput, BeamLoads, BeamNode, Mode, ModeKind};
use bladewright_api::data::constants;
use bladewright_api::{Result, capability, make};
use bladewright_autodiff::{Jet, smooth};
use bladewright_design::{Design, Responses};
use bladewright_models::{Model, Role};

use super::sections::Sections;
use crate::aeroelastic::transfer::{elastic_twist, tangent};
use crate::grid::Grid;
use crate::units::DEGREE;

/// The kinds of mode with their names in results, in the order in which a study counts them.
pub const MODE_KINDS: [(ModeKind, &str); 3] =
    [(ModeKind::Flap, "flap"), (ModeKind::Edge, "edge"), (ModeKind::Torsion, "torsion")];

/// One load case, as the beam meets it.
pub struct BladeLoads {
    pub name: String,
    /// The partial safety factor on its section forces.
    pub load_factor: f64,
    /// Whether its tip deflection counts towards the clearance from the tower.
    pub counts_for_clearance: bool,
    pub loading: Loading,
}

pub enum Loading {
    /// Loads that bend the beam.
    Applied(Box<BeamLoads<Jet>>),
    /// The section forces at each node. There is no deflection.
    SectionForces(Vec<[f64; 6]>),
}

/// The beam under each load case, and its modes at rest.
#[derive(Default)]
pub struct SolvedBeam {
    pub cases: Vec<SolvedCase>,
    pub modes: Vec<Mode<Jet>>,
}

pub struct SolvedCase {
    pub name: String,
    pub load_factor: f64,
    pub counts_for_clearance: bool,
    /// The section forces at each node, without the factor.
    pub forces: Vec<[Jet; 6]>,
    /// The displacement and rotation of each node; none for given section forces.
    pub displacements: Vec<[Jet; 6]>,
}

/// The input of a structural model for a design's sections and point masses, without load cases.
pub fn unloaded_beam(
    model: &Model,
    sections: &Sections,
    grid: &Grid,
    design: &Design,
) -> BeamInput<Jet> {
    let parameters = design.parameters(Role::Structure, &model.interface().parameters, &grid.nodes);
    let mut nodes = sections.nodes.clone();
    for &(node, mass) in &grid.point_masses {
        add_point_mass(&mut nodes, node, mass);
    }
    make!(BeamInput { nodes, parameters })
}

/// Raises a node's mass per length by `2 m / l`, where `l` is the distance between its neighbours.
/// Mass per length is linear between nodes, so the beam gains the mass `m`, in any model.
fn add_point_mass(nodes: &mut [BeamNode<Jet>], node: usize, mass: f64) {
    let [before, after] = [node.saturating_sub(1), (node + 1).min(nodes.len() - 1)];
    let squares = [0, 1, 2].map(|k| {
        let step = nodes[after].position[k].minus(&nodes[before].position[k]);
        step.times(&step)
    });
    let square = Jet::sum(squares.iter().map(|square| (1.0, square)));
    let value = 2.0 * mass / square.value.sqrt();
    let added = Jet::chain(value, [(-0.5 * value / square.value, &square)]);
    for (k, row) in nodes[node].mass.iter_mut().enumerate().take(3) {
        row[k] = Jet::sum([(1.0, &row[k]), (1.0, &added)]);
    }
}

/// Solves an unloaded `beam` under some load cases, and finds as many flap, edge and torsion modes
/// as `mode_counts` says. It adds the compliance and the model's warnings to `responses`.
pub fn solve_beam(
    model: &Model,
    mut beam: BeamInput<Jet>,
    cases: &[BladeLoads],
    mode_counts: [usize; 3],
    responses: &mut Responses,
) -> Result<SolvedBeam> {
    beam.mode_counts = mode_counts;
    for case in cases {
        if let Loading::Applied(loads) = &case.loading {
            let mut named = BeamLoads::clone(loads);
            named.name.clone_from(&case.name);
            beam.cases.push(named);
        }
    }
    let output = model.call::<Beam, _>(&beam)?;
    output.notes.into_iter().for_each(|note| responses.warn(note));
    if !output.cases.is_empty() {
        let work = Jet::sum(output.cases.iter().map(|case| (1.0, &case.compliance)));
        responses.add_number("compliance", work);
    }

    let mut deflections = output.cases.into_iter().map(|bent| (bent.forces, bent.displacements));
    let solved = cases.iter().map(|case| {
        let (forces, displacements) = match &case.loading {
            Loading::SectionForces(forces) => (constants(forces), Vec::new()),
            Loading::Applied(_) => deflections.next().unwrap_or_default(),
        };
        SolvedCase {
            name: case.name.clone(),
            load_factor: case.load_factor,
            counts_for_clearance: case.counts_for_clearance,
            forces,
            displacements,
        }
    });
    Ok(SolvedBeam { cases: solved.collect(), modes: output.modes })
}

/// Adds the largest flapwise tip deflection, and the tip's elastic twist in the first load case.
pub fn add_tip_motion(
    model: &Model,
    sections: &Sections,
    beam: &SolvedBeam,
    responses: &mut Responses,
) -> Result<()> {
    let cases = beam.cases.iter().filter(|case| case.counts_for_clearance);
    let tips = cases.filter_map(|case| Some((case, case.displacements.last()?)));
    let Some((_, first)) = tips.clone().next() else {
        let cause = "no load case deflects the blade, so there is no `tip_deflection`";
        responses.warn_of_absence(&["tip_deflection", "tip_twist"], cause);
        return Ok(());
    };
    let size = |tip: &[Jet; 6]| tip[0].scaled(tip[0].value.signum());
    let (places, parts) = tips.map(|(case, tip)| (case.name.clone(), size(tip))).unzip();
    responses.add_maximum("tip_deflection", parts, places);

    let large = model.interface().offers(capability::LARGE_DEFLECTION);
    let line: Vec<_> = sections.nodes.iter().map(|node| node.position.clone()).collect();
    let twist = smooth!(&(line, first.clone()), |(line, tip)| {
        Ok(elastic_twist([tip[3], tip[4], tip[5]], tangent(line, line.len() - 1), large) / DEGREE)
    })?;
    responses.add_number("tip_twist", twist);
    Ok(())
}

/// Adds the natural frequencies of each kind, of which `mode_counts` were asked for.
pub fn add_frequencies(beam: &SolvedBeam, mode_counts: [usize; 3], responses: &mut Responses) {
    for ((kind, name), wanted) in MODE_KINDS.into_iter().zip(mode_counts) {
        let modes = beam.modes.iter().filter(|mode| mode.kind == kind).take(wanted);
        let values: Vec<Jet> = modes.map(|mode| mode.frequency.clone()).collect();
        let response = format!("{name}_frequencies");
        if values.len() < wanted {
            let cause = format!("only {} of {wanted} {name} modes were found", values.len());
            responses.warn_of_absence(&[&response], cause);
        }
        responses.add_list(&response, values);
    }
}
