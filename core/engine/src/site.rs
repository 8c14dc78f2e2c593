//! The wind climate and the air: the `[site]` table.

use std::f64::consts::PI;

use bladewright_api::aero::Air;
use bladewright_api::math::linear;
use bladewright_api::{Error, Real, Result, make, metric};
use bladewright_formats::text::Text;
use bladewright_turbine::Turbine;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::jet::{Jet, smooth};
use crate::study::{ascending, require};

pub(crate) const HOURS_PER_YEAR: f64 = 8760.0;

/// The wind climate and the air. Give at most one of `weibull`, `mean_wind` and `histogram`; with
/// none, the wind follows the Rayleigh distribution of the IEC class.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Site {
    /// A Weibull distribution of the wind at hub height.
    pub weibull: Option<Weibull>,
    /// The mean of a Rayleigh distribution, m/s.
    pub mean_wind: Option<f64>,
    /// Measured frequencies: a table, or a file with the columns wind speed and frequency.
    pub histogram: Option<HistogramSource>,
    /// The IEC 61400-1 class, such as "IIB". The default is the turbine's, or else IIB.
    pub iec_class: Option<String>,
    /// The turbulence intensity at 15 m/s. The default is that of the class.
    pub turbulence_intensity: Option<f64>,
    /// The exponent of the wind profile. The default is the turbine's, or else 0.2; without a hub
    /// height it is zero.
    pub shear: Option<f64>,
    /// The air's density, kg/m³. The default is the turbine's, or else 1.225.
    pub air_density: Option<f64>,
    /// The air's dynamic viscosity, Pa s. The default is the turbine's, or else 1.81e-5.
    pub air_viscosity: Option<f64>,
    /// The speed of sound, m/s. The default is 340.
    pub speed_of_sound: Option<f64>,
    /// The design life in years. The default is the turbine's, or else 20.
    pub lifetime: Option<f64>,
}

/// A Weibull distribution.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Weibull {
    /// The scale, m/s.
    pub scale: f64,
    /// The shape.
    pub shape: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(
    untagged,
    expecting = "expected a file name, or a table of `wind_speeds` and `frequencies`"
)]
pub(crate) enum HistogramSource {
    File(String),
    Table(Histogram),
}

/// How often each wind speed occurs.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Histogram {
    /// The ascending middles of the bins, m/s.
    pub wind_speeds: Vec<f64>,
    /// Hours, counts or fractions in each bin, calms included. They are divided by their sum.
    pub frequencies: Vec<f64>,
}

/// A site with every value settled.
#[derive(Clone, Debug)]
pub(crate) struct Climate {
    pub wind: Distribution,
    /// The IEC reference wind speed, m/s.
    pub reference_wind: f64,
    pub air: Air,
    pub site: metric::Site,
}

#[derive(Clone, Debug)]
pub(crate) enum Distribution {
    Weibull(Weibull),
    /// With frequencies that sum to one.
    Histogram(Histogram),
}

/// A wind speed, and the fraction of all time that it stands for.
#[derive(Clone, Debug)]
pub(crate) struct Bin<T = Jet> {
    pub wind: T,
    pub probability: T,
}
bladewright_api::impl_data!(Bin { wind, probability });

