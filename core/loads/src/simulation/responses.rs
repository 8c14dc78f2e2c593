//! The responses of a simulation, from the metrics of its runs.

use bladewright_api::data::{Data, numbers};
use bladewright_api::{ResponseInfo, ResponseShape, capability};
use bladewright_autodiff::{Jet, plain};
use bladewright_design::Responses;
use bladewright_steady::units::HOURS_PER_YEAR;

use super::TurbineSetup;
use super::campaign::Simulated;
use super::metrics::Lifetime;
use super::options::Simulation;

/// The tip deflection, over the length of the blade, up to which a linear beam holds.
const LINEAR_DEFLECTION: f64 = 0.1;

/// The responses that a simulation adds to every analysis.
pub fn declared_responses(simulation: &Simulation) -> Vec<ResponseInfo> {
    use ResponseShape::{Maximum, Number};
    let slope = simulation.slope;
    let range = |direction: &str| {
        format!("Equivalent range of the {direction} root moment: 1 Hz for life, S-N slope {slope}")
    };
    #[rustfmt::skip]
    let all = [
        ("flap_del", "N m", Number, &*range("flapwise")),
        ("edge_del", "N m", Number, &*range("edgewise")),
        ("fatigue_damage", "", Maximum, "Largest Miner sum over the life; 1 is failure"),
        ("fatigue_index", "", Maximum, "The same as a ratio of stresses: each sum to the power 1/slope"),
        ("extreme_tip_deflection", "m", Maximum, "Largest simulated tip deflection downwind"),
        ("extreme_flap_moment", "N m", Maximum, "Largest simulated flapwise root moment of either sign"),
        ("simulated_aep", "kWh", Number, "Annual energy of the simulated cases, by their probabilities"),
    ];
    all.map(|(name, unit, shape, text)| ResponseInfo::new(name, unit, text).shaped(shape)).into()
}

/// Adds the responses of runs that all reached their end, and notes the damage in `simulated`.
/// `steps` holds each variable that was differenced, with its step.
pub(super) fn add_responses(
    simulation: &Simulation,
    setup: &TurbineSetup,
    steps: &[(usize, f64)],
    has_structure: bool,
    simulated: &mut Simulated,
    responses: &mut Responses,
) {
    let life = lifetime(simulation, setup.climate.site.lifetime, simulated, steps);
    let runs: Vec<String> = simulated.runs.iter().map(|run| run.name.clone()).collect();
    responses.add_maximum("extreme_flap_moment", life.flap_moments, runs.clone());
    if has_structure {
        let limit = LINEAR_DEFLECTION * setup.turbine.blade.length.at(1.0);
        let large = setup.structure.interface().offers(capability::LARGE_DEFLECTION);
        if !large && life.tip_deflections.iter().any(|tip| tip.value > limit) {
            responses.warn(format!(
                "the simulated tip deflects by more than {limit:.3} m, where the linear beam `{}` \
                 loses accuracy",
                setup.structure.name()
            ));
        }
        responses.add_maximum("extreme_tip_deflection", life.tip_deflections, runs);
    }
    if simulation.all_cases.iter().all(|case| case.share() == 0.0) {
        return responses.warn_of_absence(
            &["flap_del", "edge_del", "fatigue_damage", "fatigue_index", "simulated_aep"],
            "no simulated case has a `probability`, so there are no fatigue responses",
        );
    }
    let [flap, edge] = life.equivalent_loads;
    responses.add_number("flap_del", flap);
    if has_structure {
        responses.add_number("edge_del", edge);
    }
    let energy = setup.control.drivetrain_efficiency() * HOURS_PER_YEAR / 1e3;
    responses.add_number("simulated_aep", life.power.scaled(energy));

    let (materials, indices) = (&simulated.hot_spots.materials, life.fatigue_indices);
    if simulated.hot_spots.spots.is_empty() {
        return;
    }
    let places = setup.grid.sections.iter().flat_map(|span| {
        materials.iter().map(move |material| format!("span {span:.2}, {}", material.name))
    });
    let places: Vec<String> = places.collect();
    let damage = indices.iter().zip(materials.iter().cycle()).map(|(index, material)| {
        let (slope, root) = (material.curve.slope, index.value);
        Jet::chain(root.powf(slope), [(slope * root.powf(slope - 1.0), index)])
    });
    let damage: Vec<Jet> = damage.collect();
    simulated.damage = plain(&damage);
    responses.add_maximum("fatigue_damage", damage, places.clone());
    responses.add_maximum("fatigue_index", indices, places);
}

/// The metrics of a life of so many seconds, with their forward differences as gradients.
fn lifetime(
    simulation: &Simulation,
    life: f64,
    simulated: &Simulated,
    steps: &[(usize, f64)],
) -> Lifetime<Jet> {
    let of_model = |index: usize| {
        let share = |case: usize| simulation.all_cases[case].share();
        let runs = simulated.runs.iter().map(|run| (share(run.case), &run.metrics[index]));
        Lifetime::new(&runs.collect::<Vec<_>>(), life, simulation.slope, &simulated.hot_spots)
    };
    let stepped: Vec<Vec<f64>> = (1..=steps.len()).map(|i| numbers(&of_model(i))).collect();
    let variables: Vec<Jet> = steps.iter().map(|step| Jet::variable(0.0, step.0)).collect();
    let mut next = 0..;
    of_model(0).map_numbers(&mut |&value| {
        let i = next.next().unwrap_or_default();
        let slopes = stepped.iter().zip(steps).map(|(moved, step)| (moved[i] - value) / step.1);
        Jet::chain(value, slopes.zip(&variables))
    })
}
