//! Which of several models with one name is used, and what a result says of it.

use bladewright_test_support::Checked;

use crate::running::Desk;

/// A manifest for an optimiser that is content with the start. Its name clashes with ours.
fn install(desk: &Desk, file: &str, version: &str) {
    let reply = r#"{"id": 1, "result": {"status": "converged", "point": [1, 1, 0, 0]}}"#;
    let script = format!("read request; echo '{reply}'");
    desk.write(
        &format!("{file}.plugin.toml"),
        format!(
            "protocol = 1\ncommand = ['sh', '-c', {script:?}]\n[[models]]\nkind = 'optimizer'\n\
             name = 'sqp'\nversion = '{version}'\nsummary = 'Stays put'"
        ),
    );
}

#[test]
fn the_first_model_in_the_search_order_wins() {
    let desk = Desk::new();
    let order = ["first/a", "first/b", "second/a", "plugins/a", "data/bladewright/plugins/a"];
    order.iter().for_each(|file| install(&desk, file, file));
    install(&desk, "in-the-working-folder", "never");
    let chosen = || desk.run("plugins info sqp --json --plugin-path first --plugin-path second");
    for file in order {
        assert_eq!(chosen().json()["version"], file);
        std::fs::remove_file(desk.path(&format!("{file}.plugin.toml"))).unwrap();
    }
    assert_eq!(chosen().json()["version"], env!("CARGO_PKG_VERSION"));
}

#[test]
fn a_study_picks_a_version_and_its_result_names_the_file() {
    let desk = Desk::new();
    install(&desk, "plugins/a", "1.0.0");
    install(&desk, "plugins/b", "2.0.0");
    let result = desk.optimize("--set optimize.optimizer=sqp@2.0.0").json();
    let used = &result["models"]["optimizer"];
    assert_eq!(used["version"], "2.0.0");
    assert!(used["origin"].as_str().unwrap().ends_with("b.plugin.toml"));
    assert_eq!(used["sha256"], desk.shell("sha256sum plugins/b.plugin.toml").out[..64]);
    for model in result["models"].as_object().unwrap().values().non_empty() {
        assert_eq!(model["sha256"].as_str().unwrap().len(), 64);
    }
    desk.optimize("--set optimize.optimizer=sqp@3").fails(2, &["sqp@1.0.0, sqp@2.0.0"]);
}
