//! Which programs a configuration runs. Two configurations of one program share its bugs, so neither
//! confirms the other's answers.

use super::ConfigInfo;

/// These only start what follows them. A version may follow the name, as in `python3.12`.
const LAUNCHERS: [&str; 23] = [
    "bash", "command", "dash", "env", "exec", "ionice", "java", "nice", "node", "nohup", "numactl",
    "perl", "prlimit", "python", "ruby", "runlim", "setsid", "sh", "stdbuf", "taskset", "time",
    "timeout", "zsh",
];
/// Options of a launcher that take the next word, which so is no program.
const WITH_VALUE: [(&str, &[&str]); 3] = [
    ("env", &["-u", "--unset", "-C", "--chdir"]),
    ("time", &["-f", "--format", "-o", "--output"]),
    ("timeout", &["-s", "--signal"]),
];

impl ConfigInfo {
    /// Whether the two may run one program. What a script file or a program calls cannot be seen.
    pub fn is_same_program(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.programs(), other.programs());
        ours.is_empty()
            || theirs.is_empty()
            || ours.iter().any(|it| theirs.contains(it) || other.names(it))
            || theirs.iter().any(|it| self.names(it))
    }

    /// Whether a word of the command is `program`, as behind a launcher that is not known here.
    fn names(&self, program: &str) -> bool {
        self.command.iter().any(|word| file_name(word) == program)
    }

    /// The hash of the command's first word.
    pub fn program_digest(&self) -> &str {
        self.digest.split('-').next().unwrap_or_default()
    }

    /// File names, and the hash by which a renamed copy is known.
    fn programs(&self) -> Vec<&str> {
        let mut programs = Vec::from_iter(self.preset.as_ref().map(|_| "expsmt"));
        match first_program(self.command.iter().map(String::as_str)) {
            Some(0) => programs.extend([self.program(), self.program_digest()]),
            Some(at) if self.command[at - 1].starts_with('-') => {
                programs.extend(called_by(&self.command[at]));
            }
            Some(at) => programs.push(file_name(&self.command[at])),
            None => {}
        }
        programs.retain(|name| !name.is_empty());
        programs
    }
}

/// The programs of a script such as `sh -c` takes.
fn called_by(script: &str) -> impl Iterator<Item = &str> {
    script.split(['|', '&', ';', '(', ')', '\n']).flat_map(|step| {
        let words = step.split_whitespace().map(|word| word.trim_matches(['\'', '"']));
        // A quoted path may hold blanks, which leaves its file name in a later word.
        let paths = words.clone().filter(|word| word.contains('/') && !word.contains(['<', '>']));
        let first = first_program(words.clone()).and_then(|at| words.clone().nth(at));
        first.into_iter().chain(paths).map(file_name)
    })
}

/// Its place among `words`.
fn first_program<'a>(mut words: impl Iterator<Item = &'a str>) -> Option<usize> {
    let (mut options, mut is_value): (&[&str], _) = (&[], false);
    words.position(|word| {
        let was_value = std::mem::replace(&mut is_value, options.contains(&word));
        if LAUNCHERS.contains(&file_name(word)) {
            options = WITH_VALUE.iter().find(|it| it.0 == file_name(word)).map_or(&[], |it| it.1);
        }
        !was_value && is_program(word)
    })
}

/// Whether `word` is neither a launcher nor one of its options, settings or numbers.
fn is_program(word: &str) -> bool {
    let name = file_name(word).trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let is_argument = word.starts_with(|c: char| "-{$".contains(c) || c.is_ascii_digit())
        || word.split('/').next().is_some_and(|start| start.contains('='));
    word.contains(char::is_whitespace) && !word.starts_with('/')
        || !is_argument && !LAUNCHERS.contains(&name)
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn config(command: &str, digest: &str) -> ConfigInfo {
        let command = shlex::split(command).unwrap();
        ConfigInfo { command, digest: digest.to_owned(), ..ConfigInfo::default() }
    }

    #[test]
    fn a_program_is_known_behind_a_launcher_and_under_another_name() {
        let z3 = config("/opt/z3 {file}", "a-1");
        for (command, digest, same) in [
            ("/usr/bin/z3 -st {file}", "b-2", true),
            ("/opt/copy {file}", "a-2", true),
            ("/usr/bin/env A=/b timeout -k 1 {timeout} z3 {file}", "c-1", true),
            ("/bin/sh -c 'ulimit -s 9; cat {file} | exec z3 -in'", "d-1", true),
            ("/bin/sh -c \"'/my solvers/z3' {file}\"", "d-1", true),
            ("/usr/bin/timeout -s KILL 5 z3 {file}", "c-1", true),
            ("/bin/sh -c 'env -u HOME z3 {file}'", "d-1", true),
            ("/usr/bin/chrt -b 0 /usr/bin/z3 {file}", "c-1", true),
            ("/opt/cvc5 --z3 {file}", "e-1", false),
            ("/bin/sh -c 'cvc5 {file}'", "d-2", false),
        ] {
            assert_eq!(config(command, digest).is_same_program(&z3), same, "{command}");
            assert_eq!(z3.is_same_program(&config(command, digest)), same, "{command}");
        }
        let killed = |name| config(&format!("timeout -s KILL 5 {name} {{file}}"), "c-1");
        assert!(!killed("z3").is_same_program(&killed("cvc5")));
        let script = |name| config(&format!("/usr/bin/python3.12 -u /x/{name} {{file}}"), "f-1");
        assert!(script("a.py").is_same_program(&script("a.py")));
        assert!(!script("a.py").is_same_program(&script("b.py")));
    }
}
