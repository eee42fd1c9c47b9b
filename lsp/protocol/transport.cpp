#include "lsp/protocol/transport.h"

#include <llvm/ADT/StringRef.h>

#include <algorithm>
#include <istream>
#include <ostream>

#include "lsp/protocol/json.h"

namespace gcs::lsp::inline protocol {
namespace {

constexpr std::size_t kLongestMessage = std::size_t{1} << 30U;
constexpr std::size_t kChunk = std::size_t{1} << 16U;

/// Memory grows with what arrives, not with what the header claims.
std::optional<std::string> read_body(std::istream& in, std::size_t length) {
  std::string body;
  while (body.size() < length) {
    const std::size_t done = body.size();
    body.resize(std::min(length, done + kChunk));
    if (!in.read(&body[done], static_cast<std::streamsize>(body.size() - done))) return std::nullopt;
  }
  return body;
}

std::string response(const std::string& id, std::string_view key, std::string_view value) {
  std::string body = R"({"jsonrpc":"2.0","id":)" + (id.empty() ? "null" : id);
  body.append(",\"").append(key).append("\":").append(value).append("}");
  return body;
}

}  // namespace

std::optional<std::string> read_message(std::istream& in) {
  constexpr llvm::StringLiteral kLength = "content-length:";
  std::size_t length = 0;
  bool has_headers = false;
  for (std::string line; std::getline(in, line);) {
    const llvm::StringRef header = llvm::StringRef(line).trim();
    if (header.empty() && has_headers) return read_body(in, length);
    has_headers |= !header.empty();
    // After a message with a wrong length, the rest of its body stands before the next header.
    const std::size_t at = header.lower().rfind(kLength.data(), std::string::npos, kLength.size());
    if (at == std::string::npos) continue;
    if (header.substr(at + kLength.size()).trim().getAsInteger(10, length) || length > kLongestMessage)
      length = 0;
  }
  return std::nullopt;
}

void Sender::reply(const std::string& id, std::string_view result) { send(response(id, "result", result)); }

void Sender::refuse(const std::string& id, const ProtocolError& error) {
  send(response(id, "error",
                text_of(object({{"code", static_cast<int>(error.code())}, {"message", error.what()}}))));
}

void Sender::notify(std::string_view method, Json params) {
  send(text_of(object({{"jsonrpc", "2.0"}, {"method", method}, {"params", std::move(params)}})));
}

void Sender::request(std::string_view method, Json params) {
  const std::string id = "gcs-" + std::to_string(++requests_);
  send(text_of(object({{"jsonrpc", "2.0"}, {"id", id}, {"method", method}, {"params", std::move(params)}})));
}

void Sender::send(const std::string& body) {
  const std::scoped_lock lock(mutex_);
  out_ << "Content-Length: " << body.size() << "\r\n\r\n" << body << std::flush;
}

}  // namespace gcs::lsp::inline protocol
