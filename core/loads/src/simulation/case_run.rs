//! One run: the blade in modal form about a case's steady state, and its integration in time.

use std::f64::consts::TAU;

use bladewright_api::aero::{Aero, AeroInput, Rotor};
use bladewright_api::beam::{Beam, BeamInput, BeamNode};
use bladewright_api::stepper::AeroStepper;
use bladewright_api::{Error, Result, capability, make};
use bladewright_dynamics::{
    BladeDescription, ControlOptions, Equilibrium, ModalBlade, QuasiSteady, RotorControl, Scenario,
    SimulationRecord, Tower,
};
use bladewright_input::AtKey;
use bladewright_signals::wind::WindField;
use bladewright_steady::aeroelastic::RotorState;
use bladewright_steady::aeroelastic::transfer::{GRAVITY, beam_loads, deformation};
use bladewright_steady::grid::GridPlace;
use bladewright_steady::units::DEGREE;

use super::TurbineSetup;
use super::model::SimulationModel;
use super::options::Simulation;

/// The number of time steps from one sample to the next.
pub(super) const STRIDE: usize = 2;
/// The inertia of hub and generator over that of the blades, as on NREL 5 MW.
const DRIVETRAIN_SHARE: f64 = 0.13;
/// The inertia of rotor and drivetrain over the fourth power of the radius, as on NREL 5 MW, kg/m².
const TYPICAL_INERTIA: f64 = 2.8;
/// The default pitch rate, as pitch per turn at the highest rotor speed.
const PITCH_PER_TURN: f64 = 40.0 * DEGREE;

/// One design in one case.
pub(super) struct CaseRun<'a> {
    pub simulation: &'a Simulation,
    pub setup: &'a TurbineSetup<'a>,
    pub model: &'a SimulationModel<f64>,
    pub case: usize,
}

