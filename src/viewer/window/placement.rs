//! Opens the window where it last was, as far as that is wholly on a screen, and saves where the user puts
//! it.

use std::io::Cursor;
use std::time::{Duration, Instant};

use bevy::ecs::system::{NonSendMarker, SystemParam};
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowMode, WindowMoved, WindowResized};
use bevy::winit::WINIT_WINDOWS;
use dualvol_render::embedded::ICON_PNG;
use serde::{Deserialize, Serialize};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::monitor::MonitorHandle;
use winit::window::{Icon, Window as WinitWindow};

use crate::files::folders::Folders;
use crate::files::settings::{read_settings, write_settings};
use crate::frame::{FrameRequests, FrameStart, Phase};

/// The size of the window in its first run, in points.
pub(super) const DEFAULT_SIZE: UVec2 = UVec2::new(1440, 900);
/// The smallest size that the window can be given, in points.
pub(super) const MIN_SIZE: Vec2 = Vec2::new(560.0, 320.0);
/// The points to leave for a title bar and a task bar or dock. Only the window manager knows how many they
/// take.
const DESKTOP_BARS: Vec2 = Vec2::new(16.0, 120.0);
/// A window is on the screen that holds the point this many pixels right of and below its corner. The corner
/// itself may stick out a little.
const CORNER_INSET: f32 = 40.0;
/// A placement is saved once the window has stayed there this long.
const SAVE_DELAY: Duration = Duration::from_millis(400);
const SETTINGS_FILE: &str = "window.json";

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, restore_placement.run_if(not(resource_exists::<PlacementTracker>)))
        .add_systems(Last, save_placement.in_set(Phase::Paint).run_if(resource_exists::<PlacementTracker>));
}

/// The window's position and size, as the settings file holds them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Placement {
    /// The top left corner of the window's frame, in pixels. Wayland neither reports nor accepts it.
    position: Option<[i32; 2]>,
    /// The size in points while the window is not maximized.
    size: [f32; 2],
    is_maximized: bool,
}

impl Default for Placement {
    fn default() -> Self {
        Self { position: None, size: DEFAULT_SIZE.as_vec2().into(), is_maximized: false }
    }
}

/// One monitor of the desktop.
#[derive(Clone, Copy)]
struct Screen {
    /// Its part of the desktop, in pixels.
    area: Rect,
    pixels_per_point: f32,
}

impl Screen {
    fn of(monitor: MonitorHandle) -> Self {
        let corner = Vec2::from_array(monitor.position().into());
        let size = Vec2::from_array(monitor.size().into());
        Self {
            area: Rect::from_corners(corner, corner + size),
            pixels_per_point: monitor.scale_factor() as f32,
        }
    }
}

/// A placement that lies wholly on one screen.
#[derive(Clone, Copy, Debug, PartialEq)]
struct FittedPlacement {
    placement: Placement,
    /// The window's size in the pixels of that screen.
    pixel_size: Vec2,
}

impl Placement {
    /// Moves and shrinks the window until it is wholly on the screen that holds its corner. If none does, it
    /// is centred on the first. Returns `None` if there are no screens.
    fn fit_to(self, screens: &[Screen], has_frame: bool) -> Option<FittedPlacement> {
        let saved_screen = self.screen_and_corner(screens);
        let Screen { area, pixels_per_point } = match saved_screen {
            Some((screen, _)) => screen,
            None => *screens.first()?,
        };

        let bars = if has_frame { DESKTOP_BARS * pixels_per_point } else { Vec2::ZERO };
        let room = area.size() - bars;
        let wanted_size = Vec2::from(self.size);
        let pixel_size = (wanted_size.max(MIN_SIZE) * pixels_per_point).min(room);

        let wanted_corner = match saved_screen {
            Some((_, corner)) => corner,
            None => area.min + (room - pixel_size) / 2.0,
        };
        let corner = wanted_corner.min(area.min + room - pixel_size).max(area.min);

        // A first window that is too large is maximized, since the window manager knows the bars' true size.
        let is_first_window = self == Self::default();
        let is_too_large = (wanted_size + DESKTOP_BARS).cmpgt(area.size() / pixels_per_point).any();
        let placement = Self {
            position: Some(corner.as_ivec2().into()),
            size: (pixel_size / pixels_per_point).into(),
            is_maximized: self.is_maximized || (is_first_window && is_too_large),
        };
        Some(FittedPlacement { placement, pixel_size })
    }

