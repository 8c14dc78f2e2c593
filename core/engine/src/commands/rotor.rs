//! `rotor`: the power, thrust and torque coefficients over tip speed ratio and pitch.

use std::sync::atomic::{AtomicUsize, Ordering};

use bladewright_api::aero::RotorLoads;
use bladewright_api::{Error, Result};
use bladewright_autodiff::Jet;
use bladewright_design::Design;
use bladewright_execution::in_parallel;
use bladewright_report::{Chart, Outcome, Quantity};
use bladewright_steady::rotor::doubts::{jumps, reynolds_warning};
use bladewright_steady::rotor::{Plant, Setpoint};
use bladewright_steady::units::DEGREE;

use super::require_flag;
use crate::analysis::stages::plant::{PLANT, PlantStage};
use crate::analysis::{Evaluation, Scope};
use crate::output::Run;
use crate::runner::Runner;
use crate::study::Input;

/// The operating points that one call of the model solves.
const BATCH: usize = 250;
const MAX_POINTS: usize = 1_000_000;

/// The points of a coefficient surface.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RotorSweep {
    /// The tip speed ratios.
    pub tip_speed_ratios: Vec<f64>,
    /// The pitch angles, deg. With none, the fine pitch.
    pub pitches: Vec<f64>,
    /// The wind speed, m/s, which matters only through Reynolds number and elasticity.
    pub wind_speed: f64,
    /// Whether cone, tilt, shear, prebend and sweep are removed.
    pub axisymmetric: bool,
}

impl Default for RotorSweep {
    fn default() -> Self {
        let tip_speed_ratios = (4..=28).map(|half| 0.5 * f64::from(half)).collect();
        Self { tip_speed_ratios, pitches: Vec::new(), wind_speed: 8.0, axisymmetric: false }
    }
}

pub(super) fn rotor(runner: &Runner, input: &Input, sweep: &RotorSweep) -> Result<Run> {
    let ratios = &sweep.tip_speed_ratios;
    require_flag(
        !ratios.is_empty() && ratios.iter().chain(&sweep.pitches).all(|x| x.is_finite()),
        "--tsr",
        "needs finite numbers",
    )?;
    require_flag(
        sweep.wind_speed > 0.0 && sweep.wind_speed.is_finite(),
        "--wind",
        "must be positive",
    )?;
    require_flag(
        ratios.len() * sweep.pitches.len().max(1) <= MAX_POINTS,
        "--tsr",
        &format!("the limit is {MAX_POINTS} points"),
    )?;
    runner.run("rotor", input, |analyzer, run| {
        let pitches = if sweep.pitches.is_empty() {
            &analyzer.study.control.values("fine_pitch")
        } else {
            &sweep.pitches
        };
        let points: Vec<[f64; 2]> = pitches
            .iter()
            .flat_map(|&pitch| ratios.iter().map(move |&ratio| [ratio, pitch]))
            .collect();
        let solved =
            Evaluation::default().complete(analyzer, &Design::input(), &Scope::of([PLANT]))?;
        let plant = solved.get::<PlantStage>().ok_or_else(|| {
            Error::input("the turbine has no airfoils, so there is no rotor to solve")
        })?;
        let plant = if sweep.axisymmetric { plant.axisymmetric() } else { plant.clone() };
        let loads = solve_surface(runner, &plant, &points, sweep.wind_speed)?;
        let (wind, outcome) = (sweep.wind_speed, &mut run.outcome);
        let (powers, best) = tabulate(&plant, &points, &loads, wind, outcome);
        let speed = points[best][0] * wind / plant.radius().value;
        let doubts = [
            reynolds_warning(analyzer.turbine(), &plant, wind, speed),
            jump_warning(ratios, pitches, &powers),
        ];
        doubts.into_iter().flatten().for_each(|doubt| outcome.warn(doubt));
        Ok(())
    })
}

