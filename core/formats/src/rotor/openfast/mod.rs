//! Reads OpenFAST models. The user may open any one file, and the others are found from it.

mod aerodyn;
mod beamdyn;
mod elastodyn;

use bladewright_api::Result;
use bladewright_turbine::{Blade, ElasticSection, Turbine};

use super::model_files::{ModelFiles, refers_to};
use crate::syntax::deck::Deck;
use crate::syntax::words::decimal;
use crate::text::Text;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Main,
    AeroDyn,
    AeroDynBlade,
    ElastoDyn,
    ElastoDynBlade,
    BeamDyn,
    BeamDynBlade,
}

/// Recognises a file by a numeric entry that only files of its kind have.
fn kind(text: &Text) -> Option<Kind> {
    let marks = [
        ("CompElast", Kind::Main),
        ("NumAFfiles", Kind::AeroDyn),
        ("NumFoil", Kind::AeroDyn),
        ("NumBlNds", Kind::AeroDynBlade),
        ("TipRad", Kind::ElastoDyn),
        ("NBlInpSt", Kind::ElastoDynBlade),
        ("kp_total", Kind::BeamDyn),
        ("station_total", Kind::BeamDynBlade),
    ];
    let has = |key| Deck::new(text).get(key).is_some_and(|entry| decimal(entry.value).is_some());
    marks.into_iter().find(|mark| has(mark.0)).map(|mark| mark.1)
}

/// The files of one model. A blade file is set only if it is the one that the user opened.
#[derive(Default)]
struct Model {
    aerodyn: Option<Text>,
    aerodyn_blade: Option<Text>,
    elastodyn: Option<Text>,
    elastodyn_blade: Option<Text>,
    beamdyn: Option<Text>,
    beamdyn_blade: Option<Text>,
}

pub fn read(text: &Text, turbine: &mut Turbine, files: &mut ModelFiles) -> Option<Result<()>> {
    let model = match kind(text)? {
        Kind::Main => Model::from_fst(text, turbine, files),
        other => Model::from_module_file(text, other, files),
    };
    Some(model.and_then(|model| model.read(turbine, files)))
}

pub fn read_elastic(text: &Text, blade: &Blade) -> Option<Result<Vec<ElasticSection>>> {
    let files = &mut ModelFiles::default();
    let twisted = |main: &Text, properties: &Text| {
        beamdyn::sections(properties, Some(&beamdyn::axis(main, false)?), blade)
    };
    Some(match kind(text)? {
        Kind::ElastoDynBlade => elastodyn::sections(text, blade),
        Kind::ElastoDyn => {
            open(text, "BldFile(1)", files).and_then(|own| elastodyn::sections(&own, blade))
        }
        Kind::BeamDyn => open(text, "BldFile", files).and_then(|own| twisted(text, &own)),
        Kind::BeamDynBlade => match find_main_file(text, Kind::BeamDyn, "BldFile", files) {
            Some(main) => twisted(&main, text),
            None => beamdyn::sections(text, None, blade),
        },
        _ => return None,
    })
}

/// Opens the file that an entry names.
fn open(text: &Text, key: &str, files: &mut ModelFiles) -> Result<Text> {
    let entry = Deck::new(text).entry(key)?;
    files.open(text, entry.line, entry.value)
}

/// The main file in the same folder that names a blade file under a key.
fn find_main_file(blade: &Text, wanted: Kind, key: &str, files: &mut ModelFiles) -> Option<Text> {
    let names_it =
        |main: &Text| Deck::new(main).get(key).is_some_and(|e| refers_to(e.value, blade));
    files.find_in_same_folder(blade, "the main file", |main| {
        names_it(main) && kind(main) == Some(wanted)
    })
}

/// Takes the air's properties from a file that states them.
fn read_air(deck: Deck, turbine: &mut Turbine) -> Result<()> {
    let air = &mut turbine.environment;
    let kinematic =
        air.air_viscosity.zip(air.air_density).map(|(viscosity, density)| viscosity / density);
    air.air_density = deck.optional("AirDens")?.or(deck.optional("Rho")?).or(air.air_density);
    let kinematic = deck.optional("KinVisc")?.or(kinematic);
    air.air_viscosity =
        kinematic.zip(air.air_density).map(|(kinematic, density)| kinematic * density);
    Ok(())
}

