//! One texture that holds the sprites of labels, so that each is drawn from outlines only once.

use glam::{UVec2, Vec2};
use hashbrown::HashMap;

use super::{Gpu, PICTURE_FORMAT};
use crate::scene::{Colour, Rect, Sprite};

const SIDE: u32 = 2048;

/// The hash of a label's text, the bits of its size and angle, and its colour.
pub(crate) type SpriteKey = (u64, [u32; 2], Colour);

#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub texels: Rect,
    /// From the caption's anchor to the sprite's corner.
    pub offset: Vec2,
}

pub(super) struct Atlas {
    pub texture: wgpu::Texture,
    slots: HashMap<SpriteKey, Slot>,
    /// Sprites fill shelves from the left and the top.
    next: UVec2,
    shelf_height: u32,
}

impl Atlas {
    pub fn new(gpu: &Gpu, side: Option<u32>) -> Self {
        let side = side.unwrap_or(SIDE).min(gpu.limits.max_texture_dimension_2d);
        let texture = gpu.texture("labels", UVec2::splat(side), PICTURE_FORMAT);
        Self { texture, slots: HashMap::new(), next: UVec2::ZERO, shelf_height: 0 }
    }

    pub fn get(&self, key: SpriteKey) -> Option<Slot> {
        self.slots.get(&key).copied()
    }

    /// Returns false if there is no room.
    pub fn insert(&mut self, gpu: &Gpu, key: SpriteKey, sprite: &Sprite, anchor: Vec2) -> bool {
        let side = self.texture.width();
        if self.next.x + sprite.size.x > side {
            (self.next, self.shelf_height) = (UVec2::new(0, self.next.y + self.shelf_height), 0);
        }
        if (self.next + sprite.size).max_element() > side {
            return false;
        }
        gpu.write_texels(&self.texture, self.next, sprite.size, &sprite.pixels);
        self.slots.insert(
            key,
            Slot {
                texels: Rect::new(self.next.as_vec2(), sprite.size.as_vec2()),
                offset: sprite.origin - anchor,
            },
        );
        self.next.x += sprite.size.x;
        self.shelf_height = self.shelf_height.max(sprite.size.y);
        true
    }
}
