//! Every reason to refuse an input, with its remedy.

use crate::format::{Form, Format};
use crate::text::NotText;
use qcolor_common::notation::NotationError;
use std::fmt;

/// Why an input was refused. It displays as a sentence with the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(Box<Cause>);

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self(Box::new(cause))
    }
}

/// A piece of a file, short enough for a message.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quote {
    pub(crate) line: u32,
    pub(crate) text: String,
}

impl fmt::Display for Quote {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "line {}: `{}`", self.line, self.text)
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{0} {1}")]
    At(Quote, Complaint),

    #[error("{0}")]
    Unreadable(std::io::Error),
    #[error("the input is past the limit of {0} MiB: split it")]
    TooManyBytes(u64),
    #[error("the input holds more than {0} words and marks: split the file")]
    TooManyTokens(usize),
    #[error("there is not enough memory for this input: split the file")]
    OutOfMemory,
    #[error("the input is {0}")]
    OtherFileType(&'static str),
    #[error(transparent)]
    NotText(NotText),
    #[error(
        "this export has version {found}, and this qcolor reads up to {known}: install a newer qcolor"
    )]
    LaterVersion { found: u64, known: u32 },
    #[error("the formats `{0}` and `{1}` exclude each other: give one")]
    ExclusiveFormats(Format, Format),
    #[error("the format `{0}` is for colorings, not for codes: leave it out")]
    NotForCodes(Format),
    #[error("the format `{0}` is for codes, not for colorings: use `qcolor verify --code`")]
    NotForColorings(Format),
    #[error("no {0} was found: write one code a line, as binary words separated by spaces")]
    NothingFound(&'static str),
    #[error("this is not the JSON that `qcolor export` writes: {0}")]
    OtherJson(serde_json::Error),
    #[error("a coloring has no words: fill its `codes`, or remove it")]
    NoWords,
    #[error("the graph has no colors: add `n VERTEX COLOR` or `l VERTEX COLOR` lines")]
    NoColors,
    #[error(
        "this is the answer of a SAT solver, and how its variables encode the colors is unknown: \
         decode it, and write a word and its color in each row"
    )]
    SatModel,
    #[error(
        "this is not a table: give each row a word and a color, or head the columns `word` and `color`"
    )]
    NoTable,
    #[error(
        "this reads as a list of {0} colors, but one color for each vertex makes a power of two: \
         look for an entry that is missing, extra or no number, \
         give each list its own file, or choose `--format`"
    )]
    ListLength(usize),
    #[error(
        "this may be one list of colors or {0}: give each list its own file, \
         or give `--format colors` if it is one"
    )]
    SeveralLists(usize),
    #[error(
        "this is a list of codes that `qcolor codes` wrote, not a coloring: \
         check it with `qcolor verify --code`"
    )]
    CodeList,
    #[error("line {line}: what begins here is no coloring. {seems}. It was read with {form}")]
    Implausible { line: u32, seems: Resemblance, form: Form },

    #[error("Q_{dimension}² is past the limit: n goes from 1 to {max}")]
    Dimension { dimension: usize, max: usize },
    #[error("{vertex} is not a vertex of Q_{dimension}²")]
    ForeignVertex { vertex: u32, dimension: usize },
    #[error("the power is 0: give a power of 1 or more")]
    ZeroPower,
    #[error("the coloring is not proper: {0}")]
    Improper(String),
    #[error("groups and isomorphisms are computed for n from {min} to {max}, but n is {dimension}")]
    NoGroup { dimension: usize, min: usize, max: usize },
    #[error(
        "groups and equivalences are computed up to length {}, and {max} for even codes, \
         but the length is {length}", max - 1
    )]
    NoCodeGroup { length: usize, max: usize },
    #[error("doubling takes colorings of squares, but the power is {0}")]
    NoSquare(usize),
    #[error(transparent)]
    Syndromes(crate::syndromes::SyndromeError),
    #[error("pictures are drawn for colorings of squares, but the power is {0}")]
    NoPicture(usize),
    #[error("{graph} is past the limit of this format, {limit}: choose another, such as `text`")]
    PastFormat { graph: String, limit: String },
    #[error("{0}, and no format can hold that: correct it")]
    Unwritable(String),
}

