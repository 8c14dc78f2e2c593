//! An OpenFAST 5 model of the rotor alone.

mod aerodyn;
mod beamdyn;
mod elastodyn;
mod mode_shapes;
mod properties;

use std::fmt::Display;

use bladewright_api::{Error, Result};
use bladewright_turbine::Turbine;

use super::text_file::{TextFile, title};
use super::{AnalysedTurbine, Export};

/// The most blades that ElastoDyn takes.
const MAX_BLADES: usize = 3;
/// The switch of `CompElast` for each model of the blade.
const ELASTODYN: u8 = 1;
const BEAMDYN: u8 = 2;
/// The format of results. Linearised matrices are printed in it too, and need all these digits.
const NUMBER_FORMAT: &str = r#""ES20.12E3""#;
/// The overhang of a downwind rotor that has none, over its radius.
const DOWNWIND_OVERHANG: f64 = 0.08;

/// The files of AeroDyn, ElastoDyn and BeamDyn, with a `.fst` file for each model of the blade.
pub fn openfast(source: &AnalysedTurbine) -> Result<Export> {
    let (turbine, mut export) = (&source.turbine, Export::default());
    let has_structure = !turbine.blade.elastic.is_empty();
    if let Some(polars) = &source.polars {
        aerodyn::write(source, polars, &mut export)?;
    } else if !has_structure {
        return Err(Error::input("OpenFAST needs airfoils or a structure, and neither is in use"));
    }
    elastodyn::write(turbine, &mut export)?;
    export.add("elastodyn.fst", main(turbine, ELASTODYN, source.polars.is_some()));
    if has_structure {
        beamdyn::write(turbine, &mut export);
        export.add("beamdyn.fst", main(turbine, BEAMDYN, source.polars.is_some()));
        export.note("the ElastoDyn blade only bends; beamdyn.fst has torsion, shear and coupling");
        note_structure(turbine, &mut export);
    } else {
        export.note("the blade has no structure, so no ElastoDyn or BeamDyn blade is written");
    }
    if turbine.blades > MAX_BLADES {
        export.note(format!("ElastoDyn runs at most {MAX_BLADES} blades, not {}", turbine.blades));
    }
    export.note(
        "the OpenFAST files describe the rotor alone: the tower is a rigid placeholder, and wind, \
         controller and nacelle are yours to add",
    );
    if turbine.downwind && turbine.overhang.is_none() {
        export.note(format!("the rotor is put {:.2} m downwind of the tower", overhang(turbine)));
    }
    Ok(export)
}

fn note_structure(turbine: &Turbine, export: &mut Export) {
    let (blade, modes) = (&turbine.blade, ["flapwise", "edgewise", "torsion"]);
    let assumed = (0..3).filter(|&k| blade.damping[k].is_none());
    let assumed = assumed.map(|k| format!("{} {}", modes[k], properties::DEFAULT_DAMPING[k]));
    let assumed = assumed.collect::<Vec<_>>().join(", ");
    if !assumed.is_empty() {
        export.note(format!("damping ratios that the blade does not state are assumed: {assumed}"));
    }
    if !blade.point_masses.is_empty() {
        export.note(
            "point masses are added to the mass per length of the rows around them, but for a tip \
             mass in ElastoDyn",
        );
    }
}

/// ElastoDyn's overhang, which is positive downwind, m.
fn overhang(turbine: &Turbine) -> f64 {
    let radius = turbine.hub_radius + turbine.blade.length.at(1.0);
    match turbine.downwind {
        true => turbine.overhang.unwrap_or(DOWNWIND_OVERHANG * radius),
        false => 0.0 - turbine.overhang.unwrap_or(0.0),
    }
}

/// The height at which the shaft meets the tower's axis, m.
fn tower_height(turbine: &Turbine) -> f64 {
    super::geometry::hub_height(turbine) + overhang(turbine) * turbine.tilt.to_radians().sin()
}

/// A logical as OpenFAST's own files write it.
fn flag(truth: bool) -> &'static str {
    if truth { "True" } else { "False" }
}

/// OpenFAST reads its files line by line, so every entry must be there and in its place.
impl TextFile {
    fn deck(module: &str, turbine: &Turbine) -> Self {
        let mut file = Self::default();
        file.heading(&format!("{module} input file")).line(title(&turbine.name));
        file
    }

