//! A field of the mesh's file as a quantity. `field:NAME` is its magnitude, and `field:NAME:COMPONENT` one component.

use dualvol_core::internal::mesh::FieldExt;
use dualvol_core::mesh::{Field, Location, TetMesh};

use super::{Quantity, QuantityInputs, Site};
use crate::scene::view::View;

pub(super) const FIELD_PREFIX: &str = "field:";

const VECTOR_COMPONENTS: [&str; 3] = ["x", "y", "z"];
const SYMMETRIC_TENSOR_COMPONENTS: [&str; 6] = ["xx", "yy", "zz", "xy", "yz", "xz"];
/// A menu lists the components of a field only if it has no more than these.
const MAX_LISTED_COMPONENTS: usize = 9;

/// The one quantity that stands for all fields. The view's name for it says which is meant.
pub(super) struct FileField;

/// One number from each row of a field.
#[derive(Clone, Copy)]
pub(crate) struct FieldColumn<'a> {
    field: &'a Field,
    /// The component that is taken, or `None` for the row's magnitude.
    component: Option<usize>,
}

/// What `--color` takes for each field and component of a mesh.
pub fn field_names(mesh: &TetMesh) -> Vec<String> {
    let mut names = Vec::new();
    for field in mesh.fields() {
        let whole = format!("{FIELD_PREFIX}{}", field.name());
        names.push(whole.clone());
        if (2..=MAX_LISTED_COMPONENTS).contains(&field.components()) {
            for component in 0..field.components() {
                names.push(format!("{whole}:{}", component_name(field, component)));
            }
        }
    }
    names
}

fn component_name(field: &Field, component: usize) -> String {
    match field.components() {
        2 | 3 => VECTOR_COMPONENTS[component].to_owned(),
        6 => SYMMETRIC_TENSOR_COMPONENTS[component].to_owned(),
        _ => component.to_string(),
    }
}

/// The component that the user means by its name or by its index.
fn find_component(field: &Field, given: &str) -> Option<usize> {
    (0..field.components()).find(|&component| {
        component_name(field, component).eq_ignore_ascii_case(given) || given.parse() == Ok(component)
    })
}

fn find_field<'a>(mesh: &'a TetMesh, name: &str) -> Option<&'a Field> {
    mesh.fields().iter().find(|field| field.name() == name)
}

/// The Euclidean norm of a row. Six components are taken as a symmetric tensor, in which each of the last three
/// occurs twice.
fn magnitude(row: &[f64]) -> f64 {
    let repeated = if row.len() == SYMMETRIC_TENSOR_COMPONENTS.len() { &row[3..] } else { &[] };
    row.iter().chain(repeated).copied().fold(0.0, f64::hypot)
}

impl<'a> FieldColumn<'a> {
    /// The column that the view colours by. It is `None` if the view names no field, or one that the mesh lacks.
    pub(crate) fn of(view: &View, mesh: &'a TetMesh) -> Option<Self> {
        let wanted = view.quantity_name()?.strip_prefix(FIELD_PREFIX)?;

        // The whole name is tried first, since a field's own name may hold a colon.
        if let Some(field) = find_field(mesh, wanted) {
            // A scalar field keeps its sign.
            let component = if field.components() == 1 { Some(0) } else { None };
            return Some(Self { field, component });
        }

        let (field_name, given_component) = wanted.rsplit_once(':')?;
        let field = find_field(mesh, field_name)?;
        let component = find_component(field, given_component)?;
        Some(Self { field, component: Some(component) })
    }

    fn value(&self, index: usize) -> f64 {
        let row = self.field.row(index);
        match self.component {
            Some(component) => row[component],
            None => magnitude(row),
        }
    }
}

impl Quantity for FileField {
    fn name(&self) -> &'static str {
        "field:NAME"
    }

    fn about(&self) -> &'static str {
        "A field of the mesh's file: its magnitude, or one component with field:NAME:x"
    }

    fn site(&self, inputs: &QuantityInputs) -> Site {
        match inputs.field_column.map(|column| column.field.location()) {
            Some(Location::Tets) => Site::Tets,
            _ => Site::Vertices,
        }
    }

    fn depends_only_on_mesh(&self) -> bool {
        true
    }

    fn missing_data(&self, view: &View, mesh: &TetMesh) -> Option<String> {
        if FieldColumn::of(view, mesh).is_some() {
            return None;
        }
        let available = field_names(mesh).join(", ");
        if available.is_empty() {
            return Some("no fields".to_owned());
        }
        let wanted = view.quantity_name().unwrap_or_default().trim_start_matches(FIELD_PREFIX);
        Some(format!("no field \"{wanted}\"; it has {available}"))
    }

    fn value(&self, inputs: &QuantityInputs, index: usize) -> f64 {
        inputs.field_column.map_or(f64::NAN, |column| column.value(index))
    }

    fn title(&self, inputs: &QuantityInputs) -> String {
        let Some(FieldColumn { field, component }) = inputs.field_column else {
            return String::new();
        };
        if field.components() == 1 {
            return field.name().to_owned();
        }
        match component {
            Some(component) => format!("{}, {}", field.name(), component_name(field, component)),
            None => format!("{}, magnitude", field.name()),
        }
    }

    fn noise_floor(&self, _typical_edge: f64) -> f64 {
        0.0
    }
}

#[cfg(test)]
mod tests {
    use dualvol_core::builtin;

    use super::*;

    fn with_field(mesh: TetMesh, name: &str, row: &[f64]) -> TetMesh {
        mesh.with_field(Field::new(name, Location::Tets, row.len(), row.to_vec())).unwrap()
    }

    #[test]
    fn a_name_finds_a_magnitude_or_a_component() {
        let mesh = builtin::mesh("tet").unwrap();
        let mesh = with_field(mesh, "u", &[3.0, -4.0, 0.0]);
        let mesh = with_field(mesh, "u:x", &[-7.0]);
        let mesh = with_field(mesh, "s", &[1.0, 1.0, 0.0, 1.0, 0.0, 0.0]);
        let value = |name: &str| {
            let view = View { color: Some(format!("field:{name}")), ..View::default() };
            FieldColumn::of(&view, &mesh).map(|column| column.value(0))
        };

        assert_eq!(value("u"), Some(5.0));
        assert_eq!(value("u:y"), Some(-4.0));
        assert_eq!(value("u:0"), Some(3.0));
        assert_eq!(value("u:x"), Some(-7.0));
        assert_eq!(value("s:XY"), Some(1.0));
        assert!((value("s").unwrap() - 2.0).abs() < 1e-15);
        assert_eq!(["v", "u:3", "u:w"].map(value), [None; 3]);
    }
}
