//! `get-info`, and the statistics that `--stats` prints too.

use super::Session;
use crate::Reason;
use crate::check::Verdict;
use crate::print::Quoted;
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexpr;

impl Session<'_> {
    pub(super) fn get_info(&mut self, command: Sexpr) -> Result<()> {
        let keyword = command.parts::<2>("(get-info keyword)")?[1].keyword()?;
        let value = match &*keyword {
            ":name" => Quoted("expsmt").to_string(),
            ":version" => Quoted(env!("CARGO_PKG_VERSION")).to_string(),
            ":authors" => Quoted("the expsmt project").to_string(),
            ":error-behavior" => "continued-execution".to_owned(),
            ":assertion-stack-levels" => self.stack.depth.to_string(),
            ":rlimit" => self.effort.to_string(),
            ":reason-unknown" => match self.reason() {
                Some(Reason::OutOfMemory) => "memout".to_owned(),
                Some(Reason::Incomplete(_) | Reason::NoLemma) => "incomplete".to_owned(),
                reason => Quoted(reason.map_or(String::new(), Reason::to_string)).to_string(),
            },
            other => {
                let is_known = other == ":all-statistics";
                self.say(if is_known { self.statistics_text() } else { "unsupported".to_owned() });
                return Ok(());
            }
        };
        self.say(format_args!("({keyword} {value})"));
        Ok(())
    }

    fn reason(&self) -> Option<&Reason> {
        match &self.last.as_ref()?.verdict {
            Verdict::Unknown(reason) => Some(reason),
            _ => None,
        }
    }

    pub(super) fn statistics_text(&self) -> String {
        let statistics = &self.statistics;
        let mut lines = vec![format!(":iterations {}", statistics.iterations)];
        let total: u64 = statistics.lemmas.values().sum();
        lines.push(format!(":lemmas {total}"));
        lines.extend(
            statistics.lemmas.iter().map(|(kind, count)| format!(":lemmas-{kind} {count}")),
        );
        lines.extend(statistics.rules.iter().map(|(rule, count)| format!(":rule-{rule} {count}")));
        lines.push(format!(":rlimit-count {}", statistics.effort()));
        for (stage, time) in &statistics.time {
            lines.push(format!(":time-{stage} {:.6}", time.as_secs_f64()));
        }
        lines.extend(match self.reason() {
            Some(reason) => Some(format!(":reason-unknown {}", Quoted(reason))),
            None => statistics.decided_by.map(|stage| format!(":decided-by {stage}")),
        });
        format!("({})", lines.join("\n "))
    }
}
