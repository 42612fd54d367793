//! Where the window opens: where it last was, and wholly on a screen.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowMode, WindowMoved, WindowResized};
use bevy::winit::WINIT_WINDOWS;
use dualvol_core::internal::formats::write_atomically;
use serde::{Deserialize, Serialize};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::window::{Icon, Window as SystemWindow};

use crate::files::folders::Folders;
use crate::frame::{FrameRequests, FrameStart, Phase};

/// In points.
pub(super) const FIRST_SIZE: UVec2 = UVec2::new(1440, 900);
pub(super) const LEAST_SIZE: Vec2 = Vec2::new(560.0, 320.0);
/// The points that a title bar and a task bar or dock may take. Only the window manager knows how many they do.
const BARS: Vec2 = Vec2::new(16.0, 120.0);
/// A place is written down once the window has stayed there this long.
const REST: Duration = Duration::from_millis(400);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, arrive.run_if(not(resource_exists::<Memory>)))
        .add_systems(Last, remember.in_set(Phase::Paint).run_if(resource_exists::<Memory>));
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Place {
    /// Of the frame's corner, in pixels. Wayland neither tells nor takes it.
    position: Option<[i32; 2]>,
    /// In points, while it is not maximized.
    size: [f32; 2],
    is_maximized: bool,
}

impl Default for Place {
    fn default() -> Self {
        Self { position: None, size: FIRST_SIZE.as_vec2().into(), is_maximized: false }
    }
}

#[derive(Clone, Copy)]
struct PaneView {
    /// In pixels.
    area: Rect,
    scale: f32,
}

impl Place {
    /// On the screen that holds it, or else on the first. With the size in pixels.
    fn fitted(self, screens: &[PaneView], has_frame: bool) -> Option<(Self, Vec2)> {
        let (saved, wanted) =
            (self.position.map(|corner| IVec2::from(corner).as_vec2()), Vec2::from(self.size));
        let holds = |screen: &&PaneView| saved.is_some_and(|corner| screen.area.contains(corner + 40.0));
        let holder = screens.iter().find(holds);
        let PaneView { area, scale } = *holder.or(screens.first())?;
        let room = area.size() - if has_frame { BARS * scale } else { Vec2::ZERO };
        let size = (wanted.max(LEAST_SIZE) * scale).min(room);
        let corner = holder.and(saved).unwrap_or(area.min + (room - size) / 2.0);
        let position = Some(corner.min(area.min + room - size).max(area.min).as_ivec2().into());
        // A window manager fills a small screen better than a guess at its bars does.
        let is_cramped = self == Self::default() && (wanted + BARS).cmpgt(area.size() / scale).any();
        Some((
            Self { position, size: (size / scale).into(), is_maximized: self.is_maximized || is_cramped },
            size,
        ))
    }
}

#[derive(Resource)]
struct Memory {
    place: Place,
    moved: Option<Instant>,
}

fn file(folders: &Folders) -> Option<PathBuf> {
    Some(folders.settings.as_ref()?.join("window.json"))
}

fn with_window(entity: Entity, act: impl FnOnce(&SystemWindow)) {
    WINIT_WINDOWS.with_borrow(|windows| windows.get_window(entity).map(|window| act(window)));
}

fn icon() -> Option<Icon> {
    let bytes = std::io::Cursor::new(dualvol_render::embedded::ICON_PNG);
    let mut reader = png::Decoder::new(bytes).read_info().ok()?;
    let mut pixels = vec![0; reader.output_buffer_size()?];
    let frame = reader.next_frame(&mut pixels).ok()?;
    Icon::from_rgba(pixels, frame.width, frame.height).ok()
}

