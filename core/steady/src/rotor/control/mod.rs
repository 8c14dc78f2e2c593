//! How the turbine is run: the `[control]` table, and the strategies that set speed and pitch.

mod best_power;
mod min_pitch;
mod scheduled;
mod variable_speed;

use std::fmt::Debug;
use std::sync::Arc;

use bladewright_api::Result;
use bladewright_autodiff::Jet;
use bladewright_design::{Design, Target};
use bladewright_input::{Numbers, open_set, require, require_within};
use bladewright_turbine::{Operation, PitchTable, Turbine};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::scheduled::{Schedule, StallRegulated};
use self::variable_speed::{BestSpeed, BestSpeedLimited, PitchRegulated};
use super::plant::{Plant, Setpoint};
use crate::site::{Bin, Distribution};

/// How the turbine is run. Each default comes from the turbine file where that has one.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Control {
    /// How rotor speed and pitch follow the wind. The default is `pitch-regulated`, or
    /// `stall-regulated` for a turbine of fixed pitch and speed.
    pub strategy: Option<Strategy>,
    /// The rated electrical power, W. Without one, power is not limited.
    pub rated_power: Option<f64>,
    /// Electrical over aerodynamic power. The default is 1.
    pub efficiency: Option<f64>,
    /// The cut-in wind speed, m/s. The default is 3, or 0.5 in water.
    pub cut_in: Option<f64>,
    /// The cut-out wind speed, m/s. The default is 25, or 4 in water.
    pub cut_out: Option<f64>,
    /// The lowest rotor speed, rpm.
    pub min_rotor_speed: Option<f64>,
    /// The highest steady rotor speed, rpm.
    pub max_rotor_speed: Option<f64>,
    /// The highest tip speed, m/s.
    pub max_tip_speed: Option<f64>,
    /// The tip speed ratio that is tracked below rated. Without one, the best is found.
    pub tip_speed_ratio: Option<f64>,
    /// The pitch below rated, deg. The default is 0.
    pub fine_pitch: Option<f64>,
    /// The fraction of the peak thrust that pitching allows. The default is 1.
    pub peak_shaving: Option<f64>,
    /// The least pitch at each wind speed. The default is the turbine's, unless the study sets
    /// `peak_shaving`. Empty lists remove it.
    pub min_pitch_table: Option<PitchTable>,
    /// For `stall-regulated` and `schedule`: the wind speeds of the power curve, m/s. The default is
    /// the histogram's, or else every 1 m/s (0.1 in water) from cut-in to cut-out.
    pub wind_speeds: Option<Vec<f64>>,
    /// For `stall-regulated` and `schedule`: one rotor speed, or one per wind speed, rpm.
    pub rotor_speeds: Option<Numbers>,
    /// For `schedule`: one pitch, or one per wind speed, deg.
    pub pitches: Option<Numbers>,
    #[serde(skip)]
    in_water: bool,
    /// Whether the blades cannot be feathered.
    #[serde(skip)]
    has_fixed_pitch: bool,
}

/// The keys of `[control]` that can be design variables, with their units.
pub const VARIABLE_KEYS: [(&str, &str); 7] = [
    ("tip_speed_ratio", ""),
    ("fine_pitch", "deg"),
    ("min_rotor_speed", "rpm"),
    ("max_rotor_speed", "rpm"),
    ("max_tip_speed", "m/s"),
    ("rotor_speeds", "rpm"),
    ("pitches", "deg"),
];

/// A way of setting rotor speed and pitch.
#[typetag::serde(tag = "kind")]
pub trait ControlStrategy: Debug + Send + Sync {
    /// Fills in and checks the keys that only this strategy reads.
    fn resolve(
        &self,
        control: &mut Control,
        wind: &Distribution,
        notes: &mut Vec<String>,
    ) -> Result<()>;

    /// Finds how a rotor runs.
    fn regulate(
        &self,
        control: &Control,
        wind: &Distribution,
        plant: &Plant,
        design: &Design,
    ) -> Result<Regulation>;

    /// The pitch of the parked rotor, deg.
    fn parked_pitch(&self, _control: &Control) -> f64 {
        90.0
    }
}

open_set! {
    /// A control strategy: its name, or a table with `kind` and its options.
    Strategy: ControlStrategy {
        "pitch-regulated" => PitchRegulated,
        "best-speed" => BestSpeed,
        "best-speed-limited" => BestSpeedLimited,
        "stall-regulated" => StallRegulated,
        "schedule" => Schedule,
    }
}

impl Default for Strategy {
    fn default() -> Self {
        Self(Arc::new(PitchRegulated::default()))
    }
}

type Setpoints = Box<dyn Fn(&[Jet]) -> Result<Vec<Setpoint>> + Send + Sync>;

/// How one design runs over all winds.
pub struct Regulation {
    /// The points of the power curve, in an order that does not depend on the design.
    pub bins: Vec<Bin>,
    /// How many of the first bins are corners of the curve, where its loads can peak.
    pub corners: usize,
    /// The wind above which pitch holds the power at rated, if that is before cut-out.
    pub rated_wind: Option<Jet>,
    /// The highest rotor speed, rad/s, where the corners do not reach it.
    pub top_speed: Option<Jet>,
    setpoints: Setpoints,
}

impl Regulation {
    /// The rotor speed and pitch at each of some wind speeds.
    pub fn setpoints(&self, winds: &[Jet]) -> Result<Vec<Setpoint>> {
        (self.setpoints)(winds)
    }
}

