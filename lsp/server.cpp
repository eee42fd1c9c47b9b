#include "lsp/server.h"

#include <map>
#include <memory>
#include <ostream>

#include "compiler/syntax/grammar_parser.h"
#include "lsp/features/diagnostics.h"
#include "lsp/features/edit_command.h"
#include "lsp/methods.h"
#include "lsp/protocol/json.h"
#include "lsp/protocol/transport.h"
#include "lsp/protocol/uri.h"
#include "lsp/worker.h"
#include "lsp/workspace/request.h"

namespace gcs::lsp {
namespace {

/// Its documents and its phase belong to the reading thread. `client_` is set before the worker has a task.
class Server {
 public:
  Server(std::ostream& out, std::ostream& log, std::function<void(std::int64_t)> watch)
      : sender_(out), log_(log), watch_(std::move(watch)) {}

  /// Returns false after `exit`.
  bool take(std::string body);
  bool is_shut_down() const { return phase_ == Phase::ShutDown; }

 private:
  enum class Phase : std::uint8_t { Starting, Serving, ShutDown };

  void take_request(const std::string& name, const std::string& id, const Json& params);
  void take_notification(const std::string& name, const Json& params);
  void initialize(const std::string& id, const Json& params);
  void execute_command(const std::string& id, const Json& params);
  const std::shared_ptr<Snapshot>& snapshot_for(const Json& params) const;
  void cancel_tasks(const std::string& uri);
  void update(Document document);
  void close(const std::string& uri);
  void check(Document document);
  void check_importers(const std::string& uri);
  void answer(const RequestMethod& method, Task& task, const Json& params, Snapshot& snapshot);
  void publish(const Task& task, Snapshot& snapshot);

