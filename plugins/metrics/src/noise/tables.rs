//! The spectra and the spanwise distribution, by source, for the report.

use bladewright_api::metric::{Column, Table};
use bladewright_api::{Real, make};

use super::bands::{A_WEIGHTS, BANDS, a_weighted, decibels, frequency};
use super::rotor::NoiseSource;
use super::strip::Emission;

/// A level this far under a table's highest is left out, so that its plot stays readable, dB.
const DYNAMIC_RANGE: f64 = 60.0;

/// The tables of a rotor with these sources.
pub fn tables<T: Real>(
    noise_sources: &[NoiseSource<T>],
    blades: usize,
    observed: bool,
) -> Vec<Table> {
    let frequencies = || Column::new("frequency", "Hz", (0..BANDS).map(frequency));
    let power =
        spectrum(noise_sources, |_, emission, band| emission.pattern.area() * A_WEIGHTS[band]);
    let mut tables = vec![make!(Table {
        name: "sound_power_spectrum".into(),
        title: "Sound power in one-third-octave bands".into(),
        columns: power.columns(frequencies(), "dB(A)"),
        logarithmic: true,
    })];

    let stations: Vec<_> =
        noise_sources.iter().filter(|noise_source| noise_source.span.is_some()).collect();
    let mut along = BySource::new(stations.len());
    for (row, station) in stations.iter().enumerate() {
        for emission in &station.emissions {
            let power = a_weighted(&emission.spectrum).value() * emission.pattern.area();
            along.add(emission.source, row, power * blades as f64);
        }
    }
    let spans = Column::new("span", "", stations.iter().filter_map(|station| station.span));
    tables.push(make!(Table {
        name: "sound_power_along_span".into(),
        title: "Sound power of one metre of span, from all blades".into(),
        columns: along.columns(spans, "dB(A)"),
    }));

    if observed {
        let pressure = spectrum(noise_sources, |noise_source, emission, _| {
            noise_source.gains[emission.pattern as usize].value()
        });
        tables.push(make!(Table {
            name: "sound_pressure_spectrum".into(),
            title: "Unweighted sound pressure at the observer, in one-third-octave bands".into(),
            columns: pressure.columns(frequencies(), "dB"),
            logarithmic: true,
        }));
    }
    tables
}

/// The bands of all the radiators, each multiplied by a factor.
fn spectrum<T: Real>(
    noise_sources: &[NoiseSource<T>],
    factor: impl Fn(&NoiseSource<T>, &Emission<T>, usize) -> f64,
) -> BySource {
    let mut sums = BySource::new(BANDS);
    for noise_source in noise_sources {
        for emission in &noise_source.emissions {
            for (band, energy) in emission.spectrum.iter().enumerate() {
                let share = noise_source.weight.value() * factor(noise_source, emission, band);
                sums.add(emission.source, band, energy.value() * share);
            }
        }
    }
    sums
}

/// Energies by row: their total, and then each source's.
struct BySource(Vec<(&'static str, Vec<f64>)>);

impl BySource {
    fn new(rows: usize) -> Self {
        Self(vec![("total", vec![0.0; rows])])
    }

    fn add(&mut self, source: &'static str, row: usize, energy: f64) {
        let index = self.0.iter().position(|(name, _)| *name == source).unwrap_or(self.0.len());
        if index == self.0.len() {
            self.0.push((source, vec![0.0; self.0[0].1.len()]));
        }
        self.0[0].1[row] += energy;
        self.0[index].1[row] += energy;
    }

    fn columns(&self, first: Column, unit: &str) -> Vec<Column> {
        let floor = decibels(self.0[0].1.iter().copied().fold(0.0, f64::max)) - DYNAMIC_RANGE;
        let level =
            |&energy: &f64| Some(decibels(energy)).filter(|&l| l > floor).unwrap_or(f64::NAN);
        let sources = self.0.iter().map(|(name, energies)| {
            Column::new(&format!("{name}_level"), unit, energies.iter().map(level))
        });
        std::iter::once(first).chain(sources).collect()
    }
}
