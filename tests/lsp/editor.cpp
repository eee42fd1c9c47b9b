#include "tests/lsp/editor.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <stdexcept>
#include <utility>

namespace gcs::test {

Process::Process(std::vector<std::string> command) {
  std::signal(SIGPIPE, SIG_IGN);
  std::array<int, 2> to{};
  std::array<int, 2> from{};
  if (pipe2(to.data(), O_CLOEXEC) != 0 || pipe2(from.data(), O_CLOEXEC) != 0)
    throw std::runtime_error("no pipe");
  command[0].insert(0, GCS_PROGRAMS "/");
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, to[0], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, from[1], STDOUT_FILENO);
  const int error = posix_spawn(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(to[0]);
  close(from[1]);
  if (error != 0) throw std::runtime_error("cannot start " + command[0]);
  input_ = fdopen(to[1], "w");
  output_ = fdopen(from[0], "r");
}

Process::~Process() {
  close_input();
  std::fclose(output_);
  if (id_ != 0) wait();
}

void Process::write(std::string_view bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), input_) != bytes.size() || std::fflush(input_) != 0)
    throw std::runtime_error("the program has stopped reading");
}

std::string Process::read(std::size_t count) {
  std::string bytes(count, '\0');
  bytes.resize(std::fread(bytes.data(), 1, count, output_));
  return bytes;
}

std::string Process::read_line() {
  std::string line;
  for (int byte = 0; byte != '\n' && (byte = std::fgetc(output_)) != EOF;) line += static_cast<char>(byte);
  return line;
}

void Process::close_input() {
  if (input_ != nullptr) std::fclose(std::exchange(input_, nullptr));
}

int Process::wait() {
  int status = 0;
  waitpid(std::exchange(id_, 0), &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

Json json(std::string_view text) { return Json::parse(text); }

Json position(std::size_t line, std::size_t character) {
  return Json::object({{"line", line}, {"character", character}});
}

Json range(Json start, Json end) {
  return Json::object({{"start", std::move(start)}, {"end", std::move(end)}});
}

Json Editor::initialize(std::string_view params) {
  Json result = response(post("initialize", json(params))).at("result");
  notify("initialized", Json::object());
  return result;
}

int Editor::open(std::string_view text) {
  notify(
      "textDocument/didOpen",
      Json::object(
          {{"textDocument",
            Json::object({{"uri", kUri}, {"languageId", "gcs"}, {"version", ++version_}, {"text", text}})}}));
  return version_;
}

int Editor::change(Json::array_t changes) {
  notify("textDocument/didChange",
         Json::object({{"textDocument", Json::object({{"uri", kUri}, {"version", ++version_}})},
                       {"contentChanges", std::move(changes)}}));
  return version_;
}

int Editor::replace(Json range, std::string_view text) {
  return change({Json::object({{"range", std::move(range)}, {"text", text}})});
}

Json Editor::diagnostics(int version) {
  while (true) {
    const Json published = notification("textDocument/publishDiagnostics");
    if (published.value("version", -1) == version) return published.at("diagnostics");
  }
}

Json Editor::ask(std::string_view method, Json params) {
  const Json answer = response(post("textDocument/" + std::string(method), std::move(params)));
  if (!answer.contains("result")) throw std::runtime_error(answer.dump());
  return answer.at("result");
}

int Editor::post(std::string_view method, Json params) {
  params["textDocument"] = Json::object({{"uri", kUri}});
  send(Json::object(
           {{"jsonrpc", "2.0"}, {"id", ++last_id_}, {"method", method}, {"params", std::move(params)}})
           .dump());
  return last_id_;
}

Json Editor::response(int id) { return take("id", id); }

void Editor::notify(std::string_view method, Json params) {
  send(Json::object({{"jsonrpc", "2.0"}, {"method", method}, {"params", std::move(params)}}).dump());
}

Json Editor::notification(std::string_view method) { return take("method", method).at("params"); }

void Editor::send(std::string_view body) {
  server_.write("Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + std::string(body));
}

Json Editor::receive() {
  if (unread_.empty()) return read_message();
  Json message = std::move(unread_.front());
  unread_.pop_front();
  return message;
}

Json Editor::read_message() {
  constexpr std::string_view kHeader = "Content-Length: ";
  const std::string header = server_.read_line();
  if (header.empty()) return {};
  if (!header.starts_with(kHeader) || server_.read_line() != "\r\n")
    throw std::runtime_error("bad header: " + header);
  return json(server_.read(std::stoul(header.substr(kHeader.size()))));
}

Json Editor::take(std::string_view key, const Json& value) {
  const auto matches = [&](const Json& message) { return message.value(std::string(key), Json()) == value; };
  auto found = std::ranges::find_if(unread_, matches);
  while (found == unread_.end()) {
    if (unread_.emplace_back(read_message()).is_null()) throw std::runtime_error("the server has ended");
    found = unread_.end() - (matches(unread_.back()) ? 1 : 0);
  }
  Json message = std::move(*found);
  unread_.erase(found);
  return message;
}

}  // namespace gcs::test
