//! The tables and figures of a simulation.

use bladewright_dynamics::SimulationRecord;
use bladewright_report::{Chart, Content, Outcome};
use bladewright_signals::rainflow::{self, Cycle};
use bladewright_signals::spectrum::{Spectrum, welch};

use super::TurbineSetup;
use super::campaign::{RunResult, Simulated};
use super::channels::{Channel, channels, csv};
use super::metrics::{evaluated_time, root_cycles};
use super::options::Simulation;

const TOPIC: &str = "Simulation";
/// The most samples of the run that is shown.
const SHOWN_SAMPLES: usize = 3000;
/// The samples in a window of the spectra.
const WINDOW: usize = 2048;
/// The classes of range in the rainflow plots.
const CLASSES: usize = 40;
const MOMENTS: [&str; 2] = ["flap_moment", "edge_moment"];

/// What a report needs of one run.
pub(super) struct RunDetail {
    /// The first blade's and the rotor's channels, thinned out, with the statistics of all samples.
    channels: Vec<(Channel, [f64; 4])>,
    /// Of the flapwise and the edgewise root moment.
    spectra: [Spectrum; 2],
    /// The same, counted per second.
    cycles: [Vec<Cycle>; 2],
    /// Every sample, if the run is to be written.
    pub csv: Option<String>,
}

impl RunDetail {
    pub fn new(record: &SimulationRecord, efficiency: f64, is_written: bool) -> Self {
        let mut all = channels(record, efficiency);
        let csv = is_written.then(|| csv(&all));
        all.retain(|channel| !channel.name.ends_with(char::is_numeric));
        let stride = all[0].values.len().div_ceil(SHOWN_SAMPLES + 1).max(1);
        let thinned = |channel: Channel| {
            let values = channel.values.iter().copied().step_by(stride).collect();
            let statistics = channel.statistics();
            (Channel { values, ..channel }, statistics)
        };
        let interval = record.time.first_chunk().map_or(1.0, |[first, second]| second - first);
        let moments = &record.blades[0].root_moment;
        let per_second = |cycles: Vec<Cycle>| {
            let time = evaluated_time(record);
            cycles.into_iter().map(|cycle| Cycle { count: cycle.count / time, ..cycle }).collect()
        };
        Self {
            channels: all.into_iter().map(thinned).collect(),
            spectra: [1, 0].map(|axis| welch(&moments[axis][record.start()..], interval, WINDOW)),
            cycles: root_cycles(record).map(per_second),
            csv,
        }
    }

    fn statistics(&self, name: &str) -> [f64; 4] {
        let found = self.channels.iter().find(|(channel, _)| channel.name == name);
        found.map_or([f64::NAN; 4], |found| found.1)
    }
}

/// Shows a table of the runs, and the series, spectra and cycles of the one that matters most.
pub fn show_simulation(
    simulation: &Simulation,
    setup: &TurbineSetup,
    simulated: &Simulated,
    outcome: &mut Outcome,
) {
    let runs = simulated.runs.iter().filter_map(|run| Some((run, run.detail.as_ref()?)));
    let runs: Vec<(&RunResult, &RunDetail)> = runs.collect();
    runs.iter().for_each(|(run, detail)| tabulate(run, detail, simulation, outcome));

    // The first run that diverged is shown, or else the one that does most flapwise damage.
    let weight = |run: &RunResult| {
        let share = simulation.all_cases[run.case].share().powf(simulation.slope.recip());
        let metrics = run.metrics.first();
        metrics.map_or((f64::INFINITY, 0.0), |at| (share * at.equivalent_loads[0], at.flap_moment))
    };
    let shown =
        runs.iter().reduce(|top, next| if weight(next.0) > weight(top.0) { next } else { top });
    let Some((run, detail)) = shown else { return };
    show_series(&run.name, detail, outcome);
    if run.divergence.is_none() {
        show_rainflow(&runs, simulation, setup.climate.site.lifetime, outcome);
    }
    show_damage(simulated, &setup.grid.sections, outcome);
    outcome.show(TOPIC, "Runs", Content::Listing("runs".into()));
}

