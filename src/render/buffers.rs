//! Keeps a drawing's records and lists in buffers on the GPU, and turns the lists into draw calls.
//!
//! A shader may see only 128 MiB of a buffer, which is a million tets. Tets therefore go in batches, each with
//! buffers and lists of its own, and only the vertices must fit in one.

use bytemuck::Pod;
use dualvol_core::internal::numbers::with_commas;
use dualvol_pictures::drawing::entries::{
    self, CENTER_STRIDE, EDGE_STRIDE, FACE_STRIDE, PIECE_SIDE_STRIDE, PIECE_STRIDE, TET_STRIDE,
};
use dualvol_pictures::drawing::{
    DrawingChanges, Ground, RecordPatch, Records, Shadow, VertexRecord, VisibleLists,
};
use dualvol_pictures::scene::SceneError;
use wgpu::{BindGroupEntry, BufferUsages};

use super::bindings;
use super::conditions::{Conditions, DrawnWhen};
use super::gpu::Gpu;
use super::pass::Pass;

/// A drawing's geometry on the GPU.
///
/// A clone shares the buffers. [`Self::upload`] replaces buffers and never writes into them, so another thread may
/// call it on a clone while this one is drawn.
#[derive(Clone, Default)]
pub struct GpuGeometry {
    pub(super) panes: Vec<PaneBuffers>,
    /// The shadow's map, which is `None` until there are lists.
    pub(super) shadow: Option<wgpu::TextureView>,
    pub(super) ground: Ground,
}

impl GpuGeometry {
    /// Uploads what has changed. After an error the geometry is incomplete, and must not be drawn.
    pub fn upload(&mut self, gpu: &Gpu, changes: &DrawingChanges) -> Result<(), SceneError> {
        gpu.catch_out_of_memory(|| {
            if let Some(records) = &changes.records {
                // The old buffers go first, to make room.
                self.panes.clear();
                self.panes =
                    records.iter().map(|records| PaneBuffers::new(gpu, records)).collect::<Result<_, _>>()?;
            }
            if let Some(visible) = &changes.visible {
                for (pane, lists) in self.panes.iter_mut().zip(&visible.lists) {
                    pane.set_lists(gpu, lists);
                }
                self.shadow = Some(upload_shadow(gpu, &visible.shadow));
                self.ground = visible.shadow.ground;
            }
            Ok(())
        })
    }

    /// Overwrites a few records in place, given a patch for each pane.
    pub fn patch(&self, gpu: &Gpu, patches: &[RecordPatch]) {
        gpu.submit(|encoder| {
            for (pane, patch) in self.panes.iter().zip(patches) {
                pane.vertices.overwrite(gpu, encoder, &patch.vertices, &patch.records.vertices);
                pane.tets.overwrite(gpu, encoder, &patch.tets, &patch.records.tets);
                pane.ellipsoids.overwrite(gpu, encoder, &patch.tets, &patch.records.ellipsoids);
            }
        });
    }
}

fn upload_shadow(gpu: &Gpu, shadow: &Shadow) -> wgpu::TextureView {
    let view = gpu.texture([Shadow::SIDE as u32; 2], wgpu::TextureFormat::R8Unorm);
    let texture = view.texture();
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(texture.width()), ..Default::default() };
    gpu.queue.write_texture(texture.as_image_copy(), &shadow.darkness, layout, texture.size());
    view
}

fn upload<T: Pod>(gpu: &Gpu, items: &[T], usage: BufferUsages) -> wgpu::Buffer {
    let buffer = gpu.buffer(size_of_val(items) as u64, usage);
    gpu.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(items));
    buffer
}

/// An array of records, split over one storage buffer for each batch.
#[derive(Clone)]
struct BatchedRecords {
    batches: Vec<wgpu::Buffer>,
    batch_size: usize,
}

impl BatchedRecords {
    fn new<T: Pod>(gpu: &Gpu, records: &[T], batch_size: usize) -> Self {
        let batches = records.chunks(batch_size).map(|batch| upload(gpu, batch, BufferUsages::STORAGE));
        Self { batches: batches.collect(), batch_size }
    }

