//! The sum of the forces on each node, with the stiffness that turns it into a stable step.

use glam::Vec2;

use super::geometry::golden_direction;

#[derive(Clone, Copy, Debug)]
struct Sum {
    force: Vec2,
    stiffness: f32,
}

#[derive(Debug)]
pub(super) struct Forces(Vec<Sum>);

impl Forces {
    /// Starts from each node's mass and the step it would take if nothing held it.
    pub fn new(drifts: impl Iterator<Item = (f32, Vec2)>) -> Self {
        Self(drifts.map(|(mass, drift)| Sum { force: drift * mass, stiffness: mass }).collect())
    }

    /// Asks the node to move by `step`, with this much say.
    pub fn urge(&mut self, node: u32, step: Vec2, stiffness: f32) {
        let sum = &mut self.0[node as usize];
        sum.force += step * stiffness;
        sum.stiffness += stiffness;
    }

    /// A spring between two nodes. `excess` says, from its length, by how much it is too long.
    pub fn spring(
        &mut self,
        centres: &[Vec2],
        [a, b]: [u32; 2],
        stiffness: f32,
        excess: impl Fn(f32) -> f32,
    ) {
        let (direction, length) = (centres[b as usize] - centres[a as usize]).normalize_and_length();
        let direction = if length > 0.0 { direction } else { golden_direction(a as usize + 2 * b as usize) };
        let step = direction * excess(length);
        self.urge(a, step, stiffness);
        self.urge(b, -step, stiffness);
    }

    /// Most of the step that would balance the node's forces if the others stood still. All of it
    /// would make the two ends of a spring swap overshoots for ever.
    pub fn step(&self, node: usize) -> Vec2 {
        0.8 * self.0[node].force / self.0[node].stiffness
    }
}
