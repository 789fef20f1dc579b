//! The whole server as one synchronous function, from a message to the messages that answer it.

use std::collections::BTreeMap;
use std::sync::mpsc::Receiver;

use serde_json::Value;

use super::protocol::errors::{self, Result};
use super::protocol::message::{self, EditorRequest, Id, Message};
use super::protocol::outbox::Outbox;
use super::protocol::progress::Progress;
use super::protocol::uri::Uri;
use super::session::{Effect, Session};
use super::slot::{Slot, Update};
use super::step::{Continuation, Step};
use crate::cancel::Cancelled;

pub struct Handler {
    session: Session,
    slots: BTreeMap<Uri, Slot>,
    /// By the id of a request to the editor.
    waiting: BTreeMap<u64, Waiting>,
    requests_sent: u64,
    outbox: Outbox,
    sent: Receiver<String>,
}

/// Who waits for an answer from the editor.
enum Waiting {
    Request(Id, Continuation),
    Settings(u64),
}

impl Handler {
    pub fn new() -> Handler {
        let (outbox, sent) = Outbox::collecting();
        let (slots, waiting, requests_sent) = Default::default();
        Handler { session: Session::new(outbox.clone()), slots, waiting, requests_sent, outbox, sent }
    }

    pub fn receive(&mut self, body: Vec<u8>) -> Vec<String> {
        match message::decode(body) {
            Message::Request { id, method, params } => {
                let step = self.session.request(&method, params);
                self.follow(id, step);
            }
            Message::Notification { method, params } => {
                let effects = self.session.notification(&method, params);
                self.apply(effects);
            }
            Message::Response { id, result } => self.resume(&id, result),
            Message::Malformed { id, error } => self.respond(&id, Err(error)),
        }
        for slot in self.slots.values_mut().filter(|slot| slot.is_due) {
            slot.publish(never);
        }
        self.sent.try_iter().collect()
    }

    /// Takes steps until the request is answered, or must wait for the editor.
    fn follow(&mut self, id: Id, mut step: Result<Step>) {
        loop {
            step = match step {
                Err(error) => return self.respond(&id, Err(error)),
                Ok(Step::Reply(json)) => return self.respond(&id, Ok(json)),
                Ok(Step::Document(uri, question)) => match self.slots.get_mut(&uri) {
                    Some(slot) => slot.ask(question, never),
                    None => (question.if_closed)(),
                },
                Ok(Step::Job(job)) => job.run(&Progress::new(self.outbox.clone()), never),
                Ok(Step::Editor(question)) => {
                    return self.ask_editor(question.request, Some(Waiting::Request(id, question.then)));
                }
            };
        }
    }

    fn apply(&mut self, effects: Vec<Effect>) {
        for effect in effects {
            match effect {
                Effect::Update(uri, update) => self.update(uri, update),
                Effect::Configure(settings) => {
                    for slot in self.slots.values_mut() {
                        slot.update(Update::Configure(settings.clone()));
                    }
                }
                Effect::Request(request) => self.ask_editor(request, None),
                Effect::FetchSettings(request, number) => self.ask_editor(request, Some(Waiting::Settings(number))),
                Effect::CancelRequest(id) => self.cancel(&id),
                // No job is running while a message comes in, and there is no process to end.
                Effect::CancelJob(_) | Effect::Exit => {}
            }
        }
    }

    fn update(&mut self, uri: Uri, update: Update) {
        let mut slot = self.slots.remove(&uri).unwrap_or_default();
        slot.update(update);
        if slot.is_open() {
            self.slots.insert(uri, slot);
        }
    }

    fn ask_editor(&mut self, request: EditorRequest, waiting: Option<Waiting>) {
        self.outbox.send(message::encode_call(Some(self.requests_sent.into()), request.method, request.params));
        if let Some(waiting) = waiting {
            self.waiting.insert(self.requests_sent, waiting);
        }
        self.requests_sent += 1;
    }

