//! The readers of turbines and meshes.

use std::path::Path;

use bladewright_api::data::numbers;
use bladewright_formats::text::Text;
use bladewright_formats::{read_turbine, rotor, windio};
use bladewright_test_support::samples;
use bladewright_turbine::layup::Lamination;
use bladewright_turbine::polars::{PolarOptions, PolarSet};

use crate::{Files, Read, Reader, assert_finite, named, shown, texts};

pub const WINDIO: Reader = Reader { name: "windio", samples: both_versions, read: alone };

pub const OPENFAST: Reader = Reader {
    name: "openfast",
    samples: || {
        let fast_7 = "3 NumBl\n11 TipRad\n1 HubRad\n0 PreCone(1)\n-2 OverHang\n0 ShftTilt\n\
            1 Twr2Shft\n20 TowerHt\n\"../fast/beam.dat\" BldFile(1)\n\"aero.ipt\" ADFile\n";
        let old =
            [rotor_files("old/aero"), rotor_files("old/old"), texts(&[("old/7.fst", fast_7)])];
        [rotor_files("fast/"), old.concat(), texts(samples::CONTROLLED_ROTOR_FILES)].concat()
    },
    read: |folder, file| {
        let main = match file.split('/').next() {
            Some("old") => "old/7.fst",
            Some("controlled") => "controlled/main.fst",
            _ => "fast/main.fst",
        };
        let is_beamdyn = ["fast/beamdyn.dat", "fast/matrices.dat"].contains(&file);
        within(folder, file, if is_beamdyn { "fast/beamdyn.dat" } else { main })
    },
};

pub const HAWC2: Reader = Reader {
    name: "hawc2",
    samples: || rotor_files("hawc/"),
    read: |folder, file| within(folder, file, "hawc/htc/main.htc"),
};

pub const QBLADE: Reader = Reader {
    name: "qblade",
    samples: || texts(samples::QBLADE_FILES),
    read: |folder, file| match file {
        "OTHER/FULL.STR" => {
            let mut turbine = read_turbine(&folder.join("MODEL/AERO/SMALL.BLD"))?;
            turbine.blade.elastic = named(rotor::read_elastic(&folder.join(file), &turbine))?;
            turbine.check().map(|_| shown(turbine))
        }
        _ if file.starts_with("OTHER") => within(folder, file, "OTHER/TUB.TRB"),
        _ => within(folder, file, "RUN.SIM"),
    },
};

pub const PLANFORM: Reader = Reader {
    name: "planform",
    samples: || {
        let german = "Flügel\nblades;3\nhub radius [mm];1000\nr [mm];chord;twist;t/c\n;m;rad;%\n\
            1000;1,0;0,2;40\n11000;\"0,4\";0;12\n";
        let english = samples::PLANFORM.replace("NACA 4412", "old");
        let worded = "blades\t3\nRadial position (m)\t\tChord length\ttwist_deg\n1\t1.0\t\t10\n11\t\t0.4\t0\n";
        let bare = "blades,3\n1,14,1.0,100\n6,4.5,0.8,30\n11,-1,0.4,18\n";
        let tables =
            [("a.csv", &*english), ("b.csv", german), ("worded.tsv", worded), ("bare.csv", bare)];
        texts(&[&tables[..], &[("old.dat", samples::POLAR_13)]].concat())
    },
    read: |folder, file| alone(folder, if file == "old.dat" { "a.csv" } else { file }),
};

pub const BECAS: Reader =
    Reader { name: "becas", samples: || texts(&samples::BECAS), read: |folder, _| usable(folder) };

pub const VABS: Reader =
    Reader { name: "vabs", samples: || texts(&[("a.sg", samples::VABS)]), read: alone };

pub const GMSH: Reader = Reader {
    name: "gmsh",
    samples: || texts(&[("a.msh", samples::GMSH_2), ("b.msh", samples::GMSH_4)]),
    read: alone,
};

fn both_versions() -> Files {
    let turbine = windio::read(&Text::new("a.yaml", samples::WINDIO_1));
    let second = turbine.and_then(|turbine| windio::write(&turbine)).expect("a valid sample");
    texts(&[("a.yaml", samples::WINDIO_1), ("b.yaml", &second)])
}

fn rotor_files(prefix: &str) -> Files {
    texts(samples::ROTOR_FILES).into_iter().filter(|file| file.0.starts_with(prefix)).collect()
}

fn alone(folder: &Path, file: &str) -> Read {
    usable(&folder.join(file))
}

/// Opens a part of a model, which need not be a turbine by itself, and then the whole.
fn within(folder: &Path, file: &str, main: &str) -> Read {
    if file != main {
        let _ = alone(folder, file);
    }
    alone(folder, main)
}

/// A turbine that passes its check has finite polars and layups, and sound meshes.
pub fn usable(path: &Path) -> Read {
    let mut turbine = named(read_turbine(path))?;
    // A title, or a file's name in capitals, is rightly reported, but must change nothing else.
    let tells_of_form =
        |note: &str| ["does not know it", "found nearby"].iter().any(|end| note.contains(end));
    turbine.notes.retain(|note| !tells_of_form(note));
    let blade = &turbine.blade;
    for section in &blade.meshes {
        for element in &section.mesh.elements {
            assert!(element.nodes.iter().all(|&node| node < section.mesh.nodes.len()));
            let layer = &blade.layers[element.layer.expect("a part")];
            assert_eq!(layer.material, element.material);
            assert!(element.material < turbine.materials.len());
        }
    }
    // A Gmsh file only names its materials, and leaves the rest to a study.
    if path.extension().is_none_or(|extension| extension != "msh") {
        turbine.check()?;
    }
    if !blade.airfoils.is_empty() && turbine.airfoils.iter().all(|own| own.model.is_none()) {
        let polars = PolarSet::new(&turbine, &PolarOptions::default())?;
        let polar = polars.station(0.5, blade.thickness.at(0.5), false);
        assert_finite(&polar.at(0.1, 1e6, polar.thickness));
    }
    if !blade.layers.is_empty() && blade.meshes.is_empty() {
        // A layup that does not fit is only warned of by the check, and refused here.
        assert_finite(&numbers(&Lamination::new(&turbine)?.layup(0.5, &blade.sizes(0.5))?));
    }
    if turbine.document.is_some() {
        let written = Text::new("written.yaml", &windio::write(&turbine)?);
        windio::read(&written).expect("a file that we wrote can be read");
    }
    Ok(shown(turbine))
}
