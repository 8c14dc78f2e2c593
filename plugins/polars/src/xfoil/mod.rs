//! Polars from Drela's XFOIL, which runs as a separate program.

mod cache;
mod program;
mod script;
#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

use bladewright_api::polar::{PolarRequest, PolarSweeps, Sweep};
use bladewright_api::{Error, ErrorKind, Model, PolarModel, Result, make};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::cache::Cache;
use self::program::Program;

/// How far an angle that does not converge may be moved, deg.
const NUDGE: f64 = 0.01;

/// The angle of attack in degrees, and the lift, drag and moment there.
type Row = [f64; 4];

/// Fails once the user has asked to stop.
type CheckStop<'a> = &'a mut dyn FnMut() -> Result<()>;

/// The flow that XFOIL solves, and how long it may take.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct XfoilOptions {
    /// The lowest angle of attack, deg.
    pub min_angle: f64,
    /// The highest angle of attack, deg.
    pub max_angle: f64,
    /// The step in angle of attack, deg.
    pub angle_step: f64,
    /// The exponent of the e^n transition criterion: 9 for a quiet tunnel, less in turbulence.
    pub critical_amplification: f64,
    /// Where transition is forced on the suction and the pressure side, over the chord; 1 is free.
    pub forced_transition: [f64; 2],
    /// The Mach number.
    pub mach: f64,
    /// The number of panels.
    pub panels: u32,
    /// The most iterations at one angle.
    pub max_iterations: u32,
    /// The longest that one Reynolds number may take, s.
    pub timeout: f64,
}

impl Default for XfoilOptions {
    fn default() -> Self {
        Self {
            min_angle: -10.0,
            max_angle: 20.0,
            angle_step: 0.5,
            critical_amplification: 9.0,
            forced_transition: [1.0; 2],
            mach: 0.0,
            panels: 160,
            max_iterations: 100,
            timeout: 120.0,
        }
    }
}

/// Viscous polars from XFOIL.
#[derive(Clone, Debug)]
pub struct Xfoil {
    options: XfoilOptions,
    /// XFOIL, or the reason why it was not found. That error is reported only when polars are
    /// wanted, so that the model can be listed without XFOIL.
    program: Result<Program>,
    cache: Cache,
}

impl Model for Xfoil {
    const NAME: &'static str = "xfoil";
    const SUMMARY: &'static str = "Viscous polars of an airfoil's shape, from the program XFOIL";
    type Options = XfoilOptions;

    fn new(options: XfoilOptions) -> Result<Self> {
        let o = &options;
        for (key, value, low, high) in [
            ("min_angle", o.min_angle, -30.0, 0.0),
            ("max_angle", o.max_angle, 4.0, 30.0),
            ("angle_step", o.angle_step, 0.1, 2.0),
            ("critical_amplification", o.critical_amplification, 0.1, 20.0),
            ("forced_transition", o.forced_transition[0], 0.0, 1.0),
            ("forced_transition", o.forced_transition[1], 0.0, 1.0),
            ("mach", o.mach, 0.0, 0.7),
            ("panels", f64::from(o.panels), 40.0, 350.0),
            ("max_iterations", f64::from(o.max_iterations), 1.0, 1000.0),
            ("timeout", o.timeout, 0.01, 86_400.0),
        ] {
            if !(low..=high).contains(&value) {
                return Err(Error::input(format!(
                    "`{key}` is {value}, but must be from {low} to {high}"
                )));
            }
        }
        Ok(Self {
            options,
            program: Program::find(|name| std::env::var_os(name)),
            cache: Cache::of_user(),
        })
    }
}

impl PolarModel for Xfoil {
    fn polars(&self, request: &PolarRequest) -> Result<PolarSweeps> {
        self.polars_until_stopped(request, &mut || Ok(()))
    }