impl Model {
    /// The files that a `.fst` file lists.
    fn from_fst(text: &Text, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<Self> {
        let deck = Deck::new(text);
        read_air(deck, turbine)?;
        let elastodyn = open(text, "EDFile", files)?;
        if deck.optional("CompServo")? == Some(1.0) {
            let generator =
                open(text, "ServoFile", files).and_then(|own| Deck::new(&own).number("GenEff"));
            match (generator, Deck::new(&elastodyn).number("GBoxEff")) {
                (Ok(generator), Ok(gearbox)) => {
                    turbine.operation.efficiency = Some(1e-4 * generator * gearbox)
                }
                (Err(error), _) | (_, Err(error)) => {
                    files.note(format!("no efficiency was read: {error}"))
                }
            }
        }
        let mut used = |key, is_used: bool| is_used.then(|| open(text, key, files)).transpose();
        Ok(Self {
            aerodyn: used("AeroFile", deck.number("CompAero")? != 0.0)?,
            beamdyn: used("BDBldFile(1)", deck.number("CompElast")? == 2.0)?,
            elastodyn: Some(elastodyn),
            ..Self::default()
        })
    }

    /// A module's file, with the files of the other modules in its folder.
    fn from_module_file(text: &Text, opened: Kind, files: &mut ModelFiles) -> Result<Self> {
        let (mut model, own) = (Self::default(), Some(text.clone()));
        match opened {
            Kind::AeroDyn => model.aerodyn = own,
            Kind::BeamDyn => model.beamdyn = own,
            Kind::ElastoDyn | Kind::Main => {
                // FAST 7 has ElastoDyn's entries in its main file, which also names AeroDyn's.
                if Deck::new(text).get("ADFile").is_some() {
                    model.aerodyn = Some(open(text, "ADFile", files)?);
                }
                model.elastodyn = own;
            }
            Kind::AeroDynBlade => {
                let cause = "an AeroDyn blade only numbers its airfoils, and no single file in its \
                    folder lists them; open the AeroDyn main file or the .fst file";
                let main = find_main_file(text, Kind::AeroDyn, "ADBlFile(1)", files);
                model.aerodyn = Some(main.ok_or_else(|| text.error(1, cause))?);
                model.aerodyn_blade = own;
            }
            Kind::ElastoDynBlade => {
                model.elastodyn = find_main_file(text, Kind::ElastoDyn, "BldFile(1)", files);
                model.elastodyn_blade = own;
            }
            Kind::BeamDynBlade => {
                model.beamdyn = find_main_file(text, Kind::BeamDyn, "BldFile", files);
                model.beamdyn_blade = own;
            }
        }
        for (file, wanted, what) in [
            (&mut model.aerodyn, Kind::AeroDyn, "the aerodynamic shape"),
            (&mut model.elastodyn, Kind::ElastoDyn, "hub, cone, tilt and blade"),
        ] {
            if file.is_none() {
                *file = files.find_in_same_folder(text, what, |other| kind(other) == Some(wanted));
            }
        }
        Ok(model)
    }

    fn read(self, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
        if let Some(main) = &self.elastodyn {
            elastodyn::read_rotor(main, turbine)?;
        }
        if let Some(main) = &self.aerodyn {
            read_air(Deck::new(main), turbine)?;
            aerodyn::read(main, self.aerodyn_blade, turbine, files)?;
            if self.elastodyn.is_none() {
                files.note("without an ElastoDyn file, cone and tilt are zero");
            }
        }
        let blade = &mut turbine.blade;
        if let Some(main) = &self.beamdyn {
            let axis = beamdyn::axis(main, !blade.chord.is_empty())?;
            axis.apply(main, blade)?;
            let properties = self.beamdyn_blade.map_or_else(|| open(main, "BldFile", files), Ok)?;
            blade.elastic = beamdyn::sections(&properties, Some(&axis), blade)?;
        } else if let Some(properties) = &self.beamdyn_blade {
            blade.elastic = beamdyn::sections(properties, None, blade)?;
        } else {
            let listed = || self.elastodyn.as_ref().map(|main| open(main, "BldFile(1)", files));
            match self.elastodyn_blade.map(Ok).or_else(listed) {
                Some(Ok(properties)) => elastodyn::read_blade(&properties, blade, files)?,
                Some(Err(error)) if self.aerodyn.is_none() => return Err(error),
                Some(Err(error)) => files.note(format!("the blade has no structure: {error}")),
                None => {}
            }
        }
        Ok(())
    }
}
