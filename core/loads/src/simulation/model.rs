//! All that the runs read of one design, so that it can be stepped along each variable.

use std::collections::BTreeMap;

use bladewright_api::aero::AeroInput;
use bladewright_api::beam::BeamInput;
use bladewright_api::data::Data;
use bladewright_api::{Result, impl_data};
use bladewright_autodiff::Jet;
use bladewright_design::Responses;
use bladewright_dynamics::ControllerTuning;
use bladewright_steady::aeroelastic::RotorState;
use bladewright_steady::blade::beam::unloaded_beam;
use bladewright_steady::rotor::control::{Control, Regulation};
use bladewright_steady::rotor::{Plant, Setpoint};
use bladewright_steady::units::{DEGREE, RPM};

use super::cases::Case;
use super::hot_spots::HotSpots;
use super::options::Simulation;
use super::{SteadyDesign, TurbineSetup};

/// How many wind speeds the controller is tuned at, below rated and above it.
const TUNING_WINDS: [u32; 2] = [16, 6];
/// The change of pitch over which the fall of the torque is taken.
const PITCH_STEP: f64 = 0.5 * DEGREE;
/// The change of an angle, rad, that counts as much as doubling a size.
const LARGE_ANGLE: f64 = 0.1;

pub(super) struct SimulationModel<T = Jet> {
    /// Without operating points.
    pub aero: AeroInput<T>,
    /// Without load cases; `None` for a turbine without a structure.
    pub beam: Option<BeamInput<T>>,
    /// `None` if no case is controlled.
    pub tuning: Option<ControllerTuning<T>>,
    /// The steady state that each case starts from.
    pub starts: Vec<RotorState<T>>,
    /// The fibre stress per section force at each hot spot.
    pub stresses: Vec<[T; 6]>,
}
impl_data!(SimulationModel { aero, beam, tuning, starts, stresses });

impl SimulationModel {
    /// The model of a design, and the places at which its fatigue is counted.
    pub fn new(
        simulation: &Simulation,
        setup: &TurbineSetup,
        steady: &SteadyDesign,
        responses: &mut Responses,
    ) -> Result<(Self, HotSpots)> {
        let SteadyDesign { design, plant, regulation, sections } = *steady;
        let counts_damage = simulation.counts_damage();
        let (hot_spots, stresses) = match sections.filter(|_| counts_damage && setup.has_stresses) {
            Some(sections) => HotSpots::find(simulation, setup.grid, sections, responses)?,
            None => Default::default(),
        };
        if counts_damage && hot_spots.spots.is_empty() {
            let cause = if setup.has_stresses {
                "no material has strengths"
            } else {
                "there are no stresses"
            };
            let text = format!("`fatigue_damage` is not evaluated: {cause}");
            responses.warn_of_absence(&["fatigue_damage", "fatigue_index"], text);
        }

        let start = |case: &Case| {
            let wind = Jet::from(case.mean_wind());
            let steady = match regulation.filter(|_| !case.is_prescribed()) {
                Some(regulation) => regulation.setpoints(std::slice::from_ref(&wind))?.pop(),
                None => None,
            };
            let (speed, pitch) = steady.map(|at| (at.speed, at.pitch)).unwrap_or_default();
            let mut point = plant.point(&Setpoint {
                wind,
                speed: case.rotor_speed.map_or(speed, |given| (given * RPM).into()),
                pitch: case.pitch.map_or(pitch, |given| (given * DEGREE).into()),
            });
            point.yaw = (case.yaw * DEGREE).into();
            point.shear = case.shear.unwrap_or_default().into();
            Ok(point)
        };
        let cases = &simulation.all_cases;
        let controlled = cases.iter().any(|case| case.is_controlled(setup.control));
        let tuned = regulation.filter(|_| controlled);
        let model = Self {
            aero: plant.aero().clone(),
            beam: sections.map(|all| unloaded_beam(setup.structure, all, setup.grid, design)),
            tuning: tuned.map(|regulation| tune(setup.control, plant, regulation)).transpose()?,
            starts: plant.solve(cases.iter().map(start).collect::<Result<_>>()?, true)?,
            stresses,
        };
        Ok((model, hot_spots))
    }

