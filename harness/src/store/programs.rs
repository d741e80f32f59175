//! Which programs a configuration runs. Two configurations of one program share its bugs, so neither
//! confirms the other's answers.

use super::ConfigInfo;

/// These only start what follows them. A version may follow the name, as in `python3.12`.
const LAUNCHERS: [&str; 23] = [
    "bash", "command", "dash", "env", "exec", "ionice", "java", "nice", "node", "nohup", "numactl",
    "perl", "prlimit", "python", "ruby", "runlim", "setsid", "sh", "stdbuf", "taskset", "time",
    "timeout", "zsh",
];

impl ConfigInfo {
    /// Whether the two may run one program. What a script file or a program calls cannot be seen.
    pub fn is_same_program(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.programs(), other.programs());
        ours.is_empty() || theirs.is_empty() || ours.iter().any(|it| theirs.contains(it))
    }

    /// The hash of the command's first word.
    pub fn program_digest(&self) -> &str {
        self.digest.split('-').next().unwrap_or_default()
    }

    /// File names, and the hash by which a renamed copy is known.
    fn programs(&self) -> Vec<&str> {
        let mut programs = Vec::from_iter(self.preset.as_ref().map(|_| "expsmt"));
        match self.command.iter().position(|word| is_program(word)) {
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
        let mut words = step.split_whitespace().map(|word| word.trim_matches(['\'', '"']));
        // A quoted path may hold blanks, which leaves its file name in a later word.
        let paths = words.clone().filter(|word| word.contains('/') && !word.contains(['<', '>']));
        words.find(|word| is_program(word)).into_iter().chain(paths).map(file_name)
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
            ("/opt/cvc5 --z3 {file}", "e-1", false),
            ("/bin/sh -c 'cvc5 {file}'", "d-2", false),
        ] {
            assert_eq!(config(command, digest).is_same_program(&z3), same, "{command}");
        }
        let script = |name| config(&format!("/usr/bin/python3.12 -u /x/{name} {{file}}"), "f-1");
        assert!(script("a.py").is_same_program(&script("a.py")));
        assert!(!script("a.py").is_same_program(&script("b.py")));
    }
}
