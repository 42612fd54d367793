//! The numbers of a plot, apart from how it is drawn.

/// Curves over shared axes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Plot {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub log_x: bool,
    pub log_y: bool,
    pub series: Vec<Series>,
}

/// One curve. That of a method is named by [`Method::name`](crate::centers::Method::name).
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Series {
    pub name: String,
    /// `[x, y]`, ascending in x.
    pub points: Vec<[f64; 2]>,
}
