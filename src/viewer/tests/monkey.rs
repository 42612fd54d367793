//! Thousands of random clicks, keys, drags, openings and lesson steps, with jobs ending in any order.
//!
//! `DUALVOL_MONKEY_SEEDS=100..200` tries other seeds.

use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::time::Duration;

use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::resource::IsResource;
use bevy::ecs::system::SystemIdMarker;
use bevy::prelude::*;
use bevy_egui::egui::{self, Key, Modifiers, Pos2, vec2};
use dualvol_core::centers::Method;
use dualvol_core::internal::noise::signed_noise;
use dualvol_core::progress::Progress;
use dualvol_pictures::drawing::DrawingKey;
use dualvol_pictures::lessons::LESSONS;
use dualvol_pictures::scene::{MeshReference, Scene};
use dualvol_pictures::stage::SourceMesh;
use dualvol_render::Pick;

use super::invariants::{First, from_scratch, watch};
use super::rig::{FRAME, Rig, grid};
use crate::commands::{ALL, UNDO};
use crate::document::history::History;
use crate::document::lesson::MoveControl;
use crate::document::{Document, DocumentStage};
use crate::files::dialogs::{FileDialog, Prompt};
use crate::files::navigation::Destination;
use crate::files::saving::SaveRequest;
use crate::frame::Gui;
use crate::jobs::{Cancel, Ending, ProgressBar, Waker};
use crate::notices::Notice;
use crate::panels::places::places;
use crate::picture::Pane;
use crate::states::Modal;
use crate::work::geometry::DocumentGeometry;
use crate::work::solving::Solve;
use crate::work::status::Status;

const STEPS: usize = 1500;
/// The monkey has no patience with solves on more tets than this, and cancels them.
const MOST_TETS: usize = 800;
const MESHES: [&str; 6] = ["tet", "morph", "grid:1", "grid:2", "grid:3", "no-such-mesh"];
const TEXTS: [&str; 9] = ["0", "1", "3", "13", "0.2", "-0.1", "1e60", "nan", "x"];

struct Monkey {
    rig: Rig,
    home: PathBuf,
    seed: u64,
    draws: u64,
    pointer: Pos2,
    /// Of jobs whose work is done, and not yet known to be.
    endings: Vec<Ending>,
    sources: Vec<Weak<SourceMesh>>,
    last_checked: Option<DrawingKey>,
    exact_pictures: usize,
    steps_undone: usize,
}

impl Monkey {
    fn share(&mut self) -> f64 {
        self.draws += 1;
        (signed_noise(self.seed, self.draws) + 1.0) / 2.0
    }

    fn below(&mut self, count: usize) -> usize {
        (self.share() * count as f64) as usize
    }

    fn one_of<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    fn frame(&mut self) {
        let elapsed = self.one_of(&[FRAME, FRAME, Duration::from_millis(300)]);
        self.rig.frame(elapsed);
        self.rig.assert_sound();
        if *self.rig.world().resource::<Status>() == Status::EXACT {
            let drawing = &self.rig.the::<DocumentGeometry>().unwrap().drawing;
            self.sources.push(Arc::downgrade(&drawing.source));
            if self.last_checked.replace(drawing.key.clone()).as_ref() != Some(&drawing.key) {
                self.rig.assert_exact();
                self.exact_pictures += 1;
            }
        }
        while !self.rig.waiting.is_empty() && self.share() < 0.6 {
            let place = self.below(self.rig.waiting.len());
            self.work(place);
        }
        while !self.endings.is_empty() && self.share() < 0.7 {
            let place = self.below(self.endings.len());
            self.endings.swap_remove(place)();
        }
        if self.share() < 0.6 {
            let mesh = self.rig.the::<DocumentGeometry>().map(|drawn| drawn.drawing.source.mesh.clone());
            let pick = mesh.filter(|_| self.share() < 0.8).map(|mesh| {
                let tet = self.below(mesh.tets().len());
                Pick::of_cell(self.one_of(&mesh.tets()[tet]), tet)
            });
            self.rig.answer_picks(pick);
        }
    }

