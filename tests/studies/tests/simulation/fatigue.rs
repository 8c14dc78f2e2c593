//! Equivalent loads and damage against other ways to them, and their derivatives.

use bladewright_engine::DesignProblem;
use bladewright_signals::series::Series;

use super::*;

/// NREL 5 MW with its ElastoDyn blade, and the operation that those files do not hold.
fn openfast_turbine(settings: &[&str]) -> Input {
    let control = "control={ rated_power = 5e6, efficiency = 0.944, min_rotor_speed = 6.9, \
                   max_rotor_speed = 12.1, tip_speed_ratio = 7.55 }";
    let input =
        reference_input("turbines/nrel5mw-openfast/AeroDyn.dat", &[control, "site.iec_class=IB"]);
    with(input, settings)
}

#[test]
#[ignore = "needs the reference data"]
fn nrel_5mw_has_the_means_of_openfast_in_turbulence() {
    let file = reference("unsteady/5MW_Land_DLL_WTurb/5MW_Land_DLL_WTurb.outb");
    let theirs = Series::read(&file).unwrap();
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let their = |name| mean(&theirs.channel(name).unwrap().values);
    let channels = [
        ("rotor_speed", "RotSpeed", 1.0),
        ("power", "GenPwr", 1e3),
        ("flap_moment", "RootMyb1", 1e3),
    ];
    // Its wind field has a mean of 12 m/s. At the hub, the one minute that it ran has 12.94 m/s.
    for (wind, pins) in [(12.0, [0.007, 0.037, 0.02]), (12.94, [0.005, 0.005, 0.105])] {
        let case = format!("simulation.cases=[{{ wind_speed = {wind}, seeds = 6 }}]");
        let run = simulate(&openfast_turbine(&[&case, "simulation.series=none"]));
        for ((ours, name, unit), pin) in channels.into_iter().paired(pins) {
            let case = format!("Published, six seeds at {wind} m/s: mean `{ours}`");
            let mut claim =
                Subject::Simulation.claim(case, "OpenFAST's `5MW_Land_DLL_WTurb`").pin(pin);
            if wind == 12.0 {
                claim = claim.tolerance(0.1);
            }
            claim.hold_close(mean(&statistic(&run, ours, "mean")), unit * their(name));
        }
    }
}

/// The closed form lets a fixed share `1 - a` of the shear through, but the induced velocity does
/// not grow with the local wind. It is a third too low below rated, where only pins hold.
fn assert_shear_alone(what: &str, input: &Input, pins: [f64; 4]) {
    for (wind, pin) in [8, 11, 16, 20].into_iter().paired(pins) {
        let site = format!(
            "site={{ turbulence_intensity = 0, shear = 0.2, histogram = {{ wind_speeds = [{wind}, {wind}.5], frequencies = [1, 0] }} }}"
        );
        let input = with(input.clone(), &[&site, "load_cases=[]"]);
        let metric = with(input.clone(), &["models.metrics=['analytical-fatigue']"]);
        let closed = runner().analyze(&metric).unwrap();
        // The closed form knows neither the tower nor the weight that pitch turns flapwise.
        let simulation = format!(
            "simulation={{ duration = 100, modes = [0, 0, 0], gravity = false, tower.shadow = false, \
             cases = [{{ kind = 'steady', wind_speed = {wind} }}] }}"
        );
        let run = simulate(&with(input, &[&simulation, "turbine.tilt=0"]));
        let [found, expected] = [&run, &closed].map(|run| scalar(run, "flap_del"));
        let case = format!("{what}, rigid, in shear alone: `flap_del` at {wind} m/s");
        let mut claim = Subject::Simulation.claim(case, "`analytical-fatigue`").pin(pin);
        if wind >= 16 {
            claim = claim.tolerance(0.2);
        }
        claim.hold_close(found, expected);
    }
}

#[test]
fn in_shear_alone_a_stiff_blade_has_the_analytical_equivalent_load() {
    let input = example("nrel5mw", &["analysis.sections=8"]);
    assert_shear_alone("The example", &input, [0.62, 0.59, 0.14, 0.09]);
}

#[test]
#[ignore = "needs the reference data"]
fn in_shear_alone_the_published_blade_has_it_too() {
    assert_shear_alone("Published", &openfast_turbine(&[]), [0.58, 0.5, 0.15, 0.11]);
}

