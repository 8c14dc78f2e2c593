//! Strategies in which the study gives the rotor speed at each wind speed.

use bladewright_api::math::linear;
use bladewright_api::{Error, Result};
use bladewright_autodiff::{Jet, smooth};
use bladewright_design::Design;
use bladewright_input::{AtKey, Numbers, ascending, require};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Control, ControlStrategy, Regulation};
use crate::rotor::plant::{Plant, Setpoint};
use crate::site::{Bin, Distribution, bin_edges};
use crate::units::{DEGREE, RPM};

/// Keeps the pitch at `fine_pitch`, with `rotor_speeds` at `wind_speeds`. Only stall limits power.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct StallRegulated {}

/// Runs at the given `rotor_speeds` and `pitches`, as another tool's operating table does.
#[derive(Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Schedule {}

#[typetag::serde(name = "stall-regulated")]
impl ControlStrategy for StallRegulated {
    fn resolve(
        &self,
        control: &mut Control,
        wind: &Distribution,
        _: &mut Vec<String>,
    ) -> Result<()> {
        let cause = "a stall-regulated rotor has one pitch; give it as `fine_pitch`";
        require(control.pitches.is_none(), "control.pitches", cause)?;
        resolve_speeds(control, wind).map(drop)
    }

    fn regulate(
        &self,
        control: &Control,
        wind: &Distribution,
        _: &Plant,
        design: &Design,
    ) -> Result<Regulation> {
        regulate(control, wind, design, "fine_pitch")
    }

    fn parked_pitch(&self, control: &Control) -> f64 {
        control.fine_pitch.unwrap_or_default()
    }
}

#[typetag::serde(name = "schedule")]
impl ControlStrategy for Schedule {
    fn resolve(
        &self,
        control: &mut Control,
        wind: &Distribution,
        _: &mut Vec<String>,
    ) -> Result<()> {
        let count = resolve_speeds(control, wind)?;
        let pitches = control.pitches.take().unwrap_or(Numbers::Each(control.values("fine_pitch")));
        let pitches = match pitches {
            Numbers::Each(one) if one.len() == 1 => Numbers::One(one[0]),
            given => given,
        };
        control.pitches = Some(Numbers::Each(pitches.spread(count, "control.pitches")?));
        Ok(())
    }

    fn regulate(
        &self,
        control: &Control,
        wind: &Distribution,
        _: &Plant,
        design: &Design,
    ) -> Result<Regulation> {
        regulate(control, wind, design, "pitches")
    }
}

/// Fills in the wind speeds and a rotor speed for each, and gives their number.
fn resolve_speeds(control: &mut Control, wind: &Distribution) -> Result<usize> {
    let [cut_in, cut_out] = control.winds();
    let in_water = control.in_water;
    let winds = control.wind_speeds.get_or_insert_with(|| {
        let all = match wind {
            Distribution::Histogram(table) => table.wind_speeds.clone(),
            Distribution::Weibull(_) if in_water => {
                (0..=100).map(|step| (10.0 * cut_in + f64::from(step)) / 10.0).collect()
            }
            Distribution::Weibull(_) => (0..=100).map(|step| cut_in + f64::from(step)).collect(),
        };
        all.into_iter().filter(|wind| (cut_in..=cut_out).contains(wind)).collect()
    });
    let valid = winds.first().is_some_and(|&first| first > 0.0) && ascending(winds);
    require(valid, "control.wind_speeds", "needs positive wind speeds that ascend")?;
    let count = winds.len();
    let speeds = control.rotor_speeds.take().or(control.max_rotor_speed.map(Numbers::One));
    let speeds = speeds
        .ok_or_else(|| Error::input("this strategy needs `rotor_speeds`").at_key("control"))?;
    let speeds = speeds.spread(count, "control.rotor_speeds")?;
    require(
        speeds.iter().all(|&speed| speed >= 0.0),
        "control.rotor_speeds",
        "must not be negative",
    )?;
    control.rotor_speeds = Some(Numbers::Each(speeds));
    Ok(count)
}

/// Interpolates the rotor speeds, and the pitches of `pitch_key`, linearly over the wind speeds.
fn regulate(
    control: &Control,
    wind: &Distribution,
    design: &Design,
    pitch_key: &'static str,
) -> Result<Regulation> {
    let winds = control.wind_speeds.clone().unwrap_or_default();
    let tables = (control.designed(design, "rotor_speeds"), control.designed(design, pitch_key));

    // A measured bin counts whole, as it does under the other strategies.
    let [low, high] = match wind {
        Distribution::Weibull(_) => control.winds(),
        Distribution::Histogram(_) => [0.0, f64::INFINITY],
    };
    let below: Vec<f64> =
        bin_edges(&winds).iter().map(|edge| wind.cumulative(edge.clamp(low, high))).collect();
    let bin = |(&wind, below): (&f64, &[f64])| Bin {
        wind: wind.into(),
        probability: (below[1] - below[0]).into(),
    };
    let bins: Vec<Bin> = winds.iter().zip(below.windows(2)).map(bin).collect();

    let setpoint = move |wind: &Jet| {
        let [speed, pitch] = smooth!(&tables, |(speeds, pitches)| {
            let pitch = linear(&winds[..pitches.len()], pitches, wind.value);
            Ok([linear(&winds, speeds, wind.value) * RPM, pitch * DEGREE])
        })?;
        Ok(Setpoint { wind: wind.clone(), speed, pitch })
    };
    Ok(Regulation {
        corners: bins.len(),
        bins,
        rated_wind: None,
        top_speed: None,
        setpoints: Box::new(move |winds| winds.iter().map(&setpoint).collect()),
    })
}
