//! Runs every case and seed of a design, and turns them into responses.
//!
//! Derivatives are forward differences on the same wind. What is stepped is the [`Machine`], along
//! the exact gradients that it carries, so no section is solved and no controller tuned again.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use bladewright_api::data::{Data, numbers};
use bladewright_api::{Error, ErrorKind, Response, Result, capability, make};
use bladewright_dynamics::{Divergence, Record};

use super::flight::Flight;
use super::hot_spots::HotSpots;
use super::machine::Machine;
use super::measures::{Lifetime, Measures};
use super::options::Simulation;
use super::present::Detail;
use super::remote::Sent;
use crate::Runner;
use crate::analysis::responses::{Need, Scope};
use crate::analysis::sections::Sections;
use crate::analysis::{Analyzer, Evaluation};
use crate::commands::{Crew, Topic, Workers};
use crate::design::Design;
use crate::jet::{Jet, in_parallel, largest, plain};
use crate::site::HOURS_PER_YEAR;

/// The tip deflection, over the length of the blade, up to which a linear beam holds.
const LINEAR_DEFLECTION: f64 = 0.1;

/// Who looks on.
#[derive(Clone, Copy)]
pub(super) struct Watch<'a> {
    /// Whether the runs are to be shown in a report.
    pub with_detail: bool,
    /// The runner of `simulate`, which hears of progress, can stop it, and writes the series.
    pub runner: Option<&'a Runner>,
}

/// One run of the design.
pub(super) struct Flown {
    /// The name of its case, with the seed if that matters.
    pub name: String,
    pub case: usize,
    pub divergence: Option<Divergence>,
    /// Of the design, and then after a step of each variable. Empty if it diverged.
    pub measures: Vec<Measures>,
    pub detail: Option<Detail>,
    /// The seconds spent on its wind, on its integration, and on counting its cycles.
    pub seconds: [f64; 3],
}

/// Every run of one design.
pub(crate) struct Simulated {
    pub(super) runs: Vec<Flown>,
    pub(super) hot_spots: HotSpots,
    /// The Miner sum of each section and material; empty if there is none.
    pub(super) damage: Vec<f64>,
}

impl Simulated {
    /// When and why each diverged run stopped.
    pub(super) fn failures(&self) -> impl Iterator<Item = String> {
        self.runs.iter().filter_map(|run| {
            let Divergence { time, cause } = run.divergence.as_ref()?;
            let phase = if *time < 0.0 { ", in its run-in" } else { "" };
            Some(format!("the run `{}` diverged at {time:.2} s{phase}: {cause}", run.name))
        })
    }
}

/// One machine's flight: what is kept of its record, its measures, and its part of the seconds.
type Leg<K> = (K, Option<Measures>, [f64; 3]);
type Kept = (Option<Divergence>, Option<Detail>);

struct Campaign<'a> {
    simulation: &'a Simulation,
    analyzer: &'a Analyzer,
    watch: Watch<'a>,
    /// The design, and then the design after a step of each variable.
    machines: Vec<Machine<f64>>,
    hot_spots: HotSpots,
}

impl Simulation {
    /// Runs every case. Unless a run diverges, it adds the responses to `done`.
    pub(super) fn simulate(
        &self,
        analyzer: &Analyzer,
        design: &Design,
        watch: Watch,
        done: &mut Evaluation,
    ) -> Result<Simulated> {
        self.remark(analyzer, &mut done.notes);
        let (machine, hot_spots) = self.machine(analyzer, design, done)?;
        let steps = machine.steps(self.difference_step);
        let stepped = steps.iter().map(|&step| machine.stepped(step));
        let machines = [plain(&machine)].into_iter().chain(stepped).collect();
        let campaign = Campaign { simulation: self, analyzer, watch, machines, hot_spots };
        let runs = campaign.fly_all()?;

        let mut simulated = Simulated { runs, hot_spots: campaign.hot_spots, damage: Vec::new() };
        if simulated.failures().next().is_none() {
            let life = self.lifetime(analyzer, &simulated, &steps);
            self.respond_to(life, analyzer, machine.beam.is_some(), &mut simulated, done);
        }
        Ok(simulated)
    }

