//! A list of numbers that takes four bytes for each while they are whole and near each other, as counts and
//! times in seconds are.

#[derive(Clone, Debug)]
pub(crate) enum Numbers {
    Near { first: f64, offsets: Vec<i32> },
    Any(Vec<f64>),
}

impl Default for Numbers {
    fn default() -> Self {
        Self::Near { first: 0.0, offsets: Vec::new() }
    }
}

impl Numbers {
    pub fn len(&self) -> usize {
        match self {
            Self::Near { offsets, .. } => offsets.len(),
            Self::Any(numbers) => numbers.len(),
        }
    }

    #[inline]
    pub fn get(&self, place: usize) -> Option<f64> {
        match self {
            Self::Near { first, offsets } => offsets.get(place).map(|&offset| first + f64::from(offset)),
            Self::Any(numbers) => numbers.get(place).copied(),
        }
    }

    /// It may be false of numbers that are whole but far apart.
    pub fn are_whole(&self) -> bool {
        matches!(self, Self::Near { first, .. } if first.fract() == 0.0)
    }

    pub fn iter(&self) -> impl Iterator<Item = f64> {
        (0..self.len()).filter_map(|place| self.get(place))
    }

    pub fn push(&mut self, number: f64) {
        match self {
            Self::Any(numbers) => numbers.push(number),
            Self::Near { first, offsets } => {
                if offsets.is_empty() {
                    *first = number;
                }
                let offset = (number - *first) as i32;
                if *first + f64::from(offset) == number {
                    offsets.push(offset);
                } else {
                    *self = Self::Any(self.iter().chain([number]).collect());
                }
            }
        }
    }

    pub fn shrink_to_fit(&mut self) {
        match self {
            Self::Near { offsets, .. } => offsets.shrink_to_fit(),
            Self::Any(numbers) => numbers.shrink_to_fit(),
        }
    }

    /// Those whose places pass the test.
    pub fn only(&self, is_kept: impl Fn(u32) -> bool) -> Self {
        self.iter().zip(0..).filter(|&(_, place)| is_kept(place)).map(|(number, _)| number).collect()
    }

    #[cfg(test)]
    pub fn bytes(&self) -> usize {
        match self {
            Self::Near { offsets, .. } => size_of::<i32>() * offsets.capacity(),
            Self::Any(numbers) => size_of::<f64>() * numbers.capacity(),
        }
    }
}

impl FromIterator<f64> for Numbers {
    fn from_iter<I: IntoIterator<Item = f64>>(numbers: I) -> Self {
        let mut all = Self::default();
        numbers.into_iter().for_each(|number| all.push(number));
        all.shrink_to_fit();
        all
    }
}
