//! Reads Medit text: keywords and numbers in free layout, with `#` comments.

use super::free_text;
use super::high_order::HighOrderTets;
use super::keywords::{CellKeyword, OrderingKeyword, SolutionKeyword};
use super::records::{CellRecords, NumberTypes};
use super::sections::Sections;
use super::solution::MeditSolution;
use crate::formats::Reading;
use crate::formats::content::check_dimension;
use crate::formats::error::Result;
use crate::formats::scanner::{Scalar, Scanner, equals_any_case, words};
use crate::formats::shape::CellShape;

/// How keywords for lists of volume cells begin, in lower case and in the spellings that occur.
const VOLUME_CELL_STEMS: &[&str] =
    &["tetrahedra", "tetrahedrons", "tetraedra", "hexahedra", "hexahedrons", "prisms", "pyramids", "wedges"];

pub(super) fn read(scanner: &mut Scanner, reading: Reading) -> Result<Sections> {
    let mut reader =
        TextReader { reading, sections: Sections::default(), high_order: HighOrderTets::new(Scalar::INT) };

    while let Some(word) = scanner.word() {
        scanner.report_progress()?;
        if equals_any_case(word, "End") {
            break;
        }
        // Any word that does not begin with a letter is data of a section that the mesh does not need.
        if word[0].is_ascii_alphabetic() {
            reader.read_section(scanner, word)?;
        } else if opens_longer_string(word) {
            scanner.rest_of_line();
        }
    }

    reader.high_order.read_deferred(&mut reader.sections.cells)?;
    Ok(reader.sections)
}

/// Whether `word` opens a quoted string and does not close it, so that the next words are no keywords.
fn opens_longer_string(word: &[u8]) -> bool {
    word[0] == b'"' && (word.len() == 1 || !word.ends_with(b"\""))
}

struct TextReader<'a> {
    reading: Reading,
    sections: Sections,
    high_order: HighOrderTets<'a>,
}

impl<'a> TextReader<'a> {
    /// Reads the data that follows the keyword `word`.
    fn read_section(&mut self, scanner: &mut Scanner<'a>, word: &[u8]) -> Result<()> {
        if equals_any_case(word, "Dimension") {
            let dimension = scanner.text_integer("the dimension")?;
            check_dimension(dimension).map_err(|error| scanner.locate(error))?;
        } else if equals_any_case(word, "Vertices") {
            self.read_vertices(scanner)?;
        } else if let Some(keyword) = CellKeyword::from_word(word) {
            self.read_cells(scanner, keyword)?;
        } else if let Some(ordering) = OrderingKeyword::from_word(word) {
            self.high_order.read_ordering(scanner, ordering.node_count)?;
        } else if let Some(keyword) = SolutionKeyword::from_word(word) {
            self.read_solution(scanner, keyword)?;
        } else if self.reading.is_corrected() && free_text::opens_list(word) {
            let lines = free_text::read_list(scanner);
            if equals_any_case(word, "ReferenceStrings") {
                self.sections.names.extend(lines.into_iter().filter_map(free_text::parse_reference_string));
            }
        } else if self.reading.is_corrected() && free_text::opens_string(word) {
            free_text::skip_string(scanner);
        } else if looks_like_volume_cells(word) {
            // The cells are counted so that they do not vanish without a warning.
            let count = scanner.clone().text_count("cells", 1).unwrap_or(0);
            self.sections.cells.other_cells.add(CellShape::Unknown, count);
        }
        Ok(())
    }

    fn read_vertices(&mut self, scanner: &mut Scanner) -> Result<()> {
        if !self.sections.points.is_empty() {
            return Err(scanner.error("there is a second Vertices section"));
        }
        let count = scanner.text_count("vertices", 3)?;
        let has_reference = record_width(scanner, count, 4, &[3]) == 4;
        self.sections.read_points(scanner, count, NumberTypes::TEXT, has_reference)?;
        scanner.check_list_end(count, "vertices")
    }

    fn read_cells(&mut self, scanner: &mut Scanner<'a>, keyword: &CellKeyword) -> Result<()> {
        let noun = keyword.noun();
        let node_count = keyword.node_count;
        let count = scanner.text_count(&noun, node_count)?;
        if keyword.shape != CellShape::Tet {
            return self.read_other_cells(scanner, keyword, count);
        }

        if keyword.is_high_order_tet() {
            let has_reference = record_width(scanner, count, node_count + 1, &[node_count]) > node_count;
            self.high_order.defer(scanner, CellRecords { count, node_count, has_reference })?;
        } else {
            // Old versions of Gmsh list ten points under the keyword for four.
            let width = record_width(scanner, count, 5, &[4, 11]);
            let has_reference = width > 4;
            let records =
                CellRecords { count, node_count: width - usize::from(has_reference), has_reference };
            self.sections.read_cells(scanner, CellShape::Tet, records, Scalar::INT)?;
        }
        scanner.check_list_end(count, &noun)
    }

