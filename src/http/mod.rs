//! Request ► target ► execute ► response, and the routes, faults and delays that come before it.

mod body;
mod embedded;
mod error;
mod form;
mod message;
mod multipart;
mod read;
mod shaping;
mod target;
mod write;

pub use error::ApiError;
pub use message::{Request, Response, Style};
pub use shaping::{Decision, Shaper, Step};

use crate::query::Params;
use crate::schema::Moment;
use crate::store::{ChangeSet, Store, Writer};
use message::Answer;
use target::Target;

/// Answers one request. The changes are already in `store`; the caller keeps them or undoes them.
pub fn respond(store: &mut Store, request: &Request, moment: &mut Moment) -> (Response, ChangeSet) {
    let mut writer = Writer::new(store, moment);
    let (mut response, changes) = match execute(&mut writer, request) {
        Ok(answer) => (answer.into_response(request.style), writer.finish()),
        Err(error) => (error.into_response(), ChangeSet::new()),
    };
    if request.method == "HEAD" {
        response.body.clear();
    }
    (response, changes)
}

fn execute(writer: &mut Writer, request: &Request) -> Result<Answer, ApiError> {
    let target = Target::resolve(writer.store(), request.path())?;
    let mut params = Params::parse(request.query())?;
    params.take("_delay");
    match request.method.as_str() {
        "GET" | "HEAD" => read::execute(writer.store(), &target, params, request),
        "OPTIONS" => Ok(Answer::options(target.allowed())),
        _ if request.read_only => Err(ApiError::ReadOnly),
        _ => write::execute(writer, &target, params, request),
    }
}
