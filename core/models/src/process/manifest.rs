//! The file that describes a program's models, so that nothing runs until a study uses one.

use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;

use bladewright_abi::host::{Descriptor, Provider};
use bladewright_abi::object::{Created, method};
use bladewright_api::{Error, Interface, Parameter, Result, make};
use bladewright_formats::text::Text;
use bladewright_input::unknown_word;
use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::child::Launch;
use super::{Pool, Trials};
use crate::contract::KINDS;
use crate::protocol::{Host, Service, VERSION, json, providers, read, read_record};

/// A process plugin: a file `NAME.plugin.toml` on the plugin path.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Manifest {
    /// The version of the protocol that the program speaks.
    #[serde(rename = "protocol")]
    _protocol: u32,
    /// The program and its arguments. It runs in the manifest's folder; a bare name is sought on
    /// `PATH`.
    command: Vec<String>,
    /// How long one call may take, s, the program's start included.
    #[serde(default = "one_minute")]
    timeout: f64,
    /// The most calls at once. The default is one per thread.
    processes: Option<NonZeroUsize>,
    /// Whether output lines that are not JSON objects are log text, such as a banner, or a fault.
    #[serde(default)]
    prints_text: bool,
    /// The models that the program serves.
    models: Vec<Entry>,
}

fn one_minute() -> f64 {
    60.0
}

/// One model.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Entry {
    /// `aero`, `polar`, `section`, `structure`, `failure`, `metric` or `optimizer`.
    kind: String,
    /// The name that a study uses.
    name: String,
    /// The model's version.
    version: String,
    /// One line on what it does.
    summary: String,
    /// Its options by name.
    #[serde(default)]
    #[schemars(with = "std::collections::BTreeMap<String, Setting>")]
    options: Map<String, Value>,
    /// What it offers and needs.
    #[serde(default)]
    #[schemars(with = "Option<Interface>")]
    interface: Map<String, Value>,
}

/// One option.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Setting {
    /// Its default, which also fixes its type.
    default: Value,
    /// Its meaning and unit.
    #[serde(default)]
    description: String,
}

/// Whether a file is named as a manifest is.
pub fn is_manifest(path: &Path) -> bool {
    path.to_string_lossy().ends_with(".plugin.toml")
}

/// The models of a manifest. Its program starts when one of them is first called.
pub fn load_manifest(path: &Path, trials: &Trials) -> Result<Vec<Provider>> {
    let as_plugins_fault = |error: Error| Error::plugin(error.message);
    let text = Text::read(path).map_err(as_plugins_fault)?;
    let models = open(&text, trials).and_then(|program| providers(program, Some(path)));
    models.map_err(|error| as_plugins_fault(error).at(path.display()))
}

fn open(text: &Text, trials: &Trials) -> Result<Program> {
    let unreadable = |error| Error::plugin(format!("cannot be read: {error}"));
    let path = std::path::absolute(&text.path).map_err(unreadable)?;
    let malformed = |error: toml::de::Error| {
        let line = text.line_of(error.span().map_or(0, |span| span.start));
        Error::plugin(format!("line {line}: {}", error.message()))
    };
    // Another version may have other keys, so the version is looked at first.
    let keys: toml::Table = toml::from_str(&text.content).map_err(malformed)?;
    if let Some(other) = keys.get("protocol").filter(|&v| *v != toml::Value::from(VERSION)) {
        let cause = format!("is written for protocol {other}, and this program speaks {VERSION}");
        return Err(Error::plugin(cause));
    }
    let manifest: Manifest = toml::from_str(&text.content).map_err(malformed)?;

    let (program, arguments) =
        manifest.command.split_first().ok_or_else(|| Error::plugin("`command` is empty"))?;
    let time_limit = Duration::try_from_secs_f64(manifest.timeout).ok().filter(|t| !t.is_zero());
    let folder = path.parent().unwrap_or(&path);
    let is_bare = Path::new(program).components().count() == 1;
    let launch = Launch {
        program: if is_bare { program.into() } else { folder.join(program) },
        arguments: arguments.iter().map(Into::into).collect(),
        folder: Some(folder.into()),
        label: path.file_name().unwrap_or_default().to_string_lossy().into(),
        time_limit: time_limit.ok_or_else(|| Error::plugin("`timeout` must be positive"))?,
        prints_text: manifest.prints_text,
    };
    let size = manifest.processes.map_or(usize::MAX, usize::from);
    let models = manifest.models.into_iter().map(Declared::new).collect::<Result<_>>()?;
    Ok(Program { models, pool: Pool::new(launch, size, trials.clone()) })
}