impl Control {
    /// Fills in every default. `notes` receives those that the turbine file did not supply.
    pub fn resolve(
        &mut self,
        turbine: &Turbine,
        wind: &Distribution,
        notes: &mut Vec<String>,
    ) -> Result<()> {
        let given = &self.adopt_regulation(&turbine.operation, notes);
        self.in_water = turbine.environment.in_water == Some(true);
        let [cut_in, cut_out] = if self.in_water { [0.5, 4.0] } else { [3.0, 25.0] };
        if self.min_pitch_table.is_none() && self.peak_shaving.is_none() {
            self.min_pitch_table.clone_from(&given.min_pitch_table);
        }
        self.min_pitch_table.iter().try_for_each(min_pitch::check)?;
        if self.efficiency.or(given.efficiency).is_none() {
            notes.push(
                "no drivetrain efficiency is given (`control.efficiency`); power has no losses"
                    .into(),
            );
        }
        // Each key with its default and the range that makes physical sense.
        let keys = [
            ("rated_power", &mut self.rated_power, given.rated_power, 1e-3, 1e10),
            ("efficiency", &mut self.efficiency, given.efficiency.or(Some(1.0)), 0.01, 1.0),
            ("cut_in", &mut self.cut_in, given.cut_in.or(Some(cut_in)), 0.01, 100.0),
            ("cut_out", &mut self.cut_out, given.cut_out.or(Some(cut_out)), 0.01, 100.0),
            ("min_rotor_speed", &mut self.min_rotor_speed, given.min_rotor_speed, 0.0, 1e5),
            ("max_rotor_speed", &mut self.max_rotor_speed, given.max_rotor_speed, 0.01, 1e5),
            ("max_tip_speed", &mut self.max_tip_speed, given.max_tip_speed, 1.0, 1e3),
            ("tip_speed_ratio", &mut self.tip_speed_ratio, given.tip_speed_ratio, 0.1, 30.0),
            ("fine_pitch", &mut self.fine_pitch, given.fine_pitch.or(Some(0.0)), -90.0, 90.0),
            ("peak_shaving", &mut self.peak_shaving, given.peak_shaving.or(Some(1.0)), 0.3, 1.0),
        ];
        for (key, slot, default, low, high) in keys {
            *slot = slot.or(default);
            require_within(&format!("control.{key}"), *slot, low..=high)?;
        }
        require(self.cut_in < self.cut_out, "control.cut_out", "must be above `cut_in`")?;
        let speeds = self.min_rotor_speed.zip(self.max_rotor_speed);
        let ordered = speeds.is_none_or(|(low, high)| low <= high);
        require(ordered, "control.min_rotor_speed", "must not be above `max_rotor_speed`")?;
        self.strategy.get_or_insert_default().clone().resolve(self, wind, notes)
    }

    /// Chooses the strategy that a turbine of fixed speed or pitch has, unless the study asks for
    /// other control. It returns the turbine's limits as they then apply.
    fn adopt_regulation(&mut self, given: &Operation, notes: &mut Vec<String>) -> Operation {
        let mut limits = given.clone();
        let speed_keys =
            [self.tip_speed_ratio, self.min_rotor_speed, self.max_rotor_speed, self.max_tip_speed];
        let pitches = self.rated_power.is_some() && self.rotor_speeds.is_none();
        self.has_fixed_pitch = given.fixed_pitch == Some(true) && !pitches;
        if self.has_fixed_pitch {
            limits.rated_power = None;
        }
        let Some(speed) = given.fixed_speed.filter(|_| speed_keys.iter().all(Option::is_none))
        else {
            return limits;
        };
        if self.strategy.is_none() && self.has_fixed_pitch {
            self.strategy = Some(Strategy(Arc::new(StallRegulated {})));
            let pitch = self.fine_pitch.or(given.fine_pitch).unwrap_or_default();
            notes.push(format!(
                "the turbine has a fixed speed and pitch, so it runs `stall-regulated` at {speed} rpm and \
                 {pitch} deg"
            ));
        }
        (limits.min_rotor_speed, limits.max_rotor_speed) = (Some(speed), Some(speed));
        limits
    }

    /// Cut-in and cut-out.
    pub fn winds(&self) -> [f64; 2] {
        [self.cut_in, self.cut_out].map(Option::unwrap_or_default)
    }

    pub fn drivetrain_efficiency(&self) -> f64 {
        self.efficiency.unwrap_or(1.0)
    }

    /// Finds how a design's rotor runs over all winds.
    pub fn regulate(
        &self,
        wind: &Distribution,
        plant: &Plant,
        design: &Design,
    ) -> Result<Regulation> {
        self.strategy.clone().unwrap_or_default().regulate(self, wind, plant, design)
    }

    /// The pitch of the parked rotor, deg.
    pub fn parked_pitch(&self) -> f64 {
        if self.has_fixed_pitch {
            return self.fine_pitch.unwrap_or_default();
        }
        self.strategy.clone().unwrap_or_default().parked_pitch(self)
    }

    /// A design's values of one of the [`VARIABLE_KEYS`].
    fn designed(&self, design: &Design, key: &'static str) -> Vec<Jet> {
        design.list(Target::Control(key), self.values(key))
    }

    /// The study's values of one of the [`VARIABLE_KEYS`]; none if it is not set.
    pub fn values(&self, key: &str) -> Vec<f64> {
        let list = |numbers: &Option<Numbers>| match numbers {
            Some(Numbers::Each(values)) => values.clone(),
            Some(Numbers::One(value)) => vec![*value],
            None => Vec::new(),
        };
        let scalar = match key {
            "rotor_speeds" => return list(&self.rotor_speeds),
            "pitches" => return list(&self.pitches),
            "tip_speed_ratio" => self.tip_speed_ratio,
            "fine_pitch" => self.fine_pitch,
            "min_rotor_speed" => self.min_rotor_speed,
            "max_rotor_speed" => self.max_rotor_speed,
            "max_tip_speed" => self.max_tip_speed,
            _ => None,
        };
        scalar.into_iter().collect()
    }
}
