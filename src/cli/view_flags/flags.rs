//! The `VIEW` flags that are declared by hand. A plain switch, number or choice is declared in a `settings!` block
//! of the scene instead, and gets its flag from [`ViewSettings`].

use std::path::PathBuf;

use dualvol_core::centers::Method;
use dualvol_pictures::scene::camera::{AxisView, UpAxis};
use dualvol_pictures::scene::choice::{Choice, ChoiceWords};
use dualvol_pictures::scene::colormap::Colormap;
use dualvol_pictures::scene::cut::CutShape;
use dualvol_pictures::scene::requests::Flaw;
use dualvol_pictures::scene::view::{Element, Layer, Show, Side};

use super::settings::ViewSettings;
use super::values::{QuantityName, axis_or_vector, choice, element, numbers, one_of, vertex_move};
use crate::cli::method_flags::{MethodArguments, fraction, named};

/// What `--pin` takes beside the sides' own names.
const PINS: [ChoiceWords; 3] = [
    ChoiceWords { name: "none", about: "Leave all vertices free" },
    ChoiceWords { name: "bottom", about: "The side that it stands on" },
    ChoiceWords { name: "base", about: "The same as z-min" },
];

#[derive(clap::Args)]
#[command(next_help_heading = "View")]
pub(crate) struct ViewFlags {
    #[command(flatten)]
    pub(super) method: MethodArguments,
    /// Two to four methods side by side
    #[arg(
        long,
        value_name = "NAME,NAME",
        value_delimiter = ',',
        conflicts_with = "method",
        ignore_case = true
    )]
    #[arg(value_parser = named(Method::ALL, Method::name), hide_possible_values = true)]
    pub(super) compare: Vec<Method>,
    /// What to draw [default: cells]
    #[arg(long, value_name = "WHAT", value_parser = choice::<Show>())]
    pub(super) show: Option<Show>,
    /// Layers to add
    #[arg(long, value_name = "LAYER,LAYER", value_delimiter = ',', num_args = 0..=1, value_parser = choice::<Layer>())]
    pub(super) layers: Option<Vec<Layer>>,
    /// The headline when it is presented
    #[arg(long, value_name = "TEXT")]
    pub(super) title: Option<String>,
    /// Use this mesh in place of a scene's, even if it differs
    #[arg(long = "use-mesh", value_name = "FILE")]
    pub(super) mesh: Option<PathBuf>,
    /// Merge points that lie exactly on each other
    #[arg(long, value_name = "BOOL", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(super) weld: Option<bool>,

    /// The quantity to colour by [default: the one that --show comes with]
    #[arg(help_heading = "Colour", long, value_name = "NAME", alias = "colour")]
    #[arg(value_parser = QuantityName)]
    pub(super) color: Option<String>,
    /// Regions to hide, by label or name
    #[arg(help_heading = "Colour", long, value_name = "REGION,REGION", value_delimiter = ',', num_args = 0..=1)]
    #[arg(allow_negative_numbers = true)]
    pub(super) hide_regions: Option<Vec<String>>,
    /// Colour by the difference from this method
    #[arg(help_heading = "Colour", long, value_name = "NAME", ignore_case = true)]
    #[arg(value_parser = named(Method::ALL, Method::name), hide_possible_values = true)]
    pub(super) difference: Option<Method>,
    /// The colormap [default: one that suits the quantity]
    #[arg(help_heading = "Colour", long, value_name = "NAME", value_parser = choice::<Colormap>())]
    pub(super) colormap: Option<Colormap>,
    /// The values at the colormap's ends [default: all but the outliers]
    #[arg(help_heading = "Colour", long, value_name = "LOW,HIGH", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub(super) range: Option<[f64; 2]>,
    /// Show only what has a value in this range
    #[arg(help_heading = "Colour", long, value_name = "LOW,HIGH", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub(super) filter: Option<[f64; 2]>,

    /// Which eigenvector, from 1; implies --show eigenvector [default: 2]
    #[arg(help_heading = "Eigenvectors", long, value_name = "K")]
    pub(super) mode: Option<usize>,
    /// Which vertices are held at zero [default: none]
    #[arg(help_heading = "Eigenvectors", long, value_name = "SIDE")]
    #[arg(value_parser = one_of(PINS.into_iter().chain(Side::WORDS.iter().copied())))]
    pub(super) pin: Option<String>,
    /// Take the identity for M, as when some masses are not positive
    #[arg(help_heading = "Eigenvectors", long, value_name = "BOOL", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(super) unweighted: Option<bool>,

    /// How to cut the mesh open
    #[arg(help_heading = "Cutting", long, value_name = "SHAPE", value_parser = choice::<CutShape>())]
    pub(super) cut: Option<CutShape>,
    /// The side that a plane hides: x, -x, y, … or X,Y,Z [default: where there is most to show]
    #[arg(help_heading = "Cutting", long, value_name = "AXIS", value_parser = axis_or_vector, allow_hyphen_values = true)]
    pub(super) cut_normal: Option<[f64; 3]>,
    /// The sphere's centre, in fractions of the bounding box [default: 0.5,0.5,0.5; for --cut sphere alone, on the near side]
    #[arg(help_heading = "Cutting", long, value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true)]
    pub(super) cut_center: Option<[f64; 3]>,
    /// How many layers are peeled off [default: 1]
    #[arg(help_heading = "Cutting", long, value_name = "N")]
    pub(super) cut_depth: Option<u32>,
    /// Lay this method's walls over a section; implies --section
    #[arg(help_heading = "Cutting", long, value_name = "NAME", ignore_case = true)]
    #[arg(value_parser = named(Method::ALL, Method::name), hide_possible_values = true)]
    pub(super) walls_of: Option<Method>,
    /// Select a vertex, counting from 0, or tet:INDEX, face:INDEX or edge:VERTEX,VERTEX
    #[arg(help_heading = "Cutting", long, value_name = "INDEX", value_parser = element)]
    pub(super) select: Option<Element>,
    /// Select the worst element of a ranking, and close in on it
    #[arg(help_heading = "Cutting", long, value_name = "WHAT", value_parser = choice::<Flaw>(), conflicts_with = "select")]
    pub(super) worst: Option<Flaw>,
    /// Which of the worst, from 1 [default: 1]
    #[arg(help_heading = "Cutting", long, value_name = "N", requires = "worst")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) rank: Option<u32>,
    /// Show only the selection and this many rings of neighbours
    #[arg(help_heading = "Cutting", long, value_name = "RINGS")]
    pub(super) isolate: Option<usize>,

    /// Jitter every vertex by up to this fraction of its shortest edge
    #[arg(help_heading = "Nudges", long, value_name = "0..1", value_parser = fraction)]
    pub(super) jitter: Option<f64>,
    /// The jitter's seed [default: 1]
    #[arg(help_heading = "Nudges", long, value_name = "N")]
    pub(super) seed: Option<u64>,
    /// Move a vertex by an offset; may be repeated
    #[arg(help_heading = "Nudges", long = "move", value_name = "INDEX:X,Y,Z", value_parser = vertex_move)]
    pub(super) moves: Vec<(usize, [f64; 3])>,

    /// Which axis points up [default: guessed from a mesh file's shape; with --view or --angles, z]
    #[arg(help_heading = "Camera", long, value_name = "AXIS", allow_hyphen_values = true, value_parser = choice::<UpAxis>())]
    pub(super) up: Option<UpAxis>,
    /// Look along an axis
    #[arg(help_heading = "Camera", long, value_name = "SIDE", conflicts_with = "angles", value_parser = choice::<AxisView>())]
    pub(super) view: Option<AxisView>,
    /// Degrees around the up axis and above the horizon [default: guessed; with --up, 28,20]
    #[arg(help_heading = "Camera", long, value_name = "AZIMUTH,ELEVATION", value_parser = numbers::<2>, allow_hyphen_values = true)]
    pub(super) angles: Option<[f64; 2]>,
    /// Look straight at the cut's plane, without perspective
    #[arg(help_heading = "Camera", long, value_name = "BOOL", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(super) square_on: Option<bool>,

    #[command(flatten)]
    pub(super) settings: ViewSettings,
}
