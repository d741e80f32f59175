use super::{Progress, Search};
impl Search<'_> {
    pub(super) fn reduce_modulo(&mut self) -> Progress { Ok(false) }
    pub(super) fn apply_euclid(&mut self) -> Progress { Ok(false) }
}
