//! Finds the models that are installed.

use std::env::consts::{DLL_EXTENSION, DLL_PREFIX};
use std::path::{Path, PathBuf};

use bladewright_abi::host::Provider;
use bladewright_api::{Error, Interface, Result};
use bladewright_turbine::suggestion;

use crate::digest::HOST_FILE;
use crate::libraries::load_library;
use crate::process::{Isolation, Trials, is_manifest, load_manifest};
use crate::protocol::{Service, providers};

/// What is known of an installed model.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct ModelInfo {
    /// Its kind, such as `aero`.
    pub kind: String,
    /// The name that a study uses.
    pub name: String,
    /// Its version.
    pub version: String,
    /// One line on what it does.
    pub summary: String,
    /// The path of its library or manifest, or `built-in`.
    pub origin: String,
    /// The JSON Schema of its options.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub options_schema: Option<serde_json::Value>,
    /// What it offers and needs with its default options.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub interface: Option<Interface>,
}

impl ModelInfo {
    pub(crate) fn new(provider: &Provider) -> Self {
        let described = provider.descriptor.clone();
        Self {
            kind: described.kind,
            name: described.name,
            version: described.version,
            summary: described.summary,
            origin: provider
                .path
                .as_ref()
                .map_or("built-in".into(), |path| path.display().to_string()),
            options_schema: None,
            interface: None,
        }
    }
}

/// The installed models, in the order in which a name is looked up.
#[derive(Clone, Default)]
pub struct Registry {
    providers: Vec<Provider>,
    broken: Vec<Error>,
    /// The files that were tried, so that a folder listed twice is read once.
    files: Vec<PathBuf>,
    isolation: Option<Isolation>,
    trials: Trials,
}

impl Registry {
    /// Looks in `folders`, then `BLADEWRIGHT_PLUGIN_PATH`, the user's data folder, beside the
    /// program, and last among the linked-in models. It never looks in the working folder unasked.
    ///
    /// A library that has been rebuilt is loaded anew. Earlier registries keep the earlier build.
    pub fn discover(folders: &[PathBuf]) -> Result<Self> {
        Self::default().search(folders)
    }

    /// Looks where [`Registry::discover`] does, but leaves every library to child processes.
    pub fn discover_isolated(folders: &[PathBuf], isolation: Isolation) -> Result<Self> {
        Self { isolation: Some(isolation), ..Self::default() }.search(folders)
    }

    fn search(mut self, folders: &[PathBuf]) -> Result<Self> {
        if let Some(missing) = folders.iter().find(|folder| !folder.is_dir()) {
            return Err(Error::input("the plugin path is not a folder").at(missing.display()));
        }
        let listed = std::env::var_os("BLADEWRIGHT_PLUGIN_PATH").unwrap_or_default();
        // An empty entry would mean the working folder.
        let listed = std::env::split_paths(&listed).filter(|path| !path.as_os_str().is_empty());
        let data = dirs::data_dir().map(|data| data.join("bladewright").join("plugins"));

        for folder in folders.iter().cloned().chain(listed).chain(data) {
            self.add_folder(&folder, "");
        }
        // A program's folder holds other people's libraries too.
        if let Some(folder) = std::env::current_exe().ok().as_deref().and_then(Path::parent) {
            self.add_folder(folder, &format!("{DLL_PREFIX}bladewright_"));
        }
        self.providers.extend(Provider::linked()?);
        Ok(self)
    }

    /// Only the models that are linked into the program.
    pub fn built_in() -> Result<Self> {
        Ok(Self { providers: Provider::linked()?, ..Self::default() })
    }

    /// Names the file that the built-in models are linked into, for a host that is a library of
    /// another program. Results give its SHA-256. Only the first call counts.
    pub fn set_host_file(path: &Path) {
        HOST_FILE.get_or_init(|| path.into());
    }

    /// Puts the models of a service before all others. Results name `origin` as their file.
    pub fn add_service(&mut self, service: impl Service + 'static, origin: &Path) -> Result<()> {
        self.providers.splice(..0, providers(service, Some(origin))?);
        Ok(())
    }

    pub(crate) fn trials(&self) -> Trials {
        self.trials.clone()
    }

    fn add_folder(&mut self, folder: &Path, prefix: &str) {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let named = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix));
        let mut files: Vec<_> = named.flat_map(|entry| std::path::absolute(entry.path())).collect();
        files.retain(|file| is_manifest(file) || file.extension() == Some(DLL_EXTENSION.as_ref()));
        files.retain(|file| !self.files.contains(file));
        files.sort();
        for file in files {
            let models = match &self.isolation {
                _ if is_manifest(&file) => load_manifest(&file, &self.trials),
                Some(isolation) => isolation.load(&file, &self.trials),
                None => load_library(&file),
            };
            self.files.push(file);
            match models {
                Ok(providers) => self.providers.extend(providers),
                Err(error) => self.broken.push(error),
            }
        }
    }

    /// Every model that a study can name, without its options. Copies of one version are left out.
    pub fn list(&self) -> Vec<ModelInfo> {
        let mut all: Vec<ModelInfo> = Vec::new();
        for model in self.providers.iter().map(ModelInfo::new) {
            let same = |known: &ModelInfo| {
                (&known.kind, &known.name, &known.version)
                    == (&model.kind, &model.name, &model.version)
            };
            if !all.iter().any(same) {
                all.push(model);
            }
        }
        all
    }

    /// The model with this name, or `name@version`, with its options and its default interface.
    pub fn info(&self, name: &str) -> Result<ModelInfo> {
        let provider = self.find(None, name)?;
        Ok(ModelInfo {
            options_schema: Some(provider.descriptor.options_schema.clone()),
            // A model whose options have no defaults cannot be made to ask it.
            interface: provider
                .create(serde_json::json!({}))
                .ok()
                .map(|instance| instance.interface),
            ..ModelInfo::new(provider)
        })
    }

    /// Why each file on the path that could not be used was passed over.
    pub fn broken(&self) -> &[Error] {
        &self.broken
    }

    /// The first model with this name, or `name@version`, of one kind or of any.
    pub(crate) fn find(&self, kind: Option<&str>, wanted: &str) -> Result<&Provider> {
        let of_kind = self.providers.iter().filter(|p| kind.is_none_or(|k| k == p.descriptor.kind));
        let label = |provider: &Provider| match wanted.contains('@') {
            true => format!("{}@{}", provider.descriptor.name, provider.descriptor.version),
            false => provider.descriptor.name.clone(),
        };
        if let Some(found) = of_kind.clone().find(|provider| label(provider) == wanted) {
            return Ok(found);
        }
        let mut known: Vec<String> = of_kind.map(label).collect();
        known.sort();
        known.dedup();
        let hint = suggestion(wanted, known.iter().map(String::as_str));
        let installed = if known.is_empty() { "none".into() } else { known.join(", ") };
        let kind = kind.map(|kind| format!("{kind} ")).unwrap_or_default();
        let message = format!("there is no {kind}model `{wanted}`{hint}\ninstalled: {installed}");
        // The model may well be in a file that failed to load, and then the fault is the plugin's.
        let failures: Vec<_> = self.broken.iter().map(|error| error.message.as_str()).collect();
        Err(match failures.is_empty() {
            true => Error::input(message),
            false => Error::plugin(format!("{message}\nnot loaded: {}", failures.join("\n"))),
        })
    }
}
