//! Enums that users pick by name, spelled the same in flags, `pcm.toml` and JSON.

use crate::error::{Result, invalid};

/// An enum with a fixed name for each variant. Declare one with `choice!`.
pub(crate) trait Choice: Copy + PartialEq + Send + Sync + 'static {
    /// Every variant, with its name and its one-line description.
    const ALL: &'static [(Self, &'static str, &'static str)];

    fn from_name(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name));
        found.map(|&(choice, ..)| choice).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|&(_, name, _)| name).collect();
            invalid!("{name:?} is not one of {}", names.join(", "))
        })
    }
}

/// Stores a type as the text of its `Display` and `FromStr`.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
                to.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(from)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use serde_as_text;

/// Declares a [`Choice`]. Each variant takes a doc comment of one line, which `--help` shows.
macro_rules! choice {
    ($(#[$meta:meta])* $visibility:vis enum $type:ident {
        $(#[doc = $help:literal] $variant:ident = $name:literal,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility enum $type {
            $(#[doc = $help] $variant,)+
        }

        impl $crate::choice::Choice for $type {
            const ALL: &'static [(Self, &'static str, &'static str)] = &[$((Self::$variant, $name, $help),)+];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$variant => $name,)+ })
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::error::Error;

            fn from_str(name: &str) -> $crate::error::Result<Self> {
                <Self as $crate::choice::Choice>::from_name(name)
            }
        }

        $crate::choice::serde_as_text!($type);
    };
}
pub(crate) use choice;
