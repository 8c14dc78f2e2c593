//! Writes a new plugin crate, with the SDK inside it.

use std::path::Path;

use bladewright_api::{Error, Result};
use bladewright_models::contract::KINDS;

/// What the templates call their model, and its type.
const NAME: &str = "my-model";
const TYPE: &str = "MyModel";

/// For each of [`KINDS`]: the source, and the study key that chooses the model.
const TEMPLATES: [(&str, &str); 7] = [
    (include_str!("../templates/aero.rs"), "models.aero=my-model"),
    (include_str!("../templates/polar.rs"), "'turbine.airfoils[6].model={name=\"my-model\"}'"),
    (include_str!("../templates/section.rs"), "models.section=my-model"),
    (include_str!("../templates/structure.rs"), "models.structure=my-model"),
    (include_str!("../templates/failure.rs"), "'models.failure={name=\"my-model\"}'"),
    (include_str!("../templates/metric.rs"), "'models.metrics=[\"my-model\"]'"),
    (
        include_str!("../templates/optimizer.rs"),
        "optimize.optimizer=my-model --set 'optimize.variables=[{target=\"twist\",points=1,offset=[-3,3]}]' \
         --set 'optimize.constraints=[]'",
    ),
];

/// Writes a crate with a working model into a new or empty folder, whose name the model takes.
pub fn scaffold(kind: &str, folder: &Path) -> Result<()> {
    let Some(index) = KINDS.iter().position(|&known| known == kind) else {
        return Err(Error::input(format!("the kind `{kind}` is none of {}", KINDS.join(", "))));
    };
    let refuse = |cause: &dyn ToString| Error::input(cause.to_string()).at(folder.display());
    let whole = std::path::absolute(folder).map_err(|error| refuse(&error))?;
    let name = whole.file_name().unwrap_or_default().to_string_lossy();
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    if !name.starts_with(|c: char| c.is_ascii_alphabetic()) || !name.chars().all(is_allowed) {
        return Err(refuse(
            &"the folder names the model, so it must start with a letter and hold only letters, \
              digits, `-` and `_`",
        ));
    }
    if std::fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(refuse(&"the folder is not empty"));
    }

    let (source, setting) = TEMPLATES[index];
    let export = format!("bladewright_abi::export_plugin!({kind}: {TYPE});\n\n#[cfg(test)]");
    let readme = include_str!("../templates/README.md")
        .replace("{kind}", kind)
        .replace("{command}", if kind == "optimizer" { "optimize" } else { "analyze" })
        .replace("{setting}", setting);
    let own = [
        ("Cargo.toml", include_str!("../templates/crate.toml").into()),
        (".gitignore", "/target\n/bladewright-out\n".into()),
        ("README.md", readme),
        ("src/lib.rs", source.replacen("#[cfg(test)]", &export, 1)),
    ];
    let named =
        |text: String| text.replace(NAME, &name).replace("my_model", &name.replace('-', "_"));
    let mut files: Vec<(String, String)> =
        own.into_iter().map(|(path, text)| (path.into(), named(text))).collect();
    for (part, manifest, sources) in [
        ("api", include_str!("../templates/sdk/api.toml"), bladewright_api::SOURCES),
        ("abi", include_str!("../templates/sdk/abi.toml"), bladewright_abi::SOURCES),
    ] {
        let manifest = manifest.replace("{version}", env!("CARGO_PKG_VERSION"));
        files.push((format!("sdk/{part}/Cargo.toml"), manifest));
        files.extend(sources.iter().map(|&(f, text)| (format!("sdk/{part}/src/{f}"), text.into())));
    }
    files.iter().try_for_each(|(path, text)| {
        let path = folder.join(path);
        let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
        made.and_then(|()| std::fs::write(&path, text))
            .map_err(|error| Error::input(format!("cannot be written: {error}")).at(path.display()))
    })
}
