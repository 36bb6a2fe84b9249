//! What a scenario's frames cost, and how many of their pictures were true.
//!
//! Drawing every picture again to check it would take a large graph many minutes. So the frames are cut into
//! stretches, and the first new picture of each is copied. Once the clock has stopped, it is compared with the
//! exact one, and stands for its stretch.

use std::time::Duration;

use serde::Serialize;

use crate::Result;
use crate::render::{Image, cpu};
use crate::scene::{Snapshot, Stratum};
use crate::viewer::frame_log::{milliseconds, percentiles};
use crate::viewer::headless::Headless;

const STRETCHES: usize = 15;
/// A picture is true if this share of its drawn pixels are this near the exact ones, in every channel.
const TRUE_SHARE: f64 = 0.99;
const TOLERANCE: u8 = 8;

#[derive(Debug, Serialize)]
pub(crate) struct Scenario {
    pub frames: usize,
    pub p50_ms: f64,
    pub p95_ms: f64,
    pub max_ms: f64,
    pub settle_ms: f64,
    /// How many pictures were drawn or made up of tiles during the frames; the others showed an earlier one.
    pub pictures: u64,
    /// Of the graph or, in `hover`, where that stays as it is, of highlights.
    pub pictures_per_s: f64,
    pub true_pictures_per_s: f64,
    /// The median of the frames.
    pub uploaded_bytes: u64,
}

pub(super) struct FrameTally {
    stratum: Stratum,
    frames: usize,
    times: Vec<Duration>,
    uploads: Vec<u64>,
    /// The viewer's counts of pictures at the start and at the last frame, and of bytes at the last frame.
    first_pictures: [u64; 2],
    pictures: [u64; 2],
    uploaded: u64,
    samples: Vec<SampledPicture>,
}

struct SampledPicture {
    stretch: usize,
    snapshot: Snapshot,
    copy: wgpu::Texture,
    /// The frames of its stretch that had a new picture.
    stands_for: u64,
}

impl FrameTally {
    pub fn new(viewer: &Headless, stratum: Stratum, frames: usize) -> Self {
        let (pictures, uploaded) = (viewer.presenter.pictures(), viewer.app.log.uploaded);
        let (times, uploads, samples) = Default::default();
        Self { stratum, frames, times, uploads, first_pictures: pictures, pictures, uploaded, samples }
    }

    /// Notes a frame that has just been drawn.
    pub fn add(&mut self, viewer: &mut Headless, time: Duration) -> Result<()> {
        let (stretch, layer) =
            (self.times.len() * STRETCHES / self.frames, usize::from(self.stratum != Stratum::Graph));
        let before = std::mem::replace(&mut self.pictures, viewer.presenter.pictures());
        self.times.push(time);
        self.uploads
            .push(viewer.app.log.uploaded - std::mem::replace(&mut self.uploaded, viewer.app.log.uploaded));
        match self.samples.last_mut() {
            _ if before[layer] == self.pictures[layer] => {}
            Some(sample) if sample.stretch == stretch => sample.stands_for += 1,
            _ => {
                let sample = |(snapshot, copy)| SampledPicture { stretch, snapshot, copy, stands_for: 1 };
                self.samples.extend(viewer.presenter.copy_of(self.stratum)?.map(sample));
            }
        }
        Ok(())
    }

    pub fn scenario(mut self, viewer: &mut Headless, settling: Duration) -> Result<Scenario> {
        let (mut shown, mut true_ones) = (0, 0);
        for SampledPicture { snapshot, copy, stands_for, .. } in &self.samples {
            let background =
                (snapshot.look.background * 255.0).round().to_array().map(|channel| channel as u8);
            let share = share_near(&viewer.presenter.gpu.read(copy)?, &cpu::draw(snapshot), background);
            shown += stands_for;
            true_ones += if share >= TRUE_SHARE { *stands_for } else { 0 };
        }
        let seconds = self.times.iter().sum::<Duration>().as_secs_f64();
        let rate = |count: u64| (10.0 * count as f64 / seconds).round() / 10.0;
        let [p50_ms, p95_ms, max_ms] = percentiles(self.times).map(milliseconds);
        self.uploads.sort_unstable();
        Ok(Scenario {
            frames: self.uploads.len(),
            p50_ms,
            p95_ms,
            max_ms,
            settle_ms: milliseconds(settling),
            pictures: [0, 1].into_iter().map(|layer| self.pictures[layer] - self.first_pictures[layer]).sum(),
            pictures_per_s: rate(shown),
            true_pictures_per_s: rate(true_ones),
            uploaded_bytes: self.uploads[(self.uploads.len() - 1) / 2],
        })
    }
}

/// Of the pixels that either picture draws on, the share in which they agree.
fn share_near(picture: &Image, exact: &Image, background: [u8; 4]) -> f64 {
    let drawn =
        picture.pixels.iter().zip(&exact.pixels).filter(|&(a, b)| *a != background || *b != background);
    let is_near = |(a, b): &(&[u8; 4], &[u8; 4])| a.iter().zip(*b).all(|(a, b)| a.abs_diff(*b) <= TOLERANCE);
    match drawn.clone().count() {
        0 => 1.0,
        count => drawn.filter(is_near).count() as f64 / count as f64,
    }
}

#[test]
fn the_background_does_not_make_a_picture_true() {
    let image =
        |drawn: &[[u8; 4]]| Image { size: (1000, 1).into(), pixels: [drawn, &[[5; 4]; 996]].concat() };
    let exact = image(&[[100; 4], [100; 4], [100; 4], [5; 4]]);
    assert_eq!(share_near(&image(&[[108; 4], [100, 100, 91, 100], [5; 4], [13; 4]]), &exact, [5; 4]), 0.5);
    assert_eq!(share_near(&exact, &exact, [5; 4]), 1.0);
}
