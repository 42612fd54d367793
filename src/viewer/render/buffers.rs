//! One panel's geometry on the graphics card.

use bytemuck::Pod;

use super::Gpu;
use super::pipelines::Pass;
use crate::scene::SceneError;
use crate::scene::drawing::{Lists, RecordPatch, Records};

/// A storage buffer that is reused while what it holds fits.
#[derive(Default)]
pub(super) struct Storage {
    buffer: Option<wgpu::Buffer>,
    pub count: u32,
}

impl Storage {
    fn fill<T: Pod>(&mut self, gpu: &Gpu, items: &[T]) -> Result<(), SceneError> {
        let bytes: &[u8] = bytemuck::cast_slice(items);
        let (size, limits) = (bytes.len() as u64, gpu.device.limits());
        let limit = limits.max_storage_buffer_binding_size.min(limits.max_buffer_size);
        self.count = 0;
        if size > limit {
            return Err(SceneError(format!(
                "the mesh is too large to draw here: it needs a buffer of {} MiB, and this graphics driver allows {} MiB",
                size >> 20,
                limit >> 20
            )));
        }
        self.buffer.take_if(|buffer| !(size..=size.saturating_mul(4)).contains(&buffer.size()));
        if size > 0 {
            let buffer = self.buffer.get_or_insert_with(|| gpu.buffer(size, wgpu::BufferUsages::STORAGE));
            gpu.queue.write_buffer(buffer, 0, bytes);
        }
        self.count = items.len() as u32;
        Ok(())
    }

    /// Overwrites the items at these ascending places, with one write for each run of neighbours.
    fn patch<T: Pod>(&self, gpu: &Gpu, places: &[usize], mut items: &[T]) {
        let Some(buffer) = self.buffer.as_ref().filter(|_| self.count > 0 && !items.is_empty()) else {
            return;
        };
        let staging = gpu.buffer(size_of_val(items) as u64, wgpu::BufferUsages::COPY_SRC);
        gpu.queue.write_buffer(&staging, 0, bytemuck::cast_slice(items));
        gpu.submit(|encoder| {
            for run in places.chunk_by(|place, next| place + 1 == *next) {
                let [from, to, size] = [
                    staging.size() as usize - size_of_val(items),
                    run[0] * size_of::<T>(),
                    run.len() * size_of::<T>(),
                ];
                encoder.copy_buffer_to_buffer(&staging, from as u64, buffer, to as u64, size as u64);
                items = &items[run.len()..];
            }
        });
    }

    /// `None` while it is empty.
    pub(super) fn binding(&self) -> Option<wgpu::BindingResource<'_>> {
        self.buffer.as_ref().filter(|_| self.count > 0).map(wgpu::Buffer::as_entire_binding)
    }
}

#[derive(Default)]
pub(super) struct PanelBuffers {
    vertices: Storage,
    tets: Storage,
    ellipsoids: Storage,
    /// One for each of [`SOLID_PASSES`], then the ghost's.
    lists: [Storage; 9],
}

/// Boundary pieces come before the inner ones, which they mostly hide.
pub(super) const SOLID_PASSES: [Pass; 8] = [
    Pass::BoundaryPieces,
    Pass::InnerPieces,
    Pass::Surface,
    Pass::Ellipsoids,
    Pass::Dots,
    Pass::Edges,
    Pass::Shifts,
    Pass::SelectedEdges,
];

/// What one draw call needs, beside the frame's uniform.
pub(super) struct Draw<'a> {
    pub resources: Vec<(u32, wgpu::BindingResource<'a>)>,
    pub vertices: u32,
    pub instances: u32,
}

impl PanelBuffers {
    pub(super) fn set_records(&mut self, gpu: &Gpu, records: &Records) -> Result<(), SceneError> {
        self.vertices.fill(gpu, &records.vertices)?;
        self.tets.fill(gpu, &records.tets)?;
        self.ellipsoids.fill(gpu, &records.ellipsoids)
    }

    pub(super) fn set_lists(&mut self, gpu: &Gpu, lists: &Lists) -> Result<(), SceneError> {
        for (pass, list) in [
            (Pass::InnerPieces, &lists.inner_pieces),
            (Pass::BoundaryPieces, &lists.boundary_pieces),
            (Pass::Ellipsoids, &lists.ellipsoids),
            (Pass::Dots, &lists.dots),
            (Pass::Edges, &lists.edges),
            (Pass::SelectedEdges, &lists.selected_edges),
            (Pass::Shifts, &lists.shifts),
        ] {
            self.lists[pass as usize].fill(gpu, list)?;
        }
        self.lists[Pass::Surface as usize].fill(gpu, &lists.surface)?;
        self.lists[Pass::Ghost as usize].fill(gpu, &lists.ghost)
    }

    pub(super) fn patch(&self, gpu: &Gpu, patch: &RecordPatch) {
        self.vertices.patch(gpu, &patch.vertices, &patch.records.vertices);
        self.tets.patch(gpu, &patch.tets, &patch.records.tets);
        self.ellipsoids.patch(gpu, &patch.tets, &patch.records.ellipsoids);
    }

    /// `None` where a geometry pass has nothing to draw. The numbers are the shaders' bindings.
    pub(super) fn draw(&self, pass: Pass) -> Option<Draw<'_>> {
        let list = &self.lists[pass as usize];
        let with_mesh = |binding| {
            Some(vec![(1, self.vertices.binding()?), (2, self.tets.binding()?), (binding, list.binding()?)])
        };
        let (resources, vertices, instances) = match pass {
            Pass::Ellipsoids => (vec![(3, list.binding()?), (4, self.ellipsoids.binding()?)], 6, list.count),
            Pass::Dots => (with_mesh(3)?, 6, list.count),
            Pass::Surface | Pass::Ghost => (with_mesh(5)?, list.count, 1),
            Pass::InnerPieces => (with_mesh(3)?, 18 * list.count, 1),
            _ => (with_mesh(3)?, 6 * list.count, 1),
        };
        Some(Draw { resources, vertices, instances })
    }
}
