//! Design variables, the curves and relations that they make, and the responses of a design.
//!
//! A [`Space`] is made from a study's [`Variables`] and the list of its [targets](TargetInfo). Each
//! point of it is a [`Design`], through which an analysis reads every quantity that can change, and
//! for which it gives [`Responses`].
//!
//! This crate is internal to Bladewright, and may change in any release.

#![doc(hidden)]

mod curves;
mod design;
mod group;
mod handover;
mod relations;
mod responses;
mod space;
mod spans;
mod target;
mod variables;

pub use design::{Design, SizedValues};
pub use relations::{Relation, RelationRow};
pub use responses::Responses;
pub use space::{Label, Space};
pub use spans::{list_places, merge_spans};
pub use target::{Target, TargetInfo, find_target, parameter_curve};
pub use variables::Variables;
