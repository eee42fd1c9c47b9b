// A request about an open document, as its handler sees it.
//
// To add one, write a `Json handler(const Request&)` and list it in lsp/methods.cpp. Its params must hold
// `textDocument.uri`. What it returns is the result, and a `ProtocolError` that it throws is the error.
#pragma once

#include "lsp/protocol/client.h"
#include "lsp/protocol/json_reading.h"
#include "lsp/protocol/protocol_error.h"
#include "lsp/workspace/snapshot.h"

namespace gcs::lsp::inline workspace {

struct Request {
  const Json& params;
  const Client& client;
  /// The newest version at the time when the request arrived.
  Snapshot& snapshot;
  /// Set by a newer edit or by `$/cancelRequest`. Let `Cancelled` pass: the server answers for it.
  Cancellation cancellation;
  const Snapshots& open;  ///< Only for a handler that runs on the reading thread.

  const Document& document() const { return snapshot.document(); }
  const Source& source() const { return document().source(); }
  const Index& index() const { return snapshot.index(); }
  std::uint32_t cursor() const { return document().offset_of(member(params, "position")); }
  /// The whole lines that the request's range touches; all of them if it has none.
  SourceRange lines() const { return document().lines_of(member(params, "range")); }
  /// Only for a handler that runs on the worker.
  const compiler::Compilation& compilation(Extra extra = Extra::None) const {
    return snapshot.compilation(extra, cancellation);
  }
};

}  // namespace gcs::lsp::inline workspace
