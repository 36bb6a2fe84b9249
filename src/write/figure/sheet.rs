//! One figure: a shot, with its labels and legend set.

use glam::{UVec2, Vec2, Vec4};
use rayon::prelude::*;

use crate::render::{Image, Rasteriser};
use crate::scene::{
    Annotation, Candidates, Colour, DIMMED, Label, Labeller, Legend, Ornament, Paper, Scene, Shot, Snapshot,
    Sprite, Stratum, View,
};
use crate::{Progress, Result, Style};

/// A poster is drawn and written this many pixels at a time.
const PIXELS_PER_STRIP: u32 = 1 << 24;
const NO_ROOM: &str = "warning: the legend is left out, since the figure has no room for it; \
    raise --size, lower --label-size, or pass --legend off";

#[derive(Debug)]
pub(crate) struct Sheet {
    pub shot: Shot,
    /// Premultiplied.
    pub(super) background: Vec4,
    pub labels: Vec<Label>,
    pub legend: Legend,
    /// Whether an interactive page holds the graph's attributes.
    pub(super) has_attributes: bool,
    pub(super) paper: Option<Paper>,
    /// What the user should be told.
    pub(super) notes: Vec<String>,
}

impl Sheet {
    pub fn new(shot: Shot, transparent: bool) -> Self {
        let (Shot { scene, placement, view, highlight }, graph) = (&shot, shot.graph());
        let mut notes =
            Vec::from_iter(scene.unused_palette_values().into_iter().chain(scene.uncoloured_values()));
        let mut legend = Legend::with_highlight(scene, &graph.look, view, highlight.as_deref());
        if legend.is_left_out {
            notes.push(NO_ROOM.into());
            (legend.annotations, legend.height) = (Vec::new(), 0.0);
        }
        // A close-up runs on under the strips, which must then stay to keep the two apart.
        let (page, pixels) = (
            legend.page(view),
            graph.draw_list.discs.iter().map(|disc| view.pixel_from_world(placement.point(disc.vertex))),
        );
        if transparent && pixels.clone().all(|pixel| page.contains(pixel) || !view.rect().contains(pixel)) {
            legend = legend.without_backing();
        }
        let mut sheet = Self {
            background: if transparent {
                Vec4::ZERO
            } else {
                scene.style.theme.palette().background.to_vec()
            },
            paper: Paper::new(&scene.style, Some(view.size)),
            labels: Labeller::default().place(&shot, &Candidates::new(&shot), page),
            has_attributes: true,
            legend,
            notes,
            shot,
        };
        let annotations = Stratum::ALL.map(|stratum| sheet.annotations(stratum)).concat();
        sheet.notes.extend(crate::text::missing_glyphs(annotations.iter().filter_map(|annotation| {
            match annotation {
                Annotation::Caption(caption) => Some(&*caption.line),
                Annotation::Shape(..) => None,
            }
        })));
        sheet
    }

    pub fn with_attributes(mut self, has_attributes: bool) -> Result<Self> {
        let old = &self.shot.scene;
        let is_named_after_one = old
            .network
            .census()
            .is_some_and(|census| census.communities.iter().any(|group| group.marker.is_some()));
        if is_named_after_one && !has_attributes {
            let (style, filters) =
                (Style { hides_attributes: true, ..old.style.clone() }, old.shown.filters().to_vec());
            let scene = Scene::new(old.network.clone(), style, filters, Some(old), &Progress::new())?;
            self = Self::new(Shot { scene, ..self.shot }, self.background == Vec4::ZERO);
        }
        Ok(Self { has_attributes, ..self })
    }

    pub fn size(&self) -> UVec2 {
        self.shot.view.size
    }

    /// The stratum's draw list, if it has one, at the resolution of `view`.
    pub(super) fn snapshot(&self, stratum: Stratum, view: View) -> Option<Snapshot> {
        let mut snapshot = match stratum {
            Stratum::Graph => self.shot.with_view(view).graph(),
            Stratum::Highlight => self.shot.with_view(view).lit()?,
            _ => return None,
        };
        snapshot.look.background *= self.background.w;
        Some(snapshot)
    }

    pub(super) fn ornaments(&self, stratum: Stratum) -> Vec<Ornament> {
        let leaders = self
            .labels
            .iter()
            .filter_map(|label| label.leader.clone().filter(|_| stratum == Stratum::Labels));
        self.shot.ornaments(stratum).into_iter().chain(leaders).collect()
    }

    pub fn annotations(&self, stratum: Stratum) -> Vec<Annotation> {
        match stratum {
            Stratum::Labels => self.labels.iter().flat_map(Label::annotations).collect(),
            Stratum::Legend => self.legend.annotations.clone(),
            Stratum::Title => self.legend.title.clone(),
            _ => Vec::new(),
        }
    }

    /// The pixels, as strips from the top down.
    pub fn strips(&self, rasteriser: &mut Rasteriser) -> impl Iterator<Item = Result<Image>> {
        let (size, view) = (self.size(), self.shot.view);
        let strata = Stratum::ALL.map(|stratum| {
            let sprites = self.annotations(stratum).into_par_iter().map(|each| Sprite::new(&[each]));
            (stratum, self.ornaments(stratum), self.snapshot(stratum, view), sprites.collect::<Vec<_>>())
        });
        let height = (PIXELS_PER_STRIP / size.x).max(1);
        (0..size.y).step_by(height as usize).map(move |top| {
            let strip = view.tile(Vec2::new(0.0, top as f32), UVec2::new(size.x, height.min(size.y - top)));
            let mut image = Image::clear(strip.size);
            if strata.iter().flat_map(|stratum| &stratum.2).all(|snapshot| snapshot.look.background.w == 0.0)
            {
                image.pixels.fill(Colour::from_vec(self.background).0);
            }
            for (stratum, ornaments, snapshot, sprites) in &strata {
                ornaments.iter().for_each(|ornament| image.adorn(ornament, &view, top));
                if let Some(snapshot) = snapshot {
                    let drawn = rasteriser.draw(&snapshot.with_view(strip))?;
                    match (snapshot.look.background.w > 0.0, stratum) {
                        (true, _) => image = drawn,
                        (_, Stratum::Highlight) => image.dim_behind(&drawn, self.background, DIMMED),
                        _ => image.dim_behind(&drawn, self.background, 1.0),
                    }
                }
                sprites.iter().for_each(|sprite| image.overlay(sprite, top));
            }
            Ok(image)
        })
    }

    pub fn image(&self, rasteriser: &mut Rasteriser) -> Result<Image> {
        let mut pixels = Vec::new();
        for strip in self.strips(rasteriser) {
            pixels.append(&mut strip?.pixels);
        }
        Ok(Image { size: self.size(), pixels })
    }
}
