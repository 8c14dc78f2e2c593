//! Every flag, study key, option and result key that `tests/releases/names.txt` lists is still there,
//! and each new one is listed.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::Value;

use crate::{json_file, output, repository, result};

/// The names in each place.
#[derive(Default)]
struct Names(BTreeMap<String, BTreeSet<String>>);

impl Names {
    fn add(&mut self, place: &str, name: &str) {
        self.0.entry(place.into()).or_default().insert(name.into());
    }

    fn add_keys(&mut self, place: &str, table: &Value) {
        table.as_object().into_iter().flatten().for_each(|(key, _)| self.add(place, key));
    }

    /// The flags and commands under a command, from its help.
    fn add_command(&mut self, command: &str, common: &BTreeSet<String>) {
        let help = output(Path::new("."), format!("{command} --help").trim_start());
        let place = format!("bladewright {command}");
        let lines = help.lines().filter_map(|line| line.strip_prefix("  "));
        for line in lines.filter(|line| line.trim_start().starts_with('-')) {
            let flags = line.split_whitespace().take_while(|word| word.starts_with('-'));
            let flags = flags.map(|flag| flag.trim_end_matches([',', '.']));
            flags.filter(|flag| !common.contains(*flag)).for_each(|f| self.add(place.trim(), f));
        }
        let common = self.0["bladewright"].clone();
        let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
        for inner in listed.map_while(|line| line.split_whitespace().next()) {
            if inner != "help" {
                self.add(place.trim(), inner);
                self.add_command(format!("{command} {inner}").trim_start(), &common);
            }
        }
    }

    /// The keys and the fixed words of a JSON Schema.
    fn add_schema(&mut self, place: &str, schema: &Value, root: &Value) {
        if let Some(target) = schema["$ref"].as_str().and_then(|to| root.pointer(&to[1..])) {
            self.add_schema(place, target, root);
        }
        let listed = |key: &str| schema[key].as_array().into_iter().flatten();
        for word in listed("enum").chain([&schema["const"]]).filter(|word| word.is_string()) {
            self.add(place, &word.to_string());
        }
        let forms = listed("anyOf").chain(listed("oneOf")).chain(listed("allOf"));
        let entries = [&schema["items"], &schema["additionalProperties"]];
        for inner in forms.chain(entries).filter(|inner| inner.is_object()) {
            self.add_schema(place, inner, root);
        }
        for (key, inner) in schema["properties"].as_object().into_iter().flatten() {
            self.add(place, key);
            self.add_schema(&format!("{place}.{key}"), inner, root);
        }
    }

    /// The responses, timings and columns that a command gives.
    fn add_result(&mut self, folder: &Path, arguments: &str) {
        let found = result(folder, arguments);
        let command = found["command"].as_str().unwrap();
        for part in ["responses", "timings"] {
            self.add_keys(&format!("{command} {part}"), &found[part]);
        }
        for (name, table) in found["tables"].as_object().unwrap() {
            self.add_keys(&format!("{command} tables.{name}"), table);
        }
    }

    fn present() -> Self {
        let (mut names, folder) = (Self::default(), repository("tests/releases/format-1"));
        names.add_command("", &BTreeSet::new());
        for file in ["study", "result", "protocol-manifest"] {
            let schema = json_file(&repository(&format!("schemas/{file}.schema.json")));
            names.add_schema(file, &schema, &schema);
        }
        for model in result(&folder, "plugins list").as_array().unwrap() {
            let name = model["name"].as_str().unwrap();
            let info = result(&folder, &format!("plugins info {name}"));
            names.add(&format!("models of kind {}", model["kind"].as_str().unwrap()), name);
            let (place, schema) = (format!("model {name}"), &info["options_schema"]);
            names.add_schema(&place, schema, schema);
            for response in info["interface"]["responses"].as_array().into_iter().flatten() {
                names.add(&format!("{place} responses"), response["name"].as_str().unwrap());
            }
        }
        for arguments in [
            "optimize study.toml --set models.metrics=[\"buckling\",\"bpm\"]",
            "optimize ../../studies/cases/small-rotor.toml --set optimize.pareto.weights=2",
            "check ../../studies/cases/small-rotor.toml --gradients",
            "rotor study.toml",
            "section study.toml",
            "simulate study.toml",
            "fatigue series.csv --slope 10",
            "fatigue series.csv --slope 10 --wind-speeds 8 --weibull 9,2",
            "merge shards",
        ] {
            names.add_result(&folder, arguments);
        }
        names
    }

    fn listed() -> Self {
        let (mut names, path) = (Self::default(), repository("tests/releases/names.txt"));
        for line in std::fs::read_to_string(path).unwrap().lines() {
            let (place, listed) = line.split_once(": ").unwrap();
            listed.split(' ').for_each(|name| names.add(place, name));
        }
        names
    }

    /// The names that `other` lacks, as lines of the list.
    fn beyond(&self, other: &Self) -> String {
        let lines = self.0.iter().filter_map(|(place, names)| {
            let is_known =
                |name: &&String| other.0.get(place).is_some_and(|all| all.contains(*name));
            let new: Vec<_> = names.iter().filter(|name| !is_known(name)).cloned().collect();
            (!new.is_empty()).then(|| format!("{place}: {}\n", new.join(" ")))
        });
        lines.collect()
    }
}

#[test]
fn no_name_is_lost_and_none_is_added_unseen() {
    let (present, listed) = (Names::present(), Names::listed());
    let (lost, added) = (listed.beyond(&present), present.beyond(&listed));
    assert!(lost.is_empty(), "users rely on these:\n{lost}");
    assert!(added.is_empty(), "if these are to last, add them to names.txt:\n{added}");
}
