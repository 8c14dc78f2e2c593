//! Plugins and hosts of different ages, and libraries that do not fit.

use bladewright_test_support::Subject;

use crate::running::Desk;

/// A scaffold whose SDK is in a folder of its own, since it is about to be changed.
fn scaffold_on(desk: &Desk, name: &str, sdk: &str) {
    desk.shell(&format!(
        "bladewright plugins new aero {name}; cd {name}; mv sdk {sdk}
         sed -i 's|\"sdk/|\"{sdk}/|' Cargo.toml"
    ))
    .succeeds();
}

/// A scaffold on the next minor version: one more function, and one more field in three records.
fn grown(desk: &Desk, name: &str) {
    scaffold_on(desk, name, "sdk-grown");
    let raw = format!("{name}/sdk-grown/abi/src/raw.rs");
    let text = desk.read(&raw);
    let (_, module) = text.split_once("struct Module {").unwrap();
    let (fields, _) = module.split_once("\n}").unwrap();
    desk.patch(&raw, fields, &format!("{fields}\n    pub added: extern \"C\" fn(LogSink),"));
    desk.patch(&raw, "= Module {", "= Module { added: log::forward,");
    desk.patch(&raw, "[u32; 2] = [1, ", "[u32; 2] = [1, 1 + ");
    let call = "header.module.added().inspect(|added| added(crate::log::host_sink()));";
    let library = format!("{name}/sdk-grown/abi/src/library.rs");
    desk.patch(&library, "    root(header)\n", &format!("    {call}\n    root(header)\n"));
    let aero = format!("{name}/sdk-grown/api/src/aero.rs");
    for record in ["AeroStation", "Air", "RotorLoads"] {
        let text = desk.read(&aero);
        let start = text.find(&format!("pub struct {record}<T>")).unwrap();
        let (body, _) = text[start..].split_once("\n    }").unwrap();
        desk.patch(&aero, body, &format!("{body}\n        pub added: T,"));
    }
}

#[test]
#[ignore = "runs cargo"]
fn plugins_and_hosts_of_abi_1_0_and_of_a_grown_abi_work_together() {
    let desk = Desk::new();
    desk.copy("tests/plugins/abi-1.0", "frozen");
    desk.install("frozen");
    let checked = desk.run("plugins check plugins/libfrozen.so --json").json();
    assert_eq!(checked["findings"].as_array().unwrap().len(), 7 * 7);

    grown(&desk, "grown-host");
    desk.copy("tests/plugins/grown_host.rs", "grown-host/src/main.rs");
    desk.cargo("grown-host", "build --bins");
    let ran = desk.shell("grown-host/target/debug/grown-host plugins/libfrozen.so");
    // Half a square metre with a drag coefficient of one, at 10 m/s.
    let claim = Subject::Plugins.claim(
        "A plugin frozen at ABI 1.0, in a host with one more function and three more fields",
        "Drag of a parked blade and its derivative: 25.0 N, 5.0 N s/m",
    );
    claim.hold_equal(ran.succeeds().out.as_str(), "25.0 5.0\n");

    grown(&desk, "grown");
    desk.install("grown");
    desk.run("plugins check plugins/libgrown.so").succeeds();
    let aep =
        |name| desk.analyze(&format!("--set models.aero={name}")).json()["responses"]["aep"].take();
    let claim = Subject::Plugins
        .claim("A plugin on that grown ABI, in this host", "The frozen plugin's energy");
    claim.hold_equal(aep("grown").as_f64().unwrap(), aep("frozen").as_f64().unwrap());
}

#[test]
#[ignore = "runs cargo"]
fn the_source_of_a_plugin_for_abi_1_0_builds_on_the_present_sdk() {
    let desk = Desk::new();
    desk.run("plugins new aero moved-on").succeeds();
    desk.shell("rm -r moved-on/src").succeeds();
    desk.copy("tests/plugins/abi-1.0/src", "moved-on");
    desk.install("moved-on");
    let checked = desk.run("plugins check plugins/libmoved_on.so --json").json();
    assert_eq!(checked["findings"].as_array().unwrap().len(), 7 * 7);
}

/// The file is refused by name wherever it is needed, and is only a warning elsewhere.
fn assert_refused(desk: &Desk, file: &str, cause: &str) {
    desk.run(&format!("plugins check plugins/{file}")).fails(4, &[file, cause]);
    for isolate in ["", "--isolate"] {
        desk.analyze(&format!("--set models.aero=theirs {isolate}")).fails(4, &[file, cause]);
        let other = desk.analyze(isolate);
        assert!(other.json()["status"] == "ok" && other.log.contains(file), "{}", other.log);
    }
    std::fs::remove_file(desk.path("plugins").join(file)).unwrap();
}

#[test]
fn a_file_that_is_no_library_is_refused() {
    let desk = Desk::new();
    desk.write("plugins/notes.so", "Not a library.\n");
    assert_refused(&desk, "notes.so", "is not a dynamic library");
}

#[test]
#[ignore = "runs a C compiler"]
fn a_library_that_is_no_plugin_or_of_another_major_version_is_refused() {
    let desk = Desk::new();
    desk.install_foreign("other.so", "");
    assert_refused(&desk, "other.so", "no Bladewright plugin");
    desk.install_foreign("future.so", "-DMAJOR=2");
    assert_refused(&desk, "future.so", "built for plugin ABI 2.0");
}

#[test]
#[ignore = "runs cargo"]
fn a_changed_layout_is_refused() {
    let desk = Desk::new();
    scaffold_on(&desk, "changed", "sdk-changed");
    let raw = "changed/sdk-changed/abi/src/raw.rs";
    desk.patch(raw, "    words: RVec<u64>,\n", "");
    desk.patch(raw, "    object: usize,\n", "    object: usize,\n    words: RVec<u64>,\n");
    desk.install("changed");
    assert_refused(&desk, "libchanged.so", "the layout of its types differs");
}

#[test]
#[ignore = "runs a C compiler"]
fn an_isolating_host_never_loads_a_library() {
    let desk = Desk::new();
    desk.install_foreign("aborts.so", "-DMAJOR=1 -DABORTS");
    let ran = desk.analyze("--isolate");
    assert!(ran.json()["status"] == "ok" && ran.log.contains("aborts.so"), "{}", ran.log);
    desk.run("plugins check plugins/aborts.so").fails(4, &["aborts.so", "SIGABRT"]);
}
