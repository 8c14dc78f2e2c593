//! Changing the number type of a whole input or output, and building the records they are made of.

use std::sync::Arc;

use crate::Real;
pub use crate::real::Scalar;

/// Something that holds differentiable numbers of type `T`, in a fixed order.
pub trait Data<T> {
    /// The same thing holding another type of number.
    type With<U>;

    /// Converts every number, in order.
    fn map_numbers<U>(&self, f: &mut impl FnMut(&T) -> U) -> Self::With<U>;

    /// Looks at every number, in order.
    fn visit_numbers<'a>(&'a self, f: &mut impl FnMut(&'a T))
    where
        T: 'a;
}

/// The data without its tangents.
pub fn values<T: Real, D: Data<T>>(data: &D) -> D::With<f64> {
    data.map_numbers(&mut |x| x.value())
}

/// Plain data as constants of another number type.
pub fn constants<T: From<f64>, D: Data<f64>>(data: &D) -> D::With<T> {
    data.map_numbers(&mut |&x| T::from(x))
}

/// Every number of the data, in order.
pub fn numbers<T: Clone, D: Data<T>>(data: &D) -> Vec<T> {
    let mut all = Vec::new();
    data.visit_numbers(&mut |x| all.push(x.clone()));
    all
}

/// Builds a record from the fields given and the defaults of the rest.
///
/// Records gain fields between releases, so they cannot be written as struct literals.
///
/// ```
/// use bladewright_api::{aero::OperatingPoint, make};
/// let point = make!(OperatingPoint { wind_speed: 8.0, rotor_speed: 0.9 });
/// assert_eq!(point.pitch, 0.0);
/// ```
#[macro_export]
macro_rules! make {
    ($($record:ident)::+ { $($field:ident $(: $value:expr)?),* $(,)? }) => {{
        let mut record = $($record)::+::default();
        $(record.$field = $crate::make!(@value $field $($value)?);)*
        record
    }};
    (@value $field:ident) => { $field };
    (@value $field:ident $value:expr) => { $value };
}

/// Implements [`Data`](crate::data::Data) for a struct that is generic over its numbers.
#[macro_export]
macro_rules! impl_data {
    ($name:ident { $($field:ident),* $(,)? }) => {
        impl<T: $crate::data::Scalar> $crate::data::Data<T> for $name<T> {
            type With<U> = $name<U>;

            #[inline]
            fn map_numbers<U>(&self, f: &mut impl FnMut(&T) -> U) -> $name<U> {
                $name { $($field: $crate::data::Data::<T>::map_numbers(&self.$field, f)),* }
            }

            #[inline]
            fn visit_numbers<'a>(&'a self, f: &mut impl FnMut(&'a T)) where T: 'a {
                $($crate::data::Data::<T>::visit_numbers(&self.$field, f);)*
            }
        }
    };
}

macro_rules! constant_data {
    ($(<$($generic:ident)?> $name:ty),*) => {$(
        impl<T: $crate::data::Scalar, $($generic)?> $crate::data::Data<T> for $name {
            type With<U> = Self;

            #[inline]
            fn map_numbers<U>(&self, _: &mut impl FnMut(&T) -> U) -> Self {
                Clone::clone(self)
            }

            #[inline]
            fn visit_numbers<'a>(&'a self, _: &mut impl FnMut(&'a T)) where T: 'a {}
        }
    )*};
}

// What stands behind an `Arc` is shared between number types, and so is never differentiated.
constant_data!(<> bool, <> usize, <> String, <X> Arc<X>);

impl<T: Scalar> Data<T> for T {
    type With<U> = U;

    #[inline]
    fn map_numbers<U>(&self, f: &mut impl FnMut(&T) -> U) -> U {
        f(self)
    }

    #[inline]
    fn visit_numbers<'a>(&'a self, f: &mut impl FnMut(&'a T)) {
        f(self);
    }
}

macro_rules! container_data {
    ([$($generic:tt)*] $name:ty => $with:ty, |$this:ident, $each:ident| $mapped:expr) => {
        impl<T: Scalar, X: Data<T>, $($generic)*> Data<T> for $name {
            type With<U> = $with;

            #[inline]
            fn map_numbers<U>(&self, f: &mut impl FnMut(&T) -> U) -> $with {
                let ($this, $each) = (self, |x: &X| x.map_numbers(f));
                $mapped
            }

            #[inline]
            fn visit_numbers<'a>(&'a self, f: &mut impl FnMut(&'a T)) where T: 'a {
                self.iter().for_each(|x| x.visit_numbers(f));
            }
        }
    };
}

container_data!([] Vec<X> => Vec<X::With<U>>, |all, each| all.iter().map(each).collect());
container_data!([] Option<X> => Option<X::With<U>>, |all, each| all.as_ref().map(each));
container_data!([const N: usize] [X; N] => [X::With<U>; N], |all, each| all.each_ref().map(each));

macro_rules! tuple_data {
    ($($part:ident $index:tt),*) => {
        impl<T: Scalar, $($part: Data<T>),*> Data<T> for ($($part,)*) {
            type With<U> = ($($part::With<U>,)*);

            fn map_numbers<U>(&self, f: &mut impl FnMut(&T) -> U) -> Self::With<U> {
                ($(self.$index.map_numbers(f),)*)
            }

            fn visit_numbers<'a>(&'a self, f: &mut impl FnMut(&'a T)) where T: 'a {
                $(self.$index.visit_numbers(f);)*
            }
        }
    };
}

tuple_data!(A 0, B 1);
tuple_data!(A 0, B 1, C 2);
tuple_data!(A 0, B 1, C 2, D 3);

/// Defines a struct that crosses the plugin boundary and holds differentiable numbers.
///
/// The order of the fields is their order on the wire: add new ones at the end only, with a
/// default that means "as before".
macro_rules! record {
    ($(#[$meta:meta])* pub struct $name:ident<T> {
        $($(#[$field_meta:meta])* pub $field:ident: $type:ty,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq)]
        #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        #[serde(default, bound(deserialize = "T: serde::Deserialize<'de> + Default"))]
        #[schemars(bound = "T: schemars::JsonSchema + Default + serde::Serialize")]
        #[non_exhaustive]
        pub struct $name<T = f64> {
            $($(#[$field_meta])* pub $field: $type,)*
        }
        $crate::impl_data!($name { $($field),* });
        $crate::encoding::wire_record!([T] $name<T> { $($field),* });
    };
}

/// Defines a struct that crosses the plugin boundary and is never differentiated. It grows as a
/// `record!` does.
macro_rules! fixed_record {
    ($(#[$meta:meta])* pub struct $name:ident {
        $($(#[$field_meta:meta])* pub $field:ident: $type:ty,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, Default, PartialEq)]
        #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        #[serde(default)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$field_meta])* pub $field: $type,)*
        }
        $crate::data::constant_data!(<> $name);
        $crate::encoding::wire_record!([] $name { $($field),* });
    };
}

/// Defines an enum that crosses the plugin boundary. New variants go at the end, and an older
/// reader takes them for the first one, which must therefore be the cautious choice.
macro_rules! choice {
    ($(#[$meta:meta])* pub enum $name:ident {
        $(#[$first_meta:meta])* $first:ident,
        $($(#[$variant_meta:meta])* $variant:ident,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum $name {
            $(#[$first_meta])* #[default] $first,
            $($(#[$variant_meta])* $variant,)*
        }
        $crate::data::constant_data!(<> $name);
        impl $crate::encoding::Wire for $name {
            #[inline]
            fn write(&self, words: &mut Vec<u64>) {
                words.push(*self as u64);
            }

            #[inline]
            fn read(words: &mut &[u64]) -> Option<Self> {
                let all = [Self::$first, $(Self::$variant),*];
                Some(all.get(usize::read(words)?).copied().unwrap_or_default())
            }
        }
    };
}

pub(crate) use {choice, constant_data, fixed_record, record};
