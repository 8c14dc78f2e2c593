//! QBlade's simulations, turbines, blades, polars and controllers.

use std::f64::consts::PI;

use bladewright_formats::fields::FieldTable;
use bladewright_formats::read_turbine;
use bladewright_test_support::reference;
use bladewright_test_support::samples::QBLADE_FILES;

use super::*;

const SIMULATION: &str = "RUN.SIM";
const TURBINE: &str = "MODEL/SMALL.TRB";

/// The sample files, in which each piece of text is replaced wherever it is.
pub fn edited(edits: &[(&str, &str)]) -> TempDir {
    let edit = |text: &str| edits.iter().fold(text.into(), |own: String, e| own.replace(e.0, e.1));
    for (from, _) in edits {
        assert!(QBLADE_FILES.iter().any(|file| file.1.contains(from)), "{from}");
    }
    let files: Vec<_> = QBLADE_FILES.iter().map(|file| (file.0, edit(file.1))).collect();
    folder(&files.iter().map(|file| (file.0, file.1.as_str())).collect::<Vec<_>>())
}

pub fn opened(file: &str, edits: &[(&str, &str)]) -> Turbine {
    let turbine = read_turbine(&edited(edits).path().join(file)).unwrap();
    assert!(
        turbine.check().is_ok() || !turbine.structure_faults.is_empty(),
        "{:?}",
        turbine.check()
    );
    turbine
}

#[track_caller]
pub fn assert_noted(turbine: &Turbine, text: &str) {
    assert!(turbine.notes.iter().any(|note| note.contains(text)), "{text}: {:?}", turbine.notes);
}

#[test]
fn a_simulation_brings_the_whole_model() {
    let turbine = opened(SIMULATION, &[]);
    assert_eq!((turbine.name.as_str(), turbine.blades), ("Small rotor - 3", 3));
    assert_eq!((turbine.hub_radius, turbine.blade.length.at(1.0)), (1.0, 10.0));
    assert_eq!((turbine.cone, turbine.tilt, turbine.downwind), (3.0, 5.0, false));
    let (sin, cos) = 5_f64.to_radians().sin_cos();
    let height = 14.0 - 10.0 + 20.0 + 0.5 + 2.0 * sin;
    assert_near(turbine.hub_height.unwrap(), height, 1e-12);
    assert_near(turbine.overhang.unwrap(), 2.0 * cos, 1e-12);
    assert_near(turbine.tower_diameter.unwrap(), 2.0 - (height - 8.25 - 4.0) / 20.0, 1e-12);

    let (air, switches) = (&turbine.environment, &turbine.aerodynamics);
    assert_eq!((air.air_density, air.shear, air.in_water), (Some(1.2), Some(0.15), None));
    assert_near(air.air_viscosity.unwrap(), 1.8e-5, 1e-12);
    assert_eq!([switches.tip_loss, switches.hub_loss, switches.dynamic_stall], [Some(false); 3]);

    let operation = &turbine.operation;
    assert_eq!((operation.rated_power, operation.tip_speed_ratio), (Some(1e5), Some(7.5)));
    assert_near(operation.min_rotor_speed.unwrap(), 60.0 / PI, 1e-12);
    assert_near(operation.max_rotor_speed.unwrap(), 180.0 / PI, 1e-12);
    assert_eq!((operation.fine_pitch, operation.fixed_speed), (Some(-0.5), None));
    assert_eq!(operation.min_pitch_table.as_ref().unwrap().pitches, [1.0, -0.5, 3.0]);
    assert_near(operation.efficiency.unwrap(), 0.98 * 0.95, 1e-12);
    assert_eq!(turbine.assumptions[0].key, "control.efficiency");
}

#[test]
fn each_file_of_a_model_leads_to_its_turbine() {
    let whole = Turbine { notes: Vec::new(), ..opened(TURBINE, &[]) };
    assert_eq!(whole.environment.air_density, Some(1.2));
    for file in ["AERO/SMALL.BLD", "STRUCTURE/MAIN.STR", "STRUCTURE/BEAM.STR"] {
        let turbine = opened(&format!("MODEL/{file}"), &[]);
        assert_noted(&turbine, "taken from SMALL.TRB");
        assert_eq!(Turbine { notes: Vec::new(), ..turbine }, whole, "{file}");
    }
}

