//! The equations of motion against closed forms, on a uniform blade in a vacuum.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use bladewright_api::aero::{AeroStation, Flow, Rotor};
use bladewright_api::beam::{BeamNode, Mode, ModeKind};
use bladewright_api::stepper::{AeroStepper, BladeLoads, StepLoads, TimeStep};
use bladewright_api::{ErrorKind, Result, make};

use crate::*;
use evidence::{Claim, Subject};

// These two files need only the standard library, so this crate's tests build without the rest.
#[allow(dead_code)]
#[path = "../../../tests/support/src/checked.rs"]
mod checked;
#[allow(dead_code)]
#[path = "../../../tests/support/src/evidence.rs"]
mod evidence;

const NODES: usize = 81;
const LENGTH: f64 = 10.0;
const MASS: f64 = 4.0;
/// The first three roots of the cantilever's frequency equation.
const ROOTS: [f64; 3] = [1.875_104_07, 4.694_091_13, 7.854_757_44];

/// Returns the same flow at this many stations.
struct Constant(Flow, usize);

impl AeroStepper for Constant {
    fn step(&mut self, step: &TimeStep) -> Result<StepLoads> {
        let blade = make!(BladeLoads { stations: vec![self.0.clone(); self.1] });
        Ok(make!(StepLoads { blades: vec![blade; step.blades.len()] }))
    }
}

/// A cantilever from the rotor centre with `EI / (m L⁴) = 1`, and its modes at rest of one kind.
fn cantilever(kind: ModeKind) -> (Rotor, ModalBlade) {
    let spans = || (0..NODES).map(|k| k as f64 / (NODES - 1) as f64);
    let mass = std::array::from_fn(|i| std::array::from_fn(|j| MASS * f64::from(i == j && i < 3)));
    let node = |span: f64| make!(BeamNode { position: [0.0, 0.0, span * LENGTH], mass });
    let mode = |root: f64| {
        let ratio = (root.cosh() + root.cos()) / (root.sinh() + root.sin());
        let shape = spans().map(|span| {
            let (x, mut motion) = (root * span, [0.0; 6]);
            motion[usize::from(kind == ModeKind::Edge)] =
                (x.cosh() - x.cos() - ratio * (x.sinh() - x.sin())) / (MASS * LENGTH).sqrt();
            motion
        });
        make!(Mode { frequency: root * root / TAU, kind, shape: Arc::new(shape.collect()) })
    };
    let blade = ModalBlade::new(&BladeDescription {
        nodes: &spans().map(node).collect::<Vec<_>>(),
        modes: &ROOTS.map(mode),
        spin: [0.0; 3],
        damping: [0.0; 3],
        load_shares: &vec![vec![(0, 1.0)]; NODES],
        motion_shares: &[NODES / 2, NODES - 1].map(|k| [(k, 1.0), (k, 0.0)]),
        equilibrium: None,
    });
    let stations = vec![make!(AeroStation { position: [0.0, 0.0, 0.5 * LENGTH] })];
    (make!(Rotor { blades: 3, tip: [0.0, 0.0, LENGTH], stations }), blade)
}

fn at_rest((rotor, blade): &(Rotor, ModalBlade)) -> Scenario<'_> {
    Scenario {
        rotor,
        blade,
        drive: RotorControl::Prescribed,
        tower: None,
        gravity: 0.0,
        air_density: 0.0,
        wind_speed: 0.0,
        rotor_speed: 0.0,
        pitch: 0.0,
        azimuth: 0.0,
        yaw: 0.0,
        pluck: [0.0; 3],
        step: 0.004,
        stride: 1,
        run_in: 0.0,
        duration: 20.0,
        with_sections: true,
    }
}

fn run_in(scenario: Scenario, mut air: Constant) -> Result<SimulationRecord> {
    scenario.run(&mut air, &|_, _| [0.0; 3], &|| Ok(()))
}

fn run(scenario: Scenario) -> SimulationRecord {
    run_in(scenario, Constant(Flow::default(), 1)).unwrap()
}

/// The angular frequency at which a series crosses zero upwards.
fn frequency(record: &SimulationRecord, series: &[f64]) -> f64 {
    let rises = (1..series.len()).filter(|&i| series[i - 1] < 0.0 && series[i] >= 0.0);
    let times: Vec<f64> = rises.map(|i| record.time[i]).collect();
    TAU * (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found} is not {expected}");
}

fn exact(case: &str, tolerance: f64) -> Claim {
    Subject::Simulation
        .claim(format!("Uniform cantilever {case}"), "Exact solution")
        .tolerance(tolerance)
}

/// The exact first frequencies of a rotating uniform cantilever.
#[test]
fn rotation_stiffens_flapping_more_than_lagging() {
    let (flapping, lagging) = (cantilever(ModeKind::Flap), cantilever(ModeKind::Edge));
    let (out_of_plane, in_plane) = (
        exact("in rotation: frequency out of the plane", 2e-3),
        exact("in rotation: frequency in the plane", 4e-3),
    );
    for (rotor_speed, exact) in [(0.0, 3.5160), (3.0, 4.7973_f64), (6.0, 7.3604)] {
        let record = run(Scenario { rotor_speed, pluck: [0.1, 0.0, 0.0], ..at_rest(&flapping) });
        out_of_plane.hold_close(frequency(&record, &record.blades[0].tip_deflection[0]), exact);

        // Feathered, the edgewise modes move out of the plane of rotation.
        let plucked = Scenario { rotor_speed, pluck: [0.0, 0.1, 0.0], ..at_rest(&lagging) };
        let record = run(Scenario { pitch: FRAC_PI_2, ..plucked });
        out_of_plane.hold_close(frequency(&record, &record.blades[0].tip_deflection[0]), exact);
        let (record, softened) = (run(plucked), (exact.powi(2) - rotor_speed.powi(2)).sqrt());
        in_plane.hold_close(frequency(&record, &record.blades[0].tip_deflection[1]), softened);
    }
}

