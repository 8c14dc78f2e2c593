//! The faults and warnings of a check, and the keys of a study that mend a fault.

use std::fmt::Display;

use bladewright_api::{Error, Result};

use crate::Turbine;

/// The most faults that an error lists.
const LISTED: usize = 30;

#[derive(Default)]
pub(super) struct Findings {
    pub faults: Vec<String>,
    pub warnings: Vec<String>,
    /// The end of the error: a way round all the faults.
    pub way_out: &'static str,
}

impl Findings {
    /// Runs the check of one thing, which may add warnings, and tells whether it passed.
    pub fn test(
        &mut self,
        remedy: Remedy,
        check: impl FnOnce(&mut Vec<String>) -> Result<()>,
    ) -> bool {
        let Err(error) = check(&mut self.warnings) else { return true };
        // A part that its reader found faulty is not listed again.
        let is_listed = matches!(remedy, Remedy::Entry(..))
            && self.faults.iter().any(|fault| remedy.mends(fault));
        if !is_listed {
            self.faults.push(remedy.fault(error));
        }
        false
    }

    pub fn into_result(self) -> Result<Vec<String>> {
        let (count, way_out) = (self.faults.len(), self.way_out);
        match &self.faults[..] {
            [] => Ok(self.warnings),
            [only] => Err(Error::input(format!("{only}{way_out}"))),
            all => {
                let listed = all[..count.min(LISTED)].join("\n- ");
                let rest = if count > LISTED { "\n- and more" } else { "" };
                Err(Error::input(format!("{count} faults:\n- {listed}{rest}{way_out}")))
            }
        }
    }
}

/// What a study writes to mend a fault of its turbine.
#[derive(Clone, Copy)]
pub enum Remedy<'a> {
    /// A key of `[turbine]`.
    Key(&'a str),
    /// A list of `[turbine]`, and the name of its entry.
    Entry(&'a str, &'a str),
    /// No key of a study sets it.
    File,
}

impl Remedy<'_> {
    /// The message of a fault, which ends with what to write.
    pub fn fault(self, cause: impl Display) -> String {
        format!("{cause} {}", self.advice())
    }

    fn advice(self) -> String {
        match self {
            Self::File => "(change it in the turbine's file)".into(),
            Self::Key(key) => format!("(set `turbine.{key}`)"),
            Self::Entry(list, name) => {
                format!("(set `turbine.{list} = [{{ name = {name:?}, ... }}]`)")
            }
        }
    }

    /// Whether the remedy of a fault is an entry of a list.
    pub(super) fn is_entry(fault: &str) -> bool {
        fault.ends_with("... }]`)")
    }

    fn mends(self, fault: &str) -> bool {
        fault.ends_with(&self.advice())
    }
}

impl Turbine {
    /// Drops the reader's faults in a part that a study has set. The reader leaves impossible
    /// values where it could read none, so the check still finds what the study did not mend.
    pub fn forget_faults(&mut self, remedy: Remedy) {
        self.structure_faults.retain(|fault| !remedy.mends(fault));
    }
}
