//! The keys of the `[simulation]` table, with their defaults and checks.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bladewright_api::{Result, capability};
use bladewright_formats::text::Text;
use bladewright_input::{require, require_within};
use bladewright_models::Model;
use bladewright_signals::rainflow::MeanStress;
use bladewright_signals::wind::TurbulenceModel;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::TurbineSetup;
use super::cases::{self, Case};
use super::presets::Preset;
use super::wind::WindCache;

/// The most steps of one run. Its samples then take some gigabytes.
pub(super) const MAX_STEPS: f64 = 2e7;
/// The damping ratios of the first flapwise, edgewise and torsion mode, if the turbine has none.
const USUAL_DAMPING: [f64; 3] = [0.005, 0.005, 0.01];

/// Load cases in the time domain.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Simulation {
    /// A ready set of cases, which comes before `cases`.
    pub(super) preset: Option<Preset>,
    /// The study's own cases. With none and no preset, one in normal turbulence at the site's mean
    /// wind.
    pub(super) cases: Vec<Case>,
    /// The time that is evaluated in each run, s.
    pub(super) duration: f64,
    /// The time before that, in which the start dies away, s.
    pub(super) run_in: f64,
    /// The time step, s. The default is 0.03, and less in proportion for a radius under 63 m.
    /// Every second step is sampled.
    pub(super) time_step: Option<f64>,
    /// The number of runs of each turbulent case. The default is the preset's, or else 1.
    pub(super) seeds: Option<u32>,
    /// The seed of each case's first run; the others count up from it.
    pub(super) first_seed: u32,
    /// How many flapwise, edgewise and torsion modes each blade has. With none it is rigid.
    pub(super) modes: [usize; 3],
    /// The structural damping of the first mode of each kind, over critical damping. The default is
    /// the turbine's, or else 0.005, 0.005 and 0.01.
    pub(super) damping: Option<[f64; 3]>,
    /// Whether the blades have weight.
    pub(super) gravity: bool,
    /// Whether the aerodynamic model's time stepper is used. Without it the flow is quasi-steady.
    pub(super) unsteady: bool,
    /// The inertia of hub, shafts and generator about the rotor shaft, kg m². The default is 13 % of
    /// the blades'.
    pub(super) drivetrain_inertia: Option<f64>,
    /// The S-N exponent of `flap_del` and `edge_del`, and of materials without their own.
    pub(super) slope: f64,
    /// The largest relative change of the blade in the differences that give derivatives.
    pub(super) difference_step: f64,
    /// Which runs `simulate` writes as CSV files. A diverged run is always written.
    pub(super) series: SeriesFiles,
    /// The generated wind.
    pub(super) turbulence: TurbulenceOptions,
    /// The rigid tower.
    pub(super) tower: TowerOptions,
    /// The torque and pitch controller.
    pub(super) controller: ControllerOptions,
    /// The fatigue of the materials.
    pub(super) damage: DamageOptions,
    /// The preset's cases and the study's own, with every default filled in.
    #[serde(skip)]
    pub(super) all_cases: Vec<Case>,
    /// The winds that have been made, if they are kept for later designs.
    #[serde(skip)]
    pub(super) winds: Option<Arc<WindCache>>,
}

impl Default for Simulation {
    fn default() -> Self {
        Self {
            preset: None,
            cases: Vec::new(),
            duration: 600.0,
            run_in: 30.0,
            time_step: None,
            seeds: None,
            first_seed: 1,
            modes: [4, 3, 2],
            damping: None,
            gravity: true,
            unsteady: true,
            drivetrain_inertia: None,
            slope: 10.0,
            difference_step: 1e-4,
            series: SeriesFiles::FirstSeed,
            turbulence: TurbulenceOptions::default(),
            tower: TowerOptions::default(),
            controller: ControllerOptions::default(),
            damage: DamageOptions::default(),
            all_cases: Vec::new(),
            winds: None,
        }
    }
}

