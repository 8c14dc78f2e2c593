//! The `[[simulation.cases]]` tables.

use bladewright_api::{Error, Result};
use bladewright_formats::text::Text;
use bladewright_input::{AtKey, require};
use bladewright_signals::wind::BoxFront;
use bladewright_signals::wind::iec::{self, ExtremeWind};
use bladewright_steady::rotor::control::Control;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::TurbineSetup;
use super::options::{MAX_STEPS, Simulation, within};
use super::wind::make_wind;

/// One condition, which is run once for each seed.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Case {
    /// The name in results and of its files. The default tells the wind and the yaw.
    pub name: Option<String>,
    /// The kind of wind.
    pub kind: WindKind,
    /// The mean wind at hub height, m/s. A parked case has that of fifty years by default, and a
    /// TurbSim file has its own.
    pub wind_speed: Option<f64>,
    /// The wind's standard deviation over its mean, instead of that of the site's class. Zero makes
    /// the wind steady.
    pub turbulence_intensity: Option<f64>,
    /// The exponent of the wind profile. The default is the site's, and 0.11 for a parked case.
    pub shear: Option<f64>,
    /// The yaw error, deg.
    pub yaw: f64,
    /// The share of the life that all its runs stand for. Gusts, extreme turbulence and parked cases
    /// have none by default; other cases without one share equally what is left.
    pub probability: Option<f64>,
    /// The number of runs, instead of `simulation.seeds`.
    pub seeds: Option<u32>,
    /// The time that is evaluated, s, instead of `simulation.duration`.
    pub duration: Option<f64>,
    /// A prescribed rotor speed, rpm. With this or `pitch` the controller is off, and the other is
    /// held at its steady value.
    pub rotor_speed: Option<f64>,
    /// A prescribed pitch, deg.
    pub pitch: Option<f64>,
    /// The first blade's position at the start of the run-in, deg: 0 points up.
    pub azimuth: f64,
    /// What the blades are released from: a further tip deflection in the first flap and edge mode,
    /// m, and tip twist in the first torsion mode, deg.
    pub pluck: [f64; 3],
    /// For `turbsim`: the `.bts` file, relative to the study.
    pub file: Option<String>,
    /// For `mann-box`: the box.
    pub mann_box: Option<MannFiles>,
}

/// A kind of wind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum WindKind {
    /// The normal turbulence model of IEC 61400-1.
    #[default]
    NormalTurbulence,
    /// Its extreme turbulence model.
    ExtremeTurbulence,
    /// Its extreme operating gust, five seconds after the run-in.
    Gust,
    /// Its turbulent extreme wind, on a feathered rotor that stands still.
    Parked,
    /// Wind that does not change.
    Steady,
    /// A TurbSim file.
    Turbsim,
    /// A Mann box on the mean wind, scaled to `turbulence_intensity` if that is given.
    MannBox,
}

/// A box of turbulence in the format of HAWC2.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct MannFiles {
    /// The files of the components along the wind, across it and up, relative to the study.
    pub files: [String; 3],
    /// The number of points in those directions.
    pub points: [usize; 3],
    /// The distance between them, m.
    pub spacing: [f64; 3],
    /// The end of the box that reaches the rotor first.
    #[serde(default)]
    pub front: BoxFront,
}

