//! A field of the mesh's file: `field:NAME`, or `field:NAME:COMPONENT`.

use dualvol_core::internal::mesh::FieldExt;
use dualvol_core::mesh::{Field, Location, TetMesh};

use super::{Inputs, Quantity, Site};
use crate::scene::view::View;

pub const FIELD_PREFIX: &str = "field:";

const AXES: [&str; 3] = ["x", "y", "z"];
const SYMMETRIC_TENSOR: [&str; 6] = ["xx", "yy", "zz", "xy", "yz", "xz"];
/// A menu lists the components of a field that has no more than these.
const MOST_LISTED: usize = 9;

pub(super) struct FileField;

/// One number from each row of a field.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    field: &'a Field,
    /// `None` for the row's magnitude.
    component: Option<usize>,
}

fn component_name(field: &Field, component: usize) -> String {
    match field.components() {
        2 | 3 => AXES[component].to_owned(),
        6 => SYMMETRIC_TENSOR[component].to_owned(),
        _ => component.to_string(),
    }
}

/// What `--color` takes for each field and component of a mesh.
pub fn field_names(mesh: &TetMesh) -> Vec<String> {
    let of_field = |field: &Field| {
        let whole = format!("{FIELD_PREFIX}{}", field.name());
        let listed = if (2..=MOST_LISTED).contains(&field.components()) { field.components() } else { 0 };
        let parts: Vec<_> =
            (0..listed).map(|part| format!("{whole}:{}", component_name(field, part))).collect();
        [whole].into_iter().chain(parts)
    };
    mesh.fields().iter().flat_map(of_field).collect()
}

impl<'a> Column<'a> {
    /// A field's own name comes first, since it may hold a colon.
    pub fn of(view: &View, mesh: &'a TetMesh) -> Option<Self> {
        let wanted = view.quantity_name()?.strip_prefix(FIELD_PREFIX)?;
        let named = |name: &str| mesh.fields().iter().find(|field| field.name() == name);
        if let Some(field) = named(wanted) {
            return Some(Self { field, component: (field.components() == 1).then_some(0) });
        }
        let (name, part) = wanted.rsplit_once(':')?;
        let field = named(name)?;
        let is_it = |&found: &usize| {
            component_name(field, found).eq_ignore_ascii_case(part) || part.parse() == Ok(found)
        };
        Some(Self { field, component: Some((0..field.components()).find(is_it)?) })
    }

    fn value(&self, index: usize) -> f64 {
        let row = self.field.row(index);
        // A symmetric tensor has each of its last three entries twice.
        let again = if row.len() == SYMMETRIC_TENSOR.len() { &row[3..] } else { &[] };
        self.component
            .map_or_else(|| row.iter().chain(again).copied().fold(0.0, f64::hypot), |part| row[part])
    }
}

impl Quantity for FileField {
    fn name(&self) -> &'static str {
        "field:NAME"
    }

    fn about(&self) -> &'static str {
        "A field of the mesh's file: its magnitude, or one component with field:NAME:x"
    }

    fn site(&self, inputs: &Inputs) -> Site {
        match inputs.column.map(|column| column.field.location()) {
            Some(Location::Tets) => Site::Tets,
            _ => Site::Vertices,
        }
    }

    fn is_of_the_mesh(&self) -> bool {
        true
    }

    fn lack(&self, view: &View, mesh: &TetMesh) -> Option<String> {
        let wanted = view.quantity_name().unwrap_or_default().trim_start_matches(FIELD_PREFIX);
        Column::of(view, mesh).is_none().then(|| match field_names(mesh).join(", ") {
            all if all.is_empty() => "no fields".to_owned(),
            all => format!("no field \"{wanted}\"; it has {all}"),
        })
    }

    fn value(&self, inputs: &Inputs, index: usize) -> f64 {
        inputs.column.map_or(f64::NAN, |column| column.value(index))
    }

    fn title(&self, inputs: &Inputs) -> String {
        let Some(Column { field, component }) = inputs.column else { return String::new() };
        match component {
            _ if field.components() == 1 => field.name().to_owned(),
            Some(component) => format!("{}, {}", field.name(), component_name(field, component)),
            None => format!("{}, magnitude", field.name()),
        }
    }

    fn noise(&self, _typical_edge: f64) -> f64 {
        0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_finds_a_magnitude_or_a_component() {
        let field = |name, row: &[f64]| Field::new(name, Location::Tets, row.len(), row.to_vec());
        let fields = [
            field("u", &[3.0, -4.0, 0.0]),
            field("u:x", &[-7.0]),
            field("s", &[1.0, 1.0, 0.0, 1.0, 0.0, 0.0]),
        ];
        let mesh = fields
            .into_iter()
            .try_fold(dualvol_core::builtin::mesh("tet").unwrap(), TetMesh::with_field)
            .unwrap();
        let value = |name: &str| {
            let view = View { color: Some(format!("field:{name}")), ..View::default() };
            Column::of(&view, &mesh).map(|column| column.value(0))
        };
        assert_eq!(["u", "u:y", "u:0", "u:x", "s:XY"].map(value), [5.0, -4.0, 3.0, -7.0, 1.0].map(Some));
        assert!((value("s").unwrap() - 2.0).abs() < 1e-15);
        assert_eq!(["v", "u:3", "u:w"].map(value), [None; 3]);
    }
}
