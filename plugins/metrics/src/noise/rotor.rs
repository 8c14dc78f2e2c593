//! The sound of a whole rotor.
//!
//! The strips are incoherent, so their energies add up, along the span and over the blades. With
//! the A-weighted energy `E` that each mechanism emits per metre, and its directivity `D`,
//!
//! ```text
//! sound_power    = 10 log(blades ∫ Σ E (∮ D dΩ) ds)        over all directions, at rest
//! sound_pressure = 10 log(blades ∫ Σ E mean(D / r²) ds)    over a revolution, at the observer
//! ```
//!
//! The tip vortex is added to both as a point source.

use bladewright_api::aero::Rotor;
use bladewright_api::capability::{OPERATION, TANGENTS};
use bladewright_api::metric::{MetricInput, MetricOutput, WindBin};
use bladewright_api::{Error, Interface, Real, ResponseInfo, ResponseShape, Result, make};

use super::bands::{a_weighted, decibels};
use super::conditions::Conditions;
use super::directivity::Observer;
use super::strip::{Emission, NoiseModel, Strip};
use super::tables::tables;
use crate::blade::{distance, interpolate, optional, rated, span_fraction, wind_std_dev};

/// The span whose chord and flow set the tip vortex. At the very tip the chord closes, and the
/// angle of attack is an artefact of the tip-loss factor.
const TIP_REGION: f64 = 0.97;

/// What every noise model offers and needs.
pub fn interface() -> Interface {
    let mut interface = Interface::providing(&[TANGENTS]).requiring(&[OPERATION]);
    interface.responses = vec![
        ResponseInfo::new("sound_power", "dB(A)", "The sound power level of the rotor, re 1 pW")
            .shaped(ResponseShape::Number),
        ResponseInfo::new(
            "sound_pressure",
            "dB(A)",
            "The mean level at the observer, in a free field",
        )
        .shaped(ResponseShape::Number),
    ];
    interface
}

/// A station, or the tip, as a source of sound.
pub struct NoiseSource<T> {
    /// The span fraction of a station; `None` for the tip, whose emissions are not per metre.
    pub span: Option<f64>,
    /// The length of blade that the source stands for, times the number of blades.
    pub weight: T,
    pub emissions: Vec<Emission<T>>,
    /// The factor from an emission to the sound at the observer, for each directivity, 1/m².
    pub gains: [T; 3],
}

impl<T: Real> NoiseSource<T> {
    /// The A-weighted sound power, over 1 pW, and mean square pressure at the observer, before `weight`.
    fn power_and_pressure(&self) -> [T; 2] {
        self.emissions.iter().fold([T::ZERO; 2], |[power, pressure], emission| {
            let (sum, pattern) = (a_weighted(&emission.spectrum), emission.pattern);
            [power + sum * pattern.area(), pressure + sum * self.gains[pattern as usize]]
        })
    }
}

/// The responses and tables of a noise model.
pub fn evaluate<T: Real>(
    model: &impl NoiseModel,
    conditions: &Conditions,
    input: &MetricInput<T>,
) -> Result<MetricOutput<T>> {
    let mut notes = Vec::new();
    let observer = observer(conditions, &input.rotor, &mut notes);
    let noise_sources = noise_sources(model, conditions, input, observer.as_ref())?;
    let (mut power, mut pressure) = (T::ZERO, T::ZERO);
    for noise_source in &noise_sources {
        let [radiated, received] = noise_source.power_and_pressure();
        power += radiated * noise_source.weight;
        pressure += received * noise_source.weight;
    }
    if power.value() == 0.0 {
        notes.push(
            "sound_power and sound_pressure have no value: no air moves over the blade".into(),
        );
    }
    let level = |energy: T| (energy.value() != 0.0).then(|| decibels(energy));
    let responses =
        vec![optional("sound_power", level(power)), optional("sound_pressure", level(pressure))];
    let mut output = make!(MetricOutput { responses, notes });
    if input.with_tables && power.value() > 0.0 {
        output.tables = tables(&noise_sources, input.rotor.blades, observer.is_some());
    }
    Ok(output)
}

fn observer<T: Real>(
    conditions: &Conditions,
    rotor: &Rotor<T>,
    notes: &mut Vec<String>,
) -> Option<Observer<T>> {
    if rotor.hub_height.value() <= 0.0 {
        notes.push("sound_pressure was not evaluated: the turbine has no hub height".into());
        return None;
    }
    let position = conditions.observer.map(|position| position.map(T::from)).unwrap_or_else(|| {
        let downwind = rotor.hub_height + rotor.tip[2];
        notes.push(format!(
            "sound_pressure is for the default `observer`: on the ground, {:.1} m downwind",
            downwind.value()
        ));
        [downwind, T::ZERO, T::ZERO]
    });
    Some(Observer::new(rotor, position))
}

