//! The `VIEW` flags, which override what a scene says.

pub(super) mod settings;

use std::path::{Path, PathBuf};

use dualvol_core::centers::Method;
use dualvol_pictures::quantities::{self, needs_spectrum};
use dualvol_pictures::scene::camera::{AxisView, UpAxis};
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::colormap::Colormap;
use dualvol_pictures::scene::cut::{Cut, CutShape};
use dualvol_pictures::scene::nudges::{Jitter, Nudges};
use dualvol_pictures::scene::view::{Element, Layer, Show, Side};
use dualvol_pictures::scene::{CameraGuess, Scene, SceneError, file};

use super::Outcome;
use super::input::{MethodArguments, named, share};
use super::values::{QuantityName, assignment, axis_or_vector, choice, numbers, one_of};
use settings::ViewSettings;

/// What `--pin` takes beside the sides' own names.
const PINS: [(&str, &str); 3] = [
    ("none", "Leave all vertices free"),
    ("bottom", "The side that it stands on"),
    ("base", "The same as z-min"),
];

#[derive(clap::Args)]
#[command(next_help_heading = "View")]
pub(super) struct ViewFlags {
    #[command(flatten)]
    method: MethodArguments,
    /// Two to four methods side by side
    #[arg(
        long,
        value_name = "NAME,NAME",
        value_delimiter = ',',
        conflicts_with = "method",
        ignore_case = true
    )]
    #[arg(value_parser = named(Method::ALL, Method::name), hide_possible_values = true)]
    compare: Vec<Method>,
    /// What to draw [default: cells]
    #[arg(long, value_name = "WHAT", value_parser = choice::<Show>())]
    show: Option<Show>,
    /// Layers to add
    #[arg(long, value_name = "LAYER,LAYER", value_delimiter = ',', num_args = 0..=1, value_parser = choice::<Layer>())]
    layers: Option<Vec<Layer>>,
    /// The headline when it is presented
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
    /// Use this mesh in place of a scene's, even if it differs
    #[arg(long = "use-mesh", value_name = "FILE")]
    mesh: Option<PathBuf>,
    /// Merge points that lie exactly on each other
    #[arg(long, value_name = "BOOL", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    weld: Option<bool>,

    /// The quantity to colour by [default: the one that --show comes with]
    #[arg(help_heading = "Colour", long, value_name = "NAME", alias = "colour")]
    #[arg(value_parser = QuantityName)]
    color: Option<String>,
    /// Regions to hide, by label or name
    #[arg(help_heading = "Colour", long, value_name = "REGION,REGION", value_delimiter = ',', num_args = 0..=1)]
    #[arg(allow_negative_numbers = true)]
    hide_regions: Option<Vec<String>>,
    /// Colour by the difference from this method
    #[arg(help_heading = "Colour", long, value_name = "NAME", ignore_case = true)]
    #[arg(value_parser = named(Method::ALL, Method::name), hide_possible_values = true)]
    difference: Option<Method>,
    /// The colormap [default: one that suits the quantity]
    #[arg(help_heading = "Colour", long, value_name = "NAME", value_parser = choice::<Colormap>())]
    colormap: Option<Colormap>,
    /// The values at the colormap's ends [default: all but the outliers]
    #[arg(help_heading = "Colour", long, value_name = "LOW,HIGH", value_parser = numbers::<2>, allow_hyphen_values = true)]
    range: Option<[f64; 2]>,
    /// Show only what has a value in this range
    #[arg(help_heading = "Colour", long, value_name = "LOW,HIGH", value_parser = numbers::<2>, allow_hyphen_values = true)]
    filter: Option<[f64; 2]>,

    /// Which eigenvector, from 1; implies --show eigenvector [default: 2]
    #[arg(help_heading = "Eigenvectors", long, value_name = "K")]
    mode: Option<usize>,
    /// Which vertices are held at zero [default: none]
    #[arg(help_heading = "Eigenvectors", long, value_name = "SIDE")]
    #[arg(value_parser = one_of(PINS.into_iter().chain(Side::WORDS.iter().copied())))]
    pin: Option<String>,
    /// Take the identity for M, as when some masses are not positive
    #[arg(help_heading = "Eigenvectors", long, value_name = "BOOL", hide_possible_values = true)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    unweighted: Option<bool>,

    /// How to cut the mesh open
    #[arg(help_heading = "Cutting", long, value_name = "SHAPE", value_parser = choice::<CutShape>())]
    cut: Option<CutShape>,
    /// The side that a plane hides: x, -x, y, … or X,Y,Z [default: the front]
    #[arg(help_heading = "Cutting", long, value_name = "AXIS", value_parser = axis_or_vector, allow_hyphen_values = true)]
    cut_normal: Option<[f64; 3]>,
    /// The sphere's centre, in shares of the bounding box [default: 0.5,0.5,0.5]
    #[arg(help_heading = "Cutting", long, value_name = "X,Y,Z", value_parser = numbers::<3>, allow_hyphen_values = true)]
    cut_center: Option<[f64; 3]>,
    /// How many layers are peeled off [default: 1]
    #[arg(help_heading = "Cutting", long, value_name = "N")]
    cut_depth: Option<u32>,
    /// Select a vertex, counting from 0
    #[arg(help_heading = "Cutting", long, value_name = "INDEX")]
    select: Option<usize>,
    /// Show only the selection and this many rings of neighbours
    #[arg(help_heading = "Cutting", long, value_name = "RINGS")]
    isolate: Option<usize>,

    /// Jitter every vertex by up to this share of its shortest edge
    #[arg(help_heading = "Nudges", long, value_name = "0..1", value_parser = share)]
    jitter: Option<f64>,
    /// The jitter's seed [default: 1]
    #[arg(help_heading = "Nudges", long, value_name = "N")]
    seed: Option<u64>,
    /// Move a vertex by an offset; may be repeated
    #[arg(help_heading = "Nudges", long = "move", value_name = "INDEX:X,Y,Z", value_parser = assignment)]
    moves: Vec<(usize, [f64; 3])>,

    /// Which axis points up [default: guessed from a mesh file's shape; with --view or --angles, z]
    #[arg(help_heading = "Camera", long, value_name = "AXIS", allow_hyphen_values = true, value_parser = choice::<UpAxis>())]
    up: Option<UpAxis>,
    /// Look along an axis
    #[arg(help_heading = "Camera", long, value_name = "SIDE", conflicts_with = "angles", value_parser = choice::<AxisView>())]
    view: Option<AxisView>,
    /// Degrees around the up axis and above the horizon [default: guessed; with --up, 28,20]
    #[arg(help_heading = "Camera", long, value_name = "AZIMUTH,ELEVATION", value_parser = numbers::<2>, allow_hyphen_values = true)]
    angles: Option<[f64; 2]>,

    #[command(flatten)]
    settings: ViewSettings,
}

