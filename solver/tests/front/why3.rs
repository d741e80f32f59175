//! The prover entry and the driver in `clients/why3`, with the real Why3.

use std::path::Path;
use std::process::Command;

const CLIENT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../clients/why3");

#[test]
fn why3_proves_a_program_about_powers_and_no_false_goal() {
    if Command::new("why3").arg("--version").output().is_err() {
        assert!(std::env::var_os("CI").is_none(), "why3 is not installed");
        return eprintln!("skipped: why3 is not installed");
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("why3 & co");
    let installed = Command::new(format!("{CLIENT}/install.sh")).arg(&folder).output().unwrap();
    assert!(installed.status.success(), "{installed:?}");

    let own = Path::new(env!("CARGO_BIN_EXE_expsmt")).parent().unwrap();
    let path = format!("{}:{}", own.display(), std::env::var("PATH").unwrap());
    let prove = |file: &Path, seconds: &str| {
        let mut why3 = Command::new("why3");
        why3.env("PATH", &path).arg("--extra-config").arg(folder.join("expsmt.conf"));
        let output =
            why3.args(["prove", "-P", "expsmt", "-t", seconds]).arg(file).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    let report = prove(&Path::new(CLIENT).join("powers.mlw"), "60");
    assert_eq!(report.matches("Valid").count(), 2, "{report}");

    let open = folder.join("open.mlw");
    std::fs::write(&open, "module M use int.Int use int.Power goal g: power 2 (-1) = 2 end")
        .unwrap();
    let report = prove(&open, "1");
    assert!(report.contains("Timeout") || report.contains("Unknown"), "{report}");
}
