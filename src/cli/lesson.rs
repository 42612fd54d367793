//! `dualvol lesson`: list the lessons, open one, or write its figure, plot and numbers.

use std::path::{Path, PathBuf};

use clap::builder::PossibleValuesParser;
use dualvol_pictures::lessons::{self, LESSONS, Lesson};
use dualvol_pictures::plots::Plot;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::slides::StyleOverrides;
use dualvol_pictures::scene::{Scene, file};
use dualvol_pictures::stage::Stage;
use dualvol_render::{FigureRenderer, save_plot};
use dualvol_viewer::Destination;
use serde_json::{Value, json};

use super::terminal::with_progress;
use super::{Outcome, print, wrong_call};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The lesson to open; without one, list them
    #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(LESSONS.iter().map(|lesson| lesson.name)))]
    name: Option<String>,
    /// Write the figure (PNG), plot (SVG, PDF) and numbers (CSV) here, with no display; without a name, for all
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Print the list, or the lesson's numbers, as JSON
    #[arg(long)]
    json: bool,
    /// For continuity: run it on this mesh or scene, at a vertex that jumps
    #[arg(long, value_name = "INPUT", requires = "name")]
    mesh: Option<PathBuf>,
    /// Go full screen; without a name, from the first lesson
    #[arg(long, conflicts_with_all = ["output", "json"])]
    present: bool,
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let (folder, presenting) = (arguments.output.as_deref(), arguments.present.then(StyleOverrides::default));
    let chosen = arguments.name.as_deref().and_then(Lesson::named).or(arguments.present.then(|| &LESSONS[0]));
    if arguments.mesh.is_some() && chosen.is_some_and(|lesson| lesson.name != lessons::ON_ANY_MESH.name) {
        return Err(wrong_call("only the continuity lesson runs on another mesh"));
    }
    let own = arguments.mesh.as_deref().map(|input| file::open(input, None)).transpose()?;
    let built_in = |lesson: &Lesson| compute(lesson, lesson.scene(), folder, arguments.json);
    let described = match (chosen, folder) {
        (Some(lesson), None) if !arguments.json => {
            let start = own.map(Box::new).map_or(Destination::Lesson(lesson), Destination::Continuity);
            return Ok(dualvol_viewer::run(start, presenting)?);
        }
        (Some(lesson), _) => match own {
            Some(seen) => {
                let (scene, _) = with_progress(|progress| lessons::on_mesh(&seen, progress))?;
                compute(&lessons::ON_ANY_MESH, scene, folder, arguments.json)?
            }
            None => built_in(lesson)?,
        },
        (None, Some(_)) => LESSONS.iter().map(built_in).collect::<Outcome<_>>()?,
        (None, None) if arguments.json => LESSONS.iter().map(describe).collect(),
        (None, None) => {
            return LESSONS
                .iter()
                .try_for_each(|lesson| print(format!("{:16} {}", lesson.name, lesson.title)));
        }
    };
    if arguments.json { print(serde_json::to_string_pretty(&described)?) } else { Ok(()) }
}

fn describe(lesson: &Lesson) -> Value {
    json!({ "name": lesson.name, "title": lesson.title, "text": lesson.text.join("\n\n") })
}

fn compute(lesson: &Lesson, scene: Scene, folder: Option<&Path>, is_quiet: bool) -> Outcome<Value> {
    if let Some(folder) = folder {
        std::fs::create_dir_all(folder)
            .map_err(|cause| format!("{}: cannot make this folder: {cause}", folder.display()))?;
    }
    let plots = with_progress(|progress| lesson.plots(&scene, progress))?;
    let files = folder.map_or(Ok(Vec::new()), |folder| write(lesson, scene, &plots, folder))?;
    files.iter().filter(|_| !is_quiet).try_for_each(|path| print(path.display()))?;
    let numbers = |plot: &Plot| {
        let series: Value = plot
            .series
            .iter()
            .map(|series| json!({ "name": series.name, "points": series.points }))
            .collect();
        json!({ "title": plot.title, "x_label": plot.x_label, "y_label": plot.y_label, "series": series })
    };
    let mut described = describe(lesson);
    described["plots"] = plots.iter().map(numbers).collect();
    described["files"] = files.iter().map(|path| path.to_string_lossy()).collect();
    Ok(described)
}

fn write(lesson: &Lesson, mut scene: Scene, plots: &[Plot], folder: &Path) -> Outcome<Vec<PathBuf>> {
    // The first of each kind takes the lesson's bare name.
    let path = |index: usize, detail: &str, extension: &str| {
        folder.join(if index == 0 {
            format!("{}.{extension}", lesson.name)
        } else {
            format!("{}-{detail}.{extension}", lesson.name)
        })
    };
    let mut files = Vec::new();
    let mut figure_renderer = FigureRenderer::new(with_progress(|progress| Stage::load(&scene, progress))?)?;
    for (index, &show) in lesson.shows.iter().enumerate() {
        lesson.turn_to(&mut scene, show);
        let path = path(index, show.name(), "png");
        with_progress(|progress| figure_renderer.save_figure(&scene, &path, progress))?;
        files.push(path);
    }
    for extensions in [&["svg", "csv"][..], &["pdf"]] {
        for (index, plot) in plots.iter().enumerate() {
            for path in extensions.iter().map(|extension| path(index, &plot.y_label, extension)) {
                save_plot(plot, &path)?;
                files.push(path);
            }
        }
    }
    Ok(files)
}
