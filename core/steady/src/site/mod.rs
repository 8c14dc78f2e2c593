//! The wind climate and the air: the `[site]` table.

mod distribution;

use std::f64::consts::PI;

use bladewright_api::aero::Air;
use bladewright_api::{Error, Result, make, metric};
use bladewright_formats::text::Text;
use bladewright_input::{AtKey, ascending, require};
use bladewright_turbine::Turbine;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::distribution::{Bin, Distribution, Histogram, Weibull, bin_edges};
use crate::units::HOURS_PER_YEAR;

/// The density, kg/m³, dynamic viscosity, Pa s, and speed of sound, m/s.
const STANDARD_AIR: [f64; 3] = [1.225, 1.81e-5, 340.0];
const SEA_WATER: [f64; 3] = [1025.0, 1.08e-3, 1500.0];

/// The wind climate and the air. Give at most one of `weibull`, `mean_wind` and `histogram`; with
/// none, the wind is that of the turbine's file, or else the Rayleigh distribution of the IEC class.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Site {
    /// A Weibull distribution of the wind at hub height.
    pub weibull: Option<Weibull>,
    /// The mean of a Rayleigh distribution, m/s.
    pub mean_wind: Option<f64>,
    /// Measured frequencies: a table, or a file with the columns wind speed and frequency.
    pub histogram: Option<HistogramSource>,
    /// The IEC 61400-1 class, such as "IIB". The default is the turbine's, or else IIB.
    pub iec_class: Option<String>,
    /// The turbulence intensity at 15 m/s. The default is the turbine's, or else that of the class.
    pub turbulence_intensity: Option<f64>,
    /// The exponent of the wind profile. The default is the turbine's, or else 0.2; without a hub
    /// height it is zero.
    pub shear: Option<f64>,
    /// The air's density, kg/m³. The default is the turbine's, or else 1.225; 1025 for a rotor in water.
    pub air_density: Option<f64>,
    /// The air's dynamic viscosity, Pa s. The default is the turbine's, or else 1.81e-5; 1.08e-3 in water.
    pub air_viscosity: Option<f64>,
    /// The speed of sound, m/s. The default is the turbine's, or else 340; 1500 in water.
    pub speed_of_sound: Option<f64>,
    /// The design life in years. The default is the turbine's, or else 20.
    pub lifetime: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "expected a file name, or a table of `wind_speeds` and `frequencies`"
)]
pub enum HistogramSource {
    File(String),
    Table(Histogram),
}

/// A site with every default filled in.
#[derive(Clone, Debug)]
pub struct Climate {
    pub wind: Distribution,
    /// The IEC reference wind speed, m/s.
    pub reference_wind: f64,
    pub air: Air,
    pub site: metric::Site,
}

