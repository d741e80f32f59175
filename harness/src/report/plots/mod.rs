//! The report's plots, one file each.

pub mod cactus;
pub mod differences;
pub mod pairs;
pub mod scatter;

use crate::store::ConfigInfo;

/// Gives a configuration the same colour and marker in every plot of a folder, whatever is shown.
#[derive(Clone, Copy)]
pub struct Styles<'a>(pub &'a [ConfigInfo]);

impl Styles<'_> {
    fn of(self, config: &ConfigInfo) -> usize {
        self.0.iter().filter(|it| !it.floor).position(|it| it.name == config.name).unwrap_or(0)
    }
}
