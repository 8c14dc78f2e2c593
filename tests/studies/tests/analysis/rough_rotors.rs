//! Rotors with sharp stall, few rows or unsuitable polars give the right value, or a warning.

use bladewright_engine::{Input, RotorSweep, Run};
use bladewright_study_tests::*;

fn sweep(input: &Input, ratios: Vec<f64>, pitches: Vec<f64>) -> Run {
    let mut sweep = RotorSweep::default();
    (sweep.tip_speed_ratios, sweep.pitches) = (ratios, pitches);
    runner().rotor(input, &sweep).unwrap()
}

fn steps(first: f64, step: f64, count: u32) -> Vec<f64> {
    (0..count).map(|i| first + step * f64::from(i)).collect()
}

#[test]
fn the_best_tip_speed_ratio_of_a_sharply_stalling_rotor_is_the_peak_of_a_sweep() {
    for pitch in [0.0, 1.0, 2.5, -1.5] {
        let input = case("best-tsr-jump/study.toml", &[&format!("control.fine_pitch={pitch}")]);
        let peak = scalar(&sweep(&input, steps(4.0, 0.05, 121), Vec::new()), "cp_max");
        let found = scalar(&runner().analyze(&input).unwrap(), "cp_max");
        assert!((found / peak - 1.0).abs() < 2e-3, "{found} for {peak} at {pitch} deg");
    }
}

#[test]
fn a_jump_between_roots_is_reported_and_a_smooth_surface_is_not() {
    let input = case("root-jump-unreported/study.toml", &[]);
    let run = sweep(&input, vec![6.0], steps(0.0, 0.01, 401));
    assert!(warns(&run, "`cp` jumps by 0.007"), "{:?}", run.outcome.warnings);
    let smooth = sweep(&example("nrel5mw", &[]), steps(2.0, 0.5, 25), steps(-5.0, 1.0, 36));
    assert!(!warns(&smooth, "jumps"), "{:?}", smooth.outcome.warnings);
}

#[test]
fn the_number_of_rows_in_a_table_does_not_change_the_power() {
    let power = |rows: u32, settings: &[&str]| {
        let input = case(&format!("few-row-table/rows{rows}.toml"), settings);
        scalar(&sweep(&input, vec![7.0], Vec::new()), "cp_max")
    };
    let converged = power(6, &["analysis.stations=100"]);
    assert!((converged - 0.4746).abs() < 1e-4, "{converged}");
    for rows in [3, 4, 6, 10, 20] {
        // The default 30 stations are 0.2 % below the converged value.
        assert!((power(rows, &[]) / converged - 1.0).abs() < 2.5e-3, "{rows} rows");
    }
}

#[test]
fn polars_far_from_the_running_reynolds_number_are_reported() {
    let control = "control={ strategy = \"stall-regulated\", rotor_speeds = 500, fine_pitch = 10, wind_speeds = [5, 7] }";
    let model = runner().analyze(&case("reynolds-out-of-range/rotor.fst", &[control])).unwrap();
    assert!(warns(&model, "is for 1.0e6"), "{:?}", model.outcome.warnings);
    assert!(!warns(&runner().analyze(&example("nrel5mw", &[])).unwrap(), "Reynolds"));
}

#[test]
fn a_relation_holds_along_the_whole_written_blade() {
    let run = runner().optimize(&case("relation-at-ends/study.toml", &[])).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let written = run.write(folder.path()).unwrap().join("turbine.yaml");
    let chord = bladewright_formats::read_turbine(&written).unwrap().blade.chord;
    for span in steps(0.0, 0.001, 1001) {
        assert!(chord.at(span) > 0.42 - 1e-5, "{} m at span {span}", chord.at(span));
    }
    assert!(chord.values.iter().any(|&chord| chord < 0.42 + 1e-5), "the relation is not active");
}
