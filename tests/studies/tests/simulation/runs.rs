//! Sets of cases, their files, and the refusal of bad ones.

use bladewright_signals::rainflow::{EquivalentLoad, count};
use bladewright_signals::series::Series;

use super::*;

const BRIEF: [&str; 3] =
    ["simulation.duration=2", "simulation.run_in=0", "simulation.turbulence.time_step=1"];

#[test]
fn the_reduced_set_is_that_of_the_paper() {
    let site = "site={ weibull = { scale = 9.59, shape = 2 }, iec_class = 'IIB' }";
    let run = simulate(&with(small("", &BRIEF), &["simulation.preset=reduced", site]));
    let shares = column(&run, "runs", "probability");
    assert_eq!((shares.len(), column(&run, "runs", "wind_speed")[21]), (22, 42.5));
    for (row, published) in [(0, 0.01833), (2, 0.00916), (6, 0.0014), (11, 0.0007)] {
        assert_close("share of the life", shares[row], published, 0.02);
    }
    assert_eq!(shares[12..], [0.0; 10]);

    let powers =
        shares.iter().paired(column(&run, "runs", "flap_del")).map(|(p, del)| p * del.powi(10));
    assert_close("flap_del", scalar(&run, "flap_del"), powers.sum::<f64>().powf(0.1), 1e-9);
}

#[test]
fn power_production_covers_the_time_between_cut_in_and_cut_out() {
    let run =
        simulate(&with(small("", &BRIEF), &["simulation.preset=dlc-1.2", "simulation.seeds=1"]));
    let (shares, above) =
        (column(&run, "runs", "probability"), |v: f64| (-(v / 8.5).powi(2)).exp());
    assert_eq!(shares.len(), 33);
    assert_close("all bins", shares.iter().sum(), above(3.0) - above(25.0), 1e-9);
}

#[test]
fn results_depend_on_the_seeds_and_not_on_the_threads() {
    let input = small("{ wind_speed = 12, seeds = 3 }", &["simulation.turbulence.model=mann"]);
    let input = with(input, &BRIEF);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| simulate(&input))
    });
    assert_eq!((&one.outcome.tables, &one.files), (&three.outcome.tables, &three.files));

    let first = column(&one, "runs", "flap_del");
    let later = column(&simulate(&with(input, &["simulation.first_seed=3"])), "runs", "flap_del");
    assert!(first[2] == later[0] && !first.contains(&later[1]));
}

#[test]
fn the_written_series_and_study_give_the_result_again() {
    let folder = tempfile::tempdir().unwrap();
    let settings = ["simulation.duration=18", "simulation.run_in=2", "simulation.slope=4"];
    let run = simulate(&small("{ name = 'one', wind_speed = 12 }", &settings));
    run.write(folder.path()).unwrap();

    let series = Series::read(&folder.path().join("series/one_seed1.csv")).unwrap();
    let moments =
        ["flap_moment", "flap_moment_2", "flap_moment_3"].map(|name| series.channel(name).unwrap());
    assert_eq!((series.time[0], &*moments[0].unit), (0.0, "N m"));
    let cycles: Vec<_> = moments.iter().flat_map(|moment| count(&moment.values)).collect();
    assert_close(
        "flap_del",
        scalar(&run, "flap_del"),
        EquivalentLoad::new(&cycles, 4.0, 54.0).range,
        1e-6,
    );

    let again = simulate(&Input::open(folder.path().join("filled-study.toml")).unwrap());
    assert_eq!(again.outcome.responses, run.outcome.responses);
}

#[test]
fn the_tower_dents_the_thrust_and_yaw_costs_power() {
    let cases =
        "{ kind = 'steady', wind_speed = 8 }, { kind = 'steady', wind_speed = 8, yaw = 25 }";
    let input = small(cases, &["site.shear=0", "turbine.tilt=0", "simulation.duration=20"]);
    let [free, upwind, downwind] = ["shadow=false", "overhang=5", "overhang=-5"]
        .map(|tower| simulate(&with(input.clone(), &[&format!("simulation.tower.{tower}")])));
    let least = |run| statistic(run, "thrust", "min")[0];
    assert!(least(&downwind) < least(&upwind) && least(&upwind) < 0.98 * least(&free));
    let power = statistic(&free, "power", "mean");
    let exponent = (power[1] / power[0]).ln() / 25_f64.to_radians().cos().ln();
    assert!((1.5..3.3).contains(&exponent), "{exponent}");
}

