//! Finds the files of an OpenFAST model from any one of them.

use bladewright_api::Result;

use super::open;
use crate::rotor::model_files::{ModelFiles, name, refers_to};
use crate::syntax::deck::Deck;
use crate::syntax::words::decimal;
use crate::text::Text;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Main,
    AeroDyn,
    AeroDynBlade,
    ElastoDyn,
    ElastoDynBlade,
    BeamDyn,
    BeamDynBlade,
}

/// Recognises a file by a numeric entry that only files of its kind have.
pub fn kind(text: &Text) -> Option<Kind> {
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

/// The main file in the same folder that names a blade file under a key.
pub fn find_main_file(
    blade: &Text,
    wanted: Kind,
    key: &str,
    files: &mut ModelFiles,
) -> Option<Text> {
    let names_it =
        |main: &Text| Deck::new(main).get(key).is_some_and(|e| refers_to(e.value, blade));
    files.find_in_same_folder(blade, "the main file", |main| {
        names_it(main) && kind(main) == Some(wanted)
    })
}

/// The files of one model. A blade file is set only if it is the one that the user opened.
#[derive(Default)]
pub struct Model {
    pub fst: Option<Text>,
    pub aerodyn: Option<Text>,
    pub aerodyn_blade: Option<Text>,
    pub elastodyn: Option<Text>,
    pub elastodyn_blade: Option<Text>,
    pub beamdyn: Option<Text>,
    pub beamdyn_blade: Option<Text>,
    pub servodyn: Option<Text>,
    pub inflow: Option<Text>,
}

impl Model {
    /// The files that a `.fst` file lists.
    pub fn from_fst(text: &Text, files: &mut ModelFiles) -> Result<Self> {
        let deck = Deck::new(text);
        let elastodyn = Some(open(text, "EDFile", files)?);
        let mut used = |key, is_used: bool| is_used.then(|| open(text, key, files)).transpose();
        let mut aerodyn = used("AeroFile", deck.number("CompAero")? != 0.0)?;
        let beamdyn = used("BDBldFile(1)", deck.number("CompElast")? == 2.0)?;
        let is_disk = |own: &mut Text| Deck::new(own).get("RotorRad").is_some();
        if let Some(disk) = aerodyn.take_if(is_disk) {
            files.note(format!("{} is an actuator disk, which has no blades to read", name(&disk)));
        }
        // The rotor can be analysed without these two.
        let mut optional = |switch, key, content| -> Result<Option<Text>> {
            if aerodyn.is_none() || deck.optional(switch)? != Some(1.0) {
                return Ok(None);
            }
            let file = open(text, key, files);
            Ok(file.map_err(|error| files.note(format!("no {content} was read: {error}"))).ok())
        };
        let servodyn = optional("CompServo", "ServoFile", "controller or efficiency")?;
        let inflow = optional("CompInflow", "InflowFile", "shear")?;
        let fst = Some(text.clone());
        Ok(Self { fst, aerodyn, elastodyn, beamdyn, servodyn, inflow, ..Self::default() })
    }

    /// A module's file, with the files of the other modules in its folder.
    pub fn from_module_file(text: &Text, opened: Kind, files: &mut ModelFiles) -> Result<Self> {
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
}
