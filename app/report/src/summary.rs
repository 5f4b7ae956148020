//! A sample of scores in a few figures.

/// One solver's scores on one instance, or any other sample.
#[derive(Debug, Clone, PartialEq)]
pub struct Summary {
    /// The lowest first. There is at least one.
    pub scores: Vec<f64>,
    /// Their mean.
    pub mean: f64,
    /// Their sample standard deviation, if there are two or more.
    pub deviation: Option<f64>,
}

impl Summary {
    /// `None` for an empty sample.
    pub fn of(scores: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut scores: Vec<f64> = scores.into_iter().collect();
        scores.sort_by(f64::total_cmp);
        let count = scores.len() as f64;
        let mean = scores.iter().sum::<f64>() / count;
        let squares: f64 = scores.iter().map(|score| (score - mean).powi(2)).sum();
        let deviation = (count > 1.0).then(|| (squares / (count - 1.0)).sqrt());
        (count > 0.0).then_some(Self { scores, mean, deviation })
    }

    /// The highest score.
    pub fn best(&self) -> f64 {
        self.quantile(1.0)
    }

    /// The score at a share of the way from lowest to highest, interpolated.
    pub fn quantile(&self, share: f64) -> f64 {
        let place = share * (self.scores.len() - 1) as f64;
        let [below, above] = [place.floor(), place.ceil()].map(|at| self.scores[at as usize]);
        below + (above - below) * place.fract()
    }
}