fn solve_surface(
    runner: &Runner,
    plant: &Plant,
    points: &[[f64; 2]],
    wind: f64,
) -> Result<Vec<RotorLoads<Jet>>> {
    let (radius, batches) = (plant.radius().value, points.chunks(BATCH).collect::<Vec<_>>());
    let setpoint = |&[ratio, pitch]: &[f64; 2]| Setpoint {
        wind: wind.into(),
        speed: (ratio * wind / radius).into(),
        pitch: (pitch * DEGREE).into(),
    };
    let done = AtomicUsize::new(1);
    let loads = in_parallel(batches.len(), &|i| {
        runner.monitor.check_stop()?;
        let loads = plant.totals(&batches[i].iter().map(setpoint).collect::<Vec<_>>());
        runner.monitor.report(
            done.fetch_add(1, Ordering::Relaxed),
            Some(batches.len()),
            "solving the rotor".into(),
        );
        loads
    })?;
    Ok(loads.into_iter().flatten().collect())
}

/// A warning if the power coefficients jump along either axis of the surface.
fn jump_warning(ratios: &[f64], pitches: &[f64], powers: &[f64]) -> Option<String> {
    let width = ratios.len();
    // Each jump is the index of a point, and the distance to the point after it.
    let mut found = Vec::new();
    for (row, along) in powers.chunks(width).enumerate() {
        found.extend(jumps(ratios, along).into_iter().map(|i| (row * width + i, 1)));
    }
    for column in 0..width {
        let along: Vec<f64> = powers[column..].iter().step_by(width).copied().collect();
        found.extend(jumps(pitches, &along).into_iter().map(|i| (i * width + column, width)));
    }
    let size = |&(at, stride): &(usize, usize)| (powers[at + stride] - powers[at]).abs();
    let largest = found.iter().max_by(|a, b| size(a).total_cmp(&size(b)))?;
    Some(format!(
        "`cp` jumps by {:.4} after tip speed ratio {:.3} and pitch {:.3} deg, as where a stalling annulus \
         changes its root; jumps in all: {}",
        size(largest),
        ratios[largest.0 % width],
        pitches[largest.0 / width],
        found.len()
    ))
}

/// Adds the table and its responses. It returns the power coefficients and the index of the highest.
fn tabulate(
    plant: &Plant,
    points: &[[f64; 2]],
    loads: &[RotorLoads<Jet>],
    wind: f64,
    outcome: &mut Outcome,
) -> (Vec<f64>, usize) {
    let (force, radius) = (plant.wind_power(wind) / wind, plant.radius().value);
    let torques = loads.iter().map(|at| at.torque.value / (force * radius));
    let powers: Vec<f64> = torques.clone().zip(points).map(|(cq, point)| cq * point[0]).collect();
    outcome
        .table("rotor")
        .numbers("tsr", "", points.iter().map(|point| point[0]))
        .numbers("pitch", "deg", points.iter().map(|point| point[1]))
        .numbers("cp", "", powers.iter().copied())
        .numbers("ct", "", loads.iter().map(|at| at.thrust.value / force))
        .numbers("cq", "", torques);

    let best =
        (0..points.len()).max_by(|&a, &b| powers[a].total_cmp(&powers[b])).unwrap_or_default();
    let responses = [
        ("cp_max", "", powers[best], "Highest power coefficient of these points"),
        ("best_tsr", "", points[best][0], "Its tip speed ratio"),
        ("best_pitch", "deg", points[best][1], "Its pitch"),
        ("rotor_radius", "m", radius, "Radius of the tip speed ratio"),
        ("rotor_area", "m²", plant.area().value, "Reference area of the coefficients"),
    ];
    for (name, unit, value, description) in responses {
        outcome.respond(name, unit, Quantity::Scalar(value));
        outcome.descriptions.insert(name.into(), description.into());
    }
    let flagged = loads.iter().filter(|at| !at.flags.is_empty()).count();
    if flagged > 0 {
        outcome.warn(format!("at {flagged} points momentum theory has no solution for some stations; their loads are those without induction"));
    }
    for (column, title) in
        [("cp", "Power coefficient"), ("ct", "Thrust coefficient"), ("cq", "Torque coefficient")]
    {
        outcome.show("Rotor", title, Chart::new("rotor", "tsr", &[column]).split_by("pitch"));
    }
    (powers, best)
}