impl CaseRun<'_> {
    pub fn run(
        &self,
        wind: &WindField,
        check_stop: &dyn Fn() -> Result<()>,
    ) -> Result<SimulationRecord> {
        let Self { simulation, setup, model, .. } = *self;
        let (case, start) = (&simulation.all_cases[self.case], &model.starts[self.case]);
        let rotor = &model.aero.rotor;
        if case.is_seeded() {
            let covered = wind.check_covers(rotor.tip[2] * rotor.cone.cos(), 0.0);
            covered.map_err(|error| error.at_key("simulation.turbulence.width"))?;
        }
        let blade = match &model.beam {
            Some(beam) => self.flexible_blade(beam, start)?,
            None => massless_blade(rotor),
        };
        let tower = &simulation.tower;
        let size = tower.diameter.zip(tower.overhang).filter(|_| tower.shadow);
        let scenario = Scenario {
            rotor,
            blade: &blade,
            drive: self.drive(&blade),
            tower: size.map(|(diameter, overhang)| Tower { diameter, overhang, drag: tower.drag }),
            gravity: if simulation.gravity { GRAVITY } else { 0.0 },
            air_density: model.aero.air.density,
            wind_speed: start.point.wind_speed,
            rotor_speed: start.point.rotor_speed,
            pitch: start.point.pitch,
            azimuth: case.azimuth * DEGREE,
            yaw: start.point.yaw,
            pluck: [case.pluck[0], case.pluck[1], case.pluck[2] * DEGREE],
            step: simulation.step(),
            stride: STRIDE,
            run_in: simulation.run_in,
            duration: case.duration.unwrap_or(simulation.duration),
            with_sections: !model.stresses.is_empty() && case.share() > 0.0,
        };
        let aero = setup.aero;
        let stepper = match simulation.is_unsteady(aero) {
            true => aero.instance().stepper(&model.aero),
            false => Ok(self.quasi_steady()),
        };
        let record = stepper.and_then(|mut stepper| {
            scenario.run(&mut *stepper, &|place, time| wind.at(place, time), check_stop)
        });
        // The quasi-steady stepper's errors name the model already.
        record.map_err(|error| if simulation.is_unsteady(aero) { aero.blame(error) } else { error })
    }

    fn quasi_steady(&self) -> Box<dyn AeroStepper> {
        let aero = self.setup.aero.clone();
        let interface = aero.interface().clone();
        let solve = move |input: &AeroInput| Ok(aero.solve::<Aero>(input)?.output);
        Box::new(QuasiSteady::new(&self.model.aero, &interface, solve))
    }

    fn drive(&self, blade: &ModalBlade) -> RotorControl<'_> {
        let Self { simulation, setup, model, case } = *self;
        let controlled = simulation.all_cases[case].is_controlled(setup.control);
        let Some(tuning) = model.tuning.as_ref().filter(|_| controlled) else {
            return RotorControl::Prescribed;
        };
        let (rotor, given, fastest) = (&model.aero.rotor, &simulation.controller, tuning.speeds[1]);
        let usual_inertia = match model.beam {
            Some(_) => DRIVETRAIN_SHARE * rotor.blades as f64 * blade.inertia(&[1.0, 0.0, 0.0]),
            None => TYPICAL_INERTIA * rotor.tip[2].powi(4),
        };
        let usual_rate = PITCH_PER_TURN * fastest / TAU;
        RotorControl::Controlled {
            tuning,
            options: ControlOptions {
                frequency: given.frequency_ratio * fastest,
                damping: given.damping,
                pitch_rate: given.pitch_rate.map_or(usual_rate, |rate| rate * DEGREE),
            },
            inertia: simulation.drivetrain_inertia.unwrap_or(usual_inertia),
            torque: model.starts[case].loads.torque.max(0.0),
        }
    }

    fn flexible_blade(&self, unloaded: &BeamInput, start: &RotorState<f64>) -> Result<ModalBlade> {
        let (grid, structure) = (self.setup.grid, self.setup.structure);
        let (rotor, pitch) = (&self.model.aero.rotor, start.point.pitch);
        let mut loads = beam_loads(grid, rotor, &start.point, &start.loads.stations);
        loads.name = self.simulation.all_cases[self.case].name().into();
        let mut beam = unloaded.clone();
        (beam.mode_counts, beam.modal_spin) = (self.simulation.modes, loads.spin.clone());
        beam.cases = vec![loads];
        let is_rigid = beam.mode_counts == [0; 3];
        let solved =
            if is_rigid { Default::default() } else { structure.solve::<Beam>(&beam)?.output };
        if solved
            .modes
            .iter()
            .any(|mode| mode.shape.len() != beam.nodes.len() || mode.frequency <= 0.0)
        {
            let cause = "a simulation needs modes with a frequency, and a shape at every node";
            return Err(structure.blame(Error::plugin(cause)));
        }

        let line: Vec<_> = beam.nodes.iter().map(|node| node.position).collect();
        let large = structure.interface().offers(capability::LARGE_DEFLECTION);
        let bent = solved.cases.first().map(|at| (at, deformation(grid, &line, pitch, at, large)));
        let shares = |&span: &f64| {
            let at = GridPlace::locate(&grid.nodes, span);
            [(at.lower, 1.0 - at.weight), (at.upper, at.weight)]
        };
        Ok(ModalBlade::new(&BladeDescription {
            nodes: &beam.nodes,
            modes: &solved.modes,
            spin: beam.modal_spin.velocity,
            damping: self.simulation.damping.unwrap_or_default(),
            load_shares: &grid.load_shares,
            motion_shares: &grid.stations.iter().chain(&[1.0]).map(shares).collect::<Vec<_>>(),
            equilibrium: bent.as_ref().map(|(bent, deformation)| Equilibrium {
                loads: &beam.cases[0].distributed,
                displacements: &bent.displacements,
                deformation,
                pitch,
            }),
        }))
    }
}

/// A rigid blade without mass, with a node at its root, at each station and at its tip.
fn massless_blade(rotor: &Rotor) -> ModalBlade {
    let count = rotor.stations.len();
    let stations = rotor.stations.iter().map(|station| station.position);
    let line = [[0.0, 0.0, rotor.hub_radius]].into_iter().chain(stations).chain([rotor.tip]);
    let own_load = |node| Vec::from_iter((1..=count).contains(&node).then(|| (node - 1, 1.0)));
    ModalBlade::new(&BladeDescription {
        nodes: &line.map(|position| make!(BeamNode { position })).collect::<Vec<_>>(),
        modes: &[],
        spin: [0.0; 3],
        damping: [0.0; 3],
        load_shares: &(0..count + 2).map(own_load).collect::<Vec<_>>(),
        motion_shares: &(1..count + 2).map(|node| [(node, 1.0), (node, 0.0)]).collect::<Vec<_>>(),
        equilibrium: None,
    })
}
