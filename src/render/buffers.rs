//! A drawing's geometry on the graphics card.
//!
//! A shader may see only 128 MiB of a buffer, which is a million tets. Tets therefore go in batches, each with
//! buffers and lists of its own, and only the vertices must fit in one.

use bytemuck::Pod;
use dualvol_core::internal::numbers::grouped;
use dualvol_pictures::drawing::{Changes, Explosion, PALE, RecordPatch, Records, Shadow, VisibleLists};
use dualvol_pictures::scene::SceneError;

use super::Gpu;
use super::pipelines::Pass;

/// Boundary pieces come before the inner ones, which they mostly hide.
pub(super) const SOLID_PASSES: [Pass; 11] = [
    Pass::BoundaryPieces,
    Pass::InnerPieces,
    Pass::Walls,
    Pass::Tets,
    Pass::TetFaces,
    Pass::Surface,
    Pass::Ellipsoids,
    Pass::Dots,
    Pass::Edges,
    Pass::Shifts,
    Pass::SelectedEdges,
];

/// A clone shares the buffers. Taking changes replaces them, so another thread may do that to a clone.
#[derive(Clone, Default)]
pub struct Geometry {
    pub(super) panes: Vec<PaneBuffers>,
    pub(super) shadow: Option<wgpu::TextureView>,
    pub(super) ground: [[f32; 4]; 3],
}

#[derive(Clone, Default)]
pub(super) struct PaneBuffers {
    /// A single batch.
    vertices: Vec<wgpu::Buffer>,
    tets: Vec<wgpu::Buffer>,
    ellipsoids: Vec<wgpu::Buffer>,
    lists: Vec<List>,
}

/// Entries of one pass, all of whose tets lie in one batch.
#[derive(Clone)]
struct List {
    pass: Pass,
    role: Role,
    batch: usize,
    buffer: wgpu::Buffer,
    count: u32,
}

/// When a list is drawn.
#[derive(Clone, Copy)]
enum Role {
    Always,
    /// When this layer is exploded.
    Body(usize),
    /// When this layer is the first of the closed core.
    Skin(usize),
    /// When nothing is exploded.
    Closed,
}

impl Role {
    fn is_drawn(self, explosion: Explosion) -> bool {
        match self {
            Self::Always => true,
            Self::Body(layer) => explosion.layers.is_none_or(|exploded| layer < exploded),
            Self::Skin(layer) => explosion.layers == Some(layer),
            Self::Closed => explosion.layers == Some(0),
        }
    }
}

/// What one draw call needs, beside the frame's uniform.
pub(super) struct Draw<'a> {
    pub resources: Vec<(u32, wgpu::BindingResource<'a>)>,
    pub vertices: u32,
    pub instances: u32,
}

impl Geometry {
    /// After an error it is of no use.
    pub fn take(&mut self, gpu: &Gpu, changes: &Changes) -> Result<(), SceneError> {
        gpu.within_memory(|| {
            if let Some(records) = &changes.records {
                self.panes.clear();
                self.panes =
                    records.iter().map(|records| PaneBuffers::new(gpu, records)).collect::<Result<_, _>>()?;
            }
            if let Some((lists, shadow)) = &changes.lists {
                self.panes.iter_mut().zip(lists).for_each(|(pane, lists)| pane.set_lists(gpu, lists));
                let view = gpu.texture([Shadow::SIDE as u32; 2], wgpu::TextureFormat::R8Unorm);
                let texture = view.texture();
                let layout = wgpu::TexelCopyBufferLayout {
                    bytes_per_row: Some(texture.width()),
                    ..Default::default()
                };
                gpu.queue.write_texture(texture.as_image_copy(), &shadow.darkness, layout, texture.size());
                (self.shadow, self.ground) = (Some(view), shadow.planes);
            }
            Ok(())
        })
    }

    /// Overwrites a few records in place.
    pub fn patch(&self, gpu: &Gpu, patches: &[RecordPatch]) {
        gpu.submit(|encoder| {
            for (pane, RecordPatch { vertices, tets, records }) in self.panes.iter().zip(patches) {
                overwrite(gpu, encoder, (&pane.vertices, usize::MAX), vertices, &records.vertices);
                overwrite(gpu, encoder, (&pane.tets, gpu.batch_size()), tets, &records.tets);
                overwrite(gpu, encoder, (&pane.ellipsoids, gpu.batch_size()), tets, &records.ellipsoids);
            }
        });
    }
}

fn storage<T: Pod>(gpu: &Gpu, items: &[T], usage: wgpu::BufferUsages) -> wgpu::Buffer {
    let buffer = gpu.buffer(size_of_val(items) as u64, usage);
    gpu.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(items));
    buffer
}

fn batches<T: Pod>(gpu: &Gpu, items: &[T], size: usize) -> Vec<wgpu::Buffer> {
    items.chunks(size).map(|batch| storage(gpu, batch, wgpu::BufferUsages::STORAGE)).collect()
}

