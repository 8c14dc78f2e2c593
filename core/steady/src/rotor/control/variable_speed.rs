//! Variable speed below rated power, and pitch regulation above it.
//!
//! At the wind speed `V` a rotor of radius `R` tracks the tip speed ratio `λ` between its speed
//! limits: `Ω = clamp(λ V / R, Ω_min, Ω_max)`. Below rated the pitch `β` is the fine pitch, unless
//! it is raised to a table's least pitch, to the peak of power, or to hold the thrust at
//! `T(V, Ω, β) = T_limit` (peak shaving). Above rated it is the root of `η P(V, Ω, β) = P_rated`
//! towards feather, with the drivetrain's efficiency `η`.

use bladewright_api::Result;
use bladewright_autodiff::Jet;
use bladewright_autodiff::roots::{Root, Search};
use bladewright_design::Design;
use bladewright_input::require;
use bladewright_turbine::PitchTable;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::best_power::{best_ratio, power_drops};
use super::{Control, ControlStrategy, Regulation, min_pitch};
use crate::rotor::plant::{Plant, Setpoint};
use crate::site::Distribution;
use crate::units::{DEGREE, RPM};

/// Tracks `tip_speed_ratio` between the speed limits, and pitches to hold rated power.
#[derive(Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(super) struct PitchRegulated {
    /// Whether the pitch below rated is the one of most power, no lower than `fine_pitch`.
    best_pitch: bool,
}

/// Runs at the rotor speed of most power until rated, with no speed limit (BladeOpt's strategy 1).
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct BestSpeed {}

/// The same, no faster than `max_rotor_speed` and `max_tip_speed` (BladeOpt's strategy 2).
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct BestSpeedLimited {}

macro_rules! strategy {
    ($name:literal $type:ident, |$this:ident, $law:ident| $adjusted:expr) => {
        #[typetag::serde(name = $name)]
        impl ControlStrategy for $type {
            fn resolve(
                &self,
                control: &mut Control,
                _: &Distribution,
                notes: &mut Vec<String>,
            ) -> Result<()> {
                resolve(control, notes)
            }

            fn regulate(
                &self,
                control: &Control,
                wind: &Distribution,
                plant: &Plant,
                design: &Design,
            ) -> Result<Regulation> {
                let ($this, $law) = (self, ControlLaw::new(control, plant, design));
                $adjusted.regulate(control, wind, plant)
            }
        }
    };
}

strategy!("pitch-regulated" PitchRegulated, |this, law| ControlLaw { best_pitch: this.best_pitch, ..law });
strategy!("best-speed" BestSpeed, |_this, law| ControlLaw { ratio: None, slowest: None, fastest: None, ..law });
strategy!("best-speed-limited" BestSpeedLimited, |_this, law| ControlLaw { ratio: None, slowest: None, ..law });

fn resolve(control: &Control, notes: &mut Vec<String>) -> Result<()> {
    let scheduled = control.wind_speeds.is_some()
        || control.rotor_speeds.is_some()
        || control.pitches.is_some();
    let cause = "`wind_speeds`, `rotor_speeds` and `pitches` need the strategy `schedule` or `stall-regulated`";
    require(!scheduled, "control", cause)?;
    if control.rated_power.is_none() {
        notes.push("no rated power is given (`control.rated_power`); power is not limited".into());
    }
    Ok(())
}

/// The control law of one design, in radians and rad/s.
struct ControlLaw {
    /// The tracked tip speed ratio; `None` until the best is found.
    ratio: Option<Jet>,
    slowest: Option<Jet>,
    fastest: Option<Jet>,
    fine_pitch: Jet,
    min_pitch_table: Option<PitchTable>,
    best_pitch: bool,
    /// The wind at which peak shaving starts, and the thrust that it holds.
    shaving: Option<(Jet, Jet)>,
    /// Cut-in and cut-out, m/s.
    operating_winds: [f64; 2],
}

impl ControlLaw {
    fn new(control: &Control, plant: &Plant, design: &Design) -> Self {
        let key = |key, unit: f64| control.designed(design, key).pop().map(|x| x.scaled(unit));
        let by_tip = key("max_tip_speed", 1.0).map(|speed| speed.over(&plant.radius()));
        Self {
            ratio: key("tip_speed_ratio", 1.0),
            slowest: key("min_rotor_speed", RPM).filter(|speed| speed.value > 0.0),
            fastest: key("max_rotor_speed", RPM).into_iter().chain(by_tip).reduce(|a, b| a.min(&b)),
            fine_pitch: key("fine_pitch", DEGREE).unwrap_or_default(),
            min_pitch_table: None,
            best_pitch: false,
            shaving: None,
            operating_winds: control.winds(),
        }
    }