    /// The screen that holds the window's corner, and that corner, if it is known and on a screen.
    fn screen_and_corner(self, screens: &[Screen]) -> Option<(Screen, Vec2)> {
        let corner = IVec2::from(self.position?).as_vec2();
        let screen = screens.iter().find(|screen| screen.area.contains(corner + CORNER_INSET))?;
        Some((*screen, corner))
    }

    /// The placement to save for the window as it is now. Whatever its present state hides is kept from
    /// `self`.
    fn updated_from(self, window: &WinitWindow) -> Self {
        let is_maximized = window.is_maximized();
        if window.fullscreen().is_some() || window.is_minimized() == Some(true) {
            return self;
        }
        if is_maximized {
            return Self { is_maximized: true, ..self };
        }
        Self {
            position: window.outer_position().ok().map(Into::into),
            size: window.inner_size().to_logical::<f32>(window.scale_factor()).into(),
            is_maximized: false,
        }
    }
}

/// Follows the window's placement. It exists once the saved placement has been restored.
#[derive(Resource)]
struct PlacementTracker {
    /// The placement that was restored or saved last.
    placement: Placement,
    /// When the window last moved or changed size, if that has not been saved yet.
    changed_at: Option<Instant>,
}

/// Calls `act` with winit's window for a window entity, if it has one yet. This works only on the main
/// thread.
fn with_winit_window(entity: Entity, act: impl FnOnce(&WinitWindow)) {
    WINIT_WINDOWS.with_borrow(|windows| {
        if let Some(window) = windows.get_window(entity) {
            act(window);
        }
    });
}

/// Puts the window where it was in the last run, and gives it its icon. It runs until winit has made the
/// window.
fn restore_placement(
    mut commands: Commands,
    primary: Single<(Entity, &Window), With<PrimaryWindow>>,
    folders: Res<Folders>,
    _main_thread: NonSendMarker,
) {
    let (entity, bevy_window) = *primary;
    with_winit_window(entity, |window| {
        let saved = match folders.settings_file(SETTINGS_FILE) {
            Some(path) => read_settings(&path),
            None => Placement::default(),
        };
        let screens = screens_of(window);
        let has_frame = window.outer_size() != window.inner_size();
        let fitted = saved.fit_to(&screens, has_frame);
        if let Some(fitted) = fitted
            && bevy_window.mode == WindowMode::Windowed
        {
            apply_placement(fitted, window, commands.entity(entity));
        }
        window.set_window_icon(icon());

        let placement = fitted.map_or(saved, |fitted| fitted.placement);
        commands.insert_resource(PlacementTracker { placement, changed_at: None });
    });
}

/// The desktop's screens. The one that the window is on comes first.
fn screens_of(window: &WinitWindow) -> Vec<Screen> {
    let mut monitors = Vec::from_iter(window.current_monitor());
    monitors.extend(window.available_monitors());
    monitors.into_iter().map(Screen::of).filter(|screen| !screen.area.is_empty()).collect()
}

fn apply_placement(fitted: FittedPlacement, window: &WinitWindow, mut window_entity: EntityCommands) {
    let FittedPlacement { placement, pixel_size } = fitted;
    if let Some(corner) = placement.position {
        window.set_outer_position(PhysicalPosition::<i32>::from(corner));
    }
    // Where a new size takes effect at once, as on Wayland, no event follows, so Bevy must be told of it.
    let immediate_size = window.request_inner_size(PhysicalSize::new(pixel_size.x, pixel_size.y));
    if let Some(PhysicalSize { width, height }) = immediate_size {
        window_entity
            .entry::<Window>()
            .and_modify(move |mut window| window.resolution.set_physical_resolution(width, height));
    }
    window.set_maximized(placement.is_maximized);
}

