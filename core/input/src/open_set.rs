//! Study tables whose `kind` picks one of an open set of implementations.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};

use crate::parse::OPEN_SET;

/// Declares the study type for a `typetag` trait, with a schema that lists the given kinds.
///
/// A bare word stands for a table with only that `kind`, and a table without one takes the first.
#[macro_export]
macro_rules! open_set {
    ($(#[$meta:meta])* $name:ident: $family:ident { $($kind:literal => $type:ty),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Debug, serde::Serialize)]
        pub struct $name(pub std::sync::Arc<dyn $family>);

        impl std::ops::Deref for $name {
            type Target = dyn $family;

            fn deref(&self) -> &Self::Target {
                &*self.0
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
                const KINDS: &[&str] = &[$($kind),+];
                let member: Box<dyn $family> = $crate::read_member(from, &KINDS[..1])?;
                Ok(Self(member.into()))
            }
        }

        impl schemars::JsonSchema for $name {
            fn schema_name() -> std::borrow::Cow<'static, str> {
                stringify!($name).into()
            }

            fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                let mut forms = vec![serde_json::json!({ "enum": [$($kind),+] })];
                $(
                    let mut form = <$type>::json_schema(generator).to_value();
                    form["properties"]["kind"] = serde_json::json!({ "const": $kind });
                    forms.push(form);
                )+
                schemars::json_schema!({ "anyOf": forms })
            }
        }
    };
}

/// Reads one member of an open set. `default_kind` holds the `kind` of a table that has none.
pub fn read_member<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
    default_kind: &'static [&'static str],
) -> Result<T, D::Error> {
    from.deserialize_struct(OPEN_SET, default_kind, Member(PhantomData))
}

struct Member<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Member<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a table with `kind`")
    }

    fn visit_map<A: MapAccess<'de>>(self, table: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(table))
    }
}