/// What is wrong with a piece of a file. It displays after the quoted piece.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Complaint {
    #[error("is neither a word nor a whole number: correct it, or start a comment with `#`")]
    NotAWord,
    #[error(
        "is left over: it is no part of the data, and no label or title above it. \
         Correct it, remove it, or start a comment with `#`"
    )]
    LeftOver,
    #[error("is in no set or row of words: check the brackets, or start a comment with `#`")]
    StrayWord,
    #[error("shows that the list is cut short: print all of it, or write it to a file")]
    CutShort,
    #[error(
        "is in scientific notation, which loses digits: store the cells as text, or as integers"
    )]
    Rounded,
    #[error("is not a binary word: correct it, or give `--format decimal`")]
    NotBinary,
    #[error("is hexadecimal: correct it, or give `--format hex`")]
    Hexadecimal,
    #[error("has no `0x`, but other words have: add it, or give `--format hex`")]
    NoPrefix,
    #[error("has length {length}, but other words have length {usual}: correct it, or {}", match may_be_table {
        true => "name the columns in a line above them if this is a table, such as `message codeword`",
        false => "give `--format binary` if only leading zeros were lost",
    })]
    OtherLength { length: u8, usual: u8, may_be_table: bool },
    #[error("declares a base that is not read: write the words in base 2, 10 or 16")]
    OtherBase,
    #[error("is no vertex, since the file says that they are numbered from 1: correct either")]
    BelowFirst,
    #[error(
        "may be one word, as the places of its ones: write each word in binary, \
         or give `--format decimal` if each number is a word"
    )]
    Supports,
    #[error(
        "shows that the rows are cut into blocks of columns: write them whole, \
         with `writematrix` or `dlmwrite`"
    )]
    BlocksOfColumns,
    #[error("is too large to be a word like the others: correct it")]
    TooLarge,
    #[error("is past the limit: n goes up to {0}")]
    PastDimension(usize),
    #[error("is past the limit: the words of a code have at most {0} bits")]
    PastLength(u32),
    #[error("begins a code that is past the limit of {max} words for lengths above {length}")]
    PastSize { max: usize, length: usize },
    #[error("is in its code twice: remove one, or give each code its own line")]
    Twice,
    #[error(
        "is past the limit of {0} words and marks with no break between them, \
         which is more than any coloring has: check that this is the right file"
    )]
    NoBreak(usize),

    #[error("is never closed: is the file cut short?")]
    Unclosed,
    #[error("has no bracket to match: check the brackets")]
    Unopened,
    #[error("is nested too deeply: is a bracket left open?")]
    TooDeep,

    #[error("has no color: give it one")]
    NoColor,
    #[error(
        "is neither a color nor a word, but a missing value, so `{0}` has no color: give it one"
    )]
    BlankColor(String),
    #[error("is no color: count them from 0 or 1")]
    NotAColor,
    #[error("is in a row that is not one word and one color: correct it")]
    OddRow,
    #[error("names {} words, but there are {} colors: give each word one color", .0[0], .0[1])]
    UnequalColumns([usize; 2]),
    #[error("is the key of a word, but not of the color in its place: sort both columns alike")]
    UnequalKeys,
    #[error("begins a row with fewer cells than there are columns: separate the cells with commas")]
    ShortRow,
    #[error(
        "begins a row of different numbers, which may be colors or one code: \
         give `--format colors`, or check a code with `qcolor verify --code`"
    )]
    ColorsOrCode,

    #[error("begins a coloring that lacks its codes or its generators: add them")]
    HalfOfOrbits,
    #[error("needs words of length {min} to {max}: list all the codes")]
    GeneratorLength { min: usize, max: usize },
    #[error("begins over {0} generators: give fewer")]
    TooManyGenerators(usize),
    #[error("is not an isometry: {0}")]
    NotAnIsometry(NotationError),

    #[error(
        "is none of `p edge VERTICES EDGES`, `e A B`, `s col COLORS`, `n VERTEX COLOR` and \
         `l VERTEX COLOR`, with vertices from 1: correct it, or start a comment with `c`"
    )]
    NotDimacs,
    #[error("is not a graph on the n-cube, which has 2ⁿ vertices")]
    NoCube,
    #[error(
        "is no edge of Q_n{0}: vertex i must be the word i − 1. For another power give `--power`"
    )]
    NoEdge(String),
    #[error("is not graph6: is the file cut short?")]
    NotGraph6,
    #[error("is not a power of Q_n and its codes, as `qcolor export` numbers them")]
    OtherGraph,
}

/// What a reading seems to be, if it is no coloring.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Resemblance {
    #[error(
        "It seems to be one code, of {0} words: check it with `qcolor verify --code`, \
         or put each color on a line of its own"
    )]
    OneCode(usize),
    #[error(
        "It holds only {present} of {all} words, so it seems to be codes or part of a coloring: \
         check codes with `qcolor verify --code`, or correct the reading with `--format`"
    )]
    Codes { present: usize, all: usize },
    #[error(
        "Of its {words} words {repeats} are repeats, so it seems to be a list of codes or several \
         colorings: check codes with `qcolor verify --code`, part colorings with an empty line, \
         or correct the reading with `--format`"
    )]
    Overlapping { repeats: usize, words: usize },
}
