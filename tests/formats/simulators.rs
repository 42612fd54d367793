//! Tests of what only the files of MFEM, Vega and FEBio, and `.tet` files, have.

use dualvol::formats::read_mesh;
use dualvol::mesh::Point;
use dualvol_test_support::{Folder, assert_mentions};

use crate::support::{assert_finds, assert_refused, is_one_tet, parsed, read_error, region_names};

/// An MFEM file with the content of its sections `elements` and `vertices`, each of which begins with a
/// count.
fn mfem_file(elements: &str, vertices: &str) -> String {
    format!(
        "MFEM mesh v1.3\ndimension\n3\nelements\n{elements}\nboundary\n0\nvertices\n{vertices}\nmfem_mesh_end\n"
    )
}

// The two orderings of the coordinates of MFEM's nodes.
const AXIS_BY_AXIS: u8 = 0;
const NODE_BY_NODE: u8 = 1;

/// The section `vertices` for four vertices whose positions are given by a field on the nodes.
fn mfem_nodes(collection: &str, ordering: u8, coordinates: &str) -> String {
    format!(
        "4\nnodes\nFiniteElementSpace\nFiniteElementCollection: {collection}\n\
         VDim: 3\nOrdering: {ordering}\n{coordinates}"
    )
}

#[test]
fn a_curved_mfem_mesh_is_read_by_its_corners() {
    // For each axis, the four corners come before the six nodes on the edges.
    let coordinates = "0 1 0 0 9 9 9 9 9 9 \
        0 0 1 0 9 9 9 9 9 9 \
        0 0 0 1 9 9 9 9 9 9 ";
    let curved_tet = |collection: &str, coordinates: &str| {
        mfem_file("1\n1 4 0 1 2 3", &mfem_nodes(collection, AXIS_BY_AXIS, coordinates))
    };

    for collection in ["H1_3D_P2", "H1Pos_3D_P2", "H1@U_3D_P2", "Quadratic"] {
        assert!(is_one_tet(&parsed(curved_tet(collection, coordinates))), "{collection}");
    }
    assert_refused(curved_tet("H1_3D_P2", &coordinates[6..]), &["27 coordinates instead of 30"]);
    assert_refused(curved_tet("L2_3D_P2", coordinates), &["L2_3D_P2", "SetCurvature"]);
}

#[test]
fn a_periodic_mfem_mesh_is_cut_open() {
    let corners = "0 0 0  1 0 0  0 1 0  0 0 1   1 0 0  0 1 0  0 0 1  1 1 1";
    let nodes = mfem_nodes("L2_T1_3D_P1", NODE_BY_NODE, corners);

    let mesh = parsed(mfem_file("2\n1 4 0 1 2 3\n1 4 1 2 3 0", &nodes));

    assert_eq!(mesh.tets(), [[0, 1, 2, 3], [1, 2, 3, 4]]);
    assert_eq!(mesh.volume(), 0.5);
    assert_finds(&mesh, &["periodic"]);
}

#[test]
fn mfem_attributes_take_the_names_of_their_sets() {
    let sets = "attribute_sets\n2\n\"all of it\" 2 4 6\n\"core #1\" 1 6";
    let elements = format!("3\n4 4 0 1 2 3\n6 4 1 2 3 4\n4 7 0 1 2 3 4\n{sets}");

    let mesh = parsed(mfem_file(&elements, "5\n3\n0 0 0 1 0 0 0 1 0 0 0 1 1 1 1"));

    assert_eq!(region_names(&mesh), ["all of it", "core #1"]);
    assert_finds(&mesh, &["1 pyramid"]);

    assert_refused("MFEM NC mesh v1.0\n", &["non-conforming"]);
    assert_refused(mfem_file("1\n1 2 0 1 2", "3\n2\n0 0 1 0 0 1"), &["2D"]);
}

#[test]
fn vega_follows_includes_and_lets_later_regions_override() {
    let text = "*VERTICES\n*INCLUDE a.node\n\
        *ELEMENTS\nTETS\n*INCLUDE a.ele\n\
        *MATERIAL flesh\nENU, 1, 1, 0.4\n\
        *MATERIAL bone\nENU, 1, 9, 0.4\n\
        *SET tip\n1,\n\
        *REGION\nallElements, flesh\n\
        *REGION\ntip, bone\n";
    let folder = Folder::new();
    folder.write("a.node", "5 3 0 0\n0, 0,0,0\n1, 1,0,0\n2, 0,1,0\n3, 0,0,1\n4, 1,1,1\n");
    folder.write("a.ele", "2 4 0\n0 0 1 2 3\n1 1 2 3 4\n");
    let path = folder.write("a.veg", text);

    let mesh = read_mesh(&path).unwrap();
    assert_eq!(mesh.volume(), 0.5);
    assert_eq!(region_names(&mesh), ["flesh", "bone"]);

    let overwriting = folder.run("export a.veg --mass a.ele").exits(1);
    assert_mentions(&overwriting.err, &["overwrite the input"]);

    folder.write("a.ele", "2 4 0\n0 0 1 2 3\n1 1 2 3 5\n");
    assert_mentions(&read_error(&path), &["a.ele: line 3", "point 5"]);

    // Content that comes from no file has no folder in which to find the included files.
    assert_refused(text, &["line 2", "a.node", "missing"]);
    assert_refused("*VERTICES\n1\n1 0 0 0\n*ELEMENTS\nCUBIC\n1 8 0\n1 1 1 1 1 1 1 1 1\n", &["1 hexahedron"]);
}

const FEBIO_NODES: &str = "<Nodes><node id='1'>0,0,0</node><node id='2'>1,0,0</node><node id='3'>0,1,0</node>\
    <node id='4'>0,0,1</node><node id='9'>1,1,1</node></Nodes>";