impl Case {
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or_default()
    }

    pub fn mean_wind(&self) -> f64 {
        self.wind_speed.unwrap_or_default()
    }

    /// The share of the life that one run stands for.
    pub fn share(&self) -> f64 {
        self.probability.unwrap_or_default() / f64::from(self.seeds.unwrap_or(1))
    }

    /// Whether both rotor speed and pitch are prescribed.
    pub fn is_prescribed(&self) -> bool {
        self.rotor_speed.is_some() && self.pitch.is_some()
    }

    /// Whether the controller sets rotor speed and pitch during the run.
    pub fn is_controlled(&self, control: &Control) -> bool {
        self.rotor_speed.is_none() && self.pitch.is_none() && control.rotor_speeds.is_none()
    }

    /// Whether its wind is generated from a seed.
    pub fn is_seeded(&self) -> bool {
        use WindKind::{ExtremeTurbulence, NormalTurbulence, Parked};
        matches!(self.kind, NormalTurbulence | ExtremeTurbulence | Parked)
            && self.turbulence_intensity != Some(0.0)
    }

    /// Refuses keys that its kind of wind lacks or has no use for. `key` names its table.
    fn check_keys(&self, key: &str) -> Result<()> {
        use WindKind::{Gust, MannBox, Parked, Steady, Turbsim};
        let rule = |holds: bool, name: &str, cause: &str| {
            require(holds, &format!("simulation.{key}.{name}"), cause)
        };
        let wind = self.kind;
        rule(self.file.is_some() == (wind == Turbsim), "file", "goes with `kind = \"turbsim\"`")?;
        let boxed = self.mann_box.is_some() == (wind == MannBox);
        rule(boxed, "mann_box", "goes with `kind = \"mann-box\"`")?;
        let has_speed = self.wind_speed.is_some() || matches!(wind, Parked | Turbsim);
        rule(has_speed, "wind_speed", "is needed")?;
        let own = "a TurbSim file has its own";
        rule(wind != Turbsim || self.wind_speed.is_none(), "wind_speed", own)?;
        rule(wind != Turbsim || self.shear.is_none(), "shear", own)?;
        let scalable =
            self.turbulence_intensity.is_none() || !matches!(wind, Gust | Steady | Turbsim);
        rule(scalable, "turbulence_intensity", "has no effect on this kind of wind")?;
        let seeded = self.is_seeded() || self.seeds.is_none_or(|seeds| seeds == 1);
        rule(seeded, "seeds", "this kind of wind is the same in every run")?;
        let is_plain = |c: char| c.is_alphanumeric() || " ._+-".contains(c);
        let named = self.name.as_ref().is_none_or(|name| {
            name.chars().all(is_plain)
                && name.starts_with(char::is_alphanumeric)
                && name.len() < 100
        });
        rule(named, "name", "names a file, so it must be a short run of letters, digits and ._+-")
    }

    fn check_values(&self, key: &str, step: f64) -> Result<()> {
        let least_wind = if self.is_seeded() || self.kind == WindKind::MannBox { 0.1 } else { 0.0 };
        let ranges = [
            ("wind_speed", self.wind_speed, least_wind..=150.0),
            ("turbulence_intensity", self.turbulence_intensity, 0.0..=1.0),
            ("shear", self.shear, -1.0..=1.0),
            ("yaw", Some(self.yaw), -180.0..=180.0),
            ("probability", self.probability, 0.0..=1.0),
            ("seeds", self.seeds.map(f64::from), 1.0..=1000.0),
            ("duration", self.duration, 10.0 * step..=MAX_STEPS * step),
            ("rotor_speed", self.rotor_speed, 0.0..=1e5),
            ("pitch", self.pitch, -180.0..=180.0),
        ];
        let check = |(name, value, range)| within(&format!("{key}.{name}"), value, range);
        ranges.into_iter().try_for_each(check)
    }

    fn fill(&mut self, simulation: &Simulation, setup: &TurbineSetup, study: &Text) -> Result<()> {
        let (climate, control) = (setup.climate, setup.control);
        if self.kind == WindKind::Parked {
            self.wind_speed
                .get_or_insert(ExtremeWind::fifty_year(climate.reference_wind).mean_speed);
            self.rotor_speed.get_or_insert(0.0);
            self.pitch.get_or_insert(control.parked_pitch());
            self.shear.get_or_insert(if climate.site.shear == 0.0 {
                0.0
            } else {
                iec::EXTREME_SHEAR
            });
        }
        if matches!(self.kind, WindKind::Parked | WindKind::Gust | WindKind::ExtremeTurbulence) {
            self.probability.get_or_insert(0.0);
        }
        self.shear.get_or_insert(climate.site.shear);
        self.duration.get_or_insert(simulation.duration);
        let seeds = simulation.seeds.filter(|_| self.is_seeded()).unwrap_or(1);
        self.seeds.get_or_insert(seeds);

        let boxes = self.mann_box.iter_mut().flat_map(|mann| &mut mann.files);
        for file in self.file.iter_mut().chain(boxes) {
            let path = study.resolve(file);
            *file = std::path::absolute(&path).unwrap_or(path).to_string_lossy().into();
        }
        if matches!(self.kind, WindKind::Turbsim | WindKind::MannBox) {
            // In the single precision of the file, so that 12.1 does not become 12.100000381.
            let speed = make_wind(simulation, setup, self, 0)?.mean_speed() as f32;
            self.wind_speed = self.wind_speed.or(speed.to_string().parse().ok());
        }
        let yaw = if self.yaw == 0.0 { String::new() } else { format!("-yaw{:+}", self.yaw) };
        let kind = serde_json::to_value(self.kind).unwrap_or_default();
        let name = format!("{}-{}{yaw}", kind.as_str().unwrap_or_default(), self.mean_wind());
        self.name.get_or_insert(name);
        Ok(())
    }

    /// The filled-in case as a study holds it. Seeds and duration stay as given, so that the keys of
    /// `[simulation]` still act on it.
    pub fn written(&self, given: &Self) -> Self {
        let mut case = Self { seeds: given.seeds, duration: given.duration, ..self.clone() };
        if self.kind == WindKind::Turbsim {
            (case.wind_speed, case.shear) = (None, None);
        }
        case
    }
}

/// The preset's cases and then the study's own, checked and with every default filled in.
pub(super) fn resolve(
    mut cases: Vec<Case>,
    simulation: &Simulation,
    setup: &TurbineSetup,
    study: &Text,
) -> Result<Vec<Case>> {
    cases.iter_mut().try_for_each(|case| case.fill(simulation, setup, study))?;
    for (i, mut case) in simulation.cases.iter().cloned().enumerate() {
        let key = format!("cases[{i}]");
        case.check_keys(&key)?;
        case.check_values(&key, simulation.step())?;
        let at_case = |error: Error| error.at_key(format!("simulation.{key}"));
        case.fill(simulation, setup, study).map_err(at_case)?;
        // Some file systems do not tell upper from lower case.
        if cases.iter().any(|earlier| earlier.name().eq_ignore_ascii_case(case.name())) {
            let cause =
                format!("an earlier case is also called `{}`; give each a `name`", case.name());
            return Err(at_case(Error::input(cause)));
        }
        cases.push(case);
    }
    let taken: f64 = cases.iter().filter_map(|case| case.probability).sum();
    let cause = format!("the probabilities add up to {taken:.4}, which is more than 1");
    require(taken < 1.001, "simulation.cases", &cause)?;
    let open = cases.iter().filter(|case| case.probability.is_none()).count();
    for case in &mut cases {
        case.probability.get_or_insert((1.0 - taken).max(0.0) / open as f64);
    }
    Ok(cases)
}