    /// One run of the input blade, for the process that asked for it.
    pub(super) fn fly_alone(
        &self,
        analyzer: &Analyzer,
        runner: &Runner,
        (case, repeat): (usize, u32),
    ) -> Result<Sent> {
        let (machine, hot_spots) =
            self.machine(analyzer, &Design::input(), &mut Evaluation::default())?;
        let watch = Watch { with_detail: false, runner: Some(runner) };
        let machines = vec![plain(&machine)];
        let campaign = Campaign { simulation: self, analyzer, watch, machines, hot_spots };
        let mut flown = campaign.fly_each(case, repeat, &|_, record| record)?;
        let (record, measures, seconds) = flown.swap_remove(0);
        Ok(Sent::new(record, measures, seconds))
    }

    fn machine(
        &self,
        analyzer: &Analyzer,
        design: &Design,
        done: &mut Evaluation,
    ) -> Result<(Machine, HotSpots)> {
        let wanted = self.damage.evaluate && self.settled.iter().any(|case| case.share() > 0.0);
        let stressed = wanted && analyzer.sections_offer(capability::STRESS_POINTS);
        let will_do = |blade: &&Sections| {
            let mut solutions = blade.sections.iter().filter_map(|at| at.solution.as_ref());
            !stressed || solutions.all(|solution| solution.input.with_points)
        };
        let solved;
        let (rotor, sections) = match (&done.rotor, done.sections.as_ref().filter(will_do)) {
            (Some(rotor), Some(sections)) => (Some(rotor), Some(sections)),
            _ => {
                let scope = Scope::of(&[if stressed { Need::Strength } else { Need::Sections }]);
                let geometry = analyzer.geometry_of(design)?;
                let rotor = analyzer.rotor_of(&geometry, design)?;
                solved = (rotor, analyzer.sections_of(&geometry, design, &scope)?);
                (solved.0.as_ref(), solved.1.as_ref())
            }
        };
        let rotor = rotor.ok_or_else(|| Error::input("a simulation needs airfoils"))?;
        let (hot_spots, stresses) = match sections.filter(|_| stressed) {
            Some(sections) => HotSpots::find(self, analyzer, sections, &mut done.notes)?,
            None => Default::default(),
        };
        if wanted && hot_spots.spots.is_empty() {
            let cause =
                if stressed { "no material has strengths" } else { "there are no stresses" };
            done.notes.push(format!("`fatigue_damage` is not evaluated: {cause}"));
        }
        let machine = Machine::new(analyzer, design, rotor, sections, &self.settled, stresses)?;
        Ok((machine, hot_spots))
    }

    /// Says what the runs assume.
    fn remark(&self, analyzer: &Analyzer, notes: &mut Vec<String>) {
        let (name, interface) = (analyzer.models.aero.name(), analyzer.models.aero.interface());
        if !self.is_unsteady(analyzer) {
            let cause = match self.unsteady {
                true => format!("`{name}` has no time stepper"),
                false => "`simulation.unsteady` is off".into(),
            };
            notes.push(format!(
                "{cause}, so the flow is quasi-steady: no dynamic inflow, dynamic stall or skewed wake"
            ));
            let lacks = [
                (capability::DISTURBANCE, "each blade meets one wind, the mean of its span"),
                (capability::DEFORMATION, "elastic twist and slope do not change the air loads"),
            ];
            for (word, effect) in lacks.into_iter().filter(|lack| !interface.offers(lack.0)) {
                notes.push(format!("`{name}` takes no {word}, so {effect}"));
            }
        }
        if analyzer.grid.nodes.is_empty() {
            notes.push(
                "without a structure the simulated blades are rigid and weightless, so there is no \
                 `edge_del` or `extreme_tip_deflection`; the rotor's inertia is \
                 `simulation.drivetrain_inertia`, or else typical of its size"
                    .into(),
            );
        }
        if let [only] = &self.settled[..]
            && only.probability == Some(1.0)
        {
            notes.push(format!(
                "the one case `{}` stands for the whole life; `simulation.preset = \"dlc-1.2\"` \
                 covers every wind speed",
                only.name()
            ));
        }
    }