#[test]
fn a_model_without_a_stepper_runs_quasi_steadily_and_says_so() {
    let input = small("{ wind_speed = 9 }", &["simulation.duration=20", "simulation.run_in=5"]);
    assert!(!warns(&simulate(&input), "quasi-steady"));
    assert!(warns(
        &simulate(&with(input.clone(), &["models.aero=bemcor"])),
        "`bemcor` has no time stepper"
    ));

    let without_memory = "models.aero={ name = 'bem', dynamic_inflow = false, dynamic_stall = false, skewed_wake = false }";
    let [stepped, solved] = [without_memory, "simulation.unsteady=false"]
        .map(|key| simulate(&with(input.clone(), &[key])));
    assert!(warns(&solved, "quasi-steady"));
    assert_close("flap_del", scalar(&solved, "flap_del"), scalar(&stepped, "flap_del"), 0.02);
}

#[test]
fn the_wind_of_a_mann_box_reaches_the_rotor() {
    let folder = tempfile::tempdir().unwrap();
    let files = [2.0_f32, 0.0, 0.0].map(|gust| {
        let path = folder.path().join(format!("{gust}.bin"));
        std::fs::write(&path, gust.to_le_bytes().repeat(8)).unwrap();
        path
    });
    let case = |width| {
        let mann =
            format!("files = {files:?}, points = [2, 2, 2], spacing = [10, {width}, {width}]");
        small(&format!("{{ kind = 'mann-box', wind_speed = 8, mann_box = {{ {mann} }} }}"), &BRIEF)
    };
    assert_close("wind", statistic(&simulate(&case(130)), "wind_speed", "mean")[0], 10.0, 1e-6);
    let error = runner().simulate(&case(100)).unwrap_err().message;
    assert!(error.contains("simulation.cases[0]") && error.contains("does not cover"), "{error}");
}

#[test]
#[ignore = "needs the reference data"]
fn bare_turbine_files_run_with_the_defaults() {
    for file in [IEA15, "turbines/nrel5mw-openfast/AeroDyn.dat"] {
        let run = simulate(&reference_input(file, &[]));
        assert!(
            scalar(&run, "flap_del") > 1e6 && warns(&run, "stands for the whole life"),
            "{file}"
        );
    }
}

#[test]
fn bad_cases_are_refused_by_their_key() {
    let faults = [
        ("{ yaw = 5 }", "cases[0].wind_speed: is needed"),
        ("{ wind_speed = -3 }", "cases[0].wind_speed: is -3"),
        ("{ wind_speed = 8, turbulence_intensity = 14 }", "turbulence_intensity: is 14"),
        ("{ wind_speed = 8 }, { wind_speed = 8 }", "give each a `name`"),
        ("{ wind_speed = 8, name = '../up' }", "cases[0].name: names a file"),
        ("{ wind_speed = 8, kind = 'steady', seeds = 6 }", "the same in every run"),
        (
            "{ wind_speed = 8, probability = 0.7 }, { wind_speed = 9, probability = 0.7 }",
            "more than 1",
        ),
        ("{ kind = 'turbsim' }", "cases[0].file: goes with"),
        ("{ kind = 'turbsim', file = 'absent.bts' }", "absent.bts"),
        ("{ wind_sped = 8 }", "wind_speed"),
    ];
    for (cases, message) in faults {
        let error = runner().check(&small(cases, &[]), false).unwrap_err().message;
        assert!(error.contains(message), "{cases}: {error}");
    }
    let keys = [
        ("simulation.time_step=0", "simulation.time_step: is 0"),
        ("simulation.turbulence.width=50", "simulation.turbulence.width: the wind field reaches"),
        ("models.metrics=['analytical-fatigue']", "which another model gives too"),
    ];
    for (setting, message) in keys {
        let error = runner().analyze(&small("", &[setting])).unwrap_err().message;
        assert!(error.contains(message), "{setting}: {error}");
    }
}

#[test]
fn a_turbsim_file_drives_a_run() {
    let folder = tempfile::tempdir().unwrap();
    let mut wind = bladewright_test_support::samples::bts(8, 4);
    // Its grid is widened to the rotor, and its steps to a second each: 10, 11, 12 and 13 m/s.
    let sizes = [200.0_f32, 100.0, 1.0, 10.0, 90.0, -10.0].map(f32::to_le_bytes).concat();
    wind.splice(18..42, sizes);
    let path = folder.path().join("wind.bts");
    std::fs::write(&path, wind).unwrap();
    let case = format!("{{ kind = 'turbsim', file = '{}' }}", path.display());
    let run = simulate(&small(&case, &["simulation.duration=12", "simulation.run_in=0"]));
    assert_close("wind", statistic(&run, "wind_speed", "mean")[0], 11.5, 0.01);
    assert_close("peak", statistic(&run, "wind_speed", "max")[0], 13.0, 1e-6);
}
