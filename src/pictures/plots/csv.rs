//! Writes a plot as a table.

use std::io::{self, Write};

use super::Plot;

/// A spreadsheet would run text that starts with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Writes one row for each point, since the curves need not share their x values.
pub fn write_csv(plot: &Plot, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "series,{},{}", text_field(&plot.x_label), text_field(&plot.y_label))?;
    for series in &plot.series {
        let name = text_field(&series.name);
        for [x, y] in &series.points {
            writeln!(out, "{name},{x:?},{y:?}")?;
        }
    }
    Ok(())
}

/// Text as a field that a spreadsheet reads back as that text.
fn text_field(text: &str) -> String {
    let guarded = if text.starts_with(FORMULA_STARTS) { format!("'{text}") } else { text.to_owned() };
    let needs_quotes = guarded.contains([',', '"', '\n', '\r']);
    if needs_quotes { format!("\"{}\"", guarded.replace('"', "\"\"")) } else { guarded }
}
