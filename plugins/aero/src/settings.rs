//! The checked options that `bem` and `bemcor` share.

use bladewright_api::{Error, Result};

use crate::annulus::Momentum;
use crate::wake_corrections::WakeTerms;

const MOST_SECTORS: usize = 360;

/// How a rotor is solved. `bem` and `bemcor` differ only in these.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub momentum: Momentum,
    /// The number of azimuths that a revolution is averaged over.
    pub sectors: usize,
    /// The wake corrections of `bemcor`, or `None` for independent annuli.
    pub wake: Option<WakeTerms>,
}

impl Settings {
    pub fn new(momentum: Momentum, sectors: usize, wake: Option<WakeTerms>) -> Result<Self> {
        if !(1..=MOST_SECTORS).contains(&sectors) {
            return Err(Error::input(format!(
                "`sectors` is {sectors}; it must be from 1 to {MOST_SECTORS}"
            )));
        }
        Ok(Self { momentum, sectors, wake })
    }
}
