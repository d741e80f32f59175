//! What `push` and `pop` leave of a script.

/// The declarations, definitions and assertions in force.
#[derive(Default)]
pub struct Stack<'a> {
    /// Each command's parts and text.
    pub commands: Vec<(Vec<&'a [u8]>, &'a [u8])>,
    /// For each `push`, the number of commands before it and its number of levels.
    pushes: Vec<(usize, usize)>,
}

impl<'a> Stack<'a> {
    pub fn run(&mut self, parts: &[&'a [u8]], text: &'a [u8]) {
        let mut levels =
            parts.get(1).and_then(|it| str::from_utf8(it).ok()?.parse().ok()).unwrap_or(1);
        match parts.first().copied().unwrap_or_default() {
            b"push" => self.pushes.push((self.commands.len(), levels)),
            b"pop" => {
                while levels > 0
                    && let Some((length, pushed)) = self.pushes.pop()
                {
                    self.commands.truncate(length);
                    self.pushes.extend((pushed > levels).then(|| (length, pushed - levels)));
                    levels = levels.saturating_sub(pushed);
                }
            }
            b"reset" | b"reset-assertions" => *self = Self::default(),
            name if name == b"assert" || name.starts_with(b"de") => {
                self.commands.push((parts.to_vec(), text));
            }
            _ => {}
        }
    }
}
