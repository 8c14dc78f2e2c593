//! Free vibration, the time step, and divergence.

use bladewright_report::Status;

use super::*;

/// The frequency at which a channel crosses zero upwards, Hz.
fn frequency(run: &Run, channel: &str) -> f64 {
    let (time, values) = (column(run, "series", "time"), column(run, "series", channel));
    let rises = (1..time.len()).filter(|&i| values[i - 1] < 0.0 && values[i] >= 0.0);
    let at = |i: usize| time[i] - (time[i] - time[i - 1]) * values[i] / (values[i] - values[i - 1]);
    let times: Vec<f64> = rises.map(at).collect();
    (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
}

#[test]
fn free_vibration_has_the_modal_frequencies_and_damping() {
    let vacuum = [
        "site.air_density=1e-9",
        "simulation.gravity=false",
        "simulation.run_in=0",
        "simulation.duration=10",
        "simulation.time_step=0.005",
        "load_cases=[]",
        "control={ strategy = 'stall-regulated', rotor_speeds = 10 }",
    ];
    let kinds = [
        ("flap", "[1, 0, 0]", "tip_deflection"),
        ("edge", "[0, 1, 0]", "in_plane_deflection"),
        ("torsion", "[0, 0, 1]", "tip_twist"),
    ];
    for (kind, pluck, channel) in kinds {
        let case = format!(
            "{{ kind = 'steady', wind_speed = 0, rotor_speed = 0, pitch = 0, pluck = {pluck} }}"
        );
        let run = runner().analyze(&small(&case, &vacuum)).unwrap();
        let expected = scalar(&run, &format!("{kind}_frequencies"));
        let claim = Subject::Simulation
            .claim("Free vibration in flap, edge and torsion", "The modal frequencies");
        claim.tolerance(1e-3).pin(6e-5).at(kind).hold_close(frequency(&run, channel), expected);
        if kind == "flap" {
            // The deepest trough is the first, half a period after the release.
            let trough = -(-std::f64::consts::PI * 0.005).exp();
            assert_close("first trough", statistic(&run, channel, "min")[0], trough, 1e-3);
        }
    }
}

#[test]
fn halving_the_step_hardly_changes_the_equivalent_loads() {
    let input =
        small("{ wind_speed = 10 }, { wind_speed = 20, yaw = 10 }", &["simulation.duration=200"]);
    let [usual, halved] = ["simulation.time_step=0.03", "simulation.time_step=0.015"]
        .map(|step| simulate(&with(input.clone(), &[step])));
    for (name, pin) in [("flap_del", 0.0035), ("edge_del", 0.003), ("max_tip_deflection", 0.001)] {
        let case = format!("The default time step, at 10 and 20 m/s in turbulence: `{name}`");
        let claim = Subject::Simulation.claim(case, "Half that step").tolerance(0.02).pin(pin);
        claim.hold_all_close(&column(&usual, "runs", name), &column(&halved, "runs", name));
    }
    assert_close(
        "fatigue_index",
        scalar(&usual, "fatigue_index"),
        scalar(&halved, "fatigue_index"),
        0.02,
    );
}

#[test]
fn a_diverging_run_stops_with_its_time_and_cause_and_keeps_its_series() {
    // With skins that are soft in shear, the blade flutters at twice its rated speed.
    let cases =
        "{ name = 'overspeed', kind = 'steady', wind_speed = 20, rotor_speed = 25, pitch = 0 },
                 { kind = 'steady', wind_speed = 8 }";
    let input = small(
        cases,
        &[
            "simulation.run_in=0",
            "simulation.duration=20",
            "simulation.series=none",
            "turbine.materials.1.shear_modulus=3e8",
        ],
    );
    let run = simulate(&input);
    assert_eq!(run.outcome.status, Status::Failed);
    let warning = run.outcome.warnings.iter().find(|text| text.contains("`overspeed` diverged at"));
    let (time, cause) = warning.unwrap().split_once(" at ").unwrap().1.split_once(" s: ").unwrap();
    println!("{}", warning.unwrap());
    assert!(cause.contains("the tip of blade"), "{cause}");

    let (time, series): (f64, _) = (time.parse().unwrap(), column(&run, "series", "time"));
    assert!(time > 0.1 && (time - series[series.len() - 1]).abs() < 0.07, "{time}");
    let written = run.files.iter().find(|file| file.0 == "series/overspeed.csv").unwrap();
    assert_eq!(String::from_utf8_lossy(&written.1).lines().count(), series.len() + 1);
    assert!(run.outcome.responses.is_empty());
    assert!(column_with_gaps(&run, "runs", "flap_del")[1].unwrap() > 0.0);

    let error = runner().analyze(&input).unwrap_err();
    assert_eq!(error.kind, bladewright_engine::ErrorKind::NotConverged, "{error}");
}

/// This layup's edge modes are barely damped when the blades swing together against the hub.
#[test]
#[ignore = "needs the reference data"]
fn the_default_step_does_not_excite_the_edge_modes_on_a_free_hub() {
    let storm =
        "simulation={ duration = 100, cases = [{ wind_speed = 24 }], damage.evaluate = false }";
    let [usual, fine] = [&[storm][..], &[storm, "simulation.time_step=0.01"]].map(|settings| {
        scalar(&simulate(&reference_input("turbines/windio-v2/nrel5mw.yaml", settings)), "edge_del")
    });
    let case = "The default time step, NREL 5 MW from windIO at 24 m/s in turbulence: `edge_del`";
    let claim = Subject::Simulation.claim(case, "A third of that step");
    claim.tolerance(0.02).pin(0.01).hold_close(usual, fine);
}
