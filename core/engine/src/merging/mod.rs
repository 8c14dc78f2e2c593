//! Merges the results of independent runs: the starts of a point, and the points of a front.

mod front;
mod overlay;
mod parts;
mod starts;

pub(crate) use self::front::front;
pub(crate) use self::parts::{Finished, Part, Parts};
pub(crate) use self::starts::best_start;
