//! The wind of each run. It does not depend on the design, so an optimisation makes it once.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use bladewright_api::Result;
use bladewright_signals::wind::iec::{self, ExtremeWind};
use bladewright_signals::wind::{MannBox, MeanWind, OperatingGust, Turbulence, WindField};

use super::TurbineSetup;
use super::cases::{Case, WindKind};
use super::options::Simulation;

/// The time from the end of the run-in to the start of a gust, s.
const GUST_DELAY: f64 = 5.0;
/// The bytes of generated wind that are kept. Any more is made again for each design.
const CACHE_SIZE: f64 = 1e9;

/// The wind fields by their seeds.
#[derive(Debug, Default)]
pub(super) struct WindCache(Mutex<HashMap<u64, WindField>>);

/// The wind of the run of a case with this seed.
pub(super) fn wind_of_run(
    simulation: &Simulation,
    setup: &TurbineSetup,
    case: usize,
    seed: u32,
) -> Result<WindField> {
    // No two cases share their turbulence.
    let (seed, case) = ((case as u64) << 32 | u64::from(seed), &simulation.all_cases[case]);
    let Some(cache) = &simulation.winds else { return make_wind(simulation, setup, case, seed) };
    let known = || cache.0.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(wind) = known().get(&seed) {
        return Ok(wind.clone());
    }
    // The lock is not held meanwhile, as generating may run other jobs of the thread pool.
    let wind = make_wind(simulation, setup, case, seed)?;
    let steps = simulation.length_of(case).max(600.0) / simulation.turbulence.time_step;
    let bytes = 12.0 * steps * (simulation.turbulence.points as f64).powi(2);
    if (known().len() + 1) as f64 * bytes < CACHE_SIZE {
        known().insert(seed, wind.clone());
    }
    Ok(wind)
}

/// Reads or generates the wind of a case.
pub(super) fn make_wind(
    simulation: &Simulation,
    setup: &TurbineSetup,
    case: &Case,
    seed: u64,
) -> Result<WindField> {
    let (turbine, climate, speed) = (setup.turbine, setup.climate, case.mean_wind());
    let length = turbine.blade.length.at(1.0);
    let (radius, hub_height) =
        (turbine.hub_radius + length, turbine.hub_height.unwrap_or(2.0 * length));
    let shear = case.shear.unwrap_or_default();
    let mean = MeanWind { speed, hub_height, shear, direction: 0.0 };
    let (intensity, reference) = (climate.site.turbulence_intensity, climate.reference_wind);
    let given = case.turbulence_intensity.map(|intensity| intensity * speed);

    let wind = if let Some(file) = &case.file {
        WindField::from_turbsim(Path::new(file), hub_height, 0.0)?
    } else if let Some(mann) = &case.mann_box {
        let (files, points) = (mann.files.each_ref().map(PathBuf::from), mann.points);
        let files =
            MannBox { files, points, spacing: mann.spacing, deviation: given, front: mann.front };
        WindField::from_mann_box(mean, &files)?
    } else if case.is_seeded() {
        let deviation = given.unwrap_or(match case.kind {
            WindKind::ExtremeTurbulence => iec::extreme_turbulence(intensity, reference, speed),
            WindKind::Parked => ExtremeWind::fifty_year(speed).deviation,
            _ => iec::normal_turbulence(intensity, speed),
        });
        // The field repeats, so the evaluated time is one whole period with its full variance.
        let (options, period) =
            (&simulation.turbulence, simulation.length_of(case) - simulation.run_in);
        let width = options.width.unwrap_or_default();
        let mut turbulence = Turbulence::new(options.model, deviation, width, period, seed);
        (turbulence.points, turbulence.step) = (options.points, options.time_step);
        return WindField::turbulent(mean, &turbulence);
    } else if case.kind == WindKind::Gust {
        let start = simulation.run_in + GUST_DELAY;
        let gust = OperatingGust::new(intensity, reference, &mean, 2.0 * radius, start);
        WindField::steady(mean)?.with_gust(gust)
    } else {
        WindField::steady(mean)?
    };
    let swept = radius * turbine.cone.to_radians().cos();
    wind.check_covers(swept, simulation.length_of(case)).map(|()| wind)
}
