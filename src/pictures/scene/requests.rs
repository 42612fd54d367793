//! Choices that a flag asks for, but that can be made only once the mesh has been read. No file holds them.

use super::choice::choice;

/// What is still to be chosen for a scene. `Stage::complete_scene` makes the choices, and leaves this empty.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Requests {
    /// The camera is to be guessed from the mesh's shape.
    pub camera_guess: Option<CameraGuess>,
    pub new_cut: Option<NewCut>,
    /// The selection is to be one of the worst elements.
    pub worst: Option<Worst>,
    /// The camera is to look from the side that shows the explained element best.
    pub faces_explanation: bool,
    /// The camera is to look straight at the cut's plane.
    pub faces_plane: bool,
}

/// The other choices that follow a guessed camera.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CameraGuess {
    /// Whether the cut is turned to face the camera.
    pub cut_normal: bool,
    /// Whether an eigenvector is pinned on the side that the mesh stands on.
    pub pin_side: bool,
}

/// What the user has left open about a cut that the scene did not have before.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NewCut {
    /// Whether the cut goes where the mesh has most to show.
    pub is_placed_freely: bool,
    /// Whether the camera may turn to the cut's open side.
    pub may_turn_camera: bool,
}

/// A place in the ranking for one flaw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Worst {
    pub flaw: Flaw,
    /// The very worst has rank 0.
    pub rank: usize,
    /// Whether the camera may turn to the side that shows the element best.
    pub may_turn_camera: bool,
}

choice! {
    /// A way in which an element can be bad. `stage/flaws.rs` ranks the elements for each.
    enum Flaw {
        Cell = "cell": "By mass ÷ barycentric mass",
        Tensor = "tensor": "By least eigenvalue",
        Weight = "weight": "By weight ÷ edge length",
        Tet = "tet": "By least dihedral angle (°)",
        Face = "face": "By centre's shift ÷ perimeter",
        Difference = "difference": "By change ÷ edge length³",
    }
}
