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

use super::outcome::{Outcome, usage_error};
use super::terminal::{print, with_progress};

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
    let Some(lesson) = chosen_lesson(arguments) else {
        return run_all(arguments);
    };
    if arguments.mesh.is_some() && lesson.name != lessons::CONTINUITY_ON_ANY_MESH.name {
        return Err(usage_error("only the continuity lesson runs on another mesh"));
    }
    let users_scene = match &arguments.mesh {
        Some(input) => Some(file::open(input, None)?),
        None => None,
    };
    if arguments.output.is_none() && !arguments.json {
        return open_window(lesson, users_scene, arguments.present);
    }

    let description = match users_scene {
        Some(users_scene) => {
            let (scene, stage) =
                with_progress(|progress| lessons::continuity_scene_on_mesh(&users_scene, progress))?;
            compute(&lessons::CONTINUITY_ON_ANY_MESH, scene, Some(stage), arguments)?
        }
        None => compute(lesson, lesson.scene(), None, arguments)?,
    };
    if arguments.json {
        print(serde_json::to_string_pretty(&description)?)?;
    }
    Ok(())
}

fn chosen_lesson(arguments: &Arguments) -> Option<&'static Lesson> {
    match &arguments.name {
        Some(name) => Lesson::named(name),
        None if arguments.present => LESSONS.first(),
        None => None,
    }
}

fn open_window(lesson: &'static Lesson, users_scene: Option<Scene>, is_presenting: bool) -> Outcome {
    let start = match users_scene {
        Some(scene) => Destination::ContinuityLesson(Box::new(scene)),
        None => Destination::Lesson(lesson),
    };
    Ok(dualvol_viewer::run(start, is_presenting.then(StyleOverrides::default))?)
}

/// Lists the lessons, or with `--output` writes the files of them all.
fn run_all(arguments: &Arguments) -> Outcome {
    let mut descriptions = Vec::new();
    for lesson in LESSONS {
        if arguments.output.is_some() {
            descriptions.push(compute(lesson, lesson.scene(), None, arguments)?);
        } else if arguments.json {
            descriptions.push(describe(lesson));
        } else {
            print(format!("{:16} {}", lesson.name, lesson.title))?;
        }
    }
    if arguments.json {
        print(serde_json::to_string_pretty(&descriptions)?)?;
    }
    Ok(())
}

fn describe(lesson: &Lesson) -> Value {
    json!({ "name": lesson.name, "title": lesson.title, "text": lesson.text.join("\n\n") })
}

fn describe_plot(plot: &Plot) -> Value {
    let series: Value =
        plot.series.iter().map(|series| json!({ "name": series.name, "points": series.points })).collect();
    json!({ "title": plot.title, "x_label": plot.x_label, "y_label": plot.y_label, "series": series })
}

/// Runs a lesson's experiment and writes any files. Returns what `--json` prints for it.
///
/// `users_stage` is given for the continuity lesson on the user's mesh, so that the mesh is not read again.
fn compute(
    lesson: &Lesson,
    scene: Scene,
    users_stage: Option<Stage>,
    arguments: &Arguments,
) -> Outcome<Value> {
    // The folder is made first, so that a bad name is told before the long work.
    if let Some(folder) = &arguments.output {
        std::fs::create_dir_all(folder)
            .map_err(|cause| format!("{}: cannot make this folder: {cause}", folder.display()))?;
    }
    let plots = with_progress(|progress| match &users_stage {
        Some(stage) => lessons::continuity_plots_on_stage(&scene, stage, progress),
        None => lesson.plots(&scene, progress),
    })?;

    let mut files = Vec::new();
    if let Some(folder) = &arguments.output {
        let stage = match users_stage {
            Some(stage) => stage,
            None => with_progress(|progress| Stage::load(&scene, progress))?,
        };
        files.extend(write_figures(lesson, scene, stage, folder)?);
        files.extend(write_plots(lesson, &plots, folder)?);
    }
    if !arguments.json {
        for path in &files {
            print(path.display())?;
        }
    }

    let mut description = describe(lesson);
    description["plots"] = plots.iter().map(describe_plot).collect();
    description["files"] = files.iter().map(|path| path.to_string_lossy()).collect();
    Ok(description)
}

fn write_figures(lesson: &Lesson, mut scene: Scene, stage: Stage, folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut renderer = FigureRenderer::new(stage)?;
    let mut files = Vec::new();
    for (index, &show) in lesson.shows.iter().enumerate() {
        lesson.switch_to(&mut scene, show);
        let path = folder.join(file_name(lesson, index, show.name(), "png"));
        with_progress(|progress| renderer.save_figure(&scene, &path, progress))?;
        files.push(path);
    }
    Ok(files)
}

fn write_plots(lesson: &Lesson, plots: &[Plot], folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut files = Vec::new();
    // Scripts may rely on the order of the list of files, in which the PDFs come last.
    for extensions in [["svg", "csv"].as_slice(), ["pdf"].as_slice()] {
        for (index, plot) in plots.iter().enumerate() {
            for extension in extensions {
                let path = folder.join(file_name(lesson, index, &plot.y_label, extension));
                save_plot(plot, &path)?;
                files.push(path);
            }
        }
    }
    Ok(files)
}

/// A lesson's first figure or plot takes the lesson's bare name, and later ones add `detail`.
fn file_name(lesson: &Lesson, index: usize, detail: &str, extension: &str) -> String {
    if index == 0 {
        format!("{}.{extension}", lesson.name)
    } else {
        format!("{}-{detail}.{extension}", lesson.name)
    }
}