fn noise_sources<T: Real>(
    model: &impl NoiseModel,
    conditions: &Conditions,
    input: &MetricInput<T>,
    observer: Option<&Observer<T>>,
) -> Result<Vec<NoiseSource<T>>> {
    let (rotor, state) = (&input.rotor, OperatingState::at(input, conditions.wind_speed)?);
    let (wind_speed, pitch) =
        (state.value(|bin| bin.point.wind_speed), state.value(|bin| bin.point.pitch));
    let wind_std_dev = match conditions.turbulence_intensity {
        Some(intensity) => wind_speed * intensity,
        None => wind_std_dev(&input.site, wind_speed),
    };
    let strip_at = |i: usize| Strip {
        air: &input.air,
        chord: rotor.stations[i].chord,
        thickness: rotor.stations[i].thickness,
        speed: state.value(|bin| bin.loads.stations[i].relative_speed),
        angle_of_attack: state.value(|bin| bin.loads.stations[i].angle_of_attack),
        wind_std_dev,
        turbulence_length: conditions.turbulence_length,
    };
    let strips: Vec<_> = (0..rotor.stations.len()).map(strip_at).collect();
    let spans: Vec<T> = rotor.stations.iter().map(|s| span_fraction(rotor, &s.position)).collect();
    let gains = |strip: &Strip<T>, position: &[T; 3], twist: T| {
        observer.map_or([T::ZERO; 3], |o| o.gains(position, twist + pitch, strip.mach()))
    };

    let (blades, mut noise_sources) = (rotor.blades as f64, Vec::new());
    for (i, length) in counted_lengths(rotor, &spans, conditions.span).into_iter().enumerate() {
        let (strip, station, span) = (&strips[i], &rotor.stations[i], spans[i].value());
        if length.value() > 0.0 && is_audible(strip).map_err(|e| e.at(format!("span {span:.2}")))? {
            let (emissions, gains) =
                (model.per_span(strip), gains(strip, &station.position, station.twist));
            noise_sources.push(NoiseSource {
                span: Some(span),
                weight: length * blades,
                emissions,
                gains,
            });
        }
    }
    let near_tip = |value: &dyn Fn(usize) -> T| {
        interpolate((0..spans.len()).map(|i| [spans[i], value(i)]), T::from(TIP_REGION))
    };
    let tip = Strip {
        chord: near_tip(&|i| strips[i].chord),
        speed: near_tip(&|i| strips[i].speed),
        angle_of_attack: near_tip(&|i| strips[i].angle_of_attack),
        ..strip_at(strips.len() - 1)
    };
    if conditions.span[1] == 1.0 && is_audible(&tip)? {
        let gains = gains(&tip, &rotor.tip, near_tip(&|i| rotor.stations[i].twist));
        noise_sources.push(NoiseSource {
            span: None,
            weight: blades.into(),
            emissions: model.at_tip(&tip),
            gains,
        });
    }
    Ok(noise_sources)
}

/// Whether a strip has any flow. The fits take the logarithm of its Reynolds number, and hold only
/// in subsonic flow.
fn is_audible<T: Real>(strip: &Strip<T>) -> Result<bool> {
    match strip.mach().value() {
        mach if mach < 0.9 => Ok(strip.reynolds().value() > 1.0),
        mach => {
            Err(Error::input(format!("the noise models need subsonic flow, not Mach {mach:.2}")))
        }
    }
}

/// The hub, a station or the tip, with the station whose emission holds there.
struct Knot<T> {
    station: usize,
    span: T,
    position: [T; 3],
}

/// The length of blade that each station stands for, within the span fractions `from` to `to`.
///
/// These are the weights of an integral in which the emission per metre is linear between stations,
/// and constant from there to the hub and the tip.
fn counted_lengths<T: Real>(rotor: &Rotor<T>, spans: &[T], [from, to]: [f64; 2]) -> Vec<T> {
    let mut lengths = vec![T::ZERO; spans.len()];
    let hub = [T::ZERO, T::ZERO, rotor.hub_radius];
    let mut inner = Knot { station: 0, span: T::ZERO, position: hub };
    let tip = Knot { station: spans.len() - 1, span: T::ONE, position: rotor.tip };
    let knot = |i: usize| Knot { station: i, span: spans[i], position: rotor.stations[i].position };
    for outer in (0..spans.len()).map(knot).chain([tip]) {
        let (start, end) = (inner.span.max(from.into()), outer.span.min(to.into()));
        if end.value() > start.value() {
            let width = outer.span - inner.span;
            let length = distance(&inner.position, &outer.position) * (end - start) / width;
            let outer_share = ((start + end) / 2.0 - inner.span) / width;
            lengths[inner.station] += length * (-outer_share + 1.0);
            lengths[outer.station] += length * outer_share;
        }
        inner = outer;
    }
    lengths
}

/// The state of the turbine at one wind speed, between points of its power curve.
struct OperatingState<'a, T> {
    bins: &'a [WindBin<T>],
    wind_speed: T,
}

impl<'a, T: Real> OperatingState<'a, T> {
    fn at(input: &'a MetricInput<T>, wind_speed: Option<f64>) -> Result<Self> {
        let (rated, bins) = (rated(input)?, &input.operation[..]);
        let Some(wind_speed) = wind_speed else {
            return Ok(Self {
                bins: std::slice::from_ref(rated),
                wind_speed: rated.point.wind_speed,
            });
        };
        let [low, high] = [0, bins.len() - 1].map(|i| bins[i].point.wind_speed.value());
        if !(low..=high).contains(&wind_speed) {
            return Err(Error::input(format!(
                "the option `wind_speed` is {wind_speed} m/s, but the power curve runs from {low:.2} to {high:.2} m/s"
            )));
        }
        Ok(Self { bins, wind_speed: wind_speed.into() })
    }

    fn value(&self, of: impl Fn(&WindBin<T>) -> T) -> T {
        interpolate(self.bins.iter().map(|bin| [bin.point.wind_speed, of(bin)]), self.wind_speed)
    }
}