    /// Each variable that moves the model, with the step that changes it by `share` at most.
    pub fn steps(&self, share: f64) -> Vec<(usize, f64)> {
        let mut rates = BTreeMap::<usize, f64>::new();
        let mut weigh = |jet: &Jet, scale: f64| {
            for (variable, slope) in jet.partials().filter(|_| scale > 0.0) {
                let rate = rates.entry(variable).or_default();
                *rate = rate.max(slope.abs() / scale);
            }
        };
        let radius = self.aero.rotor.tip[2].value;
        for station in &self.aero.rotor.stations {
            station.position.iter().for_each(|x| weigh(x, radius));
            weigh(&station.chord, station.chord.value);
            weigh(&station.thickness, station.thickness.value);
            weigh(&station.twist, LARGE_ANGLE);
            weigh(&station.pitch_axis, 1.0);
        }
        for node in self.beam.iter().flat_map(|beam| &beam.nodes) {
            for (i, row) in node.stiffness.iter().enumerate() {
                for (j, term) in row.iter().enumerate() {
                    weigh(term, (row[i].value * node.stiffness[j][j].value).sqrt());
                }
            }
            weigh(&node.mass[0][0], node.mass[0][0].value);
            weigh(&node.twist, LARGE_ANGLE);
        }
        let mut by_size = |jet: &Jet| weigh(jet, jet.value.abs().max(LARGE_ANGLE));
        self.tuning.visit_numbers(&mut by_size);
        self.aero.parameters.visit_numbers(&mut by_size);
        self.beam.iter().for_each(|beam| beam.parameters.visit_numbers(&mut by_size));
        for start in &self.starts {
            by_size(&start.point.rotor_speed);
            by_size(&start.point.pitch);
        }
        rates.into_iter().map(|(variable, rate)| (variable, share / rate)).collect()
    }

    /// The model, to first order, after a step of one variable.
    pub fn stepped(&self, (variable, step): (usize, f64)) -> SimulationModel<f64> {
        self.map_numbers(&mut |jet| {
            let slope = jet.partials().find(|partial| partial.0 == variable);
            slope.map_or(jet.value, |(_, slope)| jet.value + step * slope)
        })
    }
}

/// Reads the controller's constants from the steady states of the rotor.
///
/// Below rated the generator torque is `k Ω²`, so the gain `k` is the steady torque over `Ω²` where
/// the rotor tracks its tip speed ratio. Above rated the pitch gains follow the sensitivity
/// `-∂Q/∂β` of the aerodynamic torque `Q` to the pitch `β`, which is a central difference.
fn tune(
    control: &Control,
    plant: &Plant,
    regulation: &Regulation,
) -> Result<ControllerTuning<Jet>> {
    let [cut_in, cut_out] = control.winds().map(Jet::from);
    let rated = regulation.rated_wind.as_ref().unwrap_or(&cut_out);
    let between = |low: &Jet, high: &Jet, share: f64| Jet::sum([(1.0 - share, low), (share, high)]);
    let [below, above] = TUNING_WINDS;

    let winds = (1..below).map(|i| between(rated, &cut_in, f64::from(i) / f64::from(below - 1)));
    let mut winds: Vec<Jet> = winds.rev().chain([rated.clone()]).collect();
    winds.dedup_by_key(|wind| wind.value);
    let free = regulation.setpoints(&winds)?;
    let (slowest, at_rated) = (&free[0].speed, &free[free.len() - 1].speed);
    // Halfway between the speed limits the rotor is sure to track its tip speed ratio.
    let off_middle = |at: &Setpoint| (2.0 * at.speed.value - slowest.value - at_rated.value).abs();
    let tracking = free.iter().min_by(|a, b| off_middle(a).total_cmp(&off_middle(b)));
    let tracking = tracking.unwrap_or(&free[0]);
    let torque = plant.totals(std::slice::from_ref(tracking))?.swap_remove(0).torque;
    let mut tuning = ControllerTuning {
        torque_gain: torque.over(&tracking.speed.times(&tracking.speed)),
        speeds: [slowest.clone(), regulation.top_speed.as_ref().unwrap_or(at_rated).clone()],
        min_pitches: free.iter().map(|at| at.pitch.clone()).collect(),
        winds,
        ..ControllerTuning::default()
    };

    if let Some(power) = control.rated_power.filter(|_| regulation.rated_wind.is_some()) {
        // Pitch grows as the root of the wind above rated, so these spread it evenly.
        let share = |i: u32| (f64::from(i) / f64::from(above)).powi(2);
        let winds: Vec<Jet> = (1..=above).map(|i| between(rated, &cut_out, share(i))).collect();
        let held = regulation.setpoints(&winds)?;
        let beside =
            |at: &Setpoint| [-0.5, 0.5].map(|d| at.pitched(at.pitch.shifted(d * PITCH_STEP)));
        let loads = plant.totals(&held.iter().flat_map(beside).collect::<Vec<_>>())?;
        let falls = loads.chunks(2).map(|pair| pair[0].torque.minus(&pair[1].torque));
        tuning.sensitivities = falls.map(|fall| fall.scaled(1.0 / PITCH_STEP)).collect();
        tuning.pitches = held.into_iter().map(|at| at.pitch).collect();
        tuning.rated_power = Some((power / control.drivetrain_efficiency()).into());
    }
    Ok(tuning)
}