impl Site {
    /// Fills in every default. `notes` receives those that the turbine file did not supply.
    pub fn resolve(
        &mut self,
        turbine: &Turbine,
        study: &Text,
        notes: &mut Vec<String>,
    ) -> Result<Climate> {
        let given = &turbine.environment;
        let stated = [self.weibull.is_some(), self.mean_wind.is_some(), self.histogram.is_some()];
        let stated = stated.iter().filter(|&&is| is).count();
        require(stated < 2, "site", "give only one of `weibull`, `mean_wind` and `histogram`")?;
        let in_water = given.in_water == Some(true);
        let has_wind = stated > 0 || given.mean_wind.is_some();
        if in_water {
            let current = if has_wind {
                ""
            } else {
                "; the mean current is taken as 1.5 m/s (`site.mean_wind`)"
            };
            notes.push(format!(
                "the rotor runs in water: wind speeds are those of the current, and buoyancy, added mass, \
                 waves and cavitation are left out{current}"
            ));
        } else if self.iec_class.is_none() && given.wind_class.is_none() {
            let affected = if !has_wind { "mean wind and gusts" } else { "gusts" };
            notes.push(format!(
                "no wind class is given (`site.iec_class`); {affected} are those of IIB"
            ));
        }
        let has_class = self.iec_class.is_some();
        let class = self.iec_class.get_or_insert_with(|| {
            given.wind_class.clone().unwrap_or("II".into())
                + given.turbulence_class.as_deref().unwrap_or("B")
        });
        let (reference_wind, turbulence) = iec_class(class)?;
        let turbulence = given.turbulence_intensity.filter(|_| !has_class).unwrap_or(turbulence);

        let positive = |key: &str, slot: &mut Option<f64>, default: f64| {
            let value = *slot.get_or_insert(default);
            require(value > 0.0, &format!("site.{key}"), "must be positive").map(|()| value)
        };
        let mean = given.mean_wind.filter(|_| !has_class).unwrap_or(if in_water {
            1.5
        } else {
            0.2 * reference_wind
        });
        if let Some(shape) = given.weibull_shape.filter(|&shape| stated == 0 && shape != 2.0) {
            self.weibull = Some(Weibull {
                scale: mean / Distribution::Weibull(Weibull { scale: 1.0, shape }).mean(),
                shape,
            });
        }
        let wind = match (&mut self.histogram, self.weibull) {
            (Some(source), _) => Distribution::Histogram(source.resolve(study)?),
            (None, Some(weibull)) => {
                let sane = weibull.scale > 0.0 && (0.5..=20.0).contains(&weibull.shape);
                require(
                    sane,
                    "site.weibull",
                    "needs a positive scale, and a shape from 0.5 to 20",
                )?;
                Distribution::Weibull(weibull)
            }
            (None, None) => {
                let mean = positive("mean_wind", &mut self.mean_wind, mean)?;
                Distribution::Weibull(Weibull { scale: 2.0 * mean / PI.sqrt(), shape: 2.0 })
            }
        };
        let has_height = turbine.hub_height.is_some();
        let shear =
            *self.shear.get_or_insert(if has_height { given.shear.unwrap_or(0.2) } else { 0.0 });
        require(has_height || shear == 0.0, "site.shear", "needs the turbine's `hub_height`")?;
        require(shear.abs() <= 1.0, "site.shear", "is an exponent, and must lie within 1 of zero")?;
        let years = positive("lifetime", &mut self.lifetime, given.lifetime.unwrap_or(20.0))?;
        let [density, viscosity, speed_of_sound] = if in_water { SEA_WATER } else { STANDARD_AIR };
        let air = make!(Air {
            density: positive(
                "air_density",
                &mut self.air_density,
                given.air_density.unwrap_or(density)
            )?,
            viscosity: positive(
                "air_viscosity",
                &mut self.air_viscosity,
                given.air_viscosity.unwrap_or(viscosity)
            )?,
            speed_of_sound: positive(
                "speed_of_sound",
                &mut self.speed_of_sound,
                given.speed_of_sound.unwrap_or(speed_of_sound)
            )?,
        });
        let turbulence_intensity = *self.turbulence_intensity.get_or_insert(turbulence);
        let fraction = (0.0..1.0).contains(&turbulence_intensity);
        require(fraction, "site.turbulence_intensity", "is a fraction, such as 0.14")?;
        let site = make!(metric::Site {
            mean_wind_speed: wind.mean(),
            turbulence_intensity,
            shear,
            lifetime: years * HOURS_PER_YEAR * 3600.0,
        });
        Ok(Climate { wind, reference_wind, air, site })
    }
}

/// The reference wind speed and turbulence intensity of a class (IEC 61400-1, table 1).
fn iec_class(class: &str) -> Result<(f64, f64)> {
    let class = class.to_uppercase().replace([' ', '-'], "");
    let (wind, turbulence) = class.split_at(class.find(['A', 'B', 'C']).unwrap_or(class.len()));
    let unknown = || {
        let cause = format!("`{class}` is no class; give I, II or III, followed by A+, A, B or C");
        Error::input(cause).at_key("site.iec_class")
    };
    let wind = match wind {
        "I" | "1" => 50.0,
        "II" | "2" => 42.5,
        "III" | "3" => 37.5,
        _ => return Err(unknown()),
    };
    match turbulence {
        "A+" => Ok((wind, 0.18)),
        "A" => Ok((wind, 0.16)),
        "B" | "" => Ok((wind, 0.14)),
        "C" => Ok((wind, 0.12)),
        _ => Err(unknown()),
    }
}

impl HistogramSource {
    /// Reads a file into the study, so that the filled study stands alone.
    fn resolve(&mut self, study: &Text) -> Result<Histogram> {
        let mut table = match self {
            Self::File(file) => {
                let [wind_speeds, frequencies] =
                    bladewright_formats::read_histogram(&study.resolve(file))?;
                Histogram { wind_speeds, frequencies }
            }
            Self::Table(table) => table.clone(),
        };
        *self = Self::Table(table.clone());
        let (winds, total) = (&table.wind_speeds, table.frequencies.iter().sum::<f64>());
        let key = "site.histogram";
        require(
            winds.len() > 1 && winds[0] >= 0.0 && ascending(winds),
            key,
            "needs two or more ascending wind speeds",
        )?;
        require(winds.len() == table.frequencies.len(), key, "needs one frequency per wind speed")?;
        let counts = total > 0.0 && table.frequencies.iter().all(|&share| share >= 0.0);
        require(counts, key, "frequencies must not be negative, nor all zero")?;
        table.frequencies.iter_mut().for_each(|share| *share /= total);
        Ok(table)
    }
}
