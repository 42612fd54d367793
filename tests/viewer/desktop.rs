//! Runs the viewer on a virtual screen of its own (Xvfb), and drives it with real mouse and key events
//! (xdotool).
//!
//! In every frame the viewer writes a JSON report, the probe, to the file that `DUALVOL_PROBE` names. It
//! holds the scene, the status, the notices and each widget's rectangle. Every step here waits until the
//! probe shows its outcome, so a slow machine only takes longer.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use dualvol_test_support::{Folder, Run};
use serde_json::Value;

const TIMEOUT: Duration = Duration::from_secs(120);
const POLL_INTERVAL: Duration = Duration::from_millis(20);
const PROBE_FILE: &str = "probe.json";

/// The pointer moves to whole pixels, so it may be this many pixels from its target along each axis.
const POINTER_TOLERANCE: f64 = 0.6;

// These are X11's numbers for the mouse buttons. A step of the wheel is a click of a button.
pub const LEFT_BUTTON: &str = "1";
pub const WHEEL_UP: &str = "4";
pub const WHEEL_DOWN: &str = "5";

/// Lets only one window be open at a time. Software rendering takes every core, and a starved window would
/// mistake a click for a long press.
static WINDOW_LOCK: Mutex<()> = Mutex::new(());

/// A running viewer, with its X server and its working folder. Positions are in pixels from the top left.
pub struct Desktop {
    pub folder: Folder,
    viewer: Child,
    x_server: Child,
    /// The X server's name, such as `:1`.
    display: String,
    _window_lock: MutexGuard<'static, ()>,
}

// Starting and stopping the viewer.
impl Desktop {
    /// Starts the viewer in an empty folder, and waits until it is idle.
    pub fn open(arguments: &str) -> Self {
        Self::open_in(Folder::new(), arguments, 1)
    }

    /// Starts the viewer in `folder`, on a screen of 1280×720 points with `scale` pixels to a point.
    pub fn open_in(folder: Folder, arguments: &str, scale: u32) -> Self {
        let window_lock = WINDOW_LOCK.lock().unwrap_or_else(PoisonError::into_inner);
        let mut x_server = start_x_server(scale);
        let display = read_display_name(&mut x_server);
        let viewer = start_viewer(&folder, arguments, &display, scale);

        let desktop = Self { folder, viewer, x_server, display, _window_lock: window_lock };
        desktop.wait_for_window();
        desktop
    }

    /// Kills the viewer, as a crash would, and starts another on the same screen.
    pub fn kill_and_restart(&mut self, arguments: &str) {
        self.kill_viewer();
        fs::remove_file(self.folder.path(PROBE_FILE)).unwrap();
        self.viewer = start_viewer(&self.folder, arguments, &self.display, 1);
        self.wait_for_window();
    }

    /// Waits until the viewer exits, and checks that it succeeded.
    #[track_caller]
    pub fn assert_quits(&mut self) {
        let started = Instant::now();
        while self.viewer.try_wait().unwrap().is_none() && started.elapsed() < TIMEOUT {
            thread::sleep(POLL_INTERVAL);
        }
        let status = self.viewer.try_wait().unwrap().expect("the viewer should have quit");
        assert!(status.success(), "{status}");
    }

    fn wait_for_window(&self) {
        self.wait_until("the window is open", |probe| probe["widgets"]["picture"].is_array());
        // There is no window manager to give the window the keyboard focus.
        self.window_command("windowfocus --sync");
        self.wait_until_idle();
    }

    fn kill_viewer(&mut self) {
        if self.viewer.kill().is_ok() {
            self.viewer.wait().ok();
        }
    }
}

// Reading the probe, and waiting on it.
impl Desktop {
    /// The viewer's latest report, or null if it has written none yet.
    pub fn probe(&self) -> Value {
        match fs::read(self.folder.path(PROBE_FILE)) {
            Ok(bytes) => serde_json::from_slice(&bytes).unwrap(),
            Err(_) => Value::Null,
        }
    }

    /// The scene in the latest report. This does not wait.
    pub fn scene(&self) -> Value {
        self.probe()["scene"].take()
    }

    /// Returns the first report that meets the condition. If none does in time, the test fails with
    /// `description` in its message.
    #[track_caller]
    pub fn wait_until(&self, description: &str, condition: impl Fn(&Value) -> bool) -> Value {
        let started = Instant::now();
        loop {
            let probe = self.probe();
            if condition(&probe) {
                return probe;
            }
            assert!(started.elapsed() < TIMEOUT, "waited in vain until {description}: {probe:#}");
            thread::sleep(POLL_INTERVAL);
        }
    }

    /// Waits until a notice contains `text`.
    #[track_caller]
    pub fn wait_for_notice(&self, text: &str) {
        self.wait_until(text, |probe| probe["notices"].to_string().contains(text));
    }

    /// Waits until all work is done and drawn, and returns the report.
    #[track_caller]
    pub fn wait_until_idle(&self) -> Value {
        self.wait_until("the window is idle", |probe| probe["idle"] == true)
    }

    /// Waits until all work is done and drawn, and returns the scene.
    #[track_caller]
    pub fn scene_when_idle(&self) -> Value {
        self.wait_until_idle()["scene"].take()
    }

