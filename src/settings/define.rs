//! Other files whose comments define analyses: `--define FILE`, and the setting `define`.

use std::sync::Arc;

use serde::{Deserialize, Deserializer, de};

/// It is read once, when the options are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DefinitionFile {
    /// What messages call it.
    pub name: Arc<str>,
    pub text: Arc<str>,
}

/// A list of paths.
pub(super) fn files<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<DefinitionFile>, D::Error> {
    let file = |path: &String| match read(path) {
        Ok(text) => Ok(DefinitionFile { name: path.as_str().into(), text: text.into() }),
        Err(why) => Err(de::Error::custom(format!("cannot read {path}: {why}"))),
    };
    Vec::<String>::deserialize(deserializer)?.iter().map(file).collect()
}

/// A device or a pipe could keep the server waiting.
#[cfg(feature = "native")]
fn read(path: &str) -> Result<String, String> {
    const LARGEST: u64 = 1 << 20;
    let metadata = std::fs::metadata(path).map_err(|error| error.kind().to_string())?;
    if !metadata.is_file() || metadata.len() > LARGEST {
        return Err("it is no ordinary file of at most 1 MiB".to_owned());
    }
    std::fs::read_to_string(path).map_err(|error| error.kind().to_string())
}

#[cfg(not(feature = "native"))]
fn read(_: &str) -> Result<String, String> {
    Err("this server has no files; copy the definitions into the program".to_owned())
}
