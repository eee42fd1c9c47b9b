#include "lsp/numbers.h"

#include "compiler/model/units.h"
#include "compiler/support/numbers.h"

namespace gcs::lsp {
namespace {

std::string power(const std::string& unit, int exponent) {
  if (exponent == 0) return {};
  return ' ' + unit + (exponent == 1 ? "" : '^' + std::to_string(exponent));
}

}  // namespace

std::string quantity(const Model& model, double value, std::optional<Dimension> dimension, double scale) {
  const std::string number = text_at_resolution(value, scale);
  if (dimension == kAngle) return number + "°";
  return dimension ? number + power(model.unit, dimension->length) + power("deg", dimension->angle) : number;
}

}  // namespace gcs::lsp
