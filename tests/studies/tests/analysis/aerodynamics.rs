//! Rotors from their files, against WISDEM, HAWCStab2 and published optima.

use std::f64::consts::PI;
use std::fmt::Write;

use bladewright_engine::{Input, RotorSweep, Run};
use bladewright_report::Status;
use bladewright_study_tests::*;
use bladewright_test_support::Row;

const CCBLADE: &str = "CCBlade in WISDEM 4.2.9";
const NREL_AERODYN: &str = "turbines/nrel5mw-openfast/AeroDyn.dat";
const LINEAR: &str = "polars.interpolation=linear";

fn surface(input: &Input, ratios: &[f64], pitches: &[f64], axisymmetric: bool) -> Run {
    let mut sweep = RotorSweep::default();
    (sweep.tip_speed_ratios, sweep.pitches, sweep.axisymmetric) =
        (ratios.into(), pitches.into(), axisymmetric);
    runner().rotor(input, &sweep).unwrap()
}

/// The largest differences in Cp and Ct from those of WISDEM's `linear` rows that are `wanted`.
fn differences(input: &Input, folder: &str, geometry: &str, wanted: fn(&Row) -> bool) -> [f64; 2] {
    let mut rows = reference_rows(&format!("wisdem/{folder}/cp_ct.csv"));
    rows.retain(|row| row.text("geometry") == geometry && row.text("polars") == "linear");
    rows.retain(wanted);

    let distinct = |name| {
        let mut values: Vec<f64> = rows.iter().map(|row| row.number(name)).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    };
    let run = surface(input, &distinct("tsr"), &distinct("pitch_deg"), geometry == "axisym");
    let [tsr, pitch] = ["tsr", "pitch"].map(|name| column(&run, "rotor", name));
    [("cp", "Cp"), ("ct", "Ct")].map(|(ours, theirs)| {
        let values = column(&run, "rotor", ours);
        let place = |at: [f64; 2]| (0..tsr.len()).find(|&i| [tsr[i], pitch[i]] == at).unwrap();
        let errors = rows.iter().map(|row| {
            (values[place([row.number("tsr"), row.number("pitch_deg")])] - row.number(theirs)).abs()
        });
        errors.worst()
    })
}

/// An inline turbine of exactly WISDEM's stations and polars.
fn wisdem_stations(folder: &str, hub: f64, tip: f64) -> Input {
    let stations = reference_rows(&format!("wisdem/{folder}/input_stations.csv"));
    let polars = reference_rows(&format!("wisdem/{folder}/input_polars.csv"));
    let spans: Vec<f64> =
        stations.iter().map(|row| (row.number("r_m") - hub) / (tip - hub)).collect();
    let curve = |name| stations.iter().map(|row| row.number(name)).collect::<Vec<_>>();
    let mut text = format!(
        "[turbine]\nhub_radius = {hub:?}\nlength = {:?}\nspan = {spans:?}\nstations = {spans:?}\nchord = {:?}\ntwist = {:?}\n",
        tip - hub,
        curve("chord_m"),
        curve("twist_deg")
    );
    for (i, span) in spans.iter().enumerate() {
        let own = polars.iter().filter(|row| row.number("station") == i as f64);
        let [angles, lift, drag] = ["alpha_deg", "cl", "cd"]
            .map(|name| own.clone().map(|row| row.number(name)).collect::<Vec<_>>());
        let polar = format!("[{{ angles = {angles:?}, lift = {lift:?}, drag = {drag:?} }}]");
        writeln!(text, "[[turbine.airfoils]]\nname = \"{i}\"\nspan = {span:?}\npolars = {polar}")
            .unwrap();
    }
    with(study(&text), &[LINEAR])
}

#[test]
#[ignore = "needs the reference data"]
fn wisdem_is_matched_on_its_own_stations() {
    for (folder, hub, tip) in
        [("iea15", 3.97, 120.97), ("iea22", 4.2, 142.3364936), ("nrel5mw-windio", 1.5, 63.0)]
    {
        let errors = differences(&wisdem_stations(folder, hub, tip), folder, "axisym", |_| true);
        let claim = Subject::Turbines.claim(
            "Cp and Ct of the three flat rotors on WISDEM's stations, from a study file",
            CCBLADE,
        );
        claim.tolerance(1e-6).pin(2e-9).at(folder).hold(errors.into_iter().worst());
    }
}

