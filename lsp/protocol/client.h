// What the editor said that it can do.
#pragma once

#include <cstdint>
#include <string_view>

#include "lsp/protocol/json_reading.h"

namespace gcs::lsp::inline protocol {

/// What a position's `character` counts.
enum class PositionEncoding : std::uint8_t { Utf8, Utf16, Utf32 };

std::string_view name_of(PositionEncoding encoding);

struct Client {
  PositionEncoding encoding = PositionEncoding::Utf16;
  bool related_information = false;
  bool unnecessary_tag = false;
  bool document_changes = false;
  bool action_literals = false;
  bool preferred_actions = false;
  bool snippets = false;
  bool markdown_hover = false;
  bool markdown_completion = false;
  bool label_offsets = false;
  bool symbol_tree = false;
  bool prepare_rename = false;
  /// It takes `gcs/status`, and has the commands `gcs.showPreview` and `editor.action.triggerParameterHints`.
  bool status = false;
  bool show_added = false;  ///< It has the command `gcs.showAdded`.
};

/// From the params of `initialize`.
Client read_client(const Json& params);

}  // namespace gcs::lsp::inline protocol
