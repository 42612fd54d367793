//! Reads Abaqus and CalculiX input decks: `*KEYWORD, NAME=value` lines, each followed by its data lines.
//!
//! 1. If the deck needs it, `survey` makes a first pass, and `expression` works out its parameters.
//! 2. `deck` walks through the lines, which `keyword` and `records` parse, and fills a `model` with the
//!    parts, instances and `sets`.
//! 3. `assembly` joins a copy of each instance into one mesh.
//! 4. `labeling` turns the sets into regions and boundary labels.
//!
//! A *tag* is the number that the deck gives a node or an element.

mod assembly;
mod deck;
mod element_types;
mod expression;
mod includes;
mod keyword;
mod labeling;
mod lines;
mod main_file;
mod membership;
mod model;
mod placement;
mod ranking;
mod records;
mod sets;
mod survey;
mod value;

pub(super) use deck::read;
pub(super) use includes::included_files;
pub(super) use keyword::identifies_deck;
