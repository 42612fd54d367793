//! The end of a monkey's run.
//! The viewer goes to one small mesh, and nothing may be left of all that came before.

use std::time::Duration;

use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::resource::IsResource;
use bevy::ecs::system::SystemIdMarker;
use bevy::prelude::*;
use bevy_egui::egui::{Key, Modifiers, Pos2};
use dualvol_core::centers::Method;
use dualvol_pictures::scene::Scene;

use super::driver::Monkey;
use crate::document::Document;
use crate::files::dialogs::FileDialog;
use crate::files::navigation::Destination;
use crate::files::saving::SaveRequest;
use crate::headless::ButtonChange;
use crate::notices::Notice;
use crate::picture::Pane;

/// Matches all of the viewer's entities, and none of those that Bevy keeps for resources,
/// observers and systems.
type ViewerEntities = (Without<IsResource>, Without<Observer>, Without<SystemIdMarker>, Allow<Disabled>);

impl Monkey {
    /// Ends whatever is going on, opens a mesh of one tet, and waits for the viewer's timers to run out.
    pub(super) fn close_everything(&mut self) {
        self.pointer_frame(Pos2::ZERO, ButtonChange::Release);
        self.press_escape();
        self.reset_scenes();
        // A save that fails or is cancelled would stop the navigation below, so all saves must end before it.
        while self.harness.count::<Or<(With<SaveRequest>, With<FileDialog>)>>() > 0 {
            self.press_escape();
        }
        self.finish_all_jobs();

        self.harness.navigate(Destination::File("builtin:tet".into()));
        self.harness.settle();
        self.harness.frame(Duration::from_secs(10));
        self.harness.settle();
    }

    fn press_escape(&mut self) {
        self.harness.press(Modifiers::NONE, Key::Escape);
        self.frame();
    }

    /// Leaves every document with no nudges to ask about, and with a method that is quick.
    fn reset_scenes(&mut self) {
        let world = self.harness.world();
        for mut document in world.query_filtered::<&mut Document, Allow<Disabled>>().iter_mut(world) {
            let mesh = document.scene.mesh.clone();
            document.scene = Scene { mesh, method: Method::Barycentric, ..default() };
        }
    }

    fn finish_all_jobs(&mut self) {
        while !self.harness.pending_jobs.is_empty() {
            self.run_job(0);
        }
        for ending in self.endings.drain(..) {
            ending();
        }
    }

    pub(super) fn assert_nothing_leaked(&mut self) {
        assert_eq!(self.harness.status(), "Exact");

        let documents = self.harness.count::<With<Document>>();
        let panes = self.harness.count::<With<Pane>>();
        let notices = self.harness.count::<With<Notice>>();
        assert_eq!(documents, 1);
        assert_eq!(panes, 1);
        assert_eq!(
            self.harness.count::<ViewerEntities>(),
            documents + panes + notices,
            "an entity was left behind"
        );

        assert!(self.harness.pending_jobs.is_empty());
        assert!(self.seen_meshes.iter().all(|mesh| mesh.strong_count() == 0), "a mesh was left behind");
        let autosaves = std::fs::read_dir(self.home.join("unsaved")).map_or(0, Iterator::count);
        assert_eq!(autosaves, 0);
    }
}