    fn polars_until_stopped(
        &self,
        request: &PolarRequest,
        check_stop: CheckStop,
    ) -> Result<PolarSweeps> {
        let outline = script::outline(&request.coordinates)?;
        let mut polars = PolarSweeps::default();
        for &reynolds in &request.reynolds {
            let place = format!("XFOIL at Reynolds number {reynolds}");
            tracing::info!("{place}: airfoil `{}`", request.name);
            let (rows, missed) =
                self.sweep(&outline, reynolds, check_stop).map_err(|error| error.at(&place))?;
            if !missed.is_empty() {
                let list: Vec<String> = missed.iter().map(|angle| format!("{angle:.1}")).collect();
                polars
                    .notes
                    .push(format!("{place}: left out as not converged: {} deg", list.join(", ")));
            }
            let [lift, drag, moment] = [1, 2, 3].map(|k| rows.iter().map(|row| row[k]).collect());
            let angles = rows.iter().map(|row| row[0].to_radians()).collect();
            polars.sweeps.push(make!(Sweep { reynolds, angles, lift, drag, moment }));
        }
        Ok(polars)
    }
}

impl Xfoil {
    /// The converged rows by ascending angle, and the angles that are not among them.
    fn sweep(
        &self,
        outline: &str,
        reynolds: f64,
        check_stop: CheckStop,
    ) -> Result<(Vec<Row>, Vec<f64>)> {
        if !(1e3..=1e9).contains(&reynolds) {
            return Err(Error::input("the Reynolds number must be from 1e3 to 1e9"));
        }
        let (program, options) = (self.program.as_ref().map_err(Error::clone)?, &self.options);
        let deadline = Instant::now() + Duration::from_secs_f64(options.timeout);
        // One sweep runs up from zero and one down, so that a failure in one stall does not spoil
        // the other.
        let halves = [options.max_angle, options.min_angle].map(|end| {
            let steps = (end.abs() / options.angle_step + 1e-9) as u32;
            let angle = |i| 0.0 + f64::from(i) * options.angle_step.copysign(end);
            (0..=steps).map(angle).collect::<Vec<f64>>()
        });
        let mut solve = |sequences: &[Vec<f64>]| {
            let commands = script::commands(options, reynolds, sequences);
            let run = || Ok(script::rows(&program.run(outline, &commands, deadline, check_stop)?));
            self.cache.rows(&[&program.identity(), outline, &commands], run)
        };
        let wanted: Vec<f64> = halves[1].iter().skip(1).rev().chain(&halves[0]).copied().collect();
        let mut solved = [solve(&halves[..1])?, solve(&halves[1..])?].concat();
        let (_, missed) = select_rows(&wanted, &solved);
        // XFOIL's transition point can alternate between two panels and never converge. A fresh
        // boundary layer, or a slightly different angle, usually ends that.
        if !missed.is_empty() {
            let approach = |&angle: &f64| vec![angle, angle + NUDGE];
            match solve(&missed.iter().map(approach).collect::<Vec<_>>()) {
                Ok(more) => solved.extend(more),
                Err(error) if error.kind == ErrorKind::Interrupted => return Err(error),
                Err(error) => tracing::warn!("XFOIL's second try at some angles failed: {error}"),
            }
        }
        let (rows, missed) = select_rows(&wanted, &solved);
        let wanted = wanted.len();
        if 2 * missed.len() > wanted {
            return Err(Error::not_converged(format!(
                "only {} of {wanted} angles converged; check the shape, or try a smaller \
                 `angle_step`, more `max_iterations` or a narrower range",
                rows.len()
            )));
        }
        Ok((rows, missed))
    }
}

/// The first solved row at or just beside each wanted angle, and the angles that have none.
fn select_rows(wanted: &[f64], solved: &[Row]) -> (Vec<Row>, Vec<f64>) {
    let row = |angle: &f64| solved.iter().find(|row| (row[0] - angle).abs() < 2.0 * NUDGE).copied();
    let missed = wanted.iter().filter(|angle| row(angle).is_none()).copied();
    (wanted.iter().filter_map(row).collect(), missed.collect())
}