#[test]
fn polars_have_a_table_for_each_reynolds_number() {
    let turbine = opened(TURBINE, &[]);
    let [thick, thin] = &turbine.airfoils[..] else { panic!("two airfoils") };
    let at_zero =
        thick.sweeps.iter().map(|own| [own.reynolds, own.lift[1], own.drag[1], own.moment[1]]);
    assert!(at_zero.eq([[1e5, 0.3, 0.03, -0.1], [1e6, 0.4, 0.02, -0.08]]));
    assert_eq!((thick.thickness, thick.coordinates.len()), (Some(0.3), 0));
    assert_eq!((thin.name.as_str(), thin.coordinates.len()), ("THIN WING", 7));
    assert_eq!(turbine.blade.thickness.values, [0.3, 0.12, 0.12]);
}

#[test]
fn a_rigid_downwind_rotor_in_water_turns_at_its_prescribed_speed() {
    let edits = [
        ("STRUCTURE/MAIN.STR ", ""),
        ("2      CONTROLLERTYPE", "0 CONTROLLERTYPE"),
        ("0      ROTORCONFIG", "1 ROTORCONFIG"),
        ("1.2     DENSITYAIR", "1025 DENSITYAIR"),
    ];
    let turbine = opened(SIMULATION, &edits);
    assert_eq!((turbine.blades, turbine.cone, turbine.tilt), (2, -1.5, -1.0));
    assert!(turbine.downwind && turbine.blade.elastic.is_empty());
    assert_near(turbine.hub_height.unwrap(), 30.0 + 1_f64.to_radians().sin(), 1e-12);
    assert_eq!(turbine.environment.in_water, Some(true));
    let operation = &turbine.operation;
    assert_eq!((operation.fixed_speed, operation.fine_pitch), (Some(40.0), Some(2.0)));
}

#[test]
fn offsets_are_sweep_and_prebend_and_a_pointed_tip_is_blunted() {
    let turbine = opened(TURBINE, &[("11.0 1.0 0.0  0.0 0.0", "11.0 0 0.0 0.3 -0.4")]);
    let blade = &turbine.blade;
    let tip = [&blade.sweep, &blade.prebend, &blade.length, &blade.chord].map(|own| own.at(1.0));
    assert_eq!(tip, [0.3, -0.4, 10.0, 0.01]);
    assert_noted(&turbine, "the chord of 0 at 11 m");
}

#[test]
fn the_exported_table_and_the_tub_controller_are_read() {
    let turbine = opened("OTHER/TUB.TRB", &[]);
    let blade = &turbine.blade;
    assert_eq!(
        [blade.sweep.at(1.0), blade.prebend.at(1.0), blade.pitch_axis.at(1.0)],
        [0.2, 0.0, 0.25]
    );
    let airfoil = &turbine.airfoils[0];
    assert_eq!((airfoil.name.as_str(), airfoil.sweeps.len()), ("NACA 4412", 1));
    let operation = &turbine.operation;
    assert_eq!(operation.rated_power, Some(1e5));
    assert_near(operation.max_rotor_speed.unwrap(), 180.0 / PI, 1e-12);
    assert_eq!(operation.min_pitch_table.as_ref().unwrap().pitches, [0.0, 0.05_f64.to_degrees()]);
    assert_noted(&turbine, "`PC_IndividualPitchControl` = 1");

    let edits = [("Offset [m]", "Offset X [m]  Offset Z [m]"), ("e-01   NACA", "e-01 0.35  NACA")];
    let blade = opened("OTHER/TUB.TRB", &edits).blade;
    assert_eq!([blade.prebend.at(1.0), blade.pitch_axis.at(1.0)], [0.25, 0.35]);
}

#[test]
fn missing_polars_and_controller_files_stop_nothing() {
    let folder = edited(&[("0.4 THICK.PLR", "0.4 LOST.PLR"), ("DTU.HTC", "LOST.HTC")]);
    let turbine = read_turbine(&folder.path().join(TURBINE)).unwrap();
    assert_noted(&turbine, "no polar file was found for `LOST`");
    assert_noted(&turbine, "minimum pitch are not used");
}