    /// Puts `records` at these ascending `indices`, with one copy for each run of neighbours in a batch.
    fn overwrite<T: Pod>(
        &self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        indices: &[usize],
        records: &[T],
    ) {
        if records.is_empty() {
            return;
        }
        let staging = upload(gpu, records, BufferUsages::COPY_SRC);
        let bytes = |count: usize| (count * size_of::<T>()) as u64;
        let continues_run = |&index: &usize, &next: &usize| index + 1 == next && next % self.batch_size != 0;

        let mut copied = 0;
        for run in indices.chunk_by(continues_run) {
            let batch = &self.batches[run[0] / self.batch_size];
            let start = run[0] % self.batch_size;
            encoder.copy_buffer_to_buffer(&staging, bytes(copied), batch, bytes(start), bytes(run.len()));
            copied += run.len();
        }
    }
}

/// Entries of one pass, all of whose tets lie in one batch.
#[derive(Clone)]
struct ListBuffer {
    pass: Pass,
    drawn_when: DrawnWhen,
    batch: usize,
    buffer: wgpu::Buffer,
    entry_count: u32,
}

/// What one draw call needs, beside the frame's uniform.
pub(super) struct DrawCall<'a> {
    pub resources: Vec<BindGroupEntry<'a>>,
    pub vertex_count: u32,
    pub instance_count: u32,
}

/// The records and lists of one pane.
#[derive(Clone)]
pub(super) struct PaneBuffers {
    /// The vertices are always a single batch.
    vertices: BatchedRecords,
    tets: BatchedRecords,
    ellipsoids: BatchedRecords,
    lists: Vec<ListBuffer>,
}

impl PaneBuffers {
    fn new(gpu: &Gpu, records: &Records) -> Result<Self, SceneError> {
        let max_vertices = gpu.binding_limit / size_of::<VertexRecord>();
        if records.vertices.len() > max_vertices {
            return Err(SceneError(format!(
                "the mesh is too large to draw: it has {} points, and this graphics driver has room for {}",
                with_commas(records.vertices.len()),
                with_commas(max_vertices)
            )));
        }
        Ok(Self {
            vertices: BatchedRecords::new(gpu, &records.vertices, max_vertices),
            tets: BatchedRecords::new(gpu, &records.tets, gpu.batch_size()),
            ellipsoids: BatchedRecords::new(gpu, &records.ellipsoids, gpu.batch_size()),
            lists: Vec::new(),
        })
    }

    /// Replaces all lists. Those of one pass are drawn in the order in which they are added here.
    fn set_lists(&mut self, gpu: &Gpu, lists: &VisibleLists) {
        self.lists.clear();
        let VisibleLists { cells, tets, .. } = lists;
        let mut add = |pass: Pass, drawn_when: DrawnWhen, list: &[u32], stride: u32| {
            self.add_list(gpu, pass, drawn_when, list, |&entry| entries::tet_of(entry, stride));
        };

        for layer in 0..cells.bodies.len() {
            let body = DrawnWhen::LayerIsExploded(layer);
            let skin = DrawnWhen::CoreStartsAt(layer);
            add(Pass::InnerPieces, body, &cells.bodies[layer], PIECE_STRIDE);
            add(Pass::CoreWalls, skin, &cells.skins[layer], PIECE_SIDE_STRIDE);
            add(Pass::Tets, body, &tets.bodies[layer], TET_STRIDE);
            add(Pass::CoreFaces, skin, &tets.skins[layer], FACE_STRIDE);
        }
        add(Pass::InnerPieces, DrawnWhen::NothingIsExploded, &cells.folded_pieces, PIECE_STRIDE);
        add(Pass::BoundaryPieces, DrawnWhen::Always, &cells.boundary_pieces, PIECE_SIDE_STRIDE);
        add(Pass::Ellipsoids, DrawnWhen::Always, &lists.ellipsoids, TET_STRIDE);
        add(Pass::Dots, DrawnWhen::Always, &lists.dots, CENTER_STRIDE);
        add(Pass::Edges, DrawnWhen::Always, &lists.edges, EDGE_STRIDE);
        add(Pass::NegativeEdges, DrawnWhen::Always, &lists.negative_edges, EDGE_STRIDE);
        add(Pass::SelectedEdges, DrawnWhen::Always, &lists.selected_edges, EDGE_STRIDE);
        add(Pass::Shifts, DrawnWhen::Always, &lists.shifts, CENTER_STRIDE);
        let in_place = DrawnWhen::SectionIsInPlace;
        add(Pass::BoundaryBehindSection, in_place, &lists.boundary_behind_section, PIECE_SIDE_STRIDE);
        add(Pass::WallsBehindSection, in_place, &lists.walls_behind_section, PIECE_SIDE_STRIDE);

        self.add_list(gpu, Pass::Surface, DrawnWhen::Always, &lists.surface, |corner| corner.tet);
        self.add_list(gpu, Pass::Ghost, DrawnWhen::Always, &lists.ghost, |corner| corner.tet);
        self.add_list(gpu, Pass::Surface, DrawnWhen::InLocator, &lists.locator, |corner| corner.tet);
        for (level, anchors) in lists.glyph_levels.iter().enumerate() {
            self.add_list(gpu, Pass::ThinnedEllipsoids, DrawnWhen::LevelHasRoom(level), anchors, |anchor| {
                anchor.tet
            });
        }

        // A sketch reads no tet, so it all goes with the first batch.
        self.add_list(gpu, Pass::SectionFills, DrawnWhen::Always, &lists.sketch.fills, |_| 0);
        self.add_list(gpu, Pass::Glass, DrawnWhen::Always, &lists.sketch.glass, |_| 0);
        self.add_list(gpu, Pass::Strokes, DrawnWhen::Always, &lists.sketch.strokes, |_| 0);
    }

