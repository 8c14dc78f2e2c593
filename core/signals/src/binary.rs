//! Reads little-endian binary files, and checks each size in a header before relying on it.

use std::fmt::Display;
use std::path::Path;

use bladewright_api::{Error, Result};

/// The largest binary file that is read, in bytes.
const MAX_SIZE: u64 = 2 << 30;

/// Reads a whole file. An error does not name the file, so the caller must add that.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let unreadable = |error: std::io::Error| match error.kind() {
        std::io::ErrorKind::NotFound => Error::input("there is no such file"),
        _ => Error::input(format!("cannot be read: {error}")),
    };
    let metadata = std::fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() {
        return Err(Error::input("is a folder or a device, where a file is expected"));
    }
    if metadata.len() > MAX_SIZE {
        return Err(Error::input(format!("is larger than the limit of {} GB", MAX_SIZE >> 30)));
    }
    std::fs::read(path).map_err(unreadable)
}

/// The part of a file that has not been read yet. It hands out slices, so a damaged header cannot
/// cause a huge allocation.
pub struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    /// Takes as many bytes as the product of `sizes`. `what` names them in an error.
    pub fn take(&mut self, what: &str, sizes: &[usize]) -> Result<&'a [u8]> {
        let wanted = sizes.iter().fold(1_u128, |all, &size| all.saturating_mul(size as u128));
        let split = usize::try_from(wanted).ok().and_then(|n| self.0.split_at_checked(n));
        let Some((taken, rest)) = split else {
            return Err(Error::input(format!(
                "is cut short or damaged: {wanted} bytes are needed for {what}, and {} are left",
                self.0.len()
            )));
        };
        self.0 = rest;
        Ok(taken)
    }

    /// The next field of the header.
    pub fn field<const N: usize>(&mut self) -> Result<[u8; N]> {
        Ok(self.take("a field of the header", &[N])?.as_chunks().0[0])
    }

    /// A 32-bit count of at least `least`.
    pub fn count(&mut self, what: &str, least: usize) -> Result<usize> {
        let value = i32::from_le_bytes(self.field()?);
        usize::try_from(value)
            .ok()
            .filter(|&n| n >= least)
            .ok_or_else(|| damaged_header(what, value))
    }

    /// A finite number in single precision that passes `valid`.
    pub fn single(&mut self, what: &str, valid: fn(f64) -> bool) -> Result<f64> {
        checked(what, f32::from_le_bytes(self.field()?).into(), valid)
    }

    /// A finite number in double precision that passes `valid`.
    pub fn double(&mut self, what: &str, valid: fn(f64) -> bool) -> Result<f64> {
        checked(what, f64::from_le_bytes(self.field()?), valid)
    }
}

fn checked(what: &str, value: f64, valid: fn(f64) -> bool) -> Result<f64> {
    if value.is_finite() && valid(value) {
        Ok(value)
    } else {
        Err(damaged_header(what, format!("{value:e}")))
    }
}

/// The error for an impossible value in the header.
pub fn damaged_header(what: &str, value: impl Display) -> Error {
    Error::input(format!("the header is damaged: it gives {value} for {what}"))
}