#[test]
#[ignore = "needs the reference data"]
fn windio_files_give_wisdems_cp() {
    fn near_design(row: &Row) -> bool {
        (6.0..=10.0).contains(&row.number("tsr"))
    }
    let driving: fn(&Row) -> bool = |row| near_design(row) && row.number("Cp") > 0.0;
    // The regression pins are those of the three claims below. WISDEM gives its last station the
    // tip's chord, which shows most where the rotor is a fan.
    for (name, folder, file, shear, pins) in [
        ("NREL 5", "nrel5mw-windio", "nrel5mw", 0.2, [0.003, 0.0066, 0.0054]),
        ("IEA 15", "iea15", "IEA-15-240-RWT", 0.12, [0.0036, 0.0125, 0.0172]),
        ("IEA 22", "iea22", "IEA-22-280-RWT", 0.14, [0.0048, 0.0048, 0.0152]),
    ] {
        let claim = |what: &str| {
            let case = format!("{name} straight from windIO, tip speed ratios 6 to 10: {what}");
            Subject::Turbines.claim(case, CCBLADE)
        };
        for (version, geometry) in [("v2", "axisym"), ("v2", "real"), ("v1", "axisym")] {
            let input = reference_input(
                &format!("turbines/windio-{version}/{file}.yaml"),
                &[&format!("site.shear={shear}")],
            );
            let [driving_cp, _] = differences(&input, folder, geometry, driving);
            let [cp, ct] = differences(&input, folder, geometry, near_design);
            claim("Cp where it is positive").tolerance(0.005).pin(pins[0]).hold(driving_cp);
            claim("Cp at every pitch").pin(pins[1]).hold(cp);
            claim("Ct at every pitch").pin(pins[2]).hold(ct);
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn nrel_5mw_from_aerodyn_matches_wisdem() {
    let input = reference_input(NREL_AERODYN, &[LINEAR, "site.shear=0.2", "turbine.hub_height=90"]);
    let case = "Cp and Ct of NREL 5 MW from AeroDyn, flat and with cone, tilt and shear";
    let claim = Subject::Turbines.claim(case, CCBLADE).tolerance(1e-6).pin(1e-9);
    for geometry in ["axisym", "real"] {
        let errors = differences(&input, "nrel5mw-aerodyn", geometry, |_| true);
        claim.at(geometry).hold(errors.into_iter().worst());
    }
}

/// The AEP in GWh of the flat NREL 5 MW rotor, with its power capped at 5.2966 MW and no losses.
fn flat_nrel_aep(settings: &[&str]) -> f64 {
    let flat = [
        LINEAR,
        "turbine.cone=0",
        "turbine.tilt=0",
        "turbine.prebend=0",
        "turbine.sweep=0",
        "site.shear=0",
    ];
    let control = "control={ rated_power = 5296610.169, efficiency = 1, min_rotor_speed = 6.9, max_rotor_speed = 12.1, tip_speed_ratio = 7.55 }";
    let input = with(reference_input(NREL_AERODYN, &flat), &[&[control], settings].concat());
    scalar(&runner().analyze(&input).unwrap(), "aep") / 1e6
}

#[test]
#[ignore = "needs the reference data"]
fn nrel_5mw_gives_the_published_energies() {
    let claim = Subject::Turbines.claim("NREL 5 MW, AEP", "WISDEM: 26.008 GWh");
    claim.tolerance(0.005).pin(5e-4).hold_close(flat_nrel_aep(&["site.mean_wind=10"]), 26.008_388);
    let bladeopt = ["site.weibull={ scale = 8.5, shape = 2 }", "models.aero.high_induction=spera"];
    for (strategy, expected) in [("best-speed", 18.887), ("best-speed-limited", 18.794)] {
        let aep =
            flat_nrel_aep(&[bladeopt[0], bladeopt[1], &format!("control.strategy={strategy}")]);
        let case = format!("NREL 5 MW, AEP with Spera's correction, `{strategy}`");
        let claim = Subject::Turbines.claim(case, format!("BladeOpt: {expected} GWh"));
        claim.tolerance(0.01).pin(0.0012).hold_close(aep, expected);
    }
}

#[test]
#[ignore = "needs the reference data"]
fn windpact_peaks_where_it_should() {
    // Table 4.1 of Perfiliev (2013), whose twist is 90 deg less ours.
    let radii: Vec<f64> = (0..16).map(|i| 7.875 + 1.75 * f64::from(i)).collect();
    let spans: Vec<f64> = radii.iter().map(|radius| (radius - 1.75) / 33.25).collect();
    let chords = [
        2.72, 2.64, 2.52, 2.39, 2.27, 2.14, 2.02, 1.90, 1.77, 1.65, 1.53, 1.41, 1.30, 1.18, 1.07,
        0.96,
    ];
    let twists = [
        79.5, 80.9, 82.4, 83.9, 85.4, 86.6, 87.4, 87.9, 88.3, 88.8, 89.2, 89.5, 89.6, 89.7, 89.8,
        89.9,
    ]
    .map(|angle| 90.0 - angle);
    let airfoil = |(name, rows): (&str, std::ops::Range<usize>)| {
        let file = reference(&format!("unsteady/WP_Baseline/Airfoils/{name}.dat"));
        format!("{{ name = {name:?}, span = {:?}, polars = {file:?} }}", &spans[rows])
    };
    let airfoils =
        [("s818_2703", 0..5), ("s825_2103", 5..13), ("s826_1603", 13..16)].map(airfoil).join(", ");
    let rotor = study(&format!(
        "[turbine]\nhub_radius = 1.75\nlength = 33.25\nspan = {spans:?}\nstations = {spans:?}\nchord = {chords:?}\n\
         twist = {twists:?}
airfoils = [{airfoils}]
[polars]
interpolation = \"linear\""
    ));
    // The figure integrates over the listed stations only, not on to the root and the tip.
    let cp = |&(ratio, pitch): &(f64, f64)| {
        let speed = ratio * 8.0 / 35.0;
        let control = format!(
            "control={{ strategy = \"schedule\", wind_speeds = [8], rotor_speeds = {}, pitches = {pitch} }}",
            speed * 30.0 / PI
        );
        let forces = column(
            &runner().analyze(&with(rotor.clone(), &[&control])).unwrap(),
            "flow",
            "tangential_force",
        );
        let torque: f64 =
            (1..16).map(|i| 0.875 * (forces[i] * radii[i] + forces[i - 1] * radii[i - 1])).sum();
        3.0 * torque * speed / (0.5 * 1.225 * PI * 35.0 * 35.0 * 512.0)
    };
    let points = (64..=76).flat_map(|ratio| {
        (1..=6).map(move |pitch| (f64::from(ratio) / 10.0, f64::from(pitch) / 2.0))
    });
    let found: Vec<_> = points.map(|point| (point, cp(&point))).collect();
    let best = found.iter().map(|own| own.1).largest();
    assert!(found.contains(&((6.9, 1.5), best)), "{found:?}");
    let case = "WindPACT 1.5 MW, best Cp over its listed stations, at ratio 6.9 and 1.5°";
    Subject::Turbines
        .claim(case, "Perfiliev (2013): 0.465 there")
        .tolerance(5e-4)
        .hold_near(best, 0.465);
}

#[test]
#[ignore = "needs the reference data"]
fn dtu_10mw_matches_hawcstab2() {
    let table =
        std::fs::read_to_string(reference("turbines/dtu10mw-hawc2/course/dtu_10mw_rigid.opt"))
            .unwrap();
    let rows = table.lines().skip(1).map(|line| {
        line.split_whitespace().map(|word| word.parse().unwrap()).collect::<Vec<f64>>()
    });
    let rows: Vec<_> = rows.filter(|row| row.len() == 5 && row[0] <= 11.3).collect();
    let list = |k: usize| rows.iter().map(|row| row[k]).collect::<Vec<_>>();
    let control = format!(
        "control={{ strategy = \"schedule\", wind_speeds = {:?}, pitches = {:?}, rotor_speeds = {:?} }}",
        list(0),
        list(1),
        list(2)
    );
    // The reference ran with its own table of induction against thrust, which is not published.
    // Where that matters, at the high thrust of 4 and 5 m/s, it follows Buhl rather than the cubic.
    for model in ["madsen", "buhl"] {
        // HAWCStab2 solves a rotor that faces a uniform wind.
        let settings = [
            &control,
            &format!("models.aero.high_induction={model}"),
            "site.shear=0",
            "turbine.tilt=0",
        ];
        let run = runner()
            .analyze(&reference_input("turbines/dtu10mw-hawc2/DTU_10MW_RWT.htc", &settings))
            .unwrap();
        // The table sums to 41,722 kg over 86.366 m; the prebent centre line is a little longer.
        let mass = scalar(&run, "blade_mass") * 86.366 / scalar(&run, "blade_length");
        let case = "DTU 10 MW from HAWC2 files: blade mass, scaled to the table's length";
        let claim = Subject::Turbines.claim(case, "41,722 kg over 86.366 m");
        claim.tolerance(5e-4).hold_close(mass, 41_722.0);
        for (name, load, k) in [("aerodynamic_power", "power", 3), ("thrust", "thrust", 4)] {
            for (ours, row) in column(&run, "power_curve", name).into_iter().paired(&rows) {
                let claim = |what: &str| {
                    Subject::Turbines.claim(format!("DTU 10 MW, `{model}`: {what}"), "HAWCStab2")
                };
                let claim = match (model, row[0] < 6.0) {
                    ("madsen", true) => {
                        let pin = if load == "power" { 0.105 } else { 0.037 };
                        claim(&format!("{load} at 4 and 5 m/s")).pin(pin)
                    }
                    ("madsen", false) => {
                        claim("power and thrust, 6 m/s to rated").tolerance(0.03).pin(0.0135)
                    }
                    _ => claim("power and thrust, 4 m/s to rated").tolerance(0.03).pin(0.0135),
                };
                claim.at(format!("{load} at {} m/s", row[0])).hold_close(ours, 1e3 * row[k]);
            }
        }
    }
}

/// Three blades with tip loss and a lift-to-drag ratio of 100, from a tenth of the radius.
fn ideal_rotor(ratio: f64, loading: f64, aero: &str) -> Input {
    study(&format!(
        r#"
        [turbine]
        hub_radius = 5.0
        length = 45.0
        constant_induction = {{ tip_speed_ratio = {ratio}, loading = {loading}, lift = 1.0, angle_of_attack = 6.0 }}
        airfoils = [{{ name = "ideal", thickness = 0.2, polars = [{{ lift = 1.0, drag = 0.01 }}] }}]
        [analysis]
        stations = 60
        [models]
        aero = {{ name = "{aero}", high_induction = "madsen", hub_loss = false }}
        [optimize]
        objective = {{ terms = {{ cp_max = -1.0 }} }}
        variables = [{{ target = "chord", points = 14, scale = [0.3, 2.0] }}]
        "#
    ))
}

#[test]
fn our_optimiser_finds_the_published_best_cp() {
    for (aero, ratio, expected) in [("bem", 8.0, 0.502), ("bemcor", 7.0, 0.500)] {
        let run = runner().optimize(&ideal_rotor(ratio, 0.7, aero)).unwrap();
        assert_eq!(run.outcome.status, Status::Converged);
        assert_close(aero, scalar(&run, "cp_max"), expected, 0.002 / expected);
    }
}

#[test]
fn the_constant_induction_blade_has_its_induction_and_the_closed_form_power() {
    let (ratio, c) = (8.0_f64, 0.9_f64);
    let run = runner().analyze(&ideal_rotor(ratio, c, "bem")).unwrap();
    // Døssing's equations 2.10 to 2.17, less the power of the tenth of the radius that has no blade.
    let a = 0.08921 * c.powi(3) + 0.05450 * c * c + 0.25116 * c;
    let (a1, a2) = (1.5 * (ratio / (1.0 - a)).hypot(1.0), c / (ratio * ratio));
    let (thrust, moment) = (c - 1.392 * c / (1.2 + a1), 2.0 / 3.0 * c - 1.4 * c / (2.3 + a1));
    let swirl = (4.906 * a2 * a2 - 1.173 * a2 - 0.002362) * c * (1.0 - a);
    assert_close(
        "Cp",
        scalar(&run, "cp_max"),
        (1.0 - a) * (thrust - 0.01 * c) + swirl - moment * ratio / 100.0,
        0.015,
    );
    let [spans, induction, angles] =
        ["span", "axial_induction", "angle_of_attack"].map(|name| column(&run, "flow", name));
    for i in (0..spans.len()).filter(|&i| (0.1..0.9).contains(&spans[i])).non_empty() {
        assert!(
            (induction[i] - a).abs() < 0.01 && (angles[i] - 6.0).abs() < 0.3,
            "{} and {} deg",
            induction[i],
            angles[i]
        );
    }
}

#[test]
fn cone_of_either_sign_gives_equal_power_on_a_named_area() {
    let [ahead, behind] = ["2.5", "-2.5"].map(|cone| {
        let settings = [&format!("turbine.cone={cone}"), "turbine.tilt=0"];
        surface(&example("nrel5mw", &settings), &[7.0], &[0.0], false)
    });
    assert_close("Cp", scalar(&ahead, "cp_max"), scalar(&behind, "cp_max"), 1e-12);
    assert_close(
        "area",
        scalar(&ahead, "rotor_area"),
        PI * (63.0 * 2.5_f64.to_radians().cos()).powi(2),
        1e-12,
    );
}

#[test]
fn stations_without_a_lift_peak_are_named_as_excluded() {
    let run = runner().analyze(&example("nrel5mw", &["analysis.stall_span=[0, 1]"])).unwrap();
    assert!(warns(&run, "`stall_margin` leaves out span 0.0"), "{:?}", run.outcome.warnings);
    let outboard = runner().analyze(&example("nrel5mw", &[])).unwrap();
    // The added airfoils can only lower the margin, and the cylinders count for nothing.
    assert!((-45.0..=scalar(&outboard, "stall_margin")).contains(&scalar(&run, "stall_margin")));
}

#[test]
fn a_rotor_without_structure_says_what_is_absent() {
    let run = runner().analyze(&ideal_rotor(7.0, 0.9, "bem")).unwrap();
    assert!(scalar(&run, "aep") > 0.0 && !run.outcome.responses.contains_key("blade_mass"));
    assert!(warns(&run, "no structural responses"));
}
