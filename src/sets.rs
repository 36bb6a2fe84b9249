//! Disjoint sets of vertices.

/// Union-find with path halving. Each set is named by one of its members.
pub(crate) struct Sets(Vec<u32>);

impl Sets {
    pub fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    pub fn find(&mut self, mut member: u32) -> u32 {
        loop {
            let above = self.0[member as usize];
            let further = self.0[above as usize];
            if above == further {
                return above;
            }
            self.0[member as usize] = further;
            member = further;
        }
    }

    /// Merges the set named `name` into the one named `into`, which keeps its name.
    pub fn attach(&mut self, name: u32, into: u32) {
        self.0[name as usize] = into;
    }

    /// Merges the sets of two members; false if they were one already.
    pub fn unite(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.attach(a.max(b), a.min(b));
        a != b
    }
}
