use bladewright_test_support::assert_close;
use bladewright_turbine::layup::{Extent, Place, Side};

use super::*;

/// A study in a folder with these files.
fn beside(files: &[(&str, &str)], study: &str) -> Result<Turbine> {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    from_study(&Text::new(folder.path().join("study.toml"), study))
}

#[test]
fn the_example_is_sound_and_has_the_published_planform() {
    let turbine = from_toml(NREL).unwrap();
    assert_eq!((turbine.check(), &turbine.notes), (Ok(vec![]), &vec![]));
    let span = (15.85 - 1.5) / 61.5;
    assert_same(
        "planform",
        &[turbine.blade.chord.at(span), turbine.blade.twist.at(span)],
        &[4.652, 11.48],
    );
    assert_eq!(turbine.airfoils[6].thickness, Some(0.18));
    assert_close("foam", turbine.materials[3].shear_moduli[0], 110e6 / 2.6, 1e-15);
}

#[test]
fn a_table_survives_being_written_into_a_study() {
    let table: InlineTurbine =
        NREL.parse::<toml::Table>().unwrap()["turbine"].clone().try_into().unwrap();
    assert_eq!(toml::from_str::<InlineTurbine>(&toml::to_string(&table).unwrap()).unwrap(), table);
    assert_eq!(serde_json::from_value::<InlineTurbine>(serde_json::json!(table)).unwrap(), table);
}

#[test]
fn keys_replace_those_of_a_base_by_name() {
    let study = r#"
        [turbine]
        base = "small rotor.yaml"
        length = 22
        operation = { rated_power = 6e5 }
        materials = [{ name = "foam", youngs_modulus = 2e8 }]
        layers = [
            { name = "cap_ps", width = 0.25 },
            { name = "strip", material = "glass", thickness = 0.002, side = "pressure", start = "spar", end = "cap_ps.end" },
        ]"#;
    let turbine = beside(&[("small rotor.yaml", SMALL)], study).unwrap();
    let (base, layers) = (from_yaml(SMALL).unwrap(), &turbine.blade.layers);
    assert_eq!((turbine.blade.length.at(1.0), &turbine.blade.chord), (22.0, &base.blade.chord));
    assert_eq!((turbine.operation.rated_power, turbine.operation.cut_in), (Some(6e5), Some(3.0)));
    assert_eq!((turbine.materials[1].shear_moduli[0], turbine.materials[1].density), (8e7, 100.0));
    assert_eq!((layers[2].width.at(0.5), &layers[2].extent), (0.25, &base.blade.layers[2].extent));
    assert_eq!(layers[6].extent, Extent::Between(Place::Web(0, Side::Pressure), Place::EndOf(2)));
    round_trip(&turbine);
    let bare = beside(&[("b.yaml", SMALL)], "[turbine]\nbase = 'b.yaml'\nlayers = []").unwrap();
    assert!(round_trip(&bare).blade.layers.is_empty());
}

#[test]
fn meshes_share_materials_and_parts_by_name() {
    let mesh = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 \"steel\"\n$EndPhysicalNames\n\
                $Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 2 0\n$EndNodes\n$Elements\n1\n1 2 2 1 1 1 2 3\n$EndElements\n";
    let study = r#"
        [turbine]
        length = 10
        meshes = [{ file = "a.msh", span = 0 }, { file = "a.msh", span = 1, rotation = -90 }]
        materials = [{ name = "steel", density = 7850, youngs_modulus = 2e11, poisson_ratio = 0.3 }]
        layers = [{ name = "steel", fibre_angle = 10 }]"#;
    let turbine = beside(&[("a.msh", mesh)], study).unwrap();
    assert_eq!(
        (turbine.check(), turbine.materials.len(), turbine.blade.layers.len()),
        (Ok(vec![]), 1, 1)
    );
    assert_same("turned node", &turbine.blade.meshes[1].mesh.nodes[2], &[2.0, 0.0]);
    assert_eq!(round_trip(&turbine).blade.layers, turbine.blade.layers);
}

