//! The scaffolds, the guides and the examples, run as they are written.

use bladewright_kit::KINDS;
use bladewright_test_support::{Checked, Subject, assert_close};

use crate::running::{Desk, SMALL, number, repository};

/// The fenced blocks of a page in one language.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| block.strip_prefix(&format!("{language}\n")))
        .map(Into::into)
        .collect()
}

fn page(name: &str) -> String {
    std::fs::read_to_string(repository(name)).unwrap()
}

#[test]
#[ignore = "runs cargo"]
fn each_kind_is_scaffolded_built_checked_and_used_without_its_source() {
    let desk = Desk::new();
    for kind in KINDS {
        let name = format!("new-{kind}");
        desk.run(&format!("plugins new {kind} {name}")).succeeds();
        let readme = blocks(&desk.read(&format!("{name}/README.md")), "sh").remove(0);
        desk.install(&name);
        let readme = readme.replace("target/debug", "plugins").replace("example:nrel5mw", SMALL);
        let [.., check, study] = readme.lines().collect::<Vec<_>>()[..] else { panic!("{readme}") };
        let claim = Subject::Plugins
            .claim("The seven scaffolds, one of each kind, through JSON", "`plugins check`");
        claim.at(kind).hold_each(desk.shell(&format!("{check} --json")).verdicts());

        let (here, apart) = (desk.shell(study).json(), desk.shell(&format!("{study} --isolate")));
        let claim = Subject::Plugins
            .claim("A study with each kind in a child process", "The same in the host's process");
        claim.at(kind).hold_equal(&apart.json()["responses"], &here["responses"]);
        let digest = &desk.shell(&format!("sha256sum plugins/libnew_{kind}.so")).out[..64];
        let mut models = here["models"].as_object().unwrap().values();
        let used = models.find(|model| model["name"] == name).expect("the model in the result");
        assert!(used["version"] == "0.1.0" && used["sha256"] == digest, "{used}");
        // Crude as the models are, they describe the same rotor as ours.
        assert_close(kind, number(&here, "/responses/aep"), 1.65e7, 0.2);
        desk.shell("rm plugins/*").succeeds();
    }
}

#[test]
fn a_scaffold_overwrites_nothing_and_needs_a_usable_name() {
    let desk = Desk::new();
    desk.write("taken/notes.txt", "mine");
    desk.run("plugins new aero taken").fails(2, &["taken", "not empty"]);
    desk.run("plugins new aero '2 blades'").fails(2, &["must start with a letter"]);
    assert!(!desk.path("taken/src").exists() && !desk.path("2 blades").exists());
}

#[test]
#[ignore = "runs cargo"]
fn the_authors_guide_works_as_written() {
    let (desk, guide) = (Desk::new(), page("docs/plugins.md"));
    let [scaffold, build, study] = &blocks(&guide, "sh")[..] else { panic!("three shell blocks") };
    desk.shell(scaffold).succeeds();
    desk.write("tip-mach/src/lib.rs", &blocks(&guide, "rust")[0]);
    for line in build.lines() {
        match line.strip_prefix("cargo ") {
            Some(arguments) => desk.cargo("tip-mach", arguments),
            None => drop(desk.shell(&format!("cd tip-mach; {line}")).succeeds()),
        }
    }
    let result = desk.shell(&format!("cd tip-mach; {} --json", study.trim())).json();
    assert_close("80 m/s over 340", number(&result, "/responses/tip_mach"), 80.0 / 340.0, 0.01);
}

#[test]
#[ignore = "runs Python and a C compiler"]
fn the_process_guide_and_its_examples_work_as_written() {
    let (desk, guide) = (Desk::new(), page("docs/process-plugins.md"));
    desk.write("blade-area/area.plugin.toml", &blocks(&guide, "toml")[0]);
    desk.write("blade-area/area.py", &blocks(&guide, "python")[0]);
    desk.copy("plugins/examples", "plugins/examples");
    for script in blocks(&guide, "sh").into_iter().non_empty() {
        desk.shell(&script.replace("example:nrel5mw", SMALL)).succeeds();
    }
    let claim = Subject::Plugins.claim("The three example programs", "`plugins check`");
    for name in [
        "blade-area/area",
        "plugins/examples/python/actuator-annuli",
        "plugins/examples/c/thin-airfoil",
    ] {
        let checked = desk.run(&format!("plugins check {name}.plugin.toml --json"));
        claim.at(name).hold_each(checked.verdicts());
    }
    let flags = "--json --plugin-path blade-area --set 'models.metrics=[\"blade-area\"]'";
    let result = desk.run(&format!("analyze example:nrel5mw {flags}"));
    // The published chords of the NREL 5 MW blade enclose 214 m².
    assert_close("the area", number(&result.json(), "/responses/blade_area"), 214.0, 0.05);
}