fn show_damage(simulated: &Simulated, spans: &[f64], outcome: &mut Outcome) {
    if simulated.damage.is_empty() {
        return;
    }
    let materials = &simulated.hot_spots.materials;
    for (m, material) in materials.iter().enumerate() {
        let damage = simulated.damage.iter().skip(m).step_by(materials.len());
        outcome
            .table("fatigue_damage")
            .labels("material", spans.iter().map(|_| &material.name))
            .numbers("span", "", spans.iter().copied())
            .numbers("damage", "", damage.map(|&sum| if sum > 0.0 { sum } else { f64::NAN }));
    }
    let chart = Chart::new("fatigue_damage", "span", &["damage"]).split_by("material");
    let chart = Chart { log_y: true, limit: Some(1.0), ..chart };
    outcome.show(TOPIC, "Miner sum over the life", chart);
}

fn tabulate(run: &RunResult, detail: &RunDetail, simulation: &Simulation, outcome: &mut Outcome) {
    let (case, metrics) = (&simulation.all_cases[run.case], run.metrics.first());
    let [flap, edge] = metrics.map_or([f64::NAN; 2], |at| at.equivalent_loads);
    outcome
        .table("runs")
        .labels("run", [&run.name])
        .numbers("wind_speed", "m/s", [case.mean_wind()])
        .numbers("probability", "", [case.share()])
        .numbers("mean_power", "W", [detail.statistics("power")[0]])
        .numbers("max_rotor_speed", "rpm", [detail.statistics("rotor_speed")[3]])
        .numbers("flap_del", "N m", [flap])
        .numbers("edge_del", "N m", [edge])
        .numbers("max_flap_moment", "N m", [metrics.map_or(f64::NAN, |at| at.flap_moment)])
        .numbers("max_tip_deflection", "m", [metrics.map_or(f64::NAN, |at| at.tip_deflection)]);
    for (channel, statistics) in &detail.channels[1..] {
        let mut table = outcome.table("statistics");
        table.labels("run", [&run.name]).labels("channel", [&channel.name]);
        table.labels("unit", [channel.unit]);
        for (column, &value) in ["mean", "deviation", "min", "max"].iter().zip(statistics) {
            table.numbers(column, "", [value]);
        }
    }
}

fn show_series(name: &str, detail: &RunDetail, outcome: &mut Outcome) {
    for (channel, _) in &detail.channels {
        outcome.table("series").numbers(
            &channel.name,
            channel.unit,
            channel.values.iter().copied(),
        );
    }
    let charts: [(&str, &[&str]); 7] = [
        ("Wind at the hub", &["wind_speed"]),
        ("Rotor speed", &["rotor_speed"]),
        ("Pitch", &["pitch"]),
        ("Electrical power", &["power"]),
        ("Root moments", &["edge_moment", "flap_moment"]),
        ("Tip deflection", &["in_plane_deflection", "tip_deflection"]),
        ("Elastic tip twist", &["tip_twist"]),
    ];
    for (title, columns) in charts {
        outcome.show(TOPIC, &format!("{title} in {name}"), Chart::new("series", "time", columns));
    }
    let mut table = outcome.table("spectra");
    table.numbers("frequency", "Hz", detail.spectra[0].frequencies.iter().copied());
    for (column, spectrum) in MOMENTS.iter().zip(&detail.spectra) {
        table.numbers(column, "(N m)²/Hz", spectrum.values.iter().copied());
    }
    let chart = Chart::new("spectra", "frequency", &["edge_moment", "flap_moment"]);
    let title = format!("Spectra of the root moments in {name}");
    outcome.show(TOPIC, &title, Chart { log_x: true, log_y: true, ..chart });
}

/// Plots how many cycles of the life exceed each range.
fn show_rainflow(
    runs: &[(&RunResult, &RunDetail)],
    simulation: &Simulation,
    life: f64,
    outcome: &mut Outcome,
) {
    for (k, moment) in [(1, MOMENTS[1]), (0, MOMENTS[0])] {
        let weighted = runs.iter().flat_map(|(run, detail)| {
            let time = life * simulation.all_cases[run.case].share();
            detail.cycles[k].iter().map(move |cycle| Cycle { count: time * cycle.count, ..*cycle })
        });
        let cycles: Vec<Cycle> = weighted.filter(|cycle| cycle.count > 0.0).collect();
        let mut reaching = 0.0;
        for class in rainflow::histogram(&cycles, CLASSES).iter().rev() {
            reaching += class.count;
            outcome
                .table("rainflow")
                .labels("moment", [moment])
                .numbers("range", "N m", [class.range])
                .numbers("cycles", "", [class.count])
                .numbers("cumulative_cycles", "", [reaching]);
        }
    }
    let chart = Chart::new("rainflow", "cumulative_cycles", &["range"]).split_by("moment");
    outcome.show(TOPIC, "Rainflow count over the life", Chart { log_x: true, ..chart });
}
