//! Dynamic stall of one airfoil, against OpenFAST and against measurements.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use bladewright_aero::Bem;
use bladewright_api::aero::{AeroInput, AeroStation, Air, Flow, Rotor};
use bladewright_api::polar::{Polar, PolarTable};
use bladewright_api::stepper::{AeroStepper, BladeMotion, StationMotion, TimeStep};
use bladewright_api::{AeroModel, Model, make};
use bladewright_formats::airfoil::read_polars;
use bladewright_signals::series::Series;
use bladewright_test_support::{Checked, Subject, reference};
use serde_json::{Value, from_value, json};

use crate::{mean, range};

/// An AeroDyn polar, interpolated linearly as there.
pub fn polar(name: &str) -> Polar {
    let sweep = read_polars(&reference(&format!("unsteady/{name}"))).unwrap().remove(0);
    let row = |i: usize| [sweep.lift[i], sweep.drag[i], sweep.moment[i]];
    let table =
        make!(PolarTable { reynolds: 1e6, values: (0..sweep.angles.len()).map(row).collect() });
    make!(Polar { angles: sweep.angles, tables: vec![table] })
}

pub fn stepper(rotor: Rotor, options: Value) -> Box<dyn AeroStepper> {
    let air = make!(Air { density: 1.225, viscosity: 1.81e-5, speed_of_sound: 340.0 });
    Bem::new(from_value(options).unwrap())
        .unwrap()
        .stepper(&make!(AeroInput { rotor, air }))
        .unwrap()
}

/// The numbers in each line of a file, after its first `skip` lines.
pub fn rows(name: &str, skip: usize) -> Vec<Vec<f64>> {
    let text = std::fs::read_to_string(reference(&format!("unsteady/{name}"))).unwrap();
    let row = |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect();
    text.lines().skip(skip).filter(|line| !line.trim().is_empty()).map(row).collect()
}

/// One airfoil, run as a parked rotor of one station.
struct Airfoil {
    polar: &'static str,
    chord: f64,
    pitch_axis: f64,
}

const DU21: Airfoil = Airfoil { polar: "ua_redfreq/DU21_A17.dat", chord: 3.5, pitch_axis: 0.5 };
const S809: Airfoil =
    Airfoil { polar: "dynamic_stall/S809_AD15.dat", chord: 0.457, pitch_axis: 0.25 };

/// The airfoil's motion at an instant, in m/s and degrees.
struct Motion {
    speed: f64,
    attack: f64,
    pitch_rate: f64,
}

/// The angle of attack `mean + amplitude sin(phase)`, at `steps` instants in each cycle.
fn pitching(
    speed: f64,
    frequency: f64,
    [mean, amplitude]: [f64; 2],
    steps: u32,
) -> impl Iterator<Item = Motion> {
    (0..).map(move |i| {
        let (sin, cos) = (TAU * f64::from(i) / f64::from(steps)).sin_cos();
        Motion {
            speed,
            attack: mean + amplitude * sin,
            pitch_rate: amplitude * TAU * frequency * cos,
        }
    })
}

impl Airfoil {
    /// The flow at instants `duration` apart, with dynamic stall and without.
    fn run(&self, duration: f64, motions: &[Motion]) -> [Vec<Flow>; 2] {
        let (position, &Self { chord, pitch_axis, .. }) = ([0.0, 0.0, 1.0], self);
        let rotor = make!(Rotor {
            blades: 1,
            tip: [0.0, 0.0, 2.0],
            stations: vec![make!(AeroStation { position, chord, pitch_axis })],
            polars: Arc::new(vec![polar(self.polar)]),
        });
        [true, false].map(|dynamic_stall| {
            let mut stepper = stepper(rotor.clone(), json!({ "dynamic_stall": dynamic_stall }));
            let at = |motion: &Motion| {
                let station = make!(StationMotion {
                    position,
                    wind: [motion.speed, 0.0],
                    angle: FRAC_PI_2 - motion.attack.to_radians(),
                    angle_rate: -motion.pitch_rate.to_radians(),
                });
                let blades = vec![make!(BladeMotion { stations: vec![station] })];
                let step =
                    make!(TimeStep { duration, mean_wind: [motion.speed, 0.0, 0.0], blades });
                stepper.step(&step).unwrap().blades.remove(0).stations.remove(0)
            };
            motions.iter().map(at).collect()
        })
    }
}

fn rms(values: impl Iterator<Item = f64>) -> f64 {
    mean(&values.map(|x| x * x).collect::<Vec<_>>()).sqrt()
}

/// The r.m.s. difference in lift over the reference's r.m.s. lift.
fn lift_error(flows: &[Flow], lift: &[f64]) -> f64 {
    rms(flows.iter().paired(lift).map(|(flow, lift)| flow.lift - lift)) / rms(lift.iter().copied())
}

