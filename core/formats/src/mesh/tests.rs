use std::fs;

use bladewright_test_support::samples::{BECAS, GMSH_2, GMSH_4, VABS};

use super::*;

fn read_saved(name: &str, content: &str) -> Result<MeshFile> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join(name), content).unwrap();
    read(&folder.path().join(name))
}

fn becas_folder(change: impl Fn(&str) -> String) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in BECAS {
        fs::write(folder.path().join(name), change(content)).unwrap();
    }
    folder
}

fn names(file: &MeshFile) -> Vec<&str> {
    file.parts.iter().map(|part| part.name.as_str()).collect()
}

#[test]
fn both_gmsh_formats_give_one_mesh() {
    let file = read_saved("a.msh", GMSH_2).unwrap();
    assert_eq!(file, read_saved("a.msh", GMSH_4).unwrap());
    assert_eq!(names(&file), ["core", "top face"]);
    assert_eq!(file.mesh.elements[1].nodes, [3, 2, 4]);
    assert_eq!(file.materials[file.mesh.elements[1].material].name, "top face");
}

#[test]
fn vabs_layers_carry_material_and_angle() {
    let file = read_saved("a.sg", VABS).unwrap();
    let element = &file.mesh.elements[0];
    assert_eq!(names(&file), ["layer_1", "layer_2"]);
    assert_eq!([element.fibre_angle, element.plane_angle], [30.0, 90.0].map(f64::to_radians));
    assert_eq!(file.materials[element.material].shear_moduli, [6.0, 5.0, 4.0]);
    assert_eq!(file.materials[0].shear_moduli[0], 2.8e10);

    let older = VABS.replacen("1 2\n", "0 0\n", 1);
    let older = older.replace("1 2 90\n2 1 0\n1 1 0\n2 2 30", "1 2 30 90 540\n2 1 0 0 540");
    assert_eq!(read_saved("a.dat", &older).unwrap().mesh, file.mesh);
}

#[test]
fn a_becas_folder_is_a_beam_with_a_layer_for_each_wall() {
    let folder = becas_folder(str::to_string);
    assert!(is_mesh(folder.path()) && is_mesh(&folder.path().join("N2D.in")));
    let turbine = as_turbine(folder.path()).unwrap();
    let upper = &turbine.blade.meshes[0].mesh.elements[1];
    assert_eq!(turbine.blade.layers[upper.layer.unwrap()].name, "material_1_upper");
    assert_eq!(upper.fibre_angle, 15_f64.to_radians());
    let material = &turbine.materials[0];
    assert_eq!(material.tensile_strengths, [Some(9.0), Some(8.0), None]);
    assert_eq!(material.compressive_strengths, [3.0, 2.0, 1.0].map(Some));
    assert_eq!(material.compressive_strain_limits, [Some(0.02), None, None]);
}

#[test]
fn errors_name_the_file_the_line_and_the_cause() {
    let becas = |from, to| read(becas_folder(|text| text.replace(from, to)).path());
    let cases = [
        (becas("4 3 5 6", "4 3 5 8"), "e2d.in:2: element 20 uses node 8"),
        (becas("10 1 0 0\n", ""), "EMAT.in: element 10 has no row"),
        (becas("20 1 15", "20 2 15"), "EMAT.in:1: material 2 is not among"),
        (becas(" 1800", ""), "MATPROPS.in:1: the density is missing"),
        (read_saved("a.sg", &VABS.replace("3 1 1", "3 1 x")), "a.sg:8: y is `x`"),
        (read_saved("a.sg", &VABS.replace("1800\n", "")), "ends before the density"),
        (read_saved("a.msh", &GMSH_2.replace("2.2 0", "2.2 1")), "a.msh:2: only ASCII"),
        (read_saved("a.msh", &GMSH_2.replace("0.5 2 0", "0.5 2 1")), "node 9 leaves the x-y plane"),
        (read_saved("a.msh", &GMSH_2.replace("2 3 2 4", "2 4 2 4")), "element 2 is of type 4"),
        (read_saved("a.msh", &GMSH_4.replace("1 7 0\n", "2 7 4 0\n")), "several physical groups"),
    ];
    for (result, expected) in cases {
        let message = result.unwrap_err().message;
        assert!(message.contains(expected), "{message}");
    }
}
