#include "lsp/server.h"

#include <map>
#include <memory>
#include <ostream>

#include "compiler/syntax/grammar_parser.h"
#include "lsp/features/diagnostics.h"
#include "lsp/methods.h"
#include "lsp/protocol/transport.h"
#include "lsp/worker.h"
#include "lsp/workspace/request.h"

namespace gcs::lsp {
namespace {

/// Its documents and its phase belong to the reading thread. `client_` is set before the worker has a task.
class Server {
 public:
  Server(std::ostream& out, std::ostream& log) : sender_(out), log_(log) {}

  /// Returns false after `exit`.
  bool take(std::string_view body);
  bool is_shut_down() const { return phase_ == Phase::ShutDown; }

 private:
  enum class Phase : std::uint8_t { Starting, Serving, ShutDown };

  void take_request(const std::string& name, const Json& id, const Json& params);
  void take_notification(const std::string& name, const Json& params);
  void initialize(const Json& id, const Json& params);
  const std::shared_ptr<Snapshot>& snapshot_for(const Json& params) const;
  void update(Document document);
  void close(const std::string& uri);
  void answer(const RequestMethod& method, const Task& task, const Json& params, Snapshot& snapshot);
  void publish(const Task& task, Snapshot& snapshot);

  Sender sender_;
  std::ostream& log_;
  Phase phase_ = Phase::Starting;
  Client client_;
  std::map<std::string, std::shared_ptr<Snapshot>> snapshots_;
  syntax::PatternCache patterns_;  ///< The worker's.
  Worker worker_;                  ///< Last, so that it finishes while the rest still stands.
};

bool Server::take(std::string_view body) {
  const std::optional<Json> parsed = Json::parse(body);
  if (!parsed) {
    sender_.refuse({}, {ErrorCode::ParseError, "the message is not JSON"});
    return true;
  }
  const Json& message = *parsed;
  const Json& id = message["id"];
  const bool has_id = id.is_number() || id.is_string();
  if (!message["method"].is_string() || (message.has("id") && !has_id)) {
    const bool is_response = message.has("result") || message.has("error");
    if (!is_response)
      sender_.refuse(has_id ? id : Json(), {ErrorCode::InvalidRequest, "this is not a request"});
    return true;
  }
  const std::string& name = message["method"].string();
  if (name == "exit" && !has_id) return false;
  try {
    if (has_id) {
      take_request(name, id, message["params"]);
    } else if (phase_ == Phase::Serving) {
      take_notification(name, message["params"]);
    }
  } catch (const ProtocolError& error) {
    if (has_id) {
      sender_.refuse(id, error);
    } else {
      log_ << "gcs-lsp: " << name << " is ignored: " << error.what() << '\n' << std::flush;
    }
  }
  return true;
}

void Server::take_request(const std::string& name, const Json& id, const Json& params) {
  if (phase_ == Phase::ShutDown) throw ProtocolError(ErrorCode::InvalidRequest, "the server is shut down");
  if (name == "initialize") {
    initialize(id, params);
    return;
  }
  if (phase_ == Phase::Starting)
    throw ProtocolError(ErrorCode::ServerNotInitialized, "'initialize' must come first");
  if (name == "shutdown") {
    phase_ = Phase::ShutDown;
    worker_.post({}, id, [this](const Task& task) { sender_.reply(task.id, {}); });
    return;
  }
  const RequestMethod* method = find_method(name);
  if (method == nullptr) throw ProtocolError(ErrorCode::MethodNotFound, "there is no method '" + name + "'");
  const std::shared_ptr<Snapshot>& snapshot = snapshot_for(params);
  if (method->thread == Thread::Reader) {
    answer(*method, {.id = id}, params, *snapshot);
    return;
  }
  worker_.post(snapshot->document().uri(), id, [this, method, params, snapshot](const Task& task) {
    answer(*method, task, params, *snapshot);
  });
}

void Server::take_notification(const std::string& name, const Json& params) {
  const Json& document = params["textDocument"];
  if (name == "textDocument/didOpen") {
    update({document["uri"].string(), document["version"].integer(), document["text"].string(),
            client_.encoding});
  } else if (name == "textDocument/didChange") {
    update(snapshot_for(params)->document().changed(document["version"].integer(), params["contentChanges"]));
  } else if (name == "textDocument/didClose") {
    close(document["uri"].string());
  } else if (name == "$/cancelRequest") {
    worker_.cancel_request(params["id"]);
  }
}

void Server::initialize(const Json& id, const Json& params) {
  if (phase_ != Phase::Starting)
    throw ProtocolError(ErrorCode::InvalidRequest, "'initialize' has come before");
  client_ = read_client(params);
  phase_ = Phase::Serving;
  sender_.reply(
      id, Json::object({{"capabilities", server_capabilities(client_)},
                        {"serverInfo", Json::object({{"name", "gcs-lsp"}, {"version", GCS_VERSION}})}}));
}

const std::shared_ptr<Snapshot>& Server::snapshot_for(const Json& params) const {
  const std::string& uri = params["textDocument"]["uri"].string();
  const auto found = snapshots_.find(uri);
  if (found == snapshots_.end()) throw ProtocolError(ErrorCode::InvalidParams, "'" + uri + "' is not open");
  return found->second;
}

void Server::update(Document document) {
  const auto snapshot = std::make_shared<Snapshot>(std::move(document), &patterns_);
  const std::string& uri = snapshot->document().uri();
  worker_.cancel_document(uri);
  worker_.post(uri, {}, [this, snapshot](const Task& task) { publish(task, *snapshot); });
  snapshots_[uri] = snapshot;
}

void Server::close(const std::string& uri) {
  if (snapshots_.erase(uri) == 0) return;
  worker_.cancel_document(uri);
  // Through the worker, so that no diagnostics can follow.
  worker_.post({}, {}, [this, uri](const Task& /*task*/) {
    sender_.notify(features::kPublishDiagnostics,
                   Json::object({{"uri", uri}, {"diagnostics", Json::Array()}}));
  });
}

void Server::answer(const RequestMethod& method, const Task& task, const Json& params, Snapshot& snapshot) {
  const Cancellation cancellation{&task.cancelled};
  try {
    cancellation.throw_if_requested();
    sender_.reply(task.id, method.handler({params, client_, snapshot, cancellation}));
  } catch (const Cancelled&) {
    const ErrorCode reason = task.reason;
    sender_.refuse(task.id,
                   {reason, reason == ErrorCode::ContentModified ? "the text has changed" : "cancelled"});
  } catch (const ProtocolError& error) {
    sender_.refuse(task.id, error);
  } catch (const std::exception& error) {
    sender_.refuse(task.id, {ErrorCode::InternalError, error.what()});
  }
}

void Server::publish(const Task& task, Snapshot& snapshot) {
  const Document& document = snapshot.document();
  try {
    const compiler::Compilation& compilation = snapshot.compilation(Extra::None, {&task.cancelled});
    if (task.cancelled) return;
    sender_.notify(features::kPublishDiagnostics,
                   features::published_diagnostics(document, compilation.diagnostics, client_));
    if (client_.status) sender_.notify("gcs/status", features::status_report(document, compilation));
  } catch (const std::exception& error) {
    if (task.cancelled) return;
    const Diagnostics failure = {
        {Code::Unsupported, {}, std::string("the analysis failed: ") + error.what()}};
    sender_.notify(features::kPublishDiagnostics,
                   features::published_diagnostics(document, failure, client_));
  }
}

}  // namespace

bool serve(std::istream& in, std::ostream& out, std::ostream& log) {
  Server server(out, log);
  while (const std::optional<std::string> body = read_message(in)) {
    if (!server.take(*body)) break;
  }
  return server.is_shut_down();
}

}  // namespace gcs::lsp
