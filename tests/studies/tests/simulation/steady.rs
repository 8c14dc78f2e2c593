//! Where a run settles in steady wind.

use super::*;

/// What makes the loads the same all round a turn.
const UNIFORM: [&str; 6] = [
    "site.shear=0",
    "turbine.tilt=0",
    "simulation.gravity=false",
    "simulation.tower.shadow=false",
    "simulation.damage.evaluate=false",
    "load_cases=[]",
];

/// Compares runs with the coupled static solution, in the first `checked` channels.
fn assert_settles(what: &str, input: Input, schedule: &str, winds: &[f64], checked: usize) {
    let cases: Vec<_> =
        winds.iter().map(|v| format!("{{ kind = 'steady', wind_speed = {v} }}")).collect();
    let control =
        format!("control={{ strategy = 'schedule', wind_speeds = {winds:?}, {schedule} }}");
    let input = with(with(input, &UNIFORM), &[&control]);
    let brief =
        "simulation={ duration = 1, run_in = 0, cases = [{ kind = 'steady', wind_speed = 10 }] }";
    let statics = with(input.clone(), &[COUPLED, brief]);
    let statics = runner().analyze(&statics).unwrap();
    let cases = format!("simulation.cases=[{}]", cases.join(", "));
    let run = simulate(&with(input, &[&cases, "simulation.run_in=40", "simulation.duration=10"]));

    let pairs = [
        ("thrust", "thrust"),
        ("aerodynamic_torque", "torque"),
        ("shaft_torque", "torque"),
        ("tip_deflection", "tip_deflection"),
        ("tip_twist", "tip_twist"),
    ];
    for &(channel, name) in &pairs[..checked] {
        let solved = column(&statics, "power_curve", "wind_speed");
        for (found, wind) in statistic(&run, channel, "mean").into_iter().paired(winds) {
            let row = solved.iter().position(|solved| solved == wind).unwrap();
            let expected = column(&statics, "power_curve", name)[row];
            let claim = |case: &str| {
                let case = format!("Steady wind, {case}");
                Subject::Simulation.claim(case, "The coupled static solution").tolerance(0.01)
            };
            let claim = match (checked == pairs.len(), name) {
                (true, "torque") => claim("`analysis.coupled = true`: torque").pin(0.0045),
                (true, _) => {
                    claim("`analysis.coupled = true`: thrust, tip deflection and twist").pin(0.001)
                }
                (false, _) => {
                    claim("without `coupled`: thrust, torque and tip deflection").pin(0.0042)
                }
            };
            claim.at(format!("{what}, {wind} m/s, {channel}")).hold_close(found, expected);
        }
    }
}

const COUPLED: &str = "analysis.coupled=true";
const SCHEDULE: &str = "rotor_speeds = [11.4, 12.1], pitches = [0, 10]";

#[test]
fn a_run_settles_on_the_coupled_static_solution() {
    assert_settles("linear", small("", &[COUPLED]), SCHEDULE, &[10.0, 15.0], 5);
}

/// Here the run is told nothing of that solution. Its twist is then only as good as nine modes.
#[test]
fn it_finds_the_loads_and_the_deflection_from_those_of_the_rigid_rotor() {
    assert_settles("from rigid", small("", &[]), SCHEDULE, &[10.0, 15.0], 4);
}

#[test]
fn a_blade_with_bend_twist_coupling_settles() {
    let angles = [COUPLED, "turbine.layers.2.fibre_angle=15", "turbine.layers.3.fibre_angle=-15"];
    assert_settles("bend-twist", small("", &angles), SCHEDULE, &[10.0, 15.0], 5);
}

#[test]
fn a_nonlinear_beam_and_a_quasi_steady_model_settle() {
    let models = [COUPLED, "models.structure=nonlinear", "models.aero=bemcor"];
    assert_settles("nonlinear, bemcor", small("", &models), SCHEDULE, &[10.0, 15.0], 5);
}

#[test]
#[ignore = "needs the reference data"]
fn iea_15_settles() {
    let schedule = "rotor_speeds = [6.4, 7.5], pitches = [0, 8]";
    assert_settles("IEA 15", reference_input(IEA15, &[COUPLED]), schedule, &[9.0, 15.0], 5);
}

#[test]
fn a_rigid_blade_has_the_root_moment_of_the_aerodynamic_model() {
    let case = "{ kind = 'steady', wind_speed = 9 }";
    let rigid = ["turbine.cone=0", "simulation.modes=[0, 0, 0]", "simulation.duration=1"];
    let control =
        "control={ strategy = 'schedule', wind_speeds = [9, 10], rotor_speeds = 10, pitches = 0 }";
    for structure in ["analysis.properties=layup", "analysis.properties=none"] {
        let input = with(with(small(case, &UNIFORM), &rigid), &[control, structure]);
        let run = runner().analyze(&input).unwrap();
        let expected = column(&run, "power_curve", "root_flap_moment")[0];
        assert_close(structure, scalar(&run, "extreme_flap_moment"), expected, 0.01);
    }
}

/// The regions of the lowest speed, of tracking, of the highest speed and of rated power.
#[test]
fn after_a_gust_the_controller_returns_to_the_power_curve() {
    let winds = [4.5, 8.0, 11.0, 14.0, 24.0];
    let coupled = with(small("", &UNIFORM), &[COUPLED]);
    for wind in winds {
        let case = |kind| format!("simulation.cases=[{{ kind = '{kind}', wind_speed = {wind} }}]");
        let times = ["simulation.run_in=0", "simulation.duration=120"];
        let run = simulate(&with(with(coupled.clone(), &times), &[&case("gust")]));
        for channel in ["rotor_speed", "power", "thrust"] {
            // The run starts on the steady power curve.
            let series = column(&run, "series", channel);
            let end = series[series.len() - 250..].iter().sum::<f64>() / 250.0;
            let case = "Speed, power and thrust after a gust, at 4.5 to 24 m/s";
            let claim = Subject::Simulation
                .claim(case, "The steady state before it")
                .tolerance(0.01)
                .pin(0.0055);
            claim.at(format!("{wind} m/s, {channel}")).hold_close(end, series[1]);
        }
        let top = statistic(&run, "rotor_speed", "max")[0];
        assert!(
            top > 1.005 * column(&run, "series", "rotor_speed")[0] && top < 1.25 * 12.1,
            "{top}"
        );
    }
}
