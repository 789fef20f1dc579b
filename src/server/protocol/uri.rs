//! The names of documents.

use std::sync::Arc;

use ls_types::Range;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::{Deserialize, Serialize, Serializer};

/// Any text, which goes back to the editor as it came. The library's type refuses a raw space, `[` or `é`,
/// which editors do send, so every message that holds a URI has a type of ours.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Deserialize)]
#[serde(from = "String")]
pub struct Uri(Arc<str>);

#[derive(Serialize)]
pub struct Location {
    pub uri: Uri,
    pub range: Range,
}

impl Uri {
    /// As the target of a Markdown link, if it names a file. Neovim calls an unnamed buffer `file://`.
    pub fn as_link(&self) -> Option<String> {
        const BREAKS_A_LINK: &AsciiSet =
            &CONTROLS.add(b' ').add(b'(').add(b')').add(b'<').add(b'>').add(b'[').add(b']').add(b'|');
        let path = self.0.strip_prefix("file:")?.trim_start_matches('/');
        (!path.is_empty()).then(|| utf8_percent_encode(&self.0, BREAKS_A_LINK).to_string())
    }
}

impl From<String> for Uri {
    fn from(text: String) -> Uri {
        Uri(text.into())
    }
}

impl Serialize for Uri {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn link(uri: &str) -> Option<String> {
        Uri::from(uri.to_owned()).as_link()
    }

    #[test]
    fn a_link_leads_to_a_file_and_holds_no_space_or_bracket() {
        assert_eq!(link("file:///a%20b/é (1).while").unwrap(), "file:///a%20b/%C3%A9%20%281%29.while");
        assert_eq!((link("file://"), link("untitled:a")), (None, None));
    }
}
