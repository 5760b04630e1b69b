//! The processes that are running.

use std::process::Command;

pub struct Process {
    pub id: i64,
    pub parent: i64,
    pub name: String,
}

/// `None` on a system with neither `/proc` nor `ps`.
pub fn all() -> Option<Vec<Process>> {
    if cfg!(target_os = "linux") {
        let stat = |entry: std::fs::DirEntry| std::fs::read(entry.path().join("stat")).ok();
        let entries = std::fs::read_dir("/proc").ok()?.flatten().filter(|entry| !entry.path().is_symlink());
        return Some(
            entries.filter_map(|entry| from_stat(&String::from_utf8_lossy(&stat(entry)?))).collect(),
        );
    }
    let output = Command::new("ps").args(["-Ac", "-o", "pid=,ppid=,comm="]).output().ok()?;
    output
        .status
        .success()
        .then(|| String::from_utf8_lossy(&output.stdout).lines().filter_map(from_ps).collect())
}

/// `12 (name) S 1 ...`, where the name may hold anything.
fn from_stat(line: &str) -> Option<Process> {
    let (id, rest) = line.split_once(" (")?;
    let (name, rest) = rest.rsplit_once(") ")?;
    Some(Process { id: id.parse().ok()?, parent: rest.split(' ').nth(1)?.parse().ok()?, name: name.into() })
}

fn from_ps(line: &str) -> Option<Process> {
    let (id, rest) = line.trim_start().split_once(' ')?;
    let (parent, name) = rest.trim_start().split_once(' ')?;
    Some(Process { id: id.parse().ok()?, parent: parent.parse().ok()?, name: name.trim().into() })
}
