//! The `view` of a saved file: all that the viewer adds to a graph, its backbone and its positions.

use glam::UVec2;
use serde::{Deserialize, Serialize};

use super::{Camera, ColourScale, Style, View};
use crate::{Error, Filter, LayoutKind, Result};

/// Part of the saved format: a field may be added, with a default, but none renamed or removed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct SavedView {
    pub style: Style,
    #[serde(with = "crate::subset::saved")]
    pub filters: Vec<Filter>,
    /// The ids of the pinned vertices.
    pub pins: Vec<String>,
    /// The layout that the positions began as.
    pub layout: LayoutKind,
    /// The id of the vertex that it was rooted at.
    pub root: Option<String>,
    pub camera: Option<Camera>,
    /// The picture's width and height in pixels.
    pub size: Option<UVec2>,
    /// Pixels per point.
    pub scale: Option<f32>,
}

impl SavedView {
    pub fn from_json(json: serde_json::Value, file: &str) -> Result<Self> {
        let damaged = |cause: String| Error::Input {
            file: file.into(),
            line: None,
            cause: format!("in the saved view, {cause}"),
        };
        let is_first_release = json["style"].is_object() && json["style"].get("colour_scale").is_none();
        let mut view: Self = serde_json::from_value(json).map_err(|cause| damaged(cause.to_string()))?;
        // A style from before these settings keeps the colours that it had, and gains no marks.
        if is_first_release {
            view.style.colour_scale = ColourScale::Frequency;
            view.style.coastlines = false;
            view.style.arrows = view.style.arrows.or(Some(false));
        }
        view.style.validate().map_err(|cause| damaged(cause.to_string()))?;
        let usable = view
            .camera
            .is_none_or(|camera| (1e-35..1e35).contains(&camera.zoom) && camera.centre.as_vec2().is_finite())
            && view.size.is_none_or(|size| size.min_element() > 0)
            && view.scale.is_none_or(|scale| View::SCALE.contains(&scale));
        if usable { Ok(view) } else { Err(damaged("the camera, size or scale is out of range".into())) }
    }

    pub fn to_json(&self) -> Result<serde_json::Value> {
        serde_json::to_value(self)
            .map_err(|cause| Error::Invalid(format!("the view cannot be saved: {cause}")))
    }

    /// The camera that shows in `view` all that the saved one showed.
    pub fn camera_for(&self, view: &View) -> Option<Camera> {
        let camera = self.camera?;
        let points = |size: UVec2, scale: f32| size.as_dvec2() / f64::from(scale);
        let saved = points(self.size.unwrap_or(view.size), self.scale.unwrap_or(view.scale));
        Some(Camera { zoom: camera.zoom * (points(view.size, view.scale) / saved).min_element(), ..camera })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::Value;

    use super::*;

    /// Later releases may write more keys, but none fewer.
    fn assert_holds(written: &Value, saved: &Value) {
        match saved.as_object() {
            Some(members) => members.iter().for_each(|(key, value)| assert_holds(&written[key], value)),
            None => assert_eq!(written, saved),
        }
    }

    /// The file must never change: it stands for the views that users have kept.
    #[test]
    fn every_setting_of_a_version_1_view_is_understood() {
        let file = include_bytes!("../../tests/saved/version-1-view.json");
        let saved = &serde_json::from_slice::<Value>(file).unwrap()["lsqt"]["view"];
        assert_holds(&SavedView::from_json(saved.clone(), "view").unwrap().to_json().unwrap(), saved);
    }
}