#[test]
fn errors_name_the_line_and_the_part() {
    let cases = [
        ("2.086, 1.419]", "2.086]", "chord ", "`chord`: 16 values for 17 spans"),
        ("58.90, 61.63]", "58.90, 64.0]", "radius ", "radius 64 is not on the blade"),
        ("length = 61.5", "", "[turbine]", "`length` is missing"),
        ("radius = 24.05\n", "", "name = \"thick-30\"", "no place on the blade"),
        ("density = 100.0", "", "name = \"foam\"", "material `foam`: `density` is missing"),
        (
            "shear_modulus = [4.0e9, 4.0e9, 3.5e9]",
            "",
            "name = \"glass_uniax\"",
            "`shear_modulus` is missing",
        ),
        (
            "start = \"spar_cap_ss\"",
            "start = \"sparcap_ss\"",
            "name = \"nose_foam\"",
            "did you mean `spar_cap_ss`",
        ),
        ("side = \"suction\"", "", "name = \"spar_cap_ss\"", "an offset goes with `side`"),
    ];
    for (good, bad, line_start, cause) in cases {
        let study = NREL.replace(good, bad);
        let line = 1 + study.lines().position(|line| line.starts_with(line_start)).unwrap();
        let message = from_toml(&study).unwrap_err().message;
        assert!(
            message.starts_with(&format!("study.toml:{line}: ")) && message.contains(cause),
            "{message}"
        );
    }
    let misspelt = from_toml(&NREL.replace("drag = 0.5", "darg = 0.5")).unwrap_err().message;
    assert!(misspelt.contains("unknown field `darg`"), "{misspelt}");
}

#[test]
fn a_planform_keeps_its_radii_and_takes_airfoils_from_files() {
    let files = [
        ("blade.csv", "radius,chord,twist,airfoil\n2,1.0,10,wing\n6,0.8,4,wing\n10,0.4,0,wing\n"),
        ("lift.csv", "alpha,cl,cd\n-10,-0.7,0.02\n0,0.3,0.01\n10,1.2,0.02\n"),
        (
            "shape.dat",
            "wedge\n1 0\n0.6 0.06\n0.3 0.1\n0.1 0.06\n0 0\n0.1 -0.03\n0.3 -0.05\n0.6 -0.03\n1 0\n",
        ),
    ];
    let study = r#"
        [turbine]
        planform = "blade.csv"
        hub_radius = 1
        length = 10
        airfoils = [{ name = "wing", polars = "lift.csv", coordinates = "shape.dat" }]"#;
    let turbine = beside(&files, study).unwrap();
    assert_eq!((turbine.check(), turbine.blades, &turbine.notes), (Ok(vec![]), 3, &vec![]));
    assert_same("rows", &turbine.blade.chord.span, &[0.1, 0.5, 0.9]);
    assert_eq!(turbine.blade.stations, [0.0; 0]);
    assert_same(
        "sizes",
        &[turbine.blade.chord.at(0.5), turbine.blade.thickness.at(0.5)],
        &[0.8, 0.15],
    );
    assert_eq!(turbine.airfoils[0].sweeps[0].lift, [-0.7, 0.3, 1.2]);
    round_trip(&turbine);
    let short = beside(&files, &study.replace("length = 10", "length = 8")).unwrap_err().message;
    assert!(
        short.contains("study.toml:3: ") && short.contains("beyond the radii 1 to 9 m"),
        "{short}"
    );
}

#[test]
#[ignore = "needs the reference data"]
fn openfast_files_take_keys_from_the_study_and_can_be_written() {
    let study = r#"
        [turbine]
        base = "AeroDyn.dat"
        blades = 3
        hub_radius = 1.5
        operation = { rated_power = 5e6 }
        elastic = "NRELOffshrBsline5MW_BeamDyn_Blade.dat""#;
    let folder = bladewright_test_support::reference("turbines/nrel5mw-openfast");
    let turbine = from_study(&Text::new(folder.join("study.toml"), study)).unwrap();
    assert_eq!((turbine.check(), turbine.blade.elastic.len()), (Ok(vec![]), 49));
    for (one, other) in turbine.blade.elastic.iter().paired(&round_trip(&turbine).blade.elastic) {
        assert_eq!(one.stiffness, other.stiffness);
        assert_same("mass", one.mass.as_flattened(), other.mass.as_flattened());
    }
}

#[test]
fn the_first_table_of_the_manual_is_sound() {
    let manual = include_str!("../../../../docs/turbines.md");
    let turbine =
        from_toml(manual.split("```").nth(1).unwrap().trim_start_matches("toml")).unwrap();
    assert_eq!((turbine.check(), turbine.blade.layers.len()), (Ok(vec![]), 3));
}