/// A model of a manifest, checked.
struct Declared {
    descriptor: Descriptor,
    defaults: Map<String, Value>,
    interface: Interface,
}

impl Declared {
    fn new(Entry { kind, name, version, summary, options, interface }: Entry) -> Result<Self> {
        if !KINDS.contains(&kind.as_str()) {
            return Err(Error::plugin(format!(
                "the kind `{kind}` is none of {}",
                KINDS.join(", ")
            )));
        }
        let interface: Interface = read_record(&interface.into(), &format!("`{name}`: interface"))?;
        let (mut defaults, mut properties) = (Map::new(), Map::new());
        for (key, setting) in options {
            let Setting { default, description } =
                read_record(&setting, &format!("`{name}`: options.{key}"))?;
            properties
                .insert(key.clone(), json!({ "description": description, "default": default }));
            defaults.insert(key, default);
        }
        // A parameter is an option too, since that is how its optimum is written back.
        for Parameter { name, span, values, .. } in &interface.parameters {
            let default = match values[..] {
                [value] if span.is_empty() => json!(value),
                _ => json!({ "span": span, "values": values }),
            };
            properties.entry(name).or_insert_with(|| json!({ "default": default }));
            defaults.entry(name).or_insert(default);
        }
        let options_schema =
            json!({ "type": "object", "properties": properties, "additionalProperties": false });
        let descriptor = Descriptor { kind, name, version, summary, options_schema };
        Ok(Self { descriptor, defaults, interface })
    }

    fn create(&self, given: &Value) -> Result<Created> {
        let (mut options, mut interface) = (self.defaults.clone(), self.interface.clone());
        for (key, value) in given.as_object().into_iter().flatten() {
            let Some(default) = self.defaults.get(key) else {
                let known: Vec<_> = self.defaults.keys().map(String::as_str).collect();
                return Err(Error::input(unknown_word("key", key, &known)));
            };
            let is_parameter = interface.parameters.iter().any(|p| p.name == *key);
            if !is_parameter && std::mem::discriminant(value) != std::mem::discriminant(default) {
                return Err(Error::input(format!("{key}: expected a value like {default}")));
            }
            options.insert(key.clone(), value.clone());
        }
        for parameter in &mut interface.parameters {
            start_from(parameter, &options[&parameter.name])?;
        }
        Ok(Created { options: options.into(), interface })
    }
}

/// Gives a parameter the starting values that its option holds.
fn start_from(parameter: &mut Parameter, option: &Value) -> Result<()> {
    let Parameter { name, span, .. } = parameter.clone();
    let given = match option.as_f64() {
        Some(value) => Some(make!(Parameter { values: vec![value; span.len().max(1)], span })),
        None if span.is_empty() => None,
        None => read::<Parameter>(option).ok().filter(|curve| {
            let fits = !curve.span.is_empty() && curve.span.len() == curve.values.len();
            fits && curve.span.is_sorted_by(|a, b| a < b)
        }),
    };
    let cause =
        "expected a number, or for a spanwise parameter `{ span, values }` by ascending span";
    let given = given.ok_or_else(|| Error::input(cause).at(name))?;
    (parameter.span, parameter.values) = (given.span, given.values);
    Ok(())
}

/// Answers for the program what the manifest knows, and passes on the rest.
struct Program {
    models: Vec<Declared>,
    pool: Pool,
}

impl Service for Program {
    fn call(&self, request: Value, host: Host) -> Result<Value> {
        if request["call"] == method::DESCRIBE {
            return json(&self.models.iter().map(|model| &model.descriptor).collect::<Vec<_>>());
        }
        let is_made = |model: &&Declared| {
            let Descriptor { kind, name, .. } = &model.descriptor;
            request["call"] == method::CREATE
                && request["kind"] == *kind
                && request["name"] == *name
        };
        match self.models.iter().find(is_made) {
            Some(model) => json(&model.create(&request["options"])?),
            None => self.pool.call(request, host),
        }
    }

    fn reserve(&self) -> Result<Box<dyn Service>> {
        self.pool.reserve()
    }
}