    fn resume(&mut self, id: &Id, answer: Result<Value>) {
        match id.as_u64().and_then(|id| self.waiting.remove(&id)) {
            Some(Waiting::Request(id, then)) => self.follow(id, then(answer)),
            Some(Waiting::Settings(number)) => {
                let effects = self.session.settings_fetched(number, answer);
                self.apply(effects);
            }
            None => {}
        }
    }

    /// Only a request that waits for the editor can still be unanswered.
    fn cancel(&mut self, id: &Id) {
        let before = self.waiting.len();
        self.waiting.retain(|_, waiting| !matches!(waiting, Waiting::Request(waiter, _) if waiter == id));
        if self.waiting.len() < before {
            self.respond(id, Err(errors::cancelled(Cancelled)));
        }
    }

    fn respond(&self, id: &Id, result: Result<String>) {
        self.outbox.send(message::encode_response(id, result));
    }
}

fn never() -> bool {
    false
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    const DOCUMENT: &str = "untitled:a";

    fn send(handler: &mut Handler, message: Value) -> Vec<Value> {
        handler.receive(message.to_string().into()).iter().map(|text| serde_json::from_str(text).unwrap()).collect()
    }

    fn editing(capabilities: Value, text: &str) -> (Handler, Vec<Value>) {
        let mut handler = Handler::new();
        send(&mut handler, json!({"id": 0, "method": "initialize", "params": {"capabilities": capabilities}}));
        let document = json!({"uri": DOCUMENT, "version": 1, "text": text});
        let sent = send(&mut handler, json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}));
        (handler, sent)
    }

    #[test]
    fn a_message_is_answered_before_the_call_returns() {
        let (mut handler, sent) = editing(json!({}), "x := a+b; write x; write a+b");
        assert_eq!(sent[0]["params"]["diagnostics"][0]["code"], "redundant-expression");
        let params = json!({"textDocument": {"uri": DOCUMENT}, "set": {"a": "1", "b": "2"}, "workDoneToken": 5});
        let sent = send(&mut handler, json!({"id": 1, "method": "while/run", "params": params}));
        assert_eq!([0, 1].map(|index| &sent[index]["params"]["value"]["kind"]), ["begin", "end"]);
        assert_eq!(sent[2]["result"]["output"], json!(["3", "3"]));
    }

    #[test]
    fn fetched_settings_take_effect() {
        let (mut handler, _) = editing(json!({"workspace": {"configuration": true}}), "write a+b; write a+b");
        let request = send(&mut handler, json!({"method": "initialized"})).remove(0);
        let section = json!({"diagnostics.severity.redundant-expression": "error"});
        let sent = send(&mut handler, json!({"id": request["id"], "result": [section]}));
        assert_eq!(sent[0]["params"]["diagnostics"][0]["severity"], 1);
    }

    #[test]
    fn a_request_that_waits_for_the_editor_goes_on_or_is_cancelled() {
        let (mut handler, _) = editing(json!({"workspace": {"applyEdit": true}}), "write 2*3");
        let start = json!({"line": 0, "character": 0});
        let params = json!({
            "textDocument": {"uri": DOCUMENT}, "range": {"start": start, "end": start},
            "context": {"only": ["source.optimize"]},
        });
        let actions = send(&mut handler, json!({"id": 1, "method": "textDocument/codeAction", "params": params}));
        let execute = json!({"id": 2, "method": "workspace/executeCommand", "params": actions[0]["result"][0]});

        let edit = send(&mut handler, execute.clone()).remove(0);
        assert_eq!(edit["params"]["edit"]["changes"][DOCUMENT][0]["newText"], "write 6");
        let sent = send(&mut handler, json!({"id": edit["id"], "result": {"applied": true}}));
        assert_eq!(sent, [json!({"jsonrpc": "2.0", "id": 2, "result": null})]);

        let edit = send(&mut handler, execute).remove(0);
        let sent = send(&mut handler, json!({"method": "$/cancelRequest", "params": {"id": 2}}));
        assert_eq!(sent[0]["error"]["code"], -32800);
        assert_eq!(send(&mut handler, json!({"id": edit["id"], "result": {"applied": true}})), [] as [Value; 0]);
    }
}