fn arrive(
    mut commands: Commands,
    primary: Single<(Entity, &Window), With<PrimaryWindow>>,
    folders: Res<Folders>,
    _: NonSendMarker,
) {
    let (entity, settings) = *primary;
    with_window(entity, |window| {
        let text = file(&folders).and_then(|file| std::fs::read(file).ok());
        let saved: Place = text.and_then(|text| serde_json::from_slice(&text).ok()).unwrap_or_default();
        let screen = |monitor: winit::monitor::MonitorHandle| {
            let [corner, size]: [[f32; 2]; 2] = [monitor.position().into(), monitor.size().into()];
            let area = Rect::from_corners(corner.into(), Vec2::from(corner) + Vec2::from(size));
            PaneView { area, scale: monitor.scale_factor() as f32 }
        };
        let screens = window.current_monitor().into_iter().chain(window.available_monitors()).map(screen);
        let screens: Vec<PaneView> = screens.filter(|screen| !screen.area.is_empty()).collect();
        let fitted = saved.fitted(&screens, window.outer_size() != window.inner_size());
        if let Some((place, size)) = fitted.filter(|_| settings.mode == WindowMode::Windowed) {
            place
                .position
                .into_iter()
                .for_each(|corner| window.set_outer_position(PhysicalPosition::<i32>::from(corner)));
            // Where this takes effect at once, as on Wayland, no event follows.
            if let Some(PhysicalSize { width, height }) =
                window.request_inner_size(PhysicalSize::new(size.x, size.y))
            {
                commands.entity(entity).entry::<Window>().and_modify(move |mut settings| {
                    settings.resolution.set_physical_resolution(width, height)
                });
            }
            window.set_maximized(place.is_maximized);
        }
        window.set_window_icon(icon());
        commands.insert_resource(Memory { place: fitted.map_or(saved, |(place, _)| place), moved: None });
    });
}

/// Losing the place is no reason to trouble the user.
fn remember(
    (mut moves, mut resizes): (MessageReader<WindowMoved>, MessageReader<WindowResized>),
    primary: Single<Entity, With<PrimaryWindow>>,
    (mut memory, mut frame_requests): (ResMut<Memory>, ResMut<FrameRequests>),
    (folders, now, _): (Res<Folders>, Res<FrameStart>, NonSendMarker),
) {
    if moves.read().count() + resizes.read().count() > 0 {
        memory.moved = Some(now.0);
    }
    if memory.moved.take_if(|moved| now.duration_since(*moved) >= REST).is_none() {
        return memory.moved.iter().for_each(|_| frame_requests.keep_waiting());
    }
    with_window(*primary, |window| {
        let place = match window.is_maximized() {
            _ if window.fullscreen().is_some() || window.is_minimized() == Some(true) => memory.place,
            true => Place { is_maximized: true, ..memory.place },
            false => Place {
                position: window.outer_position().ok().map(Into::into),
                size: window.inner_size().to_logical::<f32>(window.scale_factor()).into(),
                is_maximized: false,
            },
        };
        if let Some(file) = file(&folders).filter(|_| std::mem::replace(&mut memory.place, place) != place) {
            file.parent().map(std::fs::create_dir_all);
            write_atomically(file, |out| Ok(serde_json::to_writer_pretty(out, &place)?)).ok();
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    fn screen(left: f32, [width, height]: [f32; 2], scale: f32) -> PaneView {
        PaneView { area: Rect::new(left, 0.0, left + width, height), scale }
    }

    #[test]
    fn the_first_window_leaves_room_for_the_bars_of_any_screen() {
        for (size, scale, is_maximized) in
            [([1366.0, 768.0], 1.0, true), ([1920.0, 1080.0], 1.5, true), ([2560.0, 1440.0], 1.0, false)]
        {
            let (place, pixels) = Place::default().fitted(&[screen(0.0, size, scale)], true).unwrap();
            let far_corner = IVec2::from(place.position.unwrap()).as_vec2() + pixels + BARS * scale;
            assert!(far_corner.cmple(size.into()).all() && place.is_maximized == is_maximized, "{place:?}");
        }
    }

    #[test]
    fn a_place_is_kept_while_its_screen_is_there() {
        let screens = [screen(0.0, [1920.0, 1080.0], 1.0), screen(1920.0, [3840.0, 2160.0], 2.0)];
        let saved = Place { position: Some([2200, 100]), size: [1000.0, 700.0], is_maximized: false };
        assert_eq!(saved.fitted(&screens, true), Some((saved, Vec2::new(2000.0, 1400.0))));
        assert_eq!(
            saved.fitted(&screens[..1], false).unwrap().0,
            Place { position: Some([460, 190]), ..saved }
        );
    }

    #[test]
    fn the_icon_can_be_read() {
        assert!(icon().is_some());
    }
}