/// Which runs are written as CSV files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum SeriesFiles {
    /// Every run.
    All,
    /// The first run of each case.
    FirstSeed,
    /// None.
    None,
}

impl SeriesFiles {
    /// Whether they include a case's run with this index, from zero.
    pub fn includes(self, repeat: u32) -> bool {
        self == Self::All || (self == Self::FirstSeed && repeat == 0)
    }
}

/// The generated wind.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct TurbulenceOptions {
    /// The model.
    pub model: TurbulenceModel,
    /// The number of points along each side of the square grid.
    pub points: usize,
    /// The time between its values, s.
    pub time_step: f64,
    /// Its width and height, m. The default is 5 % more than the input rotor's diameter.
    pub width: Option<f64>,
}

impl Default for TurbulenceOptions {
    fn default() -> Self {
        Self { model: TurbulenceModel::Kaimal, points: 17, time_step: 0.1, width: None }
    }
}

/// The rigid tower.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct TowerOptions {
    /// Whether it disturbs the wind.
    pub shadow: bool,
    /// Its diameter where the outer blade passes, m. The default is the turbine's, or else
    /// 7 % of the rotor's radius.
    pub diameter: Option<f64>,
    /// How far the rotor centre is upwind of its axis, m; negative for a downwind rotor. The default
    /// is the turbine's, or else 8 % of the rotor's radius.
    pub overhang: Option<f64>,
    /// Its drag coefficient, which sets the wake that a downwind rotor meets.
    pub drag: f64,
}

impl Default for TowerOptions {
    fn default() -> Self {
        Self { shadow: true, diameter: None, overhang: None, drag: 1.0 }
    }
}

/// The torque and pitch controller.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct ControllerOptions {
    /// The natural frequency of the speed regulation, over the highest rotor speed.
    pub frequency_ratio: f64,
    /// Its damping ratio.
    pub damping: f64,
    /// The highest pitch rate, deg/s. The default is 40 deg for each turn at the highest rotor speed.
    pub pitch_rate: Option<f64>,
}

impl Default for ControllerOptions {
    fn default() -> Self {
        // 0.6 rad/s and 0.7 on NREL 5 MW, as in its own controller.
        Self { frequency_ratio: 0.47, damping: 0.7, pitch_rate: None }
    }
}

/// The fatigue of the materials.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct DamageOptions {
    /// Whether it is evaluated. An optimisation that does not use it is faster without.
    pub evaluate: bool,
    /// The correction for the mean stress of each cycle.
    pub mean_stress: MeanStress,
    /// The partial safety factor on the stresses. The default is `analysis.material_factor`.
    pub safety_factor: Option<f64>,
}

impl Default for DamageOptions {
    fn default() -> Self {
        Self { evaluate: true, mean_stress: MeanStress::None, safety_factor: None }
    }
}

/// Refuses a value outside its range. `key` is the part after `simulation.`.
pub(super) fn within(
    key: &str,
    value: impl Into<Option<f64>>,
    range: RangeInclusive<f64>,
) -> Result<()> {
    require_within(&format!("simulation.{key}"), value.into(), range)
}

