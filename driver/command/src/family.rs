//! A process and all that it starts, which end together.
//!
//! They end when the [`Family`] is dropped, and also when our own process ends, however it does.

use std::io;
use std::process::{Child, Command};

pub struct Family {
    pub child: Child,
    _keeper: Keeper,
}

impl Family {
    pub fn start(command: &mut Command) -> io::Result<Family> {
        let (child, keeper) = Keeper::start(command)?;
        Ok(Family { child, _keeper: keeper })
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        let _it_may_have_ended = self.child.kill();
        let _only_reaped = self.child.wait();
    }
}

/// A shell that leads the process group. Should we die, its input ends and it kills the group.
#[cfg(unix)]
struct Keeper(Child);

#[cfg(unix)]
impl Keeper {
    fn start(command: &mut Command) -> io::Result<(Child, Keeper)> {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "trap '' HUP INT TERM; read line; kill -s KILL 0"]).process_group(0);
        shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let keeper = Keeper(shell.spawn()?);
        Ok((command.process_group(keeper.0.id() as i32).spawn()?, keeper))
    }
}

#[cfg(unix)]
impl Drop for Keeper {
    fn drop(&mut self) {
        use rustix::process::{Pid, Signal, kill_process_group};

        // The leader has not been waited for, so the number is still that of our group.
        let _it_may_have_ended = kill_process_group(Pid::from_child(&self.0), Signal::KILL);
        let _only_reaped = self.0.wait();
    }
}

/// A job object, whose processes Windows ends when its last handle is closed.
#[cfg(windows)]
struct Keeper {
    _job: win32job::Job,
}

#[cfg(windows)]
impl Keeper {
    fn start(command: &mut Command) -> io::Result<(Child, Keeper)> {
        use std::os::windows::io::AsRawHandle;

        let mut limits = win32job::ExtendedLimitInfo::new();
        let job = win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close())?;
        let child = command.spawn()?;
        let _it_may_have_ended = job.assign_process(child.as_raw_handle() as isize);
        Ok((child, Keeper { _job: job }))
    }
}