const FEBIO_MATERIALS: &str =
    "<Material><material id='1' name='skin'/><material id='2' name='fat'/></Material>";

fn febio_file(content: &str) -> String {
    format!("<?xml version='1.0' encoding='ISO-8859-1'?>\n<febio_spec>\n{content}</febio_spec>")
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn every_version_of_febio_gives_its_materials() {
    let first = "<elem id='1'>1,2,3,4</elem>";
    let second = "<elem id='2'>2,3,4,9,1,1,1,1,1,1</elem>";
    let material_on_each_element = format!(
        "<Geometry>{FEBIO_NODES}<Elements>\
         <tet4 mat='2'>1,2,3,4</tet4><tet4 mat='1'>2,3,4,9</tet4><hex8 mat='1'/>\
         </Elements></Geometry>"
    );
    let material_on_each_block = format!(
        "<Geometry>{FEBIO_NODES}\
         <Elements type='tet4' mat='fat'>{first}</Elements>\
         <Elements type='TET10G8' mat='1'>{second}</Elements>\
         <Elements type='hex20'>{second}</Elements>\
         <NodeSet><node id='1'/></NodeSet></Geometry>"
    );
    let material_on_each_domain = format!(
        "<Mesh>{FEBIO_NODES}\
         <Elements type='ut4' name='a'>{first}</Elements>\
         <Elements type='tet10' name='b'>{second}</Elements>\
         <Elements type='hex8' name='c'>{second}</Elements>\
         <Elements type='quad4' name='d'>{first}</Elements></Mesh>\
         <MeshDomains><SolidDomain name='b' mat='skin'/><SolidDomain name='a' mat='fat'/></MeshDomains>"
    );

    for geometry in [material_on_each_element, material_on_each_block, material_on_each_domain] {
        let mesh = parsed(febio_file(&format!("{FEBIO_MATERIALS}{geometry}")));

        assert_eq!(mesh.volume(), 0.5);
        assert_eq!(region_names(&mesh), ["fat", "skin"]);
        assert_eq!(mesh.findings().len(), 1);
        assert_finds(&mesh, &["1 hexahedron"]);
    }

    let accented = format!("<Mesh>{FEBIO_NODES}<Elements type='tet4' name='fémur'>{first}</Elements></Mesh>");
    let mesh = parsed(latin_1(&febio_file(&accented)));
    assert_eq!(region_names(&mesh), ["fémur"]);
    assert_finds(&mesh, &["Latin-1"]);
}

/// A part with one tet, whose material is `skin`.
fn febio_part(name: &str) -> String {
    format!(
        "<Part name='{name}'>{FEBIO_NODES}\
         <Elements type='tet4' name='e' mat='1'><elem>1,2,3,4</elem></Elements></Part>"
    )
}

/// A file with two instances of the part `p`. The second is transformed, and has another material.
fn febio_instances(rotation: &str) -> String {
    febio_file(&format!(
        "<Include>materials.feb</Include><Geometry>\
         <Part name='p' from='parts.feb'/>\
         <Instance part='p'/>\
         <Instance part='p'><translate>0,0,5</translate>{rotation}<scale>2,1,1</scale>\
         <Elements name='e' mat='fat'/></Instance>\
         </Geometry>"
    ))
}

#[test]
fn febio_instances_are_scaled_rotated_and_translated() {
    let folder = Folder::new();
    let parts = format!("<Geometry>{}{}</Geometry>", febio_part("spare"), febio_part("p"));
    folder.write("parts.feb", febio_file(&parts));
    folder.write("materials.feb", febio_file(FEBIO_MATERIALS));

    for rotation in [
        "<rotate>0,0,1,1</rotate>",
        "<rotate type='vector'>0,0,90</rotate>",
        "<rotate type='Euler'>0,0,90</rotate>",
    ] {
        let mesh = read_mesh(folder.write("a.feb", febio_instances(rotation))).unwrap();

        assert_eq!(mesh.tets(), [[0, 1, 2, 3], [5, 6, 7, 8]]);
        assert_eq!(region_names(&mesh), ["skin", "fat"]);
        assert!((mesh.points()[6] - Point::new(0.0, 2.0, 5.0)).norm() < 1e-14, "{rotation}");
    }

    assert_refused(febio_file("<Mesh from='lost.feb'/>"), &["line 3", "lost.feb", "missing"]);
    assert_refused(febio_file("<Geometry><Instance part='q'/></Geometry>"), &["line 3", "\"q\""]);
    let looping = folder.write("loop.feb", febio_file("<Include>loop.feb</Include>"));
    assert_mentions(&read_error(&looping), &["loop"]);
}

/// A `.tet` file with five points, one tet and then a second cell.
fn tet_file(cell_counts: &str, second_cell: &str) -> String {
    format!("5 vertices\n{cell_counts}\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 1 1\n4 0 1 2 3\n{second_cell}\n")
}

#[test]
fn a_tet_file_may_list_other_cells_and_tets_outside_the_solid() {
    for (cell_counts, second_cell, warning) in [
        ("2 cells", "5 0 1 2 3 4", "1 pyramid"),
        ("1 inner tets\n1 outer tets", "4 1 2 3 4", "outside the solid: 1"),
    ] {
        let mesh = parsed(tet_file(cell_counts, second_cell));

        assert_eq!(mesh.tets(), [[0, 1, 2, 3]]);
        assert_finds(&mesh, &[warning]);
    }
    assert_refused(tet_file("1 tets", "4 1 2 3 4"), &["line 9", "more numbers follow"]);
}
