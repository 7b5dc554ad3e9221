//! The keys that every job file has, and those that are left for its kind.

use super::mistake::{Mistake, at};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, Deserializer};

/// The newest format of job files that this release reads.
const FORMAT: u32 = 1;

const MAX_NAME_CHARACTERS: usize = 100;

#[derive(Deserialize)]
struct Versioned {
    format: Option<Spanned<u32>>,
}

#[derive(Deserialize)]
pub(crate) struct Header {
    pub name: Spanned<String>,
    #[serde(default)]
    pub description: String,
    pub kind: Option<Spanned<String>>,
}

/// Keys of a job file that have not been read yet.
#[derive(Clone)]
pub(crate) struct Keys<'a>(Spanned<DeTable<'a>>);

impl Header {
    /// Splits a job file into its header and the keys of its kind.
    pub fn read(text: &str) -> Result<(Self, Keys<'_>), Mistake> {
        let mut keys = Keys(DeTable::parse(text)?);
        // The version comes first, since a newer format may have keys that this one does not know.
        let Versioned { format } = keys.clone().read()?;
        if let Some(format) = format.filter(|format| *format.get_ref() != FORMAT) {
            let message =
                format!("this release reads job files of format {FORMAT} only: upgrade qcolor");
            return Err(at(&format, message));
        }
        let header = keys.clone().read()?;
        for key in ["format", "name", "description", "kind"] {
            keys.0.get_mut().remove(key);
        }
        Ok((header, keys))
    }
}

impl Keys<'_> {
    pub fn is_empty(&self) -> bool {
        self.0.get_ref().is_empty()
    }

    /// A kind reads its keys into a struct that denies unknown fields.
    pub fn read<T: DeserializeOwned>(self) -> Result<T, Mistake> {
        Ok(T::deserialize(Deserializer::from(self.0))?)
    }
}

pub(crate) fn checked_name(name: &Spanned<String>) -> Result<String, Mistake> {
    let text = name.get_ref();
    if text.trim().is_empty()
        || text.chars().count() > MAX_NAME_CHARACTERS
        || text.contains(char::is_control)
    {
        let message = format!("give a name of 1 to {MAX_NAME_CHARACTERS} characters, on one line");
        return Err(at(name, message));
    }
    Ok(text.clone())
}