    fn regulate(
        mut self,
        control: &Control,
        wind: &Distribution,
        plant: &Plant,
    ) -> Result<Regulation> {
        let [cut_in, cut_out] = control.winds().map(Jet::from);
        let rated_power = control.rated_power.map(|power| power / control.drivetrain_efficiency());
        // The wind matters to the best ratio only through Reynolds number and elasticity.
        let typical_wind = if control.in_water { 1.5 } else { 8.0 };
        let best = || best_ratio(plant, &self.fine_pitch, typical_wind);
        let ratio = self.ratio.clone().map_or_else(best, Ok)?;
        self.ratio = Some(ratio.clone());

        if let Some((power, share)) = rated_power.zip(control.peak_shaving.filter(|&x| x < 1.0)) {
            let peak = self.wind_of_power(plant, power)?;
            self.shave(plant, peak.as_ref().unwrap_or(&cut_out), share)?;
        }
        // A table often shaves the same peak, so the share is of the thrust without it.
        self.min_pitch_table =
            control.min_pitch_table.clone().filter(|own| !own.pitches.is_empty());
        let rated_wind = rated_power.map_or(Ok(None), |power| self.wind_of_power(plant, power))?;
        let top = rated_wind.clone().unwrap_or(cut_out.clone());
        let start = self.wind_of_power(plant, 0.0)?.map_or(top.clone(), |wind| wind.min(&top));

        // The power curve is smooth between the winds at which the control law changes.
        let reached_at = |speed: &Jet| speed.times(&plant.radius()).over(&ratio);
        let changes = [&self.slowest, &self.fastest].into_iter().flatten().map(reached_at);
        let changes = changes.chain(self.shaving.iter().map(|(wind, _)| wind.clone()));
        let fine_pitch = control.fine_pitch.unwrap_or_default();
        let bends = |table| min_pitch::corners(table, fine_pitch, control.winds());
        let changes = changes.chain(self.min_pitch_table.iter().flat_map(bends).map(Jet::from));
        let mut edges: Vec<Jet> = changes.map(|wind| start.max(&top.min(&wind))).collect();
        edges.sort_by(|a, b| a.value.total_cmp(&b.value));
        edges = [vec![start], edges, vec![top.clone()]].concat();
        let corners = edges.len();
        if rated_power.is_some() {
            edges.extend([Jet::sum([(0.65, &top), (0.35, &cut_out)]), cut_out.clone()]);
        }

        // With no speed limit to run up to, the rotor keeps the speed that it had at rated.
        self.fastest = self.fastest.take().or(Some(self.speed(plant, &top)));
        let (rated, plant) = (rated_wind.clone().zip(rated_power), plant.clone());
        Ok(Regulation {
            bins: wind.bins(&edges, [cut_in.value, cut_out.value])?,
            corners,
            rated_wind,
            top_speed: Some(self.speed(&plant, &cut_out)),
            setpoints: Box::new(move |winds| self.setpoints(&plant, winds, rated.as_ref())),
        })
    }

    fn speed(&self, plant: &Plant, wind: &Jet) -> Jet {
        let tracked = self.ratio.clone().unwrap_or_default().times(wind).over(&plant.radius());
        let raised = self.slowest.iter().fold(tracked, |speed, limit| speed.max(limit));
        self.fastest.iter().fold(raised, |speed, limit| speed.min(limit))
    }

    fn at_least_pitch(&self, plant: &Plant, wind: &Jet) -> Setpoint {
        let tabled = self.min_pitch_table.iter().map(|table| min_pitch::pitch_at(table, wind));
        let pitch = tabled.fold(self.fine_pitch.clone(), |fine, least| fine.max(&least));
        Setpoint { wind: wind.clone(), speed: self.speed(plant, wind), pitch }
    }

    /// The setpoints where power is not being held.
    fn below_rated(&self, plant: &Plant, winds: &[Jet]) -> Result<Vec<Setpoint>> {
        let mut setpoints: Vec<_> =
            winds.iter().map(|wind| self.at_least_pitch(plant, wind)).collect();
        if self.best_pitch {
            raise_pitch(
                plant,
                "the best pitch",
                &mut setpoints,
                |_| Some(DEGREE),
                &|plant, setpoints| {
                    let beside = |s: &Setpoint| {
                        [-0.25, 0.25].map(|d| s.pitched(s.pitch.shifted(d * DEGREE)))
                    };
                    power_drops(plant, &setpoints.iter().flat_map(beside).collect::<Vec<_>>())
                },
            )?;
        }
        if let Some((start, thrust)) = &self.shaving {
            let shaved = |s: &Setpoint| (s.wind.value > start.value).then_some(2.0 * DEGREE);
            raise_pitch(
                plant,
                "the pitch that shaves thrust",
                &mut setpoints,
                shaved,
                &|plant, setpoints| {
                    let loads = plant.totals(setpoints)?;
                    Ok(loads.iter().map(|at| thrust.minus(&at.thrust).over(thrust)).collect())
                },
            )?;
        }
        Ok(setpoints)
    }

