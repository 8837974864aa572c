//! The calculation note as one HTML page.

mod body;
mod canvas;
mod guard;
mod map;
mod markdown;
mod mathml;
mod plot;
mod sanitise;
mod scale;

use std::borrow::Cow;

use dialects_core::Result;

use self::body::Body;
use super::Worksheet;
use crate::Engine;

const STYLE: &str = include_str!("page.css");
/// A second line of defence after the sanitiser: the browser runs nothing, and loads only the comments' images.
const POLICY: &str = "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; \
    style-src 'unsafe-inline'; img-src * data: file:; base-uri 'none'; form-action 'none'\">\n\
    <meta name=\"referrer\" content=\"no-referrer\">\n";

/// What a page does with the HTML in a worksheet's comments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comments {
    /// Formatting, tables, images and drawings stay. Scripts, event handlers, style sheets and forms go.
    #[default]
    Sanitised,
    /// All stays, so the worksheet's author can run code in the reader's browser.
    Trusted,
}

impl Worksheet {
    /// Runs it, and gives its calculation note as a page with typeset formulas and drawn figures.
    ///
    /// ```
    /// use dialects_calcpad::Engine;
    /// use dialects_calcpad::worksheet::{Comments, Worksheet};
    ///
    /// let sheet = Worksheet::parse("'<b onclick=\"run()\">Side</b>'a = sqrt(2)*1m")?;
    /// let page = sheet.html(&Engine::new(), Comments::Sanitised)?;
    /// assert!(page.contains("<b>Side</b>") && page.contains("<msqrt>"));
    /// # Ok::<(), dialects_calcpad::Error>(())
    /// ```
    pub fn html(&self, engine: &Engine, comments: Comments) -> Result<String> {
        let note = self.note_with_figures(engine)?;
        let (title, body) = (body::title(&note), Body::write(&note, &engine.meter(), comments)?);
        drop(note);
        let (policy, body) = match comments {
            Comments::Sanitised => (POLICY, sanitise::clean(&body)),
            Comments::Trusted => ("", body),
        };
        let title = escape(&title);
        Ok(format!(
            "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n{policy}\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n{body}</body>\n</html>\n"
        ))
    }
}

/// Text that stays text, in an element or in an attribute.
fn escape(text: &str) -> Cow<'_, str> {
    html_escape::encode_quoted_attribute(text)
}
