// Drives the real gcs-lsp through pipes, as an editor does.
#pragma once

#include <sys/types.h>

#include <cstdio>
#include <deque>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace gcs::test {

using Json = nlohmann::ordered_json;

/// One of the project's programs. Failures throw.
class Process {
 public:
  explicit Process(std::vector<std::string> command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void write(std::string_view bytes);
  /// These two stop short at the end of its output.
  std::string read(std::size_t count);
  std::string read_line();
  void close_input();
  /// Its exit status, or -1 if a signal ended it.
  int wait();
  pid_t id() const { return id_; }

 private:
  pid_t id_ = 0;
  std::FILE* input_ = nullptr;
  std::FILE* output_ = nullptr;
};

Json json(std::string_view text);
Json position(std::size_t line, std::size_t character);
Json range(Json start, Json end);

inline constexpr std::string_view kUri = "file:///figure.gcs";

/// It has one document, at `kUri`.
class Editor {
 public:
  /// Returns the result of `initialize`.
  Json initialize(std::string_view params = R"({"capabilities": {}})");

  // These return the new version.
  int open(std::string_view text);
  int change(Json::array_t changes);
  int replace(Json range, std::string_view text);

  /// Waits for that version's.
  Json diagnostics(int version);
  /// The result of `textDocument/<method>`. An error throws.
  Json ask(std::string_view method, Json params = Json::object());

  /// Adds the document to the params, and returns the request's id.
  int post(std::string_view method, Json params = Json::object());
  Json response(int id);
  void notify(std::string_view method, Json params);
  /// The params of the next one.
  Json notification(std::string_view method);
  void send(std::string_view body);
  /// The oldest message that nothing has taken, or null once the server has closed its output.
  Json receive();

  Process& server() { return server_; }

 private:
  Json read_message();
  Json take(std::string_view key, const Json& value);

  Process server_{{"gcs-lsp"}};
  std::deque<Json> unread_;
  int last_id_ = 0;
  int version_ = 0;
};

}  // namespace gcs::test
