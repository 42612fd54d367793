//! The ways in which sound files differ. Each is tried in every format where it can occur.

use dualvol::formats::read_mesh;
use dualvol::mesh::Finding;
use dualvol_test_support::Folder;

use crate::encoders::every_encoding;
use crate::support::{ONE_TET, assert_refused, is_one_tet, is_same_mesh, parsed, sample_mesh};

/// Asserts that every text encoding still gives the same mesh, with no findings, after `change`.
#[track_caller]
fn assert_harmless<Bytes: AsRef<[u8]>>(change: impl Fn(&str) -> Bytes) {
    let mesh = sample_mesh(2, 3);
    for file in every_encoding(&mesh).into_iter().filter(|file| file.is_text) {
        let changed = change(str::from_utf8(&file.bytes).unwrap());

        let copy = file.mesh_from(changed.as_ref());

        assert!(is_same_mesh(&copy, &mesh), "{}", file.name);
        assert_eq!(copy.findings(), [], "{}", file.name);
    }
}

#[test]
fn line_ends_and_spacing_do_not_matter() {
    for line_end in ["\r\n", "\r", "\r\r\n", "\n\n", " \t\n   "] {
        assert_harmless(|text| text.replace('\n', line_end));
    }
    assert_harmless(|text| text.replace(' ', "\t "));
    // Text that was copied from a document has no-break spaces and true minus signs.
    assert_harmless(|text| text.replace(' ', "\u{A0}").replace("e-", "e\u{2212}"));
    // DOS ended its files with the character 0x1A.
    assert_harmless(|text| format!("\n\n{text}\x1A"));
    assert_harmless(|text| text.trim_end().to_owned());
}

fn utf_16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn utf_32(text: &str, to_bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(to_bytes).collect()
}

#[test]
fn unicode_encodings_are_read_with_or_without_their_mark() {
    for byte_order_mark in ["", "\u{FEFF}"] {
        let marked = |text: &str| format!("{byte_order_mark}{text}");

        assert_harmless(marked);
        assert_harmless(|text| utf_16(&marked(text), u16::to_le_bytes));
        assert_harmless(|text| utf_16(&marked(text), u16::to_be_bytes));
        assert_harmless(|text| utf_32(&marked(text), u32::to_le_bytes));
        assert_harmless(|text| utf_32(&marked(text), u32::to_be_bytes));
    }
}

/// Follows each line with a comment, in the syntax that the file's first character suggests.
fn with_comment_after_each_line(text: &str, content: &[u8]) -> Vec<u8> {
    let comment = match text.as_bytes()[0] {
        b'*' => [b"**", content, b"\n"].concat(),
        b'<' => [b"<!--", content, b"-->\n"].concat(),
        _ => [b"#", content, b"\n"].concat(),
    };
    let mut bytes = Vec::new();
    for line in text.split_inclusive('\n') {
        bytes.extend(line.as_bytes());
        bytes.extend(&comment);
    }
    bytes
}

#[test]
fn comments_may_hold_keywords_and_latin_1() {
    let content = b" caf\xE9 Vertices 9 $Nodes *NODE POINTS <Piece> End ";
    assert_harmless(|text| with_comment_after_each_line(text, content));
}

#[test]
fn case_and_fortran_exponents_do_not_matter() {
    assert_harmless(str::to_uppercase);
    assert_harmless(str::to_lowercase);
    assert_harmless(|text| text.replace("e-", "D-0").replace("e0", "d+00"));
}

fn without_closing_keyword(text: &str) -> String {
    for keyword in ["End\n", "$EndElements\n", "$ENDELM\n", "</VTKFile>\n"] {
        if let Some(rest) = text.strip_suffix(keyword) {
            return rest.to_owned();
        }
    }
    text.to_owned()
}

#[test]
fn the_closing_keyword_may_be_missing() {
    assert_harmless(without_closing_keyword);
}

#[test]
fn records_may_wrap() {
    assert_harmless(|text| text.replace("e-1 ", "e-1\n").replace("e-1,", "e-1,\n"));
}

#[test]
fn base64_may_be_broken_into_lines() {
    let mesh = sample_mesh(2, 0);
    let file = every_encoding(&mesh).into_iter().find(|file| file.name == "VTU inline Big").unwrap();
    let wrapped = String::from_utf8(file.bytes).unwrap().replace("AA", "A\r\n A");

    assert!(is_same_mesh(&parsed(wrapped), &mesh));
}

#[test]
fn the_name_does_not_decide_the_format() {
    let mesh = sample_mesh(1, 0);
    let folder = Folder::new();
    for file in every_encoding(&mesh).into_iter().filter(|file| file.sibling.is_none()) {
        for name in ["cube.MSH", "cube.node", "cube"] {
            let copy = read_mesh(folder.write(name, &file.bytes)).unwrap();
            assert!(is_same_mesh(&copy, &mesh), "{}", file.name);
        }
    }
}

#[test]
fn medit_sections_come_in_any_order_and_references_may_be_left_out() {
    let text = "MeshVersionFormatted 1 Dimension 3 Identifier \"the Vertices of a tet\"\n\
        Tetrahedra 1\n1 2 3 4\n\
        SolAtVertices 1 1 1 nan\n\
        Vertices 4\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n";

    assert!(is_one_tet(&parsed(text)));
}

#[test]
fn a_medit_ordering_tells_where_the_corners_are() {
    let ordering = "TetrahedraP2Ordering 10  2 0 0 0  1 1 0 0  0 2 0 0  1 0 1 0  0 1 1 0  0 0 2 0 \
        1 0 0 1  0 1 0 1  0 0 1 1  0 0 0 2";
    let quadratic_tet = format!("TetrahedraP2 1 1 1 2 1 1 3 1 1 1 4 0 {ordering}");
    let text = ONE_TET.replace("Tetrahedra\n1\n1 2 3 4 0", &quadratic_tet);

    assert!(is_one_tet(&parsed(text)));
}

#[test]
fn counting_from_the_wrong_base_is_told_from_one_wrong_index() {
    let from_zero = parsed(ONE_TET.replace("1 2 3 4 0", "0 1 2 3 0"));
    assert!(is_one_tet(&from_zero));
    assert!(matches!(from_zero.findings(), [Finding::Assumed(text)] if text.contains("from 0")));

    let one_wrong_index = ONE_TET.replace("1 2 3 4 0", "0 2 3 4 0");
    assert_refused(one_wrong_index, &["line 11", "point 0", "1 to 4"]);
}

#[test]
fn tetgen_pairs_count_from_0_or_1_and_open_by_either_name() {
    for (first, node_name, ele_name) in [(0, "a.1.node", "a.1.ele"), (1, "B.NODE", "b.Ele")] {
        let [a, b, c, d] = [0, 1, 2, 3].map(|point| point + first);
        let folder = Folder::new();
        let nodes = folder.write(node_name, format!("4\n{a} 0 0 0\n{b} 1 0 0\n{c} 0 1 0\n{d} 0 0 1 # top"));
        let elements = folder.write(ele_name, format!("1, 4, 2\n{a}, {a}, {b}, {c}, {d}, 1.5e3, -0.25\n"));

        assert!(is_one_tet(&read_mesh(nodes).unwrap()));
        assert!(is_one_tet(&read_mesh(elements).unwrap()));
    }
}
