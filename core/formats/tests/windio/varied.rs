//! Any turbine that we accept is written so that we, and windIO's validator, read it.

use std::process::Command;

use bladewright_test_support::seeded;
use bladewright_turbine::PitchTable;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;

const BEAM: &str = "[turbine]\nlength = 20\nelastic = { span = [0, 1], mass = [90, 9], \
                    flap_stiffness = [4e8, 1e6], edge_stiffness = 3e8, flap_inertia = 2 }";

/// A turbine from one of four sources, with each of its optional parts present or not.
fn turbines() -> impl Strategy<Value = Turbine> {
    let numbers = prop::array::uniform24(prop::option::of(0.01..1.0f64));
    (0..4, prop::array::uniform8(any::<bool>()), numbers).prop_map(|(source, flags, numbers)| {
        let mut turbine = match source {
            0 => from_toml(NREL).unwrap(),
            1 => from_toml(BEAM).unwrap(),
            2 => from_yaml(SMALL).unwrap(),
            _ => round_trip(&from_yaml(SMALL).unwrap()),
        };
        let mut numbers = numbers.into_iter().cycle();
        let mut up_to = |top: f64| numbers.next().flatten().map(|x| top * x);
        vary_rotor(&mut turbine, flags, &mut up_to);
        vary_conditions(&mut turbine, flags, &mut up_to);
        turbine
    })
}

fn vary_rotor(turbine: &mut Turbine, flags: [bool; 8], up_to: &mut impl FnMut(f64) -> Option<f64>) {
    turbine.downwind = flags[0];
    turbine.blades = 1 + up_to(13.0).unwrap_or(2.0) as usize;
    turbine.cone = up_to(20.0).map_or(0.0, |x| x - 10.0);
    turbine.tilt = up_to(50.0).map_or(0.0, |x| x - 25.0);
    turbine.hub_radius = up_to(18.0).unwrap_or(0.0);
    turbine.hub_height = up_to(100.0).map(|x| x + 120.0);
    (turbine.overhang, turbine.tower_diameter) = (up_to(25.0), up_to(6.0));
    let (blade, stretch) = (&mut turbine.blade, 1.0 + up_to(0.4).unwrap_or(0.0));
    blade.length = blade.length.map(|z| z * stretch);
    if flags[1] {
        (blade.layers, blade.webs) = Default::default();
    }
    if flags[2] {
        blade.elastic = from_toml(BEAM).unwrap().blade.elastic;
    }
    blade.damping = [up_to(0.03), up_to(0.03), up_to(0.05)];
    let masses = [up_to(1.0), up_to(1.0)].into_iter().flatten();
    blade.point_masses = masses.map(|span| PointMass { span, mass: 40.0 * span }).collect();
}

fn vary_conditions(
    turbine: &mut Turbine,
    flags: [bool; 8],
    up_to: &mut impl FnMut(f64) -> Option<f64>,
) {
    let (control, air) = (&mut turbine.operation, &mut turbine.environment);
    if flags[3] {
        (*control, *air) = Default::default();
    }
    (control.efficiency, control.peak_shaving) = (up_to(1.0), up_to(1.0));
    (control.fixed_speed, control.fixed_pitch) = (up_to(60.0), flags[4].then_some(true));
    control.fine_pitch = up_to(6.0).map(|x| x - 3.0);
    control.min_pitch_table = up_to(9.0)
        .map(|top| PitchTable { wind_speeds: vec![3.0, 9.0, 25.0], pitches: vec![1.0, 0.0, top] });
    (air.mean_wind, air.weibull_shape) = (up_to(11.0), up_to(3.0));
    (air.turbulence_intensity, air.speed_of_sound) = (up_to(0.2), up_to(400.0));
    (air.air_density, air.in_water) = (up_to(1100.0), flags[5].then_some(true));
    turbine.aerodynamics.tip_loss = flags[6].then_some(flags[7]);
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn any_turbine_reads_back_the_same(turbine in turbines()) {
        turbine.check().unwrap();
        let back = round_trip(&turbine);
        let [before, after] = [&turbine, &back].map(|turbine| -> Vec<f64> {
            turbine.blade.elastic.iter().flat_map(|s| [s.stiffness, s.mass]).flatten().flatten().collect()
        });
        assert_eq!(before.len(), after.len());
        if !before.is_empty() {
            assert_same("the tables", &before, &after);
        }
    }
}

#[test]
#[ignore = "needs the Python package windIO in BLADEWRIGHT_PYTHON"]
fn any_turbine_passes_the_windio_validator() {
    let (folder, mut runner) = (tempfile::tempdir().unwrap(), TestRunner::deterministic());
    let paths = (0..16).map(|i| {
        let turbine = turbines().new_tree(&mut runner).unwrap().current();
        let path = folder.path().join(format!("{i}.yaml"));
        std::fs::write(&path, windio::write(&turbine).unwrap()).unwrap();
        path
    });
    let script = "import sys, windIO\nfor path in sys.argv[1:]: windIO.validate(path, 'turbine/turbine_schema')";
    let python = std::env::var_os("BLADEWRIGHT_PYTHON").unwrap_or("python3".into());
    let output = Command::new(python).args(["-c", script]).args(paths).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