  Sender sender_;
  std::ostream& log_;
  std::function<void(std::int64_t)> watch_;
  Phase phase_ = Phase::Starting;
  Client client_;
  OpenFiles open_files_;
  Snapshots snapshots_;
  /// By URI. Only that document's tasks use each.
  std::map<std::string, std::shared_ptr<syntax::PatternCache>> patterns_;
  Worker worker_;  ///< Last, so that it finishes while the rest still stands.
};

bool Server::take(std::string body) {
  const std::optional<Json> parsed = parse_message(std::move(body));
  if (!parsed) {
    sender_.refuse({}, {ErrorCode::ParseError, "the message is not JSON"});
    return true;
  }
  const Json& message = *parsed;
  const Json& given_id = member(message, "id");
  const bool has_id = given_id.is_number() || given_id.is_string();
  const std::string id = has_id ? text_of(given_id) : "";
  if (!member(message, "method").is_string() || (message.contains("id") && !has_id)) {
    const bool is_response = message.contains("result") || message.contains("error");
    if (!is_response) sender_.refuse(id, {ErrorCode::InvalidRequest, "this is not a request"});
    return true;
  }
  const std::string& name = string_of(member(message, "method"));
  if (name == "exit" && !has_id) return false;
  try {
    if (has_id) {
      take_request(name, id, member(message, "params"));
    } else if (phase_ == Phase::Serving) {
      take_notification(name, member(message, "params"));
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

void Server::take_request(const std::string& name, const std::string& id, const Json& params) {
  if (phase_ == Phase::ShutDown) throw ProtocolError(ErrorCode::InvalidRequest, "the server is shut down");
  if (name == "initialize") {
    initialize(id, params);
    return;
  }
  if (phase_ == Phase::Starting)
    throw ProtocolError(ErrorCode::ServerNotInitialized, "'initialize' must come first");
  if (name == "shutdown") {
    phase_ = Phase::ShutDown;
    worker_.post({}, {}, [this, id](const Task& /*task*/) { sender_.reply(id, "null"); });
    return;
  }
  if (name == "workspace/executeCommand") {
    execute_command(id, params);
    return;
  }
  const RequestMethod* method = find_method(name);
  if (method == nullptr) throw ProtocolError(ErrorCode::MethodNotFound, "there is no method '" + name + "'");
  const std::shared_ptr<Snapshot>& snapshot = snapshot_for(params);
  if (method->thread == Thread::Reader) {
    Task task{.id = id};
    answer(*method, task, params, *snapshot);
    return;
  }
  worker_.post(
      snapshot->document().uri(), id,
      [this, method, params, snapshot](Task& task) { answer(*method, task, params, *snapshot); },
      method->thread == Thread::Aside);
}

void Server::take_notification(const std::string& name, const Json& params) {
  const Json& document = member(params, "textDocument");
  if (name == "textDocument/didOpen") {
    update({string_of(member(document, "uri")), integer_of(member(document, "version")),
            string_of(member(document, "text")), client_.encoding});
  } else if (name == "textDocument/didChange") {
    update(snapshot_for(params)->document().changed(integer_of(member(document, "version")),
                                                    member(params, "contentChanges")));
  } else if (name == "textDocument/didClose") {
    close(string_of(member(document, "uri")));
  } else if (name == "workspace/didChangeWatchedFiles") {
    for (const Json& change : items_of(member(params, "changes"))) {
      const std::string& uri = string_of(member(change, "uri"));
      if (!open_files_.find(path_of(uri))) check_importers(uri);
    }
  } else if (name == "$/cancelRequest") {
    for (const std::string& id : worker_.cancel_request(text_of(member(params, "id"))))
      sender_.refuse(id, {ErrorCode::RequestCancelled, "cancelled"});
  }
}

void Server::initialize(const std::string& id, const Json& params) {
  if (phase_ != Phase::Starting)
    throw ProtocolError(ErrorCode::InvalidRequest, "'initialize' has come before");
  client_ = read_client(params);
  phase_ = Phase::Serving;
  sender_.reply(id,
                text_of(object({{"capabilities", server_capabilities(client_)},
                                {"serverInfo", object({{"name", "gcs-lsp"}, {"version", GCS_VERSION}})}})));
  if (const Json& process = member(params, "processId"); watch_ && process.is_number_integer())
    watch_(process.get<std::int64_t>());
}

void Server::execute_command(const std::string& id, const Json& params) {
  const Json& argument = features::edit_command_argument(params);
  sender_.request("workspace/applyEdit",
                  features::edit_to_apply(argument, snapshot_for(argument)->document()));
  sender_.reply(id, "null");
}

void Server::cancel_tasks(const std::string& uri) {
  for (const std::string& id : worker_.cancel_document(uri))
    sender_.refuse(id, {ErrorCode::ContentModified, "the text has changed"});
}

const std::shared_ptr<Snapshot>& Server::snapshot_for(const Json& params) const {
  const std::string& uri = string_of(member(params, "textDocument", "uri"));
  const auto found = snapshots_.find(uri);
  if (found == snapshots_.end()) throw ProtocolError(ErrorCode::InvalidParams, "'" + uri + "' is not open");
  return found->second;
}

void Server::update(Document document) {
  const std::string uri = document.uri();
  open_files_.update(document);
  check(std::move(document));
  check_importers(uri);
}

// A snapshot that has not read the file yet will get it as it is now.
void Server::check_importers(const std::string& uri) {
  const std::string path = path_of(uri);
  for (const auto& [other, snapshot] : snapshots_) {
    if (other != uri && snapshot->imports(path)) check(snapshot->document());
  }
}

void Server::check(Document document) {
  std::shared_ptr<syntax::PatternCache>& patterns = patterns_[document.uri()];
  if (!patterns) patterns = std::make_shared<syntax::PatternCache>();
  const auto snapshot =
      std::make_shared<Snapshot>(std::move(document), open_files_, client_.encoding, patterns.get());
  const std::string& uri = snapshot->document().uri();
  cancel_tasks(uri);
  worker_.post(uri, {}, [this, snapshot](const Task& task) { publish(task, *snapshot); });
  snapshots_[uri] = snapshot;
}

void Server::close(const std::string& uri) {
  if (snapshots_.erase(uri) == 0) return;
  cancel_tasks(uri);
  // As the document's last task, so that no diagnostics can follow, and the patterns outlive their users.
  worker_.post(uri, {}, [this, uri, patterns = patterns_.extract(uri).mapped()](const Task& /*task*/) {
    sender_.notify(features::kPublishDiagnostics, object({{"uri", uri}, {"diagnostics", Json::array()}}));
  });
  open_files_.close(uri);
  check_importers(uri);
}

void Server::answer(const RequestMethod& method, Task& task, const Json& params, Snapshot& snapshot) {
  // Whoever cancels a request answers it.
  if (task.cancelled) return;
  try {
    const std::string result = method.handler({params, client_, snapshot, {&task.cancelled}, snapshots_});
    if (task.claim_answer()) sender_.reply(task.id, result);
  } catch (const ProtocolError& error) {
    if (task.claim_answer()) sender_.refuse(task.id, error);
  } catch (const std::exception& error) {
    if (task.claim_answer()) sender_.refuse(task.id, {ErrorCode::InternalError, error.what()});
  }
}

void Server::publish(const Task& task, Snapshot& snapshot) {
  const Document& document = snapshot.document();
  try {
    const compiler::Compilation& compilation = snapshot.compilation(Extra::None, {&task.cancelled});
    if (task.cancelled) return;
    sender_.notify(
        features::kPublishDiagnostics,
        features::published_diagnostics(snapshot, compilation.model, compilation.diagnostics, client_));
    if (client_.status) sender_.notify("gcs/status", features::status_report(document, compilation));
  } catch (const std::exception& error) {
    if (task.cancelled) return;
    const Diagnostics failure = {
        {Code::Unsupported, {}, std::string("the analysis failed: ") + error.what()}};
    sender_.notify(features::kPublishDiagnostics,
                   features::published_diagnostics(snapshot, {}, failure, client_));
  }
}

}  // namespace

bool serve(std::istream& in, std::ostream& out, std::ostream& log,
           const std::function<void(std::int64_t)>& watch) {
  Server server(out, log, watch);
  while (std::optional<std::string> body = read_message(in)) {
    if (!server.take(std::move(*body))) break;
  }
  return server.is_shut_down();
}

}  // namespace gcs::lsp
