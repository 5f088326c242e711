//! The server's life: starting, keeping buffers up to date, answering in order, and stopping.

use std::io;
use std::time::Duration;

use gen_lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use super::buffer::{Buffer, diagnostic};
use super::positions::{Lines, Unit};
use super::requests::{self, Answer, Question, invalid};
use super::transport::{Inbox, Incoming, refuse, send};
use super::uri;
use super::workspace::Workspace;
use crate::project::Finder;
use crate::support::process;

/// How often an idle server looks at the settings, and at the process that started it.
const IDLE_CHECKS: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Serving,
    ShutDown,
}

#[derive(Default)]
struct Server {
    phase: Phase,
    abilities: Value,
    /// The process that started us. Another may hold our input open after it has gone.
    parent: Option<u32>,
    workspace: Workspace,
}

/// Serves until the client says to exit or goes away. The result is whether it asked for a
/// shutdown first.
pub(crate) fn serve() -> io::Result<bool> {
    let (mut server, mut inbox) = (Server::default(), Inbox::open());
    loop {
        while inbox.stays_idle(IDLE_CHECKS) {
            if server.parent.is_some_and(|parent| !process::is_alive(parent)) {
                return Ok(server.phase == Phase::ShutDown);
            }
            server.refresh()?;
        }
        let Some(message) = inbox.next() else { break };
        // While the user types faster than we read, only the latest text gets diagnostics.
        let is_change = notification(&message, "textDocument/didChange").is_some();
        let is_request = matches!(message, Ok(Message::Request(_)));
        // The settings are read before a request, but after a notification, which may open a file.
        if is_request {
            server.refresh()?;
        } else if !is_change {
            server.publish()?;
        }
        match message {
            Ok(Message::Notification(note)) if note.method == "exit" => break,
            Ok(Message::Notification(note)) if server.phase == Phase::Serving => {
                server.take(note)?
            }
            Ok(Message::Request(request)) => {
                let is_cancelled =
                    !inbox.is_empty() && inbox.waiting.iter().any(|later| cancels(later, &request));
                let answer = if is_cancelled {
                    Err((ErrorCode::RequestCanceled, "it was cancelled".into()))
                } else {
                    server.answer(&request)
                };
                send(match answer {
                    Ok(result) => Response { id: request.id, response_result: Ok(result) },
                    Err((code, message)) => Response::new_err(request.id, code as i32, message),
                })?;
            }
            Ok(_) => {}
            Err(code) => refuse(code)?,
        }
        if !is_request && (!is_change || inbox.is_empty()) {
            server.refresh()?;
        }
    }
    Ok(server.phase == Phase::ShutDown)
}

fn cancels(message: &Incoming, request: &Request) -> bool {
    notification(message, "$/cancelRequest").is_some_and(|params| params["id"] == json!(request.id))
}

/// The message's parameters, if it is a notification of this method.
fn notification<'a>(message: &'a Incoming, method: &str) -> Option<&'a Value> {
    match message {
        Ok(Message::Notification(note)) if note.method == method => Some(&note.params),
        _ => None,
    }
}

fn notify(method: &str, params: Value) -> io::Result<()> {
    send(Notification { method: method.into(), params })
}