impl Site {
    /// Fills in every default. `notes` receives those that the turbine file did not supply.
    pub fn settle(
        &mut self,
        turbine: &Turbine,
        study: &Text,
        notes: &mut Vec<String>,
    ) -> Result<Climate> {
        let given = &turbine.environment;
        let stated = [self.weibull.is_some(), self.mean_wind.is_some(), self.histogram.is_some()];
        let stated = stated.iter().filter(|&&is| is).count();
        require(stated < 2, "site", "give only one of `weibull`, `mean_wind` and `histogram`")?;
        if self.iec_class.is_none() && given.wind_class.is_none() {
            let affected = if stated == 0 { "mean wind and gusts" } else { "gusts" };
            notes.push(format!(
                "no wind class is given (`site.iec_class`); {affected} are those of IIB"
            ));
        }
        let class = self.iec_class.get_or_insert_with(|| {
            given.wind_class.clone().unwrap_or("II".into())
                + given.turbulence_class.as_deref().unwrap_or("B")
        });
        let (reference_wind, turbulence) = iec_class(class)?;

        let positive = |key: &str, slot: &mut Option<f64>, default: f64| {
            let value = *slot.get_or_insert(default);
            require(value > 0.0, &format!("site.{key}"), "must be positive").map(|()| value)
        };
        let wind = match (&mut self.histogram, self.weibull) {
            (Some(source), _) => Distribution::Histogram(source.settle(study)?),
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
                let mean = positive("mean_wind", &mut self.mean_wind, 0.2 * reference_wind)?;
                Distribution::Weibull(Weibull { scale: 2.0 * mean / PI.sqrt(), shape: 2.0 })
            }
        };
        let has_height = turbine.hub_height.is_some();
        let shear =
            *self.shear.get_or_insert(if has_height { given.shear.unwrap_or(0.2) } else { 0.0 });
        require(has_height || shear == 0.0, "site.shear", "needs the turbine's `hub_height`")?;
        require(shear.abs() <= 1.0, "site.shear", "is an exponent, and must lie within 1 of zero")?;
        let years = positive("lifetime", &mut self.lifetime, given.lifetime.unwrap_or(20.0))?;
        let air = make!(Air {
            density: positive(
                "air_density",
                &mut self.air_density,
                given.air_density.unwrap_or(1.225)
            )?,
            viscosity: positive(
                "air_viscosity",
                &mut self.air_viscosity,
                given.air_viscosity.unwrap_or(1.81e-5)
            )?,
            speed_of_sound: positive("speed_of_sound", &mut self.speed_of_sound, 340.0)?,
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
        Error::input(cause).at("site.iec_class")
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
    fn settle(&mut self, study: &Text) -> Result<Histogram> {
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

/// The edges of bins round ascending middles. The outer bins are as wide as their neighbours' gap.
pub(crate) fn bin_edges(middles: &[f64]) -> Vec<f64> {
    let (first, last) = (middles[0], middles[middles.len() - 1]);
    let inner: Vec<f64> = middles.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).collect();
    let low = inner.first().map_or(first - 0.5, |edge| 2.0 * first - edge);
    let high = inner.last().map_or(last + 0.5, |edge| 2.0 * last - edge);
    [vec![low.max(0.0)], inner, vec![high]].concat()
}

impl Weibull {
    fn cumulative<T: Real>(&self, wind: T) -> T {
        -(-(wind / self.scale).powf(self.shape)).exp() + 1.0
    }

    /// Four Gauss points, weighted to hold exactly the probability between the two winds.
    fn quadrature<T: Real>(&self, [low, high]: [T; 2]) -> Vec<Bin<T>> {
        const GAUSS: [(f64, f64); 4] = [
            (0.069_431_844_202_973_71, 0.173_927_422_568_726_92),
            (0.330_009_478_207_571_87, 0.326_072_577_431_273_05),
            (0.669_990_521_792_428_1, 0.326_072_577_431_273_05),
            (0.930_568_155_797_026_3, 0.173_927_422_568_726_92),
        ];
        let points = GAUSS.map(|(place, weight)| {
            let wind = low + (high - low) * place;
            let x = wind / self.scale;
            (wind, x.powf(self.shape - 1.0) * (-x.powf(self.shape)).exp() * weight + 1e-100)
        });
        let total: T = points.iter().map(|point| point.1).sum();
        let share = (self.cumulative(high) - self.cumulative(low)) / total;
        points.map(|(wind, weight)| Bin { wind, probability: weight * share }).into()
    }
}

impl Distribution {
    /// The fraction of time with less wind.
    pub fn cumulative(&self, wind: f64) -> f64 {
        match self {
            Self::Weibull(weibull) => weibull.cumulative(wind),
            Self::Histogram(table) => {
                let shares = &table.frequencies;
                let below: Vec<f64> =
                    (0..=shares.len()).map(|n| shares[..n].iter().sum()).collect();
                linear(&bin_edges(&table.wind_speeds), &below, wind)
            }
        }
    }

    fn mean(&self) -> f64 {
        match self {
            Self::Histogram(t) => {
                t.wind_speeds.iter().zip(&t.frequencies).map(|(v, p)| v * p).sum()
            }
            Self::Weibull(weibull) => {
                // The mean is the integral of the probability of more wind.
                let step = 0.002 * weibull.scale;
                (0..100_000)
                    .map(|i| 1.0 - weibull.cumulative((f64::from(i) + 0.5) * step))
                    .take_while(|&p| p > 1e-14)
                    .sum::<f64>()
                    * step
            }
        }
    }

    /// Bins that integrate a curve which is smooth between ascending `edges`. The edges are among
    /// them, with no probability, and the number of bins does not depend on where the edges are.
    pub fn bins(&self, edges: &[Jet], operating: [f64; 2]) -> Result<Vec<Bin>> {
        let edge = |wind: &Jet| Bin { wind: wind.clone(), probability: 0.0.into() };
        let mut bins: Vec<Bin> = edges.iter().map(edge).collect();
        match self {
            Self::Weibull(weibull) => {
                for pair in edges.windows(2) {
                    let ends = [pair[0].clone(), pair[1].clone()];
                    bins.extend(smooth!(&ends, |ends| Ok(weibull.quadrature(*ends)))?);
                }
            }
            Self::Histogram(table) => {
                let all = table.wind_speeds.iter().zip(&table.frequencies);
                let inside = all.filter(|(wind, _)| (operating[0]..=operating[1]).contains(wind));
                bins.extend(inside.map(|(&v, &p)| Bin { wind: v.into(), probability: p.into() }));
            }
        }
        Ok(bins)
    }
}
