//! The parts of a report that have a title: tables, and facts with their values.

#[derive(Clone, Debug)]
pub struct Section {
    pub title: String,
    /// What a newcomer needs in order to read it, for a page that has room.
    pub explanation: &'static [&'static str],
    pub blocks: Vec<Block>,
    /// Whether it shows how the results came about, and so follows them on a page.
    pub is_bookkeeping: bool,
}

#[derive(Clone, Debug)]
pub enum Block {
    /// A label and its value.
    Fact(String, Cell),
    /// Lines that belong to the fact before them.
    List(Vec<String>),
    Table(Table),
    /// A table of labels and counts, which a page may draw as bars.
    Histogram(Table),
}

#[derive(Clone, Debug)]
pub struct Table {
    pub columns: Vec<Column>,
    /// Each has a cell for each column.
    pub rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub heading: &'static str,
    pub align: Align,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Right,
}

#[derive(Clone, Debug)]
pub enum Cell {
    Text(String),
    Count(u128),
    Seconds(f64),
}

impl Section {
    pub fn new(title: impl Into<String>, blocks: impl IntoIterator<Item = Block>) -> Self {
        let (title, blocks) = (title.into(), blocks.into_iter().collect());
        Self { title, explanation: &[], blocks, is_bookkeeping: false }
    }

    pub fn bookkeeping(self) -> Self {
        Self { is_bookkeeping: true, ..self }
    }

    pub fn explained(self, explanation: &'static [&'static str]) -> Self {
        Self { explanation, ..self }
    }

    /// Whether it has nothing but tables with no rows.
    pub(super) fn is_empty(&self) -> bool {
        self.blocks.iter().all(|block| match block {
            Block::Table(table) | Block::Histogram(table) => table.rows.is_empty(),
            Block::Fact(..) | Block::List(_) => false,
        })
    }
}

impl Table {
    pub fn new<const N: usize>(
        columns: [Column; N],
        rows: impl IntoIterator<Item = [Cell; N]>,
    ) -> Self {
        Self { columns: columns.into(), rows: rows.into_iter().map(Vec::from).collect() }
    }
}

impl Column {
    pub const fn left(heading: &'static str) -> Self {
        Self { heading, align: Align::Left }
    }

    pub const fn right(heading: &'static str) -> Self {
        Self { heading, align: Align::Right }
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<u128> for Cell {
    fn from(count: u128) -> Self {
        Self::Count(count)
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        Self::Count(count.into())
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Count(count as u128)
    }
}