/// Puts `items` at these ascending places, with one copy for each run of neighbours in a batch.
fn overwrite<T: Pod>(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    (batches, batch_size): (&[wgpu::Buffer], usize),
    places: &[usize],
    items: &[T],
) {
    if items.is_empty() {
        return;
    }
    let (staging, mut done) = (storage(gpu, items, wgpu::BufferUsages::COPY_SRC), 0);
    for run in places.chunk_by(|place, next| place + 1 == *next && next % batch_size != 0) {
        let [from, to, size] =
            [done, run[0] % batch_size, run.len()].map(|count| (count * size_of::<T>()) as u64);
        encoder.copy_buffer_to_buffer(&staging, from, &batches[run[0] / batch_size], to, size);
        done += run.len();
    }
}

impl PaneBuffers {
    fn new(gpu: &Gpu, records: &Records) -> Result<Self, SceneError> {
        let most = gpu.binding_limit / size_of_val(&records.vertices[0]);
        if records.vertices.len() > most {
            return Err(SceneError(format!(
                "the mesh is too large to draw: it has {} points, and this graphics driver has room for {}",
                grouped(records.vertices.len()),
                grouped(most)
            )));
        }
        Ok(Self {
            vertices: batches(gpu, &records.vertices, most),
            tets: batches(gpu, &records.tets, gpu.batch_size()),
            ellipsoids: batches(gpu, &records.ellipsoids, gpu.batch_size()),
            lists: Vec::new(),
        })
    }

    fn set_lists(&mut self, gpu: &Gpu, lists: &VisibleLists) {
        self.lists.clear();
        let mut add = |pass, role, list: &[u32], entries_per_tet: u32| {
            self.add_list(gpu, (pass, role), list, |entry| (entry & !PALE) / entries_per_tet);
        };
        for layer in 0..lists.cells.bodies.len() {
            add(Pass::InnerPieces, Role::Body(layer), &lists.cells.bodies[layer], 4);
            add(Pass::Walls, Role::Skin(layer), &lists.cells.skins[layer], 16);
            add(Pass::Tets, Role::Body(layer), &lists.tets.bodies[layer], 1);
            add(Pass::TetFaces, Role::Skin(layer), &lists.tets.skins[layer], 4);
        }
        add(Pass::InnerPieces, Role::Closed, &lists.cells.folded_pieces, 4);
        for (pass, list, entries_per_tet) in [
            (Pass::BoundaryPieces, &lists.cells.boundary_pieces, 16),
            (Pass::Ellipsoids, &lists.ellipsoids, 1),
            (Pass::Dots, &lists.dots, 8),
            (Pass::Edges, &lists.edges, 16),
            (Pass::SelectedEdges, &lists.selected_edges, 16),
            (Pass::Shifts, &lists.shifts, 8),
        ] {
            add(pass, Role::Always, list, entries_per_tet);
        }
        self.add_list(gpu, (Pass::Surface, Role::Always), &lists.surface, |corner| corner.tet);
        self.add_list(gpu, (Pass::Ghost, Role::Always), &lists.ghost, |corner| corner.tet);
    }

    /// Each batch keeps the order of its entries.
    fn add_list<T: Pod>(
        &mut self,
        gpu: &Gpu,
        (pass, role): (Pass, Role),
        entries: &[T],
        tet_of: impl Fn(&T) -> u32,
    ) {
        let (mut by_batch, batch_size) = (vec![Vec::new(); self.tets.len()], gpu.batch_size());
        entries.iter().for_each(|entry| by_batch[tet_of(entry) as usize / batch_size].push(*entry));
        // A surface's entries come in threes.
        let most = gpu.binding_limit / size_of::<T>() / 3 * 3;
        for (batch, entries) in by_batch.iter().enumerate() {
            let list = |part: &[T]| List {
                pass,
                role,
                batch,
                buffer: storage(gpu, part, wgpu::BufferUsages::STORAGE),
                count: part.len() as u32,
            };
            self.lists.extend(entries.chunks(most).map(list));
        }
    }

    /// The calls of a geometry pass. The numbers are the shaders' bindings.
    pub(super) fn draws(&self, pass: Pass, explosion: Explosion) -> impl Iterator<Item = Draw<'_>> {
        self.lists.iter().filter(move |list| list.pass == pass && list.role.is_drawn(explosion)).map(
            move |List { batch, buffer, count, .. }| {
                let with_mesh =
                    |binding| vec![(1, &self.vertices[0]), (2, &self.tets[*batch]), (binding, buffer)];
                let (buffers, vertices, instances) = match pass {
                    Pass::Ellipsoids => (vec![(3, buffer), (4, &self.ellipsoids[*batch])], 6, *count),
                    Pass::Dots => (with_mesh(3), 6, *count),
                    Pass::Surface | Pass::Ghost => (with_mesh(5), *count, 1),
                    Pass::InnerPieces => (with_mesh(3), 18 * count, 1),
                    Pass::Tets => (with_mesh(3), 12 * count, 1),
                    Pass::TetFaces => (with_mesh(3), 3 * count, 1),
                    _ => (with_mesh(3), 6 * count, 1),
                };
                let resources =
                    buffers.into_iter().map(|(binding, buffer)| (binding, buffer.as_entire_binding()));
                Draw { resources: resources.collect(), vertices, instances }
            },
        )
    }
}
