//! A plot as a table.

use std::io::{self, Write};

use super::Plot;

/// One row a point, since the curves need not share their x values.
pub fn write_csv(plot: &Plot, out: &mut dyn Write) -> io::Result<()> {
    let field = |text: &str| {
        // A spreadsheet would run text that starts like a formula.
        let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
        let text = format!("{guard}{text}");
        if text.contains([',', '"', '\n', '\r']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    writeln!(out, "series,{},{}", field(&plot.x_label), field(&plot.y_label))?;
    for series in &plot.series {
        series.points.iter().try_for_each(|[x, y]| writeln!(out, "{},{x:?},{y:?}", field(&series.name)))?;
    }
    Ok(())
}
