//! How results look, as text and as HTML. Nothing here knows a kind of job.

mod hint;
pub mod html;
pub mod print;
pub mod quantity;
pub mod table;
pub mod text;
pub mod wrap;
