//! The responses that a study may have, and what must be computed for each.

use bladewright_api::{ResponseInfo, ResponseShape};

use super::scope::Need;

/// A response that a stage may give.
pub(crate) struct Declaration {
    pub info: ResponseInfo,
    pub need: Need,
    /// Whether it is made of named members, each a response `NAME.MEMBER` of its own. The member's
    /// name then takes the place of `{}` in the description.
    pub has_members: bool,
}

/// Declares responses that have one need, each by its name, unit, shape and description.
pub(super) fn declare(need: Need, rows: &[(&str, &str, ResponseShape, &str)]) -> Vec<Declaration> {
    let info = |&(name, unit, shape, text)| ResponseInfo::new(name, unit, text).shaped(shape);
    rows.iter().map(|row| Declaration { info: info(row), need, has_members: false }).collect()
}

/// The declarations of all stages, in the order in which a result shows them.
#[derive(Default)]
pub(crate) struct Catalogue(pub(super) Vec<Declaration>);

impl Catalogue {
    /// The responses whose names are known before the design is solved.
    pub fn listed(&self) -> impl Iterator<Item = &Declaration> {
        self.0.iter().filter(|declared| !declared.has_members)
    }

    /// The declaration that covers a name, and the member that the name picks.
    fn find<'n>(&self, name: &'n str) -> Option<(&Declaration, Option<&'n str>)> {
        self.0.iter().find_map(|declared| match name.strip_prefix(&declared.info.name)? {
            rest if declared.has_members => Some((declared, Some(rest.strip_prefix('.')?))),
            rest => rest.is_empty().then_some((declared, None)),
        })
    }

    pub fn describe(&self, name: &str) -> Option<ResponseInfo> {
        let (declared, member) = self.find(name)?;
        let mut info = declared.info.clone();
        if let Some(member) = member {
            (info.name, info.description) = (name.into(), info.description.replace("{}", member));
        }
        Some(info)
    }

    /// What must be computed for a response.
    pub fn need(&self, name: &str) -> Option<Need> {
        self.find(name).map(|(declared, _)| declared.need)
    }
}