fn icon() -> Option<Icon> {
    let mut reader = png::Decoder::new(Cursor::new(ICON_PNG)).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    Icon::from_rgba(pixels, frame.width, frame.height).ok()
}

/// The messages that say that the window has moved or changed size.
#[derive(SystemParam)]
struct PlacementChanges<'w, 's> {
    moves: MessageReader<'w, 's, WindowMoved>,
    resizes: MessageReader<'w, 's, WindowResized>,
}

impl PlacementChanges<'_, '_> {
    /// Reads all new messages, and returns whether there were any.
    fn read_any(&mut self) -> bool {
        self.moves.read().count() + self.resizes.read().count() > 0
    }
}

fn save_placement(
    mut changes: PlacementChanges,
    primary: Single<Entity, With<PrimaryWindow>>,
    mut tracker: ResMut<PlacementTracker>,
    mut frame_requests: ResMut<FrameRequests>,
    folders: Res<Folders>,
    now: Res<FrameStart>,
    _main_thread: NonSendMarker,
) {
    let tracker = &mut *tracker;
    if changes.read_any() {
        tracker.changed_at = Some(now.0);
    }
    let Some(changed_at) = tracker.changed_at else { return };
    if now.duration_since(changed_at) < SAVE_DELAY {
        frame_requests.keep_waiting();
        return;
    }

    tracker.changed_at = None;
    with_winit_window(*primary, |window| {
        let placement = tracker.placement.updated_from(window);
        if let Some(path) = folders.settings_file(SETTINGS_FILE)
            && placement != tracker.placement
        {
            tracker.placement = placement;
            write_settings(&path, &placement);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn screen(left: f32, [width, height]: [f32; 2], pixels_per_point: f32) -> Screen {
        Screen { area: Rect::new(left, 0.0, left + width, height), pixels_per_point }
    }

    /// Fits the default placement to one screen, checks that it leaves room for the bars, and returns it.
    #[track_caller]
    fn first_window_on(screen_size: [f32; 2], pixels_per_point: f32) -> Placement {
        let screens = [screen(0.0, screen_size, pixels_per_point)];
        let FittedPlacement { placement, pixel_size } = Placement::default().fit_to(&screens, true).unwrap();
        let corner = IVec2::from(placement.position.unwrap()).as_vec2();
        let far_corner = corner + pixel_size + DESKTOP_BARS * pixels_per_point;
        assert!(far_corner.cmple(screen_size.into()).all(), "{placement:?}");
        placement
    }

    #[test]
    fn the_first_window_leaves_room_for_the_bars_of_any_screen() {
        assert!(first_window_on([1366.0, 768.0], 1.0).is_maximized);
        assert!(first_window_on([1920.0, 1080.0], 1.5).is_maximized);
        assert!(!first_window_on([2560.0, 1440.0], 1.0).is_maximized);
    }

    #[test]
    fn a_placement_is_kept_while_its_screen_is_there() {
        let left_screen = screen(0.0, [1920.0, 1080.0], 1.0);
        let right_screen = screen(1920.0, [3840.0, 2160.0], 2.0);
        let saved = Placement { position: Some([2200, 100]), size: [1000.0, 700.0], is_maximized: false };

        let with_both = saved.fit_to(&[left_screen, right_screen], true).unwrap();
        assert_eq!(with_both, FittedPlacement { placement: saved, pixel_size: Vec2::new(2000.0, 1400.0) });

        let with_left_only = saved.fit_to(&[left_screen], false).unwrap();
        assert_eq!(with_left_only.placement, Placement { position: Some([460, 190]), ..saved });
    }

    #[test]
    fn the_icon_can_be_read() {
        assert!(icon().is_some());
    }
}
