//! HAWC2 models. The `htc` file holds the centre line, and names the `ae`, `pc` and `st` files.

mod aero;
mod bodies;
mod control;
pub(crate) mod damping;
mod fields;
mod htc;
mod layout;
mod pose;
mod st;
mod wind;

use bladewright_api::Result;
use bladewright_turbine::{Assumption, Blade, Curve, ElasticSection, Turbine};

use self::htc::Command;
use super::blade::{arc_fractions, curve, set_axis, straight};
use super::model_files::{ModelFiles, refers_to};
use crate::text::Text;

const HALF_CHORD: f64 = 0.5;

fn is_htc(text: &Text) -> bool {
    text.lines().any(|(_, line)| {
        let mut words = line.split([' ', '\t', ';']).filter(|word| !word.is_empty());
        let mut next_is = |any: &[&str]| {
            words.next().is_some_and(|w| any.iter().any(|a| w.eq_ignore_ascii_case(a)))
        };
        next_is(&["begin"]) && next_is(&["main_body", "new_htc_structure"])
    })
}

pub(super) fn read(
    text: &Text,
    turbine: &mut Turbine,
    files: &mut ModelFiles,
) -> Option<Result<()>> {
    let root = if is_htc(text) {
        Some(Command::parse(text, files))
    } else if aero::is_ae(text) || aero::is_pc(text) || st::is_st(text) {
        let has_blade = |other: &Text| {
            let root = is_htc(other).then(|| Command::parse(other, &mut ModelFiles::default()));
            root.is_some_and(|root| root.is_ok_and(|root| bodies::blade_name(&root).is_some()))
        };
        files
            .find_in_same_folder(text, "the centre line and the rotor", has_blade)
            .map(|htc| Command::parse(&htc, files))
    } else {
        return None;
    };
    Some(
        root.transpose()
            .and_then(|root| Model { opened: text, root: root.as_ref() }.read(turbine, files)),
    )
}

pub fn read_elastic(text: &Text, blade: &Blade) -> Option<Result<Vec<ElasticSection>>> {
    st::is_st(text).then(|| Ok(st::sections(text, [1, 1], blade)?.0))
}

/// The assumptions of a rotor whose files do not orient it.
fn level_rotor(reason: &str) -> [Assumption; 2] {
    ["turbine.cone", "turbine.tilt"].map(|key| Assumption::new(key, "0 deg", reason))
}

/// The file that the user opened, and the `htc` file that goes with it.
struct Model<'a> {
    opened: &'a Text,
    root: Option<&'a Command>,
}

