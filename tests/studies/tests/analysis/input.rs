//! Studies with mistakes, and the files that a run leaves.

use bladewright_engine::{ErrorKind, Example, Input};
use bladewright_study_tests::*;

/// The message for the example with one piece of its text replaced.
fn refusal(from: &str, to: &str) -> String {
    let text = Example::find("nrel5mw").unwrap().study;
    assert!(text.contains(from), "{from}");
    let line = 1 + text[..text.find(from).unwrap()].matches('\n').count();
    let checked = Input::from_text(&text.replacen(from, to, 1), "study.toml")
        .and_then(|input| runner().check(&input, false));
    let error = checked.err().unwrap_or_else(|| panic!("`{to}` was accepted"));
    assert!(
        error.kind == ErrorKind::Input
            && error.message.starts_with(&format!("study.toml:{line}: ")),
        "line {line}: {error}"
    );
    error.message
}

#[test]
fn a_mistake_is_refused_with_its_line_and_cause() {
    let mistakes = [
        ("weibull = {", "weibul = {", "did you mean `weibull`"),
        ("shape = 2.0", "shape = \"two\"", "site.weibull.shape"),
        ("shape = 2.0", "shape = nan", "finite"),
        ("shape = 2.0 }", "shape = 2.0.0 }", "invalid float"),
        ("format = 1", "format = 2", "newer"),
        ("aero = \"bem\"", "aero = \"bemm\"", "did you mean `bem`"),
        ("aero = \"bem\"", "aero = { name = \"bem\", tiploss = false }", "did you mean `tip_loss`"),
        ("kind = \"weighted-sum\"", "kind = \"weighted\"", "did you mean `weighted-sum`"),
        ("terms = { aep", "terms = { aap", "no response `aap`"),
        ("target = \"twist\"", "target = \"layers.cap.thickness\"", "spar_cap_ss, spar_cap_ps"),
        ("scale = [0.7, 1.2]", "scale = [1.2, 0.7]", "lower end comes first"),
        ("span = [0.15, 1.0]", "span = [15, 100]", "span fractions"),
        ("max = \"initial\"", "max = \"start\"", "\"initial\""),
        ("hub_radius = 1.5", "hub_radios = 1.5", "did you mean `hub_radius`"),
    ];
    for (from, to, cause) in mistakes {
        let message = refusal(from, to);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn an_impossible_pairing_is_refused_before_the_run() {
    let tables = "turbine.elastic={ span = [0, 1], mass = 300, flap_stiffness = 1e10, edge_stiffness = 2e10 }";
    let input = example(
        "nrel5mw",
        &[tables, "analysis.properties=tables", "models.metrics=[\"buckling\"]"],
    );
    let message = runner().check(&input, false).unwrap_err().message;
    assert!(message.starts_with("--set models.metrics: `buckling` needs panels"), "{message}");
}

#[test]
fn the_filled_study_gives_the_same_result_and_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let first = runner().analyze(&example("nrel5mw", &[])).unwrap();
    first.write(folder.path()).unwrap();
    let filled = folder.path().join("filled-study.toml");
    let text = std::fs::read_to_string(&filled).unwrap() + "\n# mine\n";
    assert!(text.contains("high_induction") && text.contains("[[load_cases]]"));
    std::fs::write(&filled, &text).unwrap();

    let second = runner().analyze(&Input::open(&filled).unwrap()).unwrap();
    assert_eq!(second.outcome.responses, first.outcome.responses);
    assert_ne!(second.write(folder.path()).unwrap(), folder.path());
    assert_eq!(std::fs::read_to_string(&filled).unwrap(), text);
}

#[test]
fn slips_of_unit_in_a_studys_own_keys_are_spotted() {
    let check = |name, setting| match runner().check(&example(name, &[setting]), false) {
        Ok(run) => run.outcome.warnings.join("\n"),
        Err(error) => error.message,
    };
    for (name, setting, cause) in [
        ("nrel5mw", "control.rated_power=5000", "in kW"),
        ("nrel5mw", "control={ min_rotor_speed = 0.72, max_rotor_speed = 1.27 }", "in rad/s"),
        ("nrel5mw", "site.air_density=1225", "in g/m³"),
        ("nrel5mw", "load_cases=[{ kind = 'parked', pitch = 1.5708 }]", "in radians"),
        ("nrel5mw", "optimize.variables.0.scale=[70, 120]", "in per cent"),
        (
            "nrel5mw",
            "optimize.variables.2={ target = 'layers.spar_cap_ss.thickness', bounds = [5, 90] }",
            "in mm",
        ),
        ("urban-5kw", "models.section.spar_wall=5", "in mm"),
        ("urban-5kw", "models.section.spar_material.youngs_modulus=70", "in Pa"),
        ("urban-5kw", "models.section.spar_material.tensile_strength=40", "in Pa"),
    ] {
        let found = check(name, setting);
        assert!(found.contains(cause), "{setting}: {found}");
    }
    for example in bladewright_engine::EXAMPLES {
        let checked = runner().check(&bladewright_study_tests::example(example.name, &[]), false);
        let found = checked.unwrap().outcome.warnings.join("\n");
        let mut of_keys = found.lines().filter(|line| !line.starts_with("material"));
        assert!(!of_keys.any(|line| line.contains("; is it in")), "{}: {found}", example.name);
    }
}
