//! The shim's answer to a request.

use super::wire;
use crate::control::{Request, Status, actions, saving, session};
use crate::host::assignment::Source;
use crate::os::catch_panic;

pub const LONGEST_REQUEST: u64 = 1 << 20;

pub fn answer(request: &[u8]) -> String {
    let outcome = catch_panic(|| {
        let request = wire::read_request(request)?;
        let warning = actions::perform(&request, Source::Command)?;
        let explanation = (request == Request::Explain).then(saving::explain_frame).transpose()?;
        Ok(Status { explanation, warning, ..session::with(Status::of) })
    });
    wire::write_reply(outcome.and_then(|it| it))
}
