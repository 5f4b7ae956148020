//! What the status bar says.

/// Errors beyond this many push out the oldest.
const MOST_ERRORS: usize = 4;

#[derive(Default)]
pub struct Notices {
    /// The latest news.
    pub status: String,
    /// These stay until they are dismissed.
    pub errors: Vec<String>,
    /// What is going on in the background.
    pub busy: Vec<&'static str>,
}

impl Notices {
    pub fn info(&mut self, text: impl Into<String>) {
        self.status = text.into();
    }

    pub fn error(&mut self, text: impl Into<String>) {
        let text = text.into();
        self.errors.retain(|other| *other != text);
        self.errors.push(text);
        self.errors.drain(..self.errors.len().saturating_sub(MOST_ERRORS));
    }

    pub fn finish(&mut self, doing: &str) {
        if let Some(index) = self.busy.iter().position(|&other| other == doing) {
            self.busy.remove(index);
        }
    }
}