fn three_digits(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

impl Simulation {
    /// Checks the table and fills in its defaults. Its files are relative to `study`.
    pub fn resolve(
        mut self,
        setup: &TurbineSetup,
        material_factor: f64,
        study: &Text,
    ) -> Result<Self> {
        require(!setup.grid.stations.is_empty(), "simulation", "needs a turbine with airfoils")?;
        let turbine = setup.turbine;
        let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
        self.time_step.get_or_insert(three_digits(0.03 * (radius / 63.0).min(1.0)));
        self.turbulence.width.get_or_insert(three_digits(2.1 * radius));
        self.tower
            .diameter
            .get_or_insert(turbine.tower_diameter.unwrap_or(three_digits(0.07 * radius)));
        let overhang = turbine.overhang.unwrap_or(three_digits(0.08 * radius));
        self.tower.overhang.get_or_insert(if turbine.downwind { -overhang } else { overhang });
        let damping = |kind: usize| turbine.blade.damping[kind].unwrap_or(USUAL_DAMPING[kind]);
        self.damping.get_or_insert(std::array::from_fn(damping));
        self.damage.safety_factor.get_or_insert(material_factor);
        self.check()?;

        if self.preset.is_none() && self.cases.is_empty() {
            let [cut_in, cut_out] = setup.control.winds();
            let wind = three_digits(setup.climate.site.mean_wind_speed).clamp(cut_in, cut_out);
            self.cases.push(Case { wind_speed: Some(wind), ..Case::default() });
        }
        let preset = self.preset.map(|preset| preset.cases(setup, &self)).unwrap_or_default();
        self.all_cases = cases::resolve(preset.clone(), &self, setup, study)?;
        for (given, filled) in self.cases.iter_mut().zip(&self.all_cases[preset.len()..]) {
            *given = filled.written(given);
        }
        Ok(self)
    }

    fn check(&self) -> Result<()> {
        let (turbulence, tower, controller) = (&self.turbulence, &self.tower, &self.controller);
        within("time_step", self.time_step, 1e-6..=1.0)?;
        within("duration", self.duration, 10.0 * self.step()..=MAX_STEPS * self.step())?;
        within("run_in", self.run_in, 0.0..=MAX_STEPS * self.step())?;
        within("seeds", self.seeds.map(f64::from), 1.0..=1000.0)?;
        self.modes.iter().try_for_each(|&count| within("modes", count as f64, 0.0..=20.0))?;
        self.damping.iter().flatten().try_for_each(|&ratio| within("damping", ratio, 0.0..=0.5))?;
        within("drivetrain_inertia", self.drivetrain_inertia, 1e-9..=1e12)?;
        within("slope", self.slope, 1.0..=30.0)?;
        within("difference_step", self.difference_step, 1e-9..=0.1)?;
        within("turbulence.points", turbulence.points as f64, 2.0..=65.0)?;
        within("turbulence.time_step", turbulence.time_step, 1e-3..=10.0)?;
        within("turbulence.width", turbulence.width, 0.01..=1e4)?;
        within("tower.diameter", tower.diameter, 1e-3..=100.0)?;
        within("tower.overhang", tower.overhang, -100.0..=100.0)?;
        within("tower.drag", tower.drag, 0.0..=2.0)?;
        within("controller.frequency_ratio", controller.frequency_ratio, 0.01..=10.0)?;
        within("controller.damping", controller.damping, 0.0..=10.0)?;
        within("controller.pitch_rate", controller.pitch_rate, 0.0..=1e4)?;
        within("damage.safety_factor", self.damage.safety_factor, 0.1..=10.0)
    }

    /// Keeps each wind that is made, as an optimisation runs every design in the same ones.
    pub fn keep_winds(&mut self) {
        self.winds = Some(Arc::default());
    }

    /// Whether some case takes its rotor speed or its pitch from the control.
    pub fn needs_control(&self) -> bool {
        !self.all_cases.iter().all(Case::is_prescribed)
    }

    /// Whether the fatigue damage of the materials is wanted, which needs stresses.
    pub fn counts_damage(&self) -> bool {
        self.damage.evaluate && self.all_cases.iter().any(|case| case.share() > 0.0)
    }

    /// Whether the aerodynamic model's own stepper is used.
    pub(super) fn is_unsteady(&self, aero: &Model) -> bool {
        self.unsteady && aero.interface().offers(capability::TIME_STEPS)
    }

    /// The time of a run with its run-in, s.
    pub(super) fn length_of(&self, case: &Case) -> f64 {
        self.run_in + case.duration.unwrap_or(self.duration)
    }

    /// The time step, s, once its default is filled in.
    pub(super) fn step(&self) -> f64 {
        self.time_step.unwrap_or_default()
    }
}
