//! How the code refers to a stage.

use qcolor_common::plan::StageName;
use std::borrow::Cow;
use std::marker::PhantomData;

/// A stage whose units are of the type `U`. Each is declared once, and results are found by it.
pub(crate) struct StageId<U> {
    stored: Cow<'static, str>,
    title: Cow<'static, str>,
    unit: PhantomData<fn() -> U>,
}

impl<U> StageId<U> {
    /// Job directories know the stage as `stored`, which never changes. Users read `title`.
    pub const fn new(stored: &'static str, title: &'static str) -> Self {
        Self { stored: Cow::Borrowed(stored), title: Cow::Borrowed(title), unit: PhantomData }
    }

    /// A stage whose stored name depends on the job.
    pub fn named(stored: String, title: &'static str) -> Self {
        Self { stored: stored.into(), ..Self::new("", title) }
    }

    /// One of a family of stages, such as one for each length.
    pub fn numbered(&self, number: usize) -> Self {
        let StageName { stored, title } = self.name().numbered(number);
        Self { stored: stored.into(), title: title.into(), unit: self.unit }
    }

    pub fn stored(&self) -> &str {
        &self.stored
    }

    pub fn title(&self) -> &str {
        &self.title
    }

    pub fn name(&self) -> StageName {
        StageName { stored: self.stored().to_owned(), title: self.title().to_owned() }
    }
}
