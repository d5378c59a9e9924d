//! A line on the terminal while work goes on. Nothing is shown when standard error is piped.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Clears its line when it is dropped, so drop it before printing.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    pub(crate) fn start(doing: impl Into<Cow<'static, str>>) -> Self {
        let style = || ProgressStyle::with_template("{spinner} {elapsed:>3}  {wide_msg}");
        let Some(Ok(style)) = io::stderr().is_terminal().then(style) else { return Self::hidden() };
        let spinner = ProgressBar::new_spinner().with_style(style).with_message(doing);
        spinner.enable_steady_tick(Duration::from_millis(120));
        Self(spinner)
    }

    pub(crate) fn hidden() -> Self {
        Self(ProgressBar::hidden())
    }

    /// Takes the line away while `print` writes to the terminal.
    pub(crate) fn aside(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }

    pub(crate) fn set(&self, doing: impl Into<Cow<'static, str>>) {
        self.0.set_message(doing);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