    /// Moves past a list of `count` cells that are no tets. They are only counted, unless they are triangles
    /// with labels.
    fn read_other_cells(&mut self, scanner: &mut Scanner, keyword: &CellKeyword, count: usize) -> Result<()> {
        let mut list_start = scanner.clone();
        let word_count = scanner.skip_to_keyword();
        let words_without_labels = count * keyword.node_count;

        // The mesh does not need these cells, but a file that ends among them has lost something.
        if word_count < words_without_labels && scanner.peek_word().is_none() {
            return Err(scanner.cut_short_error(&format!("the rest of the {count} {}", keyword.noun())));
        }
        if keyword.shape != CellShape::Triangle || word_count == words_without_labels {
            self.sections.cells.other_cells.add(keyword.shape, count);
            return Ok(());
        }

        let earlier_triangles = self.sections.cells.triangles.len();
        let earlier_counts = self.sections.cells.other_cells.clone();
        if let Err(cause) = self.read_labeled_triangles(&mut list_start, keyword, count, word_count) {
            // The triangles before the fault have been added and counted already.
            self.sections.cells.triangles.truncate(earlier_triangles);
            self.sections.cells.other_cells = earlier_counts;
            self.sections.cells.other_cells.add(CellShape::Triangle, count);
            self.sections.remarks.leave_out("the boundary labels", cause)?;
        }
        Ok(())
    }

    /// Reads `count` triangles with their labels, from a list of `word_count` words.
    fn read_labeled_triangles(
        &mut self,
        scanner: &mut Scanner,
        keyword: &CellKeyword,
        count: usize,
        word_count: usize,
    ) -> Result<()> {
        // Old versions of Gmsh list six points under the keyword for three.
        let node_count = if word_count == count * 7 { 6 } else { keyword.node_count };
        let records = CellRecords { count, node_count, has_reference: true };

        let expected = count * records.width();
        if word_count != expected {
            let message =
                format!("{count} {} have {word_count} numbers instead of {expected}", keyword.noun());
            return Err(scanner.error(message));
        }
        self.sections.read_cells(scanner, CellShape::Triangle, records, Scalar::INT)
    }

    /// Reads a solution, or leaves it out with a warning if it is damaged. This works on a copy of the
    /// scanner, so that a damaged solution cannot take the next keyword with it.
    fn read_solution(&mut self, scanner: &Scanner, keyword: &'static SolutionKeyword) -> Result<()> {
        match MeditSolution::read(&mut scanner.clone(), keyword, NumberTypes::TEXT) {
            Ok(solution) => self.sections.solutions.push(solution),
            Err(cause) => self.sections.remarks.leave_out(keyword.name, cause.ruling_out_cut())?,
        }
        Ok(())
    }
}

/// How many numbers each of the next `count` records has. Scripts often leave out the reference number, but
/// one of the `alternatives` is believed only if both the first line and the length of the section agree
/// with it.
fn record_width(scanner: &Scanner, count: usize, standard: usize, alternatives: &[usize]) -> usize {
    let Some(first_line) = scanner.clone().line() else { return standard };
    let first_width = words(first_line).count();
    if alternatives.contains(&first_width) && scanner.clone().skip_to_keyword() == count * first_width {
        first_width
    } else {
        standard
    }
}

/// Whether an unknown keyword seems to open a list of volume cells. `TetrahedraP5`, for example, has an order
/// that libMeshb has yet to list.
fn looks_like_volume_cells(word: &[u8]) -> bool {
    let word = word.to_ascii_lowercase();
    VOLUME_CELL_STEMS.iter().any(|stem| word.strip_prefix(stem.as_bytes()).is_some_and(is_order_suffix))
}

/// Whether the end of a keyword is empty, an order such as `p5` or `q2`, or a number of points such as `20`.
fn is_order_suffix(suffix: &[u8]) -> bool {
    matches!(suffix, [] | [b'p' | b'q', b'0'..=b'9'] | [b'0'..=b'9'] | [b'0'..=b'9', b'0'..=b'9'])
}

#[cfg(test)]
mod tests {
    use crate::formats::parse_mesh;

    #[test]
    fn triangles_before_a_damaged_one_are_counted_once() {
        let text = "MeshVersionFormatted 2 Dimension 3
            Vertices 4  0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0
            Triangles 3  1 2 3 7  1 2 4 7  1 3 4.5 7
            End";
        let message = parse_mesh(text.as_bytes()).unwrap_err().to_string();
        assert!(message.contains("a surface of 3 faces"), "{message}");
    }
}
