//! Lists the commands of an `htc` file under the parts of the field table, and reports from it.

use super::bodies::body;
use super::control::{Library, constant};
use super::htc::Command;
use crate::fields::{Field, FieldTable};
use crate::rotor::model_files::ModelFiles;
use crate::syntax::words::numbers;

const TABLE: &str = include_str!("../../../fields/hawc2.txt");
const TOP: &str = "the htc file";

/// Adds a note for all that the model holds and the reader leaves out. `blade` is the blade's body.
pub fn report(root: &Command, blade: &Command, files: &mut ModelFiles) {
    let mut list = FieldList { blade, fields: Vec::new() };
    list.add_block(root, TOP);
    list.add_differences(root);
    FieldTable::parse(TABLE).report(&list.fields).into_iter().for_each(|note| files.note(note));
}

struct FieldList<'a> {
    blade: &'a Command,
    fields: Vec<Field>,
}

impl FieldList<'_> {
    fn add(&mut self, part: &'static str, name: &str, value: impl Into<String>) {
        self.fields.push(Field { part, name: name.into(), value: value.into() });
    }

    fn add_block(&mut self, block: &Command, part: &'static str) {
        for command in &block.children {
            let name = command.name.as_str();
            let own_name =
                || command.word("name", 0).or(command.word("filename", 0)).unwrap_or_default();
            match (command.is_block, name) {
                _ if command.has_tag() => {
                    self.add(TOP, "template_tag", format!("{name} {}", command.arguments))
                }
                (false, _) => self.add(part, name, value(command)),
                (_, "simulation") => self.add_block(command, "simulation"),
                (_, "new_htc_structure") => self.add_block(command, "new_htc_structure"),
                (_, "main_body") if std::ptr::eq(command, self.blade) => {
                    self.add_block(command, "the blade's main_body")
                }
                (_, "main_body") if command.get("copy_main_body").is_some() => {}
                (_, "main_body") => self.add(part, name, own_name()),
                (_, "orientation") => self.add_block(command, "orientation"),
                (_, "constraint") => self.add_block(command, "constraint"),
                (_, "wind") => self.add_block(command, "wind"),
                (_, "aero") => self.add_block(command, "aero"),
                (_, "hawcstab2") => self.add_block(command, "hawcstab2"),
                (_, "dll") if part == TOP => self.add_block(command, "dll"),
                (_, "type2_dll" | "hawc_dll") => match Library::of(command) {
                    Some(Library::Controller) => self.add_controller(command),
                    Some(Library::Generator) => self.add_constants(command, "the generator servo"),
                    None => self.add(part, name, own_name()),
                },
                _ if is_opened(name) => self.add_block(command, part),
                _ => self.add(part, name, "a block"),
            }
        }
    }

    fn add_constants(&mut self, library: &Command, part: &'static str) {
        for command in library.all("constant") {
            match command.numbers::<2>() {
                Ok([number, value]) => {
                    self.add(part, &format!("constant_{number}"), value.to_string())
                }
                Err(_) => self.add(TOP, "template_tag", format!("constant {}", command.arguments)),
            }
        }
    }

    fn add_controller(&mut self, library: &Command) {
        let part = "the DTU controller";
        self.add_constants(library, part);
        if let [Ok(Some(from)), Ok(Some(to))] = [43.0, 44.0].map(|number| constant(library, number))
            && from < to
        {
            self.add(part, "storm_control", format!("{from} to {to} m/s"));
        }
    }

    /// Adds the blades that differ from the first, and any further rotor.
    fn add_differences(&mut self, root: &Command) {
        let rotors = root.all("aero");
        let Some(aero) = rotors.first() else { return };
        if rotors.len() > 1 {
            self.add("aero", "other_rotor", (rotors.len() - 1).to_string());
        }
        for link in aero.all("link") {
            let name = link.arguments.split_whitespace().nth(2).unwrap_or_default().to_lowercase();
            if body(root, &name).is_ok_and(|own| !is_same(own, self.blade)) {
                self.add("aero", "other_blade", name);
            }
        }
        if let Some(sets) = aero.get("ae_sets")
            && numbers(&sets.arguments).windows(2).any(|pair| pair[0] != pair[1])
        {
            self.add("aero", "other_blade", format!("ae_sets {}", sets.arguments));
        }
    }
}

/// Whether the commands of a block are listed one by one, under the part that holds the block.
fn is_opened(name: &str) -> bool {
    let whole = ["newmark", "timoschenko_input", "c2_def", "base", "relative", "operational_data"];
    whole.contains(&name)
        || ["fix", "bearing", "tower_shadow_"].iter().any(|start| name.starts_with(start))
}

/// Whether two blocks say the same, but for their own names.
fn is_same(a: &Command, b: &Command) -> bool {
    let mut pairs = a.children.iter().zip(&b.children);
    (a.name == "name" || a.arguments.split_whitespace().eq(b.arguments.split_whitespace()))
        && a.children.len() == b.children.len()
        && pairs.all(|(a, b)| a.name == b.name && is_same(a, b))
}

/// A command's arguments. Those that are all zero are one zero, and of the shear only its kind counts
/// where the reader uses it.
fn value(command: &Command) -> String {
    let (words, values): (Vec<&str>, _) =
        (command.arguments.split_whitespace().collect(), numbers(&command.arguments));
    match values[..] {
        [kind @ (1.0 | 3.0), ..] if command.name == "shear_format" => kind.to_string(),
        [_, ..] if values.len() == words.len() && values.iter().all(|value| *value == 0.0) => {
            "0".into()
        }
        _ => words.join(" "),
    }
}
