//! Collects what a mesh format could not hold, so that the user can be warned of it.

/// How many cases a message lists.
const MAX_LISTED: usize = 8;

/// A message for each thing that a format could not hold as it was.
#[derive(Default)]
pub(super) struct Losses {
    messages: Vec<String>,
}

impl Losses {
    pub(super) fn add(&mut self, message: &str) {
        self.messages.push(message.to_owned());
    }

    /// Adds a message that ends with the first few `cases`, unless there are none.
    pub(super) fn add_cases(&mut self, message: &str, cases: impl IntoIterator<Item = String>) {
        let mut cases = cases.into_iter();
        let listed: Vec<String> = cases.by_ref().take(MAX_LISTED).collect();
        if listed.is_empty() {
            return;
        }
        let more = if cases.next().is_some() { ", …" } else { "" };
        self.messages.push(format!("{message}: {}{more}", listed.join(", ")));
    }

    pub(super) fn messages(&self) -> &[String] {
        &self.messages
    }
}

pub(super) fn in_quotes(name: &str) -> String {
    format!("\"{name}\"")
}
