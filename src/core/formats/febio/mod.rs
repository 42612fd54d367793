//! Reads FEBio's `.feb` in versions 1 to 4. It is XML, with a tag for every node and element.
//!
//! `reader` walks through the XML and its included files, and hands each tag to `model`, which gathers the
//! parts and their instances. `assembly` then joins those into one mesh, with regions from `regions`.

mod assembly;
mod instance;
mod model;
mod reader;
mod regions;
mod values;

pub(super) use reader::{included_files, read};