    /// The measures of the life, with their gradients.
    fn lifetime(
        &self,
        analyzer: &Analyzer,
        simulated: &Simulated,
        steps: &[(usize, f64)],
    ) -> Lifetime<Jet> {
        let of_machine = |index: usize| {
            let runs = simulated.runs.iter();
            let runs: Vec<_> =
                runs.map(|run| (self.settled[run.case].share(), &run.measures[index])).collect();
            Lifetime::new(&runs, analyzer.climate.site.lifetime, self.slope, &simulated.hot_spots)
        };
        let stepped: Vec<Vec<f64>> = (1..=steps.len()).map(|i| numbers(&of_machine(i))).collect();
        let variables: Vec<Jet> = steps.iter().map(|step| Jet::variable(0.0, step.0)).collect();
        let mut next = 0..;
        of_machine(0).map_numbers(&mut |&value| {
            let i = next.next().unwrap_or_default();
            let slopes = stepped.iter().zip(steps).map(|(moved, step)| (moved[i] - value) / step.1);
            Jet::chain(value, slopes.zip(&variables))
        })
    }

    fn respond_to(
        &self,
        life: Lifetime<Jet>,
        analyzer: &Analyzer,
        has_structure: bool,
        simulated: &mut Simulated,
        done: &mut Evaluation,
    ) {
        let peak = |name: &str, parts: Vec<Jet>, places: &[String]| {
            let values = Vec::from_iter(largest(&parts));
            make!(Response { name: name.into(), values, parts, places: places.into() })
        };
        let runs: Vec<String> = simulated.runs.iter().map(|run| run.name.clone()).collect();
        done.respond(peak("extreme_flap_moment", life.flap_moments, &runs));
        if has_structure {
            let limit = LINEAR_DEFLECTION * analyzer.turbine().blade.length.at(1.0);
            let large = analyzer.models.structure.interface().offers(capability::LARGE_DEFLECTION);
            if !large && life.tip_deflections.iter().any(|tip| tip.value > limit) {
                done.notes.push(format!(
                    "the simulated tip deflects by more than {limit:.3} m, where the linear beam `{}` \
                     loses accuracy",
                    analyzer.models.structure.name()
                ));
            }
            done.respond(peak("extreme_tip_deflection", life.tip_deflections, &runs));
        }
        if self.settled.iter().all(|case| case.share() == 0.0) {
            let note = "no simulated case has a `probability`, so there are no fatigue responses";
            return done.notes.push(note.into());
        }
        let [flap, edge] = life.equivalent_loads;
        done.scalar("flap_del", flap);
        if has_structure {
            done.scalar("edge_del", edge);
        }
        let energy = analyzer.study.control.drivetrain_efficiency() * HOURS_PER_YEAR / 1e3;
        done.scalar("simulated_aep", life.power.scaled(energy));

        let (materials, indices) = (&simulated.hot_spots.materials, life.fatigue_indices);
        if simulated.hot_spots.spots.is_empty() {
            return;
        }
        let places = analyzer.grid.sections.iter().flat_map(|span| {
            materials.iter().map(move |material| format!("span {span:.2}, {}", material.name))
        });
        let places: Vec<String> = places.collect();
        let damage = indices.iter().zip(materials.iter().cycle()).map(|(index, material)| {
            let (slope, root) = (material.curve.slope, index.value);
            Jet::chain(root.powf(slope), [(slope * root.powf(slope - 1.0), index)])
        });
        let damage: Vec<Jet> = damage.collect();
        simulated.damage = plain(&damage);
        done.respond(peak("fatigue_damage", damage, &places));
        done.respond(peak("fatigue_index", indices, &places));
    }
}

