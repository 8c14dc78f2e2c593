//! Digests by which a run knows whether earlier work is its own.

use std::fmt::Debug;

use bladewright_models::host_digest;
use bladewright_report::ModelRecord;
use bladewright_turbine::Turbine;
use indexmap::IndexMap;
use serde_json::Value;
use sha2::{Digest, Sha256};

/// The digest of each thing that results depend on, by the words that name it to the user.
pub type Fingerprint = IndexMap<String, String>;

/// The part of a fingerprint that tells one build of the program from another. The other parts of
/// such a fingerprint mean nothing to another build.
pub(crate) const BUILD: &str = "the program";

/// A SHA-256 that every release computes alike. It is in stored logs, so it must never change.
pub fn lasting_digest(value: &Value) -> String {
    fn add(hash: &mut Sha256, value: &Value) {
        let mut put = |tag: u8, word: u64| hash.update([&[tag], &word.to_le_bytes()[..]].concat());
        match value {
            Value::Null => put(b'0', 0),
            Value::Bool(flag) => put(b'b', (*flag).into()),
            Value::Number(number) => put(b'n', number.as_f64().unwrap_or_default().to_bits()),
            Value::String(text) => {
                put(b's', text.len() as u64);
                hash.update(text);
            }
            Value::Array(list) => {
                put(b'l', list.len() as u64);
                list.iter().for_each(|item| add(hash, item));
            }
            Value::Object(table) => {
                put(b't', table.len() as u64);
                for (key, item) in table {
                    add(hash, &key.as_str().into());
                    add(hash, item);
                }
            }
        }
    }
    let mut hash = Sha256::new();
    add(&mut hash, value);
    format!("{:x}", hash.finalize())
}

/// The SHA-256 of the debug form, which spells out every number exactly, but differs between releases.
pub fn digest(value: &dyn Debug) -> String {
    format!("{:x}", Sha256::digest(format!("{value:?}")))
}

/// The digest of what a turbine is, wherever its files lie.
pub fn turbine_digest(turbine: &Turbine) -> String {
    let (notes, assumptions) = (Vec::new(), Vec::new());
    digest(&Turbine { notes, assumptions, document: None, ..turbine.clone() })
}

/// The fingerprint of a study with these models, turbine and filled-in keys.
pub fn fingerprint<'a>(
    models: impl IntoIterator<Item = &'a ModelRecord>,
    turbine: &Turbine,
    mut keys: Value,
) -> Fingerprint {
    let mut parts = Fingerprint::from([(BUILD.into(), host_digest())]);
    for model in models {
        parts.insert(format!("the plugin `{}`", model.name), model.sha256.clone());
    }
    parts.insert("the turbine".into(), turbine_digest(turbine));
    keys["turbine"].take();
    parts.insert("the study".into(), digest(&keys));
    parts
}