impl Model<'_> {
    /// Finds a data file of the kind that `fits`. It is the file that the user opened, or else the
    /// one that the `htc` file names, or else the only such file in the same folder.
    fn file(
        &self,
        named: Option<&Command>,
        fits: fn(&Text) -> bool,
        what: &str,
        files: &mut ModelFiles,
    ) -> Result<Option<Text>> {
        match named {
            _ if fits(self.opened) => Ok(Some(self.opened.clone())),
            Some(command) => command.open(files).map(Some),
            None => Ok(files.find_in_same_folder(self.opened, what, fits)),
        }
    }

    fn read(&self, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
        let Some(root) = self.root else { return self.read_without_htc(turbine, files) };
        let name = bodies::blade_name(root);
        let name = name.ok_or_else(|| {
            root.error("no body is linked in an `aero` block or named as a blade")
        })?;
        let body = bodies::body(root, &name)?;
        let nodes = bodies::centre_line(body)?;
        // HAWC2's x points to the leading edge and its y downwind, and its twist turns about +z.
        let start = nodes[0].position[2];
        let line = nodes.iter().map(|node| node.position).map(|[x, y, z]| [y, -x, z - start]);
        let line: Vec<[f64; 3]> = line.collect();
        let span = arc_fractions(&line);
        let blade = &mut turbine.blade;
        [blade.prebend, blade.sweep, blade.length] =
            [0, 1, 2].map(|k| curve(&span, line.iter().map(|p| p[k])));
        blade.twist = curve(&span, nodes.iter().map(|node| -node.twist));
        let layout = layout::read(root, &name, turbine)?;
        turbine.hub_radius += start;
        wind::read(root, layout.hub_height, turbine, files)?;
        control::read(root, &layout, turbine, files)?;

        self.read_aero(turbine, files)?;
        let blade = &mut turbine.blade;
        if !blade.chord.is_empty() {
            set_axis(
                blade,
                &span,
                &line.iter().map(|p| [p[0], p[1]]).collect::<Vec<_>>(),
                HALF_CHORD,
            );
        }
        self.read_structure(body.get("timoschenko_input"), turbine, files)?;
        for command in body.all("concentrated_mass") {
            match bodies::point_mass(command, body, start, &turbine.blade, files) {
                Ok(point) => turbine.blade.point_masses.extend((point.mass > 0.0).then_some(point)),
                Err(fault) => turbine.structure_faults.push(fault.to_string()),
            }
        }
        if let Err(fault) = damping::read(body, &mut turbine.blade, files) {
            turbine.structure_faults.push(fault.to_string());
        }
        if !turbine.structure_faults.is_empty() {
            turbine.blade.elastic.clear();
        }
        fields::report(root, body, files);
        Ok(())
    }

    fn read_without_htc(&self, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
        if !st::is_st(self.opened) {
            self.read_aero(turbine, files)?;
            turbine.blade.pitch_axis = Curve::constant(HALF_CHORD);
            if turbine.blade.chord.is_empty() {
                return Err(self
                    .opened
                    .error(1, "a pc file holds only polars; open the htc or ae file"));
            }
        }
        files.note(
            "without an htc file, the half-chord line is straight, and cone and tilt are zero",
        );
        turbine.assumptions.extend(level_rotor("there is no htc file"));
        self.read_structure(None, turbine, files)
    }

    fn read_aero(&self, turbine: &mut Turbine, files: &mut ModelFiles) -> Result<()> {
        let command = |name| self.root?.get("aero")?.get(name);
        let Some(ae) =
            self.file(command("ae_filename"), aero::is_ae, "chord and thickness", files)?
        else {
            return Ok(());
        };
        let [set] = command("ae_sets").map_or(Ok([1]), Command::counts)?;
        let used = aero::read_ae(&ae, set, turbine)?;
        let pc = self.file(command("pc_filename"), aero::is_pc, "the polars", files)?;
        pc.map_or(Ok(()), |pc| aero::read_pc(&pc, &used, turbine))
    }

    fn read_structure(
        &self,
        input: Option<&Command>,
        turbine: &mut Turbine,
        files: &mut ModelFiles,
    ) -> Result<()> {
        let blade = &mut turbine.blade;
        let named = input.and_then(|input| input.get("filename"));
        let text = match self.file(named, st::is_st, "the blade's structure", files) {
            Ok(Some(text)) => text,
            Ok(None) => return Ok(()),
            Err(error) if blade.chord.is_empty() => return Err(error),
            Err(error) => {
                files.note(format!("the blade has no structure: {error}"));
                return Ok(());
            }
        };
        let set =
            input.filter(|_| named.is_some_and(|command| refers_to(&command.arguments, &text)));
        let set = set.and_then(|input| input.get("set")).map_or(Ok([1, 1]), Command::counts);
        let (sections, length) = match set.and_then(|set| st::sections(&text, set, blade)) {
            Ok(table) => table,
            Err(fault) if blade.chord.is_empty() => return Err(fault),
            Err(fault) => {
                let remedy = "correct that, or name another table in `turbine.elastic`";
                turbine.structure_faults.push(format!("{fault}; {remedy}"));
                return Ok(());
            }
        };
        if blade.length.is_empty() {
            blade.length = straight(length);
        }
        // HAWC2 scales a table to its body's length, so a mismatch is allowed. It gets a note,
        // because it may also mean that the table belongs to another body, such as the tower.
        if (length / blade.length.at(1.0) - 1.0).abs() > 0.05 {
            files.note(format!(
                "the st table is {length} m long, and is stretched to the blade's length"
            ));
        }
        blade.elastic = sections;
        Ok(())
    }
}