    fn setpoints(
        &self,
        plant: &Plant,
        winds: &[Jet],
        rated: Option<&(Jet, f64)>,
    ) -> Result<Vec<Setpoint>> {
        let Some((rated_wind, power)) = rated else { return self.below_rated(plant, winds) };
        let is_held = |wind: &Jet| wind.value > rated_wind.value;
        let (held, free): (Vec<Jet>, Vec<Jet>) = winds.iter().cloned().partition(is_held);
        let mut held: Vec<_> = held.iter().map(|wind| self.at_least_pitch(plant, wind)).collect();
        let usual =
            |s: &Setpoint| Some(20.0 * DEGREE * (s.wind.value / rated_wind.value - 1.0).sqrt());
        raise_pitch(
            plant,
            "the pitch that holds rated power",
            &mut held,
            usual,
            &|plant, setpoints| {
                Ok(plant
                    .powers(setpoints)?
                    .iter()
                    .map(|p| p.scaled(-1.0 / power).shifted(1.0))
                    .collect())
            },
        )?;
        let (mut held, mut free) = (held.into_iter(), self.below_rated(plant, &free)?.into_iter());
        Ok(winds
            .iter()
            .filter_map(|wind| if is_held(wind) { held.next() } else { free.next() })
            .collect())
    }

    /// The wind at which the aerodynamic power reaches a level: cut-in if it already has there, and
    /// `None` if it does not before cut-out.
    fn wind_of_power(&self, plant: &Plant, power: f64) -> Result<Option<Jet>> {
        let range = self.operating_winds;
        let level = (power / (0.45 * plant.wind_power(1.0))).cbrt();
        let search = Search { guess: level, step: 0.5, range };
        let mut roots =
            plant.find_roots("the wind speed of a power", &[search], &|plant, _, winds| {
                let powers = plant.powers(&self.below_rated(plant, winds)?)?;
                let scale = power.max(plant.wind_power(range[0]));
                Ok(powers.iter().map(|p| p.shifted(-power).scaled(1.0 / scale)).collect())
            })?;
        Ok(match roots.pop() {
            Some(Root::Found(wind) | Root::Step(wind)) => Some(wind),
            Some(Root::Below) => Some(range[0].into()),
            _ => None,
        })
    }

    /// Limits thrust to a share of what it would be at `peak`.
    fn shave(&mut self, plant: &Plant, peak: &Jet, share: f64) -> Result<()> {
        let thrusts = |plant: &Plant, winds: &[Jet]| -> Result<Vec<Jet>> {
            let loads = plant.totals(&self.below_rated(plant, winds)?)?;
            Ok(loads.into_iter().map(|at| at.thrust).collect())
        };
        let limit = thrusts(plant, std::slice::from_ref(peak))?[0].scaled(share);
        let cut_in = self.operating_winds[0];
        let search =
            Search { guess: peak.value * share.sqrt(), step: 0.5, range: [cut_in, peak.value] };
        let roots =
            plant.find_roots("the start of peak shaving", &[search], &|plant, _, winds| {
                Ok(thrusts(plant, winds)?.iter().map(|t| t.over(&limit).shifted(-1.0)).collect())
            })?;
        let start = roots.into_iter().map(|root| root.clamped(&cut_in.into(), peak)).next();
        self.shaving = start.map(|wind| (wind, limit));
        Ok(())
    }
}

type Excess<'a> = &'a dyn Fn(&Plant, &[Setpoint]) -> Result<Vec<Jet>>;

/// Pitches towards feather until `excess` is zero, wherever `likely` gives a guess of how far.
fn raise_pitch(
    plant: &Plant,
    what: &str,
    setpoints: &mut [Setpoint],
    likely: impl Fn(&Setpoint) -> Option<f64>,
    excess: Excess,
) -> Result<()> {
    let feather = Jet::from(90.0 * DEGREE);
    let search = |(i, setpoint): (usize, &Setpoint)| {
        let range = [setpoint.pitch.value.min(feather.value), feather.value];
        Some((i, Search { guess: range[0] + likely(setpoint)?, step: DEGREE, range }))
    };
    let (chosen, searches): (Vec<_>, Vec<_>) =
        setpoints.iter().enumerate().filter_map(search).unzip();
    let roots = plant.find_roots(what, &searches, &|plant, open, pitches| {
        let trials =
            open.iter().zip(pitches).map(|(&k, pitch)| setpoints[chosen[k]].pitched(pitch.clone()));
        excess(plant, &trials.collect::<Vec<_>>())
    })?;
    for (i, root) in chosen.into_iter().zip(roots) {
        setpoints[i].pitch = root.clamped(&setpoints[i].pitch, &feather);
    }
    Ok(())
}