impl Server {
    fn answer(&mut self, Request { method, params, .. }: &Request) -> Answer {
        match (self.phase, &method[..]) {
            (Phase::Starting, "initialize") => Ok(self.initialize(params)),
            (Phase::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` comes first".into()))
            }
            (Phase::ShutDown, _) | (_, "initialize") => {
                Err((ErrorCode::InvalidRequest, format!("it is too late for `{method}`")))
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, "workspace/symbol") => {
                let query =
                    params["query"].as_str().ok_or_else(|| invalid("no query"))?.to_lowercase();
                let fits = |name: &str| {
                    let mut letters = name.chars().flat_map(char::to_lowercase);
                    query.chars().all(|wanted| letters.any(|letter| letter == wanted))
                };
                let symbols = self.workspace.symbols(|_| true, fits).into_iter();
                let symbols = symbols.map(|(symbol, place)| {
                    let kind = requests::kind(&symbol);
                    json!({"name": symbol.name, "kind": kind, "location": place})
                });
                Ok(symbols.collect())
            }
            _ => {
                let unknown = || (ErrorCode::MethodNotFound, format!("there is no `{method}`"));
                let handler = requests::handler(method).ok_or_else(unknown)?;
                let uri =
                    params["textDocument"]["uri"].as_str().ok_or_else(|| invalid("no document"))?;
                let Some((buffer, dialect)) = self
                    .workspace
                    .buffers
                    .get(uri)
                    .and_then(|buffer| Some((buffer, buffer.dialect()?)))
                else {
                    return Ok(Value::Null);
                };
                handler(&Question {
                    workspace: &self.workspace,
                    abilities: &self.abilities,
                    uri,
                    buffer,
                    dialect,
                    params,
                })
            }
        }
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let offered = params["capabilities"]["general"]["positionEncodings"].as_array();
        let has_utf8 = offered.is_some_and(|names| names.contains(&json!("utf-8")));
        let folders = params["workspaceFolders"].as_array().filter(|folders| !folders.is_empty());
        let roots = folders.map_or(vec![&params["rootUri"]], |folders| {
            folders.iter().map(|folder| &folder["uri"]).collect()
        });
        self.workspace.roots =
            roots.into_iter().filter_map(|root| uri::to_path(root.as_str()?)).collect();
        self.parent = params["processId"].as_u64().and_then(|id| id.try_into().ok());
        self.workspace.unit = if has_utf8 { Unit::Utf8 } else { Unit::Utf16 };
        (self.phase, self.abilities) =
            (Phase::Serving, params["capabilities"]["textDocument"].clone());
        json!({
            "serverInfo": {"name": "ourscheme", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": if has_utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": {"openClose": true, "change": 2},
                "codeActionProvider": true,
                "documentFormattingProvider": true,
                "documentRangeFormattingProvider": true,
                "documentOnTypeFormattingProvider": {"firstTriggerCharacter": "\n"},
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
                "definitionProvider": true,
                "foldingRangeProvider": true,
                "selectionRangeProvider": true,
            },
        })
    }

    /// A notification that is unknown or malformed has no answer, so it is dropped.
    fn take(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default().to_owned();
        let Workspace { buffers, unit, .. } = &mut self.workspace;
        match &method[..] {
            "textDocument/didOpen" => {
                let language =
                    params["textDocument"]["languageId"].as_str().unwrap_or_default().to_owned();
                if let Ok(DidOpenTextDocumentParams { text_document: item }) =
                    serde_json::from_value(params)
                {
                    buffers.insert(uri.clone(), Buffer::new(&language, item.version, item.text));
                }
            }
            "textDocument/didChange" => {
                let changes = serde_json::from_value::<DidChangeTextDocumentParams>(params).ok();
                // An edit that was made for a stale text would harm the real one.
                if changes.is_none() && buffers.remove(&uri).is_some() {
                    let message = format!("a change to {uri} was malformed; open the file again");
                    notify("window/showMessage", json!({"type": 1, "message": message}))?;
                }
                if let Some((buffer, changes)) = buffers.get_mut(&uri).zip(changes) {
                    buffer.version = changes.text_document.version;
                    changes
                        .content_changes
                        .into_iter()
                        .for_each(|change| buffer.change(change, *unit));
                }
            }
            "textDocument/didClose" if buffers.remove(&uri).is_some() => {
                notify("textDocument/publishDiagnostics", json!({"uri": uri, "diagnostics": []}))?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Not every client can watch a file for us, so we look for ourselves.
    fn read_settings(&mut self) -> io::Result<()> {
        let mut finder = Finder::default();
        for (uri, buffer) in &mut self.workspace.buffers {
            if let Some(message) = buffer.read_settings(uri, &mut finder) {
                notify("window/showMessage", json!({"type": 1, "message": message}))?;
            }
        }
        Ok(())
    }

    fn refresh(&mut self) -> io::Result<()> {
        if self.phase == Phase::Serving {
            self.read_settings()?;
        }
        self.publish()
    }

    fn publish(&mut self) -> io::Result<()> {
        for (uri, buffer) in self.workspace.buffers.iter_mut().filter(|(_, buffer)| buffer.is_dirty)
        {
            buffer.is_dirty = false;
            let errors = buffer.errors();
            let lines =
                Lines::new(if errors.is_empty() { "" } else { &buffer.text }, self.workspace.unit);
            let diagnostics: Vec<_> =
                errors.iter().map(|error| diagnostic(error, &lines)).collect();
            notify(
                "textDocument/publishDiagnostics",
                json!({"uri": uri, "version": buffer.version, "diagnostics": diagnostics}),
            )?;
        }
        Ok(())
    }
}