    fn work(&mut self, place: usize) {
        let waiting = self.rig.waiting.swap_remove(place);
        let scene = self.rig.the::<Document>().map(|document| document.scene.clone());
        let is_slow = |scene: Scene| {
            let tets = SourceMesh::load(&scene.mesh, &Progress::default())
                .map_or(0, |source| source.mesh.tets().len());
            tets > MOST_TETS || scene.solver != default()
        };
        let world = self.rig.world();
        // Figures need a graphics card.
        let is_figure = world.get::<ProgressBar>(waiting.job).is_some_and(|bar| {
            [".png", ".gif", ".pdf", ".svg", ".mp4"].iter().any(|ending| bar.label.contains(ending))
        });
        if is_figure || (world.get::<Solve>(waiting.job).is_some() && scene.is_some_and(is_slow)) {
            world.trigger(Cancel { entity: waiting.job });
            world.flush();
        }
        self.endings.push((waiting.task)(&Waker::default()));
    }

    fn point(&mut self, position: Pos2, is_pressed: Option<bool>) {
        self.pointer = position;
        self.rig.point(position, is_pressed);
        self.frame();
    }

    fn spot_in(&mut self, is_wanted: impl Fn(&str) -> bool) -> Option<Pos2> {
        let all = places(self.rig.world().resource::<Gui>());
        let wanted: Vec<_> =
            all.into_iter().filter(|(name, _)| is_wanted(name)).map(|(_, corners)| corners).collect();
        let [left, top, right, bottom] = *wanted.get(self.below(wanted.len()))?;
        Some(egui::pos2(
            left + (right - left) * self.share() as f32,
            top + (bottom - top) * self.share() as f32,
        ))
    }

    fn click(&mut self, is_wanted: impl Fn(&str) -> bool) {
        if let Some(spot) = self.spot_in(is_wanted) {
            [None, Some(true), Some(false)].into_iter().for_each(|is_pressed| self.point(spot, is_pressed));
        }
    }

    fn wander(&mut self) {
        let way = vec2(self.share() as f32 - 0.5, self.share() as f32 - 0.5) * 80.0;
        self.point(self.pointer + way, None);
    }

    /// It keeps hold, so that what comes next happens under the drag.
    fn pull(&mut self, is_wanted: impl Fn(&str) -> bool) {
        if let Some(spot) = self.spot_in(is_wanted) {
            self.point(self.pointer, Some(false));
            [None, Some(true)].into_iter().for_each(|is_pressed| self.point(spot, is_pressed));
            (0..3).for_each(|_| self.wander());
        }
    }

    fn answer(&mut self) {
        let file = self.one_of(&["a.dualvol", "b.dualvol", "a.dualvol", "c.mtx", "nowhere/d.dualvol"]);
        let (path, world) = (self.home.join(file), self.rig.world());
        match world.query::<&mut Prompt>().single_mut(world) {
            Ok(mut prompt) => {
                prompt.0 = path.display().to_string();
                self.rig.press(Modifiers::NONE, Key::Enter);
            }
            Err(_) => self.click(|name| ["Save", "Discard", "Stay", "Replace", "Keep"].contains(&name)),
        }
    }

    fn act(&mut self) {
        let is_asked = *self.rig.world().resource::<State<Modal>>() != Modal::None;
        match self.below(100) {
            roll if is_asked && roll < 70 => self.answer(),
            0..18 => {
                let shortcut =
                    self.one_of(&ALL.into_iter().flatten().map(|action| action.shortcut).collect::<Vec<_>>());
                self.rig.press(shortcut.modifiers, shortcut.logical_key);
            }
            18..38 => self.click(|_| true),
            38..46 => self.click(|name| name == "first panel"),
            46..60 => {
                if self.rig.place("vertex handle").is_none() {
                    self.click(|name| name == "first panel");
                }
                self.pull(|name| name.contains("handle"));
            }
            60..65 => self.pull(|_| true),
            65..69 => self.wander(),
            69..75 => self.point(self.pointer, Some(false)),
            // A path that is typed at random could lead anywhere.
            75..78 if self.rig.count::<With<FileDialog>>() == 0 => {
                self.click(|name| name.ends_with(" x") || ["index", "Seed", "Filter low"].contains(&name));
                let text = self.one_of(&TEXTS);
                if self.rig.count::<With<FileDialog>>() == 0 {
                    self.rig.enter(text);
                }
            }
            78..81 => {
                let mesh = MeshReference::builtin(self.one_of(&MESHES));
                self.rig.depart(Destination::File(mesh.path));
            }
            81..83 => {
                let lesson = &LESSONS[self.below(LESSONS.len())];
                self.rig.depart(Destination::Lesson(lesson));
            }
            83..86 => self.click(|name| {
                ["Next", "Previous", "Close", "Play", "Show all controls", "Resume"].contains(&name)
            }),
            86..91 => {
                let (share, range) =
                    (self.share(), self.rig.the::<Document>().and_then(|document| document.lesson));
                if let Some(range) = range.map(|lesson| &lesson.control.range) {
                    self.rig
                        .world()
                        .trigger(MoveControl(range.start() + (range.end() - range.start()) * share.powi(3)));
                    self.rig.world().flush();
                }
            }
            91..94 => self.undo_everything(),
            _ => (0..6).for_each(|_| self.frame()),
        }
        self.frame();
    }