impl Campaign<'_> {
    fn fly_all(&self) -> Result<Vec<Flown>> {
        let cases = self.simulation.settled.iter().enumerate();
        let runs: Vec<(usize, u32)> = cases
            .flat_map(|(i, case)| (0..case.seeds.unwrap_or(1)).map(move |repeat| (i, repeat)))
            .collect();
        if let Some(workers) = self.watch.runner.and_then(|runner| runner.workers.as_deref()) {
            return self.fly_elsewhere(workers, &runs);
        }
        let count = AtomicUsize::new(0);
        let report = || {
            let done = count.fetch_add(1, Ordering::Relaxed);
            self.watch.runner.inspect(|to| to.report(done, Some(runs.len()), "simulating".into()));
        };
        report();
        in_parallel(runs.len(), &|i| {
            let (case, repeat) = runs[i];
            let each = self.fly_each(case, repeat, &|i, record| self.keep(i, record, repeat))?;
            report();
            Ok(self.gather(case, repeat, each))
        })
    }

    /// Only `simulate` has workers, so there is one machine: the input blade.
    fn fly_elsewhere(&self, workers: &dyn Workers, runs: &[(usize, u32)]) -> Result<Vec<Flown>> {
        let sent: Vec<Sent> = Crew::new(workers, self.analyzer, Topic::Runs)?.send(runs)?;
        let open = |(sent, &(case, repeat)): (Sent, &(usize, u32))| {
            let (record, measures, seconds) = sent.open();
            self.gather(case, repeat, vec![(self.keep(0, record, repeat), measures, seconds)])
        };
        Ok(sent.into_iter().zip(runs).map(open).collect())
    }

    fn seed(&self, repeat: u32) -> u32 {
        self.simulation.first_seed.wrapping_add(repeat)
    }

    fn name(&self, case: usize, repeat: u32) -> String {
        let settled = &self.simulation.settled[case];
        match settled.is_seeded() {
            true => format!("{}_seed{}", settled.name(), self.seed(repeat)),
            false => settled.name().into(),
        }
    }

    /// Flies each machine in one wind. `keep` is given the machine's index and its record.
    fn fly_each<K: Send>(
        &self,
        case: usize,
        repeat: u32,
        keep: &(dyn Fn(usize, Record) -> K + Sync),
    ) -> Result<Vec<Leg<K>>> {
        let Self { simulation, analyzer, .. } = *self;
        // An error that starts with a key is given its file and line.
        let at_run = |error: Error| match error.message.starts_with("simulation.") {
            true => error,
            false if error.kind == ErrorKind::Interrupted => error,
            false => error.at(format!("the run `{}`", self.name(case, repeat))),
        };
        let go_on = || self.watch.runner.map_or(Ok(()), Runner::go_on);
        go_on()?;
        let clock = Instant::now();
        let wind = simulation.wind(analyzer, case, self.seed(repeat)).map_err(at_run)?;
        let generating = clock.elapsed().as_secs_f64();

        in_parallel(self.machines.len(), &|i| {
            let (machine, clock) = (&self.machines[i], Instant::now());
            let record = Flight { simulation, analyzer, machine, case }.run(&wind, &go_on)?;
            let integrating = clock.elapsed().as_secs_f64();
            let measures = (record.divergence.is_none()).then(|| {
                Measures::new(&record, simulation.slope, &self.hot_spots, &machine.stresses)
            });
            let counting = clock.elapsed().as_secs_f64() - integrating;
            let seconds = [if i == 0 { generating } else { 0.0 }, integrating, counting];
            Ok((keep(i, record), measures, seconds))
        })
        .map_err(at_run)
    }

    fn keep(&self, machine: usize, record: Record, repeat: u32) -> Kept {
        let detail = (machine == 0 && self.watch.with_detail).then(|| {
            let is_written = self.watch.runner.is_some() && self.simulation.writes(&record, repeat);
            Detail::new(&record, self.analyzer, is_written)
        });
        (record.divergence, detail)
    }

    fn gather(&self, case: usize, repeat: u32, legs: Vec<Leg<Kept>>) -> Flown {
        let (name, seconds) = (self.name(case, repeat), [0.0; 3]);
        let mut flown =
            Flown { name, case, divergence: None, measures: vec![], detail: None, seconds };
        for ((divergence, detail), measures, seconds) in legs {
            flown.divergence = flown.divergence.or(divergence);
            flown.measures.extend(measures);
            flown.detail = flown.detail.or(detail);
            flown.seconds.iter_mut().zip(seconds).for_each(|(sum, own)| *sum += own);
        }
        flown
    }
}