/// A slow rotor in a vacuum reverses the stress of a level blade's weight once a turn.
#[test]
fn gravity_does_the_damage_of_its_static_stress() {
    let case = "{ kind = 'steady', wind_speed = 0, rotor_speed = 2, pitch = 0, azimuth = 90 }";
    let level = |sign| {
        format!("{{ kind = 'prescribed', name = '{sign}', gravity = [0, {sign}9.80665, 0] }}")
    };
    let settings = [
        "site.air_density=1e-9",
        "turbine.cone=0",
        "turbine.tilt=0",
        "control={ strategy = 'stall-regulated', rotor_speeds = 10 }",
        "models.failure=max-stress",
        &format!("load_cases=[{}, {}]", level('+'), level('-')),
        "simulation.modes=[0, 0, 0]",
        "simulation.run_in=0",
        "simulation.duration=60",
    ];
    let mut input = small(case, &settings);
    // Only the stress along the fibres counts, in the static check too.
    for (material, fibre) in [7e8, 4.5e8, 1.8e8, 2e6].into_iter().enumerate() {
        for (kind, first) in [("tensile", 1.3 * fibre), ("compressive", fibre), ("shear", 1e12)] {
            let key = format!("turbine.materials.{material}.{kind}_strength");
            input.set(&key, &format!("[{first:e}, 1e12, 1e12]")).unwrap();
        }
    }
    let run = runner().analyze(&input).unwrap();
    let turns = 2.0 * 60.0 * 8760.0 * 20.0_f64;
    let index = scalar(&run, "fatigue_index");
    let claim = Subject::Simulation.claim(
        "Damage from gravity, as `fatigue_index`",
        "The static stress and the number of turns",
    );
    claim
        .tolerance(0.01)
        .pin(0.007)
        .hold_close(index, scalar(&run, "failure_index") * turns.powf(0.1));
    assert_close("damage", scalar(&run, "fatigue_damage"), index.powi(10), 1e-9);

    // Ten times the speed adds a centrifugal mean stress, which only the correction notices.
    let fast = with(input, &["simulation.cases.0.rotor_speed=20"]);
    let [plain, corrected] = ["none", "goodman"].map(|rule| {
        let rule = format!("simulation.damage.mean_stress={rule}");
        scalar(&simulate(&with(fast.clone(), &[&rule])), "fatigue_index")
    });
    assert_close("ten times the cycles", plain, index * 10_f64.powf(0.1), 0.01);
    assert!(corrected > 1.005 * plain && corrected < 1.2 * plain, "{corrected} and {plain}");
}

#[test]
fn derivatives_follow_differences_of_whole_analyses() {
    let variables = "optimize.variables=[
        { target = 'chord', points = 1, scale = [0.8, 1.2] },
        { target = 'twist', points = 1, offset = [-2, 2] },
        { target = 'layers.spar_cap_ss.thickness', points = 1, scale = [0.8, 1.2] },
        { target = 'layers.spar_cap_ps.fibre_angle', points = 1, offset = [-5, 5] },
    ]";
    let settings =
        [variables, "optimize.constraints=[]", "simulation.duration=20", "simulation.run_in=5"];
    let input = small("{ wind_speed = 14 }", &settings);
    for response in
        ["flap_del", "edge_del", "fatigue_index", "extreme_tip_deflection", "simulated_aep"]
    {
        let objective =
            format!("optimize.objective={{ kind = 'weighted-sum', terms = {{ {response} = 1 }} }}");
        let problem = DesignProblem::new(&runner(), &with(input.clone(), &[&objective])).unwrap();
        let variables = problem.problem().variables;
        let start: Vec<f64> = variables.iter().map(|variable| variable.initial).collect();
        let gradient = problem.evaluate(&start, true).unwrap().gradient;
        let changes = variables.iter().enumerate().map(|(i, variable)| {
            let (lower, upper) = variable.bounds.ends();
            let [ahead, behind] = [1e-4, -1e-4].map(|share| {
                let mut point = start.clone();
                point[i] += share * (upper - lower);
                problem.evaluate(&point, false).unwrap().objective
            });
            [gradient[i] * (upper - lower), (ahead - behind) / 2e-4]
        });
        let changes: Vec<[f64; 2]> = changes.collect();
        let scale = changes.iter().map(|change| change[1]).worst();
        let error = changes.iter().map(|[a, b]| (a - b) / scale).worst();
        let claim = Subject::Simulation
            .claim("Derivatives of five responses", "Central differences of whole analyses");
        claim.tolerance(0.01).pin(0.005).scatter(1.5).at(response).hold_relative(error);
    }
}
