//! What `inkgl doctor` reports of live control.

use crate::host::config::Config;
use crate::host::setup::Setup;
use crate::os::folders;

pub struct Finding {
    pub subject: &'static str,
    /// What was found, or what is wrong and how to mend it.
    pub outcome: Result<String, String>,
}

pub fn check() -> Vec<Finding> {
    vec![
        Finding {
            subject: "config file",
            outcome: check_config(&Config::read(folders::config_file())),
        },
        #[cfg(unix)]
        Finding { subject: "socket folder", outcome: super::socket::check_folder() },
    ]
}

fn check_config(config: &Config) -> Result<String, String> {
    let Some(file) = &config.file else { return Ok("none, since there is no home folder".into()) };
    let mut problems = Vec::new();
    for program in [""].into_iter().chain(config.programs()) {
        let mut found = Setup::new(config, program, Vec::new()).problems;
        found.retain(|problem| !problems.contains(problem));
        problems.append(&mut found);
    }
    match file.path.display() {
        _ if !problems.is_empty() => {
            Err(format!("{}; correct or remove that", problems.join("; ")))
        }
        path if file.path.exists() => Ok(path.to_string()),
        path => Ok(format!("{path} (absent, so the defaults apply)")),
    }
}
