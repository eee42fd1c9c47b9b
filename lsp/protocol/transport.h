// JSON-RPC messages on a pair of streams, each after a `Content-Length` header.
#pragma once

#include <iosfwd>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "lsp/protocol/json.h"
#include "lsp/protocol/protocol_error.h"

namespace gcs::lsp::inline protocol {

/// The next message's body, which is empty if its headers give no length. None at the end of the input.
std::optional<std::string> read_message(std::istream& in);

/// Any thread may send.
class Sender {
 public:
  explicit Sender(std::ostream& out) : out_(out) {}

  void reply(const Json& id, Json result);
  void refuse(const Json& id, const ProtocolError& error);
  void notify(std::string_view method, Json params);

 private:
  void send(const Json& message);

  std::mutex mutex_;
  std::ostream& out_;
};

}  // namespace gcs::lsp::inline protocol
