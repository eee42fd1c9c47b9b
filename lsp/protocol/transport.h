// JSON-RPC messages on a pair of streams, each after a `Content-Length` header.
#pragma once

#include <atomic>
#include <iosfwd>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "lsp/protocol/json_reading.h"
#include "lsp/protocol/protocol_error.h"

namespace gcs::lsp::inline protocol {

/// The next message's body, which is empty if its headers give no length. None at the end of the input.
std::optional<std::string> read_message(std::istream& in);

/// Any thread may send. An id and a result are JSON text; an empty id stands for null.
class Sender {
 public:
  explicit Sender(std::ostream& out) : out_(out) {}

  void reply(const std::string& id, std::string_view result);
  void refuse(const std::string& id, const ProtocolError& error);
  void notify(std::string_view method, Json params);
  /// Its answer is not waited for.
  void request(std::string_view method, Json params);

 private:
  void send(const std::string& body);

  std::mutex mutex_;
  std::ostream& out_;
  std::atomic<unsigned> requests_ = 0;
};

}  // namespace gcs::lsp::inline protocol
