//! The `plugins check` command, which tests that a plugin keeps the contract of its kind.

use std::path::PathBuf;

use bladewright_abi::host::Provider;
use bladewright_engine::Result;
use bladewright_kit::check::{self, Finding, Verdict};
use serde_json::{Map, Value, json};

use crate::common::Common;
use crate::exit::Exit;
use crate::terminal;

#[derive(clap::Args)]
pub struct Check {
    /// A library, a manifest (NAME.plugin.toml), or `built-in`
    path: PathBuf,
    /// Check only this model; `--set OPTION=VALUE` gives it options
    #[arg(long, value_name = "NAME")]
    model: Option<String>,
}

impl Check {
    pub fn run(&self, common: &Common) -> Result<Exit> {
        let options = common.set.iter().map(|(key, text)| (key.clone(), option(text)));
        let (name, options) = (self.model.as_deref(), options.collect::<Map<_, _>>().into());
        let findings = match self.path.as_os_str() == "built-in" {
            true => check::models(&Provider::linked()?, name, &options)?,
            false => check::file(&self.path, name, &options, &common.plugins.isolation()?)?,
        };
        let failed = findings.iter().filter(|f| matches!(f.verdict, Verdict::Failed(_)));
        let failed: Vec<_> = failed.map(|f| format!("`{}` ({})", f.name, check_name(f))).collect();
        if common.json {
            let result = json!({ "passed": failed.is_empty(), "findings": findings });
            terminal::print(&format!("{result:#}\n"));
        } else if !common.quiet {
            terminal::print(&table(&findings));
        }
        if failed.is_empty() {
            return Ok(Exit::Done);
        }
        terminal::error(format!("{} fails: {}", self.path.display(), failed.join(", ")));
        Ok(Exit::PluginFailed)
    }
}

/// Parses an option's value as TOML. Anything that is not valid TOML is taken as a string.
fn option(text: &str) -> Value {
    text.parse::<toml::Value>().map_or_else(|_| text.into(), |value| json!(value))
}

fn check_name(finding: &Finding) -> String {
    json!(finding.check).as_str().unwrap_or_default().into()
}

fn table(findings: &[Finding]) -> String {
    let mut text = String::new();
    for model in findings.chunk_by(|a, b| (&a.kind, &a.name) == (&b.kind, &b.name)) {
        text += &format!("{} {} ({})\n", model[0].name, model[0].version, model[0].kind);
        for finding in model {
            let (verdict, detail) = match &finding.verdict {
                Verdict::Passed(detail) => ("ok", detail),
                Verdict::Skipped(detail) => ("skipped", detail),
                Verdict::Failed(detail) => ("FAILED", detail),
            };
            let detail = detail.replace('\n', &format!("\n{:24}", ""));
            text += &format!("  {verdict:7}  {:11}  {detail}\n", check_name(finding));
        }
    }
    text
}