#[test]
fn summed_loads_give_the_bending_moment_of_the_mode() {
    let beam = cantilever(ModeKind::Flap);
    let record = run(Scenario { pluck: [0.1, 0.0, 0.0], duration: 0.5, ..at_rest(&beam) });
    let (blade, last) = (&record.blades[0], record.time.len() - 1);
    // EI times the curvature of the first mode, at the root and halfway.
    let root = MASS * LENGTH.powi(2) * ROOTS[0].powi(2) * blade.tip_deflection[0][last];
    assert_near(blade.root_moment[1][last], root, 1e-3);
    assert_near(record.sections[NODES / 2][last][4], 0.339_52 * root, 1e-3);
}

#[test]
fn a_level_blade_swings_about_its_sag_under_gravity() {
    let beam = cantilever(ModeKind::Edge);
    let record = run(Scenario {
        gravity: 0.1,
        azimuth: FRAC_PI_2,
        duration: 200.0,
        step: 0.02,
        ..at_rest(&beam)
    });
    let mean = |series: &[f64]| series.iter().sum::<f64>() / series.len() as f64;
    let claim = exact("under its weight: mean sag and root moment", 5e-3);
    claim.hold_close(mean(&record.blades[0].tip_deflection[1]), -0.1 / 8.0);
    claim.hold_close(mean(&record.blades[0].root_moment[0]), 0.1 * MASS * LENGTH.powi(2) / 2.0);
}

fn freewheel(tuning: &ControllerTuning, inertia: f64) -> RotorControl<'_> {
    let options = ControlOptions { frequency: 0.0, damping: 0.0, pitch_rate: 1.0 };
    RotorControl::Controlled { tuning, options, inertia, torque: 0.0 }
}

fn untuned() -> ControllerTuning {
    ControllerTuning {
        winds: vec![0.0],
        min_pitches: vec![0.0],
        speeds: [0.0, 1.0],
        ..ControllerTuning::default()
    }
}

#[test]
fn a_free_hub_raises_the_collective_edgewise_frequency() {
    // The frequency equation of a beam on a hub whose inertia is `ratio m L³`.
    let ratio = 1.0 / 3.0;
    let residual = |x: f64| {
        ratio * x.powi(3) * (1.0 + x.cos() * x.cosh()) + x.sin() * x.cosh() - x.cos() * x.sinh()
    };
    let root = (1900..3900).map(|i| f64::from(i) * 1e-3).find(|&x| residual(x) < 0.0).unwrap();
    let (beam, tuning) = (cantilever(ModeKind::Edge), untuned());
    let drive = freewheel(&tuning, 3.0 * ratio * MASS * LENGTH.powi(3));
    let record = run(Scenario { drive, pluck: [0.0, 0.01, 0.0], ..at_rest(&beam) });
    let found = frequency(&record, &record.blades[0].tip_deflection[1]);
    exact("on a free hub: edgewise frequency, rad/s", 2e-3).hold_close(found, root * root);
}

#[test]
fn a_runaway_stops_with_its_time_and_keeps_its_series() {
    let ((rotor, _), tuning) = (cantilever(ModeKind::Flap), untuned());
    let rigid = ModalBlade::new(&BladeDescription {
        nodes: &[0.0, LENGTH].map(|z| make!(BeamNode { position: [0.0, 0.0, z] })),
        modes: &[],
        spin: [0.0; 3],
        damping: [0.0; 3],
        load_shares: &[vec![], vec![]],
        motion_shares: &[[(0, 0.5), (1, 0.5)], [(1, 1.0), (1, 0.0)]],
        equilibrium: None,
    });
    let beam = (rotor, rigid);
    // 750 N m on 150 kg m² reach 34 rad/s after 6.8 s.
    let driven = Constant(make!(Flow { tangential_force: 10.0 }), 1);
    let record = run_in(Scenario { drive: freewheel(&tuning, 150.0), ..at_rest(&beam) }, driven);
    let SimulationRecord { divergence: Some(divergence), time, .. } = record.unwrap() else {
        panic!()
    };
    assert_near(divergence.time, 6.8, 2e-3);
    assert_near(time[time.len() - 1], 6.8, 2e-3);
    assert!(divergence.cause.contains("runs away"), "{}", divergence.cause);
}

#[test]
fn a_stepper_that_breaks_its_contract_is_an_error() {
    let beam = cantilever(ModeKind::Flap);
    for faulty in
        [Constant(Flow::default(), 2), Constant(make!(Flow { normal_force: f64::NAN }), 1)]
    {
        assert_eq!(run_in(at_rest(&beam), faulty).unwrap_err().kind, ErrorKind::Plugin);
    }
}