/// These runs use other models, which filter the angle of attack, so they cannot show that ours is
/// right: the steady polar comes as close to their lift at each instant. Every bound is a regression
/// pin, and the steady polar misses those on the range of the lift.
#[test]
#[ignore = "needs the reference data"]
fn lift_keeps_its_distance_from_openfasts_other_models() {
    let motions: Vec<Motion> = pitching(40.0, 1.0, [7.5, 2.0], 60).take(60).collect();
    let flows = DU21.run(1.0 / 60.0, &motions);
    for (name, pins) in [("UA2", [0.265, 0.058]), ("UA3", [0.22, 0.065])] {
        let series = Series::read(&reference(&format!("unsteady/ua_redfreq/{name}.outb"))).unwrap();
        let [attack, lift] = ["Alpha", "Cl"].map(|name| &series.channel(name).unwrap().values);
        // OpenFAST gives the angle at the quarter chord, which the pitching moves.
        let angles = motions.iter().map(|x| x.attack - x.pitch_rate * 0.25 * DU21.chord / x.speed);
        assert!(rms(angles.paired(&attack[..]).map(|(ours, theirs)| ours - theirs)) < 0.01);
        let claim = |what: &str| {
            let reference = format!("OpenFAST `ua_redfreq`, {name}");
            Subject::UnsteadyAerodynamics.claim(format!("Pitching DU21: {what}"), reference)
        };
        let [dynamic, steady] = flows
            .each_ref()
            .map(|flows| range(&flows.iter().map(|flow| flow.lift).collect::<Vec<_>>()));
        claim("range of the lift").pin(pins[0]).hold_close(dynamic, range(lift));
        assert!(1.0 - steady / range(lift) > pins[0], "the steady polar meets the pin too");
        claim("lift at each instant").pin(pins[1]).hold_relative(lift_error(&flows[0], lift));
    }
}

#[test]
#[ignore = "needs the reference data"]
fn lift_is_that_of_openfasts_four_states_on_a_plunging_airfoil() {
    let series = Series::read(&reference("unsteady/ua_elast/ua4.outb")).unwrap();
    let [speed, attack, lift] =
        ["Vrel_Q", "alpha_Q", "AB1N001Cl"].map(|name| &series.channel(name).unwrap().values);
    let motion = |(&speed, &attack)| Motion { speed, attack, pitch_rate: 0.0 };
    let flows = DU21.run(0.01, &speed.iter().paired(attack).map(motion).collect::<Vec<_>>());
    let [dynamic, steady] = flows.map(|flows| lift_error(&flows, lift));
    let claim = |what: &str| {
        let reference = "OpenFAST `ua_elast`, the same model";
        Subject::UnsteadyAerodynamics.claim(format!("Plunging DU21: {what}"), reference)
    };
    claim("lift").tolerance(0.02).pin(0.008).hold_relative(dynamic);
    claim("that error over the steady polar's").tolerance(0.2).hold(dynamic / steady);
}

/// Also leaves each loop in Cargo's temporary folder, for `docs/figures/dynamic-stall.py`.
#[test]
#[ignore = "needs the reference data"]
fn loops_come_nearer_to_the_measured_s809_than_its_steady_polar() {
    for (name, speed, frequency, mean, amplitude, pin) in [
        ("C10l100AM20", 34.351, 0.6074, 18.812, 10.686, 0.16),
        ("C10m100AM20", 34.29, 1.2063, 18.7768, 10.6836, 0.27),
    ] {
        let motions: Vec<_> =
            pitching(speed, frequency, [mean, amplitude], 720).take(1981).collect();
        let measured = rows(&format!("dynamic_stall/{name}_s809_Validacion.txt"), 1);
        // The third cycle, from its lowest angle.
        let loops =
            S809.run(1.0 / (720.0 * frequency), &motions).map(|mut all| all.split_off(1260));
        // A measured point has no time: it meets the stroke that its neighbours show it to be on.
        let [dynamic, steady] = loops.each_ref().map(|flows| {
            rms(measured.windows(3).map(|near| {
                let stroke = if near[2][0] > near[0][0] { &flows[..360] } else { &flows[360..] };
                let miss = |flow: &Flow| (flow.angle_of_attack.to_degrees() - near[1][0]).abs();
                stroke.iter().min_by(|a, b| miss(a).total_cmp(&miss(b))).unwrap().lift - near[1][1]
            }))
        });
        let claim = |what: &str| {
            let case = format!("S809 at {frequency:.2} Hz: {what}");
            Subject::UnsteadyAerodynamics
                .claim(case, "[Wind-tunnel loops](unsteady-aerodynamics.md)")
        };
        claim("r.m.s. error in lift").pin(pin).hold(dynamic);
        claim("that error over the steady polar's").pin(0.9).hold(dynamic / steady);

        let row = |flow: &Flow| [flow.angle_of_attack.to_degrees(), flow.lift, flow.drag];
        let [dynamic, steady] =
            loops.map(|flows| flows.iter().step_by(6).map(row).collect::<Vec<_>>());
        let curves = json!({ "dynamic": dynamic, "steady": steady, "measured": measured });
        std::fs::write(format!("{}/{name}.json", env!("CARGO_TARGET_TMPDIR")), curves.to_string())
            .unwrap();
    }
}