pub(super) fn set<T>(field: &mut T, flag: Option<T>) {
    if let Some(value) = flag {
        *field = value;
    }
}

impl ViewFlags {
    /// The scene of `input`, with the flags applied.
    pub(super) fn scene(&self, input: Option<&Path>) -> Outcome<Scene> {
        // Flags that are wrong on their own are a wrong call, whatever the input.
        self.apply(&mut Scene::default()).map_err(super::wrong_call)?;
        let mut scene = input
            .or(self.mesh.as_deref())
            .map_or(Ok(Scene::default()), |input| file::open(input, self.mesh.as_deref()))?;
        let is_rewelded =
            self.weld.is_some_and(|weld| weld != scene.mesh.weld) && scene.mesh.builtin_name().is_none();
        if is_rewelded && scene.nudges != Nudges::default() {
            return Err(format!(
                "{}: the scene has nudges, and --weld would change what they mean",
                scene.mesh.name()
            )
            .into());
        }
        self.apply(&mut scene)?;
        if scene.view.isolate.is_some() && self.isolate.is_some() && scene.view.selection.is_none() {
            return Err(super::wrong_call("--isolate needs a selection (--select INDEX)"));
        }
        if self.settings.has("inset") && scene.style.inset && scene.view.selection.is_none() {
            return Err(super::wrong_call("--inset needs a selection (--select INDEX)"));
        }
        Ok(scene)
    }

