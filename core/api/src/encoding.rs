//! The encoding of data at the plugin boundary: a sequence of 64-bit words.
//!
//! A record is its length in words followed by its fields in order. A reader skips trailing fields
//! that it does not know and takes the default for those that are absent, so records can grow.

use std::sync::Arc;

use crate::{Dual, LANES};

/// Data with an encoding as words.
pub trait Wire: Sized {
    /// Appends the encoding.
    fn write(&self, words: &mut Vec<u64>);

    /// Takes one value off the front, or gives `None` if the words do not hold one.
    fn read(words: &mut &[u64]) -> Option<Self>;
}

macro_rules! wire_record {
    ([$($generic:ident)?] $name:ty { $($field:ident),* }) => {
        impl<$($generic: $crate::encoding::Wire + Default)?> $crate::encoding::Wire for $name {
            fn write(&self, words: &mut Vec<u64>) {
                let header = words.len();
                words.push(0);
                $($crate::encoding::Wire::write(&self.$field, words);)*
                words[header] = (words.len() - header - 1) as u64;
            }

            fn read(words: &mut &[u64]) -> Option<Self> {
                let length = usize::read(words)?;
                let mut body = words.split_off(..length)?;
                Some(Self { $($field: $crate::encoding::read_field(&mut body)?),* })
            }
        }
    };
}
pub(crate) use wire_record;

#[inline]
pub(crate) fn read_field<W: Wire + Default>(body: &mut &[u64]) -> Option<W> {
    if body.is_empty() { Some(W::default()) } else { W::read(body) }
}

macro_rules! wire_word {
    ($($name:ty: |$value:ident| $word:expr, |$read:ident| $back:expr;)*) => {$(
        impl Wire for $name {
            #[inline]
            fn write(&self, words: &mut Vec<u64>) {
                let $value = *self;
                words.push($word);
            }

            #[inline]
            fn read(words: &mut &[u64]) -> Option<Self> {
                let $read = *words.split_off_first()?;
                $back
            }
        }
    )*};
}

wire_word! {
    f64: |x| x.to_bits(), |word| Some(f64::from_bits(word));
    usize: |x| x as u64, |word| word.try_into().ok();
    bool: |x| x.into(), |word| Some(word != 0);
}

impl Wire for () {
    fn write(&self, _: &mut Vec<u64>) {}

    fn read(_: &mut &[u64]) -> Option<Self> {
        Some(())
    }
}

/// The number of tangents, the value, and the tangents. A constant carries none.
impl Wire for Dual {
    #[inline]
    fn write(&self, words: &mut Vec<u64>) {
        if crate::Real::is_constant(*self) {
            words.extend([0, self.value.to_bits()]);
        } else {
            words.extend([LANES as u64, self.value.to_bits()]);
            words.extend(self.tangents.map(f64::to_bits));
        }
    }

    #[inline]
    fn read(words: &mut &[u64]) -> Option<Self> {
        let (count, value) = (usize::read(words)?, f64::read(words)?);
        if count == 0 {
            return Some(value.into());
        }
        let tangents: [u64; LANES] = words.split_off(..count)?.try_into().ok()?;
        Some(Self::from_fn(value, |k| f64::from_bits(tangents[k])))
    }
}

impl Wire for String {
    fn write(&self, words: &mut Vec<u64>) {
        self.len().write(words);
        words.extend(self.as_bytes().chunks(8).map(|chunk| {
            let mut bytes = [0; 8];
            bytes[..chunk.len()].copy_from_slice(chunk);
            u64::from_le_bytes(bytes)
        }));
    }

    fn read(words: &mut &[u64]) -> Option<Self> {
        let length = usize::read(words)?;
        let body = words.split_off(..length.div_ceil(8))?;
        let mut bytes: Vec<u8> = body.iter().flat_map(|word| word.to_le_bytes()).collect();
        bytes.truncate(length);
        Self::from_utf8(bytes).ok()
    }
}

impl<W: Wire> Wire for Vec<W> {
    fn write(&self, words: &mut Vec<u64>) {
        words.reserve(1 + self.len() * size_of::<W>().div_ceil(8));
        self.len().write(words);
        self.iter().for_each(|item| item.write(words));
    }

    fn read(words: &mut &[u64]) -> Option<Self> {
        let length = usize::read(words).filter(|&length| length <= words.len())?;
        let mut items = Self::with_capacity(length);
        for _ in 0..length {
            items.push(W::read(words)?);
        }
        Some(items)
    }
}

impl<W: Wire + Default, const N: usize> Wire for [W; N] {
    #[inline]
    fn write(&self, words: &mut Vec<u64>) {
        self.iter().for_each(|item| item.write(words));
    }

    #[inline]
    fn read(words: &mut &[u64]) -> Option<Self> {
        let mut items: Self = std::array::from_fn(|_| W::default());
        for item in &mut items {
            *item = W::read(words)?;
        }
        Some(items)
    }
}

impl<W: Wire> Wire for Option<W> {
    #[inline]
    fn write(&self, words: &mut Vec<u64>) {
        self.is_some().write(words);
        self.iter().for_each(|item| item.write(words));
    }

    #[inline]
    fn read(words: &mut &[u64]) -> Option<Self> {
        if bool::read(words)? { W::read(words).map(Some) } else { Some(None) }
    }
}

impl<W: Wire> Wire for Arc<W> {
    fn write(&self, words: &mut Vec<u64>) {
        W::write(self, words);
    }

    fn read(words: &mut &[u64]) -> Option<Self> {
        W::read(words).map(Self::new)
    }
}