#[test]
fn faults_are_refused_with_their_place() {
    let rows: String = (0..100_001).map(|n| format!("{} 1 0 0 0 0.3 A\n", 12 + n)).collect();
    let polars: String = (0..1000).map(|n| format!("{} 1 0 0 0 0.3 {n}\n", 12 + n)).collect();
    let last = "11.0 1.0 0.0  0.0 0.0 0.3 THIN WING.PLR";
    let faults = [
        ("0      TURBTYPE", "1 TURBTYPE", "SMALL.TRB:5: `TURBTYPE` says that the rotor's axis"),
        ("HAWT", "VAWT", "SMALL.BLD:3: `ROTORTYPE`"),
        ("6.0  1.0 4.0", "6.0  1.O 4.0", "SMALL.BLD:8: the row needs 6 numbers"),
        ("6.0  1.0 4.0", "16.0 1.0 4.0", "SMALL.BLD:9: positions must ascend"),
        (last, "11.0 1.0", "SMALL.BLD:9: the row needs 6 numbers"),
        ("1.0E+05 1.0E+06", "1.0E+05", "THICK.PLR:8: the row has 13 numbers"),
        ("3.0   PRECONE", "three PRECONE", "MAIN.STR:2: `PRECONE` needs a number"),
        (last, &rows, "limit of 100000 rows"),
        (last, &polars, "limit of 1000 polars"),
    ];
    for (from, to, expected) in faults {
        let error = read_turbine(&edited(&[(from, to)]).path().join(TURBINE)).unwrap_err();
        assert!(error.message.contains(expected), "{error}");
    }
}

fn unknown_fields(turbine: &Turbine) -> Vec<&String> {
    turbine.notes.iter().filter(|note| note.contains("does not know")).collect()
}

#[test]
fn every_field_of_the_samples_is_known_and_others_are_reported() {
    for file in [SIMULATION, "OTHER/TUB.TRB"] {
        assert_eq!(unknown_fields(&opened(file, &[])), [""; 0]);
    }
    let added = "true HIMMELSKAMP - on\n4 WINGLETS - new\n1      WAKETYPE";
    let turbine =
        opened(TURBINE, &[("1      WAKETYPE", added), ("BEAM.STR BLDFILE_2", "B BLDFILE_2")]);
    assert!(unknown_fields(&turbine)[0].contains("`WINGLETS` = 4"));
    assert_noted(&turbine, "`HIMMELSKAMP` = true");
    assert_noted(&turbine, "`BLDFILE_2` = B");
}

#[test]
#[ignore = "needs the reference data"]
fn every_field_of_iea_22_is_known() {
    let file = reference("turbines/as-saved/iea22-qblade/IEA-22-280-RWT-Monopile.trb");
    let turbine = read_turbine(&file).unwrap();
    assert_eq!(unknown_fields(&turbine), [""; 0]);
    assert!(turbine.notes.len() <= 5, "{:?}", turbine.notes);
    assert_near(turbine.hub_height.unwrap(), 170.0, 1e-3);
}

#[test]
fn the_manual_lists_the_fields() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/fields/qblade.md");
    FieldTable::parse(include_str!("../../fields/qblade.txt"))
        .check_page("The fields of QBlade's files", &page)
        .unwrap();
}

#[test]
fn a_controller_with_bladeds_interface_is_read_if_it_is_rosco() {
    let edits = [("2      CONTROLLERTYPE", "1 CONTROLLERTYPE")];
    assert_noted(&opened(TURBINE, &edits), "only ROSCO's parameters are read");
    let folder = edited(&edits);
    let settings = "10 ! WE_GearboxRatio\n60 ! PC_RefSpd\n11 ! WE_BladeRadius\n2e5 ! VS_RtPwr\n\
                    0 ! PC_FinePit\n";
    std::fs::write(folder.path().join("MODEL/CONTROL/DTU.HTC"), settings).unwrap();
    let operation = read_turbine(&folder.path().join(TURBINE)).unwrap().operation;
    assert_eq!(operation.rated_power, Some(2e5));
    assert_near(operation.max_rotor_speed.unwrap(), 180.0 / PI, 1e-12);
}
