//! A program that outlives a build of a plugin.

#![cfg(target_os = "linux")]

use bladewright_engine::Registry;

#[test]
fn a_registry_has_the_build_that_was_there_when_it_was_made() {
    let folder = tempfile::tempdir().unwrap();
    let library = folder.path().join("plugin.so");
    let install = |name: &str| {
        let built = std::env::current_exe().unwrap().with_file_name(name);
        let _ = std::fs::remove_file(&library);
        std::fs::copy(built, &library).unwrap();
        Registry::discover(&[folder.path().into()]).unwrap()
    };
    let has = |registry: &Registry, model: &str| {
        registry.info(model).is_ok_and(|info| library == std::path::Path::new(&info.origin))
    };
    let first = install("libbladewright_polars.so");
    let second = install("libbladewright_failure.so");
    assert!(has(&second, "tsai-wu") && !has(&second, "merz"));
    assert!(has(&first, "merz") && !has(&first, "tsai-wu"));
}
