use std::f64::consts::PI;
use std::path::Path;

use bladewright_api::ErrorKind;
use bladewright_test_support::Subject;

use super::*;

/// NACA 0012 with its blunt trailing edge.
fn request() -> PolarRequest {
    let point = |i: i32| {
        let x = 0.5 * (1.0 - (PI * f64::from(i) / 60.0).cos());
        let shape = 0.2969 * x.sqrt() - x * (0.1260 + x * (0.3516 - x * (0.2843 - x * 0.1015)));
        [x, -0.6 * shape * f64::from(i.signum())]
    };
    let coordinates = (-60..=60).map(point).collect();
    make!(PolarRequest { name: "mine\nQUIT\n".into(), coordinates, reynolds: vec![1e6] })
}

fn model(options: XfoilOptions, folder: &Path) -> Xfoil {
    Xfoil { cache: Cache(Some(folder.join("cache"))), ..Xfoil::new(options).unwrap() }
}

fn few_angles() -> XfoilOptions {
    XfoilOptions { min_angle: -2.0, max_angle: 6.0, angle_step: 2.0, ..Default::default() }
}

#[test]
fn a_missing_program_says_how_to_install_it() {
    let program = Program::find(|name| (name == "PATH").then(|| ".".into()));
    let error =
        Xfoil { program, ..Xfoil::new(few_angles()).unwrap() }.polars(&request()).unwrap_err();
    assert!(error.message.contains("apt install xfoil"), "{error}");
}

#[test]
fn bad_options_and_shapes_are_refused() {
    let error = Xfoil::new(XfoilOptions { angle_step: 0.0, ..Default::default() }).unwrap_err();
    assert!(error.message.contains("`angle_step`"));
    assert!(serde_json::from_str::<XfoilOptions>(r#"{"program": "other"}"#).is_err());
    let error = Xfoil::new(few_angles()).unwrap().polars(&PolarRequest::default()).unwrap_err();
    assert!(error.message.contains("shape"));
}

#[test]
#[ignore = "needs XFOIL and xvfb-run"]
fn naca_0012_has_its_published_xfoil_polar() {
    let folder = tempfile::tempdir().unwrap();
    let polars = model(few_angles(), folder.path()).polars(&request()).unwrap();
    let sweep = &polars.sweeps[0];
    assert_eq!((sweep.angles.len(), polars.notes.len()), (5, 0));
    // XFOIL 6.96 at -2, 0, 2, 4 and 6 deg, as published by Airfoil Tools.
    let published = [
        (-0.2144, 0.00581),
        (0.0000, 0.00540),
        (0.2144, 0.00581),
        (0.4276, 0.00728),
        (0.6940, 0.00972),
    ];
    let claim = |what: &str| {
        let case = format!("`xfoil`, NACA 0012 at Re = 1e6, -2° to 6°: {what}");
        Subject::Polars.claim(case, "XFOIL 6.96 polar from Airfoil Tools")
    };
    for (i, (lift, drag)) in published.into_iter().enumerate() {
        claim("lift").tolerance(0.003).hold_near(sweep.lift[i], lift);
        claim("drag").tolerance(1e-4).hold_near(sweep.drag[i], drag);
    }
}

/// A shell script stands in for XFOIL. One test holds them all, as a script cannot be started while
/// another thread has it open for writing.
#[cfg(unix)]
#[test]
fn runs_are_cached_checked_and_stopped() {
    use std::os::unix::fs::PermissionsExt;

    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    let stand_in = |name: &str, body: &str, timeout| {
        let path = folder.path().join(name);
        std::fs::write(&path, format!("#!/bin/sh\nlog='{}'\n{body}\n", log.display())).unwrap();
        std::fs::set_permissions(&path, PermissionsExt::from_mode(0o755)).unwrap();
        let program = Program::find(|name| (name != "PATH").then(|| path.clone().into()));
        Xfoil { program, ..model(XfoilOptions { timeout, ..few_angles() }, folder.path()) }
    };
    let logged = || std::fs::read_to_string(&log).unwrap();

    let rows = " ---\n0 0 .01 0 0\n2 .2 .01 0 0\n4 NaN NaN 0 0\n6 .6 .02 0 0\n-2 -.2 .01 0 0\n";
    let partial = stand_in(
        "partial",
        &format!("cat - outline.dat >>\"$log\"; echo '{rows}' >polar.txt"),
        60.0,
    );
    let polars = partial.polars(&request()).unwrap();
    assert_eq!(polars.sweeps[0].lift, [-0.2, 0.0, 0.2, 0.6]);
    assert!(polars.notes[0].ends_with("not converged: 4.0 deg"));
    let input = logged();
    assert!(input.contains("VISC 1000000") && !input.contains("mine"));
    assert_eq!((partial.polars(&request()).unwrap(), logged()), (polars, input));

    let failure = |name, body, limit| stand_in(name, body, limit).polars(&request()).unwrap_err();
    assert!(
        failure("few", "echo ' ---\n0 0 .01 0 0' >polar.txt", 60.0).message.contains("only 1 of 5")
    );
    assert!(failure("crash", "echo 'no display' >&2; exit 1", 60.0).message.contains("no display"));

    // A grandchild that ignores the polite signal would go on writing.
    let stubborn =
        "(trap '' TERM; for i in $(seq 500); do echo >>\"$log\"; sleep 0.02; done) & wait";
    assert_eq!(failure("hang", stubborn, 0.3).kind, ErrorKind::NotConverged);
    std::thread::sleep(Duration::from_millis(100));
    let at_end = logged();
    std::thread::sleep(Duration::from_millis(200));
    assert_eq!(logged(), at_end);
}