    fn undo_everything(&mut self) {
        let Some(First(first)) = self.rig.the::<First>() else { return };
        let first = first.clone();
        (UNDO.run)(self.rig.world());
        while self.rig.the::<History>().unwrap().can_undo() {
            (UNDO.run)(self.rig.world());
            self.steps_undone += 1;
        }
        let (scene, stage) = (self.rig.scene(), self.rig.the::<DocumentStage>().unwrap().0.clone());
        assert_eq!(scene.nudges, first);
        if stage.has_source_of(&scene) && stage.mesh.tets().len() <= MOST_TETS && scene.solver == default() {
            let (undone, fresh) =
                (stage.for_files(&scene, &Progress::default()).unwrap(), from_scratch(&scene));
            assert_eq!(undone.mesh.points(), fresh.mesh.points());
            for recipe in scene.recipes() {
                assert_eq!(
                    undone.dual(recipe).unwrap().masses,
                    fresh.dual(recipe).unwrap().masses,
                    "{recipe:?}"
                );
            }
        }
    }

    /// Goes to one small mesh, after which nothing may be left of all that came before.
    fn clear_up(&mut self) {
        self.point(Pos2::ZERO, Some(false));
        self.rig.press(Modifiers::NONE, Key::Escape);
        self.frame();
        let world = self.rig.world();
        for mut document in world.query_filtered::<&mut Document, Allow<Disabled>>().iter_mut(world) {
            document.scene =
                Scene { mesh: document.scene.mesh.clone(), method: Method::Barycentric, ..default() };
        }
        // A save that fails, as one that was cancelled, keeps the user where they are.
        while self.rig.count::<Or<(With<SaveRequest>, With<FileDialog>)>>() > 0 {
            self.rig.press(Modifiers::NONE, Key::Escape);
            self.frame();
        }
        while !self.rig.waiting.is_empty() {
            self.work(0);
        }
        self.endings.drain(..).for_each(|ending| ending());
        self.rig.depart(Destination::File("builtin:tet".into()));
        self.rig.settle();
        self.rig.frame(Duration::from_secs(10));
        self.rig.settle();

        assert_eq!(self.rig.status(), "Exact");
        type Bevy = (Without<IsResource>, Without<Observer>, Without<SystemIdMarker>, Allow<Disabled>);
        let kept = [
            self.rig.count::<With<Document>>(),
            self.rig.count::<With<Pane>>(),
            self.rig.count::<With<Notice>>(),
        ];
        assert_eq!(
            (kept[0], kept[1], self.rig.count::<Bevy>()),
            (1, 1, kept.iter().sum()),
            "an entity was left behind"
        );
        assert!(self.rig.waiting.is_empty());
        assert!(self.sources.iter().all(|source| source.strong_count() == 0), "a mesh was left behind");
        assert_eq!(std::fs::read_dir(self.home.join("unsaved")).into_iter().flatten().count(), 0);
    }
}

#[test]
fn a_monkey_breaks_nothing() {
    let seeds = std::env::var("DUALVOL_MONKEY_SEEDS").unwrap_or("0..2".to_owned());
    let (first, last) = seeds.split_once("..").unwrap();
    for seed in first.parse().unwrap()..last.parse().unwrap() {
        let home = tempfile::tempdir().unwrap();
        let mut rig = Rig::open(grid(), home.path());
        watch(&mut rig.app);
        let home = home.path().to_owned();
        let mut monkey = Monkey {
            rig,
            home,
            seed,
            draws: 0,
            pointer: Pos2::ZERO,
            endings: Vec::new(),
            sources: Vec::new(),
            last_checked: None,
            exact_pictures: 0,
            steps_undone: 0,
        };
        println!("seed {seed}");
        (0..STEPS).for_each(|_| monkey.act());
        println!("{} exact pictures checked, {} steps undone", monkey.exact_pictures, monkey.steps_undone);
        assert!(monkey.exact_pictures > 30 && monkey.steps_undone > 3, "the monkey got stuck");
        monkey.clear_up();
    }
}
