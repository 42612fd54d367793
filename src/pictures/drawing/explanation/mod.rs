//! Close-ups that show why a cell, tensor, face or edge is as it is, with one file for each.
//!
//! The worst cells are thousands of times their neighbours' size, so a close-up frames the element's tets, which never
//! are. Whatever reaches further fades away. One of those tets is the *guilty* one, the same in every pane.

mod cell;
mod construction;
mod face;
mod pen;
mod tensor;
#[cfg(test)]
mod tests;
mod viewpoint;
mod weight;

use dualvol_core::internal::operators::TetDual;
use dualvol_core::mesh::Point;

use super::notes::Notes;
use super::sketch::Sketch;
use crate::scene::Scene;
use crate::scene::view::{Element, Shape, Show};
use crate::stage::{Dual, Lens, Stage};
use pen::Pen;

pub(super) use viewpoint::broadest_face;

/// What reaches beyond the tets fades between these multiples of their radius.
const FADE: [f64; 2] = [1.05, 1.5];
/// A face's circumcircle is part of its picture, and needs more room.
const FADE_AROUND_FACE: [f64; 2] = [2.0, 2.6];

/// What is explained.
#[derive(Clone, Copy)]
enum Topic {
    /// The mass of this vertex's cell.
    Cell(usize),
    /// The tensor of the guilty tet.
    Tensor,
    /// What the guilty tet gives to `L` and `M`.
    Construction,
    /// Where this face has its centre.
    Face(usize),
    /// The weight of the edge between these vertices.
    Weight([usize; 2]),
}

/// What all panes of an explanation have in common.
pub(super) struct Explanation<'a> {
    stage: &'a Stage,
    scene: &'a Scene,
    topic: Topic,
    /// Each pane's dual.
    duals: Vec<&'a Dual>,
    /// The tets around the element.
    tets: Vec<usize>,
    guilty_tet: usize,
    /// How far those tets reach from the element's middle.
    radius: f64,
    pub lens: Lens,
}

impl<'a> Explanation<'a> {
    /// `None` if the scene explains nothing that the mesh has, or the stage lacks a pane's centres.
    pub(super) fn new(stage: &'a Stage, scene: &'a Scene) -> Option<Self> {
        let element = scene.view.explained()?;
        let vertices = stage.source.vertices_of(element);
        if vertices.is_empty() {
            return None;
        }
        let duals: Vec<&Dual> = scene
            .panes()
            .into_iter()
            .map(|method| stage.dual(scene.recipe(method)))
            .collect::<Option<_>>()?;
        let tets = stage.source.tets_of(element);
        let topic = topic_of(element, scene);
        let guilty_tet = match topic {
            Topic::Cell(vertex) => cell::guilty_tet(&stage.mesh, &duals, vertex),
            Topic::Weight(ends) => weight::guilty_tet(&stage.mesh, &duals, &tets, ends),
            Topic::Tensor | Topic::Construction | Topic::Face(_) => tets[0],
        };

        let points = stage.mesh.points();
        let center = vertices.iter().map(|&vertex| points[vertex]).sum::<Point>() / vertices.len() as f64;
        let corners = tets.iter().flat_map(|&tet| stage.mesh.tets()[tet]);
        let radius = corners.map(|vertex| (points[vertex] - center).norm()).fold(0.0, f64::max);
        let fade = if matches!(topic, Topic::Face(_)) { FADE_AROUND_FACE } else { FADE };
        let lens = Lens { center, fade: fade.map(|factor| factor * radius) };
        Some(Self { stage, scene, topic, duals, tets, guilty_tet, radius, lens })
    }

    /// The glass, lines and labels of one pane.
    pub(super) fn draw(&self, pane: usize) -> (Sketch, Notes) {
        let mut pen = Pen::new(self, self.duals[pane]);
        match self.topic {
            Topic::Cell(vertex) => cell::draw(&mut pen, vertex),
            Topic::Tensor => tensor::draw(&mut pen),
            Topic::Construction => construction::draw(&mut pen),
            Topic::Face(face) => face::draw(&mut pen, face),
            Topic::Weight(ends) => weight::draw(&mut pen, ends),
        }
        pen.finish()
    }

    /// The points that must be in view, in any pane.
    pub(super) fn subject(&self) -> Vec<Point> {
        let mut points = Vec::new();
        for pane in 0..self.duals.len() {
            let (_, notes) = self.draw(pane);
            points.extend(notes.subject);
        }
        points
    }

    fn tet_dual(&self, dual: &Dual, tet: usize) -> TetDual {
        TetDual::new(&*self.stage.mesh, &dual.centers, tet)
    }
}

fn topic_of(element: Element, scene: &Scene) -> Topic {
    let shows_cells = scene.view.show == Show::Cells && scene.view.shape() == Shape::Explanation;
    match element {
        Element::Vertex(vertex) => Topic::Cell(vertex),
        Element::Tet(_) if shows_cells => Topic::Construction,
        Element::Tet(_) => Topic::Tensor,
        Element::Face(face) => Topic::Face(face),
        Element::Edge(ends) => Topic::Weight(ends),
    }
}