    fn apply(&self, scene: &mut Scene) -> Result<(), SceneError> {
        if self.compare.len() == 1 {
            return Err(SceneError::new("--compare needs two to four methods"));
        }
        if self.method.method.is_some() || !self.compare.is_empty() {
            scene.compare.clone_from(&self.compare);
        }
        scene.title = self.title.clone().or(scene.title.take());
        set(&mut scene.mesh.weld, self.weld);
        set(&mut scene.method, self.method.method);
        set(&mut scene.solver, self.method.options.solver);
        scene.blend = self.method.options.blend.or(scene.blend);
        self.apply_to_view(scene);
        self.apply_to_cut(scene);

        let saved = scene.nudges.jitter.unwrap_or(Jitter { seed: 1, amplitude: 0.0 });
        let jitter = Jitter {
            seed: self.seed.unwrap_or(saved.seed),
            amplitude: self.jitter.unwrap_or(saved.amplitude),
        };
        scene.nudges.jitter = (jitter.amplitude > 0.0).then_some(jitter);
        self.moves.iter().for_each(|&(vertex, offset)| scene.nudges.set_offset(vertex, offset.into()));

        let camera = &mut scene.camera;
        set(&mut camera.up, self.up);
        self.view.into_iter().for_each(|side| camera.look_from(side));
        self.angles.into_iter().for_each(|angles| [camera.azimuth, camera.elevation] = angles);
        if self.up.is_some()
            || self.view.is_some()
            || self.angles.is_some()
            || self.isolate.is_some()
            || self.mesh.is_some()
        {
            camera.framing = None;
        }

        let is_aimed = self.up.is_some() || self.view.is_some() || self.angles.is_some();
        let guess = CameraGuess {
            cut_normal: self.cut_normal.is_none(),
            pin_side: self.pin.as_deref() == Some("bottom"),
        };
        scene.guess = scene.guess.filter(|_| !is_aimed).and(Some(guess));
        scene.image.mark_selection |= self.select.is_some();
        scene.validate()
    }

    fn apply_to_view(&self, scene: &mut Scene) {
        let before = scene.view.clone();
        self.settings.apply(scene);
        let view = &mut scene.view;
        let implied = self.settings.has("quality").then(|| "quality".to_owned());
        view.color = self.color.clone().or(implied).or(view.color.take().filter(|_| self.show.is_none()));
        set(&mut view.show, self.show);
        if self.mode.is_some() && self.show.is_none() && self.color.is_none() && !needs_spectrum(view) {
            (view.show, view.color) = (Show::Eigenvector, None);
        }
        // These two shapes come with no quantity, so a mode can only be meant as their colour.
        if self.mode.is_some()
            && view.color.is_none()
            && matches!(self.show, Some(Show::Tets | Show::Surface))
        {
            view.color = Some("eigenvector".to_owned());
        }
        view.difference = self.difference.or(view.difference);
        set(&mut view.eigenvector.mode, self.mode);
        if let Some(pin) = self.pin.as_deref() {
            let bottom = Side::under(self.up.unwrap_or(scene.camera.up));
            view.eigenvector.pin_base = pin != "none";
            view.eigenvector.pin_side =
                if pin == "bottom" { bottom } else { Side::named(pin).unwrap_or(Side::LeastZ) };
        }
        set(&mut view.eigenvector.unweighted, self.unweighted);
        if (view.show, &view.color, view.difference, &view.eigenvector, view.quality, view.log)
            != (
                before.show,
                &before.color,
                before.difference,
                &before.eigenvector,
                before.quality,
                before.log,
            )
        {
            view.forget_limits();
            view.eigenvector.samples.clear();
        }
        view.range = self.range.or(view.range);
        view.filter = self.filter.or(view.filter);
        view.colormap = self.colormap.or(view.colormap);
        view.selection = self.select.map(Element::Vertex).or(view.selection);
        view.isolate = self.isolate.or(view.isolate);
        set(&mut view.hidden_regions, self.hide_regions.clone());
        set(&mut view.layers, self.layers.clone());
    }

    fn apply_to_cut(&self, scene: &mut Scene) {
        let is_hidden_inside =
            self.color.as_deref().and_then(quantities::named).is_some_and(|found| found.is_only_inside())
                && scene.view.filter.is_none()
                && scene.view.isolate.is_none();
        let (cut, up) = (&mut scene.view.cut, self.up.unwrap_or(scene.camera.up));
        if cut.shape == CutShape::None {
            if self.up.is_some() || cut.normal == Cut::default().normal {
                cut.normal = up.axes()[2].into();
            }
            // A place for a cut asks for the cut.
            let implied = [
                (self.settings.has("cut-thickness"), CutShape::Slab),
                (self.cut_normal.is_some() || self.settings.has("cut-position"), CutShape::Plane),
                (self.cut_center.is_some() || self.settings.has("cut-radius"), CutShape::Sphere),
                (self.cut_depth.is_some(), CutShape::Peel),
                (is_hidden_inside, CutShape::Plane),
            ];
            set(&mut cut.shape, implied.into_iter().find_map(|(is_given, shape)| is_given.then_some(shape)));
        }
        set(&mut cut.shape, self.cut);
        set(&mut cut.normal, self.cut_normal);
        set(&mut cut.center, self.cut_center);
        set(&mut cut.depth, self.cut_depth);
    }
}
