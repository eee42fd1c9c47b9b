#include <algorithm>
#include <bit>
#include <optional>

#include "lsp/features/cursor_context.h"
#include "lsp/features/handlers.h"

namespace gcs::lsp::features {
namespace {

/// None if the other operands do not fit the overload.
std::optional<std::size_t> active_parameter(const OpenCall& call, const Overload& overload) {
  if (call.callable->kind == Callable::Kind::Range && call.position >= overload.size()) return std::nullopt;
  if (!call.callable->takes_entities())
    return std::min(call.position, std::max<std::size_t>(overload.size(), 1) - 1);
  const unsigned open = open_parameters(overload, call.other_kinds);
  if (open == 0) return std::nullopt;
  return ((open >> call.position) & 1U) != 0 ? call.position
                                             : static_cast<std::size_t>(std::countr_zero(open));
}

Json signature_of(const Callable& callable, const Overload& overload, const Client& client) {
  Json::array_t parameters;
  const auto width_of = [&](std::string_view text) {
    return Document({}, 0, std::string(text), client.encoding)
        .width_of({0, static_cast<std::uint32_t>(text.size())});
  };
  std::size_t offset = width_of(callable.name) + 1;
  for (const Parameter& parameter : overload) {
    const std::size_t end = offset + width_of(parameter.label);
    parameters.push_back(
        object({{"label", client.label_offsets ? Json(Json::array_t{offset, end}) : Json(parameter.label)}}));
    offset = end + 2;
  }
  return object({{"label", callable.label(overload)},
                 {"documentation", member(markup(callable.help, false), "value")},
                 {"parameters", std::move(parameters)}});
}

}  // namespace

Json signature_help(const Request& request) {
  const OpenCall call = context_at(request.source(), request.index(), request.cursor()).call;
  if (!call.callable) return {};
  Json::array_t signatures;
  std::size_t active = 0;
  std::optional<std::size_t> parameter;
  for (const Overload& overload : call.callable->overloads) {
    if (!parameter) {
      parameter = active_parameter(call, overload);
      if (parameter) active = signatures.size();
    }
    signatures.push_back(signature_of(*call.callable, overload, request.client));
  }
  return object({{"signatures", std::move(signatures)},
                 {"activeSignature", active},
                 {"activeParameter", parameter.value_or(call.position)}});
}

}  // namespace gcs::lsp::features
