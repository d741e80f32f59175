//! Our solver at work on one check. It has a process of its own, so that whatever becomes of it, the
//! client still gets Z3's answer.

use crate::command::Core;
use crate::platform;
use crate::process::Process;
use expsmt::Script;
use std::io;
use std::process::{Command, Stdio};
use std::time::Duration;

/// Makes this program the helper. Z3 has no such option.
pub const FLAG: &str = "--be-the-helper";
const MEBIBYTES: &str = "EXPSMT_Z3_HELPER_MEBIBYTES";
const DEFAULT_MEBIBYTES: u32 = 2048;

/// What all releases of Z3 agree on. They differ on 0⁰ and on negative exponents. The power is a
/// real, which Z3 rounds down where `div` and `mod` meet it, as we do for a defined function.
const CAUTIOUS_POWER: &str = "(declare-fun |some power| (Real Real) Real)
    (define-fun ^ ((b Real) (e Real)) Real
      (ite (and (is_int b) (is_int e) (>= (to_int e) 0) (or (> (to_int e) 0) (distinct (to_int b) 0)))
           (to_real (** (to_int b) (to_int e)))
           (|some power| b e)))
    (define-fun div ((a Int) (b Int)) Int (div a b))
    (define-fun mod ((a Int) (b Int)) Int (mod a b))";

pub fn serve() -> ! {
    platform::be_expendable();
    expsmt::program::exit_without_cleanup();
    let mut script = Script::default();
    script.interactive = true;
    script.memory =
        std::env::var(MEBIBYTES).ok().and_then(|it| Some(it.parse::<u64>().ok()? << 20));
    _ = expsmt::program::assist(&script, &mut io::stdin().lock(), &mut io::stdout().lock());
    platform::exit_at_once()
}

pub enum Finding {
    Unsat(WholeCores),
    NoPower,
    /// With the reason.
    Nothing(String),
}

/// The cores that list all that they may, for when no smaller one comes in time.
#[derive(Default)]
pub struct WholeCores([Vec<u8>; 2]);

impl WholeCores {
    pub fn get(&self, core: Core) -> Vec<u8> {
        self.0[usize::from(core == Core::Assumptions)].clone()
    }
}

pub struct Helper {
    pub process: Process,
}

impl Helper {
    /// `problem` ends with the check.
    pub fn start(problem: Vec<u8>, is_cautious: bool, mebibytes: Option<u32>) -> io::Result<Self> {
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(FLAG).stderr(Stdio::null());
        command.env(MEBIBYTES, mebibytes.unwrap_or(DEFAULT_MEBIBYTES).to_string());
        let mut process = Process::start(command, false)?;
        if is_cautious {
            process.unsent.extend(CAUTIOUS_POWER.as_bytes());
        }
        process.unsent.extend(problem);
        Ok(Self { process })
    }

    pub fn finding(&mut self) -> Option<Finding> {
        let is_unsat = self.process.received.make_contiguous().starts_with(b"unsat\0");
        let finding = match is_unsat {
            true => self.messages().map(|[_, full, part]| Finding::Unsat(WholeCores([full, part]))),
            false => self.messages().map(|[message]| match &*String::from_utf8_lossy(&message) {
                "no power" => Finding::NoPower,
                other => Finding::Nothing(format!("expsmt says: {other}")),
            }),
        };
        finding.or_else(|| self.process.is_silent().then(|| Finding::Nothing("expsmt died".into())))
    }

    pub fn ask_for(&mut self, core: Core, time: Duration) {
        let name = if core == Core::Full { "core" } else { "assumptions" };
        let milliseconds = time.as_millis().max(1);
        let request = format!("(set-option :timeout {milliseconds})(get-unsat-{name})");
        self.process.unsent.extend(request.as_bytes());
    }

    /// The next `N` messages, once all of them are there.
    pub fn messages<const N: usize>(&mut self) -> Option<[Vec<u8>; N]> {
        let received = &mut self.process.received;
        let (end, _) = received.iter().enumerate().filter(|&(_, &byte)| byte == 0).nth(N - 1)?;
        let text = Vec::from_iter(received.drain(..=end));
        let mut messages = text.split(|&byte| byte == 0);
        Some(std::array::from_fn(|_| messages.next().unwrap_or_default().to_vec()))
    }
}
