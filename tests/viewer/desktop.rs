//! The viewer on a screen of its own, driven by real mouse and key events. It reports what it shows through
//! `DUALVOL_PROBE`. Every step waits for its outcome, so a slow machine only takes longer.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use dualvol_test_support::{Folder, Run};
use serde_json::Value;

const PATIENCE: Duration = Duration::from_secs(120);
const GLANCE: Duration = Duration::from_millis(20);

/// Software drawing takes every core, and a starved window would take a click for a long press.
static ONE_WINDOW: Mutex<()> = Mutex::new(());

pub struct Desktop {
    pub folder: Folder,
    viewer: Child,
    server: Child,
    display: String,
    _turn: MutexGuard<'static, ()>,
}

fn launch(folder: &Folder, arguments: &str, display: &str, scale: u32) -> Child {
    let mut command = folder.command(arguments);
    command.env("DISPLAY", display).env("DUALVOL_PROBE", folder.path("probe.json"));
    command.env("XDG_STATE_HOME", folder.path("state")).env("WINIT_X11_SCALE_FACTOR", scale.to_string());
    // With no portal and no zenity the viewer asks for paths itself, on any desktop.
    command.env_remove("DBUS_SESSION_BUS_ADDRESS").env("XDG_RUNTIME_DIR", folder.path("")).env("PATH", "");
    command.spawn().unwrap()
}

impl Desktop {
    pub fn open(arguments: &str) -> Self {
        Self::open_in(Folder::new(), arguments, 1)
    }

    /// The screen is 1280×720 points of `scale` pixels.
    pub fn open_in(folder: Folder, arguments: &str, scale: u32) -> Self {
        let turn = ONE_WINDOW.lock().unwrap_or_else(PoisonError::into_inner);
        let screen = format!("{}x{}x24", 1280 * scale, 720 * scale);
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", &screen])
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("these tests need Xvfb and xdotool, which scripts/test installs");
        let number = BufReader::new(server.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let display = format!(":{number}");
        let viewer = launch(&folder, arguments, &display, scale);
        let desktop = Self { folder, viewer, server, display, _turn: turn };
        desktop.await_window();
        desktop
    }

    /// Kills the viewer, as a crash would, and starts another on the same screen.
    pub fn kill_and_start(&mut self, arguments: &str) {
        self.viewer.kill().and_then(|()| self.viewer.wait()).ok();
        std::fs::remove_file(self.folder.path("probe.json")).unwrap();
        self.viewer = launch(&self.folder, arguments, &self.display, 1);
        self.await_window();
    }

    fn await_window(&self) {
        self.until("the window is open", |probe| probe["widgets"]["picture"].is_array());
        // There is no window manager to hand out the keyboard.
        self.xdotool(&["search", "--class", "dualvol", "windowfocus", "--sync"]);
        self.settle();
    }

    pub fn probe(&self) -> Value {
        let text = std::fs::read(self.folder.path("probe.json"));
        text.map_or(Value::Null, |text| serde_json::from_slice(&text).unwrap())
    }

    pub fn scene(&self) -> Value {
        self.probe()["scene"].take()
    }

    #[track_caller]
    pub fn until(&self, what: &str, is_so: impl Fn(&Value) -> bool) -> Value {
        let started = Instant::now();
        loop {
            let probe = self.probe();
            if is_so(&probe) {
                return probe;
            }
            assert!(started.elapsed() < PATIENCE, "waited in vain until {what}: {probe:#}");
            std::thread::sleep(GLANCE);
        }
    }

    #[track_caller]
    pub fn until_notice(&self, part: &str) {
        self.until(part, |probe| probe["notices"].to_string().contains(part));
    }

    /// Waits until all work is done and drawn.
    #[track_caller]
    pub fn settle(&self) -> Value {
        self.until("the window is idle", |probe| probe["idle"] == true)
    }

    /// Whether the viewer ended well, once it has.
    pub fn has_quit(&mut self) -> bool {
        let started = Instant::now();
        while self.viewer.try_wait().unwrap().is_none() && started.elapsed() < PATIENCE {
            std::thread::sleep(GLANCE);
        }
        self.viewer.try_wait().unwrap().is_some_and(|status| status.success())
    }

    pub fn xdotool(&self, arguments: &[&str]) -> String {
        Run::of(Command::new("xdotool").args(arguments).env("DISPLAY", &self.display)).exits(0).out
    }

    /// Sends an event, and waits until the panels have been laid out with it.
    #[track_caller]
    pub fn send(&self, arguments: &[&str]) {
        let before = self.probe()["inputs"].as_u64();
        self.xdotool(arguments);
        let heard = self.until("the event arrives", |probe| probe["inputs"].as_u64() > before);
        self.until("the next frame", |probe| probe["frame"].as_u64() > heard["frame"].as_u64());
    }

    /// A widget's left, top, right and bottom, once it shows.
    #[track_caller]
    pub fn corners(&self, widget: &str) -> [f64; 4] {
        let probe = self.until(widget, |probe| probe["widgets"][widget].is_array());
        serde_json::from_value(probe["widgets"][widget].clone()).unwrap()
    }

    #[track_caller]
    pub fn place(&self, widget: &str, [x, y]: [f64; 2]) -> [f64; 2] {
        let [left, top, right, bottom] = self.corners(widget);
        [left + x * (right - left), top + y * (bottom - top)]
    }

    pub fn point_at(&self, place: [f64; 2]) {
        // A pointer that is there already would send no event.
        for place in [[place[0] + 1.0, place[1]], place] {
            let [x, y] = place.map(|pixel| format!("{pixel:.0}"));
            self.xdotool(&["mousemove", &x, &y]);
        }
        let is_there = |probe: &Value| {
            (0..2)
                .all(|axis| probe["pointer"][axis].as_f64().is_some_and(|at| (at - place[axis]).abs() < 0.6))
        };
        self.until("the pointer arrives", is_there);
    }

    pub fn click_at(&self, place: [f64; 2]) {
        self.point_at(place);
        self.send(&["click", "1"]);
    }

    #[track_caller]
    pub fn click(&self, widget: &str) {
        self.click_at(self.place(widget, [0.5; 2]));
    }

    /// Presses a button and moves, and leaves it held.
    pub fn pull(&self, button: &str, from: [f64; 2], by: [f64; 2]) {
        self.point_at(from);
        self.send(&["mousedown", button]);
        for share in [0.25, 0.5, 0.75, 1.0] {
            self.point_at([from[0] + share * by[0], from[1] + share * by[1]]);
        }
    }

    pub fn drag(&self, button: &str, from: [f64; 2], by: [f64; 2]) {
        self.pull(button, from, by);
        self.send(&["mouseup", button]);
    }

    pub fn key(&self, key: &str) {
        self.send(&["key", "--delay", "0", key]);
    }

    /// Replaces the text of the field that has the keyboard, and presses Enter.
    pub fn enter(&self, text: &str) {
        self.key("ctrl+a");
        self.send(&["type", "--delay", "1", text]);
        self.key("Return");
    }
}

impl Drop for Desktop {
    fn drop(&mut self) {
        self.viewer.kill().and_then(|()| self.viewer.wait()).ok();
        // Unlike `kill`, this signal lets the server remove its socket.
        Command::new("sh").args(["-c", &format!("kill {}", self.server.id())]).status().ok();
        self.server.wait().ok();
    }
}