    /// Splits a list by batch and uploads the parts. Each batch keeps the order of its entries.
    fn add_list<T: Pod>(
        &mut self,
        gpu: &Gpu,
        pass: Pass,
        drawn_when: DrawnWhen,
        list: &[T],
        tet_of: impl Fn(&T) -> u32,
    ) {
        let batch_size = self.tets.batch_size;
        let mut by_batch = vec![Vec::new(); self.tets.batches.len()];
        for entry in list {
            by_batch[tet_of(entry) as usize / batch_size].push(*entry);
        }

        // A list that is too long for one binding is split at a multiple of 3, to keep a surface's triangles whole.
        let max_entries = gpu.binding_limit / size_of::<T>() / 3 * 3;
        for (batch, batch_entries) in by_batch.iter().enumerate() {
            for part in batch_entries.chunks(max_entries) {
                let buffer = upload(gpu, part, BufferUsages::STORAGE);
                self.lists.push(ListBuffer {
                    pass,
                    drawn_when,
                    batch,
                    buffer,
                    entry_count: part.len() as u32,
                });
            }
        }
    }

    /// The draw calls of one geometry pass.
    pub(super) fn draw_calls(
        &self,
        pass: Pass,
        conditions: Conditions,
    ) -> impl Iterator<Item = DrawCall<'_>> {
        self.lists
            .iter()
            .filter(move |list| list.pass == pass && list.drawn_when.holds(conditions))
            .map(|list| self.draw_call(list))
    }

    fn draw_call<'a>(&'a self, list: &'a ListBuffer) -> DrawCall<'a> {
        let resources = self.resources(list);
        let vertices_per_entry = match list.pass {
            // Each of these is an instance of one quad.
            Pass::Ellipsoids | Pass::ThinnedEllipsoids | Pass::Dots => {
                return DrawCall { resources, vertex_count: 6, instance_count: list.entry_count };
            }
            // An entry is a triangle's corner.
            Pass::Surface | Pass::Ghost | Pass::Glass => 1,
            Pass::CoreFaces | Pass::SectionFills => 3,
            Pass::Tets => 4 * 3,
            Pass::InnerPieces => 6 * 3,
            // A wall, a piece of the boundary and a line each have two triangles.
            _ => 2 * 3,
        };
        DrawCall { resources, vertex_count: vertices_per_entry * list.entry_count, instance_count: 1 }
    }

    /// The storage buffers that a list's pass reads.
    fn resources<'a>(&'a self, list: &'a ListBuffer) -> Vec<BindGroupEntry<'a>> {
        let list_at = |binding: u32| bindings::buffer(binding, &list.buffer);
        let vertices = bindings::buffer(bindings::VERTICES, &self.vertices.batches[0]);
        let tets = bindings::buffer(bindings::TETS, &self.tets.batches[list.batch]);
        let ellipsoids = || bindings::buffer(bindings::ELLIPSOIDS, &self.ellipsoids.batches[list.batch]);
        match list.pass {
            Pass::SectionFills => vec![list_at(bindings::FILLS)],
            Pass::Glass => vec![list_at(bindings::GLASS)],
            Pass::Strokes => vec![list_at(bindings::STROKES)],
            Pass::Ellipsoids => vec![list_at(bindings::LIST), ellipsoids()],
            Pass::ThinnedEllipsoids => vec![vertices, tets, list_at(bindings::SURFACE), ellipsoids()],
            Pass::Surface | Pass::Ghost => vec![vertices, tets, list_at(bindings::SURFACE)],
            _ => vec![vertices, tets, list_at(bindings::LIST)],
        }
    }
}
