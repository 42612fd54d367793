//! The CPU time of the window's own thread, a frame, while a large mesh is solved. The panels are laid out and the
//! geometry goes to a real device, and nothing is drawn.
//!
//!     cargo bench --bench window [-- INPUT]

use std::error::Error;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use dualvol::bench::{ButtonChange, Window};

const FRAME: Duration = Duration::from_millis(16);
const TARGET_MILLISECONDS: f64 = 8.0;
/// A solve is watched for no longer than this.
const TIME_LIMIT: Duration = Duration::from_secs(90);

const DRAG_FRAMES: usize = 200;

/// Runs frames at the pace of a screen, and prints what they cost. `before_frame` is given each frame's number, may
/// send input, and returns whether to go on. At least one frame runs.
fn measure(what: &str, window: &mut Window, mut before_frame: impl FnMut(&mut Window, usize) -> bool) {
    let start = Instant::now();
    let mut last_frame = start;
    let mut milliseconds = Vec::new();
    let mut statuses = Vec::new();
    while start.elapsed() < TIME_LIMIT {
        let goes_on = before_frame(window, milliseconds.len());
        if !goes_on && !milliseconds.is_empty() {
            break;
        }
        std::thread::sleep(FRAME.saturating_sub(last_frame.elapsed()));
        let elapsed = last_frame.elapsed();
        last_frame = Instant::now();

        let cpu = ThreadTime::now();
        window.update(elapsed);
        milliseconds.push(cpu.elapsed().as_secs_f64() * 1e3);
        statuses.push(window.status());
    }
    statuses.dedup();
    report(what, milliseconds, &statuses);
}

fn report(what: &str, mut milliseconds: Vec<f64>, statuses: &[&str]) {
    milliseconds.sort_by(f64::total_cmp);
    let frames = milliseconds.len();
    let percentile = |percent: usize| milliseconds[(frames - 1) * percent / 100];
    println!(
        "{what}: median {:.1} ms, 99th percentile {:.1} ms, slowest {:.1} ms",
        percentile(50),
        percentile(99),
        percentile(100)
    );
    let over = milliseconds.iter().filter(|&&cost| cost > TARGET_MILLISECONDS).count();
    println!("  {over} of {frames} frames over {TARGET_MILLISECONDS} ms; {}", statuses.join(" > "));
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut window = match std::env::args().skip(1).find(|argument| !argument.starts_with('-')) {
        Some(input) => Window::open(&input, 0.0)?,
        None => Window::open("builtin:grid:37", 0.2)?,
    };
    measure("opening", &mut window, |window, _| window.widget_center("first panel").is_none());
    let [x, y] = window.widget_center("first panel").ok_or("the mesh did not open")?;
    measure("solving, with the pointer moving", &mut window, |window, frame| {
        window.move_pointer([x + (frame % 100) as f32, y], ButtonChange::None);
        window.status() != "Exact"
    });

    window.select(0);
    measure("selecting", &mut window, |_, frame| frame < 200);
    let [x, y] = window.widget_center("vertex handle").ok_or("vertex 0 is not in view")?;
    measure("dragging", &mut window, |window, frame| {
        let button = match frame {
            1 => ButtonChange::Press,
            DRAG_FRAMES => ButtonChange::Release,
            _ => ButtonChange::None,
        };
        // The pointer circles on a small ellipse through the handle.
        let angle = frame.saturating_sub(1) as f32 / 10.0;
        window.move_pointer([x + 8.0 * angle.sin(), y + 4.0 * (1.0 - angle.cos())], button);
        frame <= DRAG_FRAMES
    });
    measure("solving again", &mut window, |window, frame| frame == 0 || window.status() != "Exact");
    Ok(())
}