    fn heading(&mut self, text: &str) -> &mut Self {
        self.line(format!("------- {text} {}", "-".repeat(70_usize.saturating_sub(text.len()))))
    }

    fn entry(&mut self, key: &str, value: impl Display) -> &mut Self {
        self.line(format!("{:<24} {key}", value.to_string()))
    }

    /// Entries from words of the form `key=value`, or `key,key=value` for several of one value.
    fn entries(&mut self, words: &str) -> &mut Self {
        for (keys, value) in words.split_whitespace().filter_map(|word| word.split_once('=')) {
            for key in keys.split(',') {
                self.entry(key, value);
            }
        }
        self
    }

    fn block(&mut self, heading: &str, words: &str) -> &mut Self {
        self.heading(heading).entries(words)
    }

    /// A list of output channels, and an empty one for the nodes.
    fn channels(&mut self, names: &str, node_entries: &str) -> &mut Self {
        self.entry("OutList", "");
        for name in names.split_whitespace() {
            self.line(format!("\"{name}\""));
        }
        self.line("END of the output channels");
        self.block("Node outputs", node_entries)
            .entry("OutList", "")
            .line("END of the node channels")
    }
}

/// The air's density and kinematic viscosity.
fn air(turbine: &Turbine) -> [String; 2] {
    let [density, viscosity] = super::air(turbine);
    [density, viscosity / density].map(|value| format!("{value:e}"))
}

fn main(turbine: &Turbine, structure: u8, has_aero: bool) -> TextFile {
    let ([density, viscosity], aero) = (air(turbine), if has_aero { 2 } else { 0 });
    let [rotor, beam] = match structure {
        BEAMDYN => [elastodyn::WITH_BEAMDYN, "BeamDyn.dat"],
        _ => ["ElastoDyn.dat", "unused"],
    };
    let mut file = TextFile::deck("OpenFAST", turbine);
    file.block(
        "Simulation control",
        r#"Echo=False AbortLevel="FATAL" TMax=10 DT=0.005 ModCoupling=3 InterpOrder=2 NumCrctn=0
        RhoInf=0 ConvTol=1e-4 MaxConvIter=6 DT_UJac=99999 UJacSclFact=1e6"#,
    );
    file.block("Feature switches", &format!("NRotors=1 CompElast={structure} CompInflow=0"));
    file.entry("CompAero", aero);
    file.entries("CompServo,CompSeaSt,CompHydro,CompSub,CompMooring,CompIce,CompSoil=0");
    let in_water = turbine.environment.in_water == Some(true);
    file.entry("MHK", u8::from(in_water));
    file.entries("MirrorRotor=False");
    let [in_air, water] =
        if in_water { ["1.225", density.as_str()] } else { [density.as_str(), "1025"] };
    file.block("Environment", "Gravity=9.80665").entry("AirDens", in_air).entry("WtrDens", water);
    file.entry("KinVisc", viscosity);
    file.entry("SpdSound", turbine.environment.speed_of_sound.unwrap_or(340.0));
    // The hub of a rotor in water is put halfway between the seabed and the surface.
    let depth = if in_water { 2.0 * super::geometry::hub_height(turbine) } else { 0.0 };
    file.entries("Patm=101325 Pvap=1700").entry("WtrDpth", depth).entry("MSL2SWL", 0);
    file.block("Input files", &format!(r#"EDFile="{rotor}""#));
    file.entries(&format!(r#"BDBldFile(1),BDBldFile(2),BDBldFile(3)="{beam}""#));
    file.entries(
        r#"InflowFile="unused" AeroFile="AeroDyn.dat"
        ServoFile,SeaStFile,HydroFile,SubFile,MooringFile,IceFile,SoilFile="unused""#,
    );
    file.block(
        "Output",
        "SumPrint=False SttsTime=5 ChkptTime=99999 DT_Out=default TStart=0 OutFileFmt=1
        TabDelim=True",
    );
    file.entry("OutFmt", NUMBER_FORMAT);
    file.block(
        "Linearization",
        "Linearize,CalcSteady=False TrimCase=3 TrimTol,TrimGain=0.001 Twr_Kdmp,Bld_Kdmp=0
        NLinTimes,LinTimes,LinInputs,LinOutputs=1 LinOutJac,LinOutMod=False",
    );
    file.block("Visualization", "WrVTK=0 VTK_type=1 VTK_fields=False VTK_fps=15");
    file
}