    /// Waits until a widget shows, and returns its left, top, right and bottom.
    #[track_caller]
    pub fn wait_for_widget(&self, widget: &str) -> [f64; 4] {
        let probe = self.wait_until(widget, |probe| probe["widgets"][widget].is_array());
        serde_json::from_value(probe["widgets"][widget].clone()).unwrap()
    }

    /// Waits until a widget shows, and returns the position at these fractions of its width and height.
    #[track_caller]
    pub fn position_in(&self, widget: &str, [x, y]: [f64; 2]) -> [f64; 2] {
        let [left, top, right, bottom] = self.wait_for_widget(widget);
        [left + x * (right - left), top + y * (bottom - top)]
    }

    #[track_caller]
    pub fn center_of(&self, widget: &str) -> [f64; 2] {
        self.position_in(widget, [0.5, 0.5])
    }
}

// Sending input.
impl Desktop {
    /// Runs xdotool on this screen and returns its output. This does not wait for the viewer to react.
    pub fn xdotool(&self, arguments: &[&str]) -> String {
        let mut command = Command::new("xdotool");
        command.args(arguments).env("DISPLAY", &self.display);
        Run::of(&mut command).exits(0).out
    }

    /// Runs an xdotool command, given as words with spaces between them, on the viewer's window.
    pub fn window_command(&self, command: &str) -> String {
        let mut arguments = vec!["search", "--class", "dualvol"];
        arguments.extend(command.split_whitespace());
        self.xdotool(&arguments)
    }

    /// Sends a key, button or wheel event, and waits until the panels have been laid out with it.
    #[track_caller]
    pub fn send(&self, arguments: &[&str]) {
        let inputs_before = self.probe()["inputs"].as_u64();
        self.xdotool(arguments);
        let arrival = self.wait_until("the event arrives", |probe| probe["inputs"].as_u64() > inputs_before);
        let arrival_frame = arrival["frame"].as_u64();
        self.wait_until("the next frame", |probe| probe["frame"].as_u64() > arrival_frame);
    }

    pub fn move_pointer_to(&self, [x, y]: [f64; 2]) {
        // A pointer that is there already would send no event, so it goes to the next pixel first.
        for x in [x + 1.0, x] {
            self.xdotool(&["mousemove", &format!("{x:.0}"), &format!("{y:.0}")]);
        }
        self.wait_until("the pointer arrives", |probe| {
            is_near(&probe["pointer"][0], x) && is_near(&probe["pointer"][1], y)
        });
    }

    pub fn click_at(&self, position: [f64; 2]) {
        self.move_pointer_to(position);
        self.send(&["click", LEFT_BUTTON]);
    }

    #[track_caller]
    pub fn click(&self, widget: &str) {
        self.click_at(self.center_of(widget));
    }

    /// Presses the left button at a position, moves by an offset in four steps, and releases the button.
    pub fn drag(&self, [x, y]: [f64; 2], [right, down]: [f64; 2]) {
        self.move_pointer_to([x, y]);
        self.send(&["mousedown", LEFT_BUTTON]);
        for fraction in [0.25, 0.5, 0.75, 1.0] {
            self.move_pointer_to([x + fraction * right, y + fraction * down]);
        }
        self.send(&["mouseup", LEFT_BUTTON]);
    }

    pub fn press_key(&self, key: &str) {
        self.send(&["key", "--delay", "0", key]);
    }

    /// Clicks a text field, replaces its text, and presses Enter.
    #[track_caller]
    pub fn fill_in(&self, field: &str, text: &str) {
        self.click(field);
        self.press_key("ctrl+a");
        self.send(&["type", "--delay", "1", text]);
        self.press_key("Return");
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        self.kill_viewer();
        // The shell sends SIGTERM, which unlike `Child::kill` lets the server remove its socket.
        let terminate = format!("kill {}", self.x_server.id());
        Command::new("sh").args(["-c", &terminate]).status().ok();
        self.x_server.wait().ok();
    }
}

fn start_x_server(scale: u32) -> Child {
    let screen = format!("{}x{}x24", 1280 * scale, 720 * scale);
    Command::new("Xvfb")
        .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", &screen])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .expect("these tests need Xvfb and xdotool, which scripts/test installs")
}

/// Waits until the server is ready, at which point it prints the display number that it has chosen.
fn read_display_name(x_server: &mut Child) -> String {
    let output = BufReader::new(x_server.stdout.take().unwrap());
    let number = output.lines().next().unwrap().unwrap();
    format!(":{number}")
}

fn start_viewer(folder: &Folder, arguments: &str, display: &str, scale: u32) -> Child {
    let mut command = folder.command(arguments);
    command
        .env("DISPLAY", display)
        .env("DUALVOL_PROBE", folder.path(PROBE_FILE))
        .env("XDG_STATE_HOME", folder.path("state"))
        .env("WINIT_X11_SCALE_FACTOR", scale.to_string());
    // With no portal and no zenity to show a file dialog, the viewer asks for paths itself, on any desktop.
    command.env_remove("DBUS_SESSION_BUS_ADDRESS").env("XDG_RUNTIME_DIR", folder.path("")).env("PATH", "");
    command.spawn().unwrap()
}

/// Whether one of the pointer's coordinates, as the probe reports it, has reached its target.
fn is_near(coordinate: &Value, target: f64) -> bool {
    coordinate.as_f64().is_some_and(|coordinate| (coordinate - target).abs() < POINTER_TOLERANCE)
}
